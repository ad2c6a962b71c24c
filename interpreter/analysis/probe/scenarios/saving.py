"""Writes scenarios as folders of facts. Nothing that is already there is changed."""

import itertools
import os
import re
import shutil
from collections.abc import Mapping
from pathlib import Path

from attrs import evolve

from ....language.diagnostics import refusal
from ....timeline.selection import PathLike
from ...samples.inline_facts import Rows, csv_text
from .results import Scenario


def require_folder(out: PathLike | None) -> None:
    if out is not None and Path(out).exists() and not Path(out).is_dir():
        raise refusal(f"{out} is not a folder", hint="choose another name")


def write_tables(tables: Mapping[str, Rows], folder: Path) -> None:
    for name, data in _files(tables).items():
        (folder / name).write_bytes(data)


def saved(scenario: Scenario, out: PathLike | None, *words: str) -> Scenario:
    """A folder that holds just these facts is reused. If it holds anything else, the name gets a number."""
    if out is None:
        return scenario
    stem = re.sub(r"[^\w.]+", "-", " ".join([*words, scenario.kind])).strip(".-")
    folders = (Path(out) / (f"{stem}-{n}" if n > 1 else stem) for n in itertools.count(1))
    try:
        folder = next(each for each in folders if not os.path.lexists(each) or _holds(each, scenario.tables))
        if not folder.exists():
            partial = folder.with_name(f".{folder.name}.{os.urandom(4).hex()}")
            partial.mkdir(parents=True)
            try:
                write_tables(scenario.tables, partial)
                partial.rename(folder)
            finally:
                shutil.rmtree(partial, ignore_errors=True)
    except OSError as error:
        raise refusal(f"cannot write to {out}: {error.strerror}") from None
    return evolve(scenario, folder=folder.as_posix())


def _files(tables: Mapping[str, Rows]) -> dict[str, bytes]:
    return {f"{name}.csv": csv_text(rows).encode() for name, rows in tables.items()}


def _holds(folder: Path, tables: Mapping[str, Rows]) -> bool:
    files = _files(tables)
    if not folder.is_dir() or {path.name for path in folder.iterdir()} != set(files):
        return False
    return all(path.is_file() and path.read_bytes() == files[path.name] for path in folder.iterdir())
