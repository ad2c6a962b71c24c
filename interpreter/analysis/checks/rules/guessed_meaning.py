"""A format 1 file does not say what a new name means in earlier periods, and the guess decides a figure.

For example, a grant replaces a rebate in the same clause. It is taken for the rebate renamed, so that the
rebates already paid count towards its cap. The warning shows how to write each meaning.
"""

from collections.abc import Iterator

from attrs import evolve

from ....evaluate.base.faults import Unworkable
from ....language.diagnostics import Diagnostic, WemrulesError
from ....timeline.resolving.format_1 import Guess
from ...scope.model import Scope
from ...settlement.settle import Evaluation
from ...settlement.totals import Grouping


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope = evaluation.scope
    for guess, (formula, span) in sorted(scope.context.earlier.guesses.items()):
        if (values := _values(scope, guess)) is not None and values == _values(scope, None):
            continue
        name, former = guess
        taken = "part of this formula, so it counts for periods in which it was not in force"
        meant = "write its words in place, or name them with `let`"
        if former:
            taken = f"{former} renamed, so the two count as one amount in looking back"
            meant = f"add `continues: {former}` to its provision"
        yield formula.warning(
            f"{name} is taken for {taken}",
            span,
            code="guessed-meaning",
            hint=f"if that is meant, {meant}; if it is a new amount, change the file to `format: 2` "
            f"and count only the periods `where {name}(...) exists`",
        )


def _values(scope: Scope, contrary: Guess | None) -> object:
    """The values with one guess made the other way, or None if they cannot be worked out."""
    context = scope.context.scratch()
    context.earlier.contrary = contrary
    grouping = Grouping(evolve(scope, context=context), scope.own_keys)
    try:
        return list(grouping.rows(grouping.totals()))
    except (Unworkable, WemrulesError):
        return None
