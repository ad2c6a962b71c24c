"""Whom and when each row of a table is about."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from ...facts.base.model import Flags, Integers, Origin
from ...facts.tables.factset import OpenFacts
from ...facts.tables.index import ALWAYS, FOREVER
from ...facts.tables.table import Validated
from ...language.calendar import Period
from ...language.schema import Table
from ...language.types import Kind, Type
from ...timeline.resolving.timeline import NEVER
from ..scope.model import Window

MOST_PLACES = 5


@frozen(kw_only=True, eq=False)
class KeyedRows:
    """A declared table, or the `supplied` rows of one `amount`. `name` is what `sources.yaml` calls it."""

    name: str
    table: Validated
    keys: Sequence[tuple[str, Type]]
    facts: OpenFacts
    amount: str = ""

    @staticmethod
    def of(facts: OpenFacts, name: str) -> "KeyedRows | None":
        """None if the facts lack this declared table."""
        table, keys = facts.validated(name), [(key.name, key.type) for key in facts.schema.tables[name].keys]
        return None if table is None else KeyedRows(name=name, table=table, keys=keys, facts=facts)

    @property
    def declared(self) -> Table:
        return self.facts.schema.tables[self.name]

    def places(self, rows: Integers, column: str) -> list[Origin]:
        """Where the first few of these rows were written."""
        return [self.table.origin(int(row), column) for row in rows[:MOST_PLACES]]

    @property
    def entities(self) -> list[tuple[str, Type, NDArray[Any]]]:
        """The column, type and codes of each key that is an entity."""
        keys = zip(self.keys, self.table.keyed.keys, strict=True)
        return [(column, type_, codes) for (column, type_), codes in keys if type_.kind is Kind.ENTITY]

    @property
    def periods(self) -> tuple[Period, NDArray[Any]] | None:
        for (_, type_), codes in zip(self.keys, self.table.keyed.keys, strict=True):
            if type_.kind is Kind.PERIOD:
                return self.facts.schema.period(type_), codes
        return None

    @property
    def used(self) -> Flags:
        return self.none() if self.table.use is None else self.table.use.rows[:-1]

    def none(self) -> Flags:
        return np.zeros(self.table.length, np.bool_)

    def times(self, rows: Integers) -> tuple[Integers, Integers]:
        """When these rows start and stop. One that holds until the next is taken to hold for ever."""
        if self.periods is not None:
            period, ordinals = self.periods[0], self.periods[1][rows].astype(np.int64)
            return period.start(ordinals), period.start(ordinals + 1)
        starts, ends = self.table.keyed.starts, self.table.keyed.ends
        return (
            np.full(len(rows), ALWAYS) if starts is None else starts[rows],
            np.full(len(rows), FOREVER) if ends is None else ends[rows],
        )

    def during(self, windows: Sequence[Window]) -> Flags:
        found = self.none()
        for first, stop in windows:
            if self.periods is None:
                starts, ends = self.times(np.arange(self.table.length))
                found |= (starts < stop) & (ends > first)
            elif span := self.table.span():
                period, ordinals = self.periods
                low = span[0] if first <= -NEVER else max(span[0], int(period.containing(first)))
                high = span[1] if stop >= NEVER else min(span[1], int(period.containing(stop - 1)))
                if (low, high) == span:
                    return ~self.none()
                if low <= high:
                    found |= (ordinals >= low) & (ordinals <= high)
        return found

    def about(self, members: Mapping[Type, NDArray[Any]]) -> Flags:
        found = ~self.none()
        for _, type_, codes in self.entities:
            if type_ in members:
                wanted = members[type_]
                # Comparing narrow codes with a few members is much quicker than `isin`, which widens them.
                few = [codes == member for member in wanted.tolist()] if 0 < len(wanted) <= 16 else None
                found &= np.isin(codes, wanted) if few is None else reduce(np.logical_or, few)
        return found
