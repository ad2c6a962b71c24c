"""Reads the `units` section of rule files."""

from collections.abc import Iterable, Mapping

from ...language import units
from ...language.diagnostics import refusal
from ...language.schema import UnitDeclaration
from ..yaml_nodes import Node, text_in

_ADDS_OVER = ("everything", "entities", "nothing")


def read_units(entries: Iterable[tuple[str, Node]]) -> dict[str, UnitDeclaration]:
    """A scaled unit gives way to a later one of the same name, so adding one breaks no stored draft."""
    nodes: dict[str, Node] = {}
    for name, node in entries:
        if name in nodes and not _is_scaled(nodes[name].mapping()):
            raise refusal(f"{name} is declared twice", nodes[name].key_place, node.key_place)
        nodes.pop(name, None)
        nodes[name] = node
    fields = {name: node.fields(optional=("means", "adds_over", "money")) for name, node in nodes.items()}
    meanings = _meanings(fields)
    declared: dict[str, UnitDeclaration] = {}
    for name, own in fields.items():
        unit = meanings[name]
        whole = (fields[other] for other in fields if unit.scale != 1 and meanings[other] == unit.unscaled)
        own = {**next(whole, {}), **own}
        adds_over = own["adds_over"].choice(_ADDS_OVER) if "adds_over" in own else "everything"
        declared[name] = UnitDeclaration(name, unit, adds_over, money="money" in own and own["money"].flag())
    return declared


def _is_scaled(fields: Mapping[str, Node]) -> bool:
    return bool(units.SCALED.fullmatch(text_in(fields, "means")))


def _meanings(fields: Mapping[str, Mapping[str, Node]]) -> dict[str, units.Unit]:
    """A unit may be defined from others in any order, though not in a circle."""
    found = {
        name: units.BUILT_IN.get(name, units.Unit.base(name))
        for name, own in fields.items()
        if "means" not in own
    }
    while pending := {name: own["means"] for name, own in fields.items() if name not in found}:
        known = found | units.BUILT_IN
        read = {
            name: unit for name, node in pending.items() if (unit := units.read_meaning(node.text(), known))
        }
        if not read:
            hint = f"write a product such as a*b, or a multiple such as 0.001 a, of {', '.join(known)}"
            raise next(iter(pending.values())).error("a unit is defined from other units", hint)
        found |= read
    return found
