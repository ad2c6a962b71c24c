"""Follows every setting that a hint proposes, until the file is read or a message proposes nothing."""

import datetime as dt
import re
from fractions import Fraction
from itertools import count

import pytest
import yaml
from meter_files import HALF_HOURS, channel, day_of, day_record, nem12, opened, readings, workbook
from support import ROOT
from wemrules import WemrulesError
from wemrules.facts.base import sources_file

HEAD = "facility,trading_interval,metered_mwh\n"
COLUMNS = HEAD.strip().split(",")
EIGHT = "2011-10-02 08:00"
ROW, LATER = ["MILL", EIGHT, 2], ["MILL", "2011-10-02 08:30", 3]
TWO, BOTH = {EIGHT: 2}, {EIGHT: 2, "2011-10-02 08:30": 3}
MILL = {"meters": {"NMI0000001": "MILL"}}
MILL_AND_ROOF = {"meters": {"NMI0000001": "MILL", "NMI0000002": "ROOF"}}
FIGURES = ",".join(map(str, range(48)))
FROM_EIGHT = day_of(range(-16, 32)) | day_of(range(32, 48), "2011-10-03")
FROM_EIGHT = {time: value for time, value in FROM_EIGHT.items() if value >= 0}
# What the user must fill in.
BLANKS = {"NAME": "MILL", "NUMBER": "201", "OFFSET": "+10:00"}


def case(
    text, right, *, stated=None, name="meter.csv", unless=(), table="meter", column="metered_mwh", **more
):
    """`unless` are the settings that a hint offers for a different kind of file, which this is not."""
    return pytest.param({name: text} | more, stated or {}, right, unless, table, column)


def timed(heading, time, right=TWO, **more):
    return case(f"facility,{heading},metered_mwh\nMILL,{time},2\n", right, **more)


def wide(headings, right, **more):
    return case(f"facility,Date,{','.join(headings)}\nMILL,2011-10-02,{FIGURES}\n", right, **more)


def hide(book):
    book.worksheets()[0].set_row(2, options={"hidden": True})


def merge(book):
    book.worksheets()[0].merge_range("A2:A3", "MILL")


