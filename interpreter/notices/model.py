"""A notice as it is read."""

from pathlib import Path
from typing import Any

from attrs import field, frozen

from ..language.diagnostics import Diagnostic
from ..runtime.json_values import json_fields
from ..timeline.markup import ADDED, REMOVED, Redline
from .words import marked_words, new_words, old_words

INSERTED, DELETED, AMENDED, UNCHANGED, UNCLEAR = "inserted", "deleted", "amended", "unchanged", "unclear"
SUFFIXES = (".docx", ".pdf", ".md", ".markdown", ".txt")
PASSAGE_COLUMNS = (
    "clause",
    "number",
    "change",
    "where",
    "words",
    "doubts",
    "old_number",
    "action",
    "direction",
)
BOTH_MARKS = "Some words are marked as both deleted and inserted, and are read as deleted."
WHITE_WORDS = "Some of its words are white, and may be hidden."
LINK_OR_INSERTION = "A link in it is underlined. It is read as kept, but may be inserted."


@frozen(kw_only=True)
class MarkedLine:
    """A paragraph of a Word file, or a line of a text or a PDF.

    Attributes:
        starts: Whether it surely begins a paragraph.
        is_apart: Whether it may begin one, as after a blank line in text from a PDF.
        is_item: Whether it has a bullet, where a number may once have been.
        is_row: Whether it is a row of a table.
        runs_on: Whether its last word goes on in the next line.
        indent: How far in it begins, in any unit, if that is known.
        label: The provision that the file itself says that it heads.
        doubts: What it holds that is not understood.
    """

    pieces: Redline
    where: str
    starts: bool = False
    is_apart: bool = False
    is_item: bool = False
    is_row: bool = False
    runs_on: bool = False
    indent: int | None = None
    label: str = ""
    doubts: tuple[str, ...] = ()


@frozen(kw_only=True)
class MarkedFile:
    """`is_extract` says that it is plain text, from which pages and mark-up may have gone missing."""

    lines: list[MarkedLine]
    is_extract: bool = False
    doubts: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()


@frozen(kw_only=True)
class Passage:
    """The words of one clause, or of one part of a clause, in a notice.

    Attributes:
        clause: Such as `1.2.3(a)`, or a defined term. Where the passage's own number is lost or unclear, it
            is the clause that the passage is surely within, or "" if even that is not known.
        number: As it is printed, such as `(a)`; "" if there is none.
        is_placed: Whether `clause` is the passage's own number.
        change: `inserted`, `deleted`, `amended`, `unchanged`, or `unclear` where the mark-up is lost or
            something is not understood.
        pieces: Its kept, removed and added words, after the number.
        where: Its line in a text, its page in a PDF, or its paragraph in a Word file.
        doubts: What could not be read for certain.
        old_number: The number that it had, if the notice changes that.
        labels: In a file that `report` wrote, what it says that the words are, such as `summary`.
        action: What its direction does: `replace`, `insert`, `delete`, `amend` or `unknown`.
        direction: The words of that direction. Both are "" if there is none.
    """

    clause: str
    number: str
    is_placed: bool
    change: str
    pieces: Redline
    where: str
    doubts: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    old_number: str = ""
    action: str = ""
    direction: str = ""

    @property
    def old_words(self) -> str:
        return old_words(self.pieces)

    @property
    def new_words(self) -> str:
        return new_words(self.pieces)

    @property
    def deleted(self) -> tuple[str, ...]:
        """Each run of deleted words. A paragraph break is a line break."""
        return self._runs(REMOVED)

    @property
    def inserted(self) -> tuple[str, ...]:
        return self._runs(ADDED)

    def _runs(self, kind: str) -> tuple[str, ...]:
        return tuple(text for each in self.pieces if each.kind == kind and (text := each.text.strip(" ")))

    def row(self) -> list[str]:
        return [
            self.clause,
            self.number,
            self.change,
            self.where,
            marked_words(self.pieces),
            " ".join(self.doubts),
            self.old_number,
            self.action,
            self.direction,
        ]


@frozen(kw_only=True)
class Notice:
    """An amending instrument, as read from its own file.

    Attributes:
        id: As its heading gives it, or "" if it has no heading; likewise the dates `made` and `commences`.
        passages: Its clauses and their parts, in the order printed.
        cited: The clauses that it refers to but does not set out.
        has_lost_markup: Whether unmarked words may have been deleted or inserted all the same.
        left_out: What was not read as part of any clause, such as running heads.
        warnings: What could not be read for certain in the notice as a whole. Each passage has its own too.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        opening: Its words before the first clause or direction.
    """

    path: Path
    id: str
    made: str
    commences: str
    passages: tuple[Passage, ...] = field(repr=False)
    cited: tuple[str, ...] = field(repr=False)
    has_lost_markup: bool
    left_out: tuple[str, ...]
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)
    opening: str = field(default="", repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The same as `notice --format json` gives."""
        passages = [json_fields(each) | {"words": marked_words(each.pieces)} for each in self.passages]
        return json_fields(self, ["path", "passages"]) | {"passages": passages}
