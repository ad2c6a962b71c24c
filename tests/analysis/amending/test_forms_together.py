"""A trial in stages that expires, whose clause another draft renumbers meanwhile."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table, wemrules_command, write_files

SAID = "summary: Synthetic., evidence: legible"
TIP = "tip(s: Shop, d: Day): $ where sold(s, d) = "
TRIAL = f"""format: 1
id: T
commences: 2020-02-01
expires: 2020-04-01
provisions:
  1(b):
  - {{action: replace, {SAID}, formula: '{TIP}3 $'}}
  - {{action: replace, commences: 2020-03-01, {SAID}, formula: '{TIP}7 $'}}
"""
ROOM = f"""format: 1
id: make-room
made: 2020-02-10
commences: 2020-03-01
provisions:
  1(b):
  - {{action: renumber, to: 1(c), {SAID}}}
  - {{action: insert, {SAID}, text: New words.}}
"""
FACTS = {
    "shops": table("shop,owner A,ANN"),
    "sales": table("shop,day,weight A,2020-01-31,1 A,2020-02-01,1 A,2020-03-01,1 A,2020-04-01,1"),
}


@pytest.fixture
def book(tmp_path):
    later = amendment_yaml("LATE", {"2": "price: $/kg = 9 $/kg"}, made="2020-01-01", commences="2020-06-01")
    charge = "charge(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price"
    formulas = {"1(a)": charge, "1(b)": TIP + "1 $", "1(b)(i)": "spare: $ = 1 $", "2": "price: $/kg = 2 $/kg"}
    return shop_rulebook(tmp_path / "book", formulas, LATE=later)


@pytest.fixture
def both(book):
    trial = TRIAL.replace("id: T", "id: T\nmade: 2020-01-15")
    return wemrules.Rules(book, drafts=[wemrules.Draft(trial), wemrules.Draft(ROOM)])


def test_a_renumbering_is_credited_with_no_money(both):
    found = wemrules.diff("tip", FACTS, rules=both, by="amendment")
    assert {row.keys for row in found.rows.changed} == {("T",)}
    assert sum(row.change for row in found.rows) == (3 - 1) + (7 - 1)


def test_history_shows_the_expiry_under_the_new_number(both):
    steps = [(each.revision.clause, each.revision.action) for each in wemrules.history("tip", rules=both)]
    assert ("1(c)", "expire") in steps


def test_a_later_stage_is_no_cause_for_a_warning(book):
    found = wemrules.preview(wemrules.Draft(TRIAL), FACTS, rules=wemrules.Rules(book, rules_at="2020-03-15"))
    assert found.effects[0].diff.total.change == 4 * (7 - 1) and found.warnings == ()


def test_a_value_varied_under_earlier_rules_has_no_stale_base(book):
    rules = wemrules.Rules(book, rules_at="2020-01-01")
    (option,) = wemrules.preview_options(facts=FACTS, vary={"price": [5]}, rules=rules).options
    assert option.diff("charge").total.change == 4 * (5 - 2) and option.preview.findings == ()


@pytest.mark.slow
def test_a_renumbering_and_any_id_come_back_from_word(book, tmp_path):
    pytest.importorskip("docx")
    (book / "rulebook" / "notices.yaml").write_text(
        "format: 1\nnotices: {heading: ['RULES {id}'], made: ['MADE ON {date}'], "
        "commences: ['These commence at {time} on {date}'], id: 'R\\d+', clause: '\\d+'}"
    )
    file, out = write_files(tmp_path, {"room.yaml": ROOM}) / "room.yaml", tmp_path / "room.docx"
    assert wemrules_command("report", "--preview", file, "--rulebook", book, "--out", out).exit_code == 0
    rules = wemrules.Rules(book)
    again = wemrules.draft_from_notice(out, rules=rules)
    first, second = (wemrules.preview(each, rules=rules) for each in (file, again))
    assert (second.amendment, second.made, second.commences) == (
        "make-room",
        "2020-02-10",
        "2020-03-01 00:00",
    )
    assert [(x.clause, x.action, x.new_number) for x in second.revisions] == [
        (x.clause, x.action, x.new_number) for x in first.revisions
    ]
    assert "file:" not in again.text


def found_in(book, provisions):
    draft = wemrules.Draft(f"format: 1\nid: D\ncommences: 2020-02-01\nprovisions:\n  {provisions}\n")
    found = wemrules.check(rules=wemrules.Rules(book, drafts=draft))
    return [each.message for each in (*found.findings, *found.consequences) if "D" in each.amendments]


def test_a_draft_answers_for_the_later_amendment_that_it_leaves_with_nothing_to_act_on(book):
    assert found_in(book, f"2: {{action: renumber, to: 3, {SAID}}}") == [
        "LATE cannot replace 2: D renumbered it as 3"
    ]


def test_a_clause_that_expires_is_still_cited(book):
    brief = f"1(c): {{action: insert, expires: 2020-03-01, {SAID}}}"
    citing = "1(b): {action: reword, summary: Subject to (c)., evidence: legible}"
    assert found_in(book, f"{brief}\n  {citing}") == ["the summary of 1(b) cites 1(c), which D lets expire"]


def test_a_payment_that_is_only_tested_is_paid_to_nobody(book):
    extra = f"1(b)(ii): {{action: insert, {SAID}, formula: 'extra(s: Shop, d: Day): $ = 5 $'}}"
    test = f"1(b): {{action: replace, {SAID}, formula: '{TIP}if extra(s, d) > 0 $ then 1 $ else 0 $'}}"
    assert found_in(book, f"{extra}\n  {test}") == [
        "nothing adds 1(b)(ii) (extra) into 1(b), so nobody is paid or charged it"
    ]


def test_renumbering_the_list_of_protected_provisions(book):
    write_files(book, {"rulebook/about.yaml": "format: 1\nabout: {protected_by: 1(b)(i)}"})
    assert found_in(book, f"1(b)(i): {{action: renumber, to: '7', {SAID}}}") == [
        "the rulebook's `protected_by` cites 1(b)(i), which D renumbers as 7"
    ]


def test_a_probe_names_the_stage_that_it_passed_over(book):
    pytest.importorskip("z3")
    (found,) = wemrules.probe(rules=wemrules.Rules(book, drafts=wemrules.Draft(TRIAL)))
    assert any("T has an earlier stage" in note and "2020-02-01" in note for note in found.notes)


@pytest.mark.parametrize("command", [["history", "tip"], ["probe"]])
def test_a_draft_made_too_late_is_not_left_out_in_silence(book, tmp_path, command):
    pytest.importorskip("z3")
    file = write_files(tmp_path, {"room.yaml": ROOM}) / "room.yaml"
    done = wemrules_command(*command, "--rulebook", book, "--draft", file, "--known-at", "2020-02-09")
    assert "the draft make-room is left out" in done.output
