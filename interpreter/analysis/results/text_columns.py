"""Columns of text that NumPy can put side by side, so that writing a million lines needs no Polars.

A column is a matrix of UTF-8 bytes with a row for each cell. Padding may lie anywhere in a row.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from ...evaluate.base.exact import Array

# No UTF-8 text holds this byte.
PADDING = 0xFF


def padded(texts: Iterable[str]) -> Array:
    cells = [text.encode() for text in texts]
    width, filler = max(map(len, cells), default=0), bytes([PADDING])
    joined = bytearray().join([cell.ljust(width, filler) for cell in cells])
    return np.frombuffer(joined, np.uint8).reshape(len(cells), width)


def in_every_row(text: str, size: int) -> Array:
    return padded([text]).repeat(size, axis=0)


def side_by_side(columns: Sequence[Array]) -> bytes:
    """Each row's cells in turn, with nothing between them."""
    whole = np.empty((len(columns[0]), sum(column.shape[1] for column in columns)), np.uint8)
    np.concatenate(columns, axis=1, out=whole)
    kept: Array = whole[whole != PADDING]
    return kept.tobytes()
