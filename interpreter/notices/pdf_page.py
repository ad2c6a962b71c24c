"""The lines of text on one page of a PDF, marked by the rules that are drawn through or under them."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any

from attrs import frozen

from ..timeline.markup import ADDED, KEPT, REMOVED, Piece

# All in ems. Heights are above the baseline.
_THROUGH, _UNDER, _THICKEST, _OVERHANG = (0.14, 0.55), (-0.27, 0.06), 0.2, 1.5
_SAME_LINE, _WORD_GAP, _SMALLER = 0.55, 0.14, 0.88
_ANNOTATIONS = {"StrikeOut": REMOVED, "Underline": ADDED, "Link": KEPT}


@frozen
class _Glyph:
    text: str
    left: float
    right: float
    baseline: float
    size: float


@frozen
class _Box:
    """Heights run down the page. `kind` is for an annotation, which says what it means."""

    left: float
    right: float
    top: float
    bottom: float
    kind: str = ""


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
    doubts: tuple[str, ...]

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)


def printed_lines(page: Any) -> tuple[list[PrintedLine], bool]:
    """The lines from top to bottom, and whether any text was left out for standing at an angle."""
    level = [
        each
        for each in page.chars
        if each["upright"] and abs(each["matrix"][1]) < 0.05 * abs(each["matrix"][0])
    ]
    glyphs = [
        _Glyph(x["text"], x["x0"], x["x1"], x["bottom"] - (x["matrix"][5] - x["y0"]), x["size"] or 1)
        for x in level
    ]
    rules = [_Box(x["x0"], x["x1"], x["top"], x["bottom"]) for x in (*page.lines, *page.rects, *page.curves)]
    rows = [row for row in _rows(glyphs) if any(each.text.strip() for each in row)]
    notes_from = _first_footnote(rows, rules)
    markers = {_leading_digits(row) for row in rows[notes_from:]}
    notes = list(_annotations(page))
    lines = [
        _line(
            row if at >= notes_from else _without_markers(row, markers), rules, notes, page, at >= notes_from
        )
        for at, row in enumerate(rows)
    ]
    return lines, len(level) < len(page.chars)


def _rows(glyphs: Sequence[_Glyph]) -> list[list[_Glyph]]:
    rows: list[list[_Glyph]] = []
    largest = None
    for glyph in sorted(glyphs, key=lambda each: each.baseline):
        if largest is None or glyph.baseline - largest.baseline > _SAME_LINE * max(glyph.size, largest.size):
            rows.append([])
            largest = glyph
        rows[-1].append(glyph)
        largest = max(largest, glyph, key=lambda each: each.size)
    return list(map(_in_order, rows))


def _in_order(row: Sequence[_Glyph]) -> list[_Glyph]:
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


def _size(row: Sequence[_Glyph]) -> float:
    return median(each.size for each in row)


def _first_footnote(rows: Sequence[Sequence[_Glyph]], rules: Sequence[_Box]) -> int:
    usual = max(map(_size, rows[len(rows) // 3 :]), default=0)
    for at, (above, row) in enumerate(pairwise(rows), 1):
        if _leading_digits(row) and _size(row) < _SMALLER * usual:
            top, bottom = above[0].baseline + 0.4 * usual, row[-1].baseline - 0.7 * row[-1].size
            if any(
                top < rule.top <= rule.bottom < bottom and rule.right - rule.left > 4 * usual
                for rule in rules
            ):
                return at
    return len(rows)


def _leading_digits(row: Sequence[_Glyph]) -> str:
    first = "".join(each.text for each in row[:4])
    digits = first[: len(first) - len(first.lstrip("0123456789"))]
    return "" if first[len(digits) :].startswith(".") else digits


def _without_markers(row: list[_Glyph], markers: set[str]) -> list[_Glyph]:
    """Without the raised numbers that point to this page's footnotes."""
    baseline, size = median(each.baseline for each in row), _size(row)
    digits = "".join(markers)
    return [x for x in row if not (x.text in digits and x.size < size and x.baseline < baseline - 0.2 * size)]


def _annotations(page: Any) -> Iterator[_Box]:
    for each in page.annots:
        kind = _ANNOTATIONS.get(getattr(each["data"].get("Subtype"), "name", ""))
        points = each["data"].get("QuadPoints")
        if kind and isinstance(points, list):
            for at in range(0, len(points) - 7, 8):
                across, down = points[at : at + 8 : 2], [page.height - y for y in points[at + 1 : at + 8 : 2]]
                yield _Box(min(across), max(across), min(down), max(down), kind)
        elif kind:
            yield _Box(each["x0"], each["x1"], each["top"], each["bottom"], kind)


def _line(
    row: Sequence[_Glyph], rules: Sequence[_Box], notes: Sequence[_Box], page: Any, is_footnote: bool
) -> PrintedLine:
    inked = [each for each in row if each.text.strip()] or list(row)
    left, right, size = inked[0].left, inked[-1].right, _size(inked)
    baseline = median(each.baseline for each in inked)
    marks = [each for each in notes if each.top <= baseline - 0.3 * size <= each.bottom]
    for rule in rules:
        height = (baseline - (rule.top + rule.bottom) / 2) / size
        if rule.bottom - rule.top > _THICKEST * size:
            continue
        if _THROUGH[0] <= height <= _THROUGH[1]:
            marks.append(_Box(rule.left, rule.right, 0, 0, REMOVED))
        # A rule that runs on past the words is a border.
        elif _UNDER[0] <= height <= _UNDER[1] and rule.right < right + _OVERHANG * size:
            marks.append(_Box(rule.left, rule.right, 0, 0, ADDED))
    pieces, doubts, first_word = [], [], right - left

    def add(text: str, middle: float) -> None:
        kinds = {each.kind for each in marks if each.left <= middle <= each.right}
        if text.strip() and {REMOVED, ADDED} <= kinds:
            doubts.append("Some words are marked as both deleted and inserted, and are read as deleted.")
        pieces.append(Piece(REMOVED if REMOVED in kinds else ADDED if kinds == {ADDED} else KEPT, text))

    for before, glyph in zip([None, *row], row, strict=False):
        if before and (glyph.text.isspace() or glyph.left - before.right > _WORD_GAP * size):
            first_word = min(first_word, before.right - left) if before.right > left else first_word
            if not glyph.text.isspace():
                add(" ", (before.right + glyph.left) / 2)
        if glyph.text.startswith("(cid:"):
            doubts.append("Some of its characters could not be read.")
        is_ligature = "\ufb00" <= glyph.text[:1] <= "\ufb06"
        add(
            unicodedata.normalize("NFKC", glyph.text) if is_ligature else glyph.text,
            (glyph.left + glyph.right) / 2,
        )
    return PrintedLine(
        pieces=tuple(pieces),
        page=page.page_number,
        left=left,
        right=right,
        baseline=baseline,
        size=size,
        first_word=first_word,
        page_height=page.height,
        is_footnote=is_footnote,
        doubts=tuple(dict.fromkeys(doubts)),
    )
