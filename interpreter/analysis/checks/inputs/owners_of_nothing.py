"""A table lists an owner to which nothing belongs, and may have been meant for another.

For example, one table lists `BANKSA`, and the other gives `BANKSIA` as an owner, so BANKSIA takes the
defaults. There is no warning if every owner is listed and the further row only repeats the defaults. Spell
the name alike in both tables.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    did_you_mean,
)
from ...account.input_audit import InputAudit
from ...account.unreadable import OWNS_NOTHING, LostRows
from ..common import listed, table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for lost in audit.lost(OWNS_NOTHING):
        yield from about_lost_rows(lost)


def about_lost_rows(lost: LostRows) -> Iterator[Diagnostic]:
    rows, who = lost.rows, lost.entry.names
    if lost.rowless or _departs_from_defaults(lost):
        key = rows.facts.schema.key_of(rows.entities[0][1])
        remedy = f"Spell each {key} alike in both"
        if lost.rowless:
            guess = did_you_mean(who[0], lost.rowless) or f"is it meant for {listed(lost.rowless)}?"
            remedy = f"{guess} {remedy}"
        message = f"{rows.table.source} lists {listed(who)}, to which nothing in {lost.other_source} belongs"
        yield table_warning(
            rows.facts,
            rows.name,
            message,
            code="owners-of-nothing",
            remedy=remedy,
            places=lost.places,
            names=who,
        )


def _departs_from_defaults(lost: LostRows) -> bool:
    assert lost.flags is not None
    for column in lost.rows.declared.columns:
        if column.default is not None and (cells := lost.rows.table.columns.get(column.name)):
            given = cells.values[lost.flags if cells.blank is None else lost.flags & ~cells.blank].tolist()
            if any(value != column.default * cells.denominator for value in given):
                return True
    return False
