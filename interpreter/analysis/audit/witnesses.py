"""The lines that agree, and that a true cause of the differences beside them would leave agreeing."""

import numpy as np

from ...evaluate.base.exact import Array
from .paired_lines import PairedLines
from .statement_lines import Stated


class Witnesses:
    """A difference's witnesses are its subject's lines before and after it; in one period, all the others.

    A line that the statement lacks fits any cause that gives zero, so even lines that differ witness it.
    `lines` are the differences, marked by `differs`, among their witnesses.
    """

    def __init__(self, stated: Stated, both: PairedLines, differs: Array) -> None:
        rows = np.arange(len(both) if differs.any() else 0)
        self._pairs: Array | None = None
        if len(rows) and stated.period:
            periods = both.keys[stated.by.index(stated.period.key)]
            subject = [k for name, k in zip(stated.by, both.keys, strict=True) if name in stated.file.names]
            if (periods != periods[0]).any():
                order = np.lexsort([periods, *subject])
                absent = (differs & (both.source < 0))[order]
                at = np.flatnonzero(np.diff(differs[order]) | absent[:-1] | absent[1:])
                pairs = np.stack([order[at], order[at + 1]])
                for key in subject:
                    pairs = pairs[:, key[pairs[0]] == key[pairs[1]]]
                rows = np.union1d(np.flatnonzero(differs), pairs)
                self._pairs = rows.searchsorted(pairs)
        self.lines, self.differs = both[rows], differs[rows]

    def bear_out(self, fits: Array, untried: Array | bool = False) -> bool:
        """Whether a cause that `fits` these lines mends more of them than it spoils."""
        mended, spoilt = fits & self.differs, ~(fits | self.differs | untried)
        if self._pairs is not None:
            spoilt = ~(fits | untried | (self.differs & (self.lines.source < 0)))
            spoilt = spoilt[np.unique(self._pairs[:, mended[self._pairs].any(axis=0)])]
        return bool(mended.sum() > spoilt.sum())
