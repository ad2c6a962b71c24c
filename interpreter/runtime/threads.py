"""Work shared among threads. Each reserves address space, which may be capped."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from itertools import chain, islice
from threading import Lock
from typing import Generic, NoReturn, TypeVar

T = TypeVar("T")

_MOST_THREADS = 8
_MOST_SETTLING_THREADS = 4
_BYTES_FOR_A_THREAD = 1_000_000_000
_M_ARENA_MAX = -8


def reading_threads() -> int:
    return min(_cores(), _MOST_THREADS, _affordable() or _MOST_THREADS)


def settling_threads() -> int:
    return min(_MOST_SETTLING_THREADS, reading_threads())


def in_order(jobs: Iterable[Callable[[], T]], threads: int) -> Iterator[T]:
    """Runs jobs on so many threads, of which the caller's is one, and gives their results in order.

    A job is made by the thread that runs it, and few results wait at a time, as either may be large.
    """
    rest = iter(jobs)
    first = list(islice(rest, 2))
    if len(first) < 2 or threads < 2:
        yield from (job() for job in chain(first, rest))
        return
    shared = _SharedJobs(chain(iter(first), rest), most_started=2 * threads)
    del first
    helping: list[Future[None]] = []
    with ThreadPoolExecutor(threads - 1) as pool:
        try:
            while True:
                helping = [each for each in helping if not each.done()]
                # A new thread starts with no context, yet its errors and progress are for the same reader.
                helping += [
                    pool.submit(copy_context().run, shared.work) for _ in range(threads - 1 - len(helping))
                ]
                shared.work(until=shared.has_result)
                if not shared.started:
                    return
                yield shared.started.popleft().result()
        finally:
            shared.stop()


def for_each_slice(work: Callable[[slice], object], length: int, step: int) -> None:
    """Does the work on each `step` rows of a long column, in any order."""
    jobs = (partial(work, slice(start, min(length, start + step))) for start in range(0, length, step))
    for _ in in_order(jobs, reading_threads()):
        pass


class _SharedJobs(Generic[T]):
    """`started` holds the results, in order, of the jobs that threads have taken."""

    def __init__(self, jobs: Iterator[Callable[[], T]], most_started: int) -> None:
        self.started: deque[Future[T]] = deque()
        self._jobs, self._most_started, self._lock = jobs, most_started, Lock()

    def has_result(self) -> bool:
        return bool(self.started) and self.started[0].done()

    def work(self, until: Callable[[], bool] = lambda: False) -> None:
        """Also stops when there are no more jobs, or enough results are waiting."""
        while not until() and self._run_next():
            pass

    def stop(self) -> None:
        self._most_started = 0

    def _run_next(self) -> bool:
        result: Future[T] = Future()
        with self._lock:
            if len(self.started) >= self._most_started or (job := self._next_job()) is None:
                return False
            self.started.append(result)
        try:
            value = job()
        except BaseException as error:
            result.set_exception(error)
            if not isinstance(error, Exception):
                raise  # an interruption does not wait its turn
        else:
            result.set_result(value)
        return True

    def _next_job(self) -> Callable[[], T] | None:
        """An error in making a job takes that job's turn."""
        try:
            return next(self._jobs, None)
        except BaseException as error:
            return partial(_raise, error)


def _raise(error: BaseException) -> NoReturn:
    raise error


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
