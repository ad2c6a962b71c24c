"""Warnings about the rules that a run has used."""

from collections.abc import Iterator

from ...evaluate.base.formula_warnings import formula_warnings
from ...language import cycles, tree
from ...language.calendar import as_date, instant_text
from ...language.diagnostics import Diagnostic, warning
from ...language.looking_back import is_previous
from ...language.tree import Definition
from ...notices.review import unreviewed_warnings
from ...timeline.findings import NEVER_IN_FORCE, Finding
from ...timeline.model import BASE, Version
from ...timeline.readings import declared_readings
from .accounting import input_warnings
from .expectations import failed_expectations
from .owners import mismatched
from .plan import Plan
from .unencoded import unencoded_changes


def warnings_for(plan: Plan, *, of_inputs: bool = True) -> tuple[str, ...]:
    """All that a finished run has to warn of. Several plans over one set of facts warn `of_inputs` once."""
    found = [*plan.context.facts.warnings, *(input_warnings(plan) if of_inputs else ()), *plan.warnings]
    found += [*mismatched(plan.context, plan.narrowing), *plan.context.timeline.origin.unmade_drafts()]
    found += [*_beyond_cover(plan), *_undated_drafts(plan), *_changes_within_a_period(plan), *_traps(plan)]
    found += [*_about_formulas(plan), *_idle_readings(plan), *unencoded_changes(plan)]
    found += unreviewed_warnings(plan.context.timeline, lambda: versions_used(plan), plan.eras)
    found += failed_expectations(plan)
    return tuple(dict.fromkeys(str(each).removeprefix("warning: ") for each in found))


def _beyond_cover(plan: Plan) -> Iterator[Diagnostic]:
    about, calendar = plan.context.timeline.library.about, plan.context.schema.calendar
    if about.covers is None or not plan.periods():
        return
    if plan.window[0] < calendar.start_of_day(about.covers[0]) or plan.window[1] > calendar.start_of_day(
        about.covers[1] + 1
    ):
        covered = " to ".join(str(as_date(day)) for day in about.covers)
        span = " to ".join(dict.fromkeys(map(calendar.day_text, (plan.window[0], plan.window[1] - 1))))
        yield warning(
            f"the run ({span}) goes outside the days that the rulebook covers ({covered})",
            hint=about.beyond_cover,
        )


def _undated_drafts(plan: Plan) -> Iterator[Diagnostic]:
    timeline = plan.context.timeline
    # A comparison says for itself how it applies its drafts.
    for amendment in timeline.amendments if timeline.origin is timeline else ():
        if amendment.is_draft and any(version.commences is None for version in amendment.versions):
            yield warning(f"{amendment.id} has no commencement, so it is applied throughout")


def _about_formulas(plan: Plan) -> Iterator[Diagnostic]:
    timeline, used = plan.context.timeline, versions_used(plan)
    read = (
        (own, timeline.book(era).version(name))
        for era, definitions in plan.amount.reachable.items()
        for name, own in definitions.items()
    )
    return formula_warnings(plan.context, (pair for pair in read if pair[1] in used))


def _idle_readings(plan: Plan) -> Iterator[Diagnostic]:
    """A result that is the same under a reading would otherwise pass for proof that it does not matter."""
    timeline = plan.context.timeline
    library, chosen = timeline.library, {BASE, *(each.id for each in timeline.amendments)}
    for name in library.readings:
        owners = {amendment for amendment, _ in declared_readings(library)[name].restates}
        if chosen.isdisjoint(owners):
            left_out = " and ".join(sorted(owners))
            yield warning(f"the reading {name} has no effect, since these rules leave out {left_out}")


def _traps(plan: Plan) -> Iterator[Diagnostic]:
    """What `check` finds in the wording that the run rests on.

    Wording that is never in force bears on a run that uses it all the same. Until someone acknowledges it,
    it bears too on a run that uses what took its place.
    """
    origin = plan.context.timeline.origin
    unreal = [trap for trap in origin.whole.traps if trap.finding.kind == NEVER_IN_FORCE]
    used = versions_used(plan) if origin.traps or unreal else set()
    for trap in origin.traps:
        displaced = trap.finding.kind == NEVER_IN_FORCE and not trap.finding.reason and trap.other in used
        if trap.change in used or displaced:
            yield _as_warning(trap.finding)
    yield from (_as_warning(trap.finding) for trap in unreal if trap.change in used)


def _as_warning(finding: Finding) -> Diagnostic:
    excuse = finding.reason and f" (acknowledged in {finding.acknowledged_by})"
    return warning(f"{finding.kind}: {finding.message}{excuse}")


def versions_used(plan: Plan) -> set[Version]:
    """The wording of every formula that the amount may read in the periods of this run."""
    timeline, reachable, periods = plan.context.timeline, plan.amount.reachable, plan.periods()
    eras = plan.eras
    if plan.period is not None and periods and eras:
        first, last = plan.period.start(periods[0]), plan.period.start(periods[-1] + 1) - 1
        nodes = tree.walk(*(part for era in eras for each in reachable[era].values() for part in each.parts))
        for node in list(nodes):
            if isinstance(node, tree.Aggregate) and node.binding.same is not None:
                outer = timeline.schema.calendar.period(node.binding.same.text)
                first = min(first, max(outer.start(outer.containing(first)), plan.context.facts_begin))
            elif is_previous(node) or (isinstance(node, tree.Aggregate) and node.binding.window):
                first = min(first, plan.context.facts_begin - 1)
        eras = range(timeline.era_at(first), timeline.era_at(last) + 1)
    return {timeline.book(era).version(name) for era in eras for name in reachable[era]}


def _changes_within_a_period(plan: Plan) -> Iterator[Diagnostic]:
    timeline, schema, periods = plan.context.timeline, plan.context.schema, plan.periods()
    if plan.period is None or not periods:
        return
    for era, boundary in enumerate(timeline.boundaries):
        if not plan.period.start(periods[0]) < boundary < plan.period.start(periods[-1] + 1):
            continue
        before, after, used = timeline.book(era), timeline.book(era + 1), plan.amount.reachable[era]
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
        called = (used.get(call.name) for call in cycles.calls(used[name]))
        names += {each.name for each in called if each and each.period_position is None} - set(names)
    return names
