"""A clause's versions, as redlines."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from ...language.calendar import instant_text
from ...timeline.model import BASE, Library, Version, clause_order, is_within
from ...timeline.rulebook import ProvisionInForce, apply_change
from ...timeline.selection import Rules, timeline_of
from ...timeline.timeline import NEVER, Timeline
from ..running.amounts import spelt_as_in
from ..running.records import Records
from .redline import Revision, revision


@frozen
class Edition:
    """One version of a provision.

    Attributes:
        revision: Who made it and when, and its redline against the version before.
        status: `in force`, `superseded`, `never in force`, `not commenced`, `draft`, `repealed` for the
            repeal that ended it, or `no new wording`.
        until: When its wording ended, or "" if it has not.
        ended_by: The amendment that ended it.
        notice: The instrument's own marked-up words, if the rules were given `notices`.
    """

    revision: Revision
    status: str
    until: str
    ended_by: str
    notice: str = ""


def history(clause: str, *, rules: Rules | None = None) -> Records[Edition]:
    """Every version of a provision and of its parts, by clause and then in legal order.

    `clause` is a clause number, a defined term or a formula's name. With `rules_at`, each status is as it
    stood then.
    """
    timeline = timeline_of(rules)
    timeline.require_sound()
    clauses = _clauses(timeline.library, clause)
    return Records((each for found in clauses for each in editions_of(timeline, found)), kind=Edition)


def clauses_meant(library: Library, text: str) -> list[str]:
    """The provision that a number or term names, or those that have defined a formula of that name."""
    asked = spelt_as_in(library, text)
    if any(version.clause == asked for version in library.versions):
        return [asked]
    defining = (v.clause for v in library.versions if any(formula.name == asked for formula in v.formulas))
    return list(dict.fromkeys(defining))


def _clauses(library: Library, text: str) -> list[str]:
    every = sorted({version.clause for version in library.versions}, key=clause_order)
    wanted = text.strip().removeprefix("clause ").rstrip(".")
    parents = [wanted] if any(is_within(clause, wanted) for clause in every) else clauses_meant(library, text)
    return [clause for clause in every if any(is_within(clause, parent) for parent in parents)]


def editions_of(timeline: Timeline, clause: str) -> Iterator[Edition]:
    base = [version for version in timeline.library.base if is_within(clause, version.clause)]
    provisions: dict[str, ProvisionInForce] = {}
    applied: list[tuple[Version, Revision]] = []
    for change in (*base, *(each for each in timeline.changes if is_within(clause, each.clause))):
        held = provisions.get(clause)
        acts = change.acts_on(clause) and (change.clause == clause or (held is not None and held.in_force))
        if apply_change(provisions, change) and acts:
            applied.append((change, revision(change, clause, held)))
    for position, (change, revised) in enumerate(applied):
        later = [each for each, _ in applied[position + 1 :]]
        end = next((each for each in later if each.displaces(clause) and change.sets_wording), None)
        until = "" if end is None or end.commences is None else instant_text(end.commences)
        yield Edition(
            revision=revised,
            status=_status(timeline, change, later, clause),
            until=until,
            ended_by=end.amendment if end else "",
        )


def _status(timeline: Timeline, change: Version, later: Sequence[Version], clause: str) -> str:
    drafts = {each.id for each in timeline.amendments if each.is_draft}
    ends = [each for each in later if each.displaces(clause) and each.amendment not in drafts]
    if change.amendment in drafts:
        return "draft"
    if change.amendment != BASE and change.sets_wording and ends and ends[0].commences == change.commences:
        return "never in force"
    if timeline.starts.get(change) == NEVER:
        return "not commenced"
    if not change.displaces(clause):
        return "no new wording"
    if ends and timeline.starts[ends[0]] != NEVER:
        return "superseded"
    return "in force" if change.sets_wording else "repealed"
