"""A batch of a ledger's lines as text. Lines repeat their keys and details, so each is spelt only once."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from attrs import frozen

from ...evaluate.base.exact import Array, Exact
from ...language.numbers import exact_text, rounded_text
from ..results.number_columns import exact_cells, exact_texts, rounded_cells, rounded_texts
from ..results.text_columns import in_every_row, padded, side_by_side

if TYPE_CHECKING:
    import polars as pl

# A piece of this size stays in the processor's cache while it is put together.
_PIECE_BYTES = 1 << 19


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

    def frame(self) -> "pl.DataFrame":
        import polars as pl

        columns = {
            name: pl.Series(texts, dtype=pl.String).gather(each.which)
            for each in self.cells
            for name, texts in zip(each.names, zip(*each.rows, strict=True), strict=True)
        }
        if self.places is not None:
            columns["value"] = rounded_texts(self.values, self.places)
        return pl.DataFrame(columns | {"exact": exact_texts(self.values)})

    def records(self) -> list[dict[str, str]]:
        """The rows of `frame`, for lines too few to be worth importing Polars."""
        assert self.places is not None
        lines = [
            {"value": rounded_text(value, self.places), "exact": exact_text(value)}
            for value in self.values.fractions()
        ]
        for each in self.cells:
            for line, row in zip(lines, each.which.tolist(), strict=True):
                line.update(zip(each.names, each.rows[row], strict=True))
        return lines

    def csv(self, spell: Callable[[str], str], quote: str = "") -> list[bytes]:
        """Pieces of CSV in UTF-8. `spell` gives a text's cell, and `quote` goes round each figure."""
        size = len(self.values)
        distinct = [padded(",".join(map(spell, row)) + "," for row in each.rows) for each in self.cells]
        figures = [in_every_row(quote, size)]
        if self.places is not None:
            figures += [rounded_cells(self.values, self.places), in_every_row(f"{quote},{quote}", size)]
        figures += [exact_cells(self.values), in_every_row(f"{quote}\n", size)]

        def piece(lines: slice) -> bytes:
            pairs = zip(distinct, self.cells, strict=True)
            texts = [rows.take(each.which[lines], axis=0) for rows, each in pairs]
            return side_by_side([*texts, *(column[lines] for column in figures)])

        step = 1 + _PIECE_BYTES // sum(column.shape[1] for column in (*distinct, *figures))
        return [piece(slice(first, first + step)) for first in range(0, size, step)]
