"""Does a rule file agree with its notice, and a formula with its provision's text?"""

from collections.abc import Iterator, Sequence

from ..language.calendar import as_date, instant_text, read_moment
from ..language.diagnostics import Diagnostic, Place, counted
from ..runtime.options import either, flag
from ..timeline.findings import new_finding
from ..timeline.markup import KEPT
from ..timeline.model import ACTIONS, Amendment, Library, Version, is_within
from ..timeline.resolving.in_force import ProvisionInForce, apply_change, provisions_after
from ..timeline.resolving.timeline import Timeline
from .directions import DELETE, REPLACE
from .figures import unmatched_figures
from .folder import folder_of, provision_for
from .model import DELETED, UNCHANGED, UNCLEAR, Notice, Passage
from .style import style_of
from .words import kinds_in

_SHOWN = "`wemrules notice FILE` shows how it was read"


def disagreements(timeline: Timeline) -> list[Diagnostic]:
    return [*_with_texts(timeline), *_with_notices(timeline)]


def _about(version: Version, code: str, message: str, hint: str) -> Diagnostic:
    return new_finding(code, version.clause, [version.amendment], message, version.place, hint=hint)


def _with_texts(timeline: Timeline) -> Iterator[Diagnostic]:
    library = timeline.library
    if not any(version.text for version in library.versions):
        return
    provisions = provisions_after(library.base, ())
    for version in library.base:
        yield from _figures(version, provisions, library)
    for change in timeline.changes:
        held = provisions.get(change.clause)
        if not apply_change(provisions, change) or not change.text or change.action == "reprint":
            continue
        yield from _figures(change, provisions, library)
        if held is None or not held.in_force or not held.wording.formulas:
            continue
        before = change.text_before or held.text
        is_same = provisions[change.clause].wording.formula_text.split() == held.wording.formula_text.split()
        if (
            is_same
            and before
            and before.split() != change.text.split()
            and not _says_reviewed(change, library)
        ):
            message = f"{change.amendment} changes the text of {change.clause}, but its formula is as it was"
            yield _about(
                change,
                "words-changed-formula-did-not",
                message,
                "change the formula, or if it is right, write `reviewed: yes`",
            )


def _says_reviewed(change: Version, library: Library) -> bool:
    """Whether its entry has a `reviewed` field. If that says no, there is a finding about it already."""
    file = next(each.sections for each in library.amendments if each.id == change.amendment)
    entry = file["provisions"].mapping().get(change.clause)
    stages = entry.stages() if entry else []
    return any("reviewed" in stage.mapping() for stage in stages)


def _figures(
    version: Version, provisions: dict[str, ProvisionInForce], library: Library
) -> Iterator[Diagnostic]:
    own = provisions[version.clause].wording.formula_text if version.text else ""
    if not own:
        return
    parts = (
        x.wording.formula_text for c, x in provisions.items() if x.in_force and is_within(c, version.clause)
    )
    found = unmatched_figures(version.text, own, "\n".join(parts), version.assumes, style_of(library))
    for figures, has, lacks in zip(found, ("text", "formula"), ("formula", "text"), strict=True):
        if figures:
            message = f"the {has} of {version.clause} has {' and '.join(figures)}, which its {lacks} does not"
            yield _about(
                version,
                "figure-in-one-only",
                message,
                "correct one of them, or explain the figure in `assumes`",
            )


def _with_notices(timeline: Timeline) -> Iterator[Diagnostic]:
    library = timeline.library
    if library.notices is None:
        return
    notices, provisions = folder_of(library).notices, {version.clause for version in library.versions}
    for amendment in timeline.amendments:
        if notice := notices.get(amendment.id):
            yield from _dates(amendment, notice, library)
            yield from _lacking(amendment, notice, provisions)
            yield from _unfounded(amendment, notice)
            yield from _doubts(amendment, notice)
        elif not amendment.is_draft:
            message = f"there is no notice of {amendment.id} in {library.notices}"
            yield new_finding("not-compared", "", [amendment.id], message)
    for name in sorted(notices.keys() - {each.id for each in library.amendments}):
        message, path = f"{name} has a notice but no rule file", str(notices[name].path)
        starter = either(command=f"wemrules draft {flag('notice')}", python="draft_from_notice")
        yield new_finding(
            "not-in-the-rule-file", "", [name], message, Place(path), hint=f"`{starter}` starts one"
        )


