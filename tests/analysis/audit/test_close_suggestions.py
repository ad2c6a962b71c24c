"""A slip is suggested only for a figure that it gives. One shop is owed 1,000.004 $."""

import pytest
import wemrules
from support import shop_rulebook, table

FACTS = {"shops": table("shop,owner B,BOB"), "sales": table("shop,day,weight B,2020-01-01,1000.004")}


@pytest.fixture
def reconciled(tmp_path):
    formula = "pay(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * 1 $/kg"
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": formula}))

    def reconcile(statement, **more):
        (tmp_path / "s.csv").write_text(statement)
        return wemrules.reconcile("1", FACTS, tmp_path / "s.csv", rules=rules, **more)

    return reconcile


@pytest.mark.parametrize(
    ("figure", "tolerance", "suggested"),
    [
        ("3", 10, ""),
        ("450", 60, ""),
        ("1", 10, "matches a thousandth of our figure"),
        ("-1000.40", 1, "matches our figure with its sign reversed"),
        ("1000004", None, "matches 1,000 times our figure"),
        ("1000000", None, "matches 1,000 times our figure"),  # rounded to cents first
        ("1000002", None, ""),
    ],
)
def test_a_wide_tolerance_suggests_nothing_false(reconciled, figure, tolerance, suggested):
    (row,) = reconciled(f"shop,value\nB,{figure}\n", tolerance=tolerance).differences()
    assert row["explanation"] == suggested


def test_a_column_with_no_heading_is_named_by_its_position(reconciled):
    assert reconciled("shop,,value\nB,7,1000.00\n").not_compared == ("column 2 (no heading)",)
