"""Parquet files. Their lines are their rows, counted from 1."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import polars as pl

from ...language.diagnostics import refusal
from ...runtime import progress
from ..base.parts import Batch, Batches, TablePart, at_line
from ..headers.headings import Headings
from ..values.typed_columns import TypedColumns, column_text
from .unpacking import File, require_unpackable

_BATCH_ROWS = 1 << 18
_BYTES_PER_ROW = 8
_SCHEMA_BYTES = 1 << 22


class ParquetFile(TablePart):
    notation = "typed"

    def __init__(self, file: File, headings: Headings) -> None:
        self.name, self._file, self._settings = file.name, file, headings.settings
        with self._scanned() as frame:
            self._types = frame.collect_schema().dtypes()
            self.headings = frame.collect_schema().names()
            self._length: int = frame.select(pl.len()).collect().item()
        require_unpackable(self.name, file.path.stat().st_size, self._length * _BYTES_PER_ROW)
        self.timed_columns = [at for at, type_ in enumerate(self._types) if type_ == pl.Datetime]
        footer = _footer(file) if self.timed_columns else b""
        self._in_utc = [
            at
            for at in self.timed_columns
            if not getattr(self._types[at], "time_zone", None)
            and _is_int96(footer, self.headings[at])
            and not headings.has_stated_zone(self.headings[at])
        ]
        self.remarks = [
            f"{self.name} holds {self.headings[at]} as INT96 times, which are read as UTC."
            for at in self._in_utc
        ]
        numbers = set(headings.number_columns())
        self._words = {
            at
            for at, type_ in enumerate(self._types)
            if type_ == pl.String and numbers.isdisjoint(headings.recognised([self.headings[at]]))
        }

    def batches(self, positions: Sequence[int]) -> Batches:
        for start in range(0, self._length, _BATCH_ROWS):
            progress.report(f"Reading {self.name}", start, self._length)
            yield partial(self._batch, positions, start, min(_BATCH_ROWS, self._length - start))

    def _batch(self, positions: Sequence[int], start: int, length: int) -> Batch:
        with self._scanned() as frame:
            rows = frame.select(map(self._column, positions)).slice(start, length).collect()
        columns = TypedColumns(dict(zip(positions, rows.get_columns(), strict=True)), self._text)
        doubts = []
        for at in positions:
            if self._types[at] == pl.Float32:
                cause = f"holds {self.headings[at]} as 32-bit floats, which keep only about 7 digits"
                hint = "save the column as decimals, 64-bit floats or text"
                doubts.append(at_line(0, cause, hint, at, "short-floats"))
        return Batch(columns, length, length, doubts=doubts)

    def _column(self, position: int) -> pl.Expr:
        """Repeated text is stored as codes, which are kept if they are asked for as the file is read.

        Numbers that are stored as text seldom repeat, so coding them would only cost time.
        """
        column = pl.nth(position)
        return column.cast(pl.Categorical(pl.Categories.random())) if position in self._words else column

    def _text(self, position: int, column: pl.Series) -> pl.Series:
        with self._refusing_damage():
            text = column_text(column)
        if column.dtype.is_numeric() and self._settings.text("decimal_mark") == "comma":
            return text.str.replace(".", ",", literal=True)
        return text + "Z" if position in self._in_utc else text

    @contextmanager
    def _scanned(self) -> Iterator[pl.LazyFrame]:
        with self._file.opened(), self._refusing_damage():
            yield pl.scan_parquet(self._file.path.resolve(), glob=False, hive_partitioning=False)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, ValueError, OverflowError):
            hint = "save or download it again"
            raise refusal(f"{self.name} is damaged, or is not a Parquet file", hint=hint) from None


def _footer(file: File) -> bytes:
    with file.opened() as raw:
        end = raw.seek(-8, 2)
        size = int.from_bytes(raw.read(4), "little")
        raw.seek(max(0, end - size))
        return raw.read(min(size, _SCHEMA_BYTES))


def _is_int96(footer: bytes, name: str) -> bool:
    """Polars does not tell. In the footer, a column's type (3), width and repetition precede its name."""
    spelt = name.encode()
    length = bytes([len(spelt)] if len(spelt) < 128 else [len(spelt) & 127 | 128, len(spelt) >> 7 & 127])
    declared = rb"\x15\x06(\x25|\x15[\x80-\xff]?[\x00-\x7f]\x15)[\x00\x02]\x18" + re.escape(length + spelt)
    return bool(re.search(declared, footer))
