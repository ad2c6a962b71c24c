"""The days asked for run beyond the facts, so a zero there means only that nothing is known.

For example, the run goes to December, and the facts end in October. If the amount reads only tables of
events, quiet days at the end of a month do not count, unless you total by day. Add the facts, or narrow the
run.
"""

from collections.abc import Iterator

from ....language.calendar import DAY, Period
from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ....runtime.options import options
from ...scope.days_covered import days_beyond
from ...scope.model import overlap, periods_text
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, span = evaluation.scope, evaluation.scope.span
    if span is None or not overlap(scope.whole_window, (span.first, span.stop)):
        return
    unit, day_text = _unit(evaluation), scope.context.schema.calendar.day_text
    for days in days_beyond(scope, scope.whole_window, unit):
        if days[0] < span.first:
            is_asked, limit = scope.is_asked.start, f"begin on {day_text(span.first)} ({span.first_source})"
        else:
            is_asked, limit = scope.is_asked.end, f"end on {day_text(span.stop - 1)} ({span.last_source})"
        if is_asked:
            when = periods_text(unit, days)
            yield warning(
                f"there are no facts for {when}, so a zero there means only that nothing is known: "
                f"they {limit}",
                code="days-without-facts",
                hint=f"add the facts, or narrow the run with {options('start', 'end')}",
                when=when,
            )


def _unit(evaluation: Evaluation) -> Period:
    """The shortest period that counts as lacking facts: a day for continuous tables, or else a month."""
    span, shown = evaluation.scope.span, evaluation.totalled_by
    periods = evaluation.scope.context.schema.calendar.periods
    within_a_month = [each for each in periods if each.size <= 31 * DAY] or periods[:1]
    if span and any(each.is_continuous for each in span.tables):
        return next((each for each in within_a_month if each.size >= DAY), within_a_month[-1])
    return shown if shown and shown in within_a_month and shown.size >= DAY else within_a_month[-1]
