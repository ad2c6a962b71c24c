"""A ledger with more to mark than it has bits for."""

from fractions import Fraction

import pytest
import wemrules
from support import shop_rulebook, table


@pytest.mark.slow
@pytest.mark.parametrize("count", [58, 59, 70])
def test_a_default_is_marked_however_many_clauses_are_reconstructed(tmp_path, count):
    """The factor's default of 1.5 gives the one line that read a default."""
    parts = {str(n): f"p{n}(s: Shop, d: Day): $ = 1 $" for n in range(2, count + 2)}
    whole = "a(s: Shop, d: Day): $ = 1 $ * factor(s, d)" + "".join(f" + p{n}(s, d)" for n in parts)
    file = shop_rulebook(tmp_path, {"1": whole, **parts}) / "rulebook" / "rules.yaml"
    first, second, rest = file.read_text().partition("  2:\n")
    file.write_text(first + second + rest.replace("legible", "reconstructed\n    assumes: Lost."))
    facts = {"shops": table("shop A"), "sales": table("shop,day,weight A,2020-01-01,5")}
    found = wemrules.ledger("1", facts, rules=wemrules.Rules(tmp_path))
    assert (found.total, found.by_stand_in["default"].total) == (count + Fraction(3, 2), Fraction(3, 2))
