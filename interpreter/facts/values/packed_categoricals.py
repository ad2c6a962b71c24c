"""Finds the distinct texts of a column by hashing its bytes, eight at a time."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.csv_spans import Spans
from .decimals import narrowest

_LONGEST = 64
_SAMPLE, _SHORTEST_RUN = 512, 8
_MIXER = 0x9E3779B97F4A7C15
# _KEEP[_LONGEST + n] keeps the first n bytes of eight.
_KEEP = np.array([(1 << 8 * min(8, max(0, n))) - 1 for n in range(-_LONGEST, _LONGEST + 1)], np.uint64)


class PackedCategorical(NamedTuple):
    """Row `n` holds `texts[codes[n]]`."""

    codes: NDArray[Any]
    texts: NDArray[np.bytes_]


def code_packed_words(cells: Spans) -> PackedCategorical | None:
    """None if a cell is too long."""
    shortest, longest = int(cells.lengths.min()), int(cells.lengths.max())
    if longest > _LONGEST:
        return None
    packed, parts = cells.packed(max(1, -(-longest // 8))), []
    for position, part in enumerate(packed.T):
        keep = _KEEP[_LONGEST - 8 * position :]
        same_for_all = keep[shortest] == keep[longest]
        parts.append(part & (keep[shortest] if same_for_all else keep.take(cells.lengths)))
    return _coded(parts)


def code_texts(texts: NDArray[np.bytes_]) -> PackedCategorical:
    """The same for texts that are already cut out."""
    count = max(1, -(-texts.itemsize // 8))
    return _coded(list(np.ascontiguousarray(texts.astype(f"S{8 * count}").view("<u8").reshape(-1, count).T)))


def distinct_rows(parts: Sequence[NDArray[np.uint64]]) -> tuple[NDArray[Any], NDArray[Any]]:
    """A row that holds each distinct combination of the parts, and every row's code."""
    # A file is usually in order of some key, and then only the first row of each run need be hashed.
    if len(_run_starts([part[:_SAMPLE] for part in parts])) * _SHORTEST_RUN > min(_SAMPLE, len(parts[0])):
        return _hashed(parts)
    starts = _run_starts(parts)
    distinct, codes = _hashed([part.take(starts) for part in parts])
    return starts.take(distinct), codes.repeat(np.diff(starts, append=len(parts[0])))


def _run_starts(parts: Sequence[NDArray[np.uint64]]) -> NDArray[Any]:
    changes = np.logical_or.reduce([part[1:] != part[:-1] for part in parts])
    return np.append(0, np.flatnonzero(changes) + 1)


def _hashed(parts: Sequence[NDArray[np.uint64]]) -> tuple[NDArray[Any], NDArray[Any]]:
    rows = np.arange(len(parts[0]))
    leaders = _leaders(parts, rows, _MIXER)
    distinct = np.flatnonzero(leaders == rows)
    codes = np.empty(len(rows), narrowest(len(distinct)))
    codes[distinct] = np.arange(len(distinct))
    return distinct, codes.take(leaders)


def _coded(parts: Sequence[NDArray[np.uint64]]) -> PackedCategorical:
    distinct, codes = distinct_rows(parts)
    texts = np.column_stack([part.take(distinct) for part in parts]).astype("<u8", copy=False)
    return PackedCategorical(codes, texts.view(f"S{8 * len(parts)}").ravel())


def _leaders(parts: Sequence[NDArray[np.uint64]], rows: NDArray[Any], mixer: int) -> NDArray[Any]:
    """For each row, the one row that stands for all with the same bytes."""
    mixed = parts[0] * mixer
    for part in parts[1:]:
        mixed ^= mixed >> 32
        mixed += part
        mixed *= mixer
    bits = len(rows).bit_length() + 1
    slots = (mixed >> (64 - bits)).view(np.int64)
    table = np.empty(1 << bits, np.int64)
    table[slots[::-1]] = rows[::-1]
    leaders: NDArray[Any] = table.take(slots)
    # A hash only proposes a leader. Rows that differ from theirs are settled among themselves.
    differs = np.logical_or.reduce([part.take(leaders) != part for part in parts])
    if len(others := np.flatnonzero(differs)):
        again = _leaders([part.take(others) for part in parts], rows[: len(others)], mixer * _MIXER % 2**64)
        leaders[others] = others.take(again)
    return leaders
