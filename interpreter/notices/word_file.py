"""Paragraphs and mark-up from a Word file: tracked changes, strike-through, underline and numbering."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import docx
from attrs import evolve
from docx.opc.exceptions import OpcError

from ..language.diagnostics import refusal
from ..timeline.markup import ADDED, KEPT, REMOVED, Piece
from . import limits
from .model import MarkedFile, MarkedLine
from .word_numbering import ListCounter, W, value_of
from .words import BREAK, kinds_in, raised, tidied

# The style of a paragraph that begins with its provision's whole name and a tab, as we write it.
CLAUSE_STYLE = "Amended Clause"
_TRACKED = {"ins": ADDED, "moveTo": ADDED, "del": REMOVED, "moveFrom": REMOVED}
_CHARACTERS = {"tab": "\t", "ptab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_UNREAD = {
    **dict.fromkeys(
        ("drawing", "pict", "object", "AlternateContent"), "A picture or text box in it is not read."
    ),
    **dict.fromkeys(("footnoteReference", "endnoteReference"), "It has a footnote, which is not read."),
    "sym": "A symbol in it could not be read.",
}
_OFF = (None, "0", "false", "off", "none")
_MOST_STYLES = 20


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


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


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
        # A tracked paragraph counts in only one of the two texts.
        self._old, self._new = ListCounter(numbering), ListCounter(numbering)
        self._count = 0
        self._doubts: list[str] = []

    def read(self) -> MarkedFile:
        lines = list(self._blocks(self._body))
        for at, line in enumerate(lines):
            # A break goes without saying where a whole paragraph comes or goes.
            following = lines[at + 1].pieces if at + 1 < len(lines) else ()
            if (
                line.pieces
                and line.pieces[-1].text == BREAK
                and KEPT not in kinds_in(line.pieces) & kinds_in(following)
            ):
                lines[at] = evolve(line, pieces=tidied(line.pieces[:-1]))
        notes = {"commentReference": "its comments", "headerReference": "its running heads"}
        notes |= {"footerReference": "its running heads"}
        left_out = dict.fromkeys(
            text for tag, text in notes.items() if self._body.find(f".//{W}{tag}") is not None
        )
        doubts = [f"{x.where}: {doubt}" for x in lines if not x.pieces for doubt in x.doubts]
        if self._body.find(f".//{W}altChunk") is not None:
            doubts.append("it holds another document, which is not read")
        return MarkedFile(
            lines=[x for x in lines if x.pieces], doubts=tuple(doubts), left_out=tuple(left_out)
        )

    def _blocks(self, parent: Any) -> Iterator[MarkedLine]:
        for child in parent:
            if _name(child) == "p":
                yield self._paragraph(child)
            elif _name(child) == "tr":
                yield from self._row(child)
            else:
                yield from self._blocks(child)

    def _row(self, row: Any) -> Iterator[MarkedLine]:
        """Its cells run on, as when a number stands in one and its words in the next."""
        lines: list[MarkedLine] = []
        for cell in row:
            found = list(self._blocks(cell))
            if lines and found:
                last, first = lines.pop(), found[0]
                pieces = tidied((*last.pieces, Piece(KEPT, " "), *first.pieces))
                found[0] = evolve(last, pieces=pieces, doubts=(*last.doubts, *first.doubts))
            lines += found
        yield from lines

    def _paragraph(self, paragraph: Any) -> MarkedLine:
        self._count += 1
        self._doubts = []
        own = paragraph.find(W + "pPr")
        styles = self._style_chain(value_of(own, "pStyle"))
        pieces = list(self._runs(paragraph, styles, frozenset()))
        label = ""
        if styles and value_of(styles[0], "name") == CLAUSE_STYLE:
            label, tab, _ = "".join(piece.text for piece in pieces).partition("\t")
            label = " ".join(label.split()) if tab else ""
        ends = {kind for tag, kind in _TRACKED.items() if value_of(own, f"rPr/{tag}") is not None}
        kinds = kinds_in(tidied(pieces))
        is_tracked = any(paragraph.find(f".//{W}{tag}") is not None for tag in _TRACKED)
        whole = next(iter(kinds or ends)) if len(kinds or ends) == 1 else KEPT
        properties = [own, *(style.find(W + "pPr") for style in styles)]
        number, depth = self._number(properties, whole, is_tracked)
        indents = (x.find(W + "ind") for x in properties if x is not None)
        left = next((x.get(W + "left") or x.get(W + "start") or "" for x in indents if x is not None), "")
        return MarkedLine(
            pieces=tidied([*number, *pieces, *([Piece(ends.pop(), BREAK)] if len(ends) == 1 else [])]),
            where=f"paragraph {self._count}",
            starts=True,
            is_item=depth is not None and not number,
            indent=int(left) if left.isdecimal() else depth,
            label=label,
            doubts=tuple(dict.fromkeys(self._doubts)),
        )

    def _number(self, properties: list[Any], whole: str, is_tracked: bool) -> tuple[list[Piece], int | None]:
        """Its automatic number, and its depth in the list. `whole` is the kind of all its words."""
        list_id, level = (_first(properties, f"numPr/{name}") for name in ("numId", "ilvl"))
        if not list_id or list_id == "0":
            return [], None
        depth = int(level) if level else self._new.depth_of(list_id, value_of(properties[0], "pStyle"))
        old = "" if is_tracked and whole == ADDED else self._old.next(list_id, depth)
        new = "" if is_tracked and whole == REMOVED else self._new.next(list_id, depth)
        if old is None or new is None:
            self._doubts.append("Its automatic number could not be worked out.")
            return [], depth
        numbers = [Piece(whole, new)] if old == new else [Piece(REMOVED, old), Piece(ADDED, new)]
        return ([*numbers, Piece(whole, " ")] if old or new else []), depth

    def _style_chain(self, name: str | None) -> list[Any]:
        chain: list[Any] = []
        while name in self._styles and len(chain) < _MOST_STYLES:
            chain.append(self._styles[name])
            name = value_of(chain[-1], "basedOn")
        return chain

    def _runs(self, parent: Any, styles: list[Any], tracked: frozenset[str]) -> Iterator[Piece]:
        for child in parent:
            name = _name(child)
            if (
                name == "r" and len(tracked) < 2
            ):  # words that were inserted and then deleted are in neither text
                yield from self._run(child, styles, tracked)
            elif name not in ("r", "pPr", "sdtPr"):
                if name == "oMath":
                    self._doubts.append("An equation in it is read as a row of symbols, without its layout.")
                yield from self._runs(
                    child, styles, tracked | ({_TRACKED[name]} if name in _TRACKED else set())
                )

    def _run(self, run: Any, styles: list[Any], tracked: frozenset[str]) -> Iterator[Piece]:
        own = run.find(W + "rPr")
        chain = [*self._style_chain(value_of(own, "rStyle")), *styles]
        # A link, or a heading whose style is underlined, is not an insertion.
        plain = ("hyperlink", "internet link", "heading", "title")
        marking = [x for x in chain if not (value_of(x, "name") or "").lower().startswith(plain)]
        properties = [own, *(style.find(W + "rPr") for style in marking)]
        struck = any(_first(properties, name) not in _OFF for name in ("strike", "dstrike"))
        underlined = _first(properties, "u") not in (*_OFF, "")
        text = ""
        for child in run:
            name = _name(child)
            text += (child.text or "") if name in ("t", "delText") else _CHARACTERS.get(name, "")
            self._doubts += [_UNREAD[name]] if name in _UNREAD else []
        if text.strip() and _first(properties, "vanish") not in _OFF:
            self._doubts.append("It has hidden text, which is not read.")
            return
        if _first(properties, "vertAlign") == "superscript":
            text = raised(text)
        if text.strip() and struck and (underlined or ADDED in tracked):
            self._doubts.append(
                "Some words are marked as both deleted and inserted, and are read as deleted."
            )
        yield Piece(
            REMOVED if struck or REMOVED in tracked else ADDED if underlined or tracked else KEPT, text
        )


def _first(elements: list[Any], path: str) -> str | None:
    return next((found for each in elements if (found := value_of(each, path)) is not None), None)
