"""The span of the finest tables alone, which is what stored examples and receipts of format 1 mean."""

from .model import Scope, Window
from .span import finest_required


def finest_window(scope: Scope) -> Window | None:
    """The scope's window, with each end that was not asked for set by the finest tables that it needs."""
    if scope.period is None or not (spans := finest_required(scope.amount, scope.context)):
        return None
    first = scope.window[0] if scope.is_asked.start else min(each.first for each in spans)
    stop = scope.window[1] if scope.is_asked.end else max(each.stop for each in spans)
    return (first, stop) if first < stop else None
