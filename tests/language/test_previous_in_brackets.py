"""`previous (Month of d)` means what it does without the brackets, unless the rulebook has the name."""

from shop_forms import rules_for, worked


def test_previous_may_take_brackets(tmp_path):
    # The day asked about is 1 February, and January has 31 days.
    assert worked(rules_for(tmp_path, "number", "count of e in Day of previous (Month of d)")) == 31


def test_a_formula_called_previous_keeps_its_meaning(tmp_path):
    own = {"3": "previous(m: Month): number = 7"}
    assert worked(rules_for(tmp_path, "number", "previous (Month of d)", **own)) == 7
