"""Word-level redlines of a provision's wording."""

import re
from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import groupby

from attrs import evolve, field, frozen

from ...language.calendar import as_date, instant_text
from ...timeline.markup import ADDED as ADDED
from ...timeline.markup import KEPT as KEPT
from ...timeline.markup import REMOVED as REMOVED
from ...timeline.markup import Piece as Piece
from ...timeline.markup import Redline as Redline
from ...timeline.markup import marked as marked
from ...timeline.model import ACTIONS, BASE, Version, is_within
from ...timeline.resolving.in_force import ProvisionInForce, apply_change
from ...timeline.resolving.timeline import quotes_unheld
from ..results.records import AS_CELL

# A use such as `price(f, t)`, a number and a clause number each count as one word.
_WORD = re.compile(r"(\s*)([\w.]*(?:\(\w+(?:, *\w+)*\))+|\$?\w+(?:[.'/-]\w+)*%?|[<>]=|\S)")
_SLIGHT = 4
# Words with capitals are a defined term, but for one that only begins a sentence.
_CAPITAL = r"(?!(?:An?|The|Each|Any|Every|No|All|If|Where|When|For|In|On|By)\b)[A-Z][\w-]*"
_TERM = rf"{_CAPITAL}(?: (?:of )?{_CAPITAL})+"


@frozen
class EarlierWords:
    """A provision exactly as a change finds it. `lead_ins` has the text of each clause that it is part of."""

    summary: str = ""
    formula: str = ""
    lists: str = ""
    text: str = ""
    lead_ins: Mapping[str, str] = field(factory=dict)


