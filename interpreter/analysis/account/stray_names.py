"""A name that is mistyped in one row of the table that lists it, and so makes a new member."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...facts.tables.entity_members import one_slip_apart
from ...facts.tables.factset import OpenFacts
from ...facts.tables.index import ALWAYS
from .keyed_rows import KeyedRows
from .unreadable import Omission

_SHORTEST_NAME = 3


def stray_names(rows: KeyedRows, facts: OpenFacts, others: Sequence[KeyedRows]) -> Iterator[Omission]:
    """Many true names are a letter apart, so it takes more to be a stray.

    It has one row and none in the `others`, and that row would carry on the rows of the name that it is like.
    """
    if len(rows.entities) != 1 or not (rows.periods or rows.table.keyed.starts is not None):
        return
    column, entity, codes = rows.entities[0]
    if (rows.name, column) not in facts.schema.entities[entity.name].listed_in:
        return
    names = facts.members(entity.name)
    is_lone = np.bincount(codes, minlength=len(names)) == 1
    for other in others if is_lone.any() else ():
        for its_codes in (found for _, type_, found in other.entities if type_ == entity):
            is_lone[its_codes] = False
    position = {name: code for code, name in enumerate(names)}
    lone = [names[code] for code in np.flatnonzero(is_lone).tolist()]
    for name, near in one_slip_apart(lone, names if lone else (), shortest=_SHORTEST_NAME):
        row, theirs = (np.flatnonzero(codes == position[each]) for each in (name, near))
        start, their_starts = rows.times(row)[0][0], rows.times(theirs)[0]
        is_first = not len(theirs) or start == ALWAYS or start < their_starts.min()
        if start not in their_starts and not (is_first and (not rows.periods or len(theirs) < 2)):
            yield Omission(
                table=rows.name,
                kind="similar-names",
                message=f"{name!r} has just one row, in {rows.table.source}, and is taken to be "
                f"different from {near!r}, though one letter tells them apart",
                places=[rows.table.origin(int(row[0]), column)],
                remedy=f"if they are one {facts.schema.key_of(entity)}, spell them alike",
            )
