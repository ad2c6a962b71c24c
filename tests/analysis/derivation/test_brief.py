"""The short explanation says what made a value, and hides nothing that it rests on."""

import json
import re
from contextlib import suppress
from fractions import Fraction

import pytest
import random_rules
import wemrules
from hypothesis import example, given, settings
from hypothesis import strategies as st
from shop_forms import FACTS, ONLY, SOLD, rules_for
from support import BOUNDARIES, shop_rulebook, table
from wemrules.analysis.derivation.brief import brief_of
from wemrules.present.layouts.explanation import explanation_document
from wemrules.present.writers.text import document_text


def told(why, full=False):
    lines = list(document_text(explanation_document(why, "--facts facts", full=full)))
    return " ".join(" ".join(lines).replace("│", " ").split())


def on_shop(folder, unit, formula, facts=FACTS, **others):
    return told(wemrules.explain("a", facts, rules=rules_for(folder, unit, formula, **others), only=ONLY))


def payment(**only):
    return wemrules.explain("6.17.6", BOUNDARIES / "facts", only=only)


@pytest.mark.slow
def test_it_leads_with_what_made_the_money_and_names_what_it_folds_away():
    text = told(payment(participant="BRAVO", interval="2011-10-01 08:00"))
    title = "Dispatch Instruction Payment (DIP), clause 6.17.6, BRAVO, 2011-10-01 08:00: $4,900.00"
    assert text.startswith(f"{title} $2,800.00 of it is the Payment for curtailment for ")
    for expected in (
        "under 6.17.6(d): 7 MWh × $400/MWh.",
        "under 6.17.6(d): 6 MWh × $350/MWh.",
        "[6.17.6(d)(i), RC_2010_29 from 2011-10-01 08:00, RECONSTRUCTED]",
        "Of 6 MWh, 7 MWh and 9.5 MWh, the least is the first.",
        "is -8 MWh. [meter.csv:5]",
        "(ncs_mwh) is 0 MWh. [dispatch.csv:14, default]",
        "Relevant Demand (relevant_demand_mw) is 25 MW. [facilities.csv:5, supplied",
        "Folded away, as each comes to nothing: Payment for departing from a plan under 6.17.6(b), ",
    ):
        assert expected in text
    assert "takes `" not in text and "(f, t)" not in text


def test_a_zero_says_what_stopped_the_payment():
    text = told(payment(facility="EGC_1", interval="2009-06-01 10:00"))
    assert "is $0.00." in text and "because the answer to “Excluded from the payment” is yes" in text
    assert "(is_egc): yes. [participants.csv:4]" in text


def test_records_keep_the_released_spelling_and_gain_no_keys():
    why = payment(participant="BRAVO", interval="2011-10-01 08:00")
    record = json.dumps(why.to_dict()["derivation"])
    assert why.derivation.shown == "4,900.00 $" and "7 MWh * 400 $/MWh" in record
    assert "Dispatch Instruction Payment" not in record and "title" not in record and "traced" not in record


@pytest.mark.parametrize(
    ("unit", "formula", "expected"),
    [
        ("yes/no", "weight(s, d) > 5 kg", "because weight is 4 kg, which is not more than 5 kg."),
        ("$", "if size(s, d) is small then 5 $ else 0 $", "This is because size is large, not small."),
        ("$", "1 $ + (if weight(s, d) >= 4 kg then 2 $ else 0 $)", "One part is $2.00 because weight is"),
        ("$", "table by size(s, d) | small: 1 $ | large: 2 $", "It takes the row `large`, as size is large."),
        ("$", "levy(weight(s, d))", "The tier above 3 kg takes 1 kg, at $0.10/kg."),
        ("kg", f"50 kg - (sum of weight(s, e) {SOLD})", "└ One part is 23 kg, which is the sum over 5 days."),
        ("date", "greatest of (date of d, 2020-03-01)", "is 2020-03-01, which is the latest of ("),
        ("kg", f"sum of weight(s, e) {SOLD}", "is 23 kg, which is the sum over 5 days."),
        ("kg", f"sum of weight(s, e) {SOLD}", "2 other days, not listed, add 3 kg."),
        ("kg", f"average of weight(s, e) {SOLD}", "The average of 5 days, whose total is 23 kg."),
        ("kg", "let w = weight(s, d) * 2; w + w", "w is 8 kg, which is 4 kg × 2."),
        ("kg", "least of (weight(s, d), 3 kg)", "Of 4 kg and 3 kg, the least is the second."),
    ],
)  # fmt: skip
def test_each_form_is_told_in_a_sentence(tmp_path, unit, formula, expected):
    assert expected in on_shop(tmp_path, unit, formula)


def test_an_input_first_read_in_a_folded_part_is_still_shown_where_it_counts(tmp_path):
    parts = {
        "3": "nil(s: Shop, d: Day): kg = if weight(s, d) > 9 kg then 1 kg else 0 kg",
        "4": "paid(s: Shop, d: Day): kg = 2 * weight(s, d)",
    }
    text = on_shop(tmp_path, "kg", "nil(s, d) + paid(s, d)", **parts)
    assert "weight is 4 kg. [sales" in text and "Folded away, as it comes to nothing: nil under 3." in text


