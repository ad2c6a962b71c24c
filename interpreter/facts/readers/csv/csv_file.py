"""CSV and TSV files: their separator and header, then their rows in blocks."""

import codecs
import csv
import re
from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import BinaryIO

from ....language import limits
from ....language.diagnostics import Place, refusal
from ....runtime import progress
from ...base.parts import Batches, TablePart
from ...headers.header_row import Header, HeadRow, likeliest_header, lines_to_search, whole_header
from ...headers.headings import Headings
from ..unpacking import File
from .blocks import read_block, split_rows, western

BLOCK_BYTES = 5 << 20
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
_ROWS_TO_SAMPLE = 50
_TAIL_BYTES = 1 << 12
_LAST_QUOTED_LINE = 100_000


class CsvFile(TablePart):
    """The file is UTF-8, but for stray bytes of a Windows code page."""

    # How many cells of each line come before those of the table.
    lead = 0

    def __init__(self, file: File, headings: Headings) -> None:
        self.name, self._file, self._settings = file.name, file, headings.settings
        self._separator, self._start = ",", None
        with file.opened() as raw:
            mark = len(codecs.BOM_UTF8) if raw.read(3) == codecs.BOM_UTF8 else 0
            raw.seek(mark)
            head = raw.read(1 << 16) + self._rest_of_line(raw)
            is_whole = not raw.read(1)
        lines = head.splitlines(keepends=True)[: lines_to_search(headings) + _ROWS_TO_SAMPLE]
        if found := self._header(b"".join(lines), headings):
            self.notes = [(line, list(map(western, cells))) for line, cells in found.notes]
            self.headings = [western(cell).strip() for cell in found.cells]
            self.header_line, self.first_line = found.line, found.next_line
            self.passed_over = found.passed_over(self)
            self._start = mark + sum(map(len, lines[: found.next_line - 1]))
        elif head.strip(b" \t\r\n,;") or not is_whole:
            line = int(self._settings.text("header_row") or 1)
            hint = self._settings.hint(
                f"put the headings below at most {limits.TITLE_ROWS} title rows", "header_row: NUMBER"
            )
            raise refusal("this line is not a row of headings", self.place(line, None), hint=hint)
        self.notation = "either" if self._separator == ";" else "points"

    def batches(self, positions: Sequence[int]) -> Batches:
        if self._start is None:
            return
        with self._file.opened() as file:
            size = file.seek(0, 2)
            file.seek(self._start)
            while block := self._whole_rows(file):
                progress.report(f"Reading {self.name}", file.tell(), size)
                if file.tell() >= size and self._settings.flag("totals_row"):
                    block = self._with_last_row_filled(block)
                yield partial(
                    read_block, block, len(self.headings), self._separator, positions, self._settings
                )

    def place(self, line: int, position: int | None) -> Place:
        text = self._line(line) if 0 < line <= _LAST_QUOTED_LINE else ""
        if not text.replace("\t", " ").replace("\N{NO-BREAK SPACE}", " ").isprintable():
            return Place(self.name, line)
        fields = _field_spans(text, self._separator)[self.lead :]
        if position is None or len(fields) != len(self.headings) or not text:
            return Place(self.name, line, text=text)
        start, end = fields[position]
        return Place(self.name, line, start + 1, text, max(1, end - start))

    def _with_last_row_filled(self, block: bytes) -> bytes:
        """A row that is said to be a total may stop short of the last columns."""
        block = block.rstrip(b"\r\n")
        last_line = block.rpartition(b"\n")[2]
        for _, _, row in split_rows(last_line, self._separator):
            block += self._separator.encode() * (len(self.headings) - len(row or self.headings))
        return block + b"\n"

    def _header(self, head: bytes, headings: Headings) -> Header | None:
        """Settles the separator too: it is the one under which some line reads best as the header."""
        stated = self._settings.text("separator")
        usual = "\t" if self._file.suffix == ".tsv" else ","
        others = [each for each in SEPARATORS.values() if each != usual and each.encode() in head]
        readings = []
        for separator in [SEPARATORS[stated]] if stated else [usual, *others]:
            rows = [
                HeadRow(line + 1, end + 1, cells or ()) for line, end, cells in split_rows(head, separator)
            ]
            if found := likeliest_header(rows, headings):
                readings.append((*found, separator, rows))
        if not readings:
            return None
        _, header, self._separator, rows = max(readings, key=lambda reading: reading[0])
        if "\0" in "".join(header.cells):
            raise refusal(f"{self.name} is not a text file", hint="save it as CSV or as an .xlsx workbook")
        return whole_header(rows, header, headings, self)

    def _line(self, line: int) -> str:
        with self._file.opened() as file:
            lines = (
                piece
                for each in iter(partial(file.readline, limits.LINE_BYTES), b"")
                for piece in each.splitlines()
            )
            return western(next(islice(lines, line - 1, None), b"").decode("utf-8-sig", "surrogateescape"))

    def _whole_rows(self, file: BinaryIO) -> bytes:
        """The next block, ending at a line end that is outside quotes."""
        # Measuring first saves copying the block to append its last line.
        start = file.tell()
        file.seek(start + BLOCK_BYTES)
        size = BLOCK_BYTES + len(self._rest_of_line(file))
        file.seek(start)
        block = file.read(size)
        if self._ends_within_quotes(block):
            # No cell is longer than the limit, so past it the quotation mark was a stray one.
            rest = b""
            while len(rest) < csv.field_size_limit() and (line := self._rest_of_line(file)):
                rest += line
                if b'"' in line and not self._ends_within_quotes(b'"' + rest):
                    break
            block += rest
        return block if not block or block.endswith(b"\n") else block + b"\n"

    def _ends_within_quotes(self, block: bytes) -> bool:
        """A mark between a separator and ordinary text can only open a cell, so a search may start there."""
        between = re.escape(self._separator.encode())
        opening = re.compile(rb'[\n%b]"[^"\r\n%b]' % (between, between))
        found = opening.search(block, max(0, len(block) - _TAIL_BYTES))
        # A mark in the midst of an unquoted cell, as for inches, opens nothing.
        quoted = re.compile(rb'"(?:(?<![^\n%b]")|(?<=%b "))[^"]*(?:""[^"]*)*("?)' % (between, between))
        return b'"' in block and b"" in quoted.findall(block, found.start() if found else 0)

    def _rest_of_line(self, file: BinaryIO) -> bytes:
        line = file.readline(limits.LINE_BYTES)
        if len(line) == limits.LINE_BYTES:
            message = f"{self.name} has a line longer than the limit of {limits.LINE_BYTES:,} bytes"
            raise refusal(message, hint="check that it is a CSV file")
        return line


def _field_spans(text: str, separator: str) -> list[tuple[int, int]]:
    spans, start, quoted = [], 0, False
    for at, character in enumerate(text):
        quoted ^= character == '"'
        if character == separator and not quoted:
            spans.append((start, at))
            start = at + 1
    return [*spans, (start, len(text))]
