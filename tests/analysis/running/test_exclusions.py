"""A paragraph that is run alone, where the clause above it is hard to follow. A sells 5 kg and B 7 kg."""

import pytest
import wemrules
from support import only_warning, shop_rulebook, table

FACTS = {"shops": table("shop,rate A,0 B,1"), "sales": table("shop,day,weight A,2020-01-01,5 B,2020-01-01,7")}


def alone(folder, condition, uses=1):
    formulas = {
        "1": f"whole(s: Shop, d: Day): $ = if {condition} then {' + '.join(['part(s, d)'] * uses)} else 0",
        "1(a)": "part(s: Shop, d: Day): $ = weight(s, d) * 1 $/kg",
    }
    found = wemrules.run("part", FACTS, rules=wemrules.Rules(shop_rulebook(folder, formulas)))
    assert found.total == 12
    return found


@pytest.mark.parametrize(("uses", "words"), [(32, "$5.00 of it, for A, does not"), (33, "over 32 ways")])
def test_an_exclusion_is_named_however_often_the_paragraph_is_used(tmp_path, uses, words):
    assert words in only_warning(alone(tmp_path, "weight(s, d) > 6 kg", uses))


def test_many_uses_that_leave_nothing_out_are_quiet(tmp_path):
    assert alone(tmp_path, "weight(s, d) > 1 kg", 40).warnings == ()


def test_a_condition_with_no_value_is_named(tmp_path):
    text = only_warning(alone(tmp_path, "1 $/kg / rate(s, d) > 2"))
    assert "not certain that all of part counts in 1: division by zero, in whole(A, 2020-01-01)" in text
