"""Marked-up words: as they were, as they become, and tidied."""

import re
from collections.abc import Iterable
from itertools import groupby

from ..timeline.markup import ADDED, KEPT, REMOVED, Piece, Redline, marked

# A piece that holds only this is a paragraph break which is itself inserted or deleted.
BREAK = "\n"
_GAP = "\x00"
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u200b\ufeff\ufffe\uffff\ud800-\udfff]")


def tidied(pieces: Iterable[Piece]) -> Redline:
    """With single spaces, none at either end, and like pieces joined, also across a space."""
    found = [
        piece if _is_break(piece) else Piece(piece.kind, re.sub(r"\s+", " ", _CONTROL.sub("", piece.text)))
        for piece in pieces
    ]
    found = _joined(found)
    for at in range(1, len(found) - 1):
        if found[at] == Piece(KEPT, " ") and found[at - 1].kind == found[at + 1].kind:
            found[at] = Piece(found[at - 1].kind, " ")
    found = _joined(found)
    while found and found[0].text == " ":
        del found[0]
    while found and found[-1].text == " ":
        del found[-1]
    if found:
        found[0] = Piece(found[0].kind, found[0].text.lstrip(" "))
        found[-1] = Piece(found[-1].kind, found[-1].text.rstrip(" "))
    return tuple(found)


def _is_break(piece: Piece) -> bool:
    return piece.text == BREAK and piece.kind != KEPT


def _joined(pieces: Iterable[Piece]) -> list[Piece]:
    groups = groupby((each for each in pieces if each.text), lambda each: (each.kind, _is_break(each)))
    return [Piece(kind, re.sub("  +", " ", "".join(x.text for x in group))) for (kind, _), group in groups]


def new_words(pieces: Redline) -> str:
    return _without(pieces, REMOVED)


def old_words(pieces: Redline) -> str:
    return _without(pieces, ADDED)


def _without(pieces: Redline, kind: str) -> str:
    text = "".join(_GAP if piece.kind == kind else piece.text for piece in pieces)
    # Drafters seldom mark the space before the last word of a phrase.
    return " ".join(re.sub(f" {_GAP}+(?=[,.;:)])", "", text).replace(_GAP, "").split())


def kinds_in(pieces: Redline) -> set[str]:
    return {piece.kind for piece in pieces if piece.text != " "}


def less_first(pieces: Redline, count: int) -> Redline:
    """Without the first so many characters."""
    kept = []
    for piece in pieces:
        kept.append(Piece(piece.kind, piece.text[max(count, 0) :]))
        count -= len(piece.text)
    return tidied(kept)


def shown(pieces: Redline) -> Redline:
    """For a reader, who cannot see a paragraph break."""
    return tuple(Piece(piece.kind, "¶") if _is_break(piece) else piece for piece in pieces)


def marked_words(pieces: Redline) -> str:
    return marked(shown(pieces))
