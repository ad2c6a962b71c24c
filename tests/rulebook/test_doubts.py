"""The bundled rival readings, register and expectations, each against a value worked from the clause."""

import csv
import re
from fractions import Fraction

import pytest
import wemrules
from support import SHARED, csv_rows, needs_shared, table, wemrules_command
from wemrules.analysis.certainty.effects import reading_effects
from wemrules.analysis.certainty.faults import certainty_faults
from wemrules.analysis.certainty.listing import readings
from wemrules.timeline.resolving.titles import titles_of
from wemrules.timeline.selection import timeline_of

RULES = wemrules.Rules()
NOON = "2011-11-01 12:00"
PARTICIPANTS = table("participant,is_egc P,no")


def programme(instructed, consumed, ncs=0):
    """20 MW of credits (10 MWh), Relevant Demand of 30 MW (15 MWh) and an obligation of 16 MW."""
    return {
        "participants": PARTICIPANTS,
        "facilities": table(
            "facility,participant,class,capacity_credits_mw,relevant_demand_mw,decrease_price_peak "
            "D,P,demand_side_programme,20,30,400"
        ),
        "obligations": table("facility,rcoq_mw D,16"),
        "intervals": table(f"trading_interval,mcap\n{NOON},50"),
        "meter": table(f"facility,trading_interval,metered_mwh\nD,{NOON},{-consumed}"),
        "dispatch": table(
            "facility,trading_interval,instructed_mwh,ncs_mwh,ncs_direction\n"
            f"D,{NOON},{instructed},{ncs},reduce_consumption"
        ),
    }


def two_loads(year, earlier=960_000):
    """BIG's October refund is more than SMALL's whole cap of 12 * 12,000 * 1."""
    return {
        "participants": PARTICIPANTS,
        "facilities": table(
            "facility,participant,class,capacity_credits_mw "
            "BIG,P,curtailable_load,40 SMALL,P,curtailable_load,1"
        ),
        "months": table(f"trading_month,monthly_reserve_capacity_price {year}-11,12000"),
        "dispatch": table(f"facility,trading_interval,instructed_mwh\nBIG,{year}-11-02 12:00,0"),
        "supplied": table(
            f"clause,subject,period,value 4.26.3A,BIG,{year}-10,{earlier} 4.26.3A,SMALL,{year}-10,0 "
            f"4.26.1A,SMALL,{year}-11,{700 * (year == 2011)}"
        ),
    }


def refunds(*facilities, supplied):
    """October 2011, with `supplied` as each facility's refund under 4.26.1A."""
    rows = [f"4.26.1A,{name},2011-10,{value}" for name, value in supplied.items()]
    rows += ["maximum_participant_generation_refund,P,2011-10,9000", "net_stem_refund,P,2011-10,0"]
    return {
        "participants": PARTICIPANTS,
        "facilities": table(" ".join(["facility,participant,class,capacity_credits_mw", *facilities])),
        "supplied": table(" ".join(["clause,subject,period,value", *rows])),
    }


