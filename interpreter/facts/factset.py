"""One source's tables under one rulebook's declarations."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches

import numpy as np

from ..language.calendar import DAY
from ..language.diagnostics import Diagnostic, WemrulesError, choose_from, warning
from ..language.schema import Column, Schema, Table
from ..language.types import Kind, Type
from ..timeline.yaml_nodes import Node, Problems
from .decode import Decoded, decode_numbers, decode_words
from .model import Cells, FactTable, Flags, SuppliableAmount
from .parts import folded
from .sheet import Sheet
from .spellings import Date, Instant, Reader, reader_for
from .store import Store
from .supplied import SUPPLIED, read_supplied
from .table import FROM, TO, Key, Validated, index_rows


class OpenFacts:
    """A `FactSet`."""

    def __init__(self, store: Store, schema: Schema, layouts: Node | None) -> None:
        self.schema = schema
        self._store = store
        self._layouts = layouts
        self._tables: dict[str, Validated | None] = {}
        self._members: dict[str, tuple[str, ...]] = {}
        self._warnings: dict[Diagnostic, None] = {}

    @property
    def warnings(self) -> Sequence[Diagnostic]:
        with self._store.lock:
            return tuple(self._warnings)

    def load(self, tables: Iterable[str]) -> None:
        problems = Problems()
        for name in tables:
            with problems:
                self.table(name)
        problems.raise_any()

    def table(self, name: str) -> FactTable | None:
        if name not in self._tables:
            with self._store.lock:
                if name not in self._tables:
                    declared = self.schema.tables[name]
                    sheet = self._read(declared)
                    self._tables[name] = None if sheet is None else self._validate(declared, sheet)
        return self._tables[name]

    def members(self, entity: str) -> Sequence[str]:
        if entity not in self._members:
            with self._store.lock:
                names, problems = set[str](), Problems()
                for table, column in self.schema.entities[entity].listed_in:
                    with problems:
                        if sheet := self._read(self.schema.tables[table]):
                            # A line that is not a row may have named a member.
                            problems.found += sheet.broken()
                            names.update(sheet.words(column).texts.to_list())
                problems.raise_any()
                self._members[entity] = tuple(sorted(names - {""}))
        return self._members[entity]

    def supplied(self, resolve: Callable[[str], SuppliableAmount]) -> Mapping[str, FactTable]:
        with self._store.lock:
            sheet = self._sheet(SUPPLIED)
            return {} if sheet is None else read_supplied(sheet, resolve, self._reader, self.schema.calendar)

    def _reader(self, type_: Type) -> Reader:
        return reader_for(type_, self.schema, self.members)

    def _warn(self, warnings: Iterable[Diagnostic]) -> None:
        self._warnings.update(dict.fromkeys(warnings))

    def _sheet(self, table: str) -> Sheet | None:
        sheet, catalogue = self._store.sheet(table), self._store.catalogue
        known = [*self.schema.tables, SUPPLIED]
        for name in catalogue.names:
            if folded(name) in map(folded, known):
                continue
            if name in catalogue.stated or (
                sheet is None and get_close_matches(folded(name), [table], 1, 0.75)
            ):
                message = f"{name} is not a table of this rulebook, so it is not read"
                self._warn([warning(message, hint=choose_from(name, known))])
        return sheet

    def _read(self, table: Table) -> Sheet | None:
        sheet = self._sheet(table.name)
        if sheet is not None:
            dates = [FROM] * table.dated + [TO] * table.ends
            numbers = [column.name for column in table.columns if column.type.kind is Kind.NUMBER]
            words = [c.name for c in table.keys + table.columns if c.name not in numbers] + dates
            sheet.read(numbers, words, required=[key.name for key in table.keys])
            optional = [column.name for column in table.columns if column.default is not None] + dates
            self._warn(sheet.near_misses(numbers + words, optional))
        return sheet

    def _validate(self, table: Table, sheet: Sheet) -> Validated:
        problems, calendar = Problems(), self.schema.calendar
        problems.found += sheet.broken()
        decoded: dict[str, Decoded] = {}
        for column in table.keys + table.columns:
            gate = column.name == table.in_force_while and column.default is None
            if (required := gate or column in table.keys) or sheet.has(column.name):
                with problems:
                    decoded[column.name] = self._column(sheet, column, required)
        since = (
            self._words(sheet, FROM, Instant(calendar.day_starts, calendar.periods[0]))
            if table.dated
            else None
        )
        until = self._words(sheet, TO, Date()) if table.ends else None
        problems.found += [fault for d in (*decoded.values(), since, until) if d for fault in d.faults]
        if any(key.name not in decoded for key in table.keys):
            problems.raise_any()
        keys = [Key(key.name, decoded[key.name], self._reader(key.type)) for key in table.keys]
        keyed = self._store.keep(
            ("index", sheet, *(key.decoded for key in keys), since, until, calendar.day_starts),
            lambda: index_rows(table.name, sheet, sheet.length, keys, calendar, since, until),
        )
        problems.found += keyed.faults
        problems.raise_any()
        cells = {name: column.cells for name, column in decoded.items()}
        return Validated(sheet, sheet.length, cells, keyed, _in_force(table, cells, sheet.length))

    def _column(self, sheet: Sheet, column: Column, required: bool) -> Decoded:
        if column.type.kind is not Kind.NUMBER:
            return self._words(sheet, column.name, self._reader(column.type), required)
        return self._store.keep(
            ("numbers", sheet, column.name, column.least, column.most),
            lambda: decode_numbers(sheet, column.name, sheet.numbers(column.name), column.least, column.most),
        )

    def _words(self, sheet: Sheet, column: str, reader: Reader, required: bool = False) -> Decoded:
        decoded = self._store.keep(
            ("words", sheet, column, reader, required),
            lambda: decode_words(sheet, column, sheet.words(column), reader, required),
        )
        if isinstance(reader, Instant) and reader.day_starts and sheet.stores_times(column):
            _refuse_midnights(sheet, column, decoded)
        return decoded


def _refuse_midnights(sheet: Sheet, column: str, decoded: Decoded) -> None:
    """pandas holds a date as midnight, which is not when the rulebook's day starts."""
    cells = decoded.cells
    rows = np.arange(sheet.length) if cells.blank is None else np.flatnonzero(~cells.blank)
    if len(rows) and not decoded.faults and not (cells.values[rows].astype(np.int64) % DAY).any():
        raise WemrulesError(
            Diagnostic(
                f"column {column}: every time is midnight, which may mean either midnight or the day",
                (sheet.place(int(rows[0]), column),),
                hint="give dates (in pandas, .dt.date) for days, or text for midnight",
            )
        )


def _in_force(table: Table, cells: Mapping[str, Cells], length: int) -> Flags | None:
    if not table.in_force_while:
        return None
    flags = np.full(length + 1, bool(table.column(table.in_force_while).default))
    if given := cells.get(table.in_force_while):
        np.copyto(flags[:-1], given.values, where=True if given.blank is None else ~given.blank)
    return None if flags[:-1].all() else flags
