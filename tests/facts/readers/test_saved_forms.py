"""The boundaries case, with each table and then all of them saved as people save them."""

import csv
import datetime as dt
import gzip
import io
import json
import re
import shutil
import zipfile
from decimal import Decimal
from fractions import Fraction

import openpyxl
import polars as pl
import pytest
import wemrules
import xlsxwriter
from support import BOUNDARIES, wemrules_command
from wemrules.analysis.running.run import result_texts

TABLES = {
    path.stem: list(csv.reader(path.read_text().splitlines()))
    for path in sorted((BOUNDARIES / "facts").glob("*.csv"))
}
EXPECTED = {
    (row["interval"], row["facility"], row["clause"]): Fraction(row["in_force"])
    for row in csv.DictReader((BOUNDARIES / "expected.csv").read_text().splitlines())
    if Fraction(row["in_force"])
}
RULES = wemrules.Rules()


def is_number(cell):
    return bool(re.fullmatch(r"-?[0-9.]+", cell))


def typed(cell):
    if re.match(r"\d{4}-", cell):
        return dt.datetime.fromisoformat(cell)
    return float(cell) if is_number(cell) else {"yes": True, "no": False, "": None}.get(cell, cell)


def text(rows, separator=",", end="\n", **options):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=end, **options).writerows(rows)
    return file.getvalue()


def as_csv(change=lambda rows: rows, suffix=".csv", encoding="utf-8", **options):
    return lambda rows: (suffix, text(change(rows), **options).encode(encoding))


def each_cell(spell, applies, **options):
    def change(rows):
        header = rows[0]
        return [header] + [
            [spell(cell) if applies(name, cell) else cell for name, cell in zip(header, row, strict=True)]
            for row in rows[1:]
        ]

    return as_csv(change, **options)


def numbers(spell, **options):
    return each_cell(spell, lambda _, cell: is_number(cell), **options)


def times(spell):
    return each_cell(lambda cell: spell(typed(cell)), lambda name, _: name == "trading_interval")


def headed(spell):
    return as_csv(lambda rows: [list(map(spell, rows[0])), *rows[1:]])


def with_totals(rows):
    columns = list(zip(*rows[1:], strict=True))[1:]
    sums = [sum(Decimal(cell) for cell in column if is_number(cell)) or "" for column in columns]
    return [*rows, ["Total", *sums]] if any(sums) else rows


