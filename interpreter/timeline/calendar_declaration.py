"""Reads the `calendar` section of a rulebook, and the dates that rule files give."""

import re
from itertools import pairwise

from ..language.calendar import DAY, HOUR, BusinessDays, Calendar, Period, read_clock, read_moment
from .yaml_nodes import Node

_MONTHS = "january february march april may june july august september october november december"
_SECONDS = {"minute": 60, "hour": HOUR, "day": DAY}


def read_calendar(node: Node) -> Calendar:
    fields = node.fields(("periods",), ("day_starts", "utc_offset", "date_order", "business_days"))
    day_starts = _clock(fields["day_starts"].text(), fields["day_starts"]) if "day_starts" in fields else 0
    declared = fields["periods"].mapping()
    periods = sorted((_period(name, declared[name], day_starts) for name in declared), key=lambda p: p.size)
    if not periods:
        raise fields["periods"].error("a calendar needs at least one period")
    for finer, coarser in pairwise(periods):
        if not _fits(finer, coarser):
            raise declared[finer.name].error(f"each {finer.name} must lie within one longer {coarser.name}")
    order = fields["date_order"].choice(("day-first", "month-first")) if "date_order" in fields else None
    return Calendar(
        tuple(periods),
        day_starts,
        _offset(fields["utc_offset"]) if "utc_offset" in fields else None,
        None if order is None else order == "day-first",
        _business_days(fields["business_days"]) if "business_days" in fields else BusinessDays(),
    )


def read_instant(node: Node, day_starts: int) -> int:
    instant = read_moment(node.text(), day_starts)
    if instant is None:
        raise node.error(f"'{node.text()}' is not a date", "write 2011-07-01, or 2011-07-01 14:30")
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
    length = re.fullmatch(r"([1-9][0-9]{0,3}) (minute|hour|day|month|year)s?", fields["length"].text())
    count, unit = (int(length[1]), length[2]) if length else (0, "")
    seconds = count * _SECONDS.get(unit, 0)
    months = count * {"month": 1, "year": 12}.get(unit, 0)
    if not length or (DAY % seconds if seconds else 12 % months):
        raise fields["length"].error(
            "a period divides a day or a year evenly", "write 15 minutes, 1 day, 3 months or 1 year"
        )
    first = _MONTHS.split().index(fields["starts"].choice(_MONTHS.split())) if "starts" in fields else 0
    label = fields["label"].text() if "label" in fields else name
    return Period(name, fields["key"].text(), label, day_starts, seconds, months, first % (months or 1))


def _fits(finer: Period, coarser: Period) -> bool:
    if finer.size == coarser.size:
        return False
    if finer.seconds:
        return coarser.seconds % finer.seconds == 0
    return (
        coarser.months % finer.months == 0 and (coarser.first_month - finer.first_month) % finer.months == 0
    )


def _business_days(node: Node) -> BusinessDays:
    fields = node.fields(optional=("country", "subdivision", "also_holidays", "not_holidays"))
    country, subdivision = (fields[n].text() if n in fields else "" for n in ("country", "subdivision"))
    added, removed = (
        frozenset(map(read_date, fields[n].items() if n in fields else []))
        for n in ("also_holidays", "not_holidays")
    )
    return BusinessDays(country, subdivision, added, removed)
