"""The cells of a block of CSV, left where they lie. docs/performance.md says why."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import frozen

from .model import Array, Bits, Bytes, Flags, Integers

if TYPE_CHECKING:
    import polars as pl


@frozen(eq=False)
class Spans:
    """One column: row `n` holds the `lengths[n]` bytes of `data` from `starts[n]`.

    A cell's outer quotation marks are left out, but those within it are still doubled.
    """

    data: Bytes
    starts: Integers
    lengths: Integers

    def packed(self, count: int) -> Bits:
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
        packed: Bits = found.view("<u8").reshape(-1, count)
        return packed

    def first_texts(self, count: int) -> list[str]:
        places = zip(self.starts[:count].tolist(), self.lengths[:count].tolist(), strict=True)
        return cell_texts([self.data[start : start + length].tobytes() for start, length in places])

    def texts(self) -> "pl.Series":
        """For cells that cannot be read in place. Blanks are null."""
        import polars as pl

        # Copies out each cell with the byte after it, which then becomes a null to split them at.
        sizes = self.lengths + 1
        ends = sizes.cumsum()
        copied = self.data.take((self.starts + sizes - ends).repeat(sizes) + np.arange(ends[-1]))
        copied[ends - 1] = 0
        text = copied[:-1].tobytes().decode().replace('""', '"')
        return pl.Series([text]).str.split("\0").explode().replace("", None)


def interleaved(columns: Sequence[Spans]) -> Spans:
    """Columns of one block as one, row by row. The `data` of a quoted column lacks the block's first byte."""
    data = max((each.data for each in columns), key=len)
    starts = np.column_stack([each.starts + len(data) - len(each.data) for each in columns])
    return Spans(data, starts.ravel(), np.column_stack([each.lengths for each in columns]).ravel())


@frozen(eq=False)
class PlainColumns:
    """Each column as text, by position. Those in `spans` become text only if they are asked for so."""

    spans: Mapping[int, Spans]
    others: Mapping[int, "pl.Series"]

    def __getitem__(self, position: int) -> "pl.Series":
        return self.spans[position].texts() if position in self.spans else self.others[position]


def windows(data: Bytes, size: int) -> Array:
    """The `size` bytes from each position."""
    return np.ndarray(max(0, len(data) - size + 1), f"V{size}", data, strides=(1,))


def cell_texts(cells: Sequence[bytes]) -> list[str]:
    """What the bytes of each span say. A block that holds a null is never split in place."""
    return b"\0".join(cells).decode().replace('""', '"').split("\0") if cells else []


@frozen(eq=False)
class SpanGrid:
    """`starts[column][row]` is where each cell starts, and a last entry is where the next row does.

    `returns` counts the carriage returns that end each row. `quoted` says whether every cell is in
    quotation marks or none is, and is None for a mixture. `lines` is as in a `Batch`.
    """

    data: Bytes
    starts: list[Integers]
    returns: Flags | None
    quoted: bool | None
    line_count: int
    lines: Integers | None

    @property
    def height(self) -> int:
        return len(self.starts[0])

    def last_row(self) -> list[str]:
        starts = [int(each[-1]) for each in self.starts]
        cells = [self.data[start : following - 1].tobytes() for start, following in pairwise(starts)]
        cells[-1] = cells[-1].removesuffix(b"\r")
        return cell_texts([cell[1:-1] if cell.startswith(b'"') else cell for cell in cells])

    def column(self, position: int) -> Spans:
        starts = self.starts[position]
        lengths = self.starts[position + 1] - starts
        if self.returns is not None and position == len(self.starts) - 2:
            lengths -= self.returns
        quoted: Any = self.quoted
        if quoted is None:
            quoted = self.data.take(starts) == ord('"')
            quoted = quoted.view(np.int8) if quoted.any() and not quoted.all() else bool(quoted[0])
        lengths -= 1 + 2 * quoted
        if isinstance(quoted, bool):
            return Spans(self.data[quoted:], starts, lengths)
        return Spans(self.data, starts + quoted, lengths)
