"""The span of the finest tables alone, which is what stored examples and receipts of format 1 mean."""

from .model import Scope, Window
from .span import finest_spans


def finest_window(scope: Scope) -> Window | None:
    """The plan's window, with each end that was not asked for set by the finest tables that it needs."""
    required = [name for name, table in scope.amount.tables.items() if not table.optional]
    if scope.period is None or not (spans := finest_spans(scope.context, required)):
        return None
    first = scope.window[0] if scope.is_asked[0] else min(each.first for each in spans)
    stop = scope.window[1] if scope.is_asked[1] else max(each.stop for each in spans)
    return (first, stop) if first < stop else None
