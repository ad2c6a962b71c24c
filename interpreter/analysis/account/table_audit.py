"""Sorts the rows of one table: used, not needed, outside the question, or unreadable."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

import numpy as np
from attrs import evolve

from ...facts.base.model import Flags, RowUse
from ...facts.tables.index import FOREVER
from ...facts.tables.table import TO
from ...facts.tables.unread_headings import unread_headings
from ...language.diagnostics import counted
from .model import QualifiedValues, TableAccount
from .reach import SelectedRows
from .unreadable import LostRows, out_of_force, owning_nothing, passed_over, skipped


class TableAudit:
    """One table, or one amount's supplied values, as several scopes read it. A row is used if any used it."""

    def __init__(self, selections: Sequence[SelectedRows], tables_read: Collection[str]) -> None:
        self.rows, self._tables_read = selections[-1].rows, tables_read
        # Other rules may list other names, and then other rows were skipped and the numbering differs.
        self.selections = [each for each in selections if each.rows.table.length == self.rows.table.length]
        tables = dict.fromkeys(each.rows.table for each in self.selections)
        self.uses: list[RowUse] = [table.use for table in tables if table.use]

    @cached_property
    def used(self) -> Flags:
        return self._any([use.rows[:-1] for use in self.uses])

    @cached_property
    def lost(self) -> list[LostRows]:
        found: list[LostRows] = []
        registers = {each.entity: each for selection in self.selections for each in selection.registers}
        for entity, register in registers.items():
            testing = [s for s in self.selections if any(each.entity == entity for each in s.registers)]
            inside = self._any([each.inside for each in testing])
            # A declared row that is looked up is dropped all the same by a test of the register that follows.
            found += out_of_force(self.rows, register, inside & ~self.used if self.rows.amount else inside)
        if not self.rows.amount:
            found += [*owning_nothing(self.rows, self._tables_read), *skipped(self.rows)]
        return found

    def account(self) -> TableAccount:
        sheet = self.rows.facts.written(self.rows.name)
        assert sheet is not None
        readable, unreadable = ~self.rows.none(), []
        for each in self.lost:
            count = each.entry.rows
            if each.flags is not None:
                count = int(np.count_nonzero(each.flags & readable))
                readable &= ~each.flags
            if count:
                unreadable.append(evolve(each.entry, rows=count))
        unreadable += passed_over(sheet)
        total = int(np.count_nonzero(readable))
        used = int(np.count_nonzero(readable & self.used))
        not_needed = int(
            np.count_nonzero(readable & ~self.used & self._any([s.inside for s in self.selections]))
        )
        return TableAccount(
            table=self.rows.name,
            source=sheet.source,
            rows=total + sum(each.rows for each in unreadable),
            used=used,
            not_needed=not_needed,
            outside=total - used - not_needed,
            unreadable=tuple(unreadable),
            unread_headings=unread_headings(sheet),
            remarks=(*sheet.remarks(), *self._only_counted()),
        )

    def qualified(self) -> Iterator[QualifiedValues]:
        for column, qualities in self.rows.table.qualities.items():
            if any(column in use.columns for use in self.uses):
                for quality, flags in qualities.items():
                    if count := int(np.count_nonzero(flags & self.used)):
                        yield QualifiedValues(
                            table=self.rows.name, column=column, quality=quality, rows=count
                        )

    def ended(self) -> Iterator[str]:
        """Names each row whose `to` falls before the end of the days covered, with no row to carry on."""
        rows, ends = self.rows, self.rows.table.keyed.ends
        stops = [stop for each in self.selections for _, stop in each.windows]
        if ends is None or not stops:
            return
        chosen = np.flatnonzero(
            (ends < min(max(stops), FOREVER)) & self._any([s.about for s in self.selections])
        )
        keys = [codes[chosen].astype(np.int64) for codes in rows.table.keyed.keys]
        for row in chosen[evolve(rows.table, use=None).rows(keys, ends[chosen]) < 0].tolist():
            names = [rows.facts.members(type_.name)[codes[row]] for _, type_, codes in rows.entities]
            day = rows.facts.schema.calendar.day_text(int(ends[row]) - 1)
            yield f"{', '.join(names) or 'A row'} in {rows.name}, on {day} ({rows.table.origin(row, TO)})"

    def _only_counted(self) -> Iterator[str]:
        """Says how many events were found, but had none of their written values read."""
        rows = self.rows
        if rows.amount or not rows.declared.row_exists or rows.declared.dated:
            return
        unread = self.used & ~self._any([use.valued[:-1] for use in self.uses])
        if not unread.any():
            return
        written = (rows.table.columns.get(column.name) for column in rows.declared.columns)
        unread &= self._any(
            [~rows.none() if cells.blank is None else ~cells.blank for cells in written if cells]
        )
        if count := int(np.count_nonzero(unread)):
            found = f"{counted(count, 'row')} of {rows.name}"
            place = rows.table.origin(int(unread.argmax()), rows.keys[0][0])
            where = f"at {place}" if count == 1 else f"the first at {place}"
            yield f"The working found {found} and read no value there, {where}."

    def _any(self, flags: Sequence[Flags]) -> Flags:
        found = self.rows.none()
        for each in flags:
            found |= each
        return found
