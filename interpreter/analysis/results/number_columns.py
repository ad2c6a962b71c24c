"""Rounds and spells a column of exact numbers at a time, just as `language.numbers` does for one."""

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

import numpy as np
import polars as pl

from ...evaluate.base.exact import INT64_MAX, Array, Exact
from ...language.diagnostics import refusal
from ...language.numbers import decimal_places, exact_text

# A Polars decimal holds 38 digits, and an int64 has up to 19.
_MOST_DECIMAL_PLACES = 19


def rounded(numbers: Exact, places: int) -> Exact:
    """Half away from zero. The result's denominator is 10**places."""
    scale, denominator = 10**places, numbers.denominator
    bound = (numbers.bound // denominator + 1) * scale
    sizes = np.abs(_wide_enough(numbers.values, max(bound, denominator * (2 * scale + 1))))
    sizes = sizes // denominator * scale + (sizes % denominator * 2 * scale + denominator) // (
        2 * denominator
    )
    return Exact(np.where(numbers.values < 0, -sizes, sizes), scale, bound).tightened()


def rounded_texts(numbers: Exact, places: int) -> pl.Series:
    near = rounded(numbers, places)
    return _decimals(near.values, 10**places, places)


def with_decimals(frame: pl.DataFrame, columns: Iterable[str], places: int) -> pl.DataFrame:
    """Turns columns of rounded text into decimals. An empty cell is null."""
    try:
        return frame.with_columns(pl.col(list(columns)).replace("", None).cast(pl.Decimal(38, places)))
    except (pl.exceptions.InvalidOperationError, pl.exceptions.ComputeError):
        raise refusal(
            f"a value has more than {38 - places} digits before the point, which a data frame cannot hold",
            hint="CSV and JSON output give every value exactly, however large",
        ) from None


def exact_texts(numbers: Exact) -> pl.Series:
    values, denominator = numbers.values, numbers.denominator
    if values.dtype == object and any(type(value) is not int for value in values):
        return pl.Series(list(map(exact_text, numbers.fractions())), dtype=pl.String)
    values = _wide_enough(values, denominator)
    # A number is a decimal just where its numerator cancels every prime but 2 and 5.
    tens = math.gcd(denominator, 10 ** denominator.bit_length())
    others, places = denominator // tens, decimal_places(Fraction(1, tens)) or 0
    texts = _decimals(values if others == 1 else values // others, tens, places)
    if places:
        texts = texts.str.strip_chars_end("0").str.strip_suffix(".")
    if others > 1 and len(rows := np.flatnonzero(values % others != 0)):
        common = np.gcd(values[rows], denominator)
        texts = texts.scatter(rows, _digits(values[rows] // common) + "/" + _digits(denominator // common))
    return texts


def _decimals(values: Array, denominator: int, places: int) -> pl.Series:
    """`denominator` must divide 10**places."""
    if not places:
        return _digits(values)
    if values.dtype != object and places <= _MOST_DECIMAL_PLACES:
        # A whole number times a decimal needs no more places than the decimal has, so nothing is rounded.
        step = pl.lit(Decimal(f"{10**places // denominator}e-{places}"), pl.Decimal(38, places))
        return pl.select(
            (pl.lit(pl.Series(values)).cast(pl.Decimal(38, 0)) * step).cast(pl.String)
        ).to_series()
    sizes = np.abs(values.astype(object))
    parts = {
        "sign": pl.Series(["", "-"]).gather((values < 0).astype(np.uint32)),
        "whole": _digits(sizes // denominator),
        "part": _digits(sizes % denominator * (10**places // denominator)),
    }
    joined = pl.concat_str("sign", "whole", pl.lit("."), pl.col("part").str.pad_start(places, "0"))
    return pl.DataFrame(parts).select(joined).to_series()


def _wide_enough(values: Array, largest: int) -> Array:
    return values.astype(object) if largest > INT64_MAX else values


def _digits(values: Array) -> pl.Series:
    if values.dtype == object:
        return pl.Series(list(map(str, values.tolist())), dtype=pl.String)
    return pl.Series(values).cast(pl.String)
