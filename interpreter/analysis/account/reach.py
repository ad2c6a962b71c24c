"""What a scope can read, from the shape of its formulas: which tables, when, and about whom."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array
from ...facts.base.model import Flags
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...facts.tables.table import Validated
from ...language import tree
from ...language.constructs import Comparator
from ...language.reads import Reads, closure, reads
from ...language.tree import Definition
from ...language.types import UNKNOWN, Kind, Type
from ..scope.model import Scope, Window, overlap
from ..scope.owners import members_asked_for
from .keyed_rows import KeyedRows
from .member_register import MemberRegister


class AmountReach:
    """`date_ranges` holds the part of the scope in each era, with the definitions that it may use then."""

    def __init__(self, scope: Scope) -> None:
        assert isinstance(scope.context.facts, OpenFacts)
        self.scope, self.context, self.facts = scope, scope.context, scope.context.facts
        self.members = members_asked_for(scope)
        self.date_ranges = [
            (window, scope.amount.reachable[era])
            for era in scope.amount.names
            if (window := overlap(scope.whole_window, self.context.timeline.era_span(era)))
        ]
        self.definitions = [each for _, found in self.date_ranges for each in found.values()]
        self.row_tests = row_tests(reads(*self.definitions))

    def when_table_is_read(self, table: str) -> list[Window]:
        return _joined(
            [window for window, found in self.date_ranges if table in reads(*found.values()).tables]
        )

    def when_amount_is_read(self, name: str) -> list[Window]:
        return _joined([window for window, definitions in self.date_ranges if name in definitions])

    @cached_property
    def across_everyone(self) -> set[str]:
        """The tables that it reads for every member of an entity, as the divisor of a share does."""
        return {name for _, found in self.date_ranges for name in _read_for_everyone(found)}

    @cached_property
    def selections(self) -> list["SelectedRows"]:
        """One for each table that it can read and the facts have, and one for each supplied amount."""
        found = [rows for name in self.scope.amount.tables if (rows := KeyedRows.of(self.facts, name))]
        signatures = {each.name: each.signature[:-1] for each in self.definitions}
        for amount, table in self.context.supplied.items():
            assert isinstance(table, Validated)
            types = signatures.get(amount, ())
            if len(types) != len(table.keyed.keys):
                types = (UNKNOWN,) * len(table.keyed.keys)
            keys = [("subject", type_) for type_ in types]
            found.append(KeyedRows(name=SUPPLIED, amount=amount, table=table, keys=keys, facts=self.facts))
        members = _with_those_linked(self.members, found)
        return [SelectedRows(self, rows, members) for rows in found]


@frozen(eq=False, slots=False)
class SelectedRows:
    """One table as one scope sees it."""

    reach: AmountReach
    rows: KeyedRows
    members: Mapping[Type, Array]

    @cached_property
    def windows(self) -> list[Window]:
        if self.rows.amount:
            return self.reach.when_amount_is_read(self.rows.amount)
        return self.reach.when_table_is_read(self.rows.name)

    @cached_property
    def about(self) -> Flags:
        """The rows that are about the members asked for."""
        return self.rows.about({} if self.rows.name in self.reach.across_everyone else self.members)

    @cached_property
    def inside(self) -> Flags:
        """Those that are also about the days asked for."""
        return self.rows.during(self.windows) & self.about

    @cached_property
    def registers(self) -> list[MemberRegister]:
        return MemberRegister.tested(self.rows, self.reach.row_tests)


def row_tests(read: Reads) -> set[str]:
    """The tables in which some formulas ask whether there is a row, so that having none is no error."""
    return {node.table.name for node in read.of(tree.HasRow)} | {
        n.fact.table.name for n in read.of(tree.Related)
    }


def _with_those_linked(asked: Mapping[Type, Array], tables: Sequence[KeyedRows]) -> dict[Type, Array]:
    """The members asked for, and those that standing data led to, as from a group to its parts."""
    members = dict(asked)
    for rows in (each for each in tables if each.periods is None):
        for _, entity, codes in rows.entities:
            if entity in members:
                members[entity] = np.union1d(members[entity], codes[rows.used])
    return members


def _read_for_everyone(definitions: Mapping[str, Definition]) -> Mapping[str, object]:
    sums = list(filter(_takes_everyone, reads(*definitions.values()).of(tree.Aggregate)))
    called = closure(reads(*sums).called, lambda name: reads(definitions.get(name)).called)
    return reads(*sums, *map(definitions.get, called)).tables


def _takes_everyone(node: tree.Aggregate) -> bool:
    """Whether it runs over an entity with no test, such as `owner(x) is y`, that ties it to one subject."""
    if node.binding.type.kind is not Kind.ENTITY:
        return False
    tests, inner = [], node
    while True:
        tests += [inner.where] if inner.where else []
        if not isinstance(inner.body, tree.Aggregate):
            return not any(map(_is_tie, reads(*tests).nodes))
        inner = inner.body


def _is_tie(node: tree.Expression) -> bool:
    if isinstance(node, tree.Operation) and node.operator is Comparator.IS:
        return node.arguments[0].type.kind is Kind.ENTITY
    return isinstance(node, tree.Related)


def _joined(windows: Sequence[Window]) -> list[Window]:
    found: list[Window] = []
    for first, stop in sorted(windows):
        if found and first <= found[-1][1]:
            found[-1] = found[-1][0], max(stop, found[-1][1])
        else:
            found.append((first, stop))
    return found
