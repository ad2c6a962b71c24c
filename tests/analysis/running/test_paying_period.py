"""A line counts towards the period whose value holds it, wherever its own day lies."""

import wemrules
from support import shop_rulebook, write_files

FORMULAS = {
    "1": "pay(s: Shop, m: Month): $ = sum of takings(s, d) for d in Day of Year of m where sold(s, d)",
    "2": "takings(s: Shop, d: Day): $ = weight(s, d) * 2 $/kg",
}
FACTS = {
    "shops.csv": "shop,owner\nS,O\n",
    "sales.csv": "shop,day,weight\nS,2020-01-31,10\nS,2020-02-01,3\n",
}


def test_a_month_has_one_total_however_it_is_split(tmp_path):
    rules = wemrules.Rules(shop_rulebook(tmp_path / "book", FORMULAS))
    facts = write_files(tmp_path / "facts", FACTS)
    by_clause = wemrules.run("pay", facts, rules=rules, by=["month", "clause"]).to_dict()
    assert by_clause == {("2020-01", "2"): 26, ("2020-02", "2"): 26}
    lines = wemrules.ledger("pay", facts, rules=rules).lines()
    assert [(each["month"], each["day"], each["exact"]) for each in lines] == [
        (month, *sale)
        for month in ("2020-01", "2020-02")
        for sale in (("2020-01-31", "20"), ("2020-02-01", "6"))
    ]
