"""The revised cells and rows, as people read them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import frozen

from ....evaluate.base.context import Context
from ....evaluate.base.exact import Array
from ....facts.base.model import Cells, FactSet, FactTable, SuppliableAmount
from ....facts.tables.table import FROM, TO
from ....language.calendar import instant_text
from ....language.diagnostics import counted
from ....language.types import Kind, Type
from ...results.records import records_frame
from .matching import NEW, OLD, RevisedRows

if TYPE_CHECKING:
    import polars as pl

_BATCH_ROWS = 1 << 14


@frozen
class RevisedCell:
    """One cell that was changed, or one row that was added or removed.

    Attributes:
        input: The step that it belongs to, such as `table.column` or `table: added rows`.
        row: The keys of its row, and its `from` if it has one.
        before: The exact value as text; "" if it is blank; None if there was no such row. For a whole row,
            each of its cells.
        after: The same in the revised facts.
        before_origin: Its file and line in the original facts, or "".
        after_origin: The same in the revised facts.
        moved_nothing: Whether the revised facts were found to give the same values without it.
    """

    input: str
    row: str
    before: str | None
    after: str | None
    before_origin: str
    after_origin: str
    moved_nothing: bool


class RevisedCells:
    """Revisions in the order of their steps. There may be millions, so each is made when it is read."""

    def __init__(self, parts: Sequence[tuple[RevisedRows, Array]], context: Context) -> None:
        """Each set of revisions comes with which of them moved nothing. `context` spells their keys."""
        self._parts, self._context = parts, context

    @property
    def moving(self) -> "RevisedCells":
        """Those that were not found to move nothing."""
        return RevisedCells([(each[~idle], idle[~idle]) for each, idle in self._parts], self._context)

    @property
    def idle(self) -> "RevisedCells":
        """Those that moved nothing."""
        return RevisedCells([(each[idle], idle[idle]) for each, idle in self._parts], self._context)

    def to_frame(self) -> "pl.DataFrame":
        """A row for each."""
        return records_frame(RevisedCell, self)

    def __len__(self) -> int:
        return sum(len(each) for each, _ in self._parts)

    def __repr__(self) -> str:
        return f"<RevisedCells: {counted(len(self), 'revision')}>"

    def __iter__(self) -> Iterator[RevisedCell]:
        for revisions, idle in self._parts:
            for first in range(0, len(revisions), _BATCH_ROWS):
                batch = slice(first, first + _BATCH_ROWS)
                yield from self._spelt(revisions[batch], idle[batch])

    def _spelt(self, revisions: RevisedRows, idle: Array) -> Iterator[RevisedCell]:
        pair, column, (holder, held) = revisions.pair, revisions.column, revisions.held
        keys = list(zip(revisions.keys(), (key.type for key in pair.table.keys), strict=True))
        starts = pair.cells(holder, FROM) if pair.table.dated else None
        names = [column] if column else list(pair.columns)
        columns = [{name: pair.cells(side, name) for name in names} for side in (OLD, NEW)]

        def written(side: int, row: int) -> tuple[str | None, str]:
            if row < 0 or (table := pair.sides[side]) is None:
                return None, ""
            texts = {name: self._text(name, c, row, pair.columns[name]) for name, c in columns[side].items()}
            whole = ", ".join(f"{name} {text}" for name, text in texts.items() if text)
            return texts[column] if column else whole, str(table.origin(row, column or next(iter(names), "")))

        for at, is_idle in enumerate(idle.tolist()):
            row = [pair.table.name] * pair.is_supplied + [self._context.text(int(k[at]), t) for k, t in keys]
            if starts and (since := self._text(FROM, starts, int(held[at]), Type(Kind.TIME))):
                row.append(f"from {since}")
            old, new = written(OLD, int(revisions.old_rows[at])), written(NEW, int(revisions.new_rows[at]))
            yield RevisedCell(
                input=revisions.label,
                row=", ".join(row),
                before=old[0],
                after=new[0],
                before_origin=old[1],
                after_origin=new[1],
                moved_nothing=is_idle,
            )

    def _text(self, column: str, cells: Cells, row: int, type_: Type) -> str:
        if cells.blank is not None and cells.blank[row]:
            return ""
        value = cells.values[row : row + 1].tolist()[0]
        if type_.kind is Kind.TIME:
            return self._context.schema.calendar.day_text(value - 1) if column == TO else instant_text(value)
        return self._context.text(
            Fraction(value, cells.denominator) if type_.kind is Kind.NUMBER else value, type_
        )


def revised_cells_of(revisions: RevisedRows, context: Context) -> RevisedCells:
    return RevisedCells([(revisions, np.zeros(len(revisions), np.bool_))], context)


def by_input(cells: RevisedCells) -> dict[str, RevisedCells]:
    labels = dict.fromkeys(each.label for each, _ in cells._parts if len(each))
    return {
        label: RevisedCells([part for part in cells._parts if part[0].label == label], cells._context)
        for label in labels
    }


class WatchedFacts:
    """A `FactSet` that notes which rows of each table are looked up."""

    def __init__(self, facts: FactSet) -> None:
        self._facts, self._tables = facts, dict[tuple[str, bool], _WatchedTable]()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._facts, name)

    def unrecorded(self) -> "WatchedFacts":
        return self

    def table(self, name: str) -> "_WatchedTable | None":
        table = self._facts.table(name)
        return None if table is None else self._watched(name, False, table)

    def supplied(self, resolve: Callable[[str], SuppliableAmount]) -> Mapping[str, "_WatchedTable"]:
        return {name: self._watched(name, True, each) for name, each in self._facts.supplied(resolve).items()}

    def looked_up(self, revisions: RevisedRows, rows: Array) -> Array:
        watched = self._tables.get((revisions.pair.table.name, revisions.pair.is_supplied))
        return np.zeros(len(rows), np.bool_) if watched is None else watched.seen[rows] & (rows >= 0)

    def _watched(self, name: str, is_supplied: bool, table: FactTable) -> "_WatchedTable":
        if (name, is_supplied) not in self._tables:
            self._tables.setdefault((name, is_supplied), _WatchedTable(table))
        return self._tables[name, is_supplied]


class _WatchedTable:
    def __init__(self, table: FactTable) -> None:
        self._table, self.seen = table, np.zeros(table.length + 1, np.bool_)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._table, name)

    def rows(self, keys: Sequence[Array], instants: Array | None = None) -> Array:
        found = self._table.rows(keys, instants)
        self.seen[found] = True
        return found
