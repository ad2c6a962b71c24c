"""Amendments, and the versions of provisions that they write."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from attrs import evolve, field, frozen

from ..language.diagnostics import Diagnostic, Place
from ..language.formula import Formula
from ..language.schema import Schema
from .yaml_nodes import Node

BASE = "base"
NEVER = 2**62
EVIDENCE = ("legible", "reconstructed", "supplied")
# The first two give a provision new wording. No file says `expire`: each `expires` makes such a change.
ACTIONS = {
    "insert": "inserted",
    "replace": "replaced",
    "repeal": "repealed",
    "reword": "reworded",
    "reprint": "reprinted",
    "illegible": "illegible",
    "renumber": "renumbered",
    "expire": "ended",
}
WRITTEN_ACTIONS = tuple(action for action in ACTIONS if action != "expire")
_NUMERALS = [
    "x" * tens + units
    for tens in range(4)
    for units in ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
]


@frozen(eq=False)
class Version:
    """What one amendment, or the base, does to one provision.

    `made` is a date and `commences` an instant; the base has neither, and a draft may lack either.
    `lists` holds the clause numbers and ranges that the provision names; `lists_all` says that it names
    no others. `adds_over` overrides what the unit says about the keys that totals may run across.
    """

    clause: str
    amendment: str
    action: str
    summary: str
    evidence: str
    place: Place
    made: int | None = None
    commences: int | None = None
    assumes: str = ""
    formula_text: str = ""
    formulas: tuple[Formula, ...] = ()
    drafted_against: str = ""
    adds_over: tuple[str, ...] | None = None
    is_calendar: bool = False
    lists: tuple[str, ...] | None = None
    lists_all: bool = True
    remark: str = ""  # says that a rival reading, or a user's own copy, gave this version
    text: str = ""  # the legal wording, one paragraph to a line
    text_before: str = ""  # the words that it amends, where no earlier version has `text`
    is_reviewed: bool = True
    fingerprint: str = ""  # of the wording that it was drafted against
    new_number: str = ""  # with `renumber`
    restates: bool = False  # with `reword`: its summary is of the provision, and not of the change
    continues: tuple[tuple[str, str], ...] = ()  # each renamed amount's new name and its old
    ends: "Version | None" = None  # with `expire`, the change that it ends
    _carried: "dict[Version, Version]" = field(init=False, factory=dict, repr=False)

    @property
    def sets_wording(self) -> bool:
        return self.action in ("insert", "replace")

    def acts_on(self, clause: str) -> bool:
        """Repealing or renumbering a clause takes its parts too; any other change leaves them alone."""
        if self.ends is not None:
            return self.ends.acts_on(clause)
        if self.action == "renumber":
            return is_within(clause, self.clause) or is_within(clause, self.new_number)
        return is_within(clause, self.clause) if self.action == "repeal" else clause == self.clause

    def renumbered(self, clause: str) -> str:
        """The number that this change gives to its clause, or to a part of it."""
        return self.new_number + clause.removeprefix(self.clause)

    def carried(self, wording: "Version") -> "Version":
        """Wording under the number that this change gives it. It is the same object each time."""
        if wording not in self._carried:
            moved = evolve(wording, clause=self.renumbered(wording.clause), action="replace")
            self._carried.setdefault(wording, moved)
        return self._carried[wording]

    def displaces(self, clause: str) -> bool:
        """Whether the wording that a provision had before this change is gone after it."""
        return (self.sets_wording or self.action == "repeal") and self.acts_on(clause)


@frozen
class Acknowledgement:
    finding: str
    clause: str
    reason: str
    place: Place


@frozen(eq=False)
class Amendment:
    """`sections` is the file's top level, for the declarations and examples that it holds."""

    id: str
    title: str
    made: int | None
    commences: int | None
    versions: tuple[Version, ...]
    acknowledgements: tuple[Acknowledgement, ...]
    is_draft: bool
    place: Place
    sections: Mapping[str, Node] = field(repr=False)

    def is_known_on(self, date: int | None) -> bool:
        """A draft with no date made is known on any date."""
        return date is None or self.made is None or self.made <= date


