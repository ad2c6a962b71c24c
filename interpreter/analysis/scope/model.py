"""A resolved question: its amount and facts, and the days, eras and members that it covers."""

from collections.abc import Sequence
from typing import NamedTuple

from attrs import frozen

from ...evaluate.base.context import Context
from ...evaluate.lines.labels import Narrowing
from ...language.calendar import Period
from ...language.numbers import MONEY_PLACES, OTHER_PLACES
from ...language.tree import Definition
from ...timeline.model import Version
from .amounts import Amount
from .arguments import Selection
from .span import FactsSpan, TableSpan

# The first instant of a date range, and the first instant after it.
Window = tuple[int, int]


class Ends(NamedTuple):
    """Whether something is true of each end of a window."""

    start: bool = False
    end: bool = False


@frozen(kw_only=True, eq=False)
class Scope:
    """What a question covers, and why. Only this package makes one, or changes which days it covers.

    Attributes:
        context: The rules and the opened facts. Evaluating the scope records there what was read.
        definition: The amount's formula in the last of the `eras`. `version` is the provision that holds it.
        window: The days to show.
        eras: Those that the window touches and in which the amount is in force.
        selection: What was asked for.
        span: How far the facts reach.
        is_trimmed: Whether each end stops short of the facts.
        left_out: Days that only some tables cover and that could not be worked out, each with the obstacle.
        eventless: Days that are covered, though a table of events has no rows in or near them.
        supplied_only: Days that are covered only because values are supplied for them.
    """

    amount: Amount
    context: Context
    definition: Definition
    version: Version
    window: Window
    eras: Sequence[int]
    narrowing: Narrowing
    selection: Selection
    span: FactsSpan | None
    is_trimmed: Ends = Ends()
    left_out: Sequence[tuple[Window, str]] = ()
    eventless: Sequence[tuple[Window, TableSpan]] = ()
    supplied_only: Sequence[Window] = ()

    @property
    def period(self) -> Period | None:
        position = self.definition.period_position
        return None if position is None else self.context.schema.period(self.definition.signature[position])

    @property
    def is_asked(self) -> Ends:
        """Whether the user chose each end of the window."""
        if self.narrowing.period is not None:
            return Ends(True, True)
        return Ends(self.selection.start is not None, self.selection.end is not None)

    @property
    def is_timeless(self) -> bool:
        """Whether the amount has neither a period nor an `as at` moment, so that the latest rules give it."""
        return self.period is None and self.definition.moment is None

    @property
    def whole_window(self) -> Window:
        """The window, widened to whole periods of the amount."""
        return whole_periods(self.period, self.window) if self.period and self.periods() else self.window

    @property
    def places(self) -> int:
        """The decimal places that the amount is shown to."""
        return MONEY_PLACES if self.context.schema.is_money(self.definition.type) else OTHER_PLACES

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return self.context.titles.get(self.definition.name, "")

    @property
    def unit(self) -> str:
        return self.context.schema.unit_text(self.definition.type)

    @property
    def own_keys(self) -> list[str]:
        return list(dict.fromkeys(map(self.context.schema.key_of, self.definition.signature[:-1])))

    def unlisted_table(self) -> str:
        """The tables that would list one kind of the amount's subjects, if the facts have none that does."""
        absent = filter(self.context.absent_listing, self.definition.signature[:-1])
        return next(map(self.context.listing_names, absent), "")

    def periods(self, era: int | None = None) -> range:
        """The amount's own periods that touch the window; with an era, those that start in it."""
        if self.period is None:
            return range(0)
        era_span = None if era is None else self.context.timeline.era_span(era)
        return periods_in(self.period, self.window, era_span)

    def days_text(self, window: Window) -> str:
        day_text = self.context.schema.calendar.day_text
        return from_to(day_text(window[0]), day_text(window[1] - 1))


def periods_in(period: Period, window: Window, starting_in: Window | None = None) -> range:
    """Those that touch a window and, if `starting_in` is given, start within that."""
    if window[0] >= window[1]:
        return range(0)
    first, stop = period.containing(window[0]), period.containing(window[1] - 1) + 1
    if starting_in is not None:
        first = max(first, period.containing(starting_in[0] - 1) + 1)
        stop = min(stop, period.containing(starting_in[1] - 1) + 1)
    return range(first, max(first, stop))


def whole_periods(period: Period, window: Window) -> Window:
    return period.start(period.containing(window[0])), period.start(period.containing(window[1] - 1) + 1)


def overlap(one: Window, other: Window) -> Window | None:
    first, stop = max(one[0], other[0]), min(one[1], other[1])
    return (first, stop) if first < stop else None


def from_to(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"


def periods_text(period: Period, window: Window) -> str:
    """Such as `2011-10 to 2011-12`."""
    return from_to(period.text(period.containing(window[0])), period.text(period.containing(window[1] - 1)))
