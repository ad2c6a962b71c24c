"""The exact conversions that the checker writes into a formula, so that no evaluator need know of them."""

from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve

from .. import tree, types, units
from ..calendar import HOUR
from ..constructs import AnyOperator, Function, MomentPart, Operator
from ..schema import Schema
from ..tree import Expression, Role
from ..types import Kind, Type


def converted(node: Expression, wanted: Type) -> Expression:
    """The value in the wanted unit, if its own is a multiple of that; otherwise as it is."""
    have, want = node.type.unit, wanted.unit
    if have is None or want is None or have == want or (factor := have.factor_to(want)) is None:
        return node
    if isinstance(node, tree.Literal):
        return evolve(node, value=node.value * factor, type=wanted)
    scale = tree.Literal(node.written, factor, type=types.number(want / have))
    return tree.Operation(node.written, (scale, node), Operator.TIMES, role=Role.CONVERSION, type=wanted)


def unscaled(node: Expression) -> Expression:
    return node if node.type.unit is None else converted(node, types.number(node.type.unit.unscaled))


def in_one_unit(nodes: Sequence[Expression], preferred: Type = types.UNKNOWN) -> list[Expression]:
    """In the preferred unit where they can be, and otherwise in that of the first."""
    nodes = [converted(node, preferred) for node in nodes]
    first = next((node.type for node in nodes if node.type.unit is not None), types.UNKNOWN)
    return [converted(node, first) for node in nodes]


def operands_for(operator: AnyOperator, operands: Sequence[Expression]) -> list[Expression]:
    if operator in (Operator.TIMES, Operator.DIVIDE, Function.NO_ROW):
        return list(operands)
    if operator in (Operator.AFTER, Operator.BEFORE):
        return [unscaled(operand) for operand in operands]
    if operator is Function.TIERS:
        matched = list(operands)
        matched[::2], matched[1::2] = in_one_unit(operands[::2]), in_one_unit(operands[1::2])
        return matched
    return in_one_unit(operands)


def in_a_known_unit(node: tree.Operation, schema: Schema) -> Expression:
    """A product such as g times $/kg has a scale with no name, so it is taken to the plain unit."""
    unit = node.type.unit
    if unit is None or unit.scale == 1 or unit in schema.known_units.values():
        return node
    return node if any(part.type == node.type for part in node.arguments) else unscaled(node)


def day_of(moment: Expression, schema: Schema) -> Expression:
    """The date of the rulebook's day in which a period or time starts."""
    span, early = moment.written, Fraction(schema.calendar.day_starts, HOUR)
    if moment.type.kind is Kind.PERIOD:
        moment = _part(MomentPart.START, moment, types.TIME)
    if early:
        shift = tree.Literal(span, early, type=types.number(units.HOURS))
        moment = tree.Operation(span, (shift, moment), Operator.BEFORE, role=Role.CONVERSION, type=types.TIME)
    return _part(MomentPart.DATE, moment, types.DATE)


def period_at_start(moment: Expression, period: Type) -> Expression:
    return moment if moment.type == period else _part(MomentPart.PERIOD, moment, period)


def _part(part: MomentPart, whole: Expression, type_: Type) -> Expression:
    return tree.Operation(whole.written, (whole,), part, type_.name, role=Role.CONVERSION, type=type_)
