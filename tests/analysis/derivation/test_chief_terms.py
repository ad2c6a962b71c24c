"""A long aggregate lists its chief terms, and a report's derivations are those that `explain` gives."""

from fractions import Fraction

import pytest
import wemrules
from support import shop_rulebook, table
from wemrules.analysis.compare.versions import Question
from wemrules.analysis.scope.arguments import Selection
from wemrules.analysis.views.amount_summary import overview
from wemrules.evaluate.tracing import tracer

DAYS = "for d in Day of m where sold(s, d)"
FORMULAS = {
    "1": f"total(s: Shop, m: Month): kg = sum of weight(s, d) {DAYS}",
    "2": f"lowest(s: Shop, m: Month): kg = least of weight(s, d) {DAYS}",
    "3": f"highest(s: Shop, m: Month): kg = greatest of weight(s, d) {DAYS}",
    "4": f"inverses(s: Shop, m: Month): number = sum of 1 kg / weight(s, d) {DAYS}",
    "5": "pay(o: Owner, m: Month): $ = sum of total(s, m) * 1 $/kg for s in Shop where owner(s, m) is o",
}
SHOPS = table("shop,owner A,ANN B,ANN C,BOB")
JANUARY = {"start": "2020-01-01", "end": "2020-01-31"}


@pytest.fixture
def rules(tmp_path):
    return wemrules.Rules(shop_rulebook(tmp_path, FORMULAS))


def sales(shop, weights):
    return [{"shop": shop, "day": f"2020-01-{n:02}", "weight": str(x)} for n, x in enumerate(weights, 1)]


def listed(rules, amount, weights):
    """The days of the month that are listed, and the step for the others."""
    facts = {"shops": SHOPS, "sales": sales("A", weights)}
    *terms, rest = wemrules.explain(
        amount, facts, rules=rules, only={"shop": "A"}, **JANUARY
    ).derivation.steps
    return [int(each.keys["day"][-2:]) for each in terms], rest


# At 10**18 each term fits in an int64, but their sum does not.
@pytest.mark.parametrize("scale", [1, 10**18, 10**30])
def test_a_sum_lists_its_largest_terms_whatever_their_sign_and_the_earliest_of_equals(rules, scale):
    days, rest = listed(rules, "total", [scale * x for x in (4, 5, -9, -5, 5, 4, 5)])
    assert days == [3, 2, 4]
    assert (rest.name, Fraction(rest.exact)) == ("4 more days", scale * (4 + 5 + 4 + 5))


def test_terms_may_have_no_common_denominator_of_a_useful_size(rules):
    weights = [10**60 + n for n in range(6, 0, -1)]
    days, rest = listed(rules, "inverses", weights)
    assert days == [6, 5, 4]
    assert Fraction(rest.exact) == sum(Fraction(1, each) for each in weights[:3])


@pytest.mark.parametrize(("amount", "day"), [("lowest", 2), ("highest", 3)])
def test_the_first_of_equal_extremes_is_listed(rules, amount, day):
    days, rest = listed(rules, amount, [1, -9, 5, -9, 5])
    assert (days, rest.name) == ([day], "4 more days")


def summary(rules, only):
    facts = wemrules.Facts({"shops": SHOPS, "sales": sales("A", [1, 2]) + sales("B", [4]) + sales("C", [9])})
    return facts, overview(Question("pay", facts, Selection(only=only, **JANUARY)), rules)


@pytest.mark.parametrize(("only", "values"), [({}, ["9", "7"]), ({"shop": ["A", "C"]}, ["9", "3"])])
def test_each_value_of_an_overview_is_derived_as_explain_derives_it(rules, only, values):
    facts, found = summary(rules, only)
    steps = list(found.derivations())
    assert [each.exact for each in steps] == values
    for step, owner in zip(steps, ["BOB", "ANN"], strict=True):
        alone = wemrules.explain("pay", facts, rules=rules, only=only | {"owner": owner}, **JANUARY)
        assert step == alone.derivation


def test_the_values_of_an_overview_are_checked_by_the_tracing_evaluator(rules, monkeypatch):
    monkeypatch.setattr(tracer, "aggregated", lambda *_: Fraction(100))
    with pytest.raises(AssertionError, match="the evaluators disagree"):
        next(summary(rules, {})[1].derivations())
