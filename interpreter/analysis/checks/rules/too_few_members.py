"""A formula asks for the highest or lowest few members, but there are fewer than that, so all are taken.

For example, `with the 4 highest` finds only three days. If fewer will do, say so in the formula.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
)
from ...settlement.settle import Evaluation
from ..common import observations


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    for formula, span, (subject, found, wanted) in observations(evaluation, "too-few-members"):
        yield formula.warning(
            f"this asks for {wanted} members, but there are only {found} for {subject}",
            span,
            code="too-few-members",
            hint="all of them are taken; "
            "if fewer will do, name the number, as in `let n = least of (4, (count of ...));`",
        )
