"""What the working went without, in the tables that declare an `estimate`."""

from collections.abc import Iterator

import numpy as np

from ...language.diagnostics import counted
from .model import RowlessMembers
from .table_audit import TableAudit


def lacks_something(table: TableAudit) -> bool:
    """The last flag stands for a row that was looked for and is not there."""
    return any(use.rows[-1] or any(each.any() for each in use.defaulted.values()) for use in table.uses)


def rowless_members(table: TableAudit) -> Iterator[RowlessMembers]:
    """The members asked for that have no row in some of the periods covered, grouped by how many."""
    rows, selection = table.rows, table.selections[-1]
    if rows.periods is None or len(rows.entities) != 1:
        return
    (period, _), (_, entity, codes) = rows.periods, rows.entities[0]
    periods = sum(int(period.containing(b - 1) - period.containing(a)) + 1 for a, b in selection.windows)
    names = rows.facts.members(entity.name)
    lacking = periods - np.bincount(codes[selection.inside], minlength=len(names))
    groups: dict[int, list[str]] = {}
    for code in selection.reach.members.get(entity, range(len(names))):
        if lacking[code]:
            groups.setdefault(int(lacking[code]), []).append(names[code])
    for count, members in sorted(groups.items(), reverse=True):
        when = "" if count == periods else f"{count:,} of {counted(periods, period.label)}"
        yield RowlessMembers(table=rows.name, names=tuple(members), when=when)
