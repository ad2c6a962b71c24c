"""Amendments that are known to have been made, though the rulebook does not hold their wording."""

import re

from attrs import frozen

from ...language.calendar import instant_text
from ..model import BASE, Library, Version, is_within
from ..yaml_nodes import Node, items_in, text_in
from .calendar_declaration import read_instant
from .declarations import only_section
from .readings import prose


@frozen
class UnencodedChange:
    """What one such amendment did to one clause. `source` is where that is recorded, if anywhere."""

    amendment: str
    title: str
    commences: int
    clause: str
    inserts: bool
    source: str

    def bears_on(self, clause: str) -> bool:
        return is_within(clause, self.clause) or is_within(self.clause, clause)

    @property
    def deed(self) -> str:
        verb = "inserted" if self.inserts else "changed"
        return f"{self.amendment} {verb} {self.clause} from {instant_text(self.commences)}"

    @property
    def citation(self) -> str:
        return f"({self.title}; {self.source})" if self.source else f"({self.title})"


@frozen
class Register:
    """`base_as_at` is when the base wording is known to have stood. `note` says how complete it is."""

    changes: tuple[UnencodedChange, ...] = ()
    base_as_at: int = 0
    note: str = ""

    def wording_known_at(self, version: Version, library: Library) -> int | None:
        """An amendment shows the text as it was when it was made. A draft is whatever its author says."""
        if version.amendment == BASE:
            return self.base_as_at
        if version.made is None or version.amendment in library.draft_ids:
            return None
        return library.schema.calendar.start_of_day(version.made)


def register_of(library: Library) -> Register:
    """Without the amendments that the library holds, whether as made or as drafts."""
    section = only_section(library.files, "register")
    if section is None:
        return Register()
    fields = section.fields(("base_as_at", "amendments"), ("note",))
    day_starts = library.schema.calendar.day_starts
    held = {amendment.id for amendment in library.amendments}
    listed = fields["amendments"].mapping().items()
    changes = [change for name, node in listed for change in _changes(name, node, day_starts)]
    return Register(
        changes=tuple(sorted((c for c in changes if c.amendment not in held), key=lambda c: c.commences)),
        base_as_at=read_instant(fields["base_as_at"], day_starts),
        note=prose(fields["note"]) if "note" in fields else "",
    )


def _changes(name: str, node: Node, day_starts: int) -> list[UnencodedChange]:
    fields = node.fields(("title", "commences"), ("inserts", "changes", "source"))
    title, commences = prose(fields["title"]), read_instant(fields["commences"], day_starts)
    return [
        UnencodedChange(name, title, commences, prose(clause), kind == "inserts", text_in(fields, "source"))
        for kind in ("inserts", "changes")
        for clause in items_in(fields, kind)
    ]


def register_notes(library: Library, clause: str, *, with_note: bool = False) -> tuple[str, ...]:
    """A sentence for each unencoded change to a clause, and then, if asked, how complete the register is."""
    register = register_of(library)
    notes = notes_on(register, clause)
    return (*notes, register.note) if notes and with_note and register.note else notes


def notes_on(register: Register, clause: str) -> tuple[str, ...]:
    # A whole section would repeat what is said under each of its clauses.
    is_section = re.fullmatch(r"\d+[A-Z]*\.\d+[A-Z]*", clause)
    return tuple(
        f"Not encoded: {change.deed} {change.citation}."
        for change in register.changes
        if (is_within(clause, change.clause) if is_section else change.bears_on(clause))
    )
