"""Writes a ready-to-edit amendment from the current wording."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from attrs import evolve

from ...language.calendar import instant_text
from ...language.diagnostics import refusal
from ...language.reads import reads
from ...language.tree import Asks
from ...runtime.options import command_or_page, option
from ...timeline import model
from ...timeline.loading.rule_files import FORMAT
from ...timeline.model import ACTIONS, Library, Version, is_within
from ...timeline.resolving.drafts import Draft, with_drafts
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.selection import Rules, When, read_when, timeline_of
from ..browse.history import clauses_meant

SCHEMA_FILE = Path(model.__file__).resolve().with_name("rule-file.schema.json")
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
    reword: Clauses = (),
    renumber: Mapping[str, str] | None = None,
    expires: When | None = None,
) -> Draft:
    """An amendment that restates provisions as they stand, so that it changes nothing until it is edited.

    Args:
        clauses: The provisions to replace, by number, defined term or formula's name.
        insert: Provisions to add. One that was repealed starts from its last wording.
        repeal: Provisions to end.
        name: Its id. By default, the first of DRAFT_1, DRAFT_2 and so on that `rules` does not have.
        commences: When it would commence. It starts from the wording in force then; by default, the latest.
        reword: Provisions whose words change, but not their formulas.
        renumber: Each provision to renumber, with its new number. A number that is freed may be inserted.
        expires: When the earlier wording would return.
    """
    timeline = timeline_of(rules)
    timeline.require_sound()
    library, calendar = timeline.library, timeline.schema.calendar
    instant = None if commences is None else read_when(commences, calendar, option("commences"))
    book = timeline.latest if instant is None else timeline.book_at(instant)
    entries: dict[str, list[list[str]]] = {}
    changes = (("repeal", repeal), ("replace", clauses), ("reword", reword))
    for action, given in changes:
        for text in [given] if isinstance(given, str) else given:
            clause = _meant(library, book, text)
            entry = [list(_entry(book, clause, action))]
            if entries.setdefault(clause, entry) != entry:
                raise refusal(f"{clause} is named for two different changes")
    moves = {_meant(library, book, text): number.strip() for text, number in (renumber or {}).items()}
    for clause in _vacating_first(moves):
        action, *rest = _entry(book, clause, "renumber")
        entries[clause] = [*entries.pop(clause, []), [action, f"to: {scalar(moves[clause])}", *rest]]
    for clause in dict.fromkeys(map(str.strip, [insert] if isinstance(insert, str) else insert)):
        if clause in entries and clause not in moves:
            raise refusal(f"{clause} is named for two different changes")
        is_freed = any(is_within(clause, old) for old in moves)
        entries.setdefault(clause, []).append(
            list(_new_entry() if is_freed else _entry(book, clause, "insert"))
        )
    if not entries:
        raise refusal(
            "name a clause to replace, insert or repeal",
            hint=f"{command_or_page('rules', 'Rules')} lists them",
        )
    name = name or unused_draft_id(library)
    # A formula that is copied must keep any tests that format 1 implies in it.
    copied = reads(*(book.checked(each) for each in book.names() if book.version(each).clause in entries))
    is_format_1 = any(call.is_term and call.asks is not Asks.VALUE for call in copied.calls)
    lines = [
        "# Edit the wording below, and then give this file to `wemrules preview`.",
        f"format: {1 if is_format_1 else FORMAT}",
        f"id: {scalar(name)}",
        f"title: {scalar(title or 'Amends ' + ', '.join(entries))}",
        commencement_line(instant),
    ]
    if expires is not None:
        lines.append(f"expires: {instant_text(read_when(expires, calendar, option('expires')))}")
    lines += provision_lines(entries)
    result = Draft("\n".join(lines), f"{name}.yaml")
    with_drafts(library, result)  # refuses an id that is unfit or taken, and dates that do not fit
    return result


def commencement_line(instant: int | None) -> str:
    return "# commences: YYYY-MM-DD" if instant is None else f"commences: {instant_text(instant)}"


def provision_lines(entries: Mapping[str, list[list[str]]]) -> Iterator[str]:
    """`entries` has the lines of each stage of each clause. Several stages make a YAML list."""
    yield from ("", "provisions:")
    for clause, stages in entries.items():
        yield f"  {scalar(clause)}:"
        for stage in stages:
            # Comments may come before the action, which starts the item.
            first = next(at for at, line in enumerate(stage) if not line.startswith("#"))
            for at, line in enumerate(stage):
                lead = "- " if at == first else "  "
                yield f"    {lead if len(stages) > 1 else ''}{line}".rstrip()
        yield ""


def unused_draft_id(library: Library) -> str:
    taken = {amendment.id for amendment in library.amendments}
    return next(f"DRAFT_{n}" for n in range(1, len(taken) + 2) if f"DRAFT_{n}" not in taken)


def _meant(library: Library, book: Rulebook, text: str) -> str:
    meant = clauses_meant(library, text)
    return next((each for each in meant if book.is_in_force(each)), meant[0])


def _vacating_first(moves: Mapping[str, str]) -> list[str]:
    """A clause is renumbered only once its new number is free."""
    waits = {old: [other for other in moves if other == new != old] for old, new in moves.items()}
    try:
        return list(TopologicalSorter(waits).static_order())
    except CycleError:
        raise refusal(
            "these clauses take one another's numbers", hint="renumber them in two stages"
        ) from None


def _new_entry() -> Iterator[str]:
    yield from ("action: insert", "summary: A new provision.", "evidence: legible")
    yield from ("# formula: |", "#   name(parameter: Type): unit = ...")


def _entry(book: Rulebook, clause: str, action: str) -> Iterator[str]:
    if action == "insert" and book.is_in_force(clause):
        raise refusal(
            f"{clause} is already in force", hint=f"name it without {option('insert')}, to replace it"
        )
    held = book.provisions.get(clause)
    if action == "insert" and (held is None or held.is_renumbered_or_expired):
        yield from _new_entry()
        return
    if action != "insert" and not book.is_in_force(clause):
        why = (
            f"{held.latest.amendment} repealed it"
            if held and not held.is_renumbered_or_expired
            else book.why_absent(clause) or "it comes later"
        )
        raise refusal(
            f"{clause} is not in force: {why}",
            hint=f"{option('insert')} adds a provision, or brings one back",
        )
    assert held is not None
    yield f"action: {action}"
    yield f"drafted_against: {scalar(held.latest.amendment)}"
    yield f'fingerprint: "{held.fingerprint}"'
    if action in ("repeal", "renumber"):
        yield from (f"summary: {ACTIONS[action].capitalize()}.", "evidence: legible")
    else:
        if held.text:
            yield from ("text: |", *(f"  {line}" for line in held.text.split("\n")))
        if not held.latest.is_reviewed:
            yield "reviewed: no"
        if action == "reword":
            yield from ("restates: yes", *prose_lines("summary", held.summary), "evidence: legible")
        else:
            yield from wording_lines(evolve(held.wording, summary=held.summary))


def wording_lines(version: Version) -> Iterator[str]:
    yield from prose_lines("summary", version.summary)
    remark = "  # legible, once all of the wording is your own" if version.evidence == "reconstructed" else ""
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
