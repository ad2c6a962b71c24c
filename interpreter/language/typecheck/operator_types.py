"""The type that each operator gives, and what is wrong when it gives none."""

from collections.abc import Sequence
from typing import assert_never

from attrs import define

from .. import periods, types, units
from ..constructs import ORDERED, Aggregation, AnyOperator, Comparator, Function, MomentPart, Operator
from ..diagnostics import choose_from
from ..other_words import advice_for
from ..schema import Schema
from ..tree import Operation
from ..types import MOMENTS, Kind, Type
from .lints import decimal_places_meant, step_for


@define(eq=False)
class Mismatch(Exception):
    message: str
    hint: str = ""


def common_type(*found: Type) -> Type | None:
    """The one type that they all have, letting a bare zero take any unit."""
    distinct = set(found)
    if all(type_.kind is Kind.NUMBER for type_ in distinct) and len(distinct) > 1:
        distinct.discard(types.ZERO)
    return distinct.pop() if len(distinct) == 1 else None


def conversion_hint(have: Type, want: Type, schema: Schema) -> str:
    if have.unit is not None and want.unit is not None:
        if have.unit == units.NO_UNIT:
            return f"give the number its unit, as in 5 {schema.type_text(want)}"
        for smaller, larger in ((have, want), (want, have)):
            if smaller.unit is not None and smaller.unit * units.HOURS == larger.unit:
                finest = schema.calendar.periods[0].seconds
                length = f"{finest / 3600:g} h" if finest and finest % 9 == 0 else "a number of hours"
                return f"multiply the {schema.type_text(smaller)} figure by {length}"
        if want.unit == units.NO_UNIT:
            return f"give the number its unit, as in 5 {schema.type_text(have)}"
        return f"they differ by a factor in {schema.type_text(types.number(want.unit / have.unit))}"
    if have.kind in MOMENTS and want.kind in MOMENTS:
        part = want.name or ("date" if want.kind is Kind.DATE else "start")
        return f"`{part} of ...` gives a {schema.type_text(want)}"
    return ""


def result_type(node: Operation, operands: Sequence[Type], schema: Schema) -> Type:
    operator, first, last = node.operator, operands[0], operands[-1]
    match operator:
        case MomentPart():
            kinds, result = _part_signature(operator, node.part, first, schema)
            _require(first.kind in kinds, f"cannot take the {node.part} of a {schema.type_text(first)}")
            return result
        case Operator.AFTER | Operator.BEFORE:
            return _shift_type(operator, first, last, schema)
        case Operator.PREVIOUS:
            message = f"`previous` needs a period, but this is {schema.type_text(first)}"
            _require(first.kind is Kind.PERIOD, message, "for a date, write `1 day before ...`")
            return first
        case Operator.ON:
            _require((first, last) == (types.CLOCK, types.DATE), "`on` joins a time of day and a date")
            return types.TIME
        case Operator.TIMES | Operator.DIVIDE:
            return _product_type(operator, first, last, schema)
        case Function.DATE:
            _require(all(each == types.NUMBER for each in operands), "date takes a year, a month and a day")
            return types.DATE
        case Function.IS_BUSINESS_DAY:
            _require(first == types.DATE, "is_business_day takes a date", "use `date of ...`")
            return types.BOOLEAN
        case Operator.NOT:
            _require(first == types.BOOLEAN, f"`not` needs yes/no, but this is {schema.type_text(first)}")
            return types.BOOLEAN
        case Comparator.IS | Comparator.IS_NOT | Operator.IS_ONE_OF:
            shared = _shared_type(operator, operands, schema)
            _require(shared.kind is not Kind.TEXT, "text cannot be compared", "declare an enumeration")
            return types.BOOLEAN
        case Comparator() | Operator.LEAST | Operator.GREATEST:
            shared = _shared_type(operator, operands, schema)
            _require(shared.kind in ORDERED, f"values of {schema.type_text(shared)} have no order")
            return types.BOOLEAN if isinstance(operator, Comparator) else shared
        case Function.TIERS:
            quantity, rate = (_shared_type(operator, operands[side::2], schema) for side in (0, 1))
            return _product_type(Operator.TIMES, quantity, rate, schema)
        case Function.NO_ROW:
            raise AssertionError("the checker gives it the type of the table's rows")
        case Function.ROUND | Function.ROUND_HALF_EVEN | Function.ROUND_DOWN | Function.ROUND_UP:
            places, unit = decimal_places_meant(node.arguments[-1]), schema.unit_text(first)
            if places and unit:
                hint = f"for {places} decimal places, write {step_for(places)} {unit}"
                raise Mismatch(f"{operator} takes a step in {unit}, not a number of places", hint)
            return _number(_shared_type(operator, operands, schema), schema)
        case Operator.PLUS | Operator.MINUS | Operator.NEGATE | Function.ABS:
            shared = _shared_type(operator, operands, schema)
            if operator is Operator.MINUS and shared.kind in (Kind.DATE, Kind.TIME):
                return types.number(units.DAYS if shared.kind is Kind.DATE else units.HOURS)
            return _number(shared, schema)
        case _:
            assert_never(operator)


