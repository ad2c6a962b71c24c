"""Copies all that a receipt's question reads into one folder, so that it can be verified anywhere."""

import os
import shutil
from collections import defaultdict
from pathlib import Path

from attrs import evolve

from ...language.diagnostics import refusal
from ...timeline.loading.rule_files import rule_files
from ...timeline.model import Library
from .hashes import file_hash
from .inputs import facts_at, hashed, named_inputs
from .receipt import Receipt


def with_copied_inputs(receipt: Receipt, library: Library, folder: Path) -> Receipt:
    """The same receipt, with paths that lead to the copies."""
    read = defaultdict[str, list[Path]](list)
    read["rulebook"] = [*rule_files(library.folder, "rulebook"), *rule_files(library.folder, "amendments")]
    for (field, name), file in named_inputs(facts_at(receipt.paths), receipt.paths, library).items():
        read[field if field == "facts" else name.partition("/")[0]].append(file)
    paths: dict[str, Path | list[Path]] = {
        name: _copied(given, read[name], folder / name)
        if isinstance(given, Path)
        else [_copied(each, [], folder / name / str(number)) for number, each in enumerate(given, 1)]
        for name, given in receipt.paths.items()
    }
    copies = named_inputs(facts_at(paths), paths, library)
    is_inside = all(file.is_relative_to(folder) for file in copies.values())
    if not is_inside or hashed(copies, file_hash) != {"facts": receipt.facts, "inputs": receipt.inputs}:
        hint = "try again; if sources.yaml names a file by its whole path, move it in beside the other facts"
        raise refusal("copies of the inputs do not read as the inputs did", hint=hint)
    return evolve(receipt, paths=paths)


def _copied(given: Path, files: list[Path], into: Path) -> Path:
    """Each file keeps its place relative to the `given` file or folder, whose copy is returned."""
    given, *files = (Path(os.path.abspath(each)) for each in (given, *files))
    top = os.path.commonpath([given if given.is_dir() else given.parent, *files])
    for file in filter(Path.is_file, {given, *files}):
        (copy := into / file.relative_to(top)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    return into / given.relative_to(top)