SMALL = {"facility": "SMALL"}
WITH_A_LOAD = refunds("G,P,scheduled_generator,50", "L,P,interruptible_load,20", supplied={"G": 30, "L": 500})
EXCEPTED = {
    "participants": PARTICIPANTS,
    "facilities": table("facility,participant,class,loss_factor G,P,scheduled_generator,1"),
    "intervals": table("trading_interval,mcap\n2009-05-01 12:00,50"),
    "dispatch": table(
        "facility,trading_interval,qualifying_mwh,resource_plan_mwh,applicable_price,paragraph_ia_applies\n"
        "G,2009-05-01 12:00,40,25,150,yes"
    ),
}
CLAIMS = {
    "default_funds": table("trading_month,total_amount 2011-05,1000"),
    "priority_claims": table(
        "payee,trading_month,capacity_and_ancillary_payments,ncs_payments,net_amount_payable "
        "A,2011-05,80,70,100"
    ),
}
CONTRACT = {
    "facilities": table("facility,participant,registered,class G,P,no,scheduled_generator"),
    "months": table("trading_month,monthly_reserve_capacity_price 2011-04,12000"),
    "ncs_contracts": table(
        "contract,facility,starts,ends,monthly_availability_payment C,G,2011-04-21,2011-12-31,900"
    ),
    "ncs_damages": table("contract,trading_month,liquidated_damages C,2011-04,0"),
}
# The reading, amount, facts and narrowing; then our value, and the reading's.
CASES = [
    ("curtailment-without-credit-limit", "6.17.6", programme(12, 1), {}, 10 * 400, 12 * 400),
    ("curtailment-without-instruction-limit", "6.17.6", programme(4, 8), {}, 4 * 400, 7 * 400),
    ("curtailment-includes-network-control", "6.17.6", programme(6, 1, ncs=2), {}, 4 * 400, 6 * 400),
    ("curtailment-not-measured", "6.17.6", programme(9, 12), {}, 3 * 400, 9 * 400),
    ("curtailment-measured-without-floor", "6.17.6", programme(9, 17), {}, 0, -2 * 400),
    ("curtailment-price-less-mcap", "6.17.6", programme(4, 8), {}, 4 * 400, 4 * 350),
    ("second-exception-from-the-start", "6.17.6", EXCEPTED, {}, 15 * 100, 0),
    ("shortfall-against-obligation", "4.26.2D", programme(5, 12), {}, 10 - 6, 16 - 6),
    ("shortfall-against-instruction", "4.26.2D", programme(9, 12), {}, 16 - 6, 18 - 6),
    ("shortfall-counts-excess-demand", "4.26.2D", programme(5, 17), {}, 10, 10 + 4),
    ("cap-deducts-own-refunds", "4.26.3A", two_loads(2010), SMALL, 144_000 - 960_000, 0),
    ("cap-has-floor", "4.26.3A", two_loads(2010), SMALL, 144_000 - 960_000, 0),
    ("cap-deducts-participant-refunds", "4.26.3A", two_loads(2011, 143_900), SMALL, 700, 100),
    ("programme-refund-without-deficit", "4.26.3A", two_loads(2011), SMALL, 700, 0),
    ("deficit-refund-includes-loads", "4.26.2E", WITH_A_LOAD, {"month": "2011-10"}, 30, 530),
    ("priority-under-one-cap", "9.24.3A(a)", CLAIMS, {}, 80 + 70, 100),
    ("contract-paid-by-the-day", "5.8.1", CONTRACT, {"month": "2011-04"}, 900, 900 * Fraction(10, 30)),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "amount", "facts", "only", "ours", "theirs"), CASES, ids=[c[0] for c in CASES]
)
def test_each_reading_moves_the_amount_as_its_words_say(name, amount, facts, only, ours, theirs):
    found = reading_effects(amount, facts, rules=RULES, only=only)
    changes = {each.reading: each.change for each in found.effects}
    assert (found.total, changes[name]) == (ours, theirs - ours)
    assert found.lowest <= min(ours, theirs) and max(ours, theirs) <= found.highest
    assert wemrules.run(amount, facts, rules=wemrules.Rules(readings=name), only=only).total == theirs


@pytest.mark.slow
def test_every_reading_has_a_case_and_nothing_is_at_fault():
    assert sorted(each.reading for each in readings(rules=RULES)) == sorted(case[0] for case in CASES)
    assert list(certainty_faults(timeline_of(RULES))) == []


def warned(amount, facts, rules=RULES, **arguments):
    return "\n".join(wemrules.run(amount, facts, rules=rules, **arguments).warnings)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("amount", "facts", "only", "pattern"),
    [
        ("4.26.3A", two_loads(2010), SMALL, r"4\.26\.3A is negative.*\n  SMALL, 2010-11: .*816,000"),
        (
            "4.26.2E",
            WITH_A_LOAD,
            {"month": "2011-10"},
            r"reaches no participant's total\n  L, 2011-10: .*500",
        ),
        ("6.17.6", programme(3, 8, ncs=5), {}, rf"than was instructed\n  D, {NOON}: ncs_mwh is 5 MWh"),
        ("9.12.1", CONTRACT, {"month": "2011-04"}, r"no participant's settlement\n  C, 2011-04: .*900"),
        (
            "4.26.3",
            refunds("G,P,scheduled_generator,50", supplied={"G": -5}),
            {},
            r"(?s)4\.26\.1A is neg.*4\.26\.3 is",
        ),
        (
            "4.26.2E",
            refunds("G,P,scheduled_generator,0", supplied={"G": 7}),
            {},
            r"generator's refund.*\n  G, 2011-10",
        ),
    ],
)
def test_a_result_that_makes_no_sense_is_named(amount, facts, only, pattern):
    assert re.search(pattern, warned(amount, facts, only=only))


def test_a_run_about_programmes_says_nothing_of_other_loads():
    assert "reaches no" in warned("4.26.1A", WITH_A_LOAD, only={"month": "2011-10"})
    assert "reaches no" not in warned("4.26.3A", WITH_A_LOAD, only={"month": "2011-10"})


def test_a_negative_curtailment_is_named():
    rules = wemrules.Rules(readings="curtailment-measured-without-floor")
    assert f"D, {NOON}: curtailment_quantity is -2 MWh" in warned("6.17.6", programme(9, 17), rules)


def test_a_refund_that_a_reading_collects_is_not_said_to_be_lost():
    rules = wemrules.Rules(readings="deficit-refund-includes-loads")
    assert "reaches no" not in warned("4.26.2E", WITH_A_LOAD, rules, only={"month": "2011-10"})


