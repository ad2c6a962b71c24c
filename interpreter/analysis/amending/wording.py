"""What an amendment does to the words of the rules that it finds."""

from collections.abc import Iterator

from ...language.diagnostics import Diagnostic, warning
from ...timeline.model import Amendment, clause_order
from ...timeline.resolving.in_force import apply_change, provisions_after
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER, Timeline
from ..browse.redline import Revision, revisions_by


def without_force(timeline: Timeline, subject: Amendment) -> Iterator[Diagnostic]:
    """Wording that these rules never reach, which would otherwise seem just to make no difference."""
    for change in (change for change in subject.versions if change.formulas):
        if timeline.starts[change] == NEVER:
            continue
        provisions = timeline.book_at(timeline.starts[change]).provisions
        # It may have been renumbered since, and its own later stage may have taken its place.
        held = next((x for x in provisions.values() if change in x.trail), provisions.get(change.clause))
        if held is None or (held.wording if held.in_force else held.latest).amendment != subject.id:
            why = f"{held.latest.amendment} has the last word" if held else "they have no such provision"
            message = f"{subject.id}'s wording of {change.clause} has no force in these rules, as {why}"
            yield warning(
                message, code="wording-without-force", clause=change.clause, amendments=(subject.id,)
            )


def revisions_of(timeline: Timeline, subject: Amendment) -> tuple[tuple[Revision, ...], Rulebook]:
    """Its redline against the wording that it finds, and the rules just before it."""
    library, revisions = timeline.library, list[Revision]()
    provisions = provisions_after(library.base, ())
    found = None
    for change in timeline.changes:
        if change.amendment == subject.id:
            found = found or dict(provisions)
            revisions += revisions_by(change, provisions)
        elif timeline.starts[change] != NEVER:
            apply_change(provisions, change)
    book = Rulebook(timeline.schema, found or provisions, library.versions, set())
    return tuple(sorted(revisions, key=lambda each: clause_order(each.clause))), book
