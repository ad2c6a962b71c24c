"""Lists the subjects of a scope: each member and period for which its amount, or another formula, exists."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from attrs import evolve

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Array
from ...evaluate.base.faults import Unworkable
from ...evaluate.base.vectors import Environment, Frame, fresh_frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.columns.members import BATCH_ROWS
from ...evaluate.lines.labels import Labels, Narrowing
from ...evaluate.lines.splitter import Splitter
from ...language import tree
from ...language.looking_back import conjuncts
from ...language.reads import reads
from ...language.schema import Table
from ...language.tree import Definition
from ...language.types import Kind, Type
from ...runtime.threads import in_order, settling_threads
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from .model import Scope, Window, periods_in
from .span import table_spans

# The rows, their variables and labels, and what is left of the narrowing for the lines within each value.
Subjects = tuple[Frame, Environment, Labels, Narrowing]


def chunks(scope: Scope) -> Iterator[tuple[int, Sequence[int]]]:
    """Each era with a run of its periods, few enough to be worked at once."""
    context, period = scope.context, scope.period
    if period is None:
        yield from ((era, range(0)) for era in scope.eras)
        return
    read = {key.type for table in scope.amount.tables.values() for key in table.keys}
    widest = max((_member_count(context, type_) for type_ in read), default=1)
    own = math.prod(_member_count(context, type_) for type_ in scope.definition.signature[:-1])
    rows = max(widest, own, 1) * (period.size // context.schema.calendar.periods[0].size)
    step = max(1, BATCH_ROWS // rows)
    listed = scope.narrowing.lines.get(context.schema.named_types[period.name])
    with_lines = None if listed is None else np.unique(listed).tolist()
    for era in scope.eras:
        every = scope.periods(era)
        periods = every if with_lines is None else [each for each in with_lines if each in every]
        yield from ((era, periods[first : first + step]) for first in range(0, len(periods), step))


def own_subjects(
    scope: Scope, evaluator: ColumnEvaluator, era: int, periods: Sequence[int], wanted: frozenset[Type]
) -> Subjects:
    """The rows of one chunk for which the amount exists and is asked for, with the `wanted` labels."""
    book = scope.context.timeline.book(era)
    definition = book.definition(scope.amount.names[era])
    frame, env = every_subject(scope.context, book, definition, periods, in_time_order=True)
    labels = labels_of(evaluator, env)
    labels = evolve(labels, paid_in=labels.moment)
    frame, narrowing = labels.narrow(frame, scope.narrowing)
    if definition.moment is not None:
        frame, labels = governed(evaluator, existing(evaluator, frame, env), env, labels, era, scope.window)
    labels = labels.with_owners(frame, wanted)
    frame, narrowing = labels.narrow(frame, narrowing)
    return existing(evaluator, labels.leading_to(frame, narrowing.lines), env), env, labels, narrowing


def try_every_subject(scope: Scope, evaluator: ColumnEvaluator) -> None:
    """Raises if the amount cannot be worked out for all of them."""
    splitter = Splitter(evaluator, frozenset(scope.narrowing.entities))
    try:
        for era, periods in chunks(scope):
            frame, env, labels, narrowing = own_subjects(scope, evaluator, era, periods, splitter.wanted)
            if frame.size and narrowing:
                list(splitter.lines(frame, env, labels, narrowing))
            elif frame.size:
                evaluator.calls.result(frame, env)
    except Unworkable as fault:
        from ..derivation.failures import traced_error  # it loads the tracing evaluator

        raise traced_error(fault, scope.context) from None
    evaluator.gaps.raise_any()


def counts_by_era(scope: Scope, evaluator: ColumnEvaluator) -> dict[int, int]:
    """For an amount that is worked `as at` a moment, how many subjects each era governs."""
    timeline = scope.context.timeline
    frame, env = every_subject(scope.context, timeline.book(scope.eras[-1]), scope.definition, range(0))
    labels = labels_of(evaluator, env)
    frame = existing(evaluator, labels.narrow(frame, scope.narrowing)[0], env)
    return {era: governed(evaluator, frame, env, labels, era, scope.window)[0].size for era in timeline.eras}


def every_subject(
    context: Context,
    book: Rulebook,
    definition: Definition,
    periods: Sequence[int],
    *,
    in_time_order: bool = False,
) -> tuple[Frame, Environment]:
    """Each combination of members with these periods, in the order of the parameters or else of time."""
    axes = [
        np.array(periods, np.int64) if t.kind is Kind.PERIOD else np.arange(_member_count(context, t))
        for t in definition.signature[:-1]
    ]
    grid = np.meshgrid(*axes, indexing="ij", copy=False)
    position = definition.period_position
    if in_time_order and position is not None:
        return fresh_frame(book, definition, [np.moveaxis(axis, position, 0).flatten() for axis in grid])
    return fresh_frame(book, definition, [axis.flatten() for axis in grid])


def labels_of(evaluator: ColumnEvaluator, env: Environment) -> Labels:
    labels = Labels(evaluator.lookup)
    for parameter in env.definition.parameters:
        labels = labels.adding(parameter.type, env.slots[parameter.name])
    return labels


def existing(evaluator: ColumnEvaluator, frame: Frame, env: Environment) -> Frame:
    """The rows for which the definition's `where` is known to hold."""
    return evaluator.meeting(conjuncts(env.definition.guard), frame, env)[0]


