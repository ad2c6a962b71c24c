"""Other rules are tried on the lines in question alone, and give them what a whole run would."""

import random

import numpy as np
import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table
from wemrules.analysis.scope.narrowing import narrowed_to_lines
from wemrules.analysis.scope.resolve import resolve_scope
from wemrules.analysis.settlement.joins import at_keys
from wemrules.analysis.settlement.totals import Grouping

FORMULAS = {
    "1": "sale(s: Shop, d: Day): $ = weight(s, d) * 2 $/kg",
    "2": "takings(o: Owner, d: Day): $ = sum of sale(s, d) for s in Shop where owner(s, d) is o",
    "3": "monthly(o: Owner, m: Month): $ = sum of takings(o, d) for d in Day of m",
    "4": "capped(o: Owner, m: Month): $ = least of (monthly(o, m), 3000 $)",
    "5": "yearly(o: Owner, y: Year): $ = sum of capped(o, m) for m in Month of y",
}
SHOPS = table("shop,owner,from A,O, B,O, C,P, B,P,2020-09-10")
DAYS = np.arange("2020-07-01", "2021-07-01", dtype="datetime64[D]").astype(str).tolist()


@pytest.mark.parametrize(
    "amount, by",
    [
        ("sale", ["owner", "month"]),
        ("takings", ["owner", "shop", "day", "clause"]),
        ("monthly", ["shop", "day"]),
        ("capped", ["owner", "shop", "month", "day"]),
        ("yearly", ["owner", "month"]),
        ("yearly", ["shop", "day"]),
    ],
)
def test_any_few_lines_have_the_figures_that_they_have_in_the_whole(tmp_path, amount, by):
    chance = random.Random(7)
    sales = [{"shop": s, "day": d, "weight": str(chance.randint(1, 50))} for s in "ABC" for d in DAYS]
    rules = wemrules.Rules(shop_rulebook(tmp_path, FORMULAS))
    scope = resolve_scope(amount, {"shops": SHOPS, "sales": sales}, rules)
    whole = Grouping(scope, by, before_limits=True).totals()
    # The line of a cap has no shop or day, and is the last of its month.
    for rows in ([len(whole.values) - 1], *(chance.sample(range(len(whole.values)), n) for n in (1, 3, 9))):
        some = whole[np.array(rows)]
        part = narrowed_to_lines(scope, dict(zip(by, some.keys, strict=True)), into_parts=False)
        totals = Grouping(part, by, before_limits=True).totals()
        assert at_keys(totals, some.keys, len(rows)).fractions() == some.values.fractions()
        assert len(totals.values) < len(whole.values)


def test_other_rules_need_facts_only_for_the_lines_in_question(tmp_path):
    """Before X a sale took the shop's own rate, which the facts give for A alone."""
    base = FORMULAS | {"1": "sale(s: Shop, d: Day): $ = weight(s, d) * rate(s, d)"}
    change = amendment_yaml("X", {"1": FORMULAS["1"]}, made="2019-01-01", commences="2020-01-01")
    facts = {
        "shops": table("shop,owner,rate A,O,3 B,O,"),
        "sales": table("shop,day,weight A,2020-07-01,10 B,2020-07-01,1 A,2020-07-02,20 B,2020-07-02,2"),
    }
    statement = table("shop,day,value A,2020-07-01,30 A,2020-07-02,60 B,2020-07-01,2 B,2020-07-02,4")
    rules = wemrules.Rules(shop_rulebook(tmp_path, base, x=change))
    found = wemrules.reconcile("takings", facts, statement, rules=rules)
    assert found.explained == {"matches the rules before X": 2}
