"""Averages, ranks, shares, tables, tiers, rounding, local names, quantities and scaled units."""

from fractions import Fraction

import pytest
import wemrules
from shop_forms import FACTS, ONLY, SOLD, refusal, rules_for, worked
from support import table, write_files
from wemrules.analysis.derivation.steps import flattened

FILL = "share of s when filling {} from weight(x, d) by {} rate(x, d) for x in Shop"
BANDS = "table by {} | below 4 kg: 1 | from 4 kg: 2 | above 9 kg: 3"


@pytest.mark.parametrize(
    ("unit", "formula", "expected"),
    [
        # B's five sales are 4, 9, 4, -1 and 7.
        ("kg", f"average of weight(s, e) {SOLD}", "23/5"),
        ("kg", f"median of weight(s, e) {SOLD}", 4),
        ("kg", f"median of weight(s, e) {SOLD} and e > d", "5.5"),
        ("kg", "median of weight(x, d) for x in Shop", 10),
        ("kg", f"sum of weight(s, e) {SOLD} with the 2 highest weight(s, e)", 16),
        ("kg", f"sum of weight(s, e) {SOLD} with the 9 highest weight(s, e)", 23),
        ("kg", f"average of weight(s, e) {SOLD} with the 3 lowest weight(s, e)", "7/3"),
        ("Day", f"greatest of e {SOLD} with the 2 lowest weight(s, e)", "2020-02-04"),
        ("Day", f"least of e {SOLD} with the 3 highest weight(s, e)", "2020-02-01"),
        ("kg", "sum of weight(x, d) for x in Shop with the highest rate(x, d)", 4),
        ("kg", "let n = 2; sum of weight(x, d) for x in Shop with the n lowest rate(x, d)", 14),
        ("number", f"rank of d by highest weight(s, e) {SOLD}", 3),
        ("number", f"rank of Day of (2 days after date of d) by highest weight(s, e) {SOLD}", 4),
        ("number", f"rank of d by lowest weight(s, e) {SOLD}", 2),
        ("number", "rank of s by highest rate(x, d) for x in Shop", 1),
        ("number", "rank of d by highest e for e in Day of Month of d", 29),
        # A's 10 kg is cheapest. B's 4 kg and C's 12 kg tie, so B has a quarter of what is left.
        ("kg", FILL.format("14 kg", "lowest"), 1),
        ("kg", FILL.format("9 kg", "lowest"), 0),
        ("kg", FILL.format("100 kg", "lowest"), 4),
        ("kg", FILL.format("-5 kg", "highest"), 0),
        ("kg", FILL.format("10000 g", "highest"), "2.5"),
        ("number", "table by size(s, d) | small: 1 | large: 2", 2),
        ("number", "table by size(s, d) | small: 1 | otherwise: 5", 5),
        ("number", "table by size(s, d), sold(s, d) | small or large, no: 1 | any, yes: 2", 2),
        ("number", BANDS.format("3.9 kg"), 1),
        ("number", BANDS.format("weight(s, d)"), 2),
        ("number", BANDS.format("9000 g"), 2),
        ("number", BANDS.format("9.1 kg"), 3),
        ("number", "table by weight(s, d) | up to 4 kg: 1 | up to 9 kg: 2", 1),
        ("number", "table by size(s, d), 5 | large, from 0: 1 | small, from 2: 2 | large, from 6: 3", 1),
        ("number", "table by d | from 2019-01-01: 1 | from 2020-02-01: 2 | from 2020-02-02: 3", 2),
        ("number", "table by month of d | January or February: 4 | otherwise: 1", 4),
        ("Size", "table by time of d | before 08:00: small | from 08:00: large", "small"),
        ("$", "table by sold(s, d) | yes: 5 c | no: limit(s, d)", "0.05"),
        # 1 kg at 2, then 2 kg at 0.5, then the rest at 0.1.
        ("$", "levy(weight(s, d))", "3.1"),
        ("$", "levy(1500 g) + levy(0)", "2.25"),
        ("$", "sum of levy(weight(x, d)) for x in Shop", "10.7"),
        ("$", "tiers of 5 kg | up to 2 kg: 0 | otherwise: rate(s, d)", 9),
        ("kg", "round_half_even(0.125 kg, 0.01 kg) + round_half_even(13.5 kg, 1 kg)", "14.12"),
        ("kg", "round_half_even(-2.5 kg, 1 kg) * 10 + round_half_even(-3.5 kg, -1 kg)", -24),
        ("kg", "round_half_even(2.51 kg, 1 kg) * 10 + round_half_even(1 kg / 3, 0.2 kg)", "30.4"),
        ("kg", "round_down(7.9 kg, 2 kg) + round_up(6.1 kg, 2 kg) / 100", "6.08"),
        ("kg", "round_down(-0.5 kg, 1 kg) * 10 + round_up(-1.5 kg, 1 kg)", -11),
        ("kg", "round_up(weight(s, d), 2 kg) + round_down(weight(s, d), -3 kg)", 7),
        ("kg", "let w = weight(s, d); let twice = w + w; twice - w / 4", 7),
        ("kg", "let lacking = limit(s, d); if sold(s, d) then 1 kg else lacking / 1 $/kg", 1),
        ("kg", "let all = sum of weight(x, d) for x in Shop; sum of all - weight(x, d) for x in Shop", 52),
        ("kg", "sum of (let w = weight(x, d); w * w / 1 kg) for x in Shop", 260),
        ("g", "weight(s, d) + 1 g", 4001),
        ("$", "250 g * 10 c/kg", "0.025"),
        ("c", "250 g * rate(s, d)", 75),
        ("number", "weight(s, d) / 500 g", 8),
        ("kg", "least of (3999 g, weight(s, d))", "3.999"),
        ("kg", "round(1234 g, 0.1 kg)", "1.2"),
        ("yes/no", "weight(s, d) is 4000 g", "yes"),
        ("time", "90 tick after start of d", "2020-02-01 01:30"),
    ],
)
def test_form(tmp_path, unit, formula, expected):
    value = worked(rules_for(tmp_path, unit, formula))
    assert value == (expected if isinstance(value, str) else Fraction(expected))


