"""Values outside their usual range, and rows that are not as the rulebook expects."""

from functools import partial

import pytest
import wemrules
from support import SHOP, shop_rulebook, table, write_files
from wemrules.analysis.account.keyed_rows import KeyedRows
from wemrules.analysis.checks.whole_tables import about_every_row
from wemrules.analysis.samples.inline_facts import demo_file, expand_facts
from wemrules.analysis.scope.resolve import open_facts
from wemrules.language.types import Kind
from wemrules.timeline.resolving.row_expectations import RowExpectation, expectations_of_rows

RULES = wemrules.Rules()
TIMELINE = RULES._timeline
DEMO = expand_facts(demo_file(RULES)["facts"], TIMELINE.schema)
run = partial(wemrules.run, rules=RULES)


def about(name, facts):
    rows = KeyedRows.of(open_facts(facts, TIMELINE).facts, name)
    return list(about_every_row(TIMELINE, rows))


def test_every_number_has_a_usual_range():
    columns = [each for declared in TIMELINE.schema.tables.values() for each in declared.columns]
    assert [each.name for each in columns if each.type.kind is Kind.NUMBER and not each.usual] == []


@pytest.mark.parametrize(
    ("column", "values", "said"),
    [
        ("monthly_reserve_capacity_price", "1100000 1200000", "looks 100 times too large"),
        ("monthly_reserve_capacity_price", "11000000", "looks 1,000 times too large"),
        ("monthly_reserve_capacity_price", "11 12 0", "looks 1,000 times too small"),
        ("market_fee_rate", "30 30", "looks 100 times too large or 1,000 times too large"),
        ("monthly_reserve_capacity_price", "11000 50001 11000", "far outside its range in 1 row"),
        ("monthly_reserve_capacity_price", "11000 11000 110", "far outside its range in 1 row"),
        ("monthly_reserve_capacity_price", "11000 1" + "0" * 30 + " 11000", "far outside its range in 1 row"),
        # 20,000 and twice the width of 15,000.
        ("monthly_reserve_capacity_price", "50000 50000 501", None),
        ("monthly_reserve_capacity_price", "0 0 11000", None),
    ],
)
def test_unusual_values(column, values, said):
    rows = [{"trading_month": f"2011-0{at}", column: value} for at, value in enumerate(values.split(), 1)]
    found = about("months", {"months": rows})
    assert [(each.code, said in each.message) for each in found] == [("unusual-values", True)] * bool(said)


@pytest.mark.parametrize(("prices", "count"), [("-40 -50 -60", 1), ("40 -50 60", 0), ("-50", 0)])
def test_a_price_may_be_negative_but_not_a_whole_column(prices, count):
    rows = [{"trading_interval": f"2011-08-01 1{at}:00", "mcap": x} for at, x in enumerate(prices.split())]
    assert ["wrong sign" in each.message for each in about("intervals", {"intervals": rows})] == [
        True
    ] * count


@pytest.mark.parametrize(("prices", "count"), [("0.04 0.3", 1), ("0.04 30", 0), ("0.04 -30", 0), ("0 0", 0)])
def test_a_price_may_be_tiny_but_not_all_day(prices, count):
    rows = [{"trading_interval": f"2011-08-01 1{at}:00", "mcap": x} for at, x in enumerate(prices.split())]
    assert [each.names for each in about("intervals", {"intervals": rows})] == [
        ("MCAP is for a MWh",)
    ] * count


