"""The calendar on moments that may be unknown.

The calendar's own arithmetic for months divides too often for the solver. Here the month of a date is an
unknown that is held between two first days.
"""

from collections.abc import Callable, Iterable

import z3  # type: ignore[import-untyped]

from ....language.calendar import DAY, Period, first_date_of_month, month_of_date
from ....language.schema import Schema
from ....language.types import Kind, Type
from .terms import Term, all_of, between, chosen, compared, on_cases

_MARCH = 2
# Four centuries. A month starts within four days of where months of their mean length would put it.
_CYCLE_MONTHS, _CYCLE_DAYS = 4_800, 146_097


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


class Dates:
    """`assume` is told what the solver must know of each unknown date's month."""

    def __init__(self, schema: Schema, context: z3.Context, assume: Callable[[Term], None]) -> None:
        self.schema, self.assume = schema, assume
        self._month_of = z3.Function("month of", z3.IntSort(context), z3.IntSort(context))
        self.has_unknown_months = False

    def first_date(self, month: Term) -> Term:
        if (known := on_cases(first_date_of_month, month)) is not None:
            return known
        return first_date_in(0, month)

    def month_of(self, date: Term) -> Term:
        if (known := on_cases(month_of_date, date)) is not None:
            return known
        month, self.has_unknown_months = self._month_of(date), True
        first, next_ = self.first_date(month), self.first_date(month + 1)
        self.assume(all_of(between(first, date, next_ - 1), between(28, next_ - first, 31)))
        # This follows from the first, but leaves the solver only two months to try.
        drift = (date - first_date_of_month(0)) * _CYCLE_MONTHS - month * _CYCLE_DAYS
        self.assume(between(-4 * _CYCLE_MONTHS, drift, 35 * _CYCLE_MONTHS))
        return month

    def months_of(self, dates: Iterable[int]) -> Term:
        """What is true of these dates, so that the solver need not work it out for them."""
        return all_of(*(self._month_of(date) == month_of_date(date) for date in dates))

    def start(self, period: Period, ordinal: Term) -> Term:
        if (known := on_cases(period.start, ordinal)) is not None:
            return known
        if period.seconds:
            return period.start(ordinal)
        return self.first_date(ordinal * period.months + period.first_month) * DAY + period.day_starts

    def instant(self, moment: Term, type_: Type) -> Term:
        if type_.kind is Kind.PERIOD:
            return self.start(self.schema.period(type_), moment)
        known = on_cases(lambda x: self.schema.instant(x, type_), moment)
        return self.schema.instant(moment, type_) if known is None else known

    def month_at(self, moment: Term, type_: Type, day_starts: int = 0) -> Term:
        """The month in which an unknown moment starts."""
        if type_.kind is Kind.PERIOD and (period := self.schema.period(type_)).months:
            return moment * period.months + period.first_month
        return self.month_of(
            moment if type_.kind is Kind.DATE else (self.instant(moment, type_) - day_starts) / DAY
        )

    def holding(self, period: Period, moment: Term, type_: Type) -> Term:
        """The period in which a moment starts."""
        if type_.kind is Kind.PERIOD and self.schema.period(type_) == period:
            return moment
        if (
            known := on_cases(lambda x: period.containing(self.schema.instant(x, type_)), moment)
        ) is not None:
            return known
        if period.seconds:
            return (self.instant(moment, type_) - period.origin) / period.seconds
        return (self.month_at(moment, type_, period.day_starts) - period.first_month) / period.months
