"""A ledger's lines are the same however they are held, added up or spelt."""

import csv
import hashlib
import io

import pytest
import wemrules
from support import shop_rulebook, wemrules_command, write_files
from wemrules.analysis.audit import ledger_lines
from wemrules.analysis.audit.ledger import first_lines
from wemrules.analysis.audit.ledger_shares import clause_totals, own_totals
from wemrules.analysis.compare.versions import Question
from wemrules.analysis.scope.arguments import Selection
from wemrules.analysis.views.amount_summary import overview

FORMULAS = {
    "1": "pay(s: Shop, d: Day): $ where sold(s, d) = takings(s, d) - fee(s, d)",
    "2": "takings(s: Shop, d: Day): $ = weight(s, d) * 2 $/kg",
    "3": "fee(s: Shop, d: Day): $ = 1 $ / 3",
}
FACTS = {
    "facts/shops.csv": 'shop,owner\n"A, ""the"" café",=ANN\nB,=ANN\n',
    "facts/sales.csv": 'shop,day,weight\nB,2020-02-01,3\n"A, ""the"" café",2020-01-31,10.25\n',
}
CAFE = 'A, "the" café'
# The shop, day, clause, rounded value and exact value of each line.
LINES = [
    (CAFE, "2020-01-31", "2", "20.50", "20.5"),
    (CAFE, "2020-01-31", "3", "-0.33", "-1/3"),
    ("B", "2020-02-01", "2", "6.00", "6"),
    ("B", "2020-02-01", "3", "-0.33", "-1/3"),
]


@pytest.fixture(autouse=True, params=["kept", "worked afresh"])
def work(request, tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(shop_rulebook(tmp_path, FORMULAS), FACTS))
    monkeypatch.setattr(ledger_lines, "_BATCH_LINES", 3)
    if request.param == "worked afresh":
        monkeypatch.setattr(ledger_lines, "_MOST_KEPT_LINES", 1)


def picked(rows):
    return [tuple(row[column] for column in ("shop", "day", "clause", "value", "exact")) for row in rows]


def test_the_lines_can_be_read_in_part_and_again():
    found = wemrules.ledger("pay", "facts", rules=wemrules.Rules("."))
    assert picked(first_lines(found, 2)) == LINES[:2]
    assert picked(found.lines()) == picked(found.lines()) == picked(first_lines(found, 9)) == LINES


def test_csv_quotes_and_guards_names():
    written = wemrules_command(
        "ledger", "pay", "--rulebook", ".", "--facts", "facts", "--format", "csv"
    ).stdout
    *rows, rounding = csv.DictReader(io.StringIO(written))
    assert picked(rows) == LINES and {row["owner"] for row in rows} == {"'=ANN"}
    assert (rounding["kind"], rounding["value"], rounding["exact"]) == ("rounding", "-0.01", "0")


def test_the_receipt_hashes_every_cell_in_quotes():
    rows = (
        ["=ANN", shop, day, clause, "amount", "base", "legible", "", "", x]
        for shop, day, clause, _, x in LINES
    )
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(rows)
    receipt = wemrules.with_receipt(wemrules.ledger, "pay", "facts", rules=wemrules.Rules("."))[1]
    assert receipt.result["sha256"] == hashlib.sha256(text.getvalue().encode()).hexdigest()


def test_lines_are_added_up_by_a_longer_period():
    whole, by_key = clause_totals(wemrules.ledger("pay", "facts", rules=wemrules.Rules(".")), ["month"])
    assert {clause: total * 3 for clause, total in whole.items()} == {"2": 79.5, "3": -2}
    assert {month: paid["2"] for month, paid in by_key["month"].items()} == {"2020-01": 20.5, "2020-02": 6}


def test_all_of_a_total_is_judged_by_single_lines(tmp_path):
    # The two fees rest on the default bonus. Added up by clause, the whole ledger has two lines too.
    shop_rulebook(tmp_path, FORMULAS | {"3": "fee(s: Shop, d: Day): $ = bonus(s, d) + 1 $"})
    shown = wemrules_command("ledger", "pay", "--rulebook", ".", "--facts", "facts", "--by", "clause").stdout
    assert "-$2.00 of the $24.50 rests on a default" in " ".join(shown.split())


def test_values_come_from_the_lines_only_where_each_line_keeps_its_values_period(tmp_path):
    owed = "owed(o: Owner, d: Day): $ = sum of pay(s, d) for s in Shop where owner(s, d) is o and sold(s, d)"
    shop_rulebook(tmp_path, FORMULAS | {"4": owed})
    values = own_totals(wemrules.ledger("owed", "facts", rules=wemrules.Rules("."))).values.fractions()
    assert [value * 3 for value in values] == [60.5, 17]
    # Each month pays for the whole year's sales, so a line's day says nothing of which month pays it.
    yearly = (
        "pay(o: Owner, m: Month): $ = sum of takings(s, d) for s in Shop and d in Day of Year of m "
        "where sold(s, d)"
    )
    shop_rulebook(tmp_path, FORMULAS | {"1": yearly})
    asked, rules = Question("pay", wemrules.Facts("facts"), Selection()), wemrules.Rules(".")
    found = overview(asked, rules, lines=wemrules.ledger("pay", "facts", rules=rules))
    assert [(x.keys["month"], x.value) for x in found.values] == [("2020-01", 26.5), ("2020-02", 26.5)]
