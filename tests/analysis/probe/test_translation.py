"""The solver's terms mean what the evaluator means."""

import itertools
from fractions import Fraction
from functools import cache

import pytest
import random_rules
import wemrules
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st
from support import amendment_yaml, shop_rulebook, write_files
from wemrules.analysis.probe.encoding.bounds import Extent, OptionalFacts
from wemrules.analysis.probe.encoding.symbolic_facts import CELL, GIVEN, World
from wemrules.analysis.probe.encoding.terms import all_of, compared, negated, value_in
from wemrules.analysis.probe.questions.versions import probe
from wemrules.analysis.probe.search.search_space import Ground, ProbedVersion, Stage
from wemrules.analysis.probe.search.solving import IMPOSSIBLE, Timer, solve
from wemrules.analysis.scope.resolve import resolve_scope
from wemrules.evaluate.tracing.tracer import Setting, Tracer, Untraceable
from wemrules.language import tree

HEAD = "a(s: Shop, d: Day): $ = "


def facts_as_terms(world, context, days):
    """That the unknowns are these facts, as the evaluator reads them."""
    schema, tracer, span = context.schema, Tracer(context), (0, 0)
    setting = Setting(context.timeline.latest, None, {})
    for name in schema.entities:
        for n in range(world.extent.members):
            exists = n < len(context.facts.members(name))
            yield compared(world.is_member(schema.named_types[name], n), "is", exists)
    shops = range(len(context.facts.members("Shop")))
    for table, key in itertools.product(schema.tables.values(), itertools.product(shops, days)):
        types = schema.named_types["Shop"], schema.named_types["Day"]
        keys = tuple(tree.Literal(span, value, type=type_) for value, type_ in zip(key, types, strict=True))
        yield compared(
            world.has_row(table, key), "is", tracer.trace(tree.HasRow(span, keys, table), setting).value
        )
        for column in table.columns:
            cell = tracer.trace(tree.Fact(span, keys, table, column, type=column.type), setting)
            is_given = cell.value is not None and not cell.defaulted
            label = table.name, column.name
            yield compared(world.unknown((GIVEN, *label), key, schema.named_types["yes/no"]), "is", is_given)
            if is_given:
                yield compared(world.unknown((CELL, *label), key, column.type, column), "is", cell.value)


def check_agreement(folder, formula, facts, shops=(0,), **amendments):
    """With the facts pinned, the only result that the solver allows is the evaluator's."""
    rules = wemrules.Rules(shop_rulebook(folder, {"1": formula, **random_rules.HELPERS}, **amendments))
    if "always divides by zero" in str(rules._timeline.latest.problems()):
        reject()
    scope = resolve_scope("a", facts, rules)
    context, schema, days = scope.context, scope.context.schema, scope.periods()
    side, clock = ProbedVersion(context.timeline, "a"), Timer(60)
    everything = OptionalFacts(frozenset(schema.tables), frozenset(schema.facts.values()), frozenset())

    @cache
    def staged(extent):
        world = World(schema, everything, extent)
        read = range(days.start - 2 * bool(extent.frame), days.stop)
        return world, Stage(Ground([side]), world, clock), all_of(*facts_as_terms(world, context, read))

    for shop, day in itertools.product(shops, days):
        # A window needs a world that is built round one known day.
        is_framed = "in Day of" in formula
        world, stage, pinned = staged(Extent(3, scope.period, day) if is_framed else Extent(3))
        book = context.timeline.book_at(scope.period.start(day))
        try:
            expected = Tracer(context).derive(book, book.definition("a"), [shop, day]).value
        except Untraceable:
            expected = None
        outcome = stage.outcome(side, [shop, stage.subject[1]])
        case = all_of(pinned, stage.subject[1] == day)
        model = solve(world, case, clock, 2)
        assert (value_in(model, outcome.value) if value_in(model, outcome.ok) else None) == expected
        if "business" not in formula:
            right = (
                negated(outcome.ok)
                if expected is None
                else all_of(outcome.ok, compared(outcome.value, "is", expected))
            )
            assert solve(world, all_of(case, negated(right)), clock, 2) is IMPOSSIBLE


@pytest.mark.slow
@settings(max_examples=40)
@given(random_rules.money(3), random_rules.facts())
def test_the_translation_agrees_with_the_evaluator(tmp_path_factory, formula, facts):
    check_agreement(tmp_path_factory.mktemp("rules"), HEAD + formula, facts)


