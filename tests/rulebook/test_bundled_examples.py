"""The examples beside the rules hold, and the demo's facts serve every amount and requirement."""

from fractions import Fraction

import pytest
import wemrules
from wemrules.analysis.checking.comply import comply
from wemrules.analysis.checking.examples import run_examples


@pytest.mark.slow
def test_every_example_holds_and_every_branch_is_reached():
    results = run_examples()
    assert (results.failures, results.unreached) == ((), ())
    assert results.reached == results.targets > 0


@pytest.fixture(scope="module")
def facts(example_facts):
    return wemrules.Facts(example_facts)


# Each is worked from the rows of rulebook/examples/demo.yaml. October has 1,488 intervals.
PROGRAMME_DEFICIT = (20 - (30 - 12)) * Fraction("1.85") * 1488
PROGRAMME_REFUND = 2 * 12 * 11000 * (20 - (30 - 16)) // (2 * 24) + PROGRAMME_DEFICIT
BASELOAD_FEES = -Fraction("0.5") * 496 * Fraction("286.2")
OCTOBER, JUNE = {"month": "2011-10"}, {"month": "2011-06"}
VALUES = [
    ("9.3.7", {"participant": "BANKSIA", **OCTOBER}, 1),
    ("9.13.1", {"participant": "STATE_GEN", **OCTOBER}, BASELOAD_FEES),
    ("9.14.1", {"participant": "STATE_GEN", **OCTOBER}, 2200000 + 557000 + 9500 - 130 + BASELOAD_FEES),
    ("4.26.1A", {"facility": "PROGRAMME", **OCTOBER}, PROGRAMME_DEFICIT),
    ("4.26.1B", {"participant": "ACACIA", "month": "2011-09"}, 95000),
    ("4.26.2D", {"facility": "PROGRAMME", "interval": "2011-10-01 08:00"}, 6),
    ("4.26.3A", {"facility": "PROGRAMME", **OCTOBER}, PROGRAMME_REFUND),
    ("4.26.3A", {"facility": "MILL", "month": "2011-07"}, 12 * 11000 * 3 // (2 * 24)),
    ("4.26.3", {"participant": "ACACIA", "month": "2011-09"}, 150000 - 90000),
    ("4.26.2E", {"participant": "BANKSIA", **OCTOBER}, PROGRAMME_REFUND),
    ("4.25.4(b)", {}, Fraction("17.5")),
    ("4.25.4E", {}, 12 * 11000 * 2),
    ("5.4.8", {"tender": "MILL_BID"}, 200000 + 180 * 120 // 12),
    ("5.8.1", {"contract": "NCS_PEAKER", **JUNE}, 950000 - 80 * 11000),
    ("5.8.5", {"procurement": "EAST_LINE"}, 8000 + 12000 + 31000 - 45000),
    ("9.12.1", {"participant": "ACACIA", **JUNE}, 70000),
    ("9.12.2", JUNE, 70000),
    ("9.14.2", JUNE, -70000),
    ("2.37.6", {"day": "2011-06-30"}, 3 * (950000 + 200000)),
    ("5.9.3", {"contract": "NCS_PEAKER"}, 5 * Fraction("1.02") * Fraction("44.48")),
    ("9.24.3A(a)", {"payee": "ACACIA", **JUNE}, 90000 * 90000 // 150000),
    ("2.38.5", {}, 730000 * Fraction("0.0475") * 13 / 365 - 25),
    ("6.12.1(h)", {"facility": "PEAKER"}, 2),
]


@pytest.mark.slow
@pytest.mark.parametrize(("amount", "only", "value"), VALUES)
def test_the_demo_facts_run_and_explain_every_amount(facts, amount, only, value):
    result = wemrules.run(amount, facts)
    assert any(result.to_dict().values())
    assert result.warnings == ()
    why = wemrules.explain(amount, facts, only=only)
    assert why.value == Fraction(why.derivation.exact) == value


@pytest.mark.slow
def test_one_facilitys_part_of_a_fee_can_be_explained(facts):
    why = wemrules.explain("MPFSA", facts, only={"facility": "BASELOAD", **OCTOBER})
    assert Fraction(why.derivation.exact) == BASELOAD_FEES


@pytest.mark.slow
def test_the_demo_facts_have_breaches_and_keep_them_apart_from_what_is_not_checked(facts):
    found = comply(facts)
    assert [(each.clause, each.due, each.done) for each in found.breaches] == [
        ("4.25A.1", "2011-11-30", "2011-12-02"),
        ("5.3A.1", "2011-10-03", "2011-10-04"),
    ]
    assert [each.clause for each in found.outcomes if each.status == "not checked"] == ["2.29.5K"]
    assert found.idle == ("2.29.5H", "2.29.5M", "2.29.9C", "2.33.4(d)(ii)", "4.8.3(e)", "4.25.10")
    assert found.warnings == ()


@pytest.mark.parametrize(
    ("amount", "by"), [("5.4.8", "procurement"), ("required_support", "support"), ("cover", "support")]
)
def test_rival_tenders_and_standing_balances_have_no_total(facts, amount, by):
    with pytest.raises(wemrules.WemrulesError, match="does not add up"):
        wemrules.run(amount, facts, by=by)


@pytest.mark.slow
def test_a_previews_warning_names_the_one_amount_that_gives_it(facts):
    found = wemrules.preview("RC_2010_11", facts, start="2011-06-01", end="2011-06-30")
    (outside,) = [text for text in found.warnings if "outside the facts" in text]
    assert outside.split(": ")[0] in {effect.amount for effect in found.effects}


@pytest.mark.parametrize("clause", ["5.2.2", "5.3.8", "certification_has_not_lapsed"])
def test_a_definition_cannot_be_breached(facts, clause):
    found = comply(facts, clause)
    assert not found.outcomes and [each.code for each in found.diagnostics] == ["no-duty"]
