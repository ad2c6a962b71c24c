"""The figures by which a table is tied out to its source: its rows, its days and its columns' totals."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

import numpy as np

from ...language.calendar import DAY, Period, as_date
from ...language.diagnostics import Diagnostic, choose_from
from ...language.numbers import exact_text
from ..base.parts import folded
from ..base.sources_file import CONTROL_TOTALS, DAY_FIGURES
from .decode import Decoded
from .raw_table import RawTable


def control_totals(
    sheet: RawTable, numbers: Mapping[str, str], periods: tuple[Period, Decoded] | None = None
) -> dict[str, str]:
    """As `sources.yaml` states them. A figure is "" if a cell that it needs cannot be read.

    `numbers` gives the sheet's column for each name that is totalled, and `periods` is its finest key.
    """
    figures = {"rows": str(sheet.length)}
    if periods:
        figures |= _days(*periods)
    for name, column in numbers.items():
        if sheet.has(column):
            written = sheet.numbers(column, as_written=True)
            could_wrap = written.bound * sheet.length >= 2**63
            total = int(written.values.sum(dtype=object if could_wrap else np.int64))
            figure = exact_text(Fraction(total, 10**written.places))
            figures[f"total of {name}"] = "" if written.refused else figure
    return figures


def mismatches(sheet: RawTable, figures: Mapping[str, str]) -> Iterator[Diagnostic]:
    """An error for each stated control total that is not among the table's own `figures`."""
    own = {folded(name): figure for name, figure in figures.items()}
    for name, node in sheet.settings.mapping(CONTROL_TOTALS).items():
        figure, stated = own.get(folded(name)), node.text()
        if figure is None:
            message = f"{sheet.table} has no figure called `{name}`"
            yield Diagnostic(message, (node.key_place,), hint=choose_from(name, figures))
        elif figure and figure != (stated if folded(name) in DAY_FIGURES else exact_text(Fraction(stated))):
            yield Diagnostic(
                f"{sheet.table} does not match its control total: "
                f"`{name}` is {figure} in {sheet.source}, and should be {stated}",
                (node.place,),
                hint="look for a row that was lost, doubled or changed, or correct the control total",
            )


def _days(period: Period, decoded: Decoded) -> dict[str, str]:
    """The rulebook's days that have some row. A row for a month covers all its days."""
    cells = decoded.cells
    if decoded.faults:
        return dict.fromkeys(("days", "first_day", "last_day"), "")
    ordinals = np.unique(cells.values if cells.blank is None else cells.values[~cells.blank]).astype(np.int64)
    if not len(ordinals):
        return {"days": "0"}
    firsts = ((period.start(ordinals) - period.day_starts) // DAY).tolist()
    lasts = ((period.start(ordinals + 1) - 1 - period.day_starts) // DAY).tolist()
    days = sum(last - first + 1 for first, last in set(zip(firsts, lasts, strict=True)))
    return {"days": str(days), "first_day": str(as_date(firsts[0])), "last_day": str(as_date(lasts[-1]))}
