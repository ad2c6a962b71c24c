"""Finds each table's files, sheet or data frame."""

import glob
import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from attrs import evolve, frozen

from ...language.diagnostics import WemrulesError, refusal
from ...timeline.yaml_nodes import Node, Problems
from ..base.parts import TablePart, folded, names_table
from ..base.sources_file import CONTROL_TOTALS, EVERY_TABLE, SOURCES, SourcesFile, as_written, read_entries
from ..headers.headings import Headings, Wanted
from ..headers.layouts import Layout, implied_settings
from ..readers.detect import (
    DOCUMENTS,
    SUFFIXES,
    TEXT,
    WORKBOOKS,
    Containers,
    sheet_parts,
)
from ..readers.partitions import partition_files
from ..readers.unpacking import File, unzipped
from ..readers.yaml_json import DocumentTable, load_document

_SOURCES = (SOURCES, "sources.yml")
_KINDS = "a folder with a file for each table, a workbook with a sheet for each, or one YAML or JSON file"


@frozen(eq=False)
class Location:
    parts: Sequence[TablePart]
    headings: Headings


@frozen(eq=False)
class Offer:
    """A file, sheet or frame that may be the table `name`. Without `parts` it is of no kind that is read.

    `label` names it in messages, and `pointer` is the line of `sources.yaml` that would read it.
    """

    name: str
    label: str
    parts: Callable[[Headings], list[TablePart]] | None
    pointer: str = ""
    path: Path | None = None
    is_cheap: bool = True


