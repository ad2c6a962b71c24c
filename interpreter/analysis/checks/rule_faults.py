"""What `check` finds in the wording that a run rests on."""

from collections.abc import Iterator

from attrs import evolve

from ...language.diagnostics import (
    Diagnostic,
    warning,
)
from ...language.typecheck.lints import lint_warnings
from ...notices.review import unreviewed_warnings
from ...timeline.findings import acknowledged
from ..scope.eras import versions_used
from ..scope.model import Scope
from .common import formulas_used


def faults_in_rules_used(scope: Scope) -> Iterator[Diagnostic]:
    timeline = scope.context.timeline
    yield from timeline.origin.unmade_drafts()
    yield from _conflicts(scope)
    for definition, version in formulas_used(scope):
        for each in lint_warnings(definition, timeline.schema):
            found = evolve(each, clause=version.clause, amendments=(version.amendment,))
            yield acknowledged(found, timeline.amendments)
    yield from unreviewed_warnings(timeline, lambda: versions_used(scope), scope.eras)


def _conflicts(scope: Scope) -> Iterator[Diagnostic]:
    """Conflicts between amendments over wording that the run uses.

    Wording that is never in force also bears on a run that uses what took its place, until someone
    acknowledges that.
    """
    origin, used = scope.context.timeline.origin, versions_used(scope)
    found = [
        each.finding
        for each in origin.conflicts
        if each.change in used
        or (each.other in used and each.finding.code == "never-in-force" and not each.finding.reason)
    ]
    found += [
        c.finding for c in origin.whole.conflicts if c.change in used and c.finding.code == "never-in-force"
    ]
    for each in found:
        excuse = f" (acknowledged in {each.acknowledged_by})" if each.reason else ""
        message = f"{each.kind}: {each.message}{excuse}"
        yield warning(message, code=each.code, clause=each.clause, amendments=each.amendments)
