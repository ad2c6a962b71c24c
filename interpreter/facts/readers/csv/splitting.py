"""Finds the cells in a block of CSV without copying them out.

The places of a character are held as bits, one for each byte of the block and the lowest first, so that
one operation looks at 64 bytes.
"""

import csv

import numpy as np

from ...base.csv_spans import SpanGrid
from ...base.model import Array, Bits, Bytes, Integers

_BYTES_AT_A_TIME = 1 << 20
# The bytes with which a space of any script starts in UTF-8.
_MAY_START_A_SPACE = np.isin(np.arange(256), [*range(ord(" ") + 1), 0xC2, 0xE1, 0xE2, 0xE3])
_IS_LETTER_OR_DIGIT = np.array([bytes([byte]).isalnum() for byte in range(256)])


def split_in_place(block: bytes, width: int, separator: str) -> SpanGrid | None:
    """The block's cells, if it is UTF-8, its quoting is sound, and every row is full and surely not blank."""
    data = np.frombuffer(block, np.uint8)
    if not block.endswith(b"\n") or (data.view(np.int8).min() <= 0 and not _is_text(block)):
        return None
    characters = ["\n", separator, *(each for each in '\r"' if each.encode() in block)]
    places = _places(data, characters)
    row_ends = feeds = places["\n"]
    cell_ends = feeds | places[separator]
    returns, quotes = places.get("\r"), places.get('"')
    if returns is not None and (_next(returns) & ~feeds).any():
        return None
    quoted_cells = 0
    if quotes is not None:
        outside = ~_within_quotes(quotes)
        row_ends, cell_ends = feeds & outside, cell_ends & outside
        cell_starts = _next(cell_ends)
        cell_starts[0] |= 1
        # A mark opens at the start of a cell and closes at its end, unless it is one of a pair.
        opening, after_closing = quotes & ~outside, _next(quotes & outside)
        may_follow = cell_ends | quotes if returns is None else cell_ends | quotes | returns
        if (opening & ~(cell_starts | after_closing)).any() or (after_closing & ~may_follow).any():
            return None
        quoted_cells = _count(opening & cell_starts)
    next_rows = _positions(row_ends) + 1
    if not len(next_rows) or next_rows[-1] != len(data):
        return None
    starts = _cell_starts(cell_ends, np.append(0, next_rows[:-1]), width)
    if (starts[-1] != next_rows).any():
        return None
    line_count, lines = _count(feeds), None
    if line_count > len(next_rows):
        # So long a row comes of a stray mark, which the reader of single lines will point out.
        if (next_rows - starts[0]).max() > csv.field_size_limit():
            return None
        lines = _positions(feeds).searchsorted(starts[0])
    grid = SpanGrid(
        data=data,
        starts=starts,
        returns=None if returns is None else data.take(next_rows - 2) == ord("\r"),
        quoted={0: False, width * len(next_rows): True}.get(quoted_cells),
        line_count=line_count,
        lines=lines,
    )
    return None if _may_have_a_blank_row(grid) else grid


def _is_text(block: bytes) -> bool:
    try:
        return "\0" not in block.decode()
    except UnicodeDecodeError:
        return False


def _may_have_a_blank_row(grid: SpanGrid) -> bool:
    """Such a row must be left out. The first byte of each row usually shows that there is none."""
    first = grid.column(0)
    if first.lengths.min() and not _MAY_START_A_SPACE.take(first.data.take(first.starts)).any():
        return False
    return not np.logical_or.reduceat(_IS_LETTER_OR_DIGIT[grid.data], grid.starts[0]).all()


def _places(data: Bytes, characters: list[str]) -> dict[str, Bits]:
    # Each piece is small enough to stay in the processor's cache from one operation to the next.
    pieces = (data[start : start + _BYTES_AT_A_TIME] for start in range(0, len(data), _BYTES_AT_A_TIME))
    found = [[np.packbits(p == ord(each), bitorder="little") for each in characters] for p in pieces]
    padding = np.zeros(8 * (len(data) // 64 + 1) - (len(data) + 7) // 8, np.uint8)
    joined = (np.concatenate([*bits, padding]).view("<u8") for bits in zip(*found, strict=True))
    return dict(zip(characters, joined, strict=True))


def _next(bits: Bits) -> Bits:
    """The places that follow these."""
    moved: Bits = bits << np.uint64(1)
    moved[1:] |= bits[:-1] >> 63
    return moved


def _count(bits: Array) -> int:
    return int(np.bitwise_count(bits).sum())


def _within_quotes(quotes: Bits) -> Bits:
    """The places with an odd number of marks up to and including them."""
    odd = quotes.copy()
    for distance in (1, 2, 4, 8, 16, 32):
        odd ^= odd << distance
    odd[1:] ^= np.bitwise_xor.accumulate(odd[:-1].view(np.int64) >> 63).view(np.uint64)
    return odd


def _positions(bits: Bits) -> Integers:
    """The longer the words that hold one place at most, the fewer there are to search."""
    count = _count(bits)
    for size in (8, 2, 1):
        words = bits.view(f"<u{size}")
        if np.count_nonzero(words) == count:
            filled = np.flatnonzero(words != 0)
            positions: Integers = 8 * size * filled + np.bitwise_count(words.take(filled) - 1)
            return positions
    return np.flatnonzero(np.unpackbits(bits.view(np.uint8), bitorder="little"))


def _cell_starts(cell_ends: Bits, row_starts: Integers, width: int) -> list[Integers]:
    """Steps every row on by one cell at a time. A short row runs on into the next, or into the padding."""
    padded = np.concatenate([cell_ends, np.full(width // 64 + 3, 2**64 - 1, np.uint64)])

    def ends_among_next_64(places: Integers) -> Bits:
        words, shifts = places >> 6, (places & 63).view(np.uint64)
        bits: Bits = padded.take(words)
        bits >>= shifts
        bits |= padded[1:].take(words) << (64 - shifts)
        return bits

    starts = [row_starts]
    while len(starts) <= width:
        base, ahead = starts[-1], ends_among_next_64(starts[-1])
        if not (steps := int(np.bitwise_count(ahead).min())):
            base, long, steps = base.copy(), np.flatnonzero(ahead == 0), 1
            while len(long):
                base[long] += 64
                ahead[long] = ends_among_next_64(base[long])
                long = long[ahead[long] == 0]
        for _ in range(min(steps, width + 1 - len(starts))):
            below = ahead - 1
            starts.append(base + np.bitwise_count(ahead ^ below))
            ahead &= below
    return starts
