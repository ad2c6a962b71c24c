"""Naming, inlining or reordering part of a formula changes no result, even part-way through a year."""

import csv
import random

import pytest
import random_rules
import refactoring
import wemrules
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import amendment_yaml, shop_rulebook, table
from wemrules.analysis.results.number_columns import exact_texts
from wemrules.analysis.scope.resolve import resolve_scope
from wemrules.analysis.settlement.totals import Grouping
from wemrules.language.calendar import read_moment
from wemrules.language.syntax.parser import parse
from wemrules.language.wording import wording


def redrafted(rules, commences, formulas):
    return rules.with_drafts(wemrules.Draft(amendment_yaml("TIDY", formulas, commences=commences)))


def tidied(rules, commences, seed, supplied=()):
    """A draft that rewrites every formula. What is supplied, or is amended later, must keep its name."""
    timeline, draw = rules._timeline, random.Random(seed)
    era = timeline.era_at(read_moment(commences, timeline.schema.calendar.day_starts))
    book, later = timeline.book(era), [timeline.book(each) for each in timeline.eras if each > era]

    def may_inline(name):
        version = book.version(name)
        is_kept = all(name in each.names() and each.version(name) is version for each in later)
        return is_kept and not {name, version.clause} & set(supplied)

    versions = dict.fromkeys(book.version(name) for name in book.names())
    formulas = {each.clause: refactoring.rewritten(book, each, draw, may_inline) for each in versions}
    return redrafted(rules, commences, formulas)


def outcome(amount, facts, rules, **options):
    try:
        return wemrules.run(amount, facts, rules=rules, **options).to_dict()
    except wemrules.WemrulesError:
        return None


def exact_values(amount, facts, rules):
    """As `outcome`, without the cost of warnings and of spelling out a million keys."""
    try:
        scope = resolve_scope(amount, facts, rules)
        totals = Grouping(scope, scope.own_keys).totals()
    except wemrules.WemrulesError:
        return None
    return [key.tobytes() for key in totals.keys], exact_texts(totals.values).str.join(",").item()


@pytest.fixture(scope="module")
def bundled(example_facts):
    rules, facts = wemrules.Rules(), wemrules.Facts(example_facts)
    versions = (version for version in rules._timeline.library.versions if version.formulas)
    names = {each.formulas[0].name for each in versions if not parse(each.formulas[0]).is_requirement}
    amounts = {name: exact_values(name, facts, rules) for name in sorted(names)}
    return rules, facts, amounts, verdicts(facts, rules)


def verdicts(facts, rules):
    return sorted(
        (each.clause, each.subject, each.status, each.count)
        for each in wemrules.comply(facts, rules=rules).outcomes
    )


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "commences"), list(enumerate(["2011-06-01", "2011-08-01", "2011-10-01"])))
def test_no_bundled_amount_or_requirement_changes(bundled, example_facts, seed, commences):
    rules, facts, amounts, checks = bundled
    with (example_facts / "supplied.csv").open() as file:
        draft = tidied(rules, commences, seed, {row["clause"] for row in csv.DictReader(file)})
    worked = {name: values for name, values in amounts.items() if values is not None}
    assert len(worked) > 0.8 * len(amounts)
    assert [name for name, values in worked.items() if exact_values(name, facts, draft) != values] == []
    assert verdicts(facts, draft) == checks


@pytest.mark.slow
@settings(max_examples=60, derandomize=True)
@given(random_rules.money(3), random_rules.facts(), st.integers(0, 999))
def test_no_random_amount_changes(tmp_path_factory, term, facts, seed):
    formula = f"a(s: Shop, d: Day): $ = {term} + capped(s, Month of d)"
    rules = wemrules.Rules(
        shop_rulebook(tmp_path_factory.mktemp("rules"), {"1": formula, **random_rules.HELPERS})
    )
    assume(not rules._timeline.latest.problems())
    facts = wemrules.Facts(facts)
    assert outcome("a", facts, tidied(rules, "2020-02-01", seed)) == outcome("a", facts, rules)


