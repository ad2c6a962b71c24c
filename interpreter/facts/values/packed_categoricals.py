"""Finds the distinct texts of a column by hashing its bytes, eight at a time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.csv_spans import Spans
from ..base.model import Array, Bits
from .decimals import narrowest

_LONGEST = 64
_LEAST_BITS = 16
_SAMPLE, _SHORTEST_RUN = 512, 8
_MIXER = 0x9E3779B97F4A7C15
# Row `n` keeps the first `n` bytes.
_KEEP = (np.tri(_LONGEST + 1, _LONGEST, -1, np.uint8) * 0xFF).view("<u8")


class PackedCategorical(NamedTuple):
    """Row `n` holds `texts[codes[n]]`."""

    codes: Array
    texts: NDArray[np.bytes_]


def code_packed_words(cells: Spans) -> PackedCategorical | None:
    """None if a cell is too long."""
    if (longest := int(cells.lengths.max())) > _LONGEST:
        return None
    # NumPy is quickest at moving rows whose size is a power of two.
    count = 1 << (max(0, longest - 1) // 8).bit_length()
    packed = cells.packed(count)
    packed &= _KEEP[:, :count].take(cells.lengths, axis=0)
    return code_packed(packed)


def code_packed(packed: Bits) -> PackedCategorical:
    """Each row of `packed` is the bytes of one text, padded with zeros."""
    distinct, codes = distinct_rows(packed)
    return PackedCategorical(codes, packed.take(distinct, axis=0).view(f"S{8 * packed.shape[1]}").ravel())


def distinct_rows(packed: Bits) -> tuple[Array, Array]:
    """The position of a row with each distinct content, and every row's code."""
    # A file is usually in order of some key, and then only the first row of each run need be hashed.
    if len(_run_starts(packed[:_SAMPLE])) * _SHORTEST_RUN > min(_SAMPLE, len(packed)):
        return _hashed(packed)
    starts = _run_starts(packed)
    distinct, codes = _hashed(packed.take(starts, axis=0))
    return starts.take(distinct), codes.repeat(np.diff(starts, append=len(packed)))


def _run_starts(packed: Bits) -> Array:
    return np.concatenate([[0], _unequal_rows(packed[1:], packed[:-1]) + 1])


def _unequal_rows(these: Bits, those: Bits) -> Array:
    differs = these != those
    if (count := differs.shape[1]) > 1:
        differs = differs.view(f"u{count}") != 0
    return np.flatnonzero(differs)


def _hashed(packed: Bits, attempt: int = 0) -> tuple[Array, Array]:
    """A hash only proposes a text. The rows that differ from theirs are settled in a further attempt.

    The first attempt is the quickest: most columns have few texts, so it takes them from a sample.
    """
    count = packed.shape[1]
    mixers = np.array([pow(_MIXER, attempt * count + at + 1, 2**64) for at in range(count)], np.uint64)
    hashes = (packed ^ (packed >> 32) if attempt else packed) @ mixers
    sample = np.arange(len(packed) if attempt else min(len(packed), _SAMPLE))
    bits = max(_LEAST_BITS, len(sample).bit_length() + 1)
    hashes >>= 64 - bits
    slots = hashes.view(np.int64)
    first_row = np.empty(1 << bits, narrowest(len(packed)))
    first_row[slots[: len(sample)][::-1]] = sample[::-1]
    distinct = np.flatnonzero(first_row.take(slots[: len(sample)]) == sample)
    code = np.zeros_like(first_row)
    code[slots.take(distinct)] = np.arange(len(distinct))
    codes = code.take(slots)
    if len(others := _unequal_rows(packed.take(distinct, axis=0).take(codes, axis=0), packed)):
        more, their_codes = _hashed(packed.take(others, axis=0), attempt + 1)
        codes[others] = their_codes.astype(codes.dtype) + len(distinct)
        distinct = np.concatenate([distinct, others.take(more)])
    return distinct, codes.astype(narrowest(len(distinct)))
