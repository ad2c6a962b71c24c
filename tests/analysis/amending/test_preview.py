import json

import pytest
import wemrules
from support import (
    BOUNDARIES,
    amendment_yaml,
    csv_rows,
    provisions_yaml,
    table,
    wemrules_command,
    write_files,
)
from wemrules import Draft, preview

FACTS = BOUNDARIES / "facts"
PRICE = "price(s: Shop, d: Day): $/kg = "


def draft(formula=PRICE + "10 $/kg", clause="1(a)(ii)", **options):
    return Draft(amendment_yaml("D", {clause: formula}, **options))


def dollars(result):
    return {
        effect.amount: effect.diff and {",".join(row.keys): row.change for row in effect.diff.rows}
        for effect in result.effects
    }


def with_provisions(shop, formulas):
    text = amendment_yaml("MORE", formulas, made="2019-01-01", commences="2019-01-01", action="insert")
    return wemrules.Rules(write_files(shop, {"amendments/more.yaml": text}))


def test_without_facts_it_gives_all_but_the_dollars(shop):
    result = preview(draft(PRICE + "rate(s, d)"), rules=wemrules.Rules(shop))
    assert [(each.amount, each.how) for each in result.affected] == [
        ("price", "changed"),
        ("charge", "downstream"),
        ("bill", "downstream"),
    ]
    (revision,) = result.revisions
    assert [(p.kind, p.text.strip()) for p in revision.formula[1:]] == [
        ("removed", "3 $/kg"),
        ("added", "rate(s, d)"),
    ]
    assert [(need.table, need.column) for need in result.new_facts] == [("shops", "rate")]
    assert (revision.against, result.effects, result.protected) == ("PRICE", None, None)


def test_an_amount_within_another_is_not_counted_again(shop, sales):
    result = preview(draft(), sales, rules=wemrules.Rules(shop))
    assert dollars(result) == {"bill": {"ANN": 130 * 7, "BOB": 7}}
    assert result.effects[0].holds == ("charge",)


def test_where_an_amount_lacks_facts_those_within_it_are_still_given(shop, sales):
    rules = with_provisions(
        shop,
        {
            "2": "net(o: Owner, m: Month): $ = bill(o, m) + rent(o, m)",
            "3": "rent(o: Owner, m: Month): $ = supplied",
        },
    )
    result = preview(draft(), sales, rules=rules)
    assert dollars(result) == {"bill": {"ANN": 910, "BOB": 7}, "net": None}
    assert result.effects[0].part_of == ("net",) and "rent" in str(result.effects[1].obstacles[0])


def test_an_amount_that_only_tests_or_totals_another_does_not_hide_it(shop, sales):
    prize = "prize(o: Owner, m: Month): $ = if bill(o, m) > 1000 $ then 50 $ else 0"
    rules = with_provisions(
        shop, {"2": prize, "3": "takings(m: Month): $ = sum of bill(o, m) for o in Owner"}
    )
    result = preview(draft(), sales, rules=rules)
    assert dollars(result) == {
        "takings": {"": 917},
        "bill": {"ANN": 910, "BOB": 7},
        "prize": {"ANN": 50},
    }
    assert {each.amount: each.overlaps for each in result.effects}["bill"] == ("takings",)


def test_a_new_amount_that_gathers_old_ones_does_not_stand_for_them(shop, sales):
    text = draft().text + provisions_yaml({"2": "due(o: Owner, m: Month): $ = bill(o, m)"}, "insert")[12:]
    result = preview(Draft(text), sales, rules=wemrules.Rules(shop))
    assert dollars(result) == {"bill": {"ANN": 910, "BOB": 7}, "due": {"ANN": 1302, "BOB": 11}}
    assert [(each.amount, each.overlaps) for each in result.effects] == [
        ("bill", ("due",)),
        ("due", ("bill",)),
    ]
    assert (result.effects[1].gathers, result.new_facts) == (("bill",), ())


def test_a_cap_over_earlier_months_limits_the_effect(shop, sales):
    rebate = """rebate(o: Owner, m: Month): $ =
      least of (bill(o, m), 600 $ - (sum of rebate(o, k) for k in Month before m in the same Year))"""
    facts = {
        "shops": table("shop,owner A,ANN"),
        "sales": table("shop,day,weight A,2020-07-01,55 A,2020-08-01,55"),
    }
    result = preview(draft(), facts, rules=with_provisions(shop, {"2": rebate}), by="month")
    # Each month's bill goes from 151 to 501, and the second has 99 left under the cap.
    assert dollars(result) == {
        "rebate": {"2020-07": 350, "2020-08": 99 - 151},
        "bill": {"2020-07": 350, "2020-08": 350},
    }


@pytest.mark.slow
@pytest.mark.parametrize(("commences", "expected"), [("2030-01-01", 0), ("2020-04-15", 35 * 7)])
def test_from_its_own_commencement(shop, sales, commences, expected):
    rules = wemrules.Rules(shop)
    moved = preview(draft(commences=commences), sales, rules=rules, from_commencement=True)
    assert dollars(moved) == {"bill": {"ANN": expected, "BOB": 0}}
    assert dollars(preview(draft(commences=commences), sales, rules=rules)) == {
        "bill": {"ANN": 910, "BOB": 7}
    }


def test_a_made_amendment_is_set_against_the_rules_that_it_found(shop, sales):
    assert dollars(preview("PRICE", sales, rules=wemrules.Rules(shop))) == {"bill": {"ANN": 140, "BOB": 6}}
    later = wemrules.Rules(shop, rules_at="2020-04-01")
    assert dollars(preview("PRICE", sales, rules=later)) == {"bill": {"ANN": 130, "BOB": 1}}


