"""Records where the values show that a formula may not do what its writer meant. No result is changed."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

import numpy as np
from attrs import evolve

from ...language import tree, types
from ...language.calendar import Period
from ...language.constructs import Aggregation
from ...language.diagnostics import WemrulesError
from ...language.formula import Span
from ...language.looking_back import conjuncts
from ...language.reads import reads
from ...language.tree import Definition, Expression
from ..base.context import Context
from ..base.exact import Array, Exact
from ..base.faults import Unworkable
from ..base.vectors import Environment, Frame, known_rows
from .column_ranges import TermEvaluator


def _note(context: Context, kind: str, env: Environment, span: Span, *values: str) -> None:
    context.observed[kind].setdefault((env.definition.formula, span), values)


def note_restart(context: Context, test: tree.Call, env: Environment) -> None:
    """Periods are skipped for want of an amount, though a cap or balance was already running in them."""
    if carried := context.earlier.forgotten.get(test):
        _note(context, "fresh-start", env, test.span, test.name, carried)


def note_supplied_under_new_name(
    context: Context, call: tree.Call, old: Definition, env: Environment
) -> None:
    _note(context, "supplied-under-new-name", env, call.span, call.name, old.name)


def note_late_formula(
    context: Context, call: tree.Call, period: Period, ordinals: Array, env: Environment
) -> None:
    """The formula for a fact changes within a period that reads it only at its start."""
    timeline = context.timeline
    for era, boundary in enumerate(timeline.boundaries):
        ordinal = period.containing(boundary)
        is_within = period.start(ordinal) != boundary and (ordinals == ordinal).any()
        if is_within and timeline.book(era).version(call.name) is not timeline.book(era + 1).version(
            call.name
        ):
            _note(
                context,
                "formula-for-fact-changes",
                env,
                call.span,
                call.name,
                period.label,
                period.text(ordinal),
            )


class Doubts:
    """It works on a scratch evaluator, so that it asks for no fact that the result does not need."""

    def __init__(self, context: Context, scratch: Callable[[], TermEvaluator]) -> None:
        self.context, self._new_scratch = context, scratch

    @cached_property
    def _scratch(self) -> TermEvaluator:
        return self._new_scratch()

    def of_members(self, node: tree.Aggregate, frame: Frame, env: Environment) -> None:
        """`with the 4 highest` may find fewer than 4."""
        for test in conjuncts(node.where):
            if not isinstance(test, tree.Operation) or test.role is not tree.Role.FIRST_FEW:
                continue
            rank, wanted = test.arguments
            assert isinstance(rank, tree.Aggregate)
            one = tree.Literal(rank.span, Fraction(1), type=types.NUMBER)
            count = evolve(rank, operator=Aggregation.SUM, body=one, order=None)
            self._note_if_below("too-few-members", count, wanted, test.span, frame, env)

    def of_bands(self, table: tree.Choice, frame: Frame, env: Environment) -> None:
        """Limits that other formulas give may be out of order."""
        assert table.row is not None
        limits: dict[Span, Expression] = {}
        for node in reads(table).of(tree.Operation):
            if node.role is tree.Role.CELL:
                limits.setdefault(node.span, node.arguments[1])
        for low, high in table.row.unchecked:
            self._note_if_below("bands-out-of-order", limits[high], limits[low], high, frame, env)

    def _note_if_below(
        self, kind: str, low: Expression, high: Expression, span: Span, frame: Frame, env: Environment
    ) -> None:
        """Notes the subject and the two values, for the first row in which the one is below the other."""
        context, own = self.context, env.definition
        if (own.formula, span) in context.observed[kind] or low.type.kind is not high.type.kind:
            return
        # A frame remembers what is worked on it, and these values must not pass for the result's own.
        apart = frame.at(np.arange(frame.size))
        with suppress(Unworkable, WemrulesError):
            first, second = (self._scratch.value(part, apart, env) for part in (low, high))
            gap = first.data - second.data
            is_below = (gap.values if isinstance(gap, Exact) else gap) < 0
            known = known_rows(first.marks | second.marks, frame.size)
            for row in np.flatnonzero(is_below if known is None else is_below & known)[:1].tolist():
                keys = [frame.one(slot, row) for slot in env.arguments]
                _note(
                    context,
                    kind,
                    env,
                    span,
                    context.subject(own.name, own.signature[:-1], keys),
                    context.reading(first[np.array([row])].to_list()[0], low.type),
                    context.reading(second[np.array([row])].to_list()[0], high.type),
                )
