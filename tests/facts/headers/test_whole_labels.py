"""A label is understood whole, or it is reported."""

import random
import string

import pytest
from meter_files import opened, readings
from wemrules import WemrulesError

HEAD, EIGHT = "facility,trading_interval,metered_mwh", "2011-10-02 08:00"
ROW = f"MILL,{EIGHT},2"


def mapped(column, heading):
    sources = f'meter: {{columns: {{{column}: "{heading}"}}}}'
    return {"meter.csv": f"{HEAD.replace(column, heading)}\n{ROW}\n", "sources.yaml": sources}


UNIT_LABELS = {
    "heading": lambda label: mapped("metered_mwh", f"Energy ({label})"),
    "bare heading": lambda label: mapped("metered_mwh", f"Energy {label}"),
    "title": lambda label: {"meter.csv": f"All values are in {label}\n{HEAD}\n{ROW}\n"},
    "row above": lambda label: {"meter.csv": f"Units,,{label}\n{HEAD}\n{ROW}\n"},
    "column": lambda label: {"meter.csv": f"{HEAD},UOM\n{ROW},{label}\n"},
}
ZONE_LABELS = {
    "heading": lambda label: mapped("trading_interval", f"Time ({label})"),
    "title": lambda label: {"meter.csv": f"Times are {label}\n{HEAD}\n{ROW}\n"},
    "row below": lambda label: {"meter.csv": f"{HEAD}\n,{label},MWh\n{ROW}\n"},
    "column": lambda label: {"meter.csv": f"{HEAD},Time Zone\n{ROW},{label}\n"},
}


def said(folder, files):
    """What is reported, if the reading is the plain one."""
    try:
        facts = opened(folder, files)
        assert readings(facts) == {EIGHT: 2}
    except WemrulesError as error:
        return str(error)
    return "\n".join(map(str, facts.warnings))


def made_up(seed):
    chance = random.Random(seed)
    return ["".join(chance.choices(string.ascii_lowercase, k=chance.randint(4, 9))) for _ in range(4)]


@pytest.mark.slow
@pytest.mark.parametrize("place", UNIT_LABELS)
def test_whatever_is_added_to_a_unit_is_reported(tmp_path, place):
    added = [" x 1000", " (000s)", "/h", " per day", " (%)", " x10^3", " thousands", " cumulative", " k"]
    labels = ["MWh" + each for each in added] + [f"MWh {word}" for word in made_up(place)]
    for n, label in enumerate([*labels, "MW", "GJ", "kWh (net)", "KWH_DEL", "1000 MWh", "USD"]):
        assert said(tmp_path / str(n), UNIT_LABELS[place](label)), label
    for label in ("MWh", "mwh", "MWh net", "MWh sent out", "MWh per half hour"):
        assert not said(tmp_path / label, UNIT_LABELS[place](label)), label


@pytest.mark.slow
@pytest.mark.parametrize("place", ZONE_LABELS)
def test_whatever_is_added_to_a_zone_is_reported(tmp_path, place):
    labels = ["AWST" + each for each in ("+1", " + 2h", "/AWDT", " with daylight saving", " Sydney")]
    labels += [
        "UTC+8.5",
        "Etc/GMT+8",
        "Etc/UTC",
        "Qld",
        "not AWST",
        "MSK",
        "Mars/Olympus",
        "australia/sydney",
        "\u5317\u4eac",
    ]
    labels += [form.format(word) for word in made_up(place) for form in ("{}", "AWST {}")]
    for n, label in enumerate(labels):
        assert said(tmp_path / str(n), ZONE_LABELS[place](label)), label
    for n, label in enumerate(("AWST", "Etc/GMT-8", "Perth time", "local time", "UTC+08:00 Perth")):
        assert not said(tmp_path / f"good{n}", ZONE_LABELS[place](label)), label


@pytest.mark.parametrize("place", ZONE_LABELS)
@pytest.mark.parametrize(
    ("label", "zone", "start"),
    [
        ("Etc/GMT-10", "Etc/GMT-10", "2011-10-02 06:00"),
        ("Etc/UTC", "Etc/UTC", "2011-10-02 16:00"),
        ("Brisbane time", "Australia/Brisbane", "2011-10-02 06:00"),
    ],
)
def test_the_hint_for_a_zone_gives_the_right_time(tmp_path, place, label, zone, start):
    files, line = ZONE_LABELS[place](label), f"time_zone: {{trading_interval: {zone}}}"
    assert f"`{line}`" in said(tmp_path, files)
    sources = files.get("sources.yaml", "meter: {ignore: []}")[:-1] + f", {line}}}"
    assert readings(opened(tmp_path, files | {"sources.yaml": sources})) == {start: 2}


