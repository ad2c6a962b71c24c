"""What each operator means on values that may be unknown. Known ones go to the evaluator's own `apply`."""

import operator
from collections.abc import Sequence
from fractions import Fraction
from functools import partial, reduce
from itertools import pairwise
from typing import assert_never

import z3  # type: ignore[import-untyped]

from ....evaluate.base.operations import Undefined, apply
from ....language import limits, units
from ....language.calendar import DAY, FIRST_MONDAY, HOUR
from ....language.constructs import EQUALITIES, Comparator, Function, MomentPart, Operator
from ....language.schema import Schema
from ....language.tree import Operation, Role
from ....language.types import BOOLEAN, DATE, Kind
from . import terms
from .dates import first_date_in
from .symbolic_facts import World
from .terms import Several, Term, all_of, applied, between, chosen, compared

_ZERO, _HALF = Fraction(0), Fraction(1, 2)
_FIRST_SATURDAY = 2


def operate(node: Operation, values: Sequence[Term], world: World) -> tuple[Term, Term]:
    """The result, and whether there is one."""
    runs = {value.run for value in values if isinstance(value, Several)}
    is_order = isinstance(node.operator, Comparator) and node.operator not in EQUALITIES
    if len(runs) == 1 and is_order and any(map(terms.is_unknown, values)):
        return _ordered(node, values, world), True
    if len(runs) > 1 or any(map(terms.is_unknown, values)):
        return _on_unknowns(node, [terms.single(value) for value in values], world)
    if not runs:
        return _on_values(node, values, world.schema)
    columns = [value.values for value in values if isinstance(value, Several)]
    rows = zip(*(v.values if isinstance(v, Several) else [v] * len(columns[0]) for v in values), strict=True)
    results = [_on_values(node, row, world.schema) for row in rows]
    if len(set(results)) == 1:
        return results[0]
    if node.type.kind in (Kind.NUMBER, Kind.BOOLEAN) or not all(defined for _, defined in results):
        raise terms.Differ(runs.pop(), results)
    return terms.several((value for value, _ in results), runs.pop()), True


def least(first: Term, second: Term) -> Term:
    return chosen(compared(first, "<=", second), first, second)


def greatest(first: Term, second: Term) -> Term:
    return chosen(compared(first, ">=", second), first, second)


