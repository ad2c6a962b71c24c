"""The tables of periods that the amount reads are all absent, so only the days of its supplied values count.

For example, October's value is supplied, other tables run to December, and the table that would give November
is missing. Add the table, or say which days you mean.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ....runtime.options import options
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope = evaluation.scope
    if scope.span is None or all(scope.is_asked):
        return
    for table in scope.span.lacking:
        yield warning(
            f"the facts have no {table} table, so only the days of the supplied values are covered: "
            f"{scope.days_text(scope.whole_window)}",
            code="supplied-days-only",
            hint=f"add it, or say which days you mean with {options('start', 'end')}",
            table=table,
        )