@pytest.mark.slow
@settings(max_examples=20)
@given(random_rules.beyond_one_day(), st.sampled_from(random_rules.IN_PLACE_OF_FACTS), random_rules.facts())
def test_it_agrees_on_scaled_units_earlier_days_and_displaced_facts(tmp_path_factory, formula, new, facts):
    folder = write_files(tmp_path_factory.mktemp("rules"), {"rulebook/units.yaml": random_rules.SCALED_UNITS})
    change = amendment_yaml("X", {"20": new}, made="2019-01-01", commences="2020-01-31", action="insert")
    check_agreement(folder, HEAD + formula, facts, x=change)


OPENED = "opened(s, d)"
CALENDAR = {
    "date": [
        f"1 month after {OPENED}",
        f"weight(s, d) * 1 months/kg before {OPENED}",
        f"weight(s, d) * 1 days/kg after {OPENED}",
        f"3 business days after {OPENED}",
        f"2 business days before {OPENED}",
        f"date of end of Month of {OPENED}",
        f"date of start of Year of {OPENED}",
        f"date(year of {OPENED}, 2, 29)",
        "date(2019, weight(s, d) / 1 kg, 31)",
        f"least of ({OPENED}, date of d)",
    ],
    "time": [f"weight(s, d) * 1 h/kg before 17:30 on {OPENED}"],
    "h": ["length of Month of d", f"start of d - (09:00 on {OPENED})"],
    "number": [f"year of {OPENED}", "year of Year of d"],
    "days": [f"date of d - {OPENED}"],
    "kg": ["round(-weight(s, d), 2 kg)", "round(7 kg, weight(s, d))"],
    "yes/no": [f"is_business_day({OPENED})", f"end of d no later than {OPENED}", "time of d < 00:01"],
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("type_", "formula"), [(t, each) for t, listed in CALENDAR.items() for each in listed]
)
def test_each_operator_on_unknown_values(tmp_path, type_, formula):
    cases = {"A": ("2020-01-31", "1"), "B": ("2019-12-25", "2.5"), "C": ("2020-03-09", "0")}
    facts = {
        "shops": [{"shop": shop, "owner": "ANN", "opened": opened} for shop, (opened, _) in cases.items()],
        "sales": [{"shop": shop, "day": "2020-02-01", "weight": x} for shop, (_, x) in cases.items()],
    }
    check_agreement(tmp_path, f"a(s: Shop, d: Day): {type_} = {formula}", facts, range(3))


def values(facts, rules):
    try:
        return wemrules.run("a", facts, rules=rules).to_dict()
    except wemrules.WemrulesError:
        return None


MONTHLY = "a(s: Shop, m: Month): $ = capped(s, m) + (sum of {} for d in Day of m where sold(s, d))"


@pytest.mark.slow
@settings(max_examples=10)
@given(
    random_rules.money(2),
    random_rules.money(1),
    st.sampled_from([HEAD + "{}"] * 3 + [MONTHLY]),
    random_rules.facts(),
)
def test_every_scenario_replays_and_no_real_difference_is_denied(tmp_path_factory, old, new, shape, facts):
    change = amendment_yaml("X", {"1": shape.format(new)}, made="2019-01-01", commences="2020-01-30")
    folder = shop_rulebook(
        tmp_path_factory.mktemp("rules"), {"1": shape.format(old), **random_rules.HELPERS}, x=change
    )
    assume(not any(wemrules.Rules(folder)._timeline.book(era).problems() for era in (0, 1)))
    ((answer,),) = (
        each.answers for each in probe("a", amendment="X", rules=wemrules.Rules(folder), timeout=60)
    )
    assert "evaluator" not in answer.detail
    before, after = (
        values(facts, wemrules.Rules(folder, rules_at=day)) for day in ("2020-01-01", "2020-02-01")
    )
    if before is not None and after is not None:
        moves = [after.get(key, Fraction(0)) - before.get(key, Fraction(0)) for key in before | after]
        assert answer.answer != "cannot" or not any(moves)
        assert "cannot raise" not in answer.detail or max(moves, default=0) <= 0
        assert "cannot lower" not in answer.detail or min(moves, default=0) >= 0
