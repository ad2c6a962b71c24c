"""NEM12 as it comes: overlapping, revised, joined, estimated, and from meters that are changed."""

import re
from fractions import Fraction

import pytest
from meter_files import channel, day_of, day_record, nem12, opened, readings, workbook
from wemrules import WemrulesError

ONE, TWO = [1000] * 48, [2000] * 48
LATER, EARLIER = "20111009000000", "20111003000000"
MORNING, AFTERNOON = ["1,24,A", "25,48,N"], ["1,24,N", "25,48,A"]


@pytest.fixture
def meter(tmp_path):
    def read(*texts, settings=""):
        sources = f"meter: {{files: '*.dat', meters: {{NMI0000001: MILL}}, {settings}}}"
        return opened(
            tmp_path, {f"{n}.dat": text for n, text in enumerate(texts)} | {"sources.yaml": sources}
        )

    return read


def warned(facts):
    facts.table("meter")
    return "\n".join(str(each) for each in facts.warnings if not each.acknowledged_by)


@pytest.mark.parametrize(
    "again",
    [
        channel("E1", ONE),
        channel("E1", ["1000.000"] * 48, updated=LATER),
        channel("E1", [1] * 48, unit="MWH", updated=""),
        channel("E1", [500] * 96, serial=""),
    ],
    ids=["the same", "later", "another unit", "shorter intervals"],
)
def test_downloads_that_agree_are_one_reading(meter, again):
    facts = meter(nem12(channel("E1", ONE)), nem12(again, channel("E1", [0] * 48, date="20111003")))
    assert readings(facts) == day_of([-1] * 48) | day_of([0] * 48, "2011-10-03")
    assert not warned(facts)


@pytest.mark.parametrize("order", [1, -1])
def test_the_later_update_stands_in_whichever_file_it_is(meter, order):
    files = [
        nem12(channel("E1", ONE, quality="E52", updated=EARLIER)),
        nem12(channel("E1", TWO, updated=LATER[:12])),
    ][::order]
    facts = meter(*files)
    assert readings(facts) == day_of([-2] * 48)
    new, old = ("1", "0")[::order]
    assert f"E1 for 2011-10-02: {new}.dat:3 (updated 2011-10-09 00:00) replaces {old}.dat:3" in warned(facts)
    assert not facts.table("meter").where.qualities("metered_mwh")
    assert not warned(meter(*files, settings="acknowledge: [revised-readings]"))


@pytest.mark.parametrize(("suffix", "count"), [("E1", 48), ("E2", 48), ("E1", 96)])
def test_a_meter_changed_at_noon(meter, suffix, count):
    old = channel("E1", [1000] * 24 + [0] * 24, serial="OLD", events=MORNING)
    events = [f"1,{count // 2},N", f"{count // 2 + 1},{count},A"]
    new = channel(suffix, [96000 // count] * count, serial="NEW", events=events, updated=LATER)
    facts = meter(nem12(old, day_record(ONE, date="20111001"), new, day_record([0] * count, date="20111003")))
    expected = (
        day_of([-1] * 48, "2011-10-01") | day_of([-1] * 24 + [-2] * 24) | day_of([0] * 48, "2011-10-03")
    )
    assert readings(facts) == expected
    assert not warned(facts)


def test_the_time_between_two_meters_is_missing(meter):
    new = channel("E2", ONE, serial="NEW", events=["1,26,N", "27,48,A"])
    assert readings(meter(nem12(channel("E1", ONE, serial="OLD", events=MORNING), new))) == day_of(
        [-1] * 24 + [None] * 2 + [-1] * 22
    )


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (channel("E2", ONE, serial="M2"), [-2] * 24 + [None] * 24),
        (channel("E2", ONE, events=AFTERNOON), [None] * 48),
        (channel("B2", ONE, serial="M2", events=AFTERNOON), [None] * 48),
    ],
    ids=["a second meter", "the same meter", "the other direction"],
)
def test_other_nulls_are_never_made_up_by_another_channel(meter, other, expected):
    assert readings(meter(nem12(channel("E1", ONE, events=MORNING), other))) == day_of(expected)


