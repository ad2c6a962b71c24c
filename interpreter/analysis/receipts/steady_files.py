"""Hashes input files while they are being read, and makes sure that what is hashed is what was read."""

import time
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Self

from ...language.diagnostics import refusal
from .hashes import file_hash

# Some file systems keep times only to two seconds, so a second change so soon after one may not show.
_RECENT_NANOSECONDS = 3 * 10**9


class SteadyFiles:
    """A file whose size and times would show any change is hashed once, on a thread of its own.

    Any other is hashed before it is read, and again afterwards.
    """

    def __init__(self, files: Collection[Path]) -> None:
        since = time.time_ns() - _RECENT_NANOSECONDS
        stamps = {path: file_stamp(path) for path in files}
        self._stamps = {path: each for path, each in stamps.items() if each and max(each[:2]) < since}
        self._recent = {path: file_hash(path) for path in stamps if path not in self._stamps}
        self._pool = ThreadPoolExecutor(1)
        self._others = {path: self._pool.submit(file_hash, path) for path in self._stamps}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    def hashes(self, files: Collection[Path]) -> dict[Path, str]:
        """For when the reading is over. `files` are the inputs as they are now listed."""
        found = self._recent | {path: each.result() for path, each in self._others.items()}
        if (
            found.keys() != set(files)
            or any(file_stamp(path) != stamp for path, stamp in self._stamps.items())
            or any(file_hash(path) != digest for path, digest in self._recent.items())
        ):
            raise refusal("an input changed while it was being read", hint="run this again")
        return found


def file_stamp(path: Path) -> tuple[int, ...]:
    """A file's two times of change, its size and its inode. Empty if it cannot be found."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
