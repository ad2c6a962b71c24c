"""Times that end their periods or are in another zone, units, and a column for each interval."""

import datetime as dt
import io
import re
from fractions import Fraction

import numpy as np
import polars as pl
import pytest
from meter_files import HALF_HOURS, INTERVAL, day_of, opened, readings, workbook
from wemrules import WemrulesError

HEAD = "facility,trading_interval,metered_mwh\n"
EIGHT = "2011-10-02 08:00"
ROW = f"MILL,{EIGHT},2\n"
ACROSS = "across: {date: Date, value: metered_mwh}"


@pytest.fixture
def meter(tmp_path):
    def read(text, settings="", name="meter.csv", **more):
        facts = opened(tmp_path, {name: text, "sources.yaml": f"meter: {{{settings}}}"} | more)
        found = readings(facts)
        assert not facts.warnings
        return found

    return read


def wide(headings, *rows):
    rows = rows or [f"MILL,2011-10-02,{','.join(map(str, range(len(headings))))}"]
    return f"facility,Date,{','.join(headings)}\n" + "".join(f"{row}\n" for row in rows)


@pytest.mark.parametrize(
    ("written", "settings", "start"),
    [
        ("2011-10-02 08:00", "times: end", "2011-10-02 07:30"),
        ("2011-10-02 00:00", "times: end", "2011-10-01 23:30"),
        ("31/10/2011 24:00:00", "times: end", "2011-10-31 23:30"),
        ("2011-10-02 23:59", "times: end", "2011-10-02 23:30"),
        ("2011-10-02 08:29:59", "times: end", EIGHT),
        ("2011-10-02 24:00", "times: start", "2011-10-03 00:00"),
        ("2011-10-01 23:30", "time_zone: UTC", "2011-10-02 07:30"),
        ("2011-10-01 24:00", "time_zone: UTC, times: end", "2011-10-02 07:30"),
        ("2 Oct 2011 9:30 am", "time_zone: {trading_interval: +09:30}", EIGHT),
        ("2011-10-02 10:00+10:00", "time_zone: UTC", EIGHT),
        ("2011-10-02 08:00-08:30", "", EIGHT),
        ("2011-10-02 23:30 to 24:00", "times: end", "2011-10-02 23:30"),
        ("2011-10-01 19:00-05:00", "", EIGHT),
        # Sydney was 11 hours ahead of UTC from 2 October 2011, and Perth 9 in the summer of 2008.
        ("2011-10-02 11:00", "time_zone: Australia/Sydney", EIGHT),
        ("2011-10-01 10:00", "time_zone: Australia/Sydney", "2011-10-01 08:00"),
        ("2008-12-01 09:00", "time_zone: Australia/Perth", "2008-12-01 08:00"),
    ],
)
def test_times(meter, written, settings, start):
    assert meter(f"{HEAD}MILL,{written},2\n", settings) == {start: 2}


@pytest.mark.parametrize(
    ("pieces", "cell", "settings", "start"),
    [
        ("day: D, time: T", "08:00", "times: end", "2011-10-03 07:30"),
        ("day: D, time: T", "08:30", "times: end", EIGHT),
        ("day: D, time: T", "24:00", "times: end", "2011-10-02 23:30"),
        ("day: D, time: T", "00:00", "time_zone: UTC", EIGHT),
        ("date: D, time: T", "20:00", "time_zone: UTC", "2011-10-03 04:00"),
        ("day: D, number: T", "1", "times: end", EIGHT),
        ("date: D, number: T", "48", "times: end", "2011-10-02 23:30"),
        ("date: D, number: T", "1", "time_zone: UTC", EIGHT),
    ],
)
def test_times_in_pieces(meter, pieces, cell, settings, start):
    text = f"facility,D,T,metered_mwh\nMILL,2011-10-02,{cell},2\n"
    assert meter(text, f"columns: {{trading_interval: {{{pieces}}}}}, {settings}") == {start: 2}


def test_a_zone_is_for_the_column_that_it_is_stated_for(tmp_path):
    files = {
        "facilities.csv": "facility,from\nMILL,2011-10-02 02:00\n",
        "sources.yaml": "facilities: {time_zone: {from: UTC}}",
    }
    table = opened(tmp_path, files).table("facilities")
    instants = [INTERVAL.start(INTERVAL.read(f"2011-10-02 {time}")) for time in ("09:30", "10:00")]
    assert table.rows([np.zeros(2, np.int64)], np.array(instants)).tolist() == [-1, 0]


