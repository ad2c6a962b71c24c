"""A sheet's XML to rows of text. OverflowError means that it holds what no spreadsheet would write."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import product
from typing import Protocol

from attrs import define, field

from ....language import limits
from ....language.diagnostics import refusal
from ...values.categoricals import SPREADSHEET_ERRORS
from .cell_formats import DATE, DATE_TIME, NUMBER, iso_text, number_text

Attributes = dict[str, str]
UNCALCULATED = "\0uncalculated"
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_MOST_KEPT = 200_000
_BOOLEANS = {"0": "FALSE", "false": "FALSE", "1": "TRUE", "true": "TRUE"}
_PLACEHOLDER = re.compile(r"-?0*\.?0*|false", re.IGNORECASE)
_RANGE = re.compile(r"\$?([A-Z]+)\$?(\d+):\$?([A-Z]+)\$?(\d+)")
Area = tuple[int, int, int, int]


class Typed(str):
    """Our spelling of a cell that is stored as a number or a date, and not as text."""

    __slots__ = ()


class EnoughRows(Exception):
    """Stops the reading of a sheet of which only the head is wanted."""


@define
class CellGrid:
    """Rows by their numbers, columns from 0. `merged` holds top, left, bottom and right.

    `formulas` and `zoned` hold the first row in each column with a formula, or a date with a UTC offset.
    `captions` holds the first with words in its number's format, and those words.
    """

    rows: dict[int, list[str]] = field(factory=dict)
    hidden_rows: set[int] = field(factory=set)
    hidden_columns: set[int] = field(factory=set)
    merged: list[Area] = field(factory=list)
    timed_columns: set[int] = field(factory=set)
    formulas: dict[int, int] = field(factory=dict)
    zoned: dict[int, int] = field(factory=dict)
    captions: dict[int, tuple[int, str]] = field(factory=dict)


class Text:
    """Gathers the text of a value or string, less any guide to its pronunciation."""

    def __init__(self) -> None:
        self._text = ""
        self.is_open = self._is_guide = False

    def start(self, tag: str) -> None:
        self._is_guide |= tag == "rPh"
        self.is_open = tag == "t" and not self._is_guide

    def end(self, tag: str) -> None:
        self._is_guide &= tag != "rPh"
        self.is_open = False

    def add(self, text: str) -> None:
        if self.is_open:
            self._text += text
            if len(self._text) > limits.LINE_BYTES:
                raise refusal(
                    f"a workbook has a cell longer than the limit of {limits.LINE_BYTES:,} characters"
                )

    def taken(self) -> str:
        text, self._text = self._text, ""
        return re.sub("_x((?!D[89A-F])[0-9A-F]{4})_", _unescaped, text) if "_x" in text else text


class SharedByWorkbook(Protocol):
    """What a sheet's cells need of the workbook that holds them."""

    date_system: int
    is_uncalculated: bool
    records_calculation: bool
    captions: dict[str, str]

    @property
    def strings(self) -> Sequence[str]: ...

    @property
    def kinds(self) -> Mapping[str, int]: ...

    def count(self, cells: int) -> None: ...


