"""Workbooks from several writers, cell by cell against python-calamine; and what rarer writers leave."""

import datetime as dt
import io
import random
import re
import shutil
import subprocess
import zipfile
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from meter_files import opened, readings, repacked, workbook
from python_calamine import CalamineWorkbook
from wemrules import Facts, WemrulesError
from wemrules.facts.readers.unpacking import File
from wemrules.facts.readers.xlsx.workbook import Workbook

FORMATS = {dt.datetime: "d/mm/yyyy h:mm:ss", dt.date: "d-mmm-yy", dt.time: "h:mm AM/PM"}
TEXTS = ["MILL", " spaced ", "a<b & c", "Café 日本", "two\nlines", "007", "1.010", "TRUE", "_x0041", "'"]


def random_rows():
    chance = random.Random(13)

    def moment():
        return dt.datetime(2000, 1, 1) + dt.timedelta(minutes=30 * chance.randrange(400_000))

    kinds = [
        lambda: chance.choice(TEXTS),
        lambda: chance.randrange(-(10**12), 10**12),
        lambda: round(chance.uniform(-1000, 1000), chance.randrange(9)),
        lambda: float(f"{chance.randrange(1, 999)}e{chance.randrange(-12, 18)}"),
        lambda: chance.random() < 0.5,
        moment,
        lambda: moment().date(),
        lambda: moment().time(),
    ]
    rows = [[kind() if chance.random() < 0.85 else None for kind in kinds * 4] for _ in range(60)]
    return [[f"column {n}" for n in range(len(kinds) * 4)], *rows]


ROWS = random_rows()


def by_xlsxwriter(path, **options):
    with xlsxwriter.Workbook(path, options) as book:
        sheet, shown = (
            book.add_worksheet(),
            {kind: book.add_format({"num_format": code}) for kind, code in FORMATS.items()},
        )
        for line, row in enumerate(ROWS):
            for at, cell in enumerate(row):
                sheet.write(line, at, cell, shown.get(type(cell)))


def by_openpyxl(path, **options):
    book = openpyxl.Workbook(**options)
    sheet = book.active or book.create_sheet()
    for row in ROWS:
        sheet.append(row)
    book.save(path)


def by_pandas(path, engine):
    pd.DataFrame(ROWS[1:], columns=ROWS[0], dtype=object).to_excel(path, index=False, engine=engine)


