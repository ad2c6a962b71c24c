"""Gathers a notice's lines into passages, each under the number that heads it."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from attrs import define, evolve, field, frozen

from ..timeline.markup import ADDED, KEPT, REMOVED, Piece, Redline
from .directions import ENDINGS, UNKNOWN_ACTION, Direction, read_direction
from .heading import is_commencement, speaks_of_commencing
from .model import MarkedLine
from .numbering import PartCounter, Placing
from .style import NoticeStyle
from .words import BREAK, kinds_in, less_first, new_words, old_words, tidied

_CLOSED = re.compile(r"(?:[.;\]]|[;,] (?:and|or|less|plus)|[;,] (?:divided|multiplied) by)[\"”’)]?$")
_BREAKS_OFF = re.compile(r"(?:\b[a-z]+|,|^If)$")
_ODD_NUMBER = re.compile(r"(?:\((?:\w|[ivxIVX]+)\)|(?:[a-z]|\d\d?|[ivx]+)\)|[A-Za-z]\.) ")
_DEFINES = re.compile(r"(?!Where|Note)[\"“A-Z\d][^.:;,]{0,80}(?:: \S| means )")
_FOOTNOTE_MARKS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LONGEST_HEAD, _LONGEST_TITLE, _LONGEST_DIRECTION = 200, 10, 12


@frozen
class _Head:
    """What a line begins with. `clause` is "" for a part, which has yet to be placed."""

    number: str
    clause: str


@define(kw_only=True)
class Gathered:
    """A passage whose lines are still being added.

    Attributes:
        number_kind: Whether its number is marked.
        has_unread: Whether any of its lines holds something that is not understood.
        direction: The one that it comes under.
    """

    placing: Placing
    number: str
    number_kind: str
    where: str
    pieces: list[Piece]
    doubts: list[str] = field(factory=list)
    old_number: str = ""
    has_unread: bool = False
    direction: Direction | None = None


def _text(pieces: Redline) -> str:
    return new_words(pieces) or old_words(pieces)


class Gatherer:
    """`opening` is the lines before the first clause, and `titles` are the unnumbered headings after it.

    `passed_over` has the lines after the opening that are in no passage, such as those headings.
    """

    def __init__(self, style: NoticeStyle, *, is_extract: bool) -> None:
        self._style, self._is_extract = style, is_extract
        self._counter = PartCounter(style.parts, is_extract=is_extract)
        number = style.reference
        self._clause_head = re.compile(rf"(?P<clause>{number})\.?[{_FOOTNOTE_MARKS}]*(?= |$|[A-Z][a-z]|\[)")
        self._awaits_clause = re.compile(rf"(?:\b{style.citing.pattern}|{number}(?:,| and| or| to))$")
        self._awaits_part = re.compile(
            rf"(?:\b{style.citing.pattern}|(?<![\w)])\(\w{{1,3}}\)(?:,| and| or| to))$"
        )
        self._names_clause = re.compile(rf"(?:\S+ ){{0,2}}?{number}(?=[.:]|$| [A-Z])")
        self._in_glossary = self._after_omission = False
        self._last: MarkedLine | None = None
        self._before = ""
        self._changed_at: dict[str, str] = {}
        self.opening: list[MarkedLine] = []
        self.passages: list[Gathered] = []
        self.titles: list[str] = []
        self.passed_over: list[MarkedLine] = []
        self._direction: Direction | None = None
        self._awaits_direction = False

    def read(self, lines: Sequence[MarkedLine]) -> None:
        at = 0
        while at < len(lines):
            line, text = lines[at], _text(lines[at].pieces)
            if count := self._directed(lines[at : at + _LONGEST_DIRECTION]):
                at += count
                continue
            at += 1
            if self._style.omission.fullmatch(text) and not line.label and kinds_in(line.pieces) == {KEPT}:
                self._after_omission = True
                if self._direction:
                    self.passages[-1].doubts.append("Dots follow it, so some words may not be set out.")
            elif text in self._style.glossary:
                self._in_glossary, self._before = True, "."
            elif self.passages and is_commencement(text, self._style):
                self.titles.append(text)
                self._before = "."
            else:
                if not self._headed(line):
                    self._unheaded(line, text, lines[at] if at < len(lines) else None)
                self._last, self._before, self._after_omission = line, text[-_LONGEST_HEAD:], False
                continue
            self.passed_over.append(line)

    def _directed(self, lines: Sequence[MarkedLine]) -> int:
        """Reads any direction, or heading of directions, that these lines begin with. Returns its length."""
        style, line, text = self._style, lines[0], _text(lines[0].pieces)
        number = style.direction_number.match(text)
        said = text[number.end() if number else 0 :].lstrip()
        is_fresh = number or line.starts or line.is_apart or self._is_closed or self._awaits_direction
        # The words that a direction calls for may end in a formula, with no stop.
        if line.label or not (is_fresh or (self._direction and style.direction_opening.match(said))):
            return 0
        if style.direction_heading.fullmatch(said):
            self.titles.append(text)
            self.passed_over.append(evolve(line, doubts=(*line.doubts, f"No direction follows '{text}'.")))
            self._awaits_direction, self._before = True, "."
            return 1
        is_next_item = self._direction and number and said[:1].isupper() and not self._head(text, line)
        is_awaited = self._awaits_direction and (number or not self._head(text, line))
        self._awaits_direction = False
        if not (is_awaited or is_next_item or style.direction_opening.match(said)):
            return 0
        taken = [line]
        for more in lines[1:]:
            if text.rstrip("\"'”’").endswith(tuple(ENDINGS)) or more.starts or more.is_apart:
                break
            text += " " + _text(more.pieces)
            taken.append(more)
        direction = read_direction(text, style)
        # Among clauses that are set out, "Add the amount in clause 1.2" is likely to be the words of one.
        is_stray = bool(self.passages) and not (self._direction or is_awaited)
        if is_stray and direction.action == UNKNOWN_ACTION:
            return 0
        if is_awaited:
            self.passed_over[-1] = evolve(self.passed_over[-1], doubts=self.passed_over[-1].doubts[:-1])
        doubts = [doubt for each in taken for doubt in each.doubts]
        if any(kinds_in(each.pieces) != {KEPT} for each in taken):
            doubts.append("Words of the direction are themselves struck out or underlined.")
        if is_stray:
            doubts.append(
                "It seems to change another clause, but the clauses before it are set out with no direction."
            )
        self._direction = direction
        clause = direction.clauses[0] if direction.clauses else ""
        # A part that follows is numbered within the clause that holds it.
        self._counter.begin(clause.rpartition("(")[0] or clause)
        self._begin(evolve(line, doubts=tuple(doubts)), Placing("", False), ())
        self._in_glossary = not clause
        self._last, self._before, self._after_omission = None, ".", False
        if is_stray:
            self._direction = None
            self._counter.begin("")
        return len(taken)

    def _headed(self, line: MarkedLine) -> bool:
        """Begins a passage, if the line has a number at its head."""
        new, old = (self._head(words(line.pieces), line) for words in (new_words, old_words))
        head = new or old
        if head is None or not (head.clause or self.passages):
            return False
        pieces, kind = _after_number(line.pieces, old.number if old else "", new.number if new else "")
        if head.clause:
            placing = self._counter.begin(head.clause)
        else:
            whole = [kinds_in(line.pieces), kinds_in(tuple(self.passages[-1].pieces))]
            opens = self._before.endswith(":")
            is_closed = opens or self._is_closed or self._ends_in_omission()
            placing = self._counter.part(
                head.number,
                indent=line.indent,
                opens=opens,
                follows_a_break=self._is_extract and not is_closed,
                replaces={ADDED} in whole or {REMOVED} in whole or kind != KEPT,
            )
        if self._is_extract and (head.clause or not placing.clause):
            self._note_a_break()
        self._begin(line, placing, pieces, head.number, kind)
        passage = self.passages[-1]
        if head.clause and kind == KEPT and kinds_in(pieces) - {KEPT}:
            first = self._changed_at.setdefault(head.clause, line.where)
            if first != line.where:
                passage.doubts.append(f"It is changed at {first} too, perhaps from another date.")
        if old and new and (bool(old.clause) != bool(new.clause) or not placing.is_placed):
            if old.number != new.number:
                passage.doubts.append(f"Its number was once {old.number}")
        elif old and new and old.number.rstrip(".") != new.number.rstrip("."):
            passage.old_number = old.number
            if not head.clause and not any(
                x.pattern.fullmatch(old.number) and x.pattern.fullmatch(new.number) for x in self._style.parts
            ):
                passage.doubts.append(f"It moves from another level, where it was {old.number}")
        elif (
            kind == REMOVED and kinds_in(pieces) - {REMOVED} and self._follows_a_changed_part(placing.clause)
        ):
            passage.doubts.append("Only its old number is shown, and it may now have another.")
        return True

    def _follows_a_changed_part(self, clause: str) -> bool:
        parent = clause.rpartition("(")[0]
        earlier = (x for x in self.passages[:-1] if parent and x.placing.clause.rpartition("(")[0] == parent)
        return any(each.number_kind != KEPT for each in earlier)

    @property
    def _is_closed(self) -> bool:
        """Whether the line before ends a sentence or an item, or stands for omitted words."""
        return self._after_omission or bool(_CLOSED.search(self._before))

    def _note_a_break(self) -> None:
        if self.passages and not self._is_closed and _BREAKS_OFF.search(self._before):
            self.passages[-1].doubts.append("It breaks off, so the rest of it may be missing.")

    def _ends_in_omission(self) -> bool:
        return self._style.omission.fullmatch(_text(tidied(self.passages[-1].pieces[-3:]))) is not None

    def _head(self, text: str, line: MarkedLine) -> _Head | None:
        style, text = self._style, text[:_LONGEST_HEAD]
        if line.label:
            return _Head(line.label, line.label.rstrip(":.")) if text.startswith(line.label) else None
        is_fresh = line.starts or self._is_closed or not self._before
        if found := self._clause_head.match(text):
            rest, has_stop = text[found.end() :].lstrip(), found[0] != found["clause"]
            is_cited = not line.starts and self._awaits_clause.search(self._before)
            # Such as "1.5 times the price", or a reference that happens to begin a line.
            reads_on = (
                rest[:1].islower() and not (has_stop and is_fresh) and not ("(" in found[0] and line.starts)
            )
            is_figure = re.fullmatch(r"\d+\.\d+", found[0]) and not (
                is_fresh and re.match(r"[A-Z][a-z]|\[", rest) and not (line.is_row and self.passages)
            )
            # A printed page shows for sure whether the line before was full.
            is_wrapped = not (self._is_extract or is_fresh or line.is_apart) and _BREAKS_OFF.search(
                self._before
            )
            if is_cited or reads_on or is_figure or is_wrapped:
                return None
            self._in_glossary = False
            return _Head(found[0], found["clause"])
        if (found := style.appendix.match(text)) and (is_fresh or line.is_apart):
            self._in_glossary = False
            return _Head(found[0], found[1])
        if found := style.term.match(text):
            # Outside the glossary, one word and a colon is more likely to explain a symbol.
            is_term = self._in_glossary or (self.passages and " " in found[1] and text[found.end() :].strip())
            if is_term and (is_fresh or line.is_apart):
                return _Head(found[0], found[1])
        if line.starts or not self._awaits_part.search(self._before):
            for level in style.parts:
                found = level.pattern.match(text)
                # A figure or a bracket may end a sentence that has run on from the line before.
                if found and not re.match(r"[\d,;.:)(]", text[found.end() :]):
                    runs_on = not (is_fresh or line.is_apart or self._before.endswith((":", ",")))
                    return None if runs_on and found[1].isdecimal() else _Head(found[0], "")
        return None

    def _unheaded(self, line: MarkedLine, text: str, following: MarkedLine | None) -> None:
        if not self.passages:
            self.opening.append(line)
            return
        is_new = line.starts or line.is_apart
        is_closed, opens = self._is_closed, self._before.endswith(":")
        if is_new and is_closed and self._in_glossary and _DEFINES.match(text):
            self._counter.begin("")
            self._begin(
                line, Placing("", False, "It may define a term, in a form that is not read."), line.pieces
            )
            return
        if is_new and (is_closed or opens):
            line = evolve(line, doubts=(*line.doubts, *self._strays(text)))
        is_after_words = is_closed and self._last is not None
        if (
            is_new
            and self._is_title(text, following)
            and (is_after_words or self.titles[-1:] == [self._before])
        ):
            self.titles.append(text)
            if kinds_in(line.pieces) != {KEPT}:
                self._begin(line, Placing("", False, "It is a heading with no number."), line.pieces)
            else:
                self.passed_over.append(line)
        elif line.is_item and (is_closed or opens) and self._is_extract:
            self._begin(line, self._counter.lost_item(goes_deeper=opens), line.pieces)
        elif (
            is_new
            and is_closed
            and self._counter.depth
            and self.passages[-1].number
            and text != self._style.blank
        ):
            self._begin(line, self._counter.closing_words(), line.pieces)
        else:
            last = self.passages[-1]
            if last.pieces and last.pieces[-1].text != BREAK and not (self._last and self._last.runs_on):
                last.pieces.append(Piece(KEPT, " "))
            last.pieces += line.pieces
            last.doubts += line.doubts
            last.has_unread |= bool(line.doubts)

    def _strays(self, text: str) -> Iterator[str]:
        """Why a paragraph with no number that is known may be no part of the passage before it."""
        start = textwrap.shorten(text, 40, placeholder=" ...")
        if self._names_clause.match(text) and text[0].isalnum() and not text[0].islower():
            yield f"'{start}' may head or change another clause, in a form that is not read."
        elif _ODD_NUMBER.match(text):
            yield f"'{start}' seems to be numbered, but not in a way that the rulebook declares."
        elif speaks_of_commencing(text, self._style):
            yield f"'{start}' may give some clauses a commencement of their own."
        elif self._style.direction_opening.match(text):
            yield f"'{start}' may be a direction, in a form that is not read."
        elif self._direction and self._last and self._before.endswith("."):
            yield f"'{start}' may be no part of the words that the direction calls for."

    def _is_title(self, text: str, following: MarkedLine | None) -> bool:
        """A few words with capitals and no stop, which stand before a clause or another such line."""

        def looks_so(words: str) -> bool:
            listed = words.removesuffix(self._style.blank).split()
            is_capital = all(word[0].isupper() or word.isdecimal() or len(word) <= 4 for word in listed)
            return 0 < len(listed) <= _LONGEST_TITLE and is_capital and all(map(str.isalnum, listed))

        after = _text(following.pieces) if following else ""
        return (
            looks_so(text)
            and not text.islower()
            and bool(self._clause_head.match(after) or self._style.appendix.match(after) or looks_so(after))
        )

    def _begin(
        self, line: MarkedLine, placing: Placing, pieces: Redline, number: str = "", kind: str = KEPT
    ) -> None:
        self.passages.append(
            Gathered(
                placing=placing,
                number=number.rstrip(_FOOTNOTE_MARKS),
                number_kind=kind,
                where=line.where,
                pieces=list(pieces),
                doubts=[*filter(None, [placing.doubt]), *line.doubts],
                has_unread=bool(line.doubts),
                direction=self._direction,
            )
        )


def _after_number(pieces: Redline, old: str, new: str) -> tuple[Redline, str]:
    """The words that follow a number, and whether the number itself is kept, removed or added."""
    left = {REMOVED: len(old.replace(" ", "")), ADDED: len(new.replace(" ", ""))}
    count = 0
    for kind, character in ((piece.kind, each) for piece in pieces for each in piece.text):
        sides = list(left) if kind == KEPT else [kind]
        if not character.isspace():
            if not any(left[side] > 0 for side in sides):
                break
            left.update({side: left[side] - 1 for side in sides})
        count += 1
    return less_first(pieces, count), KEPT if old and new else ADDED if new else REMOVED
