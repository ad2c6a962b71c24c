"""Aggregates over ranges of periods that overlap, as in a window or a running total.

Each term is worked once, however many rows count it, so the cost does not grow with a range's length.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple, Protocol

import numpy as np
from attrs import evolve, frozen

from ...language import tree
from ...language.constructs import Aggregation, Comparator, Connective, MomentPart
from ...language.looking_back import conjuncts, joined
from ...language.reads import reads
from ...language.tree import Expression
from ...timeline.resolving.timeline import NEVER
from ..base.context import Context
from ..base.exact import Array, Exact, repeated
from ..base.vectors import UNKNOWN, Environment, Frame, Marks, Vector, gathered, plain_values, with_values
from .column_aggregates import BETTER, averaged, exact_range_totals, range_totals

_FEWEST_TERMS = 64
_MOST_TERMS = 1 << 24
_TOTALS_KEPT = 8
_OVER_RANGES = (Aggregation.SUM, Aggregation.AVERAGE, Aggregation.ANY, *BETTER)
# The lower and upper limit that each comparison sets: True if inclusive, False if not, None if it sets none.
_EDGES: dict[Any, tuple[bool | None, bool | None]] = {
    Comparator.AT_LEAST: (True, None),
    Comparator.MORE: (False, None),
    Comparator.AT_MOST: (None, True),
    Comparator.LESS: (None, False),
    Comparator.IS: (True, True),
}
_THIS_PERIOD = "this period"


class TermEvaluator(Protocol):
    """What ranges and ranks need of the column evaluator."""

    context: Context

    def value(self, node: Expression, frame: Frame, env: Environment) -> Vector: ...

    def arguments(
        self, arguments: Sequence[Expression], frame: Frame, env: Environment
    ) -> tuple[Frame, list[Hashable], Marks]: ...

    def members(
        self, node: tree.Aggregate, frame: Frame, env: Environment, marks: Array
    ) -> Iterator[tuple[Frame, Environment, Vector]]: ...


class _Edge(NamedTuple):
    """A condition that only bounds the range: the start of the period, or its end, against `moment`."""

    moment: Expression
    is_end: bool
    lower: bool | None
    upper: bool | None


@frozen
class RangeShape:
    """`one` is the aggregate over a single period, without the `edges`. It uses only the variables `keys`."""

    edges: tuple[_Edge, ...]
    one: tree.Aggregate
    keys: tuple[str, ...]


@lru_cache(maxsize=2048)
def range_shape(node: tree.Aggregate) -> RangeShape:
    binding = node.binding
    tests = conjuncts(node.where)
    edges = []
    name = binding.variable.text
    while tests and (edge := _edge(tests[0], name)):
        edges.append(edge)
        tests.pop(0)
    where = joined(Connective.AND, *tests)
    within = tree.Variable(node.span, _THIS_PERIOD, type=binding.type)
    one = evolve(node, binding=evolve(binding, within=within, same=None, window=None), where=where)
    return RangeShape(tuple(edges), one, tuple(sorted(reads(node.body, *tests).free_variables - {name})))


def _edge(test: Expression, name: str) -> _Edge | None:
    if not isinstance(test, tree.Operation) or test.operator not in _EDGES:
        return None
    for (side, moment), order in ((test.arguments, 1), (test.arguments[::-1], -1)):
        is_end = isinstance(side, tree.Operation) and side.operator is MomentPart.END
        if isinstance(side, tree.Operation) and side.operator in (MomentPart.START, MomentPart.END):
            side = side.arguments[0]
        used = reads(moment)
        reads_nothing = all(isinstance(n, tree.Literal | tree.Variable | tree.Operation) for n in used.nodes)
        is_own = isinstance(side, tree.Variable) and side.name == name
        if is_own and reads_nothing and name not in used.variables:
            return _Edge(moment, is_end, *_EDGES[test.operator][::order])
    return None


class Ranges:
    """Values from the instant `doubtful_from` are yet to be confirmed, so no total of them is kept."""

    def __init__(self, evaluator: TermEvaluator) -> None:
        self.evaluator, self.context = evaluator, evaluator.context
        self.doubtful_from = NEVER
        self._so_far: dict[Hashable, list[tuple[int, Vector]]] = {}

    def value(self, node: tree.Aggregate, frame: Frame, env: Environment) -> Vector | None:
        """None if it is better worked member by member."""
        binding = node.binding
        if binding.within is None or node.operator not in _OVER_RANGES:
            return None
        shape = range_shape(node)
        if not (binding.looks_back or shape.edges) and isinstance(binding.within, tree.Variable):
            return None
        keys = [frame.get(env.slots[name]) for name in shape.keys]
        within = self.evaluator.value(binding.within, frame, env)
        if np.any(within.marks) or any(isinstance(key, Exact) for key in keys):
            return None
        whole = self.context.period_range(binding, within.data)
        if (terms := int((whole[1] - whole[0]).sum())) < _FEWEST_TERMS:
            return None
        first, stop = self.narrowed(node, frame, env, *whole)
        return self.over(node, frame, env, first, stop, most=min(terms // 2, _MOST_TERMS))

    def narrowed(
        self, node: tree.Aggregate, frame: Frame, env: Environment, first: Array, stop: Array
    ) -> tuple[Array, Array]:
        schema = self.context.schema
        period = schema.period(node.binding.type)
        for edge in range_shape(node).edges:
            instant = schema.instant(self.evaluator.value(edge.moment, frame, env).data, edge.moment.type)
            if edge.lower is not None:
                first = np.maximum(first, period.containing(instant - edge.lower) + 1 - edge.is_end)
            if edge.upper is not None:
                stop = np.minimum(stop, period.containing(instant - 1 + edge.upper) + 1 - edge.is_end)
        return first, np.maximum(first, stop)

    def over(
        self,
        node: tree.Aggregate,
        frame: Frame,
        env: Environment,
        first: Array,
        stop: Array,
        most: int = _MOST_TERMS,
    ) -> Vector | None:
        """The aggregate over each row's range. None if it takes over `most` terms, or a row has none."""
        earliest = int(first.min())
        shares = first == earliest
        until = int(stop[shares].min())
        period = self.context.schema.period(node.binding.type)
        is_running = node.binding.same is not None and node.traits.is_additive
        if not is_running or until - earliest < 2 or period.start(until) > self.doubtful_from:
            return self._afresh(node, frame, env, first, stop, most)
        sharing = frame.where(shares)
        if (head := self._resumed(node, sharing, env, earliest, until)) is None:
            return None
        tail = self._afresh(node, frame, env, np.where(shares, until, first), stop, most)
        return None if tail is None else _added(gathered([(sharing, head)], frame, node.type), tail)

    def _resumed(
        self, node: tree.Aggregate, frame: Frame, env: Environment, first: int, stop: int
    ) -> Vector | None:
        """The total from `first` up to `stop`. It goes on from a total that an earlier chunk of rows left."""
        keys, groups = frame.distinct(env.slots[name] for name in range_shape(node).keys)
        each = frame.at(np.unique(groups, return_index=True)[1])
        name = (node, env.book, env.definition, first, *(key.tobytes() for key in keys))
        kept = self._so_far.get(name, [])
        nothing = first, Vector.constant(0, node.type, each.size)
        reached, total = max((one for one in kept if one[0] <= stop), key=itemgetter(0), default=nothing)
        edges = repeated(reached, each.size), repeated(stop, each.size)
        if (more := self._afresh(node, each, env, *edges, _MOST_TERMS)) is None:
            return None
        total = _added(total, more)
        self._so_far[name] = [*kept[1 - _TOTALS_KEPT :], (stop, total)]
        return total[groups]

    def _afresh(
        self, node: tree.Aggregate, frame: Frame, env: Environment, first: Array, stop: Array, most: int
    ) -> Vector | None:
        shape, filled = range_shape(node), frame.where(stop > first)
        if filled is not frame:
            if node.traits.needs_members:
                return None
            first, stop = first[filled.index], stop[filled.index]
        if not filled.size:
            return Vector.constant(0, node.type, frame.size)
        groups = filled.distinct(env.slots[name] for name in shape.keys)[1]
        if (merged := _merged(groups, first, stop, most)) is None:
            return None
        rows, periods, low = merged
        grid = filled.at(rows)
        terms, counted = self._terms(shape.one, grid, env.binding(_THIS_PERIOD, grid.add(periods)))
        result = _combined(node, terms, counted, low, low + (stop - first))
        return result and gathered([(filled, result)], frame, node.type)

    def _terms(self, one: tree.Aggregate, grid: Frame, env: Environment) -> tuple[Vector, Array]:
        """The term for each period, and whether it counts."""
        marks = np.zeros(grid.size, np.int64)
        counted = np.zeros(grid.size, np.bool_)
        parts = []
        for batch, _, terms in self.evaluator.members(one, grid, env, marks):
            parts.append((batch, terms))
            counted[batch.rows_in(grid)] = True
        return Vector(gathered(parts, grid, one.body.type).data, marks), counted


