"""Aggregates on whole columns. Terms arrive in batches, so that a long sum never holds them all."""

from typing import Any, Protocol, assert_never

import numpy as np

from ..language import tree
from ..language.constructs import Aggregation
from ..language.types import Kind
from .exact import Array, Exact
from .vectors import Vector


class Accumulator(Protocol):
    def add(self, rows: Array, terms: Any) -> None:
        """Takes a batch of terms, and the row of the result that each belongs to."""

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
