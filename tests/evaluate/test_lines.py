"""How shared formulas and tiered charges split into lines."""

import pytest
import wemrules
from support import shop_rulebook, table

FACTS = {
    "shops": table("shop,owner,rate,limit A,ANN,2,1 B,ANN,2,1"),
    "sales": table("shop,day,weight A,2020-07-01,30 B,2020-07-01,7"),
}
SOLD = "(sum of weight(s, d) for s in Shop where owner(s, d) is o)"


@pytest.mark.parametrize(
    "twice",
    [
        "f{0}(s, d) + f{0}(s, d)",
        "f{0}(s, d) + g{0}(s, d)",
        "g{0}(s, d) + (if sold(s, d) then f{0}(s, d) else 0)",
    ],
)
def test_routes_that_meet_give_one_line(tmp_path, twice):
    formulas = {"100": "f0(s: Shop, d: Day): $ = weight(s, d) * rate(s, d)"}
    for n in range(25):
        formulas[f"{n + 1}"] = f"f{n + 1}(s: Shop, d: Day): $ = {twice.format(n)}"
        formulas[f"{n + 1}A"] = f"g{n}(s: Shop, d: Day): $ = f{n}(s, d)"
    lines = wemrules.ledger("f25", FACTS, rules=wemrules.Rules(shop_rulebook(tmp_path, formulas))).to_frame()
    assert lines.select("shop", "clause", "exact").rows() == [
        ("A", "100", str(60 << 25)),
        ("B", "100", str(14 << 25)),
    ]


@pytest.mark.parametrize("quantity", ["q(o, d)", SOLD])
@pytest.mark.parametrize(
    "fee",
    [
        "5 $/kg * least of (@, 10 kg) + 3 $/kg * greatest of (0, @ - 10 kg)",
        "5 $/kg * @ - 2 $/kg * greatest of (0, @ - 10 kg)",
        "least of (5 $/kg * @, 50 $) + greatest of (0, 3 $/kg * @ - 30 $)",
        "if @ > 10 kg then 50 $ + 3 $/kg * (@ - 10 kg) else 5 $/kg * @",
        "tiers of @ | up to 10 kg: 5 $/kg | above 10 kg: 3 $/kg",
    ],
)
def test_no_shop_has_a_part_of_a_tiered_fee(tmp_path, fee, quantity):
    formulas = {
        "1": "a(o: Owner, d: Day): $ = fee(o, d) + (sum of limit(s, d) for s in Shop where owner(s, d) is o)",
        "2": f"fee(o: Owner, d: Day): $ = {fee.replace('@', quantity)}",
        "3": f"q(o: Owner, d: Day): kg = {SOLD}",
    }
    rules = wemrules.Rules(shop_rulebook(tmp_path, formulas))
    assert wemrules.run("a", FACTS, rules=rules, by="shop").to_dict() == {
        ("A",): 1,
        ("B",): 1,
        ("",): 10 * 5 + 27 * 3,
    }
    with pytest.raises(wemrules.WemrulesError, match="has no part for each shop"):
        wemrules.run("fee", FACTS, rules=rules, by="shop")


def test_a_hint_does_not_ask_for_the_key_that_was_given(tmp_path):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": "a(s: Shop, t: Shop): yes/no = s is t"}))
    with pytest.raises(wemrules.WemrulesError, match="each pair of one shop and another"):
        wemrules.run("a", FACTS, rules=rules, by="shop")


@pytest.mark.parametrize(
    ("formula", "split"),
    [
        ("least of (@, 50 $)", {"": 50, "C": 8}),
        ("least of (@, 50 $) / 2", {"": 25, "C": 4}),
        ("greatest of (@, 10 $)", {"A": 60, "B": 14, "": 10}),
        ("greatest of (0, @ - 50 $)", {"": 24}),
        ("least of (@, 80 $)", {"A": 60, "B": 14, "C": 8}),
    ],
)
def test_no_shop_has_a_part_of_a_total_that_a_limit_changes(tmp_path, formula, split):
    """ANN's shops come to 60 and 14, and BOB's to 8."""
    formulas = {
        "1": f"a(o: Owner, d: Day): $ = {formula.replace('@', 'q(o, d)')}",
        "2": f"q(o: Owner, d: Day): $ = 2 $/kg * {SOLD}",
    }
    facts = {
        "shops": table("shop,owner A,ANN B,ANN C,BOB"),
        "sales": table("shop,day,weight A,2020-07-01,30 B,2020-07-01,7 C,2020-07-01,4"),
    }
    rules = wemrules.Rules(shop_rulebook(tmp_path, formulas))
    found = wemrules.run("a", facts, rules=rules, by="shop").to_dict()
    assert {shop: value for (shop,), value in found.items()} == split
    assert wemrules.ledger("a", facts, rules=rules).total == sum(split.values())


@pytest.mark.parametrize("question", [wemrules.run, wemrules.ledger])
def test_a_value_too_large_for_a_frame_is_refused_in_words(tmp_path, question):
    formulas = {"1": "a(s: Shop, d: Day): $ = weight(s, d) * 1000000000000000000 $/kg * 1000000000000000000"}
    with pytest.raises(wemrules.WemrulesError, match="more than 36 digits"):
        question("a", FACTS, rules=wemrules.Rules(shop_rulebook(tmp_path, formulas))).to_frame()
