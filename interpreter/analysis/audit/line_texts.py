"""A batch of a ledger's lines as text. Lines repeat their keys and details, so each is spelt only once."""

from collections.abc import Callable, Sequence
from typing import Any

import polars as pl
from attrs import frozen

from ...evaluate.base.exact import Array, Exact
from ..results.number_columns import exact_texts, rounded_texts
from ..results.records import quoted_cell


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

    def csv(self, spell: Callable[[str], str]) -> list[bytes]:
        """Pieces of CSV in UTF-8. `spell` gives a text's cell, with any quotation marks that it needs."""
        return self._joined(
            [[",".join(map(spell, row)) for row in each.rows] for each in self.cells], ",", "\n"
        )

    def quoted_csv(self) -> list[bytes]:
        """The same with every cell in quotation marks, for lines that have only their exact figure."""
        assert self.places is None
        # Putting marks round a figure is slow. So each later column is opened by the separator, and the
        # figure is closed by the end of the line.
        texts = [
            [(",".join(map(quoted_cell, row)) + ",")[bool(position) :] for row in each.rows]
            for position, each in enumerate(self.cells)
        ]
        return self._joined(texts, '"', '"\n')

    def _joined(self, texts: Sequence[Sequence[str]], separator: str, end: str) -> list[bytes]:
        """Polars takes three times as long if it has to look in each cell for what needs quoting."""
        pairs = zip(texts, self.cells, strict=True)
        columns = [pl.Series(distinct, dtype=pl.String).gather(each.which) for distinct, each in pairs]
        frame = pl.DataFrame({str(n): each for n, each in enumerate([*columns, *self._figures().values()])})
        pieces: Any = _Pieces()
        form: dict[str, Any] = {"separator": separator, "line_terminator": end, "quote_char": "'"}
        frame.write_csv(pieces, include_header=False, quote_style="never", **form)
        return list(pieces)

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
