"""A batch of a ledger's lines as text. Lines repeat their keys and details, so each is spelt only once."""

from collections.abc import Callable, Sequence

import polars as pl
from attrs import frozen

from ...evaluate.exact import Array, Exact
from ..running.number_columns import exact_texts, rounded_texts


@frozen
class RepeatedCells:
    """Neighbouring columns: each distinct row of them, and `which` of those each line has."""

    names: Sequence[str]
    rows: Sequence[Sequence[str]]
    which: Array


@frozen
class LineTexts:
    """`places` are those of the rounded `value`. With None, there is no such column."""

    cells: Sequence[RepeatedCells]
    values: Exact
    places: int | None

    def frame(self) -> pl.DataFrame:
        columns = {
            name: pl.Series(texts, dtype=pl.String).gather(each.which)
            for each in self.cells
            for name, texts in zip(each.names, zip(*each.rows, strict=True), strict=True)
        }
        return pl.DataFrame(columns | self._figures())

    def csv(self, spell: Callable[[str], str], *, quotes_figures: bool) -> list[bytes]:
        """Pieces of CSV in UTF-8. `spell` gives a text's cell, with any quotation marks that it needs."""
        columns = [
            pl.Series([",".join(map(spell, row)) for row in each.rows], dtype=pl.String).gather(each.which)
            for each in self.cells
        ]
        columns += ('"' + each + '"' if quotes_figures else each for each in self._figures().values())
        frame = pl.DataFrame({str(position): column for position, column in enumerate(columns)})
        # Polars takes three times as long if it has to look in each cell for what needs quoting.
        frame.write_csv(pieces := _Pieces(), include_header=False, quote_style="never")  # type: ignore[call-overload]
        return pieces

    def _figures(self) -> dict[str, pl.Series]:
        rounded = {} if self.places is None else {"value": rounded_texts(self.values, self.places)}
        return rounded | {"exact": exact_texts(self.values)}


class _Pieces(list[bytes]):
    """A file that keeps what is written to it without copying it."""

    def write(self, piece: bytes) -> int:
        self.append(piece)
        return len(piece)

    def flush(self) -> None:
        pass
