"""A ledger's lines add up, and say whose wording they used and how sure it is."""

import csv
import io
import json
from fractions import Fraction

import pytest
import random_rules
import wemrules
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    BOUNDARIES,
    SHARED,
    amendment_yaml,
    csv_rows,
    needs_shared,
    shop_rulebook,
    wemrules_command,
    write_files,
)
from wemrules import ledger
from wemrules.analysis.results.number_columns import exact_texts, rounded_texts
from wemrules.evaluate.base.exact import Exact
from wemrules.language.numbers import exact_text, rounded_text

SHOPS = "shop,owner,size,rate,limit\nA,ANN,small,2,25\nB,ANN,large,3,1000\nC,BOB,large,5,1000\n"
SALES = "shop,day,weight\nA,2020-01-01,10\nA,2020-01-02,7\nB,2020-01-01,1\nC,2020-01-01,4\n"
TAKINGS = "takings(s: Shop, d: Day): $ = if sold(s, d) then weight(s, d) * rate(s, d) else 0"


def shop(tmp_path, formulas, reconstructed=(), **amendments):
    """The options for a shop rulebook in which these clauses are reconstructed."""
    rules = shop_rulebook(tmp_path, formulas, **amendments) / "rulebook" / "rules.yaml"
    text = rules.read_text()
    for clause in reconstructed:
        head = f"  {clause}:\n    summary: Synthetic.\n    evidence: "
        text = text.replace(head + "legible", head + "reconstructed\n    assumes: Lost.")
    rules.write_text(text)
    write_files(tmp_path, {"facts/shops.csv": SHOPS, "facts/sales.csv": SALES})
    return ["--rulebook", tmp_path, "--facts", tmp_path / "facts"]