# For each expectation: the row of the example to alter, counting from 1, and its wrong cells.
FAULTS = {
    "a load is metered negative": (-1, {"metered_mwh": "8"}),
    "a generator is metered positive": (1, {"metered_mwh": "-38.2"}),
    "MCAP is for a MWh": (1, {"trading_interval": "2010-01-01 08:00", "mcap": "0.058"}),
    "a programme is instructed under its own name": (-1, {"facility": "MILL"}),
    "network control is under the facility's own contract": (3, {"ncs_contract": "NCS_MILL"}),
    "a load is associated with a programme": (1, {"programme": "PEAKER"}),
    "an associated facility is a load": (1, {"load": "PEAKER"}),
    "a default load is within the Relevant Demand": (5, {"stipulated_default_load_mw": "31"}),
    "an obligation is near the Capacity Credits": (1, {"rcoq_mw": "200"}),
    "a facility sends out no more than its name plate": (1, {"sent_out_capacity_mw": "86"}),
    "the lowest price is negative": (1, {"minimum_stem_price": "300"}),
    "a test's dates are in order": (1, {"test_window_closes": "2011-11-10 11:00"}),
    "a test starts on its day": (1, {"tested": "2011-11-11"}),
    "supplementary capacity is offered ahead": (1, {"needed_from": "2011-01-01"}),
    "a verification follows registration": (1, {"verified": "2011-05-31"}),
    "a first verification follows registration": (1, {"first_verified": "2011-05-31"}),
    "a Loss Factor is for a June": (1, {"trading_month": "2011-07"}),
    "a de-registration's dates are in order": (1, {"accepted": "2011-11-27"}),
    "an application's dates are in order": (1, {"contract_end": "2012-09-30"}),
    "a change's dates are in order": (1, {"acknowledged": "2011-11-23"}),
    "credit support's dates are in order": (1, {"expires": "2011-09-30"}),
    "credit support is for one party": (3, {"operator": "GRID_CO"}),
    "drawn support has a date": (2, {"impaired": ""}),
    "drawn support has less left": (2, {"amount_left": "600001"}),
    "a replacement is for the same party": (3, {"participant": "ACACIA"}),
    "a charge is on a current deposit": (1, {"trading_month": "2011-10"}),
    "a contract's dates are in order": (2, {"ends": "2011-05-31"}),
    "a cycle closes before the contract ends": (3, {"applications_closed": "2011-10-01"}),
    "damages are within the contract": (1, {"trading_month": "2011-10"}),
    "a failure of service is within the contract": (1, {"received": "2011-05-31"}),
    "an answer follows its request": (1, {"answered": "2011-06-01"}),
    "a report follows its month": (1, {"reported": "2011-06-08 14:10"}),
    # The steps between these two are blank.
    "a procurement's dates are in order": (2, {"results_announced": "2011-02-13"}),
    "a tender's dates are in order": (1, {"result_notified": "2011-02-28"}),
    "a day's data follows the day": (1, {"provided": "2011-10-24 09:15"}),
}


@pytest.mark.slow
@pytest.mark.parametrize("expected", expectations_of_rows(TIMELINE), ids=lambda each: each.label)
def test_each_bundled_expectation_finds_its_fault(expected):
    name = expected.table.name
    facts = {
        each: [
            dict(zip(header, row, strict=True)) for row in (rows if len(rows) < 99 else rows[:9] + rows[-9:])
        ]
        for each, (header, *rows) in DEMO.items()
    }
    assert about(name, facts) == []
    row, cells = FAULTS[expected.label]
    facts[name] = [dict.fromkeys(cells, "") | each for each in facts[name]]
    facts[name][row - 1 if row > 0 else row] |= cells
    assert [(each.message, each.names) for each in about(name, facts)] == [
        (expected.warning, (expected.label,))
    ]


def test_the_sign_of_an_associated_load_with_no_class_is_not_passed_over():
    facts = {
        "facilities": table("facility,participant A,P B,P"),
        "associations": table("load,programme A,B"),
        "meter": [{"facility": "A", "trading_interval": "2011-08-01 08:00", "metered_mwh": "8"}],
    }
    (found,) = about("meter", facts)
    assert "was not tested" in found.message and "class is not given" in found.message


CONTRACTS = {
    "facilities": table("facility,participant,class,capacity_credits_mw A,P,scheduled_generator,10"),
    "months": table("trading_month,monthly_reserve_capacity_price 2011-05,11000"),
    "ncs_contracts": table(
        "contract,facility,operator,starts,ends,monthly_availability_payment "
        "C,A,N,2011-04-01,2011-06-30,200000"
    ),
}


def test_a_misdated_event_is_named_though_it_lies_outside_the_days_asked_for():
    damages = table("contract,trading_month,liquidated_damages C,2010-05,5000")
    result = run("9.12.1", CONTRACTS | {"ncs_damages": damages}, only={"month": "2011-05"})
    assert result.total == 200_000 - 10 * 11_000
    assert [(each.code, each.table) for each in result.diagnostics] == [("unexpected-rows", "ncs_damages")]


