"""An expression with its values filled in."""

import re
from fractions import Fraction
from typing import Any, assert_never

from ...evaluate.base.context import Context
from ...evaluate.tracing.tracer import Trace
from ...language import tree
from ...language.constructs import Connective, Function, Operator
from ...language.formula import Formula, one_line
from ...language.numbers import respelt
from ...language.types import Type

_ARITHMETIC = (Operator.PLUS, Operator.MINUS, Operator.TIMES, Operator.DIVIDE, Operator.NEGATE)
# A local name has a step of its own, so its definition is no part of the arithmetic.
_LOCAL_NAMES = re.compile(r"\blet \w+ ?=[^\0]*; ?")
_BRACKETED_FIGURE = re.compile(r"(?<![\w)])(?<!of )\((≈?[0-9][0-9,.]*(?: [^\s(),]+)?)\)")
_YEARS = range(1900, 2200)


def value_text(context: Context, value: Any, type_: Type) -> str:
    """As it is recorded, except that a number with no unit that could be a year has no comma."""
    is_whole = isinstance(value, Fraction) and value.denominator == 1
    if is_whole and int(value) in _YEARS and not context.schema.unit_text(type_):
        return str(value)
    return context.recorded(value, type_)


def for_reading(working: str) -> str:
    """A figure alone loses the formula's brackets, which an accountant would take for a minus sign."""
    return respelt(_BRACKETED_FIGURE.sub(r"\1", working))


def as_written(trace: Trace) -> Trace:
    """The value before any conversion that the checker added."""
    while isinstance(trace.node, tree.Operation) and trace.node.role is tree.Role.CONVERSION:
        trace = trace.parts[-1]
    return trace


def applied_part(trace: Trace) -> Trace:
    """The branch that was taken, however deep. It stops at a local name, which has a step of its own."""
    part = as_written(trace)
    while (
        isinstance(part.node, tree.Choice) and len(part.parts) == 2 and (part is trace or not part.node.local)
    ):
        part = as_written(part.parts[1])
    return part


class Working:
    """Writes out parts of one formula with their values filled in, as in `7 MWh * 400 $/MWh`."""

    def __init__(self, context: Context, formula: Formula) -> None:
        self.context, self.formula, self.quote = context, formula, formula.quote

    def working(self, trace: Trace, *, inside: bool = False) -> str:
        node = trace.node
        match node:
            case tree.Literal():
                return self.quote(node.span) or self.shown(trace)
            case tree.Choice():
                if len(trace.parts) == 2:
                    return self.part(trace.parts[1], inside=inside)
            case tree.Logical():
                return f" {node.operator} ".join(map(self._bracketed, trace.parts))
            case tree.Operation() | tree.Related():
                is_tiers = isinstance(node, tree.Operation) and node.operator is Function.TIERS
                if not is_tiers and all(part.node.written != node.span for part in trace.parts):
                    return self._with_operands_filled(trace)
            case (
                tree.Variable()
                | tree.Supplied()
                | tree.Call()
                | tree.Fact()
                | tree.HasRow()
                | tree.IsGiven()
                | tree.Aggregate()
            ):
                pass
            case _:
                assert_never(node)
        return self.shown(trace, inside)

    def shown(self, trace: Trace, inside: bool = False) -> str:
        text = value_text(self.context, trace.value, trace.node.type)
        return f"({text})" if inside and text.startswith("-") else text

    def part(self, trace: Trace, *, inside: bool = False) -> str:
        trace = as_written(trace)
        return self.shown(trace, inside) if trace.node.local else self.working(trace, inside=inside)

    def _with_operands_filled(self, trace: Trace) -> str:
        node, text = trace.node, self.formula.text
        parts = sorted(trace.parts, key=lambda part: part.node.written)
        pieces, position = [], node.span[0]
        for part in parts:
            pieces += [text[position : part.node.written[0]], "\0"]
            position = part.node.written[1]
        frame = one_line("".join([*pieces, text[position : node.span[1]]]))
        around = _LOCAL_NAMES.sub("", frame).split("\0")
        signed = isinstance(node, tree.Operation) and node.operator in _ARITHMETIC
        values = [
            self.part(part, inside=signed and not before.endswith("("))
            for part, before in zip(parts, around, strict=False)
        ]
        return "".join(before + value for before, value in zip(around, [*values, ""], strict=True))

    def _bracketed(self, trace: Trace) -> str:
        is_or = isinstance(trace.node, tree.Logical) and trace.node.operator is Connective.OR
        return f"({self.part(trace)})" if is_or and not trace.node.local else self.part(trace)
