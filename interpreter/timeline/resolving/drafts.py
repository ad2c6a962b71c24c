"""Adds drafts, from files or from text, to rules that are already read."""

import os
from collections.abc import Iterable
from pathlib import Path

from attrs import evolve, field, frozen

from ...language import limits
from ...language.diagnostics import refusal
from ..loading.declarations import SECTIONS, read_schema
from ..loading.rule_files import amendment_sections, read_amendment, refuse_repeats
from ..model import Library
from ..yaml_nodes import Document, Problems, parse_yaml, read_document
from .added_later import making_room


@frozen
class Draft:
    """A draft amendment held in memory, which serves wherever a draft's file does.

    Attributes:
        text: Its YAML.
        name: What messages call it, before a line and column.
    """

    text: str = field(repr=False)
    name: str = "draft.yaml"


DraftLike = Draft | str | os.PathLike[str]
Drafts = DraftLike | Iterable[DraftLike]


def with_drafts(library: Library, drafts: Drafts) -> Library:
    """A new library. The old one is unchanged, and no file of it is read again."""
    problems, files, added = Problems(), [], []
    for source in [drafts] if isinstance(drafts, Draft | str | os.PathLike) else drafts:
        with problems:
            files.append(amendment_sections(parse_yaml(_document(source))))
    problems.raise_any()
    given, schema = library.files, library.schema
    if files:
        library = making_room(library, files)
    if library.files is not given or any(section in file for file in files for section in SECTIONS):
        schema = read_schema(library.all_files + files)
    for file in files:
        with problems:
            added.append(read_amendment(file, schema.calendar.day_starts, is_draft=True))
    amendments = (*library.amendments, *added)
    with problems:
        refuse_repeats((), amendments)
    problems.raise_any()
    return evolve(library, schema=schema, amendments=amendments)


def _document(source: DraftLike) -> Document:
    if isinstance(source, Draft):
        if len(source.text.encode(errors="replace")) > limits.YAML_BYTES:
            raise refusal(f"{source.name} is larger than the limit of {limits.YAML_BYTES:,} bytes")
        return Document(source.name, source.text)
    if "\n" in str(source):
        raise refusal("a draft's text is given in place of its file's name", hint="pass Draft(text)")
    return read_document(Path(source), Path(source).as_posix())