def test_a_supplied_value_behind_a_folded_part_is_named(tmp_path):
    parts = {"3": "nil(s: Shop, d: Day): kg = 2 * inner(s, d)", "4": "inner(s: Shop, d: Day): kg = 1 kg"}
    supplied = table("clause,subject,period,value 4,B,2020-02-01,0")
    text = on_shop(tmp_path, "kg", "nil(s, d) + weight(s, d)", FACTS | {"supplied": supplied}, **parts)
    assert "What came to nothing rests on a supplied value of inner." in text


def test_what_is_taken_off_leads_with_its_sign(tmp_path):
    parts = {"3": "pay(s: Shop, d: Day): $ = 5 $", "4": "fee(s: Shop, d: Day): $ = 8 $"}
    text = on_shop(tmp_path, "$", "pay(s, d) - fee(s, d)", **parts)
    assert ": -$3.00 -$8.00 of it is fee, taken off, under 4. $5.00 of it is pay, under 3." in text


@pytest.mark.slow
@settings(max_examples=60)
@given(random_rules.money(3), random_rules.facts())
def test_any_formula_can_be_told(tmp_path_factory, formula, facts):
    formulas = {"1": f"a(s: Shop, d: Day): $ = {formula}", **random_rules.HELPERS}
    rules = wemrules.Rules(shop_rulebook(tmp_path_factory.mktemp("rules"), formulas))
    with suppress(wemrules.WemrulesError):
        why = wemrules.explain("a", facts, rules=rules, only={"shop": "A", "day": "2020-02-01"}, full=True)
        steps = [each.step for each in brief_of(why.derivation).first.walk()]
        assert steps[0].exact == why.derivation.exact and " $ " not in told(why).split("`")[0]


LEAVES = ["weight(s, d)", "nil(s, d)", "owed(s, d)", "3 kg", "500 g", "(1000 g + 250 g)"]
FORMS = [
    "({} + {})",
    "({} - {})",
    "(2 * {} - {} / 4)",
    "(-{} - -{})",
    "(if weight(s, d) > 1 kg then {} else {})",
    "(table by size(s, d) | small: {} | large: {})",
    "(let NAME = {}; NAME - {})",
    "least of ({}, {})",
]
weights = st.recursive(
    st.sampled_from(LEAVES),
    lambda part: st.builds(str.format, st.sampled_from(FORMS), part, part),
    max_leaves=6,
)


def redone(arithmetic):
    """As a reader would work it out, in kg."""
    text = re.sub(r"(.*) with its sign reversed", r"-\1", arithmetic.replace("the least of", "min"))
    text = re.sub(r"([\d.]+) g", r"(\1 / 1000)", re.sub(r"(?<=\d),(?=\d)", "", text)).replace(" kg", "")
    text = re.sub(r"[\d.]+", r"Fraction('\g<0>')", text.replace("×", "*").replace("÷", "/"))
    return eval(text, {"Fraction": Fraction})


@pytest.mark.slow
@settings(max_examples=150)
@given(weights)
@example("20 kg - (if weight(s, d) > 1 kg then weight(s, d) + 1 kg else 0 kg)")
@example("20 kg - (table by size(s, d) | small: 1 kg | large: weight(s, d) + 2 kg)")
@example("-(if weight(s, d) > 1 kg then weight(s, d) + 1 kg else 0 kg)")
@example("20 kg - (1000 g + 500 g)")
@example("2 * (let NAME = weight(s, d); NAME + 1 kg)")
def test_the_arithmetic_in_each_sentence_comes_to_its_figure(tmp_path_factory, formula):
    for at in range(formula.count("let NAME")):
        formula = re.sub(r"(.*)let NAME(.*?); NAME", rf"\1let x{at}\2; x{at}", formula, count=1)
    parts = {"3": "nil(s: Shop, d: Day): kg = 0 kg", "4": "owed(s: Shop, d: Day): kg = 1 kg - 8 kg"}
    rules = rules_for(tmp_path_factory.mktemp("rules"), "kg", formula, **parts)
    for line in brief_of(wemrules.explain("a", FACTS, rules=rules, only=ONLY).derivation).first.walk():
        if found := re.search(r" is (.*), which is (.*)", line.predicate):
            assert redone(found[2]) == redone(found[1]), line.predicate


@pytest.mark.parametrize(("count", "is_whole"), [(12, True), (30, False)])
def test_a_list_of_defaults_says_when_it_may_not_be_whole(tmp_path, count, is_whole):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": "a(d: Day): $ = sum of bonus(s, d) for s in Shop"}))
    shops = [f"S{n:02}" for n in range(count)]
    sales = [{"shop": s, "day": "2020-01-01", "weight": "1", "bonus": "5" * (s == "S00")} for s in shops]
    facts = {"shops": [{"shop": s} for s in shops], "sales": sales}
    text = told(wemrules.explain("a", facts, rules=rules, only={"day": "2020-01-01"}))
    assert "What came to nothing rests on the default for bonus." in text
    assert ("may rest on more" not in text) is is_whole
