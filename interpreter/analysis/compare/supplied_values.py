"""Supplied values that stand on both sides of a comparison."""

from collections.abc import Iterator

import numpy as np

from ...evaluate.base.exact import Array
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...facts.tables.table import Validated
from ...language.diagnostics import (
    Diagnostic,
    counted,
)
from ...language.formula import Formula
from ..checks.common import table_warning
from ..scope.model import Scope
from .versions import Side


def supplied_on_both_sides(old: Side, new: Side) -> Iterator[Diagnostic]:
    """A supplied value hides any change in the wording that would have given it."""
    before, after = old.scope, new.scope
    if before is None or after is None:
        return
    facts = after.context.facts
    for name, table in after.context.supplied.items():
        other = before.context.supplied.get(name)
        if not (isinstance(facts, OpenFacts) and isinstance(table, Validated) and table.use and other):
            continue
        if other.use is None or other.length != table.length:
            continue
        rows = np.flatnonzero(table.use.rows[:-1] & other.use.rows[:-1])
        if len(rows := _under_other_wording(name, table, rows, before, after)):
            count = counted(len(rows), "supplied value")
            yield table_warning(
                facts,
                SUPPLIED,
                f"{name} is worked out differently on each side, but {count} "
                f"of it {'stands' if len(rows) == 1 else 'stand'} on both, so no change shows there",
                code="values-on-both-sides",
                names=[name],
                places=[table.origin(int(row), "value") for row in rows[:5]],
                remedy="take them out and give the facts that its formulas read",
            )


def _under_other_wording(name: str, table: Validated, rows: Array, before: Scope, after: Scope) -> Array:
    own = next((found[name] for found in after.amount.reachable.values() if name in found), None)
    if own is None or not len(rows):
        return rows[:0]
    position, scopes = own.period_position, (before, after)
    if position is None:
        was, now = ({each for era in scope.eras for each in _wording(scope, name, era)} for scope in scopes)
        return rows if was != now else rows[:0]
    period = after.context.schema.period(own.signature[position])
    ordinals = table.keyed.keys[position][rows].astype(np.int64)
    # A long period is worked from the wording at each end of it, and in between.
    ends = period.start(ordinals), period.start(ordinals + 1) - 1
    differs = np.zeros(len(rows), np.bool_)
    for instants in ends:
        eras = np.stack(
            [np.searchsorted(p.context.timeline.boundaries, instants, "right") for p in scopes], 1
        )
        for old, new in np.unique(eras, axis=0).tolist():
            if _wording(before, name, old) != _wording(after, name, new):
                differs |= (eras == (old, new)).all(axis=1)
    return rows[differs]


def _wording(scope: Scope, name: str, era: int) -> set[Formula]:
    return {each.formula for each in scope.context.timeline.book(era).reachable([name]).values()}
