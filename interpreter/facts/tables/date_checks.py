"""What can be told of a table's dates only by looking at them all."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...language import limits
from ...language.calendar import DAY, Calendar, Period, as_date
from ...language.diagnostics import Diagnostic, refusal, warning
from ..base.model import Array
from ..values.date_formats import SERIAL, DateStyle, Moment, read_written
from .date_order import OpenOrder, half_converted, not_year_first, open_order
from .decode import Decoded
from .faults import cell_fault, quoted
from .raw_table import RawTable, restated

_COUNT_OF_DAYS = re.compile(SERIAL + "(,|$)")


def date_style(sheet: RawTable, calendar: Calendar) -> DateStyle:
    order, stated = sheet.settings.text("date_order"), sheet.settings.text("date_system")
    systems = {part.date_system or int(stated or 1900) for part in sheet.parts}
    return DateStyle(
        order == "day-first" if order else calendar.day_first,
        calendar.utc_offset,
        int(stated) if stated else systems.pop() if len(systems) == 1 else 0,
        sheet.settings,
    )


def doubts_about(
    sheet: RawTable, dates: Sequence[str], calendar: Calendar, short_periods: Sequence[str] = ()
) -> tuple[list[Diagnostic], OpenOrder | None]:
    """What is doubtful in how a table was read, and the order of its dates if nothing in it settles that."""
    style, dates = date_style(sheet, calendar), not_year_first(sheet, dates)
    found = [*sheet.doubts(), *half_converted(sheet, dates, style), *_counted_days(sheet, dates, style)]
    return found, open_order(sheet, dates, style, short_periods)


def _counted_days(sheet: RawTable, columns: Sequence[str], style: DateStyle) -> Iterator[Diagnostic]:
    """Warns of a count of days in a file that does not say from when."""
    if sheet.settings.text("date_system") or all(part.date_system for part in sheet.parts):
        return
    for column in columns:
        words = sheet.words(column)
        if not any(map(str.isdigit, words.beginnings)):
            continue
        serials = [code for code, text in enumerate(words.texts) if _COUNT_OF_DAYS.match(text)]
        if not serials or not (rows := np.isin(words.codes, serials)).any():
            continue
        text = words.texts[words.codes[rows.argmax()]]
        if isinstance(moment := read_written(text.partition(", ")[0], style), Moment):
            date = as_date(moment.date)
            yield warning(
                f"{text!r} is read as {date.day} {date:%B %Y}: "
                "days are counted from 1900, as most spreadsheets count",
                sheet.place_of(text, column),
                code="assumed-date-system",
                hint=sheet.settings.hint(
                    "write dates like 2011-10-01", "date_system: 1900", "date_system: 1904"
                ),
            )
            return


def disagreements(sheet: RawTable, column: str, first: Decoded, second: Decoded) -> Iterator[Diagnostic]:
    """Rows whose period is given twice, differently. Of `second`, only what could be read counts."""
    differs = first.cells.values != second.cells.values
    for unread in (first.bad, second.bad, second.cells.blank):
        if unread is not None:
            differs &= ~unread
    if len(rows := np.flatnonzero(differs)):
        own, other = sheet.words(column), sheet.words(restated(column))
        width, recipe = len(other.texts), sheet.restatement(column)
        lines = (f"columns: {{{column}: {each}}}" for each in (column, recipe))
        yield cell_fault(
            sheet,
            column,
            f"disagrees with its row's {' and '.join(recipe.headings)}",
            rows,
            own.codes[rows].astype(np.int64) * width + other.codes[rows],
            lambda pair: f"{quoted(own.texts[pair // width])} (against {other.texts[pair % width]})",
            sheet.settings.hint("correct whichever is wrong", *lines),
        )


def refuse_midnights(sheet: RawTable, column: str, decoded: Decoded) -> None:
    """Spreadsheets and pandas hold a date as midnight, which is not when the rulebook's day starts."""
    cells = decoded.cells
    rows = np.arange(sheet.length) if cells.blank is None else np.flatnonzero(~cells.blank)
    if not len(rows) or decoded.faults or sheet.settings.text("midnight"):
        return
    if (cells.values[rows].astype(np.int64) % DAY).any():
        return
    if sheet.stores_times(column) or not all(
        re.fullmatch("([0-9-]{10} 00:00)?", text) for text in sheet.words(column).texts
    ):
        otherwise = "give dates (in pandas, .dt.date) for days, or text such as 2011-10-01 00:00 for midnight"
        raise refusal(
            f"column {column}: every time is midnight, which may mean either midnight or the day",
            sheet.place(int(rows[0]), column),
            hint=sheet.settings.hint(otherwise, "midnight: day", "midnight: time"),
        )


def period_doubts(sheet: RawTable, column: str, values: Array, period: Period) -> Iterator[Diagnostic]:
    """`values` are the ordinals in a key column of periods."""
    yield from _stray_year(sheet, column, values, period)
    if period.size < DAY and len(values) > 1:
        yield from _shifted_days(sheet, column, values, period)
        yield from _unturned_midnight(sheet, column, values, period)


def _shifted_days(sheet: RawTable, column: str, values: Array, period: Period) -> Iterator[Diagnostic]:
    """Whole days that are one period late are what the ends of periods look like."""
    first, last = int(values.min()), int(values.max())
    start, stop = period.start(first - 1), period.start(last)
    is_late = start % DAY in (0, period.day_starts) and not (stop - start) % DAY
    if is_late and "times" not in sheet.settings.fields and len(np.unique(values)) == last - first + 1:
        hint = sheet.settings.hint("check what they mean", "times: end", when="they are ends")
        yield warning(
            f"the times in {sheet.table} run from {period.text(first)} to {period.text(last)}, "
            f"as they would if each were the end of its {period.label}, but they are read as starts",
            sheet.place(int(values.argmin()), column),
            code="times-like-ends",
            hint=sheet.settings.hint(hint, "times: start", when="they are starts"),
        )


def _unturned_midnight(sheet: RawTable, column: str, values: Array, period: Period) -> Iterator[Diagnostic]:
    """Some files write the end of a day as 00:00 on that same date, which would move it back a day."""
    if sheet.settings.text("times") != "end":
        return
    values, per_day = values.astype(np.int64), DAY // period.size
    rows = np.flatnonzero(np.diff(values) == 1 - per_day) + 1
    is_first_midnight = period.start(int(values[0]) + 1) % DAY == 0
    rows = rows[(period.start(values[rows] + 1) % DAY == 0) & (not is_first_midnight)]
    if len(rows):
        cause = "follows the last time of its own date, so it may mean the end of that date"
        hint = "write 24:00, or 00:00 on the next date"
        words = sheet.words(column)
        yield cell_fault(
            sheet, column, cause, rows, words.codes[rows], lambda c: quoted(words.texts[c]), hint
        )


def _stray_year(sheet: RawTable, column: str, values: Array, period: Period) -> Iterator[Diagnostic]:
    """Names the row that makes a table longer than any run may be."""
    first, last = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    if period.start(last) - period.start(first) <= limits.RUN_YEARS * 366 * DAY:
        return
    middle = int(np.median(values))
    row = int(values.argmax() if last - middle >= middle - first else values.argmin())
    yield warning(
        f"{sheet.table} spans more than {limits.RUN_YEARS} years, "
        f"from {period.text(first)} to {period.text(last)}",
        sheet.place(row, column),
        code="stray-year",
        hint="is this year mistyped?",
    )
