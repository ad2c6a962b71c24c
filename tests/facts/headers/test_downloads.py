"""Layouts that say all that it takes to read a download with no settings."""

import zipfile

import pytest
from wemrules.facts.source import Facts
from wemrules.facts.tables.statement import read_statement
from wemrules.language.diagnostics import WemrulesError
from wemrules.timeline.yaml_nodes import Document, parse_yaml

LAYOUTS = """
till:
  summary: Sales
  table: sales
  any_name: yes
  columns: {shop: Outlet, sale_hour: Hour Ending, amount: Sold}
  date_order: month-first
  times: end
  time_zone: +10:00
  keep: {Void: 0}
outlets: {summary: Shops, table: shops, any_name: yes, columns: {shop: Outlet, owner: Company}}
rents: {summary: Rent, table: leases, any_name: yes, headings: [Company], columns: {shop: Outlet, rent: Paid}}
bill:
  summary: A bill
  table: statement
  columns: {shop: Outlet, hour: Hour Ending, due: Sold}
  times: end
  date_order: day-first
"""
HEAD = "Outlet,Hour Ending,Sold,Void\n"
FILES = {
    "list.csv": "Outlet,Company,Paid\nA,X,5\nB,X,6\n",
    "01.csv": HEAD + "A,01/02/2011 12:00,1,0\nA,01/02/2011 12:00,9,1\n",
    "02.CSV": HEAD + "B,02/03/2011 12:00,2,0\n",
}


@pytest.fixture
def layouts():
    return parse_yaml(Document("layouts.yaml", LAYOUTS))


@pytest.fixture
def opened(tmp_path, local_schema, layouts):
    def open_facts(more=(), *, zipped=False):
        with zipfile.ZipFile(tmp_path / ".all.zip", "w") as archive:
            for name, text in (FILES | dict(more)).items():
                (tmp_path / name).write_text(text)
                archive.writestr(name, text)
        return Facts(tmp_path / ".all.zip" if zipped else tmp_path)._open(local_schema, layouts)

    return open_facts


@pytest.mark.parametrize("zipped", [False, True])
def test_files_are_found_by_their_headings(opened, values, local_schema, zipped):
    facts = opened({"notes.txt": "Outlet,Paid,Hour Ending,Sold\n"}, zipped=zipped)
    sales = facts.table("sales")
    assert values(sales, "amount") == [1, 2]
    # The hour that ends at 12:00 in UTC+10 starts at 09:00 in UTC+8.
    hours = map(local_schema.calendar.period("Hour").text, sales.cells("sale_hour").values.tolist())
    assert list(hours) == ["2011-01-02 09:00", "2011-02-03 09:00"]
    assert values(facts.table("leases"), "rent") == [5, 6]
    assert [name.rpartition("/")[2] for name in facts.unread_files()] == ["notes.txt"]
    assert not facts.warnings


def test_a_stated_filter_adds_to_the_layouts(opened, values):
    assert values(opened({"sources.yaml": "sales: {keep: {shop: A}}"}).table("sales"), "amount") == [1]


def test_stated_files_take_the_place_of_those_found_whatever_their_case(opened, values):
    facts = opened({"sources.yaml": "sales: {files: ['*2.csv']}"})
    assert values(facts.table("sales"), "amount") == [2]
    assert facts.unread_files() == ["01.csv"]


def test_one_files_settings_are_not_applied_to_another(opened):
    with pytest.raises(WemrulesError, match="layouts that are read differently"):
        opened({"sales.csv": "shop,sale_hour,amount\nA,2011-05-01 08:00,1\n"}).table("sales")


def test_an_archive_that_may_hold_a_table_is_accounted_for(opened, tmp_path):
    with zipfile.ZipFile(tmp_path / "more.zip", "w") as archive:
        archive.writestr("03.csv", HEAD + "B,03/03/2011 12:00,3,0\n")
        archive.writestr("other.csv", "a,b\n")
    assert opened().table("sales").length == 3
    assert opened().unread_files() == ["more.zip/other.csv"]
    with pytest.raises(WemrulesError, match="cut.zip is damaged"):
        opened({"cut.zip": "PK"}).table("sales")


def test_a_layout_for_a_statement_serves_the_amount_that_it_names(opened, tmp_path, local_schema, layouts):
    def read(amount):
        return read_statement(tmp_path / "02.CSV", local_schema, lambda _: "AB", [amount], None, layouts, "$")

    opened()
    found = read("due")
    assert local_schema.calendar.period("Hour").text(int(found.keys["hour"].values[0])) == "2011-03-02 11:00"
    assert (found.values.values.tolist(), found.unread) == ([2], ["Void"])
    with pytest.raises(WemrulesError, match="has no column value"):
        read("another")
