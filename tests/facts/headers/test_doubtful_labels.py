"""Words that name a unit, a zone or an end, but may not be about the column that is read."""

import pytest
from meter_files import HALF_HOURS, LIBRARY, day_of, opened, readings, workbook
from wemrules import Facts, WemrulesError

HEAD, EIGHT = "facility,trading_interval,metered_mwh", "2011-10-02 08:00"
ROW = f"MILL,{EIGHT},2"
COLUMNS, FIRST, SECOND = HEAD.split(","), ["MILL", EIGHT, 2], ["MILL", "2011-10-02 08:30", 3]


def titled(title):
    return {"meter.csv": f"{title}\n{HEAD}\n{ROW}\n"}


def spare(headings, cells, above=""):
    return {"meter.csv": f"{above}\n{HEAD},{headings}\n{ROW},{cells}\n"}


def mapped(column, heading):
    sources = f'meter: {{columns: {{{column}: "{heading}"}}}}'
    return {"meter.csv": f"{HEAD.replace(column, heading)}\n{ROW}\n", "sources.yaml": sources}


def shown_as(code):
    def change(book):
        book.worksheets()[0].write(1, 2, 2, book.add_format({"num_format": code}))

    return {"meter.xlsx": workbook(change, meter=[COLUMNS, FIRST])}


def across(headings, more=""):
    text = f"facility,Date,{','.join(headings)}\nMILL,2011-10-02,{','.join(map(str, range(48)))}\n"
    return {
        "meter.csv": text,
        "sources.yaml": f"meter: {{across: {{date: Date, value: metered_mwh}}, {more}}}",
    }


