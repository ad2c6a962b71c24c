import json
import re
import shutil

import pytest
import wemrules
from support import BOUNDARIES, ROOT, amendment_yaml, csv_rows, shop_rulebook, wemrules_command, write_files
from wemrules import Draft, check
from wemrules.runtime.acknowledgements import by_option
from wemrules.runtime.warning_codes import warning_codes
from wemrules.timeline.findings import ACKNOWLEDGEABLE

PRICE = "price(s: Shop, d: Day): $/kg = "
CLAUSE = "1(a)(ii)"


def change(name, formula=PRICE + "9 $/kg", against="", extra="", clause=CLAUSE, **options):
    text = amendment_yaml(name, {clause: formula}, **options)
    return Draft(text + (against and f"    drafted_against: {against}\n") + extra, f"{name}.yaml")


def acknowledging(kind, clause=CLAUSE):
    return f"acknowledges:\n  - {{finding: {kind}, clause: '{clause}', reason: It is meant.}}\n"


def failures(folder, *drafts, **options):
    found = check(rules=wemrules.Rules(folder, drafts=drafts, **options)).failures
    return [(finding.kind, finding.clause, *finding.amendments) for finding in found]


@pytest.mark.slow
def test_the_bundled_rules_pass_with_both_traps_shown():
    rows = csv_rows("check", "--no-solver")
    assert {row["status"] for row in rows} == {"acknowledged"}
    assert {"stale base", "never in force"} <= {row["finding"] for row in rows if row["reason"]}


@pytest.mark.slow
def test_both_traps_are_found_unaided(tmp_path):
    for part in ("rulebook", "amendments"):
        shutil.copytree(ROOT / part, tmp_path / part)
    path = tmp_path / "amendments" / "RC_2008_20.yaml"
    path.write_text(re.sub(r"(?m)^acknowledges:\n( .*\n)+", "", path.read_text()))
    done = wemrules_command("check", "--rulebook", tmp_path, "--format", "json")
    found = [
        (f["kind"], f["clause"], *f["amendments"])
        for f in json.loads(done.stdout)["findings"]
        if not f["reason"]
    ]
    assert done.exit_code == 1
    assert found == [
        ("stale base", "6.17.6(d)(i)", "RC_2008_20", "RC_2010_11"),
        ("never in force", "6.17.6(d)(i)", "RC_2008_20", "RC_2010_29"),
    ]


@pytest.mark.parametrize(
    ("draft", "expected"),
    [
        (change("D"), []),
        (change("D", against="PRICE"), []),
        (change("D", against="base"), [("stale base", CLAUSE, "D", "PRICE")]),
        (change("D", against="NOBODY"), [("stale base", CLAUSE, "D", "PRICE")]),
        (change("D", made="2019-05-31", commences="2021-01-01"), [("stale base", CLAUSE, "D", "PRICE")]),
        (change("D", made="2019-06-02", commences="2021-01-01"), []),
        (change("D", against="base", commences="2020-01-01"), [("stale base", CLAUSE, "PRICE", "D")]),
        (change("D", commences="2020-02-01"), [("never in force", CLAUSE, "PRICE", "D")]),
        (
            change("D", None, made="2019-05-31", action="repeal", clause="1"),
            [("stale base", CLAUSE, "D", "PRICE")],
        ),
        (change("D", against="base", extra=acknowledging("stale base")), []),
        (change("D", commences="2020-02-01", extra=acknowledging("Never-in-force")), []),
        (change("D", extra=acknowledging("stale base")), [("idle acknowledgement", CLAUSE, "D")]),
        (change("D", PRICE + "1 kg"), [("faulty formula", CLAUSE, "D")]),
        (change("D", PRICE + "1 +"), [("faulty formula", CLAUSE, "D")]),
        (change("D", PRICE + "tariff(s, d)"), [("absent reference", CLAUSE, "D")]),
        (change("D", None), [("absent reference", "1(a)", "base", "D")]),
        (change("D", None, extra=acknowledging("absent reference", "1(a)")), []),
        (change("D", clause="7"), [("nothing to act on", "7", "D")]),
    ],
)
def test_one_draft(shop, draft, expected):
    assert failures(shop, draft) == expected


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ({"commences": "2030-01-01"}, {"commences": "2031-01-01", "against": "A"}, []),
        ({"commences": "2030-01-01"}, {"commences": "2031-01-01", "against": "PRICE"}, ["stale base"]),
        ({"commences": "2030-01-01"}, {"commences": "2031-01-01"}, ["stale base"]),
        (
            {"commences": "2030-01-01", "made": "2025-01-01"},
            {"commences": "2030-01-01", "made": "2026-01-01"},
            ["never in force"],
        ),
        ({}, {}, ["no defined order"]),
        ({"commences": "2030-01-01"}, {"commences": "2030-01-01"}, ["no defined order"]),
        ({}, {"formula": None, "clause": "1"}, ["no defined order"]),
    ],
)
def test_two_drafts(shop, first, second, expected):
    assert [kind for kind, *_ in failures(shop, change("B", **second), change("A", **first))] == expected