SHOPS = table("shop,from,owner,rate,limit A,2020-08-01,ANN,2,100")
SALES = table("shop,day,weight A,2020-09-01,15 A,2020-10-01,15 A,2020-11-01,15 A,2020-12-01,15")
EARLIER = "for k in Month before m in the same Year"
CAPS = [
    f"limit(s, m) - (sum of refund(s, k) {EARLIER})",
    f"limit(s, m) - (sum of 0.5 * refund(s, k) + refund(s, k) / 2 {EARLIER})",
    f"limit(s, m) - (sum of refund(x, k) {EARLIER} and x in Shop where x is s and date of k > 2020-01-01)",
]


@pytest.mark.slow
@pytest.mark.parametrize("commences", ["2019-01-01", "2020-11-01"])
@pytest.mark.parametrize("cap", CAPS)
def test_every_naming_of_a_cap_leaves_it_alone(tmp_path, cap, commences):
    """The shop opens in August, whose refund of 25 is supplied. Then 30 is due each month, up to 100."""
    formulas = {
        "1": "refund(s: Shop, m: Month): $ where is_open(s, m) = least of (due(s, m), cap(s, m))",
        "2": f"cap(s: Shop, m: Month): $ = {cap}",
        "3": "due(s: Shop, m: Month): $ = sum of weight(s, d) * 2 $/kg for d in Day of m where sold(s, d)",
    }
    rules = wemrules.Rules(shop_rulebook(tmp_path, formulas))
    facts = {"shops": SHOPS, "sales": SALES, "supplied": table("clause,subject,period,value 1,A,2020-08,25")}
    book = rules._timeline.latest
    for texts in refactoring.namings(book.as_written("cap"), book):
        draft = redrafted(rules, commences, {"2": "\n".join(texts)})
        assert list(outcome("refund", facts, draft, start="2020-09-01").values()) == [30, 30, 15, 0], texts
        assert wemrules.explain("refund", facts, rules=draft, only={"month": "2020-11"}).value == 15


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ("sum of w(y, m) for y in Shop where w(y, m) > w(s, m)", {"A": 0, "B": 20}),
        ("sum of w(x, m) for x in Shop where w(s, m) > w(x, m)", {"A": 0, "B": 0}),
        ("sum of w(s, m) for x in Shop where w(x, m) > w(s, m)", {"A": 0, "B": 0}),
    ],
)
def test_words_with_their_variables_in_other_places_are_a_new_amount(tmp_path, members, expected):
    """A takes 10 a month and B 3. Only the old words, which give B 10, count for July and August."""
    head, days = "(s: Shop, m: Month): $ = ", "for d in Day of m where sold(s, d)"
    formulas = {
        "1": f"pay{head}sum of w(x, m) for x in Shop where w(x, m) > w(s, m)",
        "2": f"w{head}sum of weight(s, d) * 1 $/kg {days}",
    }
    fee = amendment_yaml("FEE", {"3": f"fee{head}{members}"}, commences="2020-09-01", action="insert")
    rules = wemrules.Rules(shop_rulebook(tmp_path, formulas), drafts=[wemrules.Draft(fee)])
    rules = redrafted(rules, "2020-09-01", {"1": f"pay{head}sum of fee(s, k) {EARLIER}"})
    sales = " ".join(f"A,2020-0{month}-01,10 B,2020-0{month}-01,3" for month in (7, 8, 9))
    facts = {"shops": table("shop A B"), "sales": table(f"shop,day,weight {sales}")}
    found = wemrules.run("pay", facts, rules=rules, start="2020-09-01").to_dict()
    assert {shop: value for (shop, _), value in found.items()} == expected


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("if sold(s, d) then 1 else 0", "if is_open(s, d) then 1 else 0", False),
        (f"sum of 1 {EARLIER}", "sum of 1 for k in Month of Year of m", False),
        ("sum of 1 for x in Shop where x is s", "sum of 1 for y in Shop where s is y", True),
        ("sum of 1 for x in Shop where x is s", "sum of 1 for x in Shop where x is x", False),
        ("least of (0, 1, greatest of (2, 3), 4)", "least of (0, 1, greatest of (2, 3, 4))", False),
    ],
)
def test_wording_heeds_all_but_the_names_of_variables(tmp_path, one, other, is_same):
    period = "m: Month" if "Month" in one else "d: Day"
    formulas = {"1": f"a(s: Shop, {period}): number = {one}", "2": f"b(s: Shop, {period}): number = {other}"}
    book = wemrules.Rules(shop_rulebook(tmp_path, formulas))._timeline.latest
    assert (wording(book.definition("a").body) == wording(book.definition("b").body)) is is_same
