"""Standing data over the course of a period that is longer than the finest."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...facts.base.model import Cells, FactTable
from ...language import tree
from ...language.calendar import Calendar, Period
from ...language.reads import reads
from ...language.tree import Definition
from .exact import Array

_CELLS_AT_ONCE = 1 << 18


def rows_through(
    table: FactTable, keys: Sequence[Array], ordinals: Array, period: Period, calendar: Calendar
) -> Iterator[tuple[Array, Array]]:
    """Some positions in `ordinals`, and for each the table's row (or -1) at every step of its period."""
    finest = calendar.periods[0]
    for ordinal in np.unique(ordinals).tolist():
        first, stop = (finest.containing(period.start(edge)) for edge in (ordinal, ordinal + 1))
        instants, chosen = finest.start(np.arange(first, stop)), np.flatnonzero(ordinals == ordinal)
        for positions in np.array_split(
            chosen, min(len(chosen), 1 + len(chosen) * len(instants) // _CELLS_AT_ONCE)
        ):
            repeated = [np.repeat(key[positions], len(instants)) for key in keys]
            rows = table.rows(repeated, np.tile(instants, len(positions)))
            yield positions, rows.reshape(len(positions), len(instants))


def first_rows(found: Array) -> Array:
    """The first row in force in each line of `rows_through`, or -1."""
    first: Array = found[np.arange(len(found)), (found >= 0).argmax(axis=1)]
    return first


def changes(found: Array, cells: Cells) -> Array:
    """Whether each line of `rows_through` holds more than one value of a column. Blanks do not count."""
    given = found >= 0 if cells.blank is None else (found >= 0) & ~cells.blank[found]
    first = first_rows(np.where(given, found, -1))
    differs: Array = (given & (cells.values[found] != cells.values[first][:, None])).any(axis=1)
    return differs


def stands_for_period(node: tree.Fact, own: Definition) -> bool:
    """Whether a dated fact is read once for the whole of the definition's own period."""
    if not node.table.dated or own.period_position is None:
        return False
    within = {each.variable.text for each in reads(own).bindings if each.within is not None}
    names = reads(node.arguments[-1]).variables
    return own.parameters[own.period_position].name in names and not names & within
