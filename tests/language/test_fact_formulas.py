"""An amendment may work out what the facts used to give."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table

FORMULAS = {
    "1": "takings(s: Shop, m: Month): $ = sum of weight(s, d) * rate(s, d) "
    "for d in Day of m where sold(s, d)",
    "2": "yesterday(s: Shop, d: Day): kg = weight(s, previous d)",
    "3": "opening(s: Shop, m: Month): $/kg = if rate(s, m) is given then rate(s, m) else 0",
}
FACTS = {
    "shops": table("shop,owner,size,rate A,ANN,small,2"),
    "sales": table("shop,day,weight A,2020-02-09,1 A,2020-02-10,10 A,2020-03-01,100"),
}


def amended(folder, formula):
    change = amendment_yaml("X", {"9": formula}, made="2020-01-01", commences="2020-02-10", action="insert")
    return wemrules.Rules(shop_rulebook(folder, FORMULAS, x=change))


def displaced(result):
    return [each for each in result.warnings if "works out" in each]


def test_every_user_follows_from_the_day_that_it_commences(tmp_path):
    rules = amended(tmp_path, "rate(s: Shop, d: Day): $/kg = 5 $/kg")
    result = wemrules.run("takings", FACTS, rules=rules)
    assert result.to_dict() == {("A", "2020-02"): 1 * 2 + 10 * 5, ("A", "2020-03"): 500}
    assert "the rate column" in displaced(result)[0]
    assert wemrules.explain("takings", FACTS, rules=rules, only={"month": "2020-02"}).value == 52
    opening = wemrules.run("opening", FACTS, rules=rules, start="2020-02-01", end="2020-03-31")
    assert opening.to_dict() == {("A", "2020-02"): 2, ("A", "2020-03"): 5}
    assert wemrules.check(rules=rules).findings == ()


def test_the_ledger_credits_the_amendment(tmp_path):
    rules = amended(tmp_path, "rate(s: Shop, d: Day): $/kg = 5 $/kg")
    lines = wemrules.ledger("takings", FACTS, rules=rules).to_frame().to_dicts()
    assert {line["exact"]: "X" in line["amendment"] for line in lines} == {
        "2": False,
        "50": True,
        "500": True,
    }


def test_the_fact_is_not_needed_and_then_nothing_is_said(tmp_path):
    rules = amended(tmp_path, "rate(s: Shop, d: Day): $/kg = 5 $/kg")
    facts = FACTS | {"shops": table("shop,owner A,ANN")}
    result = wemrules.run("takings", facts, rules=rules, only={"month": "2020-03"})
    assert (list(result.to_dict().values()), displaced(result)) == ([500], [])


def test_an_earlier_period_still_reads_the_fact(tmp_path):
    rules = amended(tmp_path, "weight(s: Shop, d: Day): kg = 7 kg")
    result = wemrules.run("yesterday", FACTS, rules=rules, start="2020-02-10", end="2020-02-11")
    assert result.to_dict() == {("A", "2020-02-10"): 1, ("A", "2020-02-11"): 7}


def test_supplied_is_the_fact_itself(tmp_path):
    rules = amended(tmp_path, "weight(s: Shop, d: Day): kg = least of (supplied, 20 kg)")
    result = wemrules.run("takings", FACTS, rules=rules)
    assert (result.to_dict(), displaced(result)) == ({("A", "2020-02"): 22, ("A", "2020-03"): 40}, [])


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("rate(s: Shop, m: Month): $/kg = 0", "start it rate(shop: Shop, day: Day): $/kg"),
        ("owner(s: Shop, d: Day): Owner = supplied", "already the name of a fact"),
        ("rate(s: Shop, d: Day): $/kg = if sold(s, d) then 0 else supplied", "`is given` is unclear"),
    ],
)
def test_a_formula_that_cannot_take_its_place_is_a_finding(tmp_path, formula, said):
    findings = wemrules.check(rules=amended(tmp_path, formula)).findings
    assert any(said in f"{each.message} {each.hint}" for each in findings)


def test_is_given_follows_the_rules_of_the_period_that_it_asks_about(tmp_path):
    formulas = {
        "1": "a(s: Shop, m: Month): number = count of d in Day of m where limit(s, d) is given",
        "2": "b(s: Shop, d: Day): $ = if limit(s, previous d) is given then limit(s, previous d) else 1 $",
    }
    new = {"9": "limit(s: Shop, d: Day): $ = 5 $"}
    change = amendment_yaml("X", new, made="2020-01-01", commences="2020-02-10", action="insert")
    rules = wemrules.Rules(shop_rulebook(tmp_path, formulas, x=change))
    assert list(wemrules.run("a", FACTS, rules=rules).to_dict().values()) == [29 - 9, 31]
    assert wemrules.explain("a", FACTS, rules=rules, only={"month": "2020-02"}).value == 20
    days = {"start": "2020-02-10", "end": "2020-02-11"}
    assert list(wemrules.run("b", FACTS, rules=rules, **days).to_dict().values()) == [1, 5]
    assert wemrules.ledger("b", FACTS, rules=rules, **days).total == 6
    assert wemrules.check(rules=rules).findings == ()


def test_a_later_formula_does_not_change_how_earlier_periods_read_the_fact(tmp_path):
    new = {"9": "factor(s: Shop, d: Day): number = 2"}
    change = amendment_yaml("X", new, made="2020-01-01", commences="2020-02-10", action="insert")
    formulas = {"1": "a(s: Shop, d: Day): number = sum of factor(s, k) for k in Day of the 3 days up to d"}
    rules = wemrules.Rules(shop_rulebook(tmp_path, formulas, x=change))
    facts = FACTS | {"sales": table("shop,day,factor A,2020-02-09,1")}
    with pytest.raises(wemrules.WemrulesError, match="sales") as caught:
        wemrules.run("a", facts, rules=rules)
    assert "supplied" not in str(caught.value)


def test_a_month_that_reads_it_once_is_warned_of_a_change_within_it(tmp_path):
    rules = amended(tmp_path, "rate(s: Shop, d: Day): $/kg = 5 $/kg")
    facts = FACTS | {"shops": table("shop,from,owner,rate A,2019-01-01,ANN,2 A,2020-01-15,ANN,3")}
    result = wemrules.run("opening", facts, rules=rules, start="2020-01-01", end="2020-03-31")
    assert list(result.to_dict().values()) == [2, 3, 5]
    assert "rate(A) in the Month 2020-01" in str(result.warnings)
    assert "how rate is found changes within the Month 2020-02" in str(result.warnings)
