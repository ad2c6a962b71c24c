"""The two evaluators give one meaning, and lines add up to their amount."""

import itertools

import pytest
import random_rules
import wemrules
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import amendment_yaml, shop_rulebook, table
from wemrules.analysis.scope.resolve import resolve_scope
from wemrules.evaluate.tracing.tracer import Tracer, Untraceable


def sound_rules(folder):
    """A random formula may divide by a bare zero, which the checker refuses before any evaluator runs."""
    rules = wemrules.Rules(folder)
    timeline = rules._timeline
    assume(not any("always divides by zero" in str(timeline.book(era).problems()) for era in timeline.eras))
    return rules


def traced(rules, facts):
    """Every value by the tracing evaluator alone, or None if any is missing or undefined."""
    scope = resolve_scope("a", facts, rules)
    context, types, values = scope.context, scope.definition.signature, {}
    for member, period in itertools.product(
        range(len(context.facts.members(types[0].name))), scope.periods()
    ):
        book = context.timeline.book_at(scope.period.start(period))
        try:
            value = Tracer(context).derive(book, book.definition("a"), [member, period]).value
        except Untraceable:
            return None
        values[context.text(member, types[0]), scope.period.text(period)] = value
    return None if None in values.values() else values


def by_column(rules, facts, by=None):
    try:
        return wemrules.run("a", facts, rules=rules, by=by).to_dict()
    except wemrules.WemrulesError as error:
        assert any(
            cause in str(error)
            for cause in (
                "facts are missing",
                "division by zero",
                "nothing to take",
                "no row of the table",
                "tier",
                "not among those",
            )
        )
        return None


def non_zero(values):
    return values and {keys: value for keys, value in values.items() if value}


@pytest.mark.slow
@settings(max_examples=250)
@given(random_rules.money(3), random_rules.money(1), random_rules.facts())
def test_the_evaluators_agree(tmp_path_factory, before, after, facts):
    head = "a(s: Shop, d: Day): $ = "
    change = amendment_yaml("X", {"1": head + after}, made="2019-01-01", commences="2020-02-01")
    folder = shop_rulebook(
        tmp_path_factory.mktemp("rules"), {"1": head + before, **random_rules.HELPERS}, x=change
    )
    rules, facts = sound_rules(folder), wemrules.Facts(facts)
    assert non_zero(by_column(rules, facts)) == non_zero(traced(rules, facts))


@pytest.mark.slow
@settings(max_examples=40)
@given(random_rules.condition(1, "s"), random_rules.money(1), random_rules.facts())
def test_the_evaluators_agree_on_earlier_periods_that_did_not_exist(tmp_path_factory, exists, term, facts):
    formulas = {
        "1": "a(s: Shop, d: Day): $ = sum of b(s, k) for k in Day before d in the same Month",
        "2": f"b(s: Shop, d: Day): $ where date of d >= 2020-01-30 and {exists} = {term}",
        **random_rules.HELPERS,
    }
    rules = sound_rules(shop_rulebook(tmp_path_factory.mktemp("rules"), formulas))
    facts = wemrules.Facts(facts | {"supplied": table("clause,subject,period,value b,A,2020-01-29,3")})
    assert non_zero(by_column(rules, facts)) == non_zero(traced(rules, facts))


MEMBERS = ["d in Day of m and s in Shop", "s in Shop and d in Day of m"]
SHAPES = ["{}", "2 $ - {} / 3", "least of (5 $, {})", "greatest of ({}, 0) * 1.1 + 1 $"]


@pytest.mark.slow
@settings(max_examples=80)
@given(random_rules.money(2), st.sampled_from(SHAPES), st.sampled_from(MEMBERS), random_rules.facts())
def test_lines_add_up_to_the_traced_amount(tmp_path_factory, term, shape, members, facts):
    daily = f"(sum of {term} for {members} where owner(s, d) is o and sold(s, d))"
    carried = "(sum of capped(s, m) for s in Shop where owner(s, m) is o)"
    formulas = {"1": f"a(o: Owner, m: Month): $ = {carried} + " + shape.format(daily), **random_rules.HELPERS}
    rules = sound_rules(shop_rulebook(tmp_path_factory.mktemp("rules"), formulas))
    facts = wemrules.Facts(facts)
    expected, lines = traced(rules, facts), by_column(rules, facts, "owner,month,shop,day,clause")
    assert by_column(rules, facts) == expected
    assert (lines is None) == (expected is None)
    for keys, value in (expected or {}).items():
        assert sum(part for labels, part in lines.items() if labels[:2] == keys) == value
