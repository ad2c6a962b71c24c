"""Part months, caps, supplied values, totals, repeals, and facilities that change within a month."""

from datetime import datetime, timedelta
from fractions import Fraction

import pytest
import wemrules
from support import table
from wemrules.analysis.checking.comply import comply

RULES = wemrules.Rules()
SUPPLIED = "clause,subject,period,value "
OCTOBER, NOVEMBER = 31 * 48, 30 * 48


def every_interval(first, count, **cells):
    start = datetime.fromisoformat(f"{first} 08:00")
    times = (start + timedelta(minutes=30 * step) for step in range(count))
    return [{"trading_interval": f"{time:%Y-%m-%d %H:%M}", **cells} for time in times]


def values(amount, facts, **options):
    return wemrules.run(amount, facts, rules=RULES, **options).to_dict()


def refusal(amount, facts, **options):
    with pytest.raises(wemrules.WemrulesError) as caught:
        values(amount, facts, **options)
    return " ".join(str(caught.value).split())


def programmes(rows="DSP,,ALPHA,yes,10,5000", first="2011-10-01", count=OCTOBER + NOVEMBER, supplied=""):
    """Each programme is 1 MW short, at $2 an interval."""
    listed = table(
        f"facility,from,participant,registered,capacity_credits_mw,annual_capacity_payments {rows}"
    )
    return {
        "facilities": [row | {"class": "demand_side_programme", "relevant_demand_mw": "9"} for row in listed],
        "obligations": [{"facility": name, "rcoq_mw": "10"} for name in {row["facility"] for row in listed}],
        "intervals": every_interval(first, count, refund_rate="2"),
        "months": table("trading_month,monthly_reserve_capacity_price 2011-10,10000 2011-11,10000"),
        "dispatch": [],
        "associations": [],
        "commissioning": [],
    } | ({"supplied": table(SUPPLIED + supplied)} if supplied else {})


def loads(rows, first="2011-10-01", count=OCTOBER, supplied=""):
    """Each load takes 1 MWh an interval, and fees are $1 a MWh."""
    listed = table(f"facility,from,participant,class {rows}")
    fees = {"market_fee_rate": "1", "system_operation_fee_rate": "0", "regulator_fee_rate": "0"}
    names = sorted({row["facility"] for row in listed})
    days = every_interval(first, count)[::48]
    months = {row["trading_interval"][:7] for row in days}
    return {
        "facilities": [row | {"loss_factor": "1"} for row in listed],
        "meter": [
            row for name in names for row in every_interval(first, count, facility=name, metered_mwh="-1")
        ],
        "months": [{"trading_month": month, **fees} for month in sorted(months)],
    } | ({"supplied": table(SUPPLIED + supplied)} if supplied else {})


TWO_LOADS = "A,,ALPHA,non_dispatchable_load B,,BRAVO,interruptible_load"


@pytest.mark.parametrize("amount", ["9.3.7", "9.13.1", "4.26.1A", "4.26.3A"])
def test_part_of_a_month_names_the_missing_intervals(amount):
    facts = programmes(count=OCTOBER - 48) if amount[0] == "4" else loads(TWO_LOADS, count=OCTOBER - 48)
    october = {"month": "2011-10"}
    assert "2011-10-31 08:00 to 2011-11-01 07:30 (48 intervals)" in refusal(amount, facts, only=october)


def test_a_cap_names_the_months_before_the_facts_and_how_to_give_them():
    message = refusal("4.26.1A", programmes(first="2011-11-01", count=NOVEMBER))
    assert "before the facts begin DSP 2011-10" in message
    assert "supplied table (clause,subject,period,value) as 4.26.1A,<facility>,<month>,<$>" in message


def test_an_earlier_month_with_gaps_can_be_supplied_too():
    facts = programmes(first="2011-10-31", count=48 + NOVEMBER)
    message = refusal("4.26.1A", facts, only={"month": "2011-11"})
    assert "2011-10-01 08:00 to 2011-10-31 07:30" in message
    assert "for earlier periods, give deficit_refund in the supplied table" in message


def test_from_and_to_narrow_what_is_shown_not_what_a_cap_counts():
    result = wemrules.run("4.26.1A", programmes(), rules=RULES, start="2011-11-10", end="2011-11-12")
    assert result.to_dict() == {("DSP", "2011-11"): 5000 - 2 * OCTOBER}
    assert result.warnings == ("each Trading Month that these days touch is shown whole",)


