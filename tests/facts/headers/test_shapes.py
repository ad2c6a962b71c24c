"""Titles, totals, headings and the names of files."""

import gzip
import zipfile
from decimal import Decimal
from fractions import Fraction

import polars as pl
import pytest
from wemrules.facts.source import Facts
from wemrules.language.diagnostics import WemrulesError
from wemrules.runtime import progress

SALE = "A,2020-01-01 06:00"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_lines_stay_true(facts, refused, end, encoding):
    lines = [
        '"Sales,',
        'by shop"',
        "shop,all",
        "",
        'shop,"Sale',
        'Hour",amount,note',
        f'{SALE},1,"a',
        'b"',
        ",,,",
    ]
    text = end.join([*lines, "B,2020-01-01 06:00,2,", ""])
    table = facts(sales=text.encode(encoding)).table("sales")
    assert [table.origin(row, "amount").line for row in range(table.length)] == [7, 10]
    assert "sales.csv:10:20\n    B,2020" in refused(sales=text.replace(",2,", ",x,").encode(encoding))


def test_rows_above_the_header_are_not_taken_for_titles(facts, refused):
    sales = f"{SALE},1\nshop,sale_hour,amount\nB,2020-01-01 06:00,2\n"
    assert "looks like a row of sales, but the headings are below it, on line 2" in refused(sales=sales)
    assert facts(sales=sales, sources="sales: {header_row: 2}").table("sales").length == 1


def test_a_name_in_the_upper_of_two_header_rows_is_read(facts, values):
    sales = facts(sales=f"Where,,Discount rate\nshop,sale_hour,\n{SALE},0.5\n").table("sales")
    assert values(sales, "discount_rate") == [Fraction(1, 2)]


def test_a_row_of_units_may_be_below_the_headings(facts, refused, values):
    assert values(facts(sales=f"shop,sale_hour,weight\n,,kg\n{SALE},1\n").table("sales"), "weight") == [1]
    assert "says g, but weight is in kg" in refused(sales=f"shop,sale_hour,weight\n,,g\n{SALE},1\n")
    assert "if it holds only notes" in refused(sales=f"shop,sale_hour,weight\n,,net\n{SALE},1\n")


@pytest.mark.parametrize(
    ("name", "text", "sources", "length"),
    [
        ("sales", f"shop,sale_hour,amount\n{SALE},1\nGrand Total,,#REF!\n\n", "", 1),
        ("sales", f"shop,sale_hour,amount\n{SALE},1\n,Total:,1\n", "", 1),
        ("sales", f"shop,sale_hour,amount\n{SALE},1\nTotal,2020-01-01 06:00,1\n", "", 2),
        ("sales", f"shop,sale_hour,amount\n{SALE},1\n,,1\n", "sales: {totals_row: yes}", 1),
        ("leases", "shop,rent\nA,1.5\nB,2\nTotal,3.5\n", "", 2),
        ("leases", "shop,rent\nA,1\nB,2\nTotal,4\n", "leases: {totals_row: no}", 3),
        ("leases", "shop,rent,from\nA,1,\nB,2,\nTotal,3,2020-01-01\n", "", 3),
    ],
)
def test_totals_rows(facts, name, text, sources, length):
    shops = "shop,size\nA,\nB,\n" + "Total,market\n" * (length > 2 or "Total,2020" in text)
    assert facts(shops=shops, sources=sources, **{name: text}).table(name).length == length


@pytest.mark.parametrize(
    "tables",
    [
        {"shops": "shop\nA\nTOTAL\n"},
        {"leases": "shop,rent\nA,1\nB,2\nTotal,4\n"},
        {"shops": "shop,size\nA,\nB,\nTotal,market\n", "leases": "shop,rent\nA,1\nB,2\nTotal,3\n"},
    ],
)
def test_a_totals_row_that_may_be_a_real_one_is_refused(refused, tables):
    assert "`totals_row: yes` or `totals_row: no`" in refused(**tables)


