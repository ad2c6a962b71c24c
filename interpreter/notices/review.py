"""Entries whose words have changed, and whose formulas no one has yet reviewed."""

from collections.abc import Callable, Collection, Iterable, Iterator

from ..language.diagnostics import Diagnostic, capped, warning
from ..timeline.findings import new_finding
from ..timeline.model import BASE, Version, clause_order, is_within
from ..timeline.resolving.timeline import Timeline, legal_order

_HOW = "make the formula say what the new words do, and then write `reviewed: yes`"


def unreviewed_findings(timeline: Timeline) -> Iterator[Diagnostic]:
    for change in timeline.changes:
        if not change.is_reviewed:
            message = (
                f"{change.amendment} changes the words of {change.clause}, "
                "and no one has reviewed what that does to the formulas"
            )
            yield new_finding(
                "not-reviewed", change.clause, [change.amendment], message, change.place, hint=_HOW
            )


def unreviewed_warnings(
    timeline: Timeline, versions_used: Callable[[], Collection[Version]], eras: Iterable[int]
) -> Iterator[Diagnostic]:
    """For a run over these eras. The versions that it used are worked out only if any is unreviewed."""
    until = timeline.era_span(max(eras, default=timeline.eras[-1]))[1]
    pending = [each for each in timeline.changes if not each.is_reviewed and timeline.starts[each] < until]
    used = versions_used() if pending else ()
    clauses: dict[str, list[str]] = {}
    for change in pending:
        if any(_bears_on(change, wording) for wording in used):
            clauses.setdefault(change.amendment, []).append(change.clause)
    for amendment, listed in clauses.items():
        names = ", ".join(capped(sorted(listed, key=clause_order), 12))
        message = f"{amendment} changes the words of {names}, but the formulas may still follow the old words"
        yield warning(f"not reviewed: {message}", code="not-reviewed", hint=_HOW, amendments=(amendment,))


def _bears_on(change: Version, wording: Version) -> bool:
    """A change with no formula of its own bears on those of the same clause that were written before it."""
    if change.formulas:
        return change is wording
    head = change.clause.partition("(")[0]
    is_related = is_within(change.clause, wording.clause) or is_within(wording.clause, change.clause)
    is_earlier = wording.amendment == BASE or legal_order(wording) <= legal_order(change)
    return is_related and is_earlier and wording.clause.partition("(")[0] == head