class SheetReader:
    def __init__(self, book: SharedByWorkbook, last_row: int = _LAST_ROW) -> None:
        self.grid, self.text = CellGrid(), Text()
        self._book, self._strings, self._kinds = book, book.strings, book.kinds
        self._line, self._column, self._last_row = 0, -1, last_row
        self._is_numbered = True
        self._cell: Attributes = {}
        self._formula: Attributes | None = None
        self._stored: str | None = None
        self._numbers: dict[tuple[str, int], str] = {}
        self._is_uncalculated, self._has_results = book.is_uncalculated, False
        self._no_results: list[Area] = []
        self._placeholders: list[Area] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = local_name(tag)
        if tag == "v":
            self._stored, self.text.is_open = self.text.taken(), True
        elif tag == "c":
            self._cell, self._formula, self._stored = attributes, None, None
            if "r" in attributes:
                letters = attributes["r"].rstrip("0123456789")
                self._column = _column(letters)
                if not self._is_numbered and letters != attributes["r"]:
                    self._go_to(int(attributes["r"][len(letters) :]))
            else:
                self._column += 1
        elif tag == "f":
            self._formula = attributes
        elif tag == "row":
            self._column, self._is_numbered = -1, "r" in attributes
            self._go_to(int(attributes.get("r", self._line + 1)))
            if is_set(attributes, "hidden"):
                self.grid.hidden_rows.add(self._line)
        elif tag == "col" and is_set(attributes, "hidden"):
            columns = range(max(0, int(attributes["min"]) - 1), min(int(attributes["max"]), _LAST_COLUMN))
            self._book.count(len(columns))
            self.grid.hidden_columns.update(columns)
        elif tag == "mergeCell" and (area := _area(attributes["ref"])):
            self._book.count(1)
            self.grid.merged.append(area)
        elif tag == "sheetCalcPr":
            self._is_uncalculated |= is_set(attributes, "fullCalcOnLoad")
        else:
            self.text.start(tag)

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = local_name(tag)
        if tag == "v":
            # An inline string may come before or after a value, and is then what the cell shows.
            inline, self._stored, self.text.is_open = self._stored, self.text.taken(), False
            if inline and self._cell.get("t") == "inlineStr":
                self._stored = inline
        elif tag == "c":
            inline = self.text.taken()
            is_inline = inline and (not self._stored or self._cell.get("t") == "inlineStr")
            if self._formula is not None:
                self._note_formula(self._formula, inline or self._stored)
            if value := inline if is_inline else self._value(self._stored or ""):
                self._put(self._line, self._column, value)
        elif tag == "worksheet":
            self._mark_uncalculated()
        else:
            self.text.end(tag)

    def _go_to(self, line: int) -> None:
        if not 0 < line <= _LAST_ROW:
            raise OverflowError
        if line > self._last_row:
            raise EnoughRows
        self._line = line

    def _put(self, line: int, column: int, value: str) -> None:
        row = self.grid.rows.setdefault(line, [])
        if column >= len(row):
            self._book.count(column + 1 - len(row))
            row += [""] * (column - len(row))
            row.append(value)
        elif row[column] and value != UNCALCULATED:
            raise OverflowError
        else:
            row[column] = value

    def _note_formula(self, formula: Attributes, result: str | None) -> None:
        """An array formula gives the results of a whole range of cells."""
        self.grid.formulas.setdefault(self._column, self._line)
        area = _area(formula.get("ref", "")) if formula.get("t") == "array" else None
        area = area or (self._line, self._column, self._line, self._column)
        if result is None or (not result.strip() and self._cell.get("t") != "str"):
            self._no_results.append(area)
        elif self._cell.get("t") != "s" and _PLACEHOLDER.fullmatch(result.strip()):
            self._placeholders.append(area)
        else:
            self._has_results = True

    def _mark_uncalculated(self) -> None:
        """Programs that write formulas leave no result, or a 0, and may ask for them to be calculated."""
        is_doubtful = self._is_uncalculated or not (self._book.records_calculation or self._has_results)
        if is_doubtful:
            self._no_results += self._placeholders
        for top, left, bottom, right in self._no_results:
            self._book.count(max(0, (bottom - top + 1) * (right - left + 1) - 1))
            for line, column in product(range(top, bottom + 1), range(left, right + 1)):
                self._put(line, column, UNCALCULATED)

    def _value(self, raw: str) -> str:
        type_ = self._cell.get("t", "n")
        if type_ == "e":
            return raw if raw in SPREADSHEET_ERRORS else "#ERROR!"
        if type_ not in ("n", "s", "b", "d", ""):
            return raw
        if not (raw := raw.strip()):
            return ""
        if type_ == "s":
            if not raw.isdecimal():
                raise OverflowError
            return self._strings[int(raw)]
        if type_ == "b":
            return _BOOLEANS.get(raw.lower(), raw)
        kind = self._kinds.get(self._cell.get("s", "0"), NUMBER)
        if self._book.captions and (caption := self._book.captions.get(self._cell.get("s", "0"))):
            self.grid.captions.setdefault(self._column, (self._line, caption))
        if type_ == "d":
            text, has_offset = iso_text(raw, kind)
            text = Typed(text)
            if has_offset:
                self.grid.zoned.setdefault(self._column, self._line)
        elif not (text := self._numbers.get((raw, kind), "")):
            try:
                text = Typed(number_text(float(raw), kind, self._book.date_system))
            except ValueError:
                return raw
            if len(self._numbers) < _MOST_KEPT:
                self._numbers[raw, kind] = text
        if kind == DATE_TIME or ((kind == DATE or type_ == "d") and " " in text):
            self.grid.timed_columns.add(self._column)
        return text


def _unescaped(found: re.Match[str]) -> str:
    return chr(int(found[1], 16))


def _area(reference: str) -> Area | None:
    ends = _RANGE.fullmatch(reference.upper())
    return (int(ends[2]), _column(ends[1]), int(ends[4]), _column(ends[3])) if ends else None


def column_letters(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters := letters.strip("$").upper()):
        raise OverflowError
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def local_name(tag: str) -> str:
    return tag.rpartition(":")[2]


def is_set(attributes: Attributes, name: str) -> bool:
    return attributes.get(name, "").lower() in ("1", "true", "on")
