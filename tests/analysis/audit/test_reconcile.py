"""Statements are compared at their own grain, and other versions of the rules are tried on differences."""

import csv
import io
import json
from fractions import Fraction

import pytest
import wemrules
from support import BOUNDARIES, amendment_yaml, shop_rulebook, table, wemrules_command, write_files
from wemrules import reconcile

HEAD = "pay(s: Shop, d: Day): $ = if sold(s, d) then "
TOTAL = "a(o: Owner, d: Day): $ = sum of pay(s, d) + fee(s, d) for s in Shop where owner(s, d) is o"
FEE = "fee(s: Shop, d: Day): $ = if sold(s, d) then {} $ else 0"
# From February a shop is paid 3 $ a kilogram in place of its own rate, and from March a fee of 1 $ too.
RIGHT = "shop,day,value\nA,2020-01-31,20\nA,2020-02-01,30\nB,2020-02-01,3.00\nC,2020-03-01,13\n"


@pytest.fixture
def options(tmp_path):
    formulas = {"1": TOTAL, "1(a)": HEAD + "weight(s, d) * rate(s, d) else 0", "1(b)": FEE.format(0)}
    flat = {"1(a)": HEAD + "weight(s, d) * 3 $/kg else 0"}
    shop_rulebook(
        tmp_path,
        formulas,
        flat=amendment_yaml("FLAT", flat, made="2019-01-01", commences="2020-02-01"),
        fee=amendment_yaml("FEE", {"1(b)": FEE.format(1)}, made="2019-01-01", commences="2020-03-01"),
    )
    sales = "shop,day,weight\nA,2020-01-31,10\nA,2020-02-01,10\nB,2020-02-01,1.001\nC,2020-03-01,4\n"
    shops = "shop,owner,rate\nA,ANN,2\nB,ANN,\nC,BOB,5\n"
    write_files(tmp_path, {"facts/shops.csv": shops, "facts/sales.csv": sales})
    return ["1", "--rulebook", tmp_path, "--facts", tmp_path / "facts", "--statement", tmp_path / "s.csv"]


def compared(options, statement, *more):
    options[-1].write_text(statement)
    return wemrules_command("reconcile", *options, *more)


def found(options, statement, *more, columns=("shop", "status", "exact")):
    result = compared(options, statement, *more, "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert result.exit_code == (1 if rows else 0), result.output
    return [tuple(row[column] for column in columns) for row in rows]


@pytest.mark.parametrize(
    "statement",
    [
        RIGHT,
        "value\n66\n",
        " Owner ,Amount,note\nBOB,13,x\nANN,53.00,y\n",
        "month,owner,a\n2020-01,ANN,20\n2020-02,ANN,33\n2020-03,BOB,13\n2020-03,ANN,0\n",
        "clause,value\n1(a),65\n1(b),1\n",
        "clause,value\n1,66\n",
        "clause,value\n1,65\n1(b),1\n",
        "owner,day,value\nANN,,53\nBOB,,13\n",
    ],
)
def test_a_statement_in_cents_agrees_at_any_grain(options, statement):
    result = compared(options, statement)
    assert result.exit_code == 0 and "Every line agrees" in result.stdout, result.output


def test_the_tolerance(options):
    cent_out = RIGHT.replace("31,20", "31,20.01")
    assert found(options, cent_out) == [("A", "differs", "0.01")]
    assert found(options, cent_out, "--tolerance", "0.01") == []
    assert found(options, RIGHT, "--tolerance", "0") == [("B", "differs", "-0.003")]
    for bad in ("-1", "1%", "nan"):
        assert compared(options, RIGHT, "--tolerance", bad).exit_code == 2


def test_lines_missing_on_either_side_whatever_the_tolerance(options):
    statement = RIGHT.replace("B,2020-02-01,3.00", "C,2020-02-01,3.50")
    expected = [("B", "not in statement", "-3.003"), ("C", "only in statement", "3.5")]
    assert found(options, statement) == found(options, statement, "--tolerance", "100") == expected
    assert len(found(options, "shop,day,value\n")) == 4


def test_lines_that_can_have_no_figure_say_why(options):
    statement = RIGHT + "AA,2020-02-01,1\nA,2021-01-01,2\n,,66\n"
    assert found(options, statement, columns=("explanation", "line")) == [
        ("the facts have no shop AA; did you mean A?", f"{options[-1]}:6"),
        ("the line gives no day; is it a total?", f"{options[-1]}:8"),
        ("the facts do not reach this period", f"{options[-1]}:7"),
    ]


def test_duplicates_are_refused_unless_they_are_to_be_added(options):
    split = RIGHT.replace("C,2020-03-01,13", "C,2020-03-01,12\nC,2020-03-01,1")
    result = compared(options, split)
    assert result.exit_code == 2 and "s.csv:5 and" in result.stderr and "C, 2020-03-01" in result.stderr
    assert found(options, split, "--by", "shop,day") == found(options, split, "--by", "shop,month") == []
    assert "no owner to total by" in compared(options, split, "--by", "owner").stderr


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("shop,value\nA,abc\n", "s.csv:2"),
        ("shop,value\nA,\n", "is blank"),
        ("day,value\nsoon,1\n", "s.csv:2"),
        ("shop,paid\nA,1\n", "--column"),
        ("shop,a,amount\nA,1,2\n", "--column"),
        ("shop,Shop,value\nA,A,1\n", "twice"),
        ("", "s.csv"),
    ],
)
def test_a_bad_statement(options, statement, words):
    result = compared(options, statement)
    assert (result.exit_code, result.stdout) == (2, "") and words in result.stderr


