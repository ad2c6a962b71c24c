"""Each answer claims no more than was shown, on a rulebook that has nothing to do with electricity."""

import gc

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, wemrules_command, write_files
from wemrules.analysis.probe.encoding.symbolic_facts import World
from wemrules.analysis.probe.questions.claims import probe_claim
from wemrules.analysis.probe.questions.lint import DIVISION_BY_ZERO, UNREACHABLE, find_hazards
from wemrules.analysis.probe.questions.versions import probe
from wemrules.present.layouts.probes import probe_blocks, probe_rows
from wemrules.present.writers.text import document_text

DAILY = "a(s: Shop, d: Day): $ = "
MONTHLY = "a(s: Shop, m: Month): $ = "
OWNERS = "a(o: Owner, d: Day): $ = "
TAKINGS = "(sum of weight(s, d) * rate(s, d) for d in Day of m where sold(s, d))"
OWNED = "s in Shop where owner(s, d) is o"
EARLIER = "(sum of a(s, k) for k in Month before m in the same Year)"


def probed(folder, old, new, **options):
    old, new = (each if isinstance(each, dict) else {"1": each} for each in (old, new))
    change = amendment_yaml("X", new, made="2019-01-01", commences="2020-01-01")
    (found,) = probe(
        "a", amendment="X", rules=wemrules.Rules(shop_rulebook(folder, old, x=change)), **options
    )
    return found


def kinds(answer):
    return [scenario.kind for scenario in answer.scenarios]


@pytest.mark.parametrize(
    ("head", "old", "new"),
    [
        (DAILY, "(weight(s, d) + 1 kg) * rate(s, d)", "rate(s, d) * weight(s, d) + rate(s, d) * 1 kg"),
        (DAILY, "abs(limit(s, d))", "greatest of (limit(s, d), -limit(s, d))"),
        (DAILY, "if size(s, d) is small then 1 $ else 0", "if size(s, d) is large then 0 else 1 $"),
        (MONTHLY, f"least of ({TAKINGS}, 9 $ - {EARLIER})", f"-greatest of (-{TAKINGS}, {EARLIER} - 9 $)"),
    ],
)
def test_what_is_the_same_on_any_facts(tmp_path, head, old, new):
    (answer,) = probed(tmp_path, head + old, head + new).answers
    assert (answer.answer, answer.is_bounded) == ("cannot", False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("head", "old", "new", "expected"),
    [
        (DAILY, "limit(s, d)", "limit(s, d) * factor(s, d) / factor(s, d)", ["change"]),
        (DAILY, "0", "if sold(s, d) then 0 else 0 * bonus(s, d)", ["change"]),
        (DAILY, "bonus(s, d)", "if bonus(s, d) is given then bonus(s, d) else 1 $", ["gain"]),
        (DAILY, "1 $", "if date of d is 2031-05-17 then 0 else 1 $", ["loss"]),
        (DAILY, "1 $", "if is_business_day(date of d) then 1 $ else 2 $", ["gain"]),
        (DAILY, "limit(s, d)", "limit(s, Month of d)", ["gain", "loss"]),
        (DAILY, "limit(s, d)", "round(limit(s, d), 0.01 $)", ["gain", "loss"]),
        (OWNERS, f"1 $ * (count of {OWNED})", f"if any {OWNED} then 1 $ else 0", ["loss"]),
        (MONTHLY, f"least of ({TAKINGS}, 9 $)", f"least of ({TAKINGS}, 9 $ - {EARLIER})", ["gain", "loss"]),
        (MONTHLY, "0", "sum of 1 $ for d in Day of m where date of d is 2023-03-15", ["gain"]),
        (MONTHLY, "0", "sum of 1 $ for d in Day of m where date of d is opened(s, m)", ["gain"]),
    ],
)
def test_differences_that_are_easy_to_miss(tmp_path, head, old, new, expected):
    (answer,) = probed(tmp_path, head + old, head + new).answers
    assert kinds(answer) == expected


@pytest.mark.slow
def test_a_date_within_the_month_is_tried(tmp_path):
    count = "(count of d in Day of m where date of d >= opened(s, m))"
    (answer,) = probed(tmp_path, MONTHLY + "0", f"{MONTHLY}if {count} is 10 then 1 $ else 0").answers
    assert answer.scenarios[0].tables["shops"][1][-1] == "2020-01-22"


