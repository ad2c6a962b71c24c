"""An amendment's clauses as an instrument sets them out: in legal order, under their lead-in words."""

import re
from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from ...language.diagnostics import Diagnostic, warning
from ...notices.folder import folder_of, provision_for
from ...notices.model import UNCLEAR, Passage
from ...notices.numbering import PartCounter
from ...notices.style import style_of
from ...timeline.markup import ADDED, KEPT, REMOVED, Piece, Redline
from ...timeline.model import Library, clause_order, is_within
from ..browse.redline import Revision, earlier_words, new_text, paired, redline, respaced, words_and_terms
from .preview import Preview

# What `draft` writes where a summary is still needed.
_PLACEHOLDERS = ("A new provision.", "Not yet summarised.")
OMITTED = "…"


@frozen
class ClauseLine:
    """A paragraph. One that `is_head` begins with a full reference, and one that `closes` follows a list."""

    clause: str
    pieces: Redline
    level: int
    is_head: bool = False
    closes: bool = False


@frozen
class _Wording:
    """Both sides of one provision. A side on which it does not exist has no number."""

    old_number: str
    new_number: str
    old: str
    new: str
    labels: tuple[str, ...] = ()

    @property
    def clause(self) -> str:
        return self.new_number or self.old_number


def unready(found: Preview) -> Iterator[Diagnostic]:
    """What to look at before an instrument is sent out."""
    for each in found.revisions:
        if each.marks_summary and new_text(each.summary) in _PLACEHOLDERS:
            message = f"the summary of {each.clause} is still the placeholder '{new_text(each.summary)}'"
            yield warning(message, code="placeholder-summary", clause=each.clause, hint="say what it does")
    yield from (each.diagnostic for each in found.consequences if each.code == "repeal-not-held")


def changes_formula(revision: Revision) -> bool:
    return any(piece.kind != KEPT for piece in (*revision.formula, *revision.lists))


def _whole(clause: str) -> str:
    """The clause that this is directly a part of, or "" if there is none."""
    found = re.fullmatch(r"(.*\S)\(\w+\)", clause)
    return found[1] if found else ""


def _wholes(clause: str) -> list[str]:
    return [*_wholes(whole), whole] if (whole := _whole(clause)) else []


