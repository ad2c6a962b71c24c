"""Data frames and lists of rows, spelt as the text that a file would hold."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import polars as pl

from ...language.diagnostics import refusal
from ..base.parts import BATCH_ROWS, Batch, Batches, TablePart
from ..values.typed_columns import TypedColumns, spelt


class DataFramePart(TablePart):
    """Its lines are its rows, counted from 1."""

    notation = "typed"

    def __init__(self, table: str, given: Any) -> None:
        self.name = f"{table} (data frame)"
        if isinstance(given, pl.LazyFrame):
            given = given.collect()
        if isinstance(given, pl.DataFrame):
            self.headings, self._columns = given.columns, given.get_columns()
            self.timed_columns = [at for at, dtype in enumerate(given.dtypes) if dtype == pl.Datetime]
        elif hasattr(given, "iloc") and hasattr(given, "columns"):
            if any(name is not None and name not in given.columns for name in given.index.names):
                given = given.reset_index(allow_duplicates=True)
            self.headings = [str(heading) for heading in given.columns]
            self._columns = [_from_pandas(given.iloc[:, at]) for at in range(given.shape[1])]
            self.timed_columns = [at for at, dtype in enumerate(given.dtypes) if dtype.kind == "M"]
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

    def batches(self, positions: Sequence[int]) -> Batches:
        length = len(self._columns[0]) if self._columns else 0
        for start in range(0, length, BATCH_ROWS):
            columns = TypedColumns({at: self._columns[at].slice(start, BATCH_ROWS) for at in positions})
            count = min(BATCH_ROWS, length - start)
            yield partial(Batch, columns, count, count)


def _from_pandas(column: Any) -> pl.Series:
    # pandas would turn whole numbers with blanks into floats.
    if column.dtype.kind == "f" or (column.dtype.kind in "iub" and not column.hasnans):
        values = column.to_numpy(copy=True)
        if values.dtype.kind != "O":
            return pl.Series(values, nan_to_null=True)
    # Through Python, since Polars needs PyArrow for the other dtypes.
    return spelt(column.astype(object).where(column.notna(), None).tolist())
