"""A clause's versions, as redlines."""

from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from ...language.calendar import instant_text
from ...language.reads import closure
from ...notices.folder import quoted_text
from ...timeline.loading.register import register_notes
from ...timeline.model import BASE, Library, Version, clause_order, is_within
from ...timeline.resolving.in_force import ProvisionInForce, apply_change
from ...timeline.resolving.timeline import NEVER, Timeline
from ...timeline.selection import Rules, timeline_of
from ..results.records import Records
from ..scope.amounts import spelt_as_in
from .redline import REMOVED, Revision, revisions_by


@frozen
class Edition:
    """One version of a provision.

    Attributes:
        revision: Who made it and when, and its redline against the version before.
        status: `in force`, `superseded`, `never in force`, `not commenced`, `draft`, `repealed` for the
            repeal or expiry that ended it, `renumbered`, or `no new wording`.
        until: When its wording ended, or "" if it has not.
        ended_by: The amendment that ended it.
        notice: The instrument's own marked-up words, if the rules were given `notices`.
        unencoded: On a clause's first version, a sentence for each known change to it that is not encoded.
        remark: That a rival reading, or a user's own copy, gave this version.
    """

    revision: Revision
    status: str
    until: str
    ended_by: str
    notice: str = ""
    unencoded: tuple[str, ...] = ()
    remark: str = ""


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
    """With every other number that they have had, or come to have."""
    every = sorted({version.clause for version in library.versions}, key=clause_order)
    wanted = text.strip().removeprefix("clause ").rstrip(".")
    parents = [wanted] if any(is_within(clause, wanted) for clause in every) else clauses_meant(library, text)
    found = [clause for clause in every if any(is_within(clause, parent) for parent in parents)]
    moves = [(each.clause, each.new_number) for each in library.versions if each.new_number]
    moves += [(new, old) for old, new in moves]

    def other_numbers(clause: str) -> set[str]:
        return {new + clause.removeprefix(old) for old, new in moves if is_within(clause, old)}.intersection(
            every
        )

    return sorted(closure(found, other_numbers), key=clause_order)


def editions_of(timeline: Timeline, clause: str) -> Iterator[Edition]:
    """The versions that have borne one number."""
    provisions: dict[str, ProvisionInForce] = {}
    applied: list[tuple[Version, Revision, bool]] = []
    for change in (*timeline.library.base, *timeline.changes):
        if not change.acts_on(clause) and change.ends is None:
            apply_change(provisions, change)
            continue
        held = provisions.get(clause)
        for revised in revisions_by(change, provisions):
            if clause in (revised.clause, revised.new_number):
                now = provisions.get(clause)
                is_new = (
                    held is None
                    or now is None
                    or (held.wording, held.in_force) != (now.wording, now.in_force)
                )
                applied.append((change, evolve(revised, clause=clause), is_new))
    for position, (change, revised, is_new) in enumerate(applied):
        later = [each for each, _, displaces in applied[position + 1 :] if displaces]
        gives_wording = is_new and _leaves_wording(revised)
        end = later[0] if later and gives_wording else None
        yield Edition(
            revision=revised,
            status=_status(timeline, change, later, revised, is_new=is_new),
            until="" if end is None or end.commences is None else instant_text(end.commences),
            ended_by=end.amendment if end else "",
            unencoded=() if position else register_notes(timeline.library, clause, with_note=True),
            remark=change.remark,
            notice=quoted_text(timeline.library, [change.amendment], clause),
        )


def _leaves_wording(revised: Revision) -> bool:
    if revised.action == "expire":
        return any(piece.kind != REMOVED for piece in revised.summary)
    return revised.action != "repeal" and revised.new_number in ("", revised.clause)


def _status(
    timeline: Timeline, change: Version, later: Sequence[Version], revised: Revision, *, is_new: bool
) -> str:
    """`later` are the changes that take its wording away, and `is_new` says that it takes away another's."""
    drafts = {each.id for each in timeline.amendments if each.is_draft}
    ends = [each for each in later if each.amendment not in drafts]
    if change.amendment in drafts:
        return "draft"
    if change.amendment != BASE and change.sets_wording and ends and ends[0].commences == change.commences:
        return "superseded" if ends[0].new_number else "never in force"
    if timeline.starts.get(change) == NEVER:
        return "not commenced"
    if not is_new:
        return "no new wording"
    if ends and timeline.starts[ends[0]] != NEVER:
        return "superseded"
    return "in force" if _leaves_wording(revised) else "renumbered" if change.new_number else "repealed"
