"""Rows were skipped by `unlisted: skip`, but the figures of those who are listed depend on them.

For example, a share is divided by a total over everyone, and the total lacks the skipped rows. Or the skipped
rows name someone who is listed. It is also given if a layout, and not your `sources.yaml`, says to skip
them. List their subjects too.
"""

from collections.abc import Iterator

import numpy as np

from ....facts.tables.unlisted_rows import UnlistedRows
from ....language.diagnostics import (
    Diagnostic,
    counted,
)
from ....language.types import Kind
from ...account.input_audit import InputAudit
from ...account.keyed_rows import KeyedRows
from ...account.unreadable import SKIPPED
from ..common import listed, table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for lost in audit.lost(SKIPPED):
        rows, entry = lost.rows, lost.entry
        why = _listed_names_in(rows)
        if not why and any(rows.name in reach.across_everyone for reach in audit.reaches):
            why = "a total over everyone is taken from that table, and it lacks them"
        if not why and rows.facts.settings(rows.name).text("unlisted") != "skip":
            why = "they may belong in this result"
        if why:
            message = (
                f"{counted(entry.rows, 'row')} of {rows.name} for {listed(entry.names)} "
                f"{'is' if entry.rows == 1 else 'are'} skipped as unlisted, but {why}"
            )
            yield table_warning(
                rows.facts,
                rows.name,
                message,
                code="skipped-rows",
                remedy="list them too",
                places=lost.places,
                names=entry.names,
            )


def _listed_names_in(rows: KeyedRows) -> str:
    """Says which listed members the skipped rows name, in a column that was read; "" if none."""
    sheet, use = rows.table.where, rows.table.use
    assert isinstance(sheet, UnlistedRows)
    for column in reversed(rows.declared.columns):
        if column.type.kind is Kind.ENTITY and use and column.name in use.columns:
            written = sheet.whole.words(column.name).spelt(np.flatnonzero(~sheet.kept))
            if named := set(written) & set(rows.facts.members(column.type.name)):
                return f"they name {listed(sorted(named))} as their {column.name}"
    return ""
