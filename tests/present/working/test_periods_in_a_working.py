"""Periods recalculate where the day does not start at midnight, and a long carry is worked to its start."""

import datetime as dt

import pytest
import wemrules
from notice_files import needs_office
from recalculation import near, recalculated, result
from support import provisions_yaml, write_files
from wemrules.present.working.workbook import write_working

RULES = """
format: 1
calendar:
  day_starts: 08:00
  periods:
    Interval: {length: 5 minutes, key: interval}
    Day: {length: 1 day, key: day}
    Week: {length: 7 days, starts: Saturday, key: week}
    Month: {length: 1 month, key: month}
    Year: {length: 1 year, starts: october, key: year}
tables:
  flows: {keys: {day: Day}, columns: {inflow: number, seen: time}}
"""
# `seen` is 07:58 on Saturday 1 October 2022, two minutes before a day, a week, a month and a year all end.
FORMULAS = {
    "start of Interval of seen(d)": dt.datetime(2022, 10, 1, 7, 55),
    "end of Interval of seen(d)": dt.datetime(2022, 10, 1, 8),
    "start of previous Interval of seen(d)": dt.datetime(2022, 10, 1, 7, 50),
    "start of Day of seen(d)": dt.datetime(2022, 9, 30, 8),
    "start of Week of seen(d)": dt.datetime(2022, 9, 24, 8),
    "start of Month of seen(d)": dt.datetime(2022, 9, 1, 8),
    "start of Year of seen(d)": dt.datetime(2021, 10, 1, 8),
    "start of Week of (2 minutes after seen(d))": dt.datetime(2022, 10, 1, 8),
    "end of Year of (2 minutes after seen(d))": dt.datetime(2023, 10, 1, 8),
    "start of Month of date of seen(d)": dt.datetime(2022, 10, 1, 8),
    "end of date of seen(d)": dt.datetime(2022, 10, 2, 8),
    "(time of seen(d)) on (3 days before date of d)": dt.datetime(2022, 9, 27, 7, 58),
    "12:00 on 1 business day before date of seen(d)": dt.datetime(2022, 9, 30, 12),
}
CARRY = "stored(d: Day): number = inflow(d) + (if date of d is 2022-01-01 then 0 else stored(previous d))"


@pytest.mark.slow
@needs_office
def test_periods_and_a_long_carry_recalculate(tmp_path):
    formulas = {str(at): f"a{at}(d: Day): time = {text}" for at, text in enumerate(FORMULAS, 1)}
    files = {
        "rulebook/tank.yaml": RULES,
        "rulebook/rules.yaml": "format: 1\n" + provisions_yaml(formulas | {"99": CARRY}),
    }
    rules = wemrules.Rules(write_files(tmp_path, files))
    days = [dt.date(2022, 1, 1) + dt.timedelta(n) for n in range(273)]
    facts = wemrules.Facts(
        {"flows": [{"day": str(x), "inflow": "0.1", "seen": "2022-10-01 07:58"} for x in days]}
    )
    expected = {f"a{at}": value for at, value in enumerate(FORMULAS.values(), 1)} | {"stored": near(27.3)}
    paths = {name: tmp_path / f"{name}.xlsx" for name in expected}
    for name, path in paths.items():
        assert not write_working(wemrules.explain(name, facts, rules=rules, only={"day": "2022-09-30"}), path)
    assert {name: result(book) for name, book in recalculated(paths, tmp_path).items()} == expected
