"""Each sentence about a comparison or a ledger is held against figures worked out here."""

import random
from fractions import Fraction

import pytest
import wemrules
from support import SHOP, amendment_yaml, shop_rulebook, table, write_files
from wemrules import Draft, Rules
from wemrules.present.layouts.diff import diff_document
from wemrules.present.layouts.ledger import ledger_document
from wemrules.present.layouts.options import options_document
from wemrules.present.layouts.preview import preview_document
from wemrules.present.writers.text import document_text

PAY = "pay(s: Shop, d: Day): $ where sold(s, d) = "
WEIGHED = PAY + "weight(s, d) * {} $/kg"
FACTS = {
    "shops": table("shop,owner A,ANN B,BOB"),
    "sales": table("shop,day,weight A,2020-01-01,5 A,2020-01-02,7 B,2020-01-01,1"),
}


def words(document):
    return " ".join(" ".join(document_text(document)).split())


def dollars(value, signed=False):
    return f"{'-' if value < 0 else '+' * signed}${abs(value):,}.00"


def made(name, formulas, commences, on="2019-01-01"):
    return amendment_yaml(name, formulas, made=on, commences=commences)


@pytest.mark.parametrize("seed", range(30))
def test_what_is_said_of_a_change_is_true_of_its_values(seed, tmp_path):
    """The draft pays the bonus in place of the weight, so each value's change is chosen here."""
    chance, owners, days = random.Random(seed), ("ANN", "BOB"), ("2020-01-01", "2020-01-02")
    moves = {}
    for owner in owners:
        size = chance.choice([0, 0, 3, -2])
        moves[owner] = size, chance.choice([-size, -size, 0, size])
    sales = [
        {"shop": owner[0], "day": day, "weight": "10", "bonus": str(10 + move)}
        for owner in owners
        for day, move in zip(days, moves[owner], strict=True)
    ]
    facts, sign = FACTS | {"sales": sales}, seed % 3 - 1
    declared = {1: "payments: {pay: paid_to}\n", -1: "payments: {pay: paid_by}\n", 0: ""}[sign]
    draft = Draft(amendment_yaml("D", {"1": PAY + "bonus(s, d)"}) + declared)
    rules = Rules(shop_rulebook(tmp_path, {"1": WEIGHED.format(1)}))
    said = words(preview_document(wemrules.preview(draft, facts, rules=rules)))
    beside = words(options_document(wemrules.preview_options([draft], facts, rules=rules)))
    compared = words(diff_document(wemrules.diff("pay", facts, rules=rules.with_drafts(draft))))

    totals = {owner: sum(own) for owner, own in moves.items()}
    whole, count = sum(totals.values()), sum(bool(move) for own in moves.values() for move in own)
    is_hidden = bool(count) and not any(totals.values())
    kinds = {"gain": sign, "loss": -sign} if sign else {"rise": 1, "fall": -1}
    for text in said, beside:
        assert ("does not change" in text) == (not count)
        assert (f"rises by {dollars(abs(whole))}" in text) == (whole > 0)
        assert (f"falls by {dollars(abs(whole))}" in text) == (whole < 0)
        for kind in "gain", "loss":
            assert (f"a {kind} for" in text) == any(each * kinds.get(kind, 0) > 0 for each in totals.values())
    for text in said, beside, compared:
        assert (f"but {count} values within them change" in text) == is_hidden
    for kind, way in kinds.items():
        own = [each * (sign or 1) for each in totals.values() if each * way > 0]
        tally = f"{len(own)} owner{'s' * (len(own) > 1)}, {dollars(sum(own), True)}" if own else "none"
        assert (f"{kind.title()}{'es' if kind == 'loss' else 's'}: {tally}." in compared) != is_hidden


