"""A blank yes/no or choice that took its default, where its column suggests that it was missed."""

from collections.abc import Iterator

import numpy as np

from ...evaluate.base.context import Context
from ...facts.base.model import Flags
from ...facts.tables.table import Validated
from ...language.diagnostics import counted
from ...language.schema import Column, Table
from ...language.types import Kind
from .keyed_rows import KeyedRows
from .unreadable import Omission

_MOST_PLACES = 5


def blanks_read(rows: KeyedRows, context: Context) -> Iterator[Omission]:
    declared, use = rows.schema.tables[rows.name], rows.table.use
    for column in declared.columns:
        if column.name == declared.in_force_while:
            yield from blank_answers(declared, rows.table, column, rows.used, context)
        elif use is not None and column.name in use.defaulted:
            yield from blank_answers(declared, rows.table, column, use.defaulted[column.name][:-1], context)


def blank_answers(
    declared: Table, table: Validated, column: Column, read: Flags | None, context: Context
) -> Iterator[Omission]:
    """Such a value chooses a branch, and so may decide who is left out. `read` are the rows that count."""
    cells = table.columns.get(column.name)
    if column.default is None or column.type.kind not in (Kind.BOOLEAN, Kind.ENUMERATION):
        return
    if cells is None or cells.blank is None:
        return
    doubtful = cells.blank if read is None else cells.blank & read
    # Many people fill in only the exceptions. Someone who writes the default out has not done that.
    written = int(np.count_nonzero((cells.values == column.default) & ~cells.blank))
    default, why = context.text(column.default, column.type), ""
    if written > (0 if declared.optional else np.count_nonzero(cells.blank)):
        why = f"though {counted(written, 'other row')} {'writes' if written == 1 else 'write'} that out"
    elif declared.optional and cells.blank.all():
        for other in (table.columns[each.name] for each in declared.columns if each.name in table.columns):
            doubtful = doubtful & (False if other.blank is None else other.blank)
        why = "which is the same as having no row"
    if why and len(rows := np.flatnonzero(doubtful)):
        yield Omission(
            table=declared.name,
            kind="blank-cells",
            message=f"{column.name} is blank in {counted(len(rows), 'row')} of {table.source} "
            f"and is taken as {default}, {why}",
            places=[table.origin(int(row), column.name) for row in rows[:_MOST_PLACES]],
            remedy="fill it in",
        )
