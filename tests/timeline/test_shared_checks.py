"""A formula is checked once for all the eras in which it means the same, and afresh for any other."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table

HEAD = "(s: Shop, d: Day): $ = "
BASE = {
    "1": f"total{HEAD}sale(s, d)",
    "2": f"sale{HEAD}weight(s, d) * rate(s, d) + fee",
    "3": "fee: $ = 1 $",
    "4": "levy: $ = 7 $",
}
FACTS = {
    "shops": table("shop,owner,rate A,O,2"),
    "sales": table("shop,day,weight A,2020-01-31,10 A,2020-02-01,100"),
}


def rules_with(folder, formulas, action="replace", base=BASE):
    change = amendment_yaml("X", formulas, made="2019-01-01", commences="2020-02-01", action=action)
    return wemrules.Rules(shop_rulebook(folder, base, x=change))


def daily(rules):
    return list(wemrules.run("total", FACTS, rules=rules, by="day").to_dict().values())


def test_only_what_a_change_reaches_is_checked_again(tmp_path):
    before, after = map(rules_with(tmp_path, {"3": "fee: $ = 5 $"})._timeline.book, (0, 1))
    shared = [name for name in before.names() if before.as_written(name) is after.as_written(name)]
    assert shared == ["levy"]


def test_a_fact_that_gains_a_formula_is_read_only_until_then(tmp_path):
    rules = rules_with(tmp_path, {"5": "rate(s: Shop, d: Day): $/kg = 3 $/kg"}, "insert")
    assert daily(rules) == [10 * 2 + 1, 100 * 3 + 1]


@pytest.mark.parametrize("formula", ["fee: kg = 1 kg", None])
def test_a_formula_that_was_sound_is_at_fault_once_what_it_uses_no_longer_fits(tmp_path, formula):
    before, after = map(rules_with(tmp_path, {"3": formula})._timeline.book, (0, 1))
    assert before.problems(["total"]) == []
    (fault,) = after.problems(["total"])
    assert "fee" in fault.places[0].text


def test_a_value_of_an_enumeration_gives_way_to_a_formula_of_its_name(tmp_path):
    base = BASE | {"3": "fee: $ = if usual is small then 1 $ else 2 $", "6": "usual: Size = large"}
    rules = rules_with(tmp_path, {"5": "large: $ = 9 $"}, "insert", base)
    before, after = map(rules._timeline.book, (0, 1))
    assert before.as_written("usual") is not after.as_written("usual")
