"""Keeps the trees of the bundled formulas on disk, so that a run of them need not load the parser.

A tree is used only if it was made from the same text by the same code. A damaged file, or a folder that
cannot be written to, costs only time.
"""

import pickle
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import cast

from attrs import evolve

from ..disk_cache import read_cached, write_cached
from ..formula import Formula
from ..tree import Definition

# A user's own are kept only here. An editor reads them again at each edit, and makes new ones without end.
_TREES: dict[str, Definition] = {}
_MOST_TREES = 5_000


def parsed(formula: Formula) -> Definition:
    """What `parser.parse` gives."""
    if (kept := _TREES.get(formula.text)) is None:
        if len(_TREES) > _MOST_TREES:
            _TREES.clear()
        kept = _TREES[formula.text] = _from_disk(formula) if formula.is_bundled else _parse(formula)
    return evolve(kept, formula=formula)


def _parse(formula: Formula) -> Definition:
    from .parser import parse

    return parse(formula)


def _from_disk(formula: Formula) -> Definition:
    """The tree that was kept. If there is none, it parses the formula and keeps the result."""
    name, source = _name(formula.text), f"{__package__} {_hash_of_language()} {formula.text}".encode()
    # Another version of Python or of attrs may have written it, and there is no telling how that fails.
    with suppress(Exception):
        if kept := read_cached(name, source):
            return cast(Definition, pickle.loads(kept))
    definition = _parse(formula)
    write_cached(name, source, pickle.dumps(definition))
    return definition


def _name(text: str) -> str:
    """A tree names its classes by their package, which has another name when it is run from a checkout."""
    return f"formula-{__package__}-{sha256(text.encode()).hexdigest()[:16]}"


@cache
def _hash_of_language() -> str:
    """Of all that makes a tree: the `language` package, with its grammar."""
    files = sorted(path for path in Path(__file__).parents[1].rglob("*") if path.suffix in (".py", ".lark"))
    return sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
