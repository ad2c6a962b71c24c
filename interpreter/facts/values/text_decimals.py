"""Reads a Polars column of decimal text exactly."""

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ..base.model import Flags
from .decimals import NO_NUMBER, Decimals, Refused, narrowest, read_decimal

_PLAIN = r"^-?[0-9]{1,38}(\.[0-9]{1,38})?$"
# No two decimals of this many digits share a double.
_SAFE_DIGITS = 15
_SCALES = np.array([float(10**places) for places in range(_SAFE_DIGITS)])
# The shortest text that is not zero but whose double is.
_UNDERFLOW = "1e-400"
_DECIMAL_DIGITS = 38


def read_decimals(texts: pl.Series) -> Decimals:
    return plain_decimals(texts) or _one_by_one(texts)


def plain_decimals(texts: pl.Series) -> Decimals | None:
    """The quick ways, which serve only if every cell is blank or a plain number."""
    if texts.null_count() == len(texts):
        return Decimals.blanks(len(texts))
    return _short(texts) or _long(texts)


def _short(texts: pl.Series) -> Decimals | None:
    """Decimals of up to 15 characters, by way of their doubles."""
    parsed, lengths = texts.cast(pl.Float64, strict=False), texts.str.len_bytes()
    longest: Any = lengths.max()
    if parsed.null_count() > texts.null_count() or longest > _SAFE_DIGITS:
        return None
    blank = parsed.is_null().to_numpy() if parsed.has_nulls() else None
    doubles = (parsed if blank is None else parsed.fill_null(0)).to_numpy()
    if longest >= len(_UNDERFLOW):
        zeros = np.flatnonzero(doubles == 0 if blank is None else (doubles == 0) & ~blank)
        zeros = zeros[lengths.gather(zeros).to_numpy() >= len(_UNDERFLOW)] if len(zeros) else zeros
        if len(zeros) and texts.gather(zeros).str.contains("[eE]").any():
            return None
    return from_doubles(doubles, blank)


def from_doubles(doubles: NDArray[np.float64], blank: Flags | None) -> Decimals | None:
    """The decimals of up to 15 digits that these doubles stand for, if there are such.

    Two decimals that short are the same number if they round to the same double, so these are also
    the doubles' shortest spellings. Division of two exact doubles rounds as parsing does.
    """
    largest = float(max(doubles.max(), -doubles.min()))
    scales = _SCALES[largest < (10.0**_SAFE_DIGITS - 1) / _SCALES]
    sample = doubles[:: max(1, len(doubles) // 64), None]
    for places in np.flatnonzero((np.rint(sample * scales) / scales == sample).all(axis=0)).tolist():
        whole = doubles * scales[places]
        np.rint(whole, out=whole)
        bound = round(largest * scales[places])
        values = whole.astype(narrowest(bound))
        if (np.divide(whole, scales[places], out=whole) == doubles).all():
            return Decimals(values, places, bound, blank)
    return None


def _long(texts: pl.Series) -> Decimals | None:
    """Plain decimals of up to 38 digits. Polars rounds to the scale, so the scale is measured first."""
    texts = texts.str.strip_chars()
    blank = (texts == "").fill_null(True)
    texts = texts.set(blank, "0")
    if not texts.str.contains(_PLAIN).all():
        return None
    last_digits: Any = texts.str.strip_chars_end("0").str.len_bytes() - texts.str.find(".", literal=True) - 1
    places = int(last_digits.max() or 0)
    if places > _DECIMAL_DIGITS:
        return None
    whole = texts.cast(pl.Decimal(_DECIMAL_DIGITS, places), strict=False).to_physical()
    if whole.has_nulls():
        return None
    largest: Any = whole.abs().max()
    dtype = narrowest(largest)
    values = np.array(whole.to_list(), object) if dtype is object else whole.cast(pl.Int64).to_numpy()
    return Decimals(values.astype(dtype), places, largest, blank.to_numpy() if blank.any() else None)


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
        [Refused(NO_NUMBER, np.array(bad), np.array(bad), cells)] if bad else (),
    )
