"""Dates and times as people and spreadsheets write them."""

import datetime as dt
import re
from fractions import Fraction

from attrs import evolve, frozen

from ...language import limits
from ...language.calendar import DAY, HOUR, date_number
from ..base.parts import Misread
from ..base.sources_file import SourcesFile
from ..base.time_zones import read_zone

_LAST_CENTURY = 70
LAST_SERIAL = 200_000
IN_FIGURES = r"(?<![0-9])([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})(?![0-9])"
RANGE = re.compile(r"((?<![0-9:T])[0-9]{1,2}:[0-9]{2})( ?[-\u2013] ?| to )([0-9]{1,2}:[0-9]{2})$")
SERIAL = r"^([0-9]{5})(?:[.,]([0-9]{1,20}))?"

_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()  # noqa: SIM905
_YEAR, _NAME = r"(?P<year>[0-9]{4}|[0-9]{2})", r"(?P<name>[a-z]{3,9})\.?"
_DAY, _GAP = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?", r"(?:[-/ ]|[,.] )"
_DATES = (
    r"(?P<year>[0-9]{4})(?P<gap>[-/.])(?P<month>[0-9]{1,2})(?:(?P=gap)(?P<day>[0-9]{1,2}))?",
    rf"(?P<first>[0-9]{{1,2}})(?P<gap>[-/.])(?P<second>[0-9]{{1,2}})(?P=gap){_YEAR}",
    r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
    rf"{_DAY}{_GAP}?{_NAME}{_GAP}?{_YEAR}",
    rf"{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}",
    rf"(?P<year>[0-9]{{4}}){_GAP}{_NAME}(?:{_GAP}{_DAY})?",
    rf"{_NAME}{_GAP}{_YEAR}",
    r"(?P<month>[0-9]{1,2})[-/](?P<year>[0-9]{4})",
)
_CLOCK = r"([0-9]{1,2})(?::([0-5][0-9])(?::([0-5][0-9])(?:[.,]0+)?)?)? ?(?:([ap])\.?m\.?)?"
_ZONE = r"(?P<zone>z|(?:utc|gmt)?(?:(?P<sign>[+-])(?P<hours>0?[0-9]|1[0-4])(?::?(?P<minutes>[0-5][0-9]))?)?)"
_WITH_TIME = (
    rf"(?P<date>.+?)(?:,? |t)(?P<clock>[0-9]{{1,2}}(?::[0-9:.,]+|(?= ?[ap]\.?m))(?: ?[ap]\.?m\.?)?) ?{_ZONE}"
)
DASHES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "----")


@frozen
class DateStyle:
    """What is known of how a table writes dates. `date_system` is 0 if its files disagree.

    `zone` is that of a column's times, if they are not on the rulebook's clock.
    """

    day_first: bool | None = None
    utc_offset: int | None = None
    date_system: int = 1900
    settings: SourcesFile = SourcesFile()
    zone: dt.tzinfo | None = None

    def for_column(self, column: str) -> "DateStyle":
        stated = self.settings.for_column("time_zone", column)
        return evolve(self, zone=read_zone(stated.text())) if stated else self


@frozen
class Moment:
    """On the rulebook's clock. A whole serial number is a date, or else midnight on it.

    One that `ends_day` was written as 24:00 on the date before.
    """

    date: int
    seconds: int | None = None
    is_month: bool = False
    is_serial: bool = False
    ends_day: bool = False


def date_orders(style: DateStyle) -> tuple[str, str]:
    """The order in which dates are read, and then the other, as `sources.yaml` names them."""
    return ("month-first", "day-first") if style.day_first is False else ("day-first", "month-first")


def serial_date(days: int, date_system: int) -> int:
    """The 1900 system counts a 29 February 1900, so it is right only from March of that year."""
    return days + date_number(dt.date(1904, 1, 1) if date_system == 1904 else dt.date(1899, 12, 30))


def read_time_of_day(text: str, *, may_end_day: bool = False) -> int | None:
    found = re.fullmatch(_CLOCK, _tidied(text))
    if not found or not (found[2] or found[4]):
        return None
    hour = int(found[1])
    is_end = may_end_day and hour == 24 and not int(found[2] or 0) and not int(found[3] or 0)
    if not (1 <= hour <= 12 if found[4] else hour < 24 or is_end):
        return None
    hour = hour % 12 + 12 * (found[4] == "p") if found[4] else hour
    return hour * HOUR + int(found[2] or 0) * 60 + int(found[3] or 0)