class MarkedClauses:
    """`unsure` has the passages of its notice that are not set out, as their marks cannot be relied on."""

    def __init__(self, found: Preview, library: Library) -> None:
        self._found, self._style = found, style_of(library)
        self._held = {x.clause for x in library.versions} | {x.clause for x in found.revisions}
        self._word = words_and_terms(filter(self.is_term, self._held))
        notice = folder_of(library).notices.get(found.amendment)
        passages = notice.passages if notice else ()
        self._marks = {(x.old_words, x.new_words): x.pieces for x in passages if x.change != UNCLEAR}
        self._printed: dict[str, list[Passage]] = {}
        for each in passages:
            self._printed.setdefault(provision_for(each.clause, self._held), []).append(each)
        self._sure = {
            clause: self._as_printed(clause)
            for clause, own in self._printed.items()
            if notice and not notice.has_lost_markup and all(_is_sure(x, clause) for x in own)
        }
        tracked = {*self._sure, *(each.clause for each in found.revisions if each.text)}
        self.unsure = [x for x in passages if provision_for(x.clause, self._held) not in tracked]

    def is_term(self, clause: str) -> bool:
        return not clause[0].isdigit() and not self._style.appendix.match(clause)

    def stages(self) -> Iterator[tuple[str, list[ClauseLine]]]:
        """Each commencement with its lines. The amendment's own comes first."""
        first = self._found.commences
        for when in sorted(
            {first, *(x.commences for x in self._found.revisions)}, key=lambda x: (x != first, x)
        ):
            revisions = [each for each in self._found.revisions if each.commences == when]
            wordings = list(self._wordings(revisions))
            if when == first:
                wordings += self._in_notice_only()
            yield (
                when,
                self._set_out(
                    wordings, {c: x for r in revisions for c, x in earlier_words(r).lead_ins.items()}
                ),
            )

    def _wordings(self, revisions: Sequence[Revision]) -> Iterator[_Wording]:
        last = None
        for each in revisions:
            wording = self._wording(each)
            if each.new_number and self._moves_simply(each):
                # A rewording and a renumbering of one provision are one paragraph.
                if last and last.new_number == each.clause and not last.labels:
                    wording, last = evolve(last, new_number=each.new_number), None
                elif text := earlier_words(each).text:
                    wording = _Wording(each.clause, each.new_number, text, text)
            yield from filter(None, [last])
            last = wording
        yield from filter(None, [last])

    def _moves_simply(self, move: Revision) -> bool:
        """Whether marking its number is enough: it stays in its clause, and takes no parts along."""
        has_parts = any(
            is_within(x.clause, move.clause) and x.clause != move.clause for x in self._found.revisions
        )
        return move.clause[0].isdigit() and _whole(move.clause) == _whole(move.new_number) and not has_parts

    def _wording(self, revision: Revision) -> _Wording | None:
        """Its legal text if the rules or its notice have that. Whatever stands in for it says so."""
        was, clause, text = earlier_words(revision), revision.clause, new_text(revision.text).strip()
        is_gone = revision.action in ("repeal", "expire") and not new_text(revision.summary)
        is_new = revision.action == "insert" and not was.text
        own = _Wording("" if is_new else clause, "" if is_gone else clause, was.text, text)
        is_only_stage = sum(each.clause == clause for each in self._found.revisions) == 1
        printed = self._sure.get(clause) if is_only_stage and not revision.new_number else None
        if (was.text and (text or is_gone)) or (is_new and text):
            pass
        elif printed and text in ("", printed.new):
            own = printed
        elif text:
            return evolve(own, old=text, labels=("whole",))
        elif revision.action == "reprint":
            return None
        elif revision.marks_summary:
            own = evolve(own, old=was.summary, new=new_text(revision.summary), labels=("summary",))
        else:
            said = f"{revision.verb[0].upper()}{revision.verb[1:]}. {revision.note}"
            own = evolve(own, old=said, new=said, labels=("description",))
        if own.old == own.new and changes_formula(revision):
            own = evolve(own, labels=(*own.labels, "formula"))
        return own

    def _printed_pairs(self, clause: str) -> list[tuple[str, str]]:
        """Each paragraph that the notice has of a provision, as it was and as it becomes."""
        pairs = []
        for each in self._printed.get(clause, ()):
            number = "" if each.clause == clause else each.number
            old, new = f"{each.old_number or number} {each.old_words}", f"{number} {each.new_words}"
            pairs.append((each.old_words and old.strip(), each.new_words and new.strip()))
        return pairs

    def _as_printed(self, clause: str) -> _Wording:
        old, new = ("\n".join(side) for side in _sides(self._printed_pairs(clause)))
        return _Wording(old and clause, new and clause, old, new)

    def _in_notice_only(self) -> Iterator[_Wording]:
        """A draft may leave a change out on purpose, so it gains only repeals of what is not held."""
        for clause, own in self._sure.items():
            is_wanted = not self._found.is_draft or not (own.new or clause in self._held)
            if is_wanted and own.old != own.new and all(x.clause != clause for x in self._found.revisions):
                yield own

    def _set_out(self, wordings: Sequence[_Wording], lead_ins: dict[str, str]) -> list[ClauseLine]:
        def order(wording: _Wording) -> tuple[bool, object, bool]:
            return self.is_term(wording.clause), clause_order(wording.clause), not wording.old_number

        lead_ins |= {clause: own.new for clause, own in self._sure.items() if own.old == own.new}
        lines: list[ClauseLine] = []
        for wording in sorted(wordings, key=order):
            clause = wording.clause
            for whole in _wholes(clause) if self._is_part(clause) else ():
                if all(line.clause != whole for line in lines):
                    _place(lines, self._lead_in(whole, lead_ins))
            # A part's own words take the place of the same part in its clause's text.
            own = list(self._lines(wording))
            if not wording.labels:
                repeats = {(x.clause, x.pieces) for x in own}
                lines = [x for x in lines if (x.clause, x.pieces) not in repeats]
                known = wording.old_number or clause
                lines = [x for x in lines if not (is_within(x.clause, known) and _is_context(x, wording))]
            _place(lines, own)
        return lines

    def _lead_in(self, clause: str, texts: dict[str, str]) -> list[ClauseLine]:
        """Its opening words, from its own text or from that of a clause that it is part of."""
        for holder in (clause, *reversed(_wholes(clause))):
            text = texts.get(holder, "")
            lines = self._lines(_Wording(holder, holder, text, text)) if text else ()
            if own := [line for line in lines if line.clause == clause and not line.closes]:
                return own
        return list(self._lines(_Wording(clause, clause, OMITTED, OMITTED)))

    def _is_part(self, clause: str) -> bool:
        return self._number(clause) != self._reference(clause)

    def _reference(self, clause: str) -> str:
        return clause + ("" if clause[0].isdigit() else ":")

    def _number(self, clause: str) -> str:
        """As it is printed under its whole, such as `ii.`; in full, if no such part is declared."""
        whole, depth = _whole(clause), len(_wholes(clause))
        if 0 < depth <= len(self._style.parts) and (depth == 1 or self._is_part(whole)):
            label = clause[len(whole) + 1 : -1]
            for form in (f"({label})", f"{label}.", f"{label})"):
                if self._style.parts[depth - 1].pattern.fullmatch(form):
                    return form
        return clause and self._reference(clause)

    def _split(self, line: str) -> tuple[str, str]:
        number, _, words = line.partition(" ")
        is_part = any(level.pattern.fullmatch(number) for level in self._style.parts)
        return (number, words) if is_part else ("", line)

    def _lines(self, wording: _Wording) -> Iterator[ClauseLine]:
        clause, old, new = wording.clause, wording.old.splitlines(), wording.new.splitlines()
        before, after = (side.pop(0) if side and not self._split(side[0])[0] else "" for side in (old, new))
        pairs = self._printed_pairs(clause)[1 if before or after else 0 :]
        if _sides(pairs) != (old, new):
            pairs = list(paired(old, new))
        numbers = self._number(wording.old_number), self._number(wording.new_number)
        kind = KEPT if all(numbers) else ADDED if wording.new_number else REMOVED
        labels = [Piece(kind, self._style.labels[name] + " ") for name in wording.labels]
        is_full = self._reference(clause) in numbers
        top = level = 0 if is_full else len(_wholes(clause))
        pieces = (*_numbered(*numbers), *labels, *self._marked(before, after))
        yield ClauseLine(clause, pieces, level, is_head=is_full and len({*numbers} - {""}) == 1)
        counter, part, last = PartCounter(self._style.parts, is_extract=False), clause, after or before
        counter.begin(clause)
        for was, now in filter(any, pairs):
            (old_number, before), (new_number, after) = self._split(was), self._split(now)
            closes = False
            if number := new_number or old_number:
                placed = counter.part(
                    number, indent=None, opens=last.endswith(":"), follows_a_break=False, replaces=True
                )
                fits = next(at for at, x in enumerate(self._style.parts, 1) if x.pattern.fullmatch(number))
                part, level = (placed.clause, counter.depth) if placed.is_placed else (part, fits)
            elif level > top and last.endswith((";", ",", ".")):
                part, level, closes = clause, top, True
            yield ClauseLine(
                part, (*_numbered(old_number, new_number), *self._marked(before, after)), level, closes=closes
            )
            last = after or before

    def _marked(self, old: str, new: str) -> Redline:
        """With the notice's own marks, if it has these very words."""
        return respaced(self._marks.get((old, new)) or redline(old, new, self._word), old, new)


