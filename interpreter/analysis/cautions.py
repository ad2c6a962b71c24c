"""Warnings about the rules that a run has used."""

from collections.abc import Iterator

from ..language import cycles
from ..language.calendar import as_date, instant_text
from ..language.diagnostics import Diagnostic, warning
from ..language.tree import Definition
from .plan import Plan


def warnings_for(plan: Plan) -> tuple[str, ...]:
    """All that a finished run has to warn of."""
    found = [*plan.context.facts.warnings, *plan.warnings]
    found += [*_beyond_cover(plan), *_undated_drafts(plan), *_changes_within_a_period(plan)]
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
    for amendment in plan.context.timeline.amendments:
        if amendment.is_draft and any(version.commences is None for version in amendment.versions):
            yield warning(f"{amendment.id} has no commencement, so it is applied throughout")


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
