"""The files and sheets in a project's facts, and which table each is read as."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

from attrs import field, frozen

from ....facts.base.parts import names_table
from ....facts.discovery.catalogue import table_name
from ....facts.headers.headings import is_near
from ....facts.readers.detect import WORKBOOKS, Containers
from ....facts.readers.unpacking import File
from ....language.diagnostics import WemrulesError, refusal
from .settings_file import SettingsFile, listed


@frozen
class Upload:
    """A file, or one sheet of a workbook."""

    file: str
    sheet: str = ""
    is_alone: bool = field(default=True, eq=False)

    def __str__(self) -> str:
        return f"{self.file}, {self.sheet}" if self.sheet else self.file

    def is_read_as(self, table: str, settings: SettingsFile) -> bool:
        """By its name, or by what is stated. The reader may also know a file or a sheet by its headings."""
        entry = settings.entry(table)
        files, sheets = listed(entry.get("files")), listed(entry.get("sheet"))
        is_named = any(each == self.file or fnmatch(self.file.lower(), each.lower()) for each in files)
        if not (is_named if files else names_table(table_name(self.file), table)):
            return False
        if not self.sheet or (self.is_alone and not sheets):
            return True
        return any(names_table(self.sheet, each) for each in sheets or [table])

    def suggestion(self, tables: Collection[str]) -> str:
        name = self.sheet or table_name(self.file)
        found = [each for each in tables if names_table(name, each)]
        found = found or [each for each in tables if is_near(name, each)]
        return min(found, key=len, default="")


def uploads_in(folder: Path, names: Sequence[str]) -> Iterator[Upload]:
    for name in names:
        sheets: Sequence[str] = ()
        if Path(name).suffix.lower() in WORKBOOKS:
            with suppress(WemrulesError):  # it is refused once it is read as a table
                sheets = list(Containers().workbook(File(folder / name, name)).sheets)
        yield from (Upload(name, sheet, len(sheets) < 2) for sheet in sheets or [""])


def assign(settings: SettingsFile, uploads: Sequence[Upload], chosen: Mapping[Upload, str]) -> None:
    """Adds each to whatever its table is already read from."""
    for table in dict.fromkeys(chosen.values()):
        entry = settings.entry(table)
        before = [each for each in uploads if each.is_read_as(table, settings)]
        added = [each for each in chosen if chosen[each] == table and each not in before]
        files = listed(entry.get("files")) or [each.file for each in before]
        sheets = listed(entry.get("sheet")) or [each.sheet for each in before if each.sheet]
        entry["files"] = list(dict.fromkeys([*files, *(each.file for each in added)]))
        entry["sheet"] = list(dict.fromkeys([*sheets, *(each.sheet for each in added if each.sheet)]))
        entry.pop("absent", None)
        # Every sheet that is named is read from every workbook.
        if {each for each in uploads if each.is_read_as(table, settings)} != {*before, *added}:
            raise refusal(
                f"{table} cannot be read from just those sheets, since they are in different workbooks",
                hint="put them in one workbook, or give them the same name in each",
            )