@pytest.mark.parametrize("place", UNIT_LABELS)
def test_no_unit_is_offered_for_a_multiple_of_it(tmp_path, place):
    assert "metered_mwh: kWh" not in said(tmp_path, UNIT_LABELS[place]("kWh thousands"))


@pytest.mark.parametrize("heading", ["INITIALMW", "initialmw", "MWOUT", "AVGKW"])
def test_power_is_found_within_a_word(tmp_path, heading):
    assert "W, but metered_mwh is in MWh" in said(tmp_path, mapped("metered_mwh", heading))


@pytest.mark.parametrize(
    ("column", "heading"),
    [
        *(("trading_interval", each) for each in ("SETTLEMENTDATE", "Zeit", "Read Date/Time", "ts_local")),
        *(
            ("trading_interval", each)
            for each in ("Time (yyyy-mm-dd hh:mm)", "IntervalStart", "30-min period")
        ),
        *(("metered_mwh", each) for each in ("Station output", "Kwinana MWh", "E1 (MWh)", "MWh (30 min)")),
    ],
)
def test_ordinary_headings_are_quiet(tmp_path, column, heading):
    assert not said(tmp_path, mapped(column, heading))


@pytest.mark.parametrize("title", ["Average MW", "(GJ)", "Sydney local time", "All times Qld", ",+10:00,"])
def test_a_title_need_not_be_a_sentence(tmp_path, title):
    assert said(tmp_path, {"meter.csv": f"{title}\n{HEAD}\n{ROW}\n"})


@pytest.mark.parametrize(
    "title", ["Readings in October", "Values in MWh, times in WA time", "Real time data"]
)
def test_ordinary_titles_are_quiet(tmp_path, title):
    assert not said(tmp_path, {"meter.csv": f"{title}\n{HEAD}\n{ROW}\n"})


@pytest.mark.parametrize("setting", ["units: {metered_mwh: MWh}", "ignore: [UOM]"])
def test_a_setting_settles_an_unknown_label(tmp_path, setting):
    files = UNIT_LABELS["column"]("GT1")
    assert "'GT1', which is not understood, so metered_mwh is read as MWh" in said(tmp_path, files)
    assert not said(tmp_path, files | {"sources.yaml": f"meter: {{{setting}}}"})


@pytest.mark.parametrize("heading", ["Energy therms", "energy_kj", "Net Usage BTU", "Cumulative MWh"])
def test_a_name_does_not_hide_an_unknown_unit(tmp_path, heading):
    assert f"{heading!r}, which is not understood" in said(tmp_path, mapped("metered_mwh", heading))


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("Unit Type", "kWh", "units: {metered_mwh: kWh}"),
        ("Eng Units", "kW", "'kW', which is not understood"),
        ("UOM Description", "therms", "'therms', which is not understood"),
        ("Multiplier", "1000", "'1000', which is not understood"),
        ("tz_info", "UTC", "time_zone: {trading_interval: UTC}"),
        ("UTC offset (h)", "10", "'10', which is not understood"),
        ("Generating Unit", "GT1", ""),
        ("Meter Units", "MWh", ""),
        ("Multiplier", "1.0", ""),
        ("Loss Zone", "Sydney", ""),
        ("updated_tz", "2011-10-03T00:00 UTC", ""),
    ],
)
def test_a_column_of_labels_may_have_another_heading(tmp_path, heading, cell, words):
    found = said(tmp_path, {"meter.csv": f"{HEAD},{heading}\n{ROW},{cell}\n"})
    assert words in found and bool(found) == bool(words)


@pytest.mark.parametrize("place", ["heading", "title", "column"])
@pytest.mark.parametrize(
    ("label", "setting", "words"),
    [
        ("kWh", "units: {metered_mwh: kWh}", ""),
        ("kWh net", "units: {metered_mwh: kWh}", ""),
        ("kWh cumulative", "units: {metered_mwh: kWh}", "is read as kWh"),
        ("Etc/GMT-10", "time_zone: AEST", ""),
        ("Brisbane time", "time_zone: AEST", ""),
        ("Etc/GMT-10", "time_zone: GMT-10", "is read in GMT-10"),
        ("AWST", "time_zone: UTC", "is read in UTC"),
        ("AEST with daylight saving", "time_zone: AEST", "is read in AEST"),
    ],
)
def test_a_setting_is_held_to_the_label(tmp_path, place, label, setting, words):
    files = (UNIT_LABELS if "units" in setting else ZONE_LABELS)[place](label)
    files["sources.yaml"] = files.get("sources.yaml", "meter: {ignore: []}")[:-1] + f", {setting}}}"
    facts = opened(tmp_path, files)
    assert readings(facts)
    assert [words in each.message for each in facts.warnings] == ([True] if words else [])
