"""Which earlier periods are skipped, which must be supplied, and what the user is told."""

import pytest
import wemrules
from support import amendment_yaml, only_warning, shop_rulebook, table
from wemrules.analysis.running.run import run_scope
from wemrules.analysis.scope.resolve import resolve_scope

EARLIER = "for k in Month before m in the same Year"
DUE = "due(s: Shop, m: Month): $ = sum of weight(s, d) * rate(s, d) for d in Day of m where sold(s, d)"
FACTS = {
    "shops": table("shop,owner,rate,limit A,ANN,2,100"),
    "sales": table("shop,day,weight A,2020-07-01,10 A,2020-08-01,20 A,2020-09-01,30 A,2020-10-01,40"),
}


def october(tmp_path, inserted):
    """`a` in October, by both evaluators, and what was skipped. The new provisions commence in September."""
    change = amendment_yaml("X", inserted, made="2020-01-01", commences="2020-09-01", action="insert")
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": DUE}, x=change))
    scope = resolve_scope("a", FACTS, rules)
    value = run_scope(scope, None).to_dict()["A", "2020-10"]
    assert wemrules.explain("a", FACTS, rules=rules, only={"month": "2020-10"}).value == value
    return value, sorted(scope.context.skipped)


LEVY = "levy(s: Shop, m: Month): $ = due(s, m) / 10"
SKIPPED = [("levy", "2020-07"), ("levy", "2020-08")]


@pytest.mark.parametrize(
    ("formula", "value", "skipped"),
    [
        ("sum of due(s, k)", 20 + 40 + 60, []),
        ("sum of levy(s, k)", 6, SKIPPED),
        ("sum of due(s, k) + levy(s, k)", 126, SKIPPED),
        ("sum of least of (levy(s, k), 5 $)", 5, SKIPPED),
        ("sum of 1 $", 3, []),
        ("sum of levy(s, k) + 1 $", 6 + 3, SKIPPED),
        ("if month of m is September then 0 else average of levy(s, k) + 1 $", 6 + 1, SKIPPED),
        ("sum of greatest of (0, levy(s, k) - 2 $)", 6 - 2, SKIPPED),
        ("sum of 1 $ * due(s, k) / levy(s, k)", 10, SKIPPED),
    ],
)
def test_only_an_amount_that_did_not_exist_is_skipped(tmp_path, formula, value, skipped):
    inserted = {"2": LEVY, "3": f"a(s: Shop, m: Month): $ = {formula} {EARLIER}"}
    assert october(tmp_path, inserted) == (value, skipped)


def test_a_named_part_is_skipped_with_the_amount_that_it_needs(tmp_path):
    part = "over(s: Shop, m: Month): $ = greatest of (0, levy(s, m) - 2 $)"
    inserted = {"2": LEVY, "3": f"a(s: Shop, m: Month): $ = sum of over(s, k) {EARLIER}\n{part}"}
    assert october(tmp_path, inserted)[0] == 6 - 2


def test_a_new_cap_starts_when_it_commences(tmp_path):
    inserted = {
        "2": f"a(s: Shop, m: Month): $ = least of (due(s, m), limit(s, m) - (sum of a(s, k) {EARLIER}))"
    }
    assert october(tmp_path, inserted) == (100 - 60, [("a", "2020-07"), ("a", "2020-08")])


def test_another_name_for_an_old_amount_is_no_new_amount(tmp_path):
    inserted = {
        "2": "owed(s: Shop, m: Month): $ = due(s, m)",
        "3": f"a(s: Shop, m: Month): $ = sum of owed(s, k) {EARLIER}",
    }
    assert october(tmp_path, inserted) == (120, [])


def capped(tmp_path, facts):
    formulas = {
        "1": DUE.replace("rate(s, d)", "price(d)"),
        "2": f"a(s: Shop, m: Month): $ = least of (due(s, m), limit(s, m) - (sum of a(s, k) {EARLIER}))",
    }
    folder = shop_rulebook(tmp_path, formulas)
    (folder / "rulebook" / "prices.yaml").write_text(
        "format: 1\ntables:\n  prices:\n    keys: {day: Day}\n    columns: {price: $/kg}\n"
    )
    return wemrules.run("a", FACTS | facts, rules=wemrules.Rules(folder), only={"month": "2020-10"})


@pytest.mark.parametrize("stray", ["2020-07-01", "2020-07-31", "2019-01-01"])
def test_a_stray_row_in_another_table_does_not_make_months_zero_in_silence(tmp_path, stray):
    facts = {"sales": FACTS["sales"][3:], "prices": table(f"day,price {stray},2 2020-10-01,2")}
    said = " ".join(capped(tmp_path, facts).warnings)
    assert "looks back at a for 2020-07" in said and "to 2020-09, where the facts have no rows" in said


