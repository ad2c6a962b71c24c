"""Finds charges on a total, such as tiers, whose rate for one more unit depends on all the others.

No member of the total has a part of such a charge, so it is one line. Splitting it would show each member at
the sum of the rates, which nobody pays.
"""

from collections.abc import Callable, Hashable
from itertools import permutations
from typing import NamedTuple

from ...language import tree
from ...language.constructs import LIMITING, Operator
from ...language.reads import reads
from ...language.tree import Expression
from ...language.types import Kind
from ...timeline.resolving.rulebook import Rulebook

_ADDING = (Operator.PLUS, Operator.MINUS)


class _Totals(NamedTuple):
    """The sums that a value is made of, those among them that are limited, and whether it has an offset."""

    read: frozenset[Hashable] = frozenset()
    limited: frozenset[Hashable] = frozenset()
    is_offset: bool = False


class Tiers:
    """`is_itemised` says whether a sum would be split into lines."""

    def __init__(self, book: Rulebook, is_itemised: Callable[[tree.Aggregate], bool]) -> None:
        self.book, self.is_itemised = book, is_itemised
        self._found: dict[Expression, _Totals] = {}

    def is_tiered(self, node: Expression) -> bool:
        if isinstance(node, tree.Choice):
            # One formula below a threshold and another above it.
            tested, branches = self._of(node.condition).read, map(self._of, (node.then, node.otherwise))
            return any(each.is_offset and each.read & tested for each in branches)
        if not isinstance(node, tree.Operation):
            return False
        if node.operator in _ADDING:
            # The same total is charged twice, at least once within a limit.
            return any(one.limited & other.read for one, other in permutations(map(self._of, node.arguments)))
        if node.operator is Operator.TIMES and node.role is None:
            # A rate applies to only so much of a quantity.
            return any(part.type != node.type and self._of(part).limited for part in node.arguments)
        return False

    def is_excess(self, node: Expression) -> bool:
        """Whether it measures a total from a threshold."""
        return self._of(node).is_offset

    def _of(self, node: Expression) -> _Totals:
        if node not in self._found:
            self._found[node] = self._work_out(node)
        return self._found[node]

    def _work_out(self, node: Expression) -> _Totals:
        if isinstance(node, tree.Aggregate):
            return _Totals(frozenset([_likeness(node)] if self.is_itemised(node) else []))
        if isinstance(node, tree.Call):
            return _Totals() if reads(node).has_previous else self._of(self.book.definition(node.name).body)
        children = node.children[1:] if isinstance(node, tree.Choice) else node.children
        parts = [self._of(child) for child in children]
        read = frozenset().union(*(part.read for part in parts))
        operator = (
            node.operator if isinstance(node, tree.Operation) and node.type.kind is Kind.NUMBER else None
        )
        limited = read if operator in LIMITING else frozenset().union(*(part.limited for part in parts))
        is_offset = operator in _ADDING and bool(read) and not all(part.read for part in parts)
        return _Totals(read, limited, is_offset or any(part.is_offset for part in parts))


def _likeness(total: tree.Aggregate) -> tuple[object, ...]:
    """Looser than `language.wording`, on purpose: it overlooks variables, and so the order of nested sums.

    To take two totals for one only keeps a charge whole. To take one for two would split a tiered charge.
    """
    names = ("operator", "value", "column", "name")
    nodes = (each for each in reads(total).nodes if not isinstance(each, tree.Variable))
    return tuple((type(each), each.type, *(getattr(each, name, None) for name in names)) for each in nodes)
