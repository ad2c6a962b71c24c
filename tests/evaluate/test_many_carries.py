"""Balances and caps for many subjects at once, against plain Python loops."""

import datetime as dt
import random
from fractions import Fraction

import pytest
import wemrules
from support import shop_rulebook
from wemrules.evaluate.columns import carries

DAYS = [dt.date(2020, 7, 1) + dt.timedelta(n) for n in range(70)]
FLOW = "weight(s, d) * 1 $/kg"
SHAPES = {
    f"greatest of (0, least of (40 $, a(s, previous d) + {FLOW}))": (
        lambda flow, past, day: max(0, min(40, past[-1] + flow))
    ),
    f"least of ({FLOW}, 12.25 $ - (sum of a(s, k) for k in Day before d in the same Month))": (
        lambda flow, past, day: min(flow, Fraction("12.25") - sum(past[len(past) + 1 - day.day :]))
    ),
    f"least of ({FLOW}, 5 $ - (sum of 1 $ - a(s, k) for k in Day of the 3 days before d))": (
        lambda flow, past, day: min(flow, 5 - sum(1 - each for each in past[-3:]))
    ),
    f"least of ({FLOW}, 9 $ - (sum of a(s, k) for k in Day of the 3 days before d where a(s, k) exists))": (
        lambda flow, past, day: min(flow, 9 - sum(past[-3:]))
    ),
    f"a(s, previous d) + a(s, previous d) + {FLOW}": lambda flow, past, day: 2 * past[-1] + flow,
}


@pytest.mark.parametrize("start", [0, 60])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shop_has_its_own_carry(tmp_path, monkeypatch, shape, start):
    draw, sales, supplied, expected, proposed = random.Random(start), [], [], {}, []
    for n, shop in enumerate("ABCDEFGH"):
        past = [n] * 3
        supplied += [
            {"clause": "a", "subject": shop, "period": f"2020-06-{d}", "value": n} for d in (28, 29, 30)
        ]
        for day in DAYS:
            tenths = draw.randint(-90, 100)
            sales.append({"shop": shop, "day": str(day), "weight": str(tenths / 10)})
            past.append(SHAPES[shape](Fraction(tenths, 10), past, day))
            if day >= DAYS[start] and past[-1]:
                expected[shop, str(day)] = past[-1]
    confirm = carries.Carries._agrees
    monkeypatch.setattr(
        carries.Carries, "_agrees", lambda *given: proposed.append(confirm(*given)) or proposed[-1]
    )
    facts = {
        "shops": [{"shop": shop, "owner": "ANN"} for shop in "ABCDEFGH"],
        "sales": sales,
        "supplied": supplied,
    }
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": f"a(s: Shop, d: Day): $ = {shape}"}))
    options = {"rules": rules, "start": str(DAYS[start])}
    assert wemrules.run("a", facts, **options).to_dict() == expected
    assert proposed and all(proposed)
    assert wemrules.ledger("a", facts, **options).total == sum(expected.values())
