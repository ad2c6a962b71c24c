"""One amount on two sets of facts."""

import json
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
import wemrules
from support import amendment_yaml, csv_rows, shop_rulebook, table, wemrules_command, write_files
from wemrules.present.layouts.revisions import input_steps

PAY = "pay(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * rate(s, d) + bonus(s, d)"
BILL = """bill(o: Owner, m: Month): $ =
  sum of pay(s, d) for d in Day of m and s in Shop where owner(s, d) is o and sold(s, d)"""
SHOPS = "shop,owner,rate B,BOB,2 C,CAT,5"
SALES = "shop,day,weight B,2020-01-01,10 B,2020-01-02,4 C,2020-01-01,1"


@pytest.fixture
def rules(tmp_path):
    double = amendment_yaml(
        "TWICE", {"2": PAY.replace("= w", "= 2 * w")}, made="2019-01-01", commences="2021-01-01"
    )
    return wemrules.Rules(shop_rulebook(tmp_path / "book", {"1": BILL, "2": PAY}, twice=double))


def facts(shops=SHOPS, sales=SALES, **others):
    return {name: table(text) for name, text in {"shops": shops, "sales": sales, **others}.items()}


def steps(found):
    return [(step.input, step.revisions, step.moved_nothing, step.change) for step in found.inputs]


def test_rows_are_matched_by_their_keys_whatever_their_order_or_spelling(rules):
    same = facts(sales="weight,day,shop 1.000,2020-01-01,C 4.0,2020-01-02,B 10,2020-01-01,B")
    found = wemrules.diff("1", facts(), revised=same, rules=rules)
    assert (found.inputs, found.total.change, len(found.cells), found.warnings) == ((), 0, 0, ())


def test_each_column_and_the_added_and_removed_rows_are_steps_in_a_stated_order(rules):
    shops = "shop,owner,rate,limit A,ANN,1, B,BOB,3,99 C,CAT,5,"
    sales = "shop,day,weight A,2020-02-01,7 B,2020-01-01,10.5 B,2020-01-02,4"
    found = wemrules.diff("1", facts(), revised=facts(shops, sales), rules=rules, by="owner,input")
    assert steps(found) == [
        ("shops.rate", 1, 0, 14 * (3 - 2)),
        ("sales.weight", 1, 0, Fraction(1, 2) * 3),
        ("shops: added rows", 1, 0, 0),  # the added sale cannot do without it
        ("sales: added rows", 1, 0, 7),
        ("sales: removed rows", 1, 0, -5),
        ("shops.limit", 1, 1, 0),
    ]
    assert [(row.keys, row.change) for row in found.rows] == [
        (("BOB", "shops.rate"), 14),
        (("ANN", "sales: added rows"), 7),
        (("CAT", "sales: removed rows"), -5),
        (("BOB", "sales.weight"), Fraction(3, 2)),
    ]
    assert (found.total.before, found.total.after) == (28 + 5, Fraction(29, 2) * 3 + 7)


def test_a_revision_that_matters_only_after_a_later_one_is_not_said_to_move_nothing(rules):
    old = facts(sales="shop,day,weight B,2020-01-01,0 C,2020-01-01,0")
    new = facts("shop,owner,rate B,BOB,3 C,CAT,6", "shop,day,weight B,2020-01-01,10 C,2020-01-01,0")
    found = wemrules.diff("1", old, revised=new, rules=rules)
    assert steps(found) == [("shops.rate", 2, 1, 0), ("sales.weight", 1, 0, 30)]
    assert [(cell.input, cell.row) for cell in found.cells.idle] == [("shops.rate", "C")]


def test_a_change_of_owner_moves_money_though_not_the_total(rules):
    found = wemrules.diff(
        "1", facts(), revised=facts(SHOPS.replace("CAT", "ANN")), rules=rules, by="input,owner"
    )
    assert steps(found) == [("shops.owner", 1, 0, 0)]
    assert {row.keys[1]: row.change for row in found.rows} == {"ANN": 5, "CAT": -5}


def test_a_step_waits_for_the_facts_that_it_needs(rules):
    """C's rate can be blanked only once its sale has gone."""
    new = facts("shop,owner,rate B,BOB,2 C,CAT,", SALES.removesuffix(" C,2020-01-01,1"))
    found = wemrules.diff("1", facts(), revised=new, rules=rules)
    assert steps(found) == [("sales: removed rows", 1, 0, -5), ("shops.rate", 1, 1, 0)]


