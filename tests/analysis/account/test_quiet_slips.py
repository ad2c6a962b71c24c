"""Slips that leave every table well formed. Right values are worked by hand from the clauses."""

from functools import partial

import pytest
import wemrules
from support import only_warning, write_files

run = partial(wemrules.run, rules=wemrules.Rules())


def folder(path, files, **changes):
    return write_files(path, files | {".".join(name.rsplit("_", 1)): v for name, v in changes.items()})


def acknowledging(table, kind):
    return f"{table}:\n  acknowledge: [{kind}]\n"


SUPPORT = "support,participant,form,amount,lodged,effective,expires\nG1,P,guarantee,500,2011-09-01,{},{}\n"
CREDIT = {
    "facilities.csv": "facility,participant,class\nMILL,P,curtailable_load\n",
    "intervals.csv": "trading_interval,mcap\n2011-10-01 08:00,50\n2011-10-03 08:00,50\n",
    "credit_standing.csv": "participant,from,meets_credit_criteria,credit_limit\nP,2011-09-01,no,500\n",
}


def supported(path, effective, expires, days=None, **changes):
    facts = folder(path, CREDIT, credit_support_csv=SUPPORT.format(effective, expires), **changes)
    return wemrules.comply(facts, "participant_is_supported", **days or {})


@pytest.mark.slow
@pytest.mark.parametrize("expires", ["2011-10-04", "2011-11-20"])
def test_a_breach_after_a_borrowed_span_is_named(tmp_path, expires):
    found = supported(tmp_path, "2011-09-01", expires)
    text = only_warning(found)
    assert not found.breaches and "checked only up to 2011-10-03" in text
    assert f"breach it for P, {expires}" in text and "credit_support.csv:2" in text
    assert f"credit_support.csv has dates up to {expires}" in found.account.span.reason
    asked = supported(tmp_path, "2011-09-01", expires, {"end": expires})
    assert ([each.subject for each in asked.breaches], asked.warnings) == ([f"P, {expires}"], ())


def test_a_breach_before_a_borrowed_span_is_named(tmp_path):
    text = only_warning(supported(tmp_path, "2011-09-10", ""))
    assert "checked only from 2011-10-01" in text and "breach it for P, 2011-09-01" in text


@pytest.mark.slow
@pytest.mark.parametrize("expires", ["", "2099-12-31"])
def test_dates_beyond_the_span_that_bring_no_breach_are_quiet(tmp_path, expires):
    assert supported(tmp_path, "2011-09-01", expires).warnings == ()


def test_a_later_expiry_can_be_acknowledged(tmp_path):
    sources = acknowledging("credit_support", "dates-beyond-the-span")
    assert supported(tmp_path, "2011-09-01", "2011-11-20", sources_yaml=sources).warnings == ()


# (100 - 80) MWh at (150 - 50) $/MWh is $2,000, which 6.17.6(a) denies to the Corporation.
GENERATOR = {
    "participants.csv": "participant,is_egc\nSTATE,yes\n",
    "facilities.csv": "facility,participant,class,loss_factor\nGEN,STATE,scheduled_generator,1\n",
    "intervals.csv": "trading_interval,mcap\n2011-08-01 08:00,50\n",
    "dispatch.csv": "facility,trading_interval,qualifying_mwh,resource_plan_mwh,applicable_price\n"
    "GEN,2011-08-01 08:00,100,80,150\n",
}


@pytest.mark.parametrize(
    ("participants", "clue"),
    [
        ("participant,Government\nSTATE,yes\n", "'Government' in participants.csv is not read"),
        ("participant,\nSTATE,yes\n", "column 2 of participants.csv has values but no heading"),
        ("participant,is_egc\nSTATE,\n", "is_egc is blank in 1 row"),
    ],
)
def test_a_paragraph_run_alone_names_what_may_hide_its_exclusion(tmp_path, participants, clue):
    result = run("6.17.6(b)", folder(tmp_path, GENERATOR, participants_csv=participants))
    assert result.total == 2_000
    assert f"not certain that all of 6.17.6(b) counts in 6.17.6: {clue}" in only_warning(result)


def test_a_heading_that_an_exclusion_does_not_need_can_be_ignored(tmp_path):
    facts = folder(
        tmp_path,
        GENERATOR,
        participants_csv="participant,Government\nSTATE,yes\n",
        sources_yaml="participants:\n  ignore: [Government]\n",
    )
    assert run("6.17.6(b)", facts).warnings == ()


TWO_OWNERS = GENERATOR | {"facilities.csv": GENERATOR["facilities.csv"] + "B,OTHER,scheduled_generator,1\n"}


@pytest.mark.slow
@pytest.mark.parametrize("rows", ["STATE,\n", "STATE,\nOTHER,no\n"])
def test_a_blank_that_decides_an_exclusion_is_named(tmp_path, rows):
    facts = folder(tmp_path, TWO_OWNERS, participants_csv="participant,is_egc\n" + rows)
    result = run("6.17.6", facts)
    assert result.total == 2_000
    assert "is_egc is blank in 1 row" in only_warning(result) and "participants.csv:2" in only_warning(result)
    (facts / "sources.yaml").write_text(acknowledging("participants", "blank-cells"))
    assert run("6.17.6", facts).warnings == ()


def test_a_column_that_marks_only_the_exceptions_is_quiet(tmp_path):
    facts = folder(tmp_path, TWO_OWNERS, participants_csv="participant,is_egc\nSTATE,\nOTHER,yes\n")
    assert run("6.17.6", facts).warnings == ()


