"""SHA-256 hashes of rules, facts and results. Stored receipts hold these, so none may change its meaning."""

import hashlib
import json
import os
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from ...facts.base.parts import folded
from ...facts.source import Facts
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...language.diagnostics import WemrulesError, refusal
from ...timeline.model import Library
from ..results.records import quoted_cell

_PROVISION_DIGITS = 16
_PIECE_BYTES = 1 << 22


def text_hash(pieces: Iterable[str | bytes]) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece)
    return digest.hexdigest()


def quoted_rows(rows: Iterable[Sequence[str]]) -> Iterable[str]:
    """CSV with every cell in quotes, which has only one spelling."""
    return (",".join(map(quoted_cell, row)) + "\n" for row in rows)


def file_hash(path: Path) -> str:
    try:
        with path.open("rb") as file:
            # Large pieces let other threads keep the interpreter for longer.
            return text_hash(iter(partial(file.read, _PIECE_BYTES), b""))
    except OSError as error:
        raise refusal(f"cannot read {path}: {error.strerror}") from None


def rule_file_hashes(library: Library) -> dict[str, str]:
    """Of the text that was loaded, which is the same whatever a checkout did to its line endings."""
    found: dict[str, str] = {}
    files = [(file, "") for file in library.files]
    files += [(each.sections, f"draft {each.id}" if each.is_draft else "") for each in library.amendments]
    for sections, name in files:
        document = next(iter(sections.values())).document
        path = Path(document.name)
        inside = path.relative_to(library.folder) if path.is_relative_to(library.folder) else path
        if "source" in sections and not name:
            name = f"corrections {path.name}"
            name += "'" * sum(each.rstrip("'") == name for each in found)  # one name, in two folders
        found[name or inside.as_posix()] = text_hash([document.text])
    return dict(sorted(found.items()))


def provision_hashes(library: Library) -> dict[str, dict[str, str]]:
    """By amendment and clause. They only say where a file changed, so they can be short."""
    found: dict[str, dict[str, str]] = {}
    for v in library.versions:
        fields = [v.action, v.summary, v.evidence, v.assumes, v.formula_text, v.made, v.commences]
        # An amendment that commences in stages has several versions of one clause.
        own = found.setdefault(v.amendment, {})
        own[v.clause] = text_hash([own.get(v.clause, ""), json.dumps(fields)])[:_PROVISION_DIGITS]
    return found


def fact_files(facts: Facts, library: Library, *, as_format_1: bool = False) -> dict[str, Path]:
    """The files that hold these rules' tables, by their paths from the facts' own folder.

    Other files that lie beside them, such as a statement or the receipt itself, are no part of the facts.
    """
    source, files = facts._source, facts._files()
    if not isinstance(source, Path):
        return {str(path): path for path in files}
    if not source.is_dir():
        # Format 1 went by names alone, so of two files with one name it kept only the last.
        return {path.name if as_format_1 else _path_within(source.parent, path): path for path in files}
    tables, catalogue = [*library.schema.tables, SUPPLIED], facts._stored().catalogue
    stems = {folded(name) for name in (*tables, "sources")}
    pointed_at = set() if as_format_1 else set(catalogue.pointed_at())
    try:
        parts = [
            part.name for location in map(catalogue.locate, tables) if location for part in location.parts
        ]
        opened = OpenFacts(facts._stored(), library.schema, library.layouts)
        parts += (file.name for _, file in opened.downloads())
    except WemrulesError:
        parts = [path.name for path in files]
    return {
        _path_within(source, path): path
        for path in files
        if path.parent != source
        or path in pointed_at
        or folded(path.name.partition(".")[0]) in stems
        or any(path.name in part for part in parts)
    }


def settings_files(table: Path) -> list[Path]:
    """What is read along with a table that is given as a file of its own."""
    return [path for path in Facts({table.name: table})._files() if path != table]


def _path_within(folder: Path, path: Path) -> str:
    return Path(os.path.relpath(path, folder)).as_posix()
