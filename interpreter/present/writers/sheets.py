"""Writes a workbook a row at a time, so that its size costs no memory. Text always stays text."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, partial
from itertools import chain, count, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

import xlsxwriter
from attrs import frozen
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_rowcol_to_cell

from ...facts.xlsx_writer import DATE_FORMATS, moment_in
from .sheet_bodies import SheetBody, Styles, fill_sheets

# Excel's limits.
MOST_ROWS, MOST_CHARACTERS, _MOST_POINTS = 1_048_576, 32_767, 408.75
LARGEST_NUMBER = 1e307
SAMPLE_ROWS, _WIDEST, _LINE_POINTS = 200, 70, 15
_INK, _TINT = "#16293D", "#EEF2F6"

_ROLES: dict[str, dict[str, object]] = {
    "input": {"font_color": "#0033CC"},
    "fixed": {"bg_color": "#FFE9B3"},
    "result": {"bold": True},
}


@frozen(kw_only=True)
class LiveCell:
    """A value, or a `formula` and the value that it comes to. Its `role` decides its colour."""

    value: float | bool | str
    formula: str = ""
    number_format: str = "General"
    role: str = ""


@frozen(kw_only=True)
class Validation:
    """`formula` gives a list of choices, or is a test that is written for the first of the `cells`."""

    cells: Sequence[str]
    kind: Literal["list", "custom"]
    formula: str
    message: str


Cell = str | int | Fraction | LiveCell | None
Write = Callable[[int, int, Any], object]


@frozen
class SheetColumn:
    """A `number` takes a Fraction or exact text, and shows `places` decimals. A `date` takes ISO text.

    `live` takes a LiveCell. `prose` and `code` wrap. Whatever does not fit the column's kind is text.
    """

    heading: str
    kind: Literal["text", "prose", "code", "number", "date", "live"] = "text"
    places: int = 0
    widest: int = _WIDEST

    @property
    def wraps(self) -> bool:
        return self.kind in ("prose", "code")


class Book:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._format = lru_cache(maxsize=None)(lambda **style: book.add_format(style))
        self.bodies: dict[int, SheetBody] = {}

    def define(self, name: str, cell: str) -> None:
        self._book.define_name(name, f"={cell}")

    def validate(self, sheet: str, rule: Validation) -> None:
        options = {"validate": rule.kind, "value": f"={rule.formula}", "multi_range": " ".join(rule.cells)}
        warning = {"ignore_blank": False, "error_type": "warning", "error_message": rule.message}
        self._book.get_worksheet_by_name(sheet).data_validation(rule.cells[0], options | warning)

    def table(
        self,
        name: str,
        columns: Sequence[SheetColumn],
        rows: Iterable[Sequence[Cell]],
        *,
        has_filters: bool = True,
    ) -> None:
        """A sheet with a frozen header and filters. Rows past the limit go on to `name 2` and so on."""
        rest = iter(rows)
        for number in count(1):
            sample = list(islice(rest, min(SAMPLE_ROWS, MOST_ROWS - 1)))
            if number > 1 and not sample:
                return
            widths = column_widths(columns, sample)
            sheet = self._table_sheet(name if number == 1 else f"{name} {number}", widths)
            last = self._block(sheet, 0, columns, islice(chain(sample, rest), MOST_ROWS - 1), widths)
            if has_filters:
                sheet.autofilter(0, 0, last, len(columns) - 1)

    def reserve(
        self,
        name: str,
        columns: Sequence[SheetColumn],
        widths: Sequence[int],
        length: int,
        rows: Callable[[Sequence[Styles]], Iterable[bytes]],
    ) -> None:
        """The same for one sheet of `length` rows, whose XML is asked for once the book is closed."""
        sheet = self._table_sheet(name, widths)
        self._block(sheet, 0, columns, ())
        sheet.autofilter(0, 0, length, len(columns) - 1)
        # Formats are numbered as they are written, so these cells show which number each one has.
        each_column = map(self._formats, columns, _layouts(columns))
        models = zip(*((text, number, *dates.values()) for text, number, dates in each_column), strict=True)
        for row, formats in enumerate(models, 1):
            for at, style in enumerate(formats):
                sheet.write_blank(row, at, None, style)
        self.bodies[len(self._book.worksheets())] = SheetBody(
            last_cell=xl_rowcol_to_cell(length, len(columns) - 1),
            most_bytes=length * sum(60 + 4 * width for width in widths),
            rows=rows,
        )

    def summary(self, name: str, title: str, blocks: Iterable["Block"]) -> None:
        """A sheet of small tables, one beneath another."""
        sheet, row = self._sheet(name), 2
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 40)
        sheet.set_column(1, 8, 21)
        sheet.freeze_panes(1, 0)
        sheet.set_row(0, 28)
        self._text(sheet, self._format(bold=True, font_size=16, font_color=_INK), 0, 0, title)
        for block in blocks:
            if block.title:
                self._text(sheet, self._format(bold=True, font_size=12, font_color=_INK), row, 0, block.title)
                row += 1
            if block.columns:
                row = self._block(sheet, row, block.columns, block.rows) + 1
            else:
                for label, *texts in block.rows:
                    self._text(sheet, self._format(bold=bool(texts)), row, 0, str(label))
                    for text in texts:
                        self._text(sheet, None, row, 1, str(text))
                    row += 1
            # A title alone heads the block after it.
            row += bool(block.columns or block.rows)

    def _sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P of &N")
        # The exact values are text on purpose.
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def _table_sheet(self, name: str, widths: Sequence[int]) -> Any:
        sheet = self._sheet(name)
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        return sheet

    def _block(
        self,
        sheet: Any,
        row: int,
        columns: Sequence[SheetColumn],
        rows: Iterable[Sequence[Cell]],
        widths: Sequence[int] = (),
    ) -> int:
        """Gives the last row that it wrote."""
        wrapping = [at for at, column in enumerate(columns) if column.wraps]
        writers = []
        sheet.set_row(row, _LINE_POINTS + 3)
        for at, (column, layout) in enumerate(zip(columns, _layouts(columns), strict=True)):
            across = {"align": layout["align"], "indent": layout["indent"]}
            style = self._format(bold=True, bottom=1, bg_color=_TINT, font_color=_INK, **across)
            self._text(sheet, style, row, at, column.heading)
            writers.append(self._writer(sheet, column, layout))
        for cells in rows:
            row += 1
            if height := max((row_height(str(cells[at]), widths[at]) or 0 for at in wrapping), default=0):
                sheet.set_row(row, height)
            for at, cell in enumerate(cells):
                if cell is not None and cell != "":
                    writers[at](row, at, cell)
        return row

    def _formats(self, column: SheetColumn, layout: Mapping[str, object]) -> tuple[Any, Any, dict[int, Any]]:
        """For its text, its numbers and each length of date."""
        font = {"font_name": "Consolas", "font_size": 10} if column.kind == "code" else {}
        return (
            self._format(num_format="@", text_wrap=column.wraps, **layout, **font),
            self._format(num_format=f"#,##0.{'0' * column.places}".rstrip("."), **layout),
            {length: self._format(num_format=each, **layout) for length, each in DATE_FORMATS.items()},
        )

    def _writer(self, sheet: Any, column: SheetColumn, layout: Mapping[str, object]) -> Write:
        as_text, style, styles = self._formats(column, layout)
        text = partial(self._text, sheet, as_text)
        if column.kind == "number":

            def number(row: int, at: int, cell: Any) -> None:
                # A cell holds only a double: the nearest, so that sums are not thrown out by rounding.
                value = nearest_double(cell)
                text(row, at, str(cell)) if value is None else sheet.write_number(row, at, value, style)

            return number
        if column.kind == "date":

            def date(row: int, at: int, cell: str) -> None:
                days = day_serial(cell)
                text(row, at, cell) if days is None else sheet.write_number(row, at, days, styles[len(cell)])

            return date
        return partial(self._live, sheet, layout) if column.kind == "live" else text

    def _live(self, sheet: Any, layout: Mapping[str, object], row: int, at: int, cell: LiveCell) -> None:
        value = cell.value
        style = self._format(num_format=cell.number_format, **layout, **_ROLES.get(cell.role, {}))
        if cell.formula:
            sheet.write_formula(row, at, f"={cell.formula}", style, value)
        elif isinstance(value, str):
            self._text(sheet, style, row, at, value)
        else:
            (sheet.write_boolean if isinstance(value, bool) else sheet.write_number)(row, at, value, style)

    @staticmethod
    def _text(sheet: Any, style: Any, row: int, at: int, text: str) -> None:
        text = shortened(text)
        if text.startswith("<r>"):
            # XlsxWriter would take this for its own markup, and copy it into the file unescaped.
            sheet.write_rich_string(row, at, text[0], text[1], text[2:], *([style] if style else []))
        else:
            sheet.write_string(row, at, text, style)


@frozen
class Block:
    """Part of a summary. Without `columns`, each row is a label and its text, or a remark."""

    title: str
    columns: Sequence[SheetColumn]
    rows: Iterable[Sequence[Cell]]


@contextmanager
def new_book(path: Path, title: str) -> Iterator[Book]:
    with TemporaryDirectory(prefix="wemrules-") as scratch:
        outline = Path(scratch, "outline.xlsx")
        made = xlsxwriter.Workbook(
            str(outline), {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        )
        made.set_properties({"title": title})
        yield (book := Book(made))
        try:
            made.close()
        except FileCreateError as error:
            raise error.args[0] from None
        fill_sheets(outline, path, book.bodies)


def sheet_lengths(rows: int) -> list[int]:
    """How many of so many rows each sheet takes."""
    return [min(MOST_ROWS - 1, rows - first) for first in range(0, rows, MOST_ROWS - 1)] or [0]


def shortened(text: str) -> str:
    return text if len(text) <= MOST_CHARACTERS else text[: MOST_CHARACTERS - 20] + " … (cut short)"


def nearest_double(cell: str | int | Fraction) -> float | None:
    try:
        value = float(Fraction(cell) if isinstance(cell, str) and "/" in cell else cell)
    except (ValueError, OverflowError):
        return None
    return value if abs(value) < LARGEST_NUMBER else None


@lru_cache(maxsize=1 << 16)
def day_serial(text: str) -> float | None:
    moment = moment_in(text)
    return None if moment is None else (moment - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1)


def row_height(text: str, width: int) -> float | None:
    """None if one line will do. Not every spreadsheet fits a row to its text."""
    lines = sum(1 + len(line) // (width - 2) for line in text.split("\n"))
    return min(_LINE_POINTS * lines + 3.75, _MOST_POINTS) if lines > 1 else None


def _layouts(columns: Sequence[SheetColumn]) -> Iterator[dict[str, object]]:
    top = {"valign": "top"} if any(column.wraps for column in columns) else {}
    for at, column in enumerate(columns):
        # Text would run into a number on its left.
        follows = at > 0 and columns[at - 1].kind in ("number", "live")
        align = "right" if column.kind in ("number", "live") else "left"
        yield {"align": align, "indent": int(follows and align == "left"), **top}


def column_widths(columns: Sequence[SheetColumn], sample: Sequence[Sequence[Cell]]) -> list[int]:
    return [_width(column, [row[at] for row in sample]) for at, column in enumerate(columns)]


def _width(column: SheetColumn, sample: Sequence[Cell]) -> int:
    """With room for the filter's button. Later rows may hold larger numbers, which must not become ###."""
    longest = max((len(line) for cell in sample for line in str(cell or "").split("\n")), default=0)
    if column.kind in ("number", "live"):
        longest = 14 + column.places if column.kind == "number" else 20
    return min(max(len(column.heading) + 2, longest), column.widest + 40 * (column.kind == "code")) + 3
