"""Finds each table's files or data frame, and reads `sources.yaml`."""

import glob
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import field, frozen

from ..language.diagnostics import refusal
from ..timeline.yaml_nodes import Node, Problems, load_yaml
from .delimited import CsvFile
from .frames import Frame
from .parts import Part, folded

# A table saved in one of these forms must be refused, or an optional one would pass for absent.
_UNREAD = (".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".json", ".yaml", ".yml", ".zip", ".gz")


@frozen(eq=False)
class Location:
    """`columns` gives the heading under which the parts hold a declared column."""

    parts: Sequence[Part]
    columns: Mapping[str, Node] = field(factory=dict)


class Catalogue:
    """`names` are the tables on offer, as the user wrote them. `stated` ones were named on purpose."""

    def __init__(self, source: Path | Mapping[str, object]) -> None:
        self._folder = Path()
        self._given: Mapping[str, object] = {}
        self._files: list[Path] = []
        self._settings: list[Path] = []
        self._entries: dict[str, dict[str, Node]] = {}
        if isinstance(source, Path):
            self._list(source)
        else:
            self._given = source
        self.stated = [*self._given, *self._entries]
        self.names = [*self.stated, *map(_stem, self._files)]

    def files(self) -> list[Path]:
        """Every file that some table is or could be read from."""
        found = [*self._settings, *self._files]
        found += [Path(value) for value in self._given.values() if isinstance(value, str | os.PathLike)]
        for entry in self._entries.values():
            for item in entry["files"].items() if "files" in entry else ():
                names = [item.text(), *sorted(glob.glob(item.text(), root_dir=self._folder))]
                found += [self._folder / name for name in names]
        return [path for path in dict.fromkeys(found) if os.path.isfile(path)]

    def locate(self, table: str) -> Location | None:
        given = _only(table, [name for name in self._given if folded(name) == folded(table)])
        if given is not None:
            value = self._given[given]
            if isinstance(value, str | os.PathLike):
                return Location([_file(Path(value), os.fspath(value))])
            return Location([Frame(table, value)])
        stated = _only(table, [name for name in self._entries if folded(name) == folded(table)])
        entry = {} if stated is None else self._entries[stated]
        columns = entry["columns"].mapping() if "columns" in entry else {}
        if "files" in entry:
            return Location(self._matches(entry["files"]), columns)
        beside = [path.name for path in self._files if folded(_stem(path)) == folded(table)]
        name = _only(table, beside)
        if name is None and "columns" in entry:
            raise entry["columns"].error(f"there is no file for {table}", f"add {table}.csv, or `files:`")
        return None if name is None else Location([_file(self._folder / name, name)], columns)

    def _list(self, folder: Path) -> None:
        self._folder = folder
        try:
            paths = sorted(folder.iterdir())
        except NotADirectoryError:
            raise refusal(
                f"{folder} is not a folder", hint="give a folder with one CSV file for each table"
            ) from None
        except OSError as error:
            raise refusal(f"cannot read the facts folder {folder}: {error.strerror}") from None
        settings = [path.name for path in paths if path.name.lower() in ("sources.yaml", "sources.yml")]
        self._files = [p for p in paths if p.suffix.lower() in (".csv", *_UNREAD) and p.name not in settings]
        if name := _only("sources.yaml", settings):
            self._settings.append(folder / name)
            problems = Problems()
            for table, node in load_yaml(folder / name, name).mapping().items():
                with problems:
                    self._entries[table] = node.fields(optional=("files", "columns"))
            problems.raise_any()

    def _matches(self, files: Node) -> list[Part]:
        problems = Problems()
        found: dict[str, Part] = {}
        if not files.items():
            raise files.error("`files` names no file")
        for item in files.items():
            with problems:
                pattern = item.text()
                if not pattern or "\0" in pattern:
                    raise item.error("this is not the name of a file")
                exact = os.path.isfile(self._folder / pattern)
                names = [pattern] if exact else sorted(glob.glob(pattern, root_dir=self._folder))
                if not names:
                    raise item.error(f"no file matches {pattern}", "paths are relative to this file")
                for name in names:
                    path = self._folder / name
                    found.setdefault(os.path.realpath(path), _file(path, name))
        problems.raise_any()
        return list(found.values())


def _stem(path: Path) -> str:
    return path.name.partition(".")[0] if path.suffix.lower() in (".zip", ".gz") else path.stem


def _only(table: str, names: list[str]) -> str | None:
    if len(names) > 1:
        raise refusal(f"{table} is given more than once: {', '.join(names)}", hint="keep one of them")
    return names[0] if names else None


def _file(path: Path, name: str) -> Part:
    if path.suffix.lower() in _UNREAD:
        raise refusal(f"{name} is not a CSV file", hint="save it as CSV")
    return CsvFile(path, name)
