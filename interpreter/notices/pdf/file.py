"""Lines and mark-up from a PDF, without its running heads."""

import io
import logging
import re
import zlib
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any

import pdfplumber
from attrs import evolve
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1

from ...language.diagnostics import WemrulesError, capped, refusal
from ...timeline.markup import ADDED, KEPT, REMOVED, Piece, Redline
from .. import limits
from ..model import MarkedFile, MarkedLine
from ..style import NoticeStyle
from ..words import kinds_in, less_first, tidied
from .page import PrintedLine, PrintedPage, printed_page

_PAGES_TO_TRY, _MARGIN, _LINES_IN_MARGIN = 5, 0.15, 3
_EDGE = 0.09  # of the page: no body text is printed so far out
_BULLETS = "•◦▪\uf0b7"
Pages = Sequence[Sequence[PrintedLine]]


class _Complaints(logging.Handler):
    """The library only logs what it cannot read, and goes on."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.count = 0

    def emit(self, record: logging.LogRecord) -> None:
        self.count += "FontBBox" not in str(record.msg) and "CropBox" not in str(record.msg)


def read_pdf(data: bytes, name: str, style: NoticeStyle) -> MarkedFile:
    complaints = _Complaints()
    logging.getLogger("pdfminer").addHandler(complaints)
    try:
        pages, doubts = _pages(data, name)
    except WemrulesError:
        raise
    except Exception:  # a damaged file can raise anything from within the library
        hint = "open it in a PDF reader, and save it again without a password"
        raise refusal(f"{name} is damaged or locked, and cannot be read as a PDF", hint=hint) from None
    finally:
        logging.getLogger("pdfminer").removeHandler(complaints)
    if complaints.count:
        doubts.append("parts of the PDF are damaged, so words or marks may be missing")
    heads, unsure = _running_heads([page.lines for page in pages], style)
    left_out = []
    if named := dict.fromkeys(f"'{' '.join(line.text.split())}'" for line in heads):
        left_out.append(f"its running heads ({', '.join(capped(list(named), 3))})")
    if marked := _on_pages(line.page for line in heads if _is_marked(line)):
        doubts.append(f"a running head is struck out or underlined, and is left out ({marked})")
    if slanted := _on_pages(at for at, page in enumerate(pages, 1) if page.has_slanted_text):
        doubts.append(f"text that stands at an angle is not read ({slanted})")
    dropped = set(map(id, heads))
    body = [
        evolve(line, doubts=(*line.doubts, "A line of it may be a running head.")) if line in unsure else line
        for page in pages
        for line in page.lines
        if id(line) not in dropped
    ]
    decorated = {*_place_strays(pages, body), *(at for at, page in enumerate(pages, 1) if page.has_borders)}
    if decorated:
        left_out.append(
            f"borders, shading and what is at the head or foot of a page ({_on_pages(decorated)})"
        )
    doubts += dict.fromkeys(f"page {x.page} has a footnote, which is not read" for x in body if x.is_footnote)
    lines = list(_marked([line for line in body if not line.is_footnote]))
    return MarkedFile(lines=lines, doubts=tuple(doubts), left_out=tuple(left_out))


def _on_pages(numbers: Iterable[int]) -> str:
    listed = [str(number) for number in sorted(set(numbers))]
    return f"page{'s' if listed[1:] else ''} {', '.join(capped(listed, 5))}" if listed else ""


def _is_marked(line: PrintedLine) -> bool:
    return bool(kinds_in(line.pieces) - {KEPT})


def _place_strays(pages: Sequence[PrintedPage], body: list[PrintedLine]) -> list[int]:
    """Puts a doubt on the lines beside each, or else the line before. Returns the pages of any left out."""
    starts = [(line.page, line.baseline - line.size) for line in body]
    left_out = []
    for number, page in enumerate(pages, 1):
        for stray in page.strays if body else ():
            first, last = (max(bisect(starts, (number, y)) - 1, 0) for y in (stray.top, stray.bottom))
            beside = [
                x for x in range(first, last + 1) if body[x].page == number and body[x].baseline > stray.top
            ]
            is_at_edge = stray.bottom < _EDGE * page.height or stray.top > (1 - _EDGE) * page.height
            if (
                is_at_edge
                and not stray.is_annotation
                and (not beside or starts[first] > (number, stray.bottom))
            ):
                left_out.append(number)
                continue
            doubt = (
                f"{stray.name} on page {number} is not understood, and may be a change or part of a formula."
            )
            for at in beside or [last]:
                body[at] = evolve(body[at], doubts=tuple(dict.fromkeys((*body[at].doubts, doubt))))
    return left_out


def _pages(data: bytes, name: str) -> tuple[list[PrintedPage], list[str]]:
    if b"%%EOF" not in data[-2048:]:
        raise refusal(f"{name} is damaged: it is cut short", hint="fetch it again")
    pages: list[PrintedPage] = []
    doubts: list[str] = []
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        if sum(1 for _ in islice(PDFPage.create_pages(pdf.doc), limits.PDF_PAGES + 1)) > limits.PDF_PAGES:
            raise refusal(f"{name} has more than the limit of {limits.PDF_PAGES} pages for a notice")
        for page in pdf.pages:
            if _content_size(page) > limits.PDF_PAGE_BYTES:
                raise refusal(
                    f"page {page.page_number} of {name} unpacks to more than a notice's page could hold"
                )
            pages.append(printed_page(page))
            if any(each["height"] * each["width"] > page.height * page.width / 2 for each in page.images):
                fault = "its mark-up cannot be read" if pages[-1].lines else "it is not read"
                doubts.append(f"page {page.page_number} is a scanned picture, so {fault}")
            page.close()
            if len(pages) == _PAGES_TO_TRY and not any(each.lines for each in pages):
                break
    if not any(each.lines for each in pages):
        hint = "ask for the Word file or a PDF made from it; text recognition would lose the mark-up"
        raise refusal(f"{name} has no text to read, and may be a scan", hint=hint)
    return pages, doubts


def _content_size(page: Any) -> int:
    """How far a page's drawing commands unpack, found without unpacking more than the limit."""
    size = 0
    for stream in map(resolve1, page.page_obj.contents):
        raw = stream.rawdata or b""
        try:
            size += len(zlib.decompressobj().decompress(raw, limits.PDF_PAGE_BYTES + 1))
        except zlib.error:
            size += len(raw)
    return size


