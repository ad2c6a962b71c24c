"""Turns formulas that are carried from period to period into quick steps, each for one row.

What does not depend on an earlier result is worked first, by column. Only the rest is done a row at a time,
on numerators over one denominator. A value that is missing or undefined is None.
"""

import math
import operator
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import partial, reduce
from graphlib import TopologicalSorter
from typing import Any, Protocol

import numpy as np

from ...language import tree
from ...language.constructs import Operator
from ...language.looking_back import is_previous, own_period
from ...language.reads import reads
from ...language.tree import Definition, Expression
from ...language.typecheck import cycles
from ...language.types import Kind, Type
from ..base import operations
from ..base.exact import INT64_MAX, Array, Exact
from ..base.vectors import UNKNOWN, Environment, Frame, Vector, plain_values
from .column_ranges import Ranges, TermEvaluator, range_shape

RowStep = Callable[[int], Any]
_ON_NUMERATORS: dict[Any, Callable[[Any, Any], Any]] = {
    Operator.PLUS: operator.add,
    Operator.MINUS: operator.sub,
    Operator.LEAST: min,
    Operator.GREATEST: max,
    **operations.COMPARE,
}


class CannotStep(Exception):
    """The carry has a shape that must be worked by column, a period at a time."""


class EntersDefinitions(Protocol):
    def enter(self, frame: Frame, env: Environment) -> Vector: ...

    def supplied(self, frame: Frame, env: Environment) -> tuple[list[tuple[Frame, Vector]], Frame]: ...


class ColumnSource(TermEvaluator, Protocol):
    """What the steps need of the column evaluator."""

    ranges: Ranges

    @property
    def calls(self) -> EntersDefinitions: ...


class _Carried:
    """A value for each row. Reading one marks it as `needed`."""

    def __init__(self, size: int) -> None:
        self.values: list[Any] = [None] * size
        self.needed = bytearray(size)
        self.step: RowStep = self.values.__getitem__


