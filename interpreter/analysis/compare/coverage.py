"""Days that only one of two sets of facts covers, on which the other has no figure rather than a zero."""

from collections.abc import Iterator
from fractions import Fraction

from attrs import evolve, frozen

from ..scope.amounts import NotInForce
from ..scope.eras import covering
from .revisions.fact_pair import FACTS_LABELS
from .versions import Side, settle


@frozen
class Uncovered:
    """Days that only `facts` cover, and the `change` that they put into the total, if there is one."""

    facts: str
    days: str
    change: Fraction | None


def uncovered(before: Side, after: Side, *, has_total: bool) -> Iterator[Uncovered]:
    """Days on which the amount is nothing alter no figure, and are passed over."""
    if not (before.scope and after.scope and before.scope.period):
        return
    for side, other, label, sign in zip(
        (before, after), (after.scope, before.scope), FACTS_LABELS, (-1, 1), strict=True
    ):
        assert side.scope
        (first, stop), (begins, ends) = side.scope.whole_window, other.whole_window
        for window in (first, min(stop, begins)), (max(first, ends), stop):
            if window[0] >= window[1]:
                continue
            try:
                scope = covering(side.scope, window)
            except NotInForce:
                continue
            values = settle(evolve(side, scope=scope), scope.own_keys).totals.values
            if values.values.any():
                yield Uncovered(label, scope.days_text(window), sign * values.total() if has_total else None)
