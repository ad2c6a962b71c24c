"""Rows that nothing could read, each kind with its warning."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from ...facts.base.model import Flags, Integers, Origin
from ...facts.tables.factset import OpenFacts
from ...facts.tables.index import ALWAYS, FOREVER
from ...facts.tables.raw_table import RawTable
from ...facts.tables.table import FROM, Validated
from ...facts.tables.unlisted_rows import UnlistedRows
from ...language.diagnostics import Diagnostic, capped, counted, did_you_mean
from ...language.schema import Table
from ...language.types import Kind, Type
from .keyed_rows import KeyedRows
from .model import UnreadableRows
from .reach import AmountReach, Window

_MOST_NAMES, _MOST_PLACES = 6, 5
_CELLS_AT_ONCE = 1 << 20


@frozen(kw_only=True)
class Omission:
    """What to warn of, unless `acknowledge` under the table in `sources.yaml` lists its `kind`."""

    table: str
    kind: str
    message: str
    places: Sequence[Origin] = ()
    remedy: str

    def warnings(self, facts: OpenFacts) -> Iterator[Diagnostic]:
        settings = facts.settings(self.table)
        if self.kind not in settings.texts("acknowledge"):
            # A line with a column for each interval gives many rows.
            where = (", ".join(dict.fromkeys(map(str, self.places))),) if self.places else ()
            hint = settings.hint(self.remedy, f"acknowledge: [{self.kind}]")
            yield Diagnostic(self.message, details=where, hint=hint, severity="warning")


@frozen(kw_only=True, eq=False)
class Unreadable:
    """`flags` picks the rows out, if they are in the table at all."""

    entry: UnreadableRows
    flags: Flags | None = None
    omission: Omission | None = None


class MemberRegister:
    """The dated table that lists an entity's members. One counts for nothing while it has no row in force."""

    def __init__(self, declared: Table, table: Validated) -> None:
        self.declared, self.table = declared, table
        self._members = table.keyed.keys[0].astype(np.int64)
        starts, ends = table.keyed.starts, table.keyed.ends
        self._starts = np.full(table.length, ALWAYS) if starts is None else starts
        self._edges = np.unique(
            np.concatenate([[ALWAYS], self._starts, [] if ends is None else ends]).astype(np.int64)
        )

    @staticmethod
    def of(entity: Type, facts: OpenFacts) -> "MemberRegister | None":
        for name, column in facts.schema.entities[entity.name].listed_in:
            declared = facts.schema.tables[name]
            is_own = [key.name for key in declared.keys] == [column] and not declared.optional
            if is_own and (declared.dated or declared.in_force_while):
                table = facts.unrecorded().table(name)
                if table and table.length and (table.varies_in_time or table.in_force is not None):
                    return MemberRegister(declared, table)
        return None

    def first_instants(self, count: int) -> Integers:
        """When each member's first row starts."""
        first = np.full(count, FOREVER)
        np.minimum.at(first, self._members, self._starts)
        return first

    def ever_absent(self, count: int, since: int) -> Flags:
        """The members that may lack a row in force at some time from `since`."""
        found: Flags = self.first_instants(count) > since
        if self.table.in_force is not None:
            found[self._members[~self.table.in_force[:-1]]] = True
        if self.table.keyed.ends is not None:
            found[self._members] = True
        return found

    def holds(self, members: Integers, starts: Integers, stops: Integers) -> Flags:
        """Whether each member has a row in force at any time from its start to its stop."""
        first, last = (self._edges.searchsorted(at, side="right") - 1 for at in (starts, stops - 1))
        found, epochs = np.zeros(len(members), np.bool_), len(self._edges)
        count, step = int(members.max()) + 1, max(1, _CELLS_AT_ONCE // epochs)
        for low in range(0, count, step):
            some = np.arange(low, min(count, low + step))
            grid = self.table.rows([some.repeat(epochs)], np.tile(self._edges, len(some))) >= 0
            held = np.pad(grid.reshape(-1, epochs).cumsum(axis=1), ((0, 0), (1, 0)))
            rows = np.flatnonzero((members >= low) & (members < low + step))
            own = members[rows] - low
            found[rows] = held[own, last[rows] + 1] > held[own, first[rows]]
        return found


def out_of_force(
    rows: KeyedRows, facts: OpenFacts, entity: Type, register: MemberRegister, candidates: Flags
) -> Unreadable | None:
    """Those of the candidates that are about a member for a period in which it has no row in force."""
    names, span, flags, absent = facts.members(entity.name), rows.table.span(), rows.none(), set[int]()
    if rows.periods is None or span is None:
        return None
    suspects = register.ever_absent(len(names), rows.periods[0].start(span[0]))
    columns = [(column, codes) for column, type_, codes in rows.entities if type_ == entity]
    for _, codes in columns if suspects.any() else ():
        if len(chosen := np.flatnonzero(candidates & suspects[codes])):
            lost = chosen[~register.holds(codes[chosen].astype(np.int64), *rows.times(chosen))]
            flags[lost] = True
            absent.update(np.flatnonzero(np.bincount(codes[lost])).tolist())
    if not absent:
        return None
    key, who = facts.schema.key_of(entity), tuple(names[code] for code in sorted(absent))
    places, count = _places(rows, flags, columns[0][0]), int(np.count_nonzero(flags))
    reason = f"for a time when the {key} has no row in force in {register.table.source}"
    omission = Omission(
        table=rows.name,
        kind="rows-out-of-force",
        message=f"nothing counts {counted(count, 'row')} of {rows.name}, {reason}: {_listed(who)}",
        places=places,
        remedy=f"correct the dates there or in {register.table.source}",
    )
    entry = UnreadableRows(reason=reason, rows=count, names=who, place=str(places[0]))
    return Unreadable(entry=entry, flags=flags, omission=omission)


def starting_early(
    rows: KeyedRows,
    facts: OpenFacts,
    entity: Type,
    register: MemberRegister,
    windows: Sequence[Window],
    about: Flags,
) -> Iterator[Omission]:
    """Dated rows that start before a member that they name, so that their first days count for nothing."""
    if rows.table.keyed.starts is None or rows.name == register.declared.name:
        return
    declared, names = facts.schema.tables[rows.name], facts.members(entity.name)
    firsts, (starts, ends) = register.first_instants(len(names)), rows.times(np.arange(rows.table.length))
    for column in (each.name for each in declared.keys + declared.columns if each.type == entity):
        if (cells := rows.table.columns.get(column)) is None:
            continue
        until, early = np.minimum(firsts[cells.values], ends), rows.none()
        for first, stop in windows:
            early |= np.maximum(starts, first) < np.minimum(until, stop)
        early &= about & (starts > ALWAYS) & (True if cells.blank is None else ~cells.blank)
        if early.any():
            who = _listed([names[code] for code in np.unique(cells.values[early])])
            count = counted(int(early.sum()), "row")
            yield Omission(
                table=rows.name,
                kind="rows-out-of-force",
                message=f"nothing counts the first days of {count} of {rows.name}, "
                f"which come before the first row in {register.table.source} for {who}",
                places=_places(rows, early, FROM),
                remedy=f"correct the dates there or in {register.table.source}",
            )


def skipped(rows: KeyedRows, facts: OpenFacts, reaches: Sequence[AmountReach]) -> Unreadable | None:
    """Rows that `unlisted: skip` left out. That is meant, unless those that are listed depend on them."""
    sheet = rows.table.where
    if not isinstance(sheet, UnlistedRows):
        return None
    whole, left_out, who = sheet.whole, np.flatnonzero(~sheet.kept), tuple(sheet.unlisted)
    places = [whole.origin(int(row), rows.keys[0][0]) for row in left_out[:_MOST_PLACES]]
    entry = UnreadableRows(reason="skipped as unlisted", rows=len(left_out), names=who, place=str(places[0]))
    why = ""
    if any(rows.name in reach.across_everyone for reach in reaches):
        why = "a total over everyone is taken from that table, and it lacks them"
    for column in facts.schema.tables[rows.name].columns:
        if column.type.kind is Kind.ENTITY and rows.table.use and column.name in rows.table.use.columns:
            named = set(whole.words(column.name).spelt(left_out)) & set(facts.members(column.type.name))
            why = f"they name {_listed(sorted(named))} as their {column.name}" if named else why
    omission = Omission(
        table=rows.name,
        kind="skipped-rows",
        message=f"{counted(entry.rows, 'row')} of {rows.name} for {_listed(who)} "
        f"{'is' if entry.rows == 1 else 'are'} skipped as unlisted, but {why}",
        places=places,
        remedy="list them too",
    )
    return Unreadable(entry=entry, omission=omission if why else None)


def owners_of_nothing(rows: KeyedRows, facts: OpenFacts, tables: Sequence[str]) -> Unreadable | None:
    """Rows that list a name which no other listing has. If it is misspelt, the right name loses its row."""
    if len(rows.keys) != 1 or not rows.entities or not rows.table.length:
        return None
    (column, entity, codes), schema = rows.entities[0], facts.schema
    listings = schema.entities[entity.name].listed_in
    others = [(name, heading) for name, heading in listings if name != rows.name and name in tables]
    if (rows.name, column) not in listings or not others:
        return None
    owners, sources = set[int](), []
    for name, heading in others:
        if (table := facts.validated(name)) and (cells := table.columns.get(heading)):
            owners.update((cells.values if cells.blank is None else cells.values[~cells.blank]).tolist())
            sources.append(table.source)
    flags = ~np.isin(codes, list(owners))
    if not sources or not flags.any():
        return None
    names, where = facts.members(entity.name), " or ".join(sources)
    who = tuple(names[code] for code in np.unique(codes[flags]))
    rowless = [names[code] for code in sorted(owners - set(codes.tolist()))]
    reason, places = f"naming an owner of nothing in {where}", _places(rows, flags, column)
    guess = did_you_mean(who[0], rowless) or (f"is it meant for {_listed(rowless)}?" if rowless else "")
    omission = Omission(
        table=rows.name,
        kind="owners-of-nothing",
        message=f"{rows.table.source} lists {_listed(who)}, to which nothing in {where} belongs",
        places=places,
        remedy=f"{guess} Spell each {schema.key_of(entity)} alike in both".lstrip(),
    )
    entry = UnreadableRows(reason=reason, rows=int(flags.sum()), names=who, place=str(places[0]))
    # With every owner listed, a further row that only repeats the defaults cannot be meant for one of them.
    is_doubtful = rowless or _departs_from_defaults(rows, flags)
    return Unreadable(entry=entry, flags=flags, omission=omission if is_doubtful else None)


def passed_over(sheet: RawTable) -> Iterator[UnreadableRows]:
    """Lines that its reader did not take as rows, such as a total."""
    for reason, count, place in sheet.passed_over():
        yield UnreadableRows(reason=reason, rows=count, names=(), place=str(place))


def only_counted(rows: KeyedRows, tables: Sequence[Validated], used: Flags) -> Iterator[str]:
    """Events whose rows were found, and of which no value was then read by any of these openings."""
    declared = rows.schema.tables[rows.name]
    if not declared.row_exists or declared.dated:
        return
    unread, has_values = used.copy(), rows.none()
    for use in (each.use for each in tables if each.use):
        unread &= ~use.valued[:-1]
    if not unread.any():
        return
    for cells in (rows.table.columns.get(column.name) for column in declared.columns):
        has_values |= False if cells is None else True if cells.blank is None else ~cells.blank
    if count := int(np.count_nonzero(unread := unread & has_values)):
        place = rows.table.origin(int(unread.argmax()), rows.keys[0][0])
        where = f"at {place}" if count == 1 else f"the first at {place}"
        yield f"The working found {counted(count, 'row')} of {rows.name} and read no value there, {where}."


def _departs_from_defaults(rows: KeyedRows, flags: Flags) -> bool:
    for column in rows.schema.tables[rows.name].columns:
        if column.default is not None and (cells := rows.table.columns.get(column.name)):
            given = cells.values[flags if cells.blank is None else flags & ~cells.blank].tolist()
            if any(value != column.default * cells.denominator for value in given):
                return True
    return False


def _places(rows: KeyedRows, flags: Flags, column: str) -> list[Origin]:
    return [rows.table.origin(int(row), column) for row in np.flatnonzero(flags)[:_MOST_PLACES]]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(capped(names, _MOST_NAMES))
