"""Two names are one letter apart, and may be the same name mistyped.

For example, `BANKSIA` and `BANKSA` are both given as owners. Or a name has just one row, which would carry on
the rows of a name that is a letter from it. If they are the same, spell them alike.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ....facts.tables.entity_members import one_slip_apart
from ....facts.tables.index import ALWAYS
from ....language.diagnostics import (
    Diagnostic,
)
from ...account.input_audit import InputAudit
from ...account.keyed_rows import KeyedRows
from ..common import table_warning

_SHORTEST_NAME = 3


def check(audit: InputAudit) -> Iterator[Diagnostic]:
    for table in audit.tables:
        yield from _stray_names(table.rows, [each.rows for each in audit.tables if each is not table])


def _stray_names(rows: KeyedRows, others: Sequence[KeyedRows]) -> Iterator[Diagnostic]:
    """Many true names are a letter apart, so it takes more to be a stray.

    It has one row and none in the `others`, and that row would carry on the rows of the name that it is like.
    """
    if len(rows.entities) != 1 or not (rows.periods or rows.table.keyed.starts is not None):
        return
    facts = rows.facts
    column, entity, codes = rows.entities[0]
    if (rows.name, column) not in facts.schema.entities[entity.name].listed_in:
        return
    names = facts.members(entity.name)
    is_lone = np.bincount(codes, minlength=len(names)) == 1
    if not is_lone.any():
        return
    for other in others:
        for its_codes in (found for _, type_, found in other.entities if type_ == entity):
            is_lone[its_codes] = False
    position = {name: code for code, name in enumerate(names)}
    lone = [names[code] for code in np.flatnonzero(is_lone).tolist()]
    for name, near in one_slip_apart(lone, names if lone else (), shortest=_SHORTEST_NAME):
        row, theirs = (np.flatnonzero(codes == position[each]) for each in (name, near))
        start, their_starts = rows.times(row)[0][0], rows.times(theirs)[0]
        is_first = not len(theirs) or start == ALWAYS or start < their_starts.min()
        if start not in their_starts and not (is_first and (not rows.periods or len(theirs) < 2)):
            yield table_warning(
                facts,
                rows.name,
                f"{name!r} has just one row, in {rows.table.source}, and is taken to be "
                f"different from {near!r}, though one letter tells them apart",
                code="similar-names",
                places=rows.places(row, column),
                names=[name, near],
                remedy=f"if they are one {facts.schema.key_of(entity)}, spell them alike",
            )
