"""Our figures for a statement, where the facts give them, and what each of its other lines lacks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from ...evaluate.base.exact import Array
from ...evaluate.lines.labels import NO_KEY
from ...language.diagnostics import WemrulesError
from ..scope.model import Scope
from ..scope.narrowing import narrowed_to_keys
from ..settlement.settle import Evaluation
from ..settlement.totals import CLAUSE, Totals
from .statement_lines import Stated

_MOST_RUNS, _STRETCHES = 2000, 32


@frozen
class OurFigures:
    """`lacks` says what each row of the statement lacks, if anything. `elsewhere` is lacked by no row."""

    totals: Totals
    evaluation: Evaluation
    lacks: dict[int, str]
    elsewhere: Sequence[str] = ()


class _Axis(NamedTuple):
    """A key's codes, cut into `cells`. Each row of the statement is in one, or has NO_KEY."""

    key: str
    cells: Array
    of_rows: Array


def worked_out(stated: Stated, scope: Scope) -> OurFigures:
    """A run that lacks facts is halved until its parts succeed, so no figure is ever a part of one."""
    is_beyond = stated.beyond(scope, stated.totals.keys, len(stated.counts))
    beyond = dict.fromkeys(np.flatnonzero(is_beyond).tolist(), "the facts do not reach this period")
    try:
        return OurFigures(*stated.computed(scope), beyond)
    except WemrulesError as error:
        # Where one side lacked a figure, the whole of the other's would pass for an adjustment.
        if stated.is_adjustment or not _lacks_facts(error):
            raise
        whole = error
    axes, rows = list(_axes(stated, scope)), np.flatnonzero(~is_beyond)
    parts, lacks, elsewhere, runs, most = [], dict[int, str](), [], 0, len(rows) // 2
    failed = [({axis.key: range(len(axis.cells)) for axis in axes}, rows, whole)]
    while failed and len(lacks) <= most and runs < _MOST_RUNS:
        cells, rows, fault = failed.pop()
        what = "lacks " + " ".join("; ".join(fault.diagnostics[0].details).split())
        if (axis := next((each for each in axes if len(cells[each.key]) > 1), None)) is None:
            lacks |= dict.fromkeys(rows.tolist(), what)
            elsewhere += [] if len(rows) else [what]
            continue
        at, span = axis.of_rows[rows], cells[axis.key]
        lacks |= dict.fromkeys(rows[at == NO_KEY].tolist(), what)
        for half in (span[: len(span) // 2], span[len(span) // 2 :]):
            part, runs = cells | {axis.key: half}, runs + 1
            codes = {a.key: a.cells[part[a.key]].ravel() for a in axes if len(part[a.key]) < len(a.cells)}
            try:
                parts.append(stated.computed(narrowed_to_keys(scope, codes, into_parts=True)))
            except WemrulesError as error:
                # A part of an amount cannot always be had alone. It then lacks what the whole lacks.
                within = rows[(at >= half.start) & (at < half.stop)]
                failed.append((part, within, error if _lacks_facts(error) else fault))
    if failed or len(lacks) > most or not parts or not (lacks or elsewhere):
        raise whole
    totals = Totals.merged((each for each, _ in parts), len(stated.by))
    return OurFigures(totals, evolve(parts[0][1], scope=scope, remembered={}), beyond | lacks, elsewhere)


def _lacks_facts(error: WemrulesError) -> bool:
    return error.diagnostics[0].code == "missing-facts"


def _axes(stated: Stated, scope: Scope) -> Iterator[_Axis]:
    """Time first: each period that has lines, and short stretches between. Then each entity's members."""
    columns = dict(zip(stated.by, stated.totals.keys, strict=True))
    if stated.period and scope.period:
        period, (start, stop) = max(stated.period, scope.period, key=lambda p: p.size), scope.whole_window
        own = stated.within(period, stated.totals.keys)
        first, after = period.containing(start), period.containing(stop - 1) + 1
        inside = own[(own >= first) & (own < after) & (own != NO_KEY)]
        steps = np.arange(first, after, (after - first) // _STRETCHES + 1)
        edges = np.unique(np.concatenate([steps, [after], inside, inside + 1]))
        at = np.where(own == NO_KEY, NO_KEY, edges.searchsorted(own))
        yield _Axis(period.key, np.stack([edges[:-1], edges[1:] - 1], axis=1), at)
    for key in (key for key in stated.by if key in stated.file.names and key != CLAUSE):
        type_ = stated.schema.keys[key]
        names = scope.context.facts.members(type_.name)
        members = scope.narrowing.entities.get(type_, range(len(names)))
        cell = {names[member]: n for n, member in enumerate(members)}
        # A name that these facts do not know is in no cell: it has no figure, and lacks nothing.
        by_code = np.array([cell.get(name, len(cell)) for name in stated.file.names[key]])
        at = np.full(len(stated.counts), NO_KEY)
        at[columns[key] != NO_KEY] = by_code[columns[key][columns[key] != NO_KEY]]
        yield _Axis(key, np.array(members), at)