def picked(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def test_100_dollars_split_three_ways(tmp_path):
    options = shop(tmp_path, {"1": "share(s: Shop): $ = 100 $ / (sum of 1 for x in Shop)"})
    rows = csv_rows("ledger", "1", *options)
    thirds = [(name, "amount", "33.33", "100/3") for name in "ABC"]
    assert picked(rows, "shop", "kind", "value", "exact") == [*thirds, ("", "rounding", "0.01", "0")]
    assert [sum(Fraction(row[column]) for row in rows) for column in ("value", "exact")] == [100, 100]
    shown = [line.split() for line in wemrules_command("ledger", "1", *options).stdout.splitlines()]
    assert ["rounding", "0.01"] in shown and ["total", "100.00"] in shown
    document = json.loads(wemrules_command("ledger", "1", *options, "--format", "json").stdout)
    assert (document["exact"], document["rounding"], document["rows"]) == ("100", "0.01", rows[:3])


def test_a_cap_that_binds_is_a_line_of_its_own(tmp_path):
    capped = "a(s: Shop, m: Month): $ = least of (limit(s, m), sum of takings(s, d) for d in Day of m)"
    rows = csv_rows("ledger", "1", *shop(tmp_path, {"1": capped, "2": TAKINGS}))
    assert picked(rows, "owner", "shop", "day", "month", "clause", "kind", "exact") == [
        ("ANN", "A", "2020-01-01", "2020-01", "2", "amount", "20"),
        ("ANN", "A", "2020-01-02", "2020-01", "2", "amount", "14"),
        ("ANN", "A", "", "2020-01", "1", "cap", "-9"),
        ("ANN", "B", "2020-01-01", "2020-01", "2", "amount", "3"),
        ("BOB", "C", "2020-01-01", "2020-01", "2", "amount", "20"),
    ]


@needs_shared
def test_the_capped_refund():
    case = SHARED / "cases" / "capped-refund"
    found = ledger(
        "4.26.3A", case / "facts", start="2011-11-01", end="2011-12-31", only={"facility": "DSP_1"}
    )
    lines = list(found.lines())
    for expected in csv.DictReader((case / "expected.csv").read_text().splitlines()):
        month = [Fraction(line["exact"]) for line in lines if line["month"] == expected["month"]]
        assert sum(month) == Fraction(expected["exact"])
    assert [line["month"] for line in lines if line["kind"] == "cap"] == ["2011-12"]


def test_amendments_and_evidence_either_side_of_each_commencement():
    rows = csv_rows("ledger", "6.17.6", "--facts", BOUNDARIES / "facts")
    for row in (row for row in rows if row["kind"] == "amount"):
        when = row["interval"]
        since_july = "RC_2010_11" if when >= "2011-07-01 08:00" else "base"
        expected = {
            "6.17.6(b)": "RC_2008_38" if when >= "2009-06-01 08:00" else "base",
            "6.17.6(c)": "base",
            "6.17.6(d)": "RC_2010_29" if when >= "2011-10-01 08:00" else since_july,
            "6.17.6(e)": since_july,
        }[row["clause"]]
        assert row["amendment"] == expected, row
        # Paragraphs (a), (b)(i) and (b)(iA) and the peak hours are reconstructed, but do not count.
        assert row["evidence"] == ("reconstructed" if expected == "RC_2010_29" else "legible"), row
    assert {row["amendment"] for row in rows} >= {"base", "RC_2008_38", "RC_2010_11", "RC_2010_29"}
    assert all("MCAP" in row["supplied"] for row in rows if row["clause"] == "6.17.6(c)")


DOUBTFUL = {
    "2": "is_small(s: Shop, d: Day): yes/no = size(s, d) is small",
    "3": "extra(s: Shop, d: Day): number = 2",
    "4": "qualifies(s: Shop, d: Day): yes/no = not is_small(s, d)",
}


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("if size(s, d) is small then extra(s, d) * 1 $ else 5 $", {"A": "3", "B": "", "C": ""}),
        ("if is_small(s, d) then 1 $ else 5 $", {"A": "2", "B": "2", "C": "2"}),
        ("if is_small(s, d) then 0 else 5 $", {"B": "", "C": ""}),
        ("if not is_small(s, d) then 5 $ else 0", {"B": "", "C": ""}),
        ("if qualifies(s, d) then 5 $ else 0", {"B": "", "C": ""}),
        ("if is_small(s, d) then 5 $ else 0", {"A": "2"}),
        ("if not is_small(s, d) then 0 else 5 $", {"A": "2"}),
        ("if is_small(s, d) or rate(s, d) > 4 $/kg then 5 $ else 0", {"A": "2", "C": ""}),
        ("if extra(s, d) > 1 then 5 $ else 0", {"A": "3", "B": "3", "C": "3"}),
        ("sum of 1 $ for x in Shop where x is s and is_small(x, d)", {"A": "2"}),
        ("sum of 1 $ for x in Shop where x is s and qualifies(x, d)", {"B": "", "C": ""}),
    ],
)
def test_only_what_a_line_relied_on_counts(tmp_path, body, expected):
    options = shop(tmp_path, {"1": f"a(s: Shop, d: Day): $ = {body}", **DOUBTFUL}, reconstructed="23")
    rows = csv_rows("ledger", "1", *options, "--from", "2020-01-01", "--to", "2020-01-01")
    assert {row["shop"]: row["reconstructed"] for row in rows} == expected
    assert all(row["evidence"] == ("reconstructed" if row["reconstructed"] else "legible") for row in rows)


@pytest.mark.parametrize(("scale", "evidence"), [("", "legible"), ("2 * ", "reconstructed")])
def test_a_clause_that_only_adds_up_lends_no_doubt(tmp_path, scale, evidence):
    total = f"a(o: Owner, d: Day): $ = {scale}(sum of takings(s, d) for s in Shop where owner(s, d) is o)"
    rows = csv_rows("ledger", "1", *shop(tmp_path, {"1": total, "2": TAKINGS}, reconstructed="1"))
    assert set(picked(rows, "clause", "evidence")) == {("2", evidence)}


def test_amendments_are_joined_in_legal_order_and_only_where_read(tmp_path):
    head = "{}(s: Shop, d: Day): {} = {}".format
    formulas = {
        "1": head("a", "$", "if size(s, d) is small then price(s, d) * times(s, d) else price(s, d)"),
        "2": head("price", "$", "1 $"),
        "3": head("times", "number", "1"),
    }
    first = amendment_yaml(
        "Z", {"3": head("times", "number", "2")}, made="2019-01-01", commences="2020-01-01"
    )
    second = amendment_yaml("Y", {"2": head("price", "$", "3 $")}, made="2019-01-01", commences="2020-01-02")
    options = [*shop(tmp_path, formulas, y=second, z=first), "--owner", "ANN"]
    rows = csv_rows("ledger", "1", *options)
    assert picked(rows, "shop", "amendment", "exact") == [
        ("A", "Z", "2"),
        ("B", "base", "1"),
        ("A", "Z+Y", "6"),
        ("B", "Y", "3"),
    ]


