"""The market operator's layouts and NEM12: synthetic files, and the published ones where they are at hand."""

import csv
import datetime as dt
import re
from fractions import Fraction

import pytest
import wemrules
from support import SHARED, needs_shared, wemrules_command, write_files
from wemrules.timeline.loading.rule_files import load_library

LIBRARY = load_library(None)
INTERVAL = LIBRARY.schema.calendar.periods[0]
PUBLISHED = SHARED / "market-data"
FACILITIES = "facility,participant,class,loss_factor\nMILL,P,non_dispatchable_load,1\n"
METERS = "meter: {files: '*.dat', meters: {NMI0000001: MILL}}"


@pytest.fixture
def read(tmp_path, values):
    def by_interval(table, column, files):
        write_files(tmp_path, {"facilities.csv": FACILITIES} | files)
        found = wemrules.Facts(tmp_path)._open(LIBRARY.schema, LIBRARY.layouts).table(table)
        times = [INTERVAL.text(int(each)) for each in values(found, "trading_interval")]
        return dict(zip(times, values(found, column), strict=True))

    return by_interval


def channel(suffix, readings, *, unit="kWh", nmi="NMI0000001", listed="E1B1", quality="A"):
    head = f"200,{nmi},{listed},1,{suffix},N1,M1,{unit},{1440 // len(readings)},\n"
    return head + f"300,20111001,{','.join(map(str, readings))},{quality},,,20111002000000,\n"


def nem12(*records):
    return "100,NEM12,201110020000,FROM,TO\n" + "".join(records) + "900\n"


IMPORT, EXPORT = channel("E1", [1] * 48), channel("B1", [0] * 48)


def test_prices_by_date_hour_and_interval(read):
    text = "Trade Date,Delivery Date,Delivery Hour,Delivery Interval,MCAP Price Per MWh,Extracted At\n"
    text += '"2011-10-01","2011-10-01",8,1,50.25,"2020-01-01 00:00:00"\n"2011-10-01","2011-10-02",0,2,40,\n'
    expected = {"2011-10-01 08:00": Fraction("50.25"), "2011-10-02 00:30": 40}
    assert read("intervals", "mcap", {"intervals.csv": text}) == expected


def test_trading_date_with_interval_number(read):
    text = "Trading Date,Interval Number,mcap\n13-10-2011,1,1\n13-10-2011,33,2\n13-10-2011,48,3\n"
    expected = {"2011-10-13 08:00": 1, "2011-10-14 00:00": 2, "2011-10-14 07:30": 3}
    assert read("intervals", "mcap", {"intervals.csv": text}) == expected
    for number in ("0", "49", ""):
        with pytest.raises(wemrules.WemrulesError, match="names no Trading Interval\n  intervals.csv:4"):
            read("intervals", "mcap", {"intervals.csv": text.replace(",48,", f",{number},")})


@pytest.mark.parametrize(("piece", "expected"), [("date", "2011-10-01 07:30"), ("day", "2011-10-02 07:30")])
def test_a_date_and_a_time_in_two_columns(read, piece, expected):
    sources = f"intervals: {{columns: {{trading_interval: {{{piece}: D, time: T}}}}}}"
    files = {"intervals.csv": "D,T,mcap\n2011-10-01,7:30 AM,5\n", "sources.yaml": sources}
    assert read("intervals", "mcap", files) == {expected: 5}


def test_scada(read):
    text = "Trading Date,Interval Number,Trading Interval,Facility Code,Energy Generated (MWh),EOI\n"
    text += '"2011-10-01",1,2011-10-01 08:00:00,"MILL",0.121,0.05\n'
    assert read("meter", "metered_mwh", {"meter.csv": text}) == {"2011-10-01 08:00": Fraction("0.121")}


