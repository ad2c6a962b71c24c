"""Columns of decimals, as exact integers over a power of ten."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve, frozen

from ...language import limits
from ..base.model import Array, Flags, Integers
from ..base.parts import Misread

_NUMBER = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,3}))?")
_SAMPLE = 256
NO_NUMBER = Misread("is not a number", "write a plain decimal, such as -1234.5")


class Refused(NamedTuple):
    """Rows that are not numbers for one reason, and their text as `texts[codes]`."""

    why: Misread
    rows: Array
    codes: Array
    texts: Sequence[str]


@frozen(eq=False)
class Decimals:
    """`values / 10**places`."""

    values: Array
    places: int = 0
    bound: int = 0
    blank: Flags | None = None
    refused: Sequence[Refused] = ()

    @property
    def bad(self) -> Array:
        return np.concatenate([np.zeros(0, np.int64), *(each.rows for each in self.refused)])

    def scaled(self, factor: Fraction) -> "Decimals":
        """The factor must itself be a decimal."""
        if factor == 1:
            return self
        places = next(places for places in count() if (factor * 10**places).denominator == 1)
        times = int(factor * 10**places)
        values = self.values.astype(narrowest(max(1, self.bound) * times)) * times
        return evolve(self, values=values, places=self.places + places, bound=self.bound * times)

    def of_rows(self, kept: Integers) -> "Decimals":
        """Just these rows, which are in order, numbered afresh."""
        refused = [
            Refused(why, kept.searchsorted(rows[is_kept]), codes[is_kept], texts)
            for why, rows, codes, texts in self.refused
            if (is_kept := np.isin(rows, kept)).any()
        ]
        blank = None if self.blank is None else self.blank[kept]
        return evolve(self, values=self.values[kept], blank=blank, refused=refused)

    def without_last(self, count: int) -> "Decimals":
        return self.of_rows(np.arange(len(self.values) - count))

    @staticmethod
    def blanks(length: int) -> "Decimals":
        return Decimals(np.zeros(length, np.int8), blank=np.ones(length, np.bool_))


def narrowest(bound: int) -> Any:
    """The smallest dtype that holds ±bound."""
    for bits, dtype in ((7, np.int8), (15, np.int16), (31, np.int32), (63, np.int64)):
        if bound < 1 << bits:
            return dtype
    return object


def fewest_places(numbers: Decimals) -> Decimals:
    """In the narrowest dtype, too. Needless places would bring products nearer to the limit of int64."""
    values, places, bound = numbers.values, numbers.places if numbers.bound else 0, numbers.bound
    while places and not bound % 10 and not (values[:_SAMPLE] % 10).any():
        if ((tenths := values // 10) * 10 != values).any():
            break
        values, places, bound = tenths, places - 1, bound // 10
    return Decimals(values.astype(narrowest(bound)), places, bound, numbers.blank)


def read_decimal(text: str) -> tuple[int, int] | None:
    """A numerator and its fewest decimal places, or None if the text is no number."""
    found = (
        _NUMBER.fullmatch(text.replace("\N{MINUS SIGN}", "-")) if len(text) <= limits.NUMBER_DIGITS else None
    )
    if not found or abs(exponent := int(found[4] or 0)) > limits.NUMBER_EXPONENT:
        return None
    part = (found[3] or "").rstrip("0")
    value, places = int(f"{found[1]}0{found[2]}{part}"), len(part) - exponent
    return (value * 10**-places, 0) if places < 0 else (value, places if value else 0)


def joined(pieces: Sequence[Decimals]) -> Decimals:
    """The pieces end to end, over the denominator of the finest."""
    if len(pieces) == 1:
        return pieces[0]
    places = max((piece.places for piece in pieces), default=0)
    bound = max((piece.bound * 10 ** (places - piece.places) for piece in pieces), default=0)
    values = np.empty(sum(len(piece.values) for piece in pieces), narrowest(bound))
    blank = np.zeros(len(values), np.bool_) if any(piece.blank is not None for piece in pieces) else None
    refused, start = list[Refused](), 0
    for piece in pieces:
        rows = slice(start, start + len(piece.values))
        values[rows] = piece.values
        if piece.bound and piece.places < places:
            values[rows] *= 10 ** (places - piece.places)
        if blank is not None and piece.blank is not None:
            blank[rows] = piece.blank
        refused += [each._replace(rows=each.rows + start) for each in piece.refused]
        start = rows.stop
    return Decimals(values, places, bound, blank, refused)
