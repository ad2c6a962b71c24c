"""Standing data changes within a period whose formula reads just one value, so the first value is taken.

For example, a site is sold on the 15th, and a monthly amount goes wholly to its first owner. Date the change
from the start of a period.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    capped,
)
from ...account.input_audit import InputAudit
from ..common import table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for context in (each.context for each in audit.reaches):
        changes: dict[str, list[str]] = {}
        for column, keys, period, ordinal in context.changed_within:
            types = [key.type for key in context.schema.tables[column.table].keys]
            subject = context.subject(column.fact, types, keys)
            changes.setdefault(column.table, []).append(
                f"{subject} in the {period.label} {period.text(ordinal)}"
            )
        for table, texts in sorted(changes.items()):
            yield table_warning(
                audit.facts,
                table,
                "standing data changes within a period, whose formula reads just one value: "
                + "; ".join(capped(sorted(texts), 6)),
                code="changes-within-a-period",
                remedy="the whole period takes the first value; date the change from the start of one",
            )