def test_months_before_the_first_row_must_be_supplied(tmp_path):
    facts = {"sales": FACTS["sales"][3:], "prices": table("day,price 2020-09-30,2 2020-10-01,2")}
    with pytest.raises(wemrules.WemrulesError, match=r"before the facts begin\s+A  2020-07 to 2020-08"):
        capped(tmp_path, facts)


def test_months_with_no_rows_amid_the_facts_are_warned_of(tmp_path):
    facts = {"sales": FACTS["sales"][::3], "prices": table("day,price 2020-07-01,2 2020-10-01,2")}
    assert any(
        "2020-08 to 2020-09, where the facts have no rows" in each
        for each in capped(tmp_path, facts).warnings
    )
    facts["supplied"] = table("clause,subject,period,value a,A,2020-08,0 a,A,2020-09,50")
    result = capped(tmp_path, facts)
    assert (result.total, result.warnings) == (100 - 20 - 50, ())


def test_a_table_of_events_that_begins_late_is_warned_of(tmp_path):
    prices = " ".join(f"2020-{month:02}-{day:02},2" for month in range(7, 11) for day in (1, 2))
    result = capped(tmp_path, {"sales": FACTS["sales"][3:], "prices": table(f"day,price {prices}")})
    assert result.total == 80
    assert "2020-07 to 2020-09, and takes it that nothing happened before 2020-10-01" in only_warning(result)


@pytest.mark.parametrize(
    "term", ["claim(k)", "(if claimed(k) then 1 $ else 0)", "(if is_big(k) then 1 $ else 0)"]
)
def test_an_optional_table_is_no_zero_before_it_begins(tmp_path, term):
    formulas = {
        "1": f"a(d: Day): $ = sum of {term} for k in Day of the 3 days up to d",
        "2": "is_big(d: Day): yes/no = claim(d) > 1 $",
    }
    folder = shop_rulebook(tmp_path, formulas)
    (folder / "rulebook" / "claims.yaml").write_text(
        "format: 2\ntables:\n  claims:\n    keys: {day: Day}\n    optional: yes\n    row_exists: claimed\n"
        "    columns: {claim: {type: $, default: 0}}\n"
    )
    facts, rules = {"claims": table("day,claim 2020-07-10,5 2020-07-20,5")}, wemrules.Rules(folder)
    assert "claims table for 2020-07-08 to 2020-07-09" in only_warning(wemrules.run("a", facts, rules=rules))
    assert not wemrules.run("a", facts, rules=rules, start="2020-07-12").warnings


HEAD = "(s: Shop, m: Month): $ = "
CAP = f"@{HEAD}least of (due(s, m), limit(s, m) - (sum of @(s, k) {EARLIER}))"
BALANCE = f"@{HEAD}due(s, m) + (if month of m is July then 0 else @(s, previous m))"
TOTAL = f"a{HEAD}sum of @(s, k) {EARLIER}"


def redrafted(tmp_path, before, *changes):
    """The dues are 20, 40, 60 and 80 from July. The changes commence in September."""
    drafts = {
        action: amendment_yaml(action, new, made=f"2020-01-0{n}", commences="2020-09-01", action=action)
        for n, (action, new) in enumerate(changes, 1)
    }
    return wemrules.Rules(shop_rulebook(tmp_path, {"1": DUE, **before}, **drafts))


def codes(result):
    return [each.code for each in result.diagnostics]


def named(formula, name):
    return formula.replace("@", name)


@pytest.mark.parametrize(
    ("before", "after", "values"),
    [
        (named(CAP, "a"), {"2": named(CAP, "b")}, [40, 0]),
        (named(CAP, "a"), {"2": f"a{HEAD}b(s, m)\n{named(CAP, 'b')}"}, [40, 0]),
        (named(CAP, "a"), {"2": f"{named(CAP, 'b')}\na{HEAD}b(s, m)"}, [40, 0]),
        (f"a{HEAD}2 * b(s, m)\n{named(CAP, 'b')}", {"2": f"a{HEAD}2 * c(s, m)\n{named(CAP, 'c')}"}, [80, 0]),
        (named(BALANCE, "a"), {"2": named(BALANCE, "b")}, [120, 200]),
        (named(TOTAL, "due"), {"1": DUE.replace("due", "owed"), "2": named(TOTAL, "owed")}, [60, 120]),
    ],
)
def test_a_change_of_name_makes_no_new_amount(tmp_path, before, after, values):
    rules = redrafted(tmp_path, {"2": before}, ("replace", after))
    result = wemrules.run("2", FACTS, rules=rules, start="2020-09-01")
    assert (list(result.to_dict().values()), result.warnings) == (values, ())
    for amount in ("2", result.amount):
        options = {"rules": rules, "only": {"month": "2020-09"}}
        assert wemrules.explain(amount, FACTS, full=True, **options).value == values[0]
        assert wemrules.ledger(amount, FACTS, **options).total == values[0]


