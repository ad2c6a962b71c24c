"""What probe finds in the bundled rules, with no hint in the data."""

import csv
import json
import re
import shlex
import subprocess
import sys
from fractions import Fraction

import pytest
import wemrules
from support import amendment_yaml, csv_rows, wemrules_command, write_files
from wemrules.analysis.probe.questions.claims import probe_claim
from wemrules.analysis.probe.questions.lint import DIVISION_BY_ZERO, find_hazards
from wemrules.analysis.probe.questions.versions import amendment_scenarios, probe
from wemrules.present.layouts.probes import probe_blocks
from wemrules.present.writers.text import document_text

AS_DRAFTED = {"rules_at": "2011-10-01", "without": "RC_2010_29"}
NEVER_NEGATIVE = "curtailment_quantity(f, t) >= 0"
WITHIN_INSTRUCTION = "curtailment_quantity(f, t) <= instructed_mwh(f, t)"
NCS_WITHIN = " where ncs_mwh(f, t) <= instructed_mwh(f, t)"
QUANTITY = "curtailment_quantity(f: Facility, t: Interval): MWh where is_curtailed(f, t) = "
REARRANGED = """0.5 h * least of (
  least of (capacity_credits_mw(f, t), (instructed_mwh(f, t) - ncs_mwh(f, t)) / 0.5 h),
  relevant_demand_mw(f, t) - least of (relevant_demand_mw(f, t), consumption(f, t) / 0.5 h))"""


def cells(scenario):
    """The facts of a scenario that has one row in each table."""
    rows = (zip(header, *rows, strict=True) for header, *rows in scenario.tables.values())
    return dict(cell for row in rows for cell in row)


def quantity_as_drafted(facts):
    demand = Fraction(facts["relevant_demand_mw"])
    on_credits = facts["measurement"] == "capacity_credits"
    limit = (
        Fraction(facts["capacity_credits_mw"])
        if on_credits
        else demand - Fraction(facts["stipulated_default_load_mw"])
    )
    return min(limit, demand - 2 * abs(Fraction(facts["metered_mwh"]))) / 2


@pytest.mark.slow
def test_rc_2008_20s_quantity_can_be_negative_and_can_exceed_the_instruction():
    claims = (
        probe_claim(c + NCS_WITHIN, rules=wemrules.Rules(**AS_DRAFTED))
        for c in (NEVER_NEGATIVE, WITHIN_INSTRUCTION)
    )
    negative, excess = (claim.verdicts[0].scenario for claim in claims)
    assert negative.figures[0].value == quantity_as_drafted(cells(negative)) < 0
    assert (
        excess.figures[0].value
        == quantity_as_drafted(cells(excess))
        > Fraction(cells(excess)["instructed_mwh"])
    )
    assert negative.unusual == excess.unusual == ()


@pytest.mark.slow
@pytest.mark.parametrize("claim", [NEVER_NEGATIVE, WITHIN_INSTRUCTION])
def test_rc_2010_29s_can_do_neither_while_ncs_is_within_the_instruction(claim):
    (verdict,) = probe_claim(claim + NCS_WITHIN, rules=wemrules.Rules(rules_at="2011-10-01")).verdicts
    assert (verdict.answer, verdict.is_bounded) == ("holds", False)


@pytest.mark.slow
def test_a_claim_is_tested_under_each_version():
    verdicts = probe_claim(NEVER_NEGATIVE).verdicts
    assert [each.answer for each in verdicts] == ["holds", "fails", "fails"]
    for facts in (cells(each.scenario) for each in verdicts[1:]):
        assert Fraction(facts["ncs_mwh"]) > Fraction(facts["instructed_mwh"])


def payment_b(facts, *, amended):
    def number(name):
        return Fraction(facts.get(name, 0))

    planned = number("resource_plan_mwh") + number("bsc_mwh") + number("ncs_mwh")
    price, purpose = number("applicable_price") - number("mcap"), facts.get("purpose", "energy")
    if amended and (facts.get("paragraph_ia_applies") == "yes" or purpose == "other_ancillary_service"):
        return 0
    price = number("contract_price") if amended and purpose != "energy" else price
    return (number("qualifying_mwh") - planned * number("loss_factor")) * price


@pytest.mark.slow
def test_rc_2008_38_can_raise_or_lower_b_and_cannot_change_c():
    dates = {"before": "2009-05-31", "after": "2009-06-01"}
    (b,), (c,) = probe("6.17.6(b)", **dates), probe("6.17.6(c)", **dates)
    assert [each.clauses for each in b.answers] == [("6.17.6(b)(iA)", "6.17.6(b)(ii)"), ("6.17.6(b)(ii)(2)",)]
    assert [scenario.kind for scenario in b.scenarios] == ["gain", "loss"] * 2
    for scenario in b.scenarios:
        before, after = (payment_b(cells(scenario), amended=side) for side in (False, True))
        assert [figure.value for figure in scenario.figures] == [before, after]
        assert after > before if scenario.kind == "gain" else after < before
    assert (c.answer, c.answers) == ("cannot", ())


