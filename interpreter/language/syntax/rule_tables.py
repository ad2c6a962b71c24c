"""Tables written in a rule. A look-up becomes a chain of choices, and tiers become one operation."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import reduce
from typing import Any

from attrs import frozen

from .. import limits, tree, types
from ..constructs import Comparator, Connective, Function, Operator
from ..formula import Span
from ..tree import Expression
from .rewriting import BadFormula

# Each row is one level of nesting, and what is in it needs a few more.
_MOST_ROWS = limits.FORMULA_DEPTH - 20
_NEVER_APPLIES = "this row can never apply, because an earlier one fits first"


class Edge(StrEnum):
    """The word that makes a cell one end of a band."""

    FROM = "from"
    ABOVE = "above"
    UP_TO = "up"
    BELOW = "below"
    BEFORE = "before"


_TESTS = {
    Edge.FROM: Comparator.AT_LEAST,
    Edge.ABOVE: Comparator.MORE,
    Edge.UP_TO: Comparator.AT_MOST,
    Edge.BELOW: Comparator.LESS,
    Edge.BEFORE: Comparator.LESS,
}
# How a band that starts with each word ends the band before it.
_ENDS = {Edge.FROM: Comparator.LESS, Edge.ABOVE: Comparator.AT_MOST}


@frozen
class Cell:
    """It fits any of its `values`, or a band that has one at its `edge`. With none, it fits anything."""

    span: Span
    values: tuple[Expression, ...] = ()
    edge: Edge | None = None


@frozen
class WrittenRow:
    """The row `otherwise` has no cells. `span` is the part before the colon."""

    span: Span
    cells: tuple[Cell, ...]
    value: Expression


def look_up(span: Span, keys: Sequence[Expression], written: Sequence[WrittenRow]) -> Expression:
    rows, otherwise = _rows_and_rest(written, len(keys))
    _refuse_hidden_rows(rows)
    _refuse_mixed_units(rows)
    head = (span[0], keys[-1].span[1])
    result = otherwise or tree.Operation(head, tuple(keys), Function.NO_ROW)
    for position, row in reversed(list(enumerate(rows))):
        tests = [_test(key, cell) for key, cell in zip(keys, row.cells, strict=True) if cell.values]
        following = _next_band(row, rows[position + 1 :])
        if row.cells[-1].edge in _ENDS and following and following.edge in _ENDS:
            tests.append(_compared(keys[-1], _ENDS[following.edge], row.cells[-1].span, following.values))
        condition = reduce(
            lambda left, right: tree.Logical(row.span, Connective.AND, left, right),
            tests or [tree.Literal(row.span, True, type=types.BOOLEAN)],
        )
        label = tree.RuleRow(
            span=row.span,
            keys=tuple(key.span for key in keys),
            is_last=row is rows[-1],
            unchecked=() if position else tuple(_unchecked_bands(rows)),
        )
        result = tree.Choice(
            (row.span[0], span[1]) if position else span, condition, row.value, result, label
        )
    return result


def tiers(span: Span, quantity: Expression, written: Sequence[WrittenRow]) -> Expression:
    """Its arguments are the quantity, then each tier's rate and limit. The last may have no limit."""
    rows, rest = _rows_and_rest(written, 1)
    if rest is None and len(rows) > 1 and rows[-1].cells[0].edge is Edge.ABOVE:
        last, limit = rows[-1], rows[-2].cells[0].values
        if list(map(_spelling, last.cells[0].values)) != list(map(_spelling, limit)):
            raise BadFormula("the last tier must start where the one before it ends", last.span)
        rows, rest = rows[:-1], last.value
    for row in rows:
        if row.cells[0].edge is not Edge.UP_TO:
            hint = "write each as `| up to LIMIT: RATE`; the last may be `| above LIMIT: RATE`"
            raise BadFormula("a tier is given by its upper limit", row.span, hint)
    _refuse_hidden_rows(rows)
    pairs = [part for row in rows for part in (row.value, row.cells[0].values[0])]
    return tree.Operation(span, (quantity, *pairs, *([rest] if rest else [])), Function.TIERS)


def _rows_and_rest(written: Sequence[WrittenRow], width: int) -> tuple[list[WrittenRow], Expression | None]:
    rows, rest = (list(written), None) if written[-1].cells else (list(written[:-1]), written[-1].value)
    if len(rows) > _MOST_ROWS:
        hint = "split it by its first key, or give it as a table of facts"
        raise BadFormula(f"a table in a rule may have at most {_MOST_ROWS} rows", rows[_MOST_ROWS].span, hint)
    for row in rows or written:
        if not row.cells:
            raise BadFormula("`otherwise` comes last, after the other rows", row.span)
        if len(row.cells) != width:
            hint = "write `any` for a key that does not matter, and no comma within a number"
            raise BadFormula(f"each row needs one cell for each key, which makes {width}", row.span, hint)
        if band := next((cell for cell in row.cells[:-1] if cell.edge), None):
            raise BadFormula(
                "only the last key can have bands", band.span, "put a table, in brackets, in each row"
            )
    return rows, rest


def _test(key: Expression, cell: Cell) -> Expression:
    if cell.edge is not None:
        return _compared(key, _TESTS[cell.edge], cell.span, cell.values)
    return _compared(
        key, Comparator.IS if len(cell.values) == 1 else Operator.IS_ONE_OF, cell.span, cell.values
    )


