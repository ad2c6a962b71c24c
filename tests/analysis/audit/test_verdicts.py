"""What `reconcile` says is true of its rows. A shop is paid 2 $ a kilogram, and needs a sale on every day."""

import json
import random
import re
from fractions import Fraction

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table, wemrules_command, write_files
from wemrules.present.layouts.reconciliation import reconciliation_document

PAY = "pay(s: Shop, d: Day): $ = weight(s, d) * 2 $/kg"
OWED = "owed(o: Owner, d: Day): $ = sum of pay(s, d) for s in Shop where owner(s, d) is o"
PRICE = "price(s: Shop, d: Day): $/kg = weight(s, d) * 1 $/kg / 1 kg"
SHOPS, DAYS = "shop,owner A,ANN B,ANN C,BOB", ["2020-01-29", "2020-01-30", "2020-01-31", "2020-02-01"]
WEIGHTS = {(shop, day): 7 + 10 * n + 100 * m for n, day in enumerate(DAYS) for m, shop in enumerate("ABC")}
RIGHT = {key: 2 * weight for key, weight in WEIGHTS.items()}


def listed(heading, figures):
    return f"shop,day,{heading}\n" + "".join(f"{shop},{day},{x}\n" for (shop, day), x in figures.items())


def facts(weights):
    return {"shops": table(SHOPS), "sales": table(listed("weight", weights))}


def without(figures, *gone):
    return {key: x for key, x in figures.items() if key not in gone and key[1] not in gone}


def verdict(found):
    return reconciliation_document(found).blocks[0].text


@pytest.fixture
def reconciled(tmp_path):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": PAY, "2": OWED, "3": PRICE}))

    def reconcile(figures, weights=WEIGHTS, amount="pay", **more):
        (tmp_path / "s.csv").write_text(listed("value", figures))
        return wemrules.reconcile(amount, facts(weights), tmp_path / "s.csv", rules=rules, **more)

    return reconcile


@pytest.mark.parametrize("seed", range(12))
def test_the_verdict_holds_against_the_rows(reconciled, seed):
    chance = random.Random(seed)
    lost = chance.sample([key for key in WEIGHTS if key[1] in DAYS[1:3]], chance.randrange(3))
    stated = {key: x + chance.choice([0, 0, 0, 1, x]) * (seed % 3 > 0) for key, x in RIGHT.items()}
    stated = without(stated, *chance.sample([DAYS[3], ("A", DAYS[0]), ("C", DAYS[1])], chance.randrange(3)))
    stated |= {("B", "2020-01-02"): 5} if chance.random() < 0.3 else {}
    found = reconciled(stated, without(WEIGHTS, *lost), amount=chance.choice(["pay", "owed"]))
    ours = without(RIGHT, *lost)
    expected = {key: "not in statement" for key in ours if key not in stated}
    expected |= {key: "differs" for key in ours if key in stated and stated[key] != ours[key]}
    differences = len(expected)
    expected |= {key: "lacks an input" for key in stated if key not in ours}
    assert {(row["shop"], row["day"]): row["status"] for row in found.differences()} == expected
    assert found.agreed == sum(ours.get(key) == x for key, x in stated.items())
    assert found.agrees == (not expected)
    assert any(each.code == "lines-lack-inputs" for each in found.diagnostics) == (
        bool(lost) or len(expected) > differences
    )
    text, months = verdict(found), {day[:7] for _, day in stated}
    theirs = sum(x for key, x in stated.items() if key in ours)
    covered = sum(x for (_, day), x in ours.items() if day[:7] in months)
    further = sum(ours.values()) - covered
    figures = [Fraction(re.sub("[$,]", "", each)) for each in re.findall(r"-?\$[\d,]+\.\d\d", text)]
    assert figures == [theirs, covered, *[theirs - covered] * bool(differences), *[further] * bool(further)]
    assert ("Every line agrees" in text) == (not expected)
    for words, count in (("do(?:es)? not agree", differences), ("could not", len(expected) - differences)):
        assert re.findall(rf"(\d+) lines? {words}", text) == [str(count)] * bool(count)


@pytest.mark.parametrize("days", range(1, 5))
def test_a_cause_must_mend_more_lines_than_it_spoils(reconciled, days):
    found = reconciled(RIGHT | {("B", day): 2 * RIGHT["B", day] for day in DAYS[:days]})
    assert found.explained == ({"matches twice our figure": days} if days > 1 else {})
    assert any("coincidence" in note for note in found.notes) == (days == 1)


