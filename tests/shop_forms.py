"""Runs one formula over a few synthetic shops, under both evaluators."""

import pytest
import wemrules
from support import shop_rulebook, table, write_files

UNITS = "format: 1\nunits:\n  g: {means: 0.001 kg}\n  c: {means: 0.01 $}\n  tick: {means: 1/60 h}\n"
# A sells 10 kg, B 4 kg and C 12 kg on the 1st. B and C have the same rate.
FACTS = {
    "shops": table("shop,owner,size,rate A,ANN,small,2 B,ANN,large,3 C,BOB,large,3"),
    "sales": table(
        "shop,day,weight A,2020-02-01,10 B,2020-02-01,4 C,2020-02-01,12 "
        "B,2020-02-02,9 B,2020-02-03,4 B,2020-02-04,-1 B,2020-02-05,7"
    ),
}
ONLY = {"shop": "B", "day": "2020-02-01"}
SOLD = "for e in Day of Month of d where sold(s, e)"
LEVY = "levy(q: kg): $ = tiers of q | up to 1 kg: 2 $/kg | up to 3000 g: 50 c/kg | above 3000 g: 0.1 $/kg"


def rules_for(folder, unit, formula, **others):
    formulas = {"1": f"a(s: Shop, d: Day): {unit} = {formula}", "2": LEVY, **others}
    return wemrules.Rules(write_files(shop_rulebook(folder, formulas), {"rulebook/units.yaml": UNITS}))


def worked(rules, facts=FACTS, only=ONLY):
    """`explain` fails unless the tracing evaluator agrees with the column evaluator."""
    (value,) = wemrules.run("a", facts, rules=rules, only=only).to_dict().values()
    for full in (False, True):
        assert wemrules.explain("a", facts, rules=rules, only=only, full=full).value == value
    return value


def refusal(rules, facts=FACTS):
    with pytest.raises(wemrules.WemrulesError) as caught:
        wemrules.run("a", facts, rules=rules, only=ONLY)
    return str(caught.value)
