import datetime as dt
import zipfile
from contextlib import contextmanager
from fractions import Fraction

import openpyxl
import pytest
import xlsxwriter
from wemrules.facts.source import Facts
from wemrules.language.diagnostics import WemrulesError


@pytest.fixture
def book(tmp_path):
    """Writes facts.xlsx, whose sheet of leases has shops A and B in rows 2 and 3."""

    @contextmanager
    def write(*headings, name="Leases", **options):
        with xlsxwriter.Workbook(tmp_path / "facts.xlsx", options) as workbook:
            workbook.add_worksheet("shops").write_column(0, 0, ["shop", "A", "B"])
            sheet = workbook.add_worksheet(name)
            sheet.write_column(0, 0, ["shop", "A", "B"])
            sheet.write_row(0, 1, headings or ["rent"])
            yield sheet, lambda code: workbook.add_format({"num_format": code})

    return write


@pytest.fixture
def opened(tmp_path, schema):
    def read(sources=""):
        (tmp_path / "facts.sources.yaml").write_text(sources)
        return Facts(tmp_path / "facts.xlsx")._open(schema)

    return read


@pytest.fixture
def refusal(opened):
    def message(table="leases"):
        with pytest.raises(WemrulesError) as caught:
            opened().table(table)
        return str(caught.value)

    return message


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in data for data in members.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data.replace(old, new))


def test_a_cell_is_exactly_what_was_typed_and_knows_its_place(book, opened, values, tmp_path):
    with book() as (sheet, shown):
        sheet.write("B2", 1.02)
        sheet.write("B3", 1.23456, shown('"$"#,##0.00;[Red]("$"#,##0.00)'))
    rewrite(tmp_path / "facts.xlsx", b"<v>1.02</v>", b"<v>1.0200000000000000177</v>")
    leases = opened().table("leases")
    assert values(leases, "rent") == [Fraction("1.02"), Fraction("1.23456")]
    assert str(leases.origin(1, "rent")) == "facts.xlsx, Leases!B3"


def test_a_formula_gives_its_result_and_a_stray_digit_is_warned_of(book, opened, values):
    with book() as (sheet, _):
        sheet.write_formula("B2", "=0.1+0.2", None, 0.1 + 0.2)
    facts = opened()
    assert values(facts.table("leases"), "rent") == [Fraction("0.30000000000000004"), None]
    assert "Leases!B2 shows 0.3, but holds 0.30000000000000004" in str(facts.warnings[0])


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        (0, "B2 is a formula with no result"),
        ("", "B2 is a formula with no result"),
        ("#DIV/0!", "'#DIV/0!' is not"),
    ],
)
def test_a_formula_with_no_result_is_never_blank_or_zero(book, refusal, result, expected):
    with book() as (sheet, _):
        sheet.write_formula("B2", "=1/0", None, result)
    assert expected in refusal()


def test_a_calculated_zero_is_zero(book, opened, values, tmp_path):
    with book() as (sheet, _):
        sheet.write_formula("B2", "=1-1")
    rewrite(tmp_path / "facts.xlsx", b' fullCalcOnLoad="1"', b"")
    assert values(opened().table("leases"), "rent") == [0, None]


