"""Says which days some scopes cover and why, which periods only in part, and which lie beyond the facts."""

from collections.abc import Sequence

from attrs import frozen

from ...language.calendar import Period
from ...timeline.resolving.timeline import NEVER
from .model import Scope, Window, from_to, overlap, whole_periods
from .written_dates import dates_beyond


@frozen(kw_only=True)
class DaysCovered:
    """The days that a result covers.

    Attributes:
        first: The first day, or "" if there is no limit.
        last: The last day, or "" if there is no limit.
        reason: Why these days, as a sentence.
        parts: The periods in the result that are covered only in part, such as `2011-09`.
        beyond: The parts of these days that lie before or after the facts.
        supplied_only: The days that are covered only because values are supplied for them.
    """

    first: str = ""
    last: str = ""
    reason: str = ""
    parts: tuple[str, ...] = ()
    beyond: tuple[str, ...] = ()
    supplied_only: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.first and self.last:
            return from_to(self.first, self.last)
        return f"from {self.first}" if self.first else f"up to {self.last}" if self.last else "all dates"


def days_covered(totalled: Sequence[tuple[Scope, Period | None]]) -> DaysCovered:
    """Takes each scope with the shortest period that its result is totalled by."""
    totalled = [(scope, period) for scope, period in totalled if scope.periods()] or totalled
    scopes = [scope for scope, _ in totalled]
    earliest = min(scopes, key=lambda scope: scope.whole_window[0])
    latest = max(scopes, key=lambda scope: scope.whole_window[1])
    first, stop = earliest.whole_window[0], latest.whole_window[1]
    if first >= stop:
        return DaysCovered(reason="The facts have no rows for any period.")
    reason = f"{_why_it_starts(earliest)} {_why_it_ends(latest)}"
    if latest.period is None and not any(latest.is_asked):
        reason = "No days were asked for, and the amount has no period of its own."
    elif all(latest.is_asked):
        reason = "These are the days that were asked for."
    elif len({scope.window for scope in scopes}) > 1:
        reason += " Each amount covers the days of the tables that it reads."
    day_text = latest.context.schema.calendar.day_text
    later = [(int(d.instants.max()), d.table.source) for s in scopes for d in dates_beyond(s, later=True)]
    last, source = max(later, default=(-NEVER, ""))
    if last >= stop:
        reason += f" Later days are not covered, though {source} has dates up to {day_text(last)}."
    parts = (
        period.text(period.containing(edge))
        for scope, period in totalled
        for edge in scope.whole_window
        if period and cuts_a_period(scope, period, edge)
    )
    beyond = [
        list(map(scope.days_text, days_beyond(scope, scope.window, scope.context.schema.calendar.day)))
        for scope in scopes
    ]
    return DaysCovered(
        first=day_text(first) if first > -NEVER else "",
        last=day_text(stop - 1) if stop < NEVER else "",
        reason=reason,
        parts=tuple(dict.fromkeys(parts)),
        beyond=tuple(text for text in beyond[0] if all(text in each for each in beyond)),
        supplied_only=tuple(map(latest.days_text, latest.supplied_only)),
    )


def cuts_a_period(scope: Scope, period: Period, edge: int) -> bool:
    """Whether an end of the scope's window falls inside one of these periods."""
    is_empty = scope.window[0] >= scope.window[1]
    return not is_empty and abs(edge) < NEVER and period.start(period.containing(edge)) != edge


def days_beyond(scope: Scope, window: Window, unit: Period) -> list[Window]:
    """The parts of a window before the first `unit` of time that has any facts, and after the last."""
    if scope.span is None or scope.span.is_inferred or scope.period is None:
        return []
    begins, ends = whole_periods(unit, (scope.span.first, scope.span.stop))
    return [days for side in ((-NEVER, begins), (ends, NEVER)) if (days := overlap(window, side))]


def _why_it_starts(scope: Scope) -> str:
    if scope.is_asked.start:
        return "It starts on the day that was asked for."
    if scope.span is None or scope.period is None:
        return ""
    if scope.is_trimmed.start:
        return "It starts with the first day that the facts are enough to work out."
    among = "the tables that it reads"
    if scope.span.is_inferred:
        among = "any table, since the amount reads none with periods"
    return f"It starts with {scope.span.first_source}, which has the earliest row of {among}."


def _why_it_ends(scope: Scope) -> str:
    if scope.is_asked.end:
        return "It ends on the day that was asked for."
    if scope.span is None or scope.period is None:
        return ""
    if scope.is_trimmed.end:
        return "It ends with the last day that the facts are enough to work out."
    return f"It ends with {scope.span.last_source}, which has the latest row."
