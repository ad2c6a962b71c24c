import csv
import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
import wemrules
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BOUNDARIES, amendment_yaml, csv_rows, shop_rulebook, table, wemrules_command, write_files
from wemrules import Draft, diff

FACTS = BOUNDARIES / "facts"
DATES = {"before": "2020-01-01", "after": "2020-04-01"}
PRICE, TIP = "price(s: Shop, d: Day): $/kg = ", "tip(s: Shop, d: Day): $ where sold(s, d) = "


def moved(result):
    return {",".join(row.keys): row.change for row in result.rows if row.changed}


def price_draft(price, name="DRAFT", **dates):
    return Draft(amendment_yaml(name, {"1(a)(ii)": f"{PRICE}{price} $/kg"}, **dates))


def test_gainers_and_losers_come_largest_first(shop, sales):
    result = diff("bill", sales, rules=wemrules.Rules(shop), **DATES)
    # ANN: 140 * 2 + 2 against 130 * 3 + 2. BOB: 6 * 2 + 1 against 1 * 3 + 1.
    assert [(row.keys, row.before, row.after) for row in result.rows] == [
        (("ANN",), 282, 392),
        (("BOB",), 13, 4),
    ]
    assert ([row.change for row in result.rows.gains], [row.change for row in result.rows.losses]) == (
        [110],
        [-9],
    )
    assert result.total.change == 101


def test_a_price_change_and_a_quantity_change_add_up_to_the_whole(shop, sales):
    result = diff("bill", sales, rules=wemrules.Rules(shop), by="amendment", **DATES)
    # The price comes first, on 146 kg; the 15 kg then come off at the new price.
    assert moved(result) == {"PRICE": 146, "TARE": -45}
    assert [step.amendment for step in result.attribution] == ["PRICE", "TARE"]
    assert result.total.change == 101


def test_going_back_undoes_each_amendment(shop, sales):
    back = diff(
        "bill", sales, rules=wemrules.Rules(shop), by="amendment", before="2020-04-01", after="2020-01-01"
    )
    assert moved(back) == {"PRICE": -146, "TARE": 45}
    assert [(step.amendment, step.undone) for step in back.attribution] == [("TARE", True), ("PRICE", True)]


def test_one_date_compares_with_the_rules_of_each_period(shop):
    days = "A,2020-01-31,10 A,2020-02-01,10 A,2020-03-01,10"
    facts = {"shops": table("shop,owner A,ANN"), "sales": table(f"shop,day,weight {days}")}
    result = diff("charge", facts, rules=wemrules.Rules(shop), after="2020-02-01", by="day,amendment")
    assert moved(result) == {"2020-01-31,PRICE": 10, "2020-03-01,TARE": 15}


def test_a_hundred_dollars_split_three_ways(tmp_path):
    share = "share(s: Shop, d: Day): $ = {} $ / (count of x in Shop where is_open(x, d))"
    more = amendment_yaml("MORE", {"1": share.format(100)}, made="2019-01-01", commences="2020-02-01")
    folder = shop_rulebook(tmp_path, {"1": share.format(0)}, more=more)
    write_files(folder, {"facts/shops.csv": "shop,owner\nA,X\nB,Y\nC,Z\n"})
    options = "--rulebook", folder, "--facts", folder / "facts", "--day", "2020-01-05"
    rows = csv_rows("diff", "share", *options, "--after", "2020-02-01", "--by", "owner,amendment")
    assert [(row["value"], row["exact"]) for row in rows] == [("33.33", "100/3")] * 3
    assert "+100.00" in wemrules_command("diff", "share", *options, "--after", "2020-02-01").stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("before", "after", "options"),
    [
        ("2009-05-31", "2011-07-01", ()),
        ("2011-10-01", "2009-05-31", ()),
        ("2011-07-01", "2011-10-01", ()),
        ("2011-07-01", "2011-10-01", ("--without", "RC_2010_29")),
    ],
)
@pytest.mark.parametrize("further", ["", ",amendment"])
def test_each_line_of_the_worked_case(before, after, options, further):
    suffix = "_without_RC_2010_29" if options else ""
    with open(BOUNDARIES / "expected.csv") as file:
        expected = {
            (row["interval"], row["facility"], row["clause"]): int(row[f"at_{after}{suffix}"])
            - int(row[f"at_{before}"])
            for row in csv.DictReader(file)
        }
    found = Counter()
    dates, by = ("--before", before, "--after", after), "interval,facility,clause" + further
    for row in csv_rows("diff", "6.17.6", "--facts", FACTS, *dates, "--by", by, *options):
        assert Fraction(row["after"]) - Fraction(row["before"]) == Fraction(row["exact"])
        found[row["interval"], row["facility"], row["clause"]] += Fraction(row["exact"])
    assert found == Counter(expected)


