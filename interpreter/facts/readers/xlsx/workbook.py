"""The cells of an .xlsx workbook, as text.

Read directly, since python-calamine gives an error cell or an uncalculated formula as a blank,
and openpyxl's streaming reader tells of neither hidden nor merged cells.
"""

import posixpath
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from xml.parsers import expat

from ....language import limits
from ....language.diagnostics import WemrulesError, refusal
from ....runtime import progress
from ..unpacking import File, opened_archive, part_key
from .cell_formats import BUILT_IN, NUMBER, caption_of_format, kind_of_format
from .cells import Attributes, CellGrid, EnoughRows, SheetReader, Text, is_set, local_name

_MOST_ENTRIES = 200_000


class Workbook:
    def __init__(self, file: File) -> None:
        self.file, self.name = file, file.name
        self.cells = 0
        self._grids: dict[str, CellGrid] = {}
        with opened_archive(file) as archive:
            self._members = {part_key(name): name for name in archive.namelist()}
        book = next((path for kind, path in self._links("").values() if kind == "officeDocument"), "")
        if not book.lower().endswith(".xml"):
            raise refusal(f"{self.name} is not an .xlsx workbook", hint="save it as one, or as CSV")
        self._parts = self._links(book)
        self.date_system, self.is_uncalculated = 1900, False
        self.records_calculation = self.may_be_stale = False
        self.captions: dict[str, str] = {}
        self.hidden: set[str] = set()
        self.sheets: dict[str, str] = {}
        for tag, attributes in self._elements(book, "sheet", "workbookPr", "calcPr"):
            if is_set(attributes, "date1904"):
                self.date_system = 1904
            self.is_uncalculated |= is_set(attributes, "fullCalcOnLoad")
            if tag == "calcPr":
                self.records_calculation = True
                is_saved_as_is = attributes.get("calcMode") == "manual" and _is_off(attributes, "calcOnSave")
                self.may_be_stale = is_saved_as_is or _is_off(attributes, "calcCompleted")
            link = next((value for name, value in attributes.items() if name.endswith(":id")), "")
            if tag == "sheet" and self._parts.get(link, ("",))[0] == "worksheet":
                self.sheets[attributes.get("name", "")] = self._parts[link][1]
                if attributes.get("state", "visible") != "visible":
                    self.hidden.add(attributes.get("name", ""))

    def grid(self, sheet: str) -> CellGrid:
        if sheet not in self._grids:
            self._require_room(self.sheets[sheet])
            self._grids[sheet] = self._read(sheet, SheetReader(self))
        return self._grids[sheet]

    def head(self, sheet: str, last_row: int) -> CellGrid:
        """At least the sheet's first rows."""
        if sheet in self._grids:
            return self._grids[sheet]
        before = self.cells
        grid = self._read(sheet, SheetReader(self, last_row))
        self.cells = before
        return grid

    def _read(self, sheet: str, reader: SheetReader) -> CellGrid:
        with suppress(EnoughRows):
            self._parse(
                self.sheets[sheet], f"{self.name}, {sheet}", reader.start, reader.end, reader.text.add
            )
        return reader.grid

    def count(self, cells: int) -> None:
        self.cells += cells
        if self.cells > limits.WORKBOOK_CELLS:
            message = f"{self.name} has more than the limit of {limits.WORKBOOK_CELLS:,} cells"
            raise refusal(message, hint="clear stray cells far to the right, or save the sheets as CSV")

    def _require_room(self, path: str) -> None:
        """Counting a large sheet's values is far quicker than finding the limit by reading them."""
        with opened_archive(self.file) as archive:
            if path in self._members.values() and (
                archive.getinfo(path).file_size > limits.WORKBOOK_CELLS * len("<v></v>")
            ):
                before = self.cells
                with archive.open(path) as member:
                    while piece := member.read(1 << 20):
                        self.count(piece.count(b"</v>") + piece.count(b"</is>"))
                self.cells = before

    @cached_property
    def strings(self) -> list[str]:
        strings, text = list[str](), Text()

        def end(tag: str) -> None:
            text.end(tag := local_name(tag))
            if tag == "si":
                strings.append(text.taken())
                if len(strings) > limits.WORKBOOK_CELLS:
                    self.count(len(strings))

        for kind, path in self._parts.values():
            if kind == "sharedStrings":
                self._parse(path, self.name, lambda tag, _: text.start(local_name(tag)), end, text.add)
        return strings

    @cached_property
    def kinds(self) -> dict[str, int]:
        """What each style shows a number as. Any words that it adds are noted in `captions`."""
        captions = dict[int, str]()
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
                    captions[int(number)] = caption_of_format(attributes.get("formatCode", ""))
                elif section == "cellXfs":
                    styles.append(int(number))
        self.captions = {
            str(style): captions[each] for style, each in enumerate(styles) if captions.get(each)
        }
        return {str(style): formats.get(number, NUMBER) for style, number in enumerate(styles)}

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to."""
        folder, name = posixpath.split(path.replace("\\", "/"))
        listing, links = self._members.get(part_key(posixpath.join(folder, "_rels", f"{name}.rels"))), {}
        for _, link in self._elements(listing, "Relationship") if listing else ():
            target = posixpath.join(folder, link.get("Target", "").replace("\\", "/"))
            kind = link.get("Type", "").rpartition("/")[2]
            links[link.get("Id", "")] = kind, self._members.get(part_key(target), target)
        return links

    def _elements(self, path: str, *tags: str) -> list[tuple[str, Attributes]]:
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if local_name(tag) in tags:
                found.append((local_name(tag), attributes))
                if len(found) > _MOST_ENTRIES:
                    raise refusal(
                        f"{self.name} has more formats or sheets than the limit of {_MOST_ENTRIES:,}"
                    )

        self._parse(path, self.name, start)
        return found

    def _parse(
        self,
        path: str,
        task: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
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


def _is_off(attributes: Attributes, name: str) -> bool:
    return name in attributes and not is_set(attributes, name)
