"""Weeks, windows, weekdays and lengths of time, against Python's own calendar."""

import datetime as dt

import pytest
import wemrules
from support import provisions_yaml, write_files

DECLARED = """
format: 1
calendar:
  day_starts: 08:00
  periods:
    Hour: {length: 60 minutes, key: hour}
    Day: {length: 1 day, key: day}
    Week: {%s, key: week}
    Month: {length: 1 month, key: month}
units:
  $: {money: yes}
"""


def run(
    folder, formula, week="length: 7 days, starts: Saturday", start="2024-02-24", end="2024-03-08", **options
):
    files = {
        "rulebook/a.yaml": DECLARED % week,
        "rulebook/b.yaml": "format: 1\n" + provisions_yaml({"1": formula}),
    }
    rules = wemrules.Rules(write_files(folder, files))
    return wemrules.run("1", {}, rules=rules, start=start, end=end, **options).to_dict()


def test_weeks_start_on_their_day_and_straddle_months(tmp_path):
    weekly = "a(w: Week): $ = sum of 1 $ for d in Day of w"
    assert run(tmp_path, weekly) == {("2024-02-24",): 7, ("2024-03-02",): 7}
    assert run(tmp_path, weekly, by="month") == {("2024-02",): 6, ("2024-03",): 8}
    monthly = "a(m: Month): $ = sum of 1 $ for d in Day of m"
    assert run(tmp_path, monthly, by="month", only={"week": "2024-02-24"}) == {
        ("2024-02",): 6,
        ("2024-03",): 1,
    }
    with pytest.raises(wemrules.WemrulesError, match="no part for each month"):
        run(tmp_path, "a(w: Week): $ = 1 $", by="month")


def test_a_fortnight_is_counted_from_a_date(tmp_path):
    totals = run(tmp_path, "a(d: Day): $ = 1 $", "length: 2 weeks, starts: 2024-01-06", by="week")
    assert totals == {("2024-02-17",): 7, ("2024-03-02",): 7}


def test_weekdays_and_months_are_those_of_the_calendar(tmp_path):
    formula = "a(d: Day): yes/no = weekday of d is one of (Saturday, Monday) and month of d is not February"
    days = [dt.date(2024, 2, 24) + dt.timedelta(n) for n in range(14)]
    expected = [day.isoweekday() in (6, 1) and day.month != 2 for day in days]
    assert [value in (True, "yes") for value in run(tmp_path, formula).values()] == expected


@pytest.mark.parametrize(
    ("formula", "day", "expected"),
    [
        ("count of k in Day of the 1 month up to d", "2023-03-15", 28),
        ("count of k in Day of the 1 month up to d", "2023-03-30", 30),
        ("count of k in Day of the 1 month up to d", "2023-03-31", 31),
        ("count of k in Day of the 1 year before d", "2024-03-01", 366),
        ("count of k in Hour of the 120 minutes before d", "2024-03-01", 2),
        ("count of k in Month of the 2 years up to previous Month of d", "2024-03-01", 24),
        ("count of k in Day of previous Month of d", "2024-03-01", 29),
        ("count of k in Hour of Month of d where start of k < 90 minutes after start of d", "2024-03-02", 26),
        ("((1 year after date of d) - (2 weeks before date of d)) / 1 day", "2024-02-29", 365 + 14),
    ],
)
def test_lengths_of_time(tmp_path, formula, day, expected):
    assert run(tmp_path, f"a(d: Day): number = {formula}", start=day, end=day) == {(day,): expected}


def test_previous_is_still_free_as_a_name(tmp_path):
    formula = "a(previous: Day): yes/no = previous is previous or previous previous < previous"
    assert len(run(tmp_path, formula)) == 14


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("a(m: Month): number = count of w in Week of m", "a Month is not made of whole periods of Week"),
        ("a(w: Week): Month = Month of w", "a Week may lie in more than one Month"),
        ("a(d: Day): number = count of k in Day of the 36 hours up to d", "not made of whole periods of Day"),
        ("a(d: Day): number = count of k in Day of the 0 days up to d", "longer than nothing"),
        ("a(d: Day): number = count of k in Day of the 3 cows up to d", "minutes, hours, days, weeks"),
        ("a(d: Day): number = count of k in Day of the 3 days up to date of d", "counted back from a period"),
        ("a(d: Day): $ = sum of a(k) for k in Day of the 3 days up to d", "depends on itself"),
        ("a(d: Day): yes/no = weekday of d is March", "March is not a day of the week"),
        ("a(d: Day): date = previous date of d", "`previous` needs a period"),
    ],
)
def test_what_has_no_one_meaning_is_refused(tmp_path, formula, message):
    with pytest.raises(wemrules.WemrulesError, match=message):
        run(tmp_path, formula)


@pytest.mark.parametrize(
    "week", ["length: 7 days", "length: 14 days, starts: Monday", "length: 1 week, starts: may"]
)
def test_a_week_says_when_it_starts(tmp_path, week):
    with pytest.raises(wemrules.WemrulesError, match="say when a period of"):
        run(tmp_path, "a(d: Day): $ = 1 $", week)