def _dates(amendment: Amendment, notice: Notice, library: Library) -> Iterator[Diagnostic]:
    instant = read_moment(notice.commences, library.schema.calendar.day_starts)
    for key, printed, written in (
        ("made", notice.made, "" if amendment.made is None else str(as_date(amendment.made))),
        ("commences", *("" if x is None else instant_text(x) for x in (instant, amendment.commences))),
    ):
        if printed and printed != written:
            message = (
                f"{amendment.id} has `{key}: {written or '(none)'}`, but {notice.path.name} gives {printed}"
            )
            yield new_finding("dates-differ", "", [amendment.id], message, amendment.place)


def _doubts(amendment: Amendment, notice: Notice) -> Iterator[Diagnostic]:
    """What could not be read has not been compared."""
    messages = [each.message for each in notice.diagnostics]
    if doubted := [each for each in notice.passages if each.clause and each.doubts]:
        first = doubted[0]
        messages.append(
            f"{notice.path.name} has doubts about {counted(len(doubted), 'passage')}, "
            f"beginning with {first.clause} at {first.where}: {first.doubts[0]}"
        )
    for message in messages:
        yield new_finding("not-compared", "", [amendment.id], message, hint=_SHOWN)


def _are_related(first: str, second: str) -> bool:
    is_one_clause = first.partition("(")[0] == second.partition("(")[0]
    return is_one_clause and (is_within(first, second) or is_within(second, first))


def _is_entered(passage: Passage, provision: str, entries: Sequence[Version], is_held: bool) -> bool:
    if passage.change == UNCLEAR and not passage.direction and kinds_in(passage.pieces) <= {KEPT}:
        head = passage.clause.partition("(")[0]
        return any(_are_related(x.clause, head) or x.acts_on(head) for x in entries)
    changes = [each for each in entries if each.action != "reprint"]
    if any(each.acts_on(provision) for each in changes):
        return True
    # Where the passage may be the whole of a clause, or any part of it, an entry for a part will do.
    is_loose = not (passage.is_placed and is_held) or (passage.change == DELETED and passage.doubts)
    return bool(is_loose) and any(_are_related(each.clause, passage.clause) for each in changes)


def _lacking(amendment: Amendment, notice: Notice, provisions: set[str]) -> Iterator[Diagnostic]:
    first: dict[str, Passage] = {}
    for passage in (each for each in notice.passages if each.clause and each.change != UNCHANGED):
        provision = provision_for(passage.clause, provisions)
        if not _is_entered(passage, provision, amendment.versions, provision in provisions):
            first.setdefault(provision, passage)
    for clause, passage in first.items():
        verb = "sets out" if passage.change == UNCLEAR else "amends"
        is_reprinted = any(each.clause == clause for each in amendment.versions)
        entry = "only reprints it" if is_reprinted else "has no entry for it"
        message = f"{notice.path.name} {verb} {clause} at {passage.where}, but {amendment.id} {entry}"
        yield new_finding("not-in-the-rule-file", clause, [amendment.id], message)
    if adrift := [each.where for each in notice.passages if not each.clause]:
        message = (
            f"{notice.path.name} has passages whose clause cannot be told, so they are not compared: "
            f"{len(adrift):,}, the first at {adrift[0]}"
        )
        yield new_finding("not-compared", "", [amendment.id], message, hint=_SHOWN)


def _unfounded(amendment: Amendment, notice: Notice) -> Iterator[Diagnostic]:
    numbered = [each for each in notice.passages if each.clause]
    for entry in (each for each in amendment.versions if each.action not in ("reprint", "expire")):
        shown = [x for x in numbered if is_within(x.clause, entry.clause)] or [
            x for x in numbered if is_within(entry.clause, x.clause) and _may_hold_parts(x, numbered)
        ]
        # A direction that replaces or deletes a clause takes all its parts with it.
        shown += [x for x in numbered if x.action in (REPLACE, DELETE) and is_within(entry.clause, x.clause)]
        if any(each.change != UNCHANGED for each in shown):
            continue
        if shown:
            how = "shows it unchanged"
        else:
            how = "only cites it" if entry.clause in notice.cited else "does not show it"
        message = (
            f"{amendment.id} has {entry.clause} as {ACTIONS[entry.action]}, but {notice.path.name} {how}"
        )
        is_lossy = not shown and len(numbered) < len(notice.passages)
        hint = "it may be among the passages whose clause cannot be told" if is_lossy else ""
        yield _about(entry, "not-in-the-notice", message, hint)


def _may_hold_parts(passage: Passage, passages: Sequence[Passage]) -> bool:
    """Whether parts that the rulebook names may lie in it with no number of their own."""
    has_parts = any(x.clause != passage.clause and is_within(x.clause, passage.clause) for x in passages)
    return not passage.is_placed or not has_parts