def test_a_totals_row_lists_no_member_and_stays_out_of_later_columns(folder, schema_with, values):
    facts = Facts(folder(shops="shop,floor,staff\nA,1,5\nB,2,5\nTotal,3,10\n"))
    floor = "tables: {shops: {columns: {floor: number}}}"
    opened = facts._open(schema_with(floor))
    assert (opened.members("Shop"), len(opened.warnings)) == (("A", "B"), 1)
    shops = facts._open(schema_with(floor, "tables: {shops: {columns: {staff: number}}}")).table("shops")
    assert values(shops, "staff") == [5, 5]


@pytest.mark.parametrize(
    ("table", "heading", "column"),
    [
        *[("sales", heading, "discount_rate") for heading in ("discount_rat", "Discount", "Discount rate %")],
        *[("leases", heading, "from") for heading in ("form", "Valid From", "Start Date")],
        *[("leases", heading, "to") for heading in ("to_date", "End")],
    ],
)
def test_a_near_miss_never_falls_through_to_a_default(facts, refused, table, heading, column):
    text = {table: f"shop,sale_hour,{heading}\n"}
    assert f"{heading!r} is not read, so {column} would count as blank" in refused(**text)
    for setting in (f"ignore: [{heading}]", f"columns: {{{column}: {heading}}}"):
        assert facts(sources=f"{table}: {{{setting}}}", **text).table(table).length == 0


def test_a_key_misspelt_in_one_row_is_refused(schema):
    rows = [{"shop": "A", "open": "no"}, {"shop": "B", "opn": "no"}]
    with pytest.raises(WemrulesError, match="did you mean open"):
        Facts({"shops": rows})._open(schema).table("shops")


def test_a_heading_may_give_the_right_unit(facts, values):
    sales = facts(sales=f"shop,sale_hour,Weight (kg),takings [$]\n{SALE},2,3\n").table("sales")
    assert values(sales, "weight") + values(sales, "takings") == [2, 3]


@pytest.mark.parametrize(
    "name", ["lease.csv", "leases (1).csv", "Copy of leases.tsv", "leases.docx", "x.csv"]
)
def test_a_misnamed_file_never_leaves_a_table_empty(folder, facts, refused, name):
    (folder() / name).write_text("shop,rent\nA,1\n")
    assert f"{name} is not read, so leases would count as empty" in refused()
    assert facts(sources="leases: {absent: yes}").table("leases") is None


def test_other_files_are_left_alone(folder, facts):
    for name in ("result.csv", "~$leases.xlsx", ".leases.csv", "notes.txt"):
        (folder() / name).write_text("shop,month,value\nA,2020-01,1\n")
    opened = facts()
    assert (opened.table("leases"), opened.warnings) == (None, ())


def test_a_misnamed_frame_or_setting_is_refused(schema, refused):
    with pytest.raises(WemrulesError, match="did you mean leases"):
        Facts({"shops": [], "lease": []})._open(schema).table("leases")
    assert "did you mean leases?" in refused(sources="lease: {files: shops.csv}")


def test_two_files_for_one_table(folder, facts, refused):
    (folder(leases="shop,rent\nA,1\n") / "Leases.tsv").write_text("shop\trent\nA\t2\n")
    assert "leases is given more than once: Leases.tsv, leases.csv" in refused()
    opened = facts(sources="leases: {files: Leases.tsv}")
    assert opened.table("leases").cells("rent").values.tolist() == [2]
    assert [each.message for each in opened.warnings] == ["leases.csv is not read"]


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        ("date_order: day-first", "put it under a table, or `all tables:`"),
        ("shops: {date_order: american}", "choose from day-first, month-first"),
        ("shops: {encoding: rot13}", "unknown encoding"),
        ("shops: {header_row: 0}", "number of the line"),
        ("shops: {absent: yes}", "said to be absent, but it is there"),
        ("shops: {columns: {size: {date: shop, time: shop}}}", "size is not a period"),
        ("shops: {columns: {size: {date: shop}}}", "these pieces do not make a time"),
    ],
)
def test_bad_settings(refused, sources, expected):
    assert expected in refused(sources=sources)


