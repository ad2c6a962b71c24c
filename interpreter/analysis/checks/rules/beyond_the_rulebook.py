"""The run goes outside the days that the rulebook says it covers.

For example, the facts are for 2020, and no amendment after 2012 is encoded. The figures follow the wording
that the rulebook has, which may not have been the law then.
"""

from collections.abc import Iterator

from ....language.calendar import as_date
from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope = evaluation.scope
    about, start_of = scope.context.timeline.library.about, scope.context.schema.calendar.start_of_day
    if about.covers is None or not scope.periods():
        return
    first, last = about.covers
    if scope.window[0] < start_of(first) or scope.window[1] > start_of(last + 1):
        yield warning(
            f"the run ({scope.days_text(scope.window)}) goes outside the days that the rulebook covers "
            f"({as_date(first)} to {as_date(last)})",
            code="beyond-the-rulebook",
            hint=about.beyond_cover,
        )
