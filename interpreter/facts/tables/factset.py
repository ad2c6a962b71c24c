"""One source's tables under one rulebook's declarations."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial

import numpy as np
from attrs import evolve

from ...language.calendar import DAY
from ...language.diagnostics import Diagnostic, WemrulesError
from ...language.schema import Column, Schema, Table
from ...language.types import MOMENTS, Kind, Type
from ...runtime import progress
from ...timeline.yaml_nodes import Node, Problems
from ..base.model import Cells, FactTable, Flags, RowUse, SuppliableAmount
from ..base.sources_file import CONTROL_TOTALS, EVERY_TABLE, SourcesFile
from ..discovery.catalogue import Offer, not_all_the_facts
from ..discovery.unmatched_files import UnmatchedFiles
from ..headers.headings import Wanted
from ..headers.layouts import Layout, checked_layouts, layouts_for
from ..readers.unpacking import File
from ..values.cell_parsers import CellParser, Date, Instant, OneOf, name_key, reader_for
from .cache import FactCache
from .control_totals import control_totals, mismatches
from .date_checks import date_style, disagreements, doubts_about, period_doubts, refuse_midnights
from .date_order import OpenOrder
from .decode import Decoded, decode_numbers, decode_words
from .entity_members import listed_names
from .raw_table import RawTable, restated
from .supplied import PERIOD, SUPPLIED, SUPPLIED_COLUMNS, read_supplied
from .table import FROM, TO, Key, Validated, date_columns, index_rows
from .unlisted_rows import without_unlisted


class OpenFacts:
    """A `FactSet` that notes what is looked up in it. `sought` are the absent tables that were asked for."""

    def __init__(self, store: FactCache, schema: Schema, layouts: Node | None) -> None:
        self.schema = schema
        self.sought: set[str] = set()
        self._store = store
        self._layouts = layouts
        self._tables: dict[str, Validated | None] = {}
        self._sheets: dict[str, RawTable | None] = {}
        self._members: dict[str, tuple[str, ...]] = {}
        self._open_orders: dict[str, OpenOrder] = {}
        self._warnings: dict[Diagnostic, None] = {}

    @property
    def warnings(self) -> Sequence[Diagnostic]:
        with self._store.lock:
            return tuple(map(self.acknowledged, self._warnings))

    def load(self, tables: Iterable[str]) -> None:
        problems = Problems()
        for name in tables:
            with problems:
                self.validated(name)
        problems.raise_any()
        with self._store.lock:
            spans = dict(self._sure_spans()) if self._open_orders else {}
            for order in self._open_orders.values():
                problems.found += order.against(spans)
        problems.raise_any()

    def table(self, name: str) -> FactTable | None:
        if (found := self.validated(name)) is None:
            self.sought.add(name)
        return found

    def unrecorded(self) -> "UnrecordedFacts":
        return UnrecordedFacts(self)

    def reopened(self) -> "OpenFacts":
        """The same facts, with a record of their own of what is looked up and warned of."""
        return OpenFacts(self._store, self.schema, self._layouts)

    def written(self, name: str) -> RawTable | None:
        """A table that has been read, as it was written, with any rows that were then skipped."""
        return self._sheets.get(name)

    def control_totals(self, sheet: RawTable) -> dict[str, str]:
        """The figures that tie out a declared table that has been read."""
        table = self.schema.tables[sheet.table]
        numbers = {column.name: column.name for column in table.columns if column.type.kind is Kind.NUMBER}
        for key in table.keys:
            if key.type.kind is Kind.PERIOD:
                with self._store.lock:
                    periods = self._column(sheet, key, required=True, is_key=True)
                return control_totals(sheet, numbers, (self.schema.period(key.type), periods))
        return control_totals(sheet, numbers)

    def downloads(self) -> list[tuple[Offer, File]]:
        """The files that some table is read from for their headings, whatever they are called."""
        with self._store.lock:
            catalogue, tables = self._store.catalogue, self.schema.tables.values()
            return [
                each for table in tables for each in catalogue.downloads(table.name, self._layouts_of(table))
            ]

    def settings(self, name: str) -> SourcesFile:
        with self._store.lock:
            return self._store.catalogue.settings(name)

    def acknowledged(self, found: Diagnostic, table: str = "") -> Diagnostic:
        """The warning, marked as meant if `sources.yaml` says so for its table, or for `table` if given."""
        return self.settings(table or found.table or EVERY_TABLE).acknowledged(found)

    def unread_files(self) -> list[str]:
        with self._store.lock:
            return self._strays.unread()

    def validated(self, name: str) -> Validated | None:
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
                columns, problems = [], Problems()
                for table, column in self.schema.entities[entity].listed_in:
                    with problems:
                        if sheet := self._read(self.schema.tables[table]):
                            # A line that is not a row may have named a member.
                            problems.found += self._lost_rows(sheet)
                            columns.append((sheet, column))
                problems.raise_any()
                tables = self.schema.tables
                owners = [
                    s.table for s, c in columns if tables[s.table].column(c) not in tables[s.table].keys
                ]
                names, found = listed_names(self.schema.entities[entity].key, columns, owners)
                # A pair of similar names may be acknowledged under any table that lists such names.
                for sheet, _ in columns:
                    found = [self.acknowledged(each, sheet.table) for each in found]
                self._note(found, columns[-1][0].table if columns else "")
                self._members[entity] = names
        return self._members[entity]

    def supplied(self, resolve: Callable[[str], SuppliableAmount]) -> Mapping[str, FactTable]:
        with self._store.lock:
            sheet = self._sheet(SUPPLIED, evolve(SUPPLIED_COLUMNS, schema=self.schema), is_optional=True)
            if sheet is None:
                return {}
            readers = partial(self._reader, sheet)
            tables = read_supplied(sheet, resolve, readers, self.schema.calendar, self._store)
            self._note_doubts(sheet, [PERIOD])
            self._sheets[SUPPLIED] = sheet
            return tables

    @cached_property
    def _strays(self) -> UnmatchedFiles:
        catalogue, downloads = self._store.catalogue, self.downloads()
        # Any other file is one of a folder, whose other tables and settings would be passed over.
        if catalogue.lone and not downloads:
            raise not_all_the_facts(catalogue.lone)
        return UnmatchedFiles(catalogue, [*self.schema.tables, SUPPLIED], downloads)

    @cached_property
    def _checked_layouts(self) -> list[dict[str, Node]]:
        return checked_layouts(self._layouts, self.schema)

    def _layouts_of(self, table: Table) -> tuple[Layout, ...]:
        declared = [*(column.name for column in table.keys + table.columns), *date_columns(table)]
        return tuple(layouts_for(table.name, declared, self._checked_layouts))

    def _lost_rows(self, sheet: RawTable) -> list[Diagnostic]:
        """The lines that cannot be read or, if there are none, the control totals that are not met."""
        if (broken := sheet.broken()) or CONTROL_TOTALS not in sheet.settings.fields:
            return broken
        return list(mismatches(sheet, self.control_totals(sheet)))

    def _reader(self, sheet: RawTable, type_: Type) -> CellParser:
        return reader_for(type_, self.schema, self.members, date_style(sheet, self.schema.calendar))

    def _note(self, found: Iterable[Diagnostic], table: str = "") -> None:
        """Keeps the warnings, as being about `table`, and raises the errors."""
        listed = list(found)
        warnings = [evolve(each, table=table) for each in listed if each.severity == "warning"]
        self._warnings.update(dict.fromkeys(warnings))
        progress.note_doubts(map(self.acknowledged, warnings))
        if errors := [each for each in listed if each.severity == "error"]:
            raise WemrulesError(*errors)

    def _note_doubts(self, sheet: RawTable, dates: Sequence[str], short_periods: Sequence[str] = ()) -> None:
        found, order = doubts_about(sheet, dates, self.schema.calendar, short_periods)
        if order:
            self._open_orders[sheet.table] = order
            settings = map(self.settings, self.schema.tables)
            found.append(order.judged({each.table: each.text("date_order") for each in settings}))
        self._note(found, sheet.table)

    def _sure_spans(self) -> Iterator[tuple[str, range]]:
        """The calendar dates of each table that has been read, if they are in no doubt."""
        for name, table in self._tables.items():
            if table and (span := table.span()) and name not in self._open_orders:
                key = next(key for key in self.schema.tables[name].keys if key.type.kind is Kind.PERIOD)
                period = self.schema.period(key.type)
                yield name, range(period.start(span[0]) // DAY, (period.start(span[1] + 1) - 1) // DAY + 1)

    def _sheet(self, table: str, wanted: Wanted, *, is_optional: bool) -> RawTable | None:
        def find() -> RawTable | None:
            location = self._store.catalogue.locate(table, wanted)
            return RawTable(table, location) if location else None

        strays, sheet = self._strays, self._store.keep(("sheet", table, wanted, self._measures(table)), find)
        if sheet:
            self._note(strays.beside(table, wanted), table)
        else:
            self._note(strays.instead_of(table, wanted, is_optional=is_optional), table)
        self._note(strays.unknown_names())
        return sheet

    def _measures(self, table: str) -> Hashable:
        """A sheet converts its figures and times, so rules that measure them otherwise read it again.

        Rules that only add a column do not.
        """
        first: dict[str, Type] = self._store.keep(("types", table), dict)
        columns = self.schema.tables[table].columns if table in self.schema.tables else ()
        retyped = tuple((c.name, c.type) for c in columns if first.setdefault(c.name, c.type) != c.type)
        return retyped, tuple(self.schema.units.values()), self.schema.calendar

    def _read(self, table: Table) -> RawTable | None:
        if table.name in self._sheets:
            return self._sheets[table.name]
        keys = [key.name for key in table.keys]
        dates = date_columns(table)
        periods = {
            key.name: self.schema.period(key.type) for key in table.keys if key.type.kind is Kind.PERIOD
        }
        wanted = Wanted(
            tuple(keys),
            (*(column.name for column in table.columns), *dates),
            self._layouts_of(table),
            min((period.seconds for period in periods.values()), default=0),
            schema=self.schema,
        )
        sheet = self._sheet(table.name, wanted, is_optional=table.optional)
        if sheet is not None:
            units = {
                c.name: self.schema.unit_text(c.type) for c in table.columns if c.type.kind is Kind.NUMBER
            }
            words = [column for column in (*keys, *wanted.columns) if column not in units]
            sheet.read(
                list(units),
                words,
                required=keys,
                units=units,
                periods=list(periods),
                is_known=partial(self._lists, table),
            )
            optional = [column.name for column in table.columns if column.default is not None] + dates
            self._note(sheet.near_misses([*units, *words], optional), table.name)
            timed = [c.name for c in table.keys + table.columns if c.type.kind in MOMENTS] + dates
            self._note_doubts(sheet, timed, [name for name, period in periods.items() if period.seconds])
        self._sheets[table.name] = sheet
        return sheet

    def _lists(self, table: Table, name: str) -> bool:
        """Whether one of the table's keys may be this name, by the word of other tables alone."""
        entities = [self.schema.entities[key.type.name] for key in table.keys if key.type.kind is Kind.ENTITY]
        return any(
            name_key(name.strip()) in map(name_key, self.members(entity.name))
            for entity in entities
            if table.name not in dict(entity.listed_in)
        )

    def _wanted_rows(self, table: Table, sheet: RawTable) -> RawTable:
        if sheet.settings.text("unlisted") != "skip":
            return sheet
        readers = {key.name: self._reader(sheet, key.type) for key in table.keys}
        names = {key: each for key, each in readers.items() if isinstance(each, OneOf) and not each.loose}
        kept, doubts = self._store.keep(
            ("listed", sheet, *names.items()), lambda: without_unlisted(sheet, names)
        )
        self._note(doubts, table.name)
        return kept

    def _validate(self, table: Table, sheet: RawTable) -> Validated:
        problems, calendar = Problems(), self.schema.calendar
        problems.found += self._lost_rows(sheet)
        sheet = self._wanted_rows(table, sheet)
        decoded: dict[str, Decoded] = {}
        for column in table.keys + table.columns:
            gate = column.name == table.in_force_while and column.default is None
            if (required := gate or column in table.keys) or sheet.has(column.name):
                with problems:
                    decoded[column.name] = self._column(sheet, column, required, is_key=column in table.keys)
        style = date_style(sheet, calendar)
        start = Instant(calendar.day_starts, calendar.periods[0], style)
        since = self._words(sheet, FROM, start) if table.dated else None
        until = self._words(sheet, TO, Date(style)) if table.ends else None
        problems.found += [fault for d in (*decoded.values(), since, until) if d for fault in d.faults]
        for key in table.keys:
            if key.name in decoded and sheet.has(restated(key.name)):
                again = self._words(sheet, restated(key.name), self._reader(sheet, key.type))
                problems.found += disagreements(sheet, key.name, decoded[key.name], again)
        if any(key.name not in decoded for key in table.keys):
            problems.raise_any()
        keys = [Key(key.name, decoded[key.name], self._reader(sheet, key.type)) for key in table.keys]
        keyed = self._store.keep(
            ("index", sheet, *(key.decoded for key in keys), since, until, calendar.day_starts),
            lambda: index_rows(table.name, sheet, sheet.length, keys, calendar, since, until),
        )
        problems.found += keyed.faults
        problems.raise_any()
        for key in table.keys:
            if key.type.kind is Kind.PERIOD:
                period = self.schema.period(key.type)
                self._note(period_doubts(sheet, key.name, decoded[key.name].cells.values, period), table.name)
        cells = {name: column.cells for name, column in decoded.items()}
        numbers = [c.name for c in table.columns if c.type.kind is Kind.NUMBER and c.name in cells]
        return Validated(
            where=sheet,
            length=sheet.length,
            columns=cells,
            keyed=keyed,
            in_force=_in_force(table, cells, sheet.length),
            use=RowUse(sheet.length),
            qualities={name: found for name in numbers if (found := sheet.qualities(name))},
        )

    def _column(self, sheet: RawTable, column: Column, required: bool, *, is_key: bool) -> Decoded:
        if column.type.kind is not Kind.NUMBER:
            reader = self._reader(sheet, column.type)
            if is_key and isinstance(reader, OneOf) and not reader.loose and reader.names:
                hint = sheet.settings.hint(reader.unknown.hint, "unlisted: skip")
                reader = evolve(reader, unknown=evolve(reader.unknown, hint=hint))
            return self._words(sheet, column.name, reader, required)
        return self._store.keep(
            ("numbers", sheet, column.name, column.least, column.most),
            lambda: decode_numbers(sheet, column.name, sheet.numbers(column.name), column.least, column.most),
        )

    def _words(self, sheet: RawTable, column: str, reader: CellParser, required: bool = False) -> Decoded:
        decoded = self._store.keep(
            ("words", sheet, column, reader, required),
            lambda: decode_words(sheet, column, sheet.words(column), reader, required),
        )
        if isinstance(reader, Instant) and reader.day_starts:
            refuse_midnights(sheet, column, decoded)
        return decoded


class UnrecordedFacts:
    """A `FactSet` that shares another's tables, and notes nothing."""

    def __init__(self, facts: OpenFacts) -> None:
        self.schema, self.load, self.members = facts.schema, facts.load, facts.members
        self.supplied, self._facts = facts.supplied, facts
        self._tables: dict[str, Validated | None] = {}

    @property
    def warnings(self) -> Sequence[Diagnostic]:
        return self._facts.warnings

    def table(self, name: str) -> Validated | None:
        if name not in self._tables:
            found = self._facts.validated(name)
            self._tables[name] = found and evolve(found, use=None)
        return self._tables[name]

    def unrecorded(self) -> "UnrecordedFacts":
        return self


def _in_force(table: Table, cells: Mapping[str, Cells], length: int) -> Flags | None:
    if not table.in_force_while:
        return None
    flags = np.full(length + 1, bool(table.column(table.in_force_while).default))
    if given := cells.get(table.in_force_while):
        np.copyto(flags[:-1], given.values, where=True if given.blank is None else ~given.blank)
    return None if flags[:-1].all() else flags
