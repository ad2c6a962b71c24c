"""What can be told of a table's dates only by looking at them all."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from attrs import evolve

from ..language import limits
from ..language.calendar import DAY, Calendar, Period, as_date
from ..language.diagnostics import Diagnostic, refusal, warning
from .decode import Decoded
from .moments import IN_FIGURES, SERIAL, DateStyle, Moment, read_written
from .sheet import Sheet

if TYPE_CHECKING:
    import polars as pl


def date_style(sheet: Sheet, calendar: Calendar) -> DateStyle:
    order, stated = sheet.settings.text("date_order"), sheet.settings.text("date_system")
    systems = {part.date_system or int(stated or 1900) for part in sheet.parts}
    return DateStyle(
        order == "day-first" if order else calendar.day_first,
        calendar.utc_offset,
        int(stated) if stated else systems.pop() if len(systems) == 1 else 0,
        sheet.settings,
    )


def conventions_relied_on(
    sheet: Sheet, columns: Sequence[str], style: DateStyle, short_periods: Sequence[str] = ()
) -> Iterator[Diagnostic]:
    """Warns where nothing in the table bears out the way that its dates are read.

    `short_periods` are the columns of days or less, in which a run of days tells against that way.
    """
    given = {column: sheet.words(column).texts for column in columns if sheet.has(column)}
    given = {column: each for column, each in given.items() if any(t and t[4:5] != "-" for t in each)}
    if not given:
        return
    import polars as pl

    texts = {column: pl.Series(each) for column, each in given.items()}
    if style.day_first is not None and not sheet.settings.text("date_order"):
        pairs = {c: [t.str.extract(IN_FIGURES, n).cast(pl.Int8) for n in (1, 2)] for c, t in texts.items()}
        if not any(((first > 12) | (second > 12)).any() for first, second in pairs.values()):
            ours, theirs = ("day-first", "month-first")[:: 1 if style.day_first else -1]
            hint = sheet.settings.hint(
                "write dates like 2011-10-01", f"date_order: {ours}", f"date_order: {theirs}"
            )
            either = {column: first != second for column, (first, second) in pairs.items()}
            if any(_follow_on_if_swapped(texts[c], pairs[c], style) for c in short_periods if c in texts):
                message = f"but the days in {sheet.table} follow on only if they are {theirs}"
                yield from (evolve(d, severity="error") for d in _first(sheet, either, style, message, hint))
            else:
                yield from _first(
                    sheet, either, style, f"no date in {sheet.table} shows that it is {ours}", hint
                )
    if not sheet.settings.text("date_system") and not all(part.date_system for part in sheet.parts):
        hint = sheet.settings.hint("write dates like 2011-10-01", "date_system: 1900", "date_system: 1904")
        serials = {column: each.str.contains(SERIAL + "(,|$)") for column, each in texts.items()}
        yield from _first(
            sheet, serials, style, "days are counted from 1900, as most spreadsheets count", hint
        )


def _follow_on_if_swapped(texts: "pl.Series", pair: Sequence["pl.Series"], style: DateStyle) -> bool:
    """Such as 10/1, 10/2 and 10/3, which day-first would be the tenth of three months."""
    import polars as pl

    days, months = pair if style.day_first else pair[::-1]
    dates = set(
        pl.DataFrame({"y": texts.str.extract(IN_FIGURES, 3), "m": months, "d": days}).drop_nulls().rows()
    )
    as_read = sum((year, month, day + 1) in dates for year, month, day in dates)
    return sum((year, month + 1, day) in dates for year, month, day in dates) > as_read


def _first(
    sheet: Sheet, marked: dict[str, "pl.Series"], style: DateStyle, message: str, hint: str
) -> Iterator[Diagnostic]:
    for column, flags in marked.items():
        words = sheet.words(column)
        for row in np.flatnonzero(flags.fill_null(False).to_numpy()[words.codes])[:1].tolist():
            text = words.texts[int(words.codes[row])]
            if isinstance(moment := read_written(text.partition(", ")[0], style), Moment):
                date = as_date(moment.date)
                reading = f"{text!r} is read as {date.day} {date:%B %Y}"
                yield warning(f"{reading}: {message}", sheet.place(row, column), hint=hint)
                return


def refuse_midnights(sheet: Sheet, column: str, decoded: Decoded) -> None:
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


def stray_year(sheet: Sheet, column: str, decoded: Decoded, period: Period) -> Iterator[Diagnostic]:
    """Names the row that makes a table longer than any run may be."""
    values = decoded.cells.values
    first, last = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    if period.start(last) - period.start(first) <= limits.RUN_YEARS * 366 * DAY:
        return
    middle = int(np.median(values))
    row = int(values.argmax() if last - middle >= middle - first else values.argmin())
    yield warning(
        f"{sheet.table} spans more than {limits.RUN_YEARS} years, "
        f"from {period.text(first)} to {period.text(last)}",
        sheet.place(row, column),
        hint="is this year mistyped?",
    )
