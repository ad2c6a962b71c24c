"""The way from one version of the rules to another, one amendment at a time."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from attrs import frozen

from ...timeline.model import Version, is_within
from ...timeline.resolving.timeline import Timeline
from ..scope.amounts import amount_in


@frozen
class Move:
    """Applying or undoing one amendment, or several whose rules cannot be worked apart.

    `timeline` is the rules after it. `superseded` holds its wording that never takes effect, each with the
    change that takes its place.
    """

    amendments: tuple[str, ...]
    undone: bool
    timeline: Timeline
    superseded: tuple[tuple[Version, Version], ...]


def moves(before: Timeline, after: Timeline, asked: str) -> list[Move]:
    """Undoes what `after` lacks, latest first, and then applies what it adds, in legal order."""
    shared = before.varied({c: max(before.starts[c], after.starts[c]) for c in before.changes})
    back, forth = list(_forward(shared, before, asked)), list(_forward(shared, after, asked))
    earlier = [shared, *(move.timeline for move in back)]
    undoing = [
        Move(m.amendments, True, timeline, m.superseded) for m, timeline in zip(back, earlier, strict=False)
    ]
    return [*reversed(undoing), *forth]


def _forward(first: Timeline, last: Timeline, asked: str) -> Iterator[Move]:
    pending = [change for change in last.changes if last.starts[change] != first.starts[change]]
    successors = _successors(pending)
    groups = [list(group) for _, group in groupby(pending, lambda change: change.amendment)]
    reached: set[Version] = set()
    waiting: list[Version] = []
    for group in groups:
        reached.update(group)
        waiting += group
        applied = {change for change in reached if successors.get(change, change) in reached}
        timeline = last if group is groups[-1] else _workable(first, last, applied, asked)
        if timeline is not None:
            superseded = tuple((change, successors[change]) for change in waiting if change in successors)
            yield Move(tuple(dict.fromkeys(c.amendment for c in waiting)), False, timeline, superseded)
            waiting = []


def _successors(changes: Sequence[Version]) -> dict[Version, Version]:
    """Wording that is superseded at the instant it commences, with the last change that does so."""
    found = {}
    for _, group in groupby(changes, lambda change: change.commences):
        together = list(group)
        for position, change in enumerate(together):
            clause = change.clause
            for later in together[position + 1 :]:
                if later.new_number and is_within(clause, later.clause):
                    clause = later.renumbered(clause)
                elif (
                    later.amendment != change.amendment and later.displaces(clause) and not change.new_number
                ):
                    found[change] = later
    return {change: later for change, later in found.items() if change.sets_wording or later.sets_wording}


def _workable(first: Timeline, last: Timeline, applied: set[Version], asked: str) -> Timeline | None:
    """The rules with these changes, unless the amount cannot be worked under them.

    A repeal waits while wording that is about to go still uses what it repeals.
    """
    for _ in range(len(applied) + 1):
        timeline = first.varied({c: (last if c in applied else first).starts[c] for c in first.changes})
        books = [(timeline.book(era), name) for era, name in amount_in(timeline, asked).names.items()]
        faults = [problem for book, name in books for problem in book.problems([name])]
        if not faults:
            return timeline
        absent = {name for each in faults if each.code == "absent-reference" for name in each.names}
        needed = {
            provision.latest
            for book, _ in books
            for provision in book.provisions.values()
            if not provision.in_force
            and any(formula.name in absent for formula in provision.wording.formulas)
        }
        if not needed & applied:
            break
        applied = applied - needed
    return None
