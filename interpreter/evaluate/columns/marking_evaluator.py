"""The column evaluator, also marking each value with the wording and supplied inputs that it rests on.

A condition that only decides whether anything is paid counts for what held in it. What did not hold is
an exclusion that did not apply, and leaves no mark. Nor does a default within it, which only says that the
exclusion was not claimed. But an estimate marks all that it had a hand in, since the true reading might have
made the exclusion apply.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import assert_never

import numpy as np

from ...language import tree
from ...language.constructs import Operator
from ...language.schema import Column
from ...language.tree import Expression
from ...language.types import Kind
from ..base.context import Context
from ..base.exact import Array
from ..base.marks import DEFAULT, MarkLegend
from ..base.missing_facts import MissingFacts
from ..base.vectors import UNKNOWN, Environment, Frame, Marks, Vector
from .column_calls import Calls
from .evaluator import ColumnEvaluator, marked
from .lookup import Lookup


class MarkingEvaluator(ColumnEvaluator):
    legend: MarkLegend

    def __init__(self, context: Context, legend: MarkLegend) -> None:
        super().__init__(context, legend)
        self.lookup = _MarkingLookup(context, self.gaps, legend)
        self.calls = _MarkingCalls(self)

    def value(self, node: Expression, frame: Frame, env: Environment) -> Vector:
        vector = super().value(node, frame, env)
        if isinstance(node, tree.Fact) and node.column.clause:
            return marked(vector, self.legend.input(node.column.fact))
        return vector

    def branches(
        self, node: tree.Choice, frame: Frame, env: Environment
    ) -> tuple[list[tuple[Frame, Expression]], Marks]:
        taken, marks = super().branches(node, frame, env)
        if tree.is_zero(node.then) != tree.is_zero(node.otherwise) and np.any(marks & ~UNKNOWN):
            pays = tree.is_zero(node.otherwise)
            marks = np.broadcast_to(marks, frame.size).copy()
            for paid in (part for part, branch in taken if not tree.is_zero(branch)):
                rows, held = paid.rows_in(frame), self._held(node.condition, paid, env, is_true=pays)
                marks[rows] = marks[rows] & self.legend.estimate_bits | held
        return taken, marks

    def held(self, node: Expression, frame: Frame, env: Environment, *, is_true: bool = True) -> Marks:
        """The marks of what held in a condition, which is `is_true` on every row, and of any estimate."""
        marks = self._held(node, frame, env, is_true=is_true)
        if self.legend.estimate_bits and frame.size and any(map(_can_mark, tree.walk(node))):
            return marks | self.value(node, frame, env).marks & self.legend.estimate_bits
        return marks

    def _held(self, node: Expression, frame: Frame, env: Environment, *, is_true: bool = True) -> Marks:
        if not frame.size or not any(map(_can_mark, tree.walk(node))):
            return 0
        match node:
            case tree.Operation(operator=Operator.NOT):
                return self._held(node.arguments[0], frame, env, is_true=not is_true)
            case tree.Logical():
                return self._held_in_sides(node, frame, env, is_true)
            case tree.Call():
                return self._held_in_callee(node, frame, env) if is_true else 0
            case (
                tree.Literal()
                | tree.Variable()
                | tree.Supplied()
                | tree.Operation()
                | tree.Fact()
                | tree.HasRow()
                | tree.IsGiven()
                | tree.Related()
                | tree.Choice()
                | tree.Aggregate()
            ):
                return self.value(node, frame, env).marks if is_true else 0
            case _:
                assert_never(node)

    def _held_in_sides(self, node: tree.Logical, frame: Frame, env: Environment, is_true: bool) -> Marks:
        sides = [(frame, node.left), (frame, node.right)]
        if is_true != node.goes_on_if:
            decides = self.value(node.left, frame, env).where_is(is_true)
            sides = [(frame.where(decides), node.left), (frame.where(~decides), node.right)]
        return _spread([(part, self._held(side, part, env, is_true=is_true)) for part, side in sides], frame)

    def _held_in_callee(self, node: tree.Call, frame: Frame, env: Environment) -> Marks:
        known, slots, marks = self.arguments(node.arguments, frame, env)
        parts = []
        for part, inner in self.calls.scopes(node, known, slots, env):
            own = self.legend.marks(inner.book.version(node.name))
            parts.append((part, own | self._held(inner.definition.body, part, inner)))
        return marks | _spread(parts, frame)

    def candidates(
        self, node: tree.Aggregate, frame: Frame, env: Environment, doubtful: Array | None = None
    ) -> Iterator[tuple[Frame, Environment, list[Expression]]]:
        """`doubtful` becomes the aggregate's marks, so it also takes those of what let each member in."""
        for batch, inner, tests in super().candidates(node, frame, env, doubtful):
            if doubtful is not None and any(map(_can_mark, tree.walk(*tests))):
                met = self.meeting(tests, batch, inner)[0]
                for test in tests:
                    if np.any(marks := self.held(test, met, inner)):
                        np.bitwise_or.at(doubtful, met.rows_in(frame), marks)
            yield batch, inner, tests


class _MarkingLookup(Lookup):
    def __init__(self, context: Context, gaps: MissingFacts, legend: MarkLegend) -> None:
        super().__init__(context, gaps)
        self._legend = legend

    def fact(self, node: tree.Fact, frame: Frame, slots: Sequence[Hashable], env: Environment) -> Vector:
        vector, table = super().fact(node, frame, slots, env), self.context.facts.table(node.table.name)
        for quality, flags in table.qualities.get(node.column.name, {}).items() if table else ():
            rows = self._rows(node, frame, slots)
            vector = self._marked(vector, quality, node.column, flags[rows] & (rows >= 0))
        return vector

    def _defaulted(self, vector: Vector, column: Column, rows: Array) -> Vector:
        return self._marked(vector, DEFAULT, column, rows)

    def _marked(self, vector: Vector, kind: str, column: Column, rows: Array) -> Vector:
        bit = self._legend.stand_in(kind, f"{column.table}.{column.name}")
        return marked(vector, bit if rows.all() else rows * np.int64(bit) if rows.any() else 0)


class _MarkingCalls(Calls):
    def supplied(self, frame: Frame, env: Environment) -> tuple[list[tuple[Frame, Vector]], Frame]:
        given, rest = super().supplied(frame, env)
        assert self.evaluator.legend is not None
        mark = self.evaluator.legend.input(env.definition.name)
        return [(part, Vector(values.data, mark)) for part, values in given], rest


def _can_mark(node: Expression) -> bool:
    if isinstance(node, tree.Fact):
        return bool(node.column.clause) or node.column.default is not None or node.type.kind is Kind.NUMBER
    return isinstance(node, tree.Call)


def _spread(parts: Sequence[tuple[Frame, Marks]], whole: Frame) -> Marks:
    found: Marks = 0
    for part, marks in parts:
        if part is whole:
            found = found | marks
        elif part.size and np.any(marks):
            spread = np.zeros(whole.size, np.int64)
            spread[part.rows_in(whole)] = marks
            found = found | spread
    return found