def test_a_reading_may_have_an_exponent(meter):
    assert readings(meter(nem12(channel("E1", ["5e-05"] * 48, unit="MWh")))) == day_of(
        [Fraction(-5, 10**5)] * 48
    )


@pytest.mark.parametrize("between", ["\n", "", ",,,", "\n\ufeff"])
def test_files_may_be_joined(meter, between):
    text = nem12(channel("E1", ONE)).strip() + between + nem12(channel("E1", TWO, date="20111003"))
    assert readings(meter(text)) == day_of([-1] * 48) | day_of([-2] * 48, "2011-10-03")


def test_estimates_and_substitutes_are_flagged(meter):
    quarters = channel("E1", [1] * 96, events=["1,2,A", "3,3,S14", "4,4,E52", "5,5,F14", "6,96,A"])
    flags = meter(nem12(quarters)).table("meter").where.qualities("metered_mwh")
    assert {name: rows.nonzero()[0].tolist() for name, rows in flags.items()} == {
        "estimated": [1],
        "substituted": [2],
    }


def test_channels_that_are_not_chosen_or_not_there_are_named(meter):
    text = nem12(channel("E1", ONE), channel("B1", TWO), channel("Q1", TWO, unit="kVArh"))
    assert not warned(meter(text))
    assert "leaves out the energy in NMI0000001 B1\n  0.dat:4" in warned(
        meter(text, settings="channels: [E1]")
    )
    assert not warned(meter(text, settings="channels: [E1], acknowledge: [unread-channels]"))
    assert "chooses E2, but the files have no such" in warned(meter(text, settings="channels: [E1, B1, E2]"))
    with pytest.raises(WemrulesError, match="has only E1, B1, Q1, and `channels` chooses no E or B"):
        readings(meter(text, settings="channels: [E2]"))


def test_a_channel_that_starts_late_is_named_unless_the_file_says_that_it_was_added(meter):
    def text(listed):
        later = (channel(suffix, ONE, listed=listed, date="20111003") for suffix in ("E1", "B1"))
        return nem12(channel("E1", ONE), *later)

    assert "has its B1 only from 2011-10-03 to 2011-10-03" in warned(meter(text(None)))
    assert not warned(meter(text("E1B1")))


THREE_DAYS = channel("E1", ONE) + day_record(ONE, date="20111003") + day_record(ONE, date="20111004")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            nem12(channel("E1", ONE, events=["1,48,N", "1,48,A"])),
            "two 400 records both give the quality of reading 1",
        ),
        (nem12(channel("E1", ONE, events=["1,49,A"])), "does not give a range"),
        (nem12(channel("E1", ONE, events=["48,1,A"])), "does not give a range"),
        (nem12(channel("E1", ONE, quality="N"), "400,1,48,A,,\n"), "quality A, but its day's is N"),
        (
            nem12(channel("E1", ONE)).removesuffix("900\n") + nem12(),
            "the one before it in 0.dat has no 900 record",
        ),
        (nem12(channel("E1", ONE))[:-10] + nem12(channel("E1", ONE, date="20111003")), "has no 900 record"),
        (nem12(channel("N1", ONE)), "has only N1, and no E or B channel"),
        (nem12(channel("E1", ONE), day_record(TWO)), "does not show which is later"),
        (nem12(channel("E1", ONE, updated="2.01E+13"), day_record(TWO)), "does not show which is later"),
        (
            nem12(channel("E1", ONE), channel("E1", TWO, serial="M2", updated=LATER)),
            "two meters give different readings",
        ),
        (nem12("250,NMI0000001,11,1,11,11,M1,E,001000\n").replace("NEM12", "NEM13"), "holds NEM13 data"),
        ("Downloaded today\n" + nem12(), "has other lines before its 100 record"),
        ("250,NMI0000001,11,1,11,11,M1,E,001000\n900\n", "holds NEM13 data"),
        (nem12(channel("E1", ONE)) + "100,NEM13,201110050000,FROM,TO\n", "holds NEM13 data"),
        (
            nem12(channel("E1", ONE)).replace(",", ";"),
            "is NEM12 meter data that has been saved without its commas",
        ),
        (
            workbook(Sheet=[[100, "NEM12", 201110050000], [200, "NMI0000001"]]),
            "is NEM12 meter data that has been saved as a workbook",
        ),
    ],
    ids=lambda each: each[:30] if isinstance(each, str) and "\n" not in each else "",
)
def test_refusals(meter, text, expected):
    with pytest.raises(WemrulesError, match=re.escape(expected)):
        readings(meter(text))


