"""Dates that read both ways follow the rulebook's convention, unless something tells against it."""

import datetime as dt

import pytest
import wemrules
import xlsxwriter
from support import write_files
from wemrules.facts.source import Facts

PRICES = "trading_interval,mcap\n2011-10-03 09:00,50\n"


def built(*dates):
    return "shop,built\n" + "".join(f"S{n},{date}\n" for n, date in enumerate(dates))


def days(*dates):
    return [(dt.date(*date) - dt.date(1970, 1, 1)).days for date in dates]


def test_firsts_of_months_are_refused_until_the_order_is_stated(folder, local_schema, values):
    shops = built("7/1/2011", "10/1/2011")
    with pytest.raises(wemrules.WemrulesError, match="first of a month if month-first\n  shops.csv:2:4"):
        Facts(folder(shops=shops))._open(local_schema).table("shops")
    stated = Facts(folder(shops=shops, sources="shops: {date_order: month-first}"))._open(local_schema)
    assert values(stated.table("shops"), "built") == days((2011, 7, 1), (2011, 10, 1))


@pytest.mark.parametrize(
    "tables",
    [
        {"shops": built("1/7/2011", "1/10/2011")},
        {"shops": built("1-10-2011", "10-2-2011")},
        {"shops": built("7/1/2011", "8/1/2011")},
        {"shops": built("1\N{EN DASH}7\N{EN DASH}2011")},
        {"sales": "shop,sale_hour\nA,3/1/2011 9:00\nA,9/1/2011 9:00\n"},
    ],
)
def test_ordinary_day_first_dates_get_only_a_warning(folder, local_schema, tables):
    facts = Facts(folder(**tables))._open(local_schema)
    facts.load(tables)
    assert ["shows that it is day-first" in each.message for each in facts.warnings] == [True]


def test_an_order_stated_for_another_table_casts_doubt(folder, local_schema):
    given = folder(
        shops=built("10/3/2011"), sales="shop,sale_hour\n", sources="sales: {date_order: month-first}"
    )
    with pytest.raises(wemrules.WemrulesError, match="10 March 2011: but sales is said to be month-first"):
        Facts(given)._open(local_schema).table("shops")


@pytest.mark.slow
def test_days_that_meet_another_table_only_if_swapped_are_refused(tmp_path):
    def paid(date, sources=""):
        files = {
            "facilities.csv": "facility,participant,class,loss_factor,decrease_price_peak\n"
            "W,P,non_scheduled_generator,1,20\n",
            "meter.csv": "facility,trading_interval,metered_mwh\nW,2011-10-03 09:00,1\n",
            "dispatch.csv": f"facility,trading_interval,instructed_mwh\nW,{date} 9:00,5\n",
            "intervals.csv": PRICES,
            "sources.yaml": sources,
        }
        return wemrules.run("6.17.6", write_files(tmp_path, files), only={"day": "2011-10-03"}).total

    with pytest.raises(wemrules.WemrulesError, match="dispatch shares days with .* only if month-first"):
        paid("10/3/2011")
    assert paid("3/10/2011") == paid("10/3/2011", "dispatch: {date_order: month-first}") == 5 * (50 - 20)


@pytest.mark.parametrize(("day", "sources"), [(10, ""), (10, "shops: {date_order: day-first}"), (20, "")])
def test_a_workbook_whose_dates_were_half_converted(tmp_path, local_schema, values, day, sources):
    with xlsxwriter.Workbook(tmp_path / "shops.xlsx", {"default_date_format": "m/d/yyyy"}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate([("shop", "built"), ("A", dt.date(2011, 12, day)), ("B", "13/10/2011")]):
            sheet.write_row(line, 0, row)
    facts = Facts(write_files(tmp_path, {"sources.yaml": sources}))._open(local_schema)
    if day > 12 or sources:
        assert values(facts.table("shops"), "built") == days((2011, 12, day), (2011, 10, 13))
    else:
        with pytest.raises(wemrules.WemrulesError, match="may have swapped their days and months"):
            facts.table("shops")
