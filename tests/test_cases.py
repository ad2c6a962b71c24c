"""The worked cases, through the command line."""

import csv
from fractions import Fraction

import pytest
from support import BOUNDARIES, SHARED, csv_rows, needs_shared, wemrules_command

SELECTIONS = {
    "in_force": [],
    "at_2009-05-31": ["--rules-at", "2009-05-31"],
    "at_2011-07-01": ["--rules-at", "2011-07-01"],
    "at_2011-10-01": ["--rules-at", "2011-10-01"],
    "at_2011-10-01_without_RC_2010_29": ["--rules-at", "2011-10-01", "--without", "RC_2010_29"],
}


def non_zero(rows, keys, column):
    return {tuple(row[key] for key in keys): Fraction(row[column]) for row in rows if Fraction(row[column])}


def expected_rows(case):
    return list(csv.DictReader((case / "expected.csv").read_text().splitlines()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("column", "options"),
    [
        *SELECTIONS.items(),
        ("at_2011-10-01_without_RC_2010_29", ["--rules-at", "2011-10-01", "--known-at", "2011-06-16"]),
        ("at_2011-10-01", ["--rules-at", "2011-10-01", "--known-at", "2011-06-17"]),
        ("at_2009-05-31", ["--rules-at", "2009-06-01 07:30"]),
    ],
)
def test_boundaries(column, options):
    keys = ["interval", "facility", "clause"]
    rows = csv_rows("run", "6.17.6", "--facts", BOUNDARIES / "facts", "--by", ",".join(keys), *options)
    assert non_zero(rows, keys, "exact") == non_zero(expected_rows(BOUNDARIES), keys, column)


def test_an_amendment_that_only_reprints_a_price_does_not_own_it():
    options = ["--rules-at", "2011-10-01", "--without", "RC_2008_38", "--interval", "2009-06-01 08:00"]
    (row,) = csv_rows("run", "DIP", "--facts", BOUNDARIES / "facts", *options)
    assert Fraction(row["exact"]) == (100 - 80 * Fraction("1.02")) * (150 - 60)


@needs_shared
def test_capped_refund():
    case, keys = SHARED / "cases" / "capped-refund", ["facility", "month"]
    options = ["--facility", "DSP_1", "--by", "facility,month", "--from", "2011-11-01", "--to", "2011-12-31"]
    rows = csv_rows("run", "4.26.3A", "--facts", case / "facts", *options)
    assert non_zero(rows, keys, "exact") == non_zero(expected_rows(case), keys, "exact")


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize(
    ("name", "amount", "keys"),
    [
        ("published-prices", "6.17.6", ["participant", "facility"]),
        ("published-scada", "9.3.4", ["participant"]),
    ],
)
def test_published_files(name, amount, keys):
    case = SHARED / "cases" / name
    arguments = ["run", amount, "--facts", case / "facts", "--by", ",".join(keys)]
    assert non_zero(csv_rows(*arguments), keys, "exact") == non_zero(expected_rows(case), keys, "exact")
    assert "outside the days that the rulebook covers" in wemrules_command(*arguments).stderr