def test_a_period_that_is_given_twice_must_agree(read):
    text = "Trading Date,Interval Number,Trading Interval,mcap\n2011-10-01,1,2011-10-01 08:00,5\n"
    text += ",,2011-10-01 08:30,6\n2011-10-01,33,2011-10-01 00:00,7\n"
    with pytest.raises(wemrules.WemrulesError) as caught:
        read("intervals", "mcap", {"intervals.csv": text})
    message = str(caught.value)
    assert "disagrees with its row's Trading Date and Interval Number\n  intervals.csv:4:15" in message
    text = text.replace(",,2011-10-01 08:30,6\n", "")
    settings = re.findall("`(columns: .*?)`", message)
    for setting, midnight in zip(settings, ["2011-10-01 00:00", "2011-10-02 00:00"], strict=True):
        files = {"intervals.csv": text, "sources.yaml": f"intervals:\n  {setting}"}
        assert read("intervals", "mcap", files) == {"2011-10-01 08:00": 5, midnight: 7}


def test_nem12_channels_are_netted_and_summed_exactly(read):
    files = {
        "a.dat": nem12(channel("E1", ["0.1"] * 6 + [2] * 282), channel("Q1", [9] * 48, unit="kVArh")),
        "b.dat": nem12(channel("B1", [100, 200] + [0] * 94, unit="WH")),
        "sources.yaml": METERS,
    }
    found = read("meter", "metered_mwh", files)
    assert found.pop("2011-10-01 00:00") == (Fraction("0.3") - Fraction("0.6")) / 1000
    assert (len(found), max(found), set(found.values())) == (47, "2011-10-01 23:30", {Fraction(-12, 1000)})


def test_nem12_meters_add_up_and_may_be_skipped(read):
    records = [channel("E1", [n] * 48, nmi=f"NMI000000{n}", listed="E1") for n in (1, 2, 4)]
    sources = METERS.replace("MILL", "MILL, NMI0000002: MILL, NMI0000004: skip")
    found = read("meter", "metered_mwh", {"a.dat": nem12(*records), "sources.yaml": sources})
    assert set(found.values()) == {Fraction(-3, 1000)}


def test_substituted_readings_are_marked_in_the_trace_and_null_ones_are_missing(tmp_path):
    events = "400,1,16,A,,\n400,17,17,S14,1,\n400,18,18,N,,\n400,19,48,A,,\n"
    text = nem12(channel("E1", [500] * 48, quality="V"), events, EXPORT)
    write_files(tmp_path, {"facilities.csv": FACILITIES, "a.dat": text, "sources.yaml": METERS})

    def explained(time):
        arguments = ["--facts", tmp_path, "--facility", "MILL", "--interval", f"2011-10-01 {time}"]
        return " ".join(wemrules_command("explain", "9.3.4", *arguments).output.split())

    assert "[a.dat:3, NMI0000001 E1, substituted reading (S14); NMI0000001 B1" in explained("08:00")
    assert "substituted" not in explained("07:30")
    assert "missing" in explained("08:30")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (nem12(IMPORT, EXPORT).replace("NMI0000001", "NMI0000009"), "`meters: {NMI0000009: NAME}`"),
        (nem12(IMPORT), "has no record of its B1 for 2011-10-01\n  a.dat:3"),
        (nem12(IMPORT, EXPORT, IMPORT.replace(",1,A", ",2,A")), "which is later\n  a.dat:7\n  a.dat:3"),
        (nem12(IMPORT, EXPORT).removesuffix("900\n"), "ends with no 900 record"),
        (nem12(IMPORT.replace(",1,A", ",A"), EXPORT), "does not have 48 readings"),
        (nem12(IMPORT.replace(",1,A", ",-1,A"), EXPORT), "'-1' is not a number of zero or more"),
        (nem12(IMPORT.replace("20111001", "20111301"), EXPORT), "is not a date"),
        (nem12(IMPORT.replace("kWh", "kW"), EXPORT), "is in 'kW'"),
        (nem12(channel("E1", [1] * 24), EXPORT), "'60' minutes do not add up to 30"),
        (nem12(IMPORT, EXPORT, channel("N1", [1] * 48)), "neither E nor B"),
        (nem12(channel("E1", [1] * 48, quality="V"), "400,1,40,A,,\n", EXPORT), "do not cover all"),
        (nem12(IMPORT.partition("\n")[2]), "cannot have a record '300' here"),
    ],
    ids=lambda each: each[:30] if "NEM12" not in each else "",
)
def test_bad_nem12(read, text, expected):
    with pytest.raises(wemrules.WemrulesError, match=re.escape(expected)):
        read("meter", "metered_mwh", {"a.dat": text, "sources.yaml": METERS})


