"""A yes/no or a choice is blank and takes its default, but may have been missed.

For example, a column is blank in one row, and two others write its default out. More rows must write the
default than leave it blank, or in an optional table just one. In an optional table you are also warned if a
row holds nothing but its name. Fill the cell in.
"""

from collections.abc import Iterator

import numpy as np

from ....evaluate.base.context import Context
from ....facts.base.model import Flags
from ....language.diagnostics import (
    Diagnostic,
    counted,
)
from ....language.schema import Column
from ....language.types import Kind
from ...account.input_audit import InputAudit
from ...account.keyed_rows import KeyedRows
from ..common import table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for table in audit.written.values():
        rows, use = table.rows, table.rows.table.use
        for column in rows.declared.columns:
            if column.name == rows.declared.in_force_while:
                yield from blank_answers(rows, column, rows.used, audit.context)
            elif use is not None and column.name in use.defaulted:
                yield from blank_answers(rows, column, use.defaulted[column.name][:-1], audit.context)


def blank_answers(rows: KeyedRows, column: Column, read: Flags, context: Context) -> Iterator[Diagnostic]:
    """Such a value chooses a branch, and so may decide who is left out. `read` are the rows that count."""
    declared, table = rows.declared, rows.table
    cells = table.columns.get(column.name)
    if column.default is None or column.type.kind not in (Kind.BOOLEAN, Kind.ENUMERATION):
        return
    if cells is None or cells.blank is None:
        return
    doubtful = cells.blank & read
    # Many people fill in only the exceptions. Someone who writes the default out has not done that.
    written = int(np.count_nonzero((cells.values == column.default) & ~cells.blank))
    if written > (0 if declared.optional else np.count_nonzero(cells.blank)):
        why = f"though {counted(written, 'other row')} {'writes' if written == 1 else 'write'} that out"
    elif declared.optional and cells.blank.all():
        for other in (table.columns[each.name] for each in declared.columns if each.name in table.columns):
            doubtful &= False if other.blank is None else other.blank
        why = "which is the same as having no row"
    else:
        return
    if len(blank := np.flatnonzero(doubtful)):
        yield table_warning(
            rows.facts,
            rows.name,
            f"{column.name} is blank in {counted(len(blank), 'row')} of {table.source} "
            f"and is taken as {context.text(column.default, column.type)}, {why}",
            code="blank-cells",
            remedy="fill it in",
            places=rows.places(blank, column.name),
            names=[column.name],
        )
