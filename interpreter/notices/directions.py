"""Directions, such as "Delete clause 1.2.3", which later instruments give in place of mark-up."""

import re
from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from ..timeline.markup import ADDED, KEPT, Piece
from ..timeline.model import is_within
from .heading import form_pattern
from .model import AMENDED, DELETED, INSERTED, UNCLEAR, Passage
from .style import NoticeStyle
from .words import kinds_in

REPLACE, INSERT, DELETE, UNKNOWN_ACTION = "replace", "insert", "delete", "unknown"
_CHANGES = {REPLACE: AMENDED, INSERT: INSERTED, DELETE: DELETED}
ENDINGS = ".:;-–—"  # noqa: RUF001


@frozen(eq=False)
class Direction:
    """`clauses` are those that it acts on or, if its `action` is unknown, the first that it names."""

    words: str
    action: str
    clauses: tuple[str, ...]


def read_direction(words: str, style: NoticeStyle) -> Direction:
    number = style.direction_number.match(words)
    said = words[number.end() if number else 0 :].strip(ENDINGS + " ")
    slots = {"clause": rf"{style.reference}(?:(?:,|,? and) {style.reference})*", "words": ".+"}
    # Quotation marks and commas vary from one direction to the next.
    plain = re.sub("[\"'“”‘’]|,(?= [a-z]{2})", "", said)  # noqa: RUF001
    for action, forms in style.directions.items():
        for form in forms:
            if found := re.fullmatch(form_pattern(form, slots), plain, re.IGNORECASE):
                clauses = re.findall(style.reference, found.groupdict().get("clause", ""))
                return Direction(words, action, tuple(clauses))
    return Direction(words, UNKNOWN_ACTION, tuple(re.findall(style.reference, said)[:1]))


def carried_out(direction: Direction, passages: Sequence[Passage]) -> Iterator[Passage]:
    """What a direction does. The first passage is its own, with any unnumbered words that follow it."""
    own, *rest = (evolve(each, action=direction.action, direction=direction.words) for each in passages)
    clauses, change = direction.clauses, _CHANGES.get(direction.action)
    if change is None:
        why = "is of no known form" if direction.action == UNKNOWN_ACTION else "changes only some words"
        for clause in clauses or [""]:
            named = evolve(own, clause=clause, is_placed=direction.action != UNKNOWN_ACTION)
            yield _doubted(named, f"The direction {why}, so it is not carried out.")
        yield from (_doubted(each, "It follows a direction that is not carried out.") for each in rest)
        return
    if own.pieces:
        is_its_text = len(clauses) == 1 and change != DELETED
        rest.insert(0, evolve(own, clause=clauses[0], is_placed=True) if is_its_text else own)
    elif rest:
        rest[0] = evolve(rest[0], doubts=(*own.doubts, *rest[0].doubts))
    for clause in clauses or ([] if rest else [""]):
        bare = evolve(own, clause=clause, is_placed=bool(clause), pieces=())
        if change == DELETED and clause:
            yield evolve(bare, change=UNCLEAR if own.doubts else DELETED)
        elif not any(is_within(each.clause, clause) for each in rest):
            yield _doubted(bare, "The direction is not followed by the words that it calls for.")
    for each in rest:
        is_named = any(is_within(each.clause, clause) for clause in clauses) or not clauses
        if change == DELETED or not (each.clause and is_named):
            yield _doubted(each, "It follows a direction that does not call for it.")
        elif kinds_in(each.pieces) - {KEPT}:
            yield _doubted(each, "It has mark-up as well as a direction.")
        else:
            pieces = tuple(Piece(ADDED, piece.text) for piece in each.pieces)
            yield evolve(each, pieces=pieces, change=UNCLEAR if each.change == UNCLEAR else change)


def _doubted(passage: Passage, why: str) -> Passage:
    return evolve(passage, change=UNCLEAR, doubts=(*passage.doubts, why))
