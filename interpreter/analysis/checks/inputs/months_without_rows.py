"""A table of events has no rows for some whole months, and the result takes it that nothing happened.

For example, prices run to December, and instructions stop in October. Or a yearly cap looks back at months
before the facts begin. Add the rows, narrow the run, or give the earlier amounts in the supplied table.
"""

from collections.abc import Iterator

from ....language.calendar import Period
from ....language.diagnostics import (
    Diagnostic,
    capped,
)
from ....runtime.options import options
from ...account.input_audit import InputAudit
from ...scope.model import Scope, from_to, periods_text
from ...scope.partial_coverage import step_of
from ..common import table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for scope in (each.scope for each in audit.evaluations):
        for table, message in _looked_back_at(scope):
            remedy = "add the rows for that time, or give the earlier amounts in the supplied table"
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
    """A table and a message for each."""
    coverage, calendar = scope.context.coverage, scope.context.schema.calendar
    for (what, period, table, opens), ordinals in sorted(coverage.begun_late.items(), key=str):
        # A period that the result shows is there for the user to judge.
        if unseen := {each for each in ordinals if period.start(each + 1) <= scope.whole_window[0]}:
            yield (
                table,
                (
                    f"a formula looks back at {what} for {_spans(period, unseen)}, and takes it that nothing "
                    f"happened before {calendar.day_text(opens)}, as the {table} table has no earlier rows"
                ),
            )
    for (what, period, table), ordinals in sorted(coverage.unfounded.items(), key=str):
        yield (
            table,
            (
                f"a formula looks back at {what} for {_spans(period, ordinals)}, "
                "where the facts have no rows, and finds that nothing happened"
            ),
        )


def _spans(period: Period, ordinals: set[int]) -> str:
    firsts = sorted(each for each in ordinals if each - 1 not in ordinals)
    lasts = sorted(each for each in ordinals if each + 1 not in ordinals)
    return ", ".join(capped(list(map(from_to, map(period.text, firsts), map(period.text, lasts))), 8))
