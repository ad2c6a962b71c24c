"""The cells of a block of CSV, left where they lie. docs/performance.md says why."""

from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from .model import Integers


@frozen(eq=False)
class Spans:
    """One column: row `n` holds the `lengths[n]` bytes of `data` from `starts[n]`.

    A cell's outer quotation marks are left out, but those within it are still doubled.
    """

    data: NDArray[np.uint8]
    starts: Integers
    lengths: Integers

    def packed(self, count: int) -> NDArray[np.uint64]:
        """The `8 * count` bytes from the start of each cell, as little-endian integers."""
        size = 8 * count
        # The last few would run off the end of the block, so they come from a padded copy.
        edge = max(0, len(self.data) - size + 1)
        if self.starts[-1] < edge:
            found = windows(self.data, size)[self.starts]
        else:
            inside = int(self.starts.searchsorted(edge))
            padded = windows(np.concatenate([self.data[edge:], np.zeros(2 * size, np.uint8)]), size)
            found = (windows(self.data, size) if edge else padded)[np.minimum(self.starts, max(0, edge - 1))]
            found[inside:] = padded[self.starts[inside:] - edge]
        packed: NDArray[np.uint64] = found.view("<u8").reshape(-1, count)
        return packed


def windows(data: NDArray[np.uint8], size: int) -> NDArray[Any]:
    """The `size` bytes from each position."""
    return np.ndarray(max(0, len(data) - size + 1), f"V{size}", data, strides=(1,))


def cell_text(cell: bytes) -> str:
    """What the bytes of a span say."""
    return cell.decode().replace('""', '"')


@frozen(eq=False)
class SpanGrid:
    """`starts[column][row]` is where each cell starts, and a last entry is where the next row does.

    `returns` counts the carriage returns that end each row. `quoted` says whether every cell is in
    quotation marks or none is, and is None for a mixture. `lines` is as in a `Batch`.
    """

    data: NDArray[np.uint8]
    starts: list[Integers]
    returns: NDArray[np.bool_] | None
    quoted: bool | None
    line_count: int
    lines: Integers | None

    @property
    def height(self) -> int:
        return len(self.starts[0])

    def last_row(self) -> list[str]:
        cells = (self.column(at, slice(-1, None)) for at in range(len(self.starts) - 1))
        return [cell_text(self.data[cell.starts[0] :][: cell.lengths[0]].tobytes()) for cell in cells]

    def column(self, position: int, rows: slice = slice(None)) -> Spans:
        starts = self.starts[position][rows]
        lengths = self.starts[position + 1][rows] - starts
        if self.returns is not None and position == len(self.starts) - 2:
            lengths -= self.returns[rows]
        quoted: Any = self.quoted
        if quoted is None:
            quoted = self.data.take(starts) == ord('"')
            quoted = quoted.view(np.int8) if quoted.any() and not quoted.all() else bool(quoted[0])
        lengths -= 1 + 2 * quoted
        return Spans(self.data, starts if quoted is False else starts + quoted, lengths)
