"""The edges of eras, and what each kind of change leaves of a provision."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook
from wemrules.timeline.resolving.timeline import NEVER, Timeline

DAY = 86_400
# 1 January 2020 is 50 years and 12 leap days after 1970 began.
JANUARY = (50 * 365 + 12) * DAY
FEBRUARY, MARCH = JANUARY + 31 * DAY, JANUARY + 60 * DAY
BASE = {"1": "fee: $ = 1 $", "2": "levy: $ = part", "2(a)": "part: $ = 2 $", "3": "other: $ = 3 $"}


def change(name, month, formulas, action="replace", made="2019-01-01"):
    return amendment_yaml(name, formulas, made=made, commences=f"2020-{month:02}-01", action=action)


def timeline_of(folder, *amendments, **options):
    files = {f"a{number}": text for number, text in enumerate(amendments)}
    return wemrules.Rules(shop_rulebook(folder, BASE, **files), **options)._timeline


@pytest.fixture(scope="module")
def timeline(tmp_path_factory):
    return timeline_of(
        tmp_path_factory.mktemp("shop"),
        change("X", 2, {"1": "charge: $ = 5 $"}),
        change("Y", 3, {"2": None}),
        change("Z", 3, {"4": "extra: $ = 4 $"}, "insert"),
    )


def test_an_era_includes_its_first_instant_and_not_the_next_era_s(timeline):
    assert list(map(timeline.era_span, timeline.eras)) == [
        (-NEVER, FEBRUARY),
        (FEBRUARY, MARCH),
        (MARCH, NEVER),
    ]
    assert list(map(timeline.era_at, (FEBRUARY - 1, FEBRUARY, MARCH - 1, MARCH))) == [0, 1, 1, 2]
    assert [timeline.book_at(at).name_of("1") for at in (FEBRUARY - 1, FEBRUARY)] == ["fee", "charge"]
    assert timeline.latest is timeline.book(2)


def test_rules_held_at_an_instant_have_one_era(timeline):
    held = Timeline(timeline.library, timeline.amendments, FEBRUARY)
    assert {c.amendment: start for c, start in held.starts.items()} == {"X": -NEVER, "Y": NEVER, "Z": NEVER}
    assert held.eras == range(1) and set(held.latest.names()) == {"charge", "levy", "part", "other"}
    assert held.whole.boundaries == [FEBRUARY, MARCH] and timeline.whole is timeline


def test_a_variant_shares_its_books_and_remembers_its_origin(timeline):
    variant = timeline.varied(timeline.starts_at(MARCH), at=MARCH)
    assert (variant.origin, variant.held_at, variant.latest) == (timeline, MARCH, timeline.latest)
    fewer = variant.varied(timeline.starts, without=["Z"])
    assert (fewer.origin, fewer.held_at) == (timeline, MARCH)
    assert fewer.latest.why_absent("extra") == "it comes with Z, which is left out of these rules"
    assert len(fewer.whole.amendments) == 3
    assert timeline.varied(timeline.starts).whole.origin is not timeline


def test_restated_rules_do_not_check_the_same_formulas_again(timeline):
    assert timeline.restated(timeline.library).latest.as_written("other") is timeline.latest.as_written(
        "other"
    )


def test_a_repeal_takes_the_parts_of_a_clause_too(timeline):
    book = timeline.latest
    assert [clause for clause in [*BASE, "4", "5"] if book.is_in_force(clause)] == ["1", "3", "4"]
    assert [timeline.book(0).ever_has(clause) for clause in ("0", "4", "5")] == [False, True, False]
    assert book.name_of("2") is book.checked("levy") is None


@pytest.mark.parametrize(
    ("era", "name", "why"),
    [
        (1, "fee", "1 was replaced without it by X from 2020-02-01 00:00"),
        (0, "charge", "it comes with X, which commences 2020-02-01 00:00"),
        (2, "part", "2(a) was repealed by Y from 2020-03-01 00:00"),
        (1, "4", "it comes with Z, which commences 2020-03-01 00:00"),
        (2, "unheard_of", ""),
    ],
)
def test_an_absence_names_its_cause(timeline, era, name, why):
    assert timeline.book(era).why_absent(name) == why


def test_a_fingerprint_changes_only_with_the_wording(timeline):
    before, after = (timeline.book(era).provisions for era in (0, 1))
    assert before["3"].fingerprint == after["3"].fingerprint and len(after["3"].fingerprint) == 12
    assert before["1"].fingerprint != after["1"].fingerprint


def test_a_name_may_be_defined_only_once(tmp_path):
    book = timeline_of(tmp_path, change("X", 2, {"4": "fee: $ = 4 $"}, "insert")).latest
    with pytest.raises(wemrules.WemrulesError, match="fee is defined twice"):
        book.definition("fee")
    assert book.version("fee").clause == "1"


def test_changes_at_one_instant_clash_only_over_one_provision(tmp_path):
    faults = timeline_of(
        tmp_path,
        change("X", 2, {"2(a)": "part: $ = 5 $"}),
        change("Y", 2, {"2": None}),
        change("Z", 2, {"3": "other: $ = 5 $"}),
    ).structural_faults()
    assert [(each.code, each.clause, tuple(each.amendments)) for each in faults] == [
        ("no-defined-order", "2(a)", ("X", "Y"))
    ]


def test_a_part_may_be_repealed_with_its_whole_but_not_again_later(tmp_path):
    both = change("X", 2, {"2": None, "2(a)": None})
    (fault,) = timeline_of(tmp_path, both, change("Y", 3, {"2(a)": None})).structural_faults()
    assert fault.message == "Y cannot repeal 2(a): X repealed it from 2020-02-01 00:00"


def written(name, dates, clause, fields):
    provision = f"{clause}: {{{fields}, summary: Synthetic., evidence: legible}}"
    return f"format: 1\nid: {name}\n{dates}\nprovisions:\n  {provision}\n"


def test_a_clause_is_renumbered_with_its_parts_and_only_to_a_free_number(tmp_path):
    def renumbered(number):
        text = written("X", "made: 2019-01-01\ncommences: 2020-02-01", "2", f"action: renumber, to: {number}")
        return timeline_of(tmp_path / number, text)

    book = renumbered("7").latest
    assert set(filter(book.is_in_force, book.provisions)) == {"1", "3", "7", "7(a)"}
    assert book.why_absent("2(a)") == "2(a) was renumbered as 7(a) by X from 2020-02-01 00:00"
    (fault,) = renumbered("3").structural_faults()
    assert fault.message == "X cannot renumber 2: 3, or a part of it, is already there"


def test_an_expiry_restores_the_formula_and_keeps_a_later_rewording(tmp_path):
    dates = "made: 2019-01-01\ncommences: 2020-02-01\nexpires: 2020-04-01"
    timeline = timeline_of(
        tmp_path,
        written("X", dates, "1", "action: replace, formula: 'charge: $ = 5 $'"),
        written("Y", "made: 2019-01-01\ncommences: 2020-03-01", "1", "action: reword"),
    )
    assert [timeline.book(era).name_of("1") for era in timeline.eras] == ["fee", "charge", "charge", "fee"]
    assert timeline.latest.provisions["1"].latest.amendment == "Y"


def test_a_draft_made_too_late_is_left_out_with_a_warning(tmp_path):
    drafts = [
        wemrules.Draft(change("D", 2, {"1": "fee: $ = 5 $"}, made="2019-06-01")),
        wemrules.Draft(change("E", 2, {"3": "other: $ = 5 $"}, made="2019-06-02")),
    ]
    timeline = timeline_of(tmp_path, drafts=drafts, known_at="2019-06-01")
    assert [(each.code, each.amendments) for each in timeline.unmade_drafts()] == [("draft-left-out", ("E",))]


def test_a_draft_whose_formula_is_at_fault_is_refused(tmp_path):
    timeline = timeline_of(tmp_path, drafts=[wemrules.Draft(change("D", 2, {"1": "fee: $ = unheard_of"}))])
    with pytest.raises(wemrules.WemrulesError, match="unheard_of"):
        timeline.require_sound()


def test_replacing_a_clause_that_never_was_suggests_inserting_it(tmp_path):
    (fault,) = timeline_of(tmp_path, change("X", 2, {"99.99": "extra: $ = 4 $"})).structural_faults()
    assert fault.hint == "a new provision takes `action: insert`"


def test_an_undated_change_need_not_find_its_clause_at_every_time(tmp_path):
    draft = wemrules.Draft(written("D", "", "3", "action: illegible"))
    assert timeline_of(tmp_path, change("X", 2, {"3": None}), drafts=[draft]).structural_faults() == []


def test_a_fact_is_supplied_until_it_has_a_formula(tmp_path):
    timeline = timeline_of(tmp_path, change("X", 2, {"4": "bonus(s: Shop, d: Day): $ = 4 $"}, "insert"))
    assert [timeline.book(era).version("bonus").evidence for era in (0, 1)] == ["supplied", "legible"]
