"""Keeps the trees of the bundled formulas on disk, so that a run of them need not load the parser.

A tree is used only if it was made from the same text by the same code. A damaged file, or a folder that
cannot be written to, costs only time.
"""

import hashlib
import pickle
from contextlib import suppress
from functools import cache
from pathlib import Path

from attrs import evolve

from .cache_folder import cache_folder
from .formula import Formula
from .tree import Definition

_TREES: dict[str, Definition] = {}


def parsed(formula: Formula) -> Definition:
    """What `parser.parse` gives."""
    if not formula.is_bundled:
        return _parse(formula)
    if (known := _TREES.get(formula.text)) is None:
        known = _TREES[formula.text] = _kept(formula.text) or _keep(_parse(formula))
    return evolve(known, formula=formula)


def _parse(formula: Formula) -> Definition:
    from .parser import parse

    return parse(formula)


def _kept(text: str) -> Definition | None:
    # Another version of Python or of attrs may have written it, and there is no telling how that fails.
    with suppress(Exception):
        seal, _, tree = _path(text).read_bytes().partition(b"\n")
        if seal == _seal(text, tree):
            definition: Definition = pickle.loads(tree)
            return definition
    return None


def _keep(definition: Definition) -> Definition:
    text, tree = definition.formula.text, pickle.dumps(definition)
    with suppress(OSError, RuntimeError):
        _path(text).write_bytes(_seal(text, tree) + b"\n" + tree)
    return definition


def _path(text: str) -> Path:
    """A tree names its classes by their package, which has another name when it is run from a checkout."""
    return cache_folder() / f"formula-{__package__}-{_hash(text.encode())[:16]}"


def _seal(text: str, tree: bytes) -> bytes:
    return f"{__package__} {_hash_of_language()} {_hash(text.encode())} {_hash(tree)}".encode()


@cache
def _hash_of_language() -> str:
    """Of all that makes a tree: this package, with its grammar."""
    files = sorted(path for path in Path(__file__).parent.iterdir() if path.suffix in (".py", ".lark"))
    return _hash(b"".join(path.read_bytes() for path in files))


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
