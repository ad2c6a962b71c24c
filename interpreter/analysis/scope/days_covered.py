"""Which days a finished plan covered and why, which periods only in part, and which beyond the facts."""

from collections.abc import Iterator, Sequence

from ...language import tree
from ...language.calendar import DAY, Period
from ...language.diagnostics import Diagnostic, warning
from ...runtime.options import option, options
from ...timeline.resolving.timeline import NEVER
from ..account.model import DaysCovered
from .model import Scope, Window
from .written_dates import dates_beyond


def whole_periods(scope: Scope) -> Window:
    """The window, widened to the amount's own periods."""
    if scope.period is None or not (periods := scope.periods()):
        return scope.window
    return scope.period.start(periods[0]), scope.period.start(periods[-1] + 1)


def days_covered(scopes: Sequence[Scope]) -> DaysCovered:
    scopes = [scope for scope in scopes if scope.periods()] or scopes
    earliest = min(scopes, key=lambda scope: whole_periods(scope)[0])
    latest = max(scopes, key=lambda scope: whole_periods(scope)[1])
    first, stop, calendar = (
        whole_periods(earliest)[0],
        whole_periods(latest)[1],
        latest.context.schema.calendar,
    )
    if first >= stop:
        return DaysCovered(reason="The facts have no rows for any period.")
    reason = f"{_why(earliest, 0)} {_why(latest, 1)}"
    if latest.period is None and not any(latest.is_asked):
        reason = "No days were asked for, and the amount has no period of its own."
    elif all(latest.is_asked):
        reason = "These are the days that were asked for."
    elif len(scopes) > 1 and len({scope.window for scope in scopes}) > 1:
        reason += " Each amount covers the days of the tables that it reads."
    reason += _later_dates(scopes, stop)
    beyond = [[date_range_text(scope, *each) for each in _beyond(scope)] for scope in scopes]
    return DaysCovered(
        first=calendar.day_text(first) if first > -NEVER else "",
        last=calendar.day_text(stop - 1) if stop < NEVER else "",
        reason=reason,
        parts=tuple(dict.fromkeys(period.text(n) for scope in scopes for period, n, _ in _parts(scope))),
        beyond=tuple(text for text in beyond[0] if all(text in each for each in beyond)),
        supplied_only=tuple(date_range_text(latest, *each) for each in latest.supplied_only),
    )


def span_warnings(scope: Scope) -> Iterator[Diagnostic]:
    span, calendar = scope.span, scope.context.schema.calendar
    first, stop = whole_periods(scope)
    for period, ordinal, edge in _parts(scope):
        # Where the facts themselves stop there, nothing is cut off, and the label is enough.
        if scope.is_asked[edge] and (span is None or (span.first < first, span.stop > stop)[edge]):
            argument, which = (("start", "first"), ("end", "last"))[edge]
            days = date_range_text(
                scope, max(first, period.start(ordinal)), min(stop, period.start(ordinal + 1))
            )
            yield warning(
                f"the figures for {period.text(ordinal)} cover only a part of that {period.label}: {days}",
                hint=f"for the whole, move {option(argument)} to its {which} day",
            )
    for table in span.wanting if span and not all(scope.is_asked) else ():
        yield warning(
            f"the facts have no {table} table, so only the days of the supplied values are covered: "
            f"{date_range_text(scope, first, stop)}",
            hint=f"add it, or say which days you mean with {options('start', 'end')}",
        )
    yield from _opening_values(scope)
    if span is None or span.is_inferred or scope.period is None or first >= span.stop or stop <= span.first:
        return
    unit = _unit_of_overshoot(scope)
    begins, ends = unit.start(unit.containing(span.first)), unit.start(unit.containing(span.stop - 1) + 1)
    for low, high, edge in ((first, begins, 0), (ends, stop, 1)):
        if low < high and scope.is_asked[edge]:
            names = " to ".join(dict.fromkeys(unit.text(unit.containing(at)) for at in (low, high - 1)))
            limit = (
                f"begin on {calendar.day_text(span.first)} ({span.first_source})",
                f"end on {calendar.day_text(span.stop - 1)} ({span.last_source})",
            )[edge]
            yield warning(
                f"there are no facts for {names}, so a zero there means only that nothing is known: "
                f"they {limit}",
                hint=f"add the facts, or narrow the run with {options('start', 'end')}",
            )


