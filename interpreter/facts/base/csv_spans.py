"""Finds the cells in a block of plain CSV without copying them out. docs/performance.md says why."""

from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from .model import Integers

_LINE_FEED, _RETURN = ord("\n"), ord("\r")


@frozen(eq=False)
class Spans:
    """One column: row `n` holds the `lengths[n]` bytes of `data` from `starts[n]`."""

    data: NDArray[np.uint8]
    starts: Integers
    lengths: Integers

    def packed(self, count: int) -> NDArray[np.uint64]:
        """The `8 * count` bytes from the start of each cell, as little-endian integers."""
        size = 8 * count
        # The last few would run off the end of the block, so they come from a padded copy.
        edge = max(0, len(self.data) - size + 1)
        inside = len(self.starts) if self.starts[-1] < edge else int(self.starts.searchsorted(edge))
        found = _windows(self.data, size)[self.starts[:inside]]
        if len(beyond := self.starts[inside:]):
            padded = np.concatenate([self.data[edge:], np.zeros(2 * size, np.uint8)])
            found = np.concatenate([found, _windows(padded, size)[beyond - edge]])
        packed: NDArray[np.uint64] = found.view("<u8").reshape(-1, count)
        return packed


def _windows(data: NDArray[np.uint8], size: int) -> NDArray[Any]:
    """The `size` bytes from each position."""
    return np.ndarray(max(0, len(data) - size + 1), f"V{size}", data, strides=(1,))


@frozen(eq=False)
class SpanGrid:
    """`ends[column, row]` is where each cell ends. `line_end` counts the bytes between rows."""

    data: NDArray[np.uint8]
    ends: Integers
    line_end: int

    @property
    def height(self) -> int:
        return int(self.ends.shape[1])

    def last_row(self) -> list[str]:
        starts = [self.ends[-1, -2] + self.line_end if self.height > 1 else 0, *(self.ends[:-1, -1] + 1)]
        ends = self.ends[:, -1]
        return [self.data[start:end].tobytes().decode() for start, end in zip(starts, ends, strict=True)]

    def column(self, position: int) -> Spans:
        starts = self.ends[position - 1] + 1 if position else np.append(0, self.ends[-1, :-1] + self.line_end)
        return Spans(self.data, starts, self.ends[position] - starts)


def split_plain(block: bytes, width: int, separator: str) -> SpanGrid | None:
    """The block's cells, if it is ASCII with no quotes and every line is one full row."""
    data = np.frombuffer(block, np.uint8)
    if not block.endswith(b"\n") or b'"' in block or data.view(np.int8).min() <= 0:
        return None
    is_end = data == _LINE_FEED
    height = int(np.count_nonzero(is_end))
    is_end |= data == ord(separator)
    found = np.flatnonzero(is_end)
    if len(found) != height * width:
        return None
    ends = np.ascontiguousarray(found.reshape(height, width).T)
    if (data.take(ends[-1]) != _LINE_FEED).any():
        return None
    # A row that starts with no text may be blank throughout, and must then be left out.
    firsts = data.take(np.append(0, ends[-1, :-1] + 1))
    if firsts.min() <= ord(" ") or (firsts == ord(separator)).any():
        return None
    if b"\r" not in block:
        return SpanGrid(data, ends, 1)
    ends[-1] -= 1
    only_at_line_ends = np.count_nonzero(data == _RETURN) == height and (data[ends[-1]] == _RETURN).all()
    return SpanGrid(data, ends, 2) if only_at_line_ends else None
