"""The days that a coarse table or a supplied value adds to those of the finest facts.

A year of monthly prices may lie beside one month of readings. The days before and after that month are tried
before the real run. Those that cannot be worked out are left out, unless they were asked for.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from attrs import evolve, frozen

from ...evaluate.base.context import Context
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...language.calendar import DAY, Period
from ...language.diagnostics import WemrulesError
from ...language.reads import reads
from .eras import covering
from .model import Ends, Scope, Window, overlap, whole_periods
from .span import TableSpan, finest_of, finest_spans
from .subjects import try_every_subject


@frozen(kw_only=True)
class _Extension:
    """What trying the days on one side of the finest facts found. The fields are those of a scope."""

    left_out: Sequence[tuple[Window, str]] = ()
    eventless: Sequence[tuple[Window, TableSpan]] = ()
    supplied_only: Sequence[Window] = ()


def fit_to_facts(scopes: Sequence[Scope]) -> list[Scope]:
    """Trims the window that these scopes share to what all can work, at any end that was not asked for."""
    trials = [_Trial(scope) for scope in scopes if _has_facts_to_try(scope)]
    finest = finest_of([span for trial in trials for span in trial.finest])
    if not finest:
        return list(scopes)
    lead = trials[-1].scope
    assert lead.period is not None
    core = whole_periods(lead.period, _extent(finest))
    if (covers := lead.context.timeline.library.about.covers) and lead.period.months > 1:
        # A list of years may run on past the rules. Long periods are few, so trying those first costs little.
        start_of = lead.context.schema.calendar.start_of_day
        core = (
            overlap(core, whole_periods(lead.period, (start_of(covers[0]), start_of(covers[1] + 1)))) or core
        )
    asked = lead.whole_window
    # All of the scopes have some facts from `first` until `stop`.
    spans = [
        whole_periods(lead.period, _extent(each.scope.span.tables)) for each in trials if each.scope.span
    ]
    first = max(asked[0], min(span[0] for span in spans))
    stop = min(asked[1], max(span[1] for span in spans))
    may_trim = overlap(core, asked) is not None
    before = after = _Extension()
    if first < min(core[0], asked[1]):
        before = _extension(trials, min(core[0], asked[1]), first, may_trim and not lead.is_asked.start)
    if stop > max(core[1], asked[0]):
        after = _extension(trials, max(core[1], asked[0]), stop, may_trim and not lead.is_asked.end)
    window = (
        before.left_out[0][0][1] if before.left_out else lead.window[0],
        after.left_out[0][0][0] if after.left_out else lead.window[1],
    )
    is_trimmed = Ends(bool(before.left_out), bool(after.left_out))
    return [
        evolve(
            covering(scope, window) if any(is_trimmed) else scope,
            is_trimmed=is_trimmed,
            left_out=[*before.left_out, *after.left_out],
            eventless=[*before.eventless, *after.eventless],
            supplied_only=[*before.supplied_only, *after.supplied_only],
        )
        for scope in scopes
    ]


def opening_days(scope: Scope) -> Window | None:
    """The supplied periods that a default span starts with, if the amount looks back at earlier ones."""
    if (
        scope.is_asked.start
        or not scope.supplied_only
        or scope.supplied_only[0][1] > scope.context.facts_begin
    ):
        return None
    read = reads(*(each for era in scope.eras for each in scope.amount.reachable[era].values()))
    return scope.supplied_only[0] if any(binding.looks_back for binding in read.bindings) else None


def without_opening_days(scope: Scope, first_wanted: int) -> Scope:
    """Periods that were supplied to be looked back at are no part of a question that starts after them."""
    opening = opening_days(scope)
    if opening is None or opening[1] > first_wanted:
        return scope
    later = evolve(scope, supplied_only=scope.supplied_only[1:], is_trimmed=Ends(True, scope.is_trimmed.end))
    return covering(later, (opening[1], scope.window[1]))


def step_of(scope: Scope) -> Period:
    """The period by which days are tried: a month, unless the amount's own periods do not fit in months."""
    assert scope.period is not None
    if scope.period.size <= DAY or scope.period.months == 1:
        return Period("", "", "", scope.context.schema.calendar.day_starts, months=1)
    return scope.period


