"""Works out what a question covers: its facts, its periods, the rules for each, and what to warn of."""

from collections.abc import Sequence

from ...evaluate.base.context import Context
from ...evaluate.lines.labels import Narrowing
from ...facts.source import as_facts
from ...language import limits
from ...language.calendar import DAY, Period, instant_text, read_moment
from ...language.diagnostics import choose_from, refusal, warning
from ...language.types import Kind, Type
from ...runtime.options import options
from ...timeline.resolving.timeline import NEVER
from ...timeline.selection import Rules, timeline_of, when_text
from .amounts import Amount, find_amount
from .arguments import EVERYTHING, FactsLike, Only, Selection
from .model import Scope, choose_eras
from .partial_coverage import fit_to_facts
from .span import span_of_facts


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

    Unless `fitted`, no period is left out.
    """
    timeline = timeline_of(rules)
    found = found or find_amount(timeline, amount)
    if all(timeline.book(era).problems([name]) for era, name in found.names.items()):
        found.require_sound(found.names)
    source = as_facts(facts)
    if opened is None:
        context = Context(timeline, source._open(timeline.schema, timeline.library.layouts))
    else:
        context = opened.afresh()
    context.tables_read = list(found.tables.values())
    context.facts.load(found.tables)
    latest = max(found.names)
    narrowing = read_narrowing(selection.only or {}, context)
    scope = Scope(
        amount=found,
        context=context,
        definition=found.signature(latest),
        version=found.version(latest),
        window=(-NEVER, NEVER),
        eras=[],
        narrowing=narrowing,
    )
    _choose_window(scope, selection)
    choose_eras(scope)
    if fitted:
        fit_to_facts(scope)
    return scope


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
                        hint=f"name it by its start, as in '{example}'",
                    )
                periods.append((period, ordinal))
    periods.sort(key=lambda each: each[0].size)
    if any(period.containing(periods[0][0].start(periods[0][1])) != ordinal for period, ordinal in periods):
        raise refusal(
            "a run can be narrowed to one period", hint=f"for a longer stretch, use {options('start', 'end')}"
        )
    return Narrowing(entities, periods[0] if periods else None)


def _choose_window(scope: Scope, selection: Selection) -> None:
    context, calendar = scope.context, scope.context.schema.calendar
    first, stop = selection.days(calendar)
    scope.span = span_of_facts(scope.amount, context, has_period=scope.period is not None)
    span = scope.span and (scope.span.first, scope.span.stop)
    context.facts_begin = -NEVER if scope.span is None else scope.span.begins
    if scope.narrowing.period is not None:
        period, ordinal = scope.narrowing.period
        first = max(period.start(ordinal), -NEVER if first is None else first)
        stop = min(period.start(ordinal + 1), NEVER if stop is None else stop)
        if first >= stop:
            raise refusal(f"the {period.key} {period.text(ordinal)} lies outside {options('start', 'end')}")
    scope.is_asked = first is not None, stop is not None
    if scope.period is None:
        scope.window = (-NEVER if first is None else first, NEVER if stop is None else stop)
        return
    if span is None and None in (first, stop):
        timed = [
            table.name
            for table in scope.amount.tables.values()
            if any(k.type.kind is Kind.PERIOD for k in table.keys)
        ]
        if not any(context.facts.table(name) for name in timed):
            hint = (
                f"give {options('start', 'end')}"
                if not timed
                else f"add the tables that it reads: {', '.join(timed)}"
            )
            raise refusal(f"the facts have no periods for {scope.amount.asked} to cover", hint=hint)
        scope.warnings.append(warning(f"the facts have no rows for any {scope.period.label}"))
        scope.window = (0, 0)
        return
    span = span or (first or 0, stop or 0)
    scope.window = first, stop = span[0] if first is None else first, span[1] if stop is None else stop
    extent = f"{calendar.day_text(span[0])} to {calendar.day_text(span[1] - 1)}"
    if first >= stop:
        raise refusal(f"the days asked for lie outside the facts, which run from {extent}")
    if stop - first > limits.RUN_YEARS * 366 * DAY:
        raise refusal(
            f"a run may span at most {limits.RUN_YEARS} years, "
            f"but this one is from {instant_text(first)} to {instant_text(stop)}",
            hint="look for a mistyped year in the facts or the options, "
            f"or narrow it with {options('start', 'end')}",
        )
    if first >= span[1] or stop <= span[0]:
        scope.warnings.append(
            warning(f"the periods asked for lie outside the facts, which run from {extent}")
        )
    edges = [edge for edge, given in ((first, selection.start), (stop, selection.end)) if given is not None]
    if any(scope.period.start(scope.period.containing(edge)) != edge for edge in edges):
        message = f"each {scope.period.label} that these days touch is shown whole"
        scope.warnings.append(warning(message))
