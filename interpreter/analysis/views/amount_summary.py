"""One amount from every side: by whom, by clause, over time, and its largest values."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import largest_positions
from ...language.calendar import Period, instant_text
from ...language.diagnostics import WemrulesError
from ...timeline.model import clause_order
from ...timeline.selection import Rules
from ..account.model import Account
from ..audit.ledger import Ledger, ledger_itemiser, ledger_of
from ..audit.ledger_shares import ByClause, clause_totals, own_totals
from ..compare.versions import Question, owner_key
from ..derivation.steps import Step
from ..running.explain import derivations_of, worked_through
from ..running.run import run_scope
from ..scope.model import Scope, periods_in
from ..scope.resolve import resolve_scope
from ..settlement.totals import Grouping, Totals, adds_up

_MOST_PERIODS = 62
_MOST_LISTED, _MADE_AT_ONCE = 200, 4096


@frozen
class Share:
    """The part of a total that one member or period has, and the part of that under each paying clause."""

    label: str
    value: Fraction
    by_clause: Mapping[str, Fraction]


@frozen
class Commencement:
    """`position` counts periods from the start of a series."""

    position: Fraction
    instant: str
    amendments: tuple[str, ...]


@frozen
class Series:
    """Every period of the run in order. One that has no lines has nothing `by_clause`."""

    key: str
    periods: tuple[Share, ...]
    commencements: tuple[Commencement, ...]


@frozen
class Value:
    keys: Mapping[str, str]
    value: Fraction | str


@frozen
class AmountSummary:
    """An amount over one selection.

    Attributes:
        total: The whole; None if there are several values that do not add up.
        days: The first and last day covered, if the amount has periods.
        begins: The first instant covered, or "".
        ledger: Its subtotals by clause, amendment and evidence; None if it does not add up.
        clauses: What each clause pays.
        by_entity: For each entity that the selection leaves open, its members' shares, largest first.
        values: The largest values or, if they do not add up, the first; `value_count` are there in all.
        every_value: All of those, in the same order, made as they are read.
        derivations: How each of `values` is reached, worked when it is asked for.
        derivation: If the selection points to one value, how that is reached.
    """

    amount: str
    clause: str
    summary: str
    unit: str
    places: int
    total: Fraction | str | None
    days: tuple[str, ...]
    begins: str
    ledger: Ledger | None
    clauses: Mapping[str, Fraction]
    by_entity: Mapping[str, Sequence[Share]]
    series: Series | None
    values: tuple[Value, ...]
    value_count: int
    every_value: Callable[[], Iterator[Value]]
    derivations: Callable[[], Iterator[Step]]
    derivation: Step | None
    warnings: tuple[str, ...]
    account: Account
    scope: Scope
    title: str = ""


def scope_of(asked: Question, rules: Rules) -> Scope:
    return resolve_scope(asked.amount, asked.facts, rules, asked.selection)


def overview(
    asked: Question, rules: Rules, *, largest: int = 10, full: bool = False, lines: Ledger | None = None
) -> AmountSummary:
    """`lines` is the question's ledger, if it has been worked. The warnings are then its own."""
    found = lines if lines and ledger_itemiser(lines).is_itemised else None
    if found and (totals := own_totals(found)):
        scope, account, warnings = ledger_itemiser(found).scope, found.account, found.warnings
    else:
        result = run_scope(scope := scope_of(asked, rules), None, with_warnings=lines is None)
        totals, account, warnings = result._totals, result.account, (lines or result).warnings
    has_total, numbers = adds_up(scope), totals.values.values
    wanted = np.flatnonzero(numbers != 0) if has_total else np.arange(len(numbers))
    listed = totals[
        wanted[largest_positions(np.abs(numbers[wanted]), largest)] if has_total else wanted[:_MOST_LISTED]
    ]
    values = _values(scope, listed)

    def every_value() -> Iterator[Value]:
        yield from values
        order = wanted[largest_positions(np.abs(numbers[wanted]), len(wanted))] if has_total else wanted
        for first in range(len(values), len(order), _MADE_AT_ONCE):
            yield from _values(scope, totals[order[first : first + _MADE_AT_ONCE]])

    def derivations() -> Iterator[Step]:
        if not scope.narrowing:
            return derivations_of(scope, listed)
        # Only settling a value by itself shows which of its sums the narrowing cuts short.
        return filter(None, (_derivation_of(each.keys, asked, rules, scope) for each in values))

    entities, period = (_open_entities(scope), _chart_period(scope)) if has_total else ([], None)
    keys = [*entities, *([period.key] if period else [])]
    if has_total and found is None:
        found = ledger_of(scope_of(asked, rules), with_warnings=False)
    paid, by_key = clause_totals(found, keys) if found else ({}, {})
    shares = {key: _shares(by_label) for key, by_label in by_key.items() if by_label}

    derivation = None
    is_one_period = len(scope.periods()) == 1 or scope.period is None
    if is_one_period and len(wanted) <= 1:
        derivation = _derivation_of({}, asked, rules, full=full)
    return AmountSummary(
        scope.definition.name,
        scope.version.clause,
        scope.version.summary,
        scope.unit,
        scope.places,
        totals.values.total() if has_total else values[0].value if len(wanted) == 1 else None,
        days_covered(scope),
        instant_text(scope.whole_window[0]) if scope.periods() else "",
        found,
        {clause: paid[clause] for clause in sorted(paid, key=clause_order)},
        {key: sorted(shares[key].values(), key=lambda s: -abs(s.value)) for key in entities if key in shares},
        _series(scope, period, shares[period.key]) if period and shares else None,
        tuple(values),
        len(wanted),
        every_value,
        derivations,
        derivation,
        warnings,
        account,
        scope,
        title=scope.title,
    )


