"""A statement's figures beside ours, by key."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array, Exact, aligned
from ..settlement.joins import all_keys, placed
from ..settlement.totals import Totals, narrowed
from .statement_lines import Stated

STATUSES = ("differs", "not in statement", "only in statement", "lacks an input")
ON_BOTH, NOT_STATED, ONLY_STATED, LACKING = range(len(STATUSES))
_ROWS_AT_A_TIME = 1 << 17


@frozen(eq=False)
class PairedLines:
    """`source` is the row of the statement's totals, or -1. `allowed` is how far each figure may be out.

    `status` is the one that a row has if it does not agree. An absent price is not a zero, as money is.
    The whole of a statement is held with its keys `narrowed`. Rows taken from it have them as int64.
    """

    keys: list[Array]
    stated: Exact
    computed: Exact
    allowed: Exact
    source: Array
    status: Array
    is_price: bool

    def __len__(self) -> int:
        return len(self.source)

    def __getitem__(self, rows: Array) -> "PairedLines":
        numbers = self.stated[rows], self.computed[rows], self.allowed[rows]
        keys, source = [key[rows].astype(np.int64) for key in self.keys], self.source[rows].astype(np.int64)
        return PairedLines(keys, *numbers, source, self.status[rows], self.is_price)

    def disagree(self, computed: Exact) -> Array:
        (gaps, allowed), _, _ = aligned([abs(self.stated - computed), self.allowed], max)
        found: Array = gaps > allowed
        return found

    def differ(self) -> Array:
        found: Array = self.disagree(self.computed) | (self.is_price & (self.status != ON_BOTH))
        return found

    def with_unmatched(self, lines: Totals, source: Array, status: int) -> "PairedLines":
        """With further lines of the statement, which have no figure of ours."""
        nothing = Exact.constant(0, len(source))
        return PairedLines(
            keys=[np.append(key, more) for key, more in zip(self.keys, lines.keys, strict=True)],
            stated=Exact.joined([self.stated, lines.values]),
            computed=Exact.joined([self.computed, nothing]),
            allowed=Exact.joined([self.allowed, nothing]),
            source=np.append(self.source, source),
            status=np.append(self.status, np.full(len(source), status, np.int8)),
            is_price=self.is_price,
        )


def side_by_side(
    stated: Stated, ours: Totals, lacking: Sequence[int], tolerance: Fraction | None
) -> tuple[PairedLines, Totals]:
    """All but the statement's `lacking` rows; and apart, our prices for periods that it does not cover."""
    theirs, half_unit, apart = stated.totals, stated.half_unit, ours[:0]
    if stated.is_price:
        uncovered = stated.uncovered(ours.keys, len(ours.values))
        ours, apart = ours[~uncovered], ours[uncovered]
    ours = Totals([*map(narrowed, ours.keys)], ours.values)
    keys, (their_rows, our_rows), size = all_keys(theirs, ours)
    figures, computed = placed(theirs.values, their_rows, size), placed(ours.values, our_rows, size)
    status = np.full(size, ONLY_STATED, np.int8)
    status[our_rows if stated.is_price else computed.values != 0] = ON_BOTH
    del ours, our_rows
    source, lines = np.full(size, -1), np.ones(size, np.int64)
    source[their_rows], lines[their_rows] = np.arange(len(their_rows)), stated.counts
    status[source < 0] = NOT_STATED
    allowed, most = Exact.constant(half_unit, size), int(lines.max(initial=1))
    if most > 1:
        allowed *= Exact(lines, 1, most)
    if tolerance is not None:
        # However wide the tolerance, a line that one side lacks is reported unless it rounds to nothing.
        allowed = Exact.of([tolerance, min(tolerance, half_unit)])[(status != ON_BOTH).astype(np.int64)]
    both = PairedLines(keys, figures, computed, allowed, narrowed(source), status, stated.is_price)
    return both[np.flatnonzero(~np.isin(source, lacking))] if lacking else both, apart


def is_only_rounding(stated: Stated, both: PairedLines, differs: Array) -> bool:
    """Whether the lines that the statement calls rounding are what rounding its other lines can leave.

    For the lines that agree to the last place, what rounding leaves is known. Any other line may add half a
    unit, and so may the rounding of the total.
    """
    figures, half_unit = stated.rounding_figures, stated.half_unit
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
