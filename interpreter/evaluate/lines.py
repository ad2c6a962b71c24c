"""Splits an amount into lines that add up to it exactly, each labelled with its keys and paying clause."""

from collections.abc import Hashable, Iterator
from typing import assert_never

import numpy as np
from attrs import evolve, frozen

from ..language import tree
from ..language.constructs import Operator
from ..language.diagnostics import WemrulesError, refusal
from ..language.tree import Expression
from ..language.types import Kind, Type
from ..runtime.options import option
from ..timeline.model import Version
from .columns import ColumnEvaluator, marked
from .exact import Exact
from .labels import Labels, Narrowing
from .marking_evaluator import MarkingEvaluator
from .structure import LineEffect, Structure, line_effect
from .vectors import Frame, Marks, Scope, Vector, marks_at


@frozen
class Lines:
    """One line for each row of `frame`. `kind` is amount, supplied, cap or floor."""

    frame: Frame
    labels: Labels
    payer: Version
    kind: str
    values: Vector


@frozen
class _Path:
    """What lies between the whole amount and the part at hand.

    `weight` and `conditions` are slots of vectors: the factor that scales the part, and the marks
    of the branches that led to it. Once the unit differs from the amount's, the payer is `settled`.
    """

    labels: Labels
    narrowing: Narrowing
    payer: Version
    authors: int = 0
    settled: bool = False
    negated: bool = False
    weight: Hashable = None
    conditions: Hashable = None


