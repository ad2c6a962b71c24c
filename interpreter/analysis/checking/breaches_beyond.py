"""Breaches that lie outside a span which was inferred from other tables, as after a later expiry."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...evaluate.base.faults import Unworkable
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...facts.tables.factset import OpenFacts
from ...language.calendar import DAY
from ...language.diagnostics import Diagnostic, WemrulesError
from ...runtime.options import option
from ..checks.common import table_warning
from ..scope.model import Scope
from ..scope.narrowing import moved_to
from ..scope.written_dates import WrittenDates, dates_beyond
from .compliance_status import BREACHED, Subject, verdicts

# Periods this near to one another are quicker to try together.
_NEAR = 50


def breaches_beyond(scope: Scope) -> Iterator[Diagnostic]:
    """Tries the periods in which the facts change. They are not reported, since they may be yet to come."""
    facts, period, position = scope.context.facts, scope.period, scope.definition.period_position
    if not isinstance(facts, OpenFacts) or period is None or position is None:
        return
    day = scope.context.schema.calendar.day_text
    for later in (False, True):
        dates = list(dates_beyond(scope, later=later))
        if not dates or (breach := _first_breach(scope, dates, later)) is None:
            continue
        starts, stops = (period.start(breach.arguments[position] + step) for step in (0, 1))
        cause, at = _nearest(dates, starts)
        limit = f"up to {day(scope.window[1] - 1)}" if later else f"from {day(scope.window[0])}"
        wider = f"{option('end')} {day(stops - 1)}" if later else f"{option('start')} {day(starts)}"
        clause, written = scope.amount.version(breach.era).clause, day(int(cause.instants[at]))
        yield table_warning(
            facts,
            cause.name,
            f"{clause} is checked only {limit}, but {cause.table.source} "
            f"gives {written} under `{cause.column}`, and these facts would breach it "
            f"for {breach.name(scope)}",
            code="dates-beyond-the-span",
            places=[cause.table.origin(int(cause.rows[at]), cause.column)],
            remedy=f"say which days you mean, as with {wider}",
        )


def _first_breach(scope: Scope, dates: Sequence[WrittenDates], later: bool) -> Subject | None:
    period, position, checked = scope.period, scope.definition.period_position, scope.periods()
    assert period is not None and position is not None
    instants = np.concatenate([each.instants for each in dates])
    # A date may be the last day of something, so the change can come with the next day or period.
    own = period.containing(instants)
    ordinals = np.unique(np.concatenate([own, own + 1, period.containing(instants + DAY)]))
    ordinals = ordinals[ordinals >= checked.stop if later else ordinals < checked.start]
    context = scope.context.scratch()
    evaluator = ColumnEvaluator(context)
    pending = np.split(ordinals, np.flatnonzero(np.diff(ordinals) > _NEAR) + 1) if len(ordinals) else []
    while pending:
        near = pending.pop(0)
        trial = moved_to(scope, (period.start(int(near[0])), period.start(int(near[-1]) + 1)), context)
        try:
            found = [
                each for status, _, some in verdicts(trial, evaluator) if status == BREACHED for each in some
            ]
        except (Unworkable, WemrulesError):
            # These days were not asked for, so a fault in one must not stop the rest, nor hide their breach.
            pending[:0] = np.array_split(near, 2) if len(near) > 1 else []
            continue
        if found:
            return min(found, key=lambda each: each.arguments[position])
    return None


def _nearest(dates: Sequence[WrittenDates], instant: int) -> tuple[WrittenDates, int]:
    found = [(each, int(np.abs(each.instants - instant).argmin())) for each in dates]
    return min(found, key=lambda pair: abs(int(pair[0].instants[pair[1]]) - instant))
