"""Reads a whole column of times in their usual spelling, 2011-10-01 14:30, with or without :00 seconds."""

from collections.abc import Callable, Sequence

import numpy as np

from ...language import limits
from ...language.calendar import DAY, HOUR, first_date_of_month
from ..base.model import Flags, Integers

_PATTERN = "0000-00-00 00:00:00"
_WITHOUT_SECONDS = 16
_DATE = len("2011-10-01")
_OTHER_PIECES = (", at ", ", time ", ", hour ", ", number ", ", from midnight ")


def read_iso_times(texts: Sequence[str]) -> tuple[Integers, Flags]:
    """Each text's instant, and whether it is a real time so spelt. The instant of any other is 0."""
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    characters = np.array(texts, f"U{len(_PATTERN)}").view(np.int32).reshape(-1, len(_PATTERN))
    digits = np.ascontiguousarray(characters.T) - np.array([[ord(each)] for each in _PATTERN], np.int32)
    usual = (lengths == _WITHOUT_SECONDS) | (
        (lengths == len(_PATTERN)) & ~digits[_WITHOUT_SECONDS:].any(axis=0)
    )
    for row, expected in zip(digits, _PATTERN[:_WITHOUT_SECONDS], strict=False):
        usual &= row.view(np.uint32) <= (9 if expected == "0" else 0)
    digits *= usual
    century, year, month, day, hour, minute = (
        digits[at] * np.int64(10) + digits[at + 1] for at in (0, 2, 5, 8, 11, 14)
    )
    year += century * 100
    months = year * 12 + month - 1
    date = first_date_of_month(months) + day - 1
    usual &= (year >= limits.FIRST_YEAR) & (year <= limits.LAST_YEAR) & (month >= 1) & (month <= 12)
    usual &= (day >= 1) & (date < first_date_of_month(months + 1)) & (hour < 24) & (minute < 60)
    return (date * DAY + hour * HOUR + minute * 60) * usual, usual


def is_in_pieces(text: str) -> bool:
    """Whether a layout made it from a date as long as the usual one, and a time, an hour or a number."""
    return text.startswith(_OTHER_PIECES, _DATE)


def read_iso_pieces(
    texts: Sequence[str], read: Callable[[str], object], periods_in_a_day: int
) -> tuple[Integers, Flags]:
    """The period of each text such as "2011-10-01, number 14", and whether it is a real one so spelt.

    The other pieces mean the same on every day, so `read` is asked of each only once, on day 0.
    """
    midnights, usual = read_iso_times([text[:_DATE] + " 00:00" for text in texts])
    others = [text[_DATE:] for text in texts]
    meanings = {each: read(f"1970-01-01{each}") for each in set(others) if each.startswith(_OTHER_PIECES)}
    periods = {each: period for each, period in meanings.items() if isinstance(period, int)}
    usual &= np.array([each in periods for each in others], np.bool_)
    on_day_0 = np.array([periods.get(each, 0) for each in others], np.int64)
    return (midnights // DAY * periods_in_a_day + on_day_0) * usual, usual
