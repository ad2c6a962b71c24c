"""Synthetic notices that give directions in place of mark-up."""

import pytest
import wemrules
import yaml
from support import wemrules_command

OPENING = "AMENDING RULES SR_3 MADE ON 3 February 2020\n\n"
OPENING += "These amending rules are to commence at 8:00am (WST) on 1 March 2020."


@pytest.fixture
def write(tmp_path):
    def write(*paragraphs, opening=OPENING):
        (tmp_path / "n.md").write_text("\n\n".join([opening, *paragraphs]), encoding="utf-8")
        return tmp_path / "n.md"

    return write


def listed(path, rules):
    return [
        (x.clause, x.action, x.change, x.new_words) for x in wemrules.read_notice(path, rules=rules).passages
    ]


PLAIN = (
    "1. Market Rule 1.1 amended",
    "(1) Delete the existing clause 1.1.1 and replace it\nwith the following—",
    "1.1.1. An Owner is paid:",
    "(a) for sales.",
    "(2) Insert a new clause 1.2.1(aA), as follows:",
    "(aA) a levy;",
    "2. Section 1.3 amended",
    "2.1 Delete the existing clause 1.3.1 and insert “[Blank]” instead.",
    "2.2 Clause 1.4.1 is deleted and replaced with the following:",
    "Stalls are washed.",
    "3. Glossary definitions amended",
    "(1) Insert new definitions, as follows—",
    "Stall: A table.",
)


def test_each_direction_is_listed_with_its_clause_and_action(write, rules):
    notice = wemrules.read_notice(write(*PLAIN), rules=rules)
    assert (notice.commences, notice.warnings) == ("2020-03-01 08:00", ())
    assert not any(each.doubts for each in notice.passages)
    assert listed(notice.path, rules) == [
        ("1.1.1", "replace", "amended", "An Owner is paid:"),
        ("1.1.1(a)", "replace", "amended", "for sales."),
        ("1.2.1(aA)", "insert", "inserted", "a levy;"),
        ("1.3.1", "delete", "deleted", ""),
        ("1.4.1", "replace", "amended", "Stalls are washed."),
        ("Stall", "insert", "inserted", "A table."),
    ]


def test_a_draft_carries_out_the_plain_kinds_and_agrees_with_its_notice(write, stall, rules):
    path = write(*PLAIN)
    draft = wemrules.draft_from_notice(path, rules=rules)
    entries = yaml.load(draft.text, yaml.BaseLoader)["provisions"]
    assert {clause: (x["action"], x.get("text", "").strip()) for clause, x in entries.items()} == {
        "1.1.1": ("replace", "An Owner is paid:"),
        "1.1.1(a)": ("replace", "for sales."),
        "1.1.1(b)": ("repeal", ""),
        "1.2.1(aA)": ("insert", "a levy;"),
        "1.3.1": ("repeal", ""),
        "1.4.1": ("reword", "Stalls are washed."),
        "Stall": ("insert", "A table."),
    }
    assert draft.warnings == () and {x["reviewed"] for x in entries.values()} == {"no"}
    (stall / "notices").mkdir()
    path.rename(stall / "notices" / "n.md")
    checked = wemrules.check(
        rules=wemrules.Rules(stall, drafts=draft, notices=stall / "notices"), solver=False
    )
    assert not [each for each in checked.remarks if each.code.startswith("not-")]


@pytest.mark.parametrize(
    ("paragraphs", "clause", "action"),
    [
        (['(2) Amend clause 1.4.1 by deleting the word "swept".'], "1.4.1", "amend"),
        (["(2) Delete clause 1.4.1, except its last sentence."], "1.4.1", "unknown"),
        (["(2) Delete clauses 1.4.1 to 1.4.9."], "1.4.1", "unknown"),
        (["(2) Swap the sentences of 1.4.1."], "1.4.1", "unknown"),
        (["2. Section 1.4 amended", "The last comment box goes."], "", "unknown"),
        (["Insert at the end of clause 1.4.1 the following:", "or mopped."], "1.4.1", "unknown"),
        (["(2) Delete clause 1.4.1 and replace it with the following:"], "1.4.1", "replace"),
        (["(2) Insert a new clause 1.5.1, as follows:", "1.5.2. Rest."], "1.5.2", "insert"),
        (["(2) Delete clause 1.3.1."], "1.3.1", "delete"),
        (["Delete clause 1.4.1a."], "1.4.1", "unknown"),
        (["Clause 1.4.1 is revoked."], "1.4.1", "unknown"),
        (["For clause 1.4.1 substitute a rest."], "1.4.1", "unknown"),
        (['The words "or not" in clause 1.4.1 are deleted.'], "1.4.1", "unknown"),
        (["Replace clause 1.2.1 with:", "“1.2.1. Rest.”"], "1.2.1", "replace"),
        (["Replace clause 1.2.1 with:", "1.2.1. The price … is $5."], "1.2.1", "replace"),
        (["Insert a new definition as follows:", "Stall: A table.", "2.1 Swap them."], "2.1", "insert"),
    ],
)
def test_a_direction_that_is_not_plain_is_reported_and_not_carried_out(
    write, rules, paragraphs, clause, action
):
    path = write("(1) Delete clause 1.3.1.", *paragraphs)
    assert listed(path, rules)[-1][:3] == (clause, action, "unclear")
    draft = wemrules.draft_from_notice(path, rules=rules)
    entries = yaml.load(draft.text, yaml.BaseLoader)["provisions"]
    assert draft.warnings and entries.get(clause, {}).get("action") != "repeal"
    assert "text" not in entries.get("1.4.1", {})
    assert next(x for x in paragraphs if "amended" not in x) in " ".join(draft.text.replace("#", "").split())


