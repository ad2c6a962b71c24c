"""Matches the rows of two sets of totals by their keys."""

from collections.abc import Sequence

import numpy as np

from ...evaluate.base.exact import Array, Exact
from .totals import Totals

# To save memory, no more rows than this are looked up at once.
_MOST_ROWS = 1 << 17


def all_keys(one: Totals, other: Totals) -> tuple[list[Array], list[Array], int]:
    """The rows of keys on either side, in order; where each side's rows are among them; and their count.

    A year's ledger has millions of lines, so the sides are merged one key at a time, not laid end to end.
    """
    by_key = list(zip(one.keys, other.keys, strict=True))
    codes, count = [np.zeros(len(side.values), np.int64) for side in (one, other)], 1
    for columns in by_key:
        digits: Sequence[Array] = columns
        low = min(int(each.min(initial=0)) for each in columns)
        width = max(int(each.max(initial=0)) for each in columns) - low + 1
        if count * width >= 2**62:
            codes, count = _ranks(codes)
            digits, width = _ranks(columns)
            low = 0
        for code, digit in zip(codes, digits, strict=True):
            code *= width
            code += digit
            code -= low
        count *= width
    codes, count = _ranks(codes)
    keys = [np.empty(count, np.result_type(*columns)) for columns in by_key]
    for key, columns in zip(keys, by_key, strict=True):
        for rows, column in zip(codes, columns, strict=True):
            key[rows] = column
    return keys, codes, count


def _ranks(codes: Sequence[Array]) -> tuple[list[Array], int]:
    """Each code's position among the distinct codes of all these columns, and how many those are."""
    every = np.concatenate(codes)
    every.sort(kind="stable")
    every = every[np.append(True, every[1:] != every[:-1])[: len(every)]]
    return [every.searchsorted(each) for each in codes], len(every)


def placed(values: Exact, positions: Array, size: int) -> Exact:
    """Each value at a position of its own, and zero elsewhere."""
    spread = np.zeros(size, values.values.dtype)
    spread[positions] = values.values
    return Exact(spread, values.denominator, values.bound)


def at_keys(totals: Totals, keys: Sequence[Array], size: int) -> Exact:
    """The total for each of `size` rows of keys, or zero where there is none."""
    rows, parts = Totals(keys, Exact.constant(0, size)), []
    for first in range(0, size or 1, _MOST_ROWS):
        some, is_near = rows[first : first + _MOST_ROWS], np.ones(len(totals.values), np.bool_)
        for wanted, had in zip(some.keys, totals.keys, strict=True):
            is_near[is_near] = np.isin(had[is_near], wanted)
        near = totals[is_near]
        _, (asked, found), count = all_keys(some, near)
        parts.append(placed(near.values, found, count)[asked])
    return Exact.joined(parts)
