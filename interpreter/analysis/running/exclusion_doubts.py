"""Slips in facts that only an exclusion reads. They leave a paragraph's value alone, and hide its warning."""

from collections.abc import Iterable, Iterator

from ...facts.tables.factset import OpenFacts
from ...language import tree
from ...language.diagnostics import Diagnostic
from ...language.schema import Table
from ...timeline.resolving.rulebook import Rulebook
from ..account.blank_answers import blank_answers
from ..account.headings import governing_columns, heading_warnings
from ..scope.model import Scope


def doubts_about(
    scope: Scope, conditions: Iterable[tuple[Rulebook, tree.Expression]]
) -> Iterator[Diagnostic]:
    """What the amount reads for itself is left to its own account."""
    facts = scope.context.facts
    if not isinstance(facts, OpenFacts):
        return
    for name, (declared, columns) in sorted(_columns_read(conditions).items()):
        if (sheet := facts.written(name)) is None or not (table := facts.validated(name)) or not table.length:
            continue
        wanted = [
            c for c in declared.columns if c.name in columns - (table.use.columns if table.use else set())
        ]
        names = [each.name for each in wanted] + governing_columns(declared) * (
            name not in scope.amount.tables
        )
        whole = {column for column, cells in table.columns.items() if cells.blank is None}
        yield from heading_warnings(sheet, names, set(names) - whole)
        for column in wanted:
            for omission in blank_answers(declared, table, column, None, scope.context):
                yield from omission.warnings(facts)


def _columns_read(
    conditions: Iterable[tuple[Rulebook, tree.Expression]],
) -> dict[str, tuple[Table, set[str]]]:
    found: dict[str, tuple[Table, set[str]]] = {}
    for book, condition in conditions:
        called = book.reachable([node.name for node in tree.walk(condition) if isinstance(node, tree.Call)])
        for node in tree.walk(condition, *(part for each in called.values() for part in each.parts)):
            if isinstance(node, tree.Fact | tree.HasRow):
                columns = found.setdefault(node.table.name, (node.table, set()))[1]
                columns.update([node.column.name] if isinstance(node, tree.Fact) else [])
    return found
