"""Dates such as 6/1/2009 in a table that never shows which figure is the month.

The rulebook's convention decides, with a warning, unless something tells against it.
"""

import datetime as dt
import re
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np
from attrs import evolve, frozen

from ...language.calendar import as_date, date_number
from ...language.diagnostics import Diagnostic
from ..values.date_formats import DASHES, IN_FIGURES, DateStyle, Moment, date_orders, read_written
from .raw_table import RawTable


@frozen(eq=False)
class OpenOrder:
    """`dates` are those of each column as they are read, each with the first text that gives it."""

    sheet: RawTable
    ours: str
    theirs: str
    dates: Mapping[str, Mapping[dt.date, str]]
    short_periods: Collection[str]

    def judged(self, stated: Mapping[str, str]) -> Diagnostic:
        """By this table's dates, and by the order that is `stated` for each other table."""
        table = self.sheet.table
        if others := [other for other, order in stated.items() if order == self.theirs]:
            return self._about(f"but {others[0]} is said to be {self.theirs}")
        for column, dates in self.dates.items():
            is_short, run = column in self.short_periods, _followers(dates)
            if is_short and _followers({_swapped(date) for date in dates}) > run:
                return self._about(f"but the days in {table} follow on only if they are {self.theirs}")
            # A few days of one January are ordinary in periods, but not as the dates of changes.
            several = {date.year if is_short else date for date in dates}
            if len(several) > 1 and not run and all(date.month == 1 for date in dates):
                return self._about(f"but every date in this column is the first of a month if {self.theirs}")
        doubt = self._about(f"no date in {table} shows that it is {self.ours}")
        return evolve(doubt, severity="warning", code="assumed-date-order")

    def against(self, spans: Mapping[str, range]) -> Iterator[Diagnostic]:
        """Refuses days that lie among those of other tables only if they are read the other way."""
        dates = {date for column in self.short_periods for date in self.dates.get(column, ())}
        if not _overlapping(dates, spans) and (others := _overlapping(set(map(_swapped, dates)), spans)):
            yield self._about(f"but {self.sheet.table} shares days with {others[0]} only if {self.theirs}")

    def _about(self, cause: str) -> Diagnostic:
        column, date, text = next(
            (column, date, text)
            for column, dates in self.dates.items()
            for date, text in dates.items()
            if date.day != date.month
        )
        lines = (f"date_order: {order}" for order in (self.ours, self.theirs))
        return Diagnostic(
            f"{text!r} is read as {date.day} {date:%B %Y}: {cause}",
            (self.sheet.place_of(text, column),),
            hint=self.sheet.settings.hint("write dates like 2011-10-01", *lines),
        )


def not_year_first(sheet: RawTable, columns: Sequence[str]) -> list[str]:
    """The columns with some date that does not start like 2011-, which are all that can be in doubt."""
    starts = {each: sheet.words(each).beginnings for each in filter(sheet.has, columns)}
    return [column for column in starts if not all(re.fullmatch("([0-9]{4}-)?", s) for s in starts[column])]


def open_order(
    sheet: RawTable, columns: Sequence[str], style: DateStyle, short_periods: Collection[str] = ()
) -> OpenOrder | None:
    """None if the order is stated, or shown by some date, or makes no difference."""
    if style.day_first is None or sheet.settings.text("date_order"):
        return None
    dates: dict[str, dict[dt.date, str]] = {}
    for column in columns:
        words, firsts = sheet.words(column), dict[str, str]()
        for text in words.spelt(np.sort(np.unique(words.codes, return_index=True)[1])):
            if found := re.search(IN_FIGURES, text.translate(DASHES)):
                if max(int(found[1]), int(found[2])) > 12:
                    return None
                firsts.setdefault(found[0], text)
        for figures, text in firsts.items():
            if isinstance(moment := read_written(figures, style), Moment):
                dates.setdefault(column, {}).setdefault(as_date(moment.date), text)
    if all(date.day == date.month for each in dates.values() for date in each):
        return None
    return OpenOrder(sheet, *date_orders(style), dates, short_periods)


def half_converted(sheet: RawTable, columns: Sequence[str], style: DateStyle) -> Iterator[Diagnostic]:
    """A spreadsheet set to the other order swaps the dates that it can, and leaves the rest as text."""
    if sheet.settings.text("date_order") or not any(part.date_system for part in sheet.parts):
        return
    for column in columns:
        words = sheet.words(column)
        left = [found for text in words.texts if (found := re.match(IN_FIGURES, text))]
        if not left or not all(max(int(found[1]), int(found[2])) > 12 for found in left):
            continue
        taken = [found for text in words.texts if (found := re.match(r"\d{4}-(\d\d)-(\d\d)", text))]
        swappable = [found.string for found in taken if found[1] != found[2]]
        if swappable and all(int(found[2]) <= 12 for found in taken):
            line = f"date_order: {date_orders(style)[0]}"
            hint = sheet.settings.hint("import the original again, in its own order of dates", line)
            if sheet.settings.file:
                hint += " if they are right as they stand"
            yield Diagnostic(
                f"column {column}: days up to the 12th are dates and later ones are text, "
                "so the spreadsheet may have swapped their days and months",
                (sheet.place_of(swappable[0], column), sheet.place_of(left[0].string, column)),
                hint=hint,
            )


def _swapped(date: dt.date) -> dt.date:
    return date.replace(month=date.day, day=date.month)


def _followers(dates: Collection[dt.date]) -> int:
    return sum(date + dt.timedelta(days=1) in dates for date in dates)


def _overlapping(dates: Collection[dt.date], spans: Mapping[str, range]) -> list[str]:
    return [table for table, span in spans.items() if any(date_number(date) in span for date in dates)]
