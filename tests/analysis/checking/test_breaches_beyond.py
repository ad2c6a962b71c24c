"""Breaches that lie after a borrowed span."""

import wemrules
from support import only_warning, shop_rulebook, table


def test_a_fault_on_one_day_does_not_hide_a_breach_on_another(tmp_path):
    """A is in breach from the 10th, as 1/5 is under 0.5. From the 20th, B divides by zero."""
    rule = "ok(s: Shop, d: Day): requirement = date of d < opened(s, d) or 1 $/kg / rate(s, d) > 0.5"
    facts = {
        "shops": table("shop,opened,rate A,2020-01-10,5 B,2020-01-20,0"),
        "sales": table("shop,day,weight A,2020-01-01,5 A,2020-01-02,7"),
    }
    found = wemrules.comply(facts, rules=wemrules.Rules(shop_rulebook(tmp_path, {"1": rule})))
    assert "would breach it for A, 2020-01-10" in only_warning(found)
