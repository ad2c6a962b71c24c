"""What became of each column and line of a statement that was not compared."""

import re
from collections.abc import Iterator
from fractions import Fraction

from ...facts.tables.faults import lines_text
from ...language.diagnostics import Diagnostic, capped, counted, warning
from ...language.numbers import plain_decimal, shown_text
from .statement_lines import Stated


def notes_on(stated: Stated, *, is_rounding: bool) -> Iterator[str]:
    """`is_rounding` says whether the lines that are called rounding were accepted as that."""
    file = stated.file
    if file.unread:
        which = (
            "This column of the statement was"
            if len(file.unread) == 1
            else "These columns of the statement were"
        )
        yield f"{which} not compared: {', '.join(capped(file.unread, 20))}."
    if merged := [key for key in file.keys if key not in stated.by]:
        yield f"Its lines were added up over {' and '.join(merged)}, which hides errors that cancel."
    if is_rounding and len(rows := stated.rounding_rows):
        figure = shown_text(stated.rounding_figures.total(), stated.scope.places, unit=stated.scope.unit)
        yield (
            f"Rounding of {figure} ({lines_text(file.sheet, rows, file.column)}) is no more than rounding "
            "the other lines can leave, so it is not counted."
        )
    for place, written in file.totals_rows:
        yield f"{place} was taken as a totals row{written and f' ({written})'}, and is not counted."


def totals_warnings(stated: Stated, half_unit: Fraction) -> Iterator[Diagnostic]:
    """A totals row that is not the sum of the lines may be a line itself, or hide one."""
    file = stated.file
    if len(file.totals_rows) != 1 or not re.search(r"\d", (row := file.totals_rows[0])[1]):
        return
    whole, length = stated.figures(slice(None)).total(), file.sheet.length
    # It has not been read as a number, so either mark may be its decimal mark.
    readings = (plain_decimal(re.sub(rf"[^\d{mark}]", "", row[1]).replace(",", ".")) for mark in ".,")
    signs = [-1] if re.search(r"[-−(]", row[1]) else [1]
    if re.search(r"[CD]R", row[1]):
        signs = [1, -1]
    slack = half_unit * (length + 1)
    if not any(n is not None and abs(sign * n - whole) <= slack for n in readings for sign in signs):
        yield warning(
            f"the statement's totals row ({row[0]}) says {row[1]}, but the {counted(length, 'line')} "
            f"above it come to {shown_text(whole, stated.scope.places, unit=stated.scope.unit)}",
            code="statement-total-differs",
            hint="look for a line that is missing; if that row is no total, say `totals_row: no`",
        )
