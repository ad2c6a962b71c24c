"""What a run should say about the formulas that it reads: doubtful wording, and facts that they displace."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from ...language import tree
from ...language.diagnostics import Diagnostic, WemrulesError, warning
from ...language.tree import Definition
from ...language.typecheck.lints import lint_warnings
from ...language.types import Kind
from ...timeline.model import Version
from .context import Context


def formula_warnings(context: Context, used: Iterable[tuple[Definition, Version]]) -> Iterator[Diagnostic]:
    yield from sorted(context.doubts.values(), key=str)
    for definition, version in {own.formula: (own, version) for own, version in used}.values():
        yield from lint_warnings(definition, context.schema)
        if definition.name in context.schema.facts:
            # A table that only the displaced fact needed is no part of the run, so its faults do not stop it.
            with suppress(WemrulesError):
                yield from _displaced_facts(context, definition, version)


def _displaced_facts(context: Context, definition: Definition, version: Version) -> Iterator[Diagnostic]:
    column = context.schema.facts[definition.name]
    if any(isinstance(node, tree.Fact) and node.column == column for node in tree.walk(*definition.parts)):
        return
    table = context.facts.table(column.table)
    cells = table.cells(column.name) if table is not None and table.length else None
    if table is None or cells is None:
        return
    given = np.ones(table.length, np.bool_) if cells.blank is None else ~cells.blank
    for key in context.schema.tables[column.table].keys:
        periods = table.cells(key.name) if key.type.kind is Kind.PERIOD else None
        if periods is not None and version.commences is not None:
            given &= context.schema.instant(periods.values.astype(np.int64), key.type) >= version.commences
    if given.any():
        clause = f"clause {version.clause}" if version.clause[0].isdigit() else version.clause
        yield warning(
            f"the {column.name} column of {table.source} is not used while {clause} works out {column.fact}",
            hint="if that is meant, leave the column out, or leave it blank for those periods",
        )