@pytest.mark.parametrize(
    ("cell", "unit", "expected"),
    [
        ("0.001", "kWh", "0.000001"),
        ("127", "GWh", "127000"),
        ("12 kWh", "kWh", "0.012"),
        ("9" * 19, "wh", "9999999999999.999999"),
    ],
)
def test_units_are_converted_exactly(meter, cell, unit, expected):
    assert meter(f"{HEAD}MILL,{EIGHT},{cell}\n", f"units: {{metered_mwh: {unit}}}") == {
        EIGHT: Fraction(expected)
    }


@pytest.mark.parametrize(
    "heading",
    ["usagekwh", "E1kWh", "Channel 1 kWh", "Kilowatt-hours", "Usage kW h", "kWh/interval", "Energy (K Wh)"],
)
def test_a_mapped_heading_is_held_to_its_unit(meter, heading):
    with pytest.raises(WemrulesError, match="says kWh, but metered_mwh is in MWh"):
        meter(f"facility,trading_interval,{heading}\n{ROW}", f"columns: {{metered_mwh: {heading}}}")


@pytest.mark.parametrize(
    ("column", "heading"),
    [
        ("available_hours", "Available hours"),
        ("available_hours", "Hours per day"),
        ("ncs_price", "Price Per MWh"),
        ("ncs_price", "Price ($)"),
        ("ncs_price", "Monday's price (AUD/MWh)"),
        ("annual_capacity_payments", "Payments for MW"),
        ("capacity_credits_mw", "Credits (MW/month)"),
        ("loss_factor", "Factor (MWh)"),
    ],
)
def test_a_mapped_heading_that_names_no_other_unit_is_read(tmp_path, values, column, heading):
    sources = f'facilities: {{columns: {{{column}: "{heading}"}}}}'
    facts = opened(tmp_path, {"facilities.csv": f"facility,{heading}\nMILL,2\n", "sources.yaml": sources})
    assert values(facts.table("facilities"), column) == [2]


def test_an_offset_that_looks_like_the_end_of_one_row_is_still_an_offset(meter):
    text = f"{HEAD}MILL,2011-10-02 04:30-05:00,1\nMILL,2011-10-02 05:00-05:00,2\n"
    assert meter(text) == {"2011-10-02 17:30": 1, "2011-10-02 18:00": 2}


def test_each_file_is_converted_from_the_unit_that_it_names(meter):
    first, second = f",,kWh\n{HEAD}MILL,{EIGHT},2000\n", f"{HEAD}MILL,2011-10-02 08:30,3\n"
    settings = "files: [a.txt, b.txt], units: {metered_mwh: kWh}"
    assert meter(first, settings, "a.txt", **{"b.txt": ",,MWh\n" + second}) == {
        EIGHT: 2,
        "2011-10-02 08:30": 3,
    }
    with pytest.raises(WemrulesError, match=r"b\.txt names no unit"):
        meter(first, settings, "a.txt", **{"b.txt": second})


def test_a_unit_that_is_merged_over_several_columns_is_for_each(tmp_path):
    rows = [[], ["facility", "trading_interval", "instructed_mwh", "ncs_mwh"], ["MILL", EIGHT, 10000, 4000]]
    book = workbook(lambda book: book.worksheets()[0].merge_range("C1:D1", "kWh"), dispatch=rows)
    files = {"dispatch.xlsx": book, "sources.yaml": "dispatch: {units: {instructed_mwh: kWh}}"}
    with pytest.raises(WemrulesError, match="says kWh, but ncs_mwh is in MWh"):
        opened(tmp_path, files).table("dispatch")


@pytest.mark.parametrize(
    "above",
    [
        "Readings for the period ending 31 October 2011",
        "Month ending October",
        "Downloaded at 2011-11-01 03:00 UTC",
        "Times are AWST (UTC+8)",
        "A 500 kW load, which used 300 kWh",
        "In MWh (converted from kWh)",
        ",,Month",
        "Who,When,Energy",
        "A,B,C",
        ",,MWh",
    ],
)
def test_ordinary_titles_say_nothing(meter, above):
    assert meter(f"{above}\n{HEAD}{ROW}") == {EIGHT: 2}


def test_what_a_file_says_can_be_overruled(meter):
    settings = "units: {metered_mwh: MWh}, times: start, time_zone: rulebook"
    assert meter(f",UTC ending,kWh\n{HEAD}{ROW}", settings) == {EIGHT: 2}


