"""An explanation accounts for a zero by its subject's own facts, and its figures cannot be misread."""

import pytest
import wemrules
from support import shop_rulebook
from wemrules.present.writers.text_derivations import derivation_lines

FORMULAS = {
    "1": "owned(o: Owner, d: Day): number = count of s in Shop "
    "where size(s, d) is large and owner(s, d) is o",
    "3": "age(s: Shop, d: Day): number = if year of d >= 2019 then greatest of (year of d, 2001) else 0",
    "2": "net(s: Shop, d: Day): $ = 9 $ - (if size(s, d) is small then limit(s, d) else 0)",
}


def explained(tmp_path, amount, only, others=1, full=False):
    shops = [("MINE", "ANN", "small"), *((f"THEIRS{n}", "BOB", "large") for n in range(others))]
    rows = [{"shop": s, "from": "2019-01-01", "owner": o, "size": z, "limit": "5"} for s, o, z in shops]
    rules = wemrules.Rules(shop_rulebook(tmp_path, FORMULAS))
    why = wemrules.explain(amount, {"shops": rows}, rules=rules, only=only | {"day": "2020-01-31"})
    return why, " ".join(derivation_lines(why.derivation, full=full, quoted={}))


@pytest.mark.parametrize("others", [1, 20])
def test_a_zero_is_explained_by_the_subjects_own_members(tmp_path, others):
    why, text = explained(tmp_path, "owned", {"owner": "ANN"}, others)
    assert why.value == 0
    assert "MINE" in text and "small" in text
    assert "THEIRS" not in text and "BOB" not in text


@pytest.mark.parametrize("full", [False, True])
def test_a_positive_figure_is_never_alone_in_brackets(tmp_path, full):
    why, text = explained(tmp_path, "net", {"shop": "MINE"}, full=full)
    assert why.value == 4
    assert "- $5.00" in text and "($5.00)" not in text


@pytest.mark.parametrize("full", [False, True])
def test_a_year_has_no_comma(tmp_path, full):
    why, text = explained(tmp_path, "age", {"shop": "MINE"}, full=full)
    assert why.value == 2020 and "2001" in text and "2,0" not in text
