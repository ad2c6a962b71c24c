"""A value that is supplied on both sides hides any revision to the facts that its formula reads."""

from collections.abc import Iterator, Sequence

from ....language.diagnostics import Diagnostic, counted, warning
from ....timeline.resolving.timeline import Timeline
from ...account.model import Account
from ...scope.amounts import amount_in
from .matching import RevisedRows


def supplied_over_revisions(
    timeline: Timeline, accounts: Sequence[Account | None], revisions: Sequence[RevisedRows]
) -> Iterator[Diagnostic]:
    """`accounts` are those of the two sides, and `revisions` those that moved nothing."""
    old, new = (
        {s.amount: s for s in (each.supplied if each else ()) if s.replaces_formula} for each in accounts
    )
    for name in (name for name in new if name in old):
        read = amount_in(timeline, name).reads.columns
        hidden = [
            each.label
            for each in revisions
            if len(each)
            and not each.pair.is_supplied
            and any(c.table == each.pair.table.name and each.column in ("", c.name) for c in read)
        ]
        if hidden:
            yield warning(
                f"{name} is supplied on both sides ({counted(new[name].rows, 'value')}, the first at "
                f"{new[name].place}), so there it does not follow the revisions to {', '.join(hidden)}",
                code="values-hide-revisions",
                hint="take those rows out of the supplied table, to have them worked from the facts",
                table="supplied",
                names=(name,),
            )
