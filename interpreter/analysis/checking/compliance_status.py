"""Sorts the subjects of one requirement into met, breached and not checked."""

from collections.abc import Iterator
from functools import partial

from attrs import frozen

from ...evaluate.base.vectors import Environment, Frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...language.looking_back import conjuncts
from ..scope.model import Scope
from ..scope.subjects import every_subject, governed, labels_of

MET, BREACHED, NOT_CHECKED = "met", "breached", "not checked"
_PERIODS_AT_ONCE = 1_000


@frozen
class Subject:
    era: int
    arguments: tuple[int, ...]

    def name(self, scope: Scope) -> str:
        """Its arguments as text, such as `A, 2020-01`."""
        return ", ".join(map(scope.context.text, self.arguments, scope.definition.signature))


def verdicts(scope: Scope, evaluator: ColumnEvaluator) -> Iterator[tuple[str, int, Iterator[Subject]]]:
    """A status, how many subjects have it, and those, which are made only if they are read.

    Each subject comes once. One whose date is unknown turns up in every era, and the latest speaks for it.
    """
    seen: set[tuple[int, ...]] = set()
    undated: dict[tuple[int, ...], Subject] = {}
    for era in scope.eras:
        periods, book = scope.periods(era), scope.context.timeline.book(era)
        definition = book.definition(scope.amount.names[era])
        for first in range(0, len(periods) or 1, _PERIODS_AT_ONCE):
            frame, env = every_subject(
                scope.context, book, definition, periods[first : first + _PERIODS_AT_ONCE]
            )
            for status, part in _sorted(scope, evaluator, era, frame, env):
                columns = [part.get(slot).tolist() for slot in env.arguments]
                rows = zip(*columns, strict=True) if columns else [()] * part.size
                if status is None:
                    undated |= {arguments: Subject(era, arguments) for arguments in rows}
                elif part.size:
                    if scope.period is None:
                        rows = list(rows)
                        seen.update(rows)
                    yield status, part.size, map(partial(Subject, era), rows)
    yield from ((NOT_CHECKED, 1, iter([each])) for key, each in undated.items() if key not in seen)


def _sorted(
    scope: Scope, evaluator: ColumnEvaluator, era: int, frame: Frame, env: Environment
) -> Iterator[tuple[str | None, Frame]]:
    """A status of None means that it is not known which rules govern those rows."""
    own, labels = env.definition, labels_of(evaluator, env)
    frame, narrowing = labels.narrow(frame, scope.narrowing)
    bound, doubtful = evaluator.meeting(conjuncts(own.guard), frame, env)
    for part, is_bound in [(bound, True), *((each, False) for each in doubtful)]:
        dated, undated = labels, None
        if own.moment is not None and part.size:
            if (sure := evaluator.value(own.moment, part, env).known()) is not None:
                undated = part.where(~sure)
            part, dated = governed(evaluator, part, env, labels, era, scope.window)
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
