"""The rulebook's calendar.

Every moment is an integer on the rulebook's own clock, which has no daylight saving: an instant is
seconds since 1970-01-01 00:00, a date is days since then, and a period is its ordinal. Functions
on `Whole` use arithmetic alone, so they serve both single integers and NumPy arrays.
"""

import datetime as dt
import re
from functools import cache, lru_cache
from typing import Any, TypeVar

from attrs import frozen

from . import limits

DAY = 86_400
HOUR = 3_600
_EPOCH = dt.date(1970, 1, 1).toordinal()
_MOMENT = re.compile(r"(\d{4})-(\d\d)(?:-(\d\d)(?:[ T](\d\d?):(\d\d)(?::(\d\d))?)?)?", re.ASCII)
_TWO_YEARS = re.compile(r"(\d{4}) ?[-/\u2010-\u2014] ?(\d\d|\d{4})", re.ASCII)

Whole = TypeVar("Whole", bound=Any)

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
FIRST_MONDAY = 4


def weekday_of_date(date: Whole) -> Whole:
    """Its position in WEEKDAYS."""
    weekday: Whole = (date - FIRST_MONDAY) % 7
    return weekday


def month_of_date(date: Whole) -> Whole:
    """Months since January of year 0."""
    shifted = date + 719_468
    era, day = shifted // 146_097, shifted % 146_097
    year = (day - day // 1_460 + day // 36_524 - day // 146_096) // 365
    day_from_march = day - (365 * year + year // 4 - year // 100)
    month: Whole = (era * 400 + year) * 12 + (5 * day_from_march + 2) // 153 + 2
    return month


def first_date_of_month(month: Whole) -> Whole:
    year, from_march = (month - 2) // 12, (month - 2) % 12
    date: Whole = 365 * year + year // 4 - year // 100 + year // 400 + (153 * from_march + 2) // 5 - 719_468
    return date


def date_number(date: dt.date) -> int:
    return date.toordinal() - _EPOCH


def as_date(date: int) -> dt.date:
    return dt.date.fromordinal(date + _EPOCH)


@lru_cache(maxsize=1024)
def clock_text(seconds: int) -> str:
    hours, minutes = divmod(seconds // 60, 60)
    return f"{hours:02}:{minutes:02}" + (f":{seconds % 60:02}" if seconds % 60 else "")


@lru_cache(maxsize=1024)
def _date_text(date: int) -> str:
    return str(as_date(date))


def instant_text(instant: int) -> str:
    return f"{_date_text(instant // DAY)} {clock_text(instant % DAY)}"


def read_clock(text: str) -> int | None:
    found = re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])", text.strip())
    return int(found[1]) * HOUR + int(found[2]) * 60 if found else None


def read_moment(text: str, day_starts: int, *, month_will_do: bool = False) -> int | None:
    """The instant that ISO text names. A bare date means the start of that day."""
    found = _MOMENT.fullmatch(text.strip())
    if not found or not (found[3] or month_will_do):
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in found.groups())
    try:
        moment = dt.datetime(year, month, day if found[3] else 1, hour, minute, second)
    except ValueError:
        return None
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        return None
    return date_number(moment) * DAY + (hour * HOUR + minute * 60 + second if found[4] else day_starts)


def beyond_years(text: str) -> str:
    """The limit, if the text starts with a year that is beyond it; else ""."""
    found = re.match(r"\s*([0-9]{4})-", text)
    is_beyond = found and not limits.FIRST_YEAR <= int(found[1]) <= limits.LAST_YEAR
    return f"years are limited to those from {limits.FIRST_YEAR} to {limits.LAST_YEAR}" if is_beyond else ""


