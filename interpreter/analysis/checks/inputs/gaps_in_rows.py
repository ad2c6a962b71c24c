"""A table with an `estimate` has rows for a member in some of the periods covered, and not in others.

For example, a year of prices lies beside one month of readings, so the other months count as nothing. Add the
rows, or narrow the run with `--from` and `--to`.
"""

from collections.abc import Iterator

from ....language.diagnostics import Diagnostic, capped
from ...account.input_audit import InputAudit
from ..common import listed, table_warning


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for name, table in audit.declared.items():
        if gaps := [each for each in audit.rowless if each.table == name and each.when]:
            yield table_warning(
                audit.facts,
                name,
                f"the {name} table has gaps. {table.estimate}",
                code="gaps-in-rows",
                remedy="add the rows or ask for fewer days",
                names=[member for each in gaps for member in each.names],
                details=capped([f"no row in {each.when}: {listed(each.names)}" for each in gaps], 5),
            )