def _derivation_of(
    keys: Mapping[str, str],
    asked: Question,
    rules: Rules,
    whole: Scope | None = None,
    *,
    full: bool = False,
) -> Step | None:
    """How one of an overview's values is reached. `whole` is the scope of `asked`, if there is one."""
    try:
        opened, found = (whole.context, whole.amount) if whole else (None, None)
        selection = asked.selection.narrowed(keys)
        scope = resolve_scope(asked.amount, asked.facts, rules, selection, opened=opened, found=found)
        return worked_through(scope, full=full)[1]
    except WemrulesError:
        # The totals were worked, so this says only that there is no one value here to trace.
        return None


def days_covered(scope: Scope) -> tuple[str, ...]:
    if not scope.periods():
        return ()
    first, stop = scope.whole_window
    return tuple(dict.fromkeys(map(scope.context.schema.calendar.day_text, (first, stop - 1))))


def _open_entities(scope: Scope) -> list[str]:
    """The owner first."""
    schema, chosen = scope.context.schema, scope.narrowing.entities
    keys = [key for key in Grouping(scope, []).entity_keys if len(chosen.get(schema.keys[key], ())) != 1]
    return sorted(keys, key=lambda key: key != owner_key(scope.definition, schema))


def _chart_period(scope: Scope) -> Period | None:
    """The finest kind of period of which the run has few enough to draw."""
    if scope.period is None or not scope.periods():
        return None
    kinds = (each for each in scope.context.schema.calendar.periods if scope.period.fits_in(each))
    several = [each for each in kinds if len(periods_in(each, scope.whole_window)) > 1]
    few = [each for each in several if len(periods_in(each, scope.whole_window)) <= _MOST_PERIODS]
    return few[0] if few else several[-1] if several else None


def _values(scope: Scope, totals: Totals) -> list[Value]:
    rows = Grouping(scope, scope.own_keys).rows(totals)
    return [Value(dict(zip(scope.own_keys, map(str, keys), strict=True)), value) for *keys, value in rows]


def _shares(by_label: Mapping[str, ByClause]) -> dict[str, Share]:
    return {label: Share(label, sum(own.values(), Fraction(0)), own) for label, own in by_label.items()}


def _series(scope: Scope, period: Period, shares: Mapping[str, Share]) -> Series:
    ordinals, timeline = periods_in(period, scope.whole_window), scope.context.timeline
    labels = [*map(period.text, ordinals)]
    # A line that belongs to no one period still counts towards the total.
    labels += shares.keys() - set(labels)
    marks = []
    for instant in timeline.boundaries:
        if (ordinal := period.containing(instant)) in ordinals:
            start, stop = period.start(ordinal), period.start(ordinal + 1)
            names = dict.fromkeys(c.amendment for c in timeline.changes if timeline.starts[c] == instant)
            position = ordinal - ordinals[0] + Fraction(instant - start, stop - start)
            marks.append(Commencement(position, instant_text(instant), tuple(names)))
    periods = (shares.get(label, Share(label, Fraction(0), {})) for label in labels)
    return Series(period.key, tuple(periods), tuple(marks))