@pytest.mark.parametrize(
    ("text", "settings", "expected"),
    [
        (f",,MW\n{HEAD}{ROW}", "", "says MW, but metered_mwh is in MWh"),
        (f"{HEAD}MILL,{EIGHT}-09:00,1\nMILL,2011-10-02 09:00-10:00,1\n", "", "is not as long as one"),
        (f",,GJ\n{HEAD}{ROW}", "", "says GJ"),
        (f"{HEAD},,'000\n{ROW}", "", "000"),
        (f"facility,trading_interval,Output MW\n{ROW}", "columns: {metered_mwh: Output MW}", "says MW"),
        (HEAD + ROW, "units: {metered_mwh: MW}", "MW cannot be converted exactly to MWh"),
        (HEAD + ROW, "units: {metered: kWh}", "no column called metered that takes `units`"),
        (HEAD + ROW, "units: {facility: kWh}", "no column called facility that takes `units`"),
        (f",,Wh\n{HEAD}{ROW}", "units: {metered_mwh: kWh}", "says Wh, but `units` says"),
        (f"{HEAD[:-1]},Unit\n{ROW[:-1]},MWh\nROOF,{EIGHT},5,kWh\n", "", "are in different units: MWh, kWh"),
        (f"{HEAD[:-1]},TZ\n{ROW[:-1]},AWST\nROOF,{EIGHT},5,UTC\n", "", "is in UTC, and some is not"),
        (HEAD + ROW, "time_zone: Mars/Olympus", "unknown time zone"),
        (f"{HEAD}MILL,2012-04-01 02:30,2\n", "time_zone: Australia/Sydney", "comes twice or not at all"),
        (f"{HEAD}MILL,2011-10-02 24:30,2\n", "times: end", "names no Trading Interval"),
        (f"{HEAD}MILL,2011-10-02 08:05,2\n", "", "shorter intervals are not added up"),
        (
            f"{HEAD}MILL,2011-10-02 23:30,2\nMILL,2011-10-02 00:00,2\n",
            "times: end",
            "may mean the end of that date",
        ),
        (
            f"facility,Start,metered_mwh\n{ROW}",
            "columns: {trading_interval: Start}, times: end",
            "`times` says `end`",
        ),
        (wide(HALF_HOURS[:48:2]), ACROSS, "does not have one column for each Trading Interval"),
        (wide(HALF_HOURS[:48:2]), "", "they are 30 minutes long"),
        (wide(HALF_HOURS[:20] + HALF_HOURS[21:48]), ACROSS, "it has 47 columns"),
        (wide([str(n) for n in range(1, 51)]), ACROSS, "it has 50 columns"),
        (
            wide([f"{way} {time}" for way in ("In", "Out") for time in HALF_HOURS[:48]]),
            ACROSS,
            "one set of columns",
        ),
        (wide(HALF_HOURS[16:48] + HALF_HOURS[:16]), ACROSS, "pass midnight"),
        (wide(HALF_HOURS[1:]), ACROSS, "`times: end`"),
        (wide(HALF_HOURS[:4], "MILL,2011-10-02,1,2,x,4"), ACROSS, "'x' is not a number\n  meter.csv:2:21"),
        (wide(HALF_HOURS[:4], "MILL,2011-10-02,1,2,3"), ACROSS, "meter.csv:2 has 5 cells"),
        (wide(HALF_HOURS[:4], "MILL,,1,2,3,4"), ACROSS, "is blank"),
        (wide(HALF_HOURS[:4], *["X,2011-10-02,1,2,3,4"] * 2), ACROSS, "meter.csv:2, 3  'X'"),
        (wide(HALF_HOURS[:4]), ACROSS.replace("metered_mwh", "metered"), "did you mean metered_mwh?"),
    ],
    ids=lambda each: each[:24],
)
def test_refusals(meter, text, settings, expected):
    with pytest.raises(WemrulesError, match=re.escape(expected)):
        meter(text, settings)


def test_days_across_keep_their_blanks_and_places_and_lose_their_totals(tmp_path):
    rows = ["MILL,2011-10-02,1,2,,4,7", "", "MILL,2011-10-03,5,6,7,8,26", "Total,,6,8,7,12,33"]
    files = {
        "meter.csv": "Energy\n" + wide([*HALF_HOURS[:4], "Total"], *rows),
        "sources.yaml": f"meter: {{{ACROSS}}}",
    }
    facts = opened(tmp_path, files)
    assert readings(facts) == day_of([1, 2, None, 4]) | day_of([5, 6, 7, 8], "2011-10-03")
    origin = facts.table("meter").origin(6, "metered_mwh")
    assert (str(origin), origin.note) == ("meter.csv:5", "under 01:00")


