"""The old facts with some of the revisions made, which is what lies between two steps of a comparison."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from threading import RLock
from typing import Any, cast

import numpy as np
from attrs import evolve, frozen

from ....evaluate.base.exact import Array
from ....facts.base.model import Cells, FactSet, FactTable, Origin, SuppliableAmount
from ....facts.source import Facts
from ....facts.tables.factset import _in_force
from ....facts.tables.index import ALWAYS, FOREVER, DatedIndex, KeyIndex
from ....facts.tables.table import FROM, TO, Keyed, Validated
from ....language.diagnostics import Place, refusal
from ....language.schema import Schema
from ....language.types import Kind, Type
from ....timeline.yaml_nodes import Node
from .matching import NEW, OLD, RevisedRows, SharedNames, TablePair, alike, blanks, renumbered, taken


class ReadyFacts(Facts):
    """Facts that are already open. `tables` is a `FactSet`, or stands in for part of one."""

    def __init__(self, like: Facts, tables: object) -> None:
        vars(self).update(vars(like))
        self._tables = cast(FactSet, tables)

    def _open(self, schema: Schema, layouts: Node | None = None) -> FactSet:
        return self._tables


class Blend:
    """A `FactSet`. It refuses a table in which the revisions made so far leave a row that cannot stand."""

    def __init__(self, names: SharedNames, pairs: Sequence[TablePair], made: Sequence[RevisedRows]) -> None:
        self._names, self._old, self._lock = names, names.sets[OLD], RLock()
        self._blended = [_BlendedRows(pair, [r for r in made if r.pair is pair and len(r)]) for pair in pairs]
        self._declared = {each.pair.table.name: each for each in self._blended if not each.pair.is_supplied}
        self._members: dict[str, Sequence[str]] = {}
        self._tables: dict[_BlendedRows, Validated | None] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._old, name)

    def unrecorded(self) -> "Blend":
        return self

    def load(self, tables: Iterable[str]) -> None:
        for name in tables:
            self.table(name)

    def table(self, name: str) -> FactTable | None:
        return self._table(self._declared[name]) if name in self._declared else None

    def supplied(self, resolve: Callable[[str], SuppliableAmount]) -> Mapping[str, FactTable]:
        tables = {each.pair.table.name: self._table(each) for each in self._blended if each.pair.is_supplied}
        return {name: table for name, table in tables.items() if table is not None and table.length}

    def members(self, entity: str) -> Sequence[str]:
        if entity not in self._members:
            listings = [
                (self._declared[table], column)
                for table, column in self._names.schema.entities[entity].listed_in
                if table in self._declared
            ]
            names = self._old.members(entity)
            if any(rows.made for rows, _ in listings):
                columns = (rows.column(column) for rows, column in listings)
                codes = np.unique(np.concatenate([cells.values[~blanks(cells)] for cells in columns]))
                names = tuple(self._names.members(entity)[code] for code in codes.tolist())
            self._members[entity] = names
        return self._members[entity]

    def _table(self, rows: "_BlendedRows") -> Validated | None:
        if rows not in self._tables:
            with self._lock:
                if rows not in self._tables:
                    self._tables[rows] = self._built(rows)
        return self._tables[rows]

    def _built(self, rows: "_BlendedRows") -> Validated | None:
        pair, table = rows.pair, rows.pair.table
        old = pair.sides[OLD]
        if old is None and not rows.made:
            return None
        types = {column.name: column.type for column in table.keys + table.columns}
        entities = {type_.name for type_ in types.values() if type_.kind is Kind.ENTITY}
        revised = {each.column for each in rows.made}
        if old and not revised & {"", TO} and all(self.members(e) == self._old.members(e) for e in entities):
            columns = {**old.columns, **{name: self._own(rows, name, types[name]) for name in revised}}
            return evolve(old, columns=columns, in_force=_in_force(table, columns, old.length))
        columns = {name: self._own(rows, name, type_) for name, type_ in types.items()}
        keyed = _indexed(rows, [columns[key.name].values for key in table.keys])
        return Validated(rows, rows.length, columns, keyed, _in_force(table, columns, rows.length))

    def _own(self, rows: "_BlendedRows", column: str, type_: Type) -> Cells:
        """A column in the numbering of this blend's own members."""
        cells = rows.column(column)
        if type_.kind is not Kind.ENTITY:
            return cells
        codes = renumbered(cells.values, self._names.members(type_.name), self.members(type_.name))
        if (codes := np.where(blanks(cells), 0, codes)).min(initial=0) < 0:
            raise refusal(f"{rows.source} names a {type_.name} that these revisions leave unlisted")
        return evolve(cells, values=codes)


