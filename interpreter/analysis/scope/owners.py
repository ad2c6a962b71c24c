"""Which members ever belong to the owners that a run is narrowed to?"""

from collections.abc import Sequence

import numpy as np

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Array
from ...language.types import Kind, Type
from .model import Scope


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


def members_asked_for(scope: Scope) -> dict[Type, Array]:
    """The members that the scope is narrowed to, and those that ever belong to them."""
    schema, asked, read = scope.context.schema, scope.narrowing.entities, scope.amount.tables
    members = {type_: np.array(codes) for type_, codes in asked.items()}
    for entity in (each for each in schema.keys.values() if each.kind is Kind.ENTITY and each not in asked):
        chain = schema.owners(entity)
        for owner in (each for each in chain if each.type in asked):
            if owner.table in read and chain[0].table in read:
                owned = ever_owned(scope.context, entity, owner.type, asked[owner.type])
                if owned is not None:
                    members[entity] = owned
    return members