DOUBLE = f"b{HEAD}2 * due(s, m)"


@pytest.mark.parametrize(
    "changes",
    [
        [("insert", {"3": DOUBLE}), ("replace", {"2": named(TOTAL, "b")})],
        [("replace", {"2": f"b{HEAD}due(s, m) + due(s, m)\n{named(TOTAL, 'b')}"})],
    ],
)
def test_a_part_may_move_to_a_new_provision_or_to_the_top_of_its_own(tmp_path, changes):
    result = wemrules.run("a", FACTS, rules=redrafted(tmp_path, {"2": named(TOTAL, "2 * due")}, *changes))
    assert list(result.to_dict().values()) == [0, 40, 120, 240]
    assert codes(result) == (["guessed-meaning"] if len(changes) == 1 else [])  # only its words are new


def test_a_new_amount_may_join_an_old_cap_without_a_warning(tmp_path):
    joined = named(CAP, "a")[:-1] + f" - (sum of levy(s, k) {EARLIER}))"
    rules = redrafted(tmp_path, {"2": named(CAP, "a")}, ("insert", {"3": LEVY}), ("replace", {"2": joined}))
    result = wemrules.run("a", FACTS, rules=rules)
    assert (list(result.to_dict().values()), result.warnings) == ([20, 40, 40, -6], ())


def test_an_earlier_period_is_supplied_under_the_name_that_it_had(tmp_path):
    rules = redrafted(tmp_path, {"2": named(CAP, "a")}, ("replace", {"2": named(CAP, "b")}))
    for name, value, warnings in (("a", 60, 0), ("b", 40, 1)):
        facts = FACTS | {"supplied": table(f"clause,subject,period,value {name},A,2020-08,5")}
        result = wemrules.run("b", facts, rules=rules, only={"month": "2020-09"})
        assert (result.total, sum("supply it as a" in each for each in result.warnings)) == (value, warnings)


HALF = {"3": f"half{HEAD}a(s, m) / 2"}
BY_HALVES = f"a{HEAD}least of (due(s, m), limit(s, m) - (sum of 2 * half(s, k) {EARLIER}@))"


@pytest.mark.parametrize(
    ("changes", "is_warned"),
    [
        ([("insert", HALF), ("replace", {"2": named(BY_HALVES, "")})], True),
        ([("insert", {"3": named(CAP, "b")}), ("replace", {"2": f"a{HEAD}1 * b(s, m)"})], True),
        ([("insert", {"3": named(CAP, "b")}), ("replace", {"2": "c(s: Shop): $ = 0"})], True),
        (
            [
                ("insert", HALF),
                ("replace", {"2": named(BY_HALVES, " where start of k >= start of 2020-09-01")}),
            ],
            False,
        ),
    ],
)
def test_a_cap_that_starts_afresh_says_so(tmp_path, changes, is_warned):
    rules = redrafted(tmp_path, {"2": named(CAP, "a")}, *changes)
    result = wemrules.run("a" if changes[0][1] is HALF else "b", FACTS, rules=rules, start="2020-09-01")
    assert list(result.to_dict().values()) == [60, 40]
    assert any("what a counted is forgotten" in each for each in result.warnings) == is_warned


@pytest.mark.parametrize(
    "formula",
    ["due(s, @)", "sum of weight(s, d) * rate(s, d) for d in Day of @ where sold(s, d)"],
)
def test_a_month_found_by_date_is_not_zero_in_silence(tmp_path, formula):
    rules = redrafted(tmp_path, {"2": f"a{HEAD}{named(formula, 'Month of (1 month before date of m)')}"})
    (warning,) = wemrules.run("a", FACTS, rules=rules).warnings
    assert "2020-06" in warning
    later = wemrules.run("a", FACTS, rules=rules, start="2020-08-01")
    assert (later.total, later.warnings) == (20 + 40 + 60, ())


