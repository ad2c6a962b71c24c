"""The column evaluator, also marking each value with the wording and supplied inputs that it rests on.

A condition that only decides whether anything is paid counts for what held in it. What did not hold is
an exclusion that did not apply, and leaves no mark. Nor does a default within it, which only says that the
exclusion was not claimed. But an estimate marks all that it had a hand in, since the true reading might have
made the exclusion apply.
"""

from collections.abc import Iterator, Sequence
from typing import assert_never

import numpy as np

from ...language import tree
from ...language.constructs import Operator
from ...language.reads import reads
from ...language.tree import Expression
from ...language.types import Kind
from ..base.exact import Array
from ..base.marks import MarkLegend
from ..base.vectors import UNKNOWN, Environment, Frame, Marks, Vector
from .evaluator import ColumnEvaluator


class MarkingEvaluator(ColumnEvaluator):
    legend: MarkLegend

    def value(self, node: Expression, frame: Frame, env: Environment) -> Vector:
        vector = super().value(node, frame, env)
        if isinstance(node, tree.Fact) and node.column.clause:
            return vector.marked(self.legend.input(node.column.fact))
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
        if self.legend.estimate_bits and frame.size and _can_mark(node):
            return marks | self.value(node, frame, env).marks & self.legend.estimate_bits
        return marks

    def _held(self, node: Expression, frame: Frame, env: Environment, *, is_true: bool = True) -> Marks:
        if not frame.size or not _can_mark(node):
            return 0
        match node:
            case tree.Operation(operator=Operator.NOT):
                return self._held(node.arguments[0], frame, env, is_true=not is_true)
            case tree.Logical():
                return self._held_in_sides(node, frame, env, is_true)
            case tree.Call():
                return (
                    self._held_in_callee(node, frame, env) if is_true and node.asks is tree.Asks.VALUE else 0
                )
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
            if doubtful is not None and _can_mark(*tests):
                met = self.meeting(tests, batch, inner)[0]
                for test in tests:
                    if np.any(marks := self.held(test, met, inner)):
                        np.bitwise_or.at(doubtful, met.rows_in(frame), marks)
            yield batch, inner, tests


def _can_mark(*conditions: Expression) -> bool:
    """Whether they read anything that could carry a mark."""
    used = reads(*conditions)
    return bool(used.calls) or any(
        column.clause or column.default is not None or column.type.kind is Kind.NUMBER
        for column in used.columns
    )


def _spread(parts: Sequence[tuple[Frame, Marks]], whole: Frame) -> Marks:
    found: Marks = 0
    for part, marks in parts:
        if np.any(marks):
            found = found | part.spread(marks, whole)
    return found
