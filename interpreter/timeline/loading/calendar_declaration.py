"""Reads the `calendar` section of a rulebook, and the dates that rule files give."""

import re
from itertools import combinations

from ...language.calendar import (
    DAY,
    FIRST_MONDAY,
    HOUR,
    MONTH_NAMES,
    WEEKDAYS,
    BusinessDays,
    Calendar,
    Period,
    beyond_years,
    read_clock,
    read_moment,
)
from ..yaml_nodes import Node, items_in, text_in

_MONTHS = [name.lower() for name in MONTH_NAMES]
_MOST_DAYS = 28
_SECONDS = {"minute": 60, "hour": HOUR, "day": DAY, "week": 7 * DAY}


def read_calendar(node: Node) -> Calendar:
    fields = node.fields(("periods",), ("day_starts", "utc_offset", "date_order", "business_days"))
    day_starts = _clock(fields["day_starts"].text(), fields["day_starts"]) if "day_starts" in fields else 0
    declared = fields["periods"].mapping()
    periods = sorted((_period(name, declared[name], day_starts) for name in declared), key=lambda p: p.size)
    if not periods:
        raise fields["periods"].error("a calendar needs at least one period")
    for finer, coarser in combinations(periods, 2):
        # Weeks may straddle months, so long as some shorter period fits in both.
        straddles = finer.seconds > DAY and coarser.months and finer is not periods[0]
        if finer.size == coarser.size or not (straddles or finer.fits_in(coarser)):
            raise declared[finer.name].error(f"each {finer.name} must lie within one longer {coarser.name}")
    order = fields.get("date_order")
    return Calendar(
        tuple(periods),
        day_starts,
        _offset(fields["utc_offset"]) if "utc_offset" in fields else None,
        order.choice(("day-first", "month-first")) == "day-first" if order else None,
        _business_days(fields["business_days"]) if "business_days" in fields else BusinessDays(),
    )


def read_instant(node: Node, day_starts: int) -> int:
    instant = read_moment(node.text(), day_starts)
    if instant is None:
        hint = beyond_years(node.text()) or "write 2011-07-01, or 2011-07-01 14:30"
        raise node.error(f"'{node.text()}' is not a date", hint)
    return instant


def read_date(node: Node) -> int:
    return read_instant(node, 0) // DAY


def _clock(text: str, node: Node) -> int:
    seconds = read_clock(text)
    if seconds is None:
        raise node.error(f"'{node.text()}' is not a time of day", "write hours and minutes, such as 06:30")
    return seconds


def _offset(node: Node) -> int:
    text = node.text().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    seconds = _clock(text[1:] if text.startswith(("+", "-")) else text, node)
    return -seconds if text.startswith("-") else seconds


def _period(name: str, node: Node, day_starts: int) -> Period:
    fields = node.fields(("length", "key"), ("label", "starts"))
    length = re.fullmatch(r"([1-9][0-9]{0,3}) (minute|hour|day|week|month|year)s?", fields["length"].text())
    count, unit = (int(length[1]), length[2]) if length else (0, "")
    seconds = count * _SECONDS.get(unit, 0)
    months = count * {"month": 1, "year": 12}.get(unit, 0)
    is_days = DAY < seconds <= _MOST_DAYS * DAY and seconds % DAY == 0
    if not length or not (is_days or (DAY % seconds if seconds else 12 % months) == 0):
        raise fields["length"].error(
            f"a period divides a day or a year evenly, or lasts up to {_MOST_DAYS} whole days",
            "write 15 minutes, 1 day, 7 days, 3 months or 1 year",
        )
    key, label = fields["key"].text(), text_in(fields, "label") or name
    if is_days:
        first_date = _first_date(fields.get("starts"), node, seconds // DAY)
        return Period(name, key, label, day_starts, seconds=seconds, first_date=first_date)
    first = _MONTHS.index(fields["starts"].choice(_MONTHS)) if "starts" in fields else 0
    return Period(name, key, label, day_starts, seconds, months, first % (months or 1))


def _first_date(starts: Node | None, period: Node, days: int) -> int:
    """A week starts on a weekday. A period of any other number of days needs a date to count from."""
    text = "" if starts is None else starts.text().capitalize()
    if days == len(WEEKDAYS) and text in WEEKDAYS:
        return (FIRST_MONDAY + WEEKDAYS.index(text)) % days
    if (instant := None if ":" in text else read_moment(text, 0)) is not None:
        return instant // DAY % days
    example = "Saturday" if days == len(WEEKDAYS) else "2011-10-01, or any other date on which one starts"
    raise (starts or period).error(f"say when a period of {days} days starts", f"write starts: {example}")


def _business_days(node: Node) -> BusinessDays:
    fields = node.fields(optional=("country", "subdivision", "also_holidays", "not_holidays"))
    added, removed = (
        frozenset(map(read_date, items_in(fields, n))) for n in ("also_holidays", "not_holidays")
    )
    return BusinessDays(text_in(fields, "country"), text_in(fields, "subdivision"), added, removed)
