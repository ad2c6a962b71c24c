"""The solver follows `previous`, windows and weekdays, or says why it cannot."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook
from wemrules.analysis.probe.questions.versions import probe

DAILY, MONTHLY = "a(s: Shop, d: Day): $ = ", "a(s: Shop, m: Month): $ = "
WEEK = "(sum of bonus(s, k) for k in Day of the {} d)"
EARLIER = "for k in Month before m in the same Year"
TAKEN = "(sum of abs(bonus(s, d)) for d in Day of m)"


def answer(folder, old, new):
    change = amendment_yaml("X", {"1": new}, made="2019-01-01", commences="2020-01-01")
    (found,) = probe("a", amendment="X", rules=wemrules.Rules(shop_rulebook(folder, {"1": old}, x=change)))
    return found.answers[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("head", "old", "new"),
    [
        (DAILY, "a(s, previous d) + bonus(s, d)", "bonus(s, d) + a(s, previous d)"),
        (DAILY, "bonus(s, previous d)", "bonus(s, Day of (1 day before date of d))"),
        (DAILY, WEEK.format("7 days up to"), WEEK.format("1 week up to")),
        (DAILY, WEEK.format("3 days up to"), WEEK.format("2 days before") + " + bonus(s, d)"),
        (
            DAILY,
            "if weekday of previous d is Sunday then 1 $ else 0",
            "if weekday of d is Monday then 1 $ else 0",
        ),
        (
            MONTHLY,
            f"least of ({TAKEN}, 9 $ - (sum of a(s, k) {EARLIER}))",
            f"least of ({TAKEN}, 9 $ - (sum of b(s, k) {EARLIER}))\nb(s: Shop, k: Month): $ = 1 * a(s, k)",
        ),
    ],
)
def test_what_is_the_same(tmp_path, head, old, new):
    found = answer(tmp_path, head + old, head + new)
    assert found.answer in ("cannot", "not found") and not found.scenarios, found


@pytest.mark.slow
@pytest.mark.parametrize(
    ("head", "old", "new"),
    [
        (DAILY, "a(s, previous d) + bonus(s, d)", "least of (9 $, a(s, previous d) + bonus(s, d))"),
        (MONTHLY, f"a(s, previous m) + {TAKEN}", f"a(s, previous m) / 2 + {TAKEN}"),
        (DAILY, "bonus(s, previous d)", "bonus(s, d)"),
        (DAILY, WEEK.format("7 days up to"), WEEK.format("7 days before")),
        (DAILY, WEEK.format("7 days up to"), WEEK.format("8 days up to")),
        (DAILY, "if month of d is May then 1 $ else 0", "if weekday of d is Monday then 1 $ else 0"),
    ],
)
def test_a_difference_is_shown_by_facts_that_replay(tmp_path, head, old, new):
    found = answer(tmp_path, head + old, head + new)
    assert found.answer == "can" and found.scenarios, found


@pytest.mark.slow
def test_a_carried_test_is_undecided(tmp_path):
    formula = "a(s: Shop, d: Day): yes/no = a(s, previous d) {} sold(s, d)"
    found = answer(tmp_path, formula.format("or"), formula.format("and"))
    assert found.answer == "undecided" and "is carried forward" in found.detail
