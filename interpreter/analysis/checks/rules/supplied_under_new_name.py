"""A value is supplied under an amount's new name for a period in which it had the old, so it is not used.

Supply it under the name that the amount had then.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
)
from ...settlement.settle import Evaluation
from ..common import observations


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    for formula, span, (new, old) in observations(evaluation, "supplied-under-new-name"):
        yield formula.warning(
            f"{new} is supplied for a period in which it was called {old}, so that row is not used",
            span,
            code="supplied-under-new-name",
            hint=f"supply it as {old}",
        )