def test_a_rise_is_no_gain_for_a_day_or_where_declarations_disagree(tmp_path):
    folder = shop_rulebook(tmp_path, {"1": WEIGHED.format(1)})
    write_files(folder, {"rulebook/payments.yaml": "format: 1\npayments: {pay: paid_to}"})
    text = amendment_yaml("D", {"1": WEIGHED.format(2)})
    for draft, by in (text, "day"), (text + "payments: {pay: paid_by}", "owner"):
        found = wemrules.diff("pay", FACTS, rules=Rules(folder, drafts=[Draft(draft)]), by=by)
        assert f"Rises: 2 {by}s, +$13.00. Falls: none." in words(diff_document(found))


@pytest.mark.parametrize(("entry", "fault"), [("pya: paid_to", "no formula"), ("pay: in", "paid_to")])
def test_check_reports_a_faulty_declaration(tmp_path, entry, fault):
    folder = shop_rulebook(tmp_path, {"1": WEIGHED.format(1)})
    write_files(folder, {"rulebook/payments.yaml": f"format: 1\npayments: {{{entry}}}"})
    assert fault in str(wemrules.check(rules=Rules(folder), solver=False).to_dict())


@pytest.mark.parametrize(("first", "second"), [(3, 3), (3, 2), (3, 1)])
def test_both_effects_where_another_amendment_commences_with_it(tmp_path, first, second):
    one = made("ONE", {"1": WEIGHED.format(first)}, "2021-01-01")
    two = made("TWO", {"1": WEIGHED.format(second) + " + 0 $"}, "2021-01-01", on="2019-02-01")
    rules = Rules(shop_rulebook(tmp_path, {"1": WEIGHED.format(1)}, one=one, two=two))
    found = wemrules.preview("TWO", FACTS, rules=rules)
    assert found.effects[0].diff.total.change == 13 * (second - first)
    assert found.to_dict()["since_day_before"][0]["diff"]["exact"] == str(13 * (second - 1))
    alone, _, together = words(preview_document(found)).partition("Effect")[0].partition("Against the rules")
    assert ("does not change from what ONE would make it" in alone) == (first == second)
    assert (f"rises by {dollars(13 * (second - 1))}" if second > 1 else "pay does not change.") in together
    earlier = wemrules.preview("ONE", FACTS, rules=rules)
    assert not earlier.commences_with
    assert "is never in force" in words(preview_document(earlier)).partition("Needs attention")[0]


def test_an_option_that_the_baseline_overwrites_has_its_own_effect(tmp_path):
    between = made("M", {"1": WEIGHED.format(2)}, "2021-06-01")
    rules = Rules(shop_rulebook(tmp_path, {"1": WEIGHED.format(1)}, m=between))
    dates = {"A": "2021-01-01", "B": "2022-01-01"}
    drafts = [Draft(amendment_yaml(n, {"1": WEIGHED.format(5)}, commences=at)) for n, at in dates.items()]
    found = wemrules.preview_options(drafts, FACTS, rules=rules)
    assert [each.alone and each.alone.effects[0].diff.total.change for each in found.options] == [52, None]
    text = words(options_document(found))
    assert "that it finds: pay (clause 1) rises by $52.00" in text and "overtaken +36.00" in text
    assert "option-overtaken" in {each.code for each in found.diagnostics}


def test_a_reworded_clause_is_not_unchanged(tmp_path):
    text = "format: 1\nid: D\nprovisions: {1: {action: reword, summary: Synthetic., evidence: legible}}"
    found = wemrules.preview(Draft(text), rules=Rules(shop_rulebook(tmp_path, {"1": WEIGHED.format(1)})))
    assert "D rewords 1." in words(preview_document(found))


def test_a_reprinted_clause_with_a_changed_part_is_not_unchanged(tmp_path):
    formulas = {str(n): f"x{n}: number = 1" for n in range(1, 14)} | {"1(a)": "part: number = 1"}
    reprints = ", ".join(f"{n}: {{action: reprint, summary: S., evidence: legible}}" for n in range(1, 14))
    change = '"1(a)": {action: reword, summary: Synthetic., evidence: legible}'
    draft = Draft(f"format: 1\nid: D\nprovisions: {{{reprints}, {change}}}")
    said = words(preview_document(wemrules.preview(draft, rules=Rules(shop_rulebook(tmp_path, formulas)))))
    assert "changed in part: 1 unchanged: 2, 3," in said


