"""Keeps the language total: a definition may depend on itself only in strictly earlier periods."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from .. import limits, tree
from ..constructs import MomentPart
from ..diagnostics import Diagnostic
from ..formula import CYCLE
from ..looking_back import is_previous, own_period
from ..reads import closure, reads
from ..tree import Call, Definition


def find_cycles(definitions: Mapping[str, Definition]) -> list[Diagnostic]:
    """Circles among checked definitions, and chains that are too long."""
    edges = {
        name: [
            (call, _direction(own, call, definitions[call.name]))
            for call in reads(own).calls
            if call.name in definitions and call.asks is not tree.Asks.IN_FORCE
        ]
        for name, own in definitions.items()
    }
    same_time = {name: {c.name for c, way in found if way != "earlier"} for name, found in edges.items()}
    try:
        order = list(TopologicalSorter(same_time).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        call = next(call for call, _ in edges[circle[0]] if call.name == circle[1])
        return [_circular(definitions[circle[0]], call, " → ".join(circle))]
    depths: dict[str, int] = {}
    for name in order:
        depths[name] = 1 + max((depths[callee] for callee in same_time[name]), default=0)
        if depths[name] > limits.DEFINITION_CHAIN:
            message = f"{name} rests on a chain of more than {limits.DEFINITION_CHAIN} definitions"
            return [definitions[name].formula.problem(message, (0, len(name)))]
    return [
        _circular(definitions[name], call, f"{name} → {call.name} → … → {name}")
        for name, found in edges.items()
        for call, way in found
        if way == "unknown"
        and name in closure([call.name], lambda caller: (each.name for each, _ in edges[caller]))
    ]


def _circular(definition: Definition, call: Call, circle: str) -> Diagnostic:
    return definition.formula.problem(
        f"{definition.name} depends on itself: {circle}",
        call.span,
        hint="a formula may use itself only for an earlier period, as in `previous m` or "
        "`for k in Month before m in the same Year`",
        code=CYCLE,
        names=(definition.name,),
    )


def _direction(caller: Definition, call: Call, callee: Definition) -> str:
    """Whether the call is about the same period, an earlier one, or is unknown."""
    own, theirs = caller.period_position, callee.period_position
    if own is None or theirs is None or theirs >= len(call.arguments) or callee.takes_quantity:
        return "unknown"
    if call.asks is tree.Asks.EXISTS and not call.is_term and call in reads(caller.guard).calls:
        return "unknown"  # no supplied value could end a chain of these
    bindings = [node.binding for node in reads(caller).of(tree.Aggregate) if call in reads(node).calls]
    ways = {caller.parameters[own].name: "same"}
    for binding in bindings:
        outer = "unknown" if binding.within is None else _way(binding.within, ways)
        is_before = binding.same is not None or (binding.window and not binding.window.includes_own)
        if outer != "unknown":
            ways[binding.variable.text] = "earlier" if is_before or outer == "earlier" else "same"
    return _way(call.arguments[theirs], ways)


def _way(period: tree.Expression, ways: Mapping[str, str]) -> str:
    """A period is `earlier` if it ends before the caller's does, and the `same` if it ends no later."""
    if isinstance(period, tree.Variable):
        return ways.get(period.name, "unknown")
    if not is_previous(period):
        return "unknown"
    (later,) = period.children
    if isinstance(later, tree.Operation) and later.operator is MomentPart.PERIOD:
        (later,) = later.children
    return "unknown" if _way(later, ways) == "unknown" else "earlier"


def is_for_own_period(call: Call, caller: Definition) -> bool:
    return any(isinstance(each, tree.Variable) and each.name == own_period(caller) for each in call.arguments)
