"""A sheet that is written a column at a time holds just what one written cell by cell does."""

import datetime as dt
from fractions import Fraction

import openpyxl
import polars as pl
import pytest
from python_calamine import CalamineWorkbook
from wemrules.present.writers.long_sheets import long_table, text_batches
from wemrules.present.writers.sheets import SheetColumn, new_book

COLUMNS = [
    SheetColumn("Name"),
    SheetColumn("Figure", "number", 2),
    SheetColumn("When", "date"),
    SheetColumn("Why", "prose"),
]
TEXTS = [
    "=1+1",
    "007",
    "1e5",
    " wide ",
    "a&b<c>\"'",
    "two\nlines",
    "tab\tbell\a\rend",
    "_x0041_",
    "é€😀",
    "{}",
]
TEXTS += ["", "nan", "inf", "9" * 400, "2020-02-30", "word " * 40, "x" * 40_000]
FIGURES = ["0.1", "-2", "1/8", "0.00000001", "123456789012345", "1" + "0" * 30]
DATES = ["2020-02", "2020-02-29", "2020-02-29 08:30", "1900-01-01"]
ROWS = [[text] * 4 for text in (*TEXTS, *FIGURES, *DATES)]


def written(path, rows, count):
    with new_book(path, "") as book:
        book.table("Cells", COLUMNS, ROWS)
        long_table(book, "Columns", COLUMNS, text_batches(rows, range(4)), count)
    return path


@pytest.mark.parametrize("count", [None, len(ROWS)])
def test_both_ways_give_the_same_sheet(tmp_path, count):
    frame = pl.DataFrame(ROWS[3:20], orient="row")
    path = written(tmp_path / "a.xlsx", [*ROWS[:3], frame, frame.clear(), *ROWS[20:]], count)
    book = CalamineWorkbook.from_path(path)
    assert book.get_sheet_by_name("Columns").to_python() == book.get_sheet_by_name("Cells").to_python()

    def look(sheet):
        cells = [(c.coordinate, c.data_type, c.style_id) for row in sheet for c in row if c.value is not None]
        heights = {row: each.height for row, each in sheet.row_dimensions.items()}
        widths = {name: each.width for name, each in sheet.column_dimensions.items()}
        return cells, heights, widths, sheet.auto_filter.ref, sheet.freeze_panes

    by_cell, by_column = map(look, openpyxl.load_workbook(path))
    assert by_column == by_cell


def test_each_column_keeps_to_its_kind(tmp_path):
    rows = [["007", Fraction(1, 3), "2020-02-29 08:30", None], [None, "n/a", "soon", "=A1"]]
    sheet = CalamineWorkbook.from_path(written(tmp_path / "a.xlsx", rows, 2)).get_sheet_by_name("Columns")
    assert sheet.to_python()[1:] == [
        ["007", 1 / 3, dt.datetime(2020, 2, 29, 8, 30), ""],
        ["", "n/a", "soon", "=A1"],
    ]


def test_no_rows_leave_just_the_header(tmp_path):
    sheet = openpyxl.load_workbook(written(tmp_path / "a.xlsx", [], 0))["Columns"]
    assert list(sheet.values) == [("Name", "Figure", "When", "Why")]


@pytest.mark.parametrize(("count", "fault"), [(0, "more"), (2, "more"), (4, "fewer")])
def test_a_wrong_count_never_drops_rows_in_silence(tmp_path, count, fault):
    with pytest.raises(AssertionError, match=f"{fault} rows than were counted"):
        written(tmp_path / "a.xlsx", ROWS[:3], count)