def test_no_defined_order_cannot_be_acknowledged_and_stops_a_run(shop, sales):
    drafts = change("A"), change("B", extra=acknowledging("no defined order"))
    assert [kind for kind, *_ in failures(shop, *drafts)] == ["no defined order", "idle acknowledgement"]
    with pytest.raises(wemrules.WemrulesError, match="no defined order"):
        wemrules.run("bill", sales, rules=wemrules.Rules(shop, drafts=drafts))


@pytest.mark.slow
def test_an_old_reason_does_not_excuse_what_a_draft_does():
    text = amendment_yaml(
        "D",
        {"6.17.6(d)(i)": "curtailment_quantity(f: Facility, t: Interval): MWh = 0"},
        commences="2011-08-01",
    )
    assert ("stale base", "6.17.6(d)(i)", "RC_2008_20", "D") in failures(None, Draft(text))


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"without": "RC_2010_29"}, {"known_at": "2009-01-01"}])
def test_an_acknowledgement_is_not_idle_because_an_amendment_is_left_out(options):
    assert [each for each in failures(None, **options) if each[0] == "idle acknowledgement"] == []


def test_every_cycle_is_found(tmp_path):
    formulas = {"1": "a: $ = b", "2": "b: $ = a", "3": "c: $ = c + 1 $"}
    assert [kind for kind, *_ in failures(shop_rulebook(tmp_path, formulas))] == ["cycle", "cycle"]


def test_a_fault_in_a_short_lived_rulebook_is_found_with_its_dates(tmp_path):
    dated = {"made": "2019-01-01"}
    folder = shop_rulebook(
        tmp_path,
        {"1": "fee: $ = part", "2": "part: $ = 1 $"},
        a=amendment_yaml("A", {"2": None}, commences="2020-01-01", **dated),
        b=amendment_yaml("B", {"1": "fee: $ = 2 $"}, commences="2020-01-02", **dated),
    )
    (finding,) = check(rules=wemrules.Rules(folder)).findings
    assert (finding.kind, finding.when) == (
        "absent reference",
        "from 2020-01-01 00:00 until 2020-01-02 00:00",
    )
    assert "repealed by A" in finding.hint


def test_a_list_that_names_a_repealed_provision(shop):
    listing = (
        "format: 1\nabout: {protected_by: 8}\nprovisions: {9: {summary: x, evidence: legible, lists: [1(b)]}}"
    )
    write_files(shop, {"rulebook/list.yaml": listing})
    assert failures(shop) == [("absent reference", "8", "base")]
    assert ("absent reference", "9", "base", "D") in failures(shop, change("D", None, clause="1(b)"))


def test_a_draft_in_memory_keeps_its_line_and_column(shop):
    (finding,) = check(rules=wemrules.Rules(shop, drafts=change("D", PRICE + "tariff(s, d)"))).findings
    assert str(finding.places[0]) == f"D.yaml:9:{7 + len(PRICE)}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("amount", "options", "expected"),
    [
        ("DIP", (), []),
        ("DIP", ("--without", "RC_2010_29"), ["stale base", "never in force"]),
        ("DIP", ("--known-at", "2009-01-01"), ["never in force"]),
        ("DIP", ("--without", "RC_2010_29", "--to", "2011-09-29"), []),
        ("6.17.6(e)", ("--without", "RC_2010_29"), []),
    ],
)
def test_findings_appear_in_the_runs_that_they_affect(amount, options, expected):
    done = wemrules_command("run", amount, "--facts", BOUNDARIES / "facts", "--by", "participant", *options)
    assert done.exit_code == 0
    assert re.findall("warning: (stale base|never in force)", done.stderr) == expected


def test_a_draft_that_displaces_wording_warns_until_it_says_why(shop, sales):
    def warnings(**options):
        rules = wemrules.Rules(shop, drafts=change("D", commences="2020-02-01", **options))
        return [text.partition(":")[0] for text in wemrules.run("bill", sales, rules=rules).warnings]

    assert (warnings(), warnings(extra=acknowledging("never in force"))) == (["never in force"], [])


