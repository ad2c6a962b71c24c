"""The amount has a value outside the days that were covered, which only events or other tables set.

For example, a deposit earns interest from July to December, but the only row with a month is September's
charge, so just September is settled. Say which days you mean.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ....evaluate.base.faults import Unworkable
from ....evaluate.columns.evaluator import ColumnEvaluator
from ....language.diagnostics import Diagnostic, WemrulesError, warning
from ....runtime.options import options
from ...scope.model import Scope
from ...scope.narrowing import moved_to
from ...scope.subjects import chunks, own_subjects
from ...scope.written_dates import dates_beyond
from ...settlement.settle import Evaluation
from ...settlement.totals import adds_up

_MOST_TRIED = 24


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, period = evaluation.scope, evaluation.scope.period
    if not evaluation.is_settled or period is None or not adds_up(scope):
        return
    covered = scope.periods()
    for later in (False, True):
        if not (dates := list(dates_beyond(scope, later=later))):
            continue
        # A date may be the first day after something, so the period before it is tried too.
        own = period.containing(np.concatenate([each.instants for each in dates]))
        ordinals = np.unique(np.concatenate([own, own - 1])).tolist()
        outside = [each for each in (ordinals if later else reversed(ordinals)) if each not in covered]
        for ordinal in outside[:_MOST_TRIED]:
            if _has_value(scope, period.start(ordinal), period.start(ordinal + 1)):
                yield warning(
                    f"{scope.amount.asked} is worked out only for {scope.days_text(scope.whole_window)}, but "
                    f"the dates in {' and '.join(dict.fromkeys(each.table.source for each in dates))} "
                    f"give it a value {'later' if later else 'earlier'} too, as in {period.text(ordinal)}",
                    code="value-beyond-the-span",
                    hint=f"say which days you mean with {options('start', 'end')}",
                    when=period.text(ordinal),
                )
                break


def _has_value(scope: Scope, first: int, stop: int) -> bool:
    trial = moved_to(scope, (first, stop), scope.context.scratch())
    evaluator = ColumnEvaluator(trial.context)
    # These days were not asked for, so facts that are missing or at fault there are no concern.
    with suppress(Unworkable, WemrulesError):
        for era, periods in chunks(trial):
            frame, env, _, _ = own_subjects(
                trial, evaluator, era, periods, frozenset(trial.narrowing.entities)
            )
            if frame.size:
                values = evaluator.calls.result(frame, env)
                is_paid, known = values.data.values != 0, values.known()
                if (is_paid if known is None else is_paid & known).any():
                    return True
    return False
