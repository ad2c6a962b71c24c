import datetime as dt
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import polars as pl
import pytest
import wemrules
from support import SHOP, shop_rulebook, write_files
from wemrules.facts.source import Facts
from wemrules.language.diagnostics import WemrulesError
from wemrules.timeline.loading.rule_files import load_library

ROOT = Path(__file__).parents[2]
SHOPS = [{"shop": "A"}, {"shop": "B"}]
SALES = "shop,sale_hour,amount,tip\nB,2020-01-01 06:00,1,2.5\n"
TIP = "tables: {sales: {columns: {tip: number}}}"


def numbers(cells):
    return [Fraction(value, cells.denominator) for value in cells.values.tolist()]


def test_importing_loads_nothing_heavy():
    code = "import sys, wemrules.facts.source as s; s.Facts('.'); print({'polars', 'numpy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("kind", ["polars", "pandas", "rows"])
def test_a_float_means_its_shortest_repr(schema, kind):
    hours = [dt.datetime(1970, 1, 1, hour) for hour in (6, 7, 8, 9)]
    amounts = [0.1, 0.1 + 0.2, 1e-7, None]
    rows = [{"shop": "B", "Sale Hour": h, "amount": a} for h, a in zip(hours, amounts, strict=True)]
    frame = rows if kind == "rows" else pytest.importorskip(kind).DataFrame(rows)
    sales = Facts({"shops": SHOPS, "sales": frame})._open(schema).table("sales")
    assert numbers(sales.cells("amount")) == [
        Fraction(t) for t in ("0.1", "0.30000000000000004", "1e-7", "0")
    ]
    assert sales.cells("amount").blank.tolist() == [False, False, False, True]
    assert sales.cells("sale_hour").values.tolist() == [0, 1, 2, 3]
    assert str(sales.origin(1, "amount")) == "sales (data frame):2"


@pytest.mark.parametrize("rent", [pl.Series([1.02], dtype=pl.Float32), pl.Series([Decimal("1.020")])])
def test_polars_dtypes(schema, rent):
    frame = pl.DataFrame({"shop": ["A"], "from": [dt.date(1970, 1, 1)], "rent": rent})
    leases = Facts({"shops": SHOPS, "leases": frame})._open(schema).table("leases")
    assert numbers(leases.cells("rent")) == [Fraction(102, 100)]
    assert leases.rows([np.array([0, 0])], np.array([21_599, 21_600])).tolist() == [-1, 0]


@pytest.mark.parametrize(
    ("dtype", "value"), [("float32", "1.02"), ("Float32", "1.02"), ("Int64", "9007199254740993")]
)
def test_pandas_dtypes_with_blanks(schema, dtype, value):
    pd = pytest.importorskip("pandas")
    rent = pd.Series([int(value) if dtype == "Int64" else float(value), None], dtype=dtype)
    frame = pd.DataFrame({"shop": ["A", "B"], "rent": rent}).set_index("shop")
    leases = Facts({"shops": SHOPS, "leases": frame})._open(schema).table("leases")
    assert numbers(leases.cells("rent")) == [Fraction(value), 0]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"rent": [float("nan")]}, "'NaN' is not a number"),
        ({"rent": [True]}, "'true' is not a number"),
        ({"from": [dt.datetime(2020, 1, 1)]}, "midnight"),
        ({"from": [dt.datetime(2020, 1, 1, 6, tzinfo=dt.UTC)]}, "has a UTC offset"),
        ({"from": [dt.datetime(2020, 1, 1, 6, 0, 0, 5)]}, "is not a date or a time"),
    ],
)
def test_frames_are_validated_too(schema, columns, expected):
    facts = Facts({"shops": SHOPS, "leases": pl.DataFrame({"shop": ["A"], **columns})})
    with pytest.raises(WemrulesError, match=expected):
        facts._open(schema).table("leases")


def test_a_mapping_may_hold_paths_and_empty_lists(folder, schema):
    opened = Facts({"shops": folder() / "shops.csv", "sales": [], "refunds": []})._open(schema)
    assert (opened.table("shops").length, opened.table("sales").length) == (2, 0)
    assert [warning.message for warning in opened.warnings] == [
        "refunds is not a table of this rulebook, so it is not read"
    ]