def test_a_supplied_refund_replaces_one_amount_and_later_caps_count_it():
    facts = programmes("DSP,,ALPHA,yes,10,5000 TWIN,,ALPHA,yes,10,5000", supplied="4.26.1A,DSP,2011-10,4500")
    assert list(values("4.26.1A", facts).values()) == [4500, 500, 2976, 2024]


def test_a_supplied_share_leaves_the_others_alone():
    facts = loads(TWO_LOADS, supplied="9.3.7,ALPHA,2011-10,0.1")
    assert list(values("9.3.7", facts).values()) == [Fraction("0.1"), Fraction(1, 2)]


@pytest.mark.parametrize("supplied", ["", "4.26.1A,DSP,2011-10,4000"])
def test_a_month_before_registration_counts_only_if_it_is_supplied(supplied):
    facts = programmes("DSP,2011-11-01,ALPHA,yes,10,5000", "2011-11-01", NOVEMBER, supplied)
    why = wemrules.explain("4.26.1A", facts, rules=RULES)
    assert why.value == Fraction(why.derivation.exact) == (1000 if supplied else 2 * NOVEMBER)


@pytest.mark.slow
def test_a_facility_that_comes_and_goes_in_a_month_belongs_to_its_first_owner():
    rows = "DSP,2011-10-10,ALPHA,yes,10,5000 DSP,2011-10-12,BRAVO,yes,10,5000 DSP,2011-10-20,BRAVO,no,,"
    expected = {("ALPHA",): 10 * 48 * 2}
    assert values("4.26.3A", programmes(rows), by="participant") == expected
    result = wemrules.run("4.26.2E", programmes(rows), rules=RULES, by="participant")
    assert result.to_dict() == expected | {("BRAVO",): 0}
    assert "participant(DSP) in the Trading Month 2011-10" in result.warnings[0]


def test_a_cap_reads_the_start_of_the_month_and_warns_of_a_change():
    facts = programmes("DSP,,ALPHA,yes,10,1000 DSP,2011-10-15,ALPHA,yes,10,9000")
    result = wemrules.run("4.26.1A", facts, rules=RULES)
    assert list(result.to_dict().values()) == [1000, 2 * NOVEMBER]
    (warning,) = result.warnings
    assert ": annual_capacity_payments(DSP) in the Trading Month 2011-10" in warning


def test_fees_and_shares_follow_owner_and_class_interval_by_interval():
    rows = (
        "A,,ALPHA,non_dispatchable_load A,2011-10-11,BRAVO,non_dispatchable_load "
        "B,2011-10-02,BRAVO,dispatchable_load B,2011-10-03,BRAVO,curtailable_load"
    )
    result = wemrules.run("9.13.1", loads(rows), rules=RULES)
    assert list(result.to_dict().values()) == [-10 * 48, -22 * 48]
    (warning,) = result.warnings  # B is metered for a day before it is registered
    assert "48 rows of meter" in warning
    assert list(values("9.3.7", loads(rows)).values()) == [Fraction(10, 32), Fraction(22, 32)]


def test_totals_that_mean_nothing_are_refused():
    facts = loads(TWO_LOADS, count=OCTOBER + NOVEMBER)
    assert list(values("9.3.7", facts, by="month").values()) == [1, 1]
    for by in ("participant", "facility", "participant,capacity_year"):
        assert "does not add up from one month to another" in refusal("9.3.7", facts, by=by)
    assert "from one interval to another" in refusal("4.26.2D", programmes(), by="facility,month")
    assert "from one month to another" in refusal("4.26.1A(b)", programmes(), by="facility")


def test_there_is_no_share_of_nothing():
    assert "has no value for this selection" in refusal("9.3.7", loads("A,,ALPHA,scheduled_generator"))


@pytest.mark.parametrize("name", ["BSA", "monthly_BSA"])
def test_balancing_may_be_supplied_as_a_monthly_total(name):
    given = " ".join(f"{each},ALPHA,2011-10,100" for each in ("RCSA", name, "ASSA", "COCSA", "RSA"))
    facts = loads("A,,ALPHA,non_dispatchable_load", supplied=given)
    assert values("NMNSSA", facts) == {("ALPHA", "2011-10"): 500 - OCTOBER}