def test_a_price_lists_its_largest_changes_unless_all_are_asked_for(tmp_path):
    price = "price(s: Shop, d: Day): $/kg where sold(s, d) = weight(s, d) * {} $/kg/kg"
    sales = [{"shop": "A", "day": f"2020-01-{day:02}", "weight": str(day)} for day in range(1, 31)]
    rules = Rules(shop_rulebook(tmp_path, {"1": price.format(1)}))
    draft = Draft(amendment_yaml("D", {"1": price.format(2)}))
    found = wemrules.preview(draft, FACTS | {"sales": sales}, rules=rules)
    brief, whole = (words(preview_document(found, full=full)) for full in (False, True))
    assert "10 more" in brief and "--amount price --full lists every row" in brief
    assert "2020-01-10" not in brief and "2020-01-10" in whole


@pytest.mark.parametrize("money", [{}, {"3": "fee(s: Shop, d: Day): $ = weight(s, d) * markup * 1 $/kg"}])
def test_a_price_is_worked_out(tmp_path, money):
    price = "price(d: Day): $/kg = (sum of weight(s, d) for s in Shop where sold(s, d)) * markup * 1 $/kg/kg"
    rules = Rules(shop_rulebook(tmp_path, {"1": price, "2": "markup: number = 1", **money}))
    found = wemrules.preview(Draft(amendment_yaml("D", {"2": "markup: number = 3"})), FACTS, rules=rules)
    (prices,) = (each.diff for each in found.effects if each.amount == "price")
    assert [(row.before, row.after) for row in prices.rows] == [(7, 21), (6, 18)]
    assert "changes in 2 of its 2 values; for 2020-01-02 it goes from $7/kg to $21/kg" in words(
        preview_document(found)
    )


def test_an_amendment_in_stages_has_one_row_of_values_that_occur(tmp_path):
    formulas = {"1": WEIGHED.format(1) + " * a * b", "2": "a: number = 1", "3": "b: number = 1"}
    trial = made("TRIAL", {"2": "a: number = 5"}, "2021-01-01") + "expires: 2021-03-01\n"
    rise = made("RISE", {"3": "b: number = 10"}, "2021-02-01")
    rules = Rules(shop_rulebook(tmp_path, formulas, trial=trial, rise=rise))
    found = wemrules.diff("pay", FACTS, before="2020-01-01", after="2022-01-01", rules=rules, by="amendment")
    # The total goes from 13 to 65, 650 and 130.
    assert found.to_frame().select("amendment", "before", "after", "value", "note").rows() == [
        ("RISE", 65, 650, 585, ""),
        ("TRIAL", 13, 130, 52 - 520, "in stages"),
    ]
    assert "Rises: 1 amendment, +$585.00. Falls: 1 amendment, -$468.00." in words(diff_document(found))


def test_revisions_that_offset_one_another_are_a_change(tmp_path):
    swapped = FACTS | {"sales": table("shop,day,weight A,2020-01-01,7 A,2020-01-02,5 B,2020-01-01,1")}
    rules = Rules(shop_rulebook(tmp_path, {"1": WEIGHED.format(1)}))
    found = wemrules.diff("pay", FACTS, revised=swapped, rules=rules)
    assert found.is_changed and [row.change for row in found.offsetting.rows] == [2, -2]
    assert "keeps its totals, but 2 values within them change" in words(diff_document(found))
    assert not wemrules.diff("pay", FACTS, revised=FACTS, rules=rules).is_changed


