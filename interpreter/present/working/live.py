"""A piece of a spreadsheet formula, with our exact value and how far a spreadsheet may stray from it.

A spreadsheet works in binary to about 15 digits. A small error does no harm until something is compared or
rounded, so each piece carries a bound on its error, and those operations look at it.
"""

import math
from collections.abc import Sequence
from enum import IntEnum
from fractions import Fraction
from typing import Any

from attrs import frozen

from ...language.diagnostics import refusal
from ...language.numbers import decimal_places, exact_text
from ...language.types import Type

# Wider than a double's own, since spreadsheets take numbers that agree to 15 digits as equal.
_RELATIVE_ERROR = 4e-15
_MOST_PLACES = 9
_LARGEST, _SMALLEST = 10**150, Fraction(1, 10**150)
_EXACT_WHOLE = 10**15
NOT_WORKED = "NA()"


class Binds(IntEnum):
    """How tightly a piece holds together, which decides where it needs brackets."""

    COMPARISON = 0
    SUM = 1
    PRODUCT = 2
    WHOLE = 3
    CELL = 4


@frozen(kw_only=True)
class Live:
    """`value` is coded as in `language.types`. A piece `varies` if it reads an input."""

    text: str
    value: Any
    type: Type
    error: float = 0.0
    binds: Binds = Binds.WHOLE
    varies: bool = False

    def within(self, binds: Binds) -> str:
        return self.text if self.binds >= binds else f"({self.text})"


class BeyondSpreadsheet(Exception):
    """A spreadsheet could not be relied on to redo a step. The message says why."""


TOO_FINE = "it turns on a difference too small for a spreadsheet's 15 digits"


def size(value: Fraction) -> float:
    if value and not _SMALLEST < abs(value) < _LARGEST:
        raise refusal(
            "this derivation has a number too large or too small for a spreadsheet",
            hint="the explanation as text or JSON has no such limit",
        )
    return abs(float(value))


def rounding_error(value: Fraction, *operands: Live) -> float:
    """What one operation adds. Small whole numbers, halves, quarters and so on are held exactly."""
    is_plain = 1024 % value.denominator == 0 and abs(value) < 2**36
    if is_plain and not any(each.error for each in operands):
        return 0.0
    return _RELATIVE_ERROR * size(value)


def sum_error(terms: Sequence[Live]) -> float:
    total = sum((abs(each.value) for each in terms), Fraction(0))
    if not any(each.error for each in terms):
        return rounding_error(total)
    count = sum(bool(each.value) for each in terms)
    return sum(each.error for each in terms) + _RELATIVE_ERROR * size(total) * (1 + count / 32)


def product_error(left: Live, right: Live) -> float:
    carried = left.error * size(right.value) + right.error * size(left.value) + left.error * right.error
    return carried + rounding_error(left.value * right.value, left, right)


def quotient_error(top: Live, bottom: Live) -> float:
    if not is_clear(bottom.value, bottom.error):
        raise BeyondSpreadsheet(TOO_FINE)
    quotient = Fraction(top.value) / bottom.value
    carried = (top.error + size(quotient) * bottom.error) / (size(bottom.value) - bottom.error)
    return carried + rounding_error(quotient, top, bottom)


def is_clear(gap: Fraction, error: float) -> bool:
    """Whether a spreadsheet is sure to see a difference, and its sign."""
    return abs(gap) > 4 * error


def steady_places(error: float) -> int:
    """The decimal places at which rounding wipes out an error."""
    places = min(_MOST_PLACES, math.floor(-math.log10(8 * error))) if error else _MOST_PLACES
    if places < 1:
        raise BeyondSpreadsheet(TOO_FINE)
    return places


def number_text(value: Fraction) -> tuple[str, Binds]:
    places = decimal_places(value)
    if places is not None and abs(value) * 10**places < _EXACT_WHOLE:
        text, binds = exact_text(value), Binds.WHOLE
    elif max(abs(value.numerator), value.denominator) < _EXACT_WHOLE:
        text, binds = str(value), Binds.PRODUCT
    else:
        text, binds = f"{math.copysign(size(value), value):.16G}", Binds.WHOLE
    return text, Binds.SUM if value < 0 else binds