def test_supplied_values_are_listed_apart_and_the_summary_adds_up(tmp_path):
    total = "a(s: Shop, d: Day): $ = takings(s, d) - fee(s, d)"
    fee = "fee(s: Shop, d: Day): $ = if sold(s, d) then takings(s, d) / 10 else 0"
    shop(tmp_path, {"1": total, "2": TAKINGS, "3": fee}, reconstructed="3")
    write_files(tmp_path, {"facts/supplied.csv": "clause,subject,period,value\n2,C,2020-01-01,50\n"})
    found = ledger("1", tmp_path / "facts", rules=wemrules.Rules(tmp_path))
    assert picked(
        [x for x in found.lines() if x["shop"] == "C"], "kind", "evidence", "supplied", "exact"
    ) == [
        ("amount", "reconstructed", "takings", "-5"),
        ("supplied", "supplied", "takings", "50"),
    ]
    by_evidence = {name: part.total for name, part in found.by_evidence.items()}
    assert by_evidence == {"legible": 37, "reconstructed": Fraction("-8.7"), "supplied": 50}
    assert (found.supplied["takings"].total, found.supplied["takings"].gross) == (45, 55)
    assert found.reconstructed["3", "base"].lines == 4
    assert found.to_frame()["value"].sum() == found.total == Fraction("78.3")
    by_owner = ledger("1", tmp_path / "facts", rules=wemrules.Rules(tmp_path), by="owner")
    assert picked(by_owner.lines(), "owner", "clause", "exact")[:2] == [
        ("ANN", "2", "37"),
        ("ANN", "3", "-3.7"),
    ]


def test_more_reconstructed_clauses_than_can_be_named(tmp_path):
    parts = {str(n): f"p{n}(s: Shop): $ = 1 $" for n in range(2, 72)}
    formulas = {"1": "a(s: Shop): $ = " + " + ".join(f"p{n}(s)" for n in parts), **parts}
    rows = csv_rows("ledger", "1", *shop(tmp_path, formulas, reconstructed=parts), "--shop", "A")
    assert [row["evidence"] for row in rows] == ["reconstructed"] * 70
    assert {row["reconstructed"] for row in rows if row["reconstructed"] != row["clause"]} == {"others"}


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_a_missing_fact_on_the_last_day_leaves_no_output(tmp_path, form):
    options = shop(tmp_path, {"1": TAKINGS})
    write_files(tmp_path, {"facts/sales.csv": SALES + "C,2021-12-31,\n", "old.csv": "kept"})
    for out in ([], ["--out", tmp_path / "old.csv"]):
        result = wemrules_command("ledger", "1", *options, *(out or ["--format", form]))
        assert (result.exit_code, result.stdout) == (2, "") and "facts are missing" in result.stderr
    assert (tmp_path / "old.csv").read_text() == "kept"


def test_out_writes_every_line_but_never_over_an_input(tmp_path):
    options = shop(tmp_path, {"1": TAKINGS})
    for name in ("facts/ledger.csv", "facts/ledger.csv"):
        assert wemrules_command("ledger", "1", *options, "--out", tmp_path / name).exit_code == 0
    assert list(csv.DictReader(io.StringIO((tmp_path / name).read_text()))) == csv_rows(
        "ledger", "1", *options
    )
    for name, *more in (["facts/sales.csv"], ["a.xlsx"], ["a.csv", "--format", "json"], ["no/a.csv"]):
        assert wemrules_command("ledger", "1", *options, "--out", tmp_path / name, *more).exit_code == 2
    assert (tmp_path / "facts/sales.csv").read_text() == SALES


def test_a_long_ledger_is_short_as_a_table_and_whole_in_batches(tmp_path, monkeypatch):
    monkeypatch.setattr("wemrules.analysis.audit.ledger_lines._BATCH_LINES", 100)
    options = [
        *shop(tmp_path, {"1": "a(s: Shop, d: Day): $ = 1 $"}),
        "--from",
        "2020-01-01",
        "--to",
        "2020-12-31",
    ]
    text = wemrules_command("ledger", "1", *options).stdout
    assert len(text.splitlines()) < 50 and "1,098 lines" in text and "1,098.00" in text
    rows = json.loads(wemrules_command("ledger", "1", *options, "--format", "json").stdout)["rows"]
    assert rows == csv_rows("ledger", "1", *options) and len(set(picked(rows, "shop", "day"))) == 366 * 3


