"""Slips of arithmetic or labelling that would turn our figure into the statement's."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from attrs import evolve

from ...evaluate.base.exact import Array, Exact, aligned
from ...evaluate.lines.labels import NO_KEY
from ...language.calendar import Period
from ...language.diagnostics import WemrulesError
from ..results.number_columns import rounded
from ..settlement.joins import at_keys
from ..settlement.totals import CLAUSE, Grouping, Totals, adds_up
from .paired_lines import PairedLines
from .statement_lines import Stated

Match = tuple[str, Array]
_FACTORS = {
    "our figure with its sign reversed": Fraction(-1),
    "twice our figure": Fraction(2),
    "half of our figure": Fraction(1, 2),
    "1,000 times our figure": Fraction(1000),
    "a thousandth of our figure": Fraction(1, 1000),
}
_CLOSE_SHARE = Fraction(1, 100)
_SHIFTS = {1: "later", -1: "earlier"}


def slips(stated: Stated, both: PairedLines, found: PairedLines) -> Iterator[Match]:
    """Each slip, with the lines in `found` that it fits. The costly ones come last.

    One figure may fit two slips by chance, so the slip that explains the most comes first.
    """
    found, places = _closely(stated, found), stated.places
    quick, differs = list(_factors(found, places)), found.differ()
    if (period := stated.period) is not None:
        quick += _shifted_labels(stated.by.index(period.key), period, both, found)
    yield from sorted(quick, key=lambda match: -(match[1] & differs).sum())
    if adds_up(stated.scope) and not stated.is_adjustment:
        yield from _from_lines(stated, found)


def _closely(stated: Stated, found: PairedLines) -> PairedLines:
    """A wide tolerance says what is too small to chase. Within it, 3 would pass for a thousandth of 1,000."""
    last_place = max(Fraction(1, 2 * stated.file.values.denominator) / stated.divisor, stated.half_unit)
    lines = np.append(stated.counts, 1).astype(np.int64)[found.source]
    rounding = Exact(lines, 1, int(lines.max(initial=1))) * Exact.constant(last_place, len(found))
    share = abs(found.stated) * Exact.constant(_CLOSE_SHARE, len(found))
    (allowed, close), denominator, bound = aligned([found.allowed, rounding + share], max)
    allowed = np.where(found.differ(), np.minimum(allowed, close), allowed)
    return evolve(found, allowed=Exact(allowed, denominator, bound))


def _factors(found: PairedLines, places: int) -> Iterator[Match]:
    can_fit = (found.stated.values != 0) & (found.computed.values != 0) | ~found.differ()
    for name, factor in _FACTORS.items():
        times = Exact.constant(factor, len(found))
        # A rounded figure that is counted twice is twice as far out.
        rows = evolve(found, allowed=found.allowed * times) if factor == 2 else found
        misses = rows.disagree(found.computed * times) & found.disagree(
            rounded(found.computed, places) * times
        )
        yield name, can_fit & ~misses


def _shifted_labels(at: int, period: Period, both: PairedLines, found: PairedLines) -> Iterator[Match]:
    """A missing line is part of a shift only if its figure turns up next door, where it is a difference."""
    ours, differs = Totals(both.keys, both.computed), found.differ()

    def moved(steps: int) -> list[Array]:
        return [_moved(key, steps) if position == at else key for position, key in enumerate(found.keys)]

    for steps, word in _SHIFTS.items():
        fits = ~found.disagree(at_keys(ours, moved(-steps), len(found))) & (found.keys[at] != NO_KEY)
        arrived = fits & differs & (found.stated.values != 0)
        left = at_keys(Totals(found.keys, Exact(arrived.astype(np.int64), 1, 1)), moved(steps), len(found))
        yield _shift_name(period, word), arrived | (fits & ((left.values != 0) | ~differs))


def _from_lines(stated: Stated, found: PairedLines) -> Iterator[Match]:
    """Slips that are made before the lines are added up into the statement's figures."""
    scope, schema = stated.scope, stated.schema
    whole = Grouping(scope, [])
    periods = [
        period for period in schema.calendar.periods if schema.named_types[period.name] in whole.available
    ]
    by = list(
        dict.fromkeys(
            [*stated.by, *scope.own_keys, *whole.entity_keys, *(p.key for p in periods[:1]), CLAUSE]
        )
    )
    if len(by) == len(stated.by):
        return
    try:
        lines = stated.computed(scope, by)[0]
    except WemrulesError:
        return  # the amount cannot be split so finely, so no one can have worked it that way

    def matches(keys: Sequence[Array], values: Exact) -> Array:
        totals = Totals.of(keys[: len(stated.by)], values)
        return ~found.disagree(at_keys(totals, found.keys, len(found)))

    grains = by, [key for key in by if key != CLAUSE or key in stated.by], [*stated.by, *scope.own_keys]
    for grain in dict.fromkeys(tuple(dict.fromkeys(each)) for each in grains):
        if len(grain) > len(stated.by):
            parts = Totals.of([lines.keys[by.index(key)] for key in grain], lines.values)
            yield (
                "our lines, each rounded before they are added up",
                matches(parts.keys, rounded(parts.values, scope.places)),
            )
    longer = {period.key: period for period in periods[1:] if period.key in stated.by}
    if longer and periods[0].key not in stated.by:
        finest = lines.keys[by.index(periods[0].key)]
        for steps, word in _SHIFTS.items():
            starts = periods[0].start(np.where(finest == NO_KEY, 0, finest + steps))
            keys = [
                np.where(finest == NO_KEY, codes, longer[key].containing(starts)) if key in longer else codes
                for key, codes in zip(by, lines.keys, strict=True)
            ]
            fits = matches(keys, lines.values)
            # A line that is merely missing is no sign of a shift, unless a stated figure shows one too.
            if (fits & found.differ() & (found.stated.values != 0)).any():
                yield _shift_name(periods[0], word), fits


def _moved(codes: Array, steps: int) -> Array:
    return np.where(codes == NO_KEY, NO_KEY, codes + steps)


def _shift_name(period: Period, word: str) -> str:
    return f"our figures dated one {period.key.replace('_', ' ')} {word}"
