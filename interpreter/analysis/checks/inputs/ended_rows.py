"""A row's `to` date may be too early, since its subject has later rows in other tables that nothing reads.

For example, a load's link to its group ends on 31 October, but its readings go on into November, while the
rest of the group's are used. One that truly left and is still measured looks the same. If the row still held
then, correct its `to` date.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np
from attrs import evolve

from ....facts.base.model import Flags, Integers
from ....facts.tables.table import TO
from ....language.diagnostics import (
    Diagnostic,
    capped,
    counted,
)
from ....language.schema import Column
from ...account.input_audit import InputAudit
from ...account.keyed_rows import MOST_PLACES, KeyedRows
from ...account.member_register import MemberRegister
from ...account.reach import AmountReach
from ...account.table_audit import TableAudit
from ...scope.model import Window
from ..common import finest_tables, table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    timed = [each.rows for each in audit.written.values() if each.rows.periods]
    for table in audit.written.values():
        dated = table.rows
        if dated.table.keyed.ends is not None and len(dated.keys) == 1 and dated.entities:
            own = [each for each in timed if each.entities and each.entities[0][1] == dated.entities[0][1]]
            yield from islice(_early_ends(table, own, audit.reads.columns), 1)


def _early_ends(
    table: TableAudit, timed: Sequence[KeyedRows], read: Collection[Column]
) -> Iterator[Diagnostic]:
    """Warns of an end that is followed by rows which would otherwise have counted.

    `timed` are the tables that the question reads, and that have a row for each member and period.
    """
    dated, entity, ends = table.rows, table.rows.entities[0][1], table.rows.table.keyed.ends
    assert ends is not None
    windows = [window for each in table.selections for window in each.windows]
    if not windows or not len(ended := np.flatnonzero(ends < max(stop for _, stop in windows))):
        return
    for later in timed:
        rows, causes = _left_behind(dated, ended, later, windows, ~later.used)
        missed = {c: _missed(dated, c, later, rows[causes == c], timed) for c in np.unique(causes).tolist()}
        yield from _warnings(dated, later, missed, "so nothing reads")
    # A value of the row's own counts in every period, whether or not the member's other rows are read.
    if timed and not any(each in read and each.type != entity for each in dated.declared.columns):
        return
    if not any(use.columns or use.rows.any() for use in table.uses):
        return
    reaches = [each.reach for each in table.selections]
    for later in finest_tables(dated.facts, entity):
        rows, causes = _left_behind(dated, ended, later, windows, ~later.none())
        missed = {
            c: _while_wanted(dated, c, later, rows[causes == c], reaches) for c in np.unique(causes).tolist()
        }
        yield from _warnings(dated, later, missed, "and counts for nothing after that, despite")


def _warnings(
    dated: KeyedRows, later: KeyedRows, missed: Mapping[int, Integers], outcome: str
) -> Iterator[Diagnostic]:
    """`missed` gives the later rows that each ended row leaves out."""
    causes = np.array([cause for cause, rows in missed.items() if len(rows)])
    if not len(causes):
        return
    _, entity, members = dated.entities[0]
    names = [dated.facts.members(entity.name)[code] for code in members[causes]]
    days = [dated.facts.schema.calendar.day_text(int(end) - 1) for end in dated.times(causes)[1]]
    who = capped([f"{name} on {day}" for name, day in zip(names, days, strict=True)], MOST_PLACES)
    first = later.places(missed[causes[0]], later.entities[0][0])[0]
    yield table_warning(
        dated.facts,
        dated.name,
        f"a row of {dated.name} ends for {', '.join(who)}, {outcome} "
        f"{counted(sum(map(len, missed.values())), 'later row')} of {later.name}, from {first}",
        code="ended-rows",
        remedy=f"if it still held then, correct its `{TO}` date",
        places=dated.places(causes, TO),
        names=names,
    )


def _while_wanted(
    dated: KeyedRows,
    cause: int,
    later: KeyedRows,
    rows: Integers,
    reaches: Sequence[AmountReach],
) -> Integers:
    """Those for a time when the group that the row named, or else its member, is in force and asked about."""
    entity, members = dated.entities[0][1:]
    head = next((int(codes[cause]) for codes in _links(dated, cause)), int(members[cause]))
    if all(entity in reach.members and head not in reach.members[entity] for reach in reaches):
        return rows[:0]
    register = MemberRegister.of(entity, dated.facts)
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
    for column in dated.declared.columns:
        cells = dated.table.columns.get(column.name) if column.type == dated.entities[0][1] else None
        if cells is not None and (cells.blank is None or not cells.blank[row]):
            yield cells.values
