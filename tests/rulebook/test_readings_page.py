"""docs/readings.md says what the rule files say."""

import wemrules
from readings_page import PAGE, rewritten
from support import write_files


def test_the_page_is_what_the_rule_files_give():
    text = PAGE.read_text(encoding="utf-8")
    assert text == rewritten(text), "run `python tests/readings_page.py`"


def test_a_changed_assumption_changes_the_page(tmp_path):
    mine = "format: 1\nsource: S\ncorrects: {base: {5.4.8: {evidence: reconstructed, assumes: Two MW.}}}\n"
    rules = wemrules.Rules(corrections=write_files(tmp_path, {"mine.yaml": mine}) / "mine.yaml")
    assert "| 5.4.8 | base | reconstructed | Two MW. |" in rewritten(PAGE.read_text(encoding="utf-8"), rules)
