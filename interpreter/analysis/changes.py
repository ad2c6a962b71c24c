"""The rows of a comparison: each value before and after, largest change first."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from attrs import frozen

from ..evaluate.exact import Array, Exact
from ..language.types import Kind
from .plan import Plan
from .sides import Settled, Side, join
from .totals import CLAUSE, keys_that_do_not_add

Value = Fraction | str | None
ONLY_BEFORE, ONLY_AFTER = "only before", "only after"


@frozen
class Change:
    """One row of a comparison.

    Attributes:
        keys: What it is about, in the order of the comparison's `by`.
        before: Its exact value; text if it is not a number; None if it does not exist on that side.
        after: The same on the other side.
        change: After minus before. A side that does not exist counts as nothing only in an amount that
            adds up, as money does. Otherwise, and for what is not a number, this is None.
    """

    keys: tuple[str, ...]
    before: Value
    after: Value
    change: Fraction | None

    @property
    def changed(self) -> bool:
        return self.before != self.after

    @property
    def note(self) -> str:
        return ONLY_AFTER if self.before is None else ONLY_BEFORE if self.after is None else ""


def changes(
    before: Settled, after: Settled, *, changed_only: bool = False, with_nothing: bool = False
) -> Iterator[Change]:
    """In the order of their keys. Money that is nothing on both sides is left out, unless asked for."""
    grouping = after.grouping or before.grouping
    if grouping is None:
        return
    plan, joined = grouping.plan, join(before, after)
    (old, new), (had, has) = joined.values, joined.exists
    difference = new - old
    wanted = had | has
    if plan.context.schema.is_money(plan.definition.type) and not with_nothing:
        wanted = (old.values != 0) | (new.values != 0)
    if changed_only:
        wanted &= (difference.values != 0) | (had != has)
    rows = np.flatnonzero(wanted)
    texts = [grouping.texts(key, codes[rows]) for key, codes in zip(grouping.by, joined.keys, strict=True)]
    had, has = had[rows], has[rows]
    if CLAUSE in grouping.by:
        clauses = texts[grouping.by.index(CLAUSE)]
        had, has = had & _in_force(before.side, clauses), has & _in_force(after.side, clauses)
    is_number, is_quantity = plan.definition.type.kind is Kind.NUMBER, _is_quantity(plan)
    for keys, was, now, change in zip(
        zip(*texts, strict=True) if texts else [()] * len(rows),
        _values(plan, old[rows], had),
        _values(plan, new[rows], has),
        difference[rows].fractions(),
        strict=True,
    ):
        is_known = is_number and (is_quantity or (was is not None and now is not None))
        yield Change(keys, was, now, change if is_known else None)


def largest_first(rows: list[Change]) -> tuple[Change, ...]:
    moved = [row for row in rows if row.change]
    if moved:
        sizes = abs(Exact.of([row.change or Fraction(0) for row in moved])).values
        moved = [moved[position] for position in np.argsort(-sizes, kind="stable").tolist()]
    return (*moved, *sorted((row for row in rows if not row.change), key=lambda row: not row.changed))


def adds_up(plan: Plan) -> bool:
    """Whether the values of this run have a total."""
    return plan.definition.type.kind is Kind.NUMBER and not keys_that_do_not_add(plan)


def _is_quantity(plan: Plan) -> bool:
    """Whether having none is the same as having zero, as with money but not with a price."""
    unit = plan.context.schema.declared_unit(plan.definition.type)
    return bool(plan.version.adds_over) or (unit is not None and unit.adds_over != "nothing")


def _values(plan: Plan, numbers: Exact, exists: Array) -> list[Value]:
    type_ = plan.definition.type
    return [
        None if not there else number if type_.kind is Kind.NUMBER else plan.context.text(int(number), type_)
        for number, there in zip(numbers.fractions(), exists.tolist(), strict=True)
    ]


def _in_force(side: Side, clauses: list[str]) -> Array:
    books = [side.timeline.book(era).provisions for era in side.timeline.eras]
    held = {c for c in set(clauses) if any(c in book and book[c].in_force for book in books)}
    return np.array([clause in held for clause in clauses], bool)
