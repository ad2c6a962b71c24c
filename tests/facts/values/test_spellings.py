import datetime as dt
from fractions import Fraction

import pytest
from wemrules.facts.source import Facts
from wemrules.language.diagnostics import WemrulesError


@pytest.fixture
def opened(folder, local_schema):
    return lambda **tables: Facts(folder(**tables))._open(local_schema)


def sales(column, cells, separator=","):
    rows = [("shop", "sale_hour", column)]
    rows += [("A", f"2020-01-01 {hour:02}:00", f'"{cell}"') for hour, cell in enumerate(cells)]
    return "".join(separator.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("column", "separator", "cells", "expected"),
    [
        ("takings", ",", ["$1,234.50", "(12.50)", "($3)", "-$4", "$-5", "6-"], "1234.5 -12.5 -3 -4 -5 -6"),
        ("takings", ",", ["$1,234", "1E-6", "\N{MINUS SIGN}2", "+.5", "5."], "1234 1e-6 -2 0.5 5"),
        ("amount", ",", ["1,234", "0.5", "1,234,567", "1 234.5", "1'234"], "1234 0.5 1234567 1234.5 1234"),
        ("amount", ";", ["1,234", "12,5", "-0,125", "1,5E3"], "1.234 12.5 -0.125 1500"),
        ("amount", ";", ["1.234", "1.234,5", "1\N{NO-BREAK SPACE}234,5"], "1234 1234.5 1234.5"),
        ("amount", ";", ["1.234", "0.5"], "1.234 0.5"),
        ("amount", ",", ["12.5%", "0.1234567890123456789012345"], "0.125 0.1234567890123456789012345"),
        ("weight", ",", ["12 kg", "3kg"], "12 3"),
    ],
)
def test_numbers(opened, values, column, separator, cells, expected):
    table = opened(sales=sales(column, cells, separator)).table("sales")
    assert values(table, column) == [Fraction(each) for each in expected.split()]


@pytest.mark.parametrize(
    ("column", "separator", "cells", "expected"),
    [
        ("amount", ",", ["1,234", "5"], "'1,234' is ambiguous"),
        ("amount", ",", ["1,234", "12,5"], "'1,234' is ambiguous"),
        ("amount", "\t", ["1.234", "12,5"], "'1.234' is ambiguous"),
        ("amount", ";", ["1,234", "5"], "'1,234' is ambiguous"),
        ("amount", ";", ["1.234", "5"], "'1.234' is ambiguous"),
        ("amount", ";", ["1.234", "12,5"], "'1.234' is ambiguous"),
        ("amount", ";", ["1.5", "2.5", "12,5"], "'12,5' has a decimal comma, but"),
        ("amount", ",", ["1.5", "1,23,4"], "'1,23,4' is not a number"),
        *[
            ("takings", ",", [cell], "is not a number")
            for cell in ("(-5)", "(5", "--5", "$ -", "1 2", "5 kg")
        ],
        ("amount", ",", ["1.2.2020"], "is not a number"),
        ("weight", ",", ["$5"], "is in $, but weight is in kg"),
        ("weight", ",", ["5%"], "is a percentage"),
        ("weight", ",", ["5 g"], "is in g, but weight is in kg"),
        ("amount", ",", ["1E999999999"], "is beyond the limit"),
        ("amount", ",", ["1" * 101], "is beyond the limit"),
    ],
)
def test_numbers_that_are_refused(refused, column, separator, cells, expected):
    assert expected in refused(sales=sales(column, cells, separator))


@pytest.mark.parametrize(("mark", "expected"), [("point", ["1234", "1.234"]), ("comma", ["1.234", "1234"])])
def test_a_stated_decimal_mark_settles_it(opened, values, mark, expected):
    facts = opened(sales=sales("amount", ["1,234", "1.234"]), sources=f"all tables: {{decimal_mark: {mark}}}")
    assert values(facts.table("sales"), "amount") == list(map(Fraction, expected))


@pytest.mark.parametrize(
    "text",
    [
        *[
            "2020-03-04T20:00:00.000",
            "2020/3/4 20:00",
            "4/3/2020 8:00 PM",
            "04.03.2020 20:00",
            "4-3-2020 8 p.m.",
        ],
        *["4 March 2020 20:00", "04-Mar-2020 08:00:00 pm", "March 4th, 2020, 8:00 PM", "4MAR2020 20:00"],
        *["Wed, 4 Mar 2020 20:00 +0800", "2020-03-04T12:00Z", "2020-03-05 01:30+13:30", "20200304 20:00"],
        *["2020-03-04 07:00 UTC-5", "43894.83333", "43894.8333333333", "43894.833333333336"],
    ],
)
def test_times(opened, values, text):
    table = opened(sales=f'shop,sale_hour\nA,"{text}"\n').table("sales")
    hours = (dt.datetime(2020, 3, 4, 20) - dt.datetime(1970, 1, 1, 6)) / dt.timedelta(hours=1)
    assert values(table, "sale_hour") == [hours]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3/14/2020 20:00", "can only be month-first, but dates are read day-first"),
        ("4/3/20 20:00", "has a year of two digits"),
        ("Thu 4 Mar 2020 20:00", "names the wrong day of the week"),
        ("43894.833", "does not fall on a minute"),
        ("2020-03-04 20:00+05:45", "is not the start of any Hour"),
        *[
            (text, "names no Hour")
            for text in ("31/4/2020 20:00", "4/3/2020 13:00 PM", "4/3/2020 20:00 AEST")
        ],
    ],
)
def test_times_that_are_refused(opened, text, expected):
    with pytest.raises(WemrulesError, match=expected):
        opened(sales=f"shop,sale_hour\nA,{text}\n").table("sales")


