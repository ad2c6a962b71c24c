"""An optional table is absent, and the working looked in it, so the result takes it as empty.

For example, with no table of exemptions, no one is exempt. There is no warning for a table of links, such as
from parts to their group, if each subject has readings of its own and none is left over. Add the table, even
with no rows, or put `absent: yes` under its name in `sources.yaml`. Nor is there one for a table with
an `estimate`, as the result then says at its top what is missing.
"""

from collections.abc import Iterator

import numpy as np

from ....language import tree
from ....language.diagnostics import (
    Diagnostic,
    capped,
    warning,
)
from ....language.reads import reads
from ....language.schema import Table
from ...account.input_audit import InputAudit
from ...account.table_audit import TableAudit


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for table in filter(audit.is_sought, audit.absent_tables()):
        settings = audit.facts.settings(table.name)
        if settings.flag("absent") or table.estimate or _has_nothing_to_link(table, audit):
            continue
        taken = [
            f"{column.name} is {audit.context.text(column.default, column.type)}"
            for column in table.columns
            if column.default is not None and column in audit.reads.columns
        ]
        outcome = f": {' and '.join(capped(taken, 4))} throughout" if taken else ""
        yield warning(
            f"the facts have no {table.name} table, so the result takes it as empty{outcome}",
            code="absent-table",
            hint=settings.hint("add it, even with no rows", "absent: yes"),
            table=table.name,
        )


def _has_nothing_to_link(table: Table, audit: InputAudit) -> bool:
    """Whether the facts show that a table of links is rightly absent.

    Such a table only says whose rows to read in other tables. Had it been lost, the rows that it led to would
    be left over. So it is not missed if each subject was measured by rows of its own, and no others were.
    """
    linking = [each for each in audit.definitions if table.name in reads(each).tables]
    read = reads(*linking)
    links = {node.fact for node in read.of(tree.Related)}
    look_ups: list[tree.Fact | tree.HasRow] = [*read.of(tree.Fact), *read.of(tree.HasRow)]
    if not linking or any(node.table.name == table.name and node not in links for node in look_ups):
        return False  # it holds values of its own
    elsewhere = reads(*(each for each in audit.definitions if each not in linking)).tables
    for definition in linking:
        timed = [
            t for name, t in audit.written.items() if name in reads(definition).tables and t.rows.periods
        ]
        if not timed or any(each.rows.name in elsewhere or _has_rows_left_over(each) for each in timed):
            return False
    return True


def _has_rows_left_over(table: TableAudit) -> bool:
    """Whether some row went unused in a period for which another was used."""
    assert table.rows.periods is not None
    ordinals = table.rows.periods[1]
    return not table.used.any() or bool(np.isin(ordinals[~table.used], ordinals[table.used]).any())