class Splitter:
    """`visited` collects the nodes whose value was split, so that a trace can be narrowed the same way."""

    def __init__(self, evaluator: ColumnEvaluator, wanted: frozenset[Type]) -> None:
        self.evaluator, self.wanted = evaluator, wanted
        self.structure = Structure(evaluator.context.schema)
        self.visited: set[Expression] = set()

    def lines(self, frame: Frame, scope: Scope, labels: Labels, narrowing: Narrowing) -> Iterator[Lines]:
        return self._enter(frame, scope, _Path(labels, narrowing, scope.book.version(scope.definition.name)))

    def _enter(self, frame: Frame, scope: Scope, path: _Path) -> Iterator[Lines]:
        version, legend = scope.book.version(scope.definition.name), self.evaluator.legend
        if not path.settled:
            conditions = path.conditions
            if legend is not None and conditions is not None and version is not path.payer:
                # Evidence is that of the paying paragraph and what it read, not of the clause above it.
                conditions = frame.add(frame.get(conditions) & ~legend.doubt)
            path = evolve(path, payer=version, conditions=conditions)
        given, rest = self.evaluator.calls.supplied(frame, scope)
        for part, values in given:
            yield from self._emit(part, path, "supplied", values)
        if legend is not None:
            path = evolve(
                path, authors=path.authors | (legend.marks if path.settled else legend.author)(version)
            )
        if rest.size:
            yield from self._split(
                scope.definition.body, self.evaluator.calls.guarded(rest, scope), scope, path
            )

    def _split(self, node: Expression, frame: Frame, scope: Scope, path: _Path) -> Iterator[Lines]:
        evaluator = self.evaluator
        if not frame.size or tree.is_zero(node):
            return
        if not self.structure.splits(node, scope.book, path.labels.bound, by_clause=not path.settled):
            yield from self._emit(frame, path, "amount", evaluator.value(node, frame, scope))
            return
        self.visited.add(node)
        match node:
            case tree.Choice():
                taken, marks = evaluator.branches(node, frame, scope)
                path = self._noting(path, frame, marks)
                for part, branch in taken:
                    yield from self._split(branch, part, scope, path)
            case tree.Call():
                known, slots, marks = evaluator.arguments(node.arguments, frame, scope)
                if evaluator.legend is not None and np.any(marks):
                    # What the callee is given counts as read by it, as a factor does.
                    weight = _weighted(Vector(Exact.constant(1, frame.size), marks), frame, path)
                    path = evolve(path, weight=frame.add(weight))
                for part, inner in evaluator.calls.scopes(node, known, slots, scope) if known.size else ():
                    yield from self._enter(part, inner, path)
            case tree.Aggregate():
                yield from self._sum(node, frame, scope, path)
            case tree.Operation():
                yield from self._operation(node, frame, scope, path)
            case (
                tree.Literal()
                | tree.Variable()
                | tree.Supplied()
                | tree.Fact()
                | tree.HasRow()
                | tree.IsGiven()
                | tree.Related()
                | tree.Logical()
            ):
                raise AssertionError("this node is a single line")
            case _:
                assert_never(node)

    def _operation(self, node: tree.Operation, frame: Frame, scope: Scope, path: _Path) -> Iterator[Lines]:
        effect = line_effect(node.operator)
        match effect:
            case LineEffect.ADDS:
                for position, term in enumerate(node.arguments):
                    flips = node.operator is Operator.NEGATE or (
                        node.operator is Operator.MINUS and position == 1
                    )
                    yield from self._split(term, frame, scope, evolve(path, negated=path.negated != flips))
            case LineEffect.SCALES | LineEffect.LIMITS:
                yield from self._carried(node, frame, scope, path)
            case LineEffect.MERGES:
                raise AssertionError("this operator gives a single line")
            case _:
                assert_never(effect)

    def _sum(self, node: tree.Aggregate, frame: Frame, scope: Scope, path: _Path) -> Iterator[Lines]:
        for batch, inner, tests in self.evaluator.candidates(node, frame, scope):
            labels = path.labels.adding(node.binding.type, inner.slots[node.binding.variable.text])
            labels = labels.with_owners(batch, self.wanted)
            batch, narrowing = labels.narrow(batch, path.narrowing)
            batch = self.evaluator.meeting(tests, batch, inner)[0]
            onward = evolve(path, labels=labels, narrowing=narrowing)
            if isinstance(self.evaluator, MarkingEvaluator):
                for test in tests:
                    onward = self._noting(onward, batch, self.evaluator.held(test, batch, inner))
            yield from self._split(node.body, batch, inner, onward)

    def _carried(self, node: tree.Operation, frame: Frame, scope: Scope, path: _Path) -> Iterator[Lines]:
        evaluator = self.evaluator
        carrier = self.structure.carrier(node, scope.book, path.labels.bound)
        assert carrier is not None
        if line_effect(node.operator) is LineEffect.SCALES:
            one = Vector(Exact.constant(1, frame.size))
            factors = [
                one if part is carrier else evaluator.value(part, frame, scope) for part in node.arguments
            ]
            weight = _weighted(evaluator.operate(node, factors, frame, scope), frame, path)
            if evaluator.legend is not None:
                # A clause that scales a line has a hand in its size, whichever paragraph pays it.
                weight = marked(weight, evaluator.legend.marks(scope.book.version(scope.definition.name)))
            settled = path.settled or carrier.type != node.type
            yield from self._split(
                carrier, frame, scope, evolve(path, weight=frame.add(weight), settled=settled)
            )
            return
        kind = "cap" if node.operator is Operator.LEAST else "floor"
        if path.narrowing:
            raise self._cannot_narrow(path, f"has a {kind} on the whole")
        yield from self._split(carrier, frame, scope, path)
        limbs = [evaluator.value(limb, frame, scope) for limb in node.arguments]
        whole = evaluator.operate(node, limbs, frame, scope)
        cut = whole.data - limbs[node.arguments.index(carrier)].data
        yield from self._emit(frame, path, kind, Vector(cut, whole.marks))

    def _noting(self, path: _Path, frame: Frame, marks: Marks) -> _Path:
        if self.evaluator.legend is None or not np.any(marks):
            return path
        earlier = np.zeros(frame.size, np.int64) if path.conditions is None else frame.get(path.conditions)
        return evolve(path, conditions=frame.add(earlier | marks))

    def _emit(self, frame: Frame, path: _Path, kind: str, values: Vector) -> Iterator[Lines]:
        values, legend = _weighted(values, frame, path), self.evaluator.legend
        if legend is not None:
            own = 0 if kind == "supplied" else legend.marks(path.payer)
            values = marked(
                values, path.authors | own | (0 if path.conditions is None else frame.get(path.conditions))
            )
        paid = values.data.values != 0
        part = frame.where(paid if (known := values.known()) is None else paid & known)
        if part.size and path.narrowing:
            raise self._cannot_narrow(path, "has a part that belongs to the whole")
        if part.size:
            data = values.data if part is frame else values.data[part.index]
            marks = values.marks if part is frame else marks_at(values.marks, part.index)
            yield Lines(part, path.labels, path.payer, kind, Vector(-data if path.negated else data, marks))

    def _cannot_narrow(self, path: _Path, why: str) -> WemrulesError:
        schema, period = self.evaluator.context.schema, path.narrowing.period
        key = schema.key_of(
            next(iter(path.narrowing.entities), None) or Type(Kind.PERIOD, period[0].name if period else "")
        )
        return refusal(
            f"{path.payer.clause} {why}, so it cannot be narrowed to one {key}",
            hint=f"`run` with {option('by', key)} lists each {key}'s part, and the rest on a line of its own",
        )


def _weighted(values: Vector, frame: Frame, path: _Path) -> Vector:
    if path.weight is None:
        return values
    weight = frame.get(path.weight)
    return Vector(values.data * weight.data, values.marks | weight.marks)
