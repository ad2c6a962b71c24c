"""Reads facts a column at a time, applying declared defaults and recording what is missing."""

from collections.abc import Hashable, Sequence

import numpy as np

from ...facts.base.model import Cells, FactTable
from ...language import tree
from ...language.calendar import Period
from ...language.looking_back import is_absent
from ...language.schema import Column, Table
from ...language.types import Kind, Type
from ..base.context import Context
from ..base.exact import Array, Exact, repeated
from ..base.faults import ways_without
from ..base.marks import DEFAULT, MarkLegend
from ..base.missing_facts import MissingFact, MissingFacts
from ..base.standing_data import changes, rows_through, stands_for_period
from ..base.vectors import UNKNOWN, Environment, Frame, Vector, gathered

Read = tree.Fact | tree.HasRow


def cell_values(cells: Cells, rows: Array, type_: Type) -> Vector:
    values = cells.values.take(rows)
    if type_.kind is Kind.BOOLEAN:
        return Vector(values)
    wide = values if values.dtype == object else values.astype(np.int64, copy=False)
    return Vector(Exact(wide, cells.denominator, cells.bound) if type_.kind is Kind.NUMBER else wide)


def clause_name(env: Environment) -> str:
    clause = env.book.version(env.definition.name).clause
    return f"clause {clause}" if clause[0].isdigit() else clause


