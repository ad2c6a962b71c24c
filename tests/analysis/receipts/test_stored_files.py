"""Files that were written in each format. Never make them again: others like them are in people's folders.

The draft was edited as a drafter would, and the path in its first line was shortened.
"""

import json
import shutil
from fractions import Fraction

import pytest
import wemrules
from support import ROOT

STORED = ROOT / "tests" / "analysis" / "receipts" / "receipts-format-1"


@pytest.mark.parametrize("command", ["diff", "preview", "comply"])
def test_a_stored_receipt_still_verifies(command):
    found = wemrules.verify(STORED / f"{command}.json")
    assert (found.receipt.command, found.changes) == (command, ())


def test_a_stored_draft_still_opens_whole():
    rules = wemrules.Rules(STORED, drafts=STORED / "draft.yaml")
    (levy,) = wemrules.provisions("1", rules=rules)
    assert (levy.amendment, levy.summary) == ("WHOLE", "The levy is all of the takings.")
    assert (levy.evidence, levy.assumes) == ("reconstructed", "The fraction is lost.")
    assert wemrules.check(rules=rules, solver=False).findings == ()
    assert wemrules.run("1", STORED / "facts", rules=rules).total == 100 + 30


def test_a_stored_draft_is_previewed_against_the_wording_it_was_drafted_on():
    found = wemrules.preview(STORED / "draft.yaml", STORED / "facts", rules=wemrules.Rules(STORED))
    assert (found.title, found.revisions[0].against) == ("The levy is all of the takings.", "HALF")
    assert found.effects[0].diff.total.change == Fraction(100 + 30, 2)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["caps", "early"])
def test_a_format_1_draft_of_the_caps_changes_nothing_in_the_bundled_rules(example_facts, name):
    """Release 1838e92 wrote them, from wording that had no `exists`."""
    rules = wemrules.Rules(drafts=STORED.with_name("drafts-1838e92") / f"{name}.yaml")
    found = wemrules.check(rules=rules).failures
    assert [
        each.message for each in found if "other words" in each.message or "without" in each.message
    ] == []
    for amount in ("4.26.1A", "4.26.3", "4.26.3A"):
        drafted, made = (wemrules.run(amount, example_facts, rules=each) for each in (rules, None))
        assert (drafted.to_dict(), drafted.account.skipped) == (made.to_dict(), made.account.skipped)
        assert not {"fresh-start", "guessed-meaning"} & {each.code for each in drafted.diagnostics}


def test_the_outcomes_behind_the_stored_receipt_are_a_frame():
    found = wemrules.comply(STORED / "letters" / "facts", rules=wemrules.Rules(STORED / "letters"))
    assert found.to_frame().select("subject", "status", "due", "count").rows() == [
        ("EARLY", "met", "2020-01-08", 1),
        ("LATE", "breached", "2020-01-08", 1),
    ]


@pytest.mark.parametrize("command", ["ledger", "diff", "reconcile"])
def test_a_stored_receipt_of_format_2_still_verifies(command):
    found = wemrules.verify(STORED.with_name("receipts-format-2") / f"{command}.json")
    assert (found.receipt.format, found.receipt.command, found.changes) == (2, command, ())
    assert found.receipt.outputs or found.receipt.inputs


@pytest.mark.parametrize("command", ["run", "ledger"])
def test_a_receipt_of_format_1_is_for_the_span_of_the_finest_tables(command):
    found = wemrules.verify(STORED / "monthly" / f"{command}.json")
    warning = found.warnings[0]
    assert found.same and "2020-02-01 to 2020-02-01" in warning and f"comes to {90 // 3 + 500}" in warning


def test_that_span_hides_no_change_of_result(tmp_path):
    facts = shutil.copytree(STORED / "monthly" / "facts", tmp_path / "facts")
    (facts / "sales.csv").write_text("stall,day,takings\nA,2020-02-01,93\n")
    assert not wemrules.verify(STORED / "monthly" / "run.json", facts=facts).same_result


@pytest.mark.parametrize(("scenario", "takings"), [("1-gain", 10), ("1-loss", -1)])
def test_a_stored_scenario_still_replays(scenario, takings):
    found = wemrules.run("1", STORED / "scenarios" / scenario, rules=wemrules.Rules(STORED))
    assert (found.total, found.warnings) == (Fraction(takings, 2), ())


@pytest.mark.parametrize("name", ["blank", "blank.xlsx"])
def test_a_stored_template_still_opens(name):
    found = wemrules.run("1", STORED / name, rules=wemrules.Rules(STORED))
    assert found.warnings == ("the facts have no rows for any Day",)


def test_a_verification_gives_each_warning_a_code():
    folder = STORED / "monthly"
    receipt = json.loads((folder / "run.json").read_text()) | {"version": "0.0.1"}
    found = wemrules.verify(receipt, folder=folder)
    codes = ["receipt-for-fewer-days", "receipt-from-another-release"]
    assert [each.code for each in found.diagnostics] == codes
    assert found.warnings == tuple(each.text for each in found.diagnostics)
    assert found.diagnostics[0].when == "2020-02-01 to 2020-02-01"
    assert [each["code"] for each in found.to_dict()["diagnostics"]] == codes
