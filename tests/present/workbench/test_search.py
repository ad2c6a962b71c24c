"""The workbench's search, and the amounts that it offers first."""

import pytest
import wemrules
from market_stall import write_stall
from wemrules.analysis.browse.provisions import search
from wemrules.analysis.views.outline import outline


@pytest.mark.parametrize(
    ("one", "many"),
    [("curtailable load", "Curtailable Loads"), ("facility", "facilities"), ("loss", "losses")],
)
def test_singular_and_plural_find_the_same(one, many):
    rules = wemrules.Rules()
    found = [each.clause for each in search(one, rules)]
    assert len(found) > 1 and found == [each.clause for each in search(many, rules)]


def test_a_term_comes_before_what_mentions_it():
    first, *others = (each.clause for each in search("curtailable loads", wemrules.Rules()))
    assert first == "Curtailable Load" and "6.17.6(d)" in others


def test_the_main_amounts_leave_out_their_own_parts(tmp_path):
    assert [each.name for each in outline(wemrules.Rules(write_stall(tmp_path) / "rules")).main] == [
        "payment"
    ]