CASES = {
    "two tables in one file": case(
        f"I,MILL,,1,{HEAD}D,MILL,,1,MILL,{EIGHT},2\nI,PLAN,,1,{HEAD}C,END OF REPORT,4\n", TWO
    ),
    "another heading": timed("Interval Start", EIGHT),
    "a heading that YAML must quote": timed('"Time, local [start]"', EIGHT),
    "ending": timed("Trading Interval Ending", "2011-10-02 08:30"),
    "ending, run together": timed("EndDateTime", "2011-10-02 08:30"),
    "ending, already mapped": timed(
        "PERIOD_END", "2011-10-02 08:30", stated={"columns": {"trading_interval": "PERIOD_END"}}
    ),
    "an end before a start": timed("End,Start", f"2011-10-02 08:30,{EIGHT}"),
    "when it was extracted": timed("Extracted At,Timestamp", f"2011-11-01 09:00,{EIGHT}"),
    "UTC": timed("Trading Interval (UTC)", "2011-10-02 00:00"),
    "ending in UTC": timed("interval_end_utc", "2011-10-02 00:30"),
    "UTC, run together": timed("timestampUtc", "2011-10-02 00:00"),
    "a zone that may be several": timed("Time (EST)", "2011-10-02 10:00"),
    "a title's bracket": case(f"Meter data (UTC)\n{HEAD}MILL,2011-10-02 00:00,2\n", TWO),
    "a date and a range": timed(
        "Date,Time", "2011-10-02,07:30 - 08:00", {"2011-10-02 07:30": 2}, unless=["{day:"]
    ),
    "kWh in each cell": case(f"{HEAD}MILL,{EIGHT},2000 kWh\n", TWO),
    "an offset": timed("Time (UTC+10)", "2011-10-02 10:00"),
    "a zone": timed("Interval AEST", "2011-10-02 10:00"),
    "our own zone": timed("Trading Interval (AWST)", EIGHT),
    "a column of zones": timed("trading_interval,Time Zone", "2011-10-02 00:00,UTC"),
    "a title's zone": case(f"All times are UTC\n{HEAD}MILL,2011-10-02 00:00,2\n", TWO),
    "a title's ends": case(f"Times are interval ending\n{HEAD}MILL,2011-10-02 08:30,2\n", TWO),
    "a zone under the heading": case(f"{HEAD},UTC,\nMILL,2011-10-02 00:00,2\n", TWO),
    "24:00": timed("trading_interval", "2011-10-02 24:00", {"2011-10-02 23:30": 2}),
    "a day of ends": case(
        HEAD
        + "".join(
            f"MILL,{dt.datetime(2011, 10, 2) + dt.timedelta(minutes=30 * n + 30)},{n}\n" for n in range(48)
        ),
        day_of(range(48)),
        unless=["times: start"],
    ),
    "a date and a time": timed("Date,Time", "2011-10-02,07:30", {"2011-10-02 07:30": 2}, unless=["{day:"]),
    "a date and an end": timed(
        "Date,End Time", "2011-10-02,24:00", {"2011-10-02 23:30": 2}, unless=["{day:"]
    ),
    "a day and a number": timed("Trading Date,Trading Interval", "2011-10-02,1", unless=["{date:"]),
    "a date and a number": timed("Date,Period", "2011-10-02,17", unless=["{day:"]),
    "a period given twice": timed(
        "Trading Date,Interval Number,Trading Interval", f"2011-10-02,2,{EIGHT}", unless=["{day:"]
    ),
    "midnight with no time": case(f"{HEAD}MILL,2011-10-02,1\nMILL,2011-10-02 00:30,2\n", day_of([1, 2])),
    "ranges across": wide(
        [f"{a} - {b}" for a, b in zip(HALF_HOURS, HALF_HOURS[1:], strict=False)],
        day_of(range(48)),
        unless=["{day:"],
    ),
    "starts across": wide(HALF_HOURS[:48], day_of(range(48)), unless=["{day:"]),
    "ends across": wide(HALF_HOURS[1:], day_of(range(48)), unless=["{day:"]),
    "ends across to 00:00": wide([*HALF_HOURS[1:48], "00:00"], day_of(range(48)), unless=["{day:"]),
    "a Trading Day across": wide(HALF_HOURS[16:48] + HALF_HOURS[:16], FROM_EIGHT),
    "a Trading Day of ends across": wide(HALF_HOURS[17:48] + HALF_HOURS[:17], FROM_EIGHT),
    "numbers across": wide([f"TI{n:02}" for n in range(1, 49)], FROM_EIGHT, unless=["{date:"]),
    "kWh across": wide(
        [f"kWh_{n}" for n in range(1, 49)], day_of(Fraction(n, 1000) for n in range(48)), unless=["{day:"]
    ),
    "kWh in the heading": case(f"facility,trading_interval,metered_mwh (kWh)\nMILL,{EIGHT},2000\n", TWO),
    "kWh in a mapped heading": case(
        f"facility,trading_interval,Energy KWH\nMILL,{EIGHT},2000\n",
        TWO,
        stated={"columns": {"metered_mwh": "Energy KWH"}},
    ),
    "kWh in the name": case(
        f"facility,trading_interval,Metered (kWh)\nMILL,{EIGHT},2000\n", TWO, unless=["ignore"]
    ),
    "kWh above": case(f",,kWh\n{HEAD}MILL,{EIGHT},2000\n", TWO),
    "kWh below": case(f"{HEAD},,(kWh)\nMILL,{EIGHT},2000\n", TWO),
    "kWh in a title": case(f"Energy in kWh\n\n{HEAD}MILL,{EIGHT},2000\n", TWO),
    "kWh in a column": case(f"facility,trading_interval,metered_mwh,UOM\nMILL,{EIGHT},2000,KWH\n", TWO),
    "kWh for a default": case(
        f"facility,trading_interval,ncs_kwh\nMILL,{EIGHT},2000\n",
        TWO,
        name="dispatch.csv",
        table="dispatch",
        column="ncs_mwh",
        unless=["ignore"],
    ),
    "cents": case(
        f"trading_interval,mcap (c/kWh)\n{EIGHT},0.2\n",
        TWO,
        name="intervals.csv",
        table="intervals",
        column="mcap",
    ),
    "a decimal comma": case(f'{HEAD}MILL,{EIGHT},"2,000"\n', TWO, unless=["point"]),
    "month first": timed("trading_interval", "10/13/2011 8:00", {"2011-10-13 08:00": 2}),
    "a short year": timed("trading_interval", "2-Oct-11 8:00"),
    "a count of days": timed("trading_interval", "40818.3333333", unless=["1904"]),
    "headings far down": case("\n" * 200 + f"{HEAD}MILL,{EIGHT},2\n", TWO),
    "an unlisted name": case(f"{HEAD}MILL,{EIGHT},2\nOTHER,{EIGHT},5\n", TWO),
    "a total": case(f"{HEAD}MILL,{EIGHT},2\nTotal,{EIGHT},2\n", TWO, unless=["totals_row: no"]),
    "another encoding": case(f"{HEAD}MILL,{EIGHT},2\xa0\n".encode("cp1252"), TWO),
    "a hidden row": case(
        workbook(hide, meter=[COLUMNS, ROW, LATER]), BOTH, name="meter.xlsx", unless=["skip"]
    ),
    "merged cells": case(
        workbook(merge, meter=[COLUMNS, [None, *ROW[1:]], [None, *LATER[1:]]]), BOTH, name="meter.xlsx"
    ),
    "a further sheet": case(
        workbook(meter=[COLUMNS, ROW], August=[COLUMNS, LATER]), BOTH, name="meter.xlsx", unless=["ignore"]
    ),
    "a sheet for each month": case(
        workbook(July=[COLUMNS, ROW], August=[COLUMNS, LATER]), BOTH, name="meter.xlsx"
    ),
    "a sheet with no headings": case(workbook(meter=[COLUMNS, ROW], Scratch=[LATER]), TWO, name="meter.xlsx"),
    "converted from kWh": case(f"Converted from kWh\n{HEAD}MILL,{EIGHT},2\n", TWO, unless=["kWh"]),
    "kWh in the file's name": case(
        f"{HEAD}MILL,{EIGHT},2000\n", TWO, name="kwh.csv", stated={"files": "kwh.csv"}, unless=["MWh"]
    ),
    "converted from UTC": case(f"Converted from UTC\n{HEAD}MILL,{EIGHT},2\n", TWO, unless=["UTC"]),
    "a file under another name": case(
        f"facility,trading_interval,ncs_mwh\nMILL,{EIGHT},2\n",
        TWO,
        name="dispatch 2011.csv",
        table="dispatch",
        column="ncs_mwh",
        unless=["absent"],
    ),
    "a file that is not the table": case(
        f"facility,trading_interval,ncs_mwh\nMILL,{EIGHT},2\n",
        {},
        name="dispatch draft.csv",
        table="dispatch",
        column="ncs_mwh",
        unless=["files"],
    ),
    "a last row that may be a total": case(
        "facility,ncs_price\nMILL,2\nTotal,5\n",
        {0: 2},
        name="facilities.csv",
        table="facilities",
        column="ncs_price",
        unless=["totals_row: no"],
    ),
    "an NMI": case(nem12(channel("E1", [1000] * 48)), day_of([-1] * 48), unless=["skip"]),
    "one meter's absent channel": case(
        nem12(
            channel("E1", [1000] * 48, listed="E1B1"),
            channel("E1", [1000] * 48, listed="E1B1", nmi="NMI0000002"),
            channel("B1", [5000] * 48, listed="E1B1", nmi="NMI0000002"),
        ),
        day_of([3] * 48),
        stated=MILL_AND_ROOF,
    ),
    "a net channel": case(
        nem12(
            channel("E1", [1000] * 48),
            channel("N1", [1000] * 48),
            channel("B2", [5000] * 48, nmi="NMI0000002"),
        ),
        day_of([4] * 48),
        stated=MILL_AND_ROOF,
    ),
    "a revision": case(
        nem12(channel("E1", [1] * 48), day_record([1000] * 48, updated="20111009000000")),
        day_of([-1] * 48),
        stated=MILL,
    ),
}