def test_one_direction_is_said_to_be_impossible(tmp_path):
    (answer,) = probed(tmp_path, DAILY + "limit(s, d)", DAILY + "least of (limit(s, d), 25 $)").answers
    assert kinds(answer) == ["loss"]
    assert answer.detail == "It cannot raise it: shown for any number of each shop, and any Day."


@pytest.mark.slow
def test_a_difference_beyond_the_bounds_is_not_ruled_out(tmp_path):
    many = "if (count of s in Shop where owner(s, d) is o) > 5 then 1 $ else 0"
    (answer,) = probed(tmp_path, OWNERS + "0", OWNERS + many).answers
    assert (answer.answer, answer.is_bounded) == ("cannot", True)
    assert "up to 3 of each owner and shop" in answer.detail


@pytest.mark.slow
def test_an_amount_that_exists_on_one_side_only(tmp_path):
    (repealed,) = probed(tmp_path, DAILY + "5 $", {"1": None}).answers
    assert [figure.value for figure in repealed.scenarios[0].figures] == [5, None]
    price = "a(s: Shop, d: Day): $/kg{} = rate(s, d)"
    (narrowed,) = probed(tmp_path, price.format(""), price.format(" where sold(s, d)")).answers
    assert kinds(narrowed) == ["change"]


PRODUCT = {
    "1": DAILY + "b(s, d) * c(s, d)",
    "2": "b(s: Shop, d: Day): $ = 0",
    "3": "c(s: Shop, d: Day): number = 0",
}


@pytest.mark.slow
def test_changes_that_have_effect_only_together(tmp_path):
    found = probed(tmp_path, PRODUCT, {"2": PRODUCT["2"][:-1] + "2 $", "3": PRODUCT["3"][:-1] + "3"})
    assert [(each.kind, each.together_with) for each in found.scenarios] == [
        ("gain", ("3",)),
        ("gain", ("2",)),
    ]


def test_changes_that_cancel(tmp_path):
    old = PRODUCT | {"2": PRODUCT["2"][:-1] + "limit(s, d)", "3": PRODUCT["3"][:-1] + "factor(s, d)"}
    found = probed(tmp_path, old, {"2": old["2"] + " * 2", "3": old["3"] + " / 2"})
    assert [each.answer for each in found.answers] == ["cannot", "cannot"]


def test_an_irrational_difference_and_a_time_limit_are_undecided(tmp_path):
    root = DAILY + "if factor(s, d) * factor(s, d) is 2 then 1 $ else 0"
    assert probed(tmp_path, DAILY + "0", root).answer == "undecided"
    (late,) = probed(tmp_path, DAILY + "0", DAILY + "1 $", timeout=1e-9).answers
    assert (late.answer, "no answer within" in late.detail) == ("undecided", True)


@pytest.mark.slow
def test_scenarios_repeat_and_nothing_is_written_over(tmp_path):
    def again():
        return probed(tmp_path, DAILY + "0", DAILY + "abs(weight(s, d) * rate(s, d))", out=tmp_path / "out")

    first = again()
    assert again() == first
    assert first.scenarios[0].figures[1].value % 10 == 0
    edited = tmp_path / "out" / "1-gain" / "sales.csv"
    edited.write_text("mine")
    assert again().scenarios[0].folder.endswith("1-gain-2")
    assert edited.read_text() == "mine"


