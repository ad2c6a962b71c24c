"""An amount at each stage on the way from the old facts to the revised."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve, frozen

from ....evaluate.base.exact import Exact
from ....evaluate.lines.splitter import Lines
from ....language.diagnostics import WemrulesError
from ....language.types import Kind, Type
from ....runtime import progress
from ...scope.model import Scope
from ...settlement.settle import Settlement, shortest_period
from ...settlement.totals import Grouping, Totals, adds_up, require_adds_up
from ..versions import Settled, Side, join, settle, under
from .fact_pair import FactPair
from .matching import RevisedRows


@frozen
class Waypoint:
    """All in the shared numbering.

    `shown` is by the keys that were asked for, `values` by those and the amount's own, and `lines` by the
    keys of the revised tables, so far as the amount has them. They stay in the chunks that they
    were worked in, and one key may have several.
    """

    shown: Settled
    values: Settled
    lines: Sequence[Totals]
    is_money: bool

    def has_values_of(self, other: Settled) -> bool:
        """No money moves when a value of zero comes or goes."""
        joined = join(self.values, other)
        if (joined.values[1] - joined.values[0]).values.any():
            return False
        zero_is_absent = self.is_money or self.values.itemised or other.itemised
        return zero_is_absent or bool((joined.exists[0] == joined.exists[1]).all())


@frozen
class Stride:
    """One step: the revisions of one input, or of several that cannot be worked apart."""

    revisions: Sequence[RevisedRows]
    before: Waypoint
    after: Waypoint


class Stages:
    """Settles any blend of the two sets under the rules at `position` in the pair's versions."""

    def __init__(
        self, pair: FactPair, position: int, by: Sequence[str], scopes: Sequence[Scope], types: set[Type]
    ) -> None:
        """`scopes` are those of the two ends, and `types` are the keys of the tables that were revised."""
        self.pair, self._position, self._by, model = pair, position, list(by), scopes[-1]
        self._value_keys = list(dict.fromkeys([*by, *model.own_keys]))
        self.line_keys = _line_keys(scopes, types)
        self._is_money = pair.schema.is_money(model.definition.type)

    def side(self, made: Sequence[RevisedRows]) -> Side:
        return self.pair.sides(self.pair.blend(made))[self._position]

    def values(self, side: Side) -> Settled:
        return self.shared(settle(side, self._value_keys), self._value_keys)

    def shared(self, settled: Settled, by: Sequence[str]) -> Settled:
        if (scope := settled.side.scope) is None:
            return settled
        totals = self.pair.shared(settled.totals, by, scope)
        return evolve(settled, grouping=Grouping(self.pair.spelling(scope), by), totals=totals)

    def stage(self, side: Side) -> Waypoint:
        if (scope := side.scope) is None:
            return Waypoint(settle(side, self._by), self.values(side), [], self._is_money)
        require_adds_up(scope, self._by)
        whole, fine = Grouping(scope, self._value_keys), Grouping(scope, self.line_keys)
        itemised = whole.itemised or fine.itemised
        settlement = Settlement(scope, [*whole.types, *fine.types], itemised=itemised)

        def digest(chunk: Iterator[Lines]) -> tuple[Totals, Totals]:
            every = list(chunk)
            own, lines = (
                end_to_end(
                    [Totals(grouping.keys(each), each.values.data) for each in every], len(grouping.by)
                )
                for grouping in (whole, fine)
            )
            return Totals.of(own.keys, own.values), self.pair.shared(without_zeros(lines), fine.by, scope)

        with under(side.label):
            parts = list(settlement.map(digest))
        totals = Totals.merged((part for part, _ in parts), len(whole.by))
        # The account goes by the keys that were asked for, and not by these finer ones.
        totalled_by = shortest_period(scope, Grouping(scope, self._by).types)
        evaluation = evolve(settlement.evaluation, totalled_by=totalled_by)
        values = Settled(side, whole, totals, itemised or evaluation.is_split)
        # Lines do not tell a value of zero from one that does not exist, which matters except for money.
        exact = self._is_money or itemised == whole.itemised
        values = self.shared(values, whole.by) if exact else self.values(side)
        shown = Totals.of(values.totals.keys[: len(self._by)], values.totals.values)
        return Waypoint(
            shown=evolve(
                values,
                grouping=Grouping(self.pair.spelling(scope), self._by),
                totals=shown,
                evaluation=evaluation,
            ),
            values=values,
            lines=[lines for _, lines in parts],
            is_money=self._is_money,
        )

    def strides(
        self, steps: Sequence[Sequence[RevisedRows]], first: Waypoint, last: Waypoint
    ) -> Iterator[Stride]:
        """Takes the steps in order. One that leaves facts that cannot be worked waits until it does not."""
        pending, made, was = list(steps), list[RevisedRows](), first
        while pending:
            progress.report("Making the revisions", len(steps) - len(pending), len(steps))
            chosen, now = self._next(pending, made) or (range(len(pending)), last)
            taken = [each for at in chosen for each in pending[at]]
            yield Stride(taken, was, now)
            pending = [step for at, step in enumerate(pending) if at not in chosen]
            made, was = [*made, *taken], now

    def _next(
        self, pending: Sequence[Sequence[RevisedRows]], made: Sequence[RevisedRows]
    ) -> tuple[Sequence[int], Waypoint] | None:
        """The first step that can be worked alone; failing that, the first together with one other."""
        positions = range(len(pending))
        for chosen in (*([at] for at in positions), *([0, at] for at in positions[1:])):
            if len(chosen) < len(pending):
                try:
                    return chosen, self.stage(self.side([*made, *(r for at in chosen for r in pending[at])]))
                except WemrulesError:
                    continue
        return None


def end_to_end(parts: Sequence[Totals], width: int) -> Totals:
    if not parts:
        return Totals.merged([], width)
    keys = [np.concatenate([part.keys[at] for part in parts]) for at in range(width)]
    return Totals(keys, Exact.joined([part.values for part in parts]))


def without_zeros(lines: Totals) -> Totals:
    return lines if lines.values.values.all() else lines[np.flatnonzero(lines.values.values)]


def _line_keys(scopes: Sequence[Scope], types: set[Type]) -> list[str]:
    """The keys that tie a revision to the lines that it may move: its entities, and one kind of period."""
    schema = scopes[-1].context.schema
    if not all(map(adds_up, scopes)):
        return scopes[-1].own_keys
    had = set.intersection(*(Grouping(scope, []).available for scope in scopes))
    entities = [key for key, each in schema.keys.items() if each in had & types and each.kind is Kind.ENTITY]
    finest = min((schema.period(each).size for each in types if each.kind is Kind.PERIOD), default=None)
    periods = [p for p in schema.calendar.periods if finest is not None and p.size >= finest]
    return [*entities, *[p.key for p in periods if schema.named_types[p.name] in had][:1]]
