"""Rows are dated when the member that they are about is not in force, so nothing counts them.

For example, an instruction is dated June, and its subject is registered only from July. You are also warned
if a member starts within the days asked for, while a table that the amount does not read has earlier rows for
it. Correct the dates in one table or the other.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from ....facts.base.model import Flags, Origin
from ....facts.tables.index import ALWAYS, FOREVER
from ....facts.tables.table import FROM
from ....language.diagnostics import (
    Diagnostic,
    counted,
)
from ...account.input_audit import InputAudit
from ...account.keyed_rows import KeyedRows
from ...account.member_register import MemberRegister
from ...account.reach import SelectedRows
from ...account.unreadable import OUT_OF_FORCE, LostRows
from ...scope.model import Window
from ..common import finest_tables, listed, table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    found = list(map(about_lost_rows, audit.lost(OUT_OF_FORCE)))
    selections = [each for table in audit.written.values() for each in table.selections]
    for each in selections:
        for register in each.registers:
            found += starting_early(each.rows, register, each.windows, each.about)
    if found:
        yield from found
        return  # the dates are in question already
    for each in (each for each in selections if not each.rows.periods):
        for register in (r for r in each.registers if r.declared.name == each.rows.name):
            yield from _late_starts(each, register, audit.declared)


def about_lost_rows(lost: LostRows) -> Diagnostic:
    rows, entry = lost.rows, lost.entry
    message = (
        f"nothing counts {counted(entry.rows, 'row')} of {rows.name}, {entry.reason}: {listed(entry.names)}"
    )
    return _warning(rows, message, lost.places, entry.names, lost.other_source)


def starting_early(
    rows: KeyedRows, register: MemberRegister, windows: Sequence[Window], about: Flags
) -> Iterator[Diagnostic]:
    """Dated rows that start before a member that they name, so that their first days count for nothing."""
    if rows.table.keyed.starts is None or rows.name == register.declared.name:
        return
    names = rows.facts.members(register.entity.name)
    firsts = register.first_instants(len(names))
    starts, ends = rows.times(np.arange(rows.table.length))
    for column in (
        each for each in rows.declared.keys + rows.declared.columns if each.type == register.entity
    ):
        if (cells := rows.table.columns.get(column.name)) is None:
            continue
        until, early = np.minimum(firsts[cells.values], ends), rows.none()
        for first, stop in windows:
            early |= np.maximum(starts, first) < np.minimum(until, stop)
        early &= about & (starts > ALWAYS) & (True if cells.blank is None else ~cells.blank)
        if early.any():
            who = [names[code] for code in np.unique(cells.values[early])]
            message = (
                f"nothing counts the first days of {counted(int(early.sum()), 'row')} of {rows.name}, "
                f"which come before the first row in {register.table.source} for {listed(who)}"
            )
            yield _warning(
                rows, message, rows.places(np.flatnonzero(early), FROM), who, register.table.source
            )


def _late_starts(
    listing: SelectedRows, register: MemberRegister, read: Collection[str]
) -> Iterator[Diagnostic]:
    """Members that start within the scope, though a table that is not `read` has earlier rows for them.

    Only tables of the shortest period count. Others, such as applications, may well come before a start.
    """
    facts, entity, windows = listing.rows.facts, register.entity, listing.windows
    if not windows:
        return
    names = facts.members(entity.name)
    firsts = register.first_instants(len(names))
    is_late = (firsts > windows[0][0]) & (firsts < FOREVER)
    if entity in listing.reach.members:
        is_late &= np.isin(np.arange(len(names)), listing.reach.members[entity])
    if not is_late.any():
        return
    for rows in finest_tables(facts, entity, besides=read):
        column, _, codes = rows.entities[0]
        chosen = np.flatnonzero(is_late[codes] & rows.during(windows))
        if len(early := chosen[rows.times(chosen)[1] <= firsts[codes[chosen]]]):
            days = {names[c]: facts.schema.calendar.day_text(int(firsts[c])) for c in np.unique(codes[early])}
            who = listed([f"{name} only from {day}" for name, day in days.items()])
            source = register.table.source
            message = f"the result counts {who}, as {source} says, but {rows.table.source} has earlier rows"
            yield _warning(rows, message, rows.places(early, column), days, source)


def _warning(
    rows: KeyedRows, message: str, places: Iterable[Origin], names: Iterable[str], register: str
) -> Diagnostic:
    remedy = f"correct the dates there or in {register}"
    return table_warning(
        rows.facts, rows.name, message, code="rows-out-of-force", remedy=remedy, places=places, names=names
    )
