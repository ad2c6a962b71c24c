"""Which letters in a row of a PDF are struck out or underlined."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from statistics import median

from attrs import frozen

from ...timeline.markup import ADDED, KEPT, REMOVED
from ..model import BOTH_MARKS, LINK_OR_INSERTION
from ..symbols import POWER, SUBSCRIPT
from .drawings import LINK, RULE, Drawing

# All in ems. Heights are above the baseline.
_THROUGH, _UNDER, _USUAL_UNDERLINE = (0.14, 0.55), (-0.27, 0.06), (-0.16, -0.04)
_OVERHANG, _SHIFTED = 1.5, 0.05
SMALLER = 0.88
# Those that Word, LibreOffice and browsers give to a link.
_LINK_COLOURS = ((0, 0, 1), (0, 0, 0.93), (0, 0, 0.5), (0.02, 0.39, 0.76), (0.27, 0.47, 0.53))


@frozen
class Glyph:
    text: str
    left: float
    right: float
    baseline: float
    size: float
    colour: tuple[float, ...]

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


def _mark_at(height: float) -> str:
    return (
        REMOVED if _THROUGH[0] <= height <= _THROUGH[1] else ADDED if _UNDER[0] <= height <= _UNDER[1] else ""
    )


class MarkedRow:
    """The glyphs of a row, and the kind of each. `used` has the mark that each drawing makes on it."""

    def __init__(self, glyphs: Sequence[Glyph], drawings: Sequence[Drawing]) -> None:
        self.glyphs = glyphs
        inked = [each for each in glyphs if each.text.strip()] or glyphs
        largest = max(each.size for each in inked)
        full = [each for each in inked if each.size >= SMALLER * largest]
        self.baseline, self.size = median(x.baseline for x in full), median(x.size for x in full)
        self.doubts: list[str] = []
        self.used: dict[Drawing, str] = {}
        self._marks: list[set[str]] = [set() for _ in glyphs]
        for each in drawings:
            if each.kind == RULE and abs(each.level - self.baseline) < self.size:
                self._add(each, self._meaning(each))
            elif (
                each.kind in (REMOVED, ADDED, LINK)
                and each.top <= self.baseline - 0.3 * self.size <= each.bottom
            ):
                self._add(each, each.kind)
        self.kinds = [REMOVED if REMOVED in x else ADDED if x == {ADDED} else KEPT for x in self._marks]
        if any(
            x == {REMOVED, ADDED} and glyph.text.strip() for x, glyph in zip(self._marks, glyphs, strict=True)
        ):
            self.doubts.append(BOTH_MARKS)
        struck = [each for each, kind in zip(glyphs, self.kinds, strict=True) if kind == REMOVED]
        if not any(each.text.strip() for each in struck) and any(
            mark == REMOVED and inked[0].left < each.left and each.right < inked[-1].right
            for each, mark in self.used.items()
        ):
            self.doubts.append("A line between its words strikes out none of them, and may be a sign.")
        if any(
            a.baseline == b.baseline and b.left < a.middle and (a.text + b.text).isalnum()
            for a, b in pairwise(inked)
        ):
            self.doubts.append("Some of its words are printed over others.")
        for is_link, run in groupby(range(len(glyphs)), lambda at: self._marks[at] == {LINK, ADDED}):
            if is_link:
                self._settle_link(list(run))

    def script(self, glyph: Glyph) -> str:
        rise = (self.baseline - glyph.baseline) / self.size
        if abs(rise) < _SHIFTED or (glyph.size >= SMALLER * self.size and abs(rise) < 4 * _SHIFTED):
            return ""
        return POWER if rise > 0 else SUBSCRIPT

    def has_layout(self) -> bool:
        """Whether it is more than one row of letters with simple powers and subscripts, as a large sum is."""
        shifted = [each for each in self.glyphs if each.text.strip() and self.script(each)]
        letters = (x for x in self.glyphs if x.text.isascii() and x.text.isalnum())
        if shifted and all(map(self.script, letters)):
            return True
        return any(each.size >= SMALLER * self.size for each in shifted) or any(
            abs(a.baseline - b.baseline) > _SHIFTED * self.size
            for a, b in pairwise(shifted)
            if b.left < a.middle
            or (self.script(a) == self.script(b) and b.left < a.right + _SHIFTED * a.size)
        )

    def kind_between(self, first: Glyph, second: Glyph) -> str:
        """Of a gap that has no glyph."""
        middle = (first.right + second.left) / 2
        marks = {mark for each, mark in self.used.items() if each.left <= middle <= each.right}
        return REMOVED if REMOVED in marks else ADDED if marks == {ADDED} else KEPT

    def _covered(self, drawing: Drawing) -> list[int]:
        return [at for at, each in enumerate(self.glyphs) if drawing.left <= each.middle <= drawing.right]

    def _add(self, drawing: Drawing, mark: str) -> None:
        covered = self._covered(drawing) if mark else []
        for at in covered:
            self._marks[at].add(mark)
        if covered or (mark and drawing.kind == RULE):  # a tab is marked, but has no glyph
            self.used[drawing] = mark

    def _meaning(self, rule: Drawing) -> str:
        """The mark that a drawn line makes, or "". A power or subscript may have one at its own height."""
        height = (self.baseline - rule.level) / self.size
        mark = _mark_at(height)
        inked = [self.glyphs[at] for at in self._covered(rule) if self.glyphs[at].text.strip()]
        if inked and all(map(self.script, inked)):
            own_height = (inked[0].baseline - rule.level) / inked[0].size
            own = _mark_at(own_height)
            fits_the_row = height < _USUAL_UNDERLINE[1] or own_height < _USUAL_UNDERLINE[0]
            if own and mark and own != mark and fits_the_row:
                self.doubts.append("A line at a subscript or power may either strike it out or underline it.")
            mark = own or mark
        # A line that runs on past the words and their spaces may be a border.
        is_too_long = rule.right > self.glyphs[-1].right + _OVERHANG * self.size
        return "" if is_too_long and (mark == ADDED or not inked) else mark

    def _settle_link(self, run: Sequence[int]) -> None:
        """An underlined link is inserted if it is amid inserted words, or has an adjacent change's colour."""
        colour = self.glyphs[run[0]].colour
        sides = range(run[0] - 1, -1, -1), range(run[-1] + 1, len(self.glyphs))
        beside = [at for side in sides for at in [x for x in side if self.glyphs[x].text.strip()][:1]]
        kinds = {self.kinds[at] for at in beside}
        is_plain_link = colour in _LINK_COLOURS
        matches = any(self.kinds[at] != KEPT and self.glyphs[at].colour == colour for at in beside)
        if matches or (kinds == {ADDED} and len(beside) == 2):
            self.kinds[run[0] : run[-1] + 1] = [ADDED] * len(run)
        elif kinds != {KEPT} or not is_plain_link:
            self.doubts.append(LINK_OR_INSERTION)
