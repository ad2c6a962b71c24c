"""Reports as workbooks. tests/market_stall.py works out the figures."""

import datetime as dt
import errno

import openpyxl
import pytest
from market_stall import FORMULA, MARKUP
from support import amendment_yaml, wemrules_command, write_files

SHEETS = ["Summary", "Ledger", "Rules used", "Redlines", "Assumptions", "Receipt"]
JANUARY, FEBRUARY = dt.datetime(2020, 1, 31), dt.datetime(2020, 2, 1)
DIFF = "1", "--before", "2020-01-01", "--after", "2020-02-01"


def columns(sheet, *names):
    header, *rows = sheet.values
    return [tuple(row[header.index(name)] for name in names) for row in rows]


def starts(sheet, count):
    return [row[:count] for row in sheet.values]


def test_an_amount(report):
    book = openpyxl.load_workbook(report("r.xlsx", "1"))
    assert book.sheetnames == SHEETS
    assert set(
        columns(book["Ledger"], "Owner", "Shop", "Day", "Clause", "Evidence", "Value, $", "Exact")
    ) == {
        ("ANNA", "NORTH", JANUARY, "2", "legible", 20, "20"),
        ("ANNA", "NORTH", FEBRUARY, "2", "reconstructed", 30, "30"),
        ("ANNA", "NORTH", FEBRUARY, "4", "legible", 5, "5"),
        (MARKUP, FORMULA, FEBRUARY, "2", "reconstructed", 3, "3"),
    }
    assert {("payment", 58, "58"), ("ANNA", 55, "55"), (FEBRUARY, 38, "38")} <= {*starts(book["Summary"], 3)}
    assert ("3", "RISE", FEBRUARY) in starts(book["Rules used"], 3)
    assert starts(book["Assumptions"], 4)[1:] == [
        ("reconstructed", "3", "RISE", "The <b>digit</b> is lost."),
        ("default", "sales.bonus", None, "Where it is blank or absent, it is 0."),
    ]
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes == "A2" and sheet.auto_filter.ref == sheet.dimensions
    assert book["Ledger"].column_dimensions["A"].width > len(MARKUP)


def test_a_diff(report):
    book = openpyxl.load_workbook(report("r.xlsx", *DIFF))
    assert {("ANNA", 45, 65, 20), ("Total", 47, 68, 21), ("RISE", 21, "21", None)} <= {
        *starts(book["Summary"], 4)
    }
    lines = columns(book["Ledger"], "Owner", "Day", "Clause", "Before, $", "After, $", "Change, $")
    assert len(lines) == 4 and {("ANNA", JANUARY, "2", 20, 30, 10), ("ANNA", FEBRUARY, "4", 5, 5, 0)} < {
        *lines
    }
    assert {("3", "base", "before"), ("3", "RISE", "after"), ("2", "base", "both")} < {
        *columns(book["Rules used"], "Clause", "Amendment", "Side")
    }


def test_a_preview(report):
    book = openpyxl.load_workbook(report("r.xlsx", "--preview", "RISE", "--from-commencement"))
    assert book.sheetnames == SHEETS
    assert columns(book["Ledger"], "Amount", "Owner", "Change") == [
        ("payment", "ANNA", 10),
        ("payment", MARKUP, 1),
    ]
    assert columns(book["Redlines"], "Formula or list") == [("price(d: Day): $/kg = [-2-] {+3+} $/kg",)]


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [("1",), DIFF, ("--preview", "RISE"), ("price", "--month", "2020-02")])
def test_its_receipt_verifies_once_saved(report, stall, arguments):
    book = openpyxl.load_workbook(report("r.xlsx", *arguments))
    (stall / "receipt.json").write_text("\n".join(line for (line,) in list(book["Receipt"].values)[1:]))
    assert wemrules_command("verify", "receipt.json").exit_code == 0
    assert not any(stall.name in str(row) for sheet in book for row in sheet.values)


def test_text_stays_text(report, stall):
    names = ["=1+1", "+1", "@SUM(A1)", "007", "2020-01-01", "http://example.test", "{=1}", "<r><t>x</t></r>"]
    write_files(
        stall,
        {
            "facts/shops.csv": "shop,owner\n" + "".join(f"{name},{name}\n" for name in names),
            "facts/sales.csv": "shop,day,weight\n" + "".join(f"{name},2020-01-31,1\n" for name in names),
        },
    )
    book = openpyxl.load_workbook(report("r.xlsx", "1"))
    assert sorted(columns(book["Ledger"], "Owner", "Shop")) == [(name, name) for name in sorted(names)]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_a_number_is_not_rounded_and_has_its_exact_text(report, stall):
    write_files(stall, {"third.yaml": amendment_yaml("THIRD", {"3": "price(d: Day): $/kg = 1 $/kg / 3"})})
    sheet = openpyxl.load_workbook(report("r.xlsx", "2", "--draft", "third.yaml", "--by", "shop"))["Ledger"]
    assert columns(sheet, "Shop", "Exact") == [(FORMULA, "1/3"), ("NORTH", "20/3")]
    assert [value for (value,) in columns(sheet, "Value, $")] == pytest.approx([1 / 3, 20 / 3], rel=1e-15)


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "lengths"), [(5, [4]), (4, [3, 1]), (3, [2, 2]), (2, [1, 1, 1, 1])])
def test_a_ledger_past_the_row_limit_continues(report, monkeypatch, limit, lengths):
    monkeypatch.setattr("wemrules.present.writers.sheets.MOST_ROWS", limit)
    book = openpyxl.load_workbook(report("r.xlsx", "1"))
    sheets = [sheet for sheet in book if sheet.title.startswith("Ledger")]
    assert [sheet.title for sheet in sheets] == ["Ledger", "Ledger 2", "Ledger 3", "Ledger 4"][: len(lengths)]
    values = [columns(sheet, "Value, $") for sheet in sheets]
    assert list(map(len, values)) == lengths and sum(x for each in values for (x,) in each) == 58
    assert all(sheet.freeze_panes == "A2" and sheet.auto_filter.ref == sheet.dimensions for sheet in sheets)
    said = any("continues on" in str(row) for row in book["Summary"].values)
    assert said == (len(lengths) > 1)


def test_it_is_never_written_over_its_facts(stall):
    book = openpyxl.Workbook()
    for name, rows in {
        "shops": ["shop,owner", "A,B"],
        "sales": ["shop,day,weight", "A,2020-01-31,1"],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row.split(","))
    book.save("facts.xlsx")
    before = (stall / "facts.xlsx").read_bytes()
    result = wemrules_command(
        "report", "1", "--rulebook", "rules", "--facts", "facts.xlsx", "--out", "facts.xlsx"
    )
    assert result.exit_code == 2 and "one of the inputs" in result.stderr
    assert (stall / "facts.xlsx").read_bytes() == before


def test_a_failure_part_way_leaves_nothing(stall, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("wemrules.present.writers.workbook._rules_sheet", full)
    inputs = "--rulebook", "rules", "--facts", "facts", "--receipt", "r.json"
    result = wemrules_command("report", "1", *inputs, "--out", "r.xlsx")
    assert result.exit_code == 2 and "No space left" in result.stderr
    assert sorted(path.name for path in stall.iterdir()) == ["facts", "rules"]