class Catalogue:
    """`stated` are the names of tables that were given on purpose, as the user wrote them.

    `book` is the workbook that holds every table, if the facts are one. `lone` is likewise a text file.
    """

    def __init__(self, source: Path | Mapping[str, object]) -> None:
        self.offers: list[Offer] = []
        self.containers = Containers()
        self._folder, self._prefix, self._settings_name = Path(), "", ""
        self._inputs: list[Path] = []
        self._entries: dict[str, dict[str, Node]] = {}
        self._own_settings: dict[str, Path] = {}
        self.book: File | None = None
        self.lone: Path | None = None
        self._unzipped: list[File] = []
        if not isinstance(source, Path):
            self._take(source)
        elif source.name.lower() in _SOURCES and os.path.isfile(source):
            self._list(source.parent)
        elif os.path.isfile(source) or (source.suffix.lower() in SUFFIXES and not os.path.isdir(source)):
            self._open(source)
        else:
            self._list(source)
        self.stated = [*(() if isinstance(source, Path) else source), *self._entries.keys() - {EVERY_TABLE}]

    def files(self) -> list[Path]:
        """Every file that some table is or could be read from."""
        found = [*self._inputs, *(offer.path for offer in self.offers if offer.path and offer.parts)]
        scratch = [file.path for file in self._unzipped]
        return [
            p for p in dict.fromkeys([*found, *self.pointed_at()]) if os.path.isfile(p) and p not in scratch
        ]

    def pointed_at(self) -> list[Path]:
        return [self._folder / name for item in self.stated_items("files") for name in self._named(item)]

    def stated_items(self, setting: str) -> list[Node]:
        """Everything that `sources.yaml` lists under this setting, for any table."""
        return [
            item for entry in self._entries.values() if setting in entry for item in entry[setting].items()
        ]

    def settings(self, table: str, implied: Mapping[str, Node] | None = None) -> SourcesFile:
        """The table's own settings come before what its layout `implied`, and that before `all tables`."""
        name, entries = self._settings_name, self._entries
        if path := self._own_settings.get(folded(table)):
            name = path.name
            entries = read_entries(path, name) if os.path.isfile(path) else {}
        stated = [each for each in entries if folded(each) == folded(table)]
        _refuse_several(table, stated)
        fields = {**entries.get(EVERY_TABLE, {}), **(implied or {})}
        for setting, node in entries[stated[0]].items() if stated else ():
            # To keep rows by one more column must not undo the layout's own choice of rows.
            under = implied[setting].content if implied and setting in implied else None
            if isinstance(under, dict) and isinstance(node.content, dict):
                node = evolve(node, content=under | node.content)
            fields[setting] = node
        return SourcesFile(table, name, fields)

    def locate(self, table: str, wanted: Wanted | None = None) -> Location | None:
        wanted = wanted or Wanted()
        found = self.locate_with(Headings(wanted, self.settings(table)))
        if found and (implied := implied_settings(wanted.layouts, found.parts)):
            return self.locate_with(Headings(wanted, self.settings(table, implied)))
        return found

    def downloads(self, table: str, layouts: Sequence[Layout]) -> list[tuple[Offer, File]]:
        """The files that are the table by their headings alone, each with the offer that it is or is in."""
        layouts = [each for each in layouts if each.any_name]
        if not layouts or "files" in (settings := self.settings(table)).fields or settings.flag("absent"):
            return []
        return [
            (offer, file)
            for offer in self.offers
            for file in self.plain_files(offer)
            if any(
                layout.fits(row)
                for row in self.containers.possible_headings(file, settings)
                for layout in layouts
            )
        ]

    def plain_files(self, offer: Offer) -> list[File]:
        """The offer if it is a text file, or the files in it if it is an archive."""
        if (
            offer.path
            and offer.path.is_file()
            and offer.parts
            and offer.path.suffix.lower() in (*TEXT, ".zip", ".gz")
        ):
            return list(self.containers.plain(File(offer.path, offer.label)))
        return []

    def locate_with(self, headings: Headings) -> Location | None:
        settings, table = headings.settings, headings.settings.table
        offers = [offer for offer in self.offers if offer.parts and names_table(offer.name, table)]
        if settings.flag("absent"):
            if offers or "files" in settings.fields:
                raise settings.fields["absent"].error(f"{table} is said to be absent, but it is there")
            if CONTROL_TOTALS in settings.fields:
                raise settings.fields["absent"].error(f"{table} is said to be absent, but has control totals")
            return None
        if "files" in settings.fields and folded(table) not in self._own_settings:
            return Location(
                self.containers.parts(self._matches(settings.fields["files"]), headings), headings
            )
        if self.book and "sheet" in settings.fields:
            return Location(self.containers.parts([self.book], headings), headings)
        hint = settings.hint("keep one of them", *(offer.pointer for offer in offers))
        _refuse_several(table, [offer.label for offer in offers], hint)
        others = [
            file for offer, file in self.downloads(table, headings.wanted.layouts) if offer not in offers
        ]
        if offers or others:
            named = offers[0].parts(headings) if offers and offers[0].parts else []
            return Location(named + self.containers.parts(others, headings), headings)
        for name in settings.fields.keys() & {"columns", "sheet", "meters", CONTROL_TOTALS}:
            raise settings.fields[name].error(
                f"there is no file for {table}", f"add {table}.csv, or `files:`"
            )
        return None

    def _take(self, given: Mapping[str, object]) -> None:
        for name, value in given.items():
            if isinstance(value, str | os.PathLike):
                path = Path(value)
                self._own_settings[folded(name)] = settings_beside(path)
                files = [File(each, str(each)) for each in partition_files(path)]
                files = files or [File(path, os.fspath(value))]
                self._inputs += [*(file.path for file in files), settings_beside(path)]
                self.offers.append(Offer(name, name, partial(self.containers.parts, files)))
            else:
                self.offers.append(Offer(name, name, partial(_frame_parts, value)))

    def _open(self, path: Path) -> None:
        """One file that holds every table."""
        file = File(path, path.name)
        self._inputs.append(path)
        if file.suffix == ".zip":
            self._unzipped = unzipped(file)
            folder = Path(os.path.commonpath([each.path.parent for each in self._unzipped]))
            first = self._unzipped[0]
            self._prefix = first.name.removesuffix(first.path.relative_to(folder).as_posix())
            self._list(folder)
            # A download cannot be added to, so its settings may lie beside it.
            if os.path.isfile(beside := settings_beside(path)):
                _refuse_several(SOURCES, [each.name for each in (*self._inputs[1:], beside)])
                self._inputs.append(beside)
                self._entries = read_entries(beside, beside.name)
            if not self._inputs[1:] or beside in self._inputs:
                self._settings_name = beside.name
            return
        if file.suffix in DOCUMENTS:
            root = load_document(file)
            if not isinstance(root.content, dict):
                raise root.error(
                    "this file does not name its tables", "give each table's name, then its rows"
                )
            for name, node in root.content.items():
                self.offers.append(Offer(name, f"{name} in {file.name}", partial(_document_parts, node)))
        elif file.suffix in WORKBOOKS or file.suffix in (".xls", ".xlsb", ".ods"):
            self.book, book = file, self.containers.workbook(file)
            for sheet in book.sheets:
                parts: Callable[[Headings], list[TablePart]] = partial(sheet_parts, book, sheet)
                self.offers.append(Offer(sheet, f"the sheet {sheet!r}", parts, f"sheet: {as_written(sheet)}"))
        elif file.suffix in TEXT and os.path.isfile(path):
            self.lone, parts = path, partial(self.containers.parts, [file])
            self.offers.append(Offer(table_name(path.name), file.name, parts, _pointer(path.name), path))
        else:
            raise not_all_the_facts(path)
        self._folder, self._settings_name = path.parent, settings_beside(path).name
        if os.path.isfile(settings_beside(path)):
            self._read_settings(self._settings_name)

    def _list(self, folder: Path) -> None:
        self._folder, self._settings_name = folder, SOURCES
        try:
            paths = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
        except (OSError, ValueError) as error:
            why = getattr(error, "strerror", error)
            raise refusal(f"cannot read the facts folder {folder}: {why}", hint=f"give {_KINDS}") from None
        settings = [path.name for path in paths if path.name.lower() in _SOURCES]
        _refuse_several(SOURCES, settings)
        for path in paths:
            name = table_name(path.name)
            if path.name in settings:
                self._read_settings(path.name)
            elif folded(name) in ("source", "sources") and ".y" in path.name.lower():
                raise refusal(f"{path.name} would not be read", hint=f"name it {SOURCES}")
            elif inside := partition_files(path):
                files = [File(each, self._prefix + each.relative_to(folder).as_posix()) for each in inside]
                self._inputs += inside
                whole = partial(self.containers.parts, files)
                self.offers.append(Offer(name, f"{path.name}/", whole, _pointer(path.name), path))
            elif os.path.isdir(path):
                self.offers.append(Offer(path.name, f"{path.name}/", None, _pointer(f"{path.name}/*"), path))
            else:
                file = File(path, self._prefix + path.name)
                parts = partial(self.containers.parts, [file]) if name != path.name else None
                is_cheap = path.suffix.lower() in (*TEXT, ".parquet")
                self.offers.append(Offer(name, file.name, parts, _pointer(path.name), path, is_cheap))

    def _read_settings(self, name: str) -> None:
        self._settings_name = self._prefix + name
        self._inputs.append(self._folder / name)
        self._entries = read_entries(self._folder / name, self._settings_name)

    def _named(self, item: Node) -> list[str]:
        pattern = item.text()
        if not pattern or "\0" in pattern:
            raise item.error("this is not the name of a file")
        for name in (pattern, pattern.replace("\\", "/")):
            if os.path.isfile(self._folder / name):
                return [name]
        folder, slash, name = pattern.replace("\\", "/").rpartition("/")
        found = glob.glob(
            folder + slash + re.sub(r"\[.+?\]|([a-zA-Z])", _either_case, name), root_dir=self._folder
        )
        names = []
        for name in sorted(name for name in found if not os.path.basename(name).startswith("~$")):
            inside = partition_files(path := self._folder / name)
            names += [Path(name, each.relative_to(path)).as_posix() for each in inside] or [name]
        return names

    def _matches(self, files: Node) -> list[File]:
        problems = Problems()
        found: dict[str, File] = {}
        for item in files.items():
            with problems:
                if not (names := self._named(item)):
                    raise item.error(f"no file matches {item.text()}", "paths are relative to this file")
                for name in names:
                    path = self._folder / name
                    found.setdefault(os.path.realpath(path), File(path, self._prefix + name))
        problems.raise_any()
        return list(found.values())