def test_a_blank_is_named_where_most_rows_of_a_required_table_write_the_default(tmp_path):
    rows = "".join(
        f"{name},STATE,scheduled_generator,1,{registered}\n"
        for name, registered in (("GEN", ""), ("B", "yes"), ("C", "yes"))
    )
    facilities = "facility,participant,class,loss_factor,registered\n" + rows
    result = run(
        "6.17.6",
        folder(
            tmp_path, GENERATOR, facilities_csv=facilities, participants_csv="participant,is_egc\nSTATE,no\n"
        ),
    )
    assert "registered is blank in 1 row of facilities.csv and is taken as yes" in only_warning(result)


LINKS = "load,programme,from,to\nMINE,DSP,2011-10-01,{}\nSTORE,DSP,2011-10-01,\n"
PROGRAMME = {
    "participants.csv": "participant,is_egc\nP,no\n",
    "facilities.csv": "facility,participant,class,relevant_demand_mw,"
    "capacity_credits_mw,decrease_price_peak\n"
    "DSP,P,demand_side_programme,30,30,400\nMINE,P,non_dispatchable_load,,,\n"
    "STORE,P,non_dispatchable_load,,,\n",
    "meter.csv": "facility,trading_interval,metered_mwh\n"
    "MINE,2011-11-01 08:00,-6\nSTORE,2011-11-01 08:00,-2\n",
    "dispatch.csv": "facility,trading_interval,instructed_mwh\nDSP,2011-11-01 08:00,15\n",
}


def test_a_load_that_leaves_and_is_still_metered_is_in_the_account(tmp_path):
    stays = run("consumption", folder(tmp_path, PROGRAMME, associations_csv=LINKS.format("2011-11-01")))
    assert (stays.total, stays.warnings, stays.account.ended) == (8, (), ())
    leaves = run("consumption", folder(tmp_path, PROGRAMME, associations_csv=LINKS.format("2011-10-31")))
    assert (leaves.total, leaves.warnings) == (2, ())
    assert leaves.account.ended == ("MINE in associations, on 2011-10-31 (associations.csv:2)",)
    assert "1 dated row ended" in str(leaves.account)


@pytest.mark.parametrize("code", ["ended-rows", "similar-names"])
def test_a_retired_code_may_still_be_acknowledged(tmp_path, code):
    sources = acknowledging("associations", code)
    facts = folder(tmp_path, PROGRAMME, associations_csv=LINKS.format(""), sources_yaml=sources)
    assert run("consumption", facts).total == 8


def test_an_association_that_is_renewed_or_ends_with_its_readings_is_quiet(tmp_path):
    links = LINKS.format("2011-10-31")
    renewed = folder(tmp_path / "a", PROGRAMME, associations_csv=links + "MINE,DSP,2011-11-01,\n")
    meter = "facility,trading_interval,metered_mwh\nSTORE,2011-11-01 08:00,-2\n"
    ended = folder(tmp_path / "b", PROGRAMME, associations_csv=links, meter_csv=meter)
    assert [run("consumption", facts).warnings for facts in (renewed, ended)] == [(), ()]
    assert run("consumption", renewed).account.ended == ()


@pytest.mark.slow
def test_an_instruction_that_nothing_pays_is_warned_of_and_in_the_account(tmp_path):
    dispatch = "facility,trading_interval,instructed_mwh\nMINE,2011-11-01 08:00,5\n"
    facts = folder(tmp_path, PROGRAMME, associations_csv="load,programme\nSTORE,DSP\n", dispatch_csv=dispatch)
    result = run("6.17.6", facts)
    text = only_warning(result)
    assert result.total == 0 and "no paragraph of 6.17.6 pays" in text
    assert "MINE, 2011-11-01 08:00: class is non_dispatchable_load (facilities.csv:3)" in text
    remarks = {each.table: each.remarks for each in result.account.tables}["dispatch"]
    assert remarks == ("The working found 1 row of dispatch and read no value there, at dispatch.csv:2.",)

    restated = """\
format: 1
source: our own checks
expects:
  an instruction is to a class that is paid:
    of: DIP
    warning: an interruptible load is instructed
    formula: |
      is_not_interruptible(f: Facility, t: Interval): requirement where is_instructed(f, t) =
        class(f, t) is not interruptible_load
"""
    (tmp_path / "meant.yaml").write_text(restated)
    assert run("6.17.6", facts, rules=wemrules.Rules(corrections=[tmp_path / "meant.yaml"])).warnings == ()


@pytest.mark.slow
def test_an_instruction_that_is_paid_leaves_no_remark(tmp_path):
    result = run("6.17.6", folder(tmp_path, PROGRAMME, associations_csv=LINKS.format("")))
    # 30 MW for half an hour, less 8 MWh consumed, at 400 $/MWh.
    assert (result.total, result.warnings) == (2_800, ())
    assert not any(each.remarks for each in result.account.tables)


@pytest.mark.slow
def test_a_mistyped_name_is_refused_if_another_table_uses_it(tmp_path):
    wemrules.write_example(facts := tmp_path / "facts")
    listing = facts / "procurements.csv"
    listing.write_text(listing.read_text().replace("EAST_LINE", "EAT_LINE"))
    with pytest.raises(wemrules.WemrulesError, match="did you mean EAT_LINE"):
        wemrules.comply(facts)