def test_a_sheet_across_may_be_headed_by_times(tmp_path):
    def head(book):
        shown = book.add_format({"num_format": "h:mm"})
        book.worksheets()[0].write_row(0, 2, [n / 48 for n in range(1, 49)], shown)

    book = workbook(head, meter=[["facility", "Date"], ["MILL", dt.datetime(2011, 10, 2), *range(48)]])
    facts = opened(tmp_path, {"meter.xlsx": book, "sources.yaml": f"meter: {{{ACROSS}, times: end}}"})
    assert readings(facts) == day_of(range(48))
    assert str(facts.table("meter").origin(2, "metered_mwh")) == "meter.xlsx, meter!E2"


def int96_parquet(julian_day, nanoseconds):
    """One row of a time and two texts, in Thrift's compact form, since Polars writes no INT96."""

    def number(field, value, kind=5):
        value, spelt = value * 2, b""
        while value > 127:
            value, spelt = value >> 7, spelt + bytes([value & 127 | 128])
        return bytes([field << 4 | kind]) + spelt + bytes([value])

    def text(value):
        return bytes([len(value)]) + value

    columns = [
        (b"facility", 6, (4).to_bytes(4, "little") + b"MILL"),
        (b"trading_interval", 3, nanoseconds.to_bytes(8, "little") + julian_day.to_bytes(4, "little")),
        (b"metered_mwh", 1, (2).to_bytes(4, "little")),
    ]
    body, schema, chunks = b"PAR1", b"\x48" + text(b"schema") + number(1, 3) + b"\0", b""
    for name, type_, data in columns:
        page = (
            number(1, 0)
            + number(1, len(data)) * 2
            + b"\x2c"
            + number(1, 1)
            + number(1, 0)
            + number(1, 3) * 2
            + b"\0\0"
            + data
        )
        schema += number(1, type_) + number(2, 0) + b"\x18" + text(name) + number(2, 0) * (type_ == 6) + b"\0"
        chunks += (
            number(2, len(body), 6)
            + b"\x1c"
            + number(1, type_)
            + b"\x19\x15\0\x19\x18"
            + text(name)
            + number(1, 0)
        )
        chunks += number(1, 1, 6) + number(1, len(page), 6) * 2 + number(2, len(body), 6) + b"\0\0"
        body += page
    footer = number(1, 1) + b"\x19\x4c" + schema + number(1, 1, 6) + b"\x19\x1c\x19\x3c" + chunks
    footer += number(1, len(body), 6) + number(1, 1, 6) + b"\0\0"
    return body + footer + len(footer).to_bytes(4, "little") + b"PAR1"


def test_int96_times_are_utc_and_other_times_without_a_zone_are_not(meter):
    # Julian day 2,440,588 is 1 January 1970.
    data = int96_parquet(2_440_588 + (dt.date(2011, 10, 2) - dt.date(1970, 1, 1)).days, 0)
    assert meter(data, name="meter.parquet") == {EIGHT: 2}
    assert meter(data, "time_zone: rulebook", "meter.parquet") == {"2011-10-02 00:00": 2}
    file, times = io.BytesIO(), pl.Series([dt.datetime(2011, 10, 2, 8)], dtype=pl.Datetime("ns"))
    pl.DataFrame({"facility": ["MILL"], "trading_interval": times, "metered_mwh": [2]}).write_parquet(file)
    assert meter(file.getvalue(), name="meter.parquet") == {EIGHT: 2}


@pytest.mark.parametrize("last", ["Total,,1,2,3,4", ",Total,1,2,3,4", "All,2011-10-02,1,2,3,4", ",,1,2,3,4"])
def test_a_stated_totals_row_across_goes_whole_and_takes_no_reading_with_it(meter, last):
    text = wide(HALF_HOURS[:4], "MILL,2011-10-02,1,2,3,4", last)
    assert meter(text, f"{ACROSS}, totals_row: yes") == day_of([1, 2, 3, 4])


def test_a_total_across_is_not_passed_over_for_ending_a_block(meter, monkeypatch):
    monkeypatch.setattr("wemrules.facts.readers.csv.csv_file.BLOCK_BYTES", 32)
    day = "MILL,2011-10-{:02},1,2,3,4".format
    for before in range(1, 8):
        rows = [*map(day, range(1, before + 1)), "Total,,1,2,3,4", *map(day, range(20, 24))]
        with pytest.raises(WemrulesError, match="is blank"):
            meter(wide(HALF_HOURS[:4], *rows), ACROSS)


def test_a_totals_row_may_be_labelled_in_place_of_both_its_subject_and_its_date(meter):
    across = wide(HALF_HOURS[:4], "MILL,2011-10-02,1,2,3,4", "Total,Total,1,2,3,4")
    assert meter(across, ACROSS) == day_of([1, 2, 3, 4])
    assert meter(f"facility,trading_interval,metered_mwh\nMILL,{EIGHT},2\nTotal,Total,2\n") == {EIGHT: 2}
