"""Redlines as plain text: [-removed-] and {+added+}, closed on every line so that they survive a pipe."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ...timeline.markup import ADDED, KEPT, REMOVED, Piece, Redline, marked
from ...timeline.model import BASE
from ..figures import LEGEND, bracketed
from ..terminal import width, wrapped

if TYPE_CHECKING:
    from ...analysis.browse.redline import Revision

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


def quotation_lines(text: str, lead: str) -> Iterator[str]:
    """An instrument's own words, which already hold their marks."""
    return _lines((Piece(KEPT, text),), lead, f"{lead}  " if lead.strip() else lead)


def revision_body(revision: "Revision") -> Iterator[str]:
    if revision.note and revision.action != "reword":
        yield from wrapped(revision.note, "  ")
    yield from _lines(revision.text, "  Text: ", "        ")
    arrives = revision.new_number == revision.clause
    if revision.marks_summary or arrives:
        yield from _lines(revision.summary, "  ", "  ")
    if revision.assumes:
        yield from wrapped(f"Assumed: {revision.assumes}", "  ")
    if arrives or (revision.marks_summary and revision.action != "reword"):
        yield from _lines(revision.lists, "  Lists: ", "         ")
        yield from _lines(revision.formula, "    ", "        ")


def redlines_text(revisions: Sequence["Revision"], commences: str) -> Iterator[str]:
    """A revision says when it commences only if that is not `commences`."""
    for each in (each for each in revisions if each.action != "reprint"):
        owner = "the base wording" if each.against == BASE else f"{each.against}'s wording"
        restated = each.action == "replace" and not each.changes_words
        verb, against = "no change" if restated else each.verb, each.against and f"against {owner}"
        start = "" if each.commences == commences else f"from {each.commences}"
        yield from wrapped(f"{each.clause}   {bracketed(verb, against, start, each.evidence)}", "", "    ")
        if not restated:
            yield from revision_body(each)
        yield ""
    if reprinted := [each.clause for each in revisions if each.action == "reprint"]:
        yield from (*wrapped(", ".join(reprinted), "Reprinted: "), "")
    if any(each.changes_words for each in revisions):
        yield LEGEND
    elif not any(each.new_number for each in revisions):
        yield "No change to any wording."
