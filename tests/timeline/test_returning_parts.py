"""A provision whose repeal expires, after something else has happened to it or to its clause."""

import pytest
import wemrules
from support import shop_rulebook, table

SAID = "summary: Synthetic., evidence: legible"
FEE = "fee(s: Shop, d: Day): $ = "
FACTS = {"shops": table("shop,owner A,ANN")}


@pytest.fixture
def book(tmp_path):
    return shop_rulebook(tmp_path, {"1": "other: $ = 9 $", "1(a)": FEE + "1 $", "1(b)": "spare: $ = 3 $"})


def rules_with(book, meantime):
    """1(a) is away for February and March, and the other change comes in March."""
    away = (
        f"id: T\ncommences: 2020-02-01\nexpires: 2020-04-01\nprovisions:\n  1(a): {{action: repeal, {SAID}}}"
    )
    other = f"id: R\ncommences: 2020-03-01\nprovisions:\n  {meantime}, {SAID}}}"
    return wemrules.Rules(book, drafts=[wemrules.Draft(f"format: 1\n{text}\n") for text in (away, other)])


def on(day, amount, rules):
    return wemrules.run(amount, wemrules.Facts(FACTS), rules=rules, start=day, end=day).total


def test_it_returns_under_its_clauses_new_number(book):
    rules = rules_with(book, "1: {action: renumber, to: 2")
    assert on("2020-04-01", "2(a)", rules) == 1
    steps = [(each.revision.clause, each.revision.action) for each in wemrules.history("fee", rules=rules)]
    assert steps == [("1(a)", "insert"), ("1(a)", "repeal"), ("2(a)", "expire")]
    assert "2(a)" in [each.clause for each in wemrules.preview("T", rules=rules).revisions]


def test_it_stays_away_if_its_clause_is_repealed(book):
    with pytest.raises(wemrules.WemrulesError, match="repealed by R"):
        on("2020-04-01", "fee", rules_with(book, "1: {action: repeal"))


def test_it_returns_with_its_clause(book):
    assert on("2020-05-01", "fee", rules_with(book, "1: {action: repeal, expires: 2020-05-01")) == 1


def test_wording_put_in_meanwhile_stays(book):
    assert on("2020-04-01", "fee", rules_with(book, f"1(a): {{action: insert, formula: '{FEE}2 $'")) == 2


def test_its_number_cannot_be_given_away(book):
    found = wemrules.check(rules=rules_with(book, "1(b): {action: renumber, to: 1(a)")).failures
    assert [each.message for each in found if each.kind == "nothing to act on"] == [
        "R cannot renumber 1(b) as 1(a): 1(a) returns when T's repeal expires"
    ]
