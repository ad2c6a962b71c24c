"""`rules` finds each provision by number, term or word, and says which lists it is on."""

import re

import pytest
from support import csv_rows, wemrules_command


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "options", "clause", "status", "amendment"),
    [
        ("5.4.8", [], "5.4.8", "repealed", "RC_2010_11"),
        ("5.4.8", ["--rules-at", "2011-06-30"], "5.4.8", "in force", "base"),
        ("5.4.4(d)(vii)", [], "5.4.4", "repealed", "RC_2010_11"),
        ("2.29.9B", [], "2.29.9B", "repealed", "RC_2010_29"),
        ("2.29.5K", ["--rules-at", "2011-09-30"], "2.29.5K", "not commenced", "RC_2010_29"),
        ("3.11.8E", ["--without", "RC_2008_38"], "3.11.8E", "left out", "RC_2008_38"),
        ("association  period", [], "Association Period", "in force", "RC_2010_29"),
        ("Monthly Availability Payment", [], "Monthly Availability Payment", "repealed", "RC_2010_11"),
        ("appendix 1(k)(ii)(2)", [], "Appendix 1(k)(ii)", "in force", "RC_2010_11"),
        ("Dispatch Instruction Payment", [], "6.17.6", "in force", "base"),
        ("NMNSSA", [], "9.14.1", "in force", "RC_2010_11"),
        ("4.9.9", [], "4.9.9", "not held", "base"),
    ],
)
def test_finds(query, options, clause, status, amendment):
    row = csv_rows("rules", query, *options)[0]
    assert (row["clause"], row["status"], row["amendment"]) == (clause, status, amendment)


def test_a_word_finds_repealed_provisions_too():
    assert {"2.29.8B", "4.25A.1"} <= {row["clause"] for row in csv_rows("rules", "verification")}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("clause", "when", "protected", "reviewable"),
    [
        ("5.2.7", "2011-06-30", "yes", "yes"),
        ("5.2.7", "2011-07-01", "no", "unknown"),
        ("2.37.2", "2011-07-01", "no", "yes"),
        ("2.22.1", "2011-07-01", "yes", "unknown"),
        ("10.2.1", "2011-07-01", "yes", "yes"),
        ("2.31.5", "2011-07-01", "in part", "unknown"),
        ("6.17.6", "2011-07-01", "no", "unknown"),
    ],
)
def test_lists(clause, when, protected, reviewable):
    shown = wemrules_command("rules", clause, "--rules-at", when).stdout
    assert (
        f"Protected Provisions (2.8.13): {protected}. Reviewable Decisions (2.17.1): {reviewable}." in shown
    )


def test_an_illegible_change_says_so():
    assert "Illegible in RC_2010_29" in wemrules_command("rules", "2.30.5").stdout


def test_counts_each_kind_for_each_instrument():
    everything, one = wemrules_command("rules").stdout, wemrules_command("rules", "RC_2008_20").stdout
    assert re.search(r"inserted +replaced +repealed +reworded +reprinted +illegible +total", everything)
    # It replaces 6.17.6(d)(i), repeals 7.7.5D, and reprints the opening of 6.17.6 and its (d)(ii).
    for shown in (everything, one):
        assert re.search(r"^RC_2008_20 +0 +1 +1 +0 +2 +0 +4$", shown, re.MULTILINE)
