"""Columns of repeated text, held as codes so that each distinct text is decoded once."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import polars as pl
from attrs import frozen
from numpy.typing import NDArray

from .decimals import narrowest

SPREADSHEET_ERRORS = frozenset(
    ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!")
)


@frozen(eq=False)
class Words:
    """Row `n` holds `texts[codes[n]]`, without outer spaces. A text may be listed twice, or unused."""

    codes: NDArray[Any]
    texts: pl.Series

    @staticmethod
    def of(texts: Sequence[str]) -> "Words":
        return Words(np.arange(len(texts)), pl.Series([text.strip() for text in texts], dtype=pl.String))

    @staticmethod
    def blanks(length: int) -> "Words":
        return Words(np.zeros(length, np.int8), pl.Series([""]))

    @staticmethod
    def combined(template: str, pieces: "Sequence[Words]") -> "Words":
        """Each row's pieces, put into the template. It is blank if the first piece is."""
        codes = np.zeros(len(pieces[0].codes), np.int64)
        for piece in pieces:
            _, rows, codes = np.unique(codes * len(piece.texts) + piece.codes, True, True)
        cells = zip(*(piece.texts.gather(piece.codes[rows]).to_list() for piece in pieces), strict=True)
        return Words(
            codes, pl.Series([each[0] and template.format(*each) for each in cells], dtype=pl.String)
        )

    @staticmethod
    def end_to_end(pieces: "Sequence[Words]") -> "Words":
        if len(pieces) == 1:
            return pieces[0]
        texts = pl.concat([piece.texts for piece in pieces])
        offsets = accumulate((len(piece.texts) for piece in pieces), initial=0)
        dtype = narrowest(len(texts))
        codes = [piece.codes.astype(dtype) + offset for piece, offset in zip(pieces, offsets, strict=False)]
        return Words(np.concatenate(codes), texts)

    def without_last(self) -> "Words":
        codes, last = self.codes[:-1], int(self.codes[-1])
        return Words(codes, self.texts if (codes == last).any() else self.texts.clone().scatter(last, ""))


class Vocabulary:
    """Codes the batches of one column, from any thread. Code 0 is blank."""

    def __init__(self) -> None:
        self._categories = pl.Categories.random()
        self._dtype = pl.Categorical(self._categories)
        # The categories last only as long as a series that uses them.
        self._blank = pl.Series([""], dtype=self._dtype)

    def code(self, texts: pl.Series) -> NDArray[Any]:
        physical = texts.cast(self._dtype).to_physical()
        codes = (physical.fill_null(0) if physical.has_nulls() else physical).to_numpy()
        return codes.astype(narrowest(int(codes.max(initial=0))))

    def joined(self, pieces: Sequence[NDArray[Any]]) -> Words:
        codes = np.concatenate(pieces) if pieces else np.zeros(0, np.int8)
        texts = self._categories.to_series().head(int(codes.max(initial=0)) + 1)
        # An accent may be stored with its letter or after it, and pasted text may hold unseen characters.
        texts = texts.fill_null("").str.replace_all("[\u200b\ufeff]", "").str.normalize("NFC")
        return Words(codes, texts.str.strip_chars())
