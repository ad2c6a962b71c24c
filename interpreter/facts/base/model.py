"""What the evaluators see of the facts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from ...language.diagnostics import Diagnostic
from ...language.schema import Schema
from ...language.types import Type

Array = NDArray[Any]
Bytes = NDArray[np.uint8]
# Bytes taken eight at a time, or flags taken 64 at a time.
Bits = NDArray[np.uint64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


@frozen
class Origin:
    """Where one value was written. `note` says how it was derived, or that it is doubtful."""

    file: str
    line: int
    sheet: str = ""
    cell: str = ""
    note: str = ""

    def __str__(self) -> str:
        return f"{self.file}, {self.sheet}!{self.cell}" if self.sheet else f"{self.file}:{self.line}"


@frozen(eq=False)
class Cells:
    """One column, coded as `language.types` describes. Blank cells hold 0; no default is applied.

    A number is `values / denominator`, with no numerator beyond ±`bound`. Values are of any signed
    integer dtype, bool for yes/no, or Python integers where int64 is too small.
    """

    values: Array
    blank: Flags | None = None
    denominator: int = 1
    bound: int = 0


class RowUse:
    """What has been looked up in one table. Flags have a last element for row -1, which is no row.

    Threads share it without a lock, since a flag is only ever set.
    """

    def __init__(self, length: int) -> None:
        self.rows: Flags = np.zeros(length + 1, np.bool_)
        self.columns: set[str] = set()
        self.defaulted: dict[str, Flags] = {}
        # Kept for tables of events alone: the rows of which something that was written has been read.
        self.valued: Flags = np.zeros(length + 1, np.bool_)

    def note_rows(self, rows: Integers) -> None:
        if len(rows) < len(self.rows) or not self.rows[:-1].all():
            self.rows[rows] = True

    def note_default(self, column: str, rows: Integers) -> None:
        if column not in self.defaulted:
            self.defaulted.setdefault(column, np.zeros_like(self.rows))
        self.defaulted[column][rows] = True


class FactTable(Protocol):
    """The validated rows of one table. Safe to use from several threads."""

    @property
    def length(self) -> int: ...

    @property
    def source(self) -> str:
        """The file or files, as messages name them."""

    @property
    def varies_in_time(self) -> bool:
        """Whether `rows` needs instants: the table is dated and some row has a `from` or a `to`."""

    @property
    def use(self) -> RowUse | None:
        """None if its use is not part of any account."""

    @property
    def qualities(self) -> Mapping[str, Mapping[str, Flags]]:
        """By column, the rows whose file says that they are not plain readings, such as `estimated` ones."""

    def cells(self, column: str) -> Cells | None:
        """A key or value column by its declared name, or None if the file lacks it."""

    def rows(self, keys: Sequence[Integers], instants: Integers | None = None) -> Integers:
        """The row in force for each combination of keys, or -1. Any key value may be asked for."""

    def origin(self, row: int, column: str) -> Origin: ...

    def span(self) -> tuple[int, int] | None:
        """The first and last ordinal in its period key; None without such a key or without rows."""


@frozen
class SuppliableAmount:
    """An amount that the `supplied` table may give. `keys` are the types of its parameters."""

    name: str
    keys: tuple[Type, ...]


class FactSet(Protocol):
    """One user's facts, read under one rulebook's declarations. Tables are read once, on demand."""

    @property
    def schema(self) -> Schema: ...

    @property
    def warnings(self) -> Sequence[Diagnostic]:
        """About the tables that have been read through this set."""

    def load(self, tables: Iterable[str]) -> None:
        """Reads these tables together, raising one error that lists the faults of them all."""

    def table(self, name: str) -> FactTable | None:
        """None if the facts do not have it."""

    def unrecorded(self) -> "FactSet":
        """The same facts, for look-ups that are no part of the result and so stay out of its account."""

    def members(self, entity: str) -> Sequence[str]:
        """An entity's members in sorted order. A member's code is its position."""

    def supplied(self, resolve: Callable[[str], SuppliableAmount]) -> Mapping[str, FactTable]:
        """The `supplied` rows of each amount by its name, keyed by its parameters, with a `value`.

        `resolve` takes the text of a `clause` cell, and raises WemrulesError if it is no amount.
        """
