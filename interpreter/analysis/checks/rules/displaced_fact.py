"""A column is filled in for periods in which a clause works that fact out, so it is not used.

For example, an amendment gives a formula for a price that used to be an input, and the file still has prices.
If that is meant, leave the column out, or leave it blank for those periods.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ....evaluate.base.context import Context
from ....language.diagnostics import (
    Diagnostic,
    WemrulesError,
    warning,
)
from ....language.reads import reads
from ....language.tree import Definition
from ....language.types import Kind
from ....timeline.model import Version
from ...settlement.settle import Evaluation
from ..common import formulas_used


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    context = evaluation.scope.context
    for definition, version in formulas_used(evaluation.scope):
        if definition.name in context.schema.facts:
            # A table that only the displaced fact needed is no part of the run, so its faults do not stop it.
            with suppress(WemrulesError):
                yield from _displaced(context, definition, version)


def _displaced(context: Context, definition: Definition, version: Version) -> Iterator[Diagnostic]:
    column = context.schema.facts[definition.name]
    if column in reads(definition).columns:
        return
    table = context.facts.table(column.table)
    cells = table.cells(column.name) if table is not None and table.length else None
    if table is None or cells is None:
        return
    given = np.ones(table.length, np.bool_) if cells.blank is None else ~cells.blank
    for key in context.schema.tables[column.table].keys:
        periods = table.cells(key.name) if key.type.kind is Kind.PERIOD else None
        if periods is not None:
            timeline, instants = (
                context.timeline,
                context.schema.instant(periods.values.astype(np.int64), key.type),
            )
            eras = [era for era in timeline.eras if timeline.book(era).version(definition.name) is version]
            given &= np.isin(np.searchsorted(timeline.boundaries, instants, side="right"), eras)
    if given.any():
        clause = f"clause {version.clause}" if version.clause[0].isdigit() else version.clause
        yield warning(
            f"the {column.name} column of {table.source} is not used while {clause} works out {column.fact}",
            code="displaced-fact",
            table=column.table,
            clause=version.clause,
            hint="if that is meant, leave the column out, or leave it blank for those periods",
        )
