"""Which days a finished plan covered and why, which periods only in part, and which beyond the facts."""

from collections.abc import Iterator, Sequence

from ...language import tree
from ...language.calendar import DAY, Period
from ...language.diagnostics import Diagnostic, warning
from ...runtime.options import option, options
from ...timeline.timeline import NEVER
from ..account.model import DaysCovered
from .model import Plan, Window
from .written_dates import dates_beyond


def whole_periods(plan: Plan) -> Window:
    """The window, widened to the amount's own periods."""
    if plan.period is None or not (periods := plan.periods()):
        return plan.window
    return plan.period.start(periods[0]), plan.period.start(periods[-1] + 1)


def days_covered(plans: Sequence[Plan]) -> DaysCovered:
    plans = [plan for plan in plans if plan.periods()] or plans
    earliest = min(plans, key=lambda plan: whole_periods(plan)[0])
    latest = max(plans, key=lambda plan: whole_periods(plan)[1])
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
    elif len(plans) > 1 and len({plan.window for plan in plans}) > 1:
        reason += " Each amount covers the days of the tables that it reads."
    reason += _later_dates(plans, stop)
    beyond = [[stretch_text(plan, *each) for each in _beyond(plan)] for plan in plans]
    return DaysCovered(
        first=calendar.day_text(first) if first > -NEVER else "",
        last=calendar.day_text(stop - 1) if stop < NEVER else "",
        reason=reason,
        parts=tuple(dict.fromkeys(period.text(n) for plan in plans for period, n, _ in _parts(plan))),
        beyond=tuple(text for text in beyond[0] if all(text in each for each in beyond)),
        supplied_only=tuple(stretch_text(latest, *each) for each in latest.supplied_only),
    )


def span_warnings(plan: Plan) -> Iterator[Diagnostic]:
    span, calendar = plan.span, plan.context.schema.calendar
    first, stop = whole_periods(plan)
    for period, ordinal, edge in _parts(plan):
        # Where the facts themselves stop there, nothing is cut off, and the label is enough.
        if plan.is_asked[edge] and (span is None or (span.first < first, span.stop > stop)[edge]):
            argument, which = (("start", "first"), ("end", "last"))[edge]
            days = stretch_text(plan, max(first, period.start(ordinal)), min(stop, period.start(ordinal + 1)))
            yield warning(
                f"the figures for {period.text(ordinal)} cover only a part of that {period.label}: {days}",
                hint=f"for the whole, move {option(argument)} to its {which} day",
            )
    for table in span.wanting if span and not all(plan.is_asked) else ():
        yield warning(
            f"the facts have no {table} table, so only the days of the supplied values are covered: "
            f"{stretch_text(plan, first, stop)}",
            hint=f"add it, or say which days you mean with {options('start', 'end')}",
        )
    yield from _opening_values(plan)
    if span is None or span.is_borrowed or plan.period is None or first >= span.stop or stop <= span.first:
        return
    unit = _unit_of_overshoot(plan)
    begins, ends = unit.start(unit.containing(span.first)), unit.start(unit.containing(span.stop - 1) + 1)
    for low, high, edge in ((first, begins, 0), (ends, stop, 1)):
        if low < high and plan.is_asked[edge]:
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


def _opening_values(plan: Plan) -> Iterator[Diagnostic]:
    """Earlier periods may have been supplied only for a cap to look back at, and a total hides them."""
    opening = opening_stretch(plan)
    if opening and plan.period and not (plan.totalled_by and plan.totalled_by.fits_in(plan.period)):
        first, after = (f"{option('start')} {plan.context.schema.calendar.day_text(at)}" for at in opening)
        yield warning(
            f"the totals include the values that are supplied for {stretch_text(plan, *opening)}, "
            "before the other facts begin",
            hint=f"if they are only there to be looked back at, give {after}; if they count, give {first}",
        )


def opening_stretch(plan: Plan) -> Window | None:
    """The supplied periods that a default span starts with, if the amount looks back at earlier ones."""
    first = next(iter(plan.supplied_only), None)
    if plan.is_asked[0] or first is None or first[1] > plan.context.facts_begin:
        return None
    parts = (part for era in plan.eras for each in plan.amount.reachable[era].values() for part in each.parts)
    return (
        first
        if any(isinstance(n, tree.Aggregate) and n.binding.looks_back for n in tree.walk(*parts))
        else None
    )


def _unit_of_overshoot(plan: Plan) -> Period:
    """A table of events may well have none in the last days of a month, so only a whole month is a lack."""
    periods = plan.context.schema.calendar.periods
    within_a_month = [each for each in periods if each.size <= 31 * DAY] or periods[:1]
    days = next((each for each in within_a_month if each.size >= DAY), within_a_month[-1])
    if plan.span and any(each.is_continuous for each in plan.span.tables):
        return days
    is_shown = plan.totalled_by in within_a_month and plan.totalled_by and plan.totalled_by.size >= DAY
    return plan.totalled_by if is_shown and plan.totalled_by else within_a_month[-1]


def _parts(plan: Plan) -> Iterator[tuple[Period, int, int]]:
    """The periods that the result is totalled by and that the window cuts, at its start (0) or end (1)."""
    period, (first, stop) = plan.totalled_by, whole_periods(plan)
    if period is None or first >= stop:
        return
    if first > -NEVER and period.start(period.containing(first)) != first:
        yield period, period.containing(first), 0
    if stop < NEVER and period.start(period.containing(stop)) != stop:
        yield period, period.containing(stop), 1


def _beyond(plan: Plan) -> list[Window]:
    if plan.span is None or plan.span.is_borrowed or plan.period is None:
        return []
    calendar, (first, stop) = plan.context.schema.calendar, plan.window
    begins = calendar.start_of_day((plan.span.first - calendar.day_starts) // DAY)
    ends = calendar.start_of_day((plan.span.stop - 1 - calendar.day_starts) // DAY + 1)
    stretches = (first, min(stop, begins)), (max(first, ends), stop)
    return [(low, high) for low, high in stretches if low < high]


def stretch_text(plan: Plan, first: int, stop: int) -> str:
    return " to ".join(dict.fromkeys(map(plan.context.schema.calendar.day_text, (first, stop - 1))))


def _later_dates(plans: Sequence[Plan], stop: int) -> str:
    dates = (each for plan in plans for each in dates_beyond(plan, 1))
    last, source = max(
        ((int(each.instants.max()), each.table.source) for each in dates), default=(-NEVER, "")
    )
    day = plans[0].context.schema.calendar.day_text
    return (
        f" Later days are not covered, though {source} has dates up to {day(last)}." if last >= stop else ""
    )


def _why(plan: Plan, edge: int) -> str:
    verb, span = ("starts", "ends")[edge], plan.span
    if plan.is_asked[edge]:
        return f"It {verb} on the day that was asked for."
    if span is None or plan.period is None:
        return ""
    if plan.is_trimmed[edge]:
        return f"It {verb} with the {('first', 'last')[edge]} day that the facts are enough to work out."
    source, which = (span.first_source, span.last_source)[edge], ("earliest", "latest")[edge]
    among = (
        "any table, since the amount reads none with periods"
        if span.is_borrowed
        else "the tables that it reads"
    )
    return f"It {verb} with {source}, which has the {which} row" + (f" of {among}." if not edge else ".")
