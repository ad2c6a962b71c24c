"""A member was asked for together with an owner that it never has, so the result is nothing.

For example, the run is narrowed to one company, and to a site that belongs to another. Leave one of them out.
"""

from collections.abc import Iterator

from ....language.diagnostics import (
    Diagnostic,
    warning,
)
from ...scope.owners import ever_owned
from ...settlement.settle import Evaluation


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    context, wanted = evaluation.scope.context, evaluation.scope.narrowing.entities
    for entity, members in wanted.items():
        for owner in (column.type for column in context.schema.owners(entity) if column.type in wanted):
            theirs = ever_owned(context, entity, owner, wanted[owner])
            owners = " or ".join(context.text(each, owner) for each in wanted[owner])
            for name in (
                context.text(each, entity) for each in members if theirs is not None and each not in theirs
            ):
                yield warning(
                    f"{name} does not belong to {owners} in these facts",
                    code="member-of-another-owner",
                    names=(name,),
                )
