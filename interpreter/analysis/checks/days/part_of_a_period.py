"""The days asked for cut a period that the result is totalled by, and there are facts beyond the cut.

For example, a total by month that starts on 15 June shows only half of June. For the whole, start on the
first day of the period, or end on its last.
"""

from collections.abc import Iterator

from ....language.calendar import Period
from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ....runtime.options import option
from ...scope.days_covered import cuts_a_period
from ...scope.model import Scope, overlap
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, period = evaluation.scope, evaluation.totalled_by
    if period is None:
        return
    span, (first, stop) = scope.span, scope.whole_window
    # Where the facts themselves stop there, nothing is cut off, and the period's label is enough.
    if scope.is_asked.start and (span is None or span.first < first):
        yield from _cut(scope, period, first, f"{option('start')} to its first day")
    if scope.is_asked.end and (span is None or span.stop > stop):
        yield from _cut(scope, period, stop, f"{option('end')} to its last day")


def _cut(scope: Scope, period: Period, edge: int, move: str) -> Iterator[Diagnostic]:
    ordinal = period.containing(edge)
    days = overlap(scope.whole_window, (period.start(ordinal), period.start(ordinal + 1)))
    if days and cuts_a_period(scope, period, edge):
        yield warning(
            f"the figures for {period.text(ordinal)} cover only a part of that {period.label}: "
            f"{scope.days_text(days)}",
            code="part-of-a-period",
            hint=f"for the whole, move {move}",
            when=period.text(ordinal),
        )
