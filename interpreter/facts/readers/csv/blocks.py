"""A block of CSV to a batch: in place where it can, or else line by line."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ....language import limits
from ....language.diagnostics import Diagnostic, counted
from ...base.csv_spans import PlainColumns
from ...base.model import Integers
from ...base.parts import Batch, at_line, text_columns
from ...base.sources_file import SourcesFile
from .splitting import split_in_place

_UNDECODED = re.compile("[\udc80-\udcff]")
# Western text has an accent or a sign here and there. Other scripts are all high bytes.
_NOT_WESTERN = re.compile("[\udc80-\udcff]{3}|[\udc81-\udc84\udc86-\udc89]|^[^A-Za-z0-9]*$")
_ROW_HINT = "give every row one cell for each heading, and put text that holds the separator in quotes"


def read_block(
    block: bytes, width: int, separator: str, positions: Sequence[int], settings: SourcesFile, lead: int = 0
) -> Batch:
    """Each row has `lead` cells that are no part of the table, and then `width` more."""
    width += lead
    if grid := split_in_place(block, width, separator):
        columns = PlainColumns({at: grid.column(lead + at) for at in positions}, {})
        swallowed = _swallowed_rows(block, grid.lines, width, separator)
        return Batch(columns, grid.height, grid.line_count, grid.lines, (), swallowed, grid.last_row()[lead:])
    rows, lines, line_count = [], [], 0
    broken: list[Diagnostic] = []
    doubts: list[Diagnostic] = []
    for line, line_count, row in split_rows(block, separator):  # noqa: B007
        if len(broken) > limits.BROKEN_LINES:
            break
        if row is None:
            cause = "has a quotation mark out of place"
            if len(block) > csv.field_size_limit():
                cause += f", or a cell longer than the limit of {csv.field_size_limit():,} characters"
            broken.append(at_line(line, cause, _ROW_HINT))
        elif not (text := "".join(row).strip()):
            continue
        elif len(row) != width:
            broken.append(
                at_line(line, f"has {counted(len(row), 'cell')}, but the header has {width}", _ROW_HINT)
            )
        else:
            row = row[lead:]
            if not text.isascii() and _UNDECODED.search(text):
                # The code page matters only in the columns that are read.
                for at in positions:
                    if _UNDECODED.search(row[at]):
                        found = _not_utf8(row[at], line, at, settings)
                        (broken if found.severity == "error" else doubts).append(found)
                row = list(map(western, row))
            rows.append(row)
            lines.append(line)
    offsets, last = np.array(lines, np.int64), rows[-1] if rows else ()
    doubts = doubts[:1] + _swallowed_rows(block, offsets, width, separator)
    return Batch(text_columns(rows, positions), len(rows), line_count, offsets, broken, doubts, last)


def _swallowed_rows(block: bytes, starts: Integers | None, width: int, separator: str) -> list[Diagnostic]:
    """Two ditto marks make one quoted cell of all that is between them. Rows begin at the lines `starts`."""
    if starts is None:
        return []
    lines = block.splitlines()
    for at in starts[np.diff(starts, append=len(lines)) > 1].tolist():
        is_full = all(line.count(separator.encode()) >= width - 1 for line in lines[at : at + 2])
        if is_full and lines[at].count(b'"') % 2:
            cause = "looks like a row, but is read as part of a quoted cell that opens on the line before"
            hint = "if the quotation marks are ditto marks, write out what they stand for"
            return [at_line(at + 1, cause, hint, code="row-within-quotes")]
    return []


def split_rows(data: bytes, separator: str) -> Iterator[tuple[int, int, list[str] | None]]:
    """Each row's first line and the next row's, from 0, and its cells unless its quoting is unsound."""
    text = io.TextIOWrapper(io.BytesIO(data), "utf-8", "surrogateescape", newline="")
    reader = csv.reader(text, delimiter=separator, strict=True, skipinitialspace=True)
    while True:
        line, cells = reader.line_num, None
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            pass
        yield line, reader.line_num, cells


def western(text: str) -> str:
    """The text, with any bytes that are not UTF-8 taken as Windows-1252."""
    return _UNDECODED.sub(lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _not_utf8(cell: str, line: int, at: int, settings: SourcesFile) -> Diagnostic:
    """A warning if the cell makes sense in Windows-1252, and otherwise an error."""
    text = western(cell)
    if settings.text("encoding") or _NOT_WESTERN.search(cell) or "\N{REPLACEMENT CHARACTER}" in text:
        hint = settings.hint("save it again as UTF-8", "encoding: NAME")
        return at_line(line, "is not UTF-8 text, and its code page is not known", hint, at)
    hint = settings.hint("save it again as UTF-8", "encoding: windows-1252")
    cause = f"is not UTF-8 text, and is read in Windows-1252 as {text!r}"
    return at_line(line, cause, hint, at, "assumed-encoding")
