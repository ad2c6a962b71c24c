"""Writes a ready-to-edit amendment from the current wording."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

from ...language.calendar import instant_text
from ...language.diagnostics import refusal
from ...runtime.options import option
from ...timeline import drafts
from ...timeline.drafts import Draft
from ...timeline.loading import FORMAT
from ...timeline.model import Version
from ...timeline.rulebook import Rulebook
from ...timeline.selection import Rules, When, read_when, timeline_of
from ..browse.history import clauses_meant

SCHEMA_FILE = Path(drafts.__file__).resolve().with_name("rule-file.schema.json")
_WIDTH = 100
Clauses = str | Iterable[str]


def rule_file_schema() -> str:
    """The JSON Schema for rule files, with which an editor completes and checks them."""
    return SCHEMA_FILE.read_text(encoding="utf-8")


def draft(
    clauses: Clauses = (),
    *,
    insert: Clauses = (),
    repeal: Clauses = (),
    name: str | None = None,
    title: str = "",
    commences: When | None = None,
    rules: Rules | None = None,
) -> Draft:
    """An amendment that restates provisions as they stand, so that it changes nothing until it is edited.

    Args:
        clauses: The provisions to replace, by number, defined term or formula's name.
        insert: Provisions to add. One that was repealed starts from its last wording.
        repeal: Provisions to end.
        name: Its id. By default, the first of DRAFT_1, DRAFT_2 and so on that `rules` does not have.
        commences: When it would commence. It starts from the wording in force then; by default, the latest.
    """
    timeline = timeline_of(rules)
    timeline.require_sound()
    library, calendar = timeline.library, timeline.schema.calendar
    instant = None if commences is None else read_when(commences, calendar, option("commences"))
    book = timeline.latest if instant is None else timeline.book_at(instant)
    entries: dict[str, list[str]] = {}
    for action, given in (("replace", clauses), ("insert", insert), ("repeal", repeal)):
        for text in [given] if isinstance(given, str) else given:
            meant = [text.strip()] if action == "insert" else clauses_meant(library, text)
            clause = next((each for each in meant if _is_in_force(book, each)), meant[0])
            entry = list(_entry(book, clause, action))
            if entries.setdefault(clause, entry) != entry:
                raise refusal(f"{clause} is named for two different changes")
    if not entries:
        raise refusal("name a clause to replace, insert or repeal", hint="`wemrules rules` lists them")
    taken = {amendment.id for amendment in library.amendments}
    name = name or next(f"DRAFT_{n}" for n in range(1, len(taken) + 2) if f"DRAFT_{n}" not in taken)
    lines = [
        f"# yaml-language-server: $schema={SCHEMA_FILE.as_uri()}",
        "# Edit the wording below, and then give this file to `wemrules preview`.",
        f"format: {FORMAT}",
        f"id: {scalar(name)}",
        f"title: {scalar(title or 'Amends ' + ', '.join(entries))}",
        "# commences: YYYY-MM-DD" if instant is None else f"commences: {instant_text(instant)}",
        "",
        "provisions:",
    ]
    for clause, entry in entries.items():
        lines += [f"  {scalar(clause)}:", *(f"    {line}".rstrip() for line in entry), ""]
    result = Draft("\n".join(lines), f"{name}.yaml")
    drafts.with_drafts(library, result)  # refuses an id that is unfit or taken
    return result


def _is_in_force(book: Rulebook, clause: str) -> bool:
    return clause in book.provisions and book.provisions[clause].in_force


def _entry(book: Rulebook, clause: str, action: str) -> Iterator[str]:
    if action == "insert" and _is_in_force(book, clause):
        raise refusal(
            f"{clause} is already in force", hint=f"name it without {option('insert')}, to replace it"
        )
    held = book.provisions.get(clause)
    if action != "insert" and not _is_in_force(book, clause):
        why = f"{held.latest.amendment} repealed it" if held else book.why_absent(clause) or "it comes later"
        raise refusal(
            f"{clause} is not in force: {why}",
            hint=f"{option('insert')} adds a provision, or brings one back",
        )
    yield f"action: {action}"
    if held is not None:
        yield f"drafted_against: {scalar(held.latest.amendment)}"
    if held is not None and action != "repeal":
        if held.latest.text:
            yield from ("text: |", *(f"  {line}" for line in held.latest.text.split("\n")))
        if not held.latest.is_reviewed:
            yield "reviewed: no"
        yield from wording_lines(held.wording)
        return
    yield f"summary: {'Repealed.' if held else 'A new provision.'}"
    yield "evidence: legible"
    if held is None:
        yield from ("# formula: |", "#   name(parameter: Type): unit = ...")


def wording_lines(version: Version) -> Iterator[str]:
    yield from prose_lines("summary", version.summary)
    remark = "  # legible, once all of the wording is your own" * (version.evidence == "reconstructed")
    yield f"evidence: {version.evidence}{remark}"
    if version.assumes or version.evidence == "reconstructed":
        yield from prose_lines("assumes", version.assumes)
    for key, items in (("adds_over", version.adds_over), ("lists", version.lists)):
        if items is not None:
            yield from [f"{key}:", *(f"  - {scalar(item)}" for item in items)] if items else [f"{key}: []"]
    if not version.lists_all:
        yield "lists_all: no"
    if version.is_calendar:
        yield "calendar: yes"
    if version.formula_text:
        yield from ("formula: |", *(f"  {line}" for line in version.formula_text.split("\n")))


def prose_lines(key: str, text: str) -> Iterator[str]:
    yield f"{key}: >"
    for line in textwrap.wrap(text, _WIDTH - 6, break_long_words=False, break_on_hyphens=False):
        yield f"  {line}"


def scalar(text: str) -> str:
    return text if re.fullmatch(r"\w([\w .,()'/$%-]*[\w.)])?", text) else json.dumps(text, ensure_ascii=False)
