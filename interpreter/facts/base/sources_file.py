"""`sources.yaml`, which says where tables are and settles what their files leave open."""

import codecs
import re
from collections.abc import Mapping
from pathlib import Path

from attrs import field, frozen

from ...timeline.yaml_nodes import Node, Problems, load_yaml

SOURCES = "sources.yaml"
EVERY_TABLE = "all tables"
_FLAG = ("yes", "no", "true", "false")
_CHOICES = {
    "separator": ("comma", "semicolon", "tab", "bar"),
    "decimal_mark": ("point", "comma"),
    "date_order": ("day-first", "month-first"),
    "date_system": ("1900", "1904"),
    "century": ("1900", "2000", "2100"),
    "midnight": ("day", "time"),
    "hidden": ("read", "skip"),
    "merged": ("repeat",),
    "totals_row": _FLAG,
}
_SHARED = (*_CHOICES, "encoding", "header_row", "ignore")
_OWN = ("files", "sheet", "columns", "meters", "channels", "absent", "unlisted")


@frozen(eq=False)
class SourcesFile:
    """What is stated for one table. `file` is where more could be, or "" if there is no such place."""

    table: str = ""
    file: str = ""
    fields: Mapping[str, Node] = field(factory=dict)

    def text(self, name: str) -> str:
        return self.fields[name].text() if name in self.fields else ""

    def flag(self, name: str) -> bool | None:
        return self.fields[name].flag() if name in self.fields else None

    def texts(self, name: str) -> list[str]:
        return [item.text() for item in self.fields[name].items()] if name in self.fields else []

    def mapping(self, name: str) -> Mapping[str, Node]:
        return self.fields[name].mapping() if name in self.fields else {}

    def hint(self, otherwise: str, *lines: str) -> str:
        """How to settle something: by doing `otherwise`, or by stating one of these lines."""
        if not self.file:
            return otherwise
        stated = f"put {' or '.join(f'`{line}`' for line in lines)} under `{self.table}:` in {self.file}"
        return f"{otherwise},\n        or {stated}" if otherwise else stated


def read_entries(path: Path, name: str) -> dict[str, dict[str, Node]]:
    problems, entries = Problems(), {}
    for table, node in load_yaml(path, name).mapping().items():
        with problems:
            if table in _SHARED:
                raise node.error(f"`{table}` is not a table", f"put it under a table, or `{EVERY_TABLE}:`")
            entries[table] = node.fields(optional=_SHARED if table == EVERY_TABLE else (*_OWN, *_SHARED))
            for setting, value in entries[table].items():
                with problems:
                    _check(setting, value)
    problems.raise_any()
    return entries


def _check(setting: str, value: Node) -> None:
    if setting in _CHOICES:
        value.choice(_CHOICES[setting])
    elif setting == "unlisted":
        value.choice(("refuse", "skip"))
    elif setting == "absent":
        value.flag()
    elif setting == "header_row" and not re.fullmatch(r"[1-9][0-9]{0,2}", value.text()):
        raise value.error("`header_row` is the number of the line that holds the headings, up to 999")
    elif setting == "files" and not value.items():
        raise value.error("`files` names no file", "for a table that has none, write `absent: yes`")
    elif setting == "encoding":
        try:
            "a".encode(value.text())
            codecs.getincrementaldecoder(value.text())
        except (LookupError, ValueError):
            hint = "use a name such as utf-8, windows-1252 or shift_jis"
            raise value.error(f"unknown encoding '{value.text()}'", hint) from None