def by_libreoffice(path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice (soffice) is not installed")
    source = path.parent / "source" / path.name
    source.parent.mkdir()
    by_openpyxl(source)
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", path.parent, source]
    subprocess.run(command, check=True, capture_output=True, timeout=300)


WRITERS = {
    "xlsxwriter": by_xlsxwriter,
    "xlsxwriter, inline strings": lambda path: by_xlsxwriter(path, constant_memory=True),
    "xlsxwriter, 1904": lambda path: by_xlsxwriter(path, date_1904=True),
    "openpyxl": by_openpyxl,
    "openpyxl, streaming": lambda path: by_openpyxl(path, write_only=True),
    "openpyxl, ISO dates": lambda path: by_openpyxl(path, iso_dates=True),
    "pandas with xlsxwriter": lambda path: by_pandas(path, "xlsxwriter"),
    "pandas with openpyxl": lambda path: by_pandas(path, "openpyxl"),
    "LibreOffice": by_libreoffice,
}


def is_same(ours, theirs):
    if isinstance(theirs, bool):
        return ours == str(theirs).upper()
    if isinstance(theirs, int | float):
        return float(ours) == theirs
    if isinstance(theirs, dt.time):
        return dt.time.fromisoformat(ours) == theirs
    if isinstance(theirs, dt.date):
        return dt.datetime.fromisoformat(ours) == dt.datetime.fromisoformat(theirs.isoformat())
    return ours == theirs


@pytest.mark.slow
@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_every_cell_agrees_with_calamine(tmp_path, write):
    write(path := tmp_path / "book.xlsx")
    theirs = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(skip_empty_area=False)
    book = Workbook(File(path, path.name))
    ours = book.grid(next(iter(book.sheets))).rows
    assert (len(theirs), max(ours), max(map(len, ours.values()))) == (len(ROWS), len(ROWS), len(ROWS[0]))
    for line, row in enumerate(theirs, 1):
        for at, (mine, other) in enumerate(zip(ours[line] + [""] * len(row), row, strict=False)):
            assert is_same(mine, other), (line, at, mine, other)


COLUMNS = ["facility", "trading_interval", "metered_mwh"]
EIGHT = "2011-10-02 08:00"
PLAIN = workbook(meter=[COLUMNS, ["MILL", dt.datetime(2011, 10, 2, 8), 10]])
FIGURE, CALCULATE = '<c r="C2"><v>10</v></c>', ' fullCalcOnLoad="1"'
TIME = re.search(
    '<c r="B2".*?</c>', zipfile.ZipFile(io.BytesIO(PLAIN)).read("xl/worksheets/sheet1.xml").decode()
)[0]


@pytest.fixture
def meter(tmp_path):
    return lambda data, sources="": opened(tmp_path, {"meter.xlsx": data, "sources.yaml": sources})


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (FIGURE, '<c r="C2" t="inlineStr"><v>10</v><is><t>10</t></is></c>'),
        (FIGURE, '<c r="C2" t="inlineStr"><is><r><t>1</t></r><r><t>0</t></r></is><v>3</v></c>'),
        (FIGURE, '<c r="C2" t="inlineStr"><v>10</v></c>'),
        (FIGURE, '<c r="C2" t="n"><v>10</v><is><t>7</t></is></c>'),
        (FIGURE, '<c r="$c$2"><v>\n 1.0E1 </v></c>'),
        (FIGURE, '<c><f>5+5</f><v>10</v></c><c t="s"><v/></c><c t="inlineStr"/>'),
        (TIME + FIGURE, FIGURE + TIME),
        (TIME, '<c r="B2" s="1" t="d"><v>2011-10-02T08:00:00.000Z</v></c>'),
        (TIME, '<c r="B2" t="d"><v>2011-10-02T07:59:59.9999997</v></c>'),
        ('Target="worksheets/sheet1.xml"', r'Target="\XL\worksheets\Sheet%31.xml"'),
    ],
    ids=lambda each: each[-36:],
)
def test_cells_as_other_writers_leave_them(meter, old, new):
    facts = meter(repacked(PLAIN, replace=[(old, new)]))
    assert (readings(facts), facts.warnings) == ({EIGHT: 10}, ())


@pytest.mark.parametrize("rename", [str.upper, str.lower, lambda name: name.replace("/", "\\")])
def test_parts_are_found_whatever_their_case_and_slashes(meter, rename):
    assert readings(meter(repacked(PLAIN, rename=rename))) == {EIGHT: 10}


def test_a_zip_of_a_folder_may_have_backslashes(tmp_path, schema):
    with zipfile.ZipFile(tmp_path / "facts.zip", "w") as archive:
        archive.writestr("facts\\", "")
        archive.writestr("facts\\shops.csv", "shop\nA\nB\n")
    assert Facts(tmp_path / "facts.zip")._open(schema).members("Shop") == ("A", "B")


@pytest.mark.parametrize(
    ("stored", "expected"), [("false", False), ("0", False), ("true", True), (" 1", True)]
)
def test_booleans(tmp_path, stored, expected):
    book = workbook(participants=[["participant", "is_egc"], ["P", True]])
    book = repacked(book, replace=[('t="b"><v>1<', f't="b"><v>{stored}<')])
    table = opened(tmp_path, {"participants.xlsx": book}).table("participants")
    assert table.cells("is_egc").values.tolist() == [expected]


@pytest.mark.parametrize(
    "changes",
    [
        [(FIGURE, '<c r="C2" t="str"><f>2+2</f></c>'), (CALCULATE, "")],
        [(FIGURE, '<c r="C2" t="b"><f>TRUE()</f><v/></c>'), (CALCULATE, "")],
        [(FIGURE, '<c r="C2" t="str"><f>2+2</f><v></v></c>')],
        [(FIGURE, '<c r="C2"><f>2+2</f><v>0.0</v></c>')],
        [(FIGURE, '<c r="C2"><f>2+2</f><v>0</v></c>'), ("<calcPr", "<other")],
        [
            (FIGURE, '<c r="C2"><f>2+2</f><v>0</v></c>'),
            (CALCULATE, ""),
            ("</sheetData>", f"</sheetData><sheetCalcPr{CALCULATE}/>"),
        ],
        [(TIME + FIGURE, '<c r="B2"><f t="array" ref="B2:C2">X</f><v>0</v></c><c r="C2"><v>0</v></c>')],
    ],
)
def test_a_formula_that_was_never_calculated(meter, changes):
    with pytest.raises(WemrulesError, match="meter!C2 is a formula with no result"):
        readings(meter(repacked(PLAIN, replace=changes)))


