"""Tells what kind of file each is, by its contents where it can, and opens it as parts of a table."""

import codecs
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from ...language import limits
from ...language.diagnostics import capped, choose_from, refusal
from ...timeline.yaml_nodes import Node
from ..base.parts import TablePart, folded, names_table
from ..base.sources_file import SourcesFile, as_written
from ..headers.header_row import lines_to_search
from ..headers.headings import Headings
from .csv.blocks import split_rows
from .csv.cid_file import CidFile, is_cid
from .csv.csv_file import SEPARATORS, CsvFile
from .nem12.recognition import AS_ISSUED, is_nem12
from .unpacking import File, as_utf8, gunzipped, opened_archive, part_key, unzipped
from .yaml_json import DocumentTable, load_document

if TYPE_CHECKING:
    from .xlsx.workbook import Workbook

TEXT = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm")
DOCUMENTS = (".yaml", ".yml", ".json")
JSON_LINES = (".jsonl", ".ndjson")
# A table saved in one of these forms must be refused, or an optional one would pass for absent.
UNREAD = (
    ".xls",
    ".xlsb",
    ".ods",
    ".numbers",
    ".feather",
    ".arrow",
    ".bz2",
    ".xz",
    ".zst",
    ".7z",
    *JSON_LINES,
)
SUFFIXES = (*TEXT, *WORKBOOKS, *DOCUMENTS, *UNREAD, ".parquet", ".zip", ".gz")
_JSON_LINES = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"[^\r\n]*\}[ \t]*\r?\n\s*\{\s*"')
_MOST_LAYERS = 3


class Containers:
    """Keeps what it has unpacked or parsed, since one file may serve several tables."""

    def __init__(self) -> None:
        self._unpacked: dict[object, list[File]] = {}
        self._books: dict[object, Workbook] = {}
        self._cid_files: dict[object, CidFile] = {}
        self._first_rows: dict[object, list[list[str]]] = {}

    def parts(self, files: Sequence[File], headings: Headings) -> list[TablePart]:
        parts, meter_files = list[TablePart](), []
        for file in (each for given in files for each in self.plain(given)):
            if file.head(2) == b"PK" or file.suffix in WORKBOOKS:
                book = self.workbook(file)
                for sheet in _stated_sheets(book, headings) or [_sheet_for(book, headings)]:
                    parts += sheet_parts(book, sheet, headings)
            elif file.head(4) == b"PAR1" or file.suffix == ".parquet":
                from .parquet import ParquetFile

                parts.append(ParquetFile(file, headings))
            elif file.suffix in DOCUMENTS:
                parts.append(DocumentTable(_table_in(load_document(file), headings.settings.table)))
            else:
                text = as_utf8(file, headings.settings)
                if is_nem12(text.head(400).decode(errors="replace"), file.name):
                    meter_files.append(text)
                elif is_cid(text):
                    parts += self._cid_file(text).parts(headings)
                else:
                    parts.append(CsvFile(text, headings))
        if meter_files:
            from .nem12.net_energy import Nem12Files

            parts.append(Nem12Files(meter_files, headings))
        return parts

    def possible_headings(self, file: File, settings: SourcesFile) -> list[list[str]]:
        """The rows of a plain file that could be a table's headings. Only text has any."""
        if file.suffix not in TEXT:
            return []
        if (key := (file.path, settings.text("encoding"))) not in self._first_rows:
            self._first_rows[key] = self._rows_at_head(as_utf8(file, settings))
        return self._first_rows[key]

    def _rows_at_head(self, text: File) -> list[list[str]]:
        if is_cid(text):
            return [section.headings for section in self._cid_file(text).sections]
        head = b"".join(text.head(1 << 16).splitlines(keepends=True)[: limits.TITLE_ROWS + 1])
        head = head.removeprefix(codecs.BOM_UTF8)
        return [cells for each in SEPARATORS.values() for _, _, cells in split_rows(head, each) if cells]

    def _cid_file(self, file: File) -> CidFile:
        if file.path not in self._cid_files:
            self._cid_files[file.path] = CidFile(file)
        return self._cid_files[file.path]

    def workbook(self, file: File) -> "Workbook":
        from .xlsx.workbook import Workbook

        if file.path not in self._books:
            _refuse_unread(file)
            self._books[file.path] = Workbook(file)
        return self._books[file.path]

    def plain(self, file: File, layers: int = 0) -> Iterator[File]:
        """The file itself, or those that are packed in it."""
        _refuse_unread(file)
        head = file.head(4)
        is_zip = (head.startswith(b"PK\x03\x04") or file.suffix == ".zip") and not _is_workbook(file)
        if not is_zip and not head.startswith(b"\x1f\x8b"):
            yield file
            return
        if layers == _MOST_LAYERS or (is_zip and layers):
            raise refusal(f"{file.name} is an archive within an archive", hint="unpack it first")
        if file.path not in self._unpacked:
            self._unpacked[file.path] = unzipped(file) if is_zip else [gunzipped(file)]
        for each in self._unpacked[file.path]:
            yield from self.plain(each, layers + 1)


