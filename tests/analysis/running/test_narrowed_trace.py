"""The derivation of a narrowed value leaves out just what the run does."""

import pytest
import wemrules
from support import shop_rulebook, table

FACTS = {"shops": table("shop,owner,limit A,P,1 B,Q,10 C,P,100")}
LAST_MONTH = "sum of limit(s, d) for s in Shop and d in Day of Month of (3 days before date of m)"


@pytest.mark.parametrize(
    "formula, only, expected",
    [
        ("sum of limit(s, m) for s in Shop", {"owner": "P"}, 1 + 100),
        (LAST_MONTH, {"shop": "B"}, 31 * 10),
        (LAST_MONTH, {"owner": "P"}, 31 * (1 + 100)),
    ],
)
def test_by_an_owner_that_no_sum_is_over_and_where_a_sum_leaves_its_period(tmp_path, formula, only, expected):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": f"market(m: Month): $ = {formula}"}))
    found = wemrules.explain("market", FACTS, rules=rules, only=only | {"month": "2020-02"})
    assert (found.value, found.derivation.exact) == (expected, str(expected))
