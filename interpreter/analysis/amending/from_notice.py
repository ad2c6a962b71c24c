"""Starts an amendment from a notice. It writes no formula from prose."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve, frozen

from ...language.calendar import DAY, instant_text, read_moment
from ...language.diagnostics import capped, counted, refusal
from ...notices.folder import provision_for
from ...notices.model import DELETED, INSERTED, UNCHANGED, UNCLEAR, Notice, Passage
from ...notices.reading import read_notice
from ...runtime.options import either, option
from ...timeline import drafts
from ...timeline.drafts import Draft
from ...timeline.loading import FORMAT
from ...timeline.model import Version, is_within
from ...timeline.rulebook import provisions_after
from ...timeline.selection import PathLike, Rules, When, read_when, timeline_of
from ...timeline.timeline import NEVER, legal_order
from .draft import SCHEMA_FILE, prose_lines, scalar, wording_lines

# Each provision in force, as the version that worded it and the last to change it.
Held = Mapping[str, tuple[Version, Version]]
_LOST = "The notice's mark-up is lost or unclear here, so its old and new words may run together."


@frozen
class NoticeDraft(Draft):
    """A `Draft` that was started from a notice.

    Attributes:
        warnings: What could not be read for certain, and what has no entry. Its comments say more.
    """

    warnings: tuple[str, ...] = ()


def draft_from_notice(
    notice: PathLike,
    *,
    name: str | None = None,
    title: str = "",
    commences: When | None = None,
    rules: Rules | None = None,
) -> NoticeDraft:
    """An amendment with a notice's id, dates and new words, and each formula as it stood before.

    Every entry whose words changed has `reviewed: no`, which `check` and runs report until it is changed.

    Args:
        notice: A text, Markdown, Word or PDF file.
        name: Its id, in place of the notice's own. Likewise `commences`.
    """
    rules = rules or Rules()
    timeline, found = timeline_of(rules), read_notice(notice, rules=rules)
    timeline.require_sound()
    library, calendar = timeline.library, timeline.schema.calendar
    if not any(each.clause for each in found.passages):
        raise refusal(f"no clause number stands at the head of a line in {found.path}")
    if not (name := name or found.id):
        raise refusal(
            f"{found.path} has no heading that gives its id",
            hint=f"give one with {either(command='--id', python='`name`')}",
        )
    instant = read_moment(found.commences, calendar.day_starts)
    instant = instant if commences is None else read_when(commences, calendar, option("commences"))
    made = read_moment(found.made, 0)
    order = NEVER if instant is None else instant, NEVER if made is None else made // DAY
    earlier = (x for x in timeline.changes if x.amendment != found.id and legal_order(x) <= order)
    provisions = provisions_after(library.base, (x for x in earlier if timeline.starts[x] != NEVER))
    held = {clause: (each.wording, each.latest) for clause, each in provisions.items() if each.in_force}
    entries, omitted = _entries(found, held)
    changed = [clause for clause, lines in entries.items() if "action: reprint" not in lines]
    lines = [
        f"# yaml-language-server: $schema={SCHEMA_FILE.as_uri()}",
        "# Started from a notice. Each formula is as it stood before. Make it say what the new text does,",
        "# correct the summary, and then change `reviewed: no` to `reviewed: yes`.",
        f"format: {FORMAT}",
        f"id: {scalar(name)}",
        f"title: {scalar(title or 'Amends ' + (', '.join(capped(changed, 6)) or 'nothing'))}",
        f"made: {found.made}" if found.made else "# made: YYYY-MM-DD",
        "# commences: YYYY-MM-DD" if instant is None else f"commences: {instant_text(instant)}",
        "",
        "provisions:",
    ]
    for clause, entry in entries.items():
        lines += [f"  {scalar(clause)}:", *(f"    {line}".rstrip() for line in entry), ""]
    for note in omitted:
        lines += [*_comment(note), ""]
    warnings = [*found.warnings, *_warnings(found, omitted)]
    result = Draft("\n".join(lines), f"{name}.yaml")
    others = tuple(each for each in library.amendments if each.id != name or name != found.id)
    drafts.with_drafts(evolve(library, amendments=others), result)  # refuses an id that is unfit or taken
    if any(each.id == found.id for each in library.amendments):
        warnings.append(
            f"the rules already have {found.id}, so this starts from the wording before it, "
            "and can take the place of its rule file but not run beside it"
        )
    return NoticeDraft(result.text, result.name, tuple(warnings))


def _warnings(notice: Notice, omitted: Sequence[str]) -> Iterator[str]:
    if doubted := [each.where for each in notice.passages if each.doubts]:
        places = ", ".join(capped(list(dict.fromkeys(doubted)), 5))
        count = counted(len(doubted), "passage")
        yield f"{notice.path}: there is doubt about {count} ({places}), as the comments say"
    if omitted:
        yield f"{notice.path}: some of it has no entry, and the draft's last comments say what and why"


def _entries(notice: Notice, held: Held) -> tuple[dict[str, list[str]], list[str]]:
    """The lines of each entry, and notes of what has none."""
    groups: dict[str, list[Passage]] = {}
    new: list[str] = []
    for passage in (each for each in notice.passages if each.clause):
        clause = provision_for(passage.clause, {*held, *new})
        # A new part is a provision of its own, unless it is in a new clause or takes an old part's number.
        is_fresh = not any(x.clause == passage.clause and x is not passage for x in notice.passages)
        if passage.is_placed and passage.change == INSERTED and is_fresh and clause not in new:
            clause = passage.clause
            new.append(clause)
        groups.setdefault(clause, []).append(passage)
    entries, omitted, unheld = {}, [], []
    for clause, passages in groups.items():
        within = [x for x in notice.passages if x.clause and is_within(x.clause, clause)]
        is_deleted = all(x.change == DELETED for x in within) and any(
            x.clause == clause and x.is_placed for x in within
        )
        if is_deleted and clause not in held:
            unheld.append(clause)
            parts = [part for part in held if is_within(part, clause) and part not in groups]
            entries |= {part: list(_entry(part, [], held, is_deleted=True)) for part in parts}
        elif clause in held or any(each.change != UNCHANGED for each in passages):
            entries[clause] = list(_entry(clause, passages, held, is_deleted=is_deleted))
    if unheld:
        omitted.append(f"The notice deletes these, which the rulebook does not hold: {', '.join(unheld)}.")
    for each in (each for each in notice.passages if not each.clause):
        words = textwrap.shorten(f"{each.number} {each.new_words or each.old_words}", 70, placeholder=" ...")
        omitted.append(f"No entry for '{words}' ({each.change}). {' '.join(each.doubts)}")
    return entries, omitted


def _entry(clause: str, passages: Sequence[Passage], held: Held, *, is_deleted: bool) -> Iterator[str]:
    changes = {each.change for each in passages}
    doubts = list(dict.fromkeys(doubt for each in passages for doubt in each.doubts))
    for doubt in doubts:
        yield from _comment(f"Doubt: {doubt}")
    if changes == {UNCHANGED}:
        yield from ("action: reprint", "summary: Shown unchanged.", "evidence: legible")
        return
    wording, latest = held.get(clause, (None, None))
    if wording is None and changes != {INSERTED}:
        yield "# The rulebook does not hold this clause, so it is inserted whether or not it is new."
    has_wording = wording is not None and bool(
        wording.formulas or wording.lists is not None or wording.is_calendar
    )
    labels = {label for each in passages for label in each.labels}
    is_summary = bool(labels & {"summary", "description"})
    action = (
        "repeal" if is_deleted else "insert" if wording is None else "replace" if has_wording else "reword"
    )
    yield f"action: {action}"
    yield "reviewed: no"
    if latest is not None:
        yield f"drafted_against: {scalar(latest.amendment)}"
    old, new = (_text(clause, passages, is_new=is_new) for is_new in (False, True))
    is_unmarked = old == new and (UNCLEAR in changes or not is_deleted)
    for key, text in (("text_before", [] if is_unmarked else old), ("text", [] if is_deleted else new)):
        if text and not is_summary:
            yield from (f"{key}: |", *(f"  {line}" for line in text))
    assumes = _LOST if UNCLEAR in changes or (is_deleted and old == new and passages) else ""
    own_summary = " ".join(new) if is_summary and not is_deleted else ""
    if wording is not None and action == "replace":
        evidence = "reconstructed" if assumes else wording.evidence
        assumes = f"{wording.assumes} {assumes}".strip()
        yield from wording_lines(
            evolve(wording, summary=own_summary or wording.summary, evidence=evidence, assumes=assumes)
        )
        return
    summary = "Repealed." if is_deleted else wording.summary if wording else "Not yet summarised."
    yield from prose_lines("summary", own_summary or summary)
    yield from (
        ("evidence: reconstructed", *prose_lines("assumes", assumes)) if assumes else ["evidence: legible"]
    )
    if action == "insert":
        yield from ("# formula: |", "#   name(parameter: Type): unit = ...")


def _text(clause: str, passages: Sequence[Passage], *, is_new: bool) -> list[str]:
    """A line for each passage. Parts keep their numbers."""
    lines = []
    for each in passages:
        number = "" if each.clause == clause and each.is_placed else each.number
        if words := each.new_words if is_new else each.old_words:
            lines.append(f"{number} {words}".strip())
    return lines


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="# ", break_long_words=False)
