"""When each member of an entity is in force."""

import numpy as np

from ...facts.base.model import Flags, Integers
from ...facts.tables.factset import OpenFacts
from ...facts.tables.index import ALWAYS, FOREVER
from ...facts.tables.table import Validated
from ...language.schema import Table
from ...language.types import Type
from .keyed_rows import KeyedRows

_CELLS_AT_ONCE = 1 << 20


class MemberRegister:
    """The dated table that lists an entity's members. One counts for nothing while it has no row in force."""

    def __init__(self, entity: Type, declared: Table, table: Validated) -> None:
        self.entity, self.declared, self.table = entity, declared, table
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
                    return MemberRegister(entity, declared, table)
        return None

    @staticmethod
    def tested(rows: KeyedRows, row_tests: set[str]) -> list["MemberRegister"]:
        """The registers of the entities that key some rows, where a formula asks if a member is in force."""
        found = []
        for entity in dict.fromkeys(type_ for _, type_, _ in rows.entities):
            if any(name in row_tests for name, _ in rows.facts.schema.entities[entity.name].listed_in):
                register = MemberRegister.of(entity, rows.facts)
                if register is not None and register.declared.name in row_tests:
                    found.append(register)
        return found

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
