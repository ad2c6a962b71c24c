"""Parquet files. Their lines are their rows, counted from 1."""

import json
import os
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
from .partitions import partition_columns
from .unpacking import File, require_unpackable

_BATCH_ROWS = 1 << 18
_BYTES_PER_ROW = 8
_SCHEMA_BYTES = 1 << 22
_MALFORMED = (ValueError, OverflowError, LookupError, TypeError, AttributeError)

# Polars would panic at a zone such as +09:30. We never use the zone, since the times are stored in UTC.
os.environ.setdefault("POLARS_IGNORE_TIMEZONE_PARSE_ERROR", "1")


class ParquetFile(TablePart):
    notation = "typed"

    def __init__(self, file: File, headings: Headings) -> None:
        self.name, self._file, self._settings = file.name, file, headings.settings
        self._added: list[pl.Expr] = []
        with self._scanned() as frame:
            self._length: int = frame.select(pl.len()).collect().item()
            require_unpackable(self.name, file.path.stat().st_size, self._length * _BYTES_PER_ROW)
            self._added = list(self._columns_held_elsewhere(frame))
            schema = frame.with_columns(self._added).collect_schema()
        self.headings, self._types = schema.names(), schema.dtypes()
        self.timed_columns = [at for at, type_ in enumerate(self._types) if type_ == pl.Datetime]
        footer = _footer(file) if self.timed_columns else b""
        self._in_utc = [
            at
            for at in self.timed_columns
            if not getattr(self._types[at], "time_zone", None)
            and _is_older_timestamp(footer, self.headings[at])
            and not headings.has_stated_zone(self.headings[at])
        ]
        self.remarks = [
            f"{self.name} holds {self.headings[at]} as an older type of timestamp, which is read as UTC."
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
            if self._types[at] in (pl.Float32, pl.Float16):
                bits, digits = (32, 7) if self._types[at] == pl.Float32 else (16, 3)
                cause = (
                    f"holds {self.headings[at]} as {bits}-bit floats, which keep only about {digits} digits"
                )
                hint = "save the column as decimals, 64-bit floats or text"
                doubts.append(at_line(0, cause, hint, at, "short-floats"))
        return Batch(columns, length, length, doubts=doubts)

    def _columns_held_elsewhere(self, frame: pl.LazyFrame) -> Iterator[pl.Expr]:
        """Those in the names of its folders, and an index that pandas wrote as just a range."""
        stored = frame.collect_schema()
        for name, value in partition_columns(self.name).items():
            said = pl.lit(value, pl.String)
            if name not in stored:
                yield said.alias(name)
            elif stored[name] == pl.String and frame.select((pl.col(name) != said).any()).collect().item():
                message = f"{self.name} has rows whose {name} is not {value}, as its folder says"
                raise refusal(message, hint="correct whichever is wrong")
        notes = json.loads(pl.read_parquet_metadata(self._file.path.resolve()).get("pandas", "{}"))
        for index in notes.get("index_columns", ()):
            if isinstance(index, dict) and index["name"] not in (None, *stored):
                yield (pl.int_range(pl.len()) * index["step"] + index["start"]).alias(str(index["name"]))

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
            frame = pl.scan_parquet(self._file.path.resolve(), glob=False, hive_partitioning=False)
            yield frame.with_columns(self._added)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, *_MALFORMED) as error:
            if re.search("precision must be|not yet supported|not implemented|encrypt", str(error), re.I):
                raise refusal(
                    f"{self.name} uses a part of Parquet that is not read, such as encryption, "
                    "or decimals beyond the limit of 38 digits",
                    hint="save it without that, or as CSV",
                ) from None
            hint = "save or download it again"
            raise refusal(f"{self.name} is damaged, or is not a Parquet file", hint=hint) from None


def _footer(file: File) -> bytes:
    with file.opened() as raw:
        end = raw.seek(-8, 2)
        size = int.from_bytes(raw.read(4), "little")
        raw.seek(max(0, end - size))
        return raw.read(min(size, _SCHEMA_BYTES))


def _is_older_timestamp(footer: bytes, name: str) -> bool:
    """Polars does not tell. In the footer, a column's type, width and repetition precede its name.

    The type is INT96 (3), or the name is followed by a converted type of timestamp (9 or 10), and by no
    logical type, which would overrule it. Each number is stored doubled.
    """
    spelt = name.encode()
    length = bytes([len(spelt)] if len(spelt) < 128 else [len(spelt) & 127 | 128, len(spelt) >> 7 & 127])
    named = re.escape(b"\x18" + length + spelt)
    int96 = rb"\x15\x06(\x25|\x15[\x80-\xff]?[\x00-\x7f]\x15)[\x00\x02]" + named
    converted = named + rb"(\x25|\x15\x00\x15)[\x12\x14]([\x15\x25\x35][\x80-\xff]*[\x00-\x7f])*\x00"
    return bool(re.search(int96 + b"|" + converted, footer))
