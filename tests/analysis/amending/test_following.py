"""A preview and a probe follow a change through later rules, and hide no part behind its whole."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table
from wemrules import Draft, preview

NET, CHARGE = "net(s: Shop, d: Day): kg where sold(s, d) = ", "charge(s: Shop, d: Day): $ where sold(s, d) = "
BILL = "bill(o: Owner, d: Day): $ = sum of {} for s in Shop where owner(s, d) is o and sold(s, d){}"
FORMULAS = {
    "1": BILL.format("charge(s, d)", ""),
    "1(a)": CHARGE + "weight(s, d) * 2 $/kg",
    "2": NET + "weight(s, d)",
}
LATER = amendment_yaml(
    "LATER", {"1(a)": CHARGE + "net(s, d) * 2 $/kg"}, made="2019-01-01", commences="2020-04-01"
)
FACTS = {
    "shops": table("shop,owner,size A,ANN,small B,ANN,large"),
    "sales": table("shop,day,weight A,2020-01-10,1 A,2020-03-10,10 A,2020-04-10,100 B,2020-04-10,1000"),
}
DOUBLED = {"2": NET + "2 * weight(s, d)"}


def totals(result):
    return {each.amount: each.diff.total.change for each in result.effects}


@pytest.mark.slow
@pytest.mark.parametrize("is_made", [False, True])
def test_a_term_that_only_later_rules_read(tmp_path, is_made):
    text = amendment_yaml("D", DOUBLED, made="2019-06-01" * is_made, commences="2020-02-01")
    book = shop_rulebook(tmp_path, FORMULAS, later=LATER, **({"d": text} if is_made else {}))
    rules = wemrules.Rules(book, drafts=() if is_made else Draft(text))
    # Only April's 1,100 kg are charged by their net weight, which doubles.
    assert totals(preview("D", FACTS, rules=rules)) == {"bill": 2200}
    assert "bill" in [each.amount for each in preview("D", rules=rules).affected]
    pytest.importorskip("z3")
    (found,) = wemrules.probe("bill", amendment="D", rules=rules)
    assert found.answer == "can" and "2020-04-01" in found.before
    assert "charge" in [each.amount for each in wemrules.probe(amendment="D", rules=rules)]


def test_a_change_that_later_rules_replace_stops_there(tmp_path):
    text = amendment_yaml("D", {"1(a)": CHARGE + "weight(s, d) * 3 $/kg"}, commences="2020-02-01")
    rules = wemrules.Rules(shop_rulebook(tmp_path, FORMULAS, later=LATER))
    assert totals(preview(Draft(text), FACTS, rules=rules)) == {"bill": 11}
    assert totals(preview(Draft(text), FACTS, rules=rules, from_commencement=True)) == {"bill": 10}


def test_a_made_amendment_says_when_later_ones_change_its_effect(shop, sales):
    (warning,) = preview("PRICE", sales, rules=wemrules.Rules(shop)).warnings
    assert "from 2020-03-01 00:00, change what PRICE does to bill" in warning


def test_an_expiry_keeps_its_date(tmp_path):
    text = amendment_yaml("D", {"1(a)": CHARGE + "weight(s, d) * 3 $/kg"}, commences="2020-02-01")
    result = preview(
        Draft(text + "expires: 2020-04-01\n"), FACTS, rules=wemrules.Rules(shop_rulebook(tmp_path, FORMULAS))
    )
    assert totals(result) == {"bill": 11}
    assert [each.action for each in result.revisions] == ["replace", "expire"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("term", "condition", "expected"),
    [
        ("charge(s, d)", "", {"bill": 1111}),
        ("-charge(s, d)", "", {"bill": -1111}),
        ("least of (charge(s, d), 25 $)", "", {"bill": 1 + 5, "charge": 1111}),
        ("least of (charge(s, d), 1 $)", "", {"bill": 0, "charge": 1111}),
        ("charge(s, d)", " and size(s, d) is small", {"bill": 111, "charge": 1111}),
        ("charge(s, d)", " and weight(s, d) < 0 kg", {"bill": 0, "charge": 1111}),
    ],
)
def test_a_part_is_shown_when_its_whole_leaves_some_out(tmp_path, term, condition, expected):
    book = shop_rulebook(tmp_path, FORMULAS | {"1": BILL.format(term, condition)})
    draft = Draft(amendment_yaml("D", {"1(a)": CHARGE + "weight(s, d) * 3 $/kg"}))
    assert totals(preview(draft, FACTS, rules=wemrules.Rules(book))) == expected
