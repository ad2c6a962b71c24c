"""Which members ever belong to the owners that a run is narrowed to?"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Array
from ...evaluate.lines.labels import Narrowing
from ...language.diagnostics import Diagnostic, warning
from ...language.types import Type


def ever_owned(context: Context, entity: Type, owner: Type, owners: Sequence[int]) -> Array | None:
    """The members that belong to one of `owners` at any time; None if the facts do not say."""
    chain = context.schema.owners(entity)
    found: Array = np.asarray(owners)
    for column in reversed(chain[: [each.type for each in chain].index(owner) + 1]):
        table = context.facts.table(column.table)
        owned = table and table.cells(context.schema.tables[column.table].keys[0].name)
        if not (table and owned and (named := table.cells(column.name))):
            return None
        found = owned.values[np.isin(named.values, found)]
    return found


def mismatched(context: Context, narrowing: Narrowing) -> Iterator[Diagnostic]:
    """A member asked for together with an owner that it never has would otherwise just come to zero."""
    wanted = narrowing.entities
    for entity, members in wanted.items():
        for owner in (column.type for column in context.schema.owners(entity) if column.type in wanted):
            theirs = ever_owned(context, entity, owner, wanted[owner])
            names = " or ".join(context.text(each, owner) for each in wanted[owner])
            for member in (each for each in members if theirs is not None and each not in theirs):
                yield warning(f"{context.text(member, entity)} does not belong to {names} in these facts")
