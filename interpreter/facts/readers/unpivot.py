"""A part with one row for each day, read as if it had one for each interval."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from attrs import evolve

from ...language.calendar import DAY, Period, clock_text
from ...language.diagnostics import Diagnostic, Place, choose_from, refusal
from ..base.csv_spans import PlainColumns, interleaved
from ..base.model import Origin
from ..base.parts import Batch, Batches, Columns, TablePart, cell_of, folded
from ..base.sources_file import as_written
from ..headers.across import IntervalColumns, interval_columns
from ..headers.headings import Headings


class Unpivoted(TablePart):
    """Each line of the part becomes one for each interval. The values are a last column."""

    def __init__(self, part: TablePart, headings: Headings) -> None:
        assert headings.period
        self._part = part
        self.name, self.notation, self.date_system = part.name, part.notation, part.date_system
        self.doubts, self.remarks, self.passed_over = part.doubts, part.remarks, part.passed_over
        self.may_have_totals = part.may_have_totals
        stated, period = headings.settings.mapping("across"), headings.period[1]
        date, names = stated.get("date") or stated["day"], list(map(folded, part.headings))
        if folded(date.text()) not in names:
            hint = choose_from(date.text(), filter(None, part.headings))
            raise date.error(f"{part.name} has no column {date.text()!r}", hint)
        run = _only_run(part, headings, period)
        _require_no_stray_interval(part, headings, run)
        self._date = names.index(folded(date.text()))
        self._across = run.positions
        self._times = _times(part, headings, run, period)
        self.rows_per_line = self._count = len(run.marks)
        kept = ("" if at in run.positions else heading for at, heading in enumerate(part.headings))
        self.headings = [*kept, stated["value"].text()]
        self.first_line = part.first_line * self._count
        self._value = width = len(part.headings)
        self.notes = [((part.first_line - 1) * self._count, [*[""] * width, run.wording])]
        for line, cells in part.notes:
            padded = [*cells[:width], *[""] * (width - len(cells))]
            over_values = " ".join(dict.fromkeys(padded[at] for at in run.positions)).strip()
            self.notes.append((line * self._count, [*padded, over_values]))

    def batches(self, positions: Sequence[int]) -> Batches:
        inner = sorted({*positions, self._date, *self._across} - {self._value})
        for work in self._part.batches(inner):
            yield partial(self._batch, work, positions)

    def origin(self, line: int, position: int | None) -> Origin:
        origin = self._part.origin(*self._cell(line, position))
        is_value = position == self._value and not origin.cell
        heading = self._part.headings[self._across[line % self._count]]
        return evolve(origin, note=f"under {heading}") if is_value else origin

    def place(self, line: int, position: int | None) -> Place:
        return self._part.place(*self._cell(line, position))

    def heading_place(self, position: int | None) -> Place:
        return self._part.heading_place(self._cell(0, position)[1])

    def _cell(self, line: int, position: int | None) -> tuple[int, int | None]:
        line, index = divmod(line, self._count)
        return line, self._across[index] if position == self._value else position

    def _batch(self, work: Callable[[], Batch], positions: Sequence[int]) -> Batch:
        import polars as pl

        batch, count = work(), self._count
        length, lines = batch.length, np.arange(batch.length) if batch.lines is None else batch.lines
        rows, indexes = np.divmod(np.arange(length * count), count)
        columns = {at: batch.columns[at].gather(rows) for at in positions if at != self._value}
        if self._date in columns:
            dates = columns[self._date].str.strip_chars().replace("", None)
            columns[self._date] = dates + pl.Series(self._times).gather(indexes)
        whole: Columns = columns
        if isinstance(batch.columns, PlainColumns):
            whole = PlainColumns(
                {self._value: interleaved([batch.columns.spans[at] for at in self._across])}, columns
            )
        else:
            values = pl.concat([batch.columns[at] for at in self._across], rechunk=True)
            columns[self._value] = values.gather(indexes * length + rows)
        return Batch(
            columns=whole,
            length=length * count,
            line_count=batch.line_count * count,
            lines=lines[rows] * count + indexes,
            broken=list(map(self._moved, batch.broken)),
            doubts=list(map(self._moved, batch.doubts)),
            last=self._last_line(batch.last) if batch.last else (),
        )

    def _last_line(self, cells: Sequence[str | None]) -> list[str | None]:
        """By this part's columns. No one figure stands for the line, so the last cell is only not blank."""
        return [*cells[: self._value], *[None] * (self._value - len(cells)), "several figures"]

    def _moved(self, found: Diagnostic) -> Diagnostic:
        """From a cell of the wide part to the same cell of this one."""
        line, position = cell_of(found)
        place = evolve(found.places[0], line=line * self._count)
        if position in self._across:
            place = Place("", place.line + self._across.index(position), len(self.headings))
        return evolve(found, places=(place,))