def test_a_definition_takes_any_type_and_sums_within_itself(tmp_path):
    over = """
        over(least_weight: g, wanted: Size, counts: yes/no, m: Month): number =
          count of e in Day of m and x in Shop
          where counts and sold(x, e) and size(x, e) is wanted and weight(x, e) > least_weight
    """
    assert worked(rules_for(tmp_path, "number", "over(weight(s, d), large, yes, Month of d)", over=over)) == 3


def test_a_definition_that_takes_a_quantity_cannot_be_run_alone(tmp_path):
    with pytest.raises(wemrules.WemrulesError, match="cannot be run alone"):
        wemrules.run("levy", FACTS, rules=rules_for(tmp_path, "$", "0"))


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("average of 1 $ for x in Shop where no", "nothing to take the average of"),
        ("median of limit(x, d) for x in Shop", "facts are missing"),
        ("sum of 1 $ for x in Shop with the 2 highest limit(x, d)", "facts are missing"),
        ("1 $ * (rank of s by lowest 1 for x in Shop where size(x, d) is small)", "not among those"),
        (f"1 $/kg * (share of d when filling 1 kg from weight(s, e) by lowest e {SOLD})", "size below zero"),
        ("table by size(s, d) | small: 1 $", "size(s, d) = large"),
        ("table by d | from 2020-02-02: 1 $", "no row of the table fits"),
        ("levy(-1 kg)", "below zero, or beyond the last tier, in levy(-1 kg)"),
        ("tiers of weight(s, d) | up to 3 kg: 1 $/kg", "beyond the last tier"),
        ("tiers of 1 kg | up to weight(s, d): 0 | up to 3 kg: 1 $/kg", "below that of the tier before"),
        ("round_up(1 $, bonus(s, d))", "division by zero"),
        # These are refused before any facts are read.
        ("table by 1 | 1: 1 $ | 2: 2 $ | 1: 3 $", "can never apply"),
        ("table by 1, 2 | any, 2: 1 $ | 1, 2: 2 $", "can never apply"),
        ("table by 1 | from 5: 1 $ | from 2: 2 $", "out of order"),
        ("table by 1 kg | from 5 kg: 1 $ | from 2000 g: 2 $", "written in one unit"),
        ("table by 1 | up to 5: 1 $ | from 5: 2 $", "overlaps"),
        ("table by 1 | up to 1,000: 1 $", "no comma within a number"),
        ("table by 1 | otherwise: 1 $ | 1: 2 $", "`otherwise` comes last"),
        ("table by 1, 2 | from 1, 2: 1 $", "only the last key can have bands"),
        ("table by 1 | 1: 1 $ | 2: 1 kg", "this row gives $, but a later row gives kg"),
        ("table by 1 " + "".join(f"| {n}: 1 $" for n in range(90)), "at most 80 rows"),
        ("tiers of 1 | from 0: 1 $", "given by its upper limit"),
        ("tiers of 1 | up to 5: 1 $ | above 6: 2 $", "must start where"),
        ("sum of 1 $ for x in Shop with the 1.5 highest 1", "whole number"),
        ("sum of 1 $ for x in Shop and y in Shop with the highest 1", "one kind"),
        ("sum of 1 $ for x in Shop with the highest rate(x, d) where yes", "put the `where` before"),
        ("1 $ * (rank of d by lowest 1 for x in Shop)", "the member must be Shop"),
        ("let x = 1 $; 2 $", "x is never used"),
        ("let s = 1 $; s", "s is already in use"),
        ("let x = 1 $; sum of x for x in Shop", "x is already in use"),
        ("let b = bonus(x, d); sum of b for x in Shop", "b uses x before it has a value"),
        ("let b = 1 $ b", "expected `;`"),
        ("let x0 = 1 $;" + "".join(f"let x{n + 1} = x{n} + x{n};" for n in range(40)) + "x40", "in full"),
        ("levy(1 $)", "value 1 of levy must be kg"),
        ("1 g + 1 c", "cannot add c to g"),
        ("mean of bonus(x, d) for x in Shop", "write `average of"),
        ("avrage of bonus(x, d) for x in Shop", "did you mean average?"),
        ("average of (1 $, 2 $)", "over members, not a list"),
        ("median of bonus(s, d)", "write `median of x(k) for k in"),
        ("2 * median of bonus(x, d) for x in Shop", "put brackets round it"),
        ("ceiling(bonus(s, d), 1 $)", "write `round_up(x, step)`"),
        ("sqrt(bonus(s, d))", "no roots"),
    ],
)
def test_what_has_no_right_answer_is_refused(tmp_path, formula, message):
    assert message in refusal(rules_for(tmp_path, "$", formula))


