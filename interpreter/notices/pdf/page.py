"""The lines of text on one page of a PDF, marked by the rules that are drawn through or under them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any

from attrs import frozen

from ...timeline.markup import ADDED, KEPT, Piece
from ..model import WHITE_WORDS
from ..symbols import PRIVATE_CODES, SYMBOL_FONT, UNKNOWN, from_symbol_font, on_one_line
from .drawings import LINK, RULE, SHADING, UNREAD, UPRIGHT, Drawing, borders_among, colour_of, drawings_on
from .marks import SMALLER, Glyph, MarkedRow

# All in ems.
_SAME_LINE, _WORD_GAP, _CLOSEST_LINES, _COLUMN_GAP, _LOWEST_UNDERLINE = 0.55, 0.14, 0.9, 2, 0.17
_STACKED = "Some words stand above others, as in a fraction, so their order and marks are not certain."


@frozen(kw_only=True)
class PrintedLine:
    """`first_word` is the width of its first word. `is_footnote` is for small print under a short rule."""

    pieces: tuple[Piece, ...]
    page: int
    left: float
    right: float
    baseline: float
    size: float
    first_word: float
    page_height: float
    is_footnote: bool
    is_row: bool
    doubts: tuple[str, ...]

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)


@frozen
class PrintedPage:
    """`strays` are what is not understood, and has yet to be put with a line."""

    lines: list[PrintedLine]
    strays: list[Drawing]
    has_slanted_text: bool
    has_borders: bool
    height: float


def printed_page(page: Any) -> PrintedPage:
    level = [x for x in page.chars if x["upright"] and abs(x["matrix"][1]) < 0.05 * abs(x["matrix"][0])]
    drawings = list(drawings_on(page))
    every_row = _rows([_glyph(each) for each in level])
    blank = [MarkedRow(row, drawings) for row in every_row if not _text(row)]
    rows, balloons = _without_balloons([row for row in every_row if _text(row)])
    notes_from, separator = _first_footnote(rows, drawings)
    markers = {_leading_digits(row) for row in rows[notes_from:]}
    uprights = [each for each in drawings if each.kind == UPRIGHT]
    borders = borders_among(drawings)
    marks = [each for each in drawings if each not in borders]
    used = {separator, *(drawing for row in blank for drawing in row.used)}
    lines = []
    for at, glyphs in enumerate(rows):
        row = MarkedRow(_without_markers(glyphs, markers) if at < notes_from else glyphs, marks)
        if len(row.glyphs) < len(glyphs):
            row.doubts.append("It has a footnote, which is not read.")
        if row.has_layout():
            row.doubts.append(_STACKED)
        if any(_is_stacked(row, other) for other in (*rows[max(at - 1, 0) : at], *rows[at + 1 : at + 2])):
            row.doubts.append(_STACKED)
            row.kinds = [KEPT if kind == ADDED else kind for kind in row.kinds]
        if any(each.colour == (1, 1, 1) and each.text.strip() for each in glyphs):
            row.doubts.append(WHITE_WORDS)
        used.update(row.used)
        lines.append(_line(row, page, uprights, is_footnote=at >= notes_from))
    unused = [each for each in drawings if each not in used and each.kind != LINK]
    strays = [each for each in unused if not _is_decoration(each, each in borders, lines, page.width)]
    return PrintedPage(
        lines, [*strays, *balloons], len(level) < len(page.chars), len(strays) < len(unused), page.height
    )


def _glyph(char: Any) -> Glyph:
    text = char["text"]
    if re.search(r"(?:^|\+)Symbol(?:MT)?\b", str(char["fontname"])):
        # A letter that the font does not have was decoded as if it were in another.
        is_sign = text.isspace() or text in (*SYMBOL_FONT.values(), *"-*~µ∆Ω")
        text = from_symbol_font(text) if text >= chr(PRIVATE_CODES) else text if is_sign else UNKNOWN
    elif "\ufb00" <= text[:1] <= "\ufb06":  # a ligature
        text = unicodedata.normalize("NFKC", text)
    baseline = char["bottom"] - (char["matrix"][5] - char["y0"])
    return Glyph(text, char["x0"], char["x1"], baseline, char["size"] or 1, colour_of(char))


def _text(glyphs: Sequence[Glyph]) -> str:
    return "".join(each.text for each in glyphs).strip()


def _without_balloons(rows: Sequence[list[Glyph]]) -> tuple[list[list[Glyph]], list[Drawing]]:
    """Takes out small print that stands apart, to the right of all the other text."""
    usual = median([each.size for row in rows for each in row] or [0])
    margin = max((x.right for row in rows for x in row if x.size >= SMALLER * usual), default=0)
    kept, balloons = [], []
    for row in rows:
        starts = (
            at for at, x in enumerate(row) if not at or x.left - row[at - 1].right > _COLUMN_GAP * usual
        )
        cut = next((at for at in starts if row[at].left > margin), len(row))
        if words := _text(row[cut:]):
            name, level = f"'{words}' in the margin", row[cut].baseline
            balloons.append(Drawing(row[cut].left, row[-1].right, level - row[cut].size, level, UNREAD, name))
        if _text(row[:cut]):
            kept.append(row[:cut])
    return kept, balloons


def _is_stacked(row: MarkedRow, other: Sequence[Glyph]) -> bool:
    """Whether another row is too close to be a line of its own, or is centred under a low bar."""
    drop = (median(each.baseline for each in other) - row.baseline) / max(_size(other), SMALLER * row.size)
    bars = (x for x in row.used if x.kind == RULE and x.level - row.baseline > _LOWEST_UNDERLINE * row.size)
    return abs(drop) < _CLOSEST_LINES or any(
        0 < drop < 2
        and other[0].left > bar.left
        and abs(other[0].left + other[-1].right - bar.left - bar.right) < 2
        for bar in bars
    )


def _is_decoration(drawing: Drawing, is_border: bool, lines: Sequence[PrintedLine], width: float) -> bool:
    """Shading, a table's ruling, a change bar by marked words, or a long line that is clear of the words."""
    crossed = [
        line
        for line in lines
        if drawing.left < line.right and drawing.right > line.left
        if drawing.top < line.baseline + (_LOWEST_UNDERLINE if is_border else 0.27) * line.size
        if drawing.bottom > line.baseline - 0.6 * line.size
    ]
    if drawing.kind == RULE:
        return not crossed and (is_border or drawing.right - drawing.left > width / 2)
    # A change bar is all that is printed of a change whose mark-up is hidden. It may run on for a line.
    beside = [at for at, x in enumerate(lines) if drawing.top < x.baseline - 0.3 * x.size < drawing.bottom]
    near = lines[max(beside[0] - 1, 0) : beside[-1] + 1] if beside else ()
    is_explained = not near or any(piece.kind != KEPT for line in near for piece in line.pieces)
    return drawing.kind == SHADING or (
        drawing.kind == UPRIGHT and (is_border or (is_explained and not crossed))
    )


