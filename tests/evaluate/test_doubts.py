"""A run says when the values show that a formula may not do what its writer meant."""

import pytest
import wemrules
from shop_forms import FACTS, ONLY, refusal, rules_for, worked
from support import table

FEW = "sum of weight(x, d) for x in Shop where {} with the {} highest weight(x, d)"


def said(rules):
    return [
        each for each in wemrules.run("a", FACTS, rules=rules, only=ONLY).warnings if "rules.yaml" in each
    ]


@pytest.mark.parametrize(
    ("formula", "value", "warning"),
    [
        (FEW.format("yes", 4), 26, "asks for 4 members, but there are only 3 for a(B, 2020-02-01)"),
        (FEW.format("no", 2), 0, "asks for 2 members, but there are only 0"),
        (FEW.format("yes", 3), 26, ""),
        ("let n = least of (4, (count of y in Shop)); " + FEW.format("yes", "n"), 26, ""),
        (
            "table by 9 kg | up to 10 kg: 1 kg | up to weight(s, d): 2 kg",
            1,
            "4 kg, and that of the band before",
        ),
        ("table by 9 kg | from 1 kg: 1 kg | from weight(s, d): 2 kg", 2, ""),
        ("table by d | from 2020-01-01: 1 kg | from date(2019, 1, 1): 2 kg", 2, "limit is 2019-01-01"),
        ("table by 1 $ | up to 5 $: 1 kg | up to limit(s, d): 2 kg", 1, ""),
    ],
)
def test_too_few_members_and_bands_out_of_order(tmp_path, formula, value, warning):
    rules = rules_for(tmp_path, "kg", formula)
    assert worked(rules) == value
    assert [warning in each for each in said(rules)] == [True] * bool(warning)


@pytest.mark.parametrize(
    "rows",
    [
        "any, from 0: 1 | large, from 3 kg: 2",
        "small or large, from 0: 1 | large, from 3 kg: 2",
        "any, up to 9 kg: 1 | large, up to 5 kg: 2",
        "large, from 1 kg: 1 | large, 4 kg: 2",
        "large, from 1 kg: 1 | large, from 9 kg: 3 | large, 4 kg or 5 kg: 2",
    ],
)
def test_a_row_within_an_earlier_band_is_refused(tmp_path, rows):
    formula = f"table by size(s, d), weight(s, d) | {rows}"
    assert "can never apply" in refusal(rules_for(tmp_path, "number", formula))


@pytest.mark.parametrize(
    "rows",
    [
        "large, from 3 kg: 2 | any, from 0: 1",
        "any, below 4 kg: 1 | large, 4 kg: 2",
        "any, above 4 kg: 1 | large, from 4 kg: 2",
        "any, up to 3 kg: 1 | large, up to 5 kg: 2",
    ],
)
def test_a_row_beyond_an_earlier_band_applies(tmp_path, rows):
    assert worked(rules_for(tmp_path, "number", f"table by size(s, d), weight(s, d) | {rows}")) == 2


@pytest.mark.parametrize("test", ["holder(x, d) is owner(s, d)", "keeper(d, x) is holder(s, d)"])
def test_a_name_for_an_owner_passes_over_a_shop_that_is_not_open(tmp_path, test):
    names = "holder(s: Shop, d: Day): Owner = owner(s, d)\nkeeper(e: Day, y: Shop): Owner = holder(y, e)"
    rules = rules_for(tmp_path, "number", f"count of x in Shop where {test}", **{"3": names})
    shops = table("shop,from,owner A,2020-01-01,ANN B,2020-01-01,ANN C,2021-01-01,ANN")
    assert worked(rules, FACTS | {"shops": shops}) == 2
