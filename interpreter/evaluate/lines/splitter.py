"""Splits an amount into lines that add up to it exactly, each labelled with its keys and paying clause."""

from collections.abc import Iterator
from typing import assert_never

import numpy as np
from attrs import evolve, frozen

from ...language import tree
from ...language.constructs import Operator
from ...language.diagnostics import WemrulesError, refusal
from ...language.tree import Expression
from ...language.types import Kind, Type
from ...runtime.options import option
from ...timeline.model import Version
from ..base.exact import Exact
from ..base.vectors import Environment, Frame, Marks, Vector
from ..columns.evaluator import ColumnEvaluator
from ..columns.marking_evaluator import MarkingEvaluator
from .labels import Labels, Narrowing
from .line_routes import Arrival, Junction, Route
from .structure import LineEffect, Structure, line_effect


@frozen
class Lines:
    """One line for each row of `frame`. `kind` is amount, supplied, cap or floor.

    A limit on the whole has changed what these lines pay, so no member of the `pooled` entities pays one.
    """

    frame: Frame
    labels: Labels
    payer: Version
    kind: str
    values: Vector
    pooled: frozenset[Type] = frozenset()


class Splitter:
    """`visited` collects the nodes whose value was split, so that a trace can be narrowed the same way."""

    def __init__(self, evaluator: ColumnEvaluator, wanted: frozenset[Type]) -> None:
        self.evaluator, self.wanted = evaluator, wanted
        self.structure = Structure(evaluator.context.schema)
        self.visited: set[Expression] = set()

    def lines(self, frame: Frame, env: Environment, labels: Labels, narrowing: Narrowing) -> Iterator[Lines]:
        junction = Junction(frame)
        route = Route(labels, narrowing, env.book.version(env.definition.name), junction)
        junction.add(Arrival(frame, env, route))
        return self._onward(junction)

    def _onward(self, junction: Junction) -> Iterator[Lines]:
        for arrival in junction:
            yield from self._enter(*arrival)

    def _arrive(self, frame: Frame, env: Environment, route: Route) -> None:
        version, legend = env.book.version(env.definition.name), self.evaluator.legend
        if not route.settled:
            conditions = route.conditions
            if legend is not None and conditions is not None and version is not route.payer:
                # Evidence is that of the paying paragraph and what it read, not of the clause above it.
                conditions = frame.add(frame.get(conditions) & ~legend.doubt)
            route = evolve(route, payer=version, conditions=conditions)
        route.junction.add(Arrival(frame, env, route))

    def _enter(self, frame: Frame, env: Environment, route: Route) -> Iterator[Lines]:
        version, legend = env.book.version(env.definition.name), self.evaluator.legend
        given, rest = self.evaluator.calls.supplied(frame, env)
        for part, values in given:
            yield from self._emit(part, route, "supplied", values)
        if legend is not None:
            marks = legend.marks(version) if route.settled else legend.author(version)
            route = evolve(route, authors=route.authors | marks)
        if rest.size:
            yield from self._split(env.definition.body, self.evaluator.calls.guarded(rest, env), env, route)

    def _split(self, node: Expression, frame: Frame, env: Environment, route: Route) -> Iterator[Lines]:
        evaluator = self.evaluator
        if not frame.size or tree.is_zero(node):
            return
        if not self.structure.splits(node, env.book, route.labels.bound, by_clause=not route.settled):
            yield from self._emit(frame, route, "amount", evaluator.value(node, frame, env))
            return
        self.visited.add(node)
        match node:
            case tree.Choice():
                taken, marks = evaluator.branches(node, frame, env)
                route = self._noting(route, frame, marks)
                for part, branch in taken:
                    yield from self._split(branch, part, env, route)
            case tree.Call():
                known, slots, marks = evaluator.arguments(node.arguments, frame, env)
                if evaluator.legend is not None and np.any(marks):
                    # What the callee is given counts as read by it, as a factor does.
                    weight = route.weighted(Vector(Exact.constant(1, frame.size), marks), frame)
                    route = evolve(route, weight=frame.add(weight))
                if known.size:
                    for part, inner in evaluator.calls.scopes(node, known, slots, env):
                        self._arrive(part, inner, route)
            case tree.Aggregate():
                yield from self._sum(node, frame, env, route)
            case tree.Operation():
                yield from self._operation(node, frame, env, route)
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

    def _operation(
        self, node: tree.Operation, frame: Frame, env: Environment, route: Route
    ) -> Iterator[Lines]:
        if line_effect(node.operator) is not LineEffect.ADDS:
            yield from self._carried(node, frame, env, route)
            return
        *others, last = node.arguments
        for term in others:
            yield from self._split(term, frame, env, route)
        if node.operator in (Operator.MINUS, Operator.NEGATE):
            route = evolve(route, negated=not route.negated)
        yield from self._split(last, frame, env, route)

    def _sum(self, node: tree.Aggregate, frame: Frame, env: Environment, route: Route) -> Iterator[Lines]:
        for batch, inner, tests in self.evaluator.candidates(node, frame, env):
            labels = route.labels.adding(node.binding.type, inner.slots[node.binding.variable.text])
            labels = labels.with_owners(batch, self.wanted)
            batch, narrowing = self.narrowed(node, batch, inner, labels, route.narrowing)
            batch = self.evaluator.meeting(tests, labels.leading_to(batch, narrowing.lines), inner)[0]
            onward = evolve(route, labels=labels, narrowing=narrowing, junction=Junction(batch))
            if isinstance(self.evaluator, MarkingEvaluator):
                for test in tests:
                    onward = self._noting(onward, batch, self.evaluator.held(test, batch, inner))
            yield from self._split(node.body, batch, inner, onward)
            yield from self._onward(onward.junction)

    def narrowed(
        self, node: tree.Aggregate, members: Frame, env: Environment, labels: Labels, narrowing: Narrowing
    ) -> tuple[Frame, Narrowing]:
        return labels.narrow(members, narrowing)

    def _carried(self, node: tree.Operation, frame: Frame, env: Environment, route: Route) -> Iterator[Lines]:
        """Splits the one operand that has lines. A factor scales them, and a limit adds a line of its own."""
        evaluator = self.evaluator
        carrier = self.structure.carrier(node, env.book, route.labels.bound)
        assert carrier is not None
        if line_effect(node.operator) is LineEffect.SCALES:
            one = Vector(Exact.constant(1, frame.size))
            factors = [
                one if part is carrier else evaluator.value(part, frame, env) for part in node.arguments
            ]
            weight = route.weighted(evaluator.operate(node, factors, frame, env), frame)
            if evaluator.legend is not None:
                # A clause that scales a line has a hand in its size, whichever paragraph pays it.
                weight = weight.marked(evaluator.legend.marks(env.book.version(env.definition.name)))
            settled = route.settled or carrier.type != node.type
            yield from self._split(
                carrier, frame, env, evolve(route, weight=frame.add(weight), settled=settled)
            )
            return
        kind = "cap" if node.operator is Operator.LEAST else "floor"
        if route.narrowing:
            raise self._cannot_narrow(route, f"has a {kind} on the whole")
        limbs = [evaluator.value(limb, frame, env) for limb in node.arguments]
        whole = evaluator.operate(node, limbs, frame, env)
        cut = whole.data - limbs[node.arguments.index(carrier)].data
        bound = route.labels.bound
        is_changed = (cut.values != 0) | self.structure.tiers(env.book, bound).is_excess(carrier)
        further = self.structure.further_keys(carrier, env.book, bound)
        if any(key.kind is Kind.ENTITY for key in further) and is_changed.any():
            keys = evaluator.context.schema.keys.values()
            pooled = frozenset(key for key in keys if key.kind is Kind.ENTITY) - bound
            yield from self._split(carrier, frame.where(~is_changed), env, route)
            onward = evolve(route, pooled=route.pooled | pooled)
            yield from self._split(carrier, frame.where(is_changed), env, onward)
        else:
            yield from self._split(carrier, frame, env, route)
        yield from self._emit(frame, route, kind, Vector(cut, whole.marks))

    def _noting(self, route: Route, frame: Frame, marks: Marks) -> Route:
        if self.evaluator.legend is None or not np.any(marks):
            return route
        return evolve(route, conditions=frame.add(np.full(frame.size, route.condition_marks(frame) | marks)))

    def _emit(self, frame: Frame, route: Route, kind: str, values: Vector) -> Iterator[Lines]:
        values, legend = route.weighted(values, frame), self.evaluator.legend
        if legend is not None:
            own = 0 if kind == "supplied" else legend.marks(route.payer)
            values = values.marked(route.authors | own | route.condition_marks(frame))
        paid = values.data.values != 0
        part = frame.where(paid if (known := values.known()) is None else paid & known)
        if not part.size:
            return
        if route.narrowing:
            raise self._cannot_narrow(route, "has a part that belongs to the whole")
        if part is not frame:
            values = values[part.index]
        signed = Vector(-values.data, values.marks) if route.negated else values
        yield Lines(part, route.labels, route.payer, kind, signed, route.pooled)

    def _cannot_narrow(self, route: Route, why: str) -> WemrulesError:
        schema, period = self.evaluator.context.schema, route.narrowing.period
        key = schema.key_of(
            next(iter(route.narrowing.entities), None) or Type(Kind.PERIOD, period[0].name if period else "")
        )
        return refusal(
            f"{route.payer.clause} {why}, so it cannot be narrowed to one {key}",
            hint=f"`run` with {option('by', key)} lists each {key}'s part, and the rest on a line of its own",
        )
