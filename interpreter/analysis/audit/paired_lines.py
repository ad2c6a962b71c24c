"""A statement's figures beside ours, by key."""

from fractions import Fraction

import numpy as np
from attrs import frozen

from ...evaluate.exact import Array, Exact, aligned
from ...evaluate.labels import NO_KEY
from ...evaluate.vectors import distinct_rows
from .statement_lines import Stated, placed


@frozen(eq=False)
class PairedLines:
    """`source` is the row of the statement's totals, or -1. `allowed` is how far each figure may be out."""

    keys: list[Array]
    stated: Exact
    computed: Exact
    allowed: Exact
    source: Array

    def __len__(self) -> int:
        return len(self.source)

    def __getitem__(self, rows: Array) -> "PairedLines":
        numbers = self.stated[rows], self.computed[rows], self.allowed[rows]
        return PairedLines([key[rows] for key in self.keys], *numbers, self.source[rows])

    def disagree(self, computed: Exact) -> Array:
        (gaps, allowed), _, _ = aligned([abs(self.stated - computed), self.allowed], max)
        found: Array = gaps > allowed
        return found

    def statuses(self) -> Array:
        return np.where(self.source < 0, 1, np.where(self.computed.values == 0, 2, 0))

    def with_unmatched(self, figures: Exact, first_source: int) -> "PairedLines":
        """With further lines of the statement, which have no keys and so no figure of ours."""
        count, nothing = len(figures), Exact.constant(0, len(figures))
        return PairedLines(
            keys=[np.append(key, np.full(count, NO_KEY)) for key in self.keys],
            stated=Exact.joined([self.stated, figures]),
            computed=Exact.joined([self.computed, nothing]),
            allowed=Exact.joined([self.allowed, nothing]),
            source=np.append(self.source, first_source + np.arange(count)),
        )


def side_by_side(stated: Stated, tolerance: Fraction | None, half_unit: Fraction) -> PairedLines:
    theirs, ours = stated.totals, stated.computed(stated.plan)
    count = len(theirs.values)
    if count == len(ours.values) and all(map(np.array_equal, theirs.keys, ours.keys)):
        keys, figures, computed = list(theirs.keys), theirs.values, ours.values
        source, lines = np.arange(count), stated.counts
    else:
        joined = [np.concatenate(pair) for pair in zip(theirs.keys, ours.keys, strict=True)]
        keys, position = distinct_rows(joined, count + len(ours.values))
        del joined
        size = int(position.max(initial=-1)) + 1
        source, lines = np.full(size, -1), np.ones(size, np.int64)
        source[position[:count]], lines[position[:count]] = np.arange(count), stated.counts
        figures, computed = (
            placed(theirs.values, position[:count], size),
            placed(ours.values, position[count:], size),
        )
    allowed = Exact(lines, 1, int(lines.max(initial=1))) * Exact.constant(half_unit, len(lines))
    if tolerance is not None:
        # However wide the tolerance, a line that one side lacks is reported unless it rounds to nothing.
        one_sided = (source < 0) | (computed.values == 0)
        allowed = Exact.of([tolerance, min(tolerance, half_unit)])[one_sided.astype(np.int64)]
    return PairedLines(keys, figures, computed, allowed, source)


def is_only_rounding(stated: Stated, both: PairedLines, differs: Array, half_unit: Fraction) -> bool:
    """Whether the lines that the statement calls rounding are what rounding its other lines can leave.

    For the lines that agree to the last place, what rounding leaves is known. Any other line may add half a
    unit, and so may the rounding of the total.
    """
    figures = stated.rounding_figures
    if not figures.values.any():
        return True
    gaps = both.computed - both.stated
    (sizes, most), _, _ = aligned([abs(gaps), Exact.constant(half_unit, len(gaps))], max)
    known = np.flatnonzero(~differs & (sizes <= most) & (both.source >= 0))
    known = known[stated.counts[both.source[known]] == 1]
    others = stated.file.sheet.length - len(figures) - len(known)
    slack = half_unit * (1 + others)
    too_large = abs(figures).total() > half_unit * (stated.file.sheet.length - len(figures) + 1)
    return not too_large and abs(figures.total() - gaps[known].total()) <= slack
