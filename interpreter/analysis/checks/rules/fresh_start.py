"""A format 1 sum skips the periods before an amount commenced, although a cap was already running in them.

For example, a yearly cap is rewritten in mid-year to look back at a new amount, and so forgets what was paid
before. Look back at the old amount, or say in the `where` that a fresh start is meant.
"""

from collections.abc import Iterator

from ....language.diagnostics import Diagnostic
from ...settlement.settle import Evaluation
from ..common import observations


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    for formula, span, (absent, carried) in observations(evaluation, "fresh-start"):
        # What a formula counted is not always its own earlier values.
        old = "OLD_NAME" if carried == formula.name != absent else carried
        yield formula.warning(
            f"the periods before {absent} commenced are skipped, so what {carried} counted is forgotten",
            span,
            code="fresh-start",
            hint=f"to carry on, look back at the old amount or, if {absent} is that amount renamed, "
            f"add `continues: {old}`; if a fresh start is meant, add `where {absent}(...) exists`",
        )
