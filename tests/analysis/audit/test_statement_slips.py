"""No line of a statement is dropped, and common slips are suggested. A shop is paid 1.004 $ a kilogram."""

import json
from fractions import Fraction

import openpyxl
import pytest
import wemrules
from support import shop_rulebook, table, wemrules_command, write_files
from wemrules.present.layouts.reconciliation import reconciliation_document
from wemrules.present.writers.html import document_html
from wemrules.present.writers.workbook import write_workbook

PAY = "pay(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * 1.004 $/kg"
SALES = "shop,day,weight B,2020-01-29,1 B,2020-01-30,1 B,2020-01-31,1 C,2020-01-31,250 C,2020-02-01,500"
SHOPS = "shop,owner B,BOB C,CAT"
# B is owed 3.012, and C 251 in January and 502 in February.
LINES = "shop,day,kind,value " + " ".join(f"B,2020-01-{day},,1.00" for day in (29, 30, 31))
LINES += " C,2020-01-31,,251 C,2020-02-01,,502"


@pytest.fixture
def reconciled(tmp_path):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": PAY}))
    facts = {"shops": table(SHOPS), "sales": table(SALES)}

    def reconcile(statement, **more):
        (tmp_path / "s.csv").write_text(statement.replace(" ", "\n"))
        return wemrules.reconcile("1", facts, tmp_path / "s.csv", rules=rules, **more)

    return reconcile


def why(found):
    return [row["explanation"].removeprefix("matches ") for row in found.differences()]


@pytest.mark.parametrize(
    ("figure", "slip"),
    [
        ("-753", "our figure with its sign reversed"),
        ("1506", "twice our figure"),
        ("376.50", "half of our figure"),
        ("753000", "1,000 times our figure"),
        ("0.75", "a thousandth of our figure"),
        ("1507", ""),
    ],
)
def test_a_sign_or_a_factor_is_suggested_but_still_differs(reconciled, figure, slip):
    found = reconciled(f"shop,value C,{figure}", only={"shop": "C"})
    assert (why(found), found.agrees) == ([slip], False)
    refuted = reconciled(f"shop,value B,3.01 C,{figure}")
    assert why(refuted) == [""]
    assert [f"would match {slip}. But" in note for note in refuted.notes] == [True] * bool(slip)


def test_rounding_at_each_line(reconciled):
    assert why(reconciled("shop,value B,3.00 C,753")) == ["our lines, each rounded before they are added up"]
    assert why(reconciled("shop,value B,2.99 C,753")) == [""]


@pytest.mark.parametrize(("days", "word"), [(("02-01", "02-02"), "later"), (("01-30", "01-31"), "earlier")])
def test_a_shift_explains_the_lines_that_it_empties_and_fills(reconciled, days, word):
    found = reconciled(f"shop,day,value C,2020-{days[0]},251 C,2020-{days[1]},502", only={"shop": "C"})
    shifted = f"our figures dated one day {word}"
    assert why(found) == [
        shifted,
        shifted,
        "the facts do not reach this period" if word == "later" else shifted,
    ]


def test_a_missing_line_beside_an_equal_one_is_no_shift(reconciled):
    assert why(reconciled(LINES.replace(" B,2020-01-29,,1.00", ""))) == [""]


def test_a_shift_is_found_within_longer_periods(reconciled):
    found = reconciled("shop,month,value C,2020-02,753", only={"shop": "C"})
    assert why(found) == ["our figures dated one day later"] * 2


def test_a_statement_may_match_the_revised_facts(reconciled):
    revised = {
        "shops": table(SHOPS + " A,ANN"),
        "sales": table(SALES.replace("500", "750") + " A,2020-01-29,250"),
    }
    found = reconciled("shop,value A,251 B,3.01 C,1004", revised=revised)
    assert (why(found), found.revised_differences, found.agrees) == (["the revised facts"] * 2, 0, False)
    partly = reconciled("shop,value B,3.01 C,1004", revised=revised)
    assert (why(partly), partly.revised_differences) == (["the revised facts"], 1)
    assert reconciled("shop,value B,3.01 C,753", revised=revised).revised_differences == 2


