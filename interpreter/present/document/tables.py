"""Tables. Their rows are made as they are written, so a long one takes no memory."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Literal

from attrs import evolve, frozen

from ..figures import key_name, sentence
from .spans import Phrase

if TYPE_CHECKING:
    import polars as pl

DataRow = Sequence[str | Fraction | None]


@frozen
class TableColumn:
    """One column of a table or a data sheet.

    Attributes:
        kind: A `key` or a `period` says what a row is about. A `figure` is an exact value, which a workbook
            also gives as text. A `count` needs no such text, nor does a `word`: a value that is not a number.
            `prose` and `code` may be long, and wrap.
        places: The decimal places of a figure.
        short: Its heading in plain text, if that is not just the heading in small letters.
        is_main: Whether it holds the figure that the table is about.
        is_extra: Whether it may be dropped where there is little room.
    """

    heading: Phrase
    kind: Literal["text", "key", "period", "figure", "count", "word", "prose", "code"] = "text"
    unit: str = ""
    places: int = 0
    short: str | None = None
    is_main: bool = False
    is_extra: bool = False

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("figure", "count", "word")


@frozen
class RowBar:
    """A bar beside a row. A `change` is drawn as a rise or a fall."""

    start: Fraction
    end: Fraction
    kind: Literal["whole", "change"] = "whole"


@frozen
class TableRow:
    """Rows that follow one another with the same `group` are shown under it.

    One that `is_extra` makes sense only beside the extra columns, and is dropped where they are.
    """

    cells: Sequence[Phrase]
    bar: RowBar | None = None
    group: str = ""
    is_extra: bool = False


@frozen
class RowTable:
    """A table for reading.

    Attributes:
        rows: Read once, when the table is written.
        rest: Given how many rows were shown, one row that stands for the others, or None if there are none.
            A table that has this may be cut short, after `most` rows or as many as the format has room for.
        group_heading: What plain text puts over the rows' groups.
    """

    columns: Sequence[TableColumn]
    rows: Iterable[TableRow]
    total: TableRow | None = None
    rest: Callable[[int], TableRow | None] | None = None
    most: int | None = None
    group_heading: str = ""

    def shown(self, room: int | None = None) -> Iterator[TableRow]:
        most = min((each for each in (room, self.most) if each is not None), default=None)
        if self.rest is None or most is None:
            yield from self.rows
            return
        yield from islice(self.rows, most)
        if others := self.rest(most):
            yield others

    def without_extras(self) -> "RowTable":
        """For a format with little room across."""
        kept = [at for at, column in enumerate(self.columns) if not column.is_extra]

        def narrow(row: TableRow | None) -> TableRow | None:
            return evolve(row, cells=[row.cells[at] for at in kept]) if row and not row.is_extra else None

        if len(kept) == len(self.columns):
            return self
        rest = self.rest
        return evolve(
            self,
            columns=[self.columns[at] for at in kept],
            rows=filter(None, map(narrow, self.rows)),
            total=narrow(self.total),
            rest=(lambda shown: narrow(rest(shown))) if rest else None,
        )


@frozen
class DataSheet:
    """Every row of a result, however many millions there are.

    Attributes:
        rows: Plain values, a row at a time or, for speed, in frames of text. A figure
            may be given as its exact text.
        count: How many rows there are, if a reader should be told.
        is_appendix: Whether it goes after the wording of the rules.
    """

    name: str
    columns: Sequence[TableColumn]
    rows: Callable[[], Iterable["DataRow | pl.DataFrame"]]
    count: int | None = None
    is_appendix: bool = False


def key_column(key: str, periods: Container[str] = ()) -> TableColumn:
    """`periods` are the keys whose values are dates."""
    return TableColumn(sentence(key_name(key)), "period" if key in periods else "key", short=key)


def value_column(unit: str, places: int) -> TableColumn:
    return TableColumn("Value", "figure", unit, places, short=unit or "value")


def listing(headings: Sequence[str], rows: Iterable[Sequence[Phrase]]) -> RowTable:
    """A table of words. The first column names each row, and the last may be long."""
    first, *middle, last = headings
    columns = [TableColumn(first, "key"), *map(TableColumn, middle), TableColumn(last, "prose")]
    return RowTable(columns, [TableRow(row) for row in rows])