@frozen
class Revision:
    """What one amendment, or the base, does to one provision.

    Attributes:
        action: `insert`, `replace`, `repeal`, `reword`, `reprint`, `illegible`, `renumber`, or `expire` for
            the end of a change that expires. The base inserts.
        made: The date made, or "" for the base and for a draft that has none; likewise `commences`.
        against: Whose wording it is marked against; "" if there was none.
        note: What it says of itself, if it gives the provision no new wording.
        summary: The redline of the summary; likewise `formula`, and `lists` for the clauses that it names.
        text: The redline of the legal wording, where the rule files hold it.
        old_number: With `renumber`, the number that the provision had; likewise `new_number`.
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
    old_number: str = ""
    new_number: str = ""
    _earlier: EarlierWords = field(factory=EarlierWords, eq=False, repr=False)

    @property
    def marks_summary(self) -> bool:
        """Whether its own words are in the redline, and not in its `note`."""
        return self.action in ("insert", "replace", "repeal", "reword", "expire")

    @property
    def verb(self) -> str:
        """What is done to the provision, as in `replaced`."""
        if self.new_number:
            arrives = self.clause == self.new_number
            return f"renumbered from {self.old_number}" if arrives else f"renumbered as {self.new_number}"
        return "expired" if self.action == "expire" else ACTIONS[self.action]

    @property
    def changes_words(self) -> bool:
        return any(piece.kind != KEPT for piece in (*self.summary, *self.formula, *self.lists, *self.text))


def earlier_words(found: Revision) -> EarlierWords:
    return found._earlier


def revision(
    change: Version, clause: str, held: ProvisionInForce | None, restored: ProvisionInForce | None = None
) -> Revision:
    """`held` is the provision as the change finds it, and `restored` is what an expiry leaves.

    `clause` may be a part of what the change repeals or renumbers.
    """
    old = held if held is not None and held.in_force else None
    was = _words(old)
    if change.sets_wording:
        now = _words(ProvisionInForce(change, change))
    elif change.action in ("repeal", "expire"):
        now = _words(restored if change.ends else None)
    else:
        now = (change.summary if change.action == "reword" else was[0], was[1], was[2], change.text)
    if change.text_before and change.clause == clause:
        was = (*was[:3], change.text_before)
    if change.action == "reprint" and change.text:
        was = (*was[:3], change.text)
    # The base is the starting point, so nothing in it is marked.
    was = now if change.amendment == BASE else was
    summary, formula, lists = map(redline, was[:3], now[:3])
    against = old and (old.latest if old.latest.action == "reword" else old.wording).amendment
    return Revision(
        clause=clause,
        amendment=change.amendment,
        action=change.action,
        made="" if change.made is None else str(as_date(change.made)),
        commences="" if change.commences is None else instant_text(change.commences),
        evidence=change.evidence,
        assumes=change.assumes,
        against=against or "",
        note="" if change.sets_wording else change.summary,
        summary=summary,
        formula=formula,
        lists=lists,
        text=text_redline(was[3], now[3]) if now[3] or change.action == "repeal" else (),
        old_number=clause if change.new_number else "",
        new_number=change.renumbered(clause) if change.new_number else "",
        earlier=EarlierWords(*was),
    )


def _words(held: ProvisionInForce | None) -> tuple[str, str, str, str]:
    if held is None or not held.in_force:
        return "", "", "", ""
    return held.summary, held.wording.formula_text, ", ".join(held.wording.lists or ()), held.text


def revisions_by(change: Version, provisions: dict[str, ProvisionInForce]) -> list[Revision]:
    """Applies a change, and gives a revision for each provision that it acts on."""
    before = dict(provisions)
    if not apply_change(provisions, change) and not quotes_unheld(change, provisions):
        return []
    touched = [c for c, held in provisions.items() if held is not before.get(c)] or [change.clause]
    if change.ends:
        # Wording that a later change has already taken the place of goes unnoticed.
        touched = [c for c in touched if c not in before or _state(before[c]) != _state(provisions[c])]
        touched = [c for c in touched if provisions[c].in_force or (c in before and before[c].in_force)]
    if change.new_number:
        touched = [clause for clause in touched if is_within(clause, change.clause)]
    found = []
    for clause in touched:
        own = revision(change, clause, before.get(clause), provisions.get(clause))
        wholes = {c: x.text for c, x in before.items() if x.in_force and clause.startswith(f"{c}(")}
        found.append(evolve(own, earlier=evolve(earlier_words(own), lead_ins=wholes)))
    return found


def _state(held: ProvisionInForce) -> tuple[Version, Version, str]:
    return held.latest, held.wording, held.summary


def text_redline(old: str, new: str) -> Redline:
    """Paragraph by paragraph, so that no change runs from one into the next."""
    pieces: list[Piece] = []
    for before, after in paired(old.splitlines(), new.splitlines()):
        first, *rest = redline(before, after)
        if first.kind == REMOVED and rest and rest[0].kind == KEPT and not rest[0].text[0].isspace():
            first = Piece(REMOVED, first.text + " ")
        if pieces:
            pieces.append(Piece(KEPT if after else REMOVED, "\n"))
        pieces += [first, *rest]
    return tuple(pieces)


def paired(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    """Each paragraph with what it becomes: one that is much like it, or else that begins as it does."""
    for _, first, stop, start, end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        coming = new[start:end]
        for line in old[first:stop]:
            alike = [x for x in coming if SequenceMatcher(None, line.split(), x.split()).ratio() > 0.6]
            alike = alike or [
                x for x in coming if x.split()[0] == line.split()[0] or len(old) == len(new) == 1
            ]
            while alike and coming[0] != alike[0]:
                yield "", coming.pop(0)
            yield line, coming.pop(0) if alike else ""
        yield from (("", line) for line in coming)


def new_text(pieces: Redline) -> str:
    return "".join(piece.text for piece in pieces if piece.kind != REMOVED)


def words_and_terms(terms: Iterable[str]) -> re.Pattern[str]:
    """For `redline`, so that it marks the whole of a defined term or none of it."""
    known = [re.escape(term) for term in sorted(terms, key=len, reverse=True)]
    term = "|".join([*(rf"{each}s?\b(?! [A-Z])" for each in known), _TERM])
    return re.compile(_WORD.pattern.replace(r"(\s*)(", rf"(\s*)((?:{term})(?:['’]s)?|", 1))


def respaced(pieces: Redline, old: str, new: str) -> Redline:
    """The same marks, with white space such that one side is exactly `old` and the other exactly `new`."""
    found: list[Piece] = []
    letters = [(piece.kind, letter) for piece in pieces for letter in "".join(piece.text.split())]
    for kind, letter in (*letters, (KEPT, "")):
        gone, come = old[: len(old) - len(old.lstrip())], new[: len(new) - len(new.lstrip())]
        if gone == come and (kind == KEPT or not found or found[-1].kind == KEPT):
            found.append(Piece(KEPT, gone))
        else:
            gone, come = "" if kind == ADDED else gone, "" if kind == REMOVED else come
            found += [Piece(REMOVED, gone), Piece(ADDED, come)]
        found.append(Piece(kind, letter))
        old = old.removeprefix(gone if kind == ADDED else gone + letter)
        new = new.removeprefix(come if kind == REMOVED else come + letter)
    runs = groupby((piece for piece in found if piece.text), lambda piece: piece.kind)
    return tuple(Piece(kind, "".join(piece.text for piece in run)) for kind, run in runs)


def redline(old: str, new: str, word: re.Pattern[str] = _WORD) -> Redline:
    """Changes of layout alone are not marked."""
    before, after = word.findall(old), word.findall(new)
    words = [["".join(each.split()) for _, each in side] for side in (before, after)]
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
        parts = {KEPT: come} if is_kept else {REMOVED: gone, ADDED: come}
        pieces += [Piece(kind, "".join(map("".join, part))) for kind, part in parts.items() if part]
    return tuple(pieces)
