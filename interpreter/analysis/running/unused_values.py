"""Values that are supplied for a subject or a period in which their amount does not exist."""

from collections.abc import Iterator

import numpy as np

from ...evaluate.base.exact import Array
from ...evaluate.base.faults import Unworkable
from ...evaluate.base.vectors import fresh_frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...facts.tables.factset import OpenFacts
from ...facts.tables.supplied import SUPPLIED
from ...facts.tables.table import Validated
from ...language.diagnostics import Diagnostic, WemrulesError, counted
from ...language.tree import Definition
from ...timeline.resolving.rulebook import Rulebook
from ..account.keyed_rows import KeyedRows
from ..account.reach import AmountReach
from ..account.unreadable import Omission


def unused_values(reach: AmountReach) -> Iterator[Diagnostic]:
    """For the amount that was asked for, and for each that it may use."""
    context, facts = reach.context, reach.context.facts
    for name, table in context.supplied.items():
        if not (isinstance(table, Validated) and isinstance(facts, OpenFacts)):
            return
        lost, condition = np.zeros(table.length, np.bool_), ""
        for window, definitions in reach.stretches:
            own = definitions.get(name)
            if own is None or own.guard is None or own.period_position is None:
                continue
            keys = [("subject", type_) for type_ in own.signature[:-1]]
            if len(keys) != len(table.keyed.keys):
                continue
            rows = KeyedRows(name=SUPPLIED, table=table, keys=keys, schema=facts.schema)
            unused = np.flatnonzero(rows.during([window]) & rows.about(reach.members) & ~rows.used)
            # The rules at the start of a period govern it.
            if len(unused := unused[rows.times(unused)[0] >= window[0]]):
                book = context.timeline.book(context.timeline.era_at(window[0]))
                failing = unused[
                    _fails_guard(reach, book, own, [codes[unused] for codes in table.keyed.keys])
                ]
                lost[failing] = True
                condition = own.formula.quote(own.guard.span) if len(failing) else condition
        if condition:
            yield from Omission(
                table=SUPPLIED,
                kind="unused-values",
                message=f"nothing counts {counted(int(lost.sum()), 'supplied value')} of {name}, "
                f"which exists only where {condition}",
                places=[table.origin(int(row), "value") for row in np.flatnonzero(lost)[:5]],
                remedy="check the subject and the period",
            ).warnings(facts)


def _fails_guard(reach: AmountReach, book: Rulebook, own: Definition, arguments: list[Array]) -> Array:
    """Where the facts are not enough to say, it is not taken to fail."""
    assert own.guard is not None
    frame, env = fresh_frame(book, own, [each.astype(np.int64) for each in arguments])
    try:
        return ColumnEvaluator(reach.context.scratch()).value(own.guard, frame, env).where_is(False)
    except (Unworkable, WemrulesError):
        return np.zeros(frame.size, np.bool_)