def test_a_line_that_lacks_an_input_is_a_warning_and_says_what_it_lacks(reconciled, tmp_path):
    weights = without(WEIGHTS, ("B", DAYS[1]))
    (row,) = reconciled(RIGHT, weights).to_frame().rows(named=True)
    assert (row["stated"], row["computed"], row["value"]) == (234, None, None)
    assert all(word in row["explanation"] for word in ("weight", "B", DAYS[1]))
    write_files(tmp_path, {"f/shops.csv": SHOPS.replace(" ", "\n"), "f/sales.csv": listed("weight", weights)})
    asked = [
        "reconcile",
        "1",
        "--rulebook",
        tmp_path,
        "--facts",
        tmp_path / "f",
        "--statement",
        tmp_path / "s.csv",
    ]
    assert [wemrules_command(*asked, *more).exit_code for more in ([], ["--strict"])] == [0, 1]
    assert json.loads(wemrules_command(*asked, "--format", "json").stdout)["counts"]["lacks an input"] == "1"


def test_a_statement_that_mostly_lacks_inputs_is_refused(reconciled):
    with pytest.raises(wemrules.WemrulesError, match="facts are missing"):
        reconciled(RIGHT, without(WEIGHTS, DAYS[1], DAYS[2], ("A", DAYS[0])))
    with pytest.raises(wemrules.WemrulesError, match="no line of the statement"):
        reconciled({("A", "2021-01-01"): 1})


def test_a_price_of_zero_is_a_figure_and_a_day_with_no_line_is_not(reconciled):
    prices = without(WEIGHTS, DAYS[1]) | {("A", DAYS[0]): 0, ("B", DAYS[0]): 0, ("C", DAYS[0]): 0}
    stated = without(prices, ("C", DAYS[0]), DAYS[2]) | {("B", DAYS[0]): 1}
    found = reconciled(stated, prices, "price")
    assert [(row["shop"], row["status"], row["explanation"]) for row in found.differences()] == [
        ("B", "differs", ""),
        ("C", "not in statement", ""),
    ]
    assert found.agreed == 4
    assert [each.when for each in found.diagnostics if each.code == "periods-not-in-statement"] == [DAYS[2]]


def test_adjustments_are_checked_against_the_revised_facts(reconciled):
    revised = facts(WEIGHTS | {("A", DAYS[1]): 20, ("C", DAYS[2]): 200})
    right = {("A", DAYS[1]): 6, ("C", DAYS[2]): -54}
    found = reconciled(right, revised=revised)
    assert found.adjustment_differences == 0 and verdict(found).startswith(
        "If the statement gives adjustments"
    )
    assert reconciled(right | {("C", DAYS[2]): -50}, revised=revised).adjustment_differences == 1
    assert "adjustment" not in verdict(reconciled(RIGHT, revised=revised))


def test_a_missing_line_matches_no_cause_that_the_lines_beside_it_do_not_fit(reconciled):
    revised, stated = facts(WEIGHTS | {("A", DAYS[1]): 0}), without(RIGHT, ("A", DAYS[1]))
    assert reconciled(stated, revised=revised).explained == {"matches the revised facts": 1}
    assert not reconciled(stated | {("A", DAYS[0]): 1, ("A", DAYS[2]): 1}, revised=revised).explained


def test_a_line_with_no_figure_is_not_said_to_agree(reconciled):
    found = reconciled(RIGHT | {("A", DAYS[0]): ""}, WEIGHTS | {("A", DAYS[0]): 0})
    assert verdict(found).endswith("Every line that has a figure agrees.")


def test_a_period_is_covered_by_lines_that_the_options_leave_out(reconciled):
    found = reconciled(without(RIGHT, ("A", DAYS[3])), only={"shop": "A"})
    assert [(x["day"], x["explanation"]) for x in found.differences()] == [(DAYS[3], "")]
    assert "has no line for" not in verdict(found)


def rows_of(found):
    return [(x["shop"], x["day"], x["status"], x["computed"], x["explanation"]) for x in found.differences()]


