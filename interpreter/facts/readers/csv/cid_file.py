"""C/I/D files: each line starts with C for a comment, I for a table's headings, or D for a row of it."""

import mmap
import re
from collections.abc import Iterator, Sequence
from functools import partial

from attrs import Factory, define, evolve

from ....language.diagnostics import Diagnostic, Place, capped, choose_from, refusal, warning
from ....runtime import progress
from ...base.parts import Batch, Batches, TablePart, folded
from ...headers.headings import Headings
from ..unpacking import File
from . import csv_file
from .blocks import read_block, split_rows, western

_START = re.compile(rb'(\xef\xbb\xbf)?("?C"?,.*\n\s*)*"?I"?,[^,\n]+,[^,\n]*,"?[0-9]+"?,')
# The letter, the two names of the table and its version come before the cells.
_LEAD = 4


def is_cid(file: File) -> bool:
    return bool(_START.match(file.head(1 << 16)))


@define
class _Section:
    """One I line, and its D lines in blocks: the first byte, size, first line and count of lines of each."""

    cells: list[str]
    line: int
    blocks: list[tuple[int, int, int, int]] = Factory(list)

    @property
    def report(self) -> str:
        return " ".join(self.cells[1:3]).strip()

    @property
    def headings(self) -> list[str]:
        return [western(cell).strip() for cell in self.cells[_LEAD:]]


class CidFile:
    """Where each table's lines are. Every line is accounted for, but no row is read yet."""

    def __init__(self, file: File) -> None:
        self._file = file
        self.sections: list[_Section] = []
        self._comments: list[int] = []
        self._miscounts: list[tuple[str, Place]] = []
        line, uncounted = 1, 0
        for cells, start, size, count in self._runs():
            kind, place = cells[0], Place(file.name, line)
            uncounted += count if kind else 0
            if kind == "I" and len(cells) > _LEAD:
                self.sections.append(_Section(cells, line))
            elif kind == "D" and self.sections and cells[1:_LEAD] == self.sections[-1].cells[1:_LEAD]:
                self.sections[-1].blocks.append((start, size, line, count))
            elif kind == "C":
                self._comments.append(line)
                if folded("".join(cells[1:2])) == "endofreport":
                    if (stated := "".join(cells[2:3])) != str(uncounted):
                        cause = f"has {uncounted} lines, but its closing line counts {stated or 'none'}"
                        self._miscounts.append((cause, place))
                    uncounted = 0
            elif any(cells):
                raise refusal(
                    "this line is not a comment (C), headings (I), or a row (D) of the table headed above it",
                    place,
                    hint="download the file again, or correct the line",
                )
            line += count
        if uncounted:
            self._miscounts.append(
                ("has no closing line, so it may be cut short", Place(file.name, line - 1))
            )

    def parts(self, headings: Headings) -> list[TablePart]:
        """The one table that is wanted. It has several parts if its headings are given again."""
        report, name = self._report(headings), self._file.name
        parts: list[TablePart] = [
            CidTable(self._file, each, headings) for each in self.sections if each.report == report
        ]
        passed_over = [
            (f"of another table, {each.report}", sum(b[-1] for b in each.blocks), Place(name, each.line + 1))
            for each in self.sections
            if each.report != report and each.blocks
        ]
        if self._comments:
            passed_over.append(("of comments", len(self._comments), Place(name, self._comments[0])))
        parts[0].passed_over, parts[0].doubts = passed_over, list(self._doubts(headings))
        return parts

    def _doubts(self, headings: Headings) -> Iterator[Diagnostic]:
        line = "acknowledge: [closing-count]"
        hint = headings.settings.hint("download it again", line, when="it was edited on purpose")
        for cause, place in self._miscounts:
            yield warning(f"{self._file.name} {cause}", place, code="closing-count", hint=hint)

    def _report(self, headings: Headings) -> str:
        settings, wanted = headings.settings, headings.wanted
        every = list(dict.fromkeys(each.report for each in self.sections))
        if stated := settings.fields.get("report"):
            found = [each for each in every if folded(each) == folded(stated.text())]
            if not found:
                raise stated.error(
                    f"{self._file.name} has no table {stated.text()}", choose_from(stated.text(), every)
                )
            return found[0]
        fitting = [s.report for s in self.sections if any(each.fits(s.headings) for each in wanted.layouts)]
        keyed = [s.report for s in self.sections if set(headings.recognised(s.headings)) > set(wanted.keys)]
        found = list(dict.fromkeys(fitting or keyed or every))
        if len(found) > 1:
            among = ", ".join(capped(found, 12))
            raise refusal(
                f"{self._file.name} has no one table for {settings.table} among {among}",
                hint=settings.hint("give the one that is meant a file of its own", "report: NAME"),
            )
        return found[0]

    def _runs(self) -> Iterator[tuple[list[str], int, int, int]]:
        """Each line, or run of like D lines: the first one's cells, then its first byte, size and count."""
        with self._file.opened() as raw, mmap.mmap(raw.fileno(), 0, access=mmap.ACCESS_READ) as data:
            start = 3 if data[:1] == b"\xef" else 0
            while start < len(data):
                stop = data.find(b"\n", start) + 1 or len(data)
                first = data[start:stop]
                cells = next(split_rows(first, ","))[2]
                if cells and cells[0] == "D":
                    lead = b",".join(first.split(b",")[:_LEAD]) + b","
                    limit = data.find(b"\n", start + csv_file.BLOCK_BYTES) + 1 or len(data)
                    unlike = re.compile(rb"\n(?!%b)" % re.escape(lead)).search(data, start, limit)
                    stop = unlike.end() if unlike else limit
                count = data[start : stop - 1].count(b"\n") + 1
                yield ["unsound"] if cells is None else cells or [""], start, stop - start, count
                start = stop


class CidTable(csv_file.CsvFile):
    lead, may_have_totals = _LEAD, False

    def __init__(self, file: File, section: _Section, headings: Headings) -> None:
        self.name, self._file, self._settings, self._separator = file.name, file, headings.settings, ","
        self.headings, self._blocks = section.headings, section.blocks
        self.header_line = section.line
        self.first_line = section.blocks[0][2] if section.blocks else section.line + 1

    def batches(self, positions: Sequence[int]) -> Batches:
        with self._file.opened() as file:
            whole = file.seek(0, 2)
            following = self._blocks[1:] + self._blocks[-1:]
            for (start, size, line, _), after in zip(self._blocks, following, strict=True):
                progress.report(f"Reading {self.name}", start, whole)
                file.seek(start)
                yield partial(self._batch, file.read(size), positions, after[2] - line)

    def _batch(self, block: bytes, positions: Sequence[int], line_count: int) -> Batch:
        """It takes up the lines until the next block, with any comments between."""
        block = block if block.endswith(b"\n") else block + b"\n"
        batch = read_block(block, len(self.headings), ",", positions, self._settings, _LEAD)
        return evolve(batch, line_count=line_count)
