"""A file has a heading that is not read, and lacks a column that the working asked for.

For example, `Expires On` is not `expires`, so no guarantee would ever expire. A column with values and no
heading is treated in the same way. To have it read, name it under `columns:` in `sources.yaml`. If it is
something else, list it under `ignore:`.
"""

from collections.abc import Iterator

from ....facts.tables.unread_headings import headings_missed
from ....language.diagnostics import (
    Diagnostic,
)
from ...account.input_audit import InputAudit


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    return headings_missed(audit.facts, audit.declared)
