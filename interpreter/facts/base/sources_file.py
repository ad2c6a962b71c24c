"""`sources.yaml`, which says where tables are and settles what their files leave open."""

import codecs
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import field, frozen

from ...language.diagnostics import Diagnostic, refusal
from ...runtime.acknowledgements import acknowledged
from ...runtime.warning_codes import warning_codes
from ...timeline.yaml_nodes import Node, Problems, load_yaml
from .parts import folded
from .time_zones import RULEBOOK_CLOCK, read_zone

SOURCES = "sources.yaml"
EVERY_TABLE = "all tables"
STATEMENT = "statement"
CONTROL_TOTALS = "control_totals"
DAY_FIGURES = ("firstday", "lastday")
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
_SHARED = (*_CHOICES, "encoding", "header_row", "ignore", "acknowledge")
_OWN = (
    "files",
    "sheet",
    "columns",
    "absent",
    "unlisted",
    "times",
    "time_zone",
    "units",
    "across",
    "meters",
    "channels",
    "keep",
    "report",
    CONTROL_TOTALS,
)
_OWN_CHOICES = {
    "absent": _FLAG,
    "unlisted": ("refuse", "skip"),
    "times": ("start", "end"),
    "figures_in": ("cents", "dollars"),
    "holds": ("amounts", "adjustments"),
}
_DAY, _FIGURE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}", r"-?[0-9]{1,99}(\.[0-9]{1,99})?"
_STATEMENT_ONLY = ("figures_in", "includes_tax", "holds")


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

    def acknowledged(self, found: Diagnostic) -> Diagnostic:
        """The warning, marked as meant if `acknowledge` names its code."""
        stated = self.fields.get("acknowledge")
        return acknowledged(found, _reasons(stated), self.file) if stated else found

    def for_column(self, name: str, column: str) -> Node | None:
        """A setting that is given by column. A single value is for every column."""
        node = self.fields.get(name)
        if node is None or not isinstance(node.content, dict):
            return node if node and node.content else None
        return next((each for key, each in node.content.items() if folded(key) == folded(column)), None)

    def hint(self, otherwise: str, *choices: str | Sequence[str], when: str = "") -> str:
        """How to settle something: by doing `otherwise`, or by stating one of these lines or sets of lines.

        `when` is the condition, such as "it is a title", on which stating them is right.
        """
        if not self.file or not choices:
            return otherwise
        lines = (
            f"`{each}`" if isinstance(each, str) else " and ".join(f"`{line}`" for line in each)
            for each in choices
        )
        stated = f"put {' or '.join(lines)} under `{self.table}:` in {self.file}"
        if when:
            stated = f"if {when}, {stated}"
        return f"{otherwise},\n        or {stated}" if otherwise else stated


def as_written(text: str) -> str:
    """A heading or a name as it must be typed in `sources.yaml`."""
    is_plain = re.fullmatch(r"[\w$(][\w $()/.+-]*", text) and text == text.strip()
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def read_entries(path: Path, name: str) -> dict[str, dict[str, Node]]:
    problems, entries = Problems(), {}
    for table, node in load_yaml(path, name).mapping().items():
        with problems:
            if table in _SHARED:
                raise node.error(f"`{table}` is not a table", f"put it under a table, or `{EVERY_TABLE}:`")
            own = (*_OWN, *_STATEMENT_ONLY) if folded(table) == STATEMENT else _OWN
            entries[table] = node.fields(optional=_SHARED if table == EVERY_TABLE else (*own, *_SHARED))
            for setting, value in entries[table].items():
                with problems:
                    check_setting(setting, value)
    problems.raise_any()
    return entries


def _reasons(node: Node) -> dict[str, str]:
    """`acknowledge` gives a reason for each code, or is just a list of codes."""
    if not isinstance(node.content, dict):
        return {item.choice(warning_codes()): "" for item in node.items()}
    for code, reason in node.fields(optional=warning_codes()).items():
        if not reason.text():
            raise refusal(
                f"{code} is acknowledged without a reason", reason.key_place, hint="say why it is meant"
            )
    return {code: reason.text() for code, reason in node.content.items()}


def check_setting(setting: str, value: Node) -> None:
    if choices := _CHOICES.get(setting) or _OWN_CHOICES.get(setting):
        value.choice(choices)
    elif setting == "acknowledge":
        _reasons(value)
    elif setting == "time_zone":
        for zone in value.content.values() if isinstance(value.content, dict) else [value]:
            if zone.text() != RULEBOOK_CLOCK and read_zone(zone.text()) is None:
                hint = f"write UTC, an offset like +10:00, a place like Australia/Perth, or {RULEBOOK_CLOCK}"
                raise zone.error(f"unknown time zone '{zone.text()}'", hint)
    elif setting == "units":
        for unit in value.mapping().values():
            unit.text()
    elif setting == "keep":
        for name, values in value.mapping().items():
            if not [item.text() for item in values.items()]:
                raise values.error(f"`keep` gives no value for {name}", 'to keep blank cells, write [""]')
    elif setting == CONTROL_TOTALS:
        for name, figure in value.mapping().items():
            is_day = folded(name) in DAY_FIGURES
            if not re.fullmatch(_DAY if is_day else _FIGURE, figure.text()):
                raise figure.error(f"write `{name}` like {'2011-10-01' if is_day else '1234 or -1234.5'}")
    elif setting == "across":
        if len(value.fields(["value"], ["date", "day"])) != 2:
            raise value.error(
                "`across` needs the heading of either a calendar `date` or the rulebook's `day`"
            )
    elif setting == "header_row" and not re.fullmatch(r"[1-9][0-9]{0,2}", value.text()):
        raise value.error("`header_row` is the number of the line that holds the headings, up to 999")
    elif setting == "includes_tax" and not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,6})?%", value.text()):
        raise value.error("`includes_tax` is a percentage", "write it like 10%")
    elif setting == "files" and not value.items():
        raise value.error("`files` names no file", "for a table that has none, write `absent: yes`")
    elif setting == "encoding":
        try:
            "a".encode(value.text())
            codecs.getincrementaldecoder(value.text())
        except (LookupError, ValueError):
            hint = "use a name such as utf-8, windows-1252 or shift_jis"
            raise value.error(f"unknown encoding '{value.text()}'", hint) from None
