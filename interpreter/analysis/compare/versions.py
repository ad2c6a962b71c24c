"""Settles one amount under several versions of the rules, over the same periods, and lines the totals up."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from attrs import evolve, frozen

from ...evaluate.base.exact import Array, Exact
from ...evaluate.base.vectors import distinct_rows
from ...facts.source import Facts
from ...language.diagnostics import WemrulesError, refusal
from ...timeline.resolving.timeline import Timeline
from ...timeline.selection import Rules
from ..scope.amounts import Amount, find_amount
from ..scope.arguments import Selection
from ..scope.model import Scope, choose_eras
from ..scope.partial_coverage import fit_to_facts
from ..scope.resolve import resolve_scope
from ..settlement.settle import Settlement
from ..settlement.totals import Grouping, Totals, require_adds_up


@frozen
class Question:
    """All that the sides of a comparison share. `amount` is spelt as the rulebook spells it."""

    amount: str
    facts: Facts
    selection: Selection


@frozen
class Side:
    """One version of the rules. It has no `scope` where the amount is not in force, and `absence` says why."""

    label: str
    timeline: Timeline
    scope: Scope | None
    absence: str = ""


@contextmanager
def under(label: str) -> Iterator[None]:
    """Says in each error which of the rules or facts it arose under."""
    try:
        yield
    except WemrulesError as error:
        noted = (evolve(each, details=(*each.details, f"under {label}")) for each in error.diagnostics)
        raise WemrulesError(*noted) from None


def amount_in(timeline: Timeline, asked: str) -> Amount:
    """Unlike `find_amount`, it allows for an amount that these rules never have."""
    names = {era: name for era in timeline.eras if (name := timeline.book(era).name_of(asked))}
    return Amount(timeline, asked, names)


def open_side(question: Question, label: str, timeline: Timeline) -> Side:
    amount = amount_in(timeline, question.amount)
    if not amount.names:
        return Side(label, timeline, None, amount.absence(timeline.eras[-1]))
    try:
        scope = resolve_scope(
            question.amount, question.facts, Rules._of(timeline), question.selection, fitted=False
        )
    except WemrulesError as error:
        for era in timeline.eras:
            if error.diagnostics == amount.not_in_force(era).diagnostics:
                return Side(label, timeline, None, amount.absence(era))
        if any(timeline.book(era).problems([name]) for era, name in amount.names.items()):
            with under(label):
                raise
        raise
    return Side(label, timeline, scope)


def open_ends(question: Question, *versions: tuple[str, Timeline]) -> list[Side]:
    """The sides, over one stretch of time: left alone, each would cover only the tables that it reads."""
    sides = [open_side(question, *version) for version in versions]
    scopes = [side.scope for side in sides if side.scope is not None]
    if not scopes:
        find_amount(sides[0].timeline.whole, question.amount)
        reasons = "; ".join(dict.fromkeys(side.absence for side in sides))
        raise refusal(f"{question.amount} is in force on neither side: {reasons}")
    timed = [scope for scope in scopes if scope.periods()] or scopes
    window = min(scope.window[0] for scope in timed), max(scope.window[1] for scope in timed)
    begin = min(scope.context.facts_begin for scope in timed)
    for scope in scopes:
        _cover(scope, window, begin, scopes[-1])
    fit_to_facts(*scopes)
    return sides


def open_like(question: Question, label: str, timeline: Timeline, model: Scope) -> Side:
    """A further side, over the same stretch of time as one that is open."""
    side = open_side(question, label, timeline)
    if side.scope is not None:
        _cover(side.scope, model.window, model.context.facts_begin, model)
    return side


def _cover(scope: Scope, window: tuple[int, int], facts_begin: int, model: Scope) -> None:
    own, other, schema = scope.definition, model.definition, scope.context.schema
    if own.type != other.type or (scope.period is None) != (model.period is None):
        shapes = (f"({', '.join(map(schema.type_text, each.signature))})" for each in (own, other))
        raise refusal(
            f"{scope.amount.asked} has other parameters or units on each side, so they cannot be compared",
            details=[" against ".join(shapes)],
        )
    scope.context.facts_begin = facts_begin
    if scope.window != window:
        scope.warnings, scope.window = scope.warnings if scope.periods() else [], window
        choose_eras(scope)


def wording_used(timeline: Timeline, asked: str) -> Hashable:
    """Two timelines for which this is equal give the amount the same values."""
    amount, stretches = amount_in(timeline, asked), []
    last = None
    for era, definitions in amount.reachable.items():
        used = amount.names.get(era), frozenset(each.formula for each in definitions.values())
        if used != last:
            stretches.append((timeline.era_span(era)[0], used))
        last = used
    return tuple(stretches)


@frozen
class Settled:
    """A side's totals. If it is `itemised`, a row that is not there is zero; if not, it does not exist."""

    side: Side
    grouping: Grouping | None
    totals: Totals
    itemised: bool = False


def settle(side: Side, by: Sequence[str]) -> Settled:
    if side.scope is None:
        return Settled(side, None, Totals.merged([], len(by)))
    grouping = Grouping(side.scope, by)
    require_adds_up(side.scope, by)
    settlement = Settlement(side.scope, grouping.types, itemised=grouping.itemised)
    with under(side.label):
        totals = grouping.totals(settlement)
    return Settled(side, grouping, totals, grouping.itemised or bool(settlement.splitter.visited))


@frozen
class Joined:
    """Every row that either side has. `values` are zero where `exists` is false."""

    keys: Sequence[Array]
    values: tuple[Exact, Exact]
    exists: tuple[Array, Array]


def join(before: Settled, after: Settled) -> Joined:
    split, size = len(before.totals.values), len(before.totals.values) + len(after.totals.values)
    both = [np.concatenate(pair) for pair in zip(before.totals.keys, after.totals.keys, strict=True)]
    keys, position = distinct_rows(both, size)
    count = len(keys[0]) if keys else 1
    values, exists = [], []
    for settled, rows in ((before, position[:split]), (after, position[split:])):
        values.append(settled.totals.values.sum_by(rows, count))
        exists.append(np.full(count, settled.itemised))
        exists[-1][rows] = True
    return Joined(keys, (values[0], values[1]), (exists[0], exists[1]))
