"""Finds the revisions that moved nothing: those that their step can leave out with no change to any value.

Trying each alone would take a run for each. So the lines that a step moves suggest which revisions are idle,
and one run without them all confirms it.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ....evaluate.exact import Array
from ....evaluate.vectors import distinct_rows
from ....language.diagnostics import WemrulesError
from ....language.types import Kind
from ...running.totals import Totals
from .matching import Revisions
from .stages import Stages, Stride, end_to_end

# What is still in doubt is tried one revision at a time, if there are few and a run is quick.
_MOST_TRIED_SINGLY, _FEW_LINES = 20, 20_000


def idle_revisions(stages: Stages, stride: Stride) -> list[Array]:
    """For each of the step's sets of revisions, which of them moved nothing."""
    sizes = [len(each) for each in stride.revisions]

    def parted(flags: Array) -> list[Array]:
        return np.split(flags, np.cumsum(sizes)[:-1])

    def is_confirmed(idle: Array) -> bool:
        made = [each[~flags] for each, flags in zip(stride.revisions, parted(idle), strict=True)]
        try:
            return stride.after.has_values_of(stages.values(stages.side([*stride.earlier, *made])))
        except WemrulesError:
            return False

    moved = _moved_lines(stride.before.lines, stride.after.lines)
    if not len(moved.values) and stride.after.has_values_of(stride.before.values):
        return parted(np.ones(sum(sizes), np.bool_))
    idle, refuted = np.zeros(sum(sizes), np.bool_), list[Array]()
    for guess in _guesses(stages, stride.revisions, moved):
        if guess.any() and not guess.all() and not any(np.array_equal(guess, each) for each in refuted):
            if is_confirmed(guess):
                idle = guess
                break
            refuted.append(guess)
    doubtful = np.flatnonzero(~idle)
    if 1 < len(doubtful) <= _MOST_TRIED_SINGLY and len(stride.after.lines.values) <= _FEW_LINES:
        for at in doubtful:
            idle[at] = True
            idle[at] = not idle.all() and is_confirmed(idle)
    return parted(idle)


def _moved_lines(before: Totals, after: Totals) -> Totals:
    if len(before.values) == len(after.values) and all(map(np.array_equal, before.keys, after.keys)):
        both = Totals(after.keys, after.values - before.values)
    else:
        both = end_to_end([Totals(before.keys, -before.values), after], len(after.keys))
    both = both[np.flatnonzero(both.values.values)]
    net = Totals.of(both.keys, both.values)
    return net[np.flatnonzero(net.values.values)]


def _guesses(stages: Stages, step: Sequence[Revisions], moved: Totals) -> Iterator[Array]:
    """Boldest first. One member's facts may move another's lines, and one period's a later one's."""
    keys, schema = stages.line_keys, stages.pair.schema
    entities = [key for key in keys if schema.keys[key].kind is Kind.ENTITY]

    def apart(by: Sequence[str]) -> Array:
        return np.concatenate([~_shares_keys(stages, each, moved, by) for each in step])

    yield (own_line_stays := apart(keys))
    period_stays, member_stays = apart([key for key in keys if key not in entities]), apart(entities)
    yield period_stays | (own_line_stays & ~member_stays)
    yield period_stays
    yield member_stays


def _shares_keys(stages: Stages, revisions: Revisions, moved: Totals, by: Sequence[str]) -> Array:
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
