"""How many threads read the facts. Each reserves address space, which may be capped."""

import os
import sys
from contextlib import suppress

_MOST_THREADS = 8
_BYTES_FOR_A_THREAD = 1_000_000_000
_M_ARENA_MAX = -8


def reading_threads() -> int:
    return min(_cores(), _MOST_THREADS, _affordable() or _MOST_THREADS)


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
