"""The keys that label a row of a result, and narrowing a run to some of them."""

from collections.abc import Hashable, Mapping

import numpy as np
from attrs import evolve, field, frozen

from ...language.calendar import DAY, Period
from ...language.types import Kind, Type
from ..base.exact import Array, repeated
from ..base.standing_data import first_rows, rows_through
from ..base.vectors import Frame, distinct_rows
from ..columns.lookup import Lookup

# A line that has no such key, like the interval of a monthly cap. It sorts last.
NO_KEY = 2**40


@frozen
class Narrowing:
    """Only these members of each entity, and only this one period.

    If there are `lines`, they hold the keys of the only lines that will be looked at. Others may be left out.
    """

    entities: Mapping[Type, tuple[int, ...]] = field(factory=dict)
    period: tuple[Period, int] | None = None
    lines: Mapping[Type, Array] = field(factory=dict, eq=False)

    def __bool__(self) -> bool:
        return bool(self.entities or self.period)


@frozen
class Labels:
    """The slots that say which entities a row is about, and when.

    `paid_in` is the period of the whole value. A sum may run outside it, but its lines count towards it.
    """

    lookup: Lookup
    entities: Mapping[Type, Hashable] = field(factory=dict)
    moment: tuple[Type, Hashable] | None = None
    paid_in: tuple[Type, Hashable] | None = None

    @property
    def bound(self) -> frozenset[Type]:
        return frozenset([*self.entities, self.moment[0]] if self.moment else self.entities)

    def adding(self, type_: Type, slot: Hashable) -> "Labels":
        if type_.kind is Kind.ENTITY:
            return evolve(self, entities={type_: slot, **self.entities})
        return evolve(self, moment=(type_, slot))

    def with_owners(self, frame: Frame, wanted: frozenset[Type]) -> "Labels":
        """Adds each entity's owners, nearest first, that are wanted and that the row has no label for yet."""
        labels, schema = self, self.lookup.context.schema
        chains = [(schema.owners(type_), slot) for type_, slot in self.entities.items()]
        reaches = [(chain[:depth], slot) for chain, slot in chains for depth in range(1, len(chain) + 1)]
        for chain, slot in sorted(reaches, key=lambda each: len(each[0])):
            if chain[-1].type in wanted and chain[-1].type not in labels.entities:
                owners = self._owners(frame, chain[0].fact, slot)
                for column in chain[1:]:
                    lacking = owners == NO_KEY
                    above = self._owners(frame, column.fact, frame.add(np.where(lacking, 0, owners)))
                    owners = np.where(lacking, NO_KEY, above)
                labels = labels.adding(chain[-1].type, frame.add(owners))
        return labels

    def _owners(self, frame: Frame, fact: str, slot: Hashable) -> Array:
        schema = self.lookup.context.schema
        column = schema.facts[fact]
        table, cells = self.lookup.context.facts.table(column.table), self.lookup.cells(column)
        if table is None or cells is None or (table.varies_in_time and self.moment is None):
            return repeated(NO_KEY, frame.size)
        type_, when = self.moment or (column.type, None)
        rows = self.lookup.rows(schema.tables[column.table], frame, [slot, when], type_)
        is_long = type_.kind is Kind.PERIOD and schema.period(type_) != schema.calendar.periods[0]
        if table.varies_in_time and is_long:
            members, ordinals, period = frame.get(slot), frame.get(when), schema.period(type_)
            self.lookup.note_changes(column, [members], ordinals, period)
            # One that first appears during the period belongs to its first owner in it.
            rows, late = rows.copy(), np.flatnonzero(rows < 0)
            for positions, found in rows_through(
                table, [members[late]], ordinals[late], period, schema.calendar
            ):
                rows[late[positions]] = first_rows(found)
        lacking = rows < 0 if cells.blank is None else (rows < 0) | cells.blank[rows]
        return np.where(lacking, NO_KEY, cells.values[rows].astype(np.int64))

    def has(self, key: Type) -> bool:
        if key.kind is Kind.ENTITY or self.moment is None:
            return key in self.entities
        schema, own = self.lookup.context.schema, self.moment[0]
        period = schema.period(key)
        if own.kind is Kind.PERIOD:
            return schema.period(own).fits_in(period)
        return own.kind is not Kind.DATE or period.size >= DAY

    def values(self, key: Type, frame: Frame) -> Array:
        found: Array = repeated(NO_KEY, frame.size)
        if key in self.entities:
            found = frame.get(self.entities[key])
        elif self.moment is not None and self.has(key):
            schema, (own, slot) = self.lookup.context.schema, self.moment
            if self.paid_in and schema.period(self.paid_in[0]).fits_in(schema.period(key)):
                own, slot = self.paid_in
            found = frame.get(slot)
            if own != key and frame.size:
                # Few distinct moments lie in a batch, so convert each once.
                low, high = int(found.min()), int(found.max())
                dense = high - low < frame.size
                converted = schema.period(key).containing(
                    schema.instant(np.arange(low, high + 1) if dense else found, own)
                )
                found = converted[found - low] if dense else converted
        return found

    def narrow(self, frame: Frame, narrowing: Narrowing) -> tuple[Frame, Narrowing]:
        """The rows that these labels leave in, and the narrowing that they cannot yet apply."""
        entities = {}
        for type_, members in narrowing.entities.items():
            if type_ in self.entities:
                frame = frame.where(np.isin(self.values(type_, frame), members))
            else:
                entities[type_] = members
        left = evolve(narrowing, entities=entities)
        if narrowing.period is None or self.moment is None:
            return frame, left
        period, ordinal = narrowing.period
        own, slot = self.moment
        key = Type(Kind.PERIOD, period.name)
        if self.has(key):
            return frame.where(self.values(key, frame) == ordinal), evolve(left, period=None)
        if own.kind is Kind.PERIOD:
            # A week may touch two months.
            longer, found = self.lookup.context.schema.period(own), frame.get(slot)
            first, last = map(longer.containing, (period.start(ordinal), period.start(ordinal + 1) - 1))
            frame = frame.where((found >= first) & (found <= last))
        return frame, left

    def leading_to(self, frame: Frame, lines: Mapping[Type, Array]) -> Frame:
        """The rows that may hold a line with one of these rows of keys."""
        keys = [key for key in lines if self._is_final(key)]
        if not keys or not frame.size:
            return frame
        both = [np.concatenate([self.values(key, frame), lines[key]]) for key in keys]
        position = distinct_rows(both, len(both[0]))[1]
        return frame.where(np.isin(position[: frame.size], position[frame.size :]))

    def _is_final(self, key: Type) -> bool:
        """Whether every line within a row has the row's own value of the key."""
        if key.kind is Kind.ENTITY:
            return key in self.entities
        if self.moment is None or self.moment[0].kind is not Kind.PERIOD or not self.has(key):
            return False
        schema = self.lookup.context.schema
        if schema.period(self.moment[0]) == schema.calendar.periods[0]:
            return True
        # Otherwise a sum over shorter periods may follow, and run outside this one.
        return self.paid_in is not None and schema.period(self.paid_in[0]).fits_in(schema.period(key))