@frozen
class Period:
    """A kind of period: a fixed number of `seconds`, or a whole number of `months`.

    One of several days, such as a week, is counted from the date `first_date`.
    """

    name: str
    key: str
    label: str
    day_starts: int
    seconds: int = 0
    months: int = 0
    first_month: int = 0
    first_date: int = 0

    @property
    def origin(self) -> int:
        """When the period whose ordinal is 0 starts, if the length is in seconds."""
        return self.first_date * DAY + self.day_starts

    def fits_in(self, other: "Period") -> bool:
        """Whether each of these lies within one of the other. A week does not fit in a month."""
        if self.months:
            offset = other.first_month - self.first_month
            return bool(other.months) and other.months % self.months == offset % self.months == 0
        if other.months:
            return DAY % self.seconds == 0
        return other.seconds % self.seconds == (other.origin - self.origin) % self.seconds == 0

    @property
    def size(self) -> int:
        """The longest that one lasts, in seconds."""
        return self.seconds or self.months * 31 * DAY

    def start(self, ordinal: Whole) -> Whole:
        since: Any = (
            ordinal * self.seconds
            if self.seconds
            else first_date_of_month(ordinal * self.months + self.first_month) * DAY
        )
        instant: Whole = since + self.origin
        return instant

    def containing(self, instant: Whole) -> Whole:
        since = instant - self.origin
        ordinal: Whole = (
            since // self.seconds
            if self.seconds
            else (month_of_date(since // DAY) - self.first_month) // self.months
        )
        return ordinal

    def text(self, ordinal: int) -> str:
        """Spelt by its start: 2011-10-01 08:00, 2011-10-01 or 2011-10."""
        start = instant_text(self.start(ordinal))
        return start[:7] if self.months else start[:10] if self.seconds >= DAY else start

    def read_years(self, text: str) -> int | None:
        """The year that runs from one calendar year into the next, as 2017-18 does.

        If 2011-12 is also the month in which one starts, then both readings give the same year.
        """
        found = _TWO_YEARS.fullmatch(text.strip())
        if not found or self.months != 12 or not self.first_month % 12:
            return None
        year = int(found[1])
        if not str(year + 1).endswith(found[2]) or not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
            return None
        return year - self.first_month // 12

    def read(self, text: str) -> int | None:
        """The period that starts exactly at the ISO text, or the year that is written like 2017-18."""
        if (year := self.read_years(text)) is not None:
            return year
        instant = read_moment(text, self.day_starts, month_will_do=bool(self.months))
        if instant is None or (0 < self.seconds < DAY and ":" not in text):
            return None
        ordinal = self.containing(instant)
        return ordinal if self.start(ordinal) == instant else None


@frozen
class TrailingWindow:
    """So many `seconds` or `months` before a period, or up to its end if it `includes_own`."""

    seconds: int
    months: int
    includes_own: bool

    def span(self, period: Period, ordinal: Whole) -> tuple[Whole, Whole]:
        """Its first instant, and the one after its last."""
        stop: Any = period.start(ordinal + 1 if self.includes_own else ordinal)
        if self.seconds:
            return stop - self.seconds, stop
        date = (stop - period.day_starts) // DAY
        month = month_of_date(date)
        same_day = first_date_of_month(month - self.months) + date - first_date_of_month(month)
        # A month too short to have that day is left out, so the month up to 30 March starts on 1 March.
        beyond = same_day - first_date_of_month(month - self.months + 1)
        return stop + (same_day - beyond * (beyond > 0) - date) * DAY, stop


@frozen
class BusinessDays:
    """Weekdays that are not public holidays, with the rulebook's corrections."""

    country: str = ""
    subdivision: str = ""
    also_holidays: frozenset[int] = frozenset()
    not_holidays: frozenset[int] = frozenset()

    def includes(self, date: int) -> bool:
        day = as_date(date)
        if day.weekday() >= 5 or date in self.also_holidays:
            return False
        return date in self.not_holidays or day not in _holidays(self.country, self.subdivision, day.year)

    def after(self, date: int, count: int) -> int:
        """The count-th business day after the date, or before it if count is negative."""
        step = 1 if count > 0 else -1
        for _ in range(abs(count)):
            date += step
            while not self.includes(date):
                date += step
        return date


@cache
def _holidays(country: str, subdivision: str, year: int) -> frozenset[dt.date]:
    if not country:
        return frozenset()
    import holidays

    from .diagnostics import refusal

    try:
        return frozenset(holidays.country_holidays(country, subdiv=subdivision or None, years=year))
    except NotImplementedError:
        raise refusal(
            f"no public holidays are known for {country} {subdivision}".rstrip(),
            hint="calendar.business_days takes ISO 3166 codes, such as country: AU and subdivision: WA",
        ) from None


@frozen
class Calendar:
    """`periods` run from finest to coarsest."""

    periods: tuple[Period, ...] = ()
    day_starts: int = 0
    utc_offset: int | None = None
    day_first: bool | None = None
    business_days: BusinessDays = BusinessDays()

    def period(self, name: str) -> Period:
        for period in self.periods:
            if period.name == name:
                return period
        raise KeyError(name)

    @property
    def day(self) -> Period:
        """The rulebook's day, whether or not it declares such a period."""
        return Period("", "", "", self.day_starts, seconds=DAY)

    def start_of_day(self, date: Whole) -> Whole:
        instant: Whole = date * DAY + self.day_starts
        return instant

    def day_text(self, instant: int) -> str:
        """The rulebook's day that holds the instant."""
        return str(as_date((instant - self.day_starts) // DAY))
