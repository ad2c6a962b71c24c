import pytest
import wemrules
import yaml
from market_stall import write_stall
from wemrules.analysis.views import draft_text

HEAD = "format: 1\nid: MINE  # a comment\n"


@pytest.mark.parametrize(
    ("written", "values"),
    [
        ("", ["new"]),
        ("enumerations:\n", ["new"]),
        ("enumerations: {}\n", ["new"]),
        ("enumerations:\n    Other: [x]\n", ["new"]),
        ("enumerations:\n  Kind: []\n", ["new"]),
        ("enumerations:\n  Kind: [a, b]  # two\n", ["a", "b", "new"]),
        ("enumerations:\n  Kind:\n  - a\n# between\n  - b\n\n  Other: [x]\n", ["a", "b", "new"]),
        ("enumerations:\n  Kind:\n      - a\n", ["a", "new"]),
    ],
)
@pytest.mark.parametrize("tail", ["", "provisions: {}\n"])
def test_a_value_is_added_however_the_list_is_laid_out(written, values, tail):
    text, line = draft_text.with_value(HEAD + written + tail, "Kind", "new")
    assert yaml.safe_load(text)["enumerations"]["Kind"] == values
    assert "new" in text.split("\n")[line - 1] and text.count("#") == (HEAD + written).count("#")


@pytest.mark.parametrize("written", ["enumerations: {Other: [x]}", "enumerations:\n  Kind: a"])
def test_what_cannot_be_added_to_is_refused(written):
    with pytest.raises(wemrules.WemrulesError, match="on one line"):
        draft_text.with_value(HEAD + written, "Kind", "new")


def test_a_change_starts_from_the_wording_at_its_commencement(tmp_path):
    rules = wemrules.Rules(write_stall(tmp_path) / "rules")
    text = draft_text.blank_draft(rules, commences="2020-01-15")
    text, _ = draft_text.with_change(text, "replace", "price", rules)
    text, _ = draft_text.with_change(text, "renumber", "4", rules, "4A")
    text, _ = draft_text.with_acknowledgement(text, "stale base", "3", "Why: # not")
    read = yaml.load(text, yaml.BaseLoader)
    assert read["provisions"]["3"]["formula"].strip() == "price(d: Day): $/kg = 2 $/kg"
    assert read["provisions"]["4"]["to"] == "4A" and read["acknowledges"][0]["reason"] == "Why: # not"