def test_a_statement_that_is_said_to_hold_adjustments_is_compared_with_them(reconciled, tmp_path):
    """A's 17 kg becomes 20, C's 227 becomes 200, and D is new, with 5 kg a day."""
    revised = facts(WEIGHTS | {("A", DAYS[1]): 20, ("C", DAYS[2]): 200} | {("D", day): 5 for day in DAYS})
    revised["shops"] = table(SHOPS + " D,BOB")
    right = {("A", DAYS[1]): 6, ("C", DAYS[2]): -54} | {("D", day): 10 for day in DAYS}
    found = reconciled(right, revised=revised, against="adjustments")
    assert found.agrees and found.agreed == 6 and found.stated == found.computed == -8
    assert "and the adjustments (revised less original) to -$8.00." in verdict(found)
    (tmp_path / "s.sources.yaml").write_text("statement: {holds: adjustments}")
    wrong = right | {("B", DAYS[0]): 214, ("D", DAYS[0]): 11}
    assert rows_of(reconciled(wrong, revised=revised)) == [
        ("B", DAYS[0], "only in statement", "", ""),
        ("D", DAYS[0], "differs", "10.00", ""),
    ]
    assert rows_of(reconciled(without(right, *(("D", day) for day in DAYS)), revised=revised))[0] == (
        ("D", DAYS[0], "not in statement", "10.00", "")
    )


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ({}, "there are no revised facts"),
        ({"revised": facts(WEIGHTS), "against": "revised"}, "holds adjustments, so it cannot be compared"),
        ({"revised": facts(WEIGHTS), "against": "both"}, "cannot be compared with 'both'"),
        ({"revised": facts(WEIGHTS), "amount": "price"}, "is a price, so it has no adjustments"),
        ({"revised": facts(without(WEIGHTS, DAYS[3]))}, "so some days have no adjustment"),
        ({"revised": facts(without(WEIGHTS, ("B", DAYS[1])))}, "under the revised facts"),
    ],
)
def test_an_adjustment_is_never_taken_from_one_side_alone(reconciled, tmp_path, more, said):
    (tmp_path / "s.sources.yaml").write_text("statement: {holds: adjustments}")
    with pytest.raises(wemrules.WemrulesError, match=said):
        reconciled({("A", day): 0 for day in DAYS}, **more)


def test_revised_facts_that_end_early_give_no_zeros(reconciled):
    found = reconciled(
        RIGHT | {(shop, DAYS[3]): 0 for shop in "ABC"}, revised=facts(without(WEIGHTS, DAYS[3]))
    )
    assert "matches the revised facts" not in found.explained
    assert "The revised facts give no figure for 3 lines" in verdict(found)


@pytest.mark.parametrize(
    ("settings", "times"),
    [("figures_in: cents", 100), ("includes_tax: 50%", 1.5), ("figures_in: cents, includes_tax: 10%", 110)],
)
def test_cents_and_tax_are_declared_and_never_guessed(reconciled, tmp_path, settings, times):
    stated = {key: x * times for key, x in RIGHT.items()}
    assert reconciled(stated).explained == {}
    (tmp_path / "s.sources.yaml").write_text(f"statement: {{{settings}}}\n")
    found = reconciled(stated, tolerance=0)
    assert (found.agrees, found.stated) == (True, sum(RIGHT.values()))
    assert sum("declared" in note for note in found.notes) == settings.count(":")


def test_rules_without_the_amount_are_not_tried(tmp_path):
    repeal = amendment_yaml("GONE", {}, made="2019-01-01", commences="2021-01-01")
    repeal = (
        repeal.partition("provisions:")[0]
        + "provisions:\n  1: {action: repeal, summary: Gone., evidence: legible}\n"
    )
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": PAY}, gone=repeal))
    found = wemrules.reconcile("1", facts(WEIGHTS), [{"value": "1"}], rules=rules)
    assert (found.counts["differs"], found.warnings) == (1, ())


def test_verify_repeats_the_warnings(reconciled, tmp_path):
    reconciled(RIGHT | {("A", "2021-01-01"): 1})
    write_files(tmp_path, {"f/shops.csv": SHOPS.replace(" ", "\n"), "f/sales.csv": listed("weight", WEIGHTS)})
    paths = "--rulebook", tmp_path, "--facts", tmp_path / "f", "--statement", tmp_path / "s.csv"
    wemrules_command("reconcile", "1", *paths, "--receipt", tmp_path / "r.json")
    found = wemrules.verify(tmp_path / "r.json")
    assert found.same and [each.code for each in found.diagnostics] == ["lines-lack-inputs"]