def _ordered(node: Operation, values: Sequence[Term], world: World) -> Term:
    """Compares a run of periods with an unknown moment, which is kept from falling within the run."""
    run, type_ = next(each for each in values if isinstance(each, Several)), node.arguments[0].type
    assert world.extent is not None
    if type_.kind is Kind.CLOCK:
        terms.single(run)
    if world.extent.by_day:
        day_starts = world.schema.calendar.day_starts
        terms.single(
            terms.several(((world.schema.instant(x, type_) - day_starts) // DAY for x in run.values), run.run)
        )
    ends = ([end if each is run else each for each in values] for end in (min(run.values), max(run.values)))
    first, last = (compared(left, node.operator, right) for left, right in ends)
    world.narrow(
        compared(first, "is", last), "a time in the facts can fall within a day, which was not tried"
    )
    return first


def _on_values(node: Operation, values: Sequence[Term], schema: Schema) -> tuple[Term, bool]:
    try:
        return apply(node, values, schema), True
    except Undefined:
        return terms.placeholder(node.type), False


def _on_unknowns(node: Operation, values: Sequence[Term], world: World) -> tuple[Term, Term]:
    """An operator that cannot be put to the solver raises `terms.Undecided`, saying why."""
    name, first, last, given = node.operator, values[0], values[-1], node.arguments[0].type
    match name:
        case Comparator() if node.role is Role.FIRST_FEW:
            is_whole = z3.IsInt(last) if terms.is_unknown(last) else last % 1 == 0
            return compared(first, name, last), all_of(is_whole, compared(last, ">=", _ZERO))
        case Comparator():
            return compared(first, name, last), True
        case MomentPart():
            return _part(name, node, first, world), True
        case Operator.PLUS:
            return applied(operator.add, first, last), True
        case Operator.MINUS:
            if given.kind is Kind.NUMBER:
                return applied(operator.sub, first, last), True
            return z3.ToReal(first - last) / (HOUR if given.kind is Kind.TIME else 1), True
        case Operator.TIMES:
            world.multiplies(first, last)
            return applied(operator.mul, first, last), True
        case (
            Operator.DIVIDE
            | Function.ROUND
            | Function.ROUND_HALF_EVEN
            | Function.ROUND_DOWN
            | Function.ROUND_UP
        ):
            world.multiplies(last)
            defined = compared(last, "is not", _ZERO)
            return (_ZERO, False) if defined is False else (_divided(name, first, last), defined)
        case Function.TIERS:
            return _tiered(first, values[1::2], values[2::2], world)
        case Function.NO_ROW:
            return terms.placeholder(node.type), False
        case Operator.PREVIOUS:
            return first - 1, True
        case Operator.NEGATE:
            return -first, True
        case Function.ABS:
            return z3.If(first < 0, -first, first), True
        case Operator.LEAST:
            return reduce(least, values), True
        case Operator.GREATEST:
            return reduce(greatest, values), True
        case Operator.NOT:
            return terms.negated(first), True
        case Operator.IS_ONE_OF:
            return terms.any_of(*(compared(first, "is", other) for other in values[1:])), True
        case Operator.AFTER | Operator.BEFORE:
            return _shifted(node, first if name is Operator.AFTER else -first, last, world)
        case Operator.ON:
            return last * DAY + first, True
        case Function.DATE:
            world.multiplies(first)
            return _date(values, world)
        case Function.IS_BUSINESS_DAY:
            return _is_business_day(first, world), True
        case _:
            assert_never(name)


def _part(part: MomentPart, node: Operation, moment: Term, world: World) -> Term:
    given, dates, schema = node.arguments[0].type, world.dates, world.schema
    lifted = partial(terms.lifted, context=world.context)
    match part:
        case MomentPart.YEAR:
            return z3.ToReal(lifted(dates.month_at(moment, given)) / 12)
        case MomentPart.LENGTH:
            if seconds := schema.period(given).seconds:
                return Fraction(seconds, HOUR)
            return z3.ToReal(dates.instant(moment + 1, given) - dates.instant(moment, given)) / HOUR
        case MomentPart.START:
            return dates.instant(moment, given)
        case MomentPart.END:
            return dates.instant(moment + 1, given)
        case MomentPart.DATE:
            return lifted(dates.instant(moment, given)) / DAY
        case MomentPart.TIME:
            return lifted(dates.instant(moment, given)) % DAY
        case MomentPart.WEEKDAY:
            return (lifted(dates.instant(moment, given)) / DAY - FIRST_MONDAY) % 7
        case MomentPart.MONTH:
            return lifted(dates.month_at(moment, given)) % 12
        case MomentPart.PERIOD:
            return dates.holding(schema.period(node.type), moment, given)
        case _:
            assert_never(part)


def _divided(name: Operator | Function, number: Term, divisor: Term) -> Term:
    if name is Operator.DIVIDE:
        return applied(operator.truediv, number, divisor)
    step = greatest(divisor, -divisor)
    ratio = applied(operator.truediv, number, step)
    if name is Function.ROUND:
        return applied(operator.mul, _nearest_whole(ratio), step)
    if name is Function.ROUND_HALF_EVEN:
        raised = applied(operator.add, ratio, _HALF)
        whole = z3.ToInt(raised) - z3.If(z3.IsInt(raised), z3.ToInt(raised) % 2, 0)
    else:
        whole = z3.ToInt(ratio) if name is Function.ROUND_DOWN else -z3.ToInt(-ratio)
    return applied(operator.mul, z3.ToReal(whole), step)


def _tiered(quantity: Term, rates: Sequence[Term], limits: Sequence[Term], world: World) -> tuple[Term, Term]:
    """Each change of rate applies to all that lies above the limit where it changes."""
    total, defined = _ZERO, [compared(quantity, ">=", _ZERO)]
    for limit, rate, earlier in zip([_ZERO, *limits], rates, [_ZERO, *rates], strict=False):
        excess = greatest(applied(operator.sub, quantity, limit), _ZERO)
        rise = applied(operator.sub, rate, earlier)
        world.multiplies(excess, rise)
        total = applied(operator.add, total, applied(operator.mul, excess, rise))
    defined += [compared(low, "<=", high) for low, high in pairwise([_ZERO, *limits])]
    return total, all_of(*defined, len(rates) > len(limits) or compared(quantity, "<=", limits[-1]))


def _nearest_whole(ratio: Term) -> Term:
    half = terms.lifted(_HALF, ratio.ctx)
    return z3.ToReal(z3.If(ratio < 0, -z3.ToInt(half - ratio), z3.ToInt(ratio + half)))


def _whole(number: Term, world: World) -> tuple[Term, Term]:
    if terms.is_unknown(number):
        world.usual.append(z3.IsInt(number))
        return z3.ToInt(number), z3.IsInt(number)
    return int(number), number.denominator == 1


def _shifted(node: Operation, amount: Term, origin: Term, world: World) -> tuple[Term, Term]:
    unit = node.arguments[0].type.unit
    count, is_whole = _whole(amount * HOUR if unit == units.HOURS else amount, world)
    if unit == units.MONTHS:
        month = world.dates.month_of(origin)
        start, later, next_ = map(world.dates.first_date, (month, month + count, month + count + 1))
        return least(later + origin - start, next_ - 1), is_whole
    if unit != units.BUSINESS_DAYS:
        return origin + count, is_whole
    # The solver is told only what is true of any calendar. A guess that matters is checked against ours.
    date = world.guess("business days", (origin, count), DATE, world.schema.calendar.business_days.after)
    is_far_enough = chosen(compared(count, ">", 0), date >= origin + count, date <= origin + count)
    moved = all_of(is_far_enough, _is_business_day(date, world))
    world.assume(chosen(compared(count, "is", 0), date == origin, moved))
    return date, is_whole


def _is_business_day(date: Term, world: World) -> Term:
    answer = world.guess("business day", (date,), BOOLEAN, world.schema.calendar.business_days.includes)
    world.assume(terms.implies(answer, (date - _FIRST_SATURDAY) % 7 >= 2))
    return answer


def _date(parts: Sequence[Term], world: World) -> tuple[Term, Term]:
    (year, month, day), are_whole = zip(*(_whole(part, world) for part in parts), strict=True)
    start, next_ = (first_date_in(year, month + step) for step in (-1, 0))
    date = start + day - 1
    in_range = between(limits.FIRST_YEAR, year, limits.LAST_YEAR), between(1, month, 12)
    return date, all_of(*are_whole, *in_range, between(start, date, next_ - 1))
