"""What became of each column and line of a statement that was not compared."""

import re
from collections.abc import Iterator

import numpy as np

from ...facts.tables.faults import lines_text
from ...language.diagnostics import Diagnostic, capped, counted, warning
from ...language.numbers import plain_decimal, shown_text
from ..scope.model import from_to
from ..settlement.totals import Totals
from .lacking_inputs import OurFigures
from .statement_lines import Stated


def notes_on(stated: Stated, *, is_rounding: bool) -> Iterator[str]:
    """`is_rounding` says whether the lines that are called rounding were accepted as that."""
    file = stated.file
    if stated.is_in_cents:
        yield "The statement's figures are declared to be in cents, so they were divided by 100."
    if stated.tax:
        yield f"The statement's figures are declared to include a tax of {stated.tax}, which was taken out."
    yield from file.sheet.remarks()
    for why, count, where in (each for part in file.sheet.parts for each in part.passed_over):
        yield f"The statement has {counted(count, 'row')} {why} ({where})."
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


def lacking_warnings(stated: Stated, worked: OurFigures) -> Iterator[Diagnostic]:
    if rows := list(worked.lacks):
        yield warning(
            f"{counted(len(rows), 'line')} of the statement could not be compared, for lack of an input",
            code="lines-lack-inputs",
            details=[stated.lines_text(np.array(rows)), *capped(sorted(set(worked.lacks.values())), 5)],
        )
    if worked.elsewhere and not stated.is_price:
        message = "facts are missing where the statement has no line, so an omission there would not be seen"
        yield warning(message, code="lines-lack-inputs", details=capped(worked.elsewhere, 5))


def uncovered_text(stated: Stated, ours: Totals) -> str:
    """The periods of these figures of ours, which the statement does not cover."""
    period = stated.coverage
    assert period is not None
    codes = np.unique(stated.within(period, ours.keys))
    runs = np.split(codes, np.flatnonzero(np.diff(codes) > 1) + 1)
    return ", ".join(capped([from_to(period.text(int(r[0])), period.text(int(r[-1]))) for r in runs], 5))


def totals_warnings(stated: Stated) -> Iterator[Diagnostic]:
    """A totals row that is not the sum of the lines may be a line itself, or hide one."""
    file = stated.file
    if len(file.totals_rows) != 1 or not re.search(r"\d", (row := file.totals_rows[0])[1]):
        return
    whole, length = stated.figures(slice(None)).total() * stated.divisor, file.sheet.length
    # It has not been read as a number, so either mark may be its decimal mark.
    readings = (plain_decimal(re.sub(rf"[^\d{mark}]", "", row[1]).replace(",", ".")) for mark in ".,")
    signs = [-1] if re.search(r"[-−(]", row[1]) else [1]
    if re.search(r"[CD]R", row[1]):
        signs = [1, -1]
    slack = stated.half_unit * stated.divisor * (length + 1)
    unit = "" if stated.is_in_cents else stated.scope.unit
    if not any(n is not None and abs(sign * n - whole) <= slack for n in readings for sign in signs):
        yield warning(
            f"the statement's totals row ({row[0]}) says {row[1]}, but the {counted(length, 'line')} "
            f"above it come to {shown_text(whole, stated.scope.places, unit=unit)}",
            code="statement-total-differs",
            hint="look for a line that is missing; if that row is no total, say `totals_row: no`",
        )
