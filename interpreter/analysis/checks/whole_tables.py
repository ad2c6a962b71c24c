"""The checks of values and rows, for a table on its own, as `facts` shows it."""

from collections.abc import Iterator

from ...language.diagnostics import Diagnostic
from ...timeline.resolving.timeline import Timeline
from ..account.keyed_rows import KeyedRows
from .inputs.unexpected_rows import unexpected_rows
from .inputs.unusual_values import unusual_values


def about_every_row(timeline: Timeline, rows: KeyedRows) -> Iterator[Diagnostic]:
    every = ~rows.none()
    for column in rows.declared.columns:
        yield from unusual_values(rows, column, every)
    yield from unexpected_rows(timeline, rows, every)