def test_a_formula_from_openpyxl_is_refused(refusal, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.title = "shops"
    for row in (["shop", "open"], ["A", "=1=2"]):
        workbook.active.append(row)
    workbook.save(tmp_path / "facts.xlsx")
    assert "shops!B2 is a formula with no result" in refusal("shops")


@pytest.mark.parametrize("date_1904", [False, True])
def test_dates_in_either_system(book, opened, date_1904):
    with book("from", "to", date_1904=date_1904) as (sheet, shown):
        sheet.write_datetime("B2", dt.datetime(1970, 1, 2), shown("mm/dd/yy"))
        sheet.write_datetime("B3", dt.datetime(1970, 1, 2, 7, 59, 59, 997_000), shown("d mmm h:mm AM/PM"))
        sheet.write("C2", 25_571 - 1_462 * date_1904)
    facts = opened()
    hours = [3600 * hour for hour in (29, 30, 77, 78, 31, 32)]
    assert facts.table("leases").rows([[0, 0, 0, 0, 1, 1]], hours).tolist() == [-1, 0, 0, -1, -1, 1]
    assert not facts.warnings


@pytest.mark.parametrize("code", ["d-mmm", "h:mm", "[h]:mm"])
def test_a_number_that_became_a_date_is_refused(book, refusal, code):
    with book() as (sheet, shown):
        sheet.write("B2", 1.5, shown(code))
    assert "is not a number\n  facts.xlsx, Leases!B2" in refusal()


def test_percentages(book, opened, refusal, values):
    with book("sale_hour", "share", name="sales") as (sheet, shown):
        sheet.write_column("B2", ["2020-01-01 06:00"] * 2)
        sheet.write_column("C2", [0.07, 0.575], shown("0%"))
    assert values(opened().table("sales"), "share") == [Fraction("0.07"), Fraction("0.575")]
    with book("sale_hour", "weight", name="sales") as (sheet, shown):
        sheet.write("C2", 0.07, shown("0.0%"))
    assert "'7%' is a percentage" in refusal("sales")


def test_a_typed_number_says_nothing_of_one_in_text(book, opened, refusal, values):
    with book() as (sheet, _):
        sheet.write_column("B2", [1.125, "1,234"])
    assert "'1,234' is ambiguous" in refusal()
    leases = opened("leases: {decimal_mark: comma}").table("leases")
    assert values(leases, "rent") == [Fraction("1.125"), Fraction("1.234")]


def test_hidden_rows(book, opened, refusal):
    with book() as (sheet, _):
        sheet.set_row(1, options={"hidden": True})
    assert "Leases!2:2 is a hidden row" in refusal()
    assert "`hidden: read` or `hidden: skip` under `leases:` in facts.sources.yaml" in refusal()
    assert [opened(f"leases: {{hidden: {way}}}").table("leases").length for way in ("read", "skip")] == [2, 1]


def test_hidden_columns_and_sheets(book, opened, refusal):
    with book() as (sheet, _):
        sheet.write("B2", 5)
        sheet.set_column("B:B", options={"hidden": True})
    assert "B1 heads a hidden column" in refusal()
    assert opened("leases: {hidden: skip}").table("leases").cells("rent") is None
    with book() as (sheet, _):
        sheet.hide()
    assert "heads a hidden sheet" in refusal()


def test_merged_cells(book, opened, refusal, values):
    with book() as (sheet, _):
        sheet.merge_range("B2:B3", 5)
    assert "Leases!B3 is merged with B2" in refusal()
    assert values(opened("leases: {merged: repeat}").table("leases"), "rent") == [5, 5]


def test_merged_titles_headings_and_totals(tmp_path, opened, values):
    with xlsxwriter.Workbook(tmp_path / "facts.xlsx") as workbook:
        workbook.add_worksheet("shops").write_column(0, 0, ["shop", "A"])
        sheet = workbook.add_worksheet("sales")
        sheet.merge_range("A1:D1", "Sales")
        sheet.merge_range("D2:D3", "discount rate")
        sheet.write_row("A3", ["shop", "sale hour", "amount"])
        sheet.write_row("A4", ["A", "2020-01-01 06:00", 1, 0.5])
        sheet.merge_range("A5:B5", "Total")
    assert values(opened().table("sales"), "discount_rate") == [Fraction(1, 2)]


@pytest.mark.parametrize("name", ["Lease", "Sheet2"])
def test_a_misnamed_sheet_never_leaves_a_table_empty(book, opened, refusal, name):
    with book(name=name):
        pass
    assert f"the sheet {name!r} is not read, so leases would count as empty" in refusal()
    assert opened(f"leases: {{sheet: {name}}}").table("leases").length == 2


def test_a_workbook_in_a_folder(book, facts, refused, tmp_path, schema):
    with book():
        pass
    with pytest.raises(WemrulesError, match="give the workbook itself"):
        Facts(tmp_path)._open(schema).table("shops")
    assert "facts.xlsx is not read, so leases would count as empty" in refused()
    assert facts(sources="leases: {files: facts.xlsx}").table("leases").length == 2
    assert "no one sheet for sales among shops, Leases" in refused(sources="sales: {files: facts.xlsx}")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
        (b"<v>1</v>", b"<v>99</v>"),
        (b'r="A2"', b'r="?"'),
    ],
)
def test_damaged_sheets(book, refusal, tmp_path, old, new):
    with book():
        pass
    rewrite(tmp_path / "facts.xlsx", old, new)
    assert "facts.xlsx is damaged" in refusal()
