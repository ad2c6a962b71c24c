"""Doubtful wording is pointed out by `check` and by a run, and still opens."""

import pytest
import wemrules
from support import SHOP, provisions_yaml, table, wemrules_command, write_files

HALF_HOURS = SHOP.replace(
    "  periods:\n", "  day_starts: 08:00\n  periods:\n    Slot: {length: 30 minutes, key: slot}\n"
)
FACTS = {"shops": table("shop,owner,opened A,ANN,2020-02-01")}


def run(folder, formula, declarations=HALF_HOURS):
    rules = provisions_yaml({"1": "a(t: Slot): number = b(t)", "2": f"b(t: Slot): number = {formula}"})
    write_files(folder, {"rulebook/shop.yaml": declarations, "rulebook/rules.yaml": "format: 1\n" + rules})
    return wemrules.run("a", FACTS, rules=wemrules.Rules(folder), only={"slot": "2020-02-01 07:30"})


@pytest.mark.parametrize(
    ("formula", "value", "hint"),
    [
        ("least of (1500, 1,000)", 0, "write 1000"),
        ("greatest of (1,250,000.5, 3)", 250, "write 1250000.5"),
        ("least of (5000,1,500)", 1, "write 5000, 1500"),
        ("least of (2000,1,000,000)", 0, "write 2000, 1000000"),
        ("least of (5000, 1, 000)", 0, "write 1000"),
        ("greatest of (1,500)", 500, "write 1500"),
        ("least of (-1,500, 3)", -1, "write 1500"),
        ("greatest of (2, 0,5)", 5, "write 0.5"),
        ("if 500 is one of (1,500, 2) then 1 else 2", 1, "write 1500"),
        ("round(3.14159, 2)", 4, "write 0.01"),
        ("round_down(3.14159, 3)", 3, "write 0.001"),
        ("round(1234, -2)", 1234, "write 100"),
        ("if date of t < 2020-02-01 then 1 else 2", 2, "`date of Day of t`"),
        ("if 2020-02-02 is 1 day after date of t then 1 else 2", 1, "`date of start of t`"),
        ("if is_business_day(date of t) then 1 else 2", 2, "`date of Day of t`"),
        ("let day = date of t; if day is one of (2020-02-01) then 1 else 2", 1, "`date of Day of t`"),
        ("table by date of t | before 2020-02-01: 1 | from 2020-02-01: 2", 2, "`date of Day of t`"),
    ],
)
def test_doubtful_wording_is_pointed_out_once(tmp_path, formula, value, hint):
    result = run(tmp_path, formula)
    assert sum(result.to_dict().values()) == value
    (warning,) = [each for each in result.warnings if "rules.yaml" in each]
    assert hint in warning
    checked = wemrules_command("check", "--no-solver", "--rulebook", tmp_path)
    assert checked.exit_code == 0
    assert hint in " ".join(checked.output.split())


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("least of (1500, 1, 100)  # not 1,100", 1),
        ("least of (1500,1000) + greatest of (0,100) + least of (1,2,3)", 1101),
        ("year of date(2020,2,1) + year of least of (2020-01-01,2021-01-01)", 4040),
        ("round(3.2, 2.0) + round(3.2, 1) + round(3.24, 0.1) + round(14, 10)", 20.2),
        ("if date of Day of t < 2020-02-01 then 1 else 2", 1),
        ("if date of start of t < 2020-02-01 then 1 else 2", 2),
        ("table by t | before 2020-02-01: 1 | from 2020-02-01: 2", 1),
    ],
)
def test_plain_wording_is_not(tmp_path, formula, value):
    result = run(tmp_path, formula)
    assert float(sum(result.to_dict().values())) == value
    assert not [each for each in result.warnings if "rules.yaml" in each]


def test_a_day_that_starts_at_midnight_has_one_date(tmp_path):
    result = run(tmp_path, "if date of t < 2020-02-01 then 1 else 2", HALF_HOURS.replace("08:00", "00:00"))
    assert not [each for each in result.warnings if "date of" in each]


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("1,000", "a number cannot have a comma"),
        ("least of (5 $, 1,000 $) / 1 $", "1,000 is read as separate values"),
        ("round(5 $, 2) / 1 $", "write 0.01 $"),
    ],
)
def test_where_it_is_an_error_the_cause_is_named(tmp_path, formula, said):
    with pytest.raises(wemrules.WemrulesError) as caught:
        run(tmp_path, formula)
    assert said in str(caught.value)
