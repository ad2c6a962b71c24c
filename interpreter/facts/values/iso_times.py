"""Reads a whole column of times in their usual spelling, 2011-10-01 14:30, with or without :00 seconds."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from ...language import limits
from ...language.calendar import DAY
from ..base.model import Flags, Integers

_USUAL = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}(?::00)?")
_DATE = len("2011-10-01")
_OTHER_PIECES = (", at ", ", time ", ", hour ", ", number ", ", from midnight ")


def read_iso_times(texts: Sequence[str]) -> tuple[Integers, Flags]:
    """Each text's instant, and whether it was read. None is, if one so spelt is not a real time."""
    try:
        times = np.array([text if _USUAL.fullmatch(text) else "NaT" for text in texts], "datetime64[s]")
    except ValueError:
        times = np.full(len(texts), "NaT", "datetime64[s]")
    usual = (times >= np.datetime64(f"{limits.FIRST_YEAR:04}")) & (
        times < np.datetime64(f"{limits.LAST_YEAR + 1}")
    )
    return times.view(np.int64) * usual, usual


def without_slashes(text: str, is_day_first: bool) -> str:
    """2011/10/01 14:30, and 01/10/2011 14:30 if the day is known to come first, in the usual spelling."""
    if text[4:8:3] == "//":
        return text.replace("/", "-", 2)
    if is_day_first and text[2:6:3] == "//":
        return f"{text[6:10]}-{text[3:5]}-{text[:2]}{text[10:]}"
    return text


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
