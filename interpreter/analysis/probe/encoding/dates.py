"""The calendar on moments that may be unknown.

The calendar's own arithmetic for months divides too often for the solver. Here the month of a date is an
unknown that is held between two first days.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Protocol

from ....language.calendar import DAY, Period, first_date_of_month, month_of_date
from ....language.schema import Schema
from ....language.types import DATE, Kind, Type
from .terms import Term, all_of, between, chosen, compared, on_cases

_MARCH = 2
_MONTH_OF = ("month of",)
# Four centuries. A month starts within four days of where months of their mean length would put it.
_CYCLE_MONTHS, _CYCLE_DAYS = 4_800, 146_097


def _known_or(function: Callable[[int], int], term: Term, otherwise: Callable[[], Term]) -> Term:
    known = on_cases(function, term)
    return otherwise() if known is None else known


def first_date_in(year: Term, months_on: Term) -> Term:
    """Years are counted from March, so that a leap day comes last. z3's `/` floors an integer."""
    if isinstance(months_on, int):
        years_on, from_march = divmod(months_on - _MARCH, 12)
    else:
        years_on, from_march = (months_on - _MARCH) / 12, (months_on - _MARCH) % 12
    y, offset = year + years_on, first_date_of_month(_MARCH)
    for month in range(1, 12):
        offset = chosen(compared(from_march, ">=", month), first_date_of_month(_MARCH + month), offset)
    leap_days = y // 4 - y // 100 + y // 400 if isinstance(y, int) else y / 4 - y / 100 + y / 400
    return 365 * y + leap_days + offset


class Unknowns(Protocol):
    """What the calendar needs of a world."""

    schema: Schema

    def unknown(self, label: tuple[Hashable, ...], key: tuple[Term, ...], type_: Type) -> Term: ...

    def term(self, label: tuple[Hashable, ...], key: tuple[Term, ...], type_: Type) -> Term: ...

    def assume(self, test: Term) -> None: ...


class Dates:
    def __init__(self, world: Unknowns) -> None:
        self.world, self.schema = world, world.schema

    def first_date(self, month: Term) -> Term:
        return _known_or(first_date_of_month, month, lambda: first_date_in(0, month))

    def month_of(self, date: Term) -> Term:
        def unknown() -> Term:
            month = self.world.unknown(_MONTH_OF, (date,), DATE)
            first, next_ = self.first_date(month), self.first_date(month + 1)
            self.world.assume(all_of(between(first, date, next_ - 1), between(28, next_ - first, 31)))
            # This follows from the first, but leaves the solver only two months to try.
            drift = (date - first_date_of_month(0)) * _CYCLE_MONTHS - month * _CYCLE_DAYS
            self.world.assume(between(-4 * _CYCLE_MONTHS, drift, 35 * _CYCLE_MONTHS))
            return month

        return _known_or(month_of_date, date, unknown)

    def months_of(self, dates: Iterable[int]) -> Term:
        """What is true of these dates, so that the solver need not work it out for them."""
        return all_of(*(self.world.term(_MONTH_OF, (date,), DATE) == month_of_date(date) for date in dates))

    def start(self, period: Period, ordinal: Term) -> Term:
        def unknown() -> Term:
            if period.seconds:
                return period.start(ordinal)
            return self.first_date(ordinal * period.months + period.first_month) * DAY + period.day_starts

        return _known_or(period.start, ordinal, unknown)

    def instant(self, moment: Term, type_: Type) -> Term:
        if type_.kind is Kind.PERIOD:
            return self.start(self.schema.period(type_), moment)
        return _known_or(
            lambda x: self.schema.instant(x, type_), moment, lambda: self.schema.instant(moment, type_)
        )

    def month_at(self, moment: Term, type_: Type, day_starts: int = 0) -> Term:
        """The month in which an unknown moment starts."""
        if type_.kind is Kind.PERIOD and (period := self.schema.period(type_)).months:
            return moment * period.months + period.first_month
        return self.month_of(
            moment if type_.kind is Kind.DATE else (self.instant(moment, type_) - day_starts) / DAY
        )

    def holding(self, period: Period, moment: Term, type_: Type) -> Term:
        """The period in which a moment starts."""

        def unknown() -> Term:
            if period.seconds:
                return (self.instant(moment, type_) - period.origin) / period.seconds
            return (self.month_at(moment, type_, period.day_starts) - period.first_month) / period.months

        if type_.kind is Kind.PERIOD and self.schema.period(type_) == period:
            return moment
        return _known_or(lambda x: period.containing(self.schema.instant(x, type_)), moment, unknown)
