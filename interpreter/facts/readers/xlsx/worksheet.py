"""One sheet of a workbook as a part of a table. Its lines are its rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from ....language import limits
from ....language.diagnostics import Place, refusal
from ...base.model import Origin
from ...base.parts import Batch, Flaw, TablePart, text_columns
from ...headers.header_row import Row, likeliest_header, lines_to_search, require_titles, with_upper_row
from ...headers.headings import Headings
from ...headers.totals_row import is_totals_label
from .cell_formats import shown_instead
from .cells import UNCALCULATED, column_letters
from .workbook import Workbook

_ROWS_TO_SAMPLE = 50


class Worksheet(TablePart):
    notation = "typed"

    def __init__(self, book: Workbook, sheet: str, headings: Headings) -> None:
        self.name, self.date_system = f"{book.name}, {sheet}", book.date_system
        self._book, self._sheet, self._settings = book, sheet, headings.settings
        self._grid = book.grid(sheet)
        self._lines = sorted(line for line, cells in self._grid.rows.items() if "".join(cells).strip())
        head = self._lines[: lines_to_search(headings) + _ROWS_TO_SAMPLE]
        width = max((len(self._grid.rows[line]) for line in head), default=0)
        rows = [Row(line, line + 1, [self._cell(line, at) for at in range(width)]) for line in head]
        if found := likeliest_header(rows, headings):
            require_titles(rows, found[1], headings, lambda line: self.place(line, None))
            self.headings, self.first_line = (
                self._headings(with_upper_row(rows, found[1], headings)),
                found[1].next_line,
            )
        elif rows:
            hint = self._settings.hint("start the sheet with its headings", "header_row: NUMBER")
            raise refusal("no row of headings was found", Place(self.name), hint=hint)

    def batches(self, positions: Sequence[int]) -> Iterator[Callable[[], Batch]]:
        yield lambda: self._batch(positions)

    def stores_times(self, position: int) -> bool:
        return position in self._grid.timed_columns

    def origin(self, line: int, position: int | None) -> Origin:
        cell = f"{line}:{line}" if position is None else f"{column_letters(position)}{line}"
        return Origin(self._book.name, line, self._sheet, cell)

    def place(self, line: int, position: int | None) -> Place:
        return Place(str(self.origin(line, position)))

    def _headings(self, header: Row) -> list[str]:
        """A heading may be merged with the cells above it, and is then held by the topmost."""
        cells = dict(enumerate(header.cells))
        for top, left, bottom, _ in self._grid.merged:
            if top < header.line <= bottom:
                cells[left] = self._cell(top, left)
        if self._settings.text("hidden") == "skip":
            cells |= dict.fromkeys(self._grid.hidden_columns & cells.keys(), "")
        return [cells.get(at, "").strip() for at in range(max(cells) + 1)]

    def _cell(self, line: int, position: int) -> str:
        row = self._grid.rows.get(line, ())
        return row[position] if position < len(row) else ""

    def _batch(self, positions: Sequence[int]) -> Batch:
        lines = self._lines[bisect_left(self._lines, self.first_line) :]
        broken = list(islice(self._hidden(lines, positions), limits.BROKEN_LINES + 1))
        if self._settings.text("hidden") == "skip":
            lines = [line for line in lines if line not in self._grid.hidden_rows]
        rows = [self._grid.rows[line] for line in lines]
        broken += islice(self._merged(lines, rows, positions), limits.BROKEN_LINES + 1)
        columns, doubts = text_columns(rows, positions), list[Flaw]()
        for at, texts in columns.items():
            uncalculated = (texts == UNCALCULATED).fill_null(False)
            for row in uncalculated.arg_true().head(limits.BROKEN_LINES + 1):
                hint = "open the workbook in a spreadsheet, let it calculate, and save it"
                broken.append(Flaw(lines[row] - self.first_line, "is a formula with no result", hint, at))
            for row in texts.str.contains(r"\.[0-9]*(0{5}|9{5})[0-9]{1,3}(e|$)").arg_true().head(100):
                if shown := shown_instead(texts[row]):
                    cause = f"shows {shown}, but holds {texts[row]}, which is what is read"
                    doubts.append(Flaw(lines[row] - self.first_line, cause, "round it with ROUND()", at))
            columns[at] = texts.set(uncalculated, None)
            if self._settings.text("decimal_mark") == "comma":
                # The stated mark is for numbers typed as text; those that we spelt must follow suit.
                spelt = r"^(-?[0-9]+)\.([0-9]+(e[+-][0-9]+|%)?)$"
                columns[at] = columns[at].str.replace(spelt, "${1},${2}")
        offsets = np.array(lines, np.int64) - self.first_line
        return Batch(columns, len(rows), 0, offsets, broken, doubts[:1], rows[-1] if rows else ())

    def _hidden(self, lines: Sequence[int], positions: Sequence[int]) -> Iterator[Flaw]:
        """A filter hides rows that still count, but people also hide what they think is gone."""
        stated = self._settings.text("hidden")
        if self._sheet in self._book.hidden and stated != "read" and lines:
            yield Flaw(-1, "heads a hidden sheet", self._settings.hint("show or delete it", "hidden: read"))
        if not stated:
            hint = self._settings.hint("show or delete them", "hidden: read", "hidden: skip")
            for at in self._grid.hidden_columns.intersection(positions):
                if any(self._cell(line, at) for line in lines):
                    yield Flaw(-1, "heads a hidden column", hint, at)
            for line in lines:
                if line in self._grid.hidden_rows:
                    yield Flaw(line - self.first_line, "is a hidden row", hint)

    def _merged(
        self, lines: Sequence[int], rows: list[list[str]], positions: Sequence[int]
    ) -> Iterator[Flaw]:
        """Only the first of some merged cells has a value; it may be for each row, or for them all."""
        for top, left, bottom, right in self._grid.merged:
            value, covered = self._cell(top, left), [at for at in positions if left <= at <= right]
            within = range(bisect_left(lines, top), bisect_right(lines, bottom))
            cells = ((row, at) for row in within for at in covered if (lines[row], at) != (top, left))
            for row, at in cells if value else ():
                if self._settings.text("merged") and top >= self.first_line:
                    rows[row] = [*rows[row], *[""] * (at + 1 - len(rows[row]))]
                    rows[row][at] = value
                elif not (row == len(rows) - 1 and lines[row] == top and is_totals_label(value)):
                    hint = self._settings.hint("give each cell its own value", "merged: repeat")
                    cause = f"is merged with {column_letters(left)}{top}"
                    yield Flaw(lines[row] - self.first_line, cause, hint, at)
