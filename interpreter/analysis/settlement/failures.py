"""The error for a scope that cannot be worked out, with what may have caused it."""

from collections.abc import Iterator

from ...evaluate.base.missing_facts import MissingFacts
from ...facts.tables.factset import OpenFacts
from ...facts.tables.unread_headings import headings_missed
from ...language.diagnostics import WemrulesError
from ...language.types import Kind
from ...runtime import progress
from ...runtime.options import options
from ..scope.model import Scope


def raise_if_facts_are_missing(scope: Scope, missing: MissingFacts) -> None:
    if not missing:
        return
    for hint in _ways_round(scope):
        missing.advise(hint)
    try:
        missing.raise_any()
    except WemrulesError as error:
        raise with_unread_headings(scope, error) from None


def with_unread_headings(scope: Scope, error: WemrulesError) -> WemrulesError:
    """A run may have failed only because a heading was not read."""
    facts = scope.context.facts
    if not isinstance(facts, OpenFacts):
        return error
    found = map(facts.acknowledged, headings_missed(facts, scope.amount.tables))
    doubts = [each for each in found if not each.acknowledged_by]
    progress.note_doubts(doubts)
    # A command prints the doubts itself, but a caller in Python has only the error to read.
    return WemrulesError(*error.diagnostics, *doubts) if progress.doubts.get() is None else error


def _ways_round(scope: Scope) -> Iterator[str]:
    span, facts = scope.span, scope.context.facts
    if span is not None and scope.period is not None:
        # A table that runs longer than the others calls for facts that may never have been meant.
        finest = min(span.tables, key=lambda each: (each.period.size, each.first - each.stop))
        if span.first < finest.first and not scope.is_asked.start:
            yield f"the run starts where {span.first_source} does, unless you give {options('start', 'end')}"
        if span.stop > finest.stop and not scope.is_asked.end:
            yield f"the run ends where {span.last_source} does, unless you give {options('start', 'end')}"
    for table in scope.amount.tables.values():
        has_links = any(column.type.kind is Kind.ENTITY for column in table.columns)
        if table.optional and has_links and isinstance(facts, OpenFacts) and table.name in facts.sought:
            yield f"the facts have no {table.name} table, which may be the cause"
