"""The days asked for cut one of the amount's own periods, which is shown whole.

For example, a monthly amount that is run from the 15th gives the whole month. Give the first and last days of
whole periods.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ...scope.days_covered import cuts_a_period
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, period = evaluation.scope, evaluation.scope.period
    asked = zip(scope.window, (scope.selection.start, scope.selection.end), strict=True)
    if period and any(given is not None and cuts_a_period(scope, period, edge) for edge, given in asked):
        yield warning(f"each {period.label} that these days touch is shown whole", code="shown-whole")
