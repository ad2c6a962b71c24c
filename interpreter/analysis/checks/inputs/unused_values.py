"""A value is supplied for a subject or a period in which its amount does not exist, so nothing counts it.

For example, a refund is supplied for a subject of a class that pays none. Check the subject and the period.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ....evaluate.base.faults import Unworkable
from ....evaluate.base.vectors import fresh_frame
from ....evaluate.columns.evaluator import ColumnEvaluator
from ....facts.base.model import Integers
from ....facts.tables.supplied import SUPPLIED
from ....language.diagnostics import (
    Diagnostic,
    WemrulesError,
    counted,
)
from ...account.input_audit import InputAudit
from ...account.keyed_rows import KeyedRows
from ...account.reach import AmountReach
from ..common import table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    settled = {each.scope for each in audit.evaluations if each.is_settled}
    for table in (each for each in audit.tables if each.rows.amount):
        told = [list(map(str, each.places)) for each in table.lost]
        for reach in (each.reach for each in table.selections if each.reach.scope in settled):
            lost, condition = _unused(table.rows, reach)
            places = table.rows.places(lost, "value")
            if places and list(map(str, places)) not in told:
                yield table_warning(
                    audit.facts,
                    SUPPLIED,
                    f"nothing counts {counted(len(lost), 'supplied value')} of {table.rows.amount}, "
                    f"which exists only where {condition}",
                    code="unused-values",
                    remedy="check the subject and the period",
                    places=places,
                    names=[table.rows.amount],
                )


def _unused(rows: KeyedRows, reach: AmountReach) -> tuple[Integers, str]:
    """The rows that were asked about and fail the amount's `where`, and that condition as it is written."""
    lost, condition, timeline = rows.none(), "", reach.context.timeline
    for window, definitions in reach.date_ranges:
        own = definitions.get(rows.amount)
        if own is None or own.guard is None or own.period_position is None:
            continue
        if own.signature[:-1] != tuple(type_ for _, type_ in rows.keys):
            continue
        unused = np.flatnonzero(rows.during([window]) & rows.about(reach.members) & ~rows.used)
        # The rules at the start of a period govern it.
        if len(unused := unused[rows.times(unused)[0] >= window[0]]):
            arguments = [codes[unused].astype(np.int64) for codes in rows.table.keyed.keys]
            frame, env = fresh_frame(timeline.book_at(window[0]), own, arguments)
            # Where the facts are not enough to say, it is not taken to fail.
            with suppress(Unworkable, WemrulesError):
                fails = ColumnEvaluator(reach.context.scratch()).value(own.guard, frame, env).where_is(False)
                if fails.any():
                    lost[unused[fails]] = True
                    condition = own.formula.quote(own.guard.span)
    return np.flatnonzero(lost), condition