@pytest.fixture
def shops(tmp_path):
    return wemrules.Rules(shop_rulebook(tmp_path, {"1": DAILY + "least of (weight(s, d) * rate(s, d), 9 $)"}))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "answer"),
    [
        ("a(s, d) <= 9 $", "holds"),
        ("a(s, d) >= 0 where weight(s, d) >= 0 and rate(s, d) >= 0", "holds"),
        ("(sum of a(s, d) for s in Shop where sold(s, d)) <= 9 $", "fails"),
        ("a(s, d) <= a(r, d) where weight(s, d) <= weight(r, d)", "fails"),
        ("for every d in Day: 3 business days after date of d > date of d", "holds"),
        ("for every d in Day: 3 business days after date of d <= 5 days after date of d", "fails"),
        ("a(s, d) > 0 where a(s, d) > 10 $", "undecided"),
    ],
)
def test_claims(shops, claim, answer):
    assert probe_claim(claim, rules=shops).answer == answer


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("a(s, d) > 1 kg", "cannot compare $ with kg\n  --claim:1:1"),
        ("a(s, d) > 0 where wieght(s, d) > 0", "unknown name wieght\n  --claim:1:19"),
        ("a(s, d)", "a claim must be yes or no"),
        ("a(s, d) > 0 where", "ends too soon"),
        ("date of d > 2020-01-01", "for every d in KIND"),
        (" ", "the claim is empty"),
    ],
)
def test_a_faulty_claim(shops, claim, message):
    with pytest.raises(wemrules.WemrulesError) as caught:
        probe_claim(claim, rules=shops)
    assert message in str(caught.value)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("6.17.6", "nothing to compare"),
        ("6.17.6 --before 2011-01-01", "go together"),
        ("6.17.6 --amendment RC_2008_83", "did you mean RC_2008_38"),
        ("6.17.6 --amendment RC_2008_38 --timeout 0", "above zero"),
        ("DIP --claim yes", "--claim takes no AMOUNT"),
        ("DIPP --amendment RC_2008_38", "did you mean DIP"),
    ],
)
def test_bad_options(arguments, message):
    result = wemrules_command("probe", *arguments.split())
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.mark.slow
def test_hazards(tmp_path):
    many = "(count of x in Shop where sold(x, d))"
    bodies = [
        "if limit(s, d) > 5 $ then (if limit(s, d) < 2 $ then 1 $ else 2 $) else 0",
        "sum of (if sold(x, d) then 1 $ else 3 $) for x in Shop where sold(x, d)",
        "limit(s, d) / factor(s, d)",
        f"1 $ / {many}",
        # These are safe, or reached only by facts larger than any that are searched.
        "if factor(s, d) is 0 then 0 else limit(s, d) / factor(s, d)",
        f"if {many} > 50 then 1 $ else 0",
        "1 $ / (count of e in Day of Month of d)",
        "if date of d > 2090-01-01 then 1 $ else 0",
    ]
    formulas = {str(n): f"a{n}(s: Shop, d: Day): $ = {body}" for n, body in enumerate(bodies, 1)}
    found = [
        (f.clause, f.code, f.places[0])
        for f in find_hazards(wemrules.Rules(shop_rulebook(tmp_path, formulas)))
    ]
    assert [(clause, kind, p.text[p.column - 1 :][: p.width]) for clause, kind, p in found] == [
        ("1", UNREACHABLE, "1 $"),
        ("2", UNREACHABLE, "3 $"),
        ("3", DIVISION_BY_ZERO, "factor(s, d)"),
        ("4", DIVISION_BY_ZERO, many[1:-1]),
    ]


def test_a_branch_that_another_version_reaches_is_not_reported(tmp_path):
    formulas = {"1": DAILY + "if b(d) then 1 $ else 0", "2": "b(d: Day): yes/no = no"}
    change = amendment_yaml("X", {"2": "b(d: Day): yes/no = yes"}, made="2019-01-01", commences="2020-01-01")
    folder = shop_rulebook(tmp_path, formulas, x=change)
    assert list(find_hazards(wemrules.Rules(folder))) == []
    assert [each.clause for each in find_hazards(wemrules.Rules(folder, without="X"))] == ["1"]


def hazards(folder, formula):
    return list(find_hazards(wemrules.Rules(shop_rulebook(folder, {"1": formula}))))


def test_a_branch_that_none_of_the_dates_tried_first_reaches_is_left_to_the_solver(tmp_path):
    """A date in 2050 is far from those tried, but none is both in a month and before that month."""
    late = "if Month of opened(s, d) is Month of d and opened(s, d) > 2050-01-01 then {} else 3 $"
    body = late.format("(if Month of opened(s, d) < Month of d then 1 $ else 2 $)")
    (found,) = hazards(tmp_path, DAILY + body)
    place = found.places[0]
    assert (found.code, place.text[place.column - 1 :][: place.width]) == (UNREACHABLE, "1 $")


def test_one_formula_s_assumptions_prove_nothing_of_another(tmp_path):
    """They share a context in z3, where the same question about each has the same unknowns."""
    formulas = {
        "1": "a(s: Shop, d: Day): $ where weight(s, d) > 5 kg = if weight(s, d) < 2 kg then 1 $ else 2 $",
        "2": "b(s: Shop, d: Day): $ = if weight(s, d) < 2 kg then 1 $ else 2 $",
    }
    assert [each.clause for each in find_hazards(wemrules.Rules(shop_rulebook(tmp_path, formulas)))] == ["1"]


