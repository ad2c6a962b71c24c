"""The tables that the amount reads have no rows, so there are no periods to cover.

For example, a file holds only its headings. Add the rows, or check that this is the right folder.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope = evaluation.scope
    if scope.period is not None and not scope.periods():
        yield warning(f"the facts have no rows for any {scope.period.label}", code="no-periods")
