"""The row of facts behind one input of a derivation."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from attrs import frozen

from ...evaluate.base.context import Context
from ...facts.base.model import FactTable
from ...facts.source import Facts
from ...facts.tables.raw_table import RawTable
from ...facts.tables.supplied import SUPPLIED
from ...facts.tables.table import FROM, TO, Validated
from ...language.calendar import DAY, read_moment
from ...language.diagnostics import WemrulesError, refusal
from ...language.schema import Column, Table
from ...language.types import MOMENTS, Kind, Type
from ...timeline.selection import Rules, timeline_of

_NEIGHBOURS = 2


@frozen
class InputRow:
    """`cells` are the values as they were read, and "" where blank."""

    origin: str
    cells: tuple[str, ...]
    is_wanted: bool


@frozen
class InputRows:
    """One row of a table, among its neighbours.

    Attributes:
        columns: The declared columns that the facts have, each with its unit.
        column: The one that holds the input; "" if the input is only that there is a row.
        note: How the value was derived, or why it is doubtful.
    """

    table: str
    summary: str
    columns: tuple[tuple[str, str], ...]
    column: str
    rows: tuple[InputRow, ...]
    note: str


def input_rows(name: str, keys: Sequence[str], facts: Facts, rules: Rules) -> InputRows:
    """`name` and `keys` are those of a derivation's step: a fact, or an amount that was supplied."""
    timeline = timeline_of(rules)
    schema = timeline.schema
    context = Context(timeline, facts._open(schema, timeline.library.layouts))
    if name not in schema.facts and name not in schema.row_tests:
        return _supplied_row(name, keys, context)
    column = schema.facts.get(name)
    declared = schema.tables[column.table] if column else schema.row_tests[name]
    table = context.facts.table(declared.name)
    if table is None:
        raise _no_row(name, keys)
    row = _row(name, table, [key.type for key in declared.keys], keys, context, dated=declared.dated)
    near = range(max(0, row - _NEIGHBOURS), min(table.length, row + _NEIGHBOURS + 1))
    cells = {(key.name, ""): _cells(table, key, near, context) for key in declared.keys}
    cells |= _dates(declared, table, near)
    for each in declared.columns:
        if table.cells(each.name) is not None:
            unit = schema.unit_text(each.type) if each.type.kind is Kind.NUMBER else ""
            cells[each.name, unit] = _cells(table, each, near, context)
    wanted = column.name if column else ""
    rows = (
        InputRow(str(table.origin(at, wanted)), tuple(texts), at == row)
        for at, *texts in zip(near, *cells.values(), strict=True)
    )
    note = table.origin(row, wanted).note
    return InputRows(declared.name, declared.summary, tuple(cells), wanted, tuple(rows), note)


def _supplied_row(name: str, keys: Sequence[str], context: Context) -> InputRows:
    table, timeline = context.supplied.get(name), context.timeline.whole
    signatures = (timeline.book(era).signature(name) for era in timeline.eras)
    own = next(filter(None, signatures), None)
    if table is None or own is None:
        raise _no_row(name, keys)
    types, schema = own.signature[:-1], context.schema
    row = _row(name, table, types, keys, context)
    value = _cells(table, Column(SUPPLIED, "value", own.type), [row], context)
    origin = table.origin(row, "value")
    return InputRows(
        SUPPLIED,
        "Values that are given in place of working them out",
        (
            ("amount", ""),
            *((schema.type_text(each), "") for each in types),
            ("value", schema.unit_text(own.type)),
        ),
        "value",
        (InputRow(str(origin), (name, *keys, *value), True),),
        origin.note,
    )


def _row(
    name: str,
    table: FactTable,
    types: Sequence[Type],
    keys: Sequence[str],
    context: Context,
    *,
    dated: bool = False,
) -> int:
    try:
        moments = [Type(Kind.TIME)] if dated and len(keys) > len(types) else []
        pairs = zip(keys, [*types, *moments], strict=True)
        codes = [np.array([_code(text, type_, context)], np.int64) for text, type_ in pairs]
        rows = table.rows(codes[: len(types)], codes[-1] if moments else None)
    except ValueError:
        raise _no_row(name, keys) from None
    if not len(rows) or rows[0] < 0:
        raise _no_row(name, keys)
    return int(rows[0])


def _code(text: str, type_: Type, context: Context) -> int:
    """The reverse of `Context.text`. Raises ValueError."""
    schema = context.schema
    if type_.kind is Kind.ENTITY:
        return context.facts.members(type_.name).index(text)
    if type_.kind is Kind.ENUMERATION:
        return schema.enumerations[type_.name].index(text)
    instant = read_moment(text, schema.calendar.day_starts, month_will_do=True)
    if instant is None or type_.kind not in MOMENTS:
        raise ValueError(text)
    if type_.kind is Kind.PERIOD:
        return schema.period(type_).containing(instant)
    return instant // DAY if type_.kind is Kind.DATE else instant


def _cells(table: FactTable, column: Column, rows: Sequence[int], context: Context) -> list[str]:
    cells = table.cells(column.name)
    assert cells is not None

    def text(row: int) -> str:
        if cells.blank is not None and cells.blank[row]:
            return ""
        code = int(cells.values[row])
        is_number = column.type.kind is Kind.NUMBER
        return context.text(Fraction(code, cells.denominator) if is_number else code, column.type)

    return [text(row) for row in rows]


def _dates(declared: Table, table: FactTable, rows: range) -> dict[tuple[str, str], list[str]]:
    """A dated table's `from` and `to`, as they were written."""
    sheet = table.where if isinstance(table, Validated) else None
    if not isinstance(sheet, RawTable):
        return {}
    wanted = {FROM: declared.dated, TO: declared.ends}
    columns = {name: sheet.words(name) for name in wanted if wanted[name] and sheet.has(name)}
    return {(name, ""): [each.texts[int(each.codes[row])] for row in rows] for name, each in columns.items()}


def _no_row(name: str, keys: Sequence[str]) -> WemrulesError:
    return refusal(f"the facts have no row for {name}({', '.join(keys)})")