class Lookup:
    def __init__(self, context: Context, gaps: MissingFacts, legend: MarkLegend | None = None) -> None:
        self.context, self.gaps, self.legend = context, gaps, legend

    def rows(self, table: Table, frame: Frame, slots: Sequence[Hashable], moment: Type) -> Array:
        """The table's row for each row of the frame, or -1. Frames remember it for the next column."""
        found = self.context.facts.table(table.name)
        if found is None or not found.length:
            return repeated(-1, frame.size)
        name = self._slot(table, slots)
        rows: Array | None = frame.get(name)
        if rows is None:
            instants = None
            if found.varies_in_time:
                instants = self.context.schema.instant(frame.get(slots[-1]), moment)
            rows = rows_for_keys(found, frame, slots[: len(table.keys)], instants)
            frame.columns[name] = rows
        return rows

    def know_rows(self, table: Table, frame: Frame, slots: Sequence[Hashable], rows: Array) -> None:
        """Saves looking up the rows of an undated table, where the frame was made from them."""
        found = self.context.facts.table(table.name)
        if found is not None and found.use is None and not table.in_force_while:
            frame.columns[self._slot(table, slots)] = rows

    def _slot(self, table: Table, slots: Sequence[Hashable]) -> Hashable:
        found = self.context.facts.table(table.name)
        return table.name, *(slots if found and found.varies_in_time else slots[: len(table.keys)])

    def _rowless(self, node: Read, frame: Frame, slots: Sequence[Hashable]) -> Array | None:
        """Which rows of the frame have no row in the table, or None if all have one."""
        name = self._slot(node.table, slots)
        if not frame.is_complete(name):
            if (rows := self._rows(node, frame, slots)).min(initial=0) < 0:
                return rows < 0
            frame.complete.add(name)
        return None

    def _rows(self, node: Read, frame: Frame, slots: Sequence[Hashable]) -> Array:
        return self.rows(node.table, frame, slots, node.arguments[-1].type if node.arguments else node.type)

    def lacks_table(self, table: Table, env: Environment) -> None:
        why = "the facts have no such table (it may be empty, but must be there)"
        what = f"the {table.name} table"
        self.gaps.record(MissingFact(what, clause_name(env), why, (), absent=what), [])
        if env.definition.type.kind is Kind.NUMBER:
            self.gaps.advise(f"or give {self.how_to_supply(env)}")

    def has_row(self, node: Read, frame: Frame, slots: Sequence[Hashable], env: Environment) -> Vector:
        if not node.table.optional and self.context.facts.table(node.table.name) is None:
            self.lacks_table(node.table, env)
            return Vector.constant(False, node.type, frame.size, UNKNOWN)
        no_row = self._rowless(node, frame, slots)
        return Vector(repeated(True, frame.size) if no_row is None else ~no_row)

    def is_given(self, node: tree.Fact, frame: Frame, slots: Sequence[Hashable]) -> Vector:
        rows, cells = self._rows(node, frame, slots), self.cells(node.column)
        if cells is None:
            return Vector(repeated(False, frame.size))
        blank = None if cells.blank is None else cells.blank.take(rows)
        self._note_values(node, frame, slots, blank)
        return Vector(rows >= 0 if blank is None else (rows >= 0) & ~blank)

    def cells(self, column: Column) -> Cells | None:
        table = self.context.facts.table(column.table)
        return table.cells(column.name) if table is not None and table.length else None

    def fact(self, node: tree.Fact, frame: Frame, slots: Sequence[Hashable], env: Environment) -> Vector:
        """With a legend, a value is marked with any quality that its file gives it, such as "estimated"."""
        vector = self._values(node, frame, slots, env)
        if self.legend and (table := self.context.facts.table(node.table.name)):
            for quality, flags in table.qualities.get(node.column.name, {}).items():
                rows = self._rows(node, frame, slots)
                vector = self._marked(vector, quality, node.column, flags[rows] & (rows >= 0))
        return vector

    def _values(self, node: tree.Fact, frame: Frame, slots: Sequence[Hashable], env: Environment) -> Vector:
        column, rows, cells = node.column, self._rows(node, frame, slots), self.cells(node.column)
        no_row = self._rowless(node, frame, slots)
        if node.table.dated and cells is not None:
            self._note_changes(node, frame, slots, env)
        if cells is None:
            vector = Vector.constant(0, node.type, frame.size)
            lacking = repeated(True, frame.size)
        else:
            # Kept for this frame alone: fetching from the table is as quick as inheriting.
            name = (column.table, column.name, *slots)
            kept: Vector | None = frame.columns.get(name)
            vector = frame.columns[name] = kept or cell_values(cells, rows, node.type)
            blank = None if cells.blank is None else cells.blank.take(rows)
            if kept is None:
                self._note_values(node, frame, slots, blank)
            if no_row is None and (blank is None or not blank.any()):
                return vector
            lacking = np.logical_or(False if blank is None else blank, False if no_row is None else no_row)
        if column.default is not None:
            # A blank cell already holds zero.
            if column.default != 0 or no_row is not None:
                defaulted = frame.where(lacking)
                defaults = Vector.constant(column.default, column.type, defaulted.size)
                parts = [(frame, vector), (defaulted, defaults)]
                vector = defaults if defaulted is frame else gathered(parts, frame, column.type)
            if (found := self.context.facts.table(column.table)) and found.use is not None:
                found.use.note_default(column.name, rows[lacking])
            vector = self._marked(vector, DEFAULT, column, lacking)
            # A default fills a blank cell. It stands in for a whole row only where the table is optional.
            if no_row is None or node.table.optional:
                return vector
            lacking = no_row
        self._record(node, frame, slots, env, rows, lacking)
        return Vector(vector.data, lacking.astype(np.int64) * UNKNOWN)

    def _note_values(
        self, node: tree.Fact, frame: Frame, slots: Sequence[Hashable], blank: Array | None
    ) -> None:
        table, noted = self.context.facts.table(node.table.name), ("valued", node.table.name, *slots)
        is_event = node.table.row_exists and not node.table.dated
        if is_event and table is not None and table.use is not None and not frame.is_complete(noted):
            rows = self._rows(node, frame, slots)
            table.use.valued[rows if blank is None else rows[~blank]] = True
            if blank is None:
                frame.complete.add(noted)

    def _marked(self, vector: Vector, kind: str, column: Column, chosen: Array) -> Vector:
        """The values, with the chosen rows marked as imputed in this way."""
        if self.legend is None or not chosen.any():
            return vector
        bit = self.legend.imputed(kind, column)
        return vector.marked(bit if chosen.all() else chosen * np.int64(bit))

    def _note_changes(
        self, node: tree.Fact, frame: Frame, slots: Sequence[Hashable], env: Environment
    ) -> None:
        table = self.context.facts.table(node.table.name)
        is_read_once = table and table.varies_in_time and stands_for_period(node, env.definition)
        if is_read_once and env.period != self.context.schema.calendar.periods[0]:
            self.note_changes(node.column, frame.get_all(slots[:-1]), frame.get(env.period_slot), env.period)

    def note_changes(self, column: Column, keys: Sequence[Array], ordinals: Array, period: Period) -> None:
        """Notes standing data that is read once for each of these periods, but changes within it."""
        context = self.context
        table = context.facts.unrecorded().table(column.table)
        if table is None or (cells := table.cells(column.name)) is None:
            return
        for positions, found in rows_through(table, keys, ordinals, period, context.schema.calendar):
            for row in positions[changes(found, cells)].tolist():
                subject = tuple(int(key[row]) for key in keys)
                context.changed_within.add((column, subject, period, int(ordinals[row])))

    def _record(
        self,
        node: tree.Fact,
        frame: Frame,
        slots: Sequence[Hashable],
        env: Environment,
        rows: Array,
        lacking: Array,
    ) -> None:
        found = self.context.facts.table(node.table.name)
        types = [argument.type for argument in node.arguments]
        causes = [("the facts have no such table", lacking, True)]
        absent = f"the {node.table.name} table"
        if found is not None:
            has_column = found.cells(node.column.name) is not None
            absent = "" if has_column else f"the {node.column.name} column of {node.table.name}"
            blank = f"it is blank in {found.source}" if has_column else f"{found.source} has no such column"
            causes = [
                (f"{found.source} has no row", lacking & (rows < 0), True),
                (blank, lacking & (rows >= 0), False),
            ]
        for why, affected, rowless in causes:
            if affected.any():
                timeless = node.table.dated and not (found is not None and (rowless or found.varies_in_time))
                keys, columns = _periods_last(types[:-1] if timeless else types, frame.where(affected), slots)
                what = f"{node.table.name}.{node.column.name}"
                self.gaps.record(MissingFact(what, clause_name(env), why, keys, absent=absent), columns)

    def how_to_supply(self, env: Environment) -> str:
        own, schema = env.definition, self.context.schema
        version = env.book.version(own.name)
        is_known_by_clause = version.formulas[0].name == own.name and version.clause[0].isdigit()
        label = version.clause if is_known_by_clause else own.name
        subject = "/".join(schema.key_of(p.type) for p in own.parameters if p.type.kind is Kind.ENTITY)
        period = "".join(schema.key_of(p.type) for p in own.parameters if p.type.kind is Kind.PERIOD)
        row = ",".join(f"<{part}>" if part else "" for part in (subject, period, schema.type_text(own.type)))
        return f"{own.name} in the supplied table (clause,subject,period,value) as {label},{row}"

    def lacks_supplied(self, frame: Frame, env: Environment, why: str) -> Vector:
        """Records that the enclosing amount must be given in `supplied` for these rows."""
        own = env.definition
        keys, columns = _periods_last(own.signature[:-1], frame, env.arguments)
        hint = f"give {self.how_to_supply(env)}"
        if is_absent(own):
            hint += f"; or, {ways_without(own.name)}"
        self.gaps.record(MissingFact(own.name, clause_name(env), why, keys, hint), columns)
        return Vector.constant(0, own.type, frame.size, UNKNOWN)


def _periods_last(
    types: Sequence[Type], frame: Frame, slots: Sequence[Hashable]
) -> tuple[tuple[Type, ...], list[Array]]:
    """The types of some keys and their columns, in the order in which missing facts are listed."""
    order = sorted(range(len(types)), key=lambda n: types[n].kind is Kind.PERIOD)
    return tuple(types[n] for n in order), [frame.get(slots[n]) for n in order]


def rows_for_keys(
    table: FactTable, frame: Frame, slots: Sequence[Hashable], instants: Array | None = None
) -> Array:
    """The table's row for the keys in these slots, or -1, for each row of the frame."""
    if not slots and instants is None:
        return repeated(int(table.rows([])[0]), frame.size)
    return table.rows(frame.get_all(slots), instants)
