"""Works out a long carry, such as a balance or a running cap, at little more than the cost of a sum.

`carry_steps` proposes every value of a stretch of periods. The column evaluator then works the formula once
over the rows that are needed, reading earlier periods from the proposal. If it gets the proposal back, that
is the answer, since each period rests only on earlier ones. That pass also reports whatever is missing.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ...language import tree
from ...language.diagnostics import WemrulesError
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from ..base.context import Context
from ..base.coverage import is_endless
from ..base.exact import Array, Exact
from ..base.faults import Unworkable
from ..base.operations import Undefined
from ..base.vectors import UNKNOWN, Environment, Frame, Vector, distinct_rows, fresh_frame
from .carry_abreast import FEWEST_SUBJECTS, StepsAbreast
from .carry_steps import CannotStep, CarrySteps, ColumnSource

# A shorter carry is as quick a period at a time.
SHORTEST = 24
_MOST_ROWS = 1 << 23
_MOST_PASSES = 6

Subject = tuple[int, ...]
Steps = CarrySteps | StepsAbreast
# Works a definition by column, given that its values from some instant on are only proposed.
Entering = Callable[[Frame, Environment, int], Vector]


class _Stretch:
    """The proposed values of a cycle of definitions, for some subjects over consecutive periods."""

    def __init__(self, steps: Steps, subjects: list[Subject]) -> None:
        self.steps, self.first, self.stop = steps, steps.first, steps.first + steps.length
        self.offsets = {subject: n * steps.length - steps.first for n, subject in enumerate(subjects)}
        self.columns: dict[str, Vector] = {}
        self.confirmed = {name: np.zeros(steps.grid.size, np.bool_) for name in steps.series}

    def column(self, env: Environment) -> Vector:
        own = env.definition
        if own.name not in self.columns:
            self.columns[own.name] = self.steps.column(own.name, own.type)
        return self.columns[own.name]


class Carries:
    """With no `enter`, it serves the scratch evaluator on which proposals are made, and confirms nothing."""

    def __init__(self, context: Context, scratch: Callable[[], ColumnSource], enter: Entering | None) -> None:
        self.context, self.scratch, self.enter = context, scratch, enter
        self.stretches: dict[tuple[Rulebook, frozenset[str]], list[_Stretch]] = {}
        self.declined: set[tuple[Rulebook, frozenset[str]]] = set()
        self.confirming = 0

    def known(self, frame: Frame, env: Environment) -> tuple[list[tuple[Frame, Vector]], Frame]:
        """The rows whose values can be had this way, with those values, and the rows that are left."""
        name = env.book, self.context.earlier.cycle(env.book, env.definition.name)
        parts: list[tuple[Frame, Vector]] = []
        for stretch in list(self.stretches.get(name, ())) if name not in self.declined else ():
            frame = self._read(stretch, frame, env, parts)
        if frame.size and name not in self.declined and not self.confirming:
            try:
                proposed = self._propose(frame, env, *name)
            except (CannotStep, Unworkable, Undefined, WemrulesError):
                # A fault may lie in a branch that no period takes. If not, it will be met again.
                self.declined.add(name)
            else:
                frame = frame if proposed is None else self._read(proposed, frame, env, parts)
        return parts, frame

    def _read(
        self, stretch: _Stretch, frame: Frame, env: Environment, parts: list[tuple[Frame, Vector]]
    ) -> Frame:
        periods = frame.get(env.period_slot)
        inside = (periods >= stretch.first) & (periods < stretch.stop)
        if not inside.any():
            return frame
        subjects, position = _subjects(frame, env)
        offsets = np.array([stretch.offsets.get(subject, NEVER) for subject in subjects])[position]
        inside &= offsets != NEVER
        rows = (offsets + periods)[inside]
        if not len(rows) or not self._confirm(stretch, rows, env):
            return frame
        values = stretch.column(env)[rows]
        parts.append((frame.where(inside), Vector(values.data, values.marks if np.any(values.marks) else 0)))
        return frame.where(~inside)

    def _propose(
        self, frame: Frame, env: Environment, book: Rulebook, cycle: frozenset[str]
    ) -> _Stretch | None:
        context, own, position = self.context, env.definition, env.definition.period_position
        assert position is not None
        period, periods = context.schema.period(own.signature[position]), frame.get(env.period_slot)
        begins = context.coverage.begins(book, own)
        if begins == -NEVER:
            return None
        timeline, subjects = context.timeline, _subjects(frame, env)[0]
        earliest = period.start(int(periods.min()))
        era_begins = timeline.era_span(timeline.era_at(earliest))[0]
        counted_from = max(begins, self._restart(book, cycle, earliest))
        first = max(period.containing(counted_from), period.containing(era_begins - 1) + 1)
        done = [
            each for each in self.stretches.get((book, cycle), ()) if each.offsets.keys() >= set(subjects)
        ]
        first = max([first, *(each.stop for each in done if each.stop <= periods.min())])
        length = int(periods.max()) + 1 - first
        if length < SHORTEST or length * len(subjects) > _MOST_ROWS:
            return None
        arguments = [np.repeat(np.array(key, np.int64), length) for key in zip(*subjects, strict=True)]
        arguments.insert(position, np.tile(np.arange(first, first + length), len(subjects)))
        steps = self._worked(cycle, *fresh_frame(book, own, arguments), length)
        self.stretches.setdefault((book, cycle), []).append(stretch := _Stretch(steps, subjects))
        return stretch

    def _restart(self, book: Rulebook, cycle: frozenset[str], instant: int) -> int:
        """A cap on each year needs nothing from before the start of the year that holds this instant."""
        definitions, calendar = [book.definition(name) for name in cycle], self.context.schema.calendar
        nodes = tree.walk(*(part for own in definitions for part in own.parts))
        sames = (node.binding.same for node in nodes if isinstance(node, tree.Aggregate))
        outer = [calendar.period(same.text) for same in sames if same]
        if any(map(is_endless, definitions)):
            return -NEVER
        return min((each.start(each.containing(instant)) for each in outer), default=-NEVER)

    def _worked(self, cycle: frozenset[str], grid: Frame, env: Environment, length: int) -> Steps:
        if len(cycle) == 1 and grid.size >= FEWEST_SUBJECTS * length:
            with suppress(CannotStep):
                abreast = StepsAbreast(self.scratch(), grid, env, length)
                abreast.work()
                return abreast
        steps = CarrySteps(self.scratch(), env.book, cycle, grid, env, length)
        steps.work()
        return steps

    def _confirm(self, stretch: _Stretch, rows: Array, env: Environment) -> bool:
        name, steps = env.definition.name, stretch.steps
        if self.enter is None or stretch.confirmed[name][rows].all():
            return True
        wanted = stretch.confirmed[name].copy()
        wanted[rows] = True
        rows = np.flatnonzero(steps.needs(name, wanted) & ~stretch.confirmed[name])
        before, agrees = stretch.confirmed, False
        self.confirming += 1
        try:
            agrees = self._settles(stretch, rows, env, self.enter)
        finally:
            self.confirming -= 1
            stretch.confirmed = stretch.confirmed if agrees else before
        if not agrees:
            self.declined.add((env.book, frozenset(steps.series)))
        return agrees

    def _settles(self, stretch: _Stretch, rows: Array, env: Environment, enter: Entering) -> bool:
        """Marks are carried too, but are not proposed. They are guessed until a pass leaves them alone."""
        steps, proposal, before = stretch.steps, stretch.column(env), stretch.confirmed
        marks, arguments = np.asarray(proposal.marks), [steps.grid.get(slot)[rows] for slot in steps.slots]
        unknown, own = marks & UNKNOWN, env.definition
        since = self.context.schema.instant(stretch.first, own.signature[own.period_position or 0])
        for attempt in range(_MOST_PASSES):
            stretch.confirmed = {name: each.copy() for name, each in before.items()}
            stretch.confirmed[env.definition.name][rows] = True
            result = enter(*fresh_frame(env.book, own, arguments), since)
            if np.any(_differ(result.data, proposal.data[rows]) & (unknown[rows] == 0)):
                return False
            if np.any((result.marks & UNKNOWN) != unknown[rows]):
                return False
            if np.all(result.marks == marks[rows]):
                return True
            marks[rows] = result.marks
            if not attempt:
                carried = np.bitwise_or.accumulate((marks & ~UNKNOWN).reshape(-1, steps.length), axis=1)
                marks[rows] = carried.ravel()[rows] | unknown[rows]
        return False


def _subjects(frame: Frame, env: Environment) -> tuple[list[Subject], Array]:
    position = env.definition.period_position
    keys = [frame.get(slot) for n, slot in enumerate(env.arguments) if n != position]
    distinct, which = distinct_rows(keys, frame.size)
    return list(zip(*(key.tolist() for key in distinct), strict=True)) or [()], which


def _differ(first: Exact | Array, second: Exact | Array) -> Array:
    if isinstance(first, Exact) and isinstance(second, Exact):
        return np.asarray((first - second).values != 0)
    return np.asarray(first != second)
