"""Text with words marked as removed or added."""

import re

from attrs import frozen

KEPT, REMOVED, ADDED = "kept", "removed", "added"
_MARKS = {KEPT: ("", ""), REMOVED: ("[-", "-]"), ADDED: ("{+", "+}")}


@frozen
class Piece:
    """A part of a redline, which is `kept`, `removed` or `added`.

    The pieces that are not removed join up to the new text. Each holds the white space before it.
    """

    kind: str
    text: str


Redline = tuple[Piece, ...]


def marked(pieces: Redline) -> str:
    """A redline as plain text, with [-removed words-] and {+added words+}."""
    texts = [re.sub(r"\S.*", r"\g<0>".join(_MARKS[piece.kind]), piece.text) for piece in pieces]
    # The new text's first word has no space before it, to part it from words removed at the start.
    if len(pieces) > 1 and pieces[0].kind == REMOVED and not texts[1][0].isspace():
        texts[0] += " "
    return "".join(texts)