def _extension(trials: Sequence["_Trial"], start: int, end: int, may_trim: bool) -> _Extension:
    """Tries from `start`, at an edge of the finest facts, outwards to `end`, which may be the earlier."""
    searched: dict[TableSpan, int] = {}
    reached, obstacle = min(
        [trial.reach(start, end, searched) for trial in trials], key=lambda each: abs(each[0] - start)
    )
    if obstacle and not may_trim:
        return _Extension()  # the run itself will say what is missing
    left_out = [(_between(reached, end), obstacle)] if obstacle else []
    added = _between(start, reached)
    if searched:
        return _Extension(
            left_out=left_out, eventless=list(trials[-1].eventless(searched, added, end > start))
        )
    return _Extension(left_out=left_out, supplied_only=trials[-1].supplied_within(added))


class _Trial:
    """Works parts of a scope on a record of its own, so that they leave no trace in the account."""

    def __init__(self, scope: Scope) -> None:
        own = scope.context
        assert isinstance(own.facts, OpenFacts)
        self.scope, self._step = scope, step_of(scope)
        self._context = Context(own.timeline, own.facts.reopened(), own.facts_begin, own.tables_read)

    @cached_property
    def finest(self) -> list[TableSpan]:
        """An amount that reads only supplied values goes by the finest of all the tables."""
        return finest_spans(self.scope.context, self.scope.amount.tables) or self._finest_of_all

    def reach(self, start: int, end: int, searched: dict[TableSpan, int]) -> tuple[int, str]:
        """How far it can be worked from `start` towards `end`, and the obstacle that stopped it, if any.

        The strides double, and shrink again to find the first step that fails. `searched` gets each table in
        which a row was looked for in vain, with how far the trial had then got.
        """
        at, stride, step = start, 1, self._step
        while at != end:
            if end > start:
                onward = min(end, step.start(step.containing(at) + stride))
            else:
                onward = max(end, step.start(step.containing(at - 1) + 1 - stride))
            try:
                searched.update(dict.fromkeys(self._work(_between(at, onward)), onward))
            except WemrulesError as error:
                if stride == 1:
                    fault = error.diagnostics[0]
                    return at, fault.details[0] if fault.details else fault.message
                stride = 1
            else:
                at, stride = onward, stride * 2
        return end, ""

    def supplied_within(self, days: Window) -> list[Window]:
        """Those of the days that have supplied values, if the amount also reads a table with periods."""
        spans = self.scope.span.tables if self.scope.span else ()
        given = [each for each in spans if each.table == SUPPLIED]
        found = overlap(_extent(given), days) if 0 < len(given) < len(spans) else None
        return [found] if found else []

    def eventless(
        self, searched: dict[TableSpan, int], added: Window, is_after: bool
    ) -> Iterator[tuple[Window, TableSpan]]:
        """Days may pass with no event, and so may months for which other tables as fine have rows."""
        for span, reached in searched.items():
            first, stop = whole_periods(self._step, _extent([span, *self._finest_of_all]))
            if days := overlap(added, (stop, reached) if is_after else (reached, first)):
                yield days, span

    @cached_property
    def _finest_of_all(self) -> list[TableSpan]:
        with suppress(WemrulesError):  # a fault in a table that the amount does not read must not stop it
            return finest_spans(self._context, self._context.schema.tables)
        return []

    def _work(self, days: Window) -> list[TableSpan]:
        """The finest tables in which the working looked for a row, and found none."""
        scope, read = evolve(self.scope, context=self._context, window=days), self.scope.amount.tables
        required = [span for span in self.finest if span.table in read and not read[span.table].optional]
        uses = {s: table.use for s in required if (table := self._context.facts.table(s.table)) and table.use}
        for use in uses.values():
            use.rows[:] = False
        try_every_subject(scope, ColumnEvaluator(self._context))
        return [span for span, use in uses.items() if use.rows[-1]]


def _has_facts_to_try(scope: Scope) -> bool:
    is_open = isinstance(scope.context.facts, OpenFacts)
    return is_open and scope.span is not None and bool(scope.periods()) and not scope.unlisted_table()


def _extent(spans: Sequence[TableSpan]) -> Window:
    return min(each.first for each in spans), max(each.stop for each in spans)


def _between(one: int, other: int) -> Window:
    return min(one, other), max(one, other)
