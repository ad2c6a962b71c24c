"""Gives the batches of one column of text the same codes."""

import unicodedata
from collections.abc import Sequence
from itertools import accumulate
from threading import Lock
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.csv_spans import cell_texts
from ..base.model import Array
from .categoricals import Categorical
from .decimals import narrowest
from .packed_categoricals import PackedCategorical, code_packed

if TYPE_CHECKING:
    import polars as pl


class Vocabulary:
    """Batches may come from any thread."""

    def __init__(self) -> None:
        self._lock = Lock()
        # Polars keeps categories only as long as a series that uses them.
        self._blank: Any = None

    def code(self, texts: "pl.Series") -> Array:
        """Code 0 is blank."""
        import polars as pl

        with self._lock:
            if self._blank is None:
                self._blank = pl.Series([""], dtype=pl.Categorical(pl.Categories.random()))
        physical = texts.cast(self._blank.dtype).to_physical()
        codes = (physical.fill_null(0) if physical.has_nulls() else physical).to_numpy()
        return codes.astype(narrowest(int(codes.max(initial=0))))

    def joined(self, pieces: Sequence[Array | PackedCategorical]) -> Categorical:
        """Each piece is packed, or is what `code` gave."""
        packed = [piece for piece in pieces if isinstance(piece, PackedCategorical)]
        if len(packed) == len(pieces):
            return _joined_packed(packed) if packed else Categorical.blanks(0)
        import polars as pl

        codes = np.concatenate(
            [
                self.code(pl.Series(cell_texts(piece.texts.tolist()))).take(piece.codes)
                if isinstance(piece, PackedCategorical)
                else piece
                for piece in pieces
            ]
        )
        texts = self._blank.dtype.categories.to_series().head(int(codes.max(initial=0)) + 1)
        return Categorical(codes, _tidied(texts.fill_null("").to_list()))


def _joined_packed(pieces: Sequence[PackedCategorical]) -> Categorical:
    every = np.concatenate([piece.texts for piece in pieces])
    common, texts = code_packed(every.view("<u8").reshape(len(every), -1))
    starts = accumulate((len(piece.texts) for piece in pieces), initial=0)
    codes = [common[start:].take(piece.codes) for piece, start in zip(pieces, starts, strict=False)]
    return Categorical(np.concatenate(codes), _tidied(cell_texts(texts.tolist())))


def _tidied(texts: list[str]) -> list[str]:
    if not all(map(str.isascii, texts)):
        # An accent may be stored with its letter or after it, and pasted text may hold unseen characters.
        texts = [unicodedata.normalize("NFC", t.replace("\u200b", "").replace("\ufeff", "")) for t in texts]
    return list(map(str.strip, texts))