@pytest.mark.slow
def test_wording_superseded_as_it_commences_gets_nothing_and_needs_no_facts():
    facts = {path.stem: table(path.read_text()) for path in FACTS.glob("*.csv")}
    for row in facts["facilities"]:
        del row["measurement"], row["stipulated_default_load_mw"]
    result = diff("DIP", facts, before="2011-07-01", after="2011-10-01", by="amendment")
    # The (d) lines of the worked case: 12,000 less 18,450.
    assert moved(result) == {"RC_2010_29": -6450}
    step = next(step for step in result.attribution if step.amendment == "RC_2008_20")
    assert (step.change, step.superseded) == (0, (("6.17.6(d)(i)", "RC_2010_29"),))


@pytest.mark.slow
def test_the_order_of_attribution_is_stated():
    dates = "--before", "2009-05-31", "--after", "2011-10-01"
    text = " ".join(
        wemrules_command("diff", "DIP", "--facts", FACTS, *dates, "--by", "amendment").stdout.split()
    )
    assert "applying RC_2008_38, then RC_2010_11, then RC_2008_20, then RC_2010_29" in text
    assert "RC_2008_20's wording of 6.17.6(d)(i) gets nothing" in text


def test_amendments_that_cannot_be_worked_apart_are_one_step(tmp_path, sales):
    dates = {"commences": "2020-02-01"}
    first = amendment_yaml("A", {"1": "fee: $ = 2 * unit_fee"}, made="2019-01-01", **dates)
    second = amendment_yaml("B", {"2": "unit_fee: $ = 4 $"}, made="2019-02-01", action="insert", **dates)
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": "fee: $ = 1 $"}, a=first, b=second))
    assert moved(diff("fee", sales, rules=rules, by="amendment", **DATES)) == {"A+B": 7}


@pytest.mark.slow
@settings(max_examples=25)
@given(
    st.lists(st.tuples(st.sampled_from("ab"), st.integers(2, 9), st.integers(1, 4)), min_size=1, max_size=4),
    st.integers(1, 5),
    st.integers(1, 5),
)
def test_attribution_against_working_it_by_hand(tmp_path_factory, amendments, first, last):
    """Each amendment sets one factor of a product, from the first of some month."""
    formulas = {"1": "fee: $ = a * b * 1 $ / 7", "a": "a: number = 1", "b": "b: number = 1"}
    files = {
        f"M{n}": amendment_yaml(
            f"M{n}",
            {name: f"{name}: number = {value}"},
            made=f"2019-01-0{n + 1}",
            commences=f"2020-0{month + 1}-01",
        )
        for n, (name, value, month) in enumerate(amendments)
    }
    rules = wemrules.Rules(shop_rulebook(tmp_path_factory.mktemp("rules"), formulas, **files))
    factors, expected = {"a": 1, "b": 1}, {}
    for n, (name, value, month) in sorted(enumerate(amendments), key=lambda each: each[1][2]):
        if any((other, later) == (name, month) for other, _, later in amendments[n + 1 :]):
            continue
        was, factors[name] = factors["a"] * factors["b"], value
        if min(first, last) <= month < max(first, last) and (change := factors["a"] * factors["b"] - was):
            expected[f"M{n}"] = Fraction(change if first < last else -change, 7)
    result = diff(
        "fee", {}, rules=rules, by="amendment", before=f"2020-0{first}-01", after=f"2020-0{last}-01"
    )
    assert moved(result) == expected
    assert result.total.change == sum(expected.values())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("commences", "dates", "expected"),
    [
        (None, {}, 131 * 7),
        (None, {"before": "2020-04-01", "after": "2020-04-01"}, 131 * 7),
        (None, DATES, 131 * 10 - 146 * 2),
        ("2030-01-01", {}, 0),
        ("2020-04-15", {}, 35 * 7),
        ("2030-01-01", {"before": "2029-12-31", "after": "2030-01-01"}, 131 * 7),
        ("2030-01-01", {"before": "2030-01-01", "after": "2029-12-31"}, -131 * 7),
        ("2030-01-01", {"before": "2030-01-01", "after": "2030-01-01"}, 131 * 7),
    ],
)
def test_which_side_a_draft_is_on(shop, sales, commences, dates, expected):
    rules = wemrules.Rules(shop, drafts=price_draft(10, commences=commences))
    result = diff("bill", sales, rules=rules, by="amendment", **dates)
    assert result.total.change == sum(moved(result).values()) == expected


