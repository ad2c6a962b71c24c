"""The limits of a table's bands come from other formulas, and are out of order for some subject.

For example, the second band ends at 50 and the first at 80, so the second is never reached. List bands from
lowest to highest, or keep their limits in order with `greatest of`.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
)
from ...settlement.settle import Evaluation
from ..common import observations


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    for formula, span, (subject, limit, earlier) in observations(evaluation, "bands-out-of-order"):
        yield formula.warning(
            f"for {subject}, this band's limit is {limit}, and that of the band before it is {earlier}",
            span,
            code="bands-out-of-order",
            hint="list bands from lowest to highest, or keep their limits in order with `greatest of`",
        )
