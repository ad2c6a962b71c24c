"""Matches the rows of two sets of facts by their keys, and finds what was revised."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from attrs import evolve, frozen

from ....evaluate.base.exact import Array, Exact, aligned, repeated
from ....evaluate.lines.labels import NO_KEY
from ....facts.base.model import Cells, FactSet
from ....facts.tables.index import ALWAYS, FOREVER, KeyIndex
from ....facts.tables.supplied import SUPPLIED
from ....facts.tables.table import FROM, TO, Validated
from ....language.schema import Table
from ....language.types import Kind, Type

OLD, NEW = 0, 1
Edit = Literal["changed", "added", "removed"]


class SharedNames:
    """One numbering for the members of both sets, each of which numbers only its own."""

    def __init__(self, old: FactSet, new: FactSet) -> None:
        self.sets, self.schema = (old, new), new.schema
        self._names: dict[str, tuple[str, ...]] = {}

    def members(self, entity: str) -> Sequence[str]:
        if entity not in self._names:
            self._names[entity] = tuple(sorted({name for each in self.sets for name in each.members(entity)}))
        return self._names[entity]

    def shared(self, codes: Array, type_: Type, facts: FactSet) -> Array:
        """Codes in the numbering of `facts`, in the shared one."""
        if type_.kind is not Kind.ENTITY:
            return codes
        return renumbered(codes, facts.members(type_.name), self.members(type_.name))


def renumbered(codes: Array, names: Sequence[str], others: Sequence[str]) -> Array:
    """Positions in `names` as positions in `others`, or -1 for a name that is not there."""
    if tuple(names) == tuple(others):
        return codes
    position = {name: at for at, name in enumerate(others)}
    lookup = np.array([*(position.get(name, -1) for name in names), NO_KEY], np.int64)
    found: Array = lookup[np.minimum(codes.astype(np.int64), len(names))]
    return found


@frozen(eq=False, slots=False)
class TablePair:
    """One table, or one supplied amount, in both sets. Its cells are in the shared numbering.

    A row is known by its keys and, in a dated table, its `from`. Its `to` is a cell like any other.
    """

    table: Table
    sides: tuple[Validated | None, Validated | None]
    names: SharedNames
    is_supplied: bool = False

    @property
    def label(self) -> str:
        return SUPPLIED if self.is_supplied else self.table.name

    @property
    def columns(self) -> Mapping[str, Type]:
        return {c.name: c.type for c in self.table.columns} | (
            {TO: Type(Kind.TIME)} if self.table.ends else {}
        )

    def length(self, side: int) -> int:
        return own.length if (own := self.sides[side]) else 0

    def keys(self, side: int) -> list[Array]:
        if (own := self.sides[side]) is None:
            return [np.zeros(0, np.int64) for _ in self.table.keys]
        typed = zip(own.keyed.keys, self.table.keys, strict=True)
        return [self.names.shared(codes, key.type, self.names.sets[side]) for codes, key in typed]

    def cells(self, side: int, column: str) -> Cells:
        """A column that a file lacks is blank throughout."""
        own, size = self.sides[side], self.length(side)
        if self.table.dated and column in (FROM, TO):
            never = ALWAYS if column == FROM else FOREVER
            given = None if own is None else own.keyed.starts if column == FROM else own.keyed.ends
            instants = repeated(never, size) if given is None else given
            return Cells(instants, instants == never)
        type_, cells = self.columns[column], None if own is None else own.cells(column)
        if cells is None:
            return Cells(
                repeated(0, size, bool if type_.kind is Kind.BOOLEAN else np.int8), repeated(True, size)
            )
        return evolve(cells, values=self.names.shared(cells.values, type_, self.names.sets[side]))

    @cached_property
    def _new_rows(self) -> Array | None:
        """The new row for each old one, or -1. None if every row is where it was."""
        old, new = self.keys(OLD), self.keys(NEW)
        if self.table.dated or not old:
            starts = [
                self.cells(side, FROM).values if self.table.dated else np.zeros(self.length(side), np.int64)
                for side in (OLD, NEW)
            ]
            every = np.unique(np.concatenate(starts))
            old, new = [*old, every.searchsorted(starts[OLD])], [*new, every.searchsorted(starts[NEW])]
        if all(map(np.array_equal, old, new)):
            return None
        return KeyIndex(new, self.length(NEW)).rows(old)

    def revisions(self) -> Iterator["RevisedRows"]:
        """The changed cells of each column, then the added rows, then the removed."""
        found = self._new_rows
        kept = None if found is None else np.flatnonzero(found >= 0)
        moved_to = None if found is None else found[kept]
        for column in self.columns:
            if len(at := self._differing(column, kept, moved_to)):
                old, new = (at if rows is None else rows[at] for rows in (kept, moved_to))
                yield RevisedRows(self, "changed", old, new, column)
        if found is not None:
            is_added = np.ones(self.length(NEW), np.bool_)
            is_added[moved_to] = False
            if len(added := np.flatnonzero(is_added)):
                yield RevisedRows(self, "added", np.full(len(added), -1), added)
            if len(removed := np.flatnonzero(found < 0)):
                yield RevisedRows(self, "removed", removed, np.full(len(removed), -1))

    def _differing(self, column: str, old_rows: Array | None, new_rows: Array | None) -> Array:
        old, new = taken(self.cells(OLD, column), old_rows), taken(self.cells(NEW, column), new_rows)
        if old.denominator != new.denominator:
            old, new = alike(old, new)
        differs = old.values != new.values
        if old.blank is not None or new.blank is not None:
            differs = (blanks(old) != blanks(new)) | (differs & ~blanks(old))
        return np.flatnonzero(differs)


@frozen(eq=False)
class RevisedRows:
    """Revisions of one kind to one table, each with its row on either side, or -1."""

    pair: TablePair
    edit: Edit
    old_rows: Array
    new_rows: Array
    column: str = ""

    @property
    def label(self) -> str:
        return f"{self.pair.label}.{self.column}" if self.column else f"{self.pair.label}: {self.edit} rows"

    def __len__(self) -> int:
        return len(self.old_rows)

    def __getitem__(self, chosen: Array | slice) -> "RevisedRows":
        return evolve(self, old_rows=self.old_rows[chosen], new_rows=self.new_rows[chosen])

    @property
    def held(self) -> tuple[int, Array]:
        """A side that has these rows, and where."""
        return (NEW, self.new_rows) if self.edit == "added" else (OLD, self.old_rows)

    def keys(self) -> list[Array]:
        side, rows = self.held
        return [key[rows].astype(np.int64) for key in self.pair.keys(side)]


def blanks(cells: Cells) -> Array:
    return repeated(False, len(cells.values)) if cells.blank is None else cells.blank


def taken(cells: Cells, rows: Array | None) -> Cells:
    if rows is None:
        return cells
    return evolve(cells, values=cells.values[rows], blank=None if cells.blank is None else cells.blank[rows])


def alike(old: Cells, new: Cells) -> tuple[Cells, Cells]:
    """Two columns of numbers over one denominator, since one file may give more decimal places."""
    numbers = [
        Exact(c.values if c.values.dtype == object else c.values.astype(np.int64), c.denominator, c.bound)
        for c in (old, new)
    ]
    (was, now), denominator, bound = aligned(numbers, max)
    return Cells(was, old.blank, denominator, bound), Cells(now, new.blank, denominator, bound)
