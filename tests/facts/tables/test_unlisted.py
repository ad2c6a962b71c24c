"""Rows of names that no table lists are refused, unless `sources.yaml` says to leave them out."""

import pytest
from wemrules.facts.source import Facts

SALES = "shop,sale_hour,amount,weight\nZ,never,n/a,1\na,2020-01-01 09:00,1.5,2\n"
SALES += "Z,never,,3\nB,2020-01-01 10:00,,4\n"
SKIP = "sales: {unlisted: skip}"


def test_they_are_refused_with_the_line_that_leaves_them_out(refused):
    assert "`unlisted: skip` under `sales:`" in refused(sales=SALES)


def test_the_rest_keep_their_values_and_lines(facts, values):
    opened = facts(sales=SALES, sources=SKIP)
    sales = opened.table("sales")
    assert (values(sales, "amount"), values(sales, "weight")) == ([1.5, None], [2, 4])
    assert [sales.origin(row, "amount").line for row in range(sales.length)] == [3, 5]
    assert (sales.span()[1] - sales.span()[0], opened.warnings) == (1, ())


def test_every_row_may_be_left_out(facts):
    assert facts(shops="shop\nC\n", sales=SALES, sources=SKIP).table("sales").length == 0


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("B,2020-01-01 11:00,x,1", "'x' is not a number\n  sales.csv:6"),
        ("A,2020-01-01 09:00,1,1", "sales.csv:3 and sales.csv:6"),
        (",2020-01-01 11:00,1,1", "this cell is blank\n  sales.csv:6"),
        ("#REF!,2020-01-01 11:00,1,1", "is a spreadsheet's error\n  sales.csv:6"),
    ],
)
def test_the_rest_are_still_checked(refused, row, expected):
    assert expected in refused(sales=f"{SALES}{row}\n", sources=SKIP)


def test_a_likely_slip_is_warned_of(facts):
    opened = facts(shops="shop\nHARBOUR\n", sales="shop,sale_hour\nHARBOR,2020-01-01 09:00\n", sources=SKIP)
    opened.table("sales")
    assert [each.message for each in opened.warnings] == [
        "the rows of 'HARBOR' are left out as unlisted, and 'HARBOUR' has none in sales"
    ]


def test_a_draft_reads_a_further_column_of_the_same_rows(folder, schema, schema_with, values):
    given = Facts(folder(sales=SALES.replace("weight", "tare"), sources=SKIP))
    given._open(schema).table("sales")
    draft = schema_with("tables: {sales: {columns: {tare: kg}}}")
    assert values(given._open(draft).table("sales"), "tare") == [2, 4]
