"""Operators on whole columns. Rare ones are worked once for each distinct value, by `operations`."""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, assert_never

import numpy as np

from ...language.constructs import Comparator, Function, MomentPart, Operator
from ...language.schema import Schema
from ...language.tree import Operation, Role
from ..base import operations
from ..base.exact import Array, Exact, aligned
from ..base.operations import COMPARE, DIVISION_BY_ZERO, NO_ROW, OUTSIDE_TIERS, TIERS_OUT_OF_ORDER, Undefined
from ..base.vectors import Vector, dense_ranks, distinct_rows


def apply_to_columns(node: Operation, operands: Sequence[Vector], schema: Schema) -> Any:
    """The operation's result on each row. Every row of every operand must be known."""
    name = node.operator
    data = [operand.data for operand in operands]
    if node.role is Role.FIRST_FEW:
        _refuse((data[1].values < 0) | (data[1].values % data[1].denominator != 0), operations.NOT_A_COUNT)
    match name:
        case Comparator():
            return COMPARE[name](*_comparable(data)[0])
        case Operator.IS_ONE_OF:
            item, *among = _comparable(data)[0]
            return reduce(np.logical_or, (item == other for other in among))
        case Operator.LEAST | Operator.GREATEST:
            arrays, denominator, bound = _comparable(data)
            extreme = reduce(np.minimum if name is Operator.LEAST else np.maximum, arrays)
            return Exact(extreme, denominator, bound) if isinstance(data[0], Exact) else extreme
        case Operator.PLUS:
            return data[0] + data[1]
        case Operator.MINUS:
            is_numeric = isinstance(data[0], Exact)
            return data[0] - data[1] if is_numeric else _by_distinct_value(node, operands, schema)
        case Operator.TIMES:
            return data[0] * data[1]
        case Operator.DIVIDE:
            _refuse(data[1].values == 0, DIVISION_BY_ZERO)
            return data[0] * data[1].reciprocal()
        case Function.ROUND_HALF_EVEN:
            return _nearest_multiple_or_even(data[0], data[1])
        case Function.ROUND_DOWN:
            return _multiple_below(data[0], data[1])
        case Function.ROUND_UP:
            return -_multiple_below(-data[0], data[1])
        case Function.TIERS:
            return _tiered(data[0], data[1::2], data[2::2])
        case Function.NO_ROW:
            raise Undefined(NO_ROW)
        case Operator.NEGATE:
            return -data[0]
        case Function.ABS:
            return abs(data[0])
        case Operator.PREVIOUS:
            return data[0] - 1
        case Operator.NOT:
            return ~data[0]
        case (
            MomentPart.START
            | MomentPart.END
            | MomentPart.DATE
            | MomentPart.TIME
            | MomentPart.WEEKDAY
            | MomentPart.MONTH
            | MomentPart.PERIOD
        ):
            return operations.part_of(node, data[0], schema)
        case (
            Operator.AFTER
            | Operator.BEFORE
            | Operator.ON
            | Function.ROUND
            | Function.DATE
            | Function.IS_BUSINESS_DAY
            | MomentPart.YEAR
            | MomentPart.LENGTH
        ):
            return _by_distinct_value(node, operands, schema)
        case _:
            assert_never(name)


def _refuse(faulty: Array, reason: str) -> None:
    if len(rows := np.flatnonzero(faulty)):
        raise Undefined(reason, int(rows[0]))


def _multiple_below(numbers: Exact, steps: Exact) -> Exact:
    _refuse(steps.values == 0, DIVISION_BY_ZERO)
    (values, sizes), denominator, bound = aligned((numbers, abs(steps)), sum)
    return Exact(values - values % sizes, denominator, bound)


def _nearest_multiple_or_even(numbers: Exact, steps: Exact) -> Exact:
    _refuse(steps.values == 0, DIVISION_BY_ZERO)
    (values, sizes), denominator, bound = aligned((numbers, abs(steps)), sum)
    over = values % sizes
    goes_up = (over > sizes - over) | ((over == sizes - over) & (values // sizes % 2 == 1))
    return Exact(values - over + np.where(goes_up, sizes, 0), denominator, bound)


def _tiered(quantity: Exact, rates: Sequence[Exact], limits: Sequence[Exact]) -> Exact:
    (whole, *tops), denominator, bound = aligned((quantity, *limits), max)
    bottoms = [np.zeros_like(whole), *tops]
    for bottom, top in pairwise(bottoms):
        _refuse(top < bottom, TIERS_OUT_OF_ORDER)
    _refuse((whole < 0) | ((whole > tops[-1]) & (len(rates) == len(tops))), OUTSIDE_TIERS)
    charges = (
        rate * Exact(np.maximum(np.minimum(whole, top) - bottom, 0), denominator, bound)
        for rate, bottom, top in zip(rates, bottoms, [*tops, whole], strict=False)
    )
    return reduce(Exact.__add__, charges)


def _comparable(data: list[Any]) -> tuple[list[Array], int, int]:
    return aligned(data, max) if isinstance(data[0], Exact) else (data, 1, 0)


def _by_distinct_value(node: Operation, operands: Sequence[Vector], schema: Schema) -> Any:
    size = len(operands[0].data)
    distinct, position = distinct_rows([dense_ranks(each.data) for each in operands], size)
    sample = np.zeros(len(distinct[0]), np.int64)
    sample[position] = np.arange(size)
    results = []
    for row, *values in zip(sample.tolist(), *(each[sample].to_list() for each in operands), strict=True):
        try:
            results.append(operations.apply(node, values, schema))
        except Undefined as fault:
            raise Undefined(str(fault), row) from None
    return Vector.of(results, node.type).data[position]
