"""A validated table, and the checks that span its rows."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from attrs import field, frozen

from ...language.calendar import Calendar
from ...language.diagnostics import Diagnostic, counted
from ...language.schema import Table
from ..base.model import Array, Cells, Flags, Integers, Origin, RowUse
from ..values.cell_parsers import CellParser, Ordinal
from .decode import Decoded
from .faults import cell_fault, pair_fault
from .index import ALWAYS, FOREVER, DatedIndex, KeyIndex
from .raw_table import Rows

FROM, TO = "from", "to"


def date_columns(table: Table) -> list[str]:
    return [name for name, is_declared in ((FROM, table.dated), (TO, table.ends)) if is_declared]


@frozen(eq=False)
class Key:
    column: str
    decoded: Decoded
    reader: CellParser


@frozen(eq=False)
class Keyed:
    """A table's index, which is of use only if no key and no row has a fault.

    `keys` are each row's codes. It holds from `starts` until `ends`, where the table gives them.
    """

    index: KeyIndex | DatedIndex
    span: tuple[int, int] | None
    faults: tuple[Diagnostic, ...]
    keys: Sequence[Array] = ()
    starts: Integers | None = None
    ends: Integers | None = None


@frozen(eq=False)
class Validated:
    """A `FactTable`. `in_force` has a last element for row -1. Every look-up is noted in `use`."""

    where: Rows
    length: int
    columns: Mapping[str, Cells]
    keyed: Keyed
    in_force: Flags | None = None
    use: RowUse | None = None
    qualities: Mapping[str, Mapping[str, Flags]] = field(factory=dict)

    @property
    def source(self) -> str:
        return self.where.source

    @property
    def varies_in_time(self) -> bool:
        return isinstance(self.keyed.index, DatedIndex)

    def cells(self, column: str) -> Cells | None:
        if self.use is not None:
            self.use.columns.add(column)
        return self.columns.get(column)

    def rows(self, keys: Sequence[Integers], instants: Integers | None = None) -> Integers:
        index = self.keyed.index
        if isinstance(index, KeyIndex):
            rows = index.rows(keys)
            if not keys and instants is not None:
                rows = rows.repeat(len(instants))
        elif instants is None:
            raise ValueError(f"{self.source} varies in time, so its rows need instants")
        else:
            rows = index.rows(keys, instants)
        if self.use is not None:
            self.use.note_rows(rows)
        return rows if self.in_force is None else np.where(self.in_force[rows], rows, -1)

    def origin(self, row: int, column: str) -> Origin:
        return self.where.origin(row, column)

    def span(self) -> tuple[int, int] | None:
        return self.keyed.span


def index_rows(
    name: str,
    where: Rows,
    length: int,
    keys: Sequence[Key],
    calendar: Calendar,
    since: Decoded | None = None,
    until: Decoded | None = None,
) -> Keyed:
    """Indexes the rows whose keys and dates could be read, and reports those in conflict."""
    unread = [d.bad for d in (*(key.decoded for key in keys), since, until) if d and d.bad is not None]
    starts = _instants(since, ALWAYS, lambda instant: instant)
    ends = _instants(until, FOREVER, lambda date: calendar.start_of_day(date + 1))
    faults = []
    if starts is not None and ends is not None:
        backwards = (ends <= starts) & ~np.logical_or.reduce([np.zeros(length, np.bool_), *unread])
        if len(rows := np.flatnonzero(backwards)):
            cause = f"is before its row's `{FROM}`"
            faults.append(
                cell_fault(where, TO, cause, rows, ends[rows] - 1, lambda t: calendar.day_text(int(t)))
            )
            unread.append(backwards)
    kept = np.flatnonzero(~np.logical_or.reduce(unread)) if unread else None
    chosen = slice(None) if kept is None else kept
    values = [key.decoded.cells.values[chosen] for key in keys]

    def report(pairs: Integers, message: str, column: str, hint: str) -> None:
        def spell(row: int) -> str:
            return ", ".join(key.reader.spell(int(key.decoded.cells.values[row])) for key in keys)

        if len(pairs):
            faults.append(
                pair_fault(where, column, message, pairs if kept is None else kept[pairs], spell, hint)
            )

    index: KeyIndex | DatedIndex
    if starts is None and ends is None:
        index = KeyIndex(values, length if kept is None else len(kept))
    else:
        starts = np.full(length, ALWAYS) if starts is None else starts
        ends = np.full(length, FOREVER) if ends is None and until else ends
        index = DatedIndex(values, starts[chosen], None if ends is None else ends[chosen])
        message = f"{name} has {counted(len(index.overlaps), 'row')} whose dates overlap another's"
        hint = f"`{TO}` is included and a blank one never ends; end one row before the other starts"
        report(index.overlaps, message, FROM, hint)
    names = list(dict.fromkeys(key.column for key in keys))
    if since:
        names.append(FROM)
    message = f"{name} has {counted(len(index.repeats), 'duplicate row')}"
    hint = f"give one row for each {' and '.join(names)}" if names else "give one row only"
    report(index.repeats, message, names[0] if names else "", hint)
    periods = [v for key, v in zip(keys, values, strict=True) if isinstance(key.reader, Ordinal) and len(v)]
    span = (int(periods[0].min()), int(periods[0].max())) if periods else None
    return Keyed(index, span, tuple(faults), values, starts, ends)


def _instants(dates: Decoded | None, blank: int, instant: Callable[[Integers], Integers]) -> Integers | None:
    """None if every cell is blank."""
    if dates is None or not len(dates.cells.values):
        return None
    instants = instant(dates.cells.values.astype(np.int64))
    if dates.cells.blank is None:
        return instants
    return None if dates.cells.blank.all() else np.where(dates.cells.blank, blank, instants)