@pytest.mark.parametrize(
    ("paragraphs", "last"),
    [
        (["Replace clause 1.1.1 with:", "1.1.1. Pay:", "(a) rent.", "(b) Omit clause 1.3.1."], "deleted"),
        (["Replace clause 1.1.1 with:", "1.1.1. Pay\nX = A + B\nRepeal clause 1.3.1."], "deleted"),
        (["Replace clause 1.3.1 with the following:", "1.3.1. [Blank]"], "deleted"),
        (["Insert a new clause 1.3.1, after clause 1.2.1, as follows:", "1.3.1. Rest."], "inserted"),
    ],
)
def test_plain_directions_in_other_words_and_places(write, rules, paragraphs, last):
    passages = wemrules.read_notice(write(*paragraphs), rules=rules).passages
    assert (passages[-1].clause, passages[-1].change) == ("1.3.1", last)
    assert not any(each.doubts for each in passages)


def test_a_deletion_that_goes_on_is_not_carried_out(write, rules):
    path = write("Delete clause 1.3.1", "and put the rest in its place.")
    assert listed(path, rules)[0][:3] == ("1.3.1", "delete", "unclear")


def test_a_draft_doubts_the_insertion_of_what_is_already_there(write, rules):
    draft = wemrules.draft_from_notice(
        write("Insert new clause 1.3.1 as follows:", "1.3.1. Rest."), rules=rules
    )
    assert [x.code for x in draft.diagnostics] == ["doubtful-passages"] and "already have it" in draft.text


@pytest.mark.parametrize(
    "title", ["Amending Rules 2012", "AMENDING RULES NO. 2", "Amending Rules No.2 of 2012"]
)
def test_a_title_gives_no_id_so_its_draft_has_the_usual_one(write, rules, title):
    path = write("Delete clause 1.3.1.", opening=title + OPENING[OPENING.index("\n") :])
    draft = wemrules.draft_from_notice(path, rules=rules)
    assert wemrules.read_notice(path, rules=rules).id == "" and "\nid: DRAFT_1\n" in draft.text
    assert {each.code for each in draft.diagnostics} == {"no-notice-heading"}


def test_a_notice_with_no_id_still_commences_and_shows_its_directions(write, stall):
    path = write("Delete clause 1.3.1.", opening=OPENING.partition("\n\n")[2])
    shown = wemrules_command("notice", path, "--rulebook", stall).stdout
    assert "commences 2020-03-01 08:00" in shown and "Direction (delete): Delete clause 1.3.1." in shown


@pytest.mark.parametrize(
    ("paragraphs", "said"),
    [
        (["(1) Swap the sentences of 1.4.1.", "(2) Delete clause 1.3.1."], "before the first direction"),
        (["(1) Delete clause 1.3.1.", "Clause 1.4.1 deleted"], "No direction follows"),
        (
            ["Insert a new clause 1.5.1, as follows:", "1.5.1. Rest.", "Then renumber."],
            "no part of the words",
        ),
        (["1.2.1. Pay ~~it~~.", "Omit the last clause."], "may be a direction"),
    ],
)
def test_what_may_be_a_direction_does_not_vanish(write, rules, paragraphs, said):
    notice = wemrules.read_notice(write(*paragraphs), rules=rules)
    assert said in " ".join([*notice.warnings, *notice.passages[-1].doubts])


def test_a_step_in_a_marked_up_clause_is_no_direction(write, rules):
    path = write("1.1.1. Pay ~~it~~:", "(a) so:", "i. thus:", "1. Add the amount in clause 1.2.1.")
    assert listed(path, rules)[-1][:3] == ("1.1.1(a)(i)(1)", "", "unchanged")
