import random

import pytest
import wemrules
import yaml
from market_stall import write_stall
from wemrules.analysis.views import draft_text
from wemrules.analysis.views.yaml_edits import without

HEAD = "format: 1\nid: MINE  # a comment\n"
BY_HAND = """\
# c1
format: 1
id: MINE  # c2
title: 'Mine:
  all of it'   # c3
tables:
    sales: {columns: {extra: {type: kg, usual: [0, 5]}}}  # c4
provisions:
    # c5
    "3":
        action: replace
        summary: Dearer.  # c6
                # c7
        adds_over: [Day]
        formula: |  # c8
            price(d: Day): $/kg = 4 $/kg

        # c9
        evidence: legible
    4.10:
    - action: replace
      summary: >-
        One
        two.
      commences: 2020-03-01
    - {action: repeal, summary: Gone., commences: 2020-04-01}
# c10
"""
FIELDS = [
    ["title"],
    ["commences"],
    ["tables", "sales", "columns", "extra", "type"],
    ["tables", "sales", "columns", "extra", "summary"],
    *(["provisions", "3", key] for key in ("summary", "formula", "text", "assumes")),
    *(["provisions", "4.10", stage, key] for stage in (0, 1) for key in ("summary", "formula", "text")),
]
TYPED = [
    "a, b",
    "x: y # z",
    "  in\nout",
    "\n'\"\\",
    "- [a]",
    "*é ✓",
    "\x07",
    "a\n---\nid: B",
    "long " * 30,
    "}",
]


def read(text):
    return yaml.load(text, yaml.BaseLoader)


def words(found):
    if isinstance(found, dict):
        return {key: words(each) for key, each in found.items()}
    return list(map(words, found)) if isinstance(found, list) else found.split()


@pytest.mark.parametrize("seed", range(10))
def test_a_field_changes_and_nothing_else_does(seed):
    chance, text, expected = random.Random(seed), BY_HAND, read(BY_HAND)
    for _ in range(6):
        path, value = chance.choice(FIELDS), chance.choice(TYPED)
        text, part = draft_text.with_field(text, path, value), expected
        for key in path[:-1]:
            part = part[key]
        part[path[-1]] = value
        assert words(read(text)) == words(expected)
        assert all(f"# c{number}\n" in text for number in range(1, 11))


def test_an_edit_touches_only_its_own_lines():
    text = draft_text.with_field(BY_HAND, ["provisions", "3", "formula"], "price(d: Day): $/kg =\n  5 $/kg")
    old, new = (
        "            price(d: Day): $/kg = 4 $/kg",
        "          price(d: Day): $/kg =\n            5 $/kg",
    )
    assert text == BY_HAND.replace(old, new)


def test_a_blank_field_is_left_out_unless_it_is_needed():
    text = draft_text.with_field(BY_HAND, ["provisions", "4.10", 1, "commences"], "")
    text = draft_text.with_field(text, ["provisions", "4.10", 1, "summary"], " ")
    assert read(text)["provisions"]["4.10"][1] == {"action": "repeal", "summary": ""}


def test_what_a_removal_leaves_empty_goes_too():
    text = without(BY_HAND, ["tables", "sales", "columns", "extra"])
    for clause in ("3", "4.10"):
        text = without(text, ["provisions", clause], least=2)
    assert read(text) == {"format": "1", "id": "MINE", "title": "Mine: all of it", "provisions": ""}


def test_a_value_that_an_alias_repeats_is_not_changed():
    text = HEAD + "provisions:\n  1: &same\n    summary: One.\n  2: *same\n"
    for clause in "12":
        with pytest.raises(wemrules.WemrulesError, match="a form cannot change it"):
            draft_text.with_field(text, ["provisions", clause, "summary"], "Two.")


@pytest.mark.parametrize(
    ("written", "values"),
    [
        ("", ["new"]),
        ("enumerations:\n", ["new"]),
        ("enumerations:  # none\n", ["new"]),
        ("enumerations: {}  # none\n", ["new"]),
        ("enumerations: {Other: [x]}\n", ["new"]),
        ("enumerations:\n    Other: [x]\n", ["new"]),
        ("enumerations:\n  Kind: []\n", ["new"]),
        ("enumerations:\n  Kind: [a, b]  # two\n", ["a", "b", "new"]),
        ("enumerations:\n  Kind:\n  - a\n# between\n  - b\n\n  Other: [x]\n", ["a", "b", "new"]),
        ("enumerations:\n  Kind:\n      - a\n", ["a", "new"]),
    ],
)
@pytest.mark.parametrize("tail", ["", "provisions: {}\n"])
def test_a_value_is_added_however_the_list_is_laid_out(written, values, tail):
    text = draft_text.with_value(HEAD + written + tail, "Kind", "new")
    assert read(text)["enumerations"]["Kind"] == values and text.count("#") == (HEAD + written).count("#")


def test_what_cannot_be_added_to_is_refused():
    with pytest.raises(wemrules.WemrulesError, match="a form cannot change it"):
        draft_text.with_value(HEAD + "enumerations:\n  Kind: a", "Kind", "new")


def test_a_change_starts_from_the_wording_at_its_commencement(tmp_path):
    rules = wemrules.Rules(write_stall(tmp_path) / "rules")
    text = draft_text.blank_draft(rules, commences="2020-01-15")
    text, _ = draft_text.with_change(text, "replace", "price", rules)
    text, _ = draft_text.with_change(text, "renumber", "4", rules, "4A")
    found = read(draft_text.with_acknowledgement(text, "stale base", "3", "Why: # not"))
    assert found["provisions"]["3"]["formula"].strip() == "price(d: Day): $/kg = 2 $/kg"
    assert found["provisions"]["4"]["to"] == "4A"
    assert found["acknowledges"][0]["reason"].strip() == "Why: # not"