def test_a_draft_on_neither_side_is_said_to_be(shop, sales):
    rules = wemrules.Rules(shop, drafts=price_draft(10, commences="2030-01-01"))
    assert "DRAFT is in force on neither side" in diff("bill", sales, rules=rules, **DATES).warnings[0]


def test_a_draft_that_commences_after_the_facts_is_said_to(shop, sales):
    result = diff("bill", sales, rules=wemrules.Rules(shop, drafts=price_draft(10, commences="2030-01-01")))
    assert (result.total.change, [each.code for each in result.diagnostics]) == (0, ["idle-draft"])


def test_a_draft_with_no_commencement_warns_where_it_replaces_older_wording(shop, sales):
    rules = wemrules.Rules(shop, drafts=price_draft(3))
    january = {"shops": table("shop,owner A,ANN"), "sales": table("shop,day,weight A,2020-01-31,10")}
    result = diff("bill", january, rules=rules)
    assert result.total.change == 10 and "as it stood before PRICE too" in result.warnings[0]
    assert diff("bill", sales, rules=rules).warnings == ()


def test_a_draft_that_commences_mid_month_moves_only_later_days(shop, sales):
    rules = wemrules.Rules(shop, drafts=price_draft(10, commences="2020-04-15"))
    assert moved(diff("bill", sales, rules=rules, by="day")) == {"2020-04-20": 35 * 7}


def test_base_then_draft_then_base_gives_the_same_base_twice(shop, sales):
    base = wemrules.Rules(shop)
    totals = [
        wemrules.run("bill", sales, rules=r).total for r in (base, base.with_drafts(price_draft(10)), base)
    ]
    assert totals == [396, 1313, 396]


@pytest.mark.slow
def test_threads_with_different_drafts_do_not_disturb_each_other(shop, sales):
    base = wemrules.Rules(shop)
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda n: diff("bill", sales, rules=base.with_drafts(price_draft(n))), range(16))
    assert [each.total.change for each in found] == [131 * (price - 3) for price in range(16)]


def test_an_inserted_amount_is_said_to_exist_only_after(shop, sales):
    levy = amendment_yaml("LEVY", {"2": "levy(s: Shop, d: Day): $ where sold(s, d) = 4 $"}, action="insert")
    result = diff("2", sales, rules=wemrules.Rules(shop, drafts=Draft(levy)))
    assert [(row.before, row.change, row.note) for row in result.rows] == [
        (None, 8, "only after"),
        (None, 4, "only after"),
    ]
    assert result.total.before is None and "2 exists only after" in result.warnings[0]


def test_a_repealed_price_has_no_change(tmp_path, sales):
    repeal = amendment_yaml("GONE", {"1": None}, made="2019-01-01", commences="2020-02-01")
    rules = wemrules.Rules(shop_rulebook(tmp_path, {"1": PRICE + "2 $/kg"}, gone=repeal))
    result = diff("price", sales, rules=rules, only={"shop": "A", "day": "2020-04-10"}, **DATES)
    assert [(row.before, row.after, row.change) for row in (*result.rows, result.total)] == [
        (2, None, None)
    ] * 2
    assert "repealed by GONE" in result.warnings[0]
    with pytest.raises(wemrules.WemrulesError, match="in force on neither side: 1 was repealed by GONE"):
        diff("price", sales, rules=rules, before="2020-03-01", after="2020-04-01")


def test_a_subject_that_an_amendment_drops_is_not_zero():
    dates = "--before", "2011-07-01", "--after", "2011-10-01"
    narrowing = "--facility", "MILL_1", "--interval", "2011-10-01 09:00"
    (row,) = csv_rows("diff", "9.3.4", "--facts", FACTS, *dates, *narrowing)
    assert (Fraction(row["before"]), row["after"], row["note"]) == (Fraction("-2.1"), "", "only before")


def test_prices_are_compared_one_by_one_and_never_added(shop, sales):
    rules = wemrules.Rules(shop)
    result = diff("price", sales, rules=rules, only={"day": "2020-04-10"}, **DATES)
    assert (moved(result), result.total) == ({"A,2020-04-10": 1, "B,2020-04-10": 1}, None)
    with pytest.raises(wemrules.WemrulesError, match="does not add up"):
        diff("price", sales, rules=rules, by="amendment", **DATES)


