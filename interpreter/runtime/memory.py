"""What becomes of memory once it is freed."""

import sys
from contextlib import suppress
from functools import cache

_LARGE_ALLOCATION = 30 << 20


@cache
def reuse_freed_memory() -> None:
    """Once it has freed so much at once, glibc reuses the memory of large arrays and does not map it anew."""
    with suppress(MemoryError):
        bytes(_LARGE_ALLOCATION)


def release_freed_memory() -> None:
    """glibc keeps what one thread has freed, where neither other threads nor Polars can use it."""
    if sys.platform == "linux":
        import ctypes

        with suppress(AttributeError, OSError):
            ctypes.CDLL(None).malloc_trim(0)
