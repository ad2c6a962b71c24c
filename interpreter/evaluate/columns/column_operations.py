"""Operators on whole columns. Rare ones are worked once for each distinct value, by `operations`."""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, assert_never

import numpy as np

from ...language.constructs import Comparator, Function, MomentPart, Operator
from ...language.schema import Schema
from ...language.tree import Operation
from ..base import operations
from ..base.exact import Array, Exact, aligned
from ..base.operations import COMPARE, DIVISION_BY_ZERO, NO_ROW, OUTSIDE_TIERS, TIERS_OUT_OF_ORDER, Undefined
from ..base.vectors import Vector, distinct_rows


class UndefinedRow(Exception):
    def __init__(self, reason: str, row: int) -> None:
        self.reason, self.row = reason, row


def apply_to_columns(node: Operation, operands: Sequence[Vector], schema: Schema) -> Exact | Array:
    """Every row of every operand must be known."""
    try:
        return _apply(node, operands, schema)
    except Undefined as fault:
        raise UndefinedRow(str(fault), 0) from None


def _apply(node: Operation, operands: Sequence[Vector], schema: Schema) -> Exact | Array:
    name, data = node.operator, [operand.data for operand in operands]
    result: Exact | Array
    match name:
        case Comparator():
            result = COMPARE[name](*_comparable(data)[0])
        case Operator.IS_ONE_OF:
            item, *among = _comparable(data)[0]
            result = reduce(np.logical_or, (item == other for other in among))
        case Operator.LEAST | Operator.GREATEST:
            arrays, denominator, bound = _comparable(data)
            extreme = reduce(np.minimum if name is Operator.LEAST else np.maximum, arrays)
            result = Exact(extreme, denominator, bound) if isinstance(data[0], Exact) else extreme
        case Operator.PLUS:
            result = data[0] + data[1]
        case Operator.MINUS:
            is_numeric = isinstance(data[0], Exact)
            result = data[0] - data[1] if is_numeric else _by_distinct_value(node, operands, schema)
        case Operator.TIMES:
            result = data[0] * data[1]
        case Operator.DIVIDE:
            _refuse(data[1].values == 0, DIVISION_BY_ZERO)
            result = data[0] * data[1].reciprocal()
        case Function.ROUND_DOWN:
            result = _multiple_below(data[0], data[1])
        case Function.ROUND_UP:
            result = -_multiple_below(-data[0], data[1])
        case Function.TIERS:
            result = _tiered(data[0], data[1::2], data[2::2])
        case Function.NO_ROW:
            raise UndefinedRow(NO_ROW, 0)
        case Operator.NEGATE:
            result = -data[0]
        case Function.ABS:
            result = abs(data[0])
        case Operator.PREVIOUS:
            result = data[0] - 1
        case Operator.NOT:
            result = ~data[0]
        case (
            MomentPart.START
            | MomentPart.END
            | MomentPart.DATE
            | MomentPart.TIME
            | MomentPart.WEEKDAY
            | MomentPart.MONTH
            | MomentPart.PERIOD
        ):
            result = operations.part_of(node, data[0], schema)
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
            result = _by_distinct_value(node, operands, schema)
        case _:
            assert_never(name)
    return result


def _refuse(faulty: Array, reason: str) -> None:
    if len(rows := np.flatnonzero(faulty)):
        raise UndefinedRow(reason, int(rows[0]))


def _multiple_below(numbers: Exact, steps: Exact) -> Exact:
    _refuse(steps.values == 0, DIVISION_BY_ZERO)
    (values, sizes), denominator, bound = aligned((numbers, abs(steps)), sum)
    return Exact(values - values % sizes, denominator, bound)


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


def _by_distinct_value(node: Operation, operands: Sequence[Vector], schema: Schema) -> Exact | Array:
    size = len(operands[0].data)
    arrays = [each.data.values if isinstance(each.data, Exact) else each.data for each in operands]
    distinct, position = distinct_rows([np.unique(array, return_inverse=True)[1] for array in arrays], size)
    sample = np.zeros(len(distinct[0]), np.int64)
    sample[position] = np.arange(size)
    results = []
    for row, *values in zip(sample.tolist(), *(each[sample].to_list() for each in operands), strict=True):
        try:
            results.append(operations.apply(node, values, schema))
        except Undefined as fault:
            raise UndefinedRow(str(fault), row) from None
    result: Exact | Array = Vector.of(results, node.type).data[position]
    return result