def test_steps_that_cannot_be_worked_apart_are_one(tmp_path):
    """Each shop has only the fact that its size needs, and the two swap sizes."""
    fee = "fee(s: Shop, d: Day): $ where sold(s, d) = if size(s, d) is large then limit(s, d) else 1 $"
    old, new = (
        facts(f"shop,owner,size,limit B,BOB,{b} C,CAT,{c}")
        for b, c in (("large,9", "small,"), ("small,", "large,4"))
    )
    found = wemrules.diff("1", old, revised=new, rules=wemrules.Rules(shop_rulebook(tmp_path, {"1": fee})))
    assert steps(found) == [("shops.size + shops.limit", 4, 1, (1 + 1 + 4) - (9 + 9 + 1))]


def test_a_dated_row_is_known_by_its_from(rules):
    new = facts("shop,owner,rate,from B,BOB,2, B,BOB,4,2020-01-02 C,CAT,5,")
    found = wemrules.diff("1", facts(), revised=new, rules=rules)
    assert steps(found) == [("shops: added rows", 1, 0, 4 * (4 - 2))]
    assert [(cell.row, cell.before, cell.after) for cell in found.cells] == [
        ("B, from 2020-01-02 00:00", None, "owner BOB, rate 4")
    ]


def test_supplied_values_are_inputs_too_and_say_what_they_hide(rules):
    given = "clause,subject,period,value 2,B,2020-01-01,{}"
    new = facts(sales=SALES.replace(",10", ",11"), supplied=given.format(70))
    found = wemrules.diff("1", facts(supplied=given.format(50)), revised=new, rules=rules)
    assert steps(found) == [("sales.weight", 1, 1, 0), ("supplied.value", 1, 0, 20)]
    (warning,) = found.warnings
    assert "pay is supplied on both sides" in warning and "sales.weight" in warning


def test_one_waterfall_separates_the_rules_from_the_facts(rules):
    asked = {"revised": facts(sales=SALES.replace(",10", ",11")), "rules": rules, "after": "2021-01-01"}
    found = wemrules.diff("1", facts(), by="amendment,input", **asked)
    assert steps(found) == [("rules", 0, 0, 33), ("sales.weight", 1, 0, 2 * 2)]
    assert [(row.keys, row.change) for row in found.rows] == [
        (("TWICE", "rules"), 33),
        (("revised facts", "sales.weight"), 4),
    ]
    assert (found.total.before, found.total.after) == (33, 70)


def test_the_rules_change_last_if_they_need_the_revised_facts(rules, tmp_path):
    capped = amendment_yaml("CAP", {"2": "pay(s: Shop, d: Day): $ where sold(s, d) = limit(s, d)"})
    with_cap = wemrules.Rules(tmp_path / "book", drafts=write_files(tmp_path, {"d.yaml": capped}) / "d.yaml")
    new = facts("shop,owner,rate,limit B,BOB,3,1 C,CAT,5,1")
    found = wemrules.diff("1", facts(), revised=new, rules=with_cap)
    assert [(step.input, step.change) for step in found.inputs] == [
        ("shops.rate", 14),
        ("shops.limit", 0),
        ("rules", 3 - 47),
    ]


def test_a_member_of_one_side_only_can_be_asked_for(rules):
    new = facts(SHOPS + " A,ANN,1", SALES + " A,2020-01-05,7")
    found = wemrules.diff("1", facts(), revised=new, rules=rules, only={"owner": "ANN"})
    assert [(row.keys, row.before, row.after) for row in found.rows] == [(("ANN",), None, 7)]
    with pytest.raises(wemrules.WemrulesError, match="no owner 'DOT'"):
        wemrules.diff("1", facts(), revised=new, rules=rules, only={"owner": "DOT"})


def test_an_error_says_which_facts_are_at_fault(rules):
    with pytest.raises(wemrules.WemrulesError, match="under the revised facts"):
        wemrules.diff("1", facts(), revised=facts(SHOPS.replace(",5", ",")), rules=rules)
    with pytest.raises(wemrules.WemrulesError, match="only a diff with `?revised"):
        wemrules.diff("1", facts(), after="2021-01-01", rules=rules, by="input")