def test_what_is_not_a_number_is_compared_as_text(tmp_path, sales):
    heavy = "is_heavy(s: Shop, d: Day): yes/no where sold(s, d) = weight(s, d) > {} kg"
    rules = wemrules.Rules(
        shop_rulebook(tmp_path, {"1": heavy.format(10)}),
        drafts=Draft(amendment_yaml("D", {"1": heavy.format(50)})),
    )
    rows = diff("1", sales, rules=rules).rows
    assert (rows[0].keys, rows[0].before, rows[0].after, rows[0].change) == (
        ("A", "2020-04-20"),
        "yes",
        "no",
        None,
    )
    assert [row.changed for row in rows] == [True, False, False]
    first = diff("1", sales, rules=rules).to_dict()["rows"][0]
    assert [first[name] for name in ("before", "after", "value", "exact", "note")] == [
        "yes",
        "no",
        "",
        "",
        "",
    ]


def test_an_amount_whose_unit_changes_is_refused(tmp_path, sales):
    draft = Draft(amendment_yaml("D", {"1": "fee: kg = 1 kg"}))
    with pytest.raises(wemrules.WemrulesError, match="cannot be compared"):
        diff("1", sales, rules=wemrules.Rules(shop_rulebook(tmp_path, {"1": "fee: $ = 1 $"}), drafts=draft))


def test_both_sides_cover_the_same_days(tmp_path):
    """Only the draft reads the table of visits, which runs on after the last sale."""
    fee = "fee(s: Shop, d: Day): $ = (if sold(s, d) then 5 $ else 1 $)"
    visits = "tables: {visits: {keys: {shop: Shop, day: Day}, row_exists: visited}}\n"
    draft = Draft(amendment_yaml("D", {"1": fee + " + (if visited(s, d) then 2 $ else 0)"}) + visits)
    facts = {
        "shops": table("shop,owner A,ANN"),
        "sales": table("shop,day A,2020-01-01"),
        "visits": table("shop,day A,2020-01-03"),
    }
    total = diff("fee", facts, rules=wemrules.Rules(shop_rulebook(tmp_path, {"1": fee}), drafts=draft)).total
    assert (total.before, total.after) == (7, 9)


def test_a_missing_fact_names_the_side_that_needs_it(shop, sales):
    draft = Draft(amendment_yaml("D", {"1(a)(ii)": PRICE + "rate(s, d)"}))
    with pytest.raises(
        wemrules.WemrulesError, match=r"(?s)rate.*under the rules in force in each period, with D"
    ):
        diff("bill", sales, rules=wemrules.Rules(shop, drafts=draft))


def test_one_value_shows_where_the_derivations_part(shop, sales):
    result = diff(
        "charge", sales, rules=wemrules.Rules(shop), only={"shop": "B", "day": "2020-04-10"}, **DATES
    )
    assert [step.exact for step in result.derivations] == ["12", "3"]
    assert [(p.after.name, p.after.amendment, p.before.exact, p.after.exact) for p in result.partings] == [
        ("quantity", "TARE", "6", "1"),
        ("price", "PRICE", "2", "3"),
    ]
    assert [old.name for old, _ in result.partings[0].path] == ["charge"]


def test_json_carries_numbers_as_strings():
    dates = "--before", "2011-06-30", "--after", "2011-07-01"
    narrowing = "--facility", "GEN_1", "--interval", "2011-07-01 08:00"
    done = wemrules_command("diff", "DIP", "--facts", FACTS, *dates, *narrowing, "--format", "json")
    document = json.loads(done.stdout, parse_int=pytest.fail, parse_float=pytest.fail)
    assert (document["exact"], document["partings"][0]["after"]["clause"]) == (
        str(306 - 1275),
        "6.17.6(e)(ii)",
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "nothing to compare"),
        (("--before", "soon"), "--before needs a date"),
        (("--after", "2011-07-01", "--by", "amendmnt"), "did you mean amendment?"),
        (("--before", "2011-07-01", "--after", "2011-10-01", "--rules-at", "2011-07-01"), "would do nothing"),
    ],
)
def test_bad_options(options, message):
    done = wemrules_command("diff", "DIP", "--facts", FACTS, *options)
    assert (done.exit_code, done.stdout) == (2, "") and message in done.stderr


@pytest.mark.parametrize(("clause", "change", "warns"), [("1(a)(ii)", 46, True), ("1(a)(i)", 53, False)])
def test_a_supplied_value_that_hides_a_change_of_wording_is_warned_of(shop, clause, change, warns):
    """The price rises by 1 $ a kilogram. The wording of the quantity does not change."""
    facts = {
        "shops": table("shop,owner A,ANN"),
        "sales": table("shop,day,weight A,2020-04-10,100 A,2020-04-20,46"),
        "supplied": table(f"clause,subject,period,value {clause},A,2020-04-10,7"),
    }
    found = wemrules.diff("1", facts, rules=wemrules.Rules(shop), before="2020-01-31", after="2020-02-01")
    assert found.total.change == change
    assert any("supplied" in text for text in found.warnings) == warns
