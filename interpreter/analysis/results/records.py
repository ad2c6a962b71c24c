"""Results that are a list of records, as data frames. Polars is imported only when one is asked for."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import Attribute, fields, has

if TYPE_CHECKING:
    import polars as pl

T = TypeVar("T")
# In an attribute's metadata: the function that gives its text, if it is not simply a list of things.
AS_CELL = "as cell"


def quoted_cell(text: str) -> str:
    """As CSV holds it in quotation marks."""
    return '"' + text.replace('"', '""') + '"'


class Records(list[T]):
    """A list that also has `to_frame()`."""

    def __init__(self, records: Iterable[T] = (), *, kind: type[T]) -> None:
        super().__init__(records)
        self._kind = kind

    def to_frame(self) -> "pl.DataFrame":
        """A row for each record, and a column for each attribute. Several values are joined by "; "."""
        return records_frame(self._kind, self)


def records_frame(kind: type, records: Iterable[Any], *, leave_out: Collection[str] = ()) -> "pl.DataFrame":
    """`leave_out` names the attributes that no cell could hold, such as a derivation."""
    import polars as pl

    columns = {path: each for path, each in _columns(kind) if path not in leave_out}
    dtypes: dict[object, Any] = {bool: pl.Boolean, int: pl.Int64}
    schema = {each.name: dtypes.get(each.type, pl.String) for each in columns.values()}
    cells = [(attrgetter(path), each.metadata.get(AS_CELL, _cell)) for path, each in columns.items()]
    rows = [[cell(value(record)) for value, cell in cells] for record in records]
    return pl.DataFrame(rows, schema=schema, orient="row")


def text_frame(
    columns: Sequence[str], rows: Iterable[Sequence[str]], numbers: Sequence[str], places: int
) -> "pl.DataFrame":
    """The columns named in `numbers` become decimals, which are null where blank. The rest stay as text."""
    import polars as pl

    batch = pl.DataFrame(list(rows), schema=dict.fromkeys(columns, pl.String), orient="row")
    return joined_frame(columns, [batch], numbers, places)


def joined_frame(
    columns: Sequence[str], batches: Iterable["pl.DataFrame"], numbers: Sequence[str], places: int
) -> "pl.DataFrame":
    """The same, for rows that come as data frames of text."""
    import polars as pl

    from .number_columns import with_decimals

    empty = pl.DataFrame(schema=dict.fromkeys(columns, pl.String))
    return with_decimals(pl.concat([empty, *batches]), numbers, places)


def _columns(kind: Any, prefix: str = "") -> Iterator[tuple[str, "Attribute[Any]"]]:
    """A record within a record gives its own columns."""
    for each in (each for each in fields(kind) if not each.name.startswith("_")):
        if isinstance(each.type, type) and has(each.type):
            yield from _columns(each.type, f"{prefix}{each.name}.")
        else:
            yield prefix + each.name, each


def _cell(value: object) -> object:
    return "; ".join(map(str, value)) if isinstance(value, tuple) else value
