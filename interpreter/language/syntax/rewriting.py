"""Rewrites formulas as they are read: local names are written out, and `with the 4 highest` becomes a rank.

Everything after the parser sees the result, so naming part of a formula cannot change its value or lines.
"""

from collections.abc import Callable, Collection
from typing import Any, cast

from attrs import define, evolve, fields

from .. import limits, tree
from ..constructs import Aggregation, Comparator, Connective
from ..formula import Span
from ..reads import reads
from ..tree import Binding, Expression, Word

_MOST_PARTS = limits.FORMULA_CHARACTERS


@define(eq=False)
class BadFormula(Exception):
    """A fault that shows without knowing any names."""

    message: str
    span: Span
    hint: str = ""


def require_within_limits(*parts: Expression) -> None:
    hint = "split it into definitions of their own"
    if len(reads(*parts).nodes) > _MOST_PARTS:
        raise BadFormula(
            f"written out in full, a formula may have at most {_MOST_PARTS:,} parts", (0, 1), hint
        )
    level = parts
    for _ in range(limits.FORMULA_DEPTH):
        level = tuple(child for node in level for child in node.children)
    if level:
        raise BadFormula(f"a formula may be nested at most {limits.FORMULA_DEPTH} deep", (0, 1), hint)


def written_out(name: Word, value: Expression, body: Expression) -> Expression:
    """The body, with the value wherever it has the local name."""
    require_within_limits(value, body)
    if name.text not in reads(body).variables:
        raise BadFormula(f"{name.text} is never used", name.span, "use it, or take its `let` out")
    own, mentioned = _bound_in(value), _names_in(value)

    def replaced(node: Expression, around: tuple[Word, ...]) -> Any:
        if isinstance(node, tree.Aggregate):
            around = (*around, node.binding.variable)
        if not isinstance(node, tree.Variable) or node.name != name.text:
            return with_children(node, lambda child: replaced(child, around))
        copy = value
        for variable in around:
            if variable.text == name.text:
                raise BadFormula(f"{name.text} is already in use here", variable.span, "choose another name")
            if variable.text in own:
                copy = _primed(copy, variable.text, mentioned | {each.text for each in around})
            elif variable.text in mentioned:
                hint = f"put the `let` in brackets inside the part that has `for {variable.text} in`"
                raise BadFormula(f"{name.text} uses {variable.text} before it has a value", name.span, hint)
        return evolve(copy, local=node.local or Word(name.text, node.span))

    return cast(Expression, replaced(body, ()))


def among_the_first(
    span: Span, binding: Binding, where: Expression | None, count: Expression, key: Expression, highest: bool
) -> Expression:
    """The condition that a member meets `where`, and ranks within the first `count` of those that do."""
    name = binding.variable.text
    ranking = tree.Aggregate(span, Aggregation.RANK, binding, key, where)
    require_within_limits(ranking)
    order = tree.Order(member=tree.Variable(binding.variable.span, name), highest_first=highest)
    rank = evolve(_primed(ranking, name, _names_in(ranking)), order=order)
    test = tree.Operation(span, (rank, count), Comparator.AT_MOST, role=tree.Role.FIRST_FEW)
    return test if where is None else tree.Logical((where.written[0], span[1]), Connective.AND, where, test)


def _bound_in(node: Expression) -> set[str]:
    return {binding.variable.text for binding in reads(node).bindings}


def _names_in(node: Expression) -> set[str]:
    return _bound_in(node) | reads(node).variables


def _primed(root: Expression, old: str, taken: Collection[str]) -> Any:
    """The new name ends in a prime, which no written name can have."""
    new = f"{old}'"
    while new in taken:
        new += "'"
    return renamed(root, old, new)


def renamed(node: Expression, old: str, new: str) -> Any:
    if isinstance(node, tree.Variable) and node.name == old:
        return evolve(node, name=new)
    if isinstance(node, tree.Aggregate) and node.binding.variable.text == old:
        node = evolve(node, binding=evolve(node.binding, variable=Word(new, node.binding.variable.span)))
    return with_children(node, lambda child: renamed(child, old, new))


def with_children(node: Any, change: Callable[[Expression], Expression]) -> Any:
    """A copy of a node, binding or order, with each expression that it holds changed."""

    def changed(part: Any) -> Any:
        if isinstance(part, Expression):
            return change(part)
        if isinstance(part, Binding | tree.Order):
            return with_children(part, change)
        return tuple(map(changed, part)) if type(part) is tuple else part

    return evolve(node, **{each.name: changed(getattr(node, each.name)) for each in fields(type(node))})