def test_an_equal_schema_reads_nothing_again(folder, schema_with):
    path = folder(sales=SALES)
    facts = Facts(path)
    first = facts._open(schema_with()).table("sales")
    for file in path.iterdir():
        file.unlink()
    assert facts._open(schema_with()).table("sales").cells("amount") is first.cells("amount")


def test_a_draft_reads_only_its_new_column(folder, schema_with):
    facts = Facts(folder(sales=SALES))
    first, second = (facts._open(schema).table("sales") for schema in (schema_with(), schema_with(TIP)))
    assert first.cells("tip") is None
    assert numbers(second.cells("tip")) == [Fraction(5, 2)]
    assert second.cells("amount") is first.cells("amount")


def test_a_draft_may_allow_a_value_that_was_refused(folder, schema_with):
    facts = Facts(folder(shops="shop,size\nA,mall\n"))
    assert facts._open(schema_with("enumerations: {Size: [mall]}")).table("shops").cells("size").values == [2]
    with pytest.raises(WemrulesError, match="mall"):
        facts._open(schema_with()).table("shops")


def test_columns_of_two_versions_of_a_file_are_never_mixed(folder, schema_with):
    facts = Facts(folder(sales=SALES))
    facts._open(schema_with()).table("sales")
    folder(sales=SALES + "A,2020-01-01 06:00,1,2\n")
    with pytest.raises(WemrulesError, match="has changed"):
        facts._open(schema_with(TIP)).table("sales")


def test_threads_share_one_reading(folder, schema):
    facts = Facts(folder(sales=SALES))
    with ThreadPoolExecutor(8) as pool:
        cells = list(pool.map(lambda _: facts._open(schema).table("sales").cells("amount"), range(16)))
    assert all(found is cells[0] for found in cells)


def test_a_published_file_is_read_unchanged():
    case = ROOT.parent / "shared/cases/published-scada/facts"
    if not case.is_dir():
        pytest.skip("the published files are not here")
    schema = load_library(None).schema
    meter = Facts(case)._open(schema).table("meter")
    lines = (case / meter.source).read_text().splitlines()[1:]
    assert numbers(meter.cells("metered_mwh")) == [Fraction(line.split(",")[5] or 0) for line in lines]


def test_sources_may_name_a_column_that_only_a_draft_declares(folder, schema_with):
    facts = Facts(folder(sales=SALES.replace("tip", "extra"), sources="sales: {columns: {tip: extra}}"))
    before, after = facts._open(schema_with()), facts._open(schema_with(TIP))
    assert before.table("sales").cells("tip") is None
    assert numbers(after.table("sales").cells("tip")) == [Fraction(5, 2)]
    assert (len(before.warnings), len(after.warnings)) == (1, 0)


@pytest.mark.parametrize(
    "cell, settings, declared",
    [
        ("5", "sales: {units: {weight: kg}}", {"weight: kg": "weight: g"}),
        ("5000", "sales: {units: {weight: g}}", {"0.001 kg": "0.01 kg"}),
    ],
)
def test_one_handle_gives_each_rulebook_figures_in_its_own_units(tmp_path, cell, settings, declared):
    files = {"shops.csv": "shop,owner\nA,O\n", "sales.csv": f"shop,day,weight\nA,2020-01-01,{cell}\n"}
    facts = wemrules.Facts(write_files(tmp_path / "facts", files | {"sources.yaml": settings}))
    ((old, new),) = declared.items()
    usual = SHOP.replace("  kg: {}", "  kg: {}\n  g: {means: 0.001 kg}")
    totals = []
    for name, text in (("usual", usual), ("other", usual.replace(old, new))):
        folder = shop_rulebook(tmp_path / name, {"1": "sold_weight(s: Shop, d: Day): kg = weight(s, d)"})
        rules = wemrules.Rules(write_files(folder, {"rulebook/shop.yaml": text}))
        totals.append(wemrules.run("sold_weight", facts, rules=rules).total)
    assert totals == [5, 50 if cell == "5000" else 5]
