"""Settles one amount under several versions of the rules, over the same periods, and lines the totals up."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from attrs import evolve, frozen

from ...evaluate.base.exact import Array, Exact
from ...facts.source import Facts
from ...language.calendar import DAY, instant_text
from ...language.diagnostics import WemrulesError, refusal
from ...language.schema import Schema
from ...language.tree import Definition
from ...language.types import Kind
from ...timeline.loading.readings import readings_label
from ...timeline.resolving.timeline import Timeline
from ...timeline.selection import Rules
from ..scope.amounts import NotInForce, amount_in, find_amount
from ..scope.arguments import Selection
from ..scope.eras import covering
from ..scope.model import Scope
from ..scope.resolve import aligned, aligned_with, resolve_scope
from ..settlement.joins import all_keys
from ..settlement.settle import Evaluation
from ..settlement.totals import Grouping, Totals, require_adds_up

_FIRST_DAYS = 28 * DAY


@frozen
class Question:
    """All that the sides of a comparison share. `amount` is spelt as the rulebook spells it."""

    amount: str
    facts: Facts
    selection: Selection


@frozen
class Side:
    """One version of the rules. Where the amount is not in force it has no `scope`, but an `absence`."""

    label: str
    timeline: Timeline
    scope: Scope | None
    absence: str = ""


def rules_label(timeline: Timeline, at: int | None) -> str:
    left_out = [each.id for each in timeline.library.amendments if each not in timeline.amendments]
    label = "the rules in force in each period" if at is None else f"the rules at {instant_text(at)}"
    label += f", without {' and '.join(left_out)}" if left_out else ""
    return label + readings_label(timeline.library)


def owner_key(definition: Definition, schema: Schema) -> str:
    """The key of the entity that has the amount, or that in the end owns it; "" for an amount of no one's."""
    for type_ in definition.signature[:-1]:
        if type_.kind is Kind.ENTITY:
            owners = schema.owners(type_)
            return schema.key_of(owners[-1].type if owners else type_)
    return ""


@contextmanager
def under(label: str) -> Iterator[None]:
    """Says in each error which of the rules or facts it arose under."""
    try:
        yield
    except WemrulesError as error:
        noted = (evolve(each, details=(*each.details, f"under {label}")) for each in error.diagnostics)
        raise WemrulesError(*noted) from None


def open_side(question: Question, label: str, timeline: Timeline) -> Side:
    amount = amount_in(timeline, question.amount)
    if not amount.names:
        return Side(label, timeline, None, amount.absence(timeline.eras[-1]))
    try:
        scope = resolve_scope(
            question.amount, question.facts, Rules._of(timeline), question.selection, fitted=False
        )
    except NotInForce as error:
        return Side(label, timeline, None, error.absence)
    except WemrulesError:
        if any(timeline.book(era).problems([name]) for era, name in amount.names.items()):
            with under(label):
                raise
        raise
    return Side(label, timeline, scope)


def open_ends(question: Question, *versions: tuple[str, Timeline]) -> list[Side]:
    """The sides, over the same days."""
    sides = [open_side(question, *version) for version in versions]
    scopes = [side.scope for side in sides if side.scope is not None]
    if not scopes:
        find_amount(sides[0].timeline.whole, question.amount)
        reasons = "; ".join(dict.fromkeys(side.absence for side in sides))
        raise refusal(f"{question.amount} is in force on neither side: {reasons}")
    fitted = iter(aligned(scopes))
    return [evolve(side, scope=next(fitted)) if side.scope else side for side in sides]


def open_like(question: Question, label: str, timeline: Timeline, model: Scope) -> Side:
    """A further side, over the same days as one that is open."""
    side = open_side(question, label, timeline)
    return evolve(side, scope=side.scope and aligned_with(side.scope, model))


def wording_used(timeline: Timeline, asked: str) -> Hashable:
    """Two timelines for which this is equal give the amount the same values."""
    amount, date_ranges = amount_in(timeline, asked), []
    last = None
    for era, definitions in amount.reachable.items():
        used = amount.names.get(era), frozenset(each.formula for each in definitions.values())
        if used != last:
            date_ranges.append((timeline.era_span(era)[0], used))
        last = used
    return tuple(date_ranges)


@frozen
class Settled:
    """A side's totals. If it is `itemised`, a row that is not there is zero; if not, it does not exist."""

    side: Side
    grouping: Grouping | None
    totals: Totals
    itemised: bool = False
    evaluation: Evaluation | None = None


def settle(side: Side, by: Sequence[str]) -> Settled:
    if side.scope is None:
        return Settled(side, None, Totals.merged([], len(by)))
    grouping = Grouping(side.scope, by)
    require_adds_up(side.scope, by)
    settlement = grouping.settlement()
    with under(side.label):
        totals = grouping.totals(settlement)
    evaluation = settlement.evaluation
    return Settled(side, grouping, totals, grouping.itemised or evaluation.is_split, evaluation)


def try_first_days(question: Question, side: Side) -> None:
    """Fails sooner than settling it all would, if facts are missing from the start."""
    whole = side.scope
    if not (whole and whole.period and whole.window[1] - whole.window[0] > 4 * _FIRST_DAYS):
        return
    try:
        # It is opened anew, so that nothing of the trial is in the account of the whole.
        apart = open_like(question, side.label, side.timeline, whole).scope
        assert apart is not None
        scope = covering(apart, (whole.window[0], whole.window[0] + _FIRST_DAYS))
        label = f"{side.label}, trying only {scope.days_text(scope.whole_window)}"
        settle(evolve(side, label=label, scope=scope), scope.own_keys)
    except WemrulesError as error:
        # Any other refusal may be true of these days alone.
        if error.diagnostics[0].code == "missing-facts":
            raise


@frozen
class Joined:
    """Every row that either side has. `values` are zero where `exists` is false.

    `change` is given if it may not be the difference between the values.
    """

    keys: Sequence[Array]
    values: Sequence[Exact]
    exists: Sequence[Array]
    change: Exact | None = None

    def __getitem__(self, rows: Array | slice) -> "Joined":
        return Joined(
            [key[rows] for key in self.keys],
            [each[rows] for each in self.values],
            [each[rows] for each in self.exists],
            None if self.change is None else self.change[rows],
        )


def join(before: Settled, after: Settled) -> Joined:
    keys, positions, count = all_keys(before.totals, after.totals)
    size, values, exists = count if keys else 1, [], []
    for settled, rows in zip((before, after), positions, strict=True):
        values.append(settled.totals.values.sum_by(rows, size))
        exists.append(np.full(size, settled.itemised))
        exists[-1][rows] = True
    return Joined(keys, values, exists)
