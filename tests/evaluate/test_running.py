"""Caps, supplied values, narrowing, totals and missing facts, on the shop rulebook."""

from decimal import Decimal
from fractions import Fraction

import polars as pl
import pytest
import wemrules
from support import shop_rulebook, table

FORMULAS = {
    "1": "takings(s: Shop, d: Day): $ = if sold(s, d) then weight(s, d) * rate(s, d) else 0",
    "2": """
        refund(s: Shop, m: Month): $ = least of (
          sum of takings(s, d) for d in Day of m,
          limit(s, m) - (sum of refund(s, k) for k in Month before m in the same Year))
    """,
    "3": "income(o: Owner, d: Day): $ = sum of takings(s, d) for s in Shop where owner(s, d) is o",
    "4": "price(s: Shop, d: Day): $/kg where sold(s, d) = takings(s, d) / weight(s, d)",
    "5": "careless(s: Shop, d: Day): $/kg = price(s, d)",
    "6": "grant(s: Shop, m: Month): $ = if size(s, m) is small then supplied else 0",
    "7": "deposit(s: Shop): $ as at opened(s, 2020-07-01) = limit(s, opened(s, 2020-07-01))",
}
SHOPS = """
    shop,from,owner,size,rate,limit,opened
    A,,ANN,small,2,100,2020-03-01
    B,,ANN,large,3,1000,2020-09-01
    B,2020-08-02,BOB,large,3,1000,2020-09-01
"""
SALES = "shop,day,weight A,2020-07-01,30 A,2020-08-01,30 A,2020-09-30,30 B,2020-08-01,1 B,2020-08-02,10"


@pytest.fixture
def run(tmp_path):
    rules = wemrules.Rules(shop_rulebook(tmp_path, FORMULAS))

    def run(amount, *, sales=SALES, supplied=None, using=wemrules.run, **options):
        facts = {"shops": table(SHOPS), "sales": table(sales) if isinstance(sales, str) else sales}
        if supplied:
            facts["supplied"] = table("clause,subject,period,value " + supplied)
        return using(amount, facts, rules=rules, **options)

    return run


def test_a_cap_carries_through_the_year(run):
    assert list(run("refund", only={"shop": "A"}).to_dict().values()) == [60, 40, 0]


def test_dates_narrow_what_is_shown_not_what_a_cap_counts(run):
    assert run("refund", only={"shop": "A"}, start="2020-08-01", end="2020-08-31").total == 40


def test_a_cap_that_binds_is_a_line_of_its_own(run):
    lines = run("refund", by="day,clause", only={"shop": "A", "month": "2020-08"}).to_dict()
    assert lines == {("2020-08-01", "1"): 60, ("", "2"): -20}


def test_a_capped_amount_cannot_be_narrowed_within_its_cap(run):
    with pytest.raises(wemrules.WemrulesError, match="cannot be narrowed to one day"):
        run("refund", only={"shop": "A", "day": "2020-08-01"})


def test_months_before_the_facts_must_be_supplied(run):
    late = "shop,day,weight A,2020-09-01,30"
    with pytest.raises(
        wemrules.WemrulesError, match=r"(?s)before the facts begin.*2020-07 to 2020-08.*2,<shop>,<month>"
    ):
        run("refund", sales=late)
    result = run("2", sales=late, only={"shop": "A"}, supplied="2,A,2020-07,50 refund,A,2020-08,25")
    assert list(result.to_dict().values()) == [50, 25, 25]


def test_a_supplied_value_replaces_one_amount_only(run):
    assert list(run("refund", only={"shop": "A"}, supplied="1,A,2020-07-01,5").to_dict().values()) == [
        5,
        60,
        35,
    ]


def test_an_amount_with_no_formula_must_be_supplied(run):
    with pytest.raises(wemrules.WemrulesError, match="grant, needed by clause 6"):
        run("grant", only={"month": "2020-07"})
    assert run("grant", supplied="grant,A,2020-07,8").total == 8


def test_owners_change_at_their_date(run):
    expected = {("ANN", "A"): 180, ("ANN", "B"): 3, ("BOB", "B"): 30}
    assert run("income", by="owner,shop").to_dict() == expected
    assert run("takings", by="owner,shop").to_dict() == expected
    assert run("takings", only={"owner": "BOB"}).total == 30


def test_a_narrowed_run_needs_only_its_own_facts(run):
    sales = SALES + " A,2020-08-02,"
    assert run("income", sales=sales, only={"shop": "B"}).total == 33
    why = run("income", sales=sales, only={"shop": "B", "day": "2020-08-01"}, using=wemrules.explain)
    assert (why.value, why.derivation.exact) == (3, "3")


def test_one_error_lists_every_missing_fact_in_ranges(run):
    with pytest.raises(wemrules.WemrulesError) as caught:
        run(
            "income",
            sales="shop,day,weight A,2020-07-01, A,2020-07-02, A,2020-07-03, A,2020-07-09, B,2020-07-04,",
        )
    for line in (
        "sales.weight, needed by clause 1",
        "A  2020-07-01 to 2020-07-03 (3 days)",
        "A  2020-07-09",
        "B  2020-07-04",
    ):
        assert line in str(caught.value)


def test_prices_are_not_added_up(run):
    assert run("price").total is None
    with pytest.raises(wemrules.WemrulesError, match="does not add up from one day to another"):
        run("price", by="shop,month")


def test_division_by_zero_shows_its_trace(run):
    with pytest.raises(
        wemrules.WemrulesError,
        match=r"(?s)division by zero, in price\(A, 2020-07-01\).*sales \(data frame\):1",
    ):
        run("price", sales="shop,day,weight A,2020-07-01,0")


def test_a_definition_cannot_be_used_outside_its_guard(run):
    with pytest.raises(wemrules.WemrulesError, match="price is used where it does not exist"):
        run("careless")


def test_an_amount_without_a_period_is_dated_by_as_at(run):
    assert run("deposit", by="shop,month").to_dict() == {("A", "2020-03"): 100, ("B", "2020-09"): 1000}
    assert run("deposit", start="2020-06-01").total == 1000


def test_a_mistyped_year_is_refused(run):
    with pytest.raises(wemrules.WemrulesError, match="at most 30 years"):
        run("income", sales=SALES + " A,2102-07-01,1")


def test_data_frames_go_in_and_come_out(run):
    sales = pl.DataFrame({"shop": ["A"], "day": ["2020-07-01"], "weight": [0.0625]})
    result = run("takings", sales=sales, by="shop", only={"shop": "A"})
    assert result.total == Fraction(1, 8)
    assert result.to_frame().rows() == [("A", Decimal("0.13"), "0.125")]