def _running_heads(pages: Pages, style: NoticeStyle) -> tuple[list[PrintedLine], list[PrintedLine]]:
    """Lines at the top or foot that are page numbers, that recur in the same place, or that stand far off.

    The second list has those that are marked or read like part of a sentence, and so may be neither.
    """

    def key(line: PrintedLine) -> tuple[str, int]:
        return re.sub(r"\d+|\s", "", line.text), round(line.baseline / 4)

    edges = [
        [
            line
            for line in lines[:_LINES_IN_MARGIN]
            if abs(line.baseline / line.page_height - 0.5) > 0.5 - _MARGIN
        ]
        for page in pages
        for lines in (page, page[::-1])
    ]
    recurring = Counter(key for key, _ in {(key(line), line.page) for edge in edges for line in edge})
    heads: list[PrintedLine] = []
    unsure = []
    for edge in edges:
        for line in edge:
            text = " ".join(line.text.split())
            is_number = style.clause.match(text) or any(each.pattern.match(text) for each in style.parts)
            recurs = recurring[key(line)] >= max(2, len(pages) // 3) and not is_number
            if not (recurs or style.page_number.fullmatch(text) or _is_lone_foot(line, pages[line.page - 1])):
                break
            is_on_every_page = recurs and recurring[key(line)] == len(pages)
            # A sentence may end its page with a figure on a line of its own.
            is_figure = text.isdecimal() and text != str(line.page) and not recurs
            is_figure &= any(0 < abs(x.baseline - line.baseline) < 2 * x.size for x in pages[line.page - 1])
            is_prose = is_figure or re.search(r"^[a-z]+ |[a-z][.,;:]$", text)
            if (_is_marked(line) or is_prose) and not is_on_every_page:
                unsure.append(line)
                break
            heads.append(line)
    return heads, unsure


def _is_lone_foot(line: PrintedLine, page: Sequence[PrintedLine]) -> bool:
    is_low = line is page[-1] and line.baseline > (1 - _MARGIN) * line.page_height
    return (
        is_low
        and not line.is_footnote
        and len(page) > 1
        and line.baseline - page[-2].baseline > 5 * line.size
    )


def _marked(lines: Sequence[PrintedLine]) -> Iterator[MarkedLine]:
    margin = max((line.right for line in lines), default=0)
    # Lines within a paragraph are the closest together.
    spacing = min(
        (
            (b.baseline - a.baseline) / b.size
            for a, b in pairwise(lines)
            if a.page == b.page and abs(a.size - b.size) < 0.1 and b.baseline - a.baseline > b.size
        ),
        default=1.2,
    )
    for before, line in zip([None, *lines], lines, strict=False):
        starts = before is None or before.right + line.size + line.first_word < margin
        is_apart = before is None or (
            before.page == line.page and line.baseline - before.baseline > (spacing + 0.25) * line.size
        )
        is_item = line.text.lstrip()[:1] in _BULLETS and line.text.lstrip()[1:2] == " "
        yield MarkedLine(
            pieces=_renumbered(less_first(tidied(line.pieces), is_item)),
            where=f"page {line.page}",
            starts=starts or is_item,
            is_apart=is_apart,
            is_item=is_item,
            is_row=line.is_row,
            runs_on=bool(re.search(r"\S[-‐–—/]$", line.text)),
            indent=round(line.left / 3),
            doubts=line.doubts,
        )


def _renumbered(pieces: Redline) -> Redline:
    """LibreOffice prints an automatic number that tracked changes have moved as `new[old]`."""
    found = re.match(r"([\w.(]{1,12}[.)])?\[([\w.(]{1,12}[.)])\]", "".join(piece.text for piece in pieces))
    if not found:
        return pieces
    numbers = Piece(REMOVED, found[2]), Piece(ADDED, found[1] or ""), Piece(KEPT, " ")
    return tidied((*numbers, *less_first(pieces, found.end())))
