"""A reading is settled only in the eras that it can change."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, write_files

PRICE = "price(s: Shop, d: Day): $/kg = {} $/kg"
DEARER = amendment_yaml("A", {"2": PRICE.format(3)}, made="2020-01-01", commences="2020-03-01")
READING = f"""format: 1
readings:
  free-before:
    summary: Said.
    reason: Why.
    versions: {{base: {{"2": {{summary: Other., formula: "{PRICE.format(0)}"}}}}}}
"""


@pytest.mark.parametrize(
    ("body", "change"),
    [
        # 10 kg at $2 is sold on the day before the amendment, and 100 kg at $3 on its first day.
        ("takings(s, d)", -20),
        ("takings(s, d) + (if month of d is month of previous d then 0 $ else takings(s, previous d))", -40),
    ],
)
def test_a_change_to_one_era_counts_wherever_it_is_read(tmp_path, body, change):
    formulas = {
        "1": f"pay(s: Shop, d: Day): $ = {body}",
        "2": PRICE.format(2),
        "3": "takings(s: Shop, d: Day): $ = weight(s, d) * price(s, d)",
    }
    shop_rulebook(tmp_path / "book", formulas, A=DEARER)
    files = {
        "book/rulebook/more.yaml": READING,
        "facts/shops.csv": "shop,owner\nS,O\n",
        "facts/sales.csv": "shop,day,weight\nS,2020-02-29,10\nS,2020-03-01,100\n",
    }
    write_files(tmp_path, files)
    found = wemrules.ledger("pay", tmp_path / "facts", rules=wemrules.Rules(tmp_path / "book")).readings
    assert [(each.change, each.gross) for each in found.effects] == [(change, -change)]


@pytest.mark.parametrize(
    ("formula", "change"),
    [
        # The fee is $5 and the takings are $20 on our reading, and $5 and nothing on the other.
        ("$ = fee(s, d) + takings(s, d)", -20),
        ("$ = fee(s, d) - (takings(s, d) - fee(s, d))", 20),
        ("$ = if sold(s, d) then fee(s, d) + (sum of fee(x, d) + takings(x, d) for x in Shop) else 0", -20),
        ("$ = if takings(s, d) > 0 then fee(s, d) + takings(s, d) else 0", -25),
        ("$ = sum of fee(x, d) + takings(x, d) for x in Shop where takings(x, d) > 0", -25),
        ("$ = least of (8 $, fee(s, d) + takings(s, d))", -3),
        ("$ = greatest of (10 $, fee(s, d) + takings(s, d))", -15),
        ("$ = (fee(s, d) + takings(s, d)) * (fee(s, d) + takings(s, d)) / 1 $", 25 - 625),
        ("$ = let both = fee(s, d) + takings(s, d); both + least of (8 $, both)", -23),
        ("$ where takings(s, d) > 0 = fee(s, d) + takings(s, d)", -25),
    ],
)
def test_a_term_is_left_out_only_where_it_is_the_same_under_both_readings(tmp_path, formula, change):
    formulas = {
        "1": f"pay(s: Shop, d: Day): {formula}",
        "2": PRICE.format(2),
        "3": "takings(s: Shop, d: Day): $ = weight(s, d) * price(s, d)",
        "4": "fee(s: Shop, d: Day): $ = 5 $",
    }
    shop_rulebook(tmp_path / "book", formulas)
    files = {
        "book/rulebook/more.yaml": READING,
        "facts/shops.csv": "shop,owner\nS,O\n",
        "facts/sales.csv": "shop,day,weight\nS,2020-02-29,10\n",
    }
    write_files(tmp_path, files)
    for only in ({}, {"owner": "O"}):
        found = wemrules.ledger("pay", tmp_path / "facts", rules=wemrules.Rules(tmp_path / "book"), only=only)
        assert [(each.change, each.gross) for each in found.readings.effects] == [(change, abs(change))]


def test_a_reading_that_moves_a_formula_changes_what_a_clause_number_supplies(tmp_path):
    fee, levy = "fee(s: Shop, d: Day): $ = 5 $", "levy(s: Shop, d: Day): $ = 1 $"
    formulas = {"1": "pay(s: Shop, d: Day): $ = weight(s, d) * 2 $/kg + fee(s, d) - levy(s, d)"}
    shop_rulebook(tmp_path / "book", formulas | {"2": fee, "3": levy})
    files = {
        "book/rulebook/more.yaml": f"""format: 1
readings:
  other-way-round:
    summary: Said.
    reason: Why.
    versions:
      base:
        "2": {{summary: Levy., formula: "{levy}"}}
        "3": {{summary: Fee., formula: "{fee}"}}
""",
        "facts/shops.csv": "shop,owner\nS,O\n",
        "facts/sales.csv": "shop,day,weight\nS,2020-02-29,10\n",
        "facts/supplied.csv": "clause,subject,period,value\n2,S,2020-02-29,100\n3,S,2020-02-29,30\n",
    }
    write_files(tmp_path, files)
    found = wemrules.reading_effects("pay", tmp_path / "facts", rules=wemrules.Rules(tmp_path / "book"))
    assert found.total == 20 + 100 - 30
    assert [found.total + each.change for each in found.effects] == [20 + 30 - 100]
