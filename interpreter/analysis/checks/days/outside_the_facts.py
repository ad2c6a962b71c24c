"""All of the days asked for lie outside the facts.

For example, the run is for 2021, and the facts are for 2011. Check the dates and the folder.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ...scope.model import overlap
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, span = evaluation.scope, evaluation.scope.span
    if (
        span
        and all(scope.is_asked)
        and scope.periods()
        and not overlap(scope.window, (span.first, span.stop))
    ):
        extent = span.days_text(scope.context.schema.calendar)
        yield warning(
            f"the periods asked for lie outside the facts, which run from {extent}", code="outside-the-facts"
        )
