"""Leaves out the rows of names that no table lists, where `sources.yaml` says to."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...language.diagnostics import Diagnostic, warning
from ..base.model import Flags, Integers
from ..base.parts import Misread, TablePart
from ..values.categoricals import SPREADSHEET_ERRORS, Categorical
from ..values.cell_parsers import OneOf
from ..values.decimals import Decimals
from .entity_members import slips
from .raw_table import RawTable


class SomeRows(RawTable):
    """Some rows of a sheet, numbered afresh. It shares the columns that the sheet has read or will read."""

    def __init__(self, whole: RawTable, rows: Integers) -> None:
        vars(self).update(vars(whole))
        self.whole, self._rows = whole, rows

    @property
    def length(self) -> int:
        return len(self._rows)

    def numbers(self, column: str, *, as_written: bool = False) -> Decimals:
        return self.whole.numbers(column, as_written=as_written).of_rows(self._rows)

    def words(self, column: str) -> Categorical:
        every = self.whole.words(column)
        return Categorical(every.codes[self._rows], every.texts)

    def qualities(self, column: str) -> dict[str, Flags]:
        return {quality: flags[self._rows] for quality, flags in self.whole.qualities(column).items()}

    def _locate(self, row: int, column: str) -> tuple[TablePart, int, int | None]:
        if not 0 <= row < self.length:
            raise IndexError(row)
        return self.whole._locate(int(self._rows[row]), column)


class UnlistedRows(SomeRows):
    """The rows of a sheet that are `kept` once those of the `unlisted` names are left out."""

    def __init__(self, whole: RawTable, kept: Flags, unlisted: Sequence[str]) -> None:
        super().__init__(whole, np.flatnonzero(kept))
        self.kept, self.unlisted = kept, unlisted


def without_unlisted(sheet: RawTable, keys: Mapping[str, OneOf]) -> tuple[RawTable, list[Diagnostic]]:
    """A blank key or a spreadsheet's error stays, to be refused, since it may hide a listed name."""
    kept, doubts = np.ones(sheet.length, np.bool_), list[Diagnostic]()
    left_out: set[str] = set()
    for column, reader in keys.items():
        words = sheet.words(column)
        read = {text: reader.read(text) for text in set(words.texts) - {"", *SPREADSHEET_ERRORS}}
        unlisted = {text for text, code in read.items() if isinstance(code, Misread)}
        if unlisted:
            kept &= np.array([text not in unlisted for text in words.texts], np.bool_)[words.codes]
        left_out |= unlisted
        rowless = [name for code, name in enumerate(reader.names) if code not in read.values()]
        doubts += _perhaps_mistyped(sheet, column, sorted(unlisted), rowless)
    return sheet if kept.all() else UnlistedRows(sheet, kept, sorted(left_out)), doubts


def _perhaps_mistyped(
    sheet: RawTable, column: str, unlisted: Sequence[str], rowless: Sequence[str]
) -> Iterator[Diagnostic]:
    """A listed name has no rows, and one like it has rows that are left out."""
    for name, near in slips(rowless, unlisted):
        yield warning(
            f"the rows of {near!r} are left out as unlisted, and {name!r} has none in {sheet.table}",
            sheet.place_of(near, column),
            code="similar-names",
            names=(name, near),
            hint=sheet.settings.hint(
                "are they the same? If so, spell them alike", "acknowledge: [similar-names]"
            ),
        )
