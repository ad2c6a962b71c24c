"""One sheet of a workbook as a part of a table. Its lines are its rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, product

import numpy as np

from ....language import limits
from ....language.diagnostics import Diagnostic, Place, capped, refusal, warning
from ...base.model import Origin
from ...base.parts import Batch, Batches, TablePart, at_line, names_table, text_columns
from ...base.sources_file import as_written
from ...headers.header_row import Header, HeadRow, continues, likeliest_header, lines_to_search, whole_header
from ...headers.headings import Headings
from ...headers.totals_row import is_totals_label
from .cell_formats import shown_instead
from .cells import UNCALCULATED, CellGrid, Typed, column_letters
from .workbook import Workbook

_ROWS_TO_SAMPLE = 50
_MOST_SHEETS = 12


class Worksheet(TablePart):
    notation = "typed"

    def __init__(self, book: Workbook, sheet: str, headings: Headings) -> None:
        self.name, self.date_system = f"{book.name}, {sheet}", book.date_system
        self._book, self._sheet, self._settings = book, sheet, headings.settings
        self._grid, self._matcher = book.grid(sheet), headings
        self._lines = sorted(line for line, cells in self._grid.rows.items() if "".join(cells).strip())
        self.timed_columns = self._grid.timed_columns
        rows = _head(self._grid, headings)
        if found := likeliest_header(rows, headings):
            header = whole_header(rows, found[1], headings, self)
            self.headings = self._headings(header)
            self.header_line, self.first_line = header.line, header.next_line
            self.notes = [
                (line, self._spread(line, cells)) for line, cells in header.notes
            ] + self._format_notes()
            self.passed_over = header.passed_over(self)
            self._lines = self._lines[bisect_left(self._lines, self.first_line) :]
            hidden = [line for line in self._lines if line in self._grid.hidden_rows]
            if hidden and self._settings.text("hidden") == "skip":
                self.passed_over.append(("hidden, and skipped", len(hidden), self.place(hidden[0], None)))
        elif rows:
            hint = self._settings.hint(
                f"put the headings below at most {limits.TITLE_ROWS} title rows", "header_row: NUMBER"
            )
            raise refusal("no row of headings was found", Place(self.name), hint=hint)

    def batches(self, positions: Sequence[int]) -> Batches:
        yield lambda: self._batch(positions)

    @cached_property
    def doubts(self) -> list[Diagnostic]:  # type: ignore[override]
        """A workbook often has a sheet for each month. The first of those that are read speaks for all."""
        stated = self._settings.texts("sheet")
        if stated and not names_table(self._sheet, stated[0]):
            return []
        ours = [self._grid.rows[line] for line in self._lines[-_ROWS_TO_SAMPLE:]]
        alike, continuing = [], []
        for sheet in filter(self._is_unread, self._book.sheets):
            rows = _head(
                self._book.head(sheet, lines_to_search(self._matcher) + _ROWS_TO_SAMPLE), self._matcher
            )
            if self._has_our_headings(rows):
                alike.append(sheet)
            elif continues(ours, rows, self.headings, self._matcher):
                # An export that outgrows its sheet may go on in the next, with no headings or with others.
                continuing.append(sheet)
        table, found = self._settings.table, []
        if alike:
            every = _listed([*(stated or [self._sheet]), *alike])
            hint = self._settings.hint("move the rows onto one sheet", f"sheet: {every}")
            message = (
                f"{table} is read from {self.name}, and not from the {_named(alike)}, with the same headings"
            )
            found.append(self._unread_sheets(alike, message, hint))
        # The last warning speaks for all that are left.
        groups = [[sheet] for sheet in continuing[: _MOST_SHEETS - 1]] + [continuing[_MOST_SHEETS - 1 :]]
        for group in filter(None, groups):
            message = (
                f"{table} is not read from the {_named(group)} of {self._book.name}, "
                f"whose rows look like those of {self._sheet!r}"
            )
            hint = f"move the rows onto {self._sheet!r}, in its units and columns"
            found.append(self._unread_sheets(group, message, hint))
        return found

    def origin(self, line: int, position: int | None) -> Origin:
        cell = f"{line}:{line}" if position is None else f"{column_letters(position)}{line}"
        return Origin(self._book.name, line, self._sheet, cell)

    def place(self, line: int, position: int | None) -> Place:
        return Place(str(self.origin(line, position)))

    def _unread_sheets(self, sheets: Sequence[str], message: str, hint: str) -> Diagnostic:
        hint = self._settings.hint(hint, f"ignore: {_listed(sheets)}", when="those rows do not count")
        return warning(message, code="unread-sheet", hint=hint)

    def _is_unread(self, sheet: str) -> bool:
        spoken_for = [*self._settings.texts("sheet"), *self._settings.texts("ignore")]
        spoken_for += {*self._matcher.schema.tables} - {self._settings.table}
        return sheet != self._sheet and not any(names_table(sheet, name) for name in spoken_for)

    def _has_our_headings(self, rows: Sequence[HeadRow]) -> bool:
        if not (found := likeliest_header(rows, self._matcher)) or found[1] is rows[-1]:
            return False
        ours, theirs = (set(self._matcher.recognised(cells)) for cells in (self.headings, found[1].cells))
        keys = set(self._matcher.wanted.keys)
        return bool(ours) and (
            theirs == ours or (keys <= theirs and bool(theirs & ours - keys - {"from", "to"}))
        )

    def _format_notes(self) -> list[tuple[int, list[str]]]:
        """A number's format may show a unit after it, as 0 "kWh" does."""
        return [
            (line, [*[""] * at, caption])
            for at, (line, caption) in self._grid.captions.items()
            if at < len(self.headings)
            and self._matcher.recognised([self.headings[at]])
            and len(self._matcher.unit_names.whole(caption)) > 1
        ]

    def _spread(self, line: int, cells: Sequence[str]) -> list[str]:
        """A note that is merged across some columns is about each. From the first column, it is a title."""
        spread = list(cells)
        for top, left, _, right in self._grid.merged:
            if top == line and 0 < left < right < len(spread):
                spread[left : right + 1] = [spread[left]] * (right + 1 - left)
        return spread

    def _headings(self, header: Header) -> list[str]:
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
        lines = self._lines
        broken = list(islice(self._hidden(lines, positions), limits.BROKEN_LINES + 1))
        if self._settings.text("hidden") == "skip":
            lines = [line for line in lines if line not in self._grid.hidden_rows]
        rows = [self._grid.rows[line] for line in lines]
        broken += islice(self._merged(lines, rows, positions), limits.BROKEN_LINES + 1)
        columns = text_columns(self._respelt(rows, positions), positions)
        doubts = list(self._doubtful(positions))
        for at, texts in columns.items():
            uncalculated = (texts == UNCALCULATED).fill_null(False)
            for row in uncalculated.arg_true().head(limits.BROKEN_LINES + 1):
                hint = "open the workbook in a spreadsheet, let it calculate, and save it"
                broken.append(at_line(lines[row] - self.first_line, "is a formula with no result", hint, at))
            for row in texts.str.contains(r"\.[0-9]*(0{5}|9{5})[0-9]{1,3}(e|$)").arg_true().head(100):
                if shown := shown_instead(texts[row]):
                    cause = f"shows {shown}, but holds {texts[row]}, which is what is read"
                    doubts.append(
                        at_line(
                            lines[row] - self.first_line, cause, "round it with ROUND()", at, "unshown-digits"
                        )
                    )
            columns[at] = texts.set(uncalculated, None)
        offsets = np.array(lines, np.int64) - self.first_line
        firsts = {each.hint: each for each in reversed(doubts)}
        return Batch(columns, len(rows), 0, offsets, broken, list(firsts.values()), rows[-1] if rows else ())

    def _respelt(self, rows: list[list[str]], positions: Sequence[int]) -> list[list[str]]:
        """The cells that we spelt follow a stated decimal comma. Among times, a date is its midnight."""
        has_comma = self._settings.text("decimal_mark") == "comma"
        periods = (
            at for at in positions if self._matcher.is_period(self._matcher.column_under(self.headings[at]))
        )
        timed = self._grid.timed_columns.intersection(periods)
        if not has_comma and not timed:
            return rows
        rows = list(map(list, rows))
        for row, at in product(rows, positions if has_comma else timed):
            if at < len(row) and isinstance(cell := row[at], Typed):
                is_date = at in timed and len(cell) == len("2011-10-01") and cell.count("-") == 2
                row[at] = cell + " 00:00" if is_date else cell.replace(".", ",") if has_comma else cell
        return rows

    def _doubtful(self, positions: Sequence[int]) -> Iterator[Diagnostic]:
        for at in positions:
            if at in self._grid.zoned:
                cause = (
                    "is a date with an offset from UTC, and is read as a spreadsheet shows it, without that"
                )
                hint = "leave the offset out, or give the times as text to have them converted"
                yield at_line(self._grid.zoned[at] - self.first_line, cause, hint, at, "ignored-offset")
            if at in self._grid.formulas and self._book.may_be_stale:
                cause = (
                    "is a formula in a workbook that was saved without being calculated, so it may be stale"
                )
                hint = "calculate it, and save it"
                yield at_line(self._grid.formulas[at] - self.first_line, cause, hint, at, "stale-formulas")

    def _hidden(self, lines: Sequence[int], positions: Sequence[int]) -> Iterator[Diagnostic]:
        """A filter hides rows that still count, but people also hide what they think is gone."""
        stated = self._settings.text("hidden")
        if self._sheet in self._book.hidden and stated != "read" and lines:
            yield at_line(
                -1, "heads a hidden sheet", self._settings.hint("show or delete it", "hidden: read")
            )
        if not stated:
            hint = self._settings.hint("show or delete them", "hidden: read", "hidden: skip")
            for at in self._grid.hidden_columns.intersection(positions):
                if any(self._cell(line, at) for line in lines):
                    yield at_line(-1, "heads a hidden column", hint, at)
            for line in lines:
                if line in self._grid.hidden_rows:
                    yield at_line(line - self.first_line, "is a hidden row", hint)

    def _merged(
        self, lines: Sequence[int], rows: list[list[str]], positions: Sequence[int]
    ) -> Iterator[Diagnostic]:
        """Only the first of some merged cells has a value; it may be for each row, or for them all."""
        for top, left, bottom, right in self._grid.merged:
            value, covered = self._cell(top, left), [at for at in positions if left <= at <= right]
            within = range(bisect_left(lines, top), bisect_right(lines, bottom))
            if not value:
                continue
            for row, at in product(within, covered):
                if (lines[row], at) == (top, left):
                    continue
                if self._settings.text("merged") and top >= self.first_line:
                    rows[row] = [*rows[row], *[""] * (at + 1 - len(rows[row]))]
                    rows[row][at] = value
                elif not (row == len(rows) - 1 and lines[row] == top and is_totals_label(value)):
                    hint = self._settings.hint(
                        "give each cell its own value", "merged: repeat", when="the whole value is for each"
                    )
                    cause = f"is merged with {column_letters(left)}{top}"
                    yield at_line(lines[row] - self.first_line, cause, hint, at)


def _listed(sheets: Sequence[str]) -> str:
    return f"[{', '.join(map(as_written, sheets))}]"


def _named(sheets: Sequence[str]) -> str:
    names = ", ".join(capped(list(map(repr, sheets)), _MOST_SHEETS))
    return f"{'sheets' if len(sheets) > 1 else 'sheet'} {names}"


def _head(grid: CellGrid, headings: Headings) -> list[HeadRow]:
    filled = (line for line in sorted(grid.rows) if "".join(grid.rows[line]).strip())
    head = list(islice(filled, lines_to_search(headings) + _ROWS_TO_SAMPLE))
    width = max((len(grid.rows[line]) for line in head), default=0)
    return [HeadRow(line, line + 1, grid.rows[line] + [""] * (width - len(grid.rows[line]))) for line in head]