def governed(
    evaluator: ColumnEvaluator, frame: Frame, env: Environment, labels: Labels, era: int, window: Window
) -> tuple[Frame, Labels]:
    """The rows whose `as at` moment falls in this era and in the window, labelled by that moment."""
    context, moment = evaluator.context, env.definition.moment
    assert moment is not None
    frame, (slot,), _ = evaluator.arguments([moment], frame, env)
    instants = context.schema.instant(frame.get(slot), moment.type)
    begins, ends = context.timeline.era_span(era)
    is_inside = (instants >= max(begins, window[0])) & (instants < min(ends, window[1]))
    return frame.where(is_inside), labels.adding(moment.type, slot)


def subjects_within(
    scope: Scope, evaluator: ColumnEvaluator, era: int, name: str, window: Window
) -> Iterator[tuple[Frame, Environment]]:
    """Batches of another formula's subjects that this era governs, within the scope's narrowing.

    A narrowing by a key that the formula does not have leaves every row in. A formula with the same keys as
    the scope's amount has no subjects but that amount's.
    """
    book, members = evaluator.context.timeline.book(era), scope.narrowing.entities
    definition = book.definition(name)
    asked = book.definition(scope.amount.names[era]) if era in scope.eras else definition
    is_alike = asked is not definition and asked.signature[:-1] == definition.signature[:-1]

    def among(candidates: Callable[[], tuple[Frame, Environment]]) -> tuple[Frame, Environment]:
        frame, env = candidates()
        labels = labels_of(evaluator, env).with_owners(frame, frozenset(members))
        frame = labels.narrow(frame, Narrowing(members))[0]
        if frame.size and is_alike:
            frame = existing(evaluator, frame, Environment.entering(book, asked, env.arguments))
        if frame.size:
            frame = existing(evaluator, frame, env)
        if frame.size and definition.moment is not None:
            frame = governed(evaluator, frame, env, labels, era, window)[0]
        return frame, env

    jobs = (partial(among, each) for each in _candidates(evaluator, definition, era, window))
    yield from ((frame, env) for frame, env in in_order(jobs, settling_threads()) if frame.size)


def _member_count(context: Context, type_: Type) -> int:
    return len(context.facts.members(type_.name)) if type_.kind is Kind.ENTITY else 1


def _candidates(
    evaluator: ColumnEvaluator, definition: Definition, era: int, window: Window
) -> Iterator[Callable[[], tuple[Frame, Environment]]]:
    """A job for each batch of the subjects that there may be."""
    context, book = evaluator.context, evaluator.context.timeline.book(era)
    position, periods = definition.period_position, _periods(context, definition, era, window)
    if position is not None and not periods:
        return
    if (table := _table_of_guard(definition)) is not None:
        for listed, keys in _rows_within(context, table, position, periods):
            yield partial(_from_rows, evaluator, book, definition, table, listed, keys)
        return
    types = definition.signature[:-1]
    rows = math.prod(_member_count(context, type_) for type_ in types)
    if position is not None:
        rows *= context.schema.period(types[position]).size // context.schema.calendar.periods[0].size
    step = max(1, BATCH_ROWS // max(rows, 1))
    for first in range(0, len(periods) or 1, step):
        yield partial(every_subject, context, book, definition, periods[first : first + step])


def _periods(context: Context, definition: Definition, era: int, window: Window) -> range:
    """Those that touch the window and start in the era. An open window closes where the facts do."""
    if definition.period_position is None:
        return range(0)
    first, stop = window
    if first == -NEVER or stop == NEVER:
        spans = list(table_spans(context, reads(definition).tables))
        if not spans:
            return range(0)
        first, stop = max(first, min(s.first for s in spans)), min(stop, max(s.stop for s in spans))
    period = context.schema.period(definition.signature[definition.period_position])
    return periods_in(period, (first, stop), context.timeline.era_span(era))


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


def _table_of_guard(definition: Definition) -> Table | None:
    """Where the `where` first asks for a row of a table, its rows are far fewer than all the subjects."""
    test = next(iter(conjuncts(definition.guard)), None)
    if not isinstance(test, tree.HasRow) or test.table.dated or not test.arguments:
        return None
    names = [each.name if isinstance(each, tree.Variable) else None for each in test.arguments]
    return test.table if names == [parameter.name for parameter in definition.parameters] else None
