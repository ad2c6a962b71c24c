"""Aggregates on whole columns. Terms arrive in batches, so that a long sum never holds them all."""

from typing import Any, Protocol, assert_never

import numpy as np

from ...language import tree
from ...language.constructs import Aggregation
from ...language.types import Kind
from ..base.exact import Array, Exact
from ..base.vectors import Vector


class Accumulator(Protocol):
    def add(self, rows: Array, terms: Any) -> None:
        """Takes a batch of terms, and the row of the result that each belongs to. A row is in one batch."""

    def result(self) -> Exact | Array:
        """A row with no terms may hold anything, if the aggregate `needs_members`."""


def accumulator(node: tree.Aggregate, size: int) -> Accumulator:
    match node.operator:
        case Aggregation.SUM:
            return _RunningSum(size)
        case Aggregation.ANY:
            return _AnyHolds(node, size)
        case Aggregation.LEAST:
            return _Extreme(node, size, np.minimum)
        case Aggregation.GREATEST:
            return _Extreme(node, size, np.maximum)
        case Aggregation.AVERAGE:
            return _Average(size)
        case Aggregation.MEDIAN:
            return _Median(size)
        case Aggregation.RANK | Aggregation.SHARE:
            raise AssertionError("column_ranking works these")
        case _:
            assert_never(node.operator)


class _RunningSum:
    def __init__(self, size: int) -> None:
        self.size = size
        self.total: Exact | None = None

    def add(self, rows: Array, terms: Exact) -> None:
        part = terms.sum_by(rows, self.size)
        self.total = part if self.total is None else self.total + part

    def result(self) -> Exact:
        return self.total or Exact.constant(0, self.size)


class _Average(_RunningSum):
    def __init__(self, size: int) -> None:
        super().__init__(size)
        self.counts = np.zeros(size, np.int64)

    def add(self, rows: Array, terms: Exact) -> None:
        super().add(rows, terms)
        self.counts += np.bincount(rows, minlength=self.size)

    def result(self) -> Exact:
        counts = np.maximum(self.counts, 1)
        return super().result() * Exact(counts, 1, int(counts.max())).reciprocal()


class _Median:
    """The average of the two middle terms, which are the same one if the count is odd."""

    def __init__(self, size: int) -> None:
        self.middles = _Average(size)

    def add(self, rows: Array, terms: Exact) -> None:
        order = np.lexsort((np.unique(terms.values, return_inverse=True)[1], rows))
        present, first, counts = np.unique(rows[order], return_index=True, return_counts=True)
        for middle in ((counts - 1) // 2, counts // 2):
            self.middles.add(present, terms[order[first + middle]])

    def result(self) -> Exact:
        return self.middles.result()


class _AnyHolds:
    def __init__(self, node: tree.Aggregate, size: int) -> None:
        self.always_holds = isinstance(node.body, tree.Literal)
        self.found = np.zeros(size, np.bool_)

    def add(self, rows: Array, terms: Array) -> None:
        self.found[rows if self.always_holds else rows[terms]] = True

    def result(self) -> Array:
        return self.found


class _Extreme:
    def __init__(self, node: tree.Aggregate, size: int, better: np.ufunc) -> None:
        self.type, self.size, self.better = node.type, size, better
        self.rows: list[Array] = []
        self.terms: list[Any] = []

    def add(self, rows: Array, terms: Exact | Array) -> None:
        self.rows.append(rows)
        self.terms.append(terms)

    def result(self) -> Exact | Array:
        if not self.terms:
            nothing: Exact | Array = Vector.constant(0, self.type, self.size).data
            return nothing
        numbers = Exact.joined(self.terms) if self.type.kind is Kind.NUMBER else None
        rows = np.concatenate(self.rows)
        values = np.concatenate(self.terms) if numbers is None else numbers.values
        result = np.zeros(self.size, values.dtype)
        result[rows] = values
        self.better.at(result, rows, values)
        return result if numbers is None else Exact(result, numbers.denominator, numbers.bound)
