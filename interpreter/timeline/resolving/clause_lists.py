"""Looks a clause up in a provision that lists other clauses."""

import re
from typing import Literal

from ...language.diagnostics import refusal
from ..model import is_in_range, is_within
from .rulebook import Rulebook

Answer = Literal["yes", "no", "unknown"]


def is_listed(book: Rulebook, listed_by: str, clause: str) -> Answer:
    """Whether the provision `listed_by`, as it stands in this rulebook, names a clause.

    The parts of a listed clause count, as does all that lies in a range such as `1.1 to 1.3`. The answer is
    "unknown" if the clause is not found and some or all of the list is lost. A list that is repealed, or
    has yet to commence, names nothing.
    """
    provision = book.provisions.get(listed_by)
    if provision is None and not book.ever_has(listed_by):
        raise refusal(f"there is no provision {listed_by} to look {clause} up in")
    if provision is None or not provision.in_force:
        return "no"
    wording = provision.wording
    if any(is_in_range(clause, *_ends(entry)) for entry in wording.lists or ()):
        return "yes"
    return "no" if wording.lists is not None and wording.lists_all else "unknown"


def listed_parts(book: Rulebook, listed_by: str, clause: str) -> list[str]:
    """The entries of the list that start or end inside a clause, which a change to all of it would reach."""
    provision = book.provisions.get(listed_by)
    entries = provision.wording.lists if provision is not None and provision.in_force else None
    return [entry for entry in entries or () if any(is_within(end, clause) for end in _ends(entry))]


def _ends(entry: str) -> tuple[str, str]:
    found = re.fullmatch(r"(.*\d\S*)\s+to\s+(.*\d\S*)", entry)
    return (found[1], found[2]) if found else (entry, entry)
