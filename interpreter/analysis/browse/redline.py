"""Word-level redlines of a provision's wording."""

import re
from difflib import SequenceMatcher
from itertools import groupby

from attrs import field, frozen

from ...language.calendar import as_date, instant_text
from ...timeline.markup import ADDED as ADDED
from ...timeline.markup import KEPT as KEPT
from ...timeline.markup import REMOVED as REMOVED
from ...timeline.markup import Piece as Piece
from ...timeline.markup import Redline as Redline
from ...timeline.markup import marked as marked
from ...timeline.model import BASE, Version
from ...timeline.rulebook import ProvisionInForce
from ..running.records import AS_CELL

# A use such as `price(f, t)`, a number and a clause number each count as one word.
_WORD = re.compile(r"(\s*)([\w.]*(?:\(\w+(?:, *\w+)*\))+|\$?\w+(?:[.'/-]\w+)*%?|[<>]=|\S)")
_SLIGHT = 4


@frozen
class Revision:
    """What one amendment, or the base, does to one provision.

    Attributes:
        action: `insert`, `replace`, `repeal`, `reword`, `reprint` or `illegible`. The base inserts.
        made: The date made, or "" for the base and for a draft that has none; likewise `commences`.
        against: Whose wording it is marked against; "" if there was none.
        note: What it says of itself, if it gives the provision no new wording.
        summary: The redline of the summary; likewise `formula`, and `lists` for the clauses that it names.
        text: The redline of the legal wording, where the rule files hold it.
    """

    clause: str
    amendment: str
    action: str
    made: str
    commences: str
    evidence: str
    assumes: str
    against: str
    note: str
    summary: Redline = field(metadata={AS_CELL: marked})
    formula: Redline = field(metadata={AS_CELL: marked})
    lists: Redline = field(metadata={AS_CELL: marked})
    text: Redline = field(default=(), metadata={AS_CELL: marked})

    @property
    def changes_words(self) -> bool:
        return any(piece.kind != KEPT for piece in (*self.summary, *self.formula, *self.lists, *self.text))


def revision(change: Version, clause: str, held: ProvisionInForce | None) -> Revision:
    """`held` is the provision as the change finds it. `clause` may be a part of what it repeals."""
    old = held.wording if held is not None and held.in_force else None
    new = change if change.sets_wording else None if change.action == "repeal" else old
    texts = [(v.summary, v.formula_text, ", ".join(v.lists or ())) if v else ("", "", "") for v in (old, new)]
    # The base is the starting point, so nothing in it is marked.
    summary, formula, lists = map(redline, texts[change.amendment == BASE], texts[1])
    earlier = change.text_before if change.clause == clause else ""
    earlier = (
        change.text if change.amendment == BASE else earlier or (held.latest.text if held and old else "")
    )
    return Revision(
        clause=clause,
        amendment=change.amendment,
        action=change.action,
        made="" if change.made is None else str(as_date(change.made)),
        commences="" if change.commences is None else instant_text(change.commences),
        evidence=change.evidence,
        assumes=change.assumes,
        against=old.amendment if old else "",
        note="" if change.sets_wording else change.summary,
        summary=summary,
        formula=formula,
        lists=lists,
        text=redline(earlier, change.text) if change.text or change.action == "repeal" else (),
    )


def redline(old: str, new: str) -> Redline:
    """Changes of layout alone are not marked."""
    before, after = _WORD.findall(old), _WORD.findall(new)
    words = [["".join(word.split()) for _, word in side] for side in (before, after)]
    blocks = SequenceMatcher(
        None, words[0], words[1], autojunk=len(before) * len(after) > 10**6
    ).get_opcodes()
    # A stray comma or short word in the midst of a rewritten passage is easier to read as rewritten too.
    kept = [
        tag == "equal"
        and not (
            0 < position < len(blocks) - 1
            and len("".join(words[0][first:stop])) <= _SLIGHT
            and "replace" in (blocks[position - 1][0], blocks[position + 1][0])
        )
        for position, (tag, first, stop, _, _) in enumerate(blocks)
    ]
    pieces = []
    for is_kept, group in groupby(zip(kept, blocks, strict=True), lambda pair: pair[0]):
        run = [block for _, block in group]
        gone, come = before[run[0][1] : run[-1][2]], after[run[0][3] : run[-1][4]]
        for kind, stretch in ((KEPT, come),) if is_kept else ((REMOVED, gone), (ADDED, come)):
            if stretch:
                pieces.append(Piece(kind, "".join(space + word for space, word in stretch)))
    return tuple(pieces)
