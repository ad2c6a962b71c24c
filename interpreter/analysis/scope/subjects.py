"""Lists the subjects of a formula other than the one that a run asks for, within the same selection."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Array
from ...evaluate.base.vectors import Environment, Frame, fresh_frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.columns.members import BATCH_ROWS, conjuncts
from ...evaluate.lines.labels import Labels, Narrowing
from ...language import tree
from ...language.schema import Table
from ...language.tree import Definition
from ...language.types import Kind
from ...runtime.threads import in_order, settling_threads
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from .model import Scope, Window


def subjects_within(
    scope: Scope, evaluator: ColumnEvaluator, era: int, name: str, window: Window
) -> Iterator[tuple[Frame, Environment]]:
    """Batches of the rows that this era governs, and for which the formula's `where` is known to hold.

    A narrowing by a key that the formula does not have leaves every row in. A formula with the same keys as
    the plan's amount has no subjects but that amount's.
    """
    context, narrowing = evaluator.context, scope.narrowing
    book, (begins, ends) = context.timeline.book(era), context.timeline.era_span(era)
    definition = book.definition(name)
    asked = book.definition(scope.amount.names[era]) if era in scope.eras else definition
    is_alike = asked is not definition and asked.signature[:-1] == definition.signature[:-1]

    def among(candidates: Callable[[], tuple[Frame, Environment]]) -> tuple[Frame, Environment]:
        frame, env = candidates()
        labels = Labels(evaluator.lookup)
        for parameter in definition.parameters:
            labels = labels.adding(parameter.type, env.slots[parameter.name])
        labels = labels.with_owners(frame, frozenset(narrowing.entities))
        frame = labels.narrow(frame, Narrowing(narrowing.entities))[0]
        if frame.size and is_alike:
            frame = evaluator.meeting(
                conjuncts(asked.guard), frame, Environment.entering(book, asked, env.arguments)
            )[0]
        if frame.size:
            frame = evaluator.meeting(conjuncts(definition.guard), frame, env)[0]
        if frame.size and definition.moment is not None:
            frame, (slot,), _ = evaluator.arguments([definition.moment], frame, env)
            instants = context.schema.instant(frame.get(slot), definition.moment.type)
            frame = frame.where((instants >= max(begins, window[0])) & (instants < min(ends, window[1])))
        return frame, env

    jobs = (partial(among, each) for each in _candidates(evaluator, definition, era, window))
    yield from ((frame, env) for frame, env in in_order(jobs, settling_threads()) if frame.size)


def _candidates(
    evaluator: ColumnEvaluator, definition: Definition, era: int, window: Window
) -> Iterator[Callable[[], tuple[Frame, Environment]]]:
    """The work of making each batch of the subjects that there may be."""
    context, book = evaluator.context, evaluator.context.timeline.book(era)
    position, periods = definition.period_position, _periods(context, definition, era, window)
    if position is not None and not periods:
        return

    if (table := _table_of_guard(definition)) is not None:
        for listed, keys in _rows_within(context, table, position, periods):
            yield partial(_from_rows, evaluator, book, definition, table, listed, keys)
        return
    types = definition.signature[:-1]
    axes = [np.arange(len(context.facts.members(t.name)) if t.kind is Kind.ENTITY else 1) for t in types]
    rows = math.prod(map(len, axes))
    if position is not None:
        rows *= context.schema.period(types[position]).size // context.schema.calendar.periods[0].size
    step = max(1, BATCH_ROWS // max(rows, 1))
    for first in range(0, len(periods) or 1, step):
        if position is not None:
            axes[position] = np.asarray(periods[first : first + step])
        grid = [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")]
        yield partial(fresh_frame, book, definition, grid)


def _rows_within(
    context: Context, table: Table, position: int | None, periods: range
) -> Iterator[tuple[Array, list[Array]]]:
    """Batches of the rows, with their keys, whose key at `position` is one of the periods."""
    found = context.facts.table(table.name)
    if found is None:
        return
    columns = [cells.values for key in table.keys if (cells := found.cells(key.name))]
    for first in range(0, found.length, BATCH_ROWS):
        keys = [each[first : first + BATCH_ROWS] for each in columns]
        times = None if position is None else keys[position]
        if times is None or (inside := (times >= periods.start) & (times < periods.stop)).all():
            yield np.arange(first, first + len(keys[0])), keys
        elif len(chosen := np.flatnonzero(inside)):
            yield chosen + first, [each.take(chosen) for each in keys]


def _from_rows(
    evaluator: ColumnEvaluator, book: Rulebook, own: Definition, table: Table, rows: Array, keys: list[Array]
) -> tuple[Frame, Environment]:
    frame, env = fresh_frame(book, own, [each.astype(np.int64) for each in keys])
    evaluator.lookup.know_rows(table, frame, env.arguments, rows)
    return frame, env


def _periods(context: Context, definition: Definition, era: int, window: Window) -> range:
    """Those that touch the window and start in the era. An open window closes where the facts do."""
    if definition.period_position is None or window[0] >= window[1]:
        return range(0)
    schema, (first, stop) = context.schema, window
    period = schema.period(definition.signature[definition.period_position])
    if first == -NEVER or stop == NEVER:
        spans = [
            (schema.period(key.type).start(span[0]), schema.period(key.type).start(span[1] + 1))
            for node in tree.walk(*definition.parts)
            if isinstance(node, tree.Fact | tree.HasRow) and (table := context.facts.table(node.table.name))
            for key in node.table.keys
            if key.type.kind is Kind.PERIOD and (span := table.span())
        ]
        if not spans:
            return range(0)
        first, stop = max(first, min(each[0] for each in spans)), min(stop, max(each[1] for each in spans))
    begins, ends = context.timeline.era_span(era)
    return range(
        max(period.containing(first), period.containing(begins - 1) + 1),
        min(period.containing(stop - 1), period.containing(ends - 1)) + 1,
    )


def _table_of_guard(definition: Definition) -> Table | None:
    """Where the `where` first asks for a row of a table, its rows are far fewer than all the subjects."""
    test = next(iter(conjuncts(definition.guard)), None)
    if not isinstance(test, tree.HasRow) or test.table.dated or not test.arguments:
        return None
    names = [each.name if isinstance(each, tree.Variable) else None for each in test.arguments]
    return test.table if names == [parameter.name for parameter in definition.parameters] else None
