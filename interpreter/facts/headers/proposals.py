"""Works out from a file's headings and first rows which settings would read its periods."""

import re
from collections.abc import Iterable, Sequence

from ...language.calendar import Period, clock_text
from ...language.diagnostics import Diagnostic
from ..base.parts import TablePart
from ..base.sources_file import as_written
from ..values.date_formats import RANGE, DateStyle, read_time_of_day, read_written
from .across import IntervalColumns, interval_columns
from .headings import Headings, is_near
from .labels import edge_named, words_in

STAMP, DATE, CLOCK, NUMBER = "stamp", "date", "clock", "number"
_BOOKKEEPING = {
    "extracted",
    "updated",
    "update",
    "created",
    "modified",
    "loaded",
    "issued",
    "published",
    "received",
}
_COUNTS = {"interval", "period", "ti", "hh", "half", "slot"}


def written_as(texts: Iterable[str]) -> str:
    """Whether the cells all hold a date, a time of day or a small number, or some a date with a time."""
    kinds = set()
    for text in (RANGE.sub(r"\1", text) for text in texts if text):
        if re.fullmatch(r"[0-9]{1,3}(\.0)?", text):
            kinds.add(NUMBER)
        elif read_time_of_day(text, may_end_day=True) is not None:
            kinds.add(CLOCK)
        elif read_written(text, DateStyle()) is None:
            return ""
        elif re.search(r"[0-9]:[0-9]|^[0-9]{5}[.,]", text):
            return STAMP
        else:
            kinds.add(DATE)
    return kinds.pop() if len(kinds) == 1 else ""


def propose_period(
    headings: Headings, part: TablePart, problem: str, position: int | None
) -> Diagnostic | None:
    """For a part in which no column gives the table's short period. None if nothing suggests a way."""
    assert headings.period
    (column, period), settings = headings.period, headings.settings
    kinds = [
        "" if not heading or _BOOKKEEPING.intersection(words_in(heading)) else written_as(cells)
        for heading, cells in zip(part.headings, part.sample(), strict=True)
    ]

    def best(kind: str) -> str:
        """The heading of that kind that stands out, preferring a start to an end."""
        ranks = {
            heading: (("end", "", "start").index(edge_named(heading)), is_near(heading, column, 0.6))
            for heading, each in zip(part.headings, kinds, strict=True)
            if each == kind and (kind != NUMBER or _COUNTS.intersection(words_in(heading)))
        }
        first = [heading for heading, rank in ranks.items() if rank == max(ranks.values())]
        return first[0] if len(first) == 1 else ""

    date, runs = best(DATE) or "HEADING", interval_columns(part.headings)
    runs = [run for run in runs if run.length or not run.is_numbered]
    if runs and (DATE in kinds or STAMP in kinds):
        date = best(DATE) or best(STAMP) or date
        times = runs[0].first_to_last(part.headings)
        problem += f"; it has a row for each day, with a column for each time ({times})"
        hint = _across_hint(headings, runs[0], date, period)
    elif stamp := best(STAMP):
        hint = headings.mapping_hint(column, stamp)
    elif DATE in kinds and (piece := best(CLOCK) or best(NUMBER)):
        kind, further = (
            "time" if best(CLOCK) else "number",
            headings.time_lines(column, piece) * bool(best(CLOCK)),
        )
        lines = {
            name: [
                f"columns: {{{column}: {{{name}: {as_written(date)}, {kind}: {as_written(piece)}}}}}",
                *further,
            ]
            for name in ("date", "day")
        }
        problem += f"; each {period.label} seems to be given by {date!r} and {piece!r} together"
        hint = _either_date(headings, date, period, lines["date"], lines["day"])
    else:
        return None
    hint = hint or f"give {settings.table} a row for each {period.label}, with its date and time in {column}"
    return Diagnostic(problem, (part.heading_place(position),), hint=hint)


def _across_hint(headings: Headings, run: IntervalColumns, date: str, period: Period) -> str:
    if run.length != period.seconds:
        return (
            f"give one column for each {period.label}, in order: they are {period.seconds // 60} minutes long"
        )
    figures = headings.number_columns()
    value, are_ends = figures[0] if len(figures) == 1 else "COLUMN", run.seem_to_be_ends(period)
    by_date, by_day = (
        [f"across: {{{name}: {as_written(date)}, value: {value}}}", *["times: end"] * are_ends]
        for name in ("date", "day")
    )
    if run.cross_midnight(are_ends):
        return headings.settings.hint("", by_day)
    return _either_date(headings, date, period, by_date, by_day)


def _either_date(
    headings: Headings, date: str, period: Period, by_date: Sequence[str], by_day: Sequence[str]
) -> str:
    """Nothing in a file shows whether its days start at midnight."""
    settings = headings.settings
    if not period.day_starts or not settings.file:
        return settings.hint("", by_date)
    own = f"each {date!r} starts at {clock_text(period.day_starts)}"
    return settings.hint(settings.hint("", by_date, when=f"{date!r} is a calendar date"), by_day, when=own)