def _is_sure(passage: Passage, clause: str) -> bool:
    """Words that close a list have no number, and so always have one doubt, about their place."""
    doubts = passage.doubts[0 if passage.is_placed or passage.number else 1 :]
    is_moved = passage.old_number and passage.clause == clause
    is_marked = passage.change != UNCLEAR and not (passage.direction or passage.labels)
    return bool(clause) and is_marked and not (doubts or is_moved)


def _sides(pairs: Sequence[tuple[str, str]]) -> tuple[list[str], list[str]]:
    return [old for old, _ in pairs if old], [new for _, new in pairs if new]


def _is_context(line: ClauseLine, wording: _Wording) -> bool:
    """Whether a line only shows, unmarked, words that this wording sets out itself."""
    words = new_text(line.pieces).rpartition("\t")[2]
    return all(x.kind == KEPT for x in line.pieces) and any(
        each.endswith(words) for each in (*wording.old.splitlines(), *wording.new.splitlines())
    )


def _numbered(old: str, new: str) -> Redline:
    if old == new:
        return (Piece(KEPT, f"{old}\t"),) if old else ()
    if old and new:
        return Piece(REMOVED, old), Piece(ADDED, new), Piece(KEPT, "\t")
    return (Piece(REMOVED, f"{old}\t"),) if old else (Piece(ADDED, f"{new}\t"),)


def _place(lines: list[ClauseLine], new: list[ClauseLine]) -> None:
    """Puts a part among those that its clause's own text has, and before any closing words."""
    clause, at = new[0].clause, len(lines)
    head = [*_wholes(clause), clause][0]
    for position in reversed(range(len(lines))):
        line = lines[position]
        if not line.clause.startswith(f"{head}(") and not (line.clause == head and not line.is_head):
            break
        is_closing = line.clause in _wholes(clause) and line.closes
        if is_closing or clause_order(line.clause) > clause_order(clause):
            at = position
        elif line.clause not in _wholes(clause):
            break
    lines[at:at] = new