@pytest.mark.parametrize(
    ("formula", "code", "names"),
    [
        ("a: $ = nothing", "absent-reference", ("nothing",)),
        ("a: $ = a + 1 $", "cycle", ("a",)),
        ("a: $ = 1 kg", "faulty-formula", ()),
        ("a: $ = 1 $ + 1 kg", "faulty-formula", ()),
        ("a: $ = 1 +", "faulty-formula", ()),
    ],
)
def test_an_error_in_a_formula_has_a_code_and_names(tmp_path, formula, code, names):
    with pytest.raises(wemrules.WemrulesError) as raised:
        wemrules.run("a", {}, rules=wemrules.Rules(shop_rulebook(tmp_path, {"1": formula})))
    assert [(each.code, each.names) for each in raised.value.diagnostics] == [(code, names)]


DOUBTFUL = PRICE + "round(7, 2) * 1 $/kg"


def checked(folder, *drafts, **options):
    return check(rules=wemrules.Rules(folder, drafts=drafts), **options)


@pytest.mark.parametrize("spelling", ["rounding step", "rounding-step"])
def test_an_amendment_can_acknowledge_doubtful_wording(shop, spelling):
    draft = change("D", DOUBTFUL, extra=acknowledging(spelling))
    result = checked(shop, draft)
    assert result.findings == ()
    assert [(each.code, each.acknowledged_by, each.reason) for each in result.remarks] == [
        ("rounding-step", "D", "It is meant.")
    ]
    assert failures(shop, change("D", extra=acknowledging(spelling))) == [
        ("idle acknowledgement", CLAUSE, "D")
    ]


@pytest.mark.slow
def test_an_acknowledged_hazard_is_not_idle_without_the_solver(shop):
    pytest.importorskip("z3")
    draft = change("D", PRICE + "if 1 > 2 then 1 $/kg else 2 $/kg", extra=acknowledging("unreachable-branch"))
    assert checked(shop, draft).findings == ()
    result = checked(shop, draft, solver=True)
    assert [each.acknowledged_by for each in result.hazards if "D" in each.amendments] == ["D"]


def test_the_option_acknowledges_warnings_but_not_what_fails(shop):
    token = by_option.set({"rounding-step": "Even numbers.", "stale-base": "Never mind."})
    try:
        result = checked(shop, change("D", DOUBTFUL, against="base"))
    finally:
        by_option.reset(token)
    assert [(each.code, each.severity, each.acknowledged_by) for each in result.diagnostics] == [
        ("stale-base", "error", ""),
        ("rounding-step", "warning", "--acknowledge"),
    ]


def test_a_finding_is_a_view_of_its_diagnostic(shop):
    result = checked(shop, change("D", PRICE + "tariff(s, d)"))
    (finding,), (record,) = result.findings, result.diagnostics
    assert finding.diagnostic == record
    assert (record.code, record.clause, record.amendments, record.names) == (
        "absent-reference",
        CLAUSE,
        ("D",),
        ("tariff",),
    )
    document = result.to_dict()
    assert document["findings"][0]["code"] == document["diagnostics"][0]["code"] == "absent-reference"
    assert result.to_frame().columns[-1] == "details"


def test_whatever_can_be_acknowledged_is_documented():
    assert {wemrules.Finding(kind, "1", (), "").diagnostic.code for kind in ACKNOWLEDGEABLE} <= set(
        warning_codes()
    )


def test_only_the_amendment_that_took_a_name_away_is_blamed(tmp_path):
    dated = {"made": "2019-01-01", "commences": "2020-01-01"}
    folder = shop_rulebook(
        tmp_path,
        {"1": "fee: $ = part", "2": "part: $ = 1 $", "3": "other: $ = 1 $"},
        a=amendment_yaml("A", {"3": "other: $ = 2 $"}, **dated),
        b=amendment_yaml("B", {"2": None}, **dated),
    )
    assert failures(folder) == [("absent reference", "1", "base", "B")]


def test_an_acknowledged_warning_does_not_fail_a_strict_check(shop, tmp_path):
    path = tmp_path / "doubtful.yaml"
    path.write_text(change("D", DOUBTFUL).text)
    command = "check", "--no-solver", "--strict", "--rulebook", shop, "--draft", path
    assert wemrules_command(*command).exit_code != 0
    done = wemrules_command(*command, "--acknowledge", "rounding-step=Even numbers.")
    assert done.exit_code == 0
    assert "--acknowledge says: Even numbers." in done.stdout
