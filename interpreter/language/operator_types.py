"""The type that each operator gives, and what is wrong when it gives none."""

from collections.abc import Sequence

from . import types, units
from .diagnostics import choose_from
from .schema import Schema
from .types import MOMENTS, Kind, Type

FUNCTIONS = {"abs": 1, "round": 2, "date": 3, "is_business_day": 1}
COMPARISONS = ("<", "<=", ">", ">=", "no later than")
ORDERED = (Kind.NUMBER, Kind.CLOCK, *MOMENTS)
_PARTS = {
    "start of": ((Kind.PERIOD, Kind.DATE), types.TIME),
    "end of": ((Kind.PERIOD, Kind.DATE), types.TIME),
    "date of": ((Kind.PERIOD, Kind.TIME), types.DATE),
    "time of": ((Kind.PERIOD, Kind.TIME), types.CLOCK),
    "year of": (MOMENTS, types.NUMBER),
    "length of": ((Kind.PERIOD,), types.number(units.HOURS)),
}


class Mismatch(Exception):
    def __init__(self, message: str, hint: str = "") -> None:
        self.message, self.hint = message, hint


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


def result_type(operator: str, operands: Sequence[Type], schema: Schema) -> Type:
    if operator.endswith(" of") and operator != "is one of":
        return _part_type(operator, operands[0], schema)
    if operator in ("after", "before", "on"):
        return _shift_type(operator, operands[0], operands[1], schema)
    if operator in ("*", "/"):
        return _product_type(operator, operands[0], operands[1], schema)
    if operator == "date":
        _require(all(operand == types.NUMBER for operand in operands), "date takes a year, a month and a day")
        return types.DATE
    if operator == "is_business_day":
        _require(operands[0] == types.DATE, "is_business_day takes a date", "use `date of ...`")
        return types.BOOLEAN
    if operator == "not":
        _require(
            operands[0] == types.BOOLEAN, f"`not` needs yes/no, but this is {schema.type_text(operands[0])}"
        )
        return types.BOOLEAN
    shared = _shared_type(operator, operands, schema)
    name = schema.type_text(shared)
    if operator in ("is", "is not", "is one of"):
        _require(shared.kind is not Kind.TEXT, "text cannot be compared", "declare an enumeration")
        return types.BOOLEAN
    if operator in (*COMPARISONS, "least", "greatest"):
        _require(shared.kind in ORDERED, f"values of {name} have no order")
        return types.BOOLEAN if operator in COMPARISONS else shared
    if operator == "-" and shared.kind in (Kind.DATE, Kind.TIME):
        return types.number(units.DAYS if shared.kind is Kind.DATE else units.HOURS)
    _require(shared.kind is Kind.NUMBER, f"arithmetic needs numbers, but this is {name}")
    return shared


def _require(holds: bool, message: str, hint: str = "") -> None:
    if not holds:
        raise Mismatch(message, hint)


def _shared_type(operator: str, operands: Sequence[Type], schema: Schema) -> Type:
    shared = common_type(*operands)
    if shared is not None:
        return shared
    first = next(operand for operand in operands if operand != types.ZERO)
    other = next(operand for operand in operands if common_type(first, operand) is None)
    left, right = schema.type_text(first), schema.type_text(other)
    message = {"+": f"cannot add {right} to {left}", "-": f"cannot subtract {right} from {left}"}
    hint = conversion_hint(other, first, schema)
    if operator in message and first.kind in MOMENTS:
        hint = "write it as `3 days after ...` or `2 h before ...`"
    raise Mismatch(message.get(operator, f"cannot compare {left} with {right}"), hint)


def _product_type(operator: str, left: Type, right: Type, schema: Schema) -> Type:
    for operand in (left, right):
        _require(
            operand.kind is Kind.NUMBER, f"arithmetic needs numbers, but this is {schema.type_text(operand)}"
        )
    _require(operator == "*" or right != types.ZERO, "this always divides by zero")
    if left.unit is None or right.unit is None:
        return types.ZERO
    return types.number(left.unit * right.unit if operator == "*" else left.unit / right.unit)


def _shift_type(operator: str, amount: Type, origin: Type, schema: Schema) -> Type:
    if operator == "on":
        _require((amount, origin) == (types.CLOCK, types.DATE), "`on` joins a time of day and a date")
        return types.TIME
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


def _part_type(operator: str, whole: Type, schema: Schema) -> Type:
    part = operator.removesuffix(" of")
    periods = {period.name: period for period in schema.calendar.periods}
    if part in periods:
        longer = whole.kind is Kind.PERIOD and periods[whole.name].size > periods[part].size
        _require(not longer, f"a {whole.name} holds more than one {part}", f"use `{part} of start of ...`")
        kinds, result = MOMENTS, schema.named_types[part]
        accepted = whole.kind in kinds
    else:
        known = [
            *(name.removesuffix(" of") for name in _PARTS),
            *periods,
            "sum",
            "least",
            "greatest",
            "count",
        ]
        _require(operator in _PARTS, f"`{operator}` has no meaning", choose_from(part, known))
        accepted, result = whole.kind in _PARTS[operator][0], _PARTS[operator][1]
    _require(accepted, f"cannot take the {operator} a {schema.type_text(whole)}")
    return result