@pytest.mark.parametrize(
    ("name", "data", "expected"),
    [
        ("leases.csv.gz", gzip.compress(b"shop\n" + b"A\n" * 99, mtime=0)[:-9], "is damaged or cut short"),
        ("leases.zip", b"PK\x03\x04 and no more", "is damaged"),
        ("leases.xlsx", b"shop\nA\n", "is damaged"),
        ("leases.xlsx", b"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password"),
        ("leases.parquet", b"PAR1 and no more", "is damaged"),
        ("leases.csv", b"\x00\x01\x02\x03\x04", "is not a text file"),
        ("leases.csv", "shop\nA\n".encode("utf-16")[:-1], "is not utf-16 text throughout"),
        ("leases.json", b'[{"shop": "A", "shop": "B"}]', "'shop' is given twice"),
        ("leases.json", b'{"shop": ["A", "B"], "rent": [1]}', "rent has 1 value, but shop has 2"),
        ("leases.yaml", b"- shop: A\n  rent: .nan\n", "'.nan' is not a number\n  leases.yaml:2:9"),
        ("leases.yaml", b"A: {rent: 1}", "give a list of rows"),
        ("source.yaml", b"", "name it sources.yaml"),
    ],
)
def test_bad_files(folder, refused, name, data, expected):
    (folder() / name).write_bytes(data)
    assert expected in refused()


def test_a_document_keeps_its_digits_and_lines(tmp_path, schema, values):
    path = tmp_path / "facts.json"
    rows = '{"shop": "\\ud83d\\ude00",\n"rent": 0.10000000000000000001, "to": null}'
    path.write_text(f'{{"shops": {{"shop": ["\U0001f600"]}},\n"leases": [{rows}]}}', encoding="utf-8")
    leases = Facts(path)._open(schema).table("leases")
    assert values(leases, "rent") == [Fraction("0.10000000000000000001")]
    assert str(leases.origin(0, "rent")) == "facts.json:3"


@pytest.mark.parametrize(
    ("rent", "warnings"),
    [(pl.Series([1.02]), 0), (pl.Series([Decimal("1.02")]), 0), (pl.Series([1.02], dtype=pl.Float32), 1)],
)
def test_parquet_numbers(folder, facts, values, rent, warnings):
    pl.DataFrame({"shop": ["A"], "rent": rent}).write_parquet(folder() / "leases.parquet")
    opened = facts(sources="all tables: {decimal_mark: comma}")
    assert values(opened.table("leases"), "rent") == [Fraction("1.02")]
    assert len(opened.warnings) == warnings


def test_an_archive_may_hold_its_own_sources(tmp_path, schema):
    with zipfile.ZipFile(tmp_path / "f.zip", "w") as archive:
        archive.writestr("sources.yaml", "shops: {files: in/*.csv}")
        archive.writestr("in/a.csv", "shop\nA\n")
    assert str(Facts(tmp_path / "f.zip")._open(schema).table("shops").origin(0, "shop")) == "f.zip/in/a.csv:2"


def test_every_input_is_listed(folder):
    path = folder(sources="sales: {files: [in/*.csv]}")
    (path / "in").mkdir()
    for name in ("in/a.csv", "in/b.txt", "notes.doc"):
        (path / name).touch()
    assert set(Facts(path)._files()) == {path / name for name in ("sources.yaml", "shops.csv", "in/a.csv")}


def test_reading_reports_progress(facts):
    heard = []
    token = progress.listener.set(lambda *report: heard.append(report))
    try:
        facts().table("shops")
    finally:
        progress.listener.reset(token)
    assert heard == [("Reading shops.csv", 9, 9)]
