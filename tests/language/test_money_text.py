from fractions import Fraction

import pytest
from wemrules.language.numbers import respelt, shown_text


@pytest.mark.parametrize(
    ("value", "places", "options", "text"),
    [
        ("2800", 2, {"unit": "$"}, "$2,800.00"),
        ("-800", 2, {"unit": "$"}, "-$800.00"),
        ("800", 2, {"unit": "$", "signed": True}, "+$800.00"),
        ("-0.001", 2, {"unit": "$"}, "$0.00"),
        ("60", 6, {"unit": "$/MWh", "trimmed": True}, "$60/MWh"),
        ("-0.5", 6, {"unit": "$/MWh", "trimmed": True}, "-$0.50/MWh"),
        ("0.5", 6, {"unit": "MWh/$", "trimmed": True}, "0.5 MWh/$"),
        ("5", 2, {"unit": "AUD"}, "5.00 AUD"),
        ("5", 2, {}, "5.00"),
    ],
)
def test_a_currency_sign_comes_before_the_digits(value, places, options, text):
    assert shown_text(Fraction(value), places, **options) == text


@pytest.mark.parametrize(
    ("recorded", "text"),
    [
        ("7 MWh * 400 $/MWh", "7 MWh * $400/MWh"),
        ("least of (1,000.00 $, -5.00 $)", "least of ($1,000.00, -$5.00)"),
        ("3.00 $ - (-2.00 $)", "$3.00 - (-$2.00)"),
        ("≈-0.333333 $", "≈-$0.333333"),
        ("`fee > 5 $` holds (fee = 6.00 $)", "`fee > 5 $` holds (fee = $6.00)"),
        ("in 2011 $5.00 was paid to C2 $", "in 2011 $5.00 was paid to C2 $"),
    ],
)
def test_a_record_is_respelt_for_people_but_its_formulas_are_not(recorded, text):
    assert respelt(recorded) == text