def drafted(folder, formula):
    return (
        write_files(folder, {"draft.yaml": amendment_yaml("D", {"6.17.6(d)(i)": QUANTITY + formula})})
        / "draft.yaml"
    )


@pytest.mark.slow
def test_a_rearrangement_changes_nothing_and_greatest_for_least_does(tmp_path):
    (same,) = probe("6.17.6", rules=wemrules.Rules(drafts=drafted(tmp_path, REARRANGED)))
    assert [(each.answer, each.is_bounded) for each in same.answers] == [("cannot", False)]
    assert same.untouched == ("6.17.6(b)", "6.17.6(c)", "6.17.6(e)")
    (swapped,) = probe(
        rules=wemrules.Rules(drafts=drafted(tmp_path, REARRANGED.replace("least", "greatest", 1)))
    )
    assert (swapped.clause, swapped.answer) == ("6.17.6(d)", "can")


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        "6.17.6(d)(i) --amendment RC_2008_20",
        "6.17.6(d) --draft draft.yaml",
        "9.13.1 --before 2011-09-30 --after 2011-10-01",
        f"--claim '{NEVER_NEGATIVE}' --without RC_2010_29",
    ],
)
def test_the_printed_commands_show_the_same_figures(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    drafted(tmp_path, "instructed_mwh(f, t) * 110%")
    printed = wemrules_command("probe", *shlex.split(arguments), "--out", "found here").stdout
    assert max(map(len, printed.splitlines())) <= 100
    scenarios = printed.replace("\\\n", "").split("\n  It ")[1:]
    assert any("$ wemrules" in each for each in scenarios)
    for text in scenarios:
        figure = (
            re.findall(r"-?\d[\d,.]*", text.split("\n")[0].replace("$", ""))[-1]
            if "$ wemrules" in text
            else ""
        )
        for command in (shlex.split(line)[2:] for line in text.splitlines() if "$ wemrules" in line):
            result = wemrules_command(*command)
            assert result.exit_code == 0, result.output
            assert figure.removesuffix(".00") in result.stdout.replace("$", "")


@pytest.mark.slow
def test_a_scenario_runs_whole_and_its_csv_and_json_agree(tmp_path):
    dates = ["--before", "2011-06-30", "--after", "2011-07-01"]
    asked = ["probe", "6.17.6(e)", *dates, "--out", tmp_path]
    rows, (document,) = csv_rows(*asked), json.loads(wemrules_command(*asked, "--format", "json").stdout)
    scenarios = document["answers"][0]["scenarios"]
    assert [row["folder"] for row in rows] == [each["folder"] for each in scenarios]
    assert len(list(tmp_path.iterdir())) == 2
    for row, scenario in zip(rows, scenarios, strict=True):
        (change,) = csv_rows("diff", "6.17.6(e)", "--facts", row["folder"], *dates)
        assert Fraction(change["exact"]) == Fraction(row["after"]) - Fraction(row["before"])
        with open(f"{row['folder']}/dispatch.csv") as file:
            assert list(csv.reader(file)) == scenario["tables"]["dispatch"]


@pytest.mark.slow
def test_wording_that_is_never_in_force_is_pointed_out():
    (found,) = probe("6.17.6(d)(i)", before="2011-09-30", after="2011-10-01")
    assert any("never in force" in note and "--without RC_2010_29" in note for note in found.notes)


def test_a_supplied_amount_is_never_said_to_be_unchanged_by_a_formula():
    (found,) = probe("4.26.2D", before="2011-09-30", after="2011-10-01")
    assert found.answer == "undecided"
    assert "supplied" in found.answers[0].detail


@pytest.mark.slow
def test_the_share_can_divide_by_zero_but_the_pro_rata_payment_cannot():
    found = {(each.code, each.clause) for each in find_hazards(wemrules.Rules(rules_at="2011-10-01"))}
    assert found == {(DIVISION_BY_ZERO, "9.3.7"), (DIVISION_BY_ZERO, "4.26.3A(b)(i)")}


@pytest.mark.slow
def test_a_preview_gets_scenarios_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (found,), _ = amendment_scenarios("RC_2008_20", wemrules.Rules())
    assert (found.clause, [each.kind for each in found.scenarios]) == ("6.17.6(d)", ["gain", "loss"])
    assert "It falls for FACILITY_1" in "\n".join(document_text(probe_blocks([found], (), {})))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_without_z3_it_says_how_to_install_it():
    script = (
        "import sys; sys.modules['z3'] = None;"
        "import wemrules.analysis.probe.questions.lint, wemrules.commands; wemrules.commands.main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "probe", "--claim", "yes"], capture_output=True, text=True
    )
    assert done.returncode == 2
    assert 'pip install ".[probe]"' in done.stderr
    assert "pip install z3-solver" in done.stderr