def test_names_are_quoted_and_never_formulas(tmp_path):
    options = shop(tmp_path, {"1": "a(s: Shop): $ = -1 $"})
    write_files(tmp_path, {"facts/shops.csv": 'shop,owner\n=1+1,"A, ""B"""\n'})
    assert picked(csv_rows("ledger", "1", *options), "shop", "owner", "value") == [
        ("'=1+1", 'A, "B"', "-1.00")
    ]


@pytest.mark.parametrize(
    ("formula", "why"),
    [("a(s: Shop, d: Day): $/kg = rate(s, d)", "does not add up"), (DOUBTFUL["2"], "is not a number")],
)
def test_what_does_not_add_up_has_no_ledger(tmp_path, formula, why):
    result = wemrules_command("ledger", "1", *shop(tmp_path, {"1": formula}), "--day", "2020-01-01")
    assert result.exit_code == 2 and why in result.stderr


SHAPES = ["{}", "2 $ - {} / 3", "least of (5 $, {})", "greatest of ({}, 0) * 1.1 + 1 $"]


@pytest.mark.slow
@settings(max_examples=35)
@given(random_rules.money(2), random_rules.money(1), st.sampled_from(SHAPES), random_rules.facts())
def test_lines_add_up_to_the_run_in_any_rulebook(tmp_path_factory, before, after, shape, facts):
    daily = "(sum of part(s, d) for d in Day of m and s in Shop where owner(s, d) is o and sold(s, d))"
    carried = "(sum of capped(s, m) for s in Shop where owner(s, m) is o)"
    head = "part(s: Shop, d: Day): $ = "
    formulas = {"1": f"a(o: Owner, m: Month): $ = {carried} + " + shape.format(daily), "2": head + before}
    change = amendment_yaml("X", {"2": head + after}, made="2019-01-01", commences="2020-01-31")
    folder = tmp_path_factory.mktemp("rules")
    shop(folder, formulas | random_rules.HELPERS, reconstructed="8", x=change)
    rules, facts = wemrules.Rules(folder), wemrules.Facts(facts)
    try:
        totals = wemrules.run("a", facts, rules=rules)
    except wemrules.WemrulesError:
        with pytest.raises(wemrules.WemrulesError):
            ledger("a", facts, rules=rules)
        return
    for found in (ledger("a", facts, rules=rules), ledger("a", facts, rules=rules, by="month,owner")):
        lines = list(found.lines())
        assert found.total == totals.total == sum(part.total for part in found.by_evidence.values())
        assert found.line_count == len(lines)
        assert sum(Fraction(x["value"]) for x in lines) + found.rounding == Fraction(
            rounded_text(found.total, 2)
        )
        for keys, value in totals.to_dict().items():
            assert sum(Fraction(x["exact"]) for x in lines if (x["owner"], x["month"]) == keys) == value


EDGES = st.sampled_from([0, 5, -5, 995, 10**18, 2**63 - 1, 1 - 2**63, 10**30])
DIVISORS = st.sampled_from([1, 3, 8, 1000, 600, 2**40, 10**18, 7 * 10**18, 10**25, 3**400])


@settings(max_examples=150)
@given(st.lists(EDGES | st.integers(-(10**6), 10**6), min_size=1), DIVISORS, st.sampled_from([2, 6]))
def test_a_column_is_spelt_as_each_of_its_numbers_is(numerators, divisor, places):
    numbers = [Fraction(numerator, divisor) for numerator in numerators]
    assert exact_texts(Exact.of(numbers)).to_list() == [exact_text(number) for number in numbers]
    assert rounded_texts(Exact.of(numbers), places).to_list() == [rounded_text(n, places) for n in numbers]


@pytest.mark.slow
def test_every_bundled_money_amount_that_the_example_can_settle(example_facts):
    facts, rules, settled = wemrules.Facts(example_facts), wemrules.Rules(), []
    book, month = rules._timeline.latest, {"start": "2011-10-01", "end": "2011-10-31"}
    for name in (name for name in book.names() if book.schema.is_money(book.definition(name).type)):
        try:
            total = wemrules.run(name, facts, rules=rules, by="", **month).total
        except wemrules.WemrulesError:
            continue
        found = ledger(name, facts, rules=rules, **month)
        assert sum(map(Fraction, found.to_frame()["exact"])) == found.total == total, name
        assert {"participant", "facility", "interval"} <= set(found.keys), name
        settled.append(name)
    assert "DIP" in settled
