"""The periods that a coarse table or a supplied value adds to those of the finest facts.

A year of monthly prices may lie beside one month of readings. Each added stretch is tried before the real
run. One that cannot be worked is left out of a default span, and one that finds no events is pointed out.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from attrs import evolve, frozen

from ...evaluate.base.context import Context
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...language.calendar import DAY, Period
from ...language.diagnostics import Diagnostic, WemrulesError, warning
from ...runtime.options import options
from ..account.unreadable import Omission
from ..settlement.settle import Settlement
from .days_covered import date_range_text, opening_stretch
from .model import Scope, Window, choose_eras
from .span import TableSpan, finest_of, finest_spans


@frozen(kw_only=True)
class _Reached:
    """How far past one end of the finest facts a plan can go, and the `obstacle` that stopped it there.

    `eventless` are the finest tables that it looked in on the way, each with the instant that it had got to.
    """

    instant: int
    obstacle: str = ""
    eventless: Sequence[tuple[TableSpan, int]] = ()


def fit_to_facts(*scopes: Scope) -> None:
    """Trims the window that these plans share to what all can work, at any end that was not asked for."""
    trials = [_Trial(scope) for scope in scopes if _can_overhang(scope)]
    finest = finest_of([span for trial in trials for span in trial.finest])
    if not finest:
        return
    lead, period = trials[-1].scope, trials[-1].scope.period
    assert period is not None
    core = _whole(period, (min(each.first for each in finest), max(each.stop for each in finest)))
    window, trimmed, found = list(lead.window), [False, False], list[Diagnostic]()
    limits = _whole(period, lead.window)
    overlaps = core[0] < limits[1] and limits[0] < core[1]
    supplied_only: list[Window] = []
    for edge, (outer, inner) in enumerate(((max, min), (min, max))):
        spans = [(each.scope.span.first, each.scope.span.stop)[edge] for each in trials if each.scope.span]
        start = (min(core[0], limits[1]), max(core[1], limits[0]))[edge]
        end = outer(limits[edge], _whole(period, (inner(spans), inner(spans)))[edge])
        if start == end or inner(start, end) != end:
            continue
        reached = [trial.reach(start, end) for trial in trials]
        nearest = min(reached, key=lambda each: abs(each.instant - start))
        if nearest.obstacle and (lead.is_asked[edge] or not overlaps):
            continue  # the run itself will say what is missing
        if nearest.obstacle:
            window[edge], trimmed[edge] = nearest.instant, True
            found.append(_left_out(lead, _between(nearest.instant, end), nearest.obstacle))
        added = _between(start, nearest.instant)
        if eventless := dict(pair for each in reached for pair in each.eventless):
            found += trials[-1].eventless_warnings(eventless, added, edge)
        else:
            supplied_only += trials[-1].supplied_within(added)
    for scope in scopes:
        scope.is_trimmed, scope.supplied_only = (trimmed[0], trimmed[1]), supplied_only
        if any(trimmed):
            scope.window = window[0], window[1]
            choose_eras(scope)
        scope.warnings += found


def leave_out_opening_values(scope: Scope, first_wanted: int) -> None:
    """Periods that were supplied to be looked back at are no part of a question that starts after them."""
    if (opening := opening_stretch(scope)) and opening[1] <= first_wanted:
        scope.window, scope.supplied_only = (opening[1], scope.window[1]), scope.supplied_only[1:]
        scope.is_trimmed = True, scope.is_trimmed[1]
        choose_eras(scope)


class _Trial:
    """Works stretches of a plan on a record of its own, so that they leave no trace in the account."""

    def __init__(self, scope: Scope) -> None:
        assert isinstance(scope.context.facts, OpenFacts) and scope.period is not None
        self.scope, self._facts = scope, scope.context.facts
        month = Period("", "", "", scope.context.schema.calendar.day_starts, months=1)
        self._step = month if scope.period.size <= DAY or scope.period.months == 1 else scope.period

    @cached_property
    def finest(self) -> list[TableSpan]:
        """An amount that reads only supplied values goes by the finest of all the tables."""
        return finest_spans(self.scope.context, self.scope.amount.tables) or self._finest_of_all

    def reach(self, start: int, end: int) -> _Reached:
        """Goes from `start` to `end` in strides that double, and creeps up on the first that fails."""
        at, stride, eventless = start, 1, list[tuple[TableSpan, int]]()
        while at != end:
            step = self._step
            if end > start:
                onward = min(end, step.start(step.containing(at) + stride))
            else:
                onward = max(end, step.start(step.containing(at - 1) + 1 - stride))
            try:
                eventless += [(span, onward) for span in self._work(_between(at, onward))]
            except WemrulesError as error:
                if stride == 1:
                    first = error.diagnostics[0]
                    obstacle = next(iter(first.details), first.message)
                    return _Reached(instant=at, obstacle=obstacle, eventless=eventless)
                stride = 1
            else:
                at, stride = onward, stride * 2
        return _Reached(instant=end, eventless=eventless)

    def supplied_within(self, stretch: Window) -> list[Window]:
        """The part of it that has supplied values, if the amount also reads a table with periods."""
        spans = self.scope.span.tables if self.scope.span else ()
        given = [each for each in spans if each.table == SUPPLIED]
        if not 0 < len(given) < len(spans):
            return []
        first, stop = min(each.first for each in given), max(each.stop for each in given)
        first, stop = max(first, stretch[0]), min(stop, stretch[1])
        return [(first, stop)] if first < stop else []

    def eventless_warnings(
        self, tables: dict[TableSpan, int], added: Window, edge: int
    ) -> Iterator[Diagnostic]:
        """Days may pass with no event, and so may months for which other tables as fine have rows."""
        for span, instant in tables.items():
            peers = [span, *self._finest_of_all]
            first, stop = _whole(self._step, (min(p.first for p in peers), max(p.stop for p in peers)))
            low, high = (
                (max(added[0], instant), min(added[1], first)),
                (max(added[0], stop), min(added[1], instant)),
            )[edge]
            if low < high and self._step.containing(low) <= self._step.containing(high - 1):
                months = (self._step.text(self._step.containing(at)) for at in (low, high - 1))
                yield from Omission(
                    table=span.table,
                    kind="months-without-rows",
                    message=f"{span.source} has no rows for {' to '.join(dict.fromkeys(months))}, which "
                    "other tables cover, so the result takes it that nothing happened then",
                    remedy=f"add the rows, or narrow the run with {options('start', 'end')}",
                ).warnings(self._facts)

    @cached_property
    def _context(self) -> Context:
        own = self.scope.context
        context = Context(own.timeline, self._facts.reopened(), own.facts_begin)
        context.tables_read = own.tables_read
        return context

    @cached_property
    def _finest_of_all(self) -> list[TableSpan]:
        with suppress(WemrulesError):  # a fault in a table that the amount does not read must not stop it
            return finest_spans(self._context, self._context.schema.tables)
        return []

    def _work(self, stretch: Window) -> list[TableSpan]:
        """The finest tables in which the working looked for a row, and found none."""
        scope, facts = (
            evolve(self.scope, context=self._context, window=stretch, warnings=[]),
            self._context.facts,
        )
        scope.eras = [era for era in self.scope.eras if scope.periods(era)]
        tables = {span: facts.table(span.table) for span in self.finest if span.table in scope.amount.tables}
        uses = {span: table.use for span, table in tables.items() if table and table.use}
        for use in uses.values():
            use.rows[:] = False
        for _ in Settlement(scope, []).map(lambda lines: sum(1 for _ in lines)):
            pass
        return [
            span
            for span, use in uses.items()
            if use.rows[-1] and not scope.amount.tables[span.table].optional
        ]


def _can_overhang(scope: Scope) -> bool:
    is_open = isinstance(scope.context.facts, OpenFacts)
    return is_open and scope.span is not None and bool(scope.periods()) and not scope.unlisted_table()


def _left_out(scope: Scope, stretch: Window, obstacle: str) -> Diagnostic:
    return warning(
        f"{scope.amount.asked} is left out for {date_range_text(scope, *stretch)}, which only some of the facts "
        f"cover: {obstacle}",
        hint=f"add the facts for those days, or say which days you mean with {options('start', 'end')}",
    )


def _whole(period: Period, stretch: Window) -> Window:
    return period.start(period.containing(stretch[0])), period.start(period.containing(stretch[1] - 1) + 1)


def _between(one: int, other: int) -> Window:
    return min(one, other), max(one, other)
