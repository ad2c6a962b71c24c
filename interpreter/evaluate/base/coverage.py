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
from .earlier_periods import EarlierPeriods
from .exact import Array
from .vectors import distinct_rows


class CoverageContext(Protocol):
    """What coverage needs of a context."""

    schema: Schema
    facts: FactSet
    facts_begin: int
    tables_read: Iterable[Table]
    earlier: EarlierPeriods


class Coverage:
    """`unfounded` gathers, for each amount or fact, the earlier periods that were read with no facts.

    `on_one_row` gathers those that count as covered only because the facts begin with a single row in them.
    """

    def __init__(self, context: CoverageContext) -> None:
        self.context = context
        self.unfounded: dict[tuple[str, Period], set[int]] = {}
        self.on_one_row: set[tuple[str, Period, int]] = set()
        self._month = Period("", "", "", context.schema.calendar.day_starts, months=1)
        self._tables_of = cache(self._timed_tables)

    def begins(self, book: Rulebook, own: Definition) -> int:
        """A period of this definition that ends by this instant is never worked out, only supplied."""
        cycle, tables = self.context.earlier.cycle(book, own.name), self._tables_of(book, own.name)
        if own.type.kind is not Kind.NUMBER and not reads(*map(book.definition, cycle)).looks_back_endlessly:
            return -NEVER
        begins = max(self.context.facts_begin, self._after_strays)
        starts = [self._start(table) for table in tables]
        if cycle or NEVER in starts or any(table.optional for table in tables):
            return begins
        # An amount that reads less than the whole run does may have all that it needs from earlier on.
        return begins if set(tables) & set(self._finest) else min(begins, max(starts, default=-NEVER))

    def strays_text(self) -> str:
        """Tells a user who can see earlier rows why the facts do not begin with them."""
        if self._after_strays <= self.context.facts_begin:
            return ""
        stretch, held = self._rows_by_stretch
        first = stretch.containing(self._after_strays)
        if not len(earlier := held[held < first]):
            return ""
        last = int(earlier[-1])
        gap = " to ".join(dict.fromkeys(map(stretch.text, (last + 1, first - 1))))
        why = f"there are none for {gap}" if last + 1 < first else "there is only one"
        return f" (rows in {stretch.text(last)} do not count, as {why})"

    def note_worked(self, book: Rulebook, own: Definition, period: Period, ordinals: Array) -> None:
        if set(self._tables_of(book, own.name)) & set(self._finest):
            self._note(own.name, period, ordinals)

    def note_read(self, table: Table, period: Period, ordinals: Array) -> None:
        """For a read that gives `no` or a default, and not an error, where there is no row."""
        if self._key(table) and (table in self._finest or table.optional or self._start(table) == NEVER):
            self._note(f"the {table.name} table", period, ordinals)

    def _note(self, what: str, period: Period, ordinals: Array) -> None:
        if not self._finest or not len(ordinals):
            return
        stretch, held = self._rows_by_stretch
        (ordinals,), _ = distinct_rows([ordinals], len(ordinals))
        first, last = period.start(ordinals), period.start(ordinals + 1) - 1
        is_empty = np.searchsorted(held, stretch.containing(first)) == np.searchsorted(
            held, stretch.containing(last), "right"
        )
        lacking = ordinals[is_empty | (last < max(self.context.facts_begin, self._after_strays))]
        if len(lacking):
            self.unfounded.setdefault((what, period), set()).update(lacking.tolist())
        lone = self.lone_first_row if period.size >= stretch.size else None
        if lone is not None and (ordinal := period.containing(lone)) in ordinals and ordinal not in lacking:
            self.on_one_row.add((what, period, ordinal))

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
    def _counts(self) -> tuple[Array, Array]:
        """The start of each finest period that has rows, and how many it has."""
        columns = []
        for table in self._finest:
            found, key = self.context.facts.table(table.name), self._key(table)
            assert found is not None and key is not None and (cells := found.cells(key[0])) is not None
            columns.append(cells.values)
        period, ordinals = next(iter(self._finest.values())), np.concatenate(columns).astype(np.int64)
        counts = np.bincount(ordinals - ordinals.min())
        return period.start(np.flatnonzero(counts) + ordinals.min()), counts[counts > 0]

    @cached_property
    def _rows_by_stretch(self) -> tuple[Period, Array]:
        """A day with no rows may have been quiet, but hardly a month. So rows are counted by the month."""
        stretch = max([self._month, *self._finest.values()], key=lambda period: period.size)
        return stretch, np.unique(stretch.containing(self._counts[0]))

    @cached_property
    def lone_first_row(self) -> int | None:
        """When the first month's only row is, unless that is its first day, where facts may well begin."""
        (stretch, held), (instants, counts) = self._rows_by_stretch, self._counts
        first = int(instants[0])
        is_lone = counts[stretch.containing(instants) == held[0]].sum() == 1
        return first if is_lone and first - stretch.start(int(held[0])) >= DAY else None

    @cached_property
    def _after_strays(self) -> int:
        """Where the facts begin, leaving out rows that stand alone before the last table to begin."""
        starts = [self._start(table) for table in self._finest]
        if len(set(starts)) < 2:
            return -NEVER
        stretch, (instants, counts) = self._rows_by_stretch[0], self._counts
        stretches, first = stretch.containing(instants), stretch.containing(max(starts))
        while counts[stretches == first - 1].sum() > (stretch not in self._finest.values()):
            first -= 1
        return int(instants[stretches >= first][0])
