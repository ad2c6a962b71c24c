"""Ranks and shares on whole columns. Rows that rank the same members share one sort."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import frozen

from ...language import tree
from ...language.constructs import Aggregation
from ...language.reads import reads
from ..base.exact import Array, Exact, aligned
from ..base.faults import Unworkable
from ..base.operations import NEGATIVE_SIZE, NOT_A_MEMBER
from ..base.vectors import Environment, Frame, Vector, dense_ranks, distinct_rows, gathered, known_rows
from .column_aggregates import exact_range_totals
from .column_ranges import TermEvaluator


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


def ranked(evaluator: TermEvaluator, node: tree.Aggregate, whole: Frame, env: Environment) -> Vector:
    assert node.order is not None
    frame, slots, outer_marks = evaluator.arguments(node.outer_parts, whole, env)
    if not frame.size:
        return Vector.constant(0, node.type, whole.size, outer_marks)
    outer = dict(zip(node.outer_parts, slots, strict=True))
    deciding = [slot for name, slot in env.slots.items() if name in reads(*node.inner_parts).variables]
    if node.binding.within:
        deciding.append(outer[node.binding.within])
    keys = [dense_ranks(key) if isinstance(key, Exact) else key for key in frame.get_all(deciding)]
    list_of = distinct_rows(keys, frame.size)[1]
    lists = frame.at(np.unique(list_of, return_index=True)[1])
    marks = np.zeros(lists.size, np.int64)
    queue = _queue(evaluator, node, lists, env, marks)
    marks = marks[list_of]
    sure = frame.where(known_rows(marks, frame.size))
    all_marks = frame.spread(marks, whole) | outer_marks if marks.any() else outer_marks
    if not sure.size:
        return Vector.constant(0, node.type, whole.size, all_marks)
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
    return gathered([(sure, Vector(data))], whole, node.type).marked(all_marks)


def _queue(
    evaluator: TermEvaluator, node: tree.Aggregate, lists: Frame, env: Environment, marks: Array
) -> _Queue:
    assert node.order is not None
    batches = []
    for batch, inner, terms in evaluator.members(node, lists, env, marks):
        rows = batch.rows_in(lists)
        columns = [rows, batch.get(inner.slots[node.binding.variable.text]), terms.data]
        if node.order.size:
            size = evaluator.value(node.order.size, batch, inner)
            np.bitwise_or.at(marks, rows, size.marks)
            columns.append(size.data)
        batches.append(columns)
    if not batches:
        nothing = np.zeros(0, np.int64)
        return _Queue(nothing, nothing, nothing, None)
    rows, members, keys, *sizes = map(_joined, zip(*batches, strict=True))
    levels = -dense_ranks(keys) if node.order.highest_first else dense_ranks(keys)
    order = np.lexsort((members, levels, rows))
    return _Queue(rows[order], members[order], levels[order], sizes[0][order] if sizes else None)


def _joined(parts: Sequence[Any]) -> Any:
    return Exact.joined(parts) if isinstance(parts[0], Exact) else np.concatenate(parts)


def _shares(queue: _Queue, sizes: Exact, first: Array, places: Array, quantity: Exact) -> Exact:
    """Members that tie share what is left in proportion to their sizes."""
    tie_of = distinct_rows([queue.lists, queue.levels], len(sizes))[1]
    start, stop = (np.searchsorted(tie_of, tie_of[places], side) for side in ("left", "right"))
    tied = exact_range_totals(sizes, start, stop)
    left = quantity - exact_range_totals(sizes, first, start)
    (left_over, together, own), denominator, bound = aligned([left, tied, sizes[places]], max)
    taken = Exact(np.minimum(np.maximum(left_over, 0), together), denominator, bound)
    # Most members tie with no other, and a ratio of 1 keeps the denominators small.
    alone = own == together
    part, whole = (Exact(np.where(alone, 1, each), 1, max(bound, 1)) for each in (own, together))
    return taken * part * whole.reciprocal()