def june_settlement(more=""):
    given = " ".join(f"{each},ALPHA,2011-06,100" for each in ("RCSA", "BSA", "ASSA", "COCSA", "RSA"))
    return loads("A,,ALPHA,non_dispatchable_load", "2011-06-01", 30 * 48, f"{given} {more}")


@pytest.mark.parametrize("amount", ["9.12.1", "9.14.1"])
def test_absent_network_control_contracts_are_never_zero(amount):
    assert "the ncs_contracts table" in refusal(amount, june_settlement())


def test_the_monthly_total_takes_a_supplied_payment_or_an_empty_list_of_contracts():
    june = ("ALPHA", "2011-06")
    assert values("9.14.1", june_settlement("MPNCSA,ALPHA,2011-06,7")) == {june: 507 - 30 * 48}
    assert values("9.14.1", june_settlement() | {"ncs_contracts": []}) == {june: 500 - 30 * 48}


def test_a_run_across_a_repeal_gives_the_months_in_force_and_says_where_it_stopped(example_facts):
    result = wemrules.run("9.14.2", example_facts, rules=RULES, start="2011-06-01")
    assert result.to_dict() == {("GRID_CO", "2011-06"): -(950000 - 80 * 11000)}
    said = (
        "9.14.2 is left out for 2011-07 to 2011-11: 9.14.2 was repealed by RC_2010_11 from 2011-07-01 08:00"
    )
    assert (result.warnings, result.account.not_in_force) == ((), (said,))
    assert said in str(result.account)
    asked = wemrules.run("9.14.2", example_facts, rules=RULES, start="2011-06-01", end="2011-11-30")
    assert asked.warnings == (said,)


@pytest.mark.parametrize(
    ("amount", "month", "reason"),
    [
        ("MPNCSA", "2011-07", "repealed by RC_2010_11 from 2011-07-01 08:00"),
        ("5.4.4", "2011-07", "repealed by RC_2010_11 from 2011-07-01 08:00"),
        ("4.26.2E", "2011-09", "comes with RC_2010_29, which commences 2011-10-01 08:00"),
    ],
)
def test_a_clause_that_is_not_in_force_is_never_zero(amount, month, reason):
    assert reason in refusal(amount, programmes(), only={"month": month})


def test_an_absent_list_of_subjects_is_never_zero():
    assert "the facts have no tenders table" in refusal("5.4.8", programmes())
    facts = {"participants": table("participant ALPHA"), "dispatch": []}
    assert "the facilities table" in refusal("DIP", facts, only={"day": "2011-10-01"})


def test_absent_credit_support_is_not_taken_for_a_breach():
    facts = programmes() | {
        "credit_standing": table("participant,meets_credit_criteria,credit_limit ALPHA,no,5")
    }
    (outcome,) = comply(facts, "participant_is_supported", rules=RULES).outcomes
    assert (outcome.status, outcome.missing) == ("not checked", ("the credit_support table",))
    facts["credit_support"] = table("support,participant,amount,effective CASH,ALPHA,5,2011-10-03")
    breaches = comply(facts, "2.38.1", rules=RULES).breaches
    assert [each.subject for each in breaches] == ["ALPHA, 2011-10-01", "ALPHA, 2011-10-02"]


def test_comply_says_when_a_clause_that_is_asked_for_was_repealed():
    reason = "2.29.8B was repealed by RC_2010_29 from 2011-10-01 08:00"
    found = comply(programmes(), "2.29.8B", rules=RULES)
    assert (found.outcomes, found.warnings) == ((), (f"2.29.8B is not always in force: {reason}",))
    with pytest.raises(wemrules.WemrulesError, match=reason):
        comply(programmes(), "2.29.8B", rules=wemrules.Rules(rules_at="2011-10-01"))


def test_an_absent_table_may_be_replaced_by_supplying_the_amount():
    assert "or give MPNCSA in the supplied table" in refusal("9.14.1", june_settlement())


def test_a_misspelt_supplied_clause_does_not_fault_monthly_totals():
    message = refusal("9.14.1", june_settlement("MPNCAS,ALPHA,2011-06,7"))
    assert "did you mean MPNCSA" in message and message.count("error:") == 1
