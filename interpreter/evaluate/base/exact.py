"""Columns of exact numbers.

Numerators share one denominator. They are int64 while a tracked bound shows that nothing can
wrap, and Python integers (or Fractions, after a division by many different values) otherwise.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from attrs import define
from numpy.typing import NDArray

from ...language import limits
from .operations import TOO_LARGE, Undefined

Array = NDArray[Any]

INT64_MAX = 2**63 - 1
_WIDEST_COMMON_DIVISOR_BITS = 512
_MOST_BITS = limits.RESULT_DIGITS * 10 // 3


@define(eq=False)
class Exact:
    """The numbers `values / denominator`. No value lies beyond ±`bound`."""

    values: Array
    denominator: int
    bound: int

    @staticmethod
    def constant(value: Fraction | int, size: int) -> "Exact":
        bound = abs(value.numerator)
        return Exact(repeated(value.numerator, size, _dtype(bound)), value.denominator, bound)

    @staticmethod
    def of(numbers: Sequence[Fraction]) -> "Exact":
        denominator = math.lcm(*{number.denominator for number in numbers})
        values: list[Any] = list(numbers)
        if denominator.bit_length() > _WIDEST_COMMON_DIVISOR_BITS:
            denominator = 1
        else:
            values = [number.numerator * (denominator // number.denominator) for number in numbers]
            if (bound := max(map(abs, values), default=0)) <= INT64_MAX:
                return Exact(np.array(values, np.int64), denominator, bound)
        return Exact(np.array(values, object), denominator, math.ceil(max(map(abs, values))))

    @staticmethod
    def joined(parts: Sequence["Exact"]) -> "Exact":
        arrays, denominator, bound = aligned(parts, max)
        return Exact(np.concatenate(arrays), denominator, bound)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Array | slice) -> "Exact":
        return Exact(self.values[index], self.denominator, self.bound)

    def fractions(self) -> list[Fraction]:
        return [Fraction(value, self.denominator) for value in self.values.tolist()]

    def total(self) -> Fraction:
        return self.sum_by(np.zeros(len(self), np.int64), 1).fractions()[0]

    def __neg__(self) -> "Exact":
        return Exact(-self.values, self.denominator, self.bound)

    def __abs__(self) -> "Exact":
        return Exact(np.abs(self.values), self.denominator, self.bound)

    def __add__(self, other: "Exact") -> "Exact":
        (left, right), denominator, bound = aligned((self, other), sum)
        return Exact(left + right, denominator, bound)

    def __sub__(self, other: "Exact") -> "Exact":
        (left, right), denominator, bound = aligned((self, other), sum)
        return Exact(left - right, denominator, bound)

    def __mul__(self, other: "Exact") -> "Exact":
        left, right = self, other
        if left.bound * right.bound > INT64_MAX:
            left, right = left.tightened(), right.tightened()
        bound, denominator = left.bound * right.bound, left.denominator * right.denominator
        if max(bound, denominator).bit_length() > _MOST_BITS:
            raise Undefined(TOO_LARGE)
        dtype = _dtype(bound, left, right)
        return Exact(
            left.values.astype(dtype, copy=False) * right.values.astype(dtype, copy=False), denominator, bound
        )

    def reciprocal(self) -> "Exact":
        """No value may be zero. Each distinct divisor is worked once."""
        distinct, position = np.unique(self.values, return_inverse=True)
        return Exact.of([Fraction(self.denominator) / value for value in distinct.tolist()])[position]

    def tightened(self) -> "Exact":
        """The same numbers with the bound measured, and back in int64 if they fit."""
        if not len(self):
            return Exact(self.values.astype(np.int64), 1, 0)
        bound = math.ceil(max(_plain(self.values.max()), -_plain(self.values.min())))
        fits = self.values.dtype == object and bound <= INT64_MAX and all(type(v) is int for v in self.values)
        return Exact(self.values.astype(np.int64) if fits else self.values, self.denominator, bound)

    def sum_by(self, groups: Array, size: int) -> "Exact":
        """The total of each of `size` groups."""
        numbers = self if self.bound * len(self) <= INT64_MAX else self.tightened()
        values, bound = numbers.values, numbers.bound * len(self)
        if values.dtype == object or bound <= INT64_MAX:
            return Exact(_added(values, groups, size), self.denominator, bound).tightened()
        # The halves of an int64 can each be added 2**31 times without wrapping.
        high, low = _added(values >> 32, groups, size), _added(values & 0xFFFFFFFF, groups, size)
        if int(np.abs(high).max(initial=0)) + len(self) < 2**31:
            return Exact((high << 32) + low, self.denominator, INT64_MAX).tightened()
        return Exact((high.astype(object) << 32) + low.astype(object), self.denominator, bound).tightened()


def repeated(value: Any, size: int, dtype: Any = None) -> Array:
    """A read-only column of one value, which takes no memory."""
    one = np.array([value], dtype)
    return (
        np.broadcast_to(one, size) if one.dtype == object else np.ndarray(size, one.dtype, one, strides=(0,))
    )


def is_repeated(column: Array) -> bool:
    return column.strides == (0,) and len(column) > 0


def taken(column: Array, index: Array) -> Array:
    """The values at these positions, or where a mask holds."""
    if index.dtype == np.bool_:
        found: Array = column[index]
        return found
    return repeated(column[0], len(index), column.dtype) if is_repeated(column) else column.take(index)


def largest_positions(sizes: Array, count: int) -> Array:
    """Those of so many of the largest sizes, largest first, and earliest first among equals."""
    least = np.partition(sizes, -count)[-count] if 0 < count < len(sizes) else 0
    rows = np.flatnonzero(sizes >= least)
    return rows.take(np.argsort(-sizes[rows], kind="stable")[:count])


def aligned(parts: Sequence[Exact], combine: Callable[[list[int]], int]) -> tuple[list[Array], int, int]:
    """Numerators over one denominator, in a dtype that holds `combine` of their bounds."""
    denominator = math.lcm(*(part.denominator for part in parts if part.bound))
    if denominator.bit_length() > _MOST_BITS:
        raise Undefined(TOO_LARGE)

    def combined_bound() -> int:
        return combine([part.bound * denominator // part.denominator for part in parts])

    if combined_bound() > INT64_MAX:
        parts = [part.tightened() for part in parts]
    bound = combined_bound()
    dtype = _dtype(bound, *parts)
    arrays = [part.values.astype(dtype, copy=False) for part in parts]
    return (
        [
            values * (denominator // part.denominator)
            if part.bound and part.denominator != denominator
            else values
            for values, part in zip(arrays, parts, strict=True)
        ],
        denominator,
        bound,
    )


def _dtype(bound: int, *parts: Exact) -> Any:
    return object if bound > INT64_MAX or any(part.values.dtype == object for part in parts) else np.int64


def _plain(value: Any) -> Any:
    return int(value) if isinstance(value, np.integer) else value


def _added(values: Array, groups: Array, size: int) -> Array:
    totals = np.zeros(size, values.dtype)
    np.add.at(totals, groups, values)
    return totals