def numbered(rows):
    if "trading_interval" not in rows[0]:
        return rows
    at, changed = rows[0].index("trading_interval"), []
    for row in rows[1:]:
        since = typed(row[at]) - dt.timedelta(hours=8)
        changed.append([*row[:at], since.date(), since.hour * 2 + since.minute // 30 + 1, *row[at + 1 :]])
    return [[*rows[0][:at], "Trading Date", "Interval Number", *rows[0][at + 1 :]], *changed]


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def workbook(sheets, corner=(0, 0), **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "d/mm/yyyy h:mm", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(corner[0] + line, corner[1], list(map(typed, row)))
    return file.getvalue()


def other_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(list(map(typed, row)))
    book.save(file)
    return ".xlsx", file.getvalue()


def parquet(rows):
    file = io.BytesIO()
    pl.DataFrame([list(map(typed, row)) for row in rows[1:]], rows[0], orient="row").write_parquet(file)
    return ".parquet", file.getvalue()


def records(rows):
    return [
        {name: typed(c) if is_number(c) or not c else c for name, c in zip(rows[0], row, strict=True)}
        for row in rows[1:]
    ]


def by_row_number(rows):
    return {name: {n: row[name] for n, row in enumerate(records(rows))} for name in rows[0]}


def yaml_rows(rows):
    pairs = ([f"{name}: {cell}" for name, cell in zip(rows[0], row, strict=True) if cell] for row in rows[1:])
    return "".join("  - " + "\n    ".join(row) + "\n" for row in pairs)


def serial(time):
    return f"{(time - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1):.5f}"


SAME = {
    "tsv": as_csv(suffix=".tsv", separator="\t"),
    "gzip": lambda rows: (".csv.gz", gzip.compress(text(rows).encode())),
    "zip": lambda rows: (".zip", zipped({"a/export.tsv": text(rows, "\t"), "__MACOSX/._export.tsv": "\0"})),
    "zip of two": lambda rows: (
        ".zip",
        zipped({"1.csv": text(rows[:3]), "2.csv": text(rows[:1] + rows[3:])}),
    ),
    "workbook": lambda rows: (".xlsx", workbook({"Notes": [["x"]], "Sheet1": rows, "Sheet2": []}, (3, 2))),
    "1904 workbook": lambda rows: (".XLSX", workbook({"Sheet1": rows}, date_1904=True, constant_memory=True)),
    "openpyxl workbook": other_workbook,
    "parquet": parquet,
    "json": lambda rows: (".json", json.dumps(records(rows), indent="\t").encode()),
    "pandas json": lambda rows: (".json", json.dumps(by_row_number(rows)).encode()),
    "ones and noughts": each_cell(lambda cell: str(float(cell == "yes")), lambda _, c: c in ("yes", "no")),
    "yaml": lambda rows: (".yaml", yaml_rows(rows).encode()),
    "byte-order mark and CRLF": as_csv(encoding="utf-8-sig", end="\r\n", quoting=csv.QUOTE_ALL),
    "CR": as_csv(end="\r"),
    "Unicode text": as_csv(suffix=".txt", encoding="utf-16", separator="\t", end="\r\n"),
    "UTF-16 with no mark": as_csv(encoding="utf-16-be"),
    "Windows-1252": as_csv(lambda rows: [[*row, "café – 5€"] for row in rows], encoding="cp1252"),
    "decimal commas": numbers(lambda cell: f"{Decimal(cell):.2f}".replace(".", ","), separator=";"),
    "titles": as_csv(lambda rows: [["sep=;"], ["Export", "1 March"], [], *rows], separator=";"),
    "blank rows and columns": as_csv(lambda rows: [r for row in rows for r in (["", *row, ""], [" "] * 3)]),
    "totals": as_csv(with_totals),
    "headings as words": headed(lambda name: f" {name.replace('_', ' ').title()} ".replace("Mwh", "(MWh)")),
    "values as words": each_cell(
        lambda cell: {"yes": "TRUE", "no": "N"}.get(cell, cell.replace("_", " ").title()),
        lambda _, cell: cell.islower(),
    ),
    "dollars": each_cell(
        lambda cell: f"(${-Decimal(cell):,.2f})" if cell[0] == "-" else f"${Decimal(cell):,.2f}",
        lambda name, cell: cell and ("price" in name or name == "mcap"),
    ),
    "exponents": numbers(lambda cell: f"{Decimal(cell):E}".replace("-", "\N{MINUS SIGN}", cell[0] == "-")),
    "day-first": times(lambda time: f"{time.day}/{time:%m/%Y} {time.hour}:{time:%M}"),
    "month names and AM": times(lambda time: f"{time.day} {time:%b %Y %I:%M %p}"),
    "seconds": times(lambda time: f"{time:%Y-%m-%dT%H:%M:%S}.000"),
    "UTC": times(lambda time: f"{time - dt.timedelta(hours=8):%Y-%m-%dT%H:%M}Z"),
    "another offset": times(lambda time: f"{time + dt.timedelta(hours=2):%Y-%m-%d %H:%M}+10:00"),
    "serial numbers": times(serial),
    "interval numbers": as_csv(numbered),
}
# The way, what the message says, and the setting that settles it.
AMBIGUOUS = {
    "two-digit years": (times(lambda t: f"{t:%d-%b-%y %H:%M}"), "has a year of two digits", "century: 2000"),
    "month-first": (
        times(lambda t: f"{t:%m/%d/%Y %H:%M}"),
        "the first of a month if month-first",
        "date_order: month-first",
    ),
    "three decimals": (
        numbers(lambda c: f"{Decimal(c):.3f}".replace(".", ",") if Decimal(c) >= 1 else "", separator=";"),
        "may mark decimals or thousands",
        "decimal_mark: comma",
    ),
}


def saved(folder, way, names):
    shutil.copytree(BOUNDARIES / "facts", folder)
    for name in names:
        (folder / f"{name}.csv").unlink()
        suffix, data = way(TABLES[name])
        (folder / f"{name}{suffix}").write_bytes(data)
    return folder


def settled(facts):
    result = wemrules.run("6.17.6", facts, rules=RULES, by="interval,facility,clause")
    return {tuple(row[:3]): Fraction(row[-1]) for row in result_texts(result) if Fraction(row[-1])}


@pytest.mark.slow
@pytest.mark.parametrize("way", SAME)
def test_an_ordinary_file_gives_the_clean_result(way, tmp_path):
    assert settled(saved(tmp_path / "facts", SAME[way], TABLES)) == EXPECTED


@pytest.mark.slow
def test_each_table_may_be_saved_in_a_way_of_its_own(tmp_path):
    ways = list(SAME.values())
    for start in range(0, len(ways), len(TABLES)):
        folder = saved(tmp_path / str(start), None, [])
        for name, way in zip(TABLES, ways[start:], strict=False):
            (folder / f"{name}.csv").unlink()
            suffix, data = way(TABLES[name])
            (folder / f"{name}{suffix}").write_bytes(data)
        assert settled(folder) == EXPECTED


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "data"),
    [
        (
            "facts.xlsx",
            lambda: workbook({name.title(): rows for name, rows in TABLES.items()} | {"Notes": [["x"]]}),
        ),
        ("facts.json", lambda: json.dumps({name: records(rows) for name, rows in TABLES.items()}).encode()),
        (
            "facts.yml",
            lambda: "".join(f"{n}:\n{yaml_rows(rows)}" for n, rows in TABLES.items()).encode("utf-16"),
        ),
        ("facts.zip", lambda: zipped({f"facts/{name}.csv": text(rows) for name, rows in TABLES.items()})),
    ],
)
def test_one_file_may_hold_every_table(name, data, tmp_path):
    (tmp_path / name).write_bytes(data())
    assert settled(tmp_path / name) == EXPECTED
    assert wemrules.Facts(tmp_path / name)._files() == [tmp_path / name]


def test_monthly_files(tmp_path):
    folder = saved(tmp_path / "facts", None, [])
    header, *rows = TABLES["dispatch"]
    (folder / "dispatch.csv").unlink()
    for month in {row[1][:7] for row in rows}:
        (folder / f"dispatch-{month}.csv").write_text(text([header, *(r for r in rows if month in r[1])]))
    (folder / "sources.yaml").write_text("dispatch: {files: dispatch-*.csv}")
    assert settled(folder) == EXPECTED


@pytest.mark.slow
@pytest.mark.parametrize("table", ["dispatch", "intervals"])
@pytest.mark.parametrize("way", AMBIGUOUS)
def test_an_ambiguous_file_gets_a_message_that_settles_it(way, table, tmp_path):
    save, cause, setting = AMBIGUOUS[way]
    folder = saved(tmp_path / "facts", save, [table])
    result = wemrules_command("run", "6.17.6", "--facts", folder)
    assert (result.exit_code, result.stdout) == (2, "")
    assert all(part in result.stderr for part in (f"{table}.csv:2:", cause, f"`{setting}`", f"`{table}:`"))
    (folder / "sources.yaml").write_text(f"{table}:\n  {setting}\n")
    assert settled(folder) == EXPECTED


@pytest.mark.parametrize(
    ("table", "old", "new", "expected"),
    [
        ("meter", "08:30,-17", "08:00,-17", "meter.csv:5 and meter.csv:6  MILL_1, 2011-10-01 08:00"),
        ("meter", "08:30,-17", "08:15,-17", "is not the start of any Trading Interval\n  meter.csv:6:8"),
        ("meter", "PUMPS_1", "PUMP_1", "did you mean PUMPS_1?"),
        ("meter", "-17", "NaN", "'NaN' is not a number\n  meter.csv:6:25"),
        ("meter", "-17", "-17,5", "meter.csv:6 has 4 cells, but the header has 3"),
        ("meter", "metered_mwh", "metered_mwh (kWh)", "says kWh, but metered_mwh is in MWh"),
        ("facilities", "non_scheduled_generator", "wind", "'wind' is not a value of FacilityClass"),
        ("facilities", "1.02", "-1.02", "-1.02 is below the least allowed, 0\n  facilities.csv:2:"),
        ("participants", "VERVE", "Verve", "one participant is spelt both 'VERVE' and 'Verve'"),
        ("participants", "is_egc", "EGC", "did you mean is_egc?"),
        ("dispatch", "ncs_mwh", "ncs_mw", "'ncs_mw' is not read, so ncs_mwh would count as blank"),
        ("dispatch", "2011-10-01 22:00", "2101-10-01 22:00", "a run may span at most 30 years"),
    ],
)
def test_refusals(table, old, new, expected, tmp_path):
    folder = saved(tmp_path / "facts", lambda rows: (".csv", text(rows).replace(old, new).encode()), [table])
    with pytest.raises(wemrules.WemrulesError, match=re.escape(expected)):
        settled(folder)


def test_a_load_is_in_one_programme_at_a_time(tmp_path):
    folder = saved(tmp_path / "facts", None, [])
    rows = "load,programme,from,to\nWIND_1,MILL_1,2011-10-01,2011-10-31\nWIND_1,PUMPS_1,2011-10-31,\n"
    (folder / "associations.csv").write_text(rows)
    with pytest.raises(wemrules.WemrulesError, match="associations.csv:2 and associations.csv:3  WIND_1"):
        settled(folder)


_NOTED = "shop,sale_hour,amount,note\n"


@pytest.mark.parametrize("between", ["", "\n"])
def test_a_row_between_ditto_marks_is_warned_of(facts, between):
    found = facts(sales=f'{_NOTED}{between}A,2011-10-01 08:00,1,"\nA,2011-10-01 09:00,2,"\n')
    found.load(["sales"])
    assert [each.code for each in found.warnings] == ["row-within-quotes"]


def test_an_inch_mark_does_not_move_the_end_of_a_block(facts, values, monkeypatch):
    rows = 'A,2011-10-01 08:00,1,a 5" pipe\nA,2011-10-01 09:00,2,"\nof two lines"\nA,2011-10-01 10:00,3,\n'
    monkeypatch.setattr("wemrules.facts.readers.csv.csv_file.BLOCK_BYTES", 40)
    found = facts(sales=_NOTED + rows)
    assert values(found.table("sales"), "amount") == [1, 2, 3]
    assert not found.warnings


def test_a_stated_totals_row_may_be_short(facts, values):
    found = facts(sales=f"{_NOTED}A,2011-10-01 08:00,1,\nEnd,1\n\n", sources="sales: {totals_row: yes}")
    assert values(found.table("sales"), "amount") == [1]


def test_the_limit_on_title_rows_is_named(refused):
    assert "the limit of 50 title rows" in refused(sales="A note\n" * 55 + _NOTED)


def test_a_key_may_be_headed_unit(facts):
    assert facts(shops="unit\nG1\n", sources="shops: {columns: {shop: unit}}").members("Shop") == ("G1",)


def test_a_folder_of_parquet_files_is_one_table(facts, tmp_path, values):
    import polars as pl

    for shop, amount in (("A", 1), ("B", 2)):
        (folder := tmp_path / "sales" / f"part={amount}").mkdir(parents=True)
        pl.DataFrame({"shop": [shop], "sale_hour": ["2011-10-01 08:00"], "amount": [amount]}).write_parquet(
            folder / "0.parquet"
        )
    assert values(facts().table("sales"), "amount") == [1, 2]
    assert values(facts(sources="sales: {files: [sales]}").table("sales"), "amount") == [1, 2]