def part_named(word: str, schema: Schema) -> MomentPart:
    """What the word before `of` means."""
    declared = [period.name for period in schema.calendar.periods]
    if word in declared:
        return MomentPart.PERIOD
    parts = {part.removesuffix(" of"): part for part in MomentPart if part is not MomentPart.PERIOD}
    if word not in parts:
        aggregates = [each.value for each in Aggregation if each is not Aggregation.ANY]
        hint = advice_for(word) or choose_from(word, [*parts, *declared, *aggregates, "count"])
        raise Mismatch(f"`{word} of` has no meaning{' on its own' if word in aggregates else ''}", hint)
    return parts[word]


def _require(holds: bool, message: str, hint: str = "") -> None:
    if not holds:
        raise Mismatch(message, hint)


def _shared_type(operator: AnyOperator, operands: Sequence[Type], schema: Schema) -> Type:
    shared = common_type(*operands)
    if shared is not None:
        return shared
    first = next(operand for operand in operands if operand != types.ZERO)
    other = next(operand for operand in operands if common_type(first, operand) is None)
    left, right = schema.type_text(first), schema.type_text(other)
    message: dict[AnyOperator, str] = {
        Operator.PLUS: f"cannot add {right} to {left}",
        Operator.MINUS: f"cannot subtract {right} from {left}",
    }
    hint = conversion_hint(other, first, schema)
    if operator in message and first.kind in MOMENTS:
        hint = "write it as `3 days after ...` or `2 h before ...`"
    raise Mismatch(message.get(operator, f"cannot compare {left} with {right}"), hint)


def _number(operand: Type, schema: Schema) -> Type:
    _require(
        operand.kind is Kind.NUMBER, f"arithmetic needs numbers, but this is {schema.type_text(operand)}"
    )
    return operand


def _product_type(operator: AnyOperator, left: Type, right: Type, schema: Schema) -> Type:
    left, right = _number(left, schema), _number(right, schema)
    _require(operator is Operator.TIMES or right != types.ZERO, "this always divides by zero")
    if left.unit is None or right.unit is None:
        return types.ZERO
    return types.number(left.unit * right.unit if operator is Operator.TIMES else left.unit / right.unit)


def _shift_type(operator: AnyOperator, amount: Type, origin: Type, schema: Schema) -> Type:
    if amount.unit == units.HOURS:
        _require(
            origin == types.TIME, "hours are counted from a time", conversion_hint(origin, types.TIME, schema)
        )
        return types.TIME
    _require(
        amount.unit in (units.DAYS, units.MONTHS, units.BUSINESS_DAYS),
        f"`{operator}` needs a number of h, days, business days or months on its left",
        "to compare two dates, use < or >",
    )
    _require(origin == types.DATE, "days and months are counted from a date", "use `date of ...`")
    return types.DATE


def _part_signature(part: MomentPart, word: str, whole: Type, schema: Schema) -> tuple[Sequence[Kind], Type]:
    """The kinds of moment that a part can be taken of, and its own type."""
    match part:
        case MomentPart.START | MomentPart.END:
            return (Kind.PERIOD, Kind.DATE), types.TIME
        case MomentPart.DATE:
            return (Kind.PERIOD, Kind.TIME), types.DATE
        case MomentPart.TIME:
            return (Kind.PERIOD, Kind.TIME), types.CLOCK
        case MomentPart.YEAR:
            return MOMENTS, types.NUMBER
        case MomentPart.WEEKDAY:
            return MOMENTS, periods.WEEKDAY
        case MomentPart.MONTH:
            return MOMENTS, periods.MONTH_OF_YEAR
        case MomentPart.LENGTH:
            return (Kind.PERIOD,), types.number(units.HOURS)
        case MomentPart.PERIOD:
            period = schema.named_types[word]
            if whole.kind is Kind.PERIOD:
                inner, outer = schema.period(whole), schema.period(period)
                hint = f"use `{word} of start of ...`"
                _require(inner.size <= outer.size, f"a {whole.name} holds more than one {word}", hint)
                _require(inner.fits_in(outer), f"a {whole.name} may lie in more than one {word}", hint)
            return MOMENTS, period
        case _:
            assert_never(part)
