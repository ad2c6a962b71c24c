"""What a question can read, from the shape of its formulas: which tables, when, and about whom."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from attrs import frozen

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Array
from ...language import tree
from ...language.constructs import Comparator
from ...language.reads import reads
from ...language.tree import Definition
from ...language.types import Kind, Type

Window = tuple[int, int]


@frozen(kw_only=True, slots=False)
class AmountReach:
    """One amount's question.

    Attributes:
        stretches: Each stretch of time that it covers, with the definitions that it may use then.
        members: The only members of each entity that it was narrowed to.
    """

    context: Context
    tables: Sequence[str]
    stretches: Sequence[tuple[Window, Mapping[str, Definition]]]
    members: Mapping[Type, Array]

    def when_table_is_read(self, table: str) -> list[Window]:
        return _joined([window for window, tables in self._tables_by_stretch if table in tables])

    def when_amount_is_read(self, name: str) -> list[Window]:
        return _joined([window for window, definitions in self.stretches if name in definitions])

    @cached_property
    def row_tests(self) -> set[str]:
        """The tables in which it asks whether there is a row, so that having none is no error."""
        return {
            node.fact.table.name if isinstance(node, tree.Related) else node.table.name
            for node in self._nodes()
            if isinstance(node, tree.HasRow | tree.Related)
        }

    @cached_property
    def across_everyone(self) -> set[str]:
        """The tables that it reads for every member of an entity, as the divisor of a share does."""
        found: set[str] = set()
        for _, definitions in self.stretches:
            parts = (part for each in definitions.values() for part in each.parts)
            sums = [n for n in tree.walk(*parts) if isinstance(n, tree.Aggregate) and _takes_everyone(n)]
            names = list({call.name for call in tree.walk(*sums) if isinstance(call, tree.Call)})
            for name in names:
                called = reads(definitions[name]).calls if name in definitions else ()
                names += {call.name for call in called} - set(names)
            inner = (part for name in names if name in definitions for part in definitions[name].parts)
            found |= _tables_in(*sums, *inner)
        return found

    @cached_property
    def _tables_by_stretch(self) -> list[tuple[Window, set[str]]]:
        return [
            (window, _tables_in(*(part for each in definitions.values() for part in each.parts)))
            for window, definitions in self.stretches
        ]

    def _nodes(self) -> Iterator[tree.Expression]:
        definitions = {each for _, found in self.stretches for each in found.values()}
        return tree.walk(*(part for each in definitions for part in each.parts))


def _tables_in(*roots: tree.Expression) -> set[str]:
    return {node.table.name for node in tree.walk(*roots) if isinstance(node, tree.Fact | tree.HasRow)}


def _takes_everyone(node: tree.Aggregate) -> bool:
    """Whether it runs over an entity with no test, such as `owner(x) is y`, that ties it to one subject."""
    if node.binding.type.kind is not Kind.ENTITY:
        return False
    tests, inner = [], node
    while True:
        tests += [inner.where] if inner.where else []
        if not isinstance(inner.body, tree.Aggregate):
            return not any(map(_is_tie, tree.walk(*tests)))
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
