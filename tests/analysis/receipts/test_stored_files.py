"""Files that were written in each format. Never make them again: others like them are in people's folders.

The draft was edited as a drafter would, and the path in its first line was shortened.
"""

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
