"""Sorts the subjects of one requirement into met, breached and not checked."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from ...evaluate.base.vectors import Environment, Frame, fresh_frame, known_rows
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.columns.members import conjuncts
from ...evaluate.lines.labels import Labels
from ...language.types import Kind
from ..scope.model import Scope

MET, BREACHED, NOT_CHECKED = "met", "breached", "not checked"
_PERIODS_AT_ONCE = 1_000


@frozen
class Subject:
    era: int
    arguments: tuple[int, ...]


def verdicts(scope: Scope, evaluator: ColumnEvaluator) -> Iterator[tuple[str, Subject]]:
    """Each subject once. One whose date is unknown turns up in every era, and the latest speaks for it."""
    seen: set[tuple[int, ...]] = set()
    undated: dict[tuple[int, ...], Subject] = {}
    for era in scope.eras:
        periods = scope.periods(era)
        for first in range(0, len(periods) or 1, _PERIODS_AT_ONCE):
            frame, env = _candidates(scope, era, periods[first : first + _PERIODS_AT_ONCE])
            for status, part in _sorted(scope, evaluator, era, frame, env):
                columns = [part.get(slot).tolist() for slot in env.arguments]
                for arguments in zip(*columns, strict=True) if columns else [()] * part.size:
                    if status is None:
                        undated[arguments] = Subject(era, arguments)
                        continue
                    if scope.period is None:
                        seen.add(arguments)
                    yield status, Subject(era, arguments)
    yield from ((NOT_CHECKED, subject) for key, subject in undated.items() if key not in seen)


def _candidates(scope: Scope, era: int, periods: range) -> tuple[Frame, Environment]:
    book = scope.context.timeline.book(era)
    definition = book.definition(scope.amount.names[era])
    axes = [
        np.arange(periods.start, periods.stop)
        if type_.kind is Kind.PERIOD
        else np.arange(len(scope.context.facts.members(type_.name)))
        for type_ in definition.signature[:-1]
    ]
    return fresh_frame(book, definition, [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")])


def _sorted(
    scope: Scope, evaluator: ColumnEvaluator, era: int, frame: Frame, env: Environment
) -> Iterator[tuple[str | None, Frame]]:
    """A status of None means that it is not known which rules govern those rows."""
    own, labels = env.definition, Labels(evaluator.lookup)
    for parameter in own.parameters:
        labels = labels.adding(parameter.type, env.slots[parameter.name])
    frame, narrowing = labels.narrow(frame, scope.narrowing)
    bound, doubtful = evaluator.meeting(conjuncts(own.guard), frame, env)
    for part, is_bound in [(bound, True), *((each, False) for each in doubtful)]:
        dated, undated = labels, None
        if own.moment is not None and part.size:
            known, (slot,), marks = evaluator.arguments([own.moment], part, env)
            if (sure := known_rows(marks, part.size)) is not None:
                undated = part.where(~sure)
            instants = scope.context.schema.instant(known.get(slot), own.moment.type)
            begins, ends = scope.context.timeline.era_span(era)
            part = known.where(
                (instants >= max(begins, scope.window[0])) & (instants < min(ends, scope.window[1]))
            )
            dated = labels.adding(own.moment.type, slot)
        for rows, named in ((undated, labels), (part, dated)):
            if rows is None or not rows.size:
                continue
            chosen, left = named.with_owners(rows, frozenset(narrowing.entities)).narrow(rows, narrowing)
            if left.entities or not chosen.size:
                continue
            if rows is undated or not is_bound:
                yield None if rows is undated else NOT_CHECKED, chosen
                continue
            holds = evaluator.value(own.body, chosen, env)
            yield MET, chosen.where(holds.where_is(True))
            yield BREACHED, chosen.where(holds.where_is(False))
            if (sure := holds.known()) is not None:
                yield NOT_CHECKED, chosen.where(~sure)
