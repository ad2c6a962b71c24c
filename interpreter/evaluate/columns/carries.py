"""Works out a long carry, such as a balance or a running cap, at little more than the cost of a sum.

`carry_steps` proposes every value of a range of periods. The column evaluator then works the formula once
over the rows that are needed, reading earlier periods from the proposal. If it gets the proposal back, that
is the answer, since each period rests only on earlier ones. That pass also reports whatever is missing.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ...language.diagnostics import WemrulesError
from ...language.reads import reads
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from ..base.exact import Array, Exact
from ..base.faults import Unworkable
from ..base.operations import Undefined
from ..base.vectors import UNKNOWN, Environment, Frame, Vector, fresh_frame
from .carry_columns import FEWEST_SUBJECTS, CarryColumns
from .carry_steps import CannotStep, CarrySteps, ColumnSource

# A shorter carry is as quick a period at a time.
SHORTEST = 24
_MOST_ROWS = 1 << 23
_MOST_PASSES = 6

Subject = tuple[int, ...]
# The rules, and the definitions through which a value is carried from period to period.
Cycle = tuple[Rulebook, frozenset[str]]


class _Proposal:
    """The proposed values of a cycle of definitions, for some subjects over consecutive periods."""

    def __init__(self, steps: CarrySteps | CarryColumns, subjects: list[Subject]) -> None:
        self.steps = steps
        self.stop = steps.first + steps.length
        self.offsets = {subject: n * steps.length - steps.first for n, subject in enumerate(subjects)}
        self.confirmed = {name: np.zeros(steps.grid.size, np.bool_) for name in steps.columns}


class Carries:
    """Proposals are made on a `scratch` evaluator, which leaves no trace, and confirmed on `evaluator`."""

    def __init__(self, evaluator: ColumnSource, scratch: Callable[[], ColumnSource]) -> None:
        self.evaluator, self.context, self.scratch = evaluator, evaluator.context, scratch
        self.proposals: dict[Cycle, list[_Proposal]] = {}
        self.declined: set[Cycle] = set()
        self.is_scratch = False

    def propose_for(self, other: "Carries") -> None:
        """Makes these the carries of the other's scratch evaluator, which reads proposals unconfirmed."""
        self.proposals, self.declined, self.is_scratch = other.proposals, other.declined, True

    @property
    def confirming(self) -> bool:
        return self.evaluator.ranges.doubtful_from != NEVER

    def known(self, frame: Frame, env: Environment) -> tuple[list[tuple[Frame, Vector]], Frame]:
        """The rows whose values can be had this way, with those values, and the rows that are left."""
        cycle = env.book, env.book.cycle(env.definition.name)
        parts: list[tuple[Frame, Vector]] = []
        if cycle in self.declined:
            return parts, frame
        for proposal in list(self.proposals.get(cycle, ())):
            frame = self._read(proposal, frame, env, parts)
        if frame.size and cycle not in self.declined and not self.confirming:
            try:
                proposed = self._propose(frame, env, cycle[1])
            except (CannotStep, Unworkable, Undefined, WemrulesError):
                # A fault may lie in a branch that no period takes. If not, it will be met again.
                self.declined.add(cycle)
            else:
                frame = frame if proposed is None else self._read(proposed, frame, env, parts)
        return parts, frame

    def _read(
        self, proposal: _Proposal, frame: Frame, env: Environment, parts: list[tuple[Frame, Vector]]
    ) -> Frame:
        """Adds to `parts` the rows that the proposal is confirmed for, and returns the others."""
        periods = frame.get(env.period_slot)
        inside = (periods >= proposal.steps.first) & (periods < proposal.stop)
        if not inside.any():
            return frame
        subjects, position = _subjects(frame, env)
        offsets = np.array([proposal.offsets.get(subject, NEVER) for subject in subjects])[position]
        inside &= offsets != NEVER
        rows = (offsets + periods)[inside]
        if not len(rows) or not self._confirm(proposal, rows, env):
            return frame
        values = proposal.steps.columns[env.definition.name][rows]
        parts.append((frame.where(inside), Vector(values.data, values.marks if np.any(values.marks) else 0)))
        return frame.where(~inside)

    def _propose(self, frame: Frame, env: Environment, cycle: frozenset[str]) -> _Proposal | None:
        book, own, period = env.book, env.definition, env.period
        begins = self.context.coverage.begins(book, own)
        if begins == -NEVER:
            return None
        periods = frame.get(env.period_slot)
        subjects = _subjects(frame, env)[0]
        earliest = period.start(int(periods.min()))
        timeline = self.context.timeline
        era_begins = timeline.era_span(timeline.era_at(earliest))[0]
        counted_from = max(begins, _restart(book, cycle, earliest))
        first = max(period.containing(counted_from), period.containing(era_begins - 1) + 1)
        proposals = self.proposals.setdefault((book, cycle), [])
        for done in proposals:
            if done.offsets.keys() >= set(subjects) and done.stop <= periods.min():
                first = max(first, done.stop)
        length = int(periods.max()) + 1 - first
        if length < SHORTEST or length * len(subjects) > _MOST_ROWS:
            return None
        arguments = [np.repeat(np.array(key, np.int64), length) for key in zip(*subjects, strict=True)]
        arguments.insert(own.period_position or 0, np.tile(np.arange(first, first + length), len(subjects)))
        proposals.append(_Proposal(self._steps(cycle, *fresh_frame(book, own, arguments), length), subjects))
        return proposals[-1]

    def _steps(
        self, cycle: frozenset[str], grid: Frame, env: Environment, length: int
    ) -> CarrySteps | CarryColumns:
        if len(cycle) == 1 and grid.size >= FEWEST_SUBJECTS * length:
            with suppress(CannotStep):
                return CarryColumns(self.scratch(), grid, env, length)
        return CarrySteps(self.scratch(), cycle, grid, env, length)

    def _confirm(self, proposal: _Proposal, rows: Array, env: Environment) -> bool:
        """Whether the column evaluator agrees with these rows of the proposal, and all that they rest on."""
        name, steps, before = env.definition.name, proposal.steps, proposal.confirmed
        if self.is_scratch or before[name][rows].all():
            return True
        wanted = before[name].copy()
        wanted[rows] = True
        rows = np.flatnonzero(steps.needs(name, wanted) & ~before[name])
        # Nothing that rests on a proposal may be remembered until it is confirmed.
        ranges = self.evaluator.ranges
        doubtful_from = ranges.doubtful_from
        ranges.doubtful_from = min(doubtful_from, env.period.start(steps.first))
        agrees = False
        try:
            agrees = self._agrees(proposal, rows, env)
        finally:
            ranges.doubtful_from = doubtful_from
            if not agrees:
                proposal.confirmed = before
        if not agrees:
            self.declined.add((env.book, frozenset(steps.columns)))
        return agrees

    def _agrees(self, proposal: _Proposal, rows: Array, env: Environment) -> bool:
        """Marks are carried too, but are not proposed. They are guessed until a pass leaves them alone."""
        own, steps, before = env.definition, proposal.steps, proposal.confirmed
        proposed = steps.columns[own.name]
        marks = np.asarray(proposed.marks)
        unknown = marks[rows] & UNKNOWN
        arguments = steps.grid.at(rows).get_all(steps.slots)
        for attempt in range(_MOST_PASSES):
            proposal.confirmed = {name: each.copy() for name, each in before.items()}
            proposal.confirmed[own.name][rows] = True
            result = self.evaluator.calls.enter(*fresh_frame(env.book, own, arguments))
            differs = _differ(result.data, proposed.data[rows]) & (unknown == 0)
            if np.any(differs | ((result.marks & UNKNOWN) != unknown)):
                return False
            if np.all(result.marks == marks[rows]):
                return True
            marks[rows] = result.marks
            if not attempt:
                carried = np.bitwise_or.accumulate((marks & ~UNKNOWN).reshape(-1, steps.length), axis=1)
                marks[rows] = carried.ravel()[rows] | unknown
        return False


def _restart(book: Rulebook, cycle: frozenset[str], instant: int) -> int:
    """When the carry last started afresh: for a cap on each year, the start of this instant's year."""
    used = reads(*map(book.definition, cycle))
    if used.looks_back_endlessly:
        return -NEVER
    outer = [book.schema.calendar.period(each.same.text) for each in used.bindings if each.same]
    return min((each.start(each.containing(instant)) for each in outer), default=-NEVER)


def _subjects(frame: Frame, env: Environment) -> tuple[list[Subject], Array]:
    """The distinct arguments other than the period, and which of them each row has."""
    position = env.definition.period_position
    distinct, which = frame.distinct(slot for n, slot in enumerate(env.arguments) if n != position)
    return list(zip(*(key.tolist() for key in distinct), strict=True)) or [()], which


def _differ(first: Any, second: Any) -> Any:
    return (first - second).values != 0 if isinstance(first, Exact) else first != second
