"""Parquet files. Their lines are their rows, counted from 1."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import polars as pl

from ...language.diagnostics import refusal
from ...runtime import progress
from ..base.parts import Batch, Flaw, TablePart
from ..base.sources_file import SourcesFile
from .dataframes import column_text
from .unpacking import File, require_unpackable

_BATCH_ROWS = 1 << 18
_BYTES_PER_ROW = 8


class ParquetFile(TablePart):
    notation = "typed"

    def __init__(self, file: File, settings: SourcesFile) -> None:
        self.name, self._file, self._settings = file.name, file, settings
        with self._scanned() as frame:
            self._types = frame.collect_schema().dtypes()
            self.headings = frame.collect_schema().names()
            self._length: int = frame.select(pl.len()).collect().item()
        require_unpackable(self.name, file.path.stat().st_size, self._length * _BYTES_PER_ROW)

    def batches(self, positions: Sequence[int]) -> Iterator[Callable[[], Batch]]:
        for start in range(0, self._length, _BATCH_ROWS):
            progress.report(f"Reading {self.name}", start, self._length)
            yield partial(self._batch, positions, start, min(_BATCH_ROWS, self._length - start))

    def stores_times(self, position: int) -> bool:
        return self._types[position] == pl.Datetime

    def _batch(self, positions: Sequence[int], start: int, length: int) -> Batch:
        with self._scanned() as frame:
            rows = frame.select([pl.nth(at) for at in positions]).slice(start, length).collect()
            columns = dict(zip(positions, map(column_text, rows.get_columns()), strict=True))
        doubts = []
        for at in positions:
            if self._types[at].is_numeric() and self._settings.text("decimal_mark") == "comma":
                columns[at] = columns[at].str.replace(".", ",", literal=True)
            if self._types[at] == pl.Float32:
                cause = f"holds {self.headings[at]} as 32-bit floats, which keep only about 7 digits"
                doubts.append(Flaw(0, cause, "save the column as decimals, 64-bit floats or text", at))
        return Batch(columns, length, length, doubts=doubts)

    @contextmanager
    def _scanned(self) -> Iterator[pl.LazyFrame]:
        with self._file.opened():
            try:
                yield pl.scan_parquet(self._file.path.resolve(), glob=False, hive_partitioning=False)
            except (pl.exceptions.PolarsError, pl.exceptions.PanicException, ValueError, OverflowError):
                hint = "save or download it again"
                raise refusal(f"{self.name} is damaged, or is not a Parquet file", hint=hint) from None
