"""Ranks and shares on whole columns. Rows that rank the same members share one sort."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Protocol

import numpy as np
from attrs import frozen

from ...language import tree
from ...language.constructs import Aggregation
from ...language.tree import Expression
from ..base.exact import INT64_MAX, Array, Exact, aligned
from ..base.faults import Unworkable
from ..base.operations import NEGATIVE_SIZE, NOT_A_MEMBER
from ..base.vectors import UNKNOWN, Environment, Frame, Marks, Vector, distinct_rows, gathered, known_rows


class MemberEvaluator(Protocol):
    """What ranking needs of the column evaluator."""

    def value(self, node: Expression, frame: Frame, env: Environment) -> Vector: ...

    def arguments(
        self, arguments: Sequence[Expression], frame: Frame, env: Environment
    ) -> tuple[Frame, list[Hashable], Marks]: ...

    def candidates(
        self, node: tree.Aggregate, frame: Frame, env: Environment, doubtful: Array | None = None
    ) -> Iterator[tuple[Frame, Environment, list[Expression]]]: ...

    def meeting(
        self, tests: Sequence[Expression], frame: Frame, env: Environment
    ) -> tuple[Frame, list[Frame]]: ...


@frozen
class _Queue:
    """The members of every list, in order. `levels` are equal where the keys tie."""

    lists: Array
    members: Array
    levels: Array
    sizes: Exact | None

    def places(self, lists: Array, members: Array) -> Array:
        """Where each member stands in the whole queue, or -1 if it is not in its list."""
        count = len(self.lists)
        pairs = [np.concatenate((self.lists, lists)), np.concatenate((self.members, members))]
        codes = distinct_rows(pairs, len(pairs[0]))[1]
        place = np.full(len(codes), -1)
        place[codes[:count]] = np.arange(count)
        return place[codes[count:]]


def ranked(evaluator: MemberEvaluator, node: tree.Aggregate, frame: Frame, env: Environment) -> Vector:
    known, slots, marks = evaluator.arguments(node.outer_parts, frame, env)
    parts = [(known, _for_known_rows(evaluator, node, known, slots, env))] if known.size else []
    result = gathered(parts, frame, node.type)
    return Vector(result.data, result.marks | marks)


def _for_known_rows(
    evaluator: MemberEvaluator, node: tree.Aggregate, frame: Frame, slots: list[Hashable], env: Environment
) -> Vector:
    assert node.order is not None
    outer = dict(zip(node.outer_parts, slots, strict=True))
    read = {each.name for each in tree.walk(*node.inner_parts) if isinstance(each, tree.Variable)}
    deciding = [slot for name, slot in env.slots.items() if name in read]
    deciding += [outer[node.binding.within]] if node.binding.within else []
    list_of = distinct_rows([_levels(frame.get(slot)) for slot in deciding], frame.size)[1]
    lists = frame.at(np.unique(list_of, return_index=True)[1])
    marks = np.zeros(lists.size, np.int64)
    queue = _queue(evaluator, node, lists, env, marks)
    marks = marks[list_of]
    sure = frame.where(known_rows(marks, frame.size))
    if not sure.size:
        return Vector.constant(0, node.type, frame.size, marks)
    list_of = list_of[sure.rows_in(frame)]
    places = queue.places(list_of, sure.get(outer[node.order.member]))
    if len(absent := np.flatnonzero(places < 0)):
        raise Unworkable(NOT_A_MEMBER, node, sure, int(absent[0]), env)
    first = np.searchsorted(queue.lists, list_of)
    if node.operator is Aggregation.RANK:
        data = Exact(places - first + 1, 1, len(queue.lists))
    else:
        assert queue.sizes is not None and node.order.quantity is not None
        if len(faulty := np.flatnonzero(np.isin(list_of, queue.lists[queue.sizes.values < 0]))):
            raise Unworkable(NEGATIVE_SIZE, node, sure, int(faulty[0]), env)
        data = _shares(queue, queue.sizes, first, places, sure.get(outer[node.order.quantity]))
    return Vector(gathered([(sure, Vector(data))], frame, node.type).data, marks if marks.any() else 0)


def _levels(values: Exact | Array) -> Array:
    """Integers in the same order as the values."""
    if isinstance(values, Exact):
        return np.unique(values.values, return_inverse=True)[1]
    return values.astype(np.int64)


def _queue(
    evaluator: MemberEvaluator, node: tree.Aggregate, lists: Frame, env: Environment, marks: Array
) -> _Queue:
    assert node.order is not None
    wanted = [node.body, *([node.order.size] if node.order.size else [])]
    batches: list[list[Any]] = []
    for batch, inner, tests in evaluator.candidates(node, lists, env, marks):
        batch, unsure = evaluator.meeting(tests, batch, inner)
        for part in unsure:
            marks[part.rows_in(lists)] |= UNKNOWN
        if batch.size:
            rows, vectors = batch.rows_in(lists), [evaluator.value(part, batch, inner) for part in wanted]
            for vector in vectors:
                np.bitwise_or.at(marks, rows, vector.marks)
            members = batch.get(inner.slots[node.binding.variable.text])
            batches.append([rows, members, *(vector.data for vector in vectors)])
    if not batches:
        nothing = np.zeros(0, np.int64)
        return _Queue(lists=nothing, members=nothing, levels=nothing, sizes=None)
    rows, members, keys, *sizes = map(_joined, zip(*batches, strict=True))
    levels = -_levels(keys) if node.order.highest_first else _levels(keys)
    order = np.lexsort((members, levels, rows))
    return _Queue(
        lists=rows[order],
        members=members[order],
        levels=levels[order],
        sizes=sizes[0][order] if sizes else None,
    )


def _joined(parts: Sequence[Any]) -> Any:
    return Exact.joined(parts) if isinstance(parts[0], Exact) else np.concatenate(parts)


def _shares(queue: _Queue, sizes: Exact, first: Array, places: Array, quantity: Exact) -> Exact:
    """Members that tie share what is left in proportion to their sizes."""
    bound = sizes.bound * len(sizes)
    values = sizes.values.astype(object) if bound > INT64_MAX else sizes.values
    before = Exact(np.concatenate((np.zeros(1, values.dtype), np.cumsum(values))), sizes.denominator, bound)
    tie_of = distinct_rows([queue.lists, queue.levels], len(sizes))[1]
    start, stop = (np.searchsorted(tie_of, tie_of[places], side) for side in ("left", "right"))
    tied, left = before[stop] - before[start], quantity - (before[start] - before[first])
    (left_over, together, own), denominator, bound = aligned([left, tied, sizes[places]], max)
    taken = Exact(np.minimum(np.maximum(left_over, 0), together), denominator, bound)
    # Most members tie with no other, and a ratio of 1 keeps the denominators small.
    alone = own == together
    part, whole = (Exact(np.where(alone, 1, each), 1, max(bound, 1)) for each in (own, together))
    return taken * part * whole.reciprocal()
