"""Files whose lines start with C, I or D."""

import io
import zipfile
from fractions import Fraction

import pytest
from wemrules.facts.readers.csv import blocks, csv_file

SALES = "I,TILL,SALES,1,SHOP,SALE_HOUR,AMOUNT"
LINES = [
    "C,SYNTHETIC,2011/10/14",
    "I,TILL,WEATHER,2,TOWN,RAIN",
    "D,TILL,WEATHER,2,X,3",
    SALES,
    'D,TILL,SALES,1,A,"2011/10/13 08:00:00",1.25',
    "C,a remark",
    'D,TILL,SALES,1,A,"2011/10/13 09:00:00",2',
    'D,TILL,SALES,1,B,"2011/10/13 09:00:00",-4',
    'C,"END OF REPORT",9',
]


def text(lines=LINES):
    return "\r\n".join(lines) + "\r\n"


def lines_of(table):
    return [table.origin(row, "amount").line for row in range(table.length)]


@pytest.mark.parametrize("block_bytes", [1, 60, 1 << 20])
def test_one_table_is_read_in_place_and_each_row_knows_its_line(facts, values, monkeypatch, block_bytes):
    monkeypatch.setattr(csv_file, "BLOCK_BYTES", block_bytes)
    monkeypatch.setattr(blocks, "text_columns", None)
    found = facts(sales=text(), shops="shop\nA\nB\n")
    sales = found.table("sales")
    assert values(sales, "amount") == [Fraction(5, 4), 2, -4]
    assert lines_of(sales) == [5, 7, 8]
    assert not found.warnings
    assert [(why, count, place.line) for why, count, place in found.written("sales").passed_over()] == [
        ("of another table, TILL WEATHER", 1, 3),
        ("of comments", 3, 1),
    ]


def test_a_zip_is_read_as_downloaded(facts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("TILL.CSV", "\ufeff" + text())
    assert str(facts(sales=packed.getvalue()).table("sales").origin(2, "amount")) == "sales.csv/TILL.CSV:8"


def test_joined_downloads_are_counted_one_by_one(facts, values):
    second = ["C,MORE", "I,TILL,SALES,2,AMOUNT,SHOP,SALE_HOUR", "D,TILL,SALES,2,7,B,2011/10/14 08:00:00"]
    found = facts(sales=text([*LINES, *second, "C,END OF REPORT,4"]))
    assert values(found.table("sales"), "amount")[3:] == [7]
    assert lines_of(found.table("sales")) == [5, 7, 8, 12]
    assert not found.warnings


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (LINES[:6] + LINES[7:], "has 8 lines, but its closing line counts 9"),
        (LINES[:-1], "has no closing line"),
    ],
)
def test_the_closing_line_is_a_control_total(facts, lines, words):
    found = facts(sales=text(lines))
    found.load(["sales"])
    [warning] = found.warnings
    assert warning.code == "closing-count" and words in warning.message


@pytest.mark.parametrize(
    "line", ["X,TILL,SALES,1,A,2011/10/13 10:00:00,1", "D,TILL,WEATHER,2,A,2011/10/13 10:00:00,1", ",,,,A,,1"]
)
def test_any_other_line_is_refused(refused, line):
    message = refused(sales=text([*LINES[:7], line, *LINES[7:]]))
    assert "is not a comment (C)" in message and "sales.csv:8" in message


def test_a_bad_cell_or_row_is_pointed_at(refused):
    assert "sales.csv:8:40" in refused(sales=text().replace("-4", "x"))
    assert "sales.csv:8 has 8 cells, but the header has 7" in refused(sales=text().replace("-4", "-4,1"))


def test_no_row_is_taken_for_the_closing_line(facts):
    assert facts(sales=text(), sources="sales: {totals_row: yes}").table("sales").length == 3


def test_of_two_tables_that_would_do_one_must_be_named(facts, refused, values):
    both = text([*LINES[:-1], SALES.replace("SALES", "HOPES"), "D,TILL,HOPES,1,A,2011/10/13 08:00:00,99"])
    assert "no one table for sales among TILL SALES, TILL HOPES" in refused(sales=both)
    assert values(facts(sales=both, sources="sales: {report: till hopes}").table("sales"), "amount") == [99]
    assert "has no table TILL SALE" in refused(sales=both, sources="sales: {report: TILL SALE}")
