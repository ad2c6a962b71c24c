"""A `from` date that other tables contradict, although the amount does not read them."""

from collections.abc import Collection, Iterator
from contextlib import suppress

import numpy as np

from ...facts.tables.factset import OpenFacts
from ...facts.tables.index import FOREVER
from ...language.diagnostics import WemrulesError, capped
from ...language.types import Kind, Type
from .keyed_rows import KeyedRows
from .reach import AmountReach
from .unreadable import MemberRegister, Omission


def late_starts(
    reach: AmountReach, facts: OpenFacts, entity: Type, register: MemberRegister, read: Collection[str]
) -> Iterator[Omission]:
    """Members that start within the selection, though a table that is not `read` has earlier rows for them.

    Only tables of the shortest period count. Others, such as applications, may well come before a start.
    """
    names, windows = facts.members(entity.name), reach.when_table_is_read(register.declared.name)
    firsts = register.first_instants(len(names))
    is_late = (firsts > windows[0][0]) & (firsts < FOREVER) if windows else np.zeros(len(names), np.bool_)
    if entity in reach.members:
        is_late &= np.isin(np.arange(len(names)), reach.members[entity])
    for rows in finest_tables(facts, entity, read) if is_late.any() else ():
        column, _, codes = rows.entities[0]
        chosen = np.flatnonzero(is_late[codes] & rows.during(windows))
        if len(early := chosen[rows.times(chosen)[1] <= firsts[codes[chosen]]]):
            day = facts.schema.calendar.day_text
            who = [f"{names[code]} only from {day(int(firsts[code]))}" for code in np.unique(codes[early])]
            yield Omission(
                table=rows.name,
                kind="rows-out-of-force",
                message=f"the result counts {', '.join(capped(who, 6))}, as {register.table.source} says, "
                f"but {rows.table.source} has earlier rows",
                places=[rows.table.origin(int(row), column) for row in early[:5]],
                remedy=f"correct the dates there or in {register.table.source}",
            )


def finest_tables(facts: OpenFacts, entity: Type, read: Collection[str]) -> Iterator[KeyedRows]:
    """They are opened apart, since their faults and doubts have no bearing on the result."""
    schema, apart = facts.schema, facts.reopened()
    for declared in schema.tables.values():
        keys = [(key.name, key.type) for key in declared.keys]
        periods = [schema.period(type_) for _, type_ in keys if type_.kind is Kind.PERIOD]
        entities = [type_ for _, type_ in keys if type_.kind is Kind.ENTITY]
        if declared.name not in read and entities[:1] == [entity] and schema.calendar.periods[0] in periods:
            with suppress(WemrulesError):
                if table := apart.validated(declared.name):
                    yield KeyedRows(name=declared.name, table=table, keys=keys, schema=schema)
