"""Leaves out the rows of names that no table lists, where `sources.yaml` says to."""

from collections.abc import Iterator, Mapping

import numpy as np
from attrs import evolve

from ...language.diagnostics import Diagnostic, warning
from ..base.model import Flags
from ..base.parts import Misread, TablePart
from ..values.categoricals import SPREADSHEET_ERRORS, Categorical
from ..values.cell_parsers import OneOf
from ..values.decimals import Decimals, Refused
from .entity_members import slips
from .raw_table import RawTable


class UnlistedRows(RawTable):
    """Some rows of a sheet, numbered afresh. It shares the columns that the sheet has read or will read."""

    def __init__(self, whole: RawTable, kept: Flags) -> None:
        vars(self).update(vars(whole))
        self._whole, self._kept, self._rows = whole, kept, np.flatnonzero(kept)

    @property
    def length(self) -> int:
        return len(self._rows)

    def numbers(self, column: str) -> Decimals:
        every = self._whole.numbers(column)
        refused = [
            Refused(why, self._rows.searchsorted(rows[kept]), codes[kept], texts)
            for why, rows, codes, texts in every.refused
            if (kept := self._kept[rows]).any()
        ]
        blank = None if every.blank is None else every.blank[self._rows]
        return evolve(every, values=every.values[self._rows], blank=blank, refused=refused)

    def words(self, column: str) -> Categorical:
        every = self._whole.words(column)
        return Categorical(every.codes[self._rows], every.texts)

    def qualities(self, column: str) -> dict[str, Flags]:
        return {quality: flags[self._rows] for quality, flags in self._whole.qualities(column).items()}

    def _locate(self, row: int, column: str) -> tuple[TablePart, int, int | None]:
        if not 0 <= row < self.length:
            raise IndexError(row)
        return self._whole._locate(int(self._rows[row]), column)


def without_unlisted(sheet: RawTable, keys: Mapping[str, OneOf]) -> tuple[RawTable, list[Diagnostic]]:
    """A blank key or a spreadsheet's error stays, to be refused, since it may hide a listed name."""
    kept, doubts = np.ones(sheet.length, np.bool_), list[Diagnostic]()
    for column, reader in keys.items():
        words = sheet.words(column)
        read = {text: reader.read(text) for text in set(words.texts) - {"", *SPREADSHEET_ERRORS}}
        unlisted = {text for text, code in read.items() if isinstance(code, Misread)}
        kept &= np.array([text not in unlisted for text in words.texts], np.bool_)[words.codes]
        given = set(read.values())
        rowless = [name for code, name in enumerate(reader.names) if code not in given]
        doubts += _perhaps_mistyped(sheet, column, sorted(unlisted), rowless)
    return sheet if kept.all() else UnlistedRows(sheet, kept), doubts


def _perhaps_mistyped(
    sheet: RawTable, column: str, unlisted: list[str], rowless: list[str]
) -> Iterator[Diagnostic]:
    for name, near in slips(rowless, unlisted):
        yield warning(
            f"the rows of {near!r} are left out as unlisted, and {name!r} has none in {sheet.table}",
            sheet.place(int(np.argmax(sheet.words(column).holds(near))), column),
            hint="are they the same?",
        )
