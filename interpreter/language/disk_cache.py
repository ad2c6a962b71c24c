"""Where the program keeps what it has compiled. Nothing of a user's rules, facts or results goes there."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path


def cache_folder() -> Path:
    """The user's own, which is safer than the shared temporary folder. Raises OSError or RuntimeError."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wemrules"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def read_cached(name: str, source: bytes) -> bytes | None:
    """What was kept under this name, if its file is whole and it was made from the same source."""
    with suppress(OSError, RuntimeError):
        seal, _, content = (cache_folder() / name).read_bytes().partition(b"\n")
        if seal == _seal(source, content):
            return content
    return None


def write_cached(name: str, source: bytes, content: bytes) -> None:
    """A folder that cannot be written to costs only time."""
    with suppress(OSError, RuntimeError):
        (cache_folder() / name).write_bytes(_seal(source, content) + b"\n" + content)


def _seal(source: bytes, content: bytes) -> bytes:
    return hashlib.sha256(hashlib.sha256(source).digest() + content).hexdigest().encode()