def test_channels_may_be_chosen(read):
    files = {"a.dat": nem12(IMPORT), "sources.yaml": METERS.replace("meters", "channels: [E1], meters")}
    assert set(read("meter", "metered_mwh", files).values()) == {Fraction(-1, 1000)}


@needs_shared
def test_published_prices(read):
    sources = f"intervals: {{files: {PUBLISHED}/pre-balancing-*.csv}}"
    assert read("intervals", "mcap", {"sources.yaml": sources}) == {"2006-09-21 08:00": Fraction("153.73")}
    path = PUBLISHED / "balancing-summary-2012-07-01.csv"
    rows = csv.DictReader(path.read_text().splitlines())
    columns = "{mcap: Final Price ($/MWh), trading_interval: {day: Trading Date, number: Interval Number}}"
    found = read("intervals", "mcap", {"sources.yaml": f"intervals: {{files: {path}, columns: {columns}}}"})
    assert found == {row["Trading Interval"][:16]: Fraction(row["Final Price ($/MWh)"]) for row in rows}


@needs_shared
def test_published_scada_needs_no_mapping(values):
    path = PUBLISHED / "facility-scada-2022-09-01.csv"
    tables = {"meter": path, "facilities": SHARED / "cases/published-scada/facts/facilities.csv"}
    meter = wemrules.Facts(tables)._open(LIBRARY.schema, LIBRARY.layouts).table("meter")
    written = [row["Energy Generated (MWh)"] for row in csv.DictReader(path.read_text().splitlines())]
    assert values(meter, "metered_mwh") == [Fraction(cell) if cell else None for cell in written]


@needs_shared
def test_one_facility_of_published_scada(read):
    path = PUBLISHED / "facility-scada-2022-09-01.csv"
    files = {
        "facilities.csv": "facility\nALBANY_WF1\n",
        "sources.yaml": f"meter: {{files: {path}, unlisted: skip}}",
    }
    assert read("meter", "metered_mwh", files) == {
        row["Trading Interval"][:16]: Fraction(row["Energy Generated (MWh)"])
        for row in csv.DictReader(path.read_text().splitlines())
        if row["Facility Code"] == "ALBANY_WF1"
    }


@needs_shared
@pytest.mark.parametrize("path", sorted(PUBLISHED.glob("nem12/*.csv")), ids=lambda path: path.stem)
def test_published_nem12_agrees_with_nemreader(read, path):
    readings = pytest.importorskip("nemreader").NEMFile(str(path)).nem_data().readings
    expected = {}
    for channels in readings.values():
        for suffix, each in ((s, each) for s in channels if s[0] in "EB" for each in channels[s]):
            start = f"{each.t_start - dt.timedelta(minutes=each.t_start.minute % 30):%Y-%m-%d %H:%M}"
            mwh = Fraction(str(each.read_value)) / {"wh": 10**6, "kwh": 1000}[each.uom.lower()]
            expected[start] = expected.get(start, 0) + (mwh if suffix[0] == "B" else -mwh)
    meters = ", ".join(f"{nmi}: MILL" for nmi in readings)
    files = {"sources.yaml": f"meter: {{files: {path}, meters: {{{meters}}}}}"}
    assert read("meter", "metered_mwh", files) == expected
