"""Reads a part's columns as exact numbers or coded text. Nothing here depends on a rulebook."""

import os
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from attrs import evolve

from ..language import limits
from .decimals import Decimals, joined, plain_decimals
from .model import Integers
from .parts import Batch, Flaw, Measure, Part
from .settings import Settings
from .words import Vocabulary, Words

T = TypeVar("T")
_MOST_THREADS = 8


class Scan:
    """The columns of one part that have been read so far, by position."""

    def __init__(self, part: Part, settings: Settings) -> None:
        self.part = part
        self.length = 0
        self.numbers: dict[int, Decimals] = {}
        self.words: dict[int, Words] = {}
        self.broken: dict[Flaw, None] = {}
        self.doubts: dict[str, Flaw] = {}
        self.last: Sequence[str | None] = ()
        self.has_totals = False
        self._settings = settings
        self._batches: list[tuple[int, int, Integers | None]] | None = None

    def line(self, row: int) -> int:
        assert self._batches is not None
        start, line, offsets = self._batches[bisect_right(self._batches, row, key=lambda b: b[0]) - 1]
        return line + (row - start if offsets is None else int(offsets[row - start]))

    def read(self, numbers: Mapping[int, Measure], words: Iterable[int]) -> None:
        """Reads whichever of these columns are not yet held: in one pass, if its numbers are plain."""
        numbers = {at: measure for at, measure in numbers.items() if at not in self.numbers}
        words = [at for at in words if at not in self.words]
        if self._batches is not None and not numbers and not words:
            return
        is_plain = self.part.notation != "either" and self._settings.text("decimal_mark") != "comma"
        found = self._pass(list(numbers), words) if is_plain else None
        if found is None:
            from .notation import read_written_numbers

            _, coded = self._pass([], list({*numbers, *words})) or ({}, {})
            written = {at: (coded[at], measure) for at, measure in numbers.items()}
            found = read_written_numbers(written, self.part.notation, self._settings), coded
        self.numbers |= {
            at: found[0][at].without_last() if self.has_totals else found[0][at] for at in numbers
        }
        self.words |= {at: found[1][at].without_last() if self.has_totals else found[1][at] for at in words}
        self.length -= self.has_totals

    def drop_totals(self) -> None:
        self.numbers = {at: column.without_last() for at, column in self.numbers.items()}
        self.words = {at: column.without_last() for at, column in self.words.items()}
        self.has_totals, self.length = True, self.length - 1

    def _pass(
        self, numbers: Sequence[int], words: Sequence[int]
    ) -> tuple[dict[int, Decimals], dict[int, Words]] | None:
        """None as soon as one of the numbers is not plain."""
        decimals: dict[int, list[Decimals]] = {at: [] for at in numbers}
        codes: dict[int, list[Any]] = {at: [] for at in words}
        vocabularies = {at: Vocabulary() for at in codes}

        def convert(work: Callable[[], Batch]) -> tuple[Batch, list[Any]]:
            batch = work()
            pieces: list[Any] = [plain_decimals(batch.columns[at]) for at in decimals]
            pieces += [vocabularies[at].code(batch.columns[at]) for at in codes]
            return evolve(batch, columns={}), pieces

        batches, length, line = [], 0, self.part.first_line
        jobs = (partial(convert, work) for work in self.part.batches(sorted({*decimals, *codes})))
        for batch, pieces in _in_parallel(jobs):
            if any(piece is None for piece in pieces):
                return None
            for held, piece in zip([*decimals.values(), *codes.values()], pieces, strict=True):
                held.append(piece)
            batches.append((length, line, batch.lines))
            self.broken |= {evolve(flaw, line=line + flaw.line): None for flaw in batch.broken}
            for flaw in batch.doubts:
                self.doubts.setdefault(flaw.hint, evolve(flaw, line=line + flaw.line))
            self.last = batch.last or self.last
            length += batch.length
            line += batch.line_count
            if len(batch.broken) > limits.BROKEN_LINES:
                break
        self._batches, self.length = batches, length
        return (
            {at: joined(decimals.pop(at)) for at in numbers},
            {at: vocabularies[at].joined(codes.pop(at)) for at in words},
        )


def _in_parallel(jobs: Iterator[Callable[[], T]]) -> Iterator[T]:
    """Results in order. Few jobs wait at a time, since each holds a block of the file."""
    first = list(islice(jobs, 2))
    if len(first) < 2:
        yield from (job() for job in first)
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = min(cores + 1, _MOST_THREADS)
    waiting: deque[Future[T]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for job in chain(first, jobs):
            waiting.append(pool.submit(job))
            if len(waiting) > 2 * threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
