"""The rulebooks that come with the program: the main one, and those that are chosen by name."""

import os
from pathlib import Path


def bundled_folder() -> Path:
    """The wheel keeps the rules inside the package; a checkout keeps them beside it."""
    package = Path(__file__).resolve().parents[2]
    return package if (package / "rulebook").is_dir() else package.parent


def named_rulebooks() -> dict[str, Path]:
    return {each.parent.name: each.parent for each in sorted(bundled_folder().glob("markets/*/rulebook"))}


def rulebook_folder(given: str | os.PathLike[str]) -> Path:
    """A folder comes before a shipped rulebook of the same name."""
    return Path(given) if os.path.isdir(given) else named_rulebooks().get(os.fspath(given), Path(given))


def is_named(folder: object) -> bool:
    return folder in named_rulebooks().values()
