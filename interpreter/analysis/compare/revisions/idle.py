"""Finds the revisions that moved nothing: those without which the revised facts give the same values.

Trying each alone would take a run for each. So the lines that the steps move suggest which revisions are
idle, and one run without them all confirms it.
"""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np
from attrs import frozen

from ....evaluate.base.exact import Array
from ....evaluate.base.vectors import distinct_rows
from ....language.diagnostics import WemrulesError
from ....language.types import Kind
from ...settlement.totals import Totals
from .matching import RevisedRows
from .stages import Stages, Stride, Waypoint, end_to_end, without_zeros

# What is still in doubt is tried one revision at a time, if there are few and a run is quick.
_MOST_TRIED_SINGLY, _FEW_LINES = 24, 20_000


@frozen
class Footprint:
    """What one step moved: its lines, and whether any value."""

    revisions: Sequence[RevisedRows]
    lines: Totals
    moves: bool


def footprint(stride: Stride, width: int) -> Footprint:
    """`width` counts the keys of a line."""

    def net(parts: Sequence[Totals]) -> Totals:
        both = end_to_end(parts, width)
        return without_zeros(Totals.of(both.keys, both.values))

    # Chunks that cover the same periods mostly cancel, which is quicker done a chunk at a time.
    undone = (Totals(each.keys, -each.values) for each in stride.before.lines)
    pairs = zip_longest(undone, stride.after.lines, fillvalue=end_to_end([], width))
    lines = net([net(pair) for pair in pairs])
    moves = bool(len(lines.values)) or not stride.after.has_values_of(stride.before.values)
    return Footprint(stride.revisions, lines, moves)


def idle_revisions(
    stages: Stages, steps: Sequence[Footprint], last: Waypoint
) -> tuple[dict[RevisedRows, Array], bool]:
    """For each set of revisions, which of them moved nothing; and whether some of the rest went untried.

    A step that moves always keeps one.
    """
    every = [each for step in steps for each in step.revisions]
    step_of = np.repeat(np.arange(len(steps)), [sum(map(len, step.revisions)) for step in steps])
    moves = np.array([step.moves for step in steps], np.bool_)

    def parted(flags: Array) -> dict[RevisedRows, Array]:
        return dict(zip(every, np.split(flags, np.cumsum([len(each) for each in every])), strict=False))

    def is_confirmed(idle: Array) -> bool:
        if (moves & (np.bincount(step_of[~idle], minlength=len(steps)) == 0)).any():
            return False
        try:
            made = [each[~flags] for each, flags in parted(idle).items()]
            return last.has_values_of(stages.values(stages.side(made)))
        except WemrulesError:
            return False

    if not moves.any():
        return parted(np.ones(len(step_of), np.bool_)), False
    idle, refuted = np.zeros(len(step_of), np.bool_), list[Array]()
    for guess in _guesses(stages, steps):
        if not guess.any():
            continue
        if not any(np.array_equal(guess, each) for each in refuted) and is_confirmed(guess):
            idle = guess
            break
        refuted.append(guess)

    def try_without(group: Array) -> None:
        trial = idle.copy()
        trial[group] = True
        if not idle[group].all() and is_confirmed(trial):
            idle[group] = True

    def doubtful() -> Array:
        """A step that moves needs its last revision, so that one is not in doubt."""
        is_last = moves & (np.bincount(step_of[~idle], minlength=len(steps)) == 1)
        return np.flatnonzero(~idle & ~is_last[step_of])

    if sum(len(each.values) for each in (*last.lines, last.values.totals)) <= _FEW_LINES:
        # The latest first, since an added row may be needed only by a later one.
        for step in np.flatnonzero(~moves)[::-1]:
            try_without(np.flatnonzero(step_of == step))
        if len(doubtful()) <= _MOST_TRIED_SINGLY:
            for single in doubtful()[::-1, None]:
                try_without(single)
            return parted(idle), False
    return parted(idle), bool(len(doubtful()))


def _guesses(stages: Stages, steps: Sequence[Footprint]) -> Iterator[Array]:
    """Boldest first.

    A revision may matter only once a later one is made. One member's facts may move another's lines, and one
    period's facts a later period's.
    """
    keys, schema = stages.line_keys, stages.pair.schema
    entities = [key for key in keys if schema.keys[key].kind is Kind.ENTITY]

    def apart(by: Sequence[str], *, with_later: bool = True) -> Array:
        flags = []
        for at, step in enumerate(steps):
            moved = end_to_end([each.lines for each in steps[at : None if with_later else at + 1]], len(keys))
            flags += [~_shares_keys(stages, each, moved, by) for each in step.revisions]
        return np.concatenate(flags)

    yield apart(keys, with_later=False)
    yield (own_line_stays := apart(keys))
    period_stays, member_stays = apart([key for key in keys if key not in entities]), apart(entities)
    yield period_stays | (own_line_stays & ~member_stays)
    yield period_stays
    yield member_stays


def _shares_keys(stages: Stages, revisions: RevisedRows, moved: Totals, by: Sequence[str]) -> Array:
    """Whether each revision has a moved line that agrees with it in those of these keys that it has."""
    schema, size, columns = stages.pair.schema, len(revisions), []
    own = dict(zip((key.type for key in revisions.pair.table.keys), revisions.keys(), strict=True))
    for key in by:
        type_ = schema.keys[key]
        codes = own.get(type_)
        for other in own if codes is None and type_.kind is Kind.PERIOD else ():
            if other.kind is Kind.PERIOD and schema.period(other).size < schema.period(type_).size:
                codes = schema.period(type_).containing(schema.instant(own[other], other))
        if codes is not None:
            columns.append(np.concatenate([codes, moved.keys[stages.line_keys.index(key)]]))
    position = distinct_rows(columns, size + len(moved.values))[1]
    is_moved = np.zeros(len(position), np.bool_)
    is_moved[position[size:]] = True
    found: Array = is_moved[position[:size]]
    return found
