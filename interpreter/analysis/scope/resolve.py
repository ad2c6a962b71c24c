"""Resolves a question into a scope."""

from collections.abc import Sequence

from attrs import evolve

from ...evaluate.base.context import Context
from ...evaluate.lines.labels import Narrowing
from ...facts.source import as_facts
from ...language import limits
from ...language.calendar import DAY, Period, beyond_years, instant_text, read_moment
from ...language.diagnostics import choose_from, refusal
from ...language.types import Kind, Type
from ...runtime.options import options
from ...timeline.resolving.timeline import NEVER, Timeline
from ...timeline.selection import Rules, timeline_of, when_text
from .amounts import Amount, find_amount
from .arguments import EVERYTHING, FactsLike, Only, Selection
from .eras import covering
from .model import Scope, Window
from .partial_coverage import fit_to_facts
from .span import period_key, span_of_facts


def open_facts(facts: FactsLike, timeline: Timeline) -> Context:
    return Context(timeline, as_facts(facts)._open(timeline.schema, timeline.library.layouts))


def resolve_scope(
    amount: str,
    facts: FactsLike,
    rules: Rules | None = None,
    selection: Selection = EVERYTHING,
    *,
    opened: Context | None = None,
    found: Amount | None = None,
    fitted: bool = True,
) -> Scope:
    """`opened` holds the same rules and facts, already read, and `found` is the amount within those rules.

    If `fitted`, days that only some tables cover are left out where they cannot be worked.
    """
    timeline = timeline_of(rules)
    found = found or find_amount(timeline, amount)
    if all(timeline.book(era).problems([name]) for era, name in found.names.items()):
        found.require_sound(found.names)
    context = opened or open_facts(facts, timeline)
    context.facts.load(found.tables)
    narrowing = read_narrowing(selection.only or {}, context)
    latest = max(found.names)
    definition = found.signature(latest)
    asked = _asked_window(selection, narrowing, context)
    span = span_of_facts(found, context, has_period=definition.period_position is not None)
    scope = Scope(
        amount=found,
        context=context.for_question(span.begins if span else -NEVER, found.tables.values()),
        definition=definition,
        version=found.version(latest),
        window=asked,
        eras=[],
        narrowing=narrowing,
        selection=selection,
        span=span,
    )
    scope = covering(scope, _closed_window(scope))
    return fit_to_facts([scope])[0] if fitted else scope


def aligned(scopes: Sequence[Scope]) -> list[Scope]:
    """The sides of a comparison over the same days. Alone, each would cover only the tables that it reads."""
    timed = [each for each in scopes if each.periods()] or scopes
    window = min(each.window[0] for each in timed), max(each.window[1] for each in timed)
    begin = min(each.context.facts_begin for each in timed)
    return fit_to_facts([_comparable(each, scopes[-1], window, begin) for each in scopes])


def aligned_with(scope: Scope, model: Scope) -> Scope:
    """A further side of a comparison, over the same days as the `model`."""
    return _comparable(scope, model, model.window, model.context.facts_begin)


def under_rules(scope: Scope, timeline: Timeline) -> Scope:
    """The same days and members under other rules. What it reads stays out of the account."""
    amount = find_amount(timeline, scope.amount.asked)
    context = Context(timeline, scope.context.facts.unrecorded(), scope.context.facts_begin)
    context.facts.load(amount.tables)
    return covering(evolve(scope, amount=amount, context=context), scope.window)


def _comparable(scope: Scope, model: Scope, window: Window, facts_begin: int) -> Scope:
    own, other, context = scope.definition, model.definition, scope.context
    if own.type != other.type or (scope.period is None) != (model.period is None):
        shapes = (f"({', '.join(map(context.schema.type_text, each.signature))})" for each in (own, other))
        raise refusal(
            f"{scope.amount.asked} has other parameters or units on each side, so they cannot be compared",
            details=[" against ".join(shapes)],
        )
    return covering(evolve(scope, context=context.for_question(facts_begin, context.tables_read)), window)


def read_narrowing(only: Only, context: Context) -> Narrowing:
    schema = context.schema
    entities: dict[Type, tuple[int, ...]] = {}
    periods: list[tuple[Period, int]] = []
    for key, given in only.items():
        if key not in schema.keys:
            raise refusal(f"cannot narrow a run by '{key}'", hint=choose_from(key, schema.keys))
        type_ = schema.keys[key]
        values = [given] if isinstance(given, str) or not isinstance(given, Sequence) else given
        for text in (when_text(value, schema.calendar) for value in values):
            if type_.kind is Kind.ENTITY:
                members = context.facts.members(type_.name)
                if text not in members:
                    raise refusal(f"the facts have no {key} '{text}'", hint=choose_from(text, members))
                entities[type_] = tuple(sorted({*entities.get(type_, ()), members.index(text)}))
            else:
                period = schema.period(type_)
                if (ordinal := period.read(text)) is None:
                    example = period.text(
                        period.containing(read_moment(text, 0, month_will_do=True) or 15_262 * DAY)
                    )
                    raise refusal(
                        f"'{text}' does not name a {period.label}",
                        hint=beyond_years(text) or f"name it by its start, as in '{example}'",
                    )
                periods.append((period, ordinal))
    periods.sort(key=lambda each: each[0].size)
    if any(period.containing(periods[0][0].start(periods[0][1])) != ordinal for period, ordinal in periods):
        raise refusal(
            "a run can be narrowed to one period", hint=f"for a longer stretch, use {options('start', 'end')}"
        )
    return Narrowing(entities, periods[0] if periods else None)


def _asked_window(selection: Selection, narrowing: Narrowing, context: Context) -> Window:
    """An end that was not asked for is left open."""
    first, stop = selection.days(context.schema.calendar)
    first, stop = -NEVER if first is None else first, NEVER if stop is None else stop
    if narrowing.period is not None:
        period, ordinal = narrowing.period
        first, stop = max(first, period.start(ordinal)), min(stop, period.start(ordinal + 1))
        if first >= stop:
            raise refusal(f"the {period.key} {period.text(ordinal)} lies outside {options('start', 'end')}")
    return first, stop


def _closed_window(scope: Scope) -> Window:
    """For an amount with periods, the window with each open end closed where the facts begin or end."""
    span, (first, stop) = scope.span, scope.window
    if scope.period is None:
        return scope.window
    if span is not None:
        first = first if scope.is_asked.start else span.first
        stop = stop if scope.is_asked.end else span.stop
        if first >= stop:
            extent = span.days_text(scope.context.schema.calendar)
            raise refusal(f"the days asked for lie outside the facts, which run from {extent}")
    elif not all(scope.is_asked):
        timed = [name for name, table in scope.amount.tables.items() if period_key(table)]
        if any(scope.context.facts.table(name) for name in timed):
            return 0, 0
        hint = (
            f"add the tables that it reads: {', '.join(timed)}"
            if timed
            else f"give {options('start', 'end')}"
        )
        raise refusal(f"the facts have no periods for {scope.amount.asked} to cover", hint=hint)
    if stop - first > limits.RUN_YEARS * 366 * DAY:
        raise refusal(
            f"a run may span at most {limits.RUN_YEARS} years, "
            f"but this one is from {instant_text(first)} to {instant_text(stop)}",
            hint="look for a mistyped year in the facts or the options, "
            f"or narrow it with {options('start', 'end')}",
        )
    return first, stop