def _opening_values(scope: Scope) -> Iterator[Diagnostic]:
    """Earlier periods may have been supplied only for a cap to look back at, and a total hides them."""
    opening = opening_stretch(scope)
    if opening and scope.period and not (scope.totalled_by and scope.totalled_by.fits_in(scope.period)):
        first, after = (f"{option('start')} {scope.context.schema.calendar.day_text(at)}" for at in opening)
        yield warning(
            f"the totals include the values that are supplied for {date_range_text(scope, *opening)}, "
            "before the other facts begin",
            hint=f"if they are only there to be looked back at, give {after}; if they count, give {first}",
        )


def opening_stretch(scope: Scope) -> Window | None:
    """The supplied periods that a default span starts with, if the amount looks back at earlier ones."""
    first = next(iter(scope.supplied_only), None)
    if scope.is_asked[0] or first is None or first[1] > scope.context.facts_begin:
        return None
    parts = (
        part for era in scope.eras for each in scope.amount.reachable[era].values() for part in each.parts
    )
    return (
        first
        if any(isinstance(n, tree.Aggregate) and n.binding.looks_back for n in tree.walk(*parts))
        else None
    )


def _unit_of_overshoot(scope: Scope) -> Period:
    """A table of events may well have none in the last days of a month, so only a whole month is a lack."""
    periods = scope.context.schema.calendar.periods
    within_a_month = [each for each in periods if each.size <= 31 * DAY] or periods[:1]
    days = next((each for each in within_a_month if each.size >= DAY), within_a_month[-1])
    if scope.span and any(each.is_continuous for each in scope.span.tables):
        return days
    is_shown = scope.totalled_by in within_a_month and scope.totalled_by and scope.totalled_by.size >= DAY
    return scope.totalled_by if is_shown and scope.totalled_by else within_a_month[-1]


def _parts(scope: Scope) -> Iterator[tuple[Period, int, int]]:
    """The periods that the result is totalled by and that the window cuts, at its start (0) or end (1)."""
    period, (first, stop) = scope.totalled_by, whole_periods(scope)
    if period is None or first >= stop:
        return
    if first > -NEVER and period.start(period.containing(first)) != first:
        yield period, period.containing(first), 0
    if stop < NEVER and period.start(period.containing(stop)) != stop:
        yield period, period.containing(stop), 1


def _beyond(scope: Scope) -> list[Window]:
    if scope.span is None or scope.span.is_inferred or scope.period is None:
        return []
    calendar, (first, stop) = scope.context.schema.calendar, scope.window
    begins = calendar.start_of_day((scope.span.first - calendar.day_starts) // DAY)
    ends = calendar.start_of_day((scope.span.stop - 1 - calendar.day_starts) // DAY + 1)
    stretches = (first, min(stop, begins)), (max(first, ends), stop)
    return [(low, high) for low, high in stretches if low < high]


def date_range_text(scope: Scope, first: int, stop: int) -> str:
    return " to ".join(dict.fromkeys(map(scope.context.schema.calendar.day_text, (first, stop - 1))))


def _later_dates(scopes: Sequence[Scope], stop: int) -> str:
    dates = (each for scope in scopes for each in dates_beyond(scope, 1))
    last, source = max(
        ((int(each.instants.max()), each.table.source) for each in dates), default=(-NEVER, "")
    )
    day = scopes[0].context.schema.calendar.day_text
    return (
        f" Later days are not covered, though {source} has dates up to {day(last)}." if last >= stop else ""
    )


def _why(scope: Scope, edge: int) -> str:
    verb, span = ("starts", "ends")[edge], scope.span
    if scope.is_asked[edge]:
        return f"It {verb} on the day that was asked for."
    if span is None or scope.period is None:
        return ""
    if scope.is_trimmed[edge]:
        return f"It {verb} with the {('first', 'last')[edge]} day that the facts are enough to work out."
    source, which = (span.first_source, span.last_source)[edge], ("earliest", "latest")[edge]
    among = (
        "any table, since the amount reads none with periods"
        if span.is_inferred
        else "the tables that it reads"
    )
    return f"It {verb} with {source}, which has the {which} row" + (f" of {among}." if not edge else ".")