def test_a_zero_divisor_is_reported_though_the_first_facts_found_are_no_decimals(tmp_path):
    """The least weight that makes it zero is a third of a kilogram, which no table can hold."""
    (found,) = hazards(tmp_path, DAILY + "1 $ * 1 kg / least of (3 * weight(s, d) - 1 kg, 0 kg)")
    assert found.code == DIVISION_BY_ZERO


def test_a_divisor_that_no_decimal_makes_zero_is_not_reported(tmp_path):
    assert hazards(tmp_path, DAILY + "1 $ * 1 kg / (3 * weight(s, d) - 1 kg)") == []


def test_worlds_are_freed_without_collecting_garbage(tmp_path):
    """Python cannot see how much z3 holds for each, so it would collect them far too late."""
    body = f"if {EARLIER} > 5 $ then 1 $ else 1 $ * 1 $ / limit(s, m)"
    gc.collect()
    gc.disable()
    try:
        assert [each.code for each in hazards(tmp_path, MONTHLY + body)] == [DIVISION_BY_ZERO]
        assert not any(type(each) is World for each in gc.get_objects())
    finally:
        gc.enable()


@pytest.mark.slow
def test_a_change_that_only_a_short_month_shows(tmp_path):
    daily = "(sum of 1 $ for d in Day of m)"
    (answer,) = probed(tmp_path, MONTHLY + daily, MONTHLY + f"greatest of (29 $, {daily})").answers
    (scenario,) = answer.scenarios
    assert [figure.value for figure in scenario.figures] == [28, 29]
    assert scenario.subject["month"].endswith("-02")


@pytest.mark.slow
def test_a_claim_that_only_a_leap_year_breaks(tmp_path):
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": MONTHLY + "sum of 1 $ for d in Day of m"}))
    assert probe_claim("a(s, m) is not 29 $", rules=rules).answer == "fails"
    assert probe_claim("a(s, m) >= 28 $", rules=rules).answer == "holds"


@pytest.mark.slow
def test_the_loser_of_a_tie_is_a_subject_too(tmp_path):
    first = "if (rank of s by highest weight(k, d) for k in Shop) is 1 then 100 $ else 0"
    unbeaten = "if (no k in Shop where weight(k, d) > weight(s, d)) then 100 $ else 0"
    (scenario,) = probed(tmp_path, DAILY + first, DAILY + unbeaten).scenarios
    assert (scenario.subject["shop"], [each.value for each in scenario.figures]) == ("SHOP_2", [0, 100])


@pytest.mark.slow
def test_a_cap_that_only_a_later_month_can_reach_leaves_it_undecided(tmp_path):
    """Ten dollars a month reach 50 in the fifth."""
    old, new = (f"{MONTHLY}least of (10 $, {cap} $ - {EARLIER})" for cap in (50, 60))
    (answer,) = probed(tmp_path, old, new).answers
    assert answer.answer == "undecided" and "too short" in answer.detail
    assert probe_claim("a(s, m) is 10 $", rules=wemrules.Rules(tmp_path)).answer == "undecided"


def test_the_csv_gives_the_bounds(tmp_path):
    found = probed(tmp_path, DAILY + "0", DAILY + "if (count of k in Shop) > 3 then 1 $ else 0")
    ((*_, bounds),) = probe_rows([found])
    assert bounds == "up to 3 of each shop, and any Day"


@pytest.mark.parametrize(("declared", "outcome"), [("", ""), ("paid_to", "gain"), ("paid_by", "loss")])
def test_a_rise_is_a_gain_or_a_loss_only_as_declared(tmp_path, declared, outcome):
    if declared:
        write_files(tmp_path, {"rulebook/payments.yaml": f"format: 1\npayments: {{a: {declared}}}\n"})
    found = probed(tmp_path, DAILY + "1 $", DAILY + "2 $")
    text = "\n".join(document_text(probe_blocks([found], (), {})))
    assert "It rises" in text and [word for word in ("gain", "loss") if word in text] == [outcome] * bool(
        outcome
    )


@pytest.mark.slow
def test_a_scenario_does_not_depend_on_when_garbage_is_collected():
    usual, found = gc.get_threshold(), []
    try:
        for threshold in (0, 50, 3000):
            gc.set_threshold(threshold)
            found.append(probe("6.17.6(e)", before="2011-06-30", after="2011-07-01"))
    finally:
        gc.set_threshold(*usual)
    assert found[0] == found[1] == found[2]
