"""CSV files, read in blocks: by Polars where a block is regular, otherwise line by line."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import numpy as np
import polars as pl

from ..language.diagnostics import Place, counted, refusal
from .model import Origin
from .parts import Batch

BLOCK_BYTES = 6 << 20
_LONGEST_HEADER = 1 << 20
_LAST_QUOTED_LINE = 100_000
_FIELD = r'(?:"(?:[^"\r\n]|"")*"|[^",\r\n]*)'


class CsvFile:
    def __init__(self, path: Path, name: str) -> None:
        self.name = name
        self.headings: Sequence[str] = ()
        self.first_line = 1
        self._path = path
        self._start = 0
        self._stamp: tuple[int, int] | None = None
        with self._opened() as file:
            while not any(self.headings) and (line := file.readline(_LONGEST_HEADER)):
                self.headings = self._header(line)
                self.first_line += 1
            self._start = file.tell()
        if not any(self.headings):
            self.headings = ()

    def batches(self, positions: Sequence[int]) -> Iterator[Callable[[], Batch]]:
        with self._opened() as file:
            file.seek(self._start)
            while block := _whole_rows(file):
                yield partial(self._batch, block, positions)

    def stores_times(self, position: int) -> bool:
        return False

    def origin(self, line: int, position: int | None) -> Origin:
        return Origin(self.name, line)

    def place(self, line: int, position: int | None) -> Place:
        text = self._line(line) if line <= _LAST_QUOTED_LINE else ""
        if not text.isprintable():
            return Place(self.name, line)
        fields = _field_spans(text)
        if position is None or len(fields) != len(self.headings) or not text:
            return Place(self.name, line, text=text)
        start, end = fields[position]
        return Place(self.name, line, start + 1, text, max(1, end - start))

    @contextmanager
    def _opened(self) -> Iterator[BinaryIO]:
        try:
            status = self._path.stat()
            stamp = (status.st_size, status.st_mtime_ns)
            # Columns read at different times must come from the same rows.
            if self._stamp not in (None, stamp):
                raise refusal(f"{self.name} has changed since it was first read", hint="load the facts again")
            self._stamp = stamp
            with self._path.open("rb") as file:
                yield file
        except OSError as error:
            raise refusal(f"cannot read {self.name}: {error.strerror}") from None

    def _line(self, line: int) -> str:
        with self._opened() as file:
            return next(islice(file, line - 1, None), b"").decode("utf-8-sig", "replace").rstrip("\r\n")

    def _header(self, line: bytes) -> list[str]:
        place = Place(self.name, self.first_line)
        try:
            text = line.decode("utf-8-sig")
            if "\0" in text or len(line) == _LONGEST_HEADER:
                raise csv.Error
            return [heading.strip() for heading in next(csv.reader([text], strict=True), [])]
        except UnicodeDecodeError:
            raise refusal("this file is not UTF-8 text", place, hint="save it again as UTF-8") from None
        except csv.Error:
            raise refusal("this line is not a row of CSV headings", place) from None

    def _batch(self, block: bytes, positions: Sequence[int]) -> Batch:
        frame = _regular(block, len(self.headings))
        if frame is None:
            return _line_by_line(block, len(self.headings), positions)
        return Batch({at: frame.to_series(at) for at in positions}, frame.height, frame.height)


def _whole_rows(file: BinaryIO) -> bytes:
    """The next block, ending at a line end that is outside quotes."""
    pieces, quotes = [], 0
    while piece := _whole_lines(file):
        pieces.append(piece)
        quotes += _count(piece, '"') if b'"' in piece else 0
        if quotes % 2 == 0:
            break
    block = b"".join(pieces)
    return block if not block or block.endswith(b"\n") else block + b"\n"


def _whole_lines(file: BinaryIO) -> bytes:
    # Measuring first saves copying the block to append its last line.
    start = file.tell()
    file.seek(start + BLOCK_BYTES)
    size = BLOCK_BYTES + len(file.readline())
    file.seek(start)
    return file.read(size)


def _count(block: bytes, character: str) -> int:
    """Several times faster than `bytes.count`, and lets other threads run."""
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord(character)))


def _regular(block: bytes, width: int) -> pl.DataFrame | None:
    """The block's rows, if every line is one full row."""
    # Polars would drop a byte-order mark, and would unpack what looks compressed.
    if block.startswith((b"\xef\xbb\xbf", b"\x1f", b"x^", b"x\x01", b"(\xb5")):
        return None
    if b"\r" in block:
        data = np.frombuffer(block, np.uint8)
        if np.any((data[:-1] == ord("\r")) & (data[1:] != ord("\n"))):
            return None
    lines, quoted = _count(block, "\n"), b'"' in block
    try:
        if quoted:
            # Polars reads a stray quotation mark leniently.
            rows = rf"\A(?:{_FIELD}(?:,{_FIELD}){{{width - 1}}}\r?\n)*\z"
            if not pl.Series([block]).cast(pl.String).str.contains(rows).item():
                return None
        schema = {str(at): pl.String for at in range(width)}
        frame = pl.read_csv(block, has_header=False, schema=schema, quote_char='"' if quoted else None)
    except pl.exceptions.PolarsError:
        return None
    nulls = [column.has_nulls() for column in frame.get_columns()]
    # Polars refuses a long row, but pads a short one with nulls.
    if frame.height != lines or (nulls[-1] and not quoted and _count(block, ",") != lines * (width - 1)):
        return None
    if all(nulls) and frame.select(pl.all_horizontal(pl.all().is_null()).any()).item():
        return None
    return frame


def _line_by_line(block: bytes, width: int, positions: Sequence[int]) -> Batch:
    reader = csv.reader(io.StringIO(block.decode(errors="surrogateescape"), newline="\n"), strict=True)
    rows, lines, broken = [], [], []
    while True:
        line = reader.line_num
        try:
            row = next(reader)
            text = "".join(row)
            text.encode()
        except StopIteration:
            break
        except csv.Error:
            broken.append((line, "has a quotation mark or a line end out of place"))
        except UnicodeEncodeError:
            broken.append((line, "is not UTF-8 text"))
        else:
            if text.strip() and len(row) != width:
                broken.append((line, f"has {counted(len(row), 'cell')}, but the header has {width}"))
            elif text.strip():
                rows.append(row)
                lines.append(line)
    columns = {at: pl.Series([row[at] or None for row in rows], dtype=pl.String) for at in positions}
    return Batch(columns, len(rows), reader.line_num, np.array(lines, np.int64), broken)


def _field_spans(text: str) -> list[tuple[int, int]]:
    spans, start, quoted = [], 0, False
    for at, character in enumerate(text):
        quoted ^= character == '"'
        if character == "," and not quoted:
            spans.append((start, at))
            start = at + 1
    return [*spans, (start, len(text))]