@pytest.mark.parametrize(
    ("unit", "formula", "said"),
    [
        ("number", BANDS.format("weight(s, d)"), "takes the row `from 4 kg`, as `weight(s, d)` is 4 kg"),
        ("number", "table by size(s, d) | small: 1 | otherwise: 5", "takes the row `otherwise`"),
        ("$", "levy(weight(s, d))", "the tier up to 3 kg takes 2 kg, at 0.5 $/kg"),
        ("kg", f"median of weight(s, e) {SOLD} and e > d", "between 4 kg (2020-02-03) and 7 kg (2020-02-05)"),
        ("kg", f"average of weight(s, e) {SOLD}", "5 days, whose total is 23 kg"),
        ("number", f"rank of d by highest weight(s, e) {SOLD}", "ties with 2020-02-03, and the earlier"),
        ("kg", f"sum of weight(s, e) {SOLD} with the 3 highest weight(s, e)", "for the last place"),
        ("kg", f"sum of weight(s, e) {SOLD} with the 9 highest weight(s, e)", "fewer than the 9 asked for"),
        ("kg", FILL.format("14 kg", "lowest"), "those ahead of it offer 10 kg"),
        ("kg", FILL.format("30 kg", "lowest"), "4 kg is more than all of them offer"),
        ("kg", "let w = weight(s, d) - 500 g; w * 2", "3.5 kg * 2"),
        ("kg", "let w = weight(s, d) - 500 g; w * 2", "4 kg - 500 g"),
    ],
)
def test_a_trace_says_what_applied(tmp_path, unit, formula, said):
    top = wemrules.explain("a", FACTS, rules=rules_for(tmp_path, unit, formula), only=ONLY).derivation
    assert any(said in text for _, step in flattened([top]) for text in (*step.reasons, step.working))


