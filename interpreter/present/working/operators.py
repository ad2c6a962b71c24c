"""Each operator and function of the language as a spreadsheet formula."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, assert_never

from attrs import evolve

from ...language.constructs import Comparator, Function, MomentPart, Operator
from ...language.tree import Operation
from ...language.types import BOOLEAN, NUMBER, Kind, Type
from .grid import NAMED, TERMS, Grid, Site, cell_range
from .live import (
    NOT_WORKED,
    TOO_FINE,
    BeyondSpreadsheet,
    Binds,
    Live,
    is_clear,
    product_error,
    quotient_error,
    rounding_error,
    steady_places,
    sum_error,
)
from .moments import SECOND_PLACES, Moments

_SIGNS = {
    Comparator.LESS: "<",
    Comparator.AT_MOST: "<=",
    Comparator.MORE: ">",
    Comparator.AT_LEAST: ">=",
    Comparator.NO_LATER_THAN: "<=",
    Comparator.IS: "=",
    Comparator.IS_NOT: "<>",
}
_MOST_ARGUMENTS = 250
_SMALL_ERROR = 1e-7


def made(
    text: str, value: Any, type_: Type, *parts: Live, error: float = 0.0, binds: Binds = Binds.WHOLE
) -> Live:
    varies = any(part.varies for part in parts)
    return Live(text=text, value=value, type=type_, error=error, binds=binds, varies=varies)


def function(name: str, texts: Sequence[str]) -> str:
    """For one such as OR or MIN, which may be taken in groups."""
    if len(texts) == 1 and name in ("AND", "OR"):
        return texts[0]
    if len(texts) <= _MOST_ARGUMENTS:
        return f"{name}({','.join(texts)})"
    return function(name, [function(name, texts[:_MOST_ARGUMENTS]), *texts[_MOST_ARGUMENTS:]])


def plus(left: Live, right: Live) -> Live:
    text = f"{left.within(Binds.SUM)}+{right.within(Binds.PRODUCT)}"
    error = sum_error([left, right])
    return made(text, left.value + right.value, left.type, left, right, error=error, binds=Binds.SUM)


def minus(left: Live, right: Live) -> Live:
    text = f"{left.within(Binds.SUM)}-{right.within(Binds.PRODUCT)}"
    error = sum_error([left, right])
    return made(text, left.value - right.value, left.type, left, right, error=error, binds=Binds.SUM)


def times(left: Live, right: Live) -> Live:
    text = f"{left.within(Binds.PRODUCT)}*{right.within(Binds.WHOLE)}"
    error = product_error(left, right)
    return made(text, left.value * right.value, NUMBER, left, right, error=error, binds=Binds.PRODUCT)


def over(top: Live, bottom: Live) -> Live:
    text = f"{top.within(Binds.PRODUCT)}/{bottom.within(Binds.WHOLE)}"
    error = quotient_error(top, bottom)
    return made(text, top.value / bottom.value, NUMBER, top, bottom, error=error, binds=Binds.PRODUCT)


def extreme(name: str, value: Any, parts: Sequence[Live]) -> Live:
    """MIN or MAX."""
    text, error = function(name, [part.text for part in parts]), max(part.error for part in parts)
    return made(text, value, parts[0].type, *parts, error=error)


def compared(comparator: Comparator, left: Live, right: Live) -> Live:
    """Its value is left for the caller to fill in."""
    sign, kind = _SIGNS[comparator], left.type.kind
    text = f"{left.within(Binds.SUM)}{sign}{right.within(Binds.SUM)}"
    if kind in NAMED:
        # A spreadsheet's own = ignores capitals.
        same = f"EXACT({left.text},{right.text})"
        return made(same if comparator is Comparator.IS else f"NOT({same})", None, BOOLEAN, left, right)
    difference = f"{left.within(Binds.SUM)}-{right.within(Binds.PRODUCT)}"
    if kind in (Kind.PERIOD, Kind.TIME, Kind.CLOCK):
        text = f"ROUND({difference},{SECOND_PLACES}){sign}0"
    elif kind is Kind.NUMBER and (left.error or right.error or left.varies or right.varies):
        gap, error = left.value - right.value, sum_error([left, right])
        # An edit may bring the two level, where binary error would then decide.
        if not gap or (error < _SMALL_ERROR and abs(gap) >= Fraction(1, 10 ** steady_places(error))):
            text = f"ROUND({difference},{steady_places(error)}){sign}0"
        elif not is_clear(gap, error):
            raise BeyondSpreadsheet(TOO_FINE)
    return made(text, None, BOOLEAN, left, right, binds=Binds.COMPARISON)


def operation(grid: Grid, site: Site, node: Operation, parts: Sequence[Live], value: Any) -> Live:
    """The caller fills in its value and type. Raises BeyondSpreadsheet if a spreadsheet might get another."""
    name, first, last = node.operator, parts[0], parts[-1]
    match name:
        case Comparator():
            return compared(name, first, last)
        case Operator.PLUS:
            return plus(first, last)
        case Operator.MINUS if first.type.kind is Kind.NUMBER:
            return minus(first, last)
        case Operator.TIMES:
            return times(first, last)
        case Operator.DIVIDE:
            return over(first, last)
        case Operator.NEGATE:
            return evolve(first, text=f"-{first.within(Binds.WHOLE)}", binds=Binds.SUM)
        case Function.ABS:
            return evolve(first, text=f"ABS({first.text})", binds=Binds.WHOLE)
        case Operator.LEAST:
            return extreme("MIN", value, parts)
        case Operator.GREATEST:
            return extreme("MAX", value, parts)
        case Operator.NOT:
            return made(f"NOT({first.text})", value, BOOLEAN, first)
        case Operator.IS_ONE_OF:
            key = grid.cell(first, site)
            tests = [compared(Comparator.IS, key, each).text for each in parts[1:]]
            return made(function("OR", tests), value, BOOLEAN, *parts)
        case Function.ROUND | Function.ROUND_DOWN | Function.ROUND_UP | Function.ROUND_HALF_EVEN:
            return _rounded(Function(name), first, last, value)
        case Function.TIERS:
            return _tiers(grid, site, node, parts)
        case Function.NO_ROW:
            raise AssertionError("a table with no row that fits has no value")
        case (
            Operator.MINUS
            | Operator.AFTER
            | Operator.BEFORE
            | Operator.ON
            | Operator.PREVIOUS
            | Function.DATE
            | Function.IS_BUSINESS_DAY
            | MomentPart()
        ):
            text, binds = Moments(grid, site, node).formula(name, parts, value)
            error = 2 * grid.stored(value, node.type).error
            return made(text, value, node.type, *parts, error=error, binds=binds)
        case _:
            assert_never(name)


def _rounded(name: Function, amount: Live, step: Live, value: Fraction) -> Live:
    """An inner ROUND clears binary error, so that 1.005 is seen as an exact half of a cent."""
    is_nearest = name in (Function.ROUND, Function.ROUND_HALF_EVEN)
    if not is_nearest and (step.varies or step.value < 0):
        step = evolve(step, text=f"ABS({step.text})", value=abs(step.value), binds=Binds.WHOLE)
    steps = over(amount, step)
    beyond = (steps.value - Fraction(1, 2) if is_nearest else steps.value) % 1
    gap, error = min(beyond, 1 - beyond), max(steps.error, rounding_error(steps.value / 3))
    places = steady_places(error)
    if not gap or gap > Fraction(1, 10**places):
        inner = f"ROUND({steps.text},{places})"
    elif is_clear(gap, error):
        inner = f"({steps.text})"
    else:
        raise BeyondSpreadsheet(TOO_FINE)
    forms = {
        Function.ROUND: "ROUND({},0)",
        Function.ROUND_DOWN: "INT({})",
        Function.ROUND_UP: "(-INT(-{}))",
        Function.ROUND_HALF_EVEN: "IF(MOD({0},1)=0.5,2*ROUND({0}/2,0),ROUND({0},0))",
    }
    count = value / step.value
    whole = made(forms[name].format(inner), count, NUMBER, steps, error=rounding_error(count))
    return times(whole, step)


def _tiers(grid: Grid, site: Site, node: Operation, parts: Sequence[Live]) -> Live:
    """Each tier is a term."""
    zero = grid.literal(Fraction(0), parts[0].type)
    quantity, rates = grid.cell(parts[0], site), parts[1::2]
    edges = [zero, *(grid.cell(limit, site) if limit.varies else limit for limit in parts[2::2])]
    in_order = [(zero, quantity), *(pair for pair in pairwise(edges) if pair[0].varies or pair[1].varies)]
    if len(edges) > len(rates):
        in_order.append((quantity, edges[-1]))
    tests = [compared(Comparator.AT_MOST, low, high).text for low, high in in_order]
    name = f"tiers in {site.setting.definition.name}"
    rows = [grid.add(TERMS, name, f"tier {at + 1}", depth=site.row.depth) for at in range(len(rates))]
    terms = []
    for row, rate, low, high in zip(rows, rates, edges, [*edges[1:], None], strict=False):
        top = extreme("MIN", min(quantity.value, high.value), [quantity, high]) if high else quantity
        inside = extreme("MAX", max(top.value - low.value, zero.value), [zero, minus(top, low)])
        terms.append(row.holding(evolve(times(inside, rate), type=node.type)))
    text = f"IF({function('AND', tests)},SUM({cell_range(rows)}),{NOT_WORKED})"
    return made(text, None, node.type, *parts, error=sum_error(terms))
