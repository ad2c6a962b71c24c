"""Where another amendment commences with the one previewed, the rules without it are not the day before's."""

from collections.abc import Collection

from ...timeline.model import Amendment
from ...timeline.resolving.timeline import NEVER, Timeline
from ..browse.dependents import downstream
from ..compare.effects import Labelled
from .baseline import turn_of


def day_before(
    without: Timeline, subject: Amendment, reached: Collection[str]
) -> tuple[Labelled, tuple[str, ...], set[str]] | None:
    """Those rules, the amendments that commence with it, and the amounts that both it and they reach."""
    instant = turn_of(subject)[0]
    others = [c for c in without.changes if c.commences == instant and without.starts[c] != NEVER]
    if not others:
        return None
    earlier = without.varied(without.starts | dict.fromkeys(others, NEVER))
    own = {*reached, *(formula.name for change in subject.versions for formula in change.formulas)}
    shared = own.intersection(each.name for each in downstream(earlier, without))
    names = tuple(dict.fromkeys(change.amendment for change in others))
    return (
        ((f"the rules without {subject.id} or {' or '.join(names)}", earlier), names, shared)
        if shared
        else None
    )
