"""Which earlier periods are skipped, which must be supplied, and what the user is told."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table
from wemrules.analysis.running.plan import make_plan
from wemrules.analysis.running.run import run_plan

EARLIER = "for k in Month before m in the same Year"
DUE = "due(s: Shop, m: Month): $ = sum of weight(s, d) * rate(s, d) for d in Day of m where sold(s, d)"
FACTS = {
    "shops": table("shop,owner,rate,limit A,ANN,2,100"),
    "sales": table("shop,day,weight A,2020-07-01,10 A,2020-08-01,20 A,2020-09-01,30 A,2020-10-01,40"),
}


def october(tmp_path, inserted):
    """`a` in October, by both evaluators, and what was skipped. The new provisions commence in September."""
    change = amendment_yaml("X", inserted, made="2020-01-01", commences="2020-09-01", action="insert")
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": DUE}, x=change))
    plan = make_plan("a", FACTS, rules)
    value = run_plan(plan, None).to_dict()["A", "2020-10"]
    assert wemrules.explain("a", FACTS, rules=rules, only={"month": "2020-10"}).value == value
    return value, sorted(plan.context.skipped)


LEVY = "levy(s: Shop, m: Month): $ = due(s, m) / 10"
SKIPPED = [("levy", "2020-07"), ("levy", "2020-08")]


@pytest.mark.parametrize(
    ("formula", "value", "skipped"),
    [
        ("sum of due(s, k)", 20 + 40 + 60, []),
        ("sum of levy(s, k)", 6, SKIPPED),
        ("sum of due(s, k) + levy(s, k)", 126, SKIPPED),
        ("sum of least of (levy(s, k), 5 $)", 5, SKIPPED),
        ("sum of 1 $", 3, []),
    ],
)
def test_only_an_amount_that_did_not_exist_is_skipped(tmp_path, formula, value, skipped):
    inserted = {"2": LEVY, "3": f"a(s: Shop, m: Month): $ = {formula} {EARLIER}"}
    assert october(tmp_path, inserted) == (value, skipped)


def test_a_new_cap_starts_when_it_commences(tmp_path):
    inserted = {
        "2": f"a(s: Shop, m: Month): $ = least of (due(s, m), limit(s, m) - (sum of a(s, k) {EARLIER}))"
    }
    assert october(tmp_path, inserted) == (100 - 60, [("a", "2020-07"), ("a", "2020-08")])


def test_another_name_for_an_old_amount_is_no_new_amount(tmp_path):
    inserted = {
        "2": "owed(s: Shop, m: Month): $ = due(s, m)",
        "3": f"a(s: Shop, m: Month): $ = sum of owed(s, k) {EARLIER}",
    }
    assert october(tmp_path, inserted) == (120, [])


def capped(tmp_path, facts):
    formulas = {
        "1": DUE.replace("rate(s, d)", "price(d)"),
        "2": f"a(s: Shop, m: Month): $ = least of (due(s, m), limit(s, m) - (sum of a(s, k) {EARLIER}))",
    }
    folder = shop_rulebook(tmp_path, formulas)
    (folder / "rulebook" / "prices.yaml").write_text(
        "format: 1\ntables:\n  prices:\n    keys: {day: Day}\n    columns: {price: $/kg}\n"
    )
    return wemrules.run("a", FACTS | facts, rules=wemrules.Rules(folder), only={"month": "2020-10"})


@pytest.mark.parametrize("stray", ["2020-07-31", "2020-09-30", "2019-01-01"])
def test_a_stray_row_in_another_table_does_not_make_months_zero(tmp_path, stray):
    facts = {"sales": FACTS["sales"][3:], "prices": table(f"day,price {stray},2 2020-10-01,2")}
    with pytest.raises(
        wemrules.WemrulesError, match=r"before the facts begin \(rows in .*\s+A  2020-07 to 2020-09"
    ):
        capped(tmp_path, facts)


def test_months_with_no_rows_amid_the_facts_are_warned_of(tmp_path):
    facts = {"sales": FACTS["sales"][::3], "prices": table("day,price 2020-07-01,2 2020-10-01,2")}
    assert any(
        "2020-08 to 2020-09, where the facts have no rows" in each
        for each in capped(tmp_path, facts).warnings
    )
    facts["supplied"] = table("clause,subject,period,value a,A,2020-08,0 a,A,2020-09,50")
    result = capped(tmp_path, facts)
    assert (result.total, result.warnings) == (100 - 20 - 50, ())


def test_a_table_of_events_may_begin_late(tmp_path):
    prices = " ".join(f"2020-{month:02}-{day:02},2" for month in range(7, 11) for day in (1, 2))
    result = capped(tmp_path, {"sales": FACTS["sales"][3:], "prices": table(f"day,price {prices}")})
    assert (result.total, result.warnings) == (80, ())
