"""What every container gives the reader: headings, then batches of text that know their lines."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Protocol

import polars as pl
from attrs import field, frozen

from ..language.diagnostics import Place
from .model import Integers, Origin


def folded(text: str) -> str:
    """The form in which names are compared, whatever their case and spacing."""
    return re.sub(r"[\s_]+", "", text).casefold()


@frozen(eq=False)
class Batch:
    """Consecutive rows, as text columns by position. The batch takes up `line_count` lines.

    `lines` holds each row's offset from the batch's first line, unless rows and lines match.
    `broken` holds the offset and the fault of each line that could not be a row.
    """

    columns: Mapping[int, pl.Series]
    length: int
    line_count: int
    lines: Integers | None = None
    broken: Sequence[tuple[int, str]] = field(factory=list)


class Part(Protocol):
    """One file or data frame. A table is made of one or more."""

    @property
    def name(self) -> str: ...

    @property
    def headings(self) -> Sequence[str]: ...

    @property
    def first_line(self) -> int:
        """The line on which the first batch starts."""

    def batches(self, positions: Sequence[int]) -> Iterator[Callable[[], Batch]]:
        """The work of reading these columns, in order. Each piece may run on another thread."""

    def stores_times(self, position: int) -> bool:
        """Whether the column is typed so that a bare date cannot be told from midnight."""

    def origin(self, line: int, position: int | None) -> Origin: ...

    def place(self, line: int, position: int | None) -> Place: ...
