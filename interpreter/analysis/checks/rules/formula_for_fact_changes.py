"""The formula for a fact changes within a period that reads it only at its start.

For example, a rate becomes a formula on the 15th, and a monthly amount uses the old rate all month. Commence
the change at the start of a period.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
)
from ...settlement.settle import Evaluation
from ..common import observations


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    for formula, span, (name, kind, period) in observations(evaluation, "formula-for-fact-changes"):
        yield formula.warning(
            f"how {name} is found changes within the {kind} {period}",
            span,
            code="formula-for-fact-changes",
            hint="the whole period takes the first value; commence the change at the start of one",
        )
