"""Where the program keeps what it has compiled. Nothing of a user's rules, facts or results goes there."""

import os
from pathlib import Path


def cache_folder() -> Path:
    """The user's own, which is safer than the shared temporary folder. Raises OSError or RuntimeError."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wemrules"
    folder.mkdir(parents=True, exist_ok=True)
    return folder
