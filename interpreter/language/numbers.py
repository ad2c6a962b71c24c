"""Exact numbers to and from text."""

import re
from fractions import Fraction

from . import limits

MONEY_PLACES, OTHER_PLACES = 2, 6
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")
# The one currency sign that a unit may have. Money that is named in letters follows its number.
_SIGN = "$"
# A piece of a formula, which is left alone, or a number followed by the sign.
_TRAILING_SIGN = re.compile(r"`[^`]*`|(?<![\w.])([≈+-]{0,2}[0-9](?:[0-9,]*[0-9])?(?:\.[0-9]+)?) \$(?![*0-9])")


def plain_decimal(text: str) -> Fraction | None:
    """The value of text such as -12.50, or None if it is anything else."""
    text = text.strip().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    return Fraction(text) if len(text) <= limits.NUMBER_DIGITS and _DECIMAL.fullmatch(text) else None


def nearest_whole(value: Fraction) -> int:
    """Rounds half away from zero."""
    size = (2 * abs(value.numerator) + value.denominator) // (2 * value.denominator)
    return -size if value.numerator < 0 else size


def rounded_text(value: Fraction, places: int, *, grouped: bool = False) -> str:
    scaled = nearest_whole(value * 10**places)
    whole, part = divmod(abs(scaled), 10**places)
    digits = f"{whole:,}" if grouped else str(whole)
    return ("-" if scaled < 0 else "") + digits + (f".{part:0{places}}" if places else "")


def decimal_places(value: Fraction) -> int | None:
    """How many places the value needs, or None if no decimal is exact."""
    rest = value.denominator
    twos = (rest & -rest).bit_length() - 1
    rest >>= twos
    fives = 0
    while rest % 5 == 0:
        rest //= 5
        fives += 1
    return max(twos, fives) if rest == 1 else None


def exact_text(value: Fraction, *, grouped: bool = False) -> str:
    """A plain decimal where one exists, otherwise numerator/denominator."""
    places = decimal_places(value)
    return str(value) if places is None else rounded_text(value, places, grouped=grouped)


def exact_value_text(value: Fraction | str | None) -> str:
    """The same for a value that may be text, or absent."""
    return exact_text(value) if isinstance(value, Fraction) else value or ""


def shown_text(
    value: Fraction | str | None,
    places: int,
    *,
    unit: str = "",
    grouped: bool = True,
    signed: bool = False,
    trimmed: bool = False,
    absent: str = "",
) -> str:
    """A value for reading, such as "+$1,250.00". Text is shown as it is, and None as `absent`.

    `signed` marks a rise with a plus. `trimmed` drops spare zeros, though money keeps its cents.
    """
    if not isinstance(value, Fraction):
        return absent if value is None else value
    digits = rounded_text(value, places, grouped=grouped)
    if trimmed and places > MONEY_PLACES:
        digits = digits.rstrip("0").rstrip(".")
    return with_unit(f"+{digits}" if signed and value > 0 else digits, unit)


def with_unit(digits: str, unit: str) -> str:
    """As people write it: 7 MWh, -$800.00, $60/MWh and $0.50/MWh."""
    if unit.partition("/")[0] != _SIGN:
        return f"{digits} {unit}".rstrip()
    size = digits.lstrip("≈+-")
    cents = "0" if len(size.partition(".")[2]) == 1 else ""
    return f"{digits.removesuffix(size)}{_SIGN}{size}{cents}{unit.removeprefix(_SIGN)}"


def respelt(text: str) -> str:
    """Money as people write it: "pays 5 $" becomes "pays $5". Quoted formulas are left alone."""
    return _TRAILING_SIGN.sub(lambda found: with_unit(found[1], _SIGN) if found[1] else found[0], text)