def in_format_2(folder):
    for path in folder.rglob("*.yaml"):
        path.write_text(path.read_text().replace("format: 1", "format: 2"))
    return wemrules.Rules(folder)


@pytest.mark.parametrize(
    ("levy", "commences", "why"),
    [
        (LEVY, "2020-09-01", "levy is not always in force"),
        (
            LEVY.replace(" =", " where due(s, m) > 50 $ ="),
            "2020-07-01",
            "exists only where `due(s, m) > 50 $`",
        ),
    ],
)
def test_format_2_refuses_what_it_does_not_say_and_its_hints_work(tmp_path, levy, commences, why):
    def rules(term, where=""):
        new = {
            "2": levy,
            "3": f"a{HEAD}if month of m is October then (average of {term} {EARLIER} {where}) else 0",
        }
        change = amendment_yaml("X", new, made="2020-01-01", commences=commences, action="insert")
        return in_format_2(shop_rulebook(tmp_path, {"1": DUE}, x=change))

    with pytest.raises(wemrules.WemrulesError, match="whether a period without levy counts") as caught:
        wemrules.run("a", FACTS, rules=rules("levy(s, k)"))
    (failure,) = wemrules.check(rules=rules("levy(s, k)")).failures
    left_out, as_zero = "where levy(s, k) exists", "(if levy(s, k) exists then levy(s, k) else 0)"
    assert all(words in failure.hint and words in str(caught.value) for words in (why, left_out, as_zero))
    assert wemrules.run("a", FACTS, rules=rules("levy(s, k)", left_out)).total == 6
    assert wemrules.run("a", FACTS, rules=rules(as_zero)).total == 2


def test_a_cap_that_commences_with_its_year_need_say_nothing(tmp_path):
    change = amendment_yaml(
        "X", {"2": named(CAP, "a")}, made="2020-01-01", commences="2020-07-01", action="insert"
    )
    rules = in_format_2(shop_rulebook(tmp_path, {"1": DUE}, x=change))
    assert (wemrules.run("a", FACTS, rules=rules).total, wemrules.check(rules=rules).failures) == (100, ())


@pytest.mark.parametrize(
    ("limit", "values", "is_warned"), [("100", [40, 0], True), ("900", [120, 160], False)]
)
def test_a_guess_is_warned_of_only_if_it_decides_a_figure(tmp_path, limit, values, is_warned):
    grant = named(CAP, "b").replace("due", "2 * due")
    rules = redrafted(tmp_path, {"2": named(CAP, "a")}, ("replace", {"2": grant}))
    facts = FACTS | {"shops": table(f"shop,owner,rate,limit A,ANN,2,{limit}")}
    result = wemrules.run("b", facts, rules=rules, start="2020-09-01")
    assert list(result.to_dict().values()) == values
    assert [("continues: a" in each, "exists`" in each) for each in result.warnings] == [
        (True, True)
    ] * is_warned


@pytest.mark.parametrize(
    ("old", "said"), [("a", ""), ("{b: a}", ""), ("c", "no other"), ("{c: a}", "own formulas")]
)
def test_continues_names_the_old_amount(tmp_path, old, said):
    change = amendment_yaml(
        "X", {"2": named(CAP, "b").replace("due", "2 * due")}, made="2020-01-01", commences="2020-09-01"
    )
    folder = shop_rulebook(tmp_path, {"1": DUE, "2": named(CAP, "a")}, x=f"{change}    continues: {old}\n")
    if said:
        with pytest.raises(wemrules.WemrulesError, match=said):
            wemrules.run("b", FACTS, rules=in_format_2(folder))
    else:
        result = wemrules.run("b", FACTS, rules=in_format_2(folder), start="2020-09-01")
        assert (result.total, result.warnings) == (100 - 20 - 40, ())


def test_a_named_part_of_a_new_provision_is_read_in_place_with_a_warning(tmp_path):
    rules = redrafted(tmp_path, {}, ("insert", {"2": f"{named(TOTAL, 'b')}\n{DOUBLE}"}))
    result = wemrules.run("a", FACTS, rules=rules, start="2020-10-01")
    assert result.total == 2 * (20 + 40 + 60) and "b is taken for part of" in only_warning(result)


@pytest.mark.parametrize(
    "after",
    [
        f"{named(TOTAL, 'b')}\nb{HEAD}10 $",
        f"a{HEAD}sum of 10 $ + 0 * due(s, k) {EARLIER} where b(s, k)\n"
        "b(s: Shop, m: Month): yes/no = due(s, m) > 0",
    ],
)
def test_new_words_in_an_old_provision_are_not_backdated_in_silence(tmp_path, after):
    rules = redrafted(tmp_path, {"2": f"a{HEAD}due(s, m)"}, ("replace", {"2": after}))
    result = wemrules.run("a", FACTS, rules=rules, start="2020-10-01")
    assert result.total == 30 and "b is taken for part of" in only_warning(result)