def test_twelve_oclock(opened, values):
    table = opened(sales="shop,sale_hour\nA,2/1/1970 12:00 AM\nA,2/1/1970 12:00 PM\n").table("sales")
    assert values(table, "sale_hour") == [18, 30]


@pytest.mark.parametrize(
    ("dates", "sources", "expected", "warned"),
    [
        (["2/1/1970", "3/1/1970"], "", [1, 2], "'2/1/1970' is read as 2 January 1970"),
        (["2/1/1970", "13/1/1970"], "", [1, 12], ""),
        (["2/1/1970", "1/13/1970"], "shops: {date_order: month-first}", [31, 12], ""),
        (["25570", "25571"], "", [1, 2], "'25570' is read as 2 January 1970"),
        (["24108", "24109"], "shops: {date_system: 1904}", [1, 2], ""),
        (["2-Jan-70", "1970-01-03 00:00:00"], "shops: {century: 1900}", [1, 2], ""),
    ],
)
def test_a_convention_that_nothing_bears_out_is_warned_of(opened, values, dates, sources, expected, warned):
    facts = opened(shops="shop,built\nA,{}\nB,{}\n".format(*dates), sources=sources)
    assert values(facts.table("shops"), "built") == expected
    assert [each.message.partition(":")[0] for each in facts.warnings] == [warned] * bool(warned)


def test_days_that_follow_on_only_if_month_first_are_refused(opened):
    sales = "shop,sale_hour\nA,10/1/2020 23:00\nA,10/2/2020 0:00\n"
    with pytest.raises(WemrulesError, match="follow on only if they are month-first"):
        opened(sales=sales).table("sales")
    for order, hours in (("month-first", 1), ("day-first", 30 * 24 + 1)):
        first, last = opened(sales=sales, sources=f"sales: {{date_order: {order}}}").table("sales").span()
        assert last - first == hours


def test_with_no_convention_a_date_must_show_its_order(refused):
    assert "'2/1/1970' may be day-first or month-first" in refused(
        shops="shop,built\nA,2/1/1970\nB,13/1/1970\n"
    )


def test_midnight_may_be_the_day(opened):
    shops = "shop,from\nA,2/1/1970 0:00\n"
    with pytest.raises(WemrulesError, match="`midnight: day` or `midnight: time`"):
        opened(shops=shops).table("shops")
    for meaning, starts in (("day", 86_400 + 6 * 3600), ("time", 86_400)):
        table = opened(shops=shops, sources=f"shops: {{midnight: {meaning}}}").table("shops")
        assert table.rows([[0, 0]], [starts - 1, starts]).tolist() == [-1, 0]


def test_a_mistyped_year_is_pointed_at(facts):
    opened = facts(sales="shop,sale_hour\nA,2011-01-01 06:00\nA,2101-01-01 07:00\nA,2011-01-01 08:00\n")
    opened.table("sales")
    assert [str(each.places[0]) for each in opened.warnings] == ["sales.csv:3:3"]


def test_names_match_whatever_their_case_and_accents(facts, values):
    opened = facts(shops="shop\nCaf\u00e9_1\nB\n", sales="shop,sale_hour\nCAFE\u0301 1,2020-01-01 06:00\n")
    assert values(opened.table("sales"), "shop") == [1]


@pytest.mark.parametrize("other", ["ZOE", "Zoe.", "\x1b[1mZoe", "\uff3aoe"])
def test_one_name_spelt_two_ways_is_refused(refused, other):
    message = refused(shops="shop,owner\nA,Zoe\n", owners=f"owner\n{other}\n")
    assert all(part in message for part in ("one owner is spelt both", "shops.csv:2", "owners.csv:2"))


@pytest.mark.parametrize(("names", "count"), [(("Banksia", "Banksai"), 1), (("Owner_1", "Owner_2"), 0)])
def test_a_name_that_is_nearly_another_is_warned_of(facts, names, count):
    opened = facts(shops=f"shop,owner\nA,{names[0]}\n", owners=f"owner\n{names[1]}\n")
    assert (len(opened.members("Owner")), len(opened.warnings)) == (2, count)


def test_a_spreadsheet_error_is_no_name(refused):
    assert "'#N/A' is a spreadsheet's error" in refused(shops="shop,owner\nA,#N/A\n")


def test_code_pages(facts, refused):
    opened = facts(shops="shop\nCafé\n".encode("cp1252"))
    assert opened.members("Shop") == ("Café",)
    assert "shops.csv:2 is not UTF-8 text, and is read in Windows-1252 as 'Café'" in str(opened.warnings[0])
    for name, encoding in (("Мир", "cp1251"), ("表イス", "cp932")):
        shops = f"shop\n{name}\n".encode(encoding)
        assert "`encoding: NAME` under `shops:`" in refused(shops=shops, sources="")
        assert facts(shops=shops, sources=f"shops: {{encoding: {encoding}}}").members("Shop") == (name,)
