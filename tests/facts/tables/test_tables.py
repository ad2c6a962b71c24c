import csv
import datetime as dt
import io
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from wemrules.facts.base.sources_file import SourcesFile
from wemrules.facts.readers.csv import blocks, csv_file
from wemrules.language.diagnostics import WemrulesError

SAME_FOLDER = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], deadline=None)


def instants(*texts):
    return np.array([int(dt.datetime.fromisoformat(text + "+00:00").timestamp()) for text in texts])


def test_cells_keys_and_origins(facts):
    text = "\ufeff Sale Hour,SHOP,amount,other\r\n1970-01-02 06:00, B ,-1.25,x\r\n\r\n,,,\r\n"
    sales = facts(sales=text + '1970-01-01 07:00:00,"A",,"y,\nz"\r\n1970-01-01 05:00,A,3,').table("sales")
    amount = sales.cells("amount")
    assert (amount.values.tolist(), amount.denominator, amount.bound) == ([-125, 0, 300], 100, 300)
    assert amount.blank.tolist() == [False, True, False]
    assert sales.cells("sale_hour").values.tolist() == [24, 1, -1]
    assert sales.cells("discount_rate") is None
    assert sales.span() == (-1, 24)
    assert sales.rows([np.array([0, 1, 1, 7]), np.array([-1, 24, 1, 1])]).tolist() == [2, 0, -1, -1]
    assert [str(sales.origin(row, "amount")) for row in range(3)] == [f"sales.csv:{n}" for n in (2, 5, 7)]


def test_members_come_sorted_from_every_listing(facts):
    opened = facts(
        shops="shop,owner,size\nB,Zoe,Corner Store\nA,,market\n", owners="owner,note\nMax,hi\nAl,\n"
    )
    assert list(opened.members("Owner")) == ["Al", "Max", "Zoe"]
    assert opened.table("shops").cells("owner").values.tolist() == [2, 0]
    assert opened.table("shops").cells("size").values.tolist() == [0, 1]
    assert opened.table("owners").cells("note").blank.tolist() == [False, True]
    assert not opened.table("shops").varies_in_time


@pytest.mark.parametrize("text", ["", "\n", "shop,sale_hour", "shop,sale_hour\n\n"])
def test_an_empty_table_is_not_an_absent_one(facts, text):
    opened = facts(sales=text)
    assert (opened.table("sales").length, opened.table("sales").span()) == (0, None)
    assert opened.table("sales").rows([np.array([0]), np.array([0])]).tolist() == [-1]
    assert opened.table("leases") is None


def test_dated_rows_hold_until_the_next_and_while_in_force(facts):
    shops = facts(shops="shop,from,open\nA,2020-03-01 12:00,no\nA,2020-02-01,\nB,,yes\n").table("shops")
    when = instants("2020-02-01 05:00", "2020-02-01 06:00", "2020-03-01 11:00", "2020-03-01 12:00")
    assert shops.varies_in_time
    assert shops.rows([np.zeros(4, int)], when).tolist() == [-1, 1, 1, -1]
    assert shops.rows([np.ones(4, int)], when).tolist() == [2] * 4


def test_to_is_an_included_day(facts):
    leases = facts(leases="shop,from,to\nA,,2020-01-31\nA,2020-02-02,\n").table("leases")
    when = instants("2020-02-01 05:00", "2020-02-01 06:00", "2020-02-02 06:00", "2199-01-01 00:00")
    assert leases.rows([np.zeros(4, int)], when).tolist() == [0, -1, 1, 1]


def test_sources_join_files_and_rename_columns(facts):
    sales = facts(
        sources="sales:\n  files: [m*.csv, m1.csv]\n  columns: {amount: Total ($)}\n",
        m1="shop,sale_hour,total ($)\nB,2020-01-01 06:00,1\n",
        m2="Total ($),share,shop,sale_hour\n0.125,1,A,2020-01-01 06:00\n",
    ).table("sales")
    assert sales.cells("amount").values.tolist() == [1000, 125]
    assert sales.cells("shop").values.tolist() == [1, 0]
    assert sales.cells("share").blank.tolist() == [True, False]
    assert (sales.source, str(sales.origin(1, "amount"))) == ("m1.csv, m2.csv", "m2.csv:2")


@pytest.mark.slow
@SAME_FOLDER
@given(st.lists(st.text('ab,"\n é', max_size=4), max_size=8), st.sampled_from([1, 20, 999]), st.booleans())
def test_lines_survive_any_block_size(facts, notes, block, windows):
    file, lines = io.StringIO(), []
    writer = csv.writer(file, lineterminator="\r\n" if windows else "\n")
    writer.writerow(["owner", "note"])
    for row, note in enumerate(notes):
        lines.append(file.getvalue().count("\n") + 1)
        writer.writerow([f"O{row}", note])
    with patch.object(csv_file, "BLOCK_BYTES", block):
        owners = facts(owners=file.getvalue()).table("owners")
    assert owners.cells("owner").values.tolist() == list(range(len(notes)))
    assert [owners.origin(row, "note").line for row in range(owners.length)] == lines


@pytest.mark.slow
@settings(max_examples=500)
@given(st.text('a,,"\n\n\r ', max_size=12), st.integers(1, 3))
def test_the_fast_reader_accepts_only_what_the_plain_one_reads_alike(text, width):
    block = f"{text}\n".encode()

    def read():
        batch = blocks.read_block(block, width, ",", range(width), SourcesFile())
        return batch.broken, [
            batch.columns[at].fill_null("").str.strip_chars().to_list() for at in range(width)
        ]

    fast = read()
    with patch.object(blocks, "split_in_place", lambda *_: None):
        plain = read()
    assert (list(fast[0]), fast[1]) == plain


@pytest.mark.slow
@SAME_FOLDER
@given(st.sampled_from([b"", b"shop,from,rent\n"]), st.binary(max_size=30))
def test_any_bytes_give_a_table_or_a_diagnostic(facts, header, data):
    try:
        facts(leases=header + data).table("leases")
    except WemrulesError as error:
        assert "leases.csv" in str(error)
