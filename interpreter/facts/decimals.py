"""Columns of decimal text to exact integers over a power of ten."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from attrs import frozen
from numpy.typing import NDArray

from ..language import limits
from .model import Flags

_NUMBER = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,3}))?")
# No two decimals of this many digits share a double.
_SAFE_DIGITS = 15


@frozen(eq=False)
class Decimals:
    """`values / 10**places`. `bad` lists the rows that are not numbers and `bad_texts` their text."""

    values: NDArray[Any]
    places: int = 0
    bound: int = 0
    blank: Flags | None = None
    bad: Sequence[int] = ()
    bad_texts: Sequence[str] = ()


def narrowest(bound: int) -> Any:
    """The smallest dtype that holds ±bound."""
    for bits, dtype in ((7, np.int8), (15, np.int16), (31, np.int32), (63, np.int64)):
        if bound < 1 << bits:
            return dtype
    return object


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


def read_decimals(texts: pl.Series) -> Decimals:
    nulls = texts.null_count()
    if nulls == len(texts):
        return Decimals(np.zeros(nulls, np.int8), blank=np.ones(nulls, np.bool_) if nulls else None)
    doubles = texts.cast(pl.Float64, strict=False)
    longest: Any = texts.str.len_bytes().max()
    if doubles.null_count() == nulls and longest <= _SAFE_DIGITS:
        found = _recovered((doubles.fill_null(0) if nulls else doubles).to_numpy(), texts, longest)
        if found:
            return Decimals(*found, blank=texts.is_null().to_numpy() if nulls else None)
    return _one_by_one(texts)


def _recovered(doubles: NDArray[Any], texts: pl.Series, longest: int) -> tuple[NDArray[Any], int, int] | None:
    """Short decimals from their doubles.

    The text and the candidate both have at most 15 digits, so if they round to the same double
    they are the same number. Division of two exact doubles rounds as parsing does.
    """
    largest = float(max(doubles.max(), -doubles.min()))
    sample = doubles[:: max(1, len(doubles) // 64)]
    for places in range(_SAFE_DIGITS):
        scale = 10.0**places
        if not largest * scale < 10.0**_SAFE_DIGITS - 1:
            return None
        if not (np.rint(sample * scale) / scale == sample).all():
            continue
        whole = np.rint(doubles * scale)
        if (whole / scale == doubles).all():
            # 1e-400 is parsed as zero.
            if longest >= len("1e-400") and not whole.all():
                zeros = texts.filter(pl.Series(whole == 0))
                if zeros.str.contains("[eE]").any():
                    return None
            bound = round(largest * scale)
            return whole.astype(narrowest(bound)), places, bound
    return None


def _one_by_one(texts: pl.Series) -> Decimals:
    cells = texts.fill_null("").str.strip_chars().to_list()
    read = {text: read_decimal(text) for text in set(cells)}
    places = max((number[1] for number in read.values() if number), default=0)
    scaled = {text: number[0] * 10 ** (places - number[1]) if number else 0 for text, number in read.items()}
    bound = max(map(abs, scaled.values()))
    bad = [row for row, text in enumerate(cells) if text and read[text] is None]
    return Decimals(
        np.array([scaled[text] for text in cells], narrowest(bound)),
        places,
        bound,
        np.array([not text for text in cells]) if "" in read else None,
        bad,
        [cells[row] for row in bad],
    )


def joined(pieces: Sequence[Decimals]) -> Decimals:
    """The pieces end to end, over the denominator of the finest."""
    if len(pieces) == 1:
        return pieces[0]
    places = max((piece.places for piece in pieces), default=0)
    bound = max((piece.bound * 10 ** (places - piece.places) for piece in pieces), default=0)
    values = np.empty(sum(len(piece.values) for piece in pieces), narrowest(bound))
    blank = np.zeros(len(values), np.bool_) if any(piece.blank is not None for piece in pieces) else None
    bad, start = list[int](), 0
    for piece in pieces:
        rows = slice(start, start + len(piece.values))
        values[rows] = piece.values
        if piece.bound and piece.places < places:
            values[rows] *= 10 ** (places - piece.places)
        if blank is not None and piece.blank is not None:
            blank[rows] = piece.blank
        bad += [start + row for row in piece.bad]
        start = rows.stop
    return Decimals(values, places, bound, blank, bad, [text for piece in pieces for text in piece.bad_texts])
