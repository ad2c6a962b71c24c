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

    @property
    def starts_band(self) -> bool:
        """Whether it gives a band's lower limit, as `from` and `above` do."""
        return self.edge in _ENDS


@frozen
class WrittenRow:
    """The row `otherwise` has no cells. `span` is the part before the colon."""

    span: Span
    cells: tuple[Cell, ...]
    value: Expression

    @property
    def last(self) -> Cell:
        """Its cell for the last key, which is the only one that can be a band."""
        return self.cells[-1]


@frozen
class _Limit:
    """A limit that is written as a figure. `position` is its size, and whether the edge is just beyond it."""

    unit: str
    type: types.Type
    position: tuple[Any, bool]

    def has_unit_of(self, other: "_Limit") -> bool:
        return (self.unit, self.type) == (other.unit, other.type)

    def can_be_compared(self, other: "_Limit") -> bool:
        return self.has_unit_of(other) or 0 in (self.position[0], other.position[0])


def look_up(span: Span, keys: Sequence[Expression], written: Sequence[WrittenRow]) -> Expression:
    rows, otherwise = _rows_and_rest(written, len(keys))
    _refuse_hidden_rows(rows)
    _refuse_mixed_units(rows)
    head = (span[0], keys[-1].span[1])
    result = otherwise or tree.Operation(head, tuple(keys), Function.NO_ROW)
    for position, row in reversed(list(enumerate(rows))):
        tests = [_test(key, cell) for key, cell in zip(keys, row.cells, strict=True) if cell.values]
        following = _next_band(rows, position)
        if row.last.starts_band and following and following.edge in _ENDS:
            tests.append(
                tree.Operation(
                    row.last.span, (keys[-1], *following.values), _ENDS[following.edge], role=tree.Role.CELL
                )
            )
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
    if rest is None and len(rows) > 1 and rows[-1].last.edge is Edge.ABOVE:
        top = rows.pop()
        if _spellings(top.last) != _spellings(rows[-1].last):
            raise BadFormula("the last tier must start where the one before it ends", top.span)
        rest = top.value
    for row in rows:
        if row.last.edge is not Edge.UP_TO:
            hint = "write each as `| up to LIMIT: RATE`; the last may be `| above LIMIT: RATE`"
            raise BadFormula("a tier is given by its upper limit", row.span, hint)
    _refuse_hidden_rows(rows)
    pairs = [part for row in rows for part in (row.value, *row.last.values)]
    return tree.Operation(span, (quantity, *pairs, *([rest] if rest else [])), Function.TIERS)


def _rows_and_rest(written: Sequence[WrittenRow], width: int) -> tuple[list[WrittenRow], Expression | None]:
    """The rows that have cells, and the value of `otherwise` if there is one."""
    rows = list(written)
    rest = None if rows[-1].cells else rows.pop().value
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
    among = Comparator.IS if len(cell.values) == 1 else Operator.IS_ONE_OF
    return tree.Operation(
        cell.span, (key, *cell.values), _TESTS[cell.edge] if cell.edge else among, role=tree.Role.CELL
    )


def _next_band(rows: Sequence[WrittenRow], position: int) -> Cell | None:
    """If this row is a band, the next band for the same values of the other keys."""
    row, *later = rows[position:]
    alike = (each.last for each in later if each.last.edge and _others(each) == _others(row))
    return next(alike, None) if row.last.edge else None


def _unchecked_bands(rows: Sequence[WrittenRow]) -> Iterator[tuple[Span, Span]]:
    """Neighbouring bands whose order cannot be seen, because a limit is not written as a figure."""
    for position, row in enumerate(rows):
        following = _next_band(rows, position)
        if following and not (_limit(row.last) and _limit(following)):
            yield row.last.span, following.span


def _others(row: WrittenRow) -> list[set[Any]]:
    return [_spellings(cell) for cell in row.cells[:-1]]


def _spellings(cell: Cell) -> set[Any]:
    return set(map(_spelling, cell.values))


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
            is_neighbour = row.last.edge and _others(earlier) == _others(row)
            if is_wider and not is_neighbour and _takes_in(earlier.last, _next_band(rows, at), row.last):
                hint = "put it first; a band ends at the next only if their other cells are the same"
                raise BadFormula(_NEVER_APPLIES, row.span, hint)
        following = _next_band(rows, position)
        if following and not _rises(row.last, following):
            hint = "list bands from lowest to highest; each `from` or `above` lasts until the next"
            raise BadFormula("this band overlaps the one before it, or is out of order", following.span, hint)


def _refuse_mixed_units(rows: Sequence[WrittenRow]) -> None:
    """Bands out of order would give a wrong row without a word, and their order shows only in one unit."""
    units = set()
    for row in rows:
        if row.last.edge and (limit := _limit(row.last)) and limit.unit:
            units.add(limit.unit)
        if len(units) > 1:
            raise BadFormula("the limits of a table's bands must be written in one unit", row.last.span)


def _covers(earlier: Cell, later: Cell) -> bool:
    """Whether the earlier cell is `any`, or lists all that the later one does."""
    if not earlier.values:
        return True
    return bool(later.values) and earlier.edge == later.edge and _spellings(later) <= _spellings(earlier)


def _takes_in(band: Cell, following: Cell | None, later: Cell) -> bool:
    """Whether a band fits all that a later cell does, as far as written limits show."""
    if band.edge is None or not later.values or not (own := _limit(band)):
        return False
    end = None
    if band.starts_band and following and following.starts_band:
        end = _limit(following)
        if later.edge or not end:
            return False
    if later.edge and band.starts_band != later.starts_band:
        return False
    for index in range(len(later.values)):
        limit = _limit(later, index)
        if not limit or not limit.can_be_compared(own):
            return False
        if band.starts_band:
            fits = limit.position >= own.position and (
                not end or (limit.has_unit_of(end) and limit.position < end.position)
            )
        else:
            fits = limit.position <= own.position if later.edge else limit.position < own.position
        if not fits:
            return False
    return True


def _rises(first: Cell, second: Cell) -> bool:
    """Whether the second band lies above the first. Limits that are not figures are left for a run."""
    if first.starts_band and not second.starts_band:
        return False
    low, high = _limit(first), _limit(second)
    if not low or not high or not low.can_be_compared(high):
        return True
    may_meet = first.starts_band != second.starts_band
    return low.position <= high.position if may_meet else low.position < high.position


def _limit(cell: Cell, index: int = 0) -> _Limit | None:
    """One of a cell's values, if it is written as a figure."""
    sign, literal = tree.signed_literal(cell.values[index])
    if literal is None:
        return None
    unit = literal.unit.text.removesuffix("s") if literal.unit else ""
    return _Limit(unit, literal.type, (sign * literal.value, cell.edge in (Edge.UP_TO, Edge.ABOVE)))
