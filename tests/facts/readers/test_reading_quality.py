"""Estimated and substituted readings are marked in traces, and the ledger says what rests on them."""

import pytest
from meter_files import channel, nem12
from support import wemrules_command, write_files

# Each interval pays 400 $/MWh for what it uses below 15 MWh: 2,800, 2,400, 2,000 and 1,600 $.
KWH = [8000] * 17 + [9000, 10000, 11000] + [8000] * 28
EVENTS = ["1,17,A", "18,18,E52", "19,19,S14", "20,20,F14", "21,48,E52"]
TIMES = ["08:00", "08:30", "09:00", "09:30"]
FILES = {
    "facilities.csv": "facility,participant,class,capacity_credits_mw,relevant_demand_mw,"
    "decrease_price_peak,decrease_price_offpeak,measurement\nMILL,P,curtailable_load,20,30,400,300,capacity_credits\n",
    "dispatch.csv": "facility,trading_interval,instructed_mwh\n"
    + "".join(f"MILL,2011-10-02 {time},10\n" for time in TIMES),
    "meter.csv": nem12(channel("E1", KWH, events=EVENTS)),
    "sources.yaml": "meter: {meters: {NMI0000001: MILL}}",
}


@pytest.fixture
def printed(tmp_path):
    write_files(tmp_path, FILES)

    def run(command, *options):
        result = wemrules_command(command, "6.17.6", "--facts", tmp_path, *options)
        assert result.exit_code == 0, result.output
        return " ".join(result.stdout.split())

    return run


@pytest.mark.slow
def test_the_ledger_counts_only_the_lines_that_read_them(printed):
    text = printed("ledger")
    assert "$2,400.00 of the $8,800.00 rests on estimated readings" in text
    assert "$3,600.00 of the $8,800.00 rests on substituted readings" in text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("time", "mark"),
    [
        ("08:00", ""),
        ("08:30", ", estimated reading (E52)"),
        ("09:00", ", substituted reading (S14)"),
        ("09:30", ", final substituted reading (F14)"),
    ],
)
def test_a_trace_marks_its_own_reading(printed, time, mark):
    text = printed("explain", "--facility", "MILL", "--interval", f"2011-10-02 {time}")
    assert f"NMI0000001 E1{mark}]" in text


@pytest.mark.slow
def test_an_estimate_that_pays_nothing_is_not_passed_over(printed, tmp_path):
    # 16 MWh is above the 15 that the load is measured against.
    write_files(tmp_path, {"meter.csv": nem12(channel("E1", [16000] * 48, events=["1,48,E52"]))})
    assert "The ledger used 4 estimated readings. A payment that such a reading cuts" in printed("ledger")
