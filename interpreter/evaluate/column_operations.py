"""Operators on whole columns. Rare ones are worked once for each distinct value, by `operations`."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ..language.schema import Schema
from ..language.tree import Operation
from ..language.types import Kind
from . import operations
from .exact import Array, Exact, aligned
from .operations import COMPARE, DIVISION_BY_ZERO, Undefined
from .vectors import Vector, distinct_rows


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
    numeric = isinstance(data[0], Exact)
    result: Exact | Array
    if name in (*COMPARE, "is one of", "least", "greatest"):
        arrays, denominator, bound = aligned(data, max) if numeric else (data, 1, 0)
        if name in COMPARE:
            result = COMPARE[name](*arrays)
        elif name == "is one of":
            result = reduce(np.logical_or, (arrays[0] == other for other in arrays[1:]))
        else:
            extreme = reduce(np.minimum if name == "least" else np.maximum, arrays)
            result = Exact(extreme, denominator, bound) if numeric else extreme
    elif name in ("+", "-", "*") and numeric:
        result = data[0] + data[1] if name == "+" else data[0] - data[1] if name == "-" else data[0] * data[1]
    elif name == "/":
        if len(zeros := np.flatnonzero(data[1].values == 0)):
            raise UndefinedRow(DIVISION_BY_ZERO, int(zeros[0]))
        result = data[0] * data[1].reciprocal()
    elif name in ("negate", "abs", "not"):
        result = -data[0] if name == "negate" else abs(data[0]) if name == "abs" else ~data[0]
    elif name.endswith(" of") and node.type.kind is not Kind.NUMBER:
        result = operations.part_of(node, data[0], schema)
    else:
        result = _by_distinct_value(node, operands, schema)
    return result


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
