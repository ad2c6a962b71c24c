"""A formula changes within one of its own periods, which keeps the formula in force at its start.

For example, an amendment to a monthly amount commences on the 15th, so it first applies in the next month.
Commence it at the start of a period if that is not meant.
"""

from collections.abc import Iterator, Mapping

from ....language.calendar import instant_text
from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ....language.reads import closure, reads
from ....language.tree import Definition
from ...scope.days_covered import cuts_a_period
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, timeline = evaluation.scope, evaluation.scope.context.timeline
    if not scope.periods():
        return
    for era, boundary in enumerate(timeline.boundaries):
        if not scope.whole_window[0] < boundary < scope.whole_window[1]:
            continue
        before, after, used = timeline.book(era), timeline.book(era + 1), scope.amount.reachable[era]
        for own in used.values():
            if own.period_position is None:
                continue
            period = timeline.schema.period(own.signature[own.period_position])
            if not cuts_a_period(scope, period, boundary):
                continue
            for name in _with_timeless_parts(own.name, used):
                if name not in after.names() or after.version(name) is not before.version(name):
                    yield warning(
                        f"{before.version(name).clause} changes at {instant_text(boundary)}, "
                        f"within the {period.label} {period.text(period.containing(boundary))}; "
                        "that one keeps the formula in force at its start",
                        code="rules-change-within-a-period",
                        clause=before.version(name).clause,
                    )


def _with_timeless_parts(name: str, used: Mapping[str, Definition]) -> list[str]:
    """A formula with no period of its own follows the rules of the period that calls it."""
    timeless = {each.name for each in used.values() if each.period_position is None}
    return closure([name], lambda each: filter(timeless.__contains__, reads(used[each]).called))