def _rows(glyphs: Sequence[Glyph]) -> list[list[Glyph]]:
    rows: list[list[Glyph]] = []
    largest = None
    for glyph in sorted(glyphs, key=lambda each: each.baseline):
        if largest is None or glyph.baseline - largest.baseline > _SAME_LINE * max(glyph.size, largest.size):
            rows.append([])
            largest = glyph
        rows[-1].append(glyph)
        largest = max(largest, glyph, key=lambda each: each.size)
    return list(map(_in_order, rows))


def _in_order(row: Sequence[Glyph]) -> list[Glyph]:
    # Bold is sometimes made by printing each letter twice, and a tab's underline by spaces behind the text.
    inked = {(x.text, round(x.left)): x for x in row if not x.text.isspace()}.values()
    ordered = sorted([*inked, *(x for x in row if x.text.isspace())], key=lambda each: each.left + each.right)
    return [
        glyph
        for at, glyph in enumerate(ordered)
        if not glyph.text.isspace()
        or not any(
            x.left < (glyph.left + glyph.right) / 2 < x.right and not x.text.isspace()
            for x in ordered[max(at - 1, 0) : at + 2]
        )
    ]


def _size(row: Sequence[Glyph]) -> float:
    return median(each.size for each in row)


def _first_footnote(
    rows: Sequence[Sequence[Glyph]], drawings: Sequence[Drawing]
) -> tuple[int, Drawing | None]:
    """The row at which the footnotes begin, and the rule above them."""
    usual = max(map(_size, rows[len(rows) // 3 :]), default=0)
    for at, (above, row) in enumerate(pairwise(rows), 1):
        if _leading_digits(row) and _size(row) < SMALLER * usual:
            top, bottom = above[0].baseline + 0.4 * usual, row[-1].baseline - 0.7 * row[-1].size
            for rule in drawings:
                if rule.kind == RULE and top < rule.level < bottom and rule.right - rule.left > 4 * usual:
                    return at, rule
    return len(rows), None


def _leading_digits(row: Sequence[Glyph]) -> str:
    first = "".join(each.text for each in row[:4])
    digits = first[: len(first) - len(first.lstrip("0123456789"))]
    return "" if first[len(digits) :].startswith(".") else digits


def _without_markers(row: list[Glyph], markers: set[str]) -> list[Glyph]:
    """Without the raised numbers that point to this page's footnotes."""
    baseline, size = median(each.baseline for each in row), _size(row)
    digits = "".join(markers)
    return [x for x in row if not (x.text in digits and x.size < size and x.baseline < baseline - 0.2 * size)]


def _line(row: MarkedRow, page: Any, uprights: Sequence[Drawing], *, is_footnote: bool) -> PrintedLine:
    inked = [each for each in row.glyphs if each.text.strip()] or row.glyphs
    left, right = inked[0].left, inked[-1].right
    gaps = (a.right for a, b in pairwise(inked) if b.left - a.right > _WORD_GAP * row.size)
    return PrintedLine(
        pieces=tuple(on_one_line(_pieces(row))),
        page=page.page_number,
        left=left,
        right=right,
        baseline=row.baseline,
        size=row.size,
        first_word=next(gaps, right) - left,
        page_height=page.height,
        is_footnote=is_footnote,
        is_row=any(left < x.left < right and x.top < row.baseline < x.bottom for x in uprights),
        doubts=tuple(row.doubts),
    )


def _pieces(row: MarkedRow) -> Iterator[tuple[str, Piece]]:
    """Each glyph with its script, and a space for each gap between words."""
    for at, (glyph, kind) in enumerate(zip(row.glyphs, row.kinds, strict=True)):
        before, script = row.glyphs[max(at - 1, 0)], row.script(glyph)
        if glyph.left - before.right > _WORD_GAP * row.size:
            yield script if script == row.script(before) else "", Piece(row.kind_between(before, glyph), " ")
        yield script, Piece(kind, glyph.text)
