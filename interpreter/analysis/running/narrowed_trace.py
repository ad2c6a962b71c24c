"""Traces one value of a run, leaving out of its sums what the run was narrowed away from."""

from collections.abc import Hashable, Sequence

import numpy as np

from ...evaluate.base.vectors import Environment, Frame, Vector
from ...evaluate.lines.labels import Labels, Narrowing
from ...evaluate.lines.splitter import Splitter
from ...evaluate.tracing.tracer import Derivation, Setting, Trace, Tracer
from ...language import tree
from ..scope.model import Scope
from ..settlement.settle import Settlement


class _Omissions(Splitter):
    """Notes each term that narrowing leaves out of a sum, by the values of the variables there."""

    def __init__(self, like: Splitter) -> None:
        super().__init__(like.evaluator, like.wanted)
        self.terms: set[Hashable] = set()

    def narrowed(
        self, node: tree.Aggregate, members: Frame, env: Environment, labels: Labels, narrowing: Narrowing
    ) -> tuple[Frame, Narrowing]:
        kept, left = super().narrowed(node, members, env, labels, narrowing)
        gone = members.where(~kept.spread(True, members, np.bool_))
        columns = (Vector(gone.get(env.slots[name])).to_list() for name in sorted(env.slots))
        self.terms.update((node, *values) for values in zip(*columns, strict=True))
        return kept, left


def _omitted_terms(settlement: Settlement, era: int, arguments: list[int]) -> set[Hashable]:
    """Those of one value."""
    position = settlement.scope.definition.period_position
    frame, env, labels, narrowing = settlement.subjects(
        era, [] if position is None else [arguments[position]]
    )
    for slot, argument in zip(env.arguments, arguments, strict=True):
        frame = frame.where(frame.get(slot) == argument)
    omissions = _Omissions(settlement.splitter)
    if frame.size:
        list(omissions.lines(frame, env, labels, narrowing))
    return omissions.terms


class _NarrowedTracer(Tracer):
    """Leaves out of the amount's own sums what the run left out, and traces all else as usual."""

    def __init__(
        self, scope: Scope, split: set[tree.Expression], omitted: set[Hashable], plain: Tracer
    ) -> None:
        super().__init__(scope.context)
        self.narrowing, self.split, self.omitted, self.plain = scope.narrowing, split, omitted, plain

    def trace(self, node: tree.Expression, setting: Setting) -> Trace:
        return super().trace(node, setting) if node in self.split else self.plain.trace(node, setting)

    def members(self, node: tree.Aggregate, setting: Setting, within: int | None) -> Sequence[int]:
        def is_omitted(member: int) -> bool:
            variables = setting.binding(node.binding.variable.text, member).variables
            return (node, *(variables[name] for name in sorted(variables))) in self.omitted

        members = self.narrowing.entities.get(node.binding.type, super().members(node, setting, within))
        return [member for member in members if not is_omitted(member)]


def trace_value(scope: Scope, settlement: Settlement, arguments: list[int], tracer: Tracer) -> Derivation:
    context, timeline = scope.context, scope.context.timeline
    era, own = scope.eras[-1], scope.definition
    if own.period_position is not None:
        era = timeline.era_at(
            context.schema.instant(arguments[own.period_position], own.signature[own.period_position])
        )
    elif own.moment is not None:
        setting = Setting(
            timeline.book(era), own, {p.name: a for p, a in zip(own.parameters, arguments, strict=True)}
        )
        era = timeline.era_at(
            context.schema.instant(tracer.trace(own.moment, setting).value, own.moment.type)
        )
    if settlement.splitter.visited:
        omitted = _omitted_terms(settlement, era, arguments)
        tracer = _NarrowedTracer(scope, settlement.splitter.visited, omitted, tracer)
    book = timeline.book(era)
    return tracer.derive(book, book.definition(scope.amount.names[era]), arguments)
