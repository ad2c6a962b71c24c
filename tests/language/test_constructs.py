"""Each construct of the language, under both evaluators."""

from fractions import Fraction

import pytest
import wemrules
from support import shop_rulebook, table

FACTS = {
    "shops": table("shop,owner,size,rate,opened A,ANN,small,2,2020-01-31 B,ANN,large,3, C,BOB,large,5,"),
    "sales": table("shop,day,weight A,2020-02-01,10 A,2020-02-29,1.5 B,2020-02-01,-4"),
}


@pytest.mark.parametrize(
    ("unit", "formula", "expected"),
    [
        ("number", "1 + 2 * 3 - 4 / 8", "6.5"),
        ("number", "10 − 3 – 2", 5),
        ("$", "100 $ / 3", "100/3"),
        ("$", "12.5% * 8 $  # a comment", 1),
        ("$", "round(-1.005 $, 0.01 $)", "-1.01"),
        ("kg", "abs(weight(s, d) - 12 kg)", 2),
        ("$", "weight(s, d) * 2 $/kg * factor(s, d) + bonus(s, d)", 30),
        ("number", "least of (3, 1, 2) + greatest of (3, 1, 2)", 4),
        ("kg", "sum of weight(s, e) for e in Day of Month of d where sold(s, e)", "11.5"),
        ("kg", "sum of weight(x, e) for e in Day of Year of d and x in Shop where sold(x, e)", "7.5"),
        ("kg", "least of weight(x, d) for x in Shop where sold(x, d)", -4),
        ("$/kg", "greatest of rate(x, d) for x in Shop where owner(x, d) is owner(s, d)", 3),
        ("number", "count of e in Day of Month of d", 29),
        ("number", "count of e in Day before d in the same Year", 31 + 31 + 30 + 31 + 30 + 31 + 31),
        ("yes/no", "any x in Shop where size(x, d) is large and sold(x, d)", "yes"),
        ("yes/no", "no x in Shop where rate(x, d) > 4 $/kg", "no"),
        ("yes/no", "size(s, d) is not one of (large) and not (1 >= 2) or 1 / (1 - 1) > 0", "yes"),
        ("yes/no", "opened(s, d) is given and limit(s, d) is not given", "yes"),
        ("Size", "if 1 <= 1 then large else small", "large"),
        ("date", "1 month after opened(s, d)", "2020-02-29"),
        ("date", "3 days before date of d", "2020-01-29"),
        # Friday, then Labour Day on Monday 2 March.
        ("date", "1 business day after 2020-02-28", "2020-03-03"),
        ("date", "1 business day after 2020-03-09", "2020-03-11"),
        ("date", "2 business days before 2020-01-03", "2020-01-01"),
        ("yes/no", "is_business_day(date of d)", "no"),
        ("date", "date(year of d, 6, 1)", "2020-06-01"),
        ("time", "4.5 h before 12:00 on date of end of d", "2020-02-02 07:30"),
        ("h", "end of Month of d - start of d", 29 * 24),
        ("h", "length of Year of d", 366 * 24),
        ("days", "date of d - 2019-12-31", 32),
        ("yes/no", "23:59 on date of d no later than date of d", "yes"),
        ("yes/no", "time of start of d < 00:01", "yes"),
        ("Day", "greatest of e for e in Day of Month of d where sold(s, e)", "2020-02-29"),
    ],
)
def test_construct(tmp_path, unit, formula, expected):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": f"a(s: Shop, d: Day): {unit} = {formula}"}))
    only = {"shop": "A", "day": "2020-02-01"}
    (value,) = wemrules.run("a", FACTS, rules=rules, only=only).to_dict().values()
    traced = wemrules.explain("a", FACTS, rules=rules, only=only, full=True).derivation.exact
    assert value == (expected if isinstance(value, str) else Fraction(expected))
    assert traced == str(expected)
