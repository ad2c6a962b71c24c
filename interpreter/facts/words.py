"""Columns of repeated text, held as codes so that each distinct text is decoded once."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from attrs import frozen
from numpy.typing import NDArray

from .decimals import narrowest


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
        return Words(codes, texts.fill_null("").str.strip_chars())