@pytest.mark.parametrize(
    "files",
    [
        titled("Site:,West End,"),
        titled("From:,To:,"),
        titled("Report,Week ending 2 Oct 2011,"),
        titled("Run,Printed 03:00 UTC,"),
        titled("Report generated (UTC)"),
        titled("Generated 2011-11-01T03:00:00+10:00"),
        titled("Prepared for:,NEM Consulting,"),
        titled("Site,Mill,5 kW solar"),
        titled("Annual use 500 GWh"),
        titled("Zulu Mining (Australia/Sydney)"),
        titled("Time zone: (UTC+08:00) Perth"),
        titled("Times: Perth (GMT + 08:00)"),
        titled("Times are UTC plus 8 hours"),
        spare("Time Zone", "Australia/Perth"),
        spare("Demand,Unit", "4000,kW"),
        spare("Offset", "+5"),
        spare("raw", "2000", ",,,kWh"),
        spare("Extracted", "2011-11-01 03:00", ",,,UTC"),
        mapped("metered_mwh", "Sent Out (MWHrs)"),
        shown_as('0.0 "MWh"'),
        {"meter.xlsx": workbook(meter=[COLUMNS, FIRST], Notes=[["Prepared by", "A", 1]])},
    ],
)
def test_what_is_about_something_else_is_passed_over(tmp_path, files):
    facts = opened(tmp_path, files)
    assert readings(facts) == {EIGHT: 2}
    assert not facts.warnings


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (titled("Converted from kWh"), "is read as MWh"),
        (titled("Original readings in kWh divided by 1000"), "is read as MWh"),
        (mapped("metered_mwh", "kWh/1000"), "is read as MWh"),
        (mapped("metered_mwh", "MW x 0.5"), "is read as MWh"),
        (spare("raw,UOM", "2000,kWh"), "is read as MWh"),
        ({"meter.xlsx": workbook(**{"Energy kWh": [COLUMNS, FIRST]})}, "is read as MWh"),
        (titled("Times are local (converted from UTC)"), "on the rulebook's clock"),
        (titled("Run on 1 Nov 2011 AEST"), "on the rulebook's clock"),
        (spare("Extracted,Time Zone", "2011-11-01 03:00,UTC"), "on the rulebook's clock"),
        (titled("Times are not interval ending"), "read as the start"),
        ({"meter.xlsx": workbook(meter=[COLUMNS, FIRST], Sheet2=[SECOND])}, "the sheet 'Sheet2'"),
        (
            {"meter.xlsx": workbook(meter=[COLUMNS, FIRST], Aug=[[*COLUMNS[:2], "metered_kwh"], SECOND])},
            "the sheet 'Aug'",
        ),
    ],
)
def test_what_is_in_doubt_is_read_with_a_warning(tmp_path, files, words):
    facts = opened(tmp_path, files)
    assert readings(facts) == {EIGHT: 2}
    assert [words in str(each) for each in facts.warnings] == [True]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        *(
            (mapped("metered_mwh", each), "says kWh")
            for each in ("NetKWH", "kWhDelivered", "ExpkWh", "kW-hr")
        ),
        (mapped("metered_mwh", "PeakWh"), "says Wh"),
        (mapped("metered_mwh", "kWh (not loss adjusted)"), "says kWh"),
        (titled("Converted to kWh from 1/10/2011. Not for billing"), "says kWh"),
        (titled("Interval data October 2011 kWh"), "says kWh"),
        (spare("Energy Unit", "kWh"), "says kWh"),
        (shown_as('0 "kWh"'), "says kWh"),
        *((titled(each), "is in UTC") for each in ("UTC", "# tz=UTC", "Dates in Coordinated Universal Time")),
        (titled("Generated 2011-11-01 03:00. Times converted to UTC, not local"), "is in UTC"),
        (mapped("trading_interval", "tsUTC"), "is in UTC"),
        (across([f"{time} UTC" for time in HALF_HOURS[:48]]), "is in UTC"),
        (spare("Offset", "+10:00"), r"is in \+10:00"),
        ({"meter.csv": f"{HEAD},TZ\nMILL,2008-12-01 08:00,2,Australia/Perth\n"}, "is in Australia/Perth"),
        *(
            (mapped("trading_interval", each), "ends its")
            for each in ("READINGENDTIME", "ENDINTERVAL", "Interval Ending (from meter)", "End (start + 30)")
        ),
        (titled("Timestamps mark the end of the period"), "ends its"),
        (titled("Interval ending 30 minute data"), "ends its"),
        (across([*HALF_HOURS[1:48], "Midnight"], "times: end"), "'Midnight' of meter.csv is not headed like"),
    ],
)
def test_what_is_said_plainly_is_refused(tmp_path, files, words):
    with pytest.raises(WemrulesError, match=words):
        readings(opened(tmp_path, files))


def test_the_last_column_of_a_day_may_be_headed_with_its_last_minute(tmp_path):
    assert readings(opened(tmp_path, across([*HALF_HOURS[1:48], "23:59"], "times: end"))) == day_of(range(48))


def test_each_column_has_its_own_warning_where_there_is_no_file_of_settings():
    figures = {f"{column} (converted from kWh)": "2" for column in ("instructed_mwh", "ncs_mwh")}
    given = {
        "facilities": [{"facility": "MILL", "participant": "P", "class": "non_dispatchable_load"}],
        "dispatch": [{"facility": "MILL", "trading_interval": EIGHT, **figures}],
    }
    facts = Facts(given)._open(LIBRARY.schema, LIBRARY.layouts)
    assert facts.table("dispatch").length == 1
    said = " ".join(map(str, facts.warnings))
    assert "instructed_mwh is read as MWh" in said and "ncs_mwh is read as MWh" in said


def test_every_sheet_that_seems_to_go_on_is_warned_of(tmp_path):
    more = {f"Part {n}": [SECOND] for n in range(1, 16)}
    facts = opened(tmp_path, {"meter.xlsx": workbook(meter=[COLUMNS, FIRST], **more)})
    assert readings(facts) == {EIGHT: 2}
    assert all(any(repr(name) in str(each) for each in facts.warnings) for name in more)