def shortfall(day):
    return {
        "facilities": table("facility,participant,class L,P,curtailable_load"),
        "dispatch": table(f"facility,trading_interval,instructed_mwh\nL,{day} 12:00,5"),
        "supplied": table(f"clause,subject,period,value\n4.26.2D,L,{day} 12:00,3"),
    }


@pytest.mark.parametrize(("day", "warns"), [("2009-09-30", True), ("2009-10-01", False)])
def test_the_shortfall_had_other_wording_before_october_2009(day, warns):
    assert ("RC_2009_29" in warned("4.26.2D", shortfall(day))) is warns


@pytest.mark.parametrize(("day", "warns"), [("2008-07-09", True), ("2008-07-10", False)])
def test_credits_could_not_be_reduced_before_july_2008(day, warns):
    facts = {
        "facilities": table("facility,participant,class L,P,curtailable_load"),
        "months": table("trading_month,monthly_reserve_capacity_price 2008-07,100"),
        "credit_reductions": table(f"facility,reduced,reduction_mw L,{day},2"),
    }
    assert ("RC_2008_06 inserted 4.25.4C" in warned("4.25.4E", facts)) is warns
    row = csv_rows("rules", "4.25.4C", "--rules-at", day)[0]
    assert row["status"] == ("not commenced" if warns else "in force")
    assert "RC_2008_06" in row["unencoded"]


@needs_shared
def test_the_register_has_every_published_row():
    from wemrules.timeline.loading.register import register_of

    changes = register_of(timeline_of(RULES).library).changes
    with (SHARED / "register.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["id"] not in RULES.amendments]
    assert len(rows) == 13
    for row in rows:
        own = [each for each in changes if each.amendment == row["id"]]
        assert (len(own), sum(each.inserts for each in own)) == (
            row["clauses"].count(";") + 1,
            row["clauses"].count("(new)"),
        )
        assert {(each.title, each.source) for each in own} == {(row["title"], row["source"])}


@pytest.mark.parametrize("clause", ["9.14.1", "4.11.4", "4.25.9(d)", "4.26.1B", "4.25A.1", "7.7.3", "4.26.3"])
def test_damaged_text_is_marked(clause):
    last = [v for v in timeline_of(RULES).changes if v.clause == clause][-1]
    shown = wemrules.provisions(clause, rules=RULES)[0]
    assert (last.evidence, shown.evidence) == ("reconstructed", "reconstructed")
    assert last.assumes in shown.assumes


def test_no_summary_of_a_provision_tells_of_a_change():
    diary = re.compile(
        r"\b(now|no longer|still due|less (three|five)|becomes the|names it|takes over)\b", re.I
    )
    versions = timeline_of(RULES).library.versions
    told = [v for v in versions if v.action in ("insert", "replace", "reword") and diary.search(v.summary)]
    assert [(v.clause, v.summary) for v in told] == []


def test_every_amount_and_requirement_has_a_title():
    timeline = timeline_of(RULES)
    titles, books = titles_of(timeline), [timeline.book(era) for era in timeline.eras]
    names = {name for book in books for name in book.names()}
    assert len(names) > 120
    assert names - set(titles) == set()
    assert titles["DIP"] == "Dispatch Instruction Payment"


def test_a_title_follows_the_amendment_that_renamed_it():
    before = titles_of(timeline_of(wemrules.Rules(rules_at="2011-09-30")))
    assert before["deficit_refund"] == "Facility Forced Outage Refund"
    assert titles_of(timeline_of(RULES))["deficit_refund"] == "Facility Reserve Capacity Deficit Refund"


def test_a_loads_refund_is_still_uncollected_under_the_wider_reading_if_its_holder_has_no_generator():
    facts = refunds("G,P,scheduled_generator,50 L,Q,interruptible_load,20", supplied={"G": 7, "L": 500})
    rules = wemrules.Rules(readings="deficit-refund-includes-loads")
    assert re.search(
        r"total\n  L, 2011-10: .*500", warned("4.26.2E", facts, rules, only={"month": "2011-10"})
    )


@pytest.mark.parametrize(
    ("day", "before", "warned_of"),
    [("2011-08-01", "2009-12-17", ["before"]), ("2009-01-05", "2009-12-18", [])],
)
def test_each_side_of_a_diff_is_held_to_the_register_at_its_own_date(day, before, warned_of):
    facts = {
        "facilities": table("facility,participant,class,loss_factor G,P,scheduled_generator,1"),
        "meter": [{"facility": "G", "trading_interval": f"{day} 08:00", "metered_mwh": "5"}],
    }
    found = wemrules.diff(
        "9.3.4", facts, before=before, after="2010-06-01", only={"interval": f"{day} 08:00"}
    )
    assert [text.partition(":")[0] for text in found.warnings if "RC_2009_30" in text] == warned_of


@pytest.mark.slow
def test_the_examples_run_under_a_reading():
    found = wemrules_command("test", "--reading", "curtailment-price-less-mcap", "--format", "csv")
    assert found.exit_code == 1 and "6.17.6" in found.output