@pytest.mark.parametrize(("term", "value"), [("c", 120), ("due(s, k) + c", 120 + 120)])
def test_a_total_that_loses_an_amount_names_that_amount(tmp_path, term, value):
    before = {"2": named(TOTAL, term.replace("c", "b")), "3": DOUBLE}
    changes = ("insert", {"4": DOUBLE.replace("b", "c", 1)}), ("repeal", {"3": None})
    rules = redrafted(tmp_path, before, *changes, ("replace", {"2": named(TOTAL, term)}))
    result = wemrules.run("a", FACTS, rules=rules, start="2020-10-01")
    assert result.total == value and "add `continues: b`" in only_warning(result)


def test_a_renaming_that_has_expired_is_doubted_at_its_own_place(tmp_path):
    trial = {"2": named(CAP, "b").replace("due", "1 $ + due")}
    change = amendment_yaml("X", trial, made="2020-01-01", commences="2020-08-01") + "expires: 2020-09-01\n"
    for said, expected in (("", ["guessed-meaning"]), ("    continues: a\n", [])):
        text = change.replace("expires:", said + "expires:")
        rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": DUE, "2": named(CAP, "a")}, x=text))
        result = wemrules.run("a", FACTS, rules=rules, start="2020-09-01")
        assert (result.total, codes(result)) == (100 - 20 - 41, expected)
        assert all("x.yaml" in each and "`continues: a`" in each for each in result.warnings)


@pytest.mark.parametrize("levy", [LEVY, LEVY.replace(" =", " where due(s, m) > 50 $ =")])
def test_what_format_1_leaves_in_doubt_is_refused_with_words_that_work(tmp_path, levy):
    def total(term, where=""):
        new = {"2": levy, "3": f"a{HEAD}average of due(s, k) + {term} {EARLIER} {where}"}
        commences = "2020-07-01" if "where" in levy else "2020-09-01"
        change = amendment_yaml("X", new, made="2020-01-01", commences=commences, action="insert")
        rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": DUE}, x=change))
        return wemrules.run("a", FACTS, rules=rules, start="2020-10-01").total

    with pytest.raises(wemrules.WemrulesError, match=r"`where levy\(...\) exists`.*else 0"):
        total("levy(s, k)")
    assert total("levy(s, k)", "where levy(s, k) exists") == 66
    assert total("(if levy(s, k) exists then levy(s, k) else 0)") == (20 + 40 + 66) / 3


def test_a_fact_that_a_formula_replaces_is_never_skipped(tmp_path):
    formulas = {
        "1": "a(s: Shop, d: Day): $ = sum of bonus(s, k) for k in Day of the 3 days up to d",
        "2": "bonus(s: Shop, d: Day): $ where weekday of d is not Friday = 2 $",
    }
    with pytest.raises(wemrules.WemrulesError, match="bonus is used where it does not exist"):
        wemrules.run("a", FACTS, rules=wemrules.Rules(shop_rulebook(tmp_path, formulas)))


def test_a_column_is_in_use_again_once_its_formula_expires(tmp_path):
    new = {"2": "weight(s: Shop, d: Day): kg = 1 kg"}
    change = amendment_yaml("X", new, made="2020-01-01", commences="2020-07-02", action="insert")
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": DUE}, x=change + "expires: 2020-08-01\n"))
    assert "displaced-fact" not in [each.code for each in wemrules.run("due", FACTS, rules=rules).diagnostics]


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("let n = 5 / 2; sum of 1 $ for d in Day of m with the n highest date of d", "not a whole number"),
        ("let n = 1 - 2; sum of 1 $ for d in Day of m with the n lowest date of d", "is below zero"),
        (
            "sum of 1 $ for " + " and ".join(f"{x} in Day of m" for x in "bcdefgh"),
            "the limit is 1,000,000,000",
        ),
        ("if limit(s, m) exists then 1 $ else 0", "only an amount that a formula defines"),
    ],
)
def test_nonsense_is_refused_at_its_place(tmp_path, formula, said):
    with pytest.raises(wemrules.WemrulesError, match=f"(?s){said}.*rules.yaml"):
        wemrules.run("a", FACTS, rules=wemrules.Rules(shop_rulebook(tmp_path, {"1": f"a{HEAD}{formula}"})))
