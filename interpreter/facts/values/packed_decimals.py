"""Reads plain decimals, such as -1234.5, eight characters at a time in 64-bit integers.

A cell is shifted so that its last character is the integer's top byte, with zeros before its first.
"""

from typing import NamedTuple

import numpy as np

from ..base.csv_spans import Spans
from ..base.model import Array, Bits, Flags, Integers
from .decimals import Decimals, fewest_places

_EACH_BYTE = 0x0101010101010101
_POINT, _MINUS = ord(".") ^ ord("0"), ord("-") ^ ord("0")
_MOST_DIGITS = 18
_POWERS = 10 ** np.arange(_MOST_DIGITS + 1)


class _Piece(NamedTuple):
    """Up to eight characters. Where every row has its point in one place, the last two have one row."""

    digits: Integers
    has_point: Flags
    places: Array


def read_packed_decimals(cells: Spans) -> Decimals | None:
    """None unless every cell is blank or a plain decimal of at most 16 characters."""
    lengths, longest = cells.lengths, int(cells.lengths.max())
    if longest > 16:
        return None
    first = cells.packed(1).ravel()
    negative = first.astype(np.uint8) == ord("-")
    signed = bool(negative.any())
    first ^= _EACH_BYTE * ord("0")
    if signed:
        first -= negative * np.uint64(_MINUS)
    piece = _read_piece(first, lengths) if longest <= 8 else _read_two_pieces(first, cells)
    if piece is None:
        return None
    values, blank = piece.digits, None
    if lengths.min() <= 2:
        blank = lengths == 0
        if ((lengths - negative - piece.has_point == 0) & ~blank).any():
            return None
    places = int(piece.places.max())
    if piece.places.min() < places:
        if (lengths - piece.places).max() + places > _MOST_DIGITS:
            return None
        values *= _POWERS.take(places - piece.places)
    blank = blank if blank is not None and blank.any() else None
    numbers = fewest_places(Decimals(values, places, int(values.max()), blank))
    if signed:
        np.multiply(numbers.values, 1 - 2 * negative.view(np.int8), out=numbers.values)
    return numbers


def _read_two_pieces(first: Bits, cells: Spans) -> _Piece | None:
    head_lengths = np.minimum(cells.lengths, 8)
    rest = Spans(cells.data, cells.starts + 8, cells.lengths - head_lengths)
    head = _read_piece(first, head_lengths)
    tail = _read_piece(rest.packed(1).ravel() ^ np.uint64(_EACH_BYTE * ord("0")), rest.lengths)
    if head is None or tail is None or (head.has_point & tail.has_point).any():
        return None
    digits = head.digits * _POWERS.take(rest.lengths - tail.has_point) + tail.digits
    places = np.where(head.has_point, head.places + rest.lengths, tail.places)
    return _Piece(digits, head.has_point | tail.has_point, places)


def _read_piece(packed: Bits, lengths: Integers) -> _Piece | None:
    """Each byte of `packed` is a character xor "0", so a digit is its own value. It is overwritten."""
    packed <<= (64 - 8 * lengths).view(np.uint64)
    # Most columns have the point in one place throughout, so the first row's is tried first.
    for rows in (packed[:1], packed):
        # No digit has bit 4 set. Whatever has it is taken for a point, and must then cancel to nothing.
        point = (rows >> 4) & _EACH_BYTE
        digits = packed ^ (point * _POINT)
        if digits.view(np.uint8).max() <= 9 and not (digits & (point * 0xFF)).max():
            break
    else:
        return None
    has_point = point != 0
    before = point - has_point
    if (point & before).max():
        return None
    whole = np.bitwise_and(digits, before, out=packed)
    whole *= 0xFF
    digits += whole  # moves the whole part up a byte, over the point
    for size in (1, 2, 4):
        # Joins neighbours: digits into pairs, pairs into fours, fours into eight.
        pairs = digits.view(f"<u{2 * size}")
        pairs *= (10**size << 8 * size) + 1
        pairs >>= 8 * size
    return _Piece(digits.view(np.int64), has_point, (7 - (np.bitwise_count(before) >> 3)) * has_point)
