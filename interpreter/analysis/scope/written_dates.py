"""The dates written in the tables that an amount reads, where an inferred span may stop short of them."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from ...facts.base.model import Integers
from ...facts.tables.index import ALWAYS, FOREVER
from ...facts.tables.table import FROM, TO, Validated
from ...language import limits
from ...language.calendar import DAY
from ...language.types import MOMENTS
from .model import Scope


@frozen(kw_only=True, eq=False)
class WrittenDates:
    """The `instants` that one column gives in these `rows`. Each is within the day that is written."""

    name: str
    table: Validated
    column: str
    rows: Integers
    instants: Integers


def dates_beyond(scope: Scope, *, later: bool) -> Iterator[WrittenDates]:
    """Those before an inferred span, or else `later`. Its last day counts, as that may be the last of a term.

    One that no run could reach, such as 2099-12-31, stands for never.
    """
    is_asked = scope.is_asked.end if later else scope.is_asked.start
    if is_asked or not scope.periods() or not _may_stop_short(scope):
        return
    (first, stop), reach = scope.window, limits.RUN_YEARS * 366 * DAY
    low, high = (stop - DAY, stop + reach) if later else (first - reach, first)
    for name, table, column, rows, instants in _dates(scope):
        if (beyond := (instants >= low) & (instants < high)).any():
            yield WrittenDates(
                name=name, table=table, column=column, rows=rows[beyond], instants=instants[beyond]
            )


def _may_stop_short(scope: Scope) -> bool:
    """Whether the span is inferred, or is that of events, which a lasting amount need not have."""
    if scope.span is None:
        return False
    events = {name for name, table in scope.amount.tables.items() if table.row_exists}
    return scope.span.is_inferred or all(each.table in events for each in scope.span.tables)


def _dates(scope: Scope) -> Iterator[tuple[str, Validated, str, Integers, Integers]]:
    schema, facts = scope.context.schema, scope.context.facts.unrecorded()
    read = {column.fact for column in scope.amount.reads.columns}
    for name, declared in scope.amount.tables.items():
        if not isinstance(table := facts.table(name), Validated):
            continue
        for heading, instants, back in ((FROM, table.keyed.starts, 0), (TO, table.keyed.ends, 1)):
            if instants is not None:
                rows = np.flatnonzero((instants > ALWAYS) & (instants < FOREVER))
                yield name, table, heading, rows, instants[rows] - back
        for column in (each for each in declared.columns if each.fact in read and each.type.kind in MOMENTS):
            if (cells := table.columns.get(column.name)) is not None:
                rows = np.arange(table.length) if cells.blank is None else np.flatnonzero(~cells.blank)
                values = cells.values[rows].astype(np.int64)
                yield name, table, column.name, rows, schema.instant(values, column.type)