def test_no_hint_drops_a_channel_that_other_days_have(meter):
    text = nem12(
        channel("E1", ONE, listed="E1B1"), day_record(ONE, date="20111003"), channel("B1", ONE, listed="E1B1")
    )
    with pytest.raises(WemrulesError, match=r"its B1 for 2011-10-03\n.*\n  hint: add its readings$"):
        readings(meter(text))


def test_a_gap_in_a_channel_leaves_only_that_day_missing(meter):
    facts = meter(nem12(THREE_DAYS, channel("B1", TWO), day_record(TWO, date="20111004")))
    assert readings(facts) == (
        day_of([1] * 48) | day_of([None] * 48, "2011-10-03") | day_of([1] * 48, "2011-10-04")
    )
    assert "no record of its B1 for 2011-10-03" in warned(facts)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (nem12(channel("E1", ONE, events=["1,24,A", "24,48,A"])), "quality of reading 24"),
        (nem12(channel("E1", ONE, events=["10,12,S14", "1,48,A"])), "so it counts as S14"),
        (nem12(channel("E1", ONE, quality="E52"), "400,1,24,A,,\n"), "so it counts as E52"),
        ("100,NEM12,201110050000,FROM,TO\n" + nem12(channel("E1", ONE)), "no 900 record, and no readings"),
        (nem12(channel("E1", ONE).replace("\n300", "\n400,1,48,A\n300")), "follows no 300 record"),
    ],
    ids=["the same", "a substitute", "an estimate", "two headers", "a stray 400"],
)
def test_a_flaw_that_changes_no_figure_is_only_a_warning(meter, text, warning):
    facts = meter(text)
    assert readings(facts) == day_of([-1] * 48)
    assert warning in warned(facts)


def test_a_meter_with_nothing_to_read_does_not_stop_the_others(tmp_path):
    text = nem12(channel("E1", ONE), channel("Q1", ONE, nmi="NMI0000002", unit="kVArh"))
    sources = "meter: {meters: {NMI0000001: MILL, NMI0000002: ROOF}}"
    facts = opened(tmp_path, {"meter.csv": text, "sources.yaml": sources})
    assert readings(facts) == day_of([-1] * 48)
    assert "NMI0000002 has only Q1" in warned(facts)


@pytest.mark.parametrize("order", [1, -1])
def test_a_changed_meter_may_be_padded_with_zeros(meter, order):
    old = channel("E1", [1000] * 22 + [0] * 26, serial="OLD", events=["1,22,A", "23,48,F18"])
    new = channel("E1", [0] * 48 + [1000] * 48, serial="NEW")
    assert readings(meter(nem12(*[old, new][::order]))) == day_of([-1] * 22 + [0] * 2 + [-2] * 24)


def test_estimates_for_a_meter_that_was_then_replaced_are_pointed_out(meter):
    def text(listed):
        later = channel("E2", ONE, serial="NEW", listed=listed, updated=LATER)
        return nem12(channel("E1", ONE, quality="E52")), nem12(later)

    assert "estimates of NMI0000001 E1 for 2011-10-02 are added to later" in warned(meter(*text("E2")))
    assert not warned(meter(*text("E1E2")))


def test_meters_whose_name_is_spelt_two_ways_are_added_up(tmp_path):
    text = nem12(channel("B1", [1000] * 48), channel("B1", [2000] * 48, nmi="NMI0000002"))
    sources = "meter: {meters: {NMI0000001: MILL, NMI0000002: mill}}"
    assert readings(opened(tmp_path, {"meter.csv": text, "sources.yaml": sources})) == day_of([3] * 48)


def test_the_limit_on_a_line_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("wemrules.language.limits.LINE_BYTES", 100)
    with pytest.raises(WemrulesError, match="longer than the limit of 100 bytes"):
        opened(tmp_path, {"meter.csv": nem12(channel("B1", [1000] * 48))}).table("meter")
