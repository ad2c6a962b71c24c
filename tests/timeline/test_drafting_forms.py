"""Changes that expire, come in stages or renumber a clause, and fingerprints of wording."""

import pytest
import wemrules
from support import amendment_yaml, shop_rulebook, table
from wemrules import Draft

PRICE = "price(s: Shop, d: Day): $/kg = "
FORMULAS = {
    "1": "bill(s: Shop, d: Day): $ where sold(s, d) = charge(s, d)",
    "1(a)": "charge(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * price(s, d)",
    "1(a)(i)": PRICE + "2 $/kg",
}
FACTS = {
    "shops": table("shop,owner A,ANN"),
    "sales": table("shop,day,weight " + " ".join(f"A,2020-0{month}-01,1" for month in range(1, 6))),
}
SAID = "summary: Synthetic., evidence: legible"


@pytest.fixture
def shop(tmp_path):
    return shop_rulebook(tmp_path, FORMULAS)


def priced(price, more=""):
    return f"{{action: replace, {SAID}, formula: '{PRICE}{price} $/kg'{more}}}"


def drafted(provisions, head="commences: 2020-02-01", name="D"):
    return Draft(f"format: 1\nid: {name}\n{head}\nprovisions:\n  {provisions}\n", f"{name}.yaml")


def monthly(shop, *drafts, amount="bill", **choice):
    rules = wemrules.Rules(shop, drafts=drafts, **choice)
    frame = wemrules.run(amount, FACTS, rules=rules, by="month").to_frame().sort("month")
    return [int(value) for value in frame["value"]]


def failures(shop, *drafts):
    return [(f.kind, f.clause) for f in wemrules.check(rules=wemrules.Rules(shop, drafts=drafts)).failures]


def test_the_earlier_wording_returns_when_a_change_expires(shop):
    trial = drafted(f"1(a)(i): {priced(5)}", "commences: 2020-02-01\nexpires: 2020-04-01")
    assert monthly(shop, trial) == [2, 5, 5, 2, 2]
    assert monthly(shop, trial, rules_at="2020-04-01") == [2] * 5
    editions = wemrules.history("price", rules=wemrules.Rules(shop, drafts=trial))
    assert [(each.revision.action, each.until[:10]) for each in editions] == [
        ("insert", "2020-02-01"),
        ("replace", "2020-04-01"),
        ("expire", ""),
    ]


def test_an_expiry_does_not_undo_a_later_amendment(shop):
    trial = drafted(f"1(a)(i): {priced(5, ', expires: 2020-04-01')}")
    later = drafted(f"1(a)(i): {priced(7, ', drafted_against: D')}", "commences: 2020-03-01", "E")
    assert (monthly(shop, trial, later), failures(shop, trial, later)) == ([2, 5, 7, 7, 7], [])


@pytest.mark.parametrize(("against", "found"), [("base", []), ("D", [("stale base", "1(a)(i)")])])
def test_after_an_expiry_the_base_is_the_wording_that_returned(shop, against, found):
    trial = drafted(f"1(a)(i): {priced(5, ', expires: 2020-04-01')}")
    later = drafted(f"1(a)(i): {priced(7, f', drafted_against: {against}')}", "commences: 2020-04-01", "E")
    assert failures(shop, trial, later) == found


def test_an_insertion_goes_and_a_repeal_is_undone_when_they_expire(shop):
    provisions = f"1(a): {{action: repeal, {SAID}}}\n  2: {{action: insert, {SAID}}}"
    trial = drafted(provisions, "commences: 2020-02-01\nexpires: 2020-04-01")

    def in_force(at):
        found = wemrules.provisions(rules=wemrules.Rules(shop, drafts=trial, rules_at=at))
        return [each.clause for each in found if each.status == "in force"]

    assert (in_force("2020-03-01"), in_force("2020-04-01")) == (["1", "2"], ["1", "1(a)", "1(a)(i)"])


def test_stages_apply_in_turn(shop):
    stages = f"[{priced(3)}, {priced(4, ', commences: 2020-03-01, expires: 2020-05-01')}]"
    staged = drafted(f"1(a)(i): {stages}")
    assert (monthly(shop, staged), failures(shop, staged)) == ([2, 3, 4, 4, 3], [])


