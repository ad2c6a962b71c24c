"""The amount is not in force for some of the periods or subjects, so they are left out.

For example, the facts start in June, and the clause commences in July. Choose other days, or settle them all
under the rules of one date.
"""

from collections.abc import Iterator
from itertools import groupby

from ....language.diagnostics import (
    Diagnostic,
    counted,
    warning,
)
from ...scope.eras import touched_eras
from ...scope.model import from_to
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, amount, period = evaluation.scope, evaluation.scope.amount, evaluation.scope.period
    left_out = [
        (counted(count, "/".join(scope.own_keys) or "case"), amount.absence(era))
        for era, count in evaluation.subjects_left_out.items()
    ]
    for why, group in groupby(
        touched_eras(scope), lambda era: "" if era in amount.names else amount.absence(era)
    ):
        if why and period:
            eras = list(group)
            first, last = scope.periods(eras[0])[0], scope.periods(eras[-1])[-1]
            left_out.append((from_to(period.text(first), period.text(last)), why))
    for what, why in left_out:
        yield warning(
            f"{amount.asked} is left out for {what}: {why}", code="not-in-force", names=(amount.asked,)
        )
