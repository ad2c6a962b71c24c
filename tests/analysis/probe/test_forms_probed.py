"""The solver's answers about ranks, medians, shares, tables and tiers."""

import pytest
import wemrules
from shop_forms import LEVY
from support import amendment_yaml, shop_rulebook

HEAD = "a(s: Shop, d: Day): $ = "
OTHERS = {"2": LEVY.replace("3000 g", "3 kg").replace("50 c", "0.5 $")}
OVER = "bonus(x, d) for x in Shop"


def answer(folder, old, new):
    change = amendment_yaml("X", {"1": HEAD + new}, made="2019-01-01", commences="2020-01-30")
    rules = wemrules.Rules(shop_rulebook(folder, {"1": HEAD + old, **OTHERS}, x=change))
    (probed,) = wemrules.probe("a", amendment="X", rules=rules, timeout=30)
    return probed.answers[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (f"average of {OVER}", f"median of {OVER}"),
        (f"sum of {OVER}", f"sum of {OVER} with the highest bonus(x, d)"),
        (f"1 $ * (rank of s by highest {OVER})", f"1 $ * (rank of s by lowest {OVER})"),
        ("0", "1 $ * (rank of d by highest bonus(s, e) for e in Day of Month of d)"),
        ("0", "share of s when filling 5 $ from 3 $ by lowest rate(x, d) for x in Shop"),
        ("round(bonus(s, d), 1 $)", "round_half_even(bonus(s, d), 1 $)"),
        ("round_up(bonus(s, d), 1 $)", "round_down(bonus(s, d), 1 $)"),
        ("1 $", "table by d | before 2021-01-01: 1 $ | from 2021-01-01: 2 $"),
        ("abs(weight(s, d)) * 2 $/kg", "levy(abs(weight(s, d)))"),
    ],
)
def test_a_real_difference_is_found_and_replayed(tmp_path, old, new):
    found = answer(tmp_path, old, new)
    assert (found.answer, bool(found.scenarios)) == ("can", True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("if size(s, d) is small then 1 $ else 2 $", "table by size(s, d) | small: 1 $ | large: 2 $"),
        ("round_half_even(2.5 $, 1 $) + round_half_even(-3.5 $, 1 $) + round_half_even(0.6 $, 1 $)", "-1 $"),
        ("-round_down(-bonus(s, d), 1 $)", "round_up(bonus(s, d), 1 $)"),
        ("2 * bonus(s, d)", "let b = bonus(s, d); b + b"),
        ("2 $/kg * least of (abs(weight(s, d)), 1 kg)", "levy(least of (abs(weight(s, d)), 1 kg))"),
    ],
)
def test_a_rewording_is_proved_to_change_nothing(tmp_path, old, new):
    assert answer(tmp_path, old, new).answer == "cannot"


@pytest.mark.slow
def test_too_many_members_to_order_is_undecided_with_the_reason(tmp_path):
    found = answer(tmp_path, "0", "1 $ * (rank of d by highest bonus(s, e) for e in Day of Year of d)")
    assert found.answer == "undecided"
    assert "in order, and the solver takes at most 50" in found.detail


def test_only_a_row_that_no_facts_reach_is_a_hazard(tmp_path):
    formulas = {
        "1": HEAD + "table by size(s, d) | small: 1 $ | large: 2 $",
        "2": "b(s: Shop, d: Day): $ = table by abs(bonus(s, d)) | below 0: 1 $ | from 0: 2 $",
        "3": "c(s: Shop, d: Day): $ = let x = if sold(s, d) then 1 $ else 0; if sold(s, d) then x else -x",
    }
    hazards = wemrules.check(rules=wemrules.Rules(shop_rulebook(tmp_path, formulas)), solver=True).hazards
    assert [(each.clause, each.message) for each in hazards] == [("2", "no facts can reach this `row` of b")]
