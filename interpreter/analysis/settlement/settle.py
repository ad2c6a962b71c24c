"""Runs a scope through the column evaluator, a chunk of periods at a time, on up to four threads."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

import numpy as np
from attrs import field, frozen

from ...evaluate.base.exact import Exact
from ...evaluate.base.faults import Unworkable
from ...evaluate.base.vectors import Vector
from ...evaluate.columns.column_calls import Remembered
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.lines.splitter import Lines, Splitter
from ...language.calendar import Period
from ...language.diagnostics import refusal
from ...language.types import Kind, Type
from ...runtime import progress
from ...runtime.options import command_or_page
from ...runtime.threads import in_order, settling_threads
from ..scope.model import Scope
from ..scope.subjects import Subjects, chunks, counts_by_era, own_subjects
from .failures import raise_if_facts_are_missing

T = TypeVar("T")


@frozen(eq=False)
class Evaluation:
    """What working a scope out found, besides its values. The scope's context holds what was read.

    Attributes:
        is_settled: Whether its values were worked out, where `comply` only tests a requirement.
        totalled_by: The shortest period among the keys of the result.
        is_split: Whether values were split into their lines.
        subjects_left_out: For an amount worked `as at` a moment, how many fall in each era that lacks it.
        remembered: The costly values that were found, so that a check need not work them again.
    """

    scope: Scope
    is_settled: bool = False
    totalled_by: Period | None = None
    is_split: bool = False
    subjects_left_out: Mapping[int, int] = field(factory=dict)
    remembered: Remembered = field(factory=dict)


class Settlement:
    """One pass over a scope. `keys` are the labels wanted; `itemised` splits each value into lines."""

    def __init__(
        self,
        scope: Scope,
        keys: Iterable[Type],
        *,
        itemised: bool = False,
        evaluator: ColumnEvaluator | None = None,
    ) -> None:
        self.scope, self.itemised = scope, itemised
        self.has_subjects = False
        self.evaluator = evaluator or ColumnEvaluator(scope.context)
        self.splitter = Splitter(self.evaluator, frozenset([*keys, *scope.narrowing.entities]))
        self._left_out: dict[int, int] = {}

    @property
    def evaluation(self) -> Evaluation:
        """Once the pass is over."""
        return Evaluation(
            self.scope,
            is_settled=True,
            totalled_by=shortest_period(self.scope, self.splitter.wanted),
            is_split=bool(self.splitter.visited),
            subjects_left_out=self._left_out,
            remembered=self.evaluator.calls.remembered,
        )

    def map(self, digest: Callable[[Iterator[Lines]], T]) -> Iterator[T]:
        """Digests each chunk's lines, in order of time. Raises at the end if any fact was missing."""
        scope, asked = self.scope, self.scope.amount.asked
        if table := scope.unlisted_table():
            listing = command_or_page(f"needs '{asked}'", "Rules")
            raise refusal(
                f"the facts have no {table} table, so {asked} has no subjects",
                hint=f"{listing} shows its columns",
            )
        parts = list(chunks(scope))
        jobs = (partial(digest, self._lines(era, periods)) for era, periods in parts)
        # Where no era fills a chunk, threads lose more in taking turns than they save.
        threads = settling_threads() if len(parts) > len(scope.eras) else 1
        try:
            for done, digested in enumerate(in_order(jobs, threads), 1):
                yield digested
                progress.report(f"Settling {asked}", done, len(parts))
        except Unworkable as fault:
            from ..derivation.failures import traced_error  # it loads the tracing evaluator

            raise traced_error(fault, scope.context) from None
        raise_if_facts_are_missing(scope, self.evaluator.gaps)
        if scope.definition.moment is not None:
            counts = {era: count for era, count in counts_by_era(scope, self.evaluator).items() if count}
            self._left_out = {era: count for era, count in counts.items() if era not in scope.amount.names}
            if self._left_out and counts.keys().isdisjoint(scope.eras):
                raise scope.amount.not_in_force(min(self._left_out))

    def subjects(self, era: int, periods: Sequence[int]) -> Subjects:
        return own_subjects(self.scope, self.evaluator, era, periods, self.splitter.wanted)

    def _lines(self, era: int, periods: Sequence[int]) -> Iterator[Lines]:
        frame, env, labels, narrowing = self.subjects(era, periods)
        if not frame.size:
            return
        self.has_subjects = True
        if self.itemised or narrowing:
            yield from self.splitter.lines(frame, env, labels, narrowing)
            return
        values = self.evaluator.calls.result(frame, env)
        if not isinstance(values.data, Exact):
            values = Vector(Exact(values.data.astype(np.int64), 1, 2**40), values.marks)
        yield Lines(frame, labels, env.book.version(env.definition.name), "amount", values)


def shortest_period(scope: Scope, keys: Iterable[Type]) -> Period | None:
    periods = (scope.context.schema.period(key) for key in keys if key.kind is Kind.PERIOD)
    return min(periods, key=lambda each: each.size, default=None)
