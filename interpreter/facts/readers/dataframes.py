"""Data frames and lists of rows, spelt as the text that a file would hold."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import polars as pl

from ...language.diagnostics import refusal
from ..base.parts import BATCH_ROWS, Batch, TablePart
from ..values.typed_columns import TypedColumns, spelt


class DataFramePart(TablePart):
    """Its lines are its rows, counted from 1."""

    notation = "typed"

    def __init__(self, table: str, given: Any) -> None:
        self.name = f"{table} (data frame)"
        self._times: set[int] = set()
        if isinstance(given, pl.LazyFrame):
            given = given.collect()
        if isinstance(given, pl.DataFrame):
            self.headings, self._columns = given.columns, given.get_columns()
        elif hasattr(given, "iloc") and hasattr(given, "columns"):
            if any(name is not None and name not in given.columns for name in given.index.names):
                given = given.reset_index(allow_duplicates=True)
            self.headings = [str(heading) for heading in given.columns]
            self._columns = [self._from_pandas(given.iloc[:, at], at) for at in range(given.shape[1])]
        elif isinstance(given, list | tuple) and all(isinstance(row, Mapping) for row in given):
            names = list(dict.fromkeys(name for row in given for name in row))
            self.headings = [str(name) for name in names]
            self.sparse = any(len(row) < len(names) for row in given)
            self._columns = [spelt([row.get(name) for row in given]) for name in names]
            if given and not names:
                raise refusal(f"the rows of {table} have no columns")
        else:
            raise refusal(
                f"the table {table} cannot be read from a {type(given).__name__}",
                hint="give a data frame, a path or a list of dicts",
            )
        self._times |= {at for at, column in enumerate(self._columns) if column.dtype == pl.Datetime}

    def batches(self, positions: Sequence[int]) -> Iterator[Callable[[], Batch]]:
        length = len(self._columns[0]) if self._columns else 0
        for start in range(0, length, BATCH_ROWS):
            yield partial(self._batch, positions, start, min(BATCH_ROWS, length - start))

    def stores_times(self, position: int) -> bool:
        return position in self._times

    def _batch(self, positions: Sequence[int], start: int, length: int) -> Batch:
        columns = TypedColumns({at: self._columns[at].slice(start, length) for at in positions})
        return Batch(columns, length, length)

    def _from_pandas(self, column: Any, position: int) -> pl.Series:
        if column.dtype.kind == "M":
            self._times.add(position)
        # pandas would turn whole numbers with blanks into floats.
        if column.dtype.kind == "f" or (column.dtype.kind in "iub" and not column.hasnans):
            values = column.to_numpy(copy=True)
            if values.dtype.kind != "O":
                return pl.Series(values, nan_to_null=True)
        # Through Python, since Polars needs PyArrow for the other dtypes.
        return spelt(column.astype(object).where(column.notna(), None).tolist())
