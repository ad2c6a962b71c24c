"""Tries other versions of the rules on a statement's differences, to see if one of them explains it."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array, Exact
from ...evaluate.lines.labels import NO_KEY
from ...language.diagnostics import WemrulesError
from ...language.reads import closure, reads
from ...timeline.model import Version, is_within
from ...timeline.resolving.timeline import NEVER, Timeline
from ..certainty.effects import rivals
from ..scope.model import Scope
from ..scope.narrowing import narrowed_to_lines
from ..settlement.joins import at_keys
from .statement_lines import Stated

# Where facts are missing, the differences are halved and tried again, in at most this many runs.
_MOST_RUNS = 64
# To save memory, no more differences than this are worked on at once.
_MOST_ROWS = 1 << 17


@frozen
class Alternative:
    """`fixed` is the date range whose rules these are, if they are applied throughout."""

    name: str
    timeline: Timeline
    fixed: tuple[int, int] | None = None
    later_name: str = ""
    is_reading: bool = False


def alternatives(scope: Scope) -> list[Alternative]:
    """The rules between the amount's changes, then less or plus one amendment, then rival readings."""
    chosen = scope.context.timeline
    library, amendments = chosen.library, chosen.amendments
    moving = chosen if chosen.at is None else Timeline(library, amendments)
    starts: dict[int, list[str]] = {}
    relevant = _changes_behind(scope, moving)
    for change in moving.changes:
        if change.commences is not None and change in relevant:
            starts.setdefault(change.commences, []).append(change.amendment)
    names = {instant: " and ".join(dict.fromkeys(ids)) for instant, ids in starts.items()}
    edges = [-NEVER, *sorted(names), NEVER]
    found = [
        Alternative(
            f"the rules before {names[stop]}" if stop in names else f"the rules after {names[first]}",
            Timeline(library, amendments, first if first in names else stop - 1),
            (first, stop),
            f"the rules after {names[first]}" if first in names else "",
        )
        for first, stop in zip(edges, edges[1:], strict=False)
        if names and not (chosen.at is not None and first <= chosen.at < stop)
    ]
    if chosen.at is not None and names:
        found.append(Alternative("the rules in force at the time", moving))
    for each in library.amendments:
        if each not in amendments:
            found.append(
                Alternative(f"the rules with {each.id}", Timeline(library, [*amendments, each], chosen.at))
            )
        elif relevant.intersection(each.versions):
            rest = [other for other in amendments if other is not each]
            found.append(Alternative(f"the rules without {each.id}", Timeline(library, rest, chosen.at)))
    return found + [Alternative(each.label, each.timeline, is_reading=True) for each in rivals(scope)]


def _changes_behind(scope: Scope, moving: Timeline) -> set[Version]:
    """The changes to any provision that the amount can reach, at any time."""
    books = list(map(moving.book, moving.eras))
    names = filter(None, (book.name_of(scope.amount.asked) for book in books))
    wanted = set(
        closure(
            [*scope.amount.names.values(), *names],
            lambda name: reads(*(book.checked(name) for book in books)).called,
        )
    )
    clauses = {v.clause for v in moving.library.versions if any(f.name in wanted for f in v.formulas)}
    return {
        change
        for change in moving.changes
        if (change.sets_wording and change.clause in clauses)
        or (change.action == "repeal" and any(is_within(clause, change.clause) for clause in clauses))
    }


def figures_under(
    scope: Scope, stated: Stated, keys: Sequence[Array], rows: Array
) -> Iterator[tuple[Array, Exact]]:
    """A scope's figures for those of these rows whose facts it has. Each run covers no more than it must."""
    periods = [each.key for each in stated.schema.calendar.periods if each.key in stated.by]
    if len(rows) > _MOST_ROWS and periods and scope.period is not None:
        rows = rows[keys[stated.by.index(periods[0])][rows].argsort(kind="stable")]
        for first in range(0, len(rows), _MOST_ROWS):
            yield from _figures(scope, stated, keys, rows[first : first + _MOST_ROWS])
    else:
        yield from _figures(scope, stated, keys, rows)


def _figures(
    scope: Scope, stated: Stated, keys: Sequence[Array], rows: Array
) -> Iterator[tuple[Array, Exact]]:
    columns = dict(zip(stated.by, keys, strict=True))
    entities = [key for key in stated.by if key in stated.file.names and key in stated.schema.keys]
    order = [columns[key][rows] for key in (*entities, *(key for key in columns if key not in entities))]
    pending = [rows[np.lexsort(order[::-1])] if order else rows]
    for runs, group in enumerate(pending):
        if runs == _MOST_RUNS:
            return
        wanted = [key[group] for key in keys]
        try:
            # A part of an amount cannot always be had alone, so that is asked for only when the whole failed.
            part = narrowed_to_lines(scope, dict(zip(stated.by, wanted, strict=True)), into_parts=runs > 0)
            totals = stated.computed(part)[0]
        except WemrulesError:
            if len(group) > 1:
                pending += np.array_split(group, 2)
            elif runs == 0:
                pending.append(group)
        else:
            yield group, at_keys(totals, wanted, len(group))


def best_names(
    scope: Scope, stated: Stated, keys: Sequence[Array], matches: Mapping[Alternative, Array], size: int
) -> Array:
    """For each row, the matching rules that lie nearest in time to those that it was settled under."""
    now = _instants(scope, stated, keys, size)
    names, nearest = np.full(size, "", object), np.full(size, np.iinfo(np.int64).max)
    for alternative, matched in matches.items():
        rows = np.flatnonzero(matched)
        distance, is_later = np.full(len(rows), NEVER), np.zeros(len(rows), np.bool_)
        if alternative.fixed is not None:
            (first, stop), then = alternative.fixed, now[rows]
            distance, is_later = np.maximum(0, np.maximum(first - then, then - stop + 1)), then < first
        better = distance < nearest[rows]
        nearest[rows[better]] = distance[better]
        names[rows[better & ~is_later]] = alternative.name
        names[rows[better & is_later]] = alternative.later_name
    return names


def _instants(scope: Scope, stated: Stated, keys: Sequence[Array], size: int) -> Array:
    """When the rules that settled each row were in force; for a long period, at its end."""
    if scope.context.timeline.at is not None:
        return np.full(size, scope.context.timeline.at)
    instants = np.full(size, min(scope.whole_window[1] - 1, NEVER // 2))
    for period in reversed(stated.schema.calendar.periods):
        if period.key in stated.by:
            codes = keys[stated.by.index(period.key)]
            instants = np.where(codes == NO_KEY, instants, period.start(codes + 1) - 1)
    return instants
