"""Proposes a plain balance or running cap for many subjects at once, with one step for each period.

It takes only one definition that adds, subtracts and limits values which are all known. `carry_steps` takes
the rest. A sum that wraps round int64 does no harm, as no proposal is used until it is confirmed.
"""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np

from ...language import tree
from ...language.constructs import Operator
from ...language.reads import reads
from ...language.tree import Expression
from ...language.types import Kind
from ..base.exact import INT64_MAX, Array, Exact
from ..base.vectors import Environment, Frame, Vector
from .carry_steps import CannotStep, ColumnSource, periods_back, summed_range
from .column_ranges import range_shape

# With fewer subjects, a step for each row is quicker.
FEWEST_SUBJECTS = 6
_ON_COLUMNS: dict[Any, np.ufunc] = {
    Operator.PLUS: np.add,
    Operator.MINUS: np.subtract,
    Operator.LEAST: np.minimum,
    Operator.GREATEST: np.maximum,
}
PeriodStep = Callable[[int], Array]


class CarryColumns:
    """The rows of `grid` are `length` consecutive periods for each subject in turn."""

    def __init__(self, source: ColumnSource, grid: Frame, env: Environment, length: int) -> None:
        own = env.definition
        self.source, self.grid, self.length, self.slots = source, grid, length, env.arguments
        self._name, self._env, self._subjects = own.name, env, grid.size // length
        self.first = int(grid.get(env.period_slot)[0])
        self._values: list[Array] = []
        self._inputs: list[tuple[list[Array], Exact]] = []
        self._totals: list[tuple[list[Array], PeriodStep]] = []
        # Each period reads all from this one up to its own.
        self._earliest = np.arange(length)
        if own.type.kind is not Kind.NUMBER or source.calls.supplied(grid, env)[0]:
            raise CannotStep
        self._require_always(own.guard, env)
        self.columns = {own.name: self._work(self._step(own.body, env))}

    def _work(self, step: PeriodStep) -> Vector:
        denominator = math.lcm(*(numbers.denominator for _, numbers in self._inputs))
        for periods, numbers in self._inputs:
            scale = denominator // numbers.denominator
            if numbers.values.dtype == object or max(numbers.bound, 1) * scale * self.length > INT64_MAX // 4:
                raise CannotStep
            by_period = numbers.values.astype(np.int64).reshape(self._subjects, -1).T * scale
            periods.extend(np.ascontiguousarray(by_period))
        for period in range(self.length):
            self._values.append(step(period))
            for totals, term in self._totals:
                totals.append(totals[period] + term(period))
        values = np.concatenate(self._values).reshape(self.length, -1).T.ravel()
        bound = max(int(values.max()), -int(values.min()))
        if bound * self.length > INT64_MAX // 4:
            raise CannotStep
        return Vector(Exact(values, denominator, bound), np.zeros(self.grid.size, np.int64))

    def needs(self, name: str, wanted: Array) -> Array:
        """The rows that those `wanted` rest on, and those themselves."""
        needed = wanted.reshape(self._subjects, -1).copy()
        patterns = {row.tobytes(): row for row in needed if not row.all()}
        earliest = self._earliest.tolist()
        for written, row in patterns.items():
            flags, reach = row.tolist(), self.length
            for period in reversed(range(self.length)):
                if flags[period] or period >= reach:
                    flags[period], reach = True, min(reach, earliest[period])
            needed[[each.tobytes() == written for each in needed]] = flags
        return needed.ravel()

    def _is_carried(self, node: Expression) -> bool:
        return any(call.name == self._name and call.asks is tree.Asks.VALUE for call in reads(node).calls)

    def _require_always(self, test: Expression | None, env: Environment) -> None:
        if test and (
            self._is_carried(test) or not self.source.value(test, self.grid, env).where_is(True).all()
        ):
            raise CannotStep

    def _input(self, vector: Vector | None) -> list[Array]:
        if vector is None or vector.known() is not None or not isinstance(vector.data, Exact):
            raise CannotStep
        self._inputs.append(([], vector.data.tightened()))
        return self._inputs[-1][0]

    def _step(self, node: Expression, env: Environment) -> PeriodStep:
        if not self._is_carried(node):
            return self._input(self.source.value(node, self.grid, env)).__getitem__
        if isinstance(node, tree.Operation) and node.operator in _ON_COLUMNS:
            operands = [self._step(each, env) for each in node.arguments]
            return reduce(partial(_pairwise, _ON_COLUMNS[node.operator]), operands)
        if isinstance(node, tree.Call) and node.name == self._name:
            return self._call(node, env)
        if isinstance(node, tree.Aggregate) and node.traits.is_additive and env is self._env:
            return self._sum(node, env)
        raise CannotStep

    def _call(self, call: tree.Call, env: Environment) -> PeriodStep:
        back, values = periods_back(call, env, self.slots), self._values
        if back != (env is self._env):
            raise CannotStep
        if not back:
            return values.__getitem__
        self._earliest = np.minimum(self._earliest, np.arange(self.length) - 1)
        opening = self._input(
            self.source.value(call, self.grid.at(np.arange(0, self.grid.size, self.length)), env)
        )
        return lambda period: values[period - 1] if period else opening[0]

    def _sum(self, node: tree.Aggregate, env: Environment) -> PeriodStep:
        source, one = self.source, range_shape(node).one
        first, stop = summed_range(source, node, self.grid, env)
        is_alike = (first.reshape(self._subjects, -1) == first[: self.length]).all()
        if not is_alike or (stop != self.grid.get(env.period_slot)).any():
            raise CannotStep
        opening = self._input(source.ranges.over(node, self.grid, env, first, np.minimum(stop, self.first)))
        self._earliest = np.minimum(self._earliest, first[: self.length] - self.first)
        lows = np.maximum(first[: self.length] - self.first, 0).tolist()
        totals = [np.zeros(self._subjects, np.int64)]
        inner = env.binding(node.binding.variable.text, env.period_slot)
        self._require_always(one.where, inner)
        self._totals.append((totals, self._step(one.body, inner)))
        return lambda period: opening[period] + totals[period] - totals[lows[period]]


def _pairwise(function: np.ufunc, left: PeriodStep, right: PeriodStep) -> PeriodStep:
    return lambda period: function(left(period), right(period))