class CarrySteps:
    """The rows of `grid` are `length` consecutive periods for each subject in turn.

    `slots` hold the arguments, which every definition in the `cycle` must share.
    `columns` has the proposed values of each definition.
    """

    def __init__(
        self, source: ColumnSource, cycle: frozenset[str], grid: Frame, env: Environment, length: int
    ) -> None:
        self.source, self.book, self.grid, self.length = source, env.book, grid, length
        self.slots, self.period_slot = env.arguments, env.period_slot
        self.first = int(grid.get(self.period_slot)[0])
        self.is_tracing_back = False
        self._inputs: list[tuple[list[Any], Frame, Vector]] = []
        definitions = {name: env.book.definition(name) for name in sorted(cycle)}
        if any(own.signature[:-1] != env.definition.signature[:-1] for own in definitions.values()):
            raise CannotStep
        uses = {
            name: [c.name for c in reads(own).calls if c.name in cycle and cycles.is_for_own_period(c, own)]
            for name, own in definitions.items()
        }
        self.series = {name: _Carried(grid.size) for name in TopologicalSorter(uses).static_order()}
        # The order of work within a row: each definition after those that it uses, then the terms of sums.
        self._in_order = list(self.series.values())
        for name, series in self.series.items():
            self._define(series, definitions[name])
        self._work()
        self.columns = {name: self._column(name, own.type) for name, own in definitions.items()}

    def _work(self) -> None:
        numbers = [vector.data for _, _, vector in self._inputs if isinstance(vector.data, Exact)]
        self.denominator = math.lcm(*(each.denominator for each in numbers))
        for values, frame, vector in self._inputs:
            self._fill(values, frame, vector)
        steps = [(series.values, series.step) for series in self._in_order]
        for row in range(self.grid.size):
            for values, step in steps:
                values[row] = step(row)

    def needs(self, name: str, wanted: Array) -> Array:
        """The rows of a definition that those `wanted` rest on, and those themselves."""
        if wanted.all():
            return wanted
        target = self.series[name]
        backwards = self._in_order[::-1]
        for series in backwards:
            series.needed[:] = wanted.tobytes() if series is target else bytes(self.grid.size)
        self.is_tracing_back = True
        for row in reversed(range(self.grid.size)):
            for series in backwards:
                if series.needed[row]:
                    series.step(row)
        return np.frombuffer(bytes(target.needed), np.bool_)

    def _column(self, name: str, type_: Type) -> Vector:
        values, marks = self.series[name].values, np.zeros(self.grid.size, np.int64)
        kinds = set(map(type, values))
        if type(None) in kinds:
            marks[[value is None for value in values]] = UNKNOWN
            values = [value or 0 for value in values]
        if type_.kind is not Kind.NUMBER:
            return Vector.of(values, type_, marks)
        if Fraction not in kinds and (bound := max(max(values), -min(values))) <= INT64_MAX:
            return Vector(Exact(np.array(values, np.int64), self.denominator, bound), marks)
        return Vector.of([Fraction(value, self.denominator) for value in values], type_, marks)

    def _input(self, parts: Sequence[tuple[Frame, Vector]]) -> list[Any]:
        """A list for these values, which `_fill` fills once the common denominator is known."""
        values: list[Any] = [None] * self.grid.size
        self._inputs += [(values, frame, vector) for frame, vector in parts if frame.size]
        return values

    def _fill(self, values: list[Any], frame: Frame, vector: Vector) -> None:
        data = vector.data
        column = plain_values(data).astype(object)
        if isinstance(data, Exact) and data.denominator != self.denominator:
            column *= self.denominator // data.denominator
        if (known := vector.known()) is not None:
            column[~known] = None
        if frame is self.grid:
            values[:] = column.tolist()
        else:
            for row, value in zip(frame.rows_in(self.grid).tolist(), column.tolist(), strict=True):
                values[row] = value

    def _is_carried(self, node: Expression | None) -> bool:
        return any(call.name in self.series and call.asks is tree.Asks.VALUE for call in reads(node).calls)

    def _define(self, series: _Carried, own: Definition) -> None:
        env = Environment.entering(self.book, own, self.slots)
        given, rest = self.source.calls.supplied(self.grid, env)
        if self._is_carried(own.guard):
            raise CannotStep
        worked = rest
        if own.guard is not None:
            worked = rest.where(self.source.value(own.guard, rest, env).where_is(True))
        series.step = step = self._step(own.body, worked, env)
        if worked is not self.grid:
            supplied, is_worked = self._input(given), worked.spread(True, self.grid, np.bool_).tobytes()
            series.step = lambda row: step(row) if is_worked[row] else supplied[row]

    def _step(self, node: Expression, frame: Frame, env: Environment) -> RowStep:
        """A function that gives the node's value in one row of the grid, which must be a row of `frame`."""
        if not frame.size or not self._is_carried(node):
            return self._input([(frame, self.source.value(node, frame, env))]).__getitem__
        if isinstance(node, tree.Choice):
            return self._choice(node.condition, node.then, node.otherwise, frame, env)
        if isinstance(node, tree.Logical):
            settled = tree.Literal(node.span, not node.goes_on_if, type=node.type)
            then, otherwise = (node.right, settled) if node.goes_on_if else (settled, node.right)
            return self._choice(node.left, then, otherwise, frame, env)
        if isinstance(node, tree.Operation):
            return self._operation(node, [self._step(each, frame, env) for each in node.arguments])
        if isinstance(node, tree.Call) and node.name in self.series:
            return self._call(node, frame, env)
        if isinstance(node, tree.Aggregate) and node.traits.is_additive:
            return self._sum(node, frame, env)
        raise CannotStep

    def _choice(
        self, condition: Expression, then: Expression, otherwise: Expression, frame: Frame, env: Environment
    ) -> RowStep:
        frames = [frame, frame]
        if self._is_carried(condition):
            test = self._step(condition, frame, env)
        else:
            holds = self.source.value(condition, frame, env)
            test = self._input([(frame, holds)]).__getitem__
            frames = [frame.where(holds.where_is(wanted)) for wanted in (True, False)]
        first, second = self._step(then, frames[0], env), self._step(otherwise, frames[1], env)

        def step(row: int) -> Any:
            met = test(row)
            if met is None:
                return None
            return first(row) if met else second(row)

        return step

    def _operation(self, node: tree.Operation, operands: list[RowStep]) -> RowStep:
        are_numbers = [argument.type.kind is Kind.NUMBER for argument in node.arguments]
        if node.operator in _ON_NUMERATORS and all(are_numbers):
            return reduce(partial(_pairwise, _ON_NUMERATORS[node.operator]), operands)

        def step(row: int) -> Any:
            values = [operand(row) for operand in operands]
            if None in values:
                return None
            given = [
                Fraction(v, self.denominator) if n else v for v, n in zip(values, are_numbers, strict=True)
            ]
            try:
                result = operations.apply(node, given, self.source.context.schema)
            except operations.Undefined:
                return None
            if node.type.kind is not Kind.NUMBER:
                return result
            result *= self.denominator
            return result.numerator if result.denominator == 1 else result

        return step

    def _call(self, call: tree.Call, frame: Frame, env: Environment) -> RowStep:
        back = periods_back(call, env, self.slots)
        series, length = self.series[call.name], self.length
        values, needed = series.values, series.needed
        early = frame.where(frame.get(self.period_slot) < self.first + back)
        opening = self._input([(early, self.source.value(call, early, env))])

        def step(row: int) -> Any:
            if row % length < back:
                return opening[row]
            row -= back
            needed[row] = True
            return values[row]

        return step

    def _sum(self, node: tree.Aggregate, frame: Frame, env: Environment) -> RowStep:
        binding, ranges, grid = node.binding, self.source.ranges, self.grid
        shape, periods = range_shape(node), frame.get(self.period_slot)
        first, stop = summed_range(self.source, node, frame, env)
        before = ranges.over(node, frame, env, first, np.minimum(stop, self.first))
        if before is None:
            raise CannotStep
        opening = self._input([(frame, before)])
        # Each range's ends, as rows of the grid.
        lows, highs = (
            frame.spread(frame.rows_in(grid) - periods + np.maximum(edge, self.first), grid).tolist()
            for edge in (first, stop)
        )
        inner = env.binding(binding.variable.text, self.period_slot)
        if shape.one.where:
            term = self._choice(
                shape.one.where, node.body, tree.Literal(node.span, 0, type=node.type), grid, inner
            )
        else:
            term = self._step(node.body, grid, inner)
        terms = _Carried(grid.size)
        # Running sums of the terms, and of how many are unknown.
        totals, gaps = [0] * (grid.size + 1), [0] * (grid.size + 1)
        self._in_order.append(terms)

        def add_term(row: int) -> None:
            value = term(row)
            totals[row + 1] = totals[row] if value is None else totals[row] + value
            gaps[row + 1] = gaps[row] + (value is None)

        def step(row: int) -> Any:
            low, high, carried = lows[row], highs[row], opening[row]
            if self.is_tracing_back:
                terms.needed[low:high] = b"\1" * (high - low)
            return (
                None if carried is None or gaps[low] != gaps[high] else carried + totals[high] - totals[low]
            )

        terms.step = add_term
        return step


