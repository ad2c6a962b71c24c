"""Paragraphs and mark-up from a Word file: tracked changes, strike-through, underline and numbering."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import docx
from attrs import evolve
from docx.opc.exceptions import OpcError

from ...language.diagnostics import capped, refusal
from ...timeline.markup import ADDED, KEPT, REMOVED, Piece
from .. import limits
from ..model import MarkedFile, MarkedLine
from ..words import BREAK, kinds_in, tidied
from .numbering import ListCounter, W, value_of
from .runs import (
    LINE_BREAK,
    SILENT,
    TRACKED,
    WRAPPERS,
    RunReader,
    Tracked,
    first_value,
    name_of,
    style_chain,
    unread,
)

# The style of a paragraph that begins with its provision's whole name and a tab, as we write it.
CLAUSE_STYLE = "Amended Clause"
_TABLE_MARKS = {"trPr/ins": ADDED, "trPr/del": REMOVED, "tcPr/cellIns": ADDED, "tcPr/cellDel": REMOVED}


def read_word(data: bytes, name: str) -> MarkedFile:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            sizes = {each.filename: each.file_size for each in archive.infolist()}
        xml = sum(size for part, size in sizes.items() if part.endswith((".xml", ".rels")))
        if xml > limits.WORD_XML_BYTES or sum(sizes.values()) > limits.WORD_UNPACKED_BYTES:
            raise refusal(f"{name} unpacks to {sum(sizes.values()):,} bytes, which is too large for a notice")
        return _WordReader(docx.Document(io.BytesIO(data))).read()
    except (
        *(zipfile.BadZipFile, zlib.error, OpcError, EOFError, RuntimeError, SyntaxError),
        *(KeyError, ValueError, TypeError, AttributeError),
    ):
        hint = "open it in Word or LibreOffice, and save it again as .docx"
        raise refusal(f"{name} is damaged, or is not a Word file", hint=hint) from None


class _WordReader:
    def __init__(self, document: Any) -> None:
        self._body = document.element.body
        self._styles = {
            each.get(W + "styleId"): each for each in document.styles.element.findall(W + "style")
        }
        parts = [
            each.target_part for each in document.part.rels.values() if each.reltype.endswith("/numbering")
        ]
        numbering = parts[0].element if parts else None
        # The old text is counted without what is added, and the new without what is removed.
        self._counters = {ADDED: ListCounter(numbering), REMOVED: ListCounter(numbering)}
        # The mark on the break before this paragraph, where that splits or joins words that stay.
        self._open_breaks: set[str] = set()
        self._count = 0
        self._reformatted: list[str] = []

    def read(self) -> MarkedFile:
        lines: list[MarkedLine] = []
        doubts: list[str] = []
        for line, following in pairwise(
            [*self._blocks(self._body, frozenset()), MarkedLine(pieces=(), where="")]
        ):
            pieces = line.pieces
            # A break goes without saying where a whole paragraph comes or goes.
            if (
                pieces
                and pieces[-1].text == BREAK
                and KEPT not in kinds_in(pieces) & kinds_in(following.pieces)
            ):
                pieces = tidied(pieces[:-1])
            if pieces:
                lines.append(evolve(line, pieces=pieces))
            elif lines:  # such as a picture on a line of its own
                lines[-1] = evolve(lines[-1], doubts=(*lines[-1].doubts, *line.doubts))
            else:
                doubts += [f"{line.where}: {doubt}" for doubt in line.doubts]
        left_out = []
        if self._body.xpath(".//w:headerReference | .//w:footerReference"):
            left_out.append("its running heads")
        if self._reformatted:
            places = ", ".join(capped(list(dict.fromkeys(self._reformatted)), 5))
            left_out.append(f"tracked changes of formatting (paragraph {places})")
        return MarkedFile(lines=lines, doubts=tuple(doubts), left_out=tuple(left_out))

    def _blocks(self, parent: Any, tracked: Tracked) -> Iterator[MarkedLine]:
        for child in parent:
            name = name_of(child)
            marks = tracked | {
                kind for path, kind in _TABLE_MARKS.items() if value_of(child, path) is not None
            }
            if name == "p":
                yield from self._paragraph(child, tracked)
            elif name == "tr":
                yield from self._row(child, marks)
            elif name in ("tbl", "tc", *WRAPPERS):
                yield from self._blocks(child, marks | {TRACKED[name]} if name in TRACKED else marks)
            elif not SILENT.fullmatch(name):
                yield self._doubt(unread(child))
            elif child.find(W + "cellMerge") is not None:
                yield self._doubt("A tracked change merges or splits cells of its table.")
            elif _is_reformatted(child):
                self._reformatted.append(str(self._count + 1))

    def _doubt(self, why: str) -> MarkedLine:
        return MarkedLine(pieces=(), where=f"paragraph {self._count + 1}", starts=True, doubts=(why,))

    def _row(self, row: Any, tracked: Tracked) -> Iterator[MarkedLine]:
        """Its cells run on, as when a number stands in one and its words in the next."""
        lines: list[MarkedLine] = []
        for cell in row:
            found = list(self._blocks([cell], tracked))
            if lines and found:
                last, first = lines.pop(), found[0]
                words = (piece for piece in last.pieces if piece.text != BREAK)
                pieces = tidied((*words, Piece(KEPT, " "), *first.pieces))
                found[0] = evolve(last, pieces=pieces, is_row=True, doubts=(*last.doubts, *first.doubts))
            lines += found
        yield from lines

    def _paragraph(self, paragraph: Any, tracked: Tracked) -> Iterator[MarkedLine]:
        """A line for each line break in it, since a clause may begin after one."""
        self._count += 1
        own = paragraph.find(W + "pPr")
        styles = style_chain(self._styles, value_of(own, "pStyle"))
        reader = RunReader(self._styles, styles)
        pieces = reader.read(paragraph, tracked)
        if _is_reformatted(paragraph):
            self._reformatted.append(str(self._count))
        label = ""
        if styles and value_of(styles[0], "name") == CLAUSE_STYLE:
            label, tab, _ = "".join(piece.text for piece in pieces).partition("\t")
            label = " ".join(label.split()) if tab else ""
        ends = {kind for tag, kind in TRACKED.items() if value_of(own, f"rPr/{tag}") is not None} | tracked
        number, depth = self._number(paragraph, kinds_in(tidied(pieces)), ends, reader.doubts)
        left, earlier = self._indent(own), paragraph.find(f"{W}pPr/{W}pPrChange/{W}pPr")
        is_numberless = not number and re.match(r"\s*[^\W\d]+[ ,:]", "".join(piece.text for piece in pieces))
        if earlier is not None and is_numberless and self._indent(earlier) != left:
            reader.doubts.append("A tracked change of indent may put its words under another part.")
        rows: list[list[Piece]] = [number]
        for piece in [*pieces, *(Piece(kind, BREAK) for kind in ends if len(ends) == 1)]:
            first, *others = piece.text.split(LINE_BREAK)
            rows[-1].append(Piece(piece.kind, first))
            for text in others:
                rows[-1].append(Piece(piece.kind, BREAK))
                rows.append([Piece(piece.kind, text)])
        for at, row in enumerate(rows):
            yield MarkedLine(
                pieces=tidied(row),
                where=f"paragraph {self._count}",
                starts=not at,
                is_apart=bool(at),
                is_item=depth is not None and not number and not at,
                indent=int(left) if left.isdecimal() else depth,
                label="" if at else label,
                doubts=tuple(dict.fromkeys(reader.doubts)),
            )

    def _properties(self, own: Any) -> list[Any]:
        return [own, *(each.find(W + "pPr") for each in style_chain(self._styles, value_of(own, "pStyle")))]

    def _indent(self, own: Any) -> str:
        indents = (x.find(W + "ind") for x in self._properties(own) if x is not None)
        return next((x.get(W + "left") or x.get(W + "start") or "" for x in indents if x is not None), "")

    def _number(
        self, paragraph: Any, kinds: set[str], ends: set[str], doubts: list[str]
    ) -> tuple[list[Piece], int | None]:
        """Its automatic number, and its depth in the list. `kinds` marks its words, and `ends` its break."""
        own = paragraph.find(W + "pPr")
        is_tracked = bool(ends) or any(paragraph.find(f".//{W}{tag}") is not None for tag in TRACKED)
        whole = next(iter(kinds or ends)) if len(kinds or ends) == 1 else KEPT
        absent = self._open_breaks | ({whole} if is_tracked else set()) | (set() if kinds else ends)
        if value_of(own, "numPr/ins") is not None and value_of(own, "pPrChange/pPr/numPr") is None:
            absent.add(ADDED)
        earlier = paragraph.find(f"{W}pPr/{W}pPrChange/{W}pPr")
        old, _ = ("", None) if ADDED in absent else self._counted(own if earlier is None else earlier, ADDED)
        new, depth = ("", None) if REMOVED in absent else self._counted(own, REMOVED)
        if (old or new) and KEPT in kinds and self._open_breaks:
            doubts.append(
                "A tracked paragraph break splits it from the part before, or joins it to that part."
            )
        self._open_breaks = {kind for kind in ends if kinds - {kind} or kind in self._open_breaks}
        if new and kinds == {KEPT} and value_of(own, "rPr/strike") in ("", "1", "true", "on"):
            doubts.append("Its automatic number is struck out, but its words are not.")
        if value_of(own, "numPr/numberingChange") is not None:
            doubts.append("A tracked change of its number is in an old form, which is not read.")
        if old is None or new is None:
            doubts.append("Its automatic number could not be worked out.")
            return [], depth
        numbers = [Piece(whole, new)] if old == new else [Piece(REMOVED, old), Piece(ADDED, new)]
        return ([*numbers, Piece(whole, " ")] if old or new else []), depth

    def _counted(self, own: Any, without: str) -> tuple[str | None, int | None]:
        """The number and depth that a paragraph with these properties has in the old text or the new."""
        list_id, level = (first_value(self._properties(own), f"numPr/{name}") for name in ("numId", "ilvl"))
        if not list_id or list_id == "0":
            return "", None
        counter = self._counters[without]
        depth = int(level) if level else counter.depth_of(list_id, value_of(own, "pStyle"))
        return counter.next(list_id, depth), depth


def _is_reformatted(element: Any) -> bool:
    return any(name_of(each).endswith("Change") for each in element.iter())
