"""Reads a part's columns as exact numbers or coded text. Nothing here depends on a rulebook."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

from attrs import evolve

from ...language import limits
from ...language.diagnostics import Diagnostic
from ...runtime.threads import in_order, reading_threads
from ..base.csv_spans import PlainColumns
from ..base.model import Integers
from ..base.parts import Batch, Columns, Measure, TablePart
from ..base.sources_file import SourcesFile
from .categoricals import Categorical
from .decimals import Decimals, joined
from .packed_categoricals import code_packed_words
from .packed_decimals import read_packed_decimals
from .vocabulary import Vocabulary


class Scan:
    """The columns of one part that have been read so far, by position."""

    def __init__(self, part: TablePart, settings: SourcesFile) -> None:
        self.part = part
        self.length = 0
        self.numbers: dict[int, Decimals] = {}
        self.words: dict[int, Categorical] = {}
        self.broken: dict[Diagnostic, None] = {}
        self.doubts: dict[str, Diagnostic] = {}
        self.last: Sequence[str | None] = ()
        self.has_totals = False
        self._settings = settings
        self._is_read = False
        # Each batch's first row and first line, and the offsets of its rows' lines.
        self._batches: list[tuple[int, int, Integers | None]] = []

    def line(self, row: int) -> int:
        start, line, offsets = self._batches[bisect_right(self._batches, row, key=lambda b: b[0]) - 1]
        return line + (row - start if offsets is None else int(offsets[row - start]))

    def read(self, numbers: Mapping[int, Measure], words: Iterable[int]) -> None:
        """Reads whichever of these columns are not yet held: in one pass, if its numbers are plain."""
        numbers = {at: measure for at, measure in numbers.items() if at not in self.numbers}
        words = [at for at in words if at not in self.words]
        if self._is_read and not numbers and not words:
            return
        is_plain = self.part.notation != "either" and self._settings.text("decimal_mark") != "comma"
        found = self._pass(list(numbers), words) if is_plain else None
        if found is None:
            from .number_formats import read_written_numbers

            _, coded = self._pass([], list({*numbers, *words})) or ({}, {})
            written = {at: (coded[at], measure) for at, measure in numbers.items()}
            found = read_written_numbers(written, self.part.notation, self._settings), coded
        totals = self.part.rows_per_line * self.has_totals
        self.numbers |= {at: found[0][at].without_last(totals) if totals else found[0][at] for at in numbers}
        self.words |= {at: found[1][at].without_last(totals) if totals else found[1][at] for at in words}
        self.length -= totals
        self._is_read = True

    def drop_totals(self) -> None:
        count = self.part.rows_per_line
        self.numbers = {at: column.without_last(count) for at, column in self.numbers.items()}
        self.words = {at: column.without_last(count) for at, column in self.words.items()}
        self.has_totals, self.length = True, self.length - count

    def _pass(
        self, numbers: Sequence[int], words: Sequence[int]
    ) -> tuple[dict[int, Decimals], dict[int, Categorical]] | None:
        """None as soon as one of the numbers is not plain."""
        decimals: dict[int, list[Decimals]] = {at: [] for at in numbers}
        codes: dict[int, list[Any]] = {at: [] for at in words}
        vocabularies = {at: Vocabulary() for at in codes}

        batches, length, line = [], 0, self.part.first_line
        jobs = (
            partial(_converted, work, numbers, vocabularies)
            for work in self.part.batches(sorted({*decimals, *codes}))
        )
        for batch, pieces in in_order(jobs, reading_threads()):
            if any(piece is None for piece in pieces):
                return None
            for held, piece in zip([*decimals.values(), *codes.values()], pieces, strict=True):
                held.append(piece)
            batches.append((length, line, batch.lines))
            self.broken |= {_further_down(each, line): None for each in batch.broken}
            for doubt in batch.doubts:
                self.doubts.setdefault(doubt.hint, _further_down(doubt, line))
            self.last = batch.last or self.last
            length += batch.length
            line += batch.line_count
            if len(batch.broken) > limits.BROKEN_LINES:
                break
        self._batches, self.length = batches, length
        # Words are slowest, so they start first. The pieces of each column are let go once it is whole.
        joins: Iterable[Callable[[], Any]] = chain(
            (partial(vocabularies[at].joined, codes.pop(at)) for at in words),
            (partial(joined, decimals.pop(at)) for at in numbers),
        )
        whole = list(in_order(joins, reading_threads()) if len(batches) > 2 else (join() for join in joins))
        return dict(zip(numbers, whole[len(words) :], strict=True)), dict(zip(words, whole, strict=False))


def _further_down(found: Diagnostic, lines: int) -> Diagnostic:
    place = found.places[0]
    return evolve(found, places=(evolve(place, line=place.line + lines),))


def _converted(
    work: Callable[[], Batch], numbers: Sequence[int], vocabularies: Mapping[int, Vocabulary]
) -> tuple[Batch, list[Any]]:
    """A batch without its text, and a piece of each column of numbers and then of words."""
    batch = work()
    pieces: list[Any] = [_plain_numbers(batch.columns, at) for at in numbers]
    pieces += [_coded_words(batch.columns, at, vocabulary) for at, vocabulary in vocabularies.items()]
    return evolve(batch, columns={}), pieces


def _plain_numbers(columns: Columns, at: int) -> Decimals | None:
    if (
        isinstance(columns, PlainColumns)
        and at in columns.spans
        and (numbers := read_packed_decimals(columns.spans[at]))
    ):
        return numbers
    from .text_decimals import plain_decimals
    from .typed_columns import TypedColumns

    stored = columns.numbers(at) if isinstance(columns, TypedColumns) else None
    return stored or plain_decimals(columns[at])


def _coded_words(columns: Columns, at: int, vocabulary: Vocabulary) -> Any:
    if (
        isinstance(columns, PlainColumns)
        and at in columns.spans
        and (words := code_packed_words(columns.spans[at]))
    ):
        return words
    from .typed_columns import TypedColumns

    if isinstance(columns, TypedColumns):
        texts, rows = columns.distinct_texts(at)
        return vocabulary.code(texts)[rows]
    return vocabulary.code(columns[at])
