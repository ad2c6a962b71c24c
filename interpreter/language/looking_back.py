"""Which parts of a formula are about earlier periods, from its shape alone."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

from attrs import fields, frozen

from . import tree
from .constructs import Operator
from .reads import reads
from .tree import Call, Definition, Expression
from .types import MOMENTS


@frozen(eq=False, kw_only=True)
class EarlierDefinition(Definition):
    """A definition as an earlier period's term uses it.

    One that only names a part of a formula is read as if it were written in place, so all that it reads for
    its own period is looked back at too. It `is_summed` if leaving it out of a sum is the same as zero.
    One that `is_absent` stands for an amount that was not in force then.
    """

    is_summed: bool
    is_absent: bool


@lru_cache(maxsize=2048)
def as_earlier(own: Definition, *, is_summed: bool, is_absent: bool = False) -> EarlierDefinition:
    written = {each.name: getattr(own, each.name) for each in fields(Definition)}
    return EarlierDefinition(**written, is_summed=is_summed, is_absent=is_absent)


def is_previous(node: Expression) -> bool:
    return isinstance(node, tree.Operation) and node.operator is Operator.PREVIOUS


def has_previous(*nodes: Expression) -> bool:
    return reads(*nodes).has_previous


def variables_in(*nodes: Expression) -> frozenset[str]:
    """Those that these parts use and do not bind themselves."""
    return reads(*nodes).free_variables


def own_period(own: Definition) -> str:
    """The name of its period parameter, if it has one."""
    return "" if own.period_position is None else own.parameters[own.period_position].name


def added_parts(node: Expression) -> tuple[Expression, ...]:
    """The children that a value is in proportion to, so that one which is left out counts as zero."""
    if isinstance(node, tree.Choice):
        return node.then, node.otherwise
    if isinstance(node, tree.Aggregate) and node.traits.is_additive:
        return (node.body,)
    if isinstance(node, tree.Operation):
        if node.operator in (Operator.PLUS, Operator.MINUS, Operator.NEGATE, Operator.TIMES):
            return node.arguments
        if node.operator is Operator.DIVIDE:
            return node.arguments[:1]
    return ()


@lru_cache(maxsize=2048)
def earlier_reads(own: Definition) -> Mapping[Expression, bool]:
    """Each call or fact that is read for an earlier period, and whether a sum over such periods adds it."""
    is_part = isinstance(own, EarlierDefinition)
    earlier = frozenset([own_period(own)] if is_part else [])
    is_summed = isinstance(own, EarlierDefinition) and own.is_summed
    found: dict[Expression, bool] = {}
    for part in own.parts:
        found.update(_reads(part, earlier, earlier if is_summed and part is own.body else frozenset()))
    return found


@lru_cache(maxsize=2048)
def counted_back(own: Definition) -> frozenset[Expression]:
    """Each call or fact that is read for a period found by date, as in `Month of (1 month before ...)`."""
    nothing = frozenset[str]()
    return frozenset(node for part in own.parts for node, _ in _reads(part, nothing, nothing, _has_before))


def _has_before(*nodes: Expression) -> bool:
    return any(
        node.operator is Operator.BEFORE and node.role is None for node in reads(*nodes).of(tree.Operation)
    )


def _reads(
    node: Expression,
    earlier: frozenset[str],
    summed: frozenset[str],
    goes_back: Callable[..., bool] = has_previous,
) -> Iterator[tuple[Expression, bool]]:
    """`summed` holds the earlier periods over which this node is being added up."""
    if isinstance(node, Call | tree.Fact | tree.HasRow):
        moments = [argument for argument in node.arguments if argument.type.kind in MOMENTS]
        if (used := variables_in(*moments)) & earlier or goes_back(*moments):
            yield node, bool(used & summed)
    if isinstance(node, tree.Aggregate) and (within := node.binding.within) is not None:
        name, used = node.binding.variable.text, variables_in(within)
        if node.binding.looks_back or used & earlier or goes_back(within):
            earlier |= {name}
        if node.binding.looks_back or used & summed:
            summed |= {name}
    added = added_parts(node)
    for child in node.children:
        yield from _reads(child, earlier, summed if child in added else frozenset(), goes_back)


def looks_back(call: Call, caller: Definition) -> bool:
    """Whether the call is about an earlier period: one in a sum or a window, or the `previous` one."""
    return call in earlier_reads(caller)


def is_summed(call: Call, caller: Definition) -> bool:
    """Whether a sum over earlier periods adds the call, so that leaving it out is the same as zero."""
    return earlier_reads(caller).get(call, False)
