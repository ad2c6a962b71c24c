"""Redlines as plain text: [-removed-] and {+added+}, closed on every line so that they survive a pipe."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ..analysis.browse.redline import ADDED, KEPT, REMOVED, Piece, Redline, Revision, marked
from ..timeline.model import BASE
from .terminal import width, wrapped

if TYPE_CHECKING:
    from ..analysis.browse.history import Edition

LEGEND = "[-removed-] {+added+}"
HISTORY_COLUMNS = (
    *("clause", "amendment", "action", "made", "commences", "until", "status", "evidence"),
    *("summary", "formula", "lists", "note", "text", "notice", "unencoded"),
)
_MARKS = {KEPT: ("", ""), REMOVED: ("[-", "-]"), ADDED: ("{+", "+}")}
_SPAN = re.compile(r"\[-.*?-\]|\{\+.*?\+\}")


def _lines(pieces: Redline, first: str, rest: str) -> Iterator[str]:
    """Long lines are broken between words, and a mark that is open there is closed and opened again."""
    for line in marked(pieces).splitlines():
        indent = " " * (len(line) - len(line.lstrip()))
        current, lead, mark = "", first + indent, ("", "")
        for word in line.split():
            if current and len(lead + current) + len(word) + 3 > width():
                yield lead + current + mark[1]
                current, lead = mark[0], rest + indent
            elif current:
                current += " "
            current += word
            unclosed = _SPAN.sub("", current)
            mark = next((pair for pair in _MARKS.values() if pair[0] and pair[0] in unclosed), ("", ""))
        yield (lead + current).rstrip()


def quotation_lines(text: str, lead: str = "  │ ") -> Iterator[str]:
    """An instrument's own words, which already hold their marks."""
    return _lines((Piece(KEPT, text),), lead, lead + "  " * bool(lead.strip()))


def revision_body(revision: Revision) -> Iterator[str]:
    if revision.note and revision.action != "reword":
        yield from wrapped(revision.note, "  ")
    yield from _lines(revision.text, "  Text: ", "        ")
    arrives = revision.new_number == revision.clause
    yield from _lines(revision.summary, "  ", "  ") if revision.marks_summary or arrives else ()
    if revision.assumes:
        yield from wrapped(f"Assumed: {revision.assumes}", "  ")
    if arrives or (revision.marks_summary and revision.action != "reword"):
        yield from _lines(revision.lists, "  Lists: ", "         ")
        yield from _lines(revision.formula, "    ", "        ")


def redlines_text(revisions: Sequence[Revision], commences: str) -> Iterator[str]:
    """A revision says when it commences only if that is not `commences`."""
    for each in (each for each in revisions if each.action != "reprint"):
        owner = "the base wording" if each.against == BASE else f"{each.against}'s wording"
        restated = each.action == "replace" and not each.changes_words
        notes = ["no change" if restated else each.verb, each.against and f"against {owner}"]
        notes += [f"from {each.commences}" * (each.commences != commences), each.evidence]
        yield from wrapped(f"{each.clause}   [{', '.join(filter(None, notes))}]", "", "    ")
        yield from () if restated else revision_body(each)
        yield ""
    if reprinted := [each.clause for each in revisions if each.action == "reprint"]:
        yield from (*wrapped(", ".join(reprinted), "Reprinted: "), "")
    if any(each.changes_words for each in revisions):
        yield LEGEND
    elif not any(each.new_number for each in revisions):
        yield "No change to any wording."


def history_text(editions: Sequence["Edition"]) -> Iterator[str]:
    groups = [list(group) for _, group in groupby(editions, lambda edition: edition.revision.clause)]
    unamended = [group for group in groups if group[-1].revision.amendment == BASE and len(groups) > 1]
    if len(unamended) == len(groups):
        unamended = []
    for group in (group for group in groups if group not in unamended):
        clause = group[0].revision.clause
        yield from (clause, "─" * len(clause))
        for edition in group:
            author, status = _edition_heading(edition)
            fits = len(author + status) + 3 <= width()
            yield from [f"{author}   {status}"] if fits else [author, f"  {status}"]
            yield from revision_body(edition.revision)
            yield from quotation_lines(edition.notice)
            yield ""
    if unamended:
        yield from wrapped(", ".join(group[0].revision.clause for group in unamended), "Never amended: ")
    # The last of each clause's notes is the same one, on how complete the register is.
    notes = [each.unencoded for each in editions if each.unencoded]
    for note in dict.fromkeys([*(n for own in notes for n in own[:-1]), *(own[-1] for own in notes)]):
        yield from wrapped(note, "", "  ")
    if not editions:
        yield "It has no version in these rules."
    elif any(edition.revision.changes_words for edition in editions):
        yield f"Each version is marked against the one before it: {LEGEND}"


def _edition_heading(edition: "Edition") -> tuple[str, str]:
    revision = edition.revision
    if revision.amendment == BASE:
        author = "Base rules"
    else:
        dates = dates_text(revision.made, revision.commences)
        dates = f"at {revision.commences}" if revision.action == "expire" else dates
        author = f"{revision.amendment}: {revision.verb}, {dates}"
    status = edition.status
    if status == "superseded" and edition.until:
        status = f"in force until {edition.until}"
    elif status == "never in force":
        status = f"NEVER IN FORCE, superseded at once by {edition.ended_by}"
    return author, f"[{', '.join(filter(None, [status, revision.evidence, edition.remark]))}]"


def dates_text(made: str, commences: str) -> str:
    return ", ".join(
        [f"made {made}" if made else "not made", f"commences {commences}" if commences else "no commencement"]
    )


def history_rows(editions: Sequence["Edition"]) -> Iterator[list[str]]:
    for each in editions:
        own = each.revision
        dates = own.made, own.commences, each.until
        redlines = map(marked, (own.summary, own.formula, own.lists))
        words = *redlines, own.note, marked(own.text), each.notice, " ".join(each.unencoded)
        yield [own.clause, own.amendment, own.action, *dates, each.status, own.evidence, *words]
