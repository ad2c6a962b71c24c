"""The column evaluator: works a checked formula over many rows at once, exactly.

A branch is worked only on the rows that take it. A missing fact marks its rows UNKNOWN and work
goes on, so that one error can list everything that is missing.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import assert_never

import numpy as np

from ...language import tree
from ...language.constructs import Aggregation
from ...language.tree import Expression
from ..base.context import Context
from ..base.exact import Array
from ..base.faults import Unworkable
from ..base.marks import MarkLegend
from ..base.missing_facts import MissingFacts
from ..base.operations import Undefined
from ..base.vectors import UNKNOWN, Environment, Frame, Marks, Vector, gathered, known_rows
from .column_aggregates import aggregate_batch, averaged
from .column_calls import Calls
from .column_operations import apply_to_columns
from .column_ranges import Ranges
from .column_ranking import ranked
from .doubts import Doubts
from .lookup import Lookup
from .members import Members


class ColumnEvaluator:
    """With `legend`, each value's marks also say whose wording it rests on."""

    def __init__(self, context: Context, legend: MarkLegend | None = None) -> None:
        self.context, self.legend = context, legend
        self.gaps = MissingFacts(context)
        self.lookup = Lookup(context, self.gaps, legend)
        self.calls, self.ranges = Calls(self), Ranges(self)
        self._members = Members(context)
        self._doubts: Doubts | None = Doubts(context, self.scratch)

    def scratch(self) -> "ColumnEvaluator":
        scratch = ColumnEvaluator(self.context.scratch())
        scratch._doubts = None
        return scratch

    def value(self, node: Expression, frame: Frame, env: Environment) -> Vector:
        if not frame.size:
            return Vector.constant(0, node.type, 0)
        match node:
            case tree.Literal():
                return Vector.constant(node.value, node.type, frame.size)
            case tree.Variable():
                return Vector(frame.get(env.slots[node.name]))
            case tree.Operation():
                operands = [self.value(argument, frame, env) for argument in node.arguments]
                return self.operate(node, operands, frame, env)
            case tree.Choice():
                return self._choice(node, frame, env)
            case tree.Logical():
                return self._logical(node, frame, env)
            case tree.Aggregate():
                if node.order:
                    return ranked(self, node, frame, env)
                return self.ranges.value(node, frame, env) or self._aggregate(node, frame, env)
            case tree.Supplied():
                return self.lookup.lacks_supplied(frame, env, "the rulebook has no formula for it")
            case tree.Call() | tree.Fact() | tree.HasRow() | tree.IsGiven() | tree.Related():
                return self._applied(node, frame, env)
            case _:
                assert_never(node)

    def arguments(
        self, arguments: Sequence[Expression], frame: Frame, env: Environment
    ) -> tuple[Frame, list[Hashable], Marks]:
        """The rows whose arguments are all known, the slots that hold them, and their marks in `frame`."""
        slots: list[Hashable] = []
        marks: Marks = 0
        for argument in arguments:
            if isinstance(argument, tree.Variable):
                slots.append(env.slots[argument.name])
            else:
                vector = self.value(argument, frame, env)
                slots.append(frame.add(vector.data))
                marks = marks | vector.marks
        return frame.where(known_rows(marks, frame.size)), slots, marks

    def _applied(
        self,
        node: tree.Call | tree.Fact | tree.HasRow | tree.IsGiven | tree.Related,
        frame: Frame,
        env: Environment,
    ) -> Vector:
        source = node.fact if isinstance(node, tree.IsGiven | tree.Related) else node
        known, slots, marks = self.arguments(source.children, frame, env)
        if not known.size:
            return Vector.constant(0, node.type, frame.size, marks)
        self.calls.note_read(node, known, slots, env)
        match node:
            case tree.Call():
                result = self.calls.value(node, known, slots, env)
            case tree.Fact():
                result = self.lookup.fact(node, known, slots, env)
            case tree.HasRow():
                result = self.lookup.has_row(node, known, slots, env)
            case tree.IsGiven():
                result = self.lookup.is_given(node.fact, known, slots)
            case tree.Related():
                result = self._related(node, known, slots, env)
            case _:
                assert_never(node)
        return gathered([(known, result)], frame, node.type).marked(marks)

    def _related(self, node: tree.Related, frame: Frame, slots: list[Hashable], env: Environment) -> Vector:
        has_row = self.lookup.has_row(node.fact, frame, slots, env)
        present = frame.where(has_row.where_is(True))
        parts = []
        if present.size:
            owner = self.lookup.fact(node.fact, present, slots, env)
            target = self.value(node.target, present, env)
            parts.append((present, Vector(owner.data == target.data, owner.marks | target.marks)))
        return gathered(parts, frame, node.type).marked(has_row.marks)

    def operate(
        self, node: tree.Operation, operands: Sequence[Vector], frame: Frame, env: Environment
    ) -> Vector:
        marks = reduce(or_, (operand.marks for operand in operands))
        known = frame.where(known_rows(marks, frame.size))
        if not known.size:
            return Vector.constant(0, node.type, frame.size, marks)
        if known is not frame:
            operands = [operand[known.index] for operand in operands]
        try:
            result = Vector(apply_to_columns(node, operands, self.context.schema))
        except Undefined as fault:
            raise Unworkable(str(fault), node, known, fault.row, env) from None
        return gathered([(known, result)], frame, node.type).marked(marks)

    def branches(
        self, node: tree.Choice, frame: Frame, env: Environment
    ) -> tuple[list[tuple[Frame, Expression]], Marks]:
        """The rows that take each branch, and the marks that the condition leaves on `frame`."""
        if self._doubts and node.row and node.row.unchecked:
            self._doubts.of_bands(node, frame, env)
        condition = self.value(node.condition, frame, env)
        taken = [
            (frame.where(condition.where_is(wanted)), branch)
            for wanted, branch in ((True, node.then), (False, node.otherwise))
        ]
        return [(part, branch) for part, branch in taken if part.size], condition.marks

    def _choice(self, node: tree.Choice, frame: Frame, env: Environment) -> Vector:
        taken, marks = self.branches(node, frame, env)
        parts = [(part, self.value(branch, part, env)) for part, branch in taken if not tree.is_zero(branch)]
        return gathered(parts, frame, node.type).marked(marks)

    def _logical(self, node: tree.Logical, frame: Frame, env: Environment) -> Vector:
        left = self.value(node.left, frame, env)
        open_ = frame.where(left.where_is(node.goes_on_if))
        if not open_.size:
            return left
        if open_ is frame:
            return self.value(node.right, frame, env).marked(left.marks)
        right = gathered([(open_, self.value(node.right, open_, env))], frame, node.type)
        return Vector(right.data if node.goes_on_if else left.data | right.data, left.marks | right.marks)

    def candidates(
        self, node: tree.Aggregate, frame: Frame, env: Environment, doubtful: Array | None = None
    ) -> Iterator[tuple[Frame, Environment, list[Expression]]]:
        """Batches of members, with the conditions left to test. Marks in `doubtful` any unknown range."""
        binding, known, within = node.binding, frame, None
        if self._doubts:
            self._doubts.of_members(node, frame, env)
        if binding.within is not None:
            known, (slot,), marks = self.arguments([binding.within], frame, env)
            within = known.get(slot)
            if doubtful is not None:
                doubtful |= marks & UNKNOWN
        elif (table := self.context.absent_listing(binding.type)) and not table.optional:
            self.lookup.lacks_table(table, env)
            if doubtful is not None:
                doubtful |= UNKNOWN
        for batch, slot, tests in self._members.batches(node, known, env, within):
            yield batch, env.binding(binding.variable.text, slot), tests

    def meeting(
        self, tests: Sequence[Expression], frame: Frame, env: Environment
    ) -> tuple[Frame, list[Frame]]:
        """The rows that meet every test, and those for which one is unknown."""
        unsure = []
        for test in tests:
            met = self.value(test, frame, env)
            if (sure := met.known()) is not None:
                unsure.append(frame.where(~sure))
            frame = frame.where(met.where_is(True))
        return frame, unsure

    def members(
        self, node: tree.Aggregate, frame: Frame, env: Environment, marks: Array
    ) -> Iterator[tuple[Frame, Environment, Vector]]:
        """Batches of the members that meet the condition, with their terms. None is empty.

        All the members of one row of `frame` are in one batch, and the rows are in order. Each row of
        `marks` gains the marks of its terms, and UNKNOWN if it is not known which members count.
        """
        for batch, inner, tests in self.candidates(node, frame, env, marks):
            batch, unsure = self.meeting(tests, batch, inner)
            for part in unsure:
                marks[part.rows_in(frame)] |= UNKNOWN
            if batch.size:
                terms = self.value(node.body, batch, inner)
                if np.any(terms.marks):
                    np.bitwise_or.at(marks, batch.rows_in(frame), terms.marks)
                yield batch, inner, terms

    def _aggregate(self, node: tree.Aggregate, frame: Frame, env: Environment) -> Vector:
        marks = np.zeros(frame.size, np.int64)
        counts = np.zeros(frame.size, np.int64)
        parts = []
        for batch, _, terms in self.members(node, frame, env, marks):
            rows = batch.rows_in(frame)
            part = frame.at(np.arange(rows[0], rows[-1] + 1))
            groups = rows - rows[0]
            parts.append((part, Vector(aggregate_batch(node.operator, terms.data, groups, part.size))))
            if node.traits.needs_members:
                counts[part.index] = np.bincount(groups)
        if node.traits.needs_members and len(empty := np.flatnonzero((counts == 0) & (marks & UNKNOWN == 0))):
            reason = f"there is nothing to take the {node.operator} of"
            raise Unworkable(reason, node, frame, int(empty[0]), env)
        result = gathered(parts, frame, node.type).data
        if node.operator is Aggregation.AVERAGE:
            result = averaged(result, counts)
        return Vector(result, marks if marks.any() else 0)
