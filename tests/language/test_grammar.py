import datetime as dt
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from wemrules.language import calendar
from wemrules.language.numbers import exact_text, rounded_text
from wemrules.language.syntax.parser import build_parser


def test_the_grammar_has_no_conflicts():
    assert build_parser(strict=True).parse("a: $ = 1 $").data == "definition"


@given(st.dates(dt.date(1900, 1, 1), dt.date(2200, 12, 31)))
def test_month_arithmetic_matches_the_standard_library(date):
    month = calendar.month_of_date(calendar.date_number(date))
    assert divmod(month, 12) == (date.year, date.month - 1)
    assert calendar.as_date(calendar.first_date_of_month(month)) == date.replace(day=1)


@pytest.mark.parametrize(
    ("value", "rounded", "exact"),
    [
        ("0.125", "0.13", "0.125"),
        ("-0.125", "-0.13", "-0.125"),
        ("-0.004", "0.00", "-0.004"),
        ("100/3", "33.33", "100/3"),
        ("1e22", "10000000000000000000000.00", "10000000000000000000000"),
    ],
)
def test_numbers_round_half_away_from_zero_and_never_use_exponents(value, rounded, exact):
    assert (rounded_text(Fraction(value), 2), exact_text(Fraction(value))) == (rounded, exact)