def _only_run(part: TablePart, headings: Headings, period: Period) -> IntervalColumns:
    runs = interval_columns(["" if headings.is_ignored(each) else each for each in part.headings])
    runs = [run for run in runs if run.length or not run.is_numbered] or runs
    if len(runs) != 1 or runs[0].length != period.seconds:
        raise refusal(
            f"{part.name} does not have one column for each {period.label} of a day, in order",
            part.heading_place(None),
            details=[
                f"it has {len(run.marks)} columns from {run.first_to_last(part.headings)}" for run in runs
            ],
            hint=f"head one set of columns with times {period.seconds // 60} minutes apart, "
            f"or with the numbers from 1 to {DAY // period.seconds}",
        )
    return runs[0]


def _require_no_stray_interval(part: TablePart, headings: Headings, run: IntervalColumns) -> None:
    """The first or last of a day's columns may be headed unlike the rest, as "Midnight" or "23:30*"."""
    if len(run.marks) * run.length == DAY:
        return
    for at in (run.positions[0] - 1, run.positions[-1] + 1):
        heading = part.headings[at] if 0 <= at < len(part.headings) else ""
        if re.search("[0-9]:[0-9]|24|midnight|noon", heading, re.IGNORECASE) and not headings.is_ignored(
            heading
        ):
            raise refusal(
                f"the column {heading!r} of {part.name} is not headed like the other times",
                part.heading_place(at),
                hint=headings.settings.hint(
                    f"head it as {part.headings[run.positions[0]]!r} is",
                    f"ignore: [{as_written(heading)}]",
                    when="it is something else",
                ),
            )


def _times(part: TablePart, headings: Headings, run: IntervalColumns, period: Period) -> list[str]:
    """What follows the date for each column, as for a period that is given in several columns."""
    settings, place = headings.settings, part.heading_place(run.positions[0])
    are_ends, stated = settings.text("times") == "end", settings.mapping("across")
    if "times" not in settings.fields and run.seem_to_be_ends(period):
        message = f"the headings of {part.name} seem to be the times at which each {period.label} ends"
        raise refusal(message, place, hint=settings.hint("head each with its start", "times: end"))
    if "day" in stated and run.is_numbered:
        return [f", number {index + 1}" for index in range(len(run.marks))]
    if "date" in stated and run.cross_midnight(are_ends):
        message = f"the times in the headings of {part.name} pass midnight, so they are not all on one date"
        raise refusal(
            message,
            place,
            hint=f"in `across`, write `day` for `date` if each row starts at {clock_text(period.day_starts)}",
        )
    starts = run.starts(are_ends)
    if "day" in stated and run.cross_midnight(are_ends) and period.day_starts in starts[1:]:
        message = f"the times in the headings of {part.name} are not those of one day, from midnight or from "
        raise refusal(message + clock_text(period.day_starts), place)
    joint = "at" if "date" in stated else "time"
    return [f", {joint} {clock_text(start + period.seconds * are_ends)}" for start in starts]
