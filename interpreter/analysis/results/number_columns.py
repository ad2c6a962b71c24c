"""Rounds and spells a column of exact numbers at a time, just as `language.numbers` does for one."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from ...evaluate.base.exact import INT64_MAX, Array, Exact
from ...language.diagnostics import refusal
from ...language.numbers import decimal_places, exact_text
from .text_columns import PADDING, in_every_row, padded, side_by_side

if TYPE_CHECKING:
    import polars as pl

_ZERO = ord("0")


def rounded(numbers: Exact, places: int) -> Exact:
    """Half away from zero. The result's denominator is 10**places."""
    scale, denominator = 10**places, numbers.denominator
    bound = (numbers.bound // denominator + 1) * scale
    sizes = np.abs(_wide_enough(numbers.values, max(bound, denominator * (2 * scale + 1))))
    sizes = sizes // denominator * scale + (sizes % denominator * 2 * scale + denominator) // (
        2 * denominator
    )
    return Exact(np.where(numbers.values < 0, -sizes, sizes), scale, bound).tightened()


def rounded_texts(numbers: Exact, places: int) -> "pl.Series":
    return _series(rounded_cells(numbers, places))


def exact_texts(numbers: Exact) -> "pl.Series":
    return _series(exact_cells(numbers))


def with_decimals(frame: "pl.DataFrame", columns: Iterable[str], places: int) -> "pl.DataFrame":
    """Turns columns of rounded text into decimals. An empty cell is null."""
    import polars as pl

    try:
        return frame.with_columns(pl.col(list(columns)).replace("", None).cast(pl.Decimal(38, places)))
    except (pl.exceptions.InvalidOperationError, pl.exceptions.ComputeError):
        raise refusal(
            f"a value has more than {38 - places} digits before the point, which a data frame cannot hold",
            hint="CSV and JSON output give every value exactly, however large",
        ) from None


def rounded_cells(numbers: Exact, places: int) -> Array:
    """The rounded texts, as a column for `side_by_side`."""
    return _decimals(rounded(numbers, places).values, 10**places, places, is_trimmed=False)


def exact_cells(numbers: Exact) -> Array:
    """The exact texts, as a column for `side_by_side`."""
    values, denominator = numbers.values, numbers.denominator
    if values.dtype == object and any(type(value) is not int for value in values):
        return padded(map(exact_text, numbers.fractions()))
    values = _wide_enough(values, denominator)
    # A number is a decimal just where its numerator cancels every prime but 2 and 5.
    tens = math.gcd(denominator, 10 ** denominator.bit_length())
    others, places = denominator // tens, decimal_places(Fraction(1, tens)) or 0
    if others == 1:
        return _decimals(values, tens, places, is_trimmed=True)
    is_ratio = values % others != 0
    decimals = _decimals(values[~is_ratio] // others, tens, places, is_trimmed=True)
    ratios = _ratios(values[is_ratio], denominator)
    cells = np.full((len(values), max(decimals.shape[1], ratios.shape[1])), PADDING, np.uint8)
    cells[~is_ratio, : decimals.shape[1]] = decimals
    cells[is_ratio, : ratios.shape[1]] = ratios
    return cells


def _decimals(values: Array, denominator: int, places: int, *, is_trimmed: bool) -> Array:
    """`denominator` must divide 10**places."""
    sizes = np.abs(_wide_enough(values, 10**places))
    wholes = sizes // denominator
    columns = [_sign_where(values < 0, "-"), _digits(wholes, 1)]
    if places:
        parts = _digits((sizes - wholes * denominator) * (10**places // denominator), places)
        is_spare = np.full(len(values), is_trimmed)
        for digits in parts.T[::-1]:
            is_spare &= digits == _ZERO
            np.putmask(digits, is_spare, PADDING)
        columns += [_sign_where(~is_spare, "."), parts]
    return np.hstack(columns)


def _ratios(values: Array, denominator: int) -> Array:
    common = np.gcd(values, denominator)
    above, below = _digits(np.abs(values) // common, 1), _digits(denominator // common, 1)
    return np.hstack([_sign_where(values < 0, "-"), above, in_every_row("/", len(values)), below])


def _digits(sizes: Array, fewest: int) -> Array:
    """Whole numbers that are not negative, with zeros in front to make up the `fewest` digits."""
    largest = int(sizes.max(initial=0))
    if largest > INT64_MAX:
        return padded(str(size).zfill(fewest) for size in sizes.tolist())
    # Narrow integers divide faster.
    rest = sizes.astype(np.min_scalar_type(largest))
    digits = np.empty((max(fewest, len(str(largest))), len(sizes)), np.uint8)
    for place, row in enumerate(digits[::-1]):
        higher = rest // 10
        row[:] = rest - higher * 10 + _ZERO
        if place >= fewest:
            np.putmask(row, rest == 0, PADDING)
        rest = higher
    return digits.T


def _sign_where(is_shown: Array, sign: str) -> Array:
    return np.where(is_shown, np.uint8(ord(sign)), np.uint8(PADDING))[:, np.newaxis]


def _wide_enough(values: Array, largest: int) -> Array:
    return values.astype(object) if largest > INT64_MAX else values


def _series(cells: Array) -> "pl.Series":
    import polars as pl

    text = side_by_side([cells, in_every_row(" ", len(cells))]).decode()
    figures: pl.Series = pl.Series([text]).str.split(" ")[0]
    return figures.head(len(cells))
