"""Reads one fact, and where it came from, for the tracing evaluator."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from attrs import frozen

from ...facts.base.model import FactTable, Origin
from ...language import tree
from ...language.types import Kind, Type
from ..base.context import Context


@frozen(kw_only=True)
class TracedFact:
    """With no `value`, `missing` says why. `origin` is its row, even where the cell is blank."""

    value: Any = None
    origin: Origin | None = None
    defaulted: bool = False
    missing: str = ""


def read(context: Context, node: tree.Fact | tree.HasRow, arguments: Sequence[int]) -> TracedFact:
    table, keys = context.facts.table(node.table.name), list(arguments)
    if table is None and not node.table.optional:
        return TracedFact(missing=f"the facts have no {node.table.name} table")
    instant = context.schema.instant(keys.pop(), node.arguments[-1].type) if node.table.dated else None
    row = -1 if table is None else row_for(table, keys, instant)
    if isinstance(node, tree.HasRow):
        heading = node.table.keys[0].name if node.table.keys else node.table.columns[0].name
        return TracedFact(value=row >= 0, origin=table.origin(row, heading) if table and row >= 0 else None)
    value = origin = None
    if table is not None and row >= 0:
        value = cell_value(table, row, node.column.name, node.type)
        origin = table.origin(row, node.column.name)
    if value is not None:
        if table is not None and table.use is not None:
            table.use.valued[row] = True
        return TracedFact(value=value, origin=origin)
    if node.column.default is not None and (row >= 0 or node.table.optional):
        return TracedFact(value=node.column.default, origin=origin, defaulted=True)
    return TracedFact(origin=origin, missing="it is blank" if row >= 0 else f"{node.table.name} has no row")


def row_for(table: FactTable, keys: Sequence[int], instant: int | None) -> int:
    if not table.length or (not keys and not table.varies_in_time):
        return 0 if table.length else -1
    instants = np.array([instant], np.int64) if table.varies_in_time else None
    return int(table.rows([np.array([key], np.int64) for key in keys], instants)[0])


def cell_value(table: FactTable, row: int, column: str, type_: Type) -> Any:
    cells = table.cells(column)
    if cells is None or (cells.blank is not None and cells.blank[row]):
        return None
    if type_.kind is Kind.BOOLEAN:
        return bool(cells.values[row])
    value = int(cells.values[row])
    return Fraction(value, cells.denominator) if type_.kind is Kind.NUMBER else value