def test_a_renumbered_clause_takes_its_parts_and_its_history(shop):
    moved = drafted(f"1(a): {{action: renumber, to: 1(b), {SAID}}}\n  1(b)(i): {priced(9)}")
    rules = wemrules.Rules(shop, drafts=moved)
    assert (monthly(shop, moved), failures(shop, moved)) == ([2, 9, 9, 9, 9], [])
    assert wemrules.run("1(b)", FACTS, rules=rules, start="2020-02-01").total == 36
    with pytest.raises(wemrules.WemrulesError, match=r"renumbered as 1\(b\) by D"):
        wemrules.run("1(a)", FACTS, rules=rules, start="2020-02-01")
    for asked in ("1(a)(i)", "1(b)(i)"):
        assert [(e.revision.clause, e.revision.verb) for e in wemrules.history(asked, rules=rules)] == [
            ("1(a)(i)", "inserted"),
            ("1(a)(i)", "renumbered as 1(b)(i)"),
            ("1(b)(i)", "renumbered from 1(a)(i)"),
            ("1(b)(i)", "replaced"),
        ]


def test_an_expiry_follows_its_clause_to_a_new_number(shop):
    trial = drafted(f"1(a)(i): {priced(5, ', expires: 2020-04-01')}")
    moved = drafted(f"1(a): {{action: renumber, to: 1(b), {SAID}}}", "commences: 2020-03-01", "E")
    assert monthly(shop, trial, moved) == [2, 5, 5, 2, 2]


def test_a_freed_number_can_be_used_at_once(shop):
    written = wemrules.draft(renumber={"1(a)": "1(b)"}, insert="1(a)", rules=wemrules.Rules(shop))
    found = wemrules.provisions(rules=wemrules.Rules(shop, drafts=written))
    assert [each.clause for each in found if each.status == "in force"] == ["1", "1(a)", "1(b)", "1(b)(i)"]
    assert failures(shop, written) == []


@pytest.mark.parametrize(
    ("provisions", "head", "message"),
    [
        (f"1(a)(i): {priced(5)}", "expires: 2020-04-01", "must also commence"),
        (f"1(a)(i): {priced(5)}", "commences: 2020-04-01\nexpires: 2020-04-01", "must expire after"),
        (f"1(a)(i): [{priced(5)}, {priced(6)}]", "commences: 2020-04-01", "must commence after"),
        (f"1(a): {{action: renumber, {SAID}}}", "", "renumbered as"),
        (f"1(a): {{action: renumber, to: 1, {SAID}}}", "", "its part or its whole"),
        (f"2: {{action: insert, {SAID}}}\n  1(a): {{action: renumber, to: 2, {SAID}}}", "", "already there"),
        (
            f"1(a): {{action: renumber, to: 2, {SAID}}}\n  1(a)(i): {priced(5)}",
            "",
            r"renumbered it as 2\(i\)",
        ),
    ],
)
def test_what_does_not_fit_is_refused(shop, provisions, head, message):
    with pytest.raises(wemrules.WemrulesError, match=message):
        monthly(shop, drafted(provisions, head))


@pytest.mark.parametrize(
    ("old", "new", "is_stale"),
    [("2 $/kg", "3 $/kg", True), ("Synthetic.", "Other.", True), ("= 2 $/kg", "=   2 $/kg # flat", False)],
)
def test_an_edit_to_the_wording_drafted_against_is_a_stale_base(shop, old, new, is_stale):
    written = wemrules.draft("price", rules=wemrules.Rules(shop))
    path = shop / "rulebook" / "rules.yaml"
    path.write_text(path.read_text().replace(old, new))
    assert failures(shop, written) == [("stale base", "1(a)(i)")] * is_stale


@pytest.mark.parametrize(("known", "price"), [("2020-05-31", 2), ("2020-06-01", 5)])
def test_a_draft_does_not_exist_before_its_date_made(shop, known, price):
    made = Draft(
        amendment_yaml("D", {"1(a)(i)": PRICE + "5 $/kg"}, made="2020-06-01", commences="2020-01-01")
    )
    assert monthly(shop, made, known_at=known) == [price] * 5
    assert (
        wemrules.run("bill", FACTS, rules=wemrules.Rules(shop, known_at=known).with_drafts(made)).total
        == 5 * price
    )
