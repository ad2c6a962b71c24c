"""The one way in: reads a notice from whichever kind of file holds it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from itertools import groupby, takewhile
from pathlib import Path

from attrs import evolve

from ..language.diagnostics import did_you_mean, refusal, warning
from ..runtime.acknowledgements import advice
from ..timeline.markup import ADDED, KEPT, REMOVED, Redline
from ..timeline.model import clause_order, is_within
from ..timeline.selection import PathLike, Rules, timeline_of
from . import limits
from .directions import carried_out
from .heading import is_commencement, read_heading, speaks_of_commencing
from .model import AMENDED, DELETED, INSERTED, UNCHANGED, UNCLEAR, MarkedFile, MarkedLine, Notice, Passage
from .passages import Gathered, Gatherer
from .style import NoticeStyle, style_of
from .symbols import UNREADABLE
from .text_file import read_text
from .words import kinds_in, less_first, marked_words, new_words, old_words, tidied

_OLD_WORD = b"\xd0\xcf\x11\xe0"
_KINDS = {"deleted": REMOVED, "inserted": ADDED}


def read_notice(path: PathLike, *, rules: Rules | None = None) -> Notice:
    """Reads an amending instrument from text, Markdown, Word or PDF: its id, dates and marked-up clauses.

    The rulebook declares how notices are worded and numbered. Word and PDF need the `notices` extra.
    """
    return notice_in(Path(path), style_of(timeline_of(rules).library))


def narrowed(notice: Notice, clause: str) -> Notice:
    """With only the passages of one clause."""
    passages = tuple(each for each in notice.passages if each.clause and is_within(each.clause, clause))
    if not passages:
        hint = (
            "it only cites it"
            if clause in notice.cited
            else did_you_mean(clause, (x.clause for x in notice.passages))
        )
        raise refusal(f"{notice.path} does not set out {clause}", hint=hint)
    return evolve(notice, passages=passages, cited=(), left_out=())


def require_library(module: str, purpose: str) -> None:
    if find_spec(module) is None:
        hint = 'in a checkout of wemrules, run: pip install ".[notices]"'
        raise refusal(f"{purpose} needs a library that is not installed", hint=hint)


def notice_in(path: Path, style: NoticeStyle) -> Notice:
    file = _marked_file(path, style)
    lines = list(takewhile(lambda line: new_words(line.pieces) != style.schedule, file.lines))
    if not lines:
        raise refusal(f"{path} has no text to read")
    if not file.is_extract:
        lines = list(map(_with_unreadable_doubted, lines))
    gatherer = Gatherer(style, is_extract=file.is_extract)
    gatherer.read(lines)
    opening, count = _running_text(gatherer.opening), len(gatherer.opening)
    heading = read_heading(opening, _running_text(lines[count:]), str(path), style)
    doubts = {
        "unclear-notice-date" if heading.id else "no-notice-heading": heading.doubts,
        "unread-notice-content": file.doubts,
    }
    if gatherer.passages:
        lost = "" if any(line.label for line in lines) else _lost_markup(gatherer, style, file.is_extract)
        passages = tuple(_passages(gatherer.passages, style, bool(lost), file.is_extract))
        outside = gatherer.passed_over
        if heading.id:
            outside = [*gatherer.opening, *outside]
            if marked := [x.where for x in gatherer.opening if _is_marked_up(x, style)]:
                doubts["marks-before-first-clause"] = (
                    f"words are marked before its first clause ({', '.join(marked)}), and are in no passage",
                )
        else:
            shown = (x for x in gatherer.opening if x.doubts or kinds_in(x.pieces) != {KEPT})
            passages = (*map(_paragraph, shown), *passages)
        doubts["unread-notice-content"] += (
            *_directions_in_opening(gatherer, style),
            *(f"{line.where}: {doubt}" for line in outside for doubt in line.doubts),
            *(
                f"{line.where}: '{marked_words(line.pieces)}' is marked, but is in no passage"
                for line in gatherer.passed_over
                if _is_marked_up(line, style)
            ),
        )
    else:
        lost, passages = "", tuple(map(_paragraph, lines))
        doubts["no-clause-numbers"] = (
            "no clause number stands at the head of a line, so its paragraphs are given as they are",
        )
    if lost:
        doubts["lost-markup"] = (lost,)
    about = (heading.id,) if heading.id else ()
    found = (
        warning(f"{path}: {text}", code=code, amendments=about) for code in doubts for text in doubts[code]
    )
    left_out = list(file.left_out)
    if len(lines) < len(file.lines):
        left_out.append(f"its schedule, '{style.schedule}'")
    left_out += [f"the heading '{title}'" for title in gatherer.titles]
    return Notice(
        path=path,
        id=heading.id,
        made=heading.made,
        commences=heading.commences,
        passages=passages,
        cited=_cited(passages, style),
        has_lost_markup=bool(lost),
        left_out=tuple(left_out),
        opening=opening.strip() if gatherer.passages else "",
        **advice(found),
    )


def _marked_file(path: Path, style: NoticeStyle) -> MarkedFile:
    try:
        if not path.is_file():
            raise refusal(
                f"cannot read {path}: " + ("it is not a file" if path.exists() else "there is no such file")
            )
        if path.stat().st_size > limits.FILE_BYTES:
            raise refusal(f"{path} is larger than the limit of {limits.FILE_BYTES:,} bytes for a notice")
        data = path.read_bytes()
    except OSError as error:
        raise refusal(f"cannot read {path}: {error.strerror}") from None
    if data.startswith((_OLD_WORD, b"{\\rtf")):
        hint = "open it in Word or LibreOffice, and save it as .docx with no password"
        raise refusal(f"{path} is in an old Word format, or is locked", hint=hint)
    if data.lstrip()[:5] == b"%PDF-" or (path.suffix.lower() == ".pdf" and data[:2] != b"PK"):
        require_library("pdfplumber", "reading a PDF")
        from .pdf.file import read_pdf

        return read_pdf(data, str(path), style)
    if data[:4] == b"PK\x03\x04" or path.suffix.lower() == ".docx":
        require_library("docx", "reading a Word file")
        from .word.file import read_word

        return read_word(data, str(path))
    return read_text(data, str(path))


def _directions_in_opening(gatherer: Gatherer, style: NoticeStyle) -> Iterator[str]:
    """A first direction that is worded in no known way would otherwise pass for part of the preamble."""
    is_directed, is_dated = gatherer.passages[0].direction, False
    for at, line in enumerate(gatherer.opening):
        text = new_words(line.pieces)
        cites = re.search(citation_pattern(style).pattern, text, re.IGNORECASE) or style.clause.match(text)
        if is_directed and (cites or style.direction_number.match(text)):
            yield f"{line.where}: '{text}' stands before the first direction, but may be one"
        elif is_dated and cites and kinds_in(line.pieces) == {KEPT}:
            yield f"{line.where}: '{text}' stands before the first clause, but may change one"
        recent = gatherer.opening[max(at - 2, 0) : at + 1]
        is_dated = is_dated or speaks_of_commencing(_running_text(recent), style)


def _with_unreadable_doubted(line: MarkedLine) -> MarkedLine:
    if not any(UNREADABLE.search(piece.text) for piece in line.pieces):
        return line
    return evolve(line, doubts=(*line.doubts, "Some of its characters or symbols could not be read."))


def _is_marked_up(line: MarkedLine, style: NoticeStyle) -> bool:
    """The samples in a legend are not, nor is a heading that is underlined from end to end."""
    if kinds_in(line.pieces) == {ADDED}:
        text = new_words(line.pieces)
        is_title = re.fullmatch(r"[\w (),:'&/-]*[\w)]", text) and not re.search(r"\b[a-z]{5}", text)
        return not (is_title or is_commencement(text, style))
    marked = (piece.text.strip(" ,.:;()") for piece in line.pieces if piece.kind != KEPT)
    return any(text and text not in style.legend.values() for text in marked)


def _running_text(lines: Sequence[MarkedLine]) -> str:
    return "".join(new_words(line.pieces) + ("" if line.runs_on else " ") for line in lines)


def _lost_markup(gatherer: Gatherer, style: NoticeStyle, is_extract: bool) -> str:
    """Why unmarked words cannot be taken as unchanged, or "" if they can."""
    set_out = [each for each in gatherer.passages if not each.direction]
    if not set_out:
        return ""
    used = {
        kind
        for each in set_out
        for kind in (*kinds_in(tuple(each.pieces)), ADDED if each.old_number else each.number_kind)
    }
    consequence = "so unmarked words may have been deleted or inserted"
    if used <= {KEPT}:
        return f"none of its words is struck through, underlined or tracked, {consequence}"
    pieces = [piece for line in gatherer.opening for piece in line.pieces]
    # The legend shows what became of the marks. Text from a PDF keeps some of them and loses others.
    plain = [
        name
        for name, words in style.legend.items()
        if any(words in piece.text for piece in pieces if piece.kind == KEPT)
        and (is_extract or _KINDS[name] not in used)
    ]
    if not plain:
        return ""
    why = f"even its legend's {' and '.join(plain)} words are unmarked"
    return f"its mark-up is at least partly lost ({why}), {consequence}"


def _passages(
    found: Sequence[Gathered], style: NoticeStyle, is_lost: bool, is_extract: bool
) -> Iterator[Passage]:
    passages: list[Passage] = []
    for direction, group in groupby(found, lambda each: each.direction):
        read = [_passage(each, style, is_lost and not direction, is_extract) for each in group]
        passages += carried_out(direction, read, style) if direction else read
    directed = Counter(each.clause for each in passages if each.direction and each.is_placed)
    for each in passages:
        if each.is_placed and each.action != "amend" and directed[each.clause] > 1:
            doubt = "More than one direction changes it, perhaps from different dates."
            yield evolve(each, change=UNCLEAR, doubts=(*each.doubts, doubt))
        else:
            yield each


def _passage(found: Gathered, style: NoticeStyle, is_lost: bool, is_extract: bool) -> Passage:
    pieces, doubts = tidied(found.pieces), list(found.doubts)
    labels = []
    for name, label in style.labels.items():
        if label and "".join(piece.text for piece in pieces).startswith(label):
            pieces = less_first(pieces, len(label))
            labels.append(name)
    change = _change(pieces, found.number_kind)
    if (labels or found.old_number) and change == UNCHANGED:
        change = AMENDED
    new = new_words(pieces)
    if style.blank and new.endswith(style.blank):
        if new == style.blank and old_words(pieces) not in ("", new):
            change = DELETED
        elif new != style.blank:
            change = DELETED if is_lost else change
            reach = ", and perhaps so is the rest of its clause" if "(" in found.placing.clause else ""
            doubts.append(
                f"It ends in {style.blank} but is not struck through. It seems to be deleted{reach}."
            )
    if change == UNCHANGED and new != old_words(pieces):
        change = UNCLEAR
        doubts.append("Only a space in it is marked, which joins or parts two words or figures.")
    if is_lost and change == UNCHANGED and not style.omission.fullmatch(new):
        change = UNCLEAR
    # Damage is common in extracted text, and the marks that survive it are all that there is to go on.
    if found.has_unread and (change == UNCHANGED or (change == AMENDED and not is_extract)):
        change = UNCLEAR
    return Passage(
        clause=found.placing.clause,
        number=found.number,
        is_placed=found.placing.is_placed,
        change=change,
        pieces=pieces,
        where=found.where,
        doubts=tuple(dict.fromkeys(doubts)),
        labels=tuple(labels),
        old_number=found.old_number,
    )


def _change(pieces: Redline, number_kind: str) -> str:
    kinds = kinds_in(pieces) or {number_kind}
    if kinds == {KEPT}:
        return UNCHANGED if number_kind == KEPT else AMENDED
    return INSERTED if kinds == {ADDED} else DELETED if kinds == {REMOVED} else AMENDED


def _paragraph(line: MarkedLine) -> Passage:
    return Passage(
        clause="",
        number="",
        is_placed=False,
        change=UNCLEAR if line.doubts else _change(line.pieces, KEPT),
        pieces=line.pieces,
        where=line.where,
        doubts=line.doubts,
    )


def _cited(passages: Sequence[Passage], style: NoticeStyle) -> tuple[str, ...]:
    own = {each.clause for each in passages}
    found = {
        clause
        for passage in passages
        for words in (passage.new_words, passage.old_words)
        for reference in citation_pattern(style).finditer(words)
        for clause in re.findall(style.reference, reference[0])
    }
    return tuple(sorted(found - own, key=clause_order))


def citation_pattern(style: NoticeStyle) -> re.Pattern[str]:
    """A reference such as `clauses 1.2.3(a), 1.2.4 and 1.5`."""
    number = style.reference
    return re.compile(rf"\b{style.citing.pattern} {number}(?:(?:,|,? and|,? or| to)? {number})*")
