"""Columns of repeated text, held as codes so that each distinct text is decoded once."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np
from attrs import frozen

from ..base.model import Array, Flags
from .decimals import narrowest

SPREADSHEET_ERRORS = frozenset(
    ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!")
)


@frozen(eq=False, slots=False)
class Categorical:
    """Row `n` holds `texts[codes[n]]`, without outer spaces. A text may be listed twice, or unused."""

    codes: Array
    texts: Sequence[str]

    @cached_property
    def beginnings(self) -> set[str]:
        """The first five characters of each text, which show whether a date starts with its year."""
        return {text[:5] for text in self.texts}

    @staticmethod
    def of(texts: Sequence[str]) -> "Categorical":
        return Categorical(np.arange(len(texts)), [text.strip() for text in texts])

    @staticmethod
    def blanks(length: int) -> "Categorical":
        return Categorical(np.zeros(length, np.int8), [""])

    @staticmethod
    def combined(template: str, pieces: "Sequence[Categorical]") -> "Categorical":
        """Each row's two or more pieces, put into the template. It is blank if the first piece is."""
        codes, rows = pieces[0].codes, np.arange(len(pieces[0].texts))
        for piece in pieces[1:]:
            pairs = np.multiply(codes, len(piece.texts), dtype=np.int64)
            pairs += piece.codes
            rows, codes = _distinct(pairs, len(rows) * len(piece.texts))
        cells = zip(*(piece.spelt(rows) for piece in pieces), strict=True)
        return Categorical(codes, [each[0] and template.format(*each) for each in cells])

    @staticmethod
    def end_to_end(pieces: "Sequence[Categorical]") -> "Categorical":
        if len(pieces) == 1:
            return pieces[0]
        texts = [text for piece in pieces for text in piece.texts]
        offsets = accumulate((len(piece.texts) for piece in pieces), initial=0)
        dtype = narrowest(len(texts))
        codes = [piece.codes.astype(dtype) + offset for piece, offset in zip(pieces, offsets, strict=False)]
        return Categorical(np.concatenate(codes), texts)

    def without_last(self, count: int) -> "Categorical":
        codes = self.codes[:-count]
        gone = {code for code in set(self.codes[-count:].tolist()) if not (codes == code).any()}
        return Categorical(codes, ["" if code in gone else text for code, text in enumerate(self.texts)])

    def spelt(self, rows: Array | slice = slice(None)) -> list[str]:
        return [self.texts[code] for code in self.codes[rows].tolist()]

    def holds(self, text: str) -> Flags:
        """Which rows hold this text."""
        found: Flags = np.array([each == text for each in self.texts], np.bool_)[self.codes]
        return found

    def without_unused(self) -> "Categorical":
        """Without the texts that no row uses, which then need not be read."""
        used, codes = np.unique(self.codes, return_inverse=True)
        return Categorical(codes, [self.texts[code] for code in used.tolist()])


def _distinct(values: Array, bound: int) -> tuple[Array, Array]:
    """A row that holds each distinct value, and every row's code. Sorts only if values are sparse."""
    if bound > len(values):
        return np.unique(values, True, True)[1:]
    dtype = narrowest(len(values))
    holders = np.full(bound, -1, dtype)
    holders[values] = np.arange(len(values), dtype=dtype)
    return holders[holders >= 0], (np.cumsum(holders >= 0) - 1).astype(narrowest(bound)).take(values)
