"""The `sources.yaml` of a project's facts, of its revised facts or of one statement, as forms change it."""

from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from pathlib import Path, PureWindowsPath
from typing import Any

from ....facts.base.parts import folded
from ....facts.base.sources_file import EVERY_TABLE, SOURCES, check_setting
from ....facts.discovery.catalogue import settings_beside
from ....language.diagnostics import WemrulesError, refusal
from ....runtime.project import FileKind, Project
from ....timeline.yaml_nodes import Document, parse_yaml
from .yaml_edits import Settings, rewritten, settings_in

NO_REASON = "No reason was given."


class SettingsFile:
    """Change `entries`, and then `save` them."""

    def __init__(self, project: Project, kind: FileKind, statement: str = "") -> None:
        self._project, self._kind = project, kind
        self.name = settings_beside(Path(statement)).name if kind == "statements" else SOURCES
        self.text, self.version = project.read(kind, self.name)
        self._saved = settings_in(self.text, self.name)
        self.entries = deepcopy(self._saved)

    def entry(self, table: str) -> Settings:
        return within(self.entries, table)

    def shared(self, setting: str) -> Any:
        """What is stated for all tables, which a table's own setting replaces whole."""
        return deepcopy(self.entry(EVERY_TABLE).get(setting, ""))

    def reasons(self, table: str) -> Settings:
        """The reason for each warning that is acknowledged for the table, ready to be changed."""
        entry = self.entry(table)
        stated = entry.get("acknowledge", self.shared("acknowledge"))
        if not isinstance(stated, dict):
            stated = dict.fromkeys(listed(stated), NO_REASON)
        entry["acknowledge"] = stated
        return stated

    def save(self, version: str) -> None:
        text = rewritten(self.text, self.name, _without_blanks(self.entries, self._saved))
        for entry in parse_yaml(Document(self.name, text)).mapping().values():
            for setting, node in entry.mapping().items():
                check_setting(setting, node)
        if text != self.text:
            self._project.write(self._kind, self.name, text, version)


def within(settings: Settings, name: str) -> Settings:
    """The mapping under a name, which is added if need be."""
    key = key_for(settings, name)
    if settings.get(key, "") == "":
        settings[key] = {}
    if not isinstance(found := settings[key], dict):
        raise refusal(f"a form cannot change what is stated for {name}", hint="edit the settings as text")
    return found


def key_for(settings: Settings, name: str) -> str:
    """A person may have spelt it differently."""
    return next((key for key in settings if folded(key) == folded(name)), name)


def listed(value: Any) -> list[str]:
    return list(value) if isinstance(value, list) else [value] if value else []


def require_inside(text: str, name: str, old: str = "") -> None:
    """Settings that come through a page may not name a file outside the project that the `old` did not."""
    added = set(_patterns(text, name))
    with suppress(WemrulesError):
        added -= set(_patterns(old, name))
    for pattern in sorted(added):
        path = PureWindowsPath(pattern)  # which knows both kinds of slash
        if path.anchor or ".." in path.parts:
            raise refusal(f"{name} names {pattern}, which is outside its folder", hint="bring that file in")


def _patterns(text: str, name: str) -> Iterator[str]:
    for entry in settings_in(text, name).values():
        yield from map(str, listed(entry.get("files")) if isinstance(entry, dict) else ())


def _without_blanks(new: Settings, old: Any) -> Settings:
    """A field that is left blank states nothing. A blank that a person wrote is kept."""
    old, kept = old if isinstance(old, dict) else {}, {}
    for name, value in new.items():
        if isinstance(value, dict):
            value = _without_blanks(value, old.get(name))
        if value or (name in old and not old[name]):
            kept[name] = value or old[name]
    return kept
