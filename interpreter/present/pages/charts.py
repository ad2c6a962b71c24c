"""Where the parts of each chart go. Across is in percent, so that a chart fits any page with legible text.

Only coordinates are floats: every figure that is printed is still exact.
"""

import datetime as dt
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain
from math import ceil, floor

from attrs import frozen

from ...analysis.views.amount_summary import Commencement, Series, Share
from ...language.numbers import exact_text

_PLOT_HEIGHT, _LABEL_HEIGHT = 170, 17
_MOST_LABELS, _MOST_MARK_ROWS = 8, 4
_GAP = 0.12


@frozen
class Bar:
    """A bar in a row of a table. `zero` is where the axis is."""

    left: float
    width: float
    zero: float


def bars(ranges: Sequence[tuple[Fraction, Fraction]]) -> list[Bar]:
    """All on one scale, which includes zero."""
    ends = [Fraction(0), *chain(*ranges)]
    low, size = min(ends), max(ends) - min(ends) or 1

    def across(value: Fraction) -> float:
        return round(float((value - low) / size * 100), 2)

    edges = (sorted(map(across, each)) for each in ranges)
    return [Bar(left, round(right - left, 2), across(Fraction(0))) for left, right in edges]


@frozen
class ChartColumn:
    """`tick` is "" for a period with no label beneath it, and `minor` for one that a narrow page drops."""

    share: Share
    left: float
    width: float
    middle: float
    top: float
    height: float
    tick: str


@frozen
class TimeChart:
    """`levels` are the grid lines and their labels; `marks` give how far across and down a label goes."""

    height: int
    bottom: int
    zero: float
    columns: list[ChartColumn]
    levels: list[tuple[float, str]]
    marks: list[tuple[Commencement, float, int]]


def time_chart(series: Series) -> TimeChart:
    values, count = [Fraction(0), *(share.value for share in series.periods)], len(series.periods)
    step = _round_step((max(values) - min(values)) / 4 or Fraction(1))
    low = floor(min(values) / step)
    high = max(ceil(max(values) / step), low + 1)
    rows = min(len(series.commencements), _MOST_MARK_ROWS)
    top = 10 + rows * _LABEL_HEIGHT

    def down(value: Fraction) -> float:
        return round(top + float((high - value / step) / (high - low)) * _PLOT_HEIGHT, 1)

    zero, every, columns = down(Fraction(0)), ceil(count / _MOST_LABELS), []
    for at, share in enumerate(series.periods):
        height = max(round(abs(down(share.value) - zero), 1), 1.5 if share.value else 0)
        tick = "" if at % every else "minor" if at % (every * 3) else "major"
        left, width, middle = [round(100 * part / count, 3) for part in (at + _GAP, 1 - 2 * _GAP, at + 0.5)]
        columns.append(
            ChartColumn(share, left, width, middle, zero - height if share.value > 0 else zero, height, tick)
        )
    levels = [(down(n * step), exact_text(n * step, grouped=True)) for n in range(low, high + 1)]
    # A label lies towards the middle of its line, so the outermost go highest and no line crosses one.
    outermost_first = sorted(series.commencements, key=lambda mark: -abs(2 * mark.position - count))
    marks = [
        (mark, round(float(100 * mark.position / count), 3), 12 + at % rows * _LABEL_HEIGHT)
        for at, mark in enumerate(outermost_first)
    ]
    return TimeChart(top + _PLOT_HEIGHT + 26, top + _PLOT_HEIGHT, zero, columns, levels, marks)


def _round_step(least: Fraction) -> Fraction:
    power = Fraction(10) ** (len(str(least.numerator)) - len(str(least.denominator)) - 1)
    return next(power * n for n in (1, 2, 5, 10, 20, 50, 100) if power * n >= least)


@frozen
class Years:
    """An axis of whole years."""

    first: int
    stop: int

    def across(self, when: str) -> float:
        start, end = (dt.date(year, 1, 1).toordinal() for year in (self.first, self.stop))
        return round(100 * (dt.date.fromisoformat(when[:10]).toordinal() - start) / (end - start), 2)

    @property
    def ticks(self) -> list[tuple[float, int]]:
        every = ceil((self.stop - self.first) / _MOST_LABELS)
        return [(self.across(f"{year}-01-01"), year) for year in range(self.first, self.stop, every)]


def years(*dates: Iterable[str], margin: int = 0) -> Years | None:
    """`margin` is how many years to show before the first date. A date may be ""."""
    found = [int(when[:4]) for when in chain(*dates) if when]
    return Years(min(found) - margin, max(found) + 1) if found else None
