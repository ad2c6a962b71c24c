"""Reads a part's columns as exact numbers or coded text. Nothing here depends on a rulebook."""

import os
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from attrs import evolve

from .decimals import Decimals, joined, read_decimals
from .model import Integers
from .parts import Batch, Part
from .words import Vocabulary, Words

T = TypeVar("T")
_MOST_THREADS = 8


class Scan:
    """The columns of one part that have been read so far, by position."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.length = 0
        self.numbers: dict[int, Decimals] = {}
        self.words: dict[int, Words] = {}
        self.broken: list[tuple[int, str]] = []
        self._batches: list[tuple[int, int, Integers | None]] | None = None

    def line(self, row: int) -> int:
        assert self._batches is not None
        start, line, offsets = self._batches[bisect_right(self._batches, row, key=lambda b: b[0]) - 1]
        return line + (row - start if offsets is None else int(offsets[row - start]))

    def read(self, numbers: Iterable[int], words: Iterable[int]) -> None:
        """Reads, in one pass, whichever of these columns are not yet held."""
        decimals: dict[int, list[Decimals]] = {at: [] for at in numbers if at not in self.numbers}
        codes: dict[int, list[Any]] = {at: [] for at in words if at not in self.words}
        if self._batches is not None and not decimals and not codes:
            return
        vocabularies = {at: Vocabulary() for at in codes}

        def convert(work: Callable[[], Batch]) -> tuple[Batch, list[Any]]:
            batch = work()
            pieces: list[Any] = [read_decimals(batch.columns[at]) for at in decimals]
            pieces += [vocabularies[at].code(batch.columns[at]) for at in codes]
            return evolve(batch, columns={}), pieces

        batches, broken, length, line = [], [], 0, self.part.first_line
        jobs = (partial(convert, work) for work in self.part.batches(sorted({*decimals, *codes})))
        for batch, pieces in _in_parallel(jobs):
            for held, piece in zip([*decimals.values(), *codes.values()], pieces, strict=True):
                held.append(piece)
            batches.append((length, line, batch.lines))
            broken += [(line + offset, fault) for offset, fault in batch.broken]
            length += batch.length
            line += batch.line_count
        self._batches, self.broken, self.length = batches, broken, length
        for at in list(decimals):
            self.numbers[at] = joined(decimals.pop(at))
        for at in list(codes):
            self.words[at] = vocabularies[at].joined(codes.pop(at))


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