@pytest.mark.parametrize("seed", range(10))
def test_days_that_a_continuous_table_lacks_are_left_out(tmp_path, seed):
    chance = random.Random(seed)
    spans = (range(chance.randint(1, 2), chance.randint(4, 5)) for _ in "ab")
    old, new = ({day: chance.randint(1, 9) for day in span} for span in spans)
    facts, revised = (
        {"days": [{"day": f"2020-01-0{d}", "fee": str(fee)} for d, fee in each.items()]}
        for each in (old, new)
    )
    folder = shop_rulebook(tmp_path, {"1": "due(d: Day): $ = fee(d)"})
    declared = "format: 1\ntables: {days: {keys: {day: Day}, columns: {fee: $}}}"
    rules = Rules(write_files(folder, {"rulebook/days.yaml": declared}))
    found = wemrules.diff("due", facts, revised=revised, rules=rules, by="day")
    shared = {f"2020-01-0{day}": new[day] - old[day] for day in old.keys() & new.keys()}
    assert {row.keys[0]: row.change for row in found.rows} == shared
    assert found.total.change == sum(shared.values())
    said = words(diff_document(found))
    for day in old.keys() ^ new.keys():
        assert f"2020-01-0{day}, so the other side has no figure" in said
        assert f"which come to {dollars((old | new)[day])} on those facts, are left out" in said


@pytest.mark.parametrize("seed", range(10))
def test_days_that_one_side_does_not_cover_are_set_apart(tmp_path, seed):
    chance = random.Random(seed)
    spans = (range(chance.randint(1, 2), chance.randint(4, 5)) for _ in "ab")
    old, new = ({day: chance.randint(1, 9) for day in span} for span in spans)
    facts, revised = (
        FACTS | {"sales": [{"shop": "A", "day": f"2020-01-0{d}", "weight": str(w)} for d, w in each.items()]}
        for each in (old, new)
    )
    rules = Rules(shop_rulebook(tmp_path, {"1": WEIGHED.format(1)}))
    found = wemrules.diff("pay", facts, revised=revised, rules=rules)
    shared = sum(new[day] - old[day] for day in old.keys() & new.keys())
    assert {each.when for each in found.diagnostics if each.code == "unlike-days"} == {
        f"2020-01-0{day}" for day in old.keys() ^ new.keys()
    }
    said = f"On the days that both cover, it is {dollars(shared, signed=bool(shared))}."
    assert (said in words(diff_document(found))) == (old.keys() != new.keys())


@pytest.mark.parametrize("rival", [0, 1, 2])
def test_none_rests_on_reconstructed_wording_only_if_no_reading_moves_it(tmp_path, rival):
    reading = f"""
    format: 1
    readings:
      other:
        summary: Synthetic.
        reason: Synthetic.
        versions: {{base: {{1: {{summary: Synthetic., formula: "{WEIGHED.format(rival)}"}}}}}}
    """
    folder = write_files(shop_rulebook(tmp_path, {"1": WEIGHED.format(1)}), {"rulebook/doubt.yaml": reading})
    found = wemrules.ledger("pay", FACTS, rules=Rules(folder))
    text = words(ledger_document(found))
    assert found.readings.effects[0].change == Fraction(13 * (rival - 1))
    assert ("None of the $13.00 rests on reconstructed" in text) == (rival == 1)
    assert ("depends on how the rules are read (other)" in text) == (rival != 1)


def test_a_warning_about_the_day_before_is_given_though_another_has_its_code(tmp_path):
    """Every version reads the unusual `bonus`. Only the day before's rules read the unusual `factor`."""
    with_bonus = WEIGHED + " + bonus(s, d)"
    one = made("ONE", {"1": with_bonus.format(2)}, "2021-01-01")
    two = made("TWO", {"1": with_bonus.format(3)}, "2021-01-01", on="2019-02-01")
    folder = shop_rulebook(tmp_path, {"1": with_bonus.format(1) + " * factor(s, d)"}, one=one, two=two)
    sales = table("shop,day,weight,bonus,factor A,2020-01-01,5,500,1 A,2020-01-02,7,3,1000")
    usual = SHOP.replace("default: 0", "usual: [2, 9]").replace("default: 1.5", "usual: [0, 2]")
    rules = Rules(write_files(folder, {"rulebook/shop.yaml": usual}))
    found = wemrules.preview("TWO", FACTS | {"sales": sales}, rules=rules)
    of_the_day_before = [each for each in found.warnings if each.startswith("against the day before")]
    assert ["factor" in each for each in of_the_day_before] == [True]
    assert sum("bonus" in each for each in found.warnings) == 1