def test_options_narrow_both_sides(options):
    wrong = RIGHT.replace(",13", ",14").replace("value", "Paid")
    for narrowing in (["--to", "2020-02-29"], ["--month", "2020-02"], ["--shop", "A"], ["--owner", "ANN"]):
        result = compared(options, wrong, "--column", "paid", *narrowing)
        assert result.exit_code == 0 and "leave out" in result.stderr, result.output
    assert found(options, wrong, "--column", "paid", "--owner", "BOB") == [("C", "differs", "1")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "more", "explanation"),
    [
        ("02-01,30", "02-01,20", [], "matches the rules before FLAT"),
        ("01-31,20", "01-31,30", [], "matches the rules after FLAT"),
        ("01-31,20", "01-31,31", [], ""),  # the fee would have been paid on the next day too
        ("03-01,13", "03-01,12", [], "matches the rules before FEE"),
        ("03-01,13", "03-01,20", [], "matches the rules before FLAT"),
        ("03-01,13", "03-01,21", [], "matches the rules without FLAT"),
        ("03-01,13", "03-01,22", [], ""),
        ("", "", ["--without", "FEE"], "matches the rules with FEE"),
    ],
)
def test_other_rules_explain_a_difference(options, right, wrong, more, explanation):
    assert found(options, RIGHT.replace(right, wrong), *more, columns=["explanation"]) == [(explanation,)]


def test_many_differences_are_explained_a_few_at_a_time(options, monkeypatch):
    monkeypatch.setattr("wemrules.analysis.audit.alternative_rules._MOST_ROWS", 1)
    monkeypatch.setattr("wemrules.analysis.settlement.joins._MOST_ROWS", 1)
    statement = RIGHT.replace("01-31,20", "01-31,30").replace("03-01,13", "03-01,12")
    assert found(options, statement, columns=["explanation"]) == [
        ("matches the rules after FLAT",),
        ("matches the rules before FEE",),
    ]


def test_rules_that_lack_facts_for_one_line_still_explain_another(options):
    statement = RIGHT.replace("02-01,30", "02-01,20").replace("3.00", "9")
    assert found(options, statement, columns=("shop", "explanation")) == [
        ("A", "matches the rules before FLAT"),
        ("B", ""),
    ]
    assert "before FLAT could not be tried on 1 unexplained difference" in compared(options, statement).stderr


def test_a_part_of_a_total_is_never_taken_for_the_whole(options):
    """Under the old rules B has no rate, so ANN's figure is unknown rather than A's 20 $."""
    statement = "owner,day,value\nANN,2020-02-01,20\n"
    assert found(options, statement, "--day", "2020-02-01", columns=["explanation"]) == [("",)]


@pytest.mark.slow
def test_a_statement_worked_on_stale_rules(tmp_path):
    rows = list(csv.DictReader((BOUNDARIES / "expected.csv").read_text().splitlines()))
    july = [row for row in rows if "2011-07-01 08:00" <= row["interval"] < "2011-07-02 08:00"]
    statement = [
        {"Trading Interval": r["interval"], "Facility": r["facility"], "clause": r["clause"]}
        | {"value": r["at_2009-05-31"]}
        for r in july
    ]
    gaps = [Fraction(row["at_2009-05-31"]) - Fraction(row["in_force"]) for row in july]
    result = reconcile("6.17.6", BOUNDARIES / "facts", statement, only={"day": "2011-07-01"})
    assert result.explained == {"matches the rules before RC_2010_11": sum(map(bool, gaps))}
    assert result.stated - result.computed == sum(gaps) == result.to_frame()["value"].sum()


def test_a_ledger_with_a_cap_and_rounding_reconciles_with_itself(tmp_path):
    capped = "a(s: Shop, m: Month): $ = least of (0.5 $, sum of 1 $ / 3 for d in Day of m)"
    write_files(shop_rulebook(tmp_path, {"1": capped}), {"facts/shops.csv": "shop,owner\nA,ANN\n"})
    options = ["1", "--rulebook", tmp_path, "--facts", tmp_path / "facts", "--month", "2020-01"]
    wemrules_command("ledger", *options, "--out", tmp_path / "s.csv")
    assert ",rounding," in (tmp_path / "s.csv").read_text()
    result = wemrules_command("reconcile", *options, "--statement", tmp_path / "s.csv", "--format", "json")
    assert (result.exit_code, json.loads(result.stdout)["agreed"]) == (0, "32")


def test_prices_are_compared_but_not_totalled(tmp_path):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": "a(s: Shop, d: Day): $/kg = rate(s, d)"}))
    facts, day = {"shops": table("shop,rate A,2 B,3")}, {"day": "2020-01-01"}
    result = reconcile("1", facts, table("shop,value A,2.005 B,3.006"), rules=rules, only=day)
    assert (result.stated, [row["exact"] for row in result.differences()]) == (None, ["0.006"])
    with pytest.raises(wemrules.WemrulesError, match="does not add up"):
        reconcile("1", facts, [{"value": "5"}], rules=rules, only=day)
