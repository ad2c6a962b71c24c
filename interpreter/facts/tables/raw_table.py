"""A table as it was written: its parts end to end, with declared columns matched to headings."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Protocol

import numpy as np
from attrs import evolve

from ...language import limits
from ...language.diagnostics import (
    Diagnostic,
    Place,
    capped,
    choose_from,
    counted,
    did_you_mean,
    refusal,
    warning,
)
from ...timeline.yaml_nodes import Problems
from ..base.model import Flags, Origin
from ..base.parts import Measure, TablePart, cell_of, folded
from ..base.time_zones import RULEBOOK_CLOCK
from ..discovery.catalogue import Location
from ..headers.headings import Found
from ..headers.layouts import Recipe
from ..headers.proposals import propose_period
from ..headers.totals_row import ends_with_totals
from ..readers.unpivot import Unpivoted
from ..values.categoricals import Categorical
from ..values.decimals import Decimals, joined
from ..values.scan import Scan
from .column_labels import (
    Located,
    conversion,
    heed_labels,
    heeded_columns,
    refuse_misplaced_settings,
)
from .kept_rows import KeptRows, row_tests
from .label_claims import label_columns

_MOST_LINES = 10


class Rows(Protocol):
    """Says where rows were written."""

    @property
    def source(self) -> str: ...

    def origin(self, row: int, column: str) -> Origin: ...

    def place(self, row: int, column: str) -> Place: ...


def restated(column: str) -> str:
    """The name under which a sheet holds a period that its files give a second time, in pieces."""
    return f"{column} in pieces"


class RawTable:
    def __init__(self, table: str, location: Location) -> None:
        self.table, self.parts, self.settings = table, location.parts, location.headings.settings
        if "across" in self.settings.fields:
            self.parts = [
                Unpivoted(part, location.headings) if part.headings else part for part in self.parts
            ]
        self.source = ", ".join(capped(list(dict.fromkeys(part.name for part in location.parts)), 3))
        self.headings = location.headings
        self._scans = [Scan(part, self.settings) for part in self.parts]
        self._units: dict[str, tuple[str, list[str]]] = {}
        self._found: dict[str, list[Found | None]] = {}
        self._words: dict[str, Categorical] = {}
        self._starts = [0]
        self._last_read: object = None

    @property
    def length(self) -> int:
        return self._starts[-1]

    def read(
        self,
        numbers: Sequence[str],
        words: Sequence[str],
        required: Sequence[str],
        *,
        units: Mapping[str, str] | None = None,
        periods: Sequence[str] = (),
        is_known: Callable[[str], bool] = lambda name: False,
    ) -> None:
        """Reads these declared columns, wherever they are present.

        `periods` are those that hold times. `is_known` says if another table lists a name as a key's.
        """
        problems, units = Problems(), units or {}
        # Each version of the rules opens the facts anew, and most ask for the same columns.
        if self._last_read == (asked := (numbers, words, required, units, periods)):
            return
        self._last_read = None
        for column in (*words, *numbers):
            with problems:
                if column not in self._found:
                    self._found[column] = [
                        self.headings.find(p, column, units.get(column)) for p in self.parts
                    ]
                for part, found in zip(self.parts, self._found[column], strict=True):
                    if found is None and column in required and part.headings:
                        problems.found.append(self._missing(part, column))
                    if found and found.recipe.template and column not in periods:
                        raise refusal(f"{column} is not a period, so it cannot be made from several columns")
        problems.raise_any()
        problems.found += [d for d in self._undeclared([*words, *numbers]) if d.severity == "error"]
        problems.raise_any()
        for column in periods:
            self._found[restated(column)] = [self.headings.find_restated(p, column) for p in self.parts]
        written = {column: self.headings.stated_unit(column, own) or own for column, own in units.items()}
        refuse_misplaced_settings(self.headings, self._located(), list(units))
        words = [*words, *map(restated, periods)]
        for index, scan in enumerate(self._scans):
            measures = {at: Measure(c, written.get(c)) for c in numbers for at in self._positions(index, [c])}
            tests = row_tests(scan.part, self.headings)
            labels = [at for at in label_columns(scan.part) if at not in measures]
            scan.read(measures, sorted({*self._positions(index, words), *labels, *tests}))
            if len(self._starts) == 1 and not scan.has_totals:
                keys = self._positions(index, required)
                with problems:
                    if ends_with_totals(scan, keys, self._positions(index, periods), self.settings, is_known):
                        scan.drop_totals()
            if tests and not isinstance(scan, KeptRows):
                self._scans[index] = KeptRows(scan, tests)
        problems.raise_any()
        self._starts = [0, *accumulate(scan.length for scan in self._scans)]
        self._units |= heed_labels(self.headings, self._located(), units)
        self._last_read = asked

    def has(self, column: str) -> bool:
        return any(self._found.get(column, ()))

    def restatement(self, column: str) -> Recipe:
        """The layout's way to a period that the files also give under its own name."""
        return next(filter(None, self._found[restated(column)])).recipe

    def stores_times(self, column: str) -> bool:
        return any(
            found and found.positions[0] in scan.part.timed_columns for scan, found in self._each(column)
        )

    def numbers(self, column: str, *, as_written: bool = False) -> Decimals:
        """In the column's own unit, or `as_written` in each file's."""
        own, written = (not as_written and self._units.get(column)) or ("", [""] * len(self.parts))
        return joined(
            [
                Decimals.blanks(scan.length)
                if found is None
                else scan.numbers[found.positions[0]].scaled(conversion(self.headings, unit, own))
                for (scan, found), unit in zip(self._each(column), written, strict=True)
            ]
        )

    def words(self, column: str) -> Categorical:
        if column not in self._words:
            self._words[column] = Categorical.end_to_end(
                [_words_of(scan, found) for scan, found in self._each(column)]
            )
        return self._words[column]

    def qualities(self, column: str) -> dict[str, Flags]:
        """The rows whose value is "estimated" or "substituted". No row is both."""
        marked: dict[str, Flags] = {}
        for start, (scan, found) in zip(self._starts, self._each(column), strict=False):
            if found:
                for quality, rows in scan.part.qualities(found.positions[0]).items():
                    flags = marked.setdefault(quality, np.zeros(self.length, np.bool_))
                    kept = scan.rows if isinstance(scan, KeptRows) else slice(scan.length)
                    flags[start : start + scan.length] = rows[kept]
        return marked

    def matches(self) -> Iterator[tuple[TablePart, dict[str, tuple[int, ...]]]]:
        """Each part, with the positions of the headings that each column was found under."""
        for index, scan in enumerate(self._scans):
            found = {name: at.positions for name, each in self._found.items() if (at := each[index])}
            labels = heeded_columns(self.headings, scan)
            others = {"unit or time zone": labels, "rows to keep": tuple(row_tests(scan.part, self.headings))}
            yield scan.part, found | {name: positions for name, positions in others.items() if positions}

    def passed_over(self) -> Iterator[tuple[str, int, Place]]:
        """Lines that are not rows: why (completing "3 rows ..."), how many, and where the first is."""
        for scan in self._scans:
            yield from scan.part.passed_over
            yield from scan.left_out if isinstance(scan, KeptRows) else ()
            if scan.has_totals:
                yield "left out as a total", 1, scan.part.place(scan.line(scan.length), None)

    def totals_rows(self, column: str) -> Iterator[tuple[str, str]]:
        """The place and the figure, as written, of each last row that was taken for a total."""
        for scan, found in self._each(column):
            if scan.has_totals and found:
                at = found.positions[0]
                figure = scan.last[at] if at < len(scan.last) else None
                yield str(scan.part.origin(scan.line(scan.length), at)), (figure or "").strip()

    def remarks(self) -> list[str]:
        """What was converted, merged or left out as expected."""
        found = [remark for part in self.parts for remark in part.remarks]
        for column, (own, written) in self._units.items():
            if self.has(column) and (others := sorted(set(written) - {own})):
                found.append(f"{column} is converted from {' and '.join(others)} to {own}.")
        if self.settings.text("times") == "end":
            found.append("Each time is read as the end of its period.")
        for column in filter(self.has, self.headings.time_columns()):
            if (zone := self.settings.for_column("time_zone", column)) and zone.text() != RULEBOOK_CLOCK:
                found.append(f"{column} is converted from {zone.text()} to the rulebook's clock.")
        return found

    def origin(self, row: int, column: str) -> Origin:
        part, line, position = self._locate(row, column)
        return part.origin(line, position)

    def place(self, row: int, column: str) -> Place:
        part, line, position = self._locate(row, column)
        return part.place(line, position)

    def place_of(self, text: str, column: str) -> Place:
        """The first cell of the column that holds this text."""
        return self.place(int(self.words(column).holds(text).argmax()), column)

    def broken(self) -> list[Diagnostic]:
        """The lines that could not be rows, grouped by their remedy."""
        groups: dict[str, list[tuple[TablePart, Diagnostic]]] = {}
        for scan in self._scans:
            for fault in scan.broken:
                groups.setdefault(fault.hint, []).append((scan.part, fault))
        found = []
        for hint, faults in groups.items():
            part, first = faults[0]
            count = counted(len(faults), "cell" if first.places[0].column else "line")
            if len(faults) > limits.BROKEN_LINES:
                count = f"at least {count}"
                hint += f"; reading stops at the limit of {limits.BROKEN_LINES:,} such lines"
            details = tuple(capped([_sentence(*each) for each in faults], _MOST_LINES))
            place = part.place(*cell_of(first))
            found.append(
                Diagnostic(f"{count} of {self.table} cannot be read", (place,), details=details, hint=hint)
            )
        return found

    def doubts(self) -> Iterator[Diagnostic]:
        """What was read, but perhaps not as it was meant."""
        if not self.length and any(isinstance(scan, KeptRows) and scan.left_out for scan in self._scans):
            message = f"`keep` leaves out every row of {self.source}, so {self.table} is empty"
            yield warning(message, self.settings.fields["keep"].place, code="no-rows-kept")
        for scan in self._scans:
            yield from scan.part.doubts
            for doubt in scan.doubts.values():
                yield evolve(doubt, message=_sentence(scan.part, doubt), places=())
            if not scan.part.headings and self.settings.file and not scan.part.sparse:
                hint = "if there are no rows, keep the headings to show that nothing was lost"
                yield warning(f"{scan.part.name} is empty, so it gives no rows", code="empty-file", hint=hint)

    def near_misses(self, declared: Sequence[str], optional: Sequence[str]) -> list[Diagnostic]:
        """Refuses a heading that is nearly the name of an absent column whose absence has a meaning."""
        found = self._undeclared(declared)
        for index, part in enumerate(self.parts):
            absent = [column for column in optional if part.sparse or self._found[column][index] is None]
            used = set(self._positions(index, declared))
            found += self.headings.near_misses(part, used, absent)
            lacking = [c for c in self._units if c not in optional and self._found[c][index] is None]
            found += self.headings.in_other_units(part, used, lacking)
        return found

    def _missing(self, part: TablePart, column: str) -> Diagnostic:
        plain = self.headings.missing(part, column)
        if self.headings.is_period(column):
            return propose_period(self.headings, part, plain.message, None) or plain
        return plain

    def _undeclared(self, declared: Sequence[str]) -> list[Diagnostic]:
        """A renamed column may be one that only a draft declares, unless it looks like a slip."""
        found = []
        for name, node in self.headings.renamed.items():
            if folded(name) not in map(folded, declared):
                slip = did_you_mean(name, [column for column in declared if not self.has(column)])
                message = f"{self.table} has no column called {name}"
                if slip:
                    found.append(Diagnostic(message, (node.key_place,), hint=slip))
                else:
                    hint = choose_from(name, declared)
                    found.append(warning(message, node.key_place, code="unknown-column", hint=hint))
        return found

    def _located(self) -> dict[str, Located]:
        return {column: self._each(column) for column in self._found}

    def _each(self, column: str) -> list[tuple[Scan, Found | None]]:
        return list(zip(self._scans, self._found[column], strict=True))

    def _positions(self, index: int, columns: Sequence[str]) -> list[int]:
        return [at for column in columns if (found := self._found[column][index]) for at in found.positions]

    def _locate(self, row: int, column: str) -> tuple[TablePart, int, int | None]:
        if not 0 <= row < self.length:
            raise IndexError(row)
        index = bisect_right(self._starts, row) - 1
        scan, found = self._scans[index], self._found[column][index] if column in self._found else None
        return scan.part, scan.line(int(row) - self._starts[index]), found.positions[0] if found else None


def _sentence(part: TablePart, found: Diagnostic) -> str:
    """Such as "a.csv:3 is a hidden row"."""
    return f"{part.origin(*cell_of(found))} {found.message}"


def _words_of(scan: Scan, found: Found | None) -> Categorical:
    if found is None:
        return Categorical.blanks(scan.length)
    pieces = [scan.words[at] for at in found.positions]
    return Categorical.combined(found.recipe.template, pieces) if found.recipe.template else pieces[0]
