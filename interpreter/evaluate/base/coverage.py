"""Which earlier periods the facts cover. One that they do not cover is never taken as zero in silence."""

from collections.abc import Iterable
from functools import cache, cached_property
from typing import Protocol

import numpy as np

from ...facts.base.model import FactSet
from ...language.calendar import DAY, Period
from ...language.reads import reads
from ...language.schema import Schema, Table
from ...language.tree import Definition
from ...language.types import Kind
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from .exact import Array
from .vectors import distinct_rows


class CoverageContext(Protocol):
    """What coverage needs of a context."""

    schema: Schema
    facts: FactSet
    facts_begin: int
    tables_read: Iterable[Table]


class Coverage:
    """Gathers the earlier periods that were read with no facts, by amount or fact, kind of period and table.

    Those that are `unfounded` have no rows. Those `begun_late` start before the instant that ends their key.
    """

    def __init__(self, context: CoverageContext) -> None:
        self.context = context
        self.unfounded: dict[tuple[str, Period, str], set[int]] = {}
        self.begun_late: dict[tuple[str, Period, str, int], set[int]] = {}
        self._month = Period("", "", "", context.schema.calendar.day_starts, months=1)
        self._tables_of = cache(self._timed_tables)

    def begins(self, book: Rulebook, own: Definition) -> int:
        """A period of this definition that ends by this instant is never worked out, only supplied."""
        cycle, tables = book.cycle(own.name), self._tables_of(book, own.name)
        if own.type.kind is not Kind.NUMBER and not reads(*map(book.definition, cycle)).looks_back_endlessly:
            return -NEVER
        begins = self.context.facts_begin
        starts = [self._start(table) for table in tables]
        if cycle or NEVER in starts or any(table.optional for table in tables):
            return begins
        # An amount that reads less than the whole run does may have all that it needs from earlier on.
        return begins if set(tables) & set(self._finest) else min(begins, max(starts, default=-NEVER))

    def note_worked(self, book: Rulebook, own: Definition, period: Period, ordinals: Array) -> None:
        if tables := [
            each for each in self._tables_of(book, own.name) if each in self._finest or each.optional
        ]:
            self._note(own.name, tables, period, ordinals)

    def note_read(self, table: Table, period: Period, ordinals: Array) -> None:
        """For a read that gives `no` or a default, and not an error, where there is no row."""
        if self._key(table):
            self._note(f"the {table.name} table", [table], period, ordinals)

    def _note(self, what: str, tables: list[Table], period: Period, ordinals: Array) -> None:
        (ordinals,), _ = distinct_rows([ordinals], len(ordinals))
        first, last = period.start(ordinals), period.start(ordinals + 1) - 1
        table = max(tables, key=self._opens)
        lacks = last < min(self.context.facts_begin, self._opens(table))
        if self._finest and (table in self._finest or table.optional or self._start(table) == NEVER):
            stretch, held = self._months_with_rows
            before = np.searchsorted(held, stretch.containing(first))
            lacks |= before == np.searchsorted(held, stretch.containing(last), "right")
        if lacks.any():
            name = next(iter(self._finest), table).name
            self.unfounded.setdefault((what, period, name), set()).update(ordinals[lacks].tolist())
        if len(late := ordinals[~lacks & (first < self._opens(table))]):
            key = what, period, table.name, self._opens(table)
            self.begun_late.setdefault(key, set()).update(late.tolist())

    def _opens(self, table: Table) -> int:
        """From when no row means that nothing happened. A day may be quiet, but hardly a month."""
        begins, start = self.context.facts_begin, self._start(table)
        if begins != -NEVER:
            begins -= (begins - self.context.schema.calendar.day_starts) % DAY
        if table.optional or start == NEVER:
            return begins
        if table not in self._finest:
            return start
        return max(begins, self._month.start(self._month.containing(start))) if table.row_exists else begins

    def _timed_tables(self, book: Rulebook, name: str) -> list[Table]:
        return [table for table in book.reads([name]).tables.values() if self._key(table)]

    def _key(self, table: Table) -> tuple[str, Period] | None:
        keys = (key for key in table.keys if key.type.kind is Kind.PERIOD)
        return next(((key.name, self.context.schema.period(key.type)) for key in keys), None)

    def _start(self, table: Table) -> int:
        found, key = self.context.facts.table(table.name), self._key(table)
        span = found.span() if found is not None and key else None
        return key[1].start(span[0]) if span and key else NEVER

    @cached_property
    def _finest(self) -> dict[Table, Period]:
        """The tables whose rows say where the facts are. An optional one only lists exceptions."""
        keyed = {
            table: key[1]
            for table in self.context.tables_read
            if (key := self._key(table)) and not table.optional and self._start(table) != NEVER
        }
        shortest = min((period.size for period in keyed.values()), default=0)
        return {table: period for table, period in keyed.items() if period.size == shortest}

    @cached_property
    def _months_with_rows(self) -> tuple[Period, Array]:
        """Or the tables' own periods, if they are longer."""
        stretch, held = max([self._month, *self._finest.values()], key=lambda period: period.size), []
        for table, period in self._finest.items():
            found, key = self.context.facts.table(table.name), self._key(table)
            assert found is not None and key is not None and (cells := found.cells(key[0])) is not None
            (ordinals,), _ = distinct_rows([cells.values.astype(np.int64)], found.length)
            held.append(stretch.containing(period.start(ordinals)))
        return stretch, np.unique(np.concatenate(held))
