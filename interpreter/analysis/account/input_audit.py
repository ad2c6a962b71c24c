"""Goes through every table that a question can read, once it has been worked, and sorts its rows."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
from attrs import evolve

from ...evaluate.base.exact import Array
from ...facts.base.model import Flags
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...facts.tables.table import Validated
from ...language import tree
from ...language.diagnostics import Diagnostic
from ...language.schema import Table
from ...language.tree import Definition
from ...language.types import Kind, Type
from . import unreadable as find
from .absent_tables import absence_warnings, has_nothing_to_link
from .blank_answers import blanks_read
from .early_ends import early_ends
from .headings import governing_columns, heading_warnings, unread_headings
from .keyed_rows import KeyedRows
from .late_starts import late_starts
from .model import (
    Account,
    DaysCovered,
    DefaultUsed,
    QualifiedValues,
    SkippedPeriods,
    SuppliedUsed,
    TableAccount,
    UnreadableRows,
)
from .reach import AmountReach, Window
from .stray_names import stray_names
from .unreadable import MemberRegister, Omission, Unreadable


class InputAudit:
    """For questions about one source of facts, each of which may have opened it under its own rules."""

    def __init__(self, reaches: Sequence[AmountReach]) -> None:
        self._reaches = reaches
        self._facts: list[OpenFacts] = []
        self._declared: dict[str, Table] = {}
        self._readers: dict[tuple[str, str], list[tuple[AmountReach, KeyedRows]]] = {}
        self._registers: dict[tuple[Type, OpenFacts], MemberRegister | None] = {}
        for reach in reaches:
            facts = _facts_of(reach)
            self._facts += [facts] * (facts not in self._facts)
            self._declared |= {name: facts.schema.tables[name] for name in reach.tables}
            for label, rows in _keyed_rows(reach, facts):
                self._readers.setdefault(label, []).append((reach, rows))
        self._omissions: list[tuple[Omission, OpenFacts]] = []
        self._tables = self._sorted_tables()

    def account(self, span: DaysCovered) -> Account:
        skipped: dict[str, list[str]] = {}
        for amount, period in sorted({each for reach in self._reaches for each in reach.context.skipped}):
            skipped.setdefault(amount, []).append(period)
        unread = [facts.unread_files() for facts in self._facts]
        return Account(
            span=span,
            tables=self._tables,
            absent_tables=tuple(table.name for table in self._absent()),
            unread_files=tuple(
                name for name in next(iter(unread), ()) if all(name in each for each in unread)
            ),
            defaults=tuple(self._defaults()),
            supplied=tuple(self._supplied()),
            skipped=tuple(SkippedPeriods(amount=k, periods=tuple(v)) for k, v in skipped.items()),
            qualified=tuple(self._qualified()),
        )

    def heading_warnings(self) -> Iterator[Diagnostic]:
        for name, amount in sorted(self._readers):
            yield from () if amount else self._heading_warnings(name)

    def warnings(self) -> Iterator[Diagnostic]:
        yield from self.heading_warnings()
        for omission, facts in self._omissions:
            yield from omission.warnings(facts)
        yield from self._late_starts()
        yield from self._doubtful_cells()
        readers = {name: [rows for _, rows in each] for (name, _), each in self._readers.items()}
        for (name, amount), pairs in self._readers.items():
            others = [each[-1][1] for label, each in self._readers.items() if label != (name, amount)]
            for omission in stray_names(pairs[-1][1], _facts_of(pairs[-1][0]), others):
                yield from omission.warnings(_facts_of(pairs[-1][0]))
        for table in self._absent():
            seekers = (reach for reach in self._reaches if table.name in _facts_of(reach).sought)
            if (seeker := next(seekers, None)) and not has_nothing_to_link(table, self._definitions, readers):
                yield from absence_warnings(table, _facts_of(seeker), seeker.context, self._facts_read)

    def _doubtful_cells(self) -> Iterator[Diagnostic]:
        pairs = [pair for (_, amount), each in self._readers.items() if not amount for pair in each]
        for (_, amount), readers in self._readers.items():
            for facts, (reach, rows) in {_facts_of(pair[0]): pair for pair in readers if not amount}.items():
                timed = {r.name: r for each, r in pairs if r.periods and _facts_of(each) is facts}
                reaches = [each for each, _ in readers]
                found = [*early_ends(rows, facts, reaches, list(timed.values()), self._facts_read)]
                found += blanks_read(rows, reach.context)
                yield from (each for omission in found for each in omission.warnings(facts))

    def _late_starts(self) -> Iterator[Diagnostic]:
        if any(omission.kind == "rows-out-of-force" for omission, _ in self._omissions):
            return  # the dates are in question already
        for (name, _), readers in self._readers.items():
            for reach, rows in (pair for pair in readers if not pair[1].periods):
                for entity, register in self._tested_registers(reach, rows):
                    if register.declared.name == name:
                        for omission in late_starts(
                            reach, _facts_of(reach), entity, register, self._declared
                        ):
                            yield from omission.warnings(_facts_of(reach))

    @cached_property
    def _definitions(self) -> set[Definition]:
        return {each for reach in self._reaches for _, found in reach.stretches for each in found.values()}

    @cached_property
    def _facts_read(self) -> set[str]:
        nodes = tree.walk(*(part for each in self._definitions for part in each.parts))
        return {node.column.fact for node in nodes if isinstance(node, tree.Fact)}

    def _absent(self) -> list[Table]:
        absent = (table for name, table in self._declared.items() if (name, "") not in self._readers)
        return [table for table in absent if table.optional]

    def _sorted_tables(self) -> tuple[TableAccount, ...]:
        found: dict[str, TableAccount] = {}
        for (name, amount), readers in sorted(self._readers.items()):
            own = self._sorted_rows(amount, readers)
            found[name] = _together(found[name], own) if name in found else own
        return tuple(found.values())

    def _sorted_rows(self, amount: str, readers: Sequence[tuple[AmountReach, KeyedRows]]) -> TableAccount:
        last, rows = readers[-1]
        facts, used, inside = _facts_of(last), self._used(readers), rows.none()
        candidates: dict[Type, Flags] = {}
        for reach, own in readers:
            if own.table.length != rows.table.length:
                continue  # other rules list other names, so other rows were skipped
            windows = reach.when_amount_is_read(amount) if amount else reach.when_table_is_read(rows.name)
            about = own.about({} if rows.name in reach.across_everyone else self._members(reach))
            inside |= (selected := own.during(windows) & about)
            for entity, register in self._tested_registers(reach, own):
                # A row that is looked up is dropped all the same by a test of the register that follows.
                doubtful = selected & ~used if amount else selected
                candidates[entity] = candidates.get(entity, rows.none()) | doubtful
                if not amount:
                    self._note_early_rows(reach, own, entity, register, windows, about)
        lost: list[Unreadable | None] = []
        for entity, flags in candidates.items():
            if listing := self._register(entity, facts):
                lost.append(find.out_of_force(rows, facts, entity, listing, flags))
        if not amount:
            lost.append(find.owners_of_nothing(rows, facts, list(self._declared)))
            lost.append(find.skipped(rows, facts, [reach for reach, _ in readers]))
        found = self._counted(rows, facts, used, inside, [each for each in lost if each])
        bare = () if amount else find.only_counted(rows, _distinct_tables(readers), used)
        return evolve(found, remarks=(*found.remarks, *bare))

    def _counted(
        self, rows: KeyedRows, facts: OpenFacts, used: Flags, inside: Flags, lost: Sequence[Unreadable]
    ) -> TableAccount:
        sheet, left, entries = facts.written(rows.name), ~rows.none(), list[UnreadableRows]()
        assert sheet is not None
        for each in lost:
            count = each.entry.rows if each.flags is None else int(np.count_nonzero(each.flags & left))
            left = left if each.flags is None else left & ~each.flags
            entries += [evolve(each.entry, rows=count)] * bool(count)
            self._omissions += [(each.omission, facts)] if each.omission else []
        entries += find.passed_over(sheet)
        counts = [int(np.count_nonzero(left & kind)) for kind in (used, ~used & inside, ~used & ~inside)]
        return TableAccount(
            table=rows.name,
            source=sheet.source,
            rows=sum(counts) + sum(each.rows for each in entries),
            used=counts[0],
            not_needed=counts[1],
            outside=counts[2],
            unreadable=tuple(entries),
            unread_headings=unread_headings(sheet),
            remarks=tuple(sheet.remarks()),
        )

    def _note_early_rows(
        self,
        reach: AmountReach,
        rows: KeyedRows,
        entity: Type,
        register: MemberRegister,
        windows: Sequence[Window],
        about: Flags,
    ) -> None:
        facts = _facts_of(reach)
        for omission in find.starting_early(rows, facts, entity, register, windows, about):
            self._omissions.append((omission, facts))

    def _tested_registers(self, reach: AmountReach, rows: KeyedRows) -> Iterator[tuple[Type, MemberRegister]]:
        facts = _facts_of(reach)
        for entity in dict.fromkeys(type_ for _, type_, _ in rows.entities):
            listings = {name for name, _ in facts.schema.entities[entity.name].listed_in}
            register = self._register(entity, facts) if listings & reach.row_tests else None
            if register is not None and register.declared.name in reach.row_tests:
                yield entity, register

    def _register(self, entity: Type, facts: OpenFacts) -> MemberRegister | None:
        if (entity, facts) not in self._registers:
            self._registers[entity, facts] = MemberRegister.of(entity, facts)
        return self._registers[entity, facts]

    def _members(self, reach: AmountReach) -> Mapping[Type, Array]:
        """Those asked for, and those that standing data led to, as from a group to its parts."""
        members = dict(reach.members)
        for readers in self._readers.values() if members else ():
            for rows in (rows for each, rows in readers if each is reach and rows.periods is None):
                for _, entity, codes in rows.entities:
                    if entity in members:
                        members[entity] = np.union1d(members[entity], codes[rows.used])
        return members

    def _used(self, readers: Sequence[tuple[AmountReach, KeyedRows]]) -> Flags:
        used = readers[-1][1].none()
        for table in _distinct_tables(readers):
            used |= table.use.rows[:-1] if table.use else False
        return used

    def _heading_warnings(self, name: str) -> Iterator[Diagnostic]:
        readers, declared = self._readers[name, ""], self._declared[name]
        tables, sheet = _distinct_tables(readers), _facts_of(readers[-1][0]).written(name)
        asked = {column for table in tables if table.use for column in table.use.columns}
        wanted = [column.name for column in declared.columns if column.name in asked]
        if tables[-1].length and (asked or self._used(readers).any()):
            wanted += [column for column in governing_columns(declared) if column not in wanted]
        whole = {column for column, cells in tables[-1].columns.items() if cells.blank is None}
        assert sheet is not None
        yield from heading_warnings(sheet, wanted, set(wanted) - whole)

    def _defaults(self) -> Iterator[DefaultUsed]:
        context = self._reaches[-1].context
        for name, declared in sorted(self._declared.items()):
            tables = _distinct_tables(self._readers.get((name, ""), ()))
            for column in (each for each in declared.columns if each.default is not None):
                found = [
                    t.use.defaulted[column.name] for t in tables if t.use and column.name in t.use.defaulted
                ]
                is_sought = not tables and any(name in facts.sought for facts in self._facts)
                if found or (is_sought and declared.optional and column.fact in self._facts_read):
                    flags = np.logical_or.reduce(found) if found else np.ones(1, np.bool_)
                    yield DefaultUsed(
                        table=name,
                        column=column.name,
                        value=context.text(column.default, column.type),
                        rows=int(np.count_nonzero(flags[:-1])),
                        for_absent_rows=bool(flags[-1]) and declared.optional,
                    )

    def _supplied(self) -> Iterator[SuppliedUsed]:
        for (_, amount), readers in sorted(self._readers.items()):
            if amount and len(used := np.flatnonzero(self._used(readers))):
                own = [found[amount] for r, _ in readers for _, found in r.stretches if amount in found]
                yield SuppliedUsed(
                    amount=amount,
                    rows=len(used),
                    place=str(readers[-1][1].table.origin(int(used[0]), "value")),
                    replaces_formula=any(not isinstance(each.body, tree.Supplied) for each in own),
                )

    def _qualified(self) -> Iterator[QualifiedValues]:
        for (name, _), readers in sorted(self._readers.items()):
            table = readers[-1][1].table
            for column, qualities in table.qualities.items():
                is_read = any(each.use and column in each.use.columns for each in _distinct_tables(readers))
                for quality, flags in qualities.items() if is_read else ():
                    if count := int(np.count_nonzero(flags & self._used(readers))):
                        yield QualifiedValues(table=name, column=column, quality=quality, rows=count)


def _facts_of(reach: AmountReach) -> OpenFacts:
    facts = reach.context.facts
    assert isinstance(facts, OpenFacts)
    return facts


def _keyed_rows(reach: AmountReach, facts: OpenFacts) -> Iterator[tuple[tuple[str, str], KeyedRows]]:
    """By table and, for `supplied`, by amount."""
    schema = facts.schema
    for name in reach.tables:
        if (table := facts.validated(name)) is not None:
            keys = [(key.name, key.type) for key in schema.tables[name].keys]
            yield (name, ""), KeyedRows(name=name, table=table, keys=keys, schema=schema)
    definitions: dict[str, Definition] = {k: v for _, found in reach.stretches for k, v in found.items()}
    for amount, supplied in reach.context.supplied.items():
        assert isinstance(supplied, Validated)
        types = definitions[amount].signature[:-1] if amount in definitions else ()
        if len(types) != len(supplied.keyed.keys):
            types = (Type(Kind.UNKNOWN),) * len(supplied.keyed.keys)
        keys = [("subject", type_) for type_ in types]
        yield (SUPPLIED, amount), KeyedRows(name=SUPPLIED, table=supplied, keys=keys, schema=schema)


def _distinct_tables(readers: Sequence[tuple[AmountReach, KeyedRows]]) -> list[Validated]:
    """Each opening of one table, where its rows are numbered alike."""
    tables = dict.fromkeys(rows.table for _, rows in readers)
    return [table for table in tables if table.length == readers[-1][1].table.length]


def _together(first: TableAccount, second: TableAccount) -> TableAccount:
    """The rows of two supplied amounts. Both tell of any line that their file passed over."""
    unreadable = tuple(dict.fromkeys((*first.unreadable, *second.unreadable)))
    counts = {k: getattr(first, k) + getattr(second, k) for k in ("used", "not_needed", "outside")}
    rows = sum(counts.values()) + sum(each.rows for each in unreadable)
    return evolve(first, rows=rows, unreadable=unreadable, **counts)
