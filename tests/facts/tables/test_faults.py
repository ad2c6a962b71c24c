import pytest
from wemrules.facts.source import Facts
from wemrules.language.diagnostics import WemrulesError

SALES = "shop,sale_hour,amount,share\n"


def test_a_fault_is_underlined(refused):
    assert refused(shops="shop\nNORTH\n", sales=SALES + "NORHT,2020-01-01 06:00,1,1\n") == (
        "error: column shop: 'NORHT' is not a known shop\n"
        "  sales.csv:2:1\n"
        "    NORHT,2020-01-01 06:00,1,1\n"
        "    ─────\n"
        "  hint: did you mean NORTH?"
    )


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("A,2020-01-01 06:30,1,1", "is not the start of any Hour\n  sales.csv:2:3"),
        ("A,2020-01-01 06:00:01,1,1", "is not the start of any Hour"),
        ("A,2020-01-01,1,1", "names no Hour"),
        ("A,2021-02-29 06:00,1,1", "names no Hour"),
        ("A,2020-01-01 24:00,1,1", "each time is the end of its Hour"),
        ("A,0020-01-01 06:00,1,1", "limit of the years 1900 to 2200"),
        ("A,2020-01-01 06:00+08:00,1,1", "has a UTC offset, but the rulebook declares none"),
        ("AA,2020-01-01 06:00,1,1", "did you mean A?"),
        (" ,2020-01-01 06:00,1,1", "column shop: this cell is blank"),
        ("A,2020-01-01 06:00,NaN,1", "column amount: 'NaN' is not a number\n  sales.csv:2:20"),
        ("A,2020-01-01 06:00,1,0", "column share: 0 is below the least allowed, 0.05"),
        ("A,2020-01-01 06:00,1,1.00000000000000000000001", "is above the most allowed, 1"),
        ("A,2020-01-01 06:00,1", "sales.csv:2 has 3 cells, but the header has 4"),
        ("A,2020-01-01 06:00,1,1,\nB,2020-01-01 06:00,1", "sales.csv:2 has 5 cells"),
        ('A,2020-01-01 06:00,"1"0,1', "sales.csv:2 has a quotation mark"),
    ],
)
def test_bad_rows(refused, row, expected):
    message = refused(sales=f"{SALES}{row}\n")
    assert expected in message
    assert message.count("error:") == 1


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"shops": "shop,size\nA,markt\n"}, "did you mean market?"),
        ({"shops": "shop,open\nA,maybe\n"}, "is neither yes nor no"),
        ({"shops": "shop,from\nA,2020-01-01 06:10\n"}, "is not the start of any Hour"),
        ({"shops": "shop\nA\nB\nA\n"}, "shops.csv:2 and shops.csv:4  A"),
        ({"shops": "shop,from\nA,2020-01-01\nA,2020-01-01 06:00\n"}, "1 duplicate row"),
        ({"shops": b"shop\nA\n\xcc\xe8\xf0\n"}, "shops.csv:3 is not UTF-8"),
        ({"sales": "shop,hour\n"}, "sales.csv has no column sale_hour"),
        ({"sales": "shop,sale_hour,amount,Amount\n"}, "2 columns headed amount"),
        ({"leases": "shop,from,to\nA,2020-01-01,2020-02-01\nA,2020-02-01,\n"}, "dates overlap"),
        ({"leases": "shop,from\nA,2020-01-01\nA,2020-02-01\n"}, "leases.csv:2 and leases.csv:3"),
        ({"leases": "shop,from,to\nA,2020-01-02,2020-01-01\n"}, "2020-01-01 is before its row's `from`"),
        ({"leases": "shop,to\nA,2020-01-02 06:00\n"}, "is not a date"),
        ({"sources": "sales: {files: nowhere.csv}"}, "no file matches nowhere.csv"),
        ({"sources": "sales: {file: a.csv}"}, "did you mean files?"),
        ({"sources": "shops: {columns: {sise: shop}}"}, "did you mean size?"),
        ({"sources": "shops: {columns: {size: Kind}}"}, "shops.csv has no column 'Kind'"),
    ],
)
def test_bad_tables(refused, tables, expected):
    assert expected in refused(**tables)


def test_every_fault_is_reported_at_once(refused):
    rows = ["C,2020-01-01 06:00,x,1", "A,2020-01-01 06:00,1,2", "A", "A,2020-01-01 06:00:00,1,1"]
    message = refused(sales=SALES + "\n".join(rows), shops="shop,size\nA,huge\n")
    assert message.count("error:") == 6
    assert "sales.csv:3 and sales.csv:5  A, 2020-01-01 06:00" in message


def test_long_lists_are_grouped_and_capped(refused):
    message = refused(sales=SALES + "".join(f"X{row % 20},2020-01-01 06:00,1,1\n" for row in range(2000)))
    assert "each of 2,000 cells is not a known shop" in message
    assert "sales.csv:2, 22, 42, 62, 82 and 95 more  'X0'" in message
    assert "and 1,000 more rows" in message
    assert len(message.splitlines()) < 20


def test_bad_numbers_in_several_files_are_reported_together(refused):
    files = {"m1": SALES + "A,2020-01-01 06:00,x,1\n", "m2": SALES + "\nB,2020-01-01 06:00,y,1\n"}
    message = refused(sources="sales: {files: m*.csv}", **files)
    assert "each of 2 cells is not a number" in message
    assert "m1.csv:2  'x'\n  m2.csv:3  'y'" in message


def test_a_table_in_an_unread_format_is_not_taken_for_absent(folder, schema):
    (folder() / "leases.ods").touch()
    with pytest.raises(WemrulesError, match="leases.ods"):
        Facts(folder())._open(schema).table("leases")


def test_a_missing_folder_is_refused_only_when_read(tmp_path, schema):
    opened = Facts(tmp_path / "nowhere")._open(schema)
    with pytest.raises(WemrulesError, match="cannot read the facts folder"):
        opened.table("shops")
