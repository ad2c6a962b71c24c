"""Work shared among threads. Each reserves address space, which may be capped."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import TypeVar

from .options import names_flags

T = TypeVar("T")

_MOST_THREADS = 8
_MOST_SETTLING_THREADS = 4
_BYTES_FOR_A_THREAD = 1_000_000_000
_M_ARENA_MAX = -8


def reading_threads() -> int:
    return min(_cores(), _MOST_THREADS, _affordable() or _MOST_THREADS)


def settling_threads() -> int:
    return min(_MOST_SETTLING_THREADS, os.cpu_count() or 1)


def in_order(jobs: Iterable[Callable[[], T]], threads: int) -> Iterator[T]:
    """Runs jobs on threads, and gives their results in order. Few wait at a time, as each may be large."""
    rest = iter(jobs)
    first = list(islice(rest, 2))
    if len(first) < 2:
        yield from (job() for job in first)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    # A new thread starts with no context, yet its errors are for the same reader.
    pool = ThreadPoolExecutor(threads, initializer=names_flags.set, initargs=(names_flags.get(),))
    waiting: deque[Future[T]] = deque()
    try:
        for job in chain(first, rest):
            waiting.append(pool.submit(job))
            if len(waiting) >= 2 * threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def fit_under_cap() -> None:
    """Polars aborts the process when it cannot allocate, so this must come before it is imported."""
    if not (threads := _affordable()):
        return
    os.environ.setdefault("POLARS_MAX_THREADS", str(min(threads, _cores())))
    if sys.platform == "linux":
        import ctypes

        # glibc would reserve 64 MB for each thread that allocates.
        with suppress(AttributeError, OSError):
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _affordable() -> int | None:
    """None if there is no cap."""
    if sys.platform == "win32":
        return None
    import resource

    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if cap == resource.RLIM_INFINITY else max(1, cap // _BYTES_FOR_A_THREAD)
