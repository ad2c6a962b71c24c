"""What each operator means, on single values."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, assert_never

from ...language import calendar, limits, units
from ...language.calendar import DAY, HOUR
from ...language.constructs import DIVIDING, Comparator, Function, MomentPart, Operator
from ...language.numbers import nearest_whole
from ...language.schema import Schema
from ...language.tree import Operation, Role
from ...language.types import Kind, Type

DIVISION_BY_ZERO = "division by zero"
NO_ROW = "no row of the table fits"
OUTSIDE_TIERS = "the quantity is below zero, or beyond the last tier"
TIERS_OUT_OF_ORDER = "a tier's limit is below zero, or below that of the tier before it"
NOT_A_MEMBER = "the member is not among those that are put in order"
NEGATIVE_SIZE = "a quantity cannot be filled from a size below zero"
NOT_A_COUNT = "the number of members to take is not a whole number, or is below zero"
TOO_LARGE = f"a result has more than {limits.RESULT_DIGITS:,} digits"
COMPARE: dict[str, Callable[[Any, Any], Any]] = {
    Comparator.LESS: operator.lt,
    Comparator.AT_MOST: operator.le,
    Comparator.MORE: operator.gt,
    Comparator.AT_LEAST: operator.ge,
    Comparator.IS: operator.eq,
    Comparator.IS_NOT: operator.ne,
    Comparator.NO_LATER_THAN: operator.le,
}
_FIRST_DATE = calendar.first_date_of_month(limits.FIRST_YEAR * 12)
_LAST_DATE = calendar.first_date_of_month(limits.LAST_YEAR * 12 + 12) - 1


class Undefined(Exception):
    """An operation has no result on these values. In a column, `row` is the first that has none."""

    def __init__(self, reason: str, row: int = 0) -> None:
        super().__init__(reason)
        self.row = row


def apply(node: Operation, values: Sequence[Any], schema: Schema) -> Any:
    name, first, last = node.operator, values[0], values[-1]
    given = node.arguments[0].type
    if name in DIVIDING and last == 0:
        raise Undefined(DIVISION_BY_ZERO)
    if node.role is Role.FIRST_FEW and (last < 0 or last % 1):
        raise Undefined(NOT_A_COUNT)
    match name:
        case Comparator():
            return COMPARE[name](first, last)
        case Operator.PLUS:
            return first + last
        case Operator.MINUS:
            return Fraction(first - last, HOUR if given.kind is Kind.TIME else 1)
        case Operator.TIMES:
            return _within_limit(first * last)
        case Operator.DIVIDE:
            return _within_limit(first / last)
        case Function.ROUND:
            return nearest_whole(first / last) * last
        case Function.ROUND_HALF_EVEN:
            return round(first / last) * last
        case Function.ROUND_DOWN:
            return math.floor(first / abs(last)) * abs(last)
        case Function.ROUND_UP:
            return math.ceil(first / abs(last)) * abs(last)
        case Function.TIERS:
            parts = in_each_tier(first, values[2::2], len(values) // 2)
            return _within_limit(sum(map(operator.mul, parts, values[1::2]), Fraction(0)))
        case Function.NO_ROW:
            raise Undefined(NO_ROW)
        case Operator.NEGATE:
            return -first
        case Function.ABS:
            return abs(first)
        case Operator.LEAST:
            return min(values)
        case Operator.GREATEST:
            return max(values)
        case Operator.NOT:
            return not first
        case Operator.IS_ONE_OF:
            return first in values[1:]
        case Operator.PREVIOUS:
            return first - 1
        case Operator.ON:
            return last * DAY + first
        case Operator.AFTER | Operator.BEFORE:
            return _shifted(last, first if name is Operator.AFTER else -first, given, schema)
        case Function.DATE:
            return _date(*map(_whole, values))
        case Function.IS_BUSINESS_DAY:
            return schema.calendar.business_days.includes(first)
        case MomentPart.YEAR:
            return Fraction(calendar.month_of_date(schema.instant(first, given) // DAY) // 12)
        case MomentPart.LENGTH:
            return Fraction(schema.instant(first + 1, given) - schema.instant(first, given), HOUR)
        case (
            MomentPart.START
            | MomentPart.END
            | MomentPart.DATE
            | MomentPart.TIME
            | MomentPart.WEEKDAY
            | MomentPart.MONTH
            | MomentPart.PERIOD
        ):
            return part_of(node, first, schema)
        case _:
            assert_never(name)


def in_each_tier(quantity: Fraction, limits: Sequence[Fraction], tiers: int) -> list[Fraction]:
    """How much of the quantity lies in each tier. A tier beyond the limits takes all the rest."""
    edges = [Fraction(0), *limits]
    if edges != sorted(edges):
        raise Undefined(TIERS_OUT_OF_ORDER)
    parts = []
    for width in (high - low for low, high in pairwise(edges)):
        parts.append(min(quantity, width))
        quantity -= parts[-1]
    if parts[0] < 0 or (quantity and tiers == len(limits)):
        raise Undefined(OUTSIDE_TIERS)
    return [*parts, quantity][:tiers]


def part_of(node: Operation, value: Any, schema: Schema) -> Any:
    """`start of`, `Month of` and the like, on one integer or a whole column."""
    start = schema.instant(value + 1 if node.operator is MomentPart.END else value, node.arguments[0].type)
    if node.operator is MomentPart.WEEKDAY:
        return calendar.weekday_of_date(start // DAY)
    if node.operator is MomentPart.MONTH:
        return calendar.month_of_date(start // DAY) % 12
    if node.type.kind is Kind.PERIOD:
        return schema.period(node.type).containing(start)
    if node.type.kind is Kind.DATE:
        return start // DAY
    return start % DAY if node.type.kind is Kind.CLOCK else start


def _within_limit(value: Fraction) -> Fraction:
    if max(abs(value.numerator), value.denominator).bit_length() > limits.RESULT_DIGITS * 10 // 3:
        raise Undefined(TOO_LARGE)
    return value


def _whole(value: Fraction) -> int:
    if value.denominator != 1:
        raise Undefined("dates are counted in whole days, months and years, and times in whole seconds")
    return value.numerator


def _in_calendar(date: int) -> int:
    if not _FIRST_DATE <= date <= _LAST_DATE:
        raise Undefined(f"a date falls outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return date


def _shifted(origin: int, amount: Fraction, given: Type, schema: Schema) -> int:
    if given.unit == units.HOURS:
        instant = origin + _whole(amount * HOUR)
        _in_calendar(instant // DAY)
        return instant
    count = _whole(amount)
    if given.unit == units.MONTHS:
        # A month after 31 January is the last day of February.
        month = calendar.month_of_date(origin)
        same_day = calendar.first_date_of_month(month + count) + origin - calendar.first_date_of_month(month)
        return _in_calendar(min(same_day, calendar.first_date_of_month(month + count + 1) - 1))
    date = _in_calendar(origin + count)
    return (
        date if given.unit == units.DAYS else _in_calendar(schema.calendar.business_days.after(origin, count))
    )


def _date(year: int, month: int, day: int) -> int:
    date = calendar.first_date_of_month(year * 12 + month - 1) + day - 1
    if not 1 <= month <= 12 or calendar.month_of_date(date) != year * 12 + month - 1:
        raise Undefined(f"there is no date {year}-{month}-{day}")
    return _in_calendar(date)