@frozen
class About:
    """`covers` is the first and last day that the rulebook is meant for."""

    title: str = ""
    covers: tuple[int, int] | None = None
    beyond_cover: str = ""
    protected_by: str = ""


@frozen(eq=False, slots=False)
class Library:
    """Everything that was read: the base, every amendment and any drafts. `files` are the base files."""

    folder: Path
    about: About
    schema: Schema
    base: tuple[Version, ...]
    amendments: tuple[Amendment, ...]
    files: tuple[Mapping[str, Node], ...] = field(repr=False)
    layouts: Node | None = field(repr=False)
    readings: tuple[str, ...] = ()  # the rival readings that its versions follow
    notices: Path | None = None  # a folder of the amending notices themselves
    cautions: tuple[Diagnostic, ...] = ()  # what was made of a draft so that it fits
    as_written: "Library | None" = field(default=None, repr=False)  # before a draft's names displaced its own

    @cached_property
    def versions(self) -> Sequence[Version]:
        """As they are written, and then under each new number that they may be given."""
        found = [*self.base, *(version for amendment in self.amendments for version in amendment.versions)]
        for change in sorted((each for each in found if each.new_number), key=legal_order):
            found += [
                change.carried(v) for v in found if v.sets_wording and is_within(v.clause, change.clause)
            ]
        return found

    @cached_property
    def made(self) -> list[Amendment]:
        """The amendments that are not drafts."""
        return [each for each in self.amendments if not each.is_draft]

    @cached_property
    def draft_ids(self) -> set[str]:
        return {each.id for each in self.amendments if each.is_draft}

    @property
    def all_files(self) -> list[Mapping[str, Node]]:
        """The base files, and then those of the amendments and drafts."""
        return [*self.files, *(each.sections for each in self.amendments)]


def legal_order(change: Version | Amendment) -> tuple[int, int]:
    """By commencement, then by date made. What has no date yet comes last, and what expires goes first."""
    made = -NEVER if isinstance(change, Version) and change.ends else change.made
    return NEVER if change.commences is None else change.commences, NEVER if made is None else made


def is_within(clause: str, parent: str) -> bool:
    """Whether a clause is the parent or one of its parts: 1.2.3(a) is within 1.2, but 1.2A is not."""
    return clause == parent or (clause.startswith(parent) and clause[len(parent)] in ".(")


def those_within(clauses: Iterable[str], parent: str) -> list[str]:
    # The first test is much the quicker, and settles nearly all.
    return [each for each in clauses if each.startswith(parent) and is_within(each, parent)]


def is_in_range(clause: str, first: str, last: str) -> bool:
    """Whether `first to last` covers a clause. It takes in the parts of the last."""
    return is_within(clause, last) or clause_order(first) <= clause_order(clause) < clause_order(last)


@lru_cache(maxsize=4096)
def clause_order(clause: str) -> tuple[bool, tuple[tuple[int, str], ...]]:
    """Sorts numbered clauses as the rules do, with defined terms and appendices after them.

    1.2(a) comes before 1.2A and, below the first paragraph, (v) before (ix).
    """
    number, *paragraphs = clause.split("(")
    key = _pieces(number)
    for depth, paragraph in enumerate(paragraphs):
        numeral = re.fullmatch(r"([ivx]+)([A-Z]*)\)", paragraph) if depth else None
        if numeral and numeral[1] in _NUMERALS:
            paragraph = f"{_NUMERALS.index(numeral[1])}{numeral[2]}"
        key += [(-1, ""), *_pieces(paragraph)]
    return not clause[:1].isdigit(), tuple(key)


def _pieces(text: str) -> list[tuple[int, str]]:
    parts = re.findall(r"([0-9]{1,9})|([^0-9.()]+)", text)
    return [(int(digits), "") if digits else (10**9, letters) for digits, letters in parts]