def test_wording_that_the_chosen_rules_never_reach_is_pointed_out(shop):
    rules = wemrules.Rules(shop, rules_at="2020-04-01")
    result = preview(draft(commences="2020-01-01"), rules=rules)
    assert (
        result.affected == () and "no force in these rules, as PRICE has the last word" in result.warnings[0]
    )


@pytest.mark.slow
def test_the_worked_case():
    rows = csv_rows("preview", "RC_2010_11", "--facts", FACTS)
    # (e) for GEN_1 twice; and for MILL_1, (d) and (e) in three intervals.
    expected = {"ALPHA": 2 * (306 - 1275), "BRAVO": -(1200 + 1600 + 400) - (720 + 720 + 180)}
    assert {row["participant"]: int(row["exact"]) for row in rows if row["amount"] == "DIP"} == expected
    assert "ncs_payment" not in {row["amount"] for row in rows}


@pytest.mark.slow
def test_wording_never_in_force_moves_nothing_from_its_commencement():
    def total(**options):
        result = preview("RC_2008_20", FACTS, amounts="DIP", **options)
        assert {"stale base", "never in force"} <= {finding.kind for finding in result.findings}
        return result.effects[0].diff.total.change

    # The (d) lines of the worked case come to 17,725 under its wording, and 18,450 before.
    assert (total(), total(from_commencement=True)) == (17725 - 18450, 0)


def test_facts_newly_needed():
    needed = {need.column for need in preview("RC_2008_38").new_facts}
    assert {"purpose", "contract_price", "paragraph_ia_applies"} <= needed and "mcap" not in needed


@pytest.mark.parametrize(
    ("clause", "commences", "expected"),
    [
        ("1(b)", "2020-05-31", [("1(b)", "base", True)]),
        ("1(a)(ii)", "2020-05-31", []),
        ("1", "2020-05-31", [("1", "base", True)]),
        ("1(b)", "2020-06-01", [("1(b)", "LIST", False)]),
        ("1(a)(ii)", "2020-06-01", [("1(a)(ii)", "LIST", True)]),
    ],
)
def test_protected_provisions_as_then_in_force(shop, clause, commences, expected):
    entry = "provisions: {9: {%ssummary: Protected., evidence: legible, lists: [%s]%s}}"
    files = {
        "rulebook/list.yaml": "format: 1\nabout: {protected_by: 9}\n" + entry % ("", "1(b)", ""),
        "amendments/list.yaml": "format: 1\nid: LIST\nmade: 2019-01-01\ncommences: 2020-06-01\n"
        + entry % ("action: replace, ", "1(a)", ", lists_all: no"),
    }
    change = f"{clause}: {{action: reword, summary: x, evidence: legible}}"
    text = f"format: 1\nid: D\ncommences: {commences}\nprovisions:\n  {change}"
    found = preview(Draft(text), rules=wemrules.Rules(write_files(shop, files))).protected
    assert [(each.clause, each.list_from, each.certain) for each in found] == expected


def test_a_repeal_that_breaks_the_rules_is_previewed_with_its_finding(shop, sales):
    result = preview(draft(None, "1(b)"), sales, rules=wemrules.Rules(shop))
    assert [finding.kind for finding in result.findings] == ["absent reference"]
    assert dollars(result) == {"tip": {"ANN": -2, "BOB": -1}, "bill": None}


def test_facts_that_are_at_fault_are_refused_not_passed_over(shop):
    facts = {"shops": table("shop,owner A,ANN"), "sales": table("shop,day,weight A,2020-04-10,heavy")}
    with pytest.raises(wemrules.WemrulesError, match="heavy"):
        preview(draft(), facts, rules=wemrules.Rules(shop))


def test_a_faulty_draft_is_refused_at_its_line_and_column(shop):
    with pytest.raises(wemrules.WemrulesError) as caught:
        preview(draft(PRICE + "rat(s, d)"), rules=wemrules.Rules(shop))
    assert str(caught.value.diagnostics[0].places[0]) == f"draft.yaml:9:{7 + len(PRICE)}"


@pytest.mark.slow
@pytest.mark.parametrize("facts", [(), ("--facts", FACTS)])
def test_json_has_no_bare_numbers(facts):
    done = wemrules_command("preview", "RC_2008_20", *facts, "--format", "json")
    document = json.loads(done.stdout, parse_int=pytest.fail, parse_float=pytest.fail)
    assert "DIP" in {each["amount"] for each in document["affected"]}
    assert (document["effects"] is None) == (not facts)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("RC_2010_12",), "did you mean RC_2010_"),
        (("nowhere.yaml",), "cannot read nowhere.yaml"),
        (("RC_2010_11", "--without", "RC_2010_11"), "is left out"),
        (("RC_2010_11", "--by", "month"), "give --facts"),
        (("RC_2010_11", "--facts", "nowhere"), "nowhere"),
        (("RC_2010_11", "--facts", FACTS, "--participant", "NOBODY"), "no participant 'NOBODY'"),
        (("RC_2010_11", "--facts", FACTS, "--by", "colour"), "cannot total by 'colour'"),
    ],
)
def test_bad_input(arguments, message):
    done = wemrules_command("preview", *arguments)
    assert (done.exit_code, done.stdout) == (2, "") and message in done.stderr
