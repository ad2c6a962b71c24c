import csv
import json
import shlex
from fractions import Fraction

import pytest
import wemrules
from support import BOUNDARIES, wemrules_command

FACTS = ("--facts", BOUNDARIES / "facts")


def explained(*options):
    result = wemrules_command("explain", "6.17.6", *FACTS, *options)
    assert result.exit_code == 0, result.output
    return result.stdout


def unwrapped(text):
    return " ".join(text.replace("│", " ").split())


@pytest.mark.slow
@pytest.mark.parametrize("row", list(csv.DictReader((BOUNDARIES / "expected.csv").read_text().splitlines())))
def test_each_payment_traces_to_its_expected_value(row):
    rows = csv.DictReader((BOUNDARIES / "expected.csv").read_text().splitlines())
    same = [
        each for each in rows if (each["interval"], each["facility"]) == (row["interval"], row["facility"])
    ]
    root = json.loads(
        explained("--facility", row["facility"], "--interval", row["interval"], "--format", "json")
    )
    assert (
        Fraction(root["exact"])
        == Fraction(root["derivation"]["exact"])
        == sum(int(r["in_force"]) for r in same)
    )


def test_a_derivation_names_instruments_branches_limbs_and_inputs():
    text = explained("--participant", "BRAVO", "--interval", "2011-10-01 08:00", "--full")
    assert max(map(len, text.splitlines())) <= 100
    for expected in (
        "6.17.6(d)(i), RC_2010_29 from 2011-10-01 08:00, RECONSTRUCTED",
        "= 7 MWh * $400/MWh",
        "least of (6 MWh, 7 MWh, 9.5 MWh): `capacity_credits_mw(f, t) * 0.5 h` binds",
        "takes `then`, as `is_peak(t)` holds",
        "metered_mwh = -8 MWh [meter.csv:5]",
        "ncs_mwh = 0 MWh [dispatch.csv:14, default]",
        "relevant_demand_mw = 25 MW [facilities.csv:5, supplied",
        "is_peak = yes [shown above]",
    ):
        assert expected in unwrapped(text)


@pytest.mark.slow
def test_a_month_is_summarised_with_a_command_that_goes_deeper():
    text, total = explained("--month", "2011-10"), 2800 + 2100 + 800 + 196 + 343
    assert text.startswith(f"Dispatch Instruction Payment (DIP), clause 6.17.6, 2011-10: ${total:,}.00")
    deeper = shlex.split(text.split("To go deeper:")[1].split("Inputs:")[0].replace("\\\n", ""))
    assert "for BRAVO in the interval 2011-10-01 08:00 is $4,900.00" in wemrules_command(*deeper[1:]).stdout


def test_a_zero_is_explained_too():
    assert "(is_egc): yes. [participants.csv:4]" in unwrapped(
        explained("--facility", "EGC_1", "--interval", "2009-06-01 10:00")
    )


def test_a_summary_gives_the_wording_that_each_part_rests_on():
    # 10 MWh at $300; 6 at $400 and 10 at $300; and RC_2010_29's 7, 0, 2 at $400 and 6 at $350.
    parts = wemrules.explain("6.17.6", BOUNDARIES / "facts").summary["by clause"]
    assert [(part.exact, part.note) for part in parts if part.label == "6.17.6(d)"] == [
        ("3000", "base, legible"),
        ("5400", "RC_2010_11, legible"),
        ("5700", "RC_2010_29, reconstructed"),
    ]


def test_a_bare_zero_among_limbs_has_their_unit():
    only = {"facility": "MILL_1", "interval": "2011-10-01 08:00"}
    why = wemrules.explain("6.17.6(d)(i)", BOUNDARIES / "facts", only=only)
    assert any(reason.startswith("greatest of (0 MWh, ") for reason in why.derivation.reasons)