def test_only_the_expectations_of_the_tables_that_are_read_are_checked(monkeypatch):
    tables, checked = set(), RowExpectation.checked
    monkeypatch.setattr(RowExpectation, "checked", lambda x, t: tables.add(x.table.name) or checked(x, t))
    run("9.12.1", CONTRACTS | {"ncs_damages": [], "meter": table("facility,trading_interval A,no-date")})
    assert tables == {"facilities"}


def test_a_deposit_that_outlasts_its_charges_is_not_cut_short_in_silence():
    facts = {
        "participants": table("participant P"),
        "bank_bill_rates": table("from,bank_bill_rate 2011-06-01,0.05"),
        "deposit_charges": table("support,trading_month,deposit_charges D,2011-09,25"),
        "credit_support": table(
            "support,participant,form,amount,effective,expires "
            "D,P,security_deposit,730000,2011-07-01,2012-01-01"
        ),
    }
    short = run("2.38.5", facts)
    assert short.total == 30 * 100 - 25
    assert [(each.code, each.when) for each in short.diagnostics] == [
        ("value-beyond-the-span", month) for month in ("2011-07", "2011-12")
    ]
    whole = run("2.38.5", facts, start="2011-07-01", end="2011-12-31")
    assert whole.total == 184 * 100 - 25
    assert "value-beyond-the-span" not in [each.code for each in whole.diagnostics]


@pytest.fixture
def shop(tmp_path):
    """Sells 5 kg and then 900 kg at 2 $/kg, under a rulebook that expects something."""
    shop_rulebook(tmp_path, {"1": "pay(s: Shop, d: Day): $ where sold(s, d) = weight(s, d) * rate(s, d)"})

    def rules(expected):
        text = SHOP.replace("weight: kg", "weight: {type: kg, usual: [1, 100]}")
        write_files(
            tmp_path, {"rulebook/shop.yaml": f"{text}expects:\n  sense: {{warning: odd, {expected}}}\n"}
        )
        return wemrules.Rules(tmp_path)

    facts = {
        "shops": table("shop,owner,rate A,X,2"),
        "sales": table("shop,day,weight A,2020-03-01,5 A,2020-03-02,900"),
    }
    return rules, facts


def test_a_reading_that_is_not_used_is_not_warned_of(shop):
    rules = shop[0]('rows_of: sales, formula: "ok(s: Shop, d: Day): requirement = weight(s, d) < 9 kg"')
    whole = wemrules.run("pay", shop[1], rules=rules)
    assert (whole.total, [each.code for each in whole.diagnostics]) == (
        1810,
        ["unusual-values", "unexpected-rows"],
    )
    assert wemrules.run("pay", shop[1], rules=rules, only={"day": "2020-03-01"}).warnings == ()


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ("ok(s: Shop, d: Day): requirement = limit(s, d) > 0", "for want of facts: limit is not given"),
        ("ok(s: Shop, d: Day): requirement where limit(s, d) > 0 = yes", "limit is not given"),
        ("ok(s: Shop, d: Day): requirement = rate(s, d) / 0 > 0", "zero"),
        ("ok(s: Shop): requirement = yes", "must be a requirement of (Shop, Day)"),
    ],
)
def test_an_expectation_that_cannot_be_tested_says_so(shop, formula, why):
    rules = shop[0](f'rows_of: shops, formula: "{formula}"')
    (text,) = wemrules.run("pay", shop[1], rules=rules, only={"day": "2020-03-01"}).warnings
    assert "the expectation sense was not tested" in text and why in text


@pytest.mark.parametrize(
    ("expected", "said"),
    [
        ("rows_of: shosp, in_order: [[opened, opened]]", "did you mean shops"),
        ("rows_of: shops, in_order: [[opened, rate]]", "'rate' is not known here"),
        ("rows_of: shops, in_order: [opened, opened]", "two or more dates"),
        ("rows_of: shops", "needs `in_order` or a `formula`"),
        ('rows_of: sales, formula: "ok(s: Shop, d: Day): requirement = pay(s, d) > 0"', "pay"),
    ],
)
def test_check_reports_a_faulty_expectation(shop, expected, said):
    failures = wemrules.check(rules=shop[0](expected), solver=False).failures
    assert said in repr(failures)
