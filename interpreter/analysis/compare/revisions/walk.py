"""The way from one set of facts to another, one input at a time."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from attrs import frozen

from ....evaluate.base.exact import Array
from ....language.types import Kind
from ...scope.model import Scope
from ..changes import Changes, changes
from ..versions import Settled, Side, under
from .blend import ReadyFacts
from .cells import RevisedCells, WatchedFacts
from .fact_pair import FACTS_LABELS, FactPair, inputs_read, opened
from .idle import footprint, idle_revisions
from .matching import NEW, OLD, RevisedRows
from .stages import Stages

JOINED_BY = " + "
# What is left if no cell or row explains it, as when one side has an empty table that the other lacks.
_OTHER = "tables that are absent"


@frozen
class InputStep:
    """One step on the way from the original facts to the revised.

    Attributes:
        input: `table.column`, `table: added rows` or `table: removed rows`. Several are joined by ` + ` if
            the facts between them cannot be worked.
        revisions: How many cells or rows it revises.
        moved_nothing: How many of those were found to leave every value as it is, whether made or not.
        change: What the step adds to the total; None if the amount has no total.
    """

    input: str
    revisions: int
    moved_nothing: int
    change: Fraction | None


class RevisionWalk:
    """The two ends, under the rules at `position` in the pair's versions, and the steps between them.

    Once they are taken, `idle` holds the revisions that the amount can read, but that moved nothing.
    `more_may_be_idle` says that there were too many others to try each one.
    """

    def __init__(
        self, pair: FactPair, position: int, ends: Sequence[Side], by: Sequence[str], model: Scope
    ) -> None:
        self._pair, self._position, self._model = pair, position, pair.spelling(model)
        self.idle: list[RevisedRows] = []
        self.more_may_be_idle = False
        read = inputs_read(pair.versions[position][1], pair.question.amount)

        def is_read(each: RevisedRows) -> bool:
            columns = read.get(each.pair.table.name)
            return each.pair.is_supplied or (columns is not None and each.column in {"", *columns})

        self._steps, self._unread = list[list[RevisedRows]](), list[list[RevisedRows]]()
        for step in pair.revisions():
            (self._steps if is_read(step[0]) else self._unread).append(step)
        types = {key.type for step in self._steps for each in step for key in each.pair.table.keys}
        self.stages = Stages(
            pair, position, by, [side.scope for side in ends if side.scope] or [model], types
        )
        with under(FACTS_LABELS[OLD]):
            self.first = self.stages.stage(ends[OLD])
        with under(FACTS_LABELS[NEW]):
            self.last = self.stages.stage(ends[NEW])

    def take(
        self, *, has_total: bool, is_one_value: bool
    ) -> tuple[list[tuple[InputStep, Changes]], RevisedCells]:
        """Each step with the rows that it changes, and the revisions: for one value, those that it reads."""
        moved: list[tuple[Sequence[RevisedRows], Settled, Settled]] = []
        footprints = []
        for stride in self.stages.strides(self._steps, self.first, self.last):
            moved.append((stride.revisions, stride.before.shown, stride.after.shown))
            footprints.append(footprint(stride, len(self.stages.line_keys)))
        if not moved and changes(self.first.shown, self.last.shown, self._model).changed:
            moved.append(([], self.first.shown, self.last.shown))
        moved += [(step, self.last.shown, self.last.shown) for step in self._unread]
        read, self.more_may_be_idle = idle_revisions(self.stages, footprints, self.last)
        self.idle = [each[flags] for each, flags in read.items()]
        idle = read | {each: np.ones(len(each), np.bool_) for step in self._unread for each in step}
        steps = [
            (
                InputStep(
                    input=JOINED_BY.join(dict.fromkeys(each.label for each in revisions)) or _OTHER,
                    revisions=sum(map(len, revisions)),
                    moved_nothing=sum(int(idle[each].sum()) for each in revisions),
                    change=now.totals.values.total() - was.totals.values.total() if has_total else None,
                ),
                changes(was, now, self._model).changed,
            )
            for revisions, was, now in moved
        ]
        listed = list(idle.items())
        if is_one_value:
            watched = self._watched()
            wanted = {each: _behind_the_value(each, flags, watched) for each, flags in read.items()}
            listed = [(each[chosen], read[each][chosen]) for each, chosen in wanted.items()]
        return steps, RevisedCells(listed, self._model.context)

    def _watched(self) -> list[WatchedFacts]:
        pair = self._pair
        watched = [WatchedFacts(opened(each, pair.versions[self._position][1]).facts) for each in pair.facts]
        for facts, tables in zip(pair.facts, watched, strict=True):
            self.stages.values(pair.sides(ReadyFacts(facts, tables))[self._position])
        return watched


def _behind_the_value(revisions: RevisedRows, idle: Array, watched: Sequence[WatchedFacts]) -> Array:
    """A row that lists a member or names its owner can move a value without being looked up."""
    seen: Array = watched[OLD].looked_up(revisions, revisions.old_rows)
    seen |= watched[NEW].looked_up(revisions, revisions.new_rows)
    is_timed = any(key.type.kind is Kind.PERIOD for key in revisions.pair.table.keys)
    return seen if is_timed and (seen & ~idle).any() else seen | ~idle
