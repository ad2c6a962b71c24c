"""Leaves out the rows that `keep` does not ask for, before anything else looks at them."""

from collections.abc import Iterable, Mapping

import numpy as np

from ...language.diagnostics import Place, choose_from, in_words
from ...timeline.yaml_nodes import Node
from ..base.parts import Measure, TablePart
from ..headers.headings import Headings
from ..values.categoricals import Categorical
from ..values.cell_parsers import name_key
from ..values.decimals import read_decimal
from ..values.scan import Scan


def row_tests(part: TablePart, headings: Headings) -> dict[int, Node]:
    """The values to keep, by the position of their column."""
    tests = {}
    for name, values in headings.settings.mapping("keep").items() if part.headings else ():
        found = headings.find(part, name)
        if found is None or len(found.positions) > 1:
            hint = choose_from(name, filter(None, part.headings))
            raise values.error(f"{part.name} has no one column {name!r} to keep rows by", hint)
        tests[found.positions[0]] = values
    return tests


class KeptRows(Scan):
    """The rows of a scan that pass every test, numbered afresh. `left_out` accounts for the others."""

    def __init__(self, whole: Scan, tests: Mapping[int, Node]) -> None:
        vars(self).update(vars(whole))
        self.left_out: list[tuple[str, int, Place]] = []
        is_kept = np.ones(whole.length, np.bool_)
        for at, node in tests.items():
            values, words = [item.text() for item in node.items()], whole.words[at]
            wanted = set(map(_compared, values))
            passes = np.array([_compared(text) in wanted for text in words.texts], np.bool_)[words.codes]
            if len(failing := np.flatnonzero(is_kept & ~passes)):
                why = (
                    f"not kept, as {self.part.headings[at]} is not {in_words(list(map(repr, values)), 'or')}"
                )
                self.left_out.append((why, len(failing), self.part.place(whole.line(int(failing[0])), None)))
            is_kept &= passes
        self.rows, self._whole = np.flatnonzero(is_kept), whole
        self.length = len(self.rows)
        self.read({}, ())

    def line(self, row: int) -> int:
        """As in any scan, the row after the last is the totals row."""
        return self._whole.line(int(self.rows[row]) if row < self.length else self._whole.length)

    def read(self, numbers: Mapping[int, Measure], words: Iterable[int]) -> None:
        self._whole.read(numbers, words)
        self.numbers = {at: column.of_rows(self.rows) for at, column in self._whole.numbers.items()}
        self.words = {at: self._kept_words(column) for at, column in self._whole.words.items()}

    def _kept_words(self, words: Categorical) -> Categorical:
        """A name that only the other rows hold is blanked, so that it lists no member."""
        codes, is_used = words.codes[self.rows], np.zeros(len(words.texts), np.bool_)
        is_used[codes] = True
        return Categorical(codes, [text if is_used[code] else "" for code, text in enumerate(words.texts)])


def _compared(text: str) -> object:
    """0 and 0.0 are one number, and names are alike as they are elsewhere."""
    return read_decimal(text) or name_key(text)
