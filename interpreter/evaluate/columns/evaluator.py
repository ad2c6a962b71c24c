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
from ...language.tree import Expression
from ...timeline.resolving.rulebook import Rulebook
from ..base.context import Context
from ..base.exact import Array
from ..base.faults import Unworkable
from ..base.marks import MarkLegend
from ..base.missing_facts import MissingFacts
from ..base.vectors import UNKNOWN, Environment, Frame, Marks, Vector, gathered, known_rows
from .column_aggregates import accumulator
from .column_calls import Calls
from .column_operations import UndefinedRow, apply_to_columns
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
        self.lookup = Lookup(context, self.gaps)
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
                return self._operation(node, frame, env)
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
        return marked(gathered([(known, result)], frame, node.type), marks)

    def _related(self, node: tree.Related, frame: Frame, slots: list[Hashable], env: Environment) -> Vector:
        has_row = self.lookup.has_row(node.fact, frame, slots, env)
        present, parts = frame.where(has_row.where_is(True)), []
        if present.size:
            owner, target = (
                self.lookup.fact(node.fact, present, slots, env),
                self.value(node.target, present, env),
            )
            parts.append((present, Vector(owner.data == target.data, owner.marks | target.marks)))
        return marked(gathered(parts, frame, node.type), has_row.marks)

    def _operation(self, node: tree.Operation, frame: Frame, env: Environment) -> Vector:
        operands = [self.value(argument, frame, env) for argument in node.arguments]
        return self.operate(node, operands, frame, env)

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
        except UndefinedRow as fault:
            raise Unworkable(fault.reason, node, known, fault.row, env) from None
        return Vector(gathered([(known, result)], frame, node.type).data, marks)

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
        return marked(gathered(parts, frame, node.type), marks)

    def _logical(self, node: tree.Logical, frame: Frame, env: Environment) -> Vector:
        left = self.value(node.left, frame, env)
        open_ = frame.where(left.where_is(node.goes_on_if))
        if not open_.size:
            return left
        if open_ is frame:
            return marked(self.value(node.right, frame, env), left.marks)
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
            if binding.looks_back:
                batch = self.calls.counted(node, batch, slot, env)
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

    def _aggregate(self, node: tree.Aggregate, frame: Frame, env: Environment) -> Vector:
        marks = np.zeros(frame.size, np.int64)
        found = np.zeros(frame.size, np.bool_)
        terms, needs_members = accumulator(node, frame.size), node.traits.needs_members
        for batch, inner, tests in self.candidates(node, frame, env, marks):
            batch, unsure = self.meeting(tests, batch, inner)
            for part in unsure:
                marks[part.rows_in(frame)] |= UNKNOWN
            if not batch.size:
                continue
            rows, term = batch.rows_in(frame), self.value(node.body, batch, inner)
            if not isinstance(term.marks, int) or term.marks:
                np.bitwise_or.at(marks, rows, term.marks)
            terms.add(rows, term.data)
            if needs_members:
                found[rows] = True
        if needs_members and len(empty := np.flatnonzero(~found & ((marks & UNKNOWN) == 0))):
            raise Unworkable(
                f"there is nothing to take the {node.operator} of", node, frame, int(empty[0]), env
            )
        return Vector(terms.result(), marks if marks.any() else 0)

    def books(self, frame: Frame, instants: Array) -> list[tuple[Frame, Rulebook]]:
        """The rows that fall under each rulebook."""
        timeline = self.context.timeline
        first, last = timeline.era_at(int(instants.min())), timeline.era_at(int(instants.max()))
        if first == last:
            return [(frame, timeline.book(first))]
        eras = np.searchsorted(timeline.boundaries, instants, side="right")
        parts = [(frame.where(eras == era), timeline.book(era)) for era in range(first, last + 1)]
        return [(part, book) for part, book in parts if part.size]


def marked(vector: Vector, marks: Marks) -> Vector:
    return vector if isinstance(marks, int) and not marks else Vector(vector.data, vector.marks | marks)
