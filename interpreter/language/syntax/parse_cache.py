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

from ..disk_cache import read_cached, write_cached
from ..formula import Formula
from ..tree import Definition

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
        if (tree := read_cached(_name(text), _source(text))) is not None:
            definition: Definition = pickle.loads(tree)
            return definition
    return None


def _keep(definition: Definition) -> Definition:
    text = definition.formula.text
    write_cached(_name(text), _source(text), pickle.dumps(definition))
    return definition


def _name(text: str) -> str:
    """A tree names its classes by their package, which has another name when it is run from a checkout."""
    return f"formula-{__package__}-{_hash(text.encode())[:16]}"


def _source(text: str) -> bytes:
    return f"{__package__} {_hash_of_language()} {text}".encode()


@cache
def _hash_of_language() -> str:
    """Of all that makes a tree: the `language` package, with its grammar."""
    files = sorted(path for path in Path(__file__).parents[1].rglob("*") if path.suffix in (".py", ".lark"))
    return _hash(b"".join(path.read_bytes() for path in files))


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
