"""A table of events has no rows for some whole months, and the result takes it that nothing happened.

For example, prices run to December, and instructions stop in October. Or a yearly cap looks back at months
before the facts begin. Add the rows, narrow the run, or give the earlier amounts in the supplied table.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    capped,
)
from ....runtime.options import options
from ...account.input_audit import InputAudit
from ...scope.model import Scope, from_to, periods_text
from ...scope.partial_coverage import step_of
from ...scope.span import finest_required
from ..common import table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for scope in (each.scope for each in audit.evaluations):
        for message, remedy in _looked_back_at(scope):
            # The finest table is the one that can say that those months were quiet.
            table = finest_required(scope.amount, scope.context)[0].table
            yield table_warning(audit.facts, table, message, code="months-without-rows", remedy=remedy)
        for days, span in scope.eventless:
            yield table_warning(
                audit.facts,
                span.table,
                f"{span.source} has no rows for {periods_text(step_of(scope), days)}, which "
                "other tables cover, so the result takes it that nothing happened then",
                code="months-without-rows",
                remedy=f"add the rows, or narrow the run with {options('start', 'end')}",
            )


def _looked_back_at(scope: Scope) -> Iterator[tuple[str, str]]:
    """A message and a remedy for each. A period that the result shows is there for the user to judge."""
    coverage = scope.context.coverage
    for what, period, ordinal in sorted(coverage.on_one_row, key=lambda each: each[0]):
        if period.start(ordinal + 1) <= scope.whole_window[0] and coverage.lone_first_row is not None:
            day = scope.context.schema.calendar.day_text(coverage.lone_first_row)
            yield (
                f"a formula looks back at {what} for {period.text(ordinal)}, where the facts begin with "
                f"a single row, on {day}, and finds that nothing else happened",
                "if it is a stray, remove it and give the earlier amounts in the supplied table",
            )
    for (what, period), ordinals in sorted(coverage.unfounded.items(), key=lambda each: each[0][0]):
        firsts = sorted(each for each in ordinals if each - 1 not in ordinals)
        lasts = sorted(each for each in ordinals if each + 1 not in ordinals)
        spans = list(map(from_to, map(period.text, firsts), map(period.text, lasts)))
        yield (
            f"a formula looks back at {what} for {', '.join(capped(spans, 8))}, "
            "where the facts have no rows, and finds that nothing happened",
            "add the rows for that time, or give the earlier amounts in the supplied table",
        )
