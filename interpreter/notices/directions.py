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
_QUOTES = "\"'“”‘’"  # noqa: RUF001


@frozen(eq=False)
class Direction:
    """`clauses` are those that it acts on or, if its `action` is unknown, the first that it names."""

    words: str
    action: str
    clauses: tuple[str, ...]


def read_direction(words: str, style: NoticeStyle) -> Direction:
    number = style.direction_number.match(words)
    said = words[number.end() if number else 0 :].strip(ENDINGS + " ")
    reference = f"(?-i:{style.reference})"  # or 1.2.3a would pass, and be taken for 1.2.3
    slots = {"clause": rf"{reference}(?:(?:,|,? and) {reference})*", "place": reference, "words": ".+"}
    # Quotation marks and commas vary from one direction to the next.
    plain = re.sub(f"[{_QUOTES}]|,(?= [a-z]{{2}})", "", said)
    for action, forms in style.directions.items():
        for form in forms:
            if found := re.fullmatch(form_pattern(form, slots), plain, re.IGNORECASE):
                clauses = re.findall(style.reference, found.groupdict().get("clause", ""))
                return Direction(words, action, tuple(clauses))
    return Direction(words, UNKNOWN_ACTION, tuple(re.findall(style.reference, said)[:1]))


def carried_out(direction: Direction, passages: Sequence[Passage], style: NoticeStyle) -> Iterator[Passage]:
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
            if rest and not direction.words.endswith("."):
                bare = _doubted(bare, "The direction seems to go on, and may do more or less than delete it.")
            yield evolve(bare, change=UNCLEAR if bare.doubts else DELETED)
        elif not any(is_within(each.clause, clause) for each in rest):
            yield _doubted(bare, "The direction is not followed by the words that it calls for.")
    for each in rest:
        is_term = not (style.clause.match(each.clause) or style.appendix.match(each.clause))
        is_named = any(is_within(each.clause, clause) for clause in clauses) if clauses else is_term
        if change == DELETED or not (each.clause and is_named):
            yield _doubted(each, "It follows a direction that does not call for it.")
        elif kinds_in(each.pieces) - {KEPT}:
            yield _doubted(each, "It has mark-up as well as a direction.")
        elif style.omission.search(each.new_words):
            yield _doubted(each, "It has dots, so some words may not be set out.")
        elif not each.number and each.new_words.startswith(tuple(_QUOTES)):
            yield _doubted(each, "It begins with a quotation mark, which may be no part of its words.")
        elif change == AMENDED and each.change != UNCLEAR and style.blank == each.new_words.rstrip(".") != "":
            yield evolve(each, pieces=(Piece(ADDED, each.new_words),), change=DELETED)
        else:
            pieces = tuple(Piece(ADDED, piece.text) for piece in each.pieces)
            yield evolve(each, pieces=pieces, change=UNCLEAR if each.change == UNCLEAR else change)


def _doubted(passage: Passage, why: str) -> Passage:
    return evolve(passage, change=UNCLEAR, doubts=(*passage.doubts, why))