def not_all_the_facts(path: Path) -> WemrulesError:
    return refusal(f"{path} cannot hold all the facts", hint=f"give {_KINDS}")


def table_name(file_name: str) -> str:
    """The name less every suffix of a kind that is known, as in meter.csv.gz."""
    stem, dot, suffix = file_name.rpartition(".")
    return table_name(stem) if stem and dot + suffix.lower() in SUFFIXES else file_name


def _either_case(found: re.Match[str]) -> str:
    return f"[{found[1]}{found[1].swapcase()}]" if found[1] else found[0]


def _pointer(pattern: str) -> str:
    is_plain = as_written(pattern.removesuffix("*")) == pattern.removesuffix("*")
    return f"files: [{pattern if is_plain else as_written(pattern)}]"


def settings_beside(path: Path) -> Path:
    return path.parent / f"{table_name(path.name)}.{SOURCES}"


def _document_parts(node: Node, _: Headings) -> list[TablePart]:
    return [DocumentTable(node)]


def _frame_parts(value: object, headings: Headings) -> list[TablePart]:
    from ..readers.dataframes import DataFramePart

    return [DataFramePart(headings.settings.table, value)]


def _refuse_several(table: str, names: Sequence[str], hint: str = "keep one of them") -> None:
    if len(names) > 1:
        raise refusal(f"{table} is given more than once: {', '.join(names)}", hint=hint)
