"""A sheet's XML to rows of text. OverflowError means that it holds what no spreadsheet would write."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Protocol

from attrs import define, field

from ....language import limits
from .cell_formats import DATE_TIME, NUMBER, number_text

Attributes = dict[str, str]
UNCALCULATED = "\0uncalculated"
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_MOST_KEPT = 200_000


@define
class CellGrid:
    """Rows by their numbers, columns from 0. `merged` holds top, left, bottom and right."""

    rows: dict[int, list[str]] = field(factory=dict)
    hidden_rows: set[int] = field(factory=set)
    hidden_columns: set[int] = field(factory=set)
    merged: list[tuple[int, int, int, int]] = field(factory=list)
    timed_columns: set[int] = field(factory=set)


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
                raise OverflowError

    def taken(self) -> str:
        text, self._text = self._text, ""
        return (
            re.sub("_x(00[0-9A-F]{2})_", lambda found: chr(int(found[1], 16)), text) if "_x" in text else text
        )


class SharedByWorkbook(Protocol):
    """What a sheet's cells need of the workbook that holds them."""

    date_system: int
    is_uncalculated: bool

    @property
    def strings(self) -> Sequence[str]: ...

    @property
    def kinds(self) -> Mapping[str, int]: ...

    def count(self, cells: int) -> None: ...


class SheetReader:
    def __init__(self, book: SharedByWorkbook) -> None:
        self.grid, self.text = CellGrid(), Text()
        self._book, self._strings, self._kinds = book, book.strings, book.kinds
        self._line, self._column, self._has_formula = 0, -1, False
        self._cell: Attributes = {}
        self._numbers: dict[tuple[str, int], str] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = local_name(tag)
        if tag == "v":
            self.text.is_open = True
        elif tag == "c":
            self._cell, self._has_formula = attributes, False
            self._column = (
                _column(attributes["r"].rstrip("0123456789")) if "r" in attributes else self._column + 1
            )
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._line, self._column = int(attributes.get("r", self._line + 1)), -1
            if not 0 < self._line <= _LAST_ROW:
                raise OverflowError
            if is_set(attributes, "hidden"):
                self.grid.hidden_rows.add(self._line)
        elif tag == "col" and is_set(attributes, "hidden"):
            columns = range(max(0, int(attributes["min"]) - 1), min(int(attributes["max"]), _LAST_COLUMN))
            self._book.count(len(columns))
            self.grid.hidden_columns.update(columns)
        elif tag == "mergeCell" and (ends := re.fullmatch(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", attributes["ref"])):
            self._book.count(1)
            self.grid.merged.append((int(ends[2]), _column(ends[1]), int(ends[4]), _column(ends[3])))
        else:
            self.text.start(tag)

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = local_name(tag)
        if tag == "v":
            self.text.is_open = False
        elif tag != "c":
            self.text.end(tag)
        elif value := self._value(self.text.taken()):
            row = self.grid.rows.setdefault(self._line, [])
            if self._column < len(row):
                raise OverflowError
            self._book.count(self._column + 1 - len(row))
            row += [""] * (self._column - len(row))
            row.append(value)

    def _value(self, raw: str) -> str:
        type_ = self._cell.get("t", "n")
        # Programs that write formulas leave no result, or a 0, and ask for the sheet to be calculated.
        if self._has_formula and type_ == "n" and (not raw or (raw == "0" and self._book.is_uncalculated)):
            return UNCALCULATED
        if not raw or type_ not in ("n", "s", "b"):
            return raw
        if type_ != "n":
            return self._strings[int(raw)] if type_ == "s" else "FALSE" if raw == "0" else "TRUE"
        kind = self._kinds.get(self._cell.get("s", "0"), NUMBER)
        if kind == DATE_TIME:
            self.grid.timed_columns.add(self._column)
        if (text := self._numbers.get((raw, kind))) is None:
            text = number_text(float(raw), kind, self._book.date_system)
            if len(self._numbers) < _MOST_KEPT:
                self._numbers[raw, kind] = text
        return text


def column_letters(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise OverflowError
    return (
        sum((ord(letter) - ord("A") + 1) * (1, 26, 676)[place] for place, letter in enumerate(letters[::-1]))
        - 1
    )


def local_name(tag: str) -> str:
    return tag.rpartition(":")[2]


def is_set(attributes: Attributes, name: str) -> bool:
    return attributes.get(name) in ("1", "true")
