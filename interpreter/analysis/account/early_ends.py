"""A dated row whose `to` leaves later rows of other tables to be read by nothing."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np
from attrs import evolve

from ...facts.base.model import Flags, Integers
from ...facts.tables.factset import OpenFacts
from ...facts.tables.table import TO
from ...language.diagnostics import capped, counted
from .keyed_rows import KeyedRows
from .late_starts import finest_tables
from .reach import AmountReach, Window
from .unreadable import MemberRegister, Omission

_MOST_NAMED = 5


def early_ends(
    dated: KeyedRows,
    facts: OpenFacts,
    reaches: Sequence[AmountReach],
    timed: Sequence[KeyedRows],
    facts_read: Collection[str],
) -> Iterator[Omission]:
    """Rows do end, so it takes later rows for the member, and a sign that the end made a difference.

    `timed` are the tables of periods that the question reads.
    """
    ends = dated.table.keyed.ends
    if ends is None or len(dated.keys) != 1 or not dated.entities:
        return
    windows = [window for reach in reaches for window in reach.when_table_is_read(dated.name)]
    if not windows or not len(ended := np.flatnonzero(ends < max(stop for _, stop in windows))):
        return
    entity, columns = dated.entities[0][1], dated.schema.tables[dated.name].columns
    timed = [each for each in timed if each.entities and each.entities[0][1] == entity]
    for later in timed:
        rows, causes = _left_behind(dated, ended, later, windows, ~later.used)
        missed = {c: _missed(dated, c, later, rows[causes == c], timed) for c in np.unique(causes).tolist()}
        if omission := _omission(dated, facts, later, missed, "so nothing reads"):
            yield omission
            return
    # A value of the row's own counts in every period, whether or not the member's other rows are read.
    if timed and not any(each.fact in facts_read and each.type != entity for each in columns):
        return
    if dated.table.use is None or not (dated.table.use.columns or dated.table.use.rows.any()):
        return
    for later in finest_tables(facts, entity, ()):
        rows, causes = _left_behind(dated, ended, later, windows, ~later.none())
        missed = {
            cause: _while_wanted(dated, cause, later, rows[causes == cause], facts, reaches)
            for cause in np.unique(causes).tolist()
        }
        if omission := _omission(dated, facts, later, missed, "and counts for nothing after that, despite"):
            yield omission
            return


def _omission(
    dated: KeyedRows, facts: OpenFacts, later: KeyedRows, missed: Mapping[int, Integers], outcome: str
) -> Omission | None:
    if not (missed := {cause: rows for cause, rows in missed.items() if len(rows)}):
        return None
    (_, entity, members), day = dated.entities[0], facts.schema.calendar.day_text
    names, causes = facts.members(entity.name), np.array(list(missed))
    who = [
        f"{names[members[row]]} on {day(int(end) - 1)}"
        for row, end in zip(causes, dated.times(causes)[1], strict=True)
    ]
    first = later.table.origin(int(missed[causes[0]][0]), later.entities[0][0])
    return Omission(
        table=dated.name,
        kind="ended-rows",
        message=f"a row of {dated.name} ends for {', '.join(capped(who, _MOST_NAMED))}, {outcome} "
        f"{counted(sum(map(len, missed.values())), 'later row')} of {later.name}, from {first}",
        places=[dated.table.origin(row, TO) for row in list(missed)[:_MOST_NAMED]],
        remedy=f"if it still held then, correct its `{TO}` date",
    )


def _while_wanted(
    dated: KeyedRows,
    cause: int,
    later: KeyedRows,
    rows: Integers,
    facts: OpenFacts,
    reaches: Sequence[AmountReach],
) -> Integers:
    """Those for a time when the group that the row named, or else its member, is in force and asked about."""
    entity, members = dated.entities[0][1:]
    head = next((int(codes[cause]) for codes in _links(dated, cause)), int(members[cause]))
    if all(entity in reach.members and head not in reach.members[entity] for reach in reaches):
        return rows[:0]
    register = MemberRegister.of(entity, facts)
    return rows[register.holds(np.full(len(rows), head), *later.times(rows))] if register else rows


def _left_behind(
    dated: KeyedRows, ended: Integers, later: KeyedRows, windows: Sequence[Window], among: Flags
) -> tuple[Integers, Integers]:
    """Those `among` the rows whose member has no dated row now, each with the row that ended last."""
    members, ends, codes = dated.entities[0][2].astype(np.int64), dated.table.keyed.ends, later.entities[0][2]
    assert ends is not None
    after = later.during([(max(first, int(ends[ended].min())), stop) for first, stop in windows]) & among
    rows = np.flatnonzero(after & later.about({later.entities[0][1]: np.unique(members[ended])}))
    whose, starts = codes[rows].astype(np.int64), later.times(rows)[0]
    edges = np.unique(ends[ended])
    ranks = members[ended] * len(edges) + edges.searchsorted(ends[ended])
    order = ranks.argsort()
    last = ranks[order].searchsorted(whose * len(edges) + edges.searchsorted(starts, "right")) - 1
    causes = ended[order[last]]
    is_left = (last >= 0) & (members[causes] == whose)
    is_left &= evolve(dated.table, use=None).rows([whose], starts) < 0
    return rows[is_left], causes[is_left]


def _missed(
    dated: KeyedRows, cause: int, later: KeyedRows, rows: Integers, timed: Sequence[KeyedRows]
) -> Integers:
    """Those for a period in which a row was used for the member's group, or for another of its parts.

    If nothing at all was used for them afterwards, it is enough that the member was read up to the end.
    """
    entity, members = dated.entities[0][1:]
    group, starts = _group(dated, cause), later.times(rows)[0]
    is_missed: Flags = np.zeros(len(rows), np.bool_)
    for each in timed:
        used = np.flatnonzero(each.used)
        is_missed |= np.isin(starts, each.times(used[np.isin(each.entities[0][2][used], group)])[0])
    if is_missed.any() or not dated.used[cause]:
        return rows[is_missed]
    own = np.flatnonzero(later.about({entity: members[[cause]]}))
    before = own[later.times(own)[0] < starts.min()]
    return rows if len(before) > 1 and later.used[before].all() else rows[:0]


def _group(dated: KeyedRows, row: int) -> list[int]:
    """The row's member, those that it links it to, and the others that are ever linked to those."""
    members = dated.entities[0][2]
    found = [int(members[row])]
    for codes in _links(dated, row):
        found += [int(codes[row]), *members[codes == codes[row]].tolist()]
    return found


def _links(dated: KeyedRows, row: int) -> Iterator[Integers]:
    """The columns in which the row names another member of the same entity."""
    for column in dated.schema.tables[dated.name].columns:
        cells = dated.table.columns.get(column.name) if column.type == dated.entities[0][1] else None
        if cells is not None and (cells.blank is None or not cells.blank[row]):
            yield cells.values