def proposed(message):
    """Each way to settle it, as the lines to state together."""
    ways = re.findall(r"put ((?:`[^`]+`(?: and | or )?)+) under", message)
    return [way.split("` and `") for each in ways for way in each.strip("`").split("` or `")]


def figures(facts, table, column):
    """By interval or, in a table that has none, by row."""
    if (found := facts.table(table)) is None:
        return {}
    if table != "facilities":
        return readings(facts, table, column)
    cells = found.cells(column)
    return {row: Fraction(int(each), cells.denominator) for row, each in enumerate(cells.values)}


def outcomes(folders, files, stated, unless, table, column, followed):
    """The readings at the end of each way through the hints, or None where it ends in a message."""
    sources = {"sources.yaml": yaml.safe_dump({table: stated})} if stated else {}
    facts = opened(next(folders), files | sources)
    try:
        found = figures(facts, table, column)
        message = "\n".join(str(each) for each in facts.warnings if not each.acknowledged_by)
    except WemrulesError as error:
        found, message = None, str(error)
        assert "sources.yaml:" not in message, message
    if not message:
        yield found
    ways = [way for way in proposed(message) if not any(other in line for other in unless for line in way)]
    for way in ways:
        assert not set(way) <= followed or len(ways) > 1, f"the hint is given again: {message}"
        more = dict(stated)
        for line in way:
            line = re.sub("|".join(BLANKS), lambda blank: BLANKS[blank[0]], line)
            [(name, value)] = yaml.load(line, yaml.BaseLoader).items()
            more[name] = more.get(name, {}) | value if isinstance(value, dict) else value
        if not set(way) <= followed:
            yield from outcomes(folders, files, more, unless, table, column, followed | set(way))
    if message and not ways:
        yield None


@pytest.mark.parametrize(("files", "stated", "right", "unless", "table", "column"), CASES.values(), ids=CASES)
def test_following_hints_gives_the_right_value(tmp_path, files, stated, right, unless, table, column):
    folders = (tmp_path / str(number) for number in count())
    ends = list(outcomes(folders, files, stated, unless, table, column, set()))
    assert right in ends
    assert all(end in (right, None) for end in ends)


@pytest.mark.slow
def test_every_setting_that_a_reader_proposes_is_followed_by_some_case(tmp_path):
    settings = "|".join((*sources_file._OWN, *sources_file._SHARED))
    code = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "interpreter/facts").rglob("*.py"))
    offered = set()
    for number, each in enumerate(CASES.values()):
        files, stated, _, _, table, _ = each.values
        facts = opened(tmp_path / str(number), files | {"sources.yaml": yaml.safe_dump({table: stated})})
        try:
            facts.table(table)
            message = "\n".join(str(each) for each in facts.warnings if not each.acknowledged_by)
        except WemrulesError as error:
            message = str(error)
        offered |= {line.partition(":")[0] for way in proposed(message) for line in way}
    assert set(re.findall(f'"({settings}): ', code)) <= offered