def _added(first: Vector, second: Vector) -> Vector:
    return Vector(first.data + second.data, first.marks | second.marks)


def _merged(groups: Array, first: Array, stop: Array, most: int) -> tuple[Array, Array, Array] | None:
    """Lists each group's periods once: a row that needs each, the periods, and where each range starts."""
    offset = groups * (int(stop.max() - first.min()) + 1) - first.min()
    order = np.argsort(first + offset, kind="stable")
    starts, ends = (first + offset)[order], np.maximum.accumulate((stop + offset)[order])
    is_new = np.concatenate([[True], starts[1:] > ends[:-1]])
    heads = np.flatnonzero(is_new)
    lengths = ends[np.append(heads[1:], len(order)) - 1] - starts[heads]
    if (total := int(lengths.sum())) > most:
        return None
    shift = np.cumsum(lengths) - lengths - starts[heads]
    low = np.empty(len(order), np.int64)
    low[order] = starts + shift[np.cumsum(is_new) - 1]
    rows = np.repeat(order[heads], lengths)
    return rows, np.arange(total) - np.repeat(shift, lengths) - offset[rows], low


def _combined(node: tree.Aggregate, terms: Vector, counted: Array, low: Array, high: Array) -> Vector | None:
    marks = _folded(np.bitwise_or, np.asarray(terms.marks), low, high) if np.any(terms.marks) else 0
    if node.operator is Aggregation.ANY:
        return Vector(range_totals(terms.data.astype(np.int64), low, high) > 0, marks)
    if node.operator is Aggregation.SUM:
        return Vector(exact_range_totals(terms.data, low, high), marks)
    counts = range_totals(counted.astype(np.int64), low, high)
    if np.any((counts == 0) & ((marks & UNKNOWN) == 0)):
        return None
    if node.operator is Aggregation.AVERAGE:
        return Vector(averaged(exact_range_totals(terms.data, low, high), counts), marks)
    values = plain_values(terms.data).copy()
    values[~counted] = values.max() if node.operator is Aggregation.LEAST else values.min()
    return Vector(with_values(terms.data, _folded(BETTER[node.operator], values, low, high)), marks)


def _folded(pick: np.ufunc, values: Array, low: Array, high: Array) -> Array:
    """`pick` folded over each `values[low:high]`, from two overlapping blocks of a sparse table."""
    result, lengths, width = np.zeros(len(low), values.dtype), high - low, 1
    while width <= lengths.max():
        rows = np.flatnonzero((lengths >= width) & (lengths < 2 * width))
        result[rows] = pick(values[low[rows]], values[high[rows] - width])
        values, width = pick(values[:-width], values[width:]), 2 * width
    return result
