"""Days that only one of two sets of facts covers, on which the other has no figure rather than a zero."""

from fractions import Fraction

from attrs import evolve, frozen

from ...language.calendar import DAY
from ...language.diagnostics import Diagnostic, warning
from ...runtime.options import options
from ..scope.amounts import NotInForce
from ..scope.arguments import Selection
from ..scope.eras import covering
from ..scope.model import Scope, Window, overlap, whole_periods
from .revisions.fact_pair import FACTS_LABELS
from .versions import Side, settle


@frozen
class Uncovered:
    """Days that only `facts` cover, with their `total` there, and the `change` that they would make."""

    facts: str
    days: str
    total: Fraction | None
    change: Fraction | None
    is_left_out: bool

    @property
    def warning(self) -> Diagnostic:
        outcome, hint = "those days are left out", "add the missing rows to compare them"
        if not self.is_left_out:
            outcome = "the change there is not a gain or a loss"
            hint = f"choose the days that both cover with {options('start', 'end')}"
        message = f"only {self.facts} cover {self.days}, so {outcome}"
        return warning(message, code="unlike-days", hint=hint, when=self.days)


def uncovered(
    before: Side, after: Side, selection: Selection, *, has_total: bool
) -> tuple[tuple[Uncovered, ...], Selection]:
    """Those days, and the selection without any that are left out. Days that come to nothing are passed over.

    They are left out if the side that lacks them has a table with a row for every period. Where there are
    only events, a day with no row may be one on which nothing happened.
    """
    if not (before.scope and after.scope and before.scope.periods() and after.scope.periods()):
        return (), selection
    found, calendar = [], after.scope.context.schema.calendar
    has_shared_days = overlap(_covered(before.scope), _covered(after.scope)) is not None
    for side, other, label, sign in zip(
        (before, after), (after.scope, before.scope), FACTS_LABELS, (-1, 1), strict=True
    ):
        assert side.scope
        (first, stop), (begins, ends) = _covered(side.scope), _covered(other)
        is_continuous = any(each.is_continuous for each in other.span.tables) if other.span else False
        for window, edge, start, end in (
            ((first, min(stop, begins)), begins, calendar.day_text(begins), None),
            ((max(first, ends), stop), ends, None, calendar.day_text(ends - 1)),
        ):
            if window[0] >= window[1]:
                continue
            try:
                scope = covering(side.scope, window)
            except NotInForce:
                continue
            values = settle(evolve(side, scope=scope), scope.own_keys).totals.values
            if not values.values.any():
                continue
            is_left_out = is_continuous and has_shared_days and (edge - calendar.day_starts) % DAY == 0
            if is_left_out:
                selection = evolve(selection, start=start or selection.start, end=end or selection.end)
            total = values.total() if has_total else None
            found.append(
                Uncovered(label, scope.days_text(window), total, total and sign * total, is_left_out)
            )
    return tuple(found), selection


def _covered(scope: Scope) -> Window:
    """The days that were asked for, so far as the facts reach. It ends before it starts if they do not."""
    if scope.span is None or scope.span.is_inferred or scope.period is None:
        return scope.whole_window
    first, stop = whole_periods(scope.period, (scope.span.first, scope.span.stop))
    return max(first, scope.whole_window[0]), min(stop, scope.whole_window[1])
