"""The amount is not in force for some of the days that were asked for, so they are left out.

For example, the run is from June, and the clause commences in July. Choose other days, or settle them all
under the rules of one date. Where the facts set the days, the account says this instead.
"""

from collections.abc import Iterator

from ....language.diagnostics import Diagnostic, warning
from ...account.absences import absences
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    for each in absences(evaluation):
        if each.is_asked:
            yield warning(each.text, code="not-in-force", names=(evaluation.scope.amount.asked,))
