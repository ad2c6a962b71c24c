"""A statement's figures beside ours, by key."""

from fractions import Fraction

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array, Exact, aligned
from ...evaluate.lines.labels import NO_KEY
from ..settlement.joins import all_keys, placed
from ..settlement.settle import Evaluation
from ..settlement.totals import Totals, narrowed
from .statement_lines import Stated

_ROWS_AT_A_TIME = 1 << 17


@frozen(eq=False)
class PairedLines:
    """`source` is the row of the statement's totals, or -1. `allowed` is how far each figure may be out.

    The whole of a statement is held with its keys `narrowed`. Rows taken from it have them as int64.
    """

    keys: list[Array]
    stated: Exact
    computed: Exact
    allowed: Exact
    source: Array

    def __len__(self) -> int:
        return len(self.source)

    def __getitem__(self, rows: Array) -> "PairedLines":
        numbers = self.stated[rows], self.computed[rows], self.allowed[rows]
        return PairedLines(
            [key[rows].astype(np.int64) for key in self.keys], *numbers, self.source[rows].astype(np.int64)
        )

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


def side_by_side(
    stated: Stated, tolerance: Fraction | None, half_unit: Fraction
) -> tuple[PairedLines, Evaluation]:
    theirs = stated.totals
    ours, evaluation = stated.computed(stated.scope)
    ours = Totals([*map(narrowed, ours.keys)], ours.values)
    keys, (their_rows, our_rows), size = all_keys(theirs, ours)
    figures, computed = placed(theirs.values, their_rows, size), placed(ours.values, our_rows, size)
    del ours, our_rows
    source, lines = np.full(size, -1), np.ones(size, np.int64)
    source[their_rows], lines[their_rows] = np.arange(len(their_rows)), stated.counts
    allowed, most = Exact.constant(half_unit, size), int(lines.max(initial=1))
    if most > 1:
        allowed *= Exact(lines, 1, most)
    if tolerance is not None:
        # However wide the tolerance, a line that one side lacks is reported unless it rounds to nothing.
        one_sided = (source < 0) | (computed.values == 0)
        allowed = Exact.of([tolerance, min(tolerance, half_unit)])[one_sided.astype(np.int64)]
    return PairedLines(keys, figures, computed, allowed, narrowed(source)), evaluation


def is_only_rounding(stated: Stated, both: PairedLines, differs: Array, half_unit: Fraction) -> bool:
    """Whether the lines that the statement calls rounding are what rounding its other lines can leave.

    For the lines that agree to the last place, what rounding leaves is known. Any other line may add half a
    unit, and so may the rounding of the total.
    """
    figures = stated.rounding_figures
    if not figures.values.any():
        return True
    known, left = 0, Fraction(0)
    for first in range(0, len(both), _ROWS_AT_A_TIME):
        rows = slice(first, first + _ROWS_AT_A_TIME)
        gaps, source = both.computed[rows] - both.stated[rows], both.source[rows]
        (sizes, most), _, _ = aligned([abs(gaps), Exact.constant(half_unit, len(gaps))], max)
        close = np.flatnonzero(~differs[rows] & (sizes <= most) & (source >= 0))
        close = close[stated.counts[source[close]] == 1]
        known, left = known + len(close), left + gaps[close].total()
    others = stated.file.sheet.length - len(figures) - known
    slack = half_unit * (1 + others)
    too_large = abs(figures).total() > half_unit * (stated.file.sheet.length - len(figures) + 1)
    return not too_large and abs(figures.total() - left) <= slack
