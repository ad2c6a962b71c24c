"""The totals include supplied values from before the other facts begin.

For example, October's refund is supplied only so that November's cap can look back at it, and a total for the
year now counts it too. Give the first day that you mean.
"""

from collections.abc import Iterator

from ....facts.tables.supplied import SUPPLIED
from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ....runtime.options import option
from ...scope.partial_coverage import opening_days
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, shown = evaluation.scope, evaluation.totalled_by
    opening = opening_days(scope)
    if opening and scope.period and not (shown and shown.fits_in(scope.period)):
        first, after = (f"{option('start')} {scope.context.schema.calendar.day_text(at)}" for at in opening)
        yield warning(
            f"the totals include the values that are supplied for {scope.days_text(opening)}, "
            "before the other facts begin",
            code="opening-values",
            hint=f"if they are only there to be looked back at, give {after}; if they count, give {first}",
            table=SUPPLIED,
            when=scope.days_text(opening),
        )
