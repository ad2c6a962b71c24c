"""A statement is read as a table of facts is."""

import pytest
from wemrules.facts.tables.statement import read_statement
from wemrules.language.diagnostics import WemrulesError


@pytest.fixture
def read(tmp_path, local_schema):
    def statement(text, settings="{}", column=None):
        (tmp_path / "s.csv").write_text(text)
        (tmp_path / "s.sources.yaml").write_text(f"statement: {settings}")
        return read_statement(
            tmp_path / "s.csv", local_schema, lambda _: ("A_B", "C"), ["due"], column, None, "$"
        )

    return statement


def hours(statement, schema):
    return list(map(schema.calendar.period("Hour").text, statement.keys["hour"].values.tolist()))


def test_names_match_as_in_a_table(read):
    found = read("shop,value\na b,1\nC.,2\nnew shop,3\nNEW_SHOP,4\n")
    assert found.keys["shop"].values.tolist() == [0, 1, 2, 2]
    assert len(found.names["shop"]) == 3


@pytest.mark.parametrize(
    "settings",
    [
        "{columns: {hour: WHEN, value: Sum}, time_zone: {hour: +07:00}}",
        "{columns: {sale_hour: WHEN, due: Sum}, time_zone: +06:00, times: end}",
        "{columns: {hour: {date: D, time: T}, value: Sum}}",
    ],
)
def test_settings_apply_to_keys(read, local_schema, settings):
    found = read("WHEN,D,T,Sum\n2011-10-13 08:00,2011-10-13,09:00,5\n", settings)
    assert hours(found, local_schema) == ["2011-10-13 09:00"]
    assert found.values.values.tolist() == [5]


def test_an_ignored_heading_is_no_key(read):
    found = read("shop,month,value\nC,soon,1\n", "{ignore: [month]}")
    assert (list(found.keys), found.unread) == (["shop"], ["month"])


def test_rows_may_be_left_out(read):
    found = read("shop,Run,value\nC,0,1\nC,1,2\nZ,0,4\n", "{keep: {Run: 0}, unlisted: skip}")
    assert found.values.values.tolist() == [1]
    assert [each.code for each in found.warnings] == ["unlisted-lines"]


def test_control_totals_count_the_days_of_a_month(read):
    settings = "{control_totals: {rows: 2, days: 59, last_day: 2011-02-28, total of value: 3}}"
    assert read("month,Sum\n2011-01,1\n2011-02,2\n", settings, "Sum").sheet.length == 2
    with pytest.raises(WemrulesError, match=r"`total of value` is 1 in .*, and should be 3"):
        read("month,Sum\n2011-01,1\n", settings, "Sum")


@pytest.mark.parametrize(
    ("text", "settings", "words"),
    [
        ("WHEN,value\n2011-10-13 08:00,1\n", "{columns: {hours: WHEN}}", "has no column called hours"),
        ("WHEN,value\n2011-10-13 08:00,1\n", "{columns: {hour: THEN}}", "has no column 'THEN'"),
        ("Hour ending,value\n2011-10-13 08:00,1\n", "{columns: {hour: Hour ending}}", "times: end"),
        ("value\n1\n", "{includes_tax: 0.1}", "is a percentage"),
    ],
)
def test_what_would_be_misread_is_refused(read, text, settings, words):
    with pytest.raises(WemrulesError, match=words):
        read(text, settings)


def test_a_line_with_no_figure_is_left_out_and_named(read):
    found = read("shop,value\nA_B,\nC,4\n")
    assert (found.keys["shop"].values.tolist(), found.values.values.tolist()) == ([1], [4])
    assert [(each.code, each.details[0][-7:]) for each in found.warnings] == [("blank-figures", "s.csv:2")]