def sheet_parts(book: "Workbook", sheet: str, headings: Headings) -> list[TablePart]:
    from .xlsx.worksheet import Worksheet

    first = next(iter(book.grid(sheet).rows.values()), ())
    if is_nem12(",".join(first), book.name):
        raise refusal(
            f"{book.name} is NEM12 meter data that has been saved as a workbook, which is not read",
            hint=f"{AS_ISSUED}, since a spreadsheet changes meter numbers and times",
        )
    return [Worksheet(book, sheet, headings)]


def _is_workbook(file: File) -> bool:
    if file.suffix in WORKBOOKS:
        return True
    with opened_archive(file) as archive:
        return "[content_types].xml" in map(part_key, archive.namelist())


def _refuse_unread(file: File) -> None:
    if file.suffix in JSON_LINES or (
        file.suffix in (*TEXT, ".json") and _JSON_LINES.match(file.head(1 << 16))
    ):
        raise refusal(
            f"{file.name} is JSON Lines, with one object on each line, which is not read",
            hint="save it as CSV, or as one JSON list: put a comma between the objects, "
            "and [ and ] around them all, in a file whose name ends in .json",
        )
    if file.suffix in UNREAD:
        raise refusal(f"{file.name} is in a format that is not read", hint="save it as .xlsx or CSV")
    if file.head(4) == b"\xd0\xcf\x11\xe0":
        message = f"{file.name} is an old .xls workbook, or one with a password"
        raise refusal(message, hint="save it as .xlsx or CSV, without a password")
    if file.suffix in WORKBOOKS and (head := file.head(200).lstrip(codecs.BOM_UTF8).lstrip()):
        if head.startswith(b"<"):
            message = f"{file.name} is a web page or XML under a workbook's name"
            raise refusal(message, hint="open it in a spreadsheet, and save it as .xlsx or CSV")
        if not head.startswith(b"PK") and re.fullmatch(rb"[\t\r\n -~]*[,;\t][\t\r\n -~]*", head):
            raise refusal(f"{file.name} is text under a workbook's name", hint="end its name with .csv")


def _stated_sheets(book: "Workbook", headings: Headings) -> list[str]:
    sheets, node = [], headings.settings.fields.get("sheet")
    for item in node.items() if node else ():
        stated = item.text()
        found = [stated] if stated in book.sheets else [s for s in book.sheets if names_table(s, stated)]
        if len(found) != 1:
            raise item.error(f"{book.name} has no sheet {stated!r}", choose_from(stated, book.sheets))
        sheets += found
    return list(dict.fromkeys(sheets))


def _sheet_for(book: "Workbook", headings: Headings) -> str:
    """The sheet that is named after the table, or is the only one with its keys."""
    settings, alike = headings.settings, list[str]()
    found = [sheet for sheet in book.sheets if names_table(sheet, settings.table)]
    found = found or [sheet for sheet in book.sheets if book.grid(sheet).rows] or list(book.sheets)[:1]
    if len(found) > 1:
        alike = [sheet for sheet in found if _has_keys(book, sheet, headings)]
        found = alike or found
    if len(found) != 1:
        line = f"sheet: [{', '.join(map(as_written, alike))}]" if alike else "sheet: NAME"
        raise refusal(
            f"{book.name} has no one sheet for {settings.table} among {', '.join(capped(found, 12))}",
            hint=settings.hint(f"put all its rows on one sheet called {settings.table}", line),
        )
    return found[0]


def _has_keys(book: "Workbook", sheet: str, headings: Headings) -> bool:
    keys, head = set(headings.wanted.keys), islice(book.grid(sheet).rows.values(), lines_to_search(headings))
    return any(keys <= set(headings.recognised(cells)) for cells in head)


def _table_in(root: Node, table: str) -> Node:
    """The file may be the table, or hold it under its name."""
    named = root.content if isinstance(root.content, dict) else {}
    found = [node for name, node in named.items() if folded(name) == folded(table)]
    if len(found) > 1:
        raise refusal(f"{table} is given more than once", *(node.key_place for node in found))
    return found[0] if found else root
