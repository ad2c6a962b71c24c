"""Gives freed memory back to the system."""

import sys
from contextlib import suppress


def release_freed_memory() -> None:
    """glibc keeps what one thread has freed, where neither other threads nor Polars can use it."""
    if sys.platform == "linux":
        import ctypes

        with suppress(AttributeError, OSError):
            ctypes.CDLL(None).malloc_trim(0)