@pytest.fixture
def on_disk(rules, tmp_path, monkeypatch):
    revised = "shop,day,weight,bonus C,2020-01-01,2, B,2020-01-02,4,0 B,2020-01-01,12.5,"
    files = {"old/shops.csv": SHOPS, "old/sales.csv": SALES, "new/shops.csv": SHOPS, "new/sales.csv": revised}
    monkeypatch.chdir(write_files(tmp_path, {name: text.replace(" ", "\n") for name, text in files.items()}))
    return ["1", "--rulebook", "book", "--facts", "old", "--revised", "new"]


def test_one_value_shows_each_cell_that_it_reads_with_both_values_and_lines(on_disk):
    one = ["diff", *on_disk, "--owner", "BOB", "--month", "2020-01"]
    cells = json.loads(wemrules_command(*one, "--format", "json").stdout)["cells"]
    assert [list(cell.values()) for cell in cells] == [
        ["sales.weight", "B, 2020-01-01", "10", "12.5", "sales.csv:2", "sales.csv:4", False],
        ["sales.bonus", "B, 2020-01-02", "", "0", "sales.csv:3", "sales.csv:3", True],
    ]
    text = " ".join(wemrules_command(*one).stdout.split())
    assert "sales.weight B, 2020-01-01 10 12.5 sales.csv:2 sales.csv:4" in text
    assert "Of 3 revisions, 2 moved nothing" in text and "wording" not in text


def test_csv_by_input(on_disk):
    rows = csv_rows("diff", *on_disk, "--by", "input")
    assert [(row["input"], row["exact"]) for row in rows] == [("sales.weight", "10")]


@pytest.mark.slow
def test_a_receipt_covers_both_sets_of_facts(on_disk):
    assert wemrules_command("diff", *on_disk, "--by", "input", "--receipt", "r.json").exit_code == 0
    Path("new").rename("moved")
    assert wemrules.verify("r.json", revised="moved").same
    Path("moved/shops.csv").write_text("shop,owner,rate\nB,BOB,2\nC,CAT,6\n")
    changes = wemrules.verify("r.json", revised="moved").changes
    assert [(each.part, each.name) for each in changes] == [("revised", "shops.csv"), ("result", "")]


@pytest.mark.slow
@pytest.mark.parametrize("more", [[], ["--after", "2021-01-01"]])
def test_reports(on_disk, more):
    for out in ("r.html", "r.xlsx"):
        result = wemrules_command("report", *on_disk, *more, "--out", out, "--receipt", "r.json")
        assert result.exit_code == 0 and wemrules.verify("r.json").same, result.output
    page = Path("r.html").read_text()
    assert "By input" in page and "sales.csv:4" in page and ("rules: TWICE" in page) == bool(more)
    assert [row[:4] for row in openpyxl.load_workbook("r.xlsx")["Revisions"].values][1:] == [
        ("sales.weight", "B, 2020-01-01", "10", "12.5"),
        ("sales.weight", "C, 2020-01-01", "1", "2"),
        ("sales.bonus", "B, 2020-01-02", "blank", "0"),
    ]
    assert (
        wemrules_command("report", *on_disk, "--out", "r.html", "--receipt", "new/sales.csv").exit_code == 2
    )


@pytest.mark.parametrize(("days", "may_be_more"), [(3, False), (28, True)])
def test_a_count_of_idle_revisions_says_when_it_may_be_too_low(rules, days, may_be_more):
    def sales(weight):
        return "shop,day,weight " + " ".join(f"B,2020-01-{day + 1:02},{weight}" for day in range(days))

    found = wemrules.diff("1", facts(sales=sales(1)), revised=facts(sales=sales(2)), rules=rules)
    assert (found.total.change, found.to_dict()["more_may_be_idle"]) == (days * 2, may_be_more)
    assert ("may be too low" in str(list(input_steps(found)))) is may_be_more


@pytest.mark.slow
def test_a_member_that_was_owed_nothing_moves_nothing_when_it_goes():
    def market(*participants):
        return {
            "participants": table("participant,is_egc " + " ".join(f"{name},no" for name in participants)),
            "facilities": table("facility,participant,class G,A,scheduled_generator"),
            "intervals": [{"trading_interval": "2011-08-01 08:00", "mcap": "50"}],
            "dispatch": [
                {"facility": "G", "trading_interval": "2011-08-01 08:00", "schedule_under_6_15_1a": "yes"}
            ],
        }

    found = wemrules.diff("6.17.6", market("A", "B"), revised=market("A"))
    assert steps(found) == [("participants: removed rows", 1, 1, 0)]
