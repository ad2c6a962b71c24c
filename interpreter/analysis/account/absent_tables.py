"""Optional tables that the working looked in and the facts lack, and whether that could have mattered."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

import numpy as np

from ...evaluate.base.context import Context
from ...facts.tables.factset import OpenFacts
from ...language import tree
from ...language.diagnostics import Diagnostic, capped, warning
from ...language.schema import Table
from ...language.tree import Definition
from .keyed_rows import KeyedRows


def absence_warnings(
    table: Table, facts: OpenFacts, context: Context, facts_read: Collection[str]
) -> Iterator[Diagnostic]:
    if (settings := facts.settings(table.name)).flag("absent"):
        return
    taken = [
        f"{column.name} is {context.text(column.default, column.type)}"
        for column in table.columns
        if column.default is not None and column.fact in facts_read
    ]
    outcome = f": {' and '.join(capped(taken, 4))} throughout" if taken else ""
    yield warning(
        f"the facts have no {table.name} table, so the result takes it as empty{outcome}",
        hint=settings.hint("add it, even with no rows", "absent: yes"),
    )


def has_nothing_to_link(
    table: Table, definitions: Collection[Definition], readers: Mapping[str, Sequence[KeyedRows]]
) -> bool:
    """Whether the facts show that a table of links, such as from parts to their group, is rightly absent.

    Such a table only says whose rows to read in other tables. Had it been lost, the rows that it led to would
    be left over. So it is not missed if each subject was measured by rows of its own, and no others were.
    """
    linking = [each for each in definitions if table.name in _tables_in([each])]
    nodes = list(tree.walk(*(part for each in linking for part in each.parts)))
    links = {node.fact for node in nodes if isinstance(node, tree.Related)}
    reads = (node for node in nodes if isinstance(node, tree.Fact | tree.HasRow))
    if not linking or any(node.table.name == table.name and node not in links for node in reads):
        return False  # it holds values of its own
    elsewhere = _tables_in(each for each in definitions if each not in linking)
    for definition in linking:
        timed = [name for name in _tables_in([definition]) if any(r.periods for r in readers.get(name, ()))]
        if not timed or any(name in elsewhere or _has_rows_left_over(readers[name]) for name in timed):
            return False
    return True


def _has_rows_left_over(openings: Sequence[KeyedRows]) -> bool:
    """Whether some row went unused in a period for which another was used."""
    rows = openings[-1]
    used = np.logical_or.reduce([each.used for each in openings if each.table.length == rows.table.length])
    assert rows.periods is not None
    ordinals = rows.periods[1]
    return not used.any() or bool(np.isin(ordinals[~used], ordinals[used]).any())


def _tables_in(definitions: Iterable[Definition]) -> set[str]:
    nodes = tree.walk(*(part for each in definitions for part in each.parts))
    return {node.table.name for node in nodes if isinstance(node, tree.Fact | tree.HasRow)}
