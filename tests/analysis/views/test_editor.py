"""The editor service on the market stall. Each expected place is found by searching the text."""

import random

import pytest
from market_stall import RISE, write_stall
from support import amendment_yaml
from wemrules.analysis.views.editor.edited_file import EditedFile

DRAFT = amendment_yaml("FIVE", {"3": "price(d: Day): $/kg = tariff(d)\ntariff(d: Day): $/kg = 5 $/kg"})


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    return write_stall(tmp_path_factory.mktemp("editor")) / "rules"


def edited(path, text=None):
    return EditedFile(path, {path: path.read_text() if text is None else text})


def at(text, words):
    before = text[: text.index(words)].split("\n")
    return len(before), len(before[-1]) + 1


def spots(places):
    return [(each.file.rpartition("/")[2], each.line, each.column) for each in places]


@pytest.mark.parametrize(
    "formula",
    [
        "|\n      price(d: Day): $/kg =\n        2 * cost(d)",
        ">\n      price(d: Day): $/kg =\n      2 * cost(d)",
        '"price(d: Day): $/kg =\n      2 * cost(d)"',
        '"price(d: Day): $/kg =\\n  2 * cost(d)"',
        "'price(d: Day): $/kg = 2 * cost(d)'",
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_message_is_at_its_word_however_the_formula_is_written(root, formula, ending):
    text = DRAFT[: DRAFT.index("|")] + formula + "\n"
    file = edited(root / "draft.yaml", text.replace("\n", ending))
    (found,) = file.messages()
    assert (found.code, found.places[0].width) == ("absent-reference", 4)
    assert spots(found.places[:1]) == [("draft.yaml", *at(text, "cost"))]
    assert file.name_at(*at(text, "cost")) == "cost"


def test_unsaved_text_of_one_file_is_checked_with_the_others(root):
    path, rules = root / "amendments" / "RISE.yaml", root / "rulebook" / "rules.yaml"
    assert edited(path).messages() == []
    found = edited(path, RISE.replace("price(", "tariff(")).messages()
    assert spots(each.places[0] for each in found if each.code == "absent-reference") == [
        ("rules.yaml", *at(rules.read_text(), "price(d)"))
    ]


def test_a_file_that_cannot_be_read_is_marked_whichever_is_asked(root):
    path, rules = root / "amendments" / "RISE.yaml", root / "rulebook" / "rules.yaml"
    text = RISE.replace("legible", "legibel")
    (found,) = EditedFile(rules, {rules: rules.read_text(), path: text}).messages()
    assert spots(found.places) == [("RISE.yaml", *at(text, "legibel"))]


def test_what_a_draft_breaks_elsewhere_is_shown_at_its_own_clause(root):
    text = amendment_yaml("GONE", {"4": None})
    (found,) = (each for each in edited(root / "draft.yaml", text).messages() if each.severity == "error")
    used = at((root / "rulebook" / "rules.yaml").read_text(), "extra(s, d)")
    assert spots(found.places) == [("draft.yaml", *at(text, "4:")), ("rules.yaml", *used)]


def test_definitions_and_uses_are_found_across_amendments(root):
    base, shop = ((root / "rulebook" / name).read_text() for name in ("rules.yaml", "shop.yaml"))
    file = edited(root / "draft.yaml", DRAFT)
    assert spots(file.places("price", defining=True)) == [
        ("rules.yaml", *at(base, "price(d: Day)")),
        ("RISE.yaml", *at((root / "amendments" / "RISE.yaml").read_text(), "price(")),
        ("draft.yaml", *at(DRAFT, "price(")),
    ]
    assert spots(file.places("price", defining=False)) == [("rules.yaml", *at(base, "price(d)"))]
    for name in ("weight", "sold", "small", "Size", "Month"):
        assert spots(file.places(name, defining=True)) == [("shop.yaml", *at(shop, name))]


def test_a_name_is_described_with_each_version(root):
    own, versions = edited(root / "draft.yaml", DRAFT).described("price")
    assert (own.takes, own.unit, own.meaning) == ("Day", "$/kg", "Synthetic.")
    assert versions == [
        "3, in the base rules, and ended by RISE at 2020-02-01 00:00 (superseded)",
        "3, replaced by RISE from 2020-02-01 00:00 (in force)",
        "3, replaced by FIVE (draft)",
    ]


def test_a_repealed_name_says_that_it_is(root):
    own, _ = edited(root / "draft.yaml", amendment_yaml("GONE", {"4": None})).described("extra")
    assert (own.takes, own.unit) == ("Shop, Day", "$")
    assert own.meaning == "Synthetic. It is not in the latest rules: 4 was repealed by GONE."


def test_prose_comments_and_parameters_are_not_names(root):
    text = amendment_yaml("A", {"3": "price(weight: Day): $/kg = tariff(weight)  # bonus"})
    text = text.replace("Synthetic.", "The sale price.")
    file = edited(root / "draft.yaml", text)
    assert [file.name_at(*at(text, word)) for word in ("sale", "weight)", "bonus")] == ["", "", ""]
    assert file.completions(*at(text, "sale")) == []


@pytest.mark.parametrize("broken", ['  9: "unclosed\n', "  9:\n    action: [\n", "  9:\n    act\n", "oops\n"])
def test_names_outlast_a_broken_entry(root, broken):
    file = edited(root / "draft.yaml", DRAFT + broken)
    assert file.messages()[0].severity == "error"
    units = {each.name: each.unit for each in file.completions(*at(DRAFT, "tariff(d)"))}
    assert (units["tariff"], units["weight"]) == ("$/kg", "kg")
    assert spots(file.places("tariff", defining=True)) == [("draft.yaml", *at(DRAFT, "tariff(d:"))]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "step"), [("amendments/RISE.yaml", 2), ("rulebook/shop.yaml", 7)])
def test_no_half_written_text_stops_it(root, name, step):
    whole = (root / name).read_text()
    for length in range(0, len(whole), step):
        file = edited(root / name, whole[:length])
        end = len(file.lines(file.path)), len(file.lines(file.path)[-1]) + 1
        assert all(each.places for each in file.messages())
        file.completions(*end), file.described(file.name_at(*end))
        assert file.places("sale", defining=True)


@pytest.mark.slow
def test_no_slip_in_a_draft_stops_it(root):
    chance = random.Random(1)
    whole = (
        DRAFT
        + "tables:\n  sales:\n    columns:\n      tax: {type: $, fact: levy}\ntitles: {tariff: Tariff}\n"
    )
    for _ in range(150):
        start = chance.randrange(len(whole))
        slip = chance.choice(["", "", "\n", "\n  - ", ": ", "[", '"', "*a", "\t", "\u2028", "🍎", "\0", "("])
        file = edited(root / "draft.yaml", whole[:start] + slip + whole[start + chance.randrange(12) :])
        if file.is_rules:
            assert all(each.places[0].file == str(file.path) for each in file.messages())
            file.described(file.name_at(*at(whole[:start] + "^", "^")) or "price")
            assert file.places("price", defining=True)


def test_other_yaml_is_left_alone(root):
    assert not edited(root / "sources.yaml", "sales:\n  files: [a.csv]\n").is_rules
    assert not edited(root / "rulebook" / "examples" / "a.yaml", "format: 2\nexamples: {}\n").is_rules
    assert edited(root / "amendments" / "unsaved.yaml", "").is_rules
