"""The periods and subjects of a question for which its amount is not in force."""

from collections.abc import Iterator
from itertools import groupby

from attrs import frozen

from ...language.diagnostics import counted
from ..scope.eras import touched_eras
from ..scope.model import Scope, from_to
from ..settlement.settle import Evaluation


@frozen(kw_only=True)
class Absence:
    """Says what is left out, and why. It `is_asked` if the user chose those days."""

    text: str
    is_asked: bool


def absences(evaluation: Evaluation) -> Iterator[Absence]:
    scope, amount, period = evaluation.scope, evaluation.scope.amount, evaluation.scope.period
    for era, count in evaluation.subjects_left_out.items():
        yield _absence(scope, era, counted(count, "/".join(scope.own_keys) or "case"))
    for why, group in groupby(
        touched_eras(scope), lambda era: "" if era in amount.names else amount.absence(era)
    ):
        if why and period:
            eras = list(group)
            first, last = scope.periods(eras[0])[0], scope.periods(eras[-1])[-1]
            yield _absence(scope, eras[0], from_to(period.text(first), period.text(last)))


def _absence(scope: Scope, era: int, left_out: str) -> Absence:
    is_asked = any(scope.is_asked)
    if all(era < each for each in scope.eras):
        is_asked = scope.is_asked.start
    elif all(era > each for each in scope.eras):
        is_asked = scope.is_asked.end
    text = f"{scope.amount.asked} is left out for {left_out}: {scope.amount.absence(era)}"
    return Absence(text=text, is_asked=is_asked)
