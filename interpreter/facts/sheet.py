"""A table as it was written: its parts end to end, with declared columns matched to headings."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from itertools import accumulate
from typing import Protocol

import numpy as np
import polars as pl

from ..language.diagnostics import (
    Diagnostic,
    Place,
    capped,
    choose_from,
    counted,
    did_you_mean,
    refusal,
    warning,
)
from ..timeline.yaml_nodes import Problems
from .catalogue import Location
from .decimals import Decimals, joined, narrowest
from .model import Origin
from .parts import Part, folded
from .scan import Scan
from .words import Words


class Rows(Protocol):
    """Says where rows were written."""

    @property
    def source(self) -> str: ...

    def origin(self, row: int, column: str) -> Origin: ...

    def place(self, row: int, column: str) -> Place: ...


class Sheet:
    def __init__(self, table: str, location: Location) -> None:
        self.table = table
        self.source = ", ".join(capped([part.name for part in location.parts], 3))
        self._renamed = location.columns
        self._scans = [Scan(part) for part in location.parts]
        self._positions: dict[str, list[int | None]] = {}
        self._starts = [0]

    @property
    def length(self) -> int:
        return self._starts[-1]

    def read(self, numbers: Sequence[str], words: Sequence[str], required: Sequence[str]) -> None:
        """Reads these declared columns, wherever they are present."""
        problems = Problems()
        for column in (*words, *numbers):
            with problems:
                if column not in self._positions:
                    self._positions[column] = [self._find(scan.part, column) for scan in self._scans]
                for scan, at in zip(self._scans, self._positions[column], strict=True):
                    if at is None and column in required and scan.part.headings:
                        problems.found.append(self._missing(scan.part, column))
        problems.raise_any()
        problems.found += [d for d in self._undeclared([*words, *numbers]) if d.severity == "error"]
        problems.raise_any()
        for index, scan in enumerate(self._scans):
            found = [[self._positions[column][index] for column in group] for group in (numbers, words)]
            scan.read(*([at for at in group if at is not None] for group in found))
        self._starts = [0, *accumulate(scan.length for scan in self._scans)]

    def has(self, column: str) -> bool:
        return any(at is not None for at in self._positions.get(column, ()))

    def stores_times(self, column: str) -> bool:
        return any(at is not None and scan.part.stores_times(at) for scan, at in self._found(column))

    def numbers(self, column: str) -> Decimals:
        return joined(
            [
                Decimals(np.zeros(scan.length, np.int8), blank=np.ones(scan.length, np.bool_))
                if at is None
                else scan.numbers[at]
                for scan, at in self._found(column)
            ]
        )

    def words(self, column: str) -> Words:
        pieces = [
            Words.blanks(scan.length) if at is None else scan.words[at] for scan, at in self._found(column)
        ]
        if len(pieces) == 1:
            return pieces[0]
        texts = pl.concat([piece.texts for piece in pieces])
        offsets = accumulate((len(piece.texts) for piece in pieces), initial=0)
        dtype = narrowest(len(texts))
        codes = [piece.codes.astype(dtype) + offset for piece, offset in zip(pieces, offsets, strict=False)]
        return Words(np.concatenate(codes), texts)

    def origin(self, row: int, column: str) -> Origin:
        part, line, position = self._locate(row, column)
        return part.origin(line, position)

    def place(self, row: int, column: str) -> Place:
        part, line, position = self._locate(row, column)
        return part.place(line, position)

    def broken(self) -> list[Diagnostic]:
        """The lines that could not be rows."""
        lines = [(scan.part, line, fault) for scan in self._scans for line, fault in scan.broken]
        if not lines:
            return []
        details = [f"{part.name}:{line} {fault}" for part, line, fault in lines[:10]]
        details += [f"and {len(lines) - 10:,} more"] * (len(lines) > 10)
        message = f"{counted(len(lines), 'line')} of {self.table} cannot be read as a row"
        hint = "give every row one cell for each heading, and put text that holds a comma in quotes"
        return [
            Diagnostic(message, (lines[0][0].place(lines[0][1], None),), details=tuple(details), hint=hint)
        ]

    def near_misses(self, declared: Sequence[str], optional: Sequence[str]) -> list[Diagnostic]:
        """Warns of a heading that is nearly the name of an absent column whose absence has a meaning."""
        found = self._undeclared(declared)
        for index, scan in enumerate(self._scans):
            used = {self._positions[column][index] for column in declared}
            absent = {folded(column): column for column in optional if self._positions[column][index] is None}
            for at, heading in enumerate(scan.part.headings):
                if at not in used and (near := get_close_matches(folded(heading), absent, 1, 0.75)):
                    message = f"the column {heading!r} is not read, and {absent[near[0]]} counts as blank"
                    place = scan.part.place(scan.part.first_line - 1, at)
                    found.append(warning(message, place, hint=f"did you mean {absent[near[0]]}?"))
        return found

    def _undeclared(self, declared: Sequence[str]) -> list[Diagnostic]:
        """A renamed column may be one that only a draft declares, unless it looks like a slip."""
        found = []
        for name, node in self._renamed.items():
            if folded(name) not in map(folded, declared):
                slip = did_you_mean(name, [column for column in declared if not self.has(column)])
                message = f"{self.table} has no column called {name}"
                hint, severity = (slip, "error") if slip else (choose_from(name, declared), "warning")
                found.append(Diagnostic(message, (node.key_place,), hint=hint, severity=severity))
        return found

    def _found(self, column: str) -> list[tuple[Scan, int | None]]:
        return list(zip(self._scans, self._positions[column], strict=True))

    def _locate(self, row: int, column: str) -> tuple[Part, int, int | None]:
        if not 0 <= row < self.length:
            raise IndexError(row)
        index = bisect_right(self._starts, row) - 1
        scan = self._scans[index]
        position = self._positions[column][index] if column in self._positions else None
        return scan.part, scan.line(int(row) - self._starts[index]), position

    def _find(self, part: Part, column: str) -> int | None:
        nodes = [node for name, node in self._renamed.items() if folded(name) == folded(column)]
        if len(nodes) > 1:
            raise refusal(f"{column} is given twice", *(node.key_place for node in nodes))
        wanted = nodes[0].text() if nodes else column
        found = [at for at, heading in enumerate(part.headings) if folded(heading) == folded(wanted)]
        if len(found) > 1:
            places = [part.place(part.first_line - 1, at) for at in found]
            raise refusal(f"{part.name} has {len(found)} columns headed {wanted}", *places, hint="keep one")
        if nodes and not found and part.headings:
            raise nodes[0].error(f"{part.name} has no column {wanted!r}", choose_from(wanted, part.headings))
        return found[0] if found else None

    def _missing(self, part: Part, column: str) -> Diagnostic:
        headings: Mapping[str, str] = {folded(heading): heading for heading in part.headings}
        near = get_close_matches(folded(column), headings, 1)
        hint = f"rename {headings[near[0]]!r}" if near and len(headings) > 1 else "add it"
        return Diagnostic(
            f"{part.name} has no column {column}, which every row of {self.table} needs",
            (part.place(part.first_line - 1, None),),
            hint=f"{hint}, or give its heading under `columns:` in sources.yaml",
        )