def read_written(text: str, style: DateStyle) -> Moment | Misread | None:
    """None if it is no date at all."""
    text = _tidied(text)
    if serial := re.fullmatch(SERIAL, text):
        counted = _serial(int(serial[1]), serial[2] or "", style)
        if isinstance(counted, Misread) or counted.seconds is None:
            return counted
        return clock_time(counted.date, counted.seconds, style)
    if re.fullmatch(r"1[0-9]{8}0(?:000){0,3}", text):
        hint = 'write dates and times in full; in pandas, give `to_json` the argument date_format="iso"'
        return Misread("looks like a count of seconds or milliseconds from 1970, which is not read", hint)
    timed = re.fullmatch(_WITH_TIME, text)
    moment = _date(timed["date"] if timed else text, style)
    if not timed or not isinstance(moment, Moment):
        return moment
    seconds = read_time_of_day(timed["clock"], may_end_day=True)
    if seconds is None or moment.is_month:
        return None
    if timed["zone"]:
        offset = dt.timedelta(hours=int(timed["hours"] or 0), minutes=int(timed["minutes"] or 0))
        style = evolve(style, zone=dt.timezone(-offset if timed["sign"] == "-" else offset))
    return clock_time(moment.date, seconds, style)


def clock_time(date: int, seconds: int, style: DateStyle) -> Moment | Misread:
    """A time in the style's zone, on the rulebook's clock."""
    ends_day = seconds == DAY
    if style.zone:
        if style.utc_offset is None:
            hint = "declare `utc_offset` in its calendar, or give the times on its clock with no offset"
            return Misread("has a UTC offset, but the rulebook declares none", hint)
        written = dt.datetime(1970, 1, 1) + dt.timedelta(days=date, seconds=seconds)
        offset, later = (style.zone.utcoffset(written.replace(fold=fold)) for fold in (0, 1))
        if offset is None or offset != later:
            hint = "end each time with its offset, as in 02:30+09:00"
            return Misread(f"comes twice or not at all in {style.zone}, as its clocks change", hint)
        seconds += style.utc_offset - int(offset.total_seconds())
    return Moment(date + seconds // DAY, seconds % DAY, ends_day=ends_day)


def _tidied(text: str) -> str:
    return " ".join(text.translate(DASHES).lower().split()) if len(text) < 100 else ""


def _serial(days: int, part: str, style: DateStyle) -> Moment | Misread:
    if not style.date_system:
        hint = style.settings.hint("format the cells as dates", "date_system: 1900", "date_system: 1904")
        return Misread("is a count of days, and the files count from different years", hint)
    moment = Moment(serial_date(days, style.date_system), is_serial=True)
    if not int(part or 0):
        return moment
    # A time is a fraction that has been cut short, so it is the minute that those digits stand for.
    exact = Fraction(int(part), 10 ** len(part)) * DAY
    slack = max(Fraction(DAY, 10 ** len(part)), Fraction(1, 2)) if len(part) > 3 else 0
    seconds = round(exact / 60) * 60
    if abs(seconds - exact) > slack:
        return Misread("is a count of days that does not fall on a minute", "write the date and time in full")
    return evolve(moment, date=moment.date + seconds // DAY, seconds=seconds % DAY)


def _date(text: str, style: DateStyle) -> Moment | Misread | None:
    named = re.fullmatch(r"([a-z]{3,9})\.?,? (.+)", text)
    weekday = _position(named[1], _WEEKDAYS) if named else 0
    text = named[2] if named and weekday else text
    found = next(filter(None, (re.fullmatch(pattern, text) for pattern in _DATES)), None)
    if found is None:
        return None
    parts = {name: value for name, value in found.groupdict().items() if value}
    year, day = int(parts["year"]), int(parts.get("day", 1))
    month = _position(parts["name"], _MONTHS) if "name" in parts else int(parts.get("month", 1))
    if not month:
        return None
    if len(parts["year"]) == 2:
        if not style.settings.text("century"):
            # No one century suits a file that has both 99 and 11.
            hint = style.settings.hint("write it in full", "century: 2000", when="no year is before 2000")
            return Misread("has a year of two digits", hint if year < _LAST_CENTURY else "write it in full")
        year += int(style.settings.text("century"))
    if "first" in parts:
        ordered = _day_and_month(int(parts["first"]), int(parts["second"]), style)
        if isinstance(ordered, Misread):
            return ordered
        day, month = ordered
    try:
        date = dt.date(year, month, day)
    except ValueError:
        return None
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        return Misread(f"is beyond the limit of the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    if weekday and date.isoweekday() != weekday:
        return Misread("names the wrong day of the week")
    return Moment(date_number(date), is_month=not parts.keys() & {"day", "first"})


def _day_and_month(first: int, second: int, style: DateStyle) -> tuple[int, int] | Misread:
    if style.day_first is None:
        if first != second and max(first, second) <= 12:
            lines = "date_order: day-first", "date_order: month-first"
            return Misread("may be day-first or month-first", style.settings.hint("write 2011-10-01", *lines))
        return max(first, second), min(first, second)
    day, month = (first, second) if style.day_first else (second, first)
    if month > 12 >= day:
        ours, theirs = date_orders(style)
        hint = style.settings.hint("write dates like 2011-10-01", f"date_order: {theirs}")
        return Misread(f"can only be {theirs}, but dates are read {ours}", hint)
    return day, month


def _position(word: str, names: list[str]) -> int:
    """From 1, or 0 if the word starts none of the names."""
    return next((position for position, name in enumerate(names, 1) if name.startswith(word)), 0)
