"""Days that only some of the tables cover could not be worked out, and are left out.

For example, a year of monthly prices lies beside one month of readings, so only that month is settled. Add
the facts for the other days, or say which days you mean.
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
    for days, obstacle in scope.left_out:
        yield warning(
            f"{scope.amount.asked} is left out for {scope.days_text(days)}, which only some of the facts "
            f"cover: {obstacle}",
            code="partly-covered",
            hint=f"add the facts for those days, or say which days you mean with {options('start', 'end')}",
            when=scope.days_text(days),
        )
