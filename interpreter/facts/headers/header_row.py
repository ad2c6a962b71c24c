"""Finds the header among a file's first rows, and makes sure that what lies above it is only titles."""

import re
from collections.abc import Iterable, Iterator, Sequence

from attrs import frozen

from ...language import limits
from ...language.diagnostics import Place, refusal
from ..base.parts import TablePart
from ..base.time_zones import zone_named_in
from .headings import Headings, is_near
from .labels import edge_named


@frozen
class HeadRow:
    """It takes up the lines from `line` to just before `next_line`."""

    line: int
    next_line: int
    cells: Sequence[str]

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


def lines_to_search(headings: Headings) -> int:
    return int(headings.settings.text("header_row") or limits.TITLE_ROWS + 1)


def likeliest_header(rows: Sequence[HeadRow], headings: Headings) -> tuple[tuple[int, ...], HeadRow] | None:
    """The header and its rank, by which readings of a file with different separators are compared."""
    stated = int(headings.settings.text("header_row") or 0)
    best: tuple[tuple[int, ...], HeadRow] | None = None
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


@frozen
class Header:
    """The rows of the table start at `next_line`. `notes` are the titles above and any units below."""

    line: int
    next_line: int
    cells: Sequence[str]
    notes: Sequence[tuple[int, Sequence[str]]]

    def passed_over(self, part: TablePart) -> list[tuple[str, int, Place]]:
        return (
            [("of titles or units", len(self.notes), part.place(self.notes[0][0], None))]
            if self.notes
            else []
        )


def whole_header(rows: Sequence[HeadRow], header: HeadRow, headings: Headings, part: TablePart) -> Header:
    """The header with the rows that belong to it: a second row of names, and a row of units."""
    below = [row for row in rows if row.line > header.line and row.filled]
    _require_titles(rows, header, headings, part)
    if below and not headings.settings.text("header_row") and _has_more_names(below[0], header, headings):
        header = below.pop(0)
    notes = [row for row in rows if row.line < header.line and row.filled]
    header, next_line = _with_upper_row(rows, header, headings), header.next_line
    if below and _holds_units(below[0], header, headings):
        notes, next_line = [*notes, below[0]], below[0].next_line
    # A name that has been taken from the upper row is a heading, and no note.
    spoken = [(row.line, ["" if cell in header.cells else cell for cell in row.cells]) for row in notes]
    return Header(header.line, next_line, header.cells, [note for note in spoken if "".join(note[1]).strip()])


def continues(
    ours: Sequence[Sequence[str]], theirs: Sequence[HeadRow], header: Sequence[str], headings: Headings
) -> bool:
    """Whether other rows have no headings, or the same for their keys, and hold what `ours` do."""
    keys = set(headings.wanted.keys)
    read = {at: column for at, cell in enumerate(header) if (column := headings.column_under(cell))}
    shapes = _shapes(ours)

    def fits(row: HeadRow) -> bool:
        filled = dict(_shapes([row.cells]))
        has_keys = all(at in filled for at, column in read.items() if column in keys)
        return has_keys and set(filled.values()) != {"text"} and shapes.issuperset(filled.items())

    if not theirs or not any(shape == "date" for _, shape in shapes):
        return False
    first = theirs[0].cells
    is_headed = keys <= set(headings.recognised(first)) and any(
        is_near(cell, column) for cell in first for column in read.values() if column not in keys
    )
    rows = theirs[1:] if is_headed else theirs
    return bool(rows) and all(map(fits, rows[:3]))


def _under(row: HeadRow, header: HeadRow, headings: Headings) -> Iterator[tuple[str, str]]:
    """Each filled cell, with the column that it is under, or ""."""
    for cell, heading in zip(row.cells, header.cells, strict=False):
        if cell.strip():
            yield cell.strip(), headings.column_under(heading)


def _has_more_names(row: HeadRow, header: HeadRow, headings: Headings) -> bool:
    """Names under a group's heading, where those of the keys take up both rows."""
    is_clear = not any(column for _, column in _under(row, header, headings))
    return is_clear and row.line == header.next_line and bool(headings.recognised(row.cells))


def _holds_units(row: HeadRow, header: HeadRow, headings: Headings) -> bool:
    """It has no figures, and either a unit under a column of numbers, or a label and no keys."""
    cells, names = list(_under(row, header, headings)), headings.unit_names
    if any(_shape(cell) != "text" for cell, _ in cells):
        return False
    if any(column in headings.number_columns() and names.whole(cell) for cell, column in cells):
        return True
    labels = [
        (column, zone_named_in(cell) or edge_named(cell) or (not column and names.whole(cell)))
        for cell, column in cells
    ]
    timed = ("", *headings.time_columns())
    return any(label for _, label in labels) and all(column in timed for column, _ in labels)


def _with_upper_row(rows: Sequence[HeadRow], header: HeadRow, headings: Headings) -> HeadRow:
    """In a header of two rows, a column that is in no group has its name in the upper one."""
    upper = next((row.cells for row in rows if row.next_line == header.line), ())
    cells, given = list(header.cells), set(headings.recognised(header.cells))
    for at, cell in enumerate(upper[: len(cells)]):
        if not cells[at].strip() and set(headings.recognised([cell])) - given:
            cells[at] = cell
    return HeadRow(header.line, header.next_line, cells)


def _require_titles(rows: Sequence[HeadRow], header: HeadRow, headings: Headings, part: TablePart) -> None:
    """Sorting a sheet can move its header down among the rows, and those above must not be lost."""
    above = [row for row in rows if row.line < header.line and row.filled >= min(2, header.filled)]
    if not above or headings.settings.text("header_row"):
        return
    shapes = _shapes(row.cells for row in rows if row.line > header.line)
    keys = [
        at
        for at, cell in enumerate(header.cells)
        if set(headings.recognised([cell])) & {*headings.wanted.keys}
    ]
    for row in above:
        filled = dict(_shapes([row.cells]))
        # A column that is blank below may hold anything.
        fits = all((at, shape) in shapes or at not in dict(shapes) for at, shape in filled.items())
        is_label = row.cells[min(filled)].rstrip().endswith(":")
        if fits and set(keys) <= set(filled) and len(row.cells) == len(header.cells) and not is_label:
            raise refusal(
                f"this line looks like a row of {headings.settings.table}, "
                f"but the headings are below it, on line {header.line}",
                part.place(row.line, None),
                hint="move the headings to the top, or delete the lines above them if they are not rows",
            )


def _shapes(rows: Iterable[Sequence[str]]) -> set[tuple[int, str]]:
    """The position of each filled cell, with whether it looks like a number, a date or text."""
    return {(at, _shape(cell)) for cells in rows for at, cell in enumerate(cells) if cell.strip()}


def _shape(cell: str) -> str:
    """Yes and no count as numbers, since they may be written 1 and 0."""
    text = cell.strip()[:100]
    if re.fullmatch(r"\W{0,3}[0-9][0-9., ]*([eE][+-]?[0-9]+)?\W?|(?i:yes|no|y|n|true|false)", text):
        return "number"
    return "date" if re.match(r"[0-9]{1,4}[-/. ]\w+[-/. ][0-9]", text) else "text"