@frozen(eq=False, slots=False)
class _BlendedRows:
    """A table's old rows less any that are removed, followed by any that are added."""

    pair: TablePair
    made: Sequence[RevisedRows]

    @cached_property
    def kept(self) -> Array | None:
        removed = [each.old_rows for each in self.made if each.edit == "removed"]
        return np.delete(np.arange(self.pair.length(OLD)), np.concatenate(removed)) if removed else None

    @cached_property
    def added(self) -> Array:
        return np.concatenate([np.zeros(0, np.int64), *(r.new_rows for r in self.made if r.edit == "added")])

    @property
    def length(self) -> int:
        return (self.pair.length(OLD) if self.kept is None else len(self.kept)) + len(self.added)

    def column(self, name: str) -> Cells:
        pair, keys = self.pair, [key.name for key in self.pair.table.keys]
        old, new = (
            Cells(pair.keys(side)[keys.index(name)]) if name in keys else pair.cells(side, name)
            for side in (OLD, NEW)
        )
        changed = [each for each in self.made if each.column == name]
        if not changed and not len(self.added):
            return taken(old, self.kept)
        if old.denominator != new.denominator:
            old, new = alike(old, new)
        values, blank = old.values.astype(np.result_type(old.values, new.values)), blanks(old).copy()
        for each in changed:
            values[each.old_rows], blank[each.old_rows] = (
                new.values[each.new_rows],
                blanks(new)[each.new_rows],
            )
        if self.kept is not None:
            values, blank = values[self.kept], blank[self.kept]
        if len(self.added):
            values = np.concatenate([values, new.values[self.added]])
            blank = np.concatenate([blank, blanks(new)[self.added]])
        return Cells(values, blank if blank.any() else None, old.denominator, max(old.bound, new.bound))

    @property
    def source(self) -> str:
        return self.pair.label

    def origin(self, row: int, column: str) -> Origin:
        table, at = self._written(row)
        return table.origin(at, column)

    def place(self, row: int, column: str) -> Place:
        table, at = self._written(row)
        return table.where.place(at, column)

    def _written(self, row: int) -> tuple[Validated, int]:
        if (beyond := row - self.length + len(self.added)) >= 0:
            table, at = self.pair.sides[NEW], self.added[beyond]
        else:
            table, at = self.pair.sides[OLD], row if self.kept is None else self.kept[row]
        assert table is not None
        return table, int(at)


def _indexed(rows: _BlendedRows, keys: Sequence[Array]) -> Keyed:
    table = rows.pair.table
    starts = rows.column(FROM).values if table.dated else None
    ends = rows.column(TO).values if table.ends else None
    index: KeyIndex | DatedIndex
    if starts is None or ((starts == ALWAYS).all() and (ends is None or (ends == FOREVER).all())):
        index = KeyIndex(keys, rows.length)
    else:
        index = DatedIndex(keys, starts, ends)
        if len(index.overlaps):
            raise refusal(f"these revisions leave {rows.source} with rows whose dates overlap")
    periods = [v for key, v in zip(table.keys, keys, strict=True) if key.type.kind is Kind.PERIOD and len(v)]
    return Keyed(index, (int(periods[0].min()), int(periods[0].max())) if periods else None, ())