def test_a_formula_that_was_calculated_to_be_blank(meter):
    changes = [(FIGURE, '<c r="C2" t="str"><f>""</f><v></v></c>'), (CALCULATE, "")]
    assert readings(meter(repacked(PLAIN, replace=changes))) == {EIGHT: None}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            [(FIGURE, '<c r="C2"><f>X</f><v>10</v></c>'), (CALCULATE, ' calcMode="manual" calcOnSave="0"')],
            "may be stale",
        ),
        (
            [(TIME, '<c r="B2" t="d"><v>2011-10-02T08:00:00+10:00</v></c>')],
            "B2 is a date with an offset from UTC",
        ),
    ],
)
def test_doubtful_cells(meter, changes, expected):
    facts = meter(repacked(PLAIN, replace=changes))
    assert readings(facts) == {EIGHT: 10}
    assert expected in str(facts.warnings[0])


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (repacked(PLAIN, replace=[(FIGURE, '<c r="C2" t="s"><v>-1</v></c>')]), "is damaged"),
        (repacked(PLAIN, replace=[(FIGURE, '<c r="C2" t="e"/>')]), "'#ERROR!' is not a number"),
        (b"<html><table>", "is a web page or XML under a workbook's name"),
        (b"facility,trading_interval\n", "is text under a workbook's name"),
    ],
    ids=["string", "error", "html", "csv"],
)
def test_refusals(meter, data, expected):
    with pytest.raises(WemrulesError, match=expected):
        readings(meter(data))


def test_a_date_among_times_is_midnight(meter):
    def dates(book):
        book.worksheets()[0].write_column(
            "B2", [40817 + 47 / 48, 40818], book.add_format({"num_format": "d/m/yyyy"})
        )

    data = workbook(dates, meter=[COLUMNS, ["MILL", None, 1], ["MILL", None, 2]])
    assert readings(meter(data)) == {"2011-10-01 23:30": 1, "2011-10-02 00:00": 2}


def test_a_stated_decimal_comma_is_for_text_and_not_for_numbers(meter):
    data = workbook(meter=[COLUMNS, ["MILL", EIGHT, "1.010"], ["MILL", "2011-10-02 08:30", 1.015]])
    assert list(readings(meter(data, "meter: {decimal_mark: comma}")).values()) == [1010, Fraction("1.015")]


def test_a_header_of_two_rows_whose_keys_take_up_both(meter):
    def merge(book):
        for area, name in (("A1:A2", "facility"), ("B1:B2", "trading_interval"), ("C1:D1", "Energy")):
            book.worksheets()[0].merge_range(area, name)

    assert readings(
        meter(workbook(merge, meter=[[], [None, None, "metered_mwh", "other"], ["MILL", EIGHT, 10]]))
    ) == {EIGHT: 10}


@pytest.mark.parametrize("sources", ["", "meter: {sheet: meter}"])
def test_a_further_sheet_with_the_same_headings_is_named(meter, sources):
    row = ["MILL", EIGHT, 10]
    data = workbook(
        meter=[COLUMNS, row],
        August=[["A title"], COLUMNS[::-1], row[::-1]],
        Blank=[COLUMNS],
        Notes=[["facility"], ["MILL"]],
    )
    facts = meter(data, sources)
    assert readings(facts) == {EIGHT: 10}
    assert [each.message.partition(", and ")[2] for each in facts.warnings] == [
        "not from the sheet 'August', with the same headings"
    ]


@pytest.mark.parametrize("name", ["sales.jsonl", "sales.ndjson", "sales.json", "sales.txt"])
def test_json_lines_is_named(folder, refused, name):
    (folder() / name).write_text('{"shop": "A", "amount": 1}\n{"shop": "B", "amount": 2}\n')
    assert re.search(f"{name} is JSON Lines.*\n  hint: .*put a comma between the objects", refused())
