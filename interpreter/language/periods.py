"""The words for other periods: windows, lengths of time, weekdays and months of the year.

None is reserved. Each has its meaning only where the rulebook gives the word none of its own.
"""

from fractions import Fraction
from typing import Any

from . import limits, units
from .calendar import DAY, HOUR, MONTH_NAMES, WEEKDAYS, Period, TrailingWindow
from .schema import Schema
from .tree import Binding
from .types import Kind, Type
from .units import Unit

# Their names have spaces, so that no rulebook can have declared them.
WEEKDAY = Type(Kind.ENUMERATION, "day of the week")
MONTH_OF_YEAR = Type(Kind.ENUMERATION, "month of the year")
CALENDAR_NAMES = {WEEKDAY.name: WEEKDAYS, MONTH_OF_YEAR.name: MONTH_NAMES}

_SCALED = {
    "minute": (Fraction(1, 60), units.HOURS),
    "week": (Fraction(7), units.DAYS),
    "year": (Fraction(12), units.MONTHS),
}
LENGTHS: dict[str, tuple[Fraction, Unit]] = {
    word + plural: length for word, length in _SCALED.items() for plural in ("", "s")
}


def read_window(count: Fraction, word: str, *, includes_own: bool) -> TrailingWindow:
    """Raises ValueError, with what to tell the drafter."""
    scale, unit = LENGTHS.get(word, (Fraction(1), units.BUILT_IN.get(word)))
    if unit not in (units.HOURS, units.DAYS, units.MONTHS):
        raise ValueError("a window is a number of minutes, hours, days, weeks, months or years")
    months = count * scale if unit == units.MONTHS else 0
    seconds = count * scale * {units.HOURS: HOUR, units.DAYS: DAY}.get(unit, 0)
    if not count or months.denominator != 1 or seconds.denominator != 1:
        raise ValueError("a window is longer than nothing, and is a whole number of seconds or of months")
    if months > limits.RUN_YEARS * 12 or seconds > limits.RUN_YEARS * 366 * DAY:
        raise ValueError(f"a window may span at most {limits.RUN_YEARS} years")
    return TrailingWindow(int(seconds), int(months), includes_own)


def range_problem(over: Period, outer: Period | None, given: str, window: TrailingWindow | None) -> str:
    """Why a binding would not take whole periods of `over`, if it would not. `given` names `outer`'s type."""
    if window is None and (outer is None or outer.size <= over.size):
        return f"each {over.name} lies in a longer period, not a {given}"
    if outer is None:
        return f"a window is counted back from a period, not a {given}"
    if not over.fits_in(outer):
        return f"a {outer.name} is not made of whole periods of {over.name}"
    if window is None:
        return ""
    if window.months:
        is_whole = window.months % over.months == 0 if over.months else DAY % over.seconds == 0
    else:
        is_whole = bool(over.seconds) and window.seconds % over.seconds == 0
    return "" if is_whole else f"this window is not made of whole periods of {over.name}"


def period_range(schema: Schema, binding: Binding, within: Any) -> tuple[Any, Any]:
    """The first period that a binding takes, and the one after its last. Takes one value or a column."""
    assert binding.within is not None
    period, outer = schema.period(binding.type), schema.period(binding.within.type)
    if binding.window is not None:
        first, stop = binding.window.span(outer, within)
    elif binding.same is not None:
        same = schema.calendar.period(binding.same.text)
        first, stop = same.start(same.containing(outer.start(within))), outer.start(within)
    else:
        first, stop = outer.start(within), outer.start(within + 1)
    return period.containing(first), period.containing(stop)
