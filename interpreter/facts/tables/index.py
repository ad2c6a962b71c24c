"""Finds the row for given keys: in a dense grid where that is not wasteful, otherwise by search."""

import math
from collections.abc import Sequence

import numpy as np

from ...language.diagnostics import refusal
from ...runtime.threads import for_each_slice
from ..base.model import Array, Integers

ALWAYS = -(2**62)
FOREVER = 2**62
SMALL_GRID = 1 << 22
_CELLS_PER_ROW = 4
_CHUNK = 1 << 17


class KeySpace:
    """Numbers every combination of keys within the ranges that a table uses.

    The last key is usually a period, and runs slowest, so that rows of the same time have nearby numbers.
    """

    def __init__(self, keys: Sequence[Array]) -> None:
        self.ranges = [(int(key.min()), int(key.max())) if len(key) else (0, 0) for key in keys]
        self.size = math.prod(high - low + 1 for low, high in self.ranges)
        if self.size >= FOREVER:
            raise refusal("a table's keys have too many combinations to index")

    def codes(self, keys: Sequence[Array]) -> Integers:
        """`size` stands for every combination outside the ranges."""
        codes, outside = np.zeros(1, np.int64), None
        for position, (key, (low, high)) in enumerate(zip(keys[::-1], self.ranges[::-1], strict=True)):
            offset = np.atleast_1d(key)
            offset = np.subtract(offset, low, dtype=np.int64) if low else offset.astype(np.int64, copy=False)
            # Unsigned, a negative offset is too large, so one comparison tests both ends.
            if offset.view(np.uint64).max(initial=0) > high - low:
                beyond = offset.view(np.uint64) > high - low
                outside = beyond if outside is None else outside | beyond
            codes = codes * (high - low + 1) + offset if position else offset
        return codes if outside is None else np.where(outside, self.size, codes)


class KeyIndex:
    """`repeats` pairs the first row that has some keys with each later one."""

    def __init__(self, keys: Sequence[Array], length: int) -> None:
        self._space = space = KeySpace(keys)
        self._grid: Array | None = None
        self.repeats = np.zeros((0, 2), np.int64)
        if space.size <= max(SMALL_GRID, _CELLS_PER_ROW * length):
            grid = np.full(space.size + 1, -1, np.int32)

            def enter(rows: slice) -> None:
                numbers = np.arange(rows.start, rows.stop, dtype=np.int32)
                grid[np.broadcast_to(space.codes([key[rows] for key in keys]), len(numbers))] = numbers

            # Rows with the same keys take one cell, whichever comes last, and so show in the count.
            for_each_slice(enter, length, _CHUNK)
            if np.count_nonzero(grid >= 0) == length:
                self._grid = grid if space.size > _CHUNK else grid.astype(np.int64)
                return
        codes = np.broadcast_to(space.codes(keys), length)
        order = np.argsort(codes, kind="stable")
        self._codes = np.append(codes[order], FOREVER)
        self._rows = np.append(order, -1).astype(np.int32)
        later = np.flatnonzero(self._codes[1:] == self._codes[:-1]) + 1
        self.repeats = np.column_stack(
            [order[np.searchsorted(self._codes, self._codes[later])], order[later]]
        )

    def rows(self, keys: Sequence[Array]) -> Integers:
        codes = self._space.codes(keys)
        if self._grid is not None:
            return self._grid.take(codes).astype(np.int64, copy=False)
        at = np.searchsorted(self._codes, codes)
        return np.where(self._codes.take(at) == codes, self._rows.take(at), np.int64(-1))


class DatedIndex:
    """Rows that hold from `starts` until `ends` or, without those, until the next with their keys.

    `repeats` pairs rows that start together, and `overlaps` others that hold at the same time.
    """

    def __init__(self, keys: Sequence[Array], starts: Integers, ends: Integers | None) -> None:
        codes = np.broadcast_to(KeySpace(keys).codes(keys), len(starts))
        _, firsts, groups = np.unique(codes, return_index=True, return_inverse=True)
        self._groups = KeyIndex([key[firsts] for key in keys], len(firsts))
        # Time is cut into epochs within which no row starts or ends.
        self._edges = np.unique(np.concatenate([[ALWAYS], starts, starts[:0] if ends is None else ends]))
        self._epochs = len(self._edges) + 1
        begins = self._slots(groups, starts)
        order = np.argsort(begins, kind="stable")
        begins = begins[order]
        stops = (groups[order] + 2) * self._epochs if ends is None else self._slots(groups, ends)[order]
        together = begins[1:] == begins[:-1]
        self.repeats = np.column_stack([order[:-1], order[1:]])[together]
        self.overlaps = self.repeats[:0]
        if ends is not None:
            reach = np.maximum.accumulate(stops)
            inside = np.flatnonzero((begins[1:] < reach[:-1]) & ~together)
            self.overlaps = np.column_stack([order[np.searchsorted(reach, reach[inside])], order[inside + 1]])
        self._begins = np.append(0, begins)
        self._stops = np.append(0, stops)
        self._rows = np.append(-1, order)
        size = (len(firsts) + 1) * self._epochs
        self._grid = self._search(np.arange(size)).astype(np.int32) if size <= SMALL_GRID // 4 else None

    def rows(self, keys: Sequence[Array], instants: Array) -> Integers:
        slots = self._slots(self._groups.rows(keys), np.maximum(instants, ALWAYS, dtype=np.int64))
        return self._search(slots) if self._grid is None else self._grid.take(slots).astype(np.int64)

    def _slots(self, groups: Integers, instants: Integers) -> Integers:
        """Group -1, which is no group, takes the first run of slots."""
        slots: Integers = (groups + 1) * self._epochs + np.searchsorted(self._edges, instants, side="right")
        return slots

    def _search(self, slots: Integers) -> Integers:
        at = np.searchsorted(self._begins, slots, side="right") - 1
        return np.where(slots < self._stops[at], self._rows[at], -1)
