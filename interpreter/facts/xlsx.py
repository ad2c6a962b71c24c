"""The cells of an .xlsx workbook, as text.

Read directly, since python-calamine gives an error cell or an uncalculated formula as a blank,
and openpyxl's streaming reader tells of neither hidden nor merged cells.
"""

import posixpath
import re
from collections.abc import Callable
from functools import cache, cached_property
from xml.parsers import expat

from attrs import define, field

from ..language import limits
from ..language.diagnostics import WemrulesError, refusal
from . import progress
from .cell_formats import BUILT_IN, DATE_TIME, NUMBER, kind_of_format, number_text
from .unpacking import File, opened_archive

Attributes = dict[str, str]
UNCALCULATED = "\0uncalculated"
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_MOST_ENTRIES = 200_000


@define
class Grid:
    """Rows by their numbers, columns from 0. `merged` holds top, left, bottom and right."""

    rows: dict[int, list[str]] = field(factory=dict)
    hidden_rows: set[int] = field(factory=set)
    hidden_columns: set[int] = field(factory=set)
    merged: list[tuple[int, int, int, int]] = field(factory=list)
    timed_columns: set[int] = field(factory=set)


class Workbook:
    def __init__(self, file: File) -> None:
        self.file, self.name = file, file.name
        self.cells = 0
        self._grids: dict[str, Grid] = {}
        with opened_archive(file) as archive:
            self._members = set(archive.namelist())
        book = next((path for kind, path in self._links("").values() if kind == "officeDocument"), "")
        if not book.endswith(".xml"):
            raise refusal(f"{self.name} is not an .xlsx workbook", hint="save it as one, or as CSV")
        self._parts = self._links(book)
        self.date_system, self.is_uncalculated = 1900, False
        self.hidden: set[str] = set()
        self.sheets: dict[str, str] = {}
        for tag, attributes in self._elements(book, "sheet", "workbookPr", "calcPr"):
            if _is_set(attributes, "date1904"):
                self.date_system = 1904
            self.is_uncalculated |= _is_set(attributes, "fullCalcOnLoad")
            link = next((value for name, value in attributes.items() if name.endswith(":id")), "")
            if tag == "sheet" and self._parts.get(link, ("",))[0] == "worksheet":
                self.sheets[attributes.get("name", "")] = self._parts[link][1]
                if attributes.get("state", "visible") != "visible":
                    self.hidden.add(attributes.get("name", ""))

    def grid(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            reader = _SheetReader(self)
            self._parse(
                self.sheets[sheet], reader.start, reader.end, reader.text.add, f"{self.name}, {sheet}"
            )
            self._grids[sheet] = reader.grid
        return self._grids[sheet]

    def count(self, cells: int) -> None:
        self.cells += cells
        if self.cells > limits.WORKBOOK_CELLS:
            message = f"{self.name} has more than the limit of {limits.WORKBOOK_CELLS:,} cells"
            raise refusal(message, hint="clear stray cells far to the right, or save the sheets as CSV")

    @cached_property
    def strings(self) -> list[str]:
        strings, text = list[str](), _Text()

        def end(tag: str) -> None:
            text.end(tag := _local(tag))
            if tag == "si":
                strings.append(text.taken())
                if len(strings) > limits.WORKBOOK_CELLS:
                    self.count(len(strings))

        for kind, path in self._parts.values():
            if kind == "sharedStrings":
                self._parse(path, lambda tag, _: text.start(_local(tag)), end, text.add, self.name)
        return strings

    @cached_property
    def kinds(self) -> dict[str, int]:
        """What each style shows a number as."""
        formats, styles, section = dict(BUILT_IN), list[int](), ""
        for path in [path for kind, path in self._parts.values() if kind == "styles"]:
            for tag, attributes in self._elements(path, "numFmt", "xf", "cellXfs", "cellStyleXfs", "dxfs"):
                number = attributes.get("numFmtId", "0")
                if tag not in ("numFmt", "xf"):
                    section = tag
                elif not re.fullmatch("[0-9]{1,9}", number):
                    raise self._damaged()
                elif tag == "numFmt" and section != "dxfs":
                    formats[int(number)] = kind_of_format(attributes.get("formatCode", ""))
                elif section == "cellXfs":
                    styles.append(int(number))
        return {str(style): formats.get(number, NUMBER) for style, number in enumerate(styles)}

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for _, link in (self._elements(listing, "Relationship") if listing in self._members else ())
        }

    def _elements(self, path: str, *tags: str) -> list[tuple[str, Attributes]]:
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if _local(tag) in tags:
                found.append((_local(tag), attributes))
                if len(found) > _MOST_ENTRIES:
                    raise self._damaged()

        self._parse(path, start, None, None, self.name)
        return found

    def _parse(
        self,
        path: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None,
        text: Callable[[str], None] | None,
        task: str,
    ) -> None:
        def refuse_entities(*_: object) -> None:
            raise self._damaged()

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.StartDoctypeDeclHandler = refuse_entities
        with opened_archive(self.file) as archive:
            try:
                with archive.open(path) as member:
                    while piece := member.read(1 << 20):
                        parser.Parse(piece)
                        progress.report(f"Reading {task}", member.tell(), archive.getinfo(path).file_size)
                    parser.Parse(b"", True)
            except (expat.ExpatError, LookupError, OverflowError):
                raise self._damaged() from None

    def _damaged(self) -> WemrulesError:
        return refusal(f"{self.name} is damaged", hint="open it in a spreadsheet and save it again")


class _Text:
    """Gathers the text of a value or string, less any guide to its pronunciation."""

    def __init__(self) -> None:
        self._text = ""
        self._is_open = self._is_guide = False

    def start(self, tag: str) -> None:
        self._is_guide |= tag == "rPh"
        self._is_open = tag in ("v", "t") and not self._is_guide

    def end(self, tag: str) -> None:
        self._is_guide &= tag != "rPh"
        self._is_open = False

    def add(self, text: str) -> None:
        if self._is_open:
            self._text += text
            if len(self._text) > limits.LINE_BYTES:
                raise OverflowError

    def taken(self) -> str:
        text, self._text = self._text, ""
        return (
            re.sub("_x(00[0-9A-F]{2})_", lambda found: chr(int(found[1], 16)), text) if "_x" in text else text
        )


class _SheetReader:
    def __init__(self, book: Workbook) -> None:
        self.grid, self.text = Grid(), _Text()
        self._book, self._strings, self._kinds = book, book.strings, book.kinds
        self._line, self._column, self._has_formula = 0, -1, False
        self._cell: Attributes = {}
        self._numbers: dict[tuple[str, int], str] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = _local(tag)
        if tag == "c":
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
            if _is_set(attributes, "hidden"):
                self.grid.hidden_rows.add(self._line)
        elif tag == "col" and _is_set(attributes, "hidden"):
            columns = range(max(0, int(attributes["min"]) - 1), min(int(attributes["max"]), _LAST_COLUMN))
            self._book.count(len(columns))
            self.grid.hidden_columns.update(columns)
        elif tag == "mergeCell" and (ends := re.fullmatch(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", attributes["ref"])):
            self._book.count(1)
            self.grid.merged.append((int(ends[2]), _column(ends[1]), int(ends[4]), _column(ends[3])))
        else:
            self.text.start(tag)

    def end(self, tag: str) -> None:
        tag = _local(tag)
        if tag != "c":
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
            if len(self._numbers) < _MOST_ENTRIES:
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


def _local(tag: str) -> str:
    return tag.rpartition(":")[2] if ":" in tag else tag


def _is_set(attributes: Attributes, name: str) -> bool:
    return attributes.get(name) in ("1", "true")
