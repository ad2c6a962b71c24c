"""Tells whether two parts of formulas say the same thing, whatever their variables are called."""

from collections.abc import Mapping
from typing import assert_never

from . import tree
from .constructs import EQUALITIES, Operator
from .tree import Expression

_COMMUTING = (Operator.PLUS, Operator.TIMES, Operator.LEAST, Operator.GREATEST, *EQUALITIES)


def wording(node: Expression, new_names: Mapping[str, str] | None = None) -> tuple[object, ...]:
    """Equal for a part that is written out twice, if its variables are renamed one for one.

    So `f(a) - f(b)` has the wording of `f(x) - f(y)`, but not that of `f(x) - f(x)`.
    """
    words: list[object] = []
    free: dict[str, int] = {}
    pending: list[tuple[Expression, tuple[str, ...]]] = [(node, ())]
    while pending:
        each, bound = pending.pop()
        words.append((type(each), each.type, len(each.children), _own_words(each, new_names or {})))
        parts = [(child, bound) for child in each.children]
        if isinstance(each, tree.Variable):
            is_bound = each.name in bound
            words.append(-1 - bound.index(each.name) if is_bound else free.setdefault(each.name, len(free)))
        elif isinstance(each, tree.Aggregate):
            inner = (each.binding.variable.text, *bound)
            parts[len(each.outer_parts) :] = [(part, inner) for part in each.inner_parts]
        elif isinstance(each, tree.Operation) and each.operator in _COMMUTING:
            parts.sort(key=lambda part: _variables_last(*part))
        pending += reversed(parts)
    return tuple(words)


def _variables_last(node: Expression, bound: tuple[str, ...]) -> int:
    """An order for operands in which `x is s` and `s is x` are alike."""
    if not isinstance(node, tree.Variable):
        return -1
    return bound.index(node.name) if node.name in bound else len(bound)


def _own_words(node: Expression, new_names: Mapping[str, str]) -> object:
    """What tells a node from another of its kind and type that has the same parts."""
    match node:
        case tree.Literal():
            return node.value
        case tree.Call():
            return new_names.get(node.name, node.name), node.asks
        case tree.Operation() | tree.Logical():
            return node.operator
        case tree.Fact():
            return node.column
        case tree.HasRow():
            return node.table.name
        case tree.Aggregate():
            over, order = node.binding, node.order and node.order.highest_first
            return node.operator, over.type, over.same and over.same.text, over.window, order
        case tree.Variable() | tree.Supplied() | tree.IsGiven() | tree.Related() | tree.Choice():
            return None
        case _:
            assert_never(node)
