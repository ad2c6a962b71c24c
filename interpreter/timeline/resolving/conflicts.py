"""Finds amendments drafted against wording that has since changed, and wording that never governs."""

from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from ...language.calendar import as_date, instant_text
from ...language.diagnostics import Diagnostic
from ..findings import acknowledged, new_finding
from ..model import BASE, Library, Version, those_within
from .format_1 import without_tests
from .in_force import ProvisionInForce, apply_change, from_when, provisions_after


@frozen
class AmendmentConflict:
    """`change` is stale or never in force, because of the `other` one."""

    finding: Diagnostic
    change: Version
    other: Version


def find_conflicts(library: Library, changes: Sequence[Version]) -> Iterator[AmendmentConflict]:
    """`changes` are in legal order."""
    provisions = provisions_after(library.base, ())
    past: dict[str, list[Version]] = {version.clause: [version] for version in library.base}
    for change in changes:
        if change.ends is not None:
            apply_change(provisions, change)
            past = {clause: [v for v in found if v is not change.ends] for clause, found in past.items()}
            continue
        clauses = [change.clause]
        if change.action == "repeal":
            clauses = those_within(past, change.clause)
        held = {clause: provisions[clause] for clause in clauses if clause in provisions}
        if not apply_change(provisions, change):
            continue
        for clause in clauses:
            earlier, before = past.setdefault(clause, []), held.get(clause)
            if before and not before.in_force and clause != change.clause:
                continue
            found = list(_stale(change, clause, earlier, library.draft_ids))
            # Under a rival reading the words differ, but nobody has edited them.
            if (
                before
                and clause == change.clause
                and not found
                and not (library.readings and before.latest.remark)
            ):
                found += _edited(change, before)
            if before and before.in_force and change.displaces(clause):
                found += _never_in_force(before.wording, change)
            for each in found:
                one, other = each.change, each.other
                # Which of two changes comes first may itself be the fault, and that is reported apart.
                if (one.commences, one.made) != (other.commences, other.made) or other.amendment == BASE:
                    yield evolve(each, finding=acknowledged(each.finding, library.amendments))
            earlier.append(change)
        for clause in those_within(past, change.clause) if change.new_number else ():
            earlier = past.pop(clause)
            past[change.renumbered(clause)] = earlier if change in earlier else [*earlier, change]


def _conflict(
    code: str, clause: str, change: Version, other: Version, message: str, hint: str = ""
) -> AmendmentConflict:
    found = new_finding(
        code, clause, (change.amendment, other.amendment), message, change.place, other.place, hint=hint
    )
    return AmendmentConflict(found, change, other)


def _stale(
    change: Version, clause: str, earlier: Sequence[Version], drafts: set[str]
) -> Iterator[AmendmentConflict]:
    """Each earlier change to the provision that this one was drafted without sight of."""
    if change.action == "reprint":
        return
    name = change.amendment
    against = change.drafted_against if clause == change.clause else ""
    authors = [version.amendment for version in earlier]
    real = [version for version in earlier if version.action != "reprint" and version.amendment != name]
    if against in authors:
        unseen = [version for version in real if version in earlier[authors.index(against) + 1 :]]
    else:
        unseen = real[-1:] if against else [each for each in real if _made_later(each, change, drafts)]
    for other in unseen:
        if against:
            message = (
                f"{name} was drafted against {_wording(against)} of {clause}, "
                f"but what it acts on is {_wording(other.amendment)}"
            )
        elif change.made is None:
            message = f"{name} acts on {_wording(other.amendment)} of {clause}, but is not drafted against it"
        else:
            made = "is not yet made" if other.made is None else f"was made later, on {as_date(other.made)}"
            message = (
                f"{name} was made on {as_date(change.made)}, so it takes no account of {other.amendment}, "
                f"which {made} and changes {clause} first"
            )
        if change.displaces(clause) and other.amendment != BASE and against in ("", *authors):
            message += f"; {other.amendment}'s change is lost{from_when(change)}"
        hint = f"redraft it on {_wording(other.amendment)} and say `drafted_against: {other.amendment}`"
        yield _conflict("stale-base", clause, change, other, message, hint if name in drafts else "")


def _edited(change: Version, held: ProvisionInForce) -> Iterator[AmendmentConflict]:
    """The wording has the author that the change expects, but not the words."""
    author = held.latest.amendment
    if not change.fingerprint or author == change.amendment:
        return
    if change.fingerprint in (
        held.fingerprint,
        held.fingerprint_with(without_tests(held.wording.formula_text)),
    ):
        return
    message = (
        f"{change.amendment} was drafted against other words than {_wording(author)} of {change.clause} "
        "now has, so that wording has been edited since"
    )
    if change.displaces(change.clause):
        message += ", and the edit is lost"
    hint = f"carry the edit into {change.amendment}, and then say `fingerprint: {held.fingerprint}`"
    yield _conflict("stale-base", change.clause, change, held.latest, message, hint)


def _made_later(other: Version, change: Version, drafts: set[str]) -> bool:
    """A draft with no date made has seen every made amendment, but no other draft."""
    if other.amendment == BASE:
        return False
    if change.made is None:
        return other.amendment in drafts
    return other.made is None or other.made > change.made


def _never_in_force(wording: Version, change: Version) -> Iterator[AmendmentConflict]:
    if wording.amendment == BASE or wording.commences != change.commences:
        return
    verb = "repeals" if change.action == "repeal" else "replaces"
    when = (
        "and neither has a commencement"
        if change.commences is None
        else f"at the instant that it commences, {instant_text(change.commences)}"
    )
    message = (
        f"{_wording(wording.amendment)} of {wording.clause} is never in force: "
        f"{change.amendment} {verb} it {when}"
    )
    yield _conflict("never-in-force", wording.clause, wording, change, message)


def _wording(amendment: str) -> str:
    return "the base wording" if amendment == BASE else f"{amendment}'s wording"
