"""What every container gives the reader: headings, then batches of text that know their lines."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Literal

from attrs import frozen

from ...language.diagnostics import Diagnostic, Place, warning
from ...language.limits import LONGEST_SHEET_NAME
from .csv_spans import PlainColumns
from .model import Flags, Integers, Origin

if TYPE_CHECKING:
    import polars as pl

Columns = Mapping[int, "pl.Series"] | PlainColumns
BATCH_ROWS = 65_536
_SAMPLE = 100
Notation = Literal["points", "either", "typed"]


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """The form in which names are compared, whatever their case, spacing and punctuation."""
    return re.sub(r"[\s_.()\[\]\ufeff-]+", "", text).casefold()


def names_table(name: str, table: str) -> bool:
    return folded(name) == folded(table) or name == table[:LONGEST_SHEET_NAME]


@frozen
class Misread:
    """Why a text has no value. `cause` completes "the cell ..."."""

    cause: str
    hint: str = ""


@frozen
class Measure:
    """What a column of numbers is in. `unit` is "" for plain numbers, and None if it varies by row."""

    column: str = ""
    unit: str | None = None


def at_line(line: int, cause: str, hint: str, position: int | None = None, code: str = "") -> Diagnostic:
    """An error in a line, or in the cell at `position` in it. With a `code`, it is only a warning.

    `cause` completes "a.csv:3 ...". The place names no file, since only the part can say where the line is.
    """
    place = Place("", line, 0 if position is None else position + 1)
    return warning(cause, place, code=code, hint=hint) if code else Diagnostic(cause, (place,), hint=hint)


def cell_of(found: Diagnostic) -> tuple[int, int | None]:
    """The line and the position that `at_line` was given."""
    place = found.places[0]
    return place.line, place.column - 1 if place.column else None


@frozen(eq=False)
class Batch:
    """Consecutive rows, as text columns by position. The batch takes up `line_count` lines.

    `lines` holds each row's offset from the batch's first line, unless rows and lines match.
    `broken` lines are refused and `doubts` are warned of; their lines are offsets too.
    `last` is the whole of the last row, which may be a totals row.
    """

    columns: Columns
    length: int
    line_count: int
    lines: Integers | None = None
    broken: Sequence[Diagnostic] = ()
    doubts: Sequence[Diagnostic] = ()
    last: Sequence[str | None] = ()


# The work of reading each batch, in order. Each piece may run on another thread.
Batches = Iterator[Callable[[], Batch]]


class TablePart(ABC):
    """One file, sheet or data frame. A table is made of one or more.

    `notation` is what a number such as 1.234 tells of the decimal mark: in `points` it has a decimal
    point unless other numbers say not, in `either` it tells nothing, and in `typed` we spelt it.
    Each row of a `sparse` part has its own headings, so one can be misspelt in a single row.
    `notes` are the line and the cells of each row of titles or units that goes with the headings.
    It `may_have_totals` in its last row, unless its format tells rows from other lines.
    `rows_per_line` is more than one where a line has a column for each interval.
    `timed_columns` are typed so that a bare date cannot be told from midnight.
    `doubts` are warnings about the part as a whole.
    `remarks` are sentences on what was left out or merged as expected, for the account of a result's inputs.
    `passed_over` are lines that are not rows: why (completing "3 rows ..."), how many, and the first's place.
    """

    name: str
    headings: Sequence[str] = ()
    header_line = 0
    first_line = 1
    notation: Notation = "points"
    sparse = False
    may_have_totals = True
    rows_per_line = 1
    date_system: int | None = None
    notes: Sequence[tuple[int, Sequence[str]]] = ()
    timed_columns: Collection[int] = ()
    doubts: Sequence[Diagnostic] = ()
    remarks: Sequence[str] = ()
    passed_over: Sequence[tuple[str, int, Place]] = ()

    @abstractmethod
    def batches(self, positions: Sequence[int]) -> Batches:
        """The work of reading these columns."""

    def qualities(self, position: int) -> Mapping[str, Flags]:
        """The rows whose value in this column was not measured, by a word such as "estimated"."""
        return {}

    def sample(self) -> list[list[str]]:
        """The first filled cells of each column."""
        positions = range(len(self.headings))
        if (work := next(self.batches(positions), None)) is None:
            return [[] for _ in positions]
        columns = work().columns
        # Cells that lie in place are spelt without Polars, which is slow to import.
        spans = columns.spans if isinstance(columns, PlainColumns) else {}
        cells = (
            spans[at].first_texts(_SAMPLE) if at in spans else columns[at].head(_SAMPLE).drop_nulls()
            for at in positions
        )
        return [[text.strip() for text in column if text.strip()] for column in cells]

    def origin(self, line: int, position: int | None) -> Origin:
        return Origin(self.name, line)

    def place(self, line: int, position: int | None) -> Place:
        return Place(self.name, line)

    def heading_place(self, position: int | None) -> Place:
        return self.place(self.header_line, position)


def text_columns(rows: Sequence[Sequence[str]], positions: Sequence[int]) -> dict[int, "pl.Series"]:
    """A row may stop short of the last columns."""
    import polars as pl

    return {
        at: pl.Series([(row[at] or None) if at < len(row) else None for row in rows], dtype=pl.String)
        for at in positions
    }
