"""The numbers that a person would pick for a fact."""

import math
from collections.abc import Iterator
from fractions import Fraction

from ....language.numbers import decimal_places
from ....language.schema import Column

_PLAIN_RANGE = (Fraction(0), Fraction(40))
_MOST_DIGITS = 12


def usual_range(column: Column | None) -> tuple[Fraction, Fraction]:
    if column is None:
        return _PLAIN_RANGE
    if column.usual:
        return column.usual
    width = _PLAIN_RANGE[1]
    least = column.least if column.least is not None else min(_PLAIN_RANGE[0], (column.most or width) - width)
    return least, least + width if column.most is None else column.most


def _multiples(step: Fraction, least: Fraction, most: Fraction) -> list[Fraction]:
    return [step * n for n in range(math.ceil(least / step), math.floor(most / step) + 1)]


def _power_below(size: Fraction) -> Fraction:
    return Fraction(10) ** math.floor(math.log10(size.numerator) - math.log10(size.denominator) + 1e-9)


def typical(column: Column | None) -> Fraction:
    """The roundest number in the lower part of the usual range, and above zero if it can be."""
    least, most = usual_range(column)
    if least == most:
        return least
    least = max(least, Fraction(0)) if most > 0 else least
    target, power = least + (most - least) / 4, _power_below(most - least)
    grids = (_multiples(power * step, least, most) for step in (10, 5, 1, Fraction(1, 10)))
    near = ([x for x in grid if x and x != least and abs(x - target) <= (most - least) / 4] for grid in grids)
    return min(next(filter(None, near), [most]), key=lambda x: abs(x - target))


def round_numbers(column: Column | None, found: Fraction) -> Iterator[list[Fraction]]:
    """Ever finer steps across the usual range, then the solver's own value to ever more digits."""
    least, most = usual_range(column)
    if least < most:
        power = _power_below((most - least) / 2)
        for step in (power, power / 2, power / 10):
            if len(grid := _multiples(step, least, most)) <= 100:
                yield [x for x in grid if x]
    yield [Fraction(0)]
    for digits in range(_MOST_DIGITS if found else 0):
        step = _power_below(abs(found)) / 10**digits
        yield [x for x in _multiples(step, found - 2 * step, found + 2 * step) if x]
    if decimal_places(found) is not None:
        yield [found]
