"""Finds the header among a file's first rows, and makes sure that what lies above it is only titles."""

import re
from collections.abc import Callable, Sequence

from attrs import frozen

from ...language import limits
from ...language.diagnostics import Place, refusal
from .headings import Headings


@frozen
class Row:
    """It takes up the lines from `line` to just before `next_line`."""

    line: int
    next_line: int
    cells: Sequence[str]

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


def lines_to_search(headings: Headings) -> int:
    return int(headings.settings.text("header_row") or limits.TITLE_ROWS + 1)


def likeliest_header(rows: Sequence[Row], headings: Headings) -> tuple[tuple[int, ...], Row] | None:
    """The header and its rank, by which readings of a file with different separators are compared."""
    stated = int(headings.settings.text("header_row") or 0)
    best: tuple[tuple[int, ...], Row] | None = None
    for row in rows:
        if row.filled and (row.line == stated if stated else row.line <= lines_to_search(headings)):
            columns = headings.recognised(row.cells)
            is_whole = len(columns) > 1 and set(headings.wanted.keys) <= set(columns)
            rank = (is_whole, len(columns), -row.line, row.filled)
            if best is None or rank > best[0]:
                best = rank, row
            if is_whole:
                break
    return best


def with_upper_row(rows: Sequence[Row], header: Row, headings: Headings) -> Row:
    """In a header of two rows, a column that is in no group has its name in the upper one."""
    upper = next((row.cells for row in rows if row.next_line == header.line), ())
    cells, given = list(header.cells), set(headings.recognised(header.cells))
    for at, cell in enumerate(upper[: len(cells)]):
        if not cells[at].strip() and set(headings.recognised([cell])) - given:
            cells[at] = cell
    return Row(header.line, header.next_line, cells)


def require_titles(
    rows: Sequence[Row], header: Row, headings: Headings, place: Callable[[int], Place]
) -> None:
    """Sorting a sheet can move its header down among the rows, and those above must not be lost."""
    above = [row for row in rows if row.line < header.line and row.filled >= min(2, header.filled)]
    if not above or headings.settings.text("header_row"):
        return
    below = [row.cells for row in rows if row.line > header.line and row.filled]
    shapes = {(at, _shape(cell)) for cells in below for at, cell in enumerate(cells)}
    keys = [
        at
        for at, cell in enumerate(header.cells)
        if set(headings.recognised([cell])) & {*headings.wanted.keys}
    ]
    for row in above:
        filled = {at: _shape(cell) for at, cell in enumerate(row.cells) if cell.strip()}
        # A column that is blank below may hold anything.
        fits = all(
            (at, shape) in shapes or not any((at, other) in shapes for other in ("text", "number", "date"))
            for at, shape in filled.items()
        )
        is_label = row.cells[min(filled)].rstrip().endswith(":")
        if fits and set(keys) <= set(filled) and len(row.cells) == len(header.cells) and not is_label:
            raise refusal(
                f"this line looks like a row of {headings.settings.table}, "
                f"but the headings are below it, on line {header.line}",
                place(row.line),
                hint=headings.settings.hint("move the headings to the top", f"header_row: {header.line}"),
            )


def _shape(cell: str) -> str:
    """Yes and no count as numbers, since they may be written 1 and 0."""
    text = cell.strip()[:100]
    if re.fullmatch(r"\W{0,3}[0-9][0-9., ]*([eE][+-]?[0-9]+)?\W?|(?i:yes|no|y|n|true|false)", text):
        return "number"
    return "date" if re.match(r"[0-9]{1,4}[-/. ]\w+[-/. ][0-9]", text) else "text" if text else ""
