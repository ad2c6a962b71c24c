"""Scopes made from one that is resolved, for trying part of it again or trying it under other rules."""

from collections.abc import Mapping

import numpy as np
from attrs import evolve

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Array
from ...evaluate.lines.labels import NO_KEY
from ...language.types import Kind
from ...timeline.resolving.timeline import NEVER, Timeline
from ...timeline.selection import Rules
from .arguments import FactsLike
from .model import Scope, Window
from .resolve import resolve_scope


def narrowed_to_keys(scope: Scope, columns: Mapping[str, Array], *, into_parts: bool) -> Scope:
    """Only the members and periods whose codes are in these columns.

    It is narrowed by an entity that is not one of the amount's parameters only if `into_parts`.
    """
    schema, entities, window = scope.context.schema, dict(scope.narrowing.entities), scope.window
    for key, codes in columns.items():
        if key not in schema.keys or (codes == NO_KEY).any():
            continue
        if (type_ := schema.keys[key]).kind is Kind.ENTITY:
            if into_parts or type_ in scope.definition.signature[:-1]:
                members = np.unique(codes).tolist()
                entities[type_] = tuple(each for each in members if each in entities.get(type_, members))
        elif scope.period is not None:
            period = schema.period(type_)
            first, stop = scope.whole_window if window == scope.window else window
            window = max(first, period.start(int(codes.min()))), min(stop, period.start(int(codes.max()) + 1))
    return evolve(scope, window=window, narrowing=evolve(scope.narrowing, entities=entities))


def narrowed_to_lines(scope: Scope, columns: Mapping[str, Array], *, into_parts: bool) -> Scope:
    """As `narrowed_to_keys`, but its totals are whole only for the rows of keys that these columns hold."""
    keys, part = scope.context.schema.keys, narrowed_to_keys(scope, columns, into_parts=into_parts)
    lines = {keys[key]: codes for key, codes in columns.items() if key in keys}
    return evolve(part, narrowing=evolve(part.narrowing, lines=lines))


def reopened(scope: Scope, facts: FactsLike, timeline: Timeline) -> Scope:
    """The same days under other rules, which may read other tables and so reach further or less far."""
    calendar, (first, stop) = scope.context.schema.calendar, scope.window
    start, end = (None if abs(edge) >= NEVER - 1 else calendar.day_text(edge) for edge in (first, stop - 1))
    same_days = evolve(scope.selection, start=start, end=end)
    return evolve(
        resolve_scope(scope.amount.asked, facts, Rules._of(timeline), same_days), window=scope.window
    )


def to_start_of_last_period(scope: Scope) -> Scope:
    """Only the rules at the start of a period govern it, so its end may lie beyond those that we hold."""
    if scope.period is None or not (periods := scope.periods()):
        return scope
    first = scope.window[0]
    return evolve(scope, window=(first, max(first, scope.period.start(periods[-1])) + 1))


def moved_to(scope: Scope, window: Window, context: Context) -> Scope:
    """Over other days, in just those eras in which the amount is in force with the same parameters."""
    moved = evolve(scope, context=context, window=window)
    eras = [
        era
        for era, name in scope.amount.names.items()
        if moved.periods(era)
        and context.timeline.book(era).definition(name).signature == scope.definition.signature
    ]
    return evolve(moved, eras=eras)