def _compared(
    key: Expression, how: Comparator | Operator, span: Span, values: Sequence[Expression]
) -> Expression:
    return tree.Operation(span, (key, *values), how, role=tree.Role.CELL)


def _next_band(row: WrittenRow, later: Sequence[WrittenRow]) -> Cell | None:
    """The next band for the same values of the other keys."""
    alike = (each for each in later if each.cells[-1].edge and _others(each) == _others(row))
    return next((each.cells[-1] for each in alike), None)


def _unchecked_bands(rows: Sequence[WrittenRow]) -> Iterator[tuple[Span, Span]]:
    for position, row in enumerate(rows):
        band = row.cells[-1]
        following = _next_band(row, rows[position + 1 :]) if band.edge else None
        if following is not None and not (_place(band) and _place(following)):
            yield band.span, following.span


def _others(row: WrittenRow) -> list[set[Any]]:
    return [set(map(_spelling, cell.values)) for cell in row.cells[:-1]]


def _spelling(node: Expression) -> Any:
    """Equal for expressions that are written alike."""
    own = (getattr(node, name, None) for name in ("value", "name", "operator", "part"))
    unit = node.unit.text if isinstance(node, tree.Literal) and node.unit else ""
    return (*own, unit, *map(_spelling, node.children))


def _refuse_hidden_rows(rows: Sequence[WrittenRow]) -> None:
    """The first row that fits applies, so one that an earlier row covers is a mistake."""
    for position, row in enumerate(rows):
        if any(all(map(_covers, earlier.cells, row.cells)) for earlier in rows[:position]):
            raise BadFormula(_NEVER_APPLIES, row.span)
        for at, earlier in enumerate(rows[:position]):
            is_wider = all(map(_covers, earlier.cells[:-1], row.cells[:-1]))
            is_neighbour = row.cells[-1].edge and _others(earlier) == _others(row)
            end = _next_band(earlier, rows[at + 1 :])
            if is_wider and not is_neighbour and _takes_in(earlier.cells[-1], end, row.cells[-1]):
                hint = "put it first; a band ends at the next only if their other cells are the same"
                raise BadFormula(_NEVER_APPLIES, row.span, hint)
        following = _next_band(row, rows[position + 1 :]) if row.cells[-1].edge else None
        if following is not None and not _rises(row.cells[-1], following):
            hint = "list bands from lowest to highest; each `from` or `above` lasts until the next"
            raise BadFormula("this band overlaps the one before it, or is out of order", following.span, hint)


def _refuse_mixed_units(rows: Sequence[WrittenRow]) -> None:
    """Bands out of order would give a wrong row without a word, and their order shows only in one unit."""
    written = [(row, place[0][0]) for row in rows if row.cells[-1].edge and (place := _place(row.cells[-1]))]
    with_units = [(row, unit) for row, unit in written if unit]
    for row, unit in with_units:
        if unit != with_units[0][1]:
            raise BadFormula("the limits of a table's bands must be written in one unit", row.cells[-1].span)


def _covers(earlier: Cell, later: Cell) -> bool:
    among = set(map(_spelling, later.values)) <= set(map(_spelling, earlier.values))
    return not earlier.values or (bool(later.values) and earlier.edge == later.edge and among)


def _takes_in(band: Cell, following: Cell | None, later: Cell) -> bool:
    """Whether a band fits all that a later cell does, as far as written limits show."""
    if band.edge is None or not later.values or not (own := _place(band)):
        return False
    is_ended = band.edge in _ENDS and following is not None and following.edge in _ENDS
    end = _place(following) if following and is_ended else None
    places = [_place(Cell(later.span, (value,), later.edge)) for value in later.values]
    if later.edge and (is_ended or (band.edge in _ENDS) != (later.edge in _ENDS)):
        return False
    for place in places:
        if not place or (place[0] != own[0] and 0 not in (place[1], own[1])) or (is_ended and not end):
            return False
        if band.edge in _ENDS:
            fits = place[1:] >= own[1:] and (end is None or (place[0] == end[0] and place[1:] < end[1:]))
        else:
            fits = place[1:] <= own[1:] if later.edge else place[1:] < own[1:]
        if not fits:
            return False
    return True


def _rises(first: Cell, second: Cell) -> bool:
    """Limits that are not written out are left for a run to check."""
    if first.edge in _ENDS and second.edge not in _ENDS:
        return False
    low, high = _place(first), _place(second)
    if not low or not high or (low[0] != high[0] and 0 not in (low[1], high[1])):
        return True
    meets = first.edge not in _ENDS and second.edge in _ENDS
    return low[1:] <= high[1:] if meets else low[1:] < high[1:]


def _place(cell: Cell) -> tuple[Any, Any, bool] | None:
    """A written limit's unit and size, and whether the band's edge lies just beyond it."""
    limit, sign = cell.values[0], 1
    if isinstance(limit, tree.Operation) and limit.operator is Operator.NEGATE:
        limit, sign = limit.arguments[0], -1
    if not isinstance(limit, tree.Literal):
        return None
    return (
        (limit.unit and limit.unit.text.removesuffix("s"), limit.type),
        sign * limit.value,
        cell.edge in (Edge.UP_TO, Edge.ABOVE),
    )