@pytest.mark.parametrize(
    "rounding", [",,rounding,50000", ",,rounding,0.02", ",,rounding,-0.01", ",,rounding,9 ,,rounding,-8.99"]
)
@pytest.mark.parametrize("more", [{}, {"tolerance": "100000"}])
def test_a_line_called_rounding_is_a_difference_unless_it_is_rounding(reconciled, rounding, more):
    found = reconciled(f"{LINES} {rounding}", **more)
    figures = [Fraction(line.split(",")[-1]) for line in rounding.split()]
    assert (found.agrees, found.counts["only in statement"]) == (False, len(figures))
    assert found.stated == 756 + sum(figures)
    assert next(found.differences())["line"].endswith("s.csv:7")


def test_true_rounding_agrees_and_is_mentioned(reconciled):
    found = reconciled(LINES + " ,,rounding,0.01")
    assert found.agrees and any("Rounding of $0.01" in note for note in found.notes)
    assert not reconciled("kind,value ,756.01 rounding,50000").agrees


@pytest.mark.parametrize(("total", "warns"), [("756.01", False), ("9999", True), ("-756.01", True)])
def test_a_totals_row_is_named_and_checked(reconciled, tmp_path, total, warns):
    (tmp_path / "s.sources.yaml").write_text("statement: {totals_row: yes}\n")
    found = reconciled(f"shop,value B,3.01 C,753 Total,{total}")
    assert any("s.csv:4 was taken as a totals row" in note for note in found.notes)
    assert [total in warning for warning in found.warnings] == [True] * warns


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_columns_that_are_not_compared_are_named(tmp_path, form):
    files = {
        "f/shops.csv": SHOPS,
        "f/sales.csv": SALES,
        "s.csv": "shop,value,gst,memo B,3.01,0.30,x C,753,75.30,y",
    }
    write_files(
        shop_rulebook(tmp_path, {"1": PAY}), {name: text.replace(" ", "\n") for name, text in files.items()}
    )
    paths = "--rulebook", tmp_path, "--facts", tmp_path / "f", "--statement", tmp_path / "s.csv"
    result = wemrules_command("reconcile", "1", *paths, "--format", form, "--strict")
    assert result.exit_code == 0 and "not compared: gst, memo" in result.output
    assert form != "json" or json.loads(result.stdout)["not_compared"] == ["gst", "memo"]


def test_it_is_laid_out_for_a_page_and_a_workbook(reconciled, tmp_path):
    found = reconciled("shop,value B,-3.01")
    assert "sign reversed" in document_html(reconciliation_document(found))
    write_workbook(reconciliation_document(found), tmp_path / "r.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "r.xlsx")["Differences"].values)[1:]
    assert [(row[0], row[1], row[-2]) for row in rows] == [
        ("B", -3.01, "differs"),
        ("C", None, "not in statement"),
    ]


def test_a_missing_month_is_no_shift_when_its_figure_turns_up_nowhere(reconciled):
    found = reconciled("shop,month,value C,2020-02,502", only={"shop": "C"})
    assert why(found) == ["the statement does not cover this period"]


@pytest.mark.parametrize(("shops", "lacking"), [("B", True), (["B", "C"], True), ("C", False)])
def test_revised_facts_that_lack_a_chosen_member_say_so(reconciled, shops, lacking):
    revised = {"shops": table("shop,owner C,CAT"), "sales": table("shop,day,weight C,2020-01-31,250")}
    found = reconciled("shop,value B,0 C,251", revised=revised, only={"shop": shops})
    assert any("the revised facts have no shop B" in each for each in found.warnings) is lacking
    assert found.revised_differences == 0