@pytest.mark.parametrize(
    ("formula", "lines"),
    [
        ("sum of weight(x, d) * 1 $/kg for x in Shop with the 2 highest weight(x, d)", {"A": 10, "C": 12}),
        ("let all = sum of weight(x, d) for x in Shop; all * 2 c/g", {"A": 200, "B": 80, "C": 240}),
        ("table by d | from 2020-01-01: (sum of rate(x, d) * 1 kg for x in Shop)", {"A": 2, "B": 3, "C": 3}),
        ("levy(sum of weight(x, d) for x in Shop)", {"": Fraction("5.3")}),
        ("average of rate(x, d) * 3 kg for x in Shop", {"": 8}),
    ],
)
def test_the_ledger_splits_only_what_adds_up(tmp_path, formula, lines):
    rules = rules_for(tmp_path, "$", "0", b=f"b(d: Day): $ = {formula}")
    rows = wemrules.ledger("b", FACTS, rules=rules, only={"day": "2020-02-01"}).to_frame().to_dicts()
    assert {row.get("shop") or "": Fraction(row["exact"]) for row in rows} == lines


def test_a_column_in_a_scaled_unit_is_converted(tmp_path):
    rules_for(tmp_path, "$", "crumbs(s, d) * rate(s, d)")
    (tmp_path / "rulebook/more.yaml").write_text("format: 1\ntables:\n  sales: {columns: {crumbs: g}}\n")
    facts = FACTS | {"sales": table("shop,day,crumbs B,2020-02-01,1.5")}
    assert worked(wemrules.Rules(tmp_path), facts) == Fraction("0.0045")


def test_a_definition_that_takes_a_quantity_is_worked_for_any_earlier_period(tmp_path):
    """It cannot be supplied, so a period before the facts begin needs only what the formula reads."""
    dated = "dated(x: $, d: Day): $ = table by d | before 2020-01-31: x | from 2020-01-31: x * 10"
    formula = "(sum of dated(1 $, k) for k in Day of the 3 days up to d) + dated(100 $, previous d)"
    assert worked(rules_for(tmp_path, "$", formula, dated=dated)) == 1 + 10 + 10 + 1000


def test_the_highest_few_of_a_window(tmp_path):
    formula = "sum of weight(s, k) for k in Day of the 4 days up to d with the 2 highest weight(s, k)"
    rules = rules_for(tmp_path, "kg", formula)
    values = wemrules.run("a", FACTS, rules=rules, start="2020-02-04", end="2020-02-05", only={"shop": "B"})
    assert values.to_dict() == {("B", "2020-02-04"): 9 + 4, ("B", "2020-02-05"): 9 + 7}


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        # From 8, on each of four days.
        ("levy(held * 1 kg/$) + 1 $", "4.1115"),
        ("table by held | up to 9 $: held * 2 | above 9 $: held - 7 $", 11),
        ("round_down(held * 0.9, 2 $) + 1 $", 7),
        ("share of s when filling held + 4 $ from 20 $ by highest rate(x, d) for x in Shop", "4.25"),
        ("median of held + rate(x, d) * 1 kg for x in Shop", 20),
    ],
)
def test_a_balance_is_carried_through_each_form(tmp_path, step, expected):
    formula = f"if date of d < 2020-02-02 then 8 $ else (let held = a(s, previous d); {step})"
    only = {"shop": "B", "day": "2020-02-05"}
    assert worked(rules_for(tmp_path, "$", formula), only=only) == Fraction(expected)


def test_a_row_that_no_example_reaches_is_listed(tmp_path):
    formula = "let few = 5 c; table by size(s, d) | small: few | large: 2 $"
    example = """
        format: 1
        examples:
          - name: A small shop
            facts: {shops: "shop,owner,size\\nA,ANN,small"}
            expect: [{amount: a, day: 2020-01-01, value: 0.05}]
    """
    rules_for(write_files(tmp_path, {"rulebook/examples/a.yaml": example}), "$", formula)
    results = wemrules.run_examples(rules=wemrules.Rules(tmp_path))
    assert not results.failures
    assert [(gap.kind, gap.text) for gap in results.unreached if gap.clause == "1"] == [("row", "2 $")]


@pytest.mark.parametrize("term", ["dated(1 $, k)", "2 * dated(0.5 $, k)"])
def test_an_earlier_period_in_which_it_did_not_exist_is_skipped(tmp_path, term):
    dated = "dated(x: $, d: Day): $ where date of d > 2020-01-30 = x"
    formula = f"sum of {term} for k in Day of the 3 days up to d"
    assert worked(rules_for(tmp_path, "$", formula, dated=dated)) == 2
