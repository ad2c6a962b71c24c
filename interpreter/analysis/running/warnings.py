"""Warnings about the rules that a run has used."""

from collections.abc import Iterator

from ...evaluate.base.formula_warnings import formula_warnings
from ...language.calendar import as_date, instant_text
from ...language.diagnostics import Diagnostic, warning
from ...language.reads import reads
from ...language.tree import Definition
from ...notices.review import unreviewed_warnings
from ...timeline.findings import Finding
from ...timeline.loading.readings import declared_readings
from ...timeline.model import BASE
from ..scope.model import Scope
from ..scope.owners import mismatched
from ..scope.wording import versions_used
from .accounting import input_warnings
from .expectations import failed_expectations
from .unencoded import unencoded_changes


def warnings_for(scope: Scope, *, of_inputs: bool = True) -> tuple[str, ...]:
    """All that a finished run has to warn of. Several plans over one set of facts warn `of_inputs` once."""
    found = [*scope.context.facts.warnings, *(input_warnings(scope) if of_inputs else ()), *scope.warnings]
    found += [*mismatched(scope.context, scope.narrowing), *scope.context.timeline.origin.unmade_drafts()]
    found += [
        *_beyond_cover(scope),
        *_undated_drafts(scope),
        *_changes_within_a_period(scope),
        *_traps(scope),
    ]
    found += [*_about_formulas(scope), *_idle_readings(scope), *unencoded_changes(scope)]
    found += unreviewed_warnings(scope.context.timeline, lambda: versions_used(scope), scope.eras)
    found += failed_expectations(scope)
    return tuple(dict.fromkeys(str(each).removeprefix("warning: ") for each in found))


def _beyond_cover(scope: Scope) -> Iterator[Diagnostic]:
    about, calendar = scope.context.timeline.library.about, scope.context.schema.calendar
    if about.covers is None or not scope.periods():
        return
    if scope.window[0] < calendar.start_of_day(about.covers[0]) or scope.window[1] > calendar.start_of_day(
        about.covers[1] + 1
    ):
        covered = " to ".join(str(as_date(day)) for day in about.covers)
        span = " to ".join(dict.fromkeys(map(calendar.day_text, (scope.window[0], scope.window[1] - 1))))
        yield warning(
            f"the run ({span}) goes outside the days that the rulebook covers ({covered})",
            hint=about.beyond_cover,
        )


def _undated_drafts(scope: Scope) -> Iterator[Diagnostic]:
    timeline = scope.context.timeline
    # A comparison says for itself how it applies its drafts.
    for amendment in timeline.amendments if timeline.origin is timeline else ():
        if amendment.is_draft and any(version.commences is None for version in amendment.versions):
            yield warning(f"{amendment.id} has no commencement, so it is applied throughout")


def _about_formulas(scope: Scope) -> Iterator[Diagnostic]:
    timeline, used = scope.context.timeline, versions_used(scope)
    read = (
        (own, timeline.book(era).version(name))
        for era, definitions in scope.amount.reachable.items()
        for name, own in definitions.items()
    )
    return formula_warnings(scope.context, (pair for pair in read if pair[1] in used))


def _idle_readings(scope: Scope) -> Iterator[Diagnostic]:
    """A result that is the same under a reading would otherwise pass for proof that it does not matter."""
    timeline = scope.context.timeline
    library, chosen = timeline.library, {BASE, *(each.id for each in timeline.amendments)}
    for name in library.readings:
        owners = {amendment for amendment, _ in declared_readings(library)[name].restates}
        if chosen.isdisjoint(owners):
            left_out = " and ".join(sorted(owners))
            yield warning(f"the reading {name} has no effect, since these rules leave out {left_out}")


def _traps(scope: Scope) -> Iterator[Diagnostic]:
    """What `check` finds in the wording that the run rests on.

    Wording that is never in force bears on a run that uses it all the same. Until someone acknowledges it,
    it bears too on a run that uses what took its place.
    """
    origin = scope.context.timeline.origin
    unreal = [conflict for conflict in origin.whole.conflicts if conflict.finding.code == "never-in-force"]
    used = versions_used(scope) if origin.conflicts or unreal else set()
    for conflict in origin.conflicts:
        displaced = (
            conflict.finding.code == "never-in-force"
            and not conflict.finding.reason
            and conflict.other in used
        )
        if conflict.change in used or displaced:
            yield _as_warning(conflict.finding)
    yield from (_as_warning(conflict.finding) for conflict in unreal if conflict.change in used)


def _as_warning(finding: Finding) -> Diagnostic:
    excuse = finding.reason and f" (acknowledged in {finding.acknowledged_by})"
    return warning(f"{finding.kind}: {finding.message}{excuse}")


def _changes_within_a_period(scope: Scope) -> Iterator[Diagnostic]:
    timeline, schema, periods = scope.context.timeline, scope.context.schema, scope.periods()
    if scope.period is None or not periods:
        return
    for era, boundary in enumerate(timeline.boundaries):
        if not scope.period.start(periods[0]) < boundary < scope.period.start(periods[-1] + 1):
            continue
        before, after, used = timeline.book(era), timeline.book(era + 1), scope.amount.reachable[era]
        for definition in used.values():
            if definition.period_position is None:
                continue
            period = schema.period(definition.signature[definition.period_position])
            ordinal = period.containing(boundary)
            for name in (
                _with_timeless_parts(definition, dict(used)) if period.start(ordinal) != boundary else ()
            ):
                if name not in after.names() or after.version(name) is not before.version(name):
                    yield warning(
                        f"{before.version(name).clause} changes at {instant_text(boundary)}, "
                        f"within the {period.label} {period.text(ordinal)}; "
                        "that one keeps the formula in force at its start"
                    )


def _with_timeless_parts(definition: Definition, used: dict[str, Definition]) -> list[str]:
    names = [definition.name]
    for name in names:
        called = (used.get(call.name) for call in reads(used[name]).calls)
        names += {each.name for each in called if each and each.period_position is None} - set(names)
    return names
