"""Which parts of a formula are about earlier periods, from its shape alone."""

from collections.abc import Callable, Iterator
from functools import lru_cache

from attrs import fields, frozen

from . import tree
from .constructs import Connective, Operator
from .reads import reads
from .tree import Asks, Call, Definition, Expression
from .types import BOOLEAN, MOMENTS


@frozen(eq=False, kw_only=True)
class EarlierDefinition(Definition):
    """A definition that is worked out for an earlier period however early that is, as a yes/no test is.

    All that it reads for its own period is then looked back at too.
    One that `is_absent` stands for an amount that was not in force then, and so can only be supplied.
    """

    is_absent: bool


@lru_cache(maxsize=2048)
def as_earlier(own: Definition, *, is_absent: bool = False) -> EarlierDefinition:
    written = {each.name: getattr(own, each.name) for each in fields(Definition)}
    return EarlierDefinition(**written, is_absent=is_absent)


def is_absent(own: Definition) -> bool:
    return isinstance(own, EarlierDefinition) and own.is_absent


def is_in_place(own: Definition) -> bool:
    return isinstance(own, EarlierDefinition) and not own.is_absent


@lru_cache(maxsize=2048)
def existence_test(own: Definition, asks: Asks, further: Expression | None) -> Definition:
    """The yes/no definition that answers `exists` for another. So every back end works it as any other."""
    is_whole = asks is Asks.EXISTS and not is_absent(own)
    test = joined(Connective.AND, own.guard if is_whole else None, further)
    return Definition(
        own.formula,
        f"{own.name} {asks.value}",
        tuple(each for each in own.parameters if asks is Asks.EXISTS or each.name == own_period(own)),
        own.declared,
        moment=None,
        guard=None,
        body=test or tree.Literal((0, 0), not is_absent(own), type=BOOLEAN),
        type=BOOLEAN,
        is_format_1=own.is_format_1,
        tested=own if is_whole else None,
    )


def joined(connective: Connective, *tests: Expression | None) -> Expression | None:
    """Those of the tests that there are, as one."""
    whole = None
    for test in filter(None, tests):
        whole = tree.Logical(test.span, connective, whole, test, type=BOOLEAN) if whole else test
    return whole


def conjuncts(condition: Expression | None) -> list[Expression]:
    if isinstance(condition, tree.Logical) and condition.operator is Connective.AND:
        return conjuncts(condition.left) + conjuncts(condition.right)
    return [] if condition is None else [condition]


def is_previous(node: Expression) -> bool:
    return isinstance(node, tree.Operation) and node.operator is Operator.PREVIOUS


def has_previous(*nodes: Expression) -> bool:
    return reads(*nodes).has_previous


def variables_in(*nodes: Expression | None) -> frozenset[str]:
    """Those that these parts use and do not bind themselves."""
    return reads(*nodes).free_variables


def own_period(own: Definition) -> str:
    """The name of its period parameter, if it has one."""
    return "" if own.period_position is None else own.parameters[own.period_position].name


@lru_cache(maxsize=2048)
def earlier_reads(own: Definition) -> frozenset[Expression]:
    """Each call or fact that is read for an earlier period."""
    earlier = frozenset([own_period(own)] if isinstance(own, EarlierDefinition) else [])
    return frozenset(node for part in own.parts for node in _reads(part, earlier, has_previous))


@lru_cache(maxsize=2048)
def counted_back(own: Definition) -> frozenset[Expression]:
    """Each call or fact that is read for a period found by date, as in `Month of (1 month before ...)`."""
    return frozenset(node for part in own.parts for node in _reads(part, frozenset(), _has_before))


def _has_before(*nodes: Expression) -> bool:
    return any(
        node.operator is Operator.BEFORE and node.role is None for node in reads(*nodes).of(tree.Operation)
    )


def _reads(node: Expression, earlier: frozenset[str], goes_back: Callable[..., bool]) -> Iterator[Expression]:
    if isinstance(node, Call | tree.Fact | tree.HasRow):
        moments = [argument for argument in node.arguments if argument.type.kind in MOMENTS]
        if variables_in(*moments) & earlier or goes_back(*moments):
            yield node
    if isinstance(node, tree.Aggregate) and (within := node.binding.within) is not None:  # noqa: SIM102
        if node.binding.looks_back or variables_in(within) & earlier or goes_back(within):
            earlier |= {node.binding.variable.text}
    for child in node.children:
        yield from _reads(child, earlier, goes_back)


def looks_back(call: Call, caller: Definition) -> bool:
    """Whether the call is about an earlier period: one in a sum or a window, or the `previous` one."""
    return call in earlier_reads(caller)