def periods_back(call: tree.Call, env: Environment, slots: Sequence[Hashable]) -> int:
    """How far back a call reaches, which must be for the same subject."""
    back = 0
    for argument, slot in zip(call.arguments, slots, strict=True):
        while is_previous(argument):
            argument = argument.children[0]
            back += 1
        if not isinstance(argument, tree.Variable) or env.slots[argument.name] is not slot:
            raise CannotStep
    return back


def summed_range(
    source: ColumnSource, node: tree.Aggregate, frame: Frame, env: Environment
) -> tuple[Array, Array]:
    """Each row's range in a sum over its own earlier periods, whose terms must be the same for every row."""
    binding, within, slot = node.binding, node.binding.within, env.period_slot
    is_own = isinstance(within, tree.Variable) and within.name == own_period(env.definition)
    if not is_own or not binding.looks_back or within is None or within.type != binding.type:
        raise CannotStep
    periods = frame.get(slot)
    first, stop = source.ranges.narrowed(node, frame, env, *source.context.period_range(binding, periods))
    if any(env.slots[key] is slot for key in range_shape(node).keys) or (stop > periods).any():
        raise CannotStep
    return first, stop


def _pairwise(function: Callable[[Any, Any], Any], left: RowStep, right: RowStep) -> RowStep:
    def step(row: int) -> Any:
        first, second = left(row), right(row)
        return None if first is None or second is None else function(first, second)

    return step
