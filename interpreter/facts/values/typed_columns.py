"""Columns of a data frame or a Parquet file, which mean what their text would mean in a CSV file."""

import datetime as dt
import json
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
import polars as pl

from ...language.calendar import MONTH_NAMES
from ...language.numbers import exact_text
from .decimals import Decimals, fewest_places
from .packed_categoricals import distinct_rows
from .text_decimals import from_doubles

_CODED = (pl.Datetime, pl.Date, pl.Categorical, pl.Enum)
_LARGEST_COUNT = {"days": 10**7, "ms": 10**15, "us": 10**18, "ns": 2**63 - 1}
_PERIOD_UNITS = {"s": "s", "S": "s", "min": "m", "T": "m", "h": "h", "H": "h", "D": "D", "M": "M"}


class TypedColumns(Mapping[int, pl.Series]):
    """Each column as text, by position. `numbers` and `distinct_texts` save spelling every cell."""

    def __init__(
        self, columns: Mapping[int, pl.Series], spell: Callable[[int, pl.Series], pl.Series] | None = None
    ) -> None:
        self._columns, self._spell = columns, spell or (lambda _, column: column_text(column))

    def __getitem__(self, position: int) -> pl.Series:
        return self._spell(position, self._columns[position])

    def __iter__(self) -> Iterator[int]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def numbers(self, position: int) -> Decimals | None:
        """None if the column must be read from its text."""
        column = self._columns[position]
        if not (column.dtype == pl.Float64 or column.dtype.is_integer() or column.dtype.is_decimal()):
            return None
        blank = column.is_null().to_numpy() if column.has_nulls() else None
        stored = column.to_physical() if column.dtype.is_decimal() else column
        stored = stored if blank is None else stored.fill_null(0)
        if column.dtype == pl.Float64:
            return from_doubles(stored.to_numpy(), blank)
        whole = stored.cast(pl.Int64, strict=False)
        if whole.has_nulls():
            return None
        values = whole.to_numpy()
        bound = max(int(values.max()), -int(values.min()))
        return fewest_places(Decimals(values, getattr(column.dtype, "scale", 0), bound, blank))

    def distinct_texts(self, position: int) -> tuple[pl.Series, Any]:
        """Some texts, and what to index them by to get the column's."""
        column = self._columns[position]
        if column.dtype.base_type() not in _CODED:
            return self[position], slice(None)
        stored: Any = column.to_physical()
        if not column.dtype.is_temporal() and (blank := (stored.max() or 0) + 1) <= len(column):
            # They are codes already. One that no row holds is given the first row's text.
            filled = stored.cast(pl.Int64).fill_null(blank) if column.has_nulls() else stored
            codes, rows = filled.to_numpy().astype(np.intp), np.zeros(blank + 1, np.int32)
            rows[codes] = np.arange(len(codes), dtype=np.int32)
        else:
            keys = [stored.fill_null(0), column.is_null()] if column.has_nulls() else [stored]
            packed = np.stack([key.to_numpy() for key in keys], axis=1, dtype=np.int64)
            rows, codes = distinct_rows(packed.view(np.uint64))
        return self._spell(position, column.gather(rows)), codes


def column_text(column: pl.Series) -> pl.Series:
    if isinstance(column.dtype, pl.Extension):
        if column.dtype.ext_name() != "pandas.period":
            return column_text(column.ext.storage())
        frequency = json.loads(column.dtype.ext_metadata() or "{}")["freq"]
        return spelt([None if n is None else _period_start(n, frequency) for n in column.ext.storage()])
    if column.dtype.is_temporal() and column.dtype != pl.Time:
        # Databases store "infinity" as the largest count, at which Polars would panic.
        most = _LARGEST_COUNT[getattr(column.dtype, "time_unit", "days")]
        is_far = (~column.to_physical().is_between(-most, most)).fill_null(False)
        if is_far.any():
            return column_text(column.set(is_far, None)).set(is_far, "a time beyond the limit on years")
    if isinstance(column.dtype, pl.Datetime):
        in_utc = column.to_physical().cast(pl.Datetime(column.dtype.time_unit))
        return in_utc.dt.to_string("%Y-%m-%d %H:%M:%S%.f" + "+00:00" * bool(column.dtype.time_zone))
    if column.dtype.is_numeric() or column.dtype.base_type() in (pl.String, pl.Boolean, *_CODED):
        return column.cast(pl.String)
    return spelt(column.to_list())


def _period_start(ordinal: int, frequency: str) -> str:
    """pandas counts periods from 1970. A year or a quarter is named by the month in which its year ends."""
    kind, _, end = frequency.lstrip("0123456789").partition("-")
    if kind in ("Y", "A", "Q"):
        months_early = 11 - [name[:3].upper() for name in MONTH_NAMES].index(end or "DEC")
        kind, ordinal = "M", ordinal * (3 if kind == "Q" else 12) - months_early
    if kind not in _PERIOD_UNITS:
        return f"period {ordinal} of the kind {frequency}"
    start = np.array(ordinal, f"datetime64[{_PERIOD_UNITS[kind]}]")
    return str(start if kind in ("D", "M") else start.astype("datetime64[s]")).replace("T", " ")


def spelt(values: list[Any]) -> pl.Series:
    return pl.Series([_cell(value) for value in values], dtype=pl.String)


def _cell(value: object) -> str | None:
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="backslashreplace").decode()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if hasattr(value, "ordinal") and hasattr(value, "freqstr"):
        return _period_start(value.ordinal, value.freqstr)
    if isinstance(value, Fraction):
        return exact_text(value)
    if isinstance(value, dt.datetime):
        return value.isoformat(" ")
    return None if value is None else str(value)
