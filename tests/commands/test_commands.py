import json
import subprocess
import sys

import pytest
from support import BOUNDARIES, ROOT, csv_rows, wemrules_command

FACTS = ("--facts", BOUNDARIES / "facts")


def test_json_carries_numbers_as_strings():
    document = json.loads(
        wemrules_command("run", "DIP", *FACTS, "--by", "participant", "--format", "json").stdout
    )
    bravo = 3000 + 720 + 2400 + 3000 + 2800 + 2100 + 800
    assert {"participant": "BRAVO", "value": f"{bravo}.00", "exact": str(bravo)} in document["rows"]


def test_from_and_to_are_trading_days():
    rows = csv_rows("run", "DIP", *FACTS, "--from", "2011-09-30", "--to", "2011-09-30")
    assert [(row["interval"], row["exact"]) for row in rows] == [("2011-10-01 07:30", "3000")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "6.17.66"], "did you mean 6.17.6?"),
        (["run", "DIP", "--by", "facilty"], "did you mean facility?"),
        (["run", "DIP", "--facility", "MILL1"], "did you mean MILL_1?"),
        (["run", "DIP", "--without", "RC_2010_92"], "there is no amendment RC_2010_92"),
        (["run", "DIP", "--rules-at", "01/07/2011"], "write the year first"),
        (["run", "DIP", "--interval", "2011-10-01 08:10"], "does not name a Trading Interval"),
        (["run", "DIP", "--interval", "2011-10-01"], "does not name a Trading Interval"),
        (["run", "DIP", "--from", "2011-10-02", "--to", "2011-10-01"], "is after --to"),
        (["run", "DIP", "--by", "day", "--by", "month"], "give it once"),
        (["run", "DIP", "--draft", "absent.yaml"], "cannot read absent.yaml"),
        (["run", "7.7.5D", "--rules-at", "2011-10-01"], "repealed by RC_2008_20 from 2011-10-01 08:00"),
        (["run", "9.3.4"], "meter.metered_mwh, needed by clause 9.3.4"),
    ],
)
def test_bad_input_exits_2_with_nothing_on_standard_output(arguments, message):
    result = wemrules_command(*arguments, *FACTS)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("when", "amendment", "evidence"),
    [
        ("2011-07-01 07:30", "base", "legible"),
        ("2011-07-01", "RC_2010_11", "legible"),
        ("2011-10-01", "RC_2010_29", "reconstructed"),
    ],
)
def test_rules_names_the_instrument_in_force(when, amendment, evidence):
    (row,) = csv_rows("rules", "6.17.6(d)(i)", "--rules-at", when)
    assert (row["amendment"], row["status"], row["evidence"]) == (amendment, "in force", evidence)


def test_rules_shows_a_repealed_clause_only_when_asked_for_it():
    assert "7.7.5D" not in [row["clause"] for row in csv_rows("rules")]
    assert [(row["status"], row["amendment"]) for row in csv_rows("rules", "7.7.5D")] == [
        ("repealed", "RC_2008_20")
    ]


def test_needs_follows_the_rules_chosen():
    def columns(when):
        return {
            (row["table"], row["column"]): row["unit"] for row in csv_rows("needs", "DIP", "--rules-at", when)
        }

    assert ("meter", "metered_mwh") not in columns("2009-01-01")
    assert columns("2011-10-01")["meter", "metered_mwh"] == "MWh"


@pytest.mark.slow
def test_example_overwrites_nothing(example_facts):
    assert "is already there" in wemrules_command("example", example_facts).stderr


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [["--help"], ["rules", "6.17.6"]])
def test_quick_commands_import_neither_polars_nor_numpy(arguments):
    command = [sys.executable, "-X", "importtime", ROOT / "cli.py", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout
    assert not {"polars", "numpy"} & {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
