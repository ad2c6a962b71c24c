"""Columns of a data frame or a Parquet file, which mean what their text would mean in a CSV file."""

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
import polars as pl

from ...language.numbers import exact_text
from .decimals import Decimals, fewest_places
from .packed_categoricals import distinct_rows
from .text_decimals import from_doubles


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
        stored = column.to_physical() if blank is None else column.to_physical().fill_null(0)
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
        is_coded = column.dtype in (pl.Datetime, pl.Date, pl.Categorical, pl.Enum)
        if not is_coded or column.has_nulls():
            return self[position], slice(None)
        rows, codes = distinct_rows(column.to_physical().to_numpy().astype(np.int64).view(np.uint64)[:, None])
        return self._spell(position, column.gather(rows)), codes


def column_text(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Datetime:
        zone = "%:z" if getattr(column.dtype, "time_zone", None) else ""
        return column.dt.to_string(f"%Y-%m-%d %H:%M:%S%.f{zone}")
    if column.dtype.is_numeric() or column.dtype in (pl.String, pl.Boolean, pl.Date, pl.Categorical, pl.Enum):
        return column.cast(pl.String)
    return spelt(column.to_list())


def spelt(values: list[Any]) -> pl.Series:
    return pl.Series([_cell(value) for value in values], dtype=pl.String)


def _cell(value: object) -> str | None:
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="backslashreplace").decode()
    if isinstance(value, Fraction):
        return exact_text(value)
    if isinstance(value, dt.datetime):
        return value.isoformat(" ")
    return None if value is None else str(value)
