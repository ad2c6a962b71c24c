"""Reads a whole column of times in a usual spelling, such as 2011-10-01 14:30, with or without :00."""

from collections.abc import Callable, Sequence

import numpy as np

from ...language import limits
from ...language.calendar import DAY, HOUR, first_date_of_month
from ..base.model import Array, Flags, Integers

_DATE = len("2011-10-01")
_OTHER_PIECES = (", at ", ", time ", ", hour ", ", number ", ", from midnight ")
# Each letter stands for a digit of the year, month, day, hour or minute.
_YEAR_FIRST, _DAY_FIRST = ("YYYY-MM-DD hh:mm", "YYYY/MM/DD hh:mm"), "DD/MM/YYYY hh:mm"
_ENDINGS = ("", ":00")
# One more than the longest, so that a longer text does not pass for it when it is cut short.
_WIDTH = len("2011-10-01 14:30:00") + 1


def read_iso_times(texts: Sequence[str], *, is_day_first: bool = False) -> tuple[Integers, Flags]:
    """Each text's instant, and whether it is a real time in a usual spelling."""
    instants, usual = np.zeros(len(texts), np.int64), np.zeros(len(texts), np.bool_)
    # NumPy pads with nulls, so a text that has its own could pass for a shorter one.
    if "\0" in "".join(texts):
        return instants, usual
    characters = np.array(texts, f"U{_WIDTH}").view(np.uint32).reshape(-1, _WIDTH).T.copy()
    for spelling in (*_YEAR_FIRST, _DAY_FIRST) if is_day_first else _YEAR_FIRST:
        if len(rows := np.flatnonzero(_is_spelt(characters, spelling))):
            instants[rows], usual[rows] = _instants(characters[:, rows], spelling)
    return instants * usual, usual


def _is_spelt(characters: Array, spelling: str) -> Flags:
    """`characters[n]` holds the code of each text's character number `n`."""
    fits = np.ones(characters.shape[1], np.bool_)
    for codes, wanted in zip(characters, spelling, strict=False):
        fits &= (codes >= ord("0")) & (codes <= ord("9")) if wanted.isalpha() else codes == ord(wanted)
    rest, ends = characters[len(spelling) :], np.zeros_like(fits)
    for ending in _ENDINGS:
        padded = np.array([*map(ord, ending.ljust(len(rest), "\0"))], np.uint32)
        ends |= (rest == padded[:, None]).all(axis=0)
    return fits & ends


def _instants(characters: Array, spelling: str) -> tuple[Integers, Flags]:
    numbers = dict.fromkeys("YMDhm", np.zeros(characters.shape[1], np.int64))
    for codes, letter in zip(characters, spelling, strict=False):
        if letter in numbers:
            numbers[letter] = 10 * numbers[letter] + (codes - ord("0"))
    year, month, day, hour, minute = numbers.values()
    months = 12 * year + month - 1
    date = first_date_of_month(months) + day - 1
    is_real = (year >= limits.FIRST_YEAR) & (year <= limits.LAST_YEAR) & (month >= 1) & (month <= 12)
    is_real &= (day >= 1) & (date < first_date_of_month(months + 1)) & (hour < 24) & (minute < 60)
    return date * DAY + hour * HOUR + minute * 60, is_real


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
