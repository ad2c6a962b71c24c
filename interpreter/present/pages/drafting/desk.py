"""A draft with what it is tried on. In a project that is two files; without one, it is all in the address."""

import json
from itertools import count
from typing import Any

import yaml
from flask import request

from ....analysis.amending.options import preview_options
from ....analysis.amending.preview import preview
from ....analysis.amending.varying import listed_values
from ....analysis.samples.inline_facts import Rows
from ....analysis.views import draft_text
from ....analysis.views.editing import amounts_for
from ....analysis.views.typed_facts import facts_of, typed_tables
from ....analysis.views.yaml_edits import TYPED
from ....facts.source import Facts
from ....language.diagnostics import refusal
from ....timeline.resolving.drafts import Draft
from ....timeline.yaml_nodes import Document, items_in, parse_yaml
from ..links import Given
from ..visits import Visit

_TRIED = "amount", "rows", "vary", "values"
# `edits` are the fields that were typed in since the page with this `yaml` was made.
KEPT = "draft", "yaml", "edits", *_TRIED, "rival", "ticks"
# The fields of the forms that add to a draft. A released address may have them all.
TOOLS = (
    *("do", "id", "title", "commences", "change", "clause", "number", "list", "value", "table", "column"),
    *("unit", "meaning", "each", "and_each", "replace", "remove", "acknowledge", "tick", "untick", "reason"),
)
FIELDS = *KEPT, *TOOLS, "view"


class Desk:
    """What the drafter has typed.

    Attributes:
        name: That of its file in the project, or "" if it is not saved.
        version: Those of its two files, as they were last seen.
        rows: Facts to use in place of those that are open.
        ticks: The reason for leaving each clause as it is, under a key such as `Kind: 4.1`.
    """

    def __init__(self, visit: Visit) -> None:
        self.visit, self.bench = visit, visit.bench
        self.name, self.version = typed("draft"), typed("version")
        if self.name and request.method != "POST":
            self._read()
            return
        self.yaml = typed("yaml") if typed("yaml").strip() or self.name else self.blank()
        self.amount, self.rows, self.vary, self.values = map(typed, _TRIED)
        self.rivals = [_unix(each) for each in request.values.getlist("rival") if each.strip()]
        self.ticks: dict[str, str] = dict(_pairs("ticks"))
        for path, value in _pairs("edits"):
            self.yaml = draft_text.with_field(self.yaml, key_path(path), value)

    def blank(self, *heading: str) -> str:
        project = self.bench.project
        return draft_text.blank_draft(self.bench.rules, project.drafts() if project else (), *heading)

    @property
    def files(self) -> tuple[str, str]:
        return f"{self.name}.yaml", f"{self.name}.trial.yaml"

    def _read(self) -> None:
        self.visit.project.draft(self.name)
        (text, first), (trial, second) = (self.visit.project.read("drafts", each) for each in self.files)
        self.yaml, self.version = _unix(text), f"{first} {second}"
        root = parse_yaml(Document(f"drafts/{self.files[1]}", trial))
        fields = root.fields(optional=(*_TRIED, "rivals", "ticks"))
        # A tab at the end of the rows is a blank cell, which `text` would strip.
        texts = (
            str(fields[name].content) if name in fields and fields[name].text() else "" for name in _TRIED
        )
        self.amount, self.rows, self.vary, self.values = texts
        self.rivals = [each.text() + "\n" for each in items_in(fields, "rivals")]
        ticks = fields["ticks"].mapping() if "ticks" in fields else {}
        self.ticks = {key: each.text() for key, each in ticks.items()}

    def save(self) -> None:
        project = self.visit.project
        if not self.name:
            stem = draft_text.id_of(self.yaml).replace(".", "_")
            taken = {each.partition(".")[0].casefold() for each in project.names("drafts")}
            names = (f"{stem}-{n}" if n > 1 else stem for n in count(1))
            self.name, self.version = next(each for each in names if each.casefold() not in taken), ""
        tried = {name: value for name in (*_TRIED, "rivals", "ticks") if (value := getattr(self, name))}
        trial = yaml.safe_dump(tried, default_style="|", allow_unicode=True, sort_keys=False)
        texts = dict(zip(self.files, (self.yaml, trial), strict=True))
        saved = {file: project.write("drafts", file, texts[file], seen) for file, seen in self._seen()}
        self.version = " ".join(saved[file] for file in self.files)

    def delete(self) -> None:
        for file, seen in self._seen():
            self.visit.project.remove("drafts", file, seen)

    def _seen(self) -> list[tuple[str, str]]:
        """Each file with its version. One that has since changed comes first, so that neither is touched."""
        seen = zip(self.files, self.version.partition(" ")[::2], strict=True)
        return sorted(seen, key=lambda each: self.visit.project.version("drafts", each[0]) == each[1])

    @property
    def given(self) -> Given:
        """What an address needs to lead back to it."""
        if self.name:
            return {"draft": self.name}
        ticks = json.dumps(list(self.ticks.items())) if self.ticks else ""
        return {name: getattr(self, name) for name in ("yaml", *_TRIED)} | {
            "rival": self.rivals,
            "ticks": ticks,
        }

    @property
    def tables(self) -> dict[str, Rows]:
        return typed_tables(self.rows) if self.rows.strip() else {}

    @property
    def drafts(self) -> list[Draft]:
        others = (Draft(text, f"option {number}") for number, text in enumerate(self.rivals, 2))
        return [Draft(self.yaml, "option 1" if self.rivals else TYPED), *others]

    @property
    def varied(self) -> dict[str, list[str]]:
        name, values = self.vary.strip(), self.values.strip()
        if bool(name) != bool(values):
            raise refusal("name a figure to vary, and give its values", hint="as in price, and 40, 60, 80")
        return {name: listed_values(values)} if name else {}

    def facts(self) -> Facts | None:
        return facts_of(tables) if (tables := self.tables) else self.bench.facts

    def amounts(self) -> list[str]:
        """Those to work out. A figure that is varied may reach what the draft itself does not."""
        rules = self.bench.rules
        if not self.amount and (self.varied or self.rivals):
            words = [
                each.preview for each in preview_options(self.drafts, vary=self.varied, rules=rules).options
            ]
        else:
            words = [preview(each, rules=rules) for each in self.drafts]
        return amounts_for(words, self.bench.book, self.amount) if self.facts() else []


def typed(name: str) -> str:
    """A field of the form that was sent, whether it was posted or is in the address."""
    return _unix(request.values.get(name, ""))


def key_path(text: str) -> list[str | int]:
    path = _listed(text)
    if not path or not all(isinstance(key, str | int) for key in path):
        raise refusal(f"'{text}' is no part of a draft")
    return path


def _pairs(name: str) -> list[tuple[str, str]]:
    pairs = _listed(typed(name) or "[]")
    if not all(isinstance(each, list) and list(map(type, each)) == [str, str] for each in pairs):
        raise refusal(f"the {name} in this address cannot be read")
    return pairs


def _listed(text: str) -> list[Any]:
    """What is not a list in JSON gives one that no caller accepts."""
    try:
        found = json.loads(text)
    except ValueError:
        found = None
    return found if isinstance(found, list) else [None]


def _unix(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
