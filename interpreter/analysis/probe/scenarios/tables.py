"""Lays out the facts that a witness needs as the tables that a user would write."""

import itertools
from collections.abc import Iterator
from fractions import Fraction

from ....evaluate.base.context import Context
from ....facts.source import Facts
from ....facts.tables.table import FROM, TO
from ....language import limits
from ....language.calendar import DAY, instant_text
from ....language.schema import Column, Table
from ....language.types import MOMENTS, Kind, Type, Value
from ...browse.needs import SUPPLIED_HEADER
from ...samples.inline_facts import Rows
from ..encoding.symbolic_facts import CELL, GIVEN, MEMBER, ROW, SUPPLIED
from ..search.shrink import Witness

# A row's cells by column, where None must stay blank. A row that is None must be absent.
_Cells = dict[str, Value | None]
_Row = dict[str, str]


class TableWriter:
    def __init__(self, witness: Witness) -> None:
        self.ground, self.world, self.schema = witness.stage.ground, witness.world, witness.world.schema
        assert self.world.extent is not None
        self.extent = self.world.extent
        self._spelling = Context(self.ground.timeline, Facts({})._open(self.schema))
        self._rows: dict[str, dict[tuple[int, ...], _Cells | None]] = {}
        self._members: dict[Type, set[int]] = {}
        self._gather()

    def text(self, value: Value, type_: Type) -> str:
        if type_.kind is Kind.ENTITY:
            return f"{self.schema.key_of(type_).upper()}_{int(value) + 1}"
        return self._spelling.text(value, type_)

    def tables(self) -> dict[str, Rows]:
        self._drop_default_rows()
        self._name_owners()
        self._open_the_facts()
        written = {name: list(self._written(self.schema.tables[name])) for name in self._rows}
        self._list_members(written)
        # A table that a run could read must be there, even with no rows.
        read = {name for name, table in self.ground.reads.tables.items() if table.row_exists}
        read |= {
            name for type_ in self.ground.entities for name, _ in self.schema.entities[type_.name].listed_in
        }
        tables = {}
        for name, table in self.schema.tables.items():
            if (rows := written.get(name, [])) or ((name in written or name in read) and not table.optional):
                tables[name] = _laid_out(table, rows)
        if supplied := sorted(self._supplied()):
            tables[SUPPLIED] = [SUPPLIED_HEADER, *supplied]
        return tables

    def _gather(self) -> None:
        for read in self.world.reads.values():
            kind, name = read.label[0], str(read.label[-1])
            if kind == MEMBER and read.value:
                self._members.setdefault(self.schema.named_types[name], set()).add(read.key[0])
            elif read.type.kind is Kind.ENTITY:
                self._members.setdefault(read.type, set()).add(int(read.value))
            if read.table is None:
                continue
            rows = self._rows.setdefault(read.table.name, {})
            cells = rows.setdefault(read.key, None if kind == ROW and not read.value else {})
            if cells is not None and kind == GIVEN:
                cells.setdefault(name, True if read.value else None)
            elif cells is not None and kind == CELL:
                cells[name] = read.value
        # A cell that is only asked after can hold anything.
        for name, rows in self._rows.items():
            for key, cells in rows.items():
                for column in self.schema.tables[name].columns:
                    asked = cells and cells.get(column.name) is True
                    if cells and asked and ((CELL, name, column.name), key) not in self.world.reads:
                        cells[column.name] = self._anything(column)

    def _anything(self, column: Column) -> Value:
        if column.type.kind is Kind.NUMBER:
            known = (column.usual and column.usual[1], column.least, column.most)
            return next((x for x in known if x is not None), Fraction(1))
        if column.type.kind is Kind.ENTITY:
            self._members.setdefault(column.type, set()).add(0)
        if column.type.kind in MOMENTS:
            return self.world.moment_at(self.ground.anchor, column.type)
        return column.type.kind is Kind.BOOLEAN or 0

    def _drop_default_rows(self) -> None:
        """In an optional table, no row says the same as a row of defaults."""
        for name, rows in self._rows.items():
            table = self.schema.tables[name]
            if table.optional and not table.dated and name not in self.world.optional_facts.rows:
                self._rows[name] = {
                    key: cells for key, cells in rows.items() if self._cells(table, cells or {})
                }

    def _name_owners(self) -> None:
        """Totals by owner need one, even where the formula does not."""
        for entity in self.schema.entities.values():
            column = self.schema.facts.get(entity.belongs_to)
            if column is None:
                continue
            for cells in self._rows.get(column.table, {}).values():
                if cells is not None and column.name not in cells:
                    cells[column.name] = self._anything(column)

    def _open_the_facts(self) -> None:
        """The evaluator works out earlier periods only from where its finest tables begin."""
        frame, extent = self.extent.frame, self.extent
        if frame is None or extent.begins == frame.start(extent.period):
            return
        read = self.ground.reads.tables.values()
        timed = [(self.schema.period(k.type), t) for t in read for k in t.keys if k.type.kind is Kind.PERIOD]
        finest = [(period, t) for period, t in timed if period.size == min(p.size for p, _ in timed)]
        for period, table in finest:
            position = next(n for n, key in enumerate(table.keys) if key.type.kind is Kind.PERIOD)
            held = (
                key[position] for key, cells in self._rows.get(table.name, {}).items() if cells is not None
            )
            if any(period.start(ordinal) < frame.start(extent.period) for ordinal in held):
                return
        for period, table in finest:
            key = tuple(
                period.containing(extent.begins) if k.type.kind is Kind.PERIOD else 0 for k in table.keys
            )
            if not table.dated and self._rows.setdefault(table.name, {}).setdefault(key, {}) is not None:
                return

    def _written(self, table: Table) -> Iterator[_Row]:
        rows = sorted(self._rows[table.name].items(), key=lambda item: item[0])
        for key, group in itertools.groupby(rows, lambda item: item[0][: len(table.keys)]):
            held = [(full[-1] if table.dated else 0, cells) for full, cells in group]
            plain = [self._cells(table, cells) for _, cells in held if cells is not None]
            spans = [
                self.extent.alike(self.schema.period(c.type), x) if c.type.kind is Kind.PERIOD else [x]
                for c, x in zip(table.keys, key, strict=True)
            ]
            for row in list(self._dated(table, held)) if table.dated else plain:
                for values in itertools.product(*spans):
                    yield {
                        c.name: self.text(x, c.type) for c, x in zip(table.keys, values, strict=True)
                    } | row

    def _cells(self, table: Table, cells: _Cells) -> _Row:
        """A default is left to the rulebook, unless a formula asks whether the cell is filled in."""
        row = {}
        for column in table.columns:
            value = cells.get(column.name)
            if value is not None and (value != column.default or column in self.world.optional_facts.cells):
                row[column.name] = self.text(value, column.type)
            elif column.name == table.in_force_while and not column.default:
                row[column.name] = "yes"
        return row

    def _dated(self, table: Table, held: list[tuple[int, _Cells | None]]) -> Iterator[_Row]:
        """Successive times share a row wherever they agree."""
        runs: list[tuple[int, _Cells | None]] = []
        for ordinal, cells in held:
            last = runs[-1][1] if runs else None
            if cells is not None and last is not None and all(last.get(n, x) == x for n, x in cells.items()):
                last.update(cells)
            elif not runs or cells is not None or last is not None:
                runs.append((ordinal, None if cells is None else dict(cells)))
        grain, calendar = self.world.grain(table), self.schema.calendar
        for position, (ordinal, cells) in enumerate(runs):
            start = grain.start(ordinal)
            is_day = (start - calendar.day_starts) % DAY == 0
            dates = {FROM: calendar.day_text(start) if is_day else instant_text(start)} if position else {}
            if table.ends and position + 1 < len(runs):
                dates[TO] = calendar.day_text(grain.start(runs[position + 1][0]) - 1)
            if cells is not None:
                yield dates | self._cells(table, cells)
            elif position and not table.ends:
                yield dates | {table.in_force_while: "no"}

    def _list_members(self, written: dict[str, list[_Row]]) -> None:
        """A member that no needed row names gets a row that says as little as it can."""
        for type_, members in self._members.items():
            places = [(self.schema.tables[t], c) for t, c in self.schema.entities[type_.name].listed_in]
            table, column = min(places, key=lambda place: [k.name for k in place[0].keys] != [place[1]])
            for member in sorted(members):
                name = self.text(member, type_)
                if any(row.get(c) == name for t, c in places for row in written.get(t.name, ())):
                    continue
                row = {key.name: self.text(self._anything(key), key.type) for key in table.keys} | {
                    column: name
                }
                is_key = column in (key.name for key in table.keys)
                is_absent = table.name in self.world.optional_facts.rows or not is_key
                if is_absent and is_key and table.in_force_while:
                    row[table.in_force_while] = "no"
                elif is_absent and table.dated:
                    row[FROM] = f"{limits.LAST_YEAR}-01-{len(written.get(table.name, ())) % 28 + 1:02}"
                written.setdefault(table.name, []).append(self._cells(table, {}) | row)

    def _supplied(self) -> Iterator[list[str]]:
        for read in self.world.reads.values():
            if read.label[0] == SUPPLIED:
                types = read.label[2]
                assert isinstance(types, tuple)
                pairs = list(zip(types, read.key, strict=True))
                subject = "/".join(self.text(x, type_) for type_, x in pairs if type_.kind is Kind.ENTITY)
                periods = [
                    self.text(each, type_)
                    for type_, x in pairs
                    if type_.kind is Kind.PERIOD
                    for each in self.extent.alike(self.schema.period(type_), x)
                ]
                for period in periods or [""]:
                    yield [str(read.label[1]), subject, period, self.text(read.value, read.type)]


def _laid_out(table: Table, rows: list[_Row]) -> Rows:
    others = [FROM, TO, *(column.name for column in table.columns)]
    header = [*(key.name for key in table.keys), *(n for n in others if any(n in row for row in rows))]
    header = header or others[2:3]
    return [header, *([row.get(name, "") for name in header] for row in rows)]
