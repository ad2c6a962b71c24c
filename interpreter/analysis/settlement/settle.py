"""Runs a plan through the column evaluator, a chunk of periods at a time, on up to four threads."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np
from attrs import evolve

from ...evaluate.base.exact import Exact
from ...evaluate.base.faults import Unworkable
from ...evaluate.base.marks import MarkLegend
from ...evaluate.base.vectors import Environment, Frame, Vector, fresh_frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.columns.members import BATCH_ROWS, conjuncts
from ...evaluate.lines.labels import Labels, Narrowing
from ...evaluate.lines.splitter import Lines, Splitter
from ...facts.tables.factset import OpenFacts
from ...language.diagnostics import WemrulesError, counted, refusal, warning
from ...language.tree import Definition
from ...language.types import Kind, Type
from ...runtime import progress
from ...runtime.options import options
from ...runtime.threads import in_order, settling_threads
from ...timeline.resolving.rulebook import Rulebook
from ..running.accounting import with_heading_doubts
from ..running.exclusions import Exclusions
from ..scope.model import Scope

T = TypeVar("T")


class Settlement:
    """One pass over a plan. `keys` are the labels wanted; `itemised` splits each value into lines."""

    def __init__(
        self, scope: Scope, keys: Iterable[Type], *, itemised: bool = False, legend: MarkLegend | None = None
    ) -> None:
        self.scope, self.itemised = scope, itemised
        self.has_subjects = False
        self.evaluator = ColumnEvaluator(scope.context, legend)
        self.splitter = Splitter(self.evaluator, frozenset([*keys, *scope.narrowing.entities]))
        if not scope.is_settled:
            periods = (
                scope.context.schema.period(key) for key in self.splitter.wanted if key.kind is Kind.PERIOD
            )
            scope.totalled_by, scope.is_settled = min(periods, key=lambda each: each.size, default=None), True

    def map(self, digest: Callable[[Iterator[Lines]], T]) -> Iterator[T]:
        """Digests each chunk's lines, in order of time. Raises at the end if any fact was missing."""
        if table := self.scope.unlisted_table():
            raise refusal(
                f"the facts have no {table} table, so {self.scope.amount.asked} has no subjects",
                hint=f"`wemrules needs '{self.scope.amount.asked}'` shows its columns",
            )
        chunks, exclusions = list(self._chunks()), Exclusions(self.scope)
        jobs = (partial(digest, self._lines(era, periods, exclusions)) for era, periods in chunks)
        try:
            for done, digested in enumerate(in_order(jobs, settling_threads()), 1):
                yield digested
                progress.report(f"Settling {self.scope.amount.asked}", done, len(chunks))
        except Unworkable as fault:
            from ..derivation.failures import traced_error  # it loads the tracing evaluator

            raise traced_error(fault, self.scope.context) from None
        if self.evaluator.gaps:
            self._advise_on_span()
            self._advise_on_inputs()
            try:
                self.evaluator.gaps.raise_any()
            except WemrulesError as error:
                raise with_heading_doubts(self.scope, error) from None
        self.scope.worked = self.evaluator.calls.remembered
        self._warn_of_subjects_left_out()
        self.scope.warnings += exclusions.warnings(
            with_total=not self.splitter.visited or not self.scope.narrowing
        )

    def _advise_on_span(self) -> None:
        """A table that runs longer than the others calls for facts that may never have been meant."""
        scope, span = self.scope, self.scope.span
        if span is None or scope.period is None:
            return
        finest = min(span.tables, key=lambda each: (each.period.size, each.first - each.stop))
        is_wider = span.first < finest.first, span.stop > finest.stop
        sources = span.first_source, span.last_source
        for source, verb, wider, asked in zip(
            sources, ("starts", "ends"), is_wider, scope.is_asked, strict=True
        ):
            if wider and not asked:
                self.evaluator.gaps.advise(
                    f"the run {verb} where {source} does, unless you give {options('start', 'end')}"
                )

    def _advise_on_inputs(self) -> None:
        """A fact may be missing only because a link between subjects was lost."""
        if not isinstance(facts := self.scope.context.facts, OpenFacts):
            return
        for table in self.scope.amount.tables.values():
            links = any(column.type.kind is Kind.ENTITY for column in table.columns)
            if table.optional and links and table.name in facts.sought:
                self.evaluator.gaps.advise(f"the facts have no {table.name} table, which may be the cause")

    def _chunks(self) -> Iterator[tuple[int, range]]:
        scope, context = self.scope, self.scope.context
        if scope.period is None:
            yield from ((era, range(0)) for era in scope.eras)
            return
        read = {key.type for table in scope.amount.tables.values() for key in table.keys}
        widest = max((len(context.facts.members(t.name)) for t in read if t.kind is Kind.ENTITY), default=1)
        own = math.prod(len(members) for members in self._members())
        rows = max(widest, own, 1) * (scope.period.size // context.schema.calendar.periods[0].size)
        step = max(1, BATCH_ROWS // rows)
        for era in scope.eras:
            periods = scope.periods(era)
            yield from ((era, periods[first : first + step]) for first in range(0, len(periods), step))

    def _members(self) -> list[range]:
        types = self.scope.definition.signature[:-1]
        return [range(len(self.scope.context.facts.members(t.name))) for t in types if t.kind is Kind.ENTITY]

    def subjects(self, era: int, periods: range) -> tuple[Frame, Environment, Labels, Narrowing]:
        """The rows for which the amount exists and is wanted, and the narrowing left for its lines."""
        scope, evaluator = self.scope, self.evaluator
        book = scope.context.timeline.book(era)
        definition = book.definition(scope.amount.names[era])
        frame, env, labels = self._every_subject(book, definition, periods)
        frame, narrowing = labels.narrow(frame, scope.narrowing)
        if definition.moment is not None:
            frame, labels = self._governed(era, frame, env, labels)
        labels = labels.with_owners(frame, self.splitter.wanted)
        frame, narrowing = labels.narrow(frame, narrowing)
        return evaluator.meeting(conjuncts(definition.guard), frame, env)[0], env, labels, narrowing

    def _every_subject(
        self, book: Rulebook, definition: Definition, periods: range
    ) -> tuple[Frame, Environment, Labels]:
        position = definition.period_position
        axes = [
            np.arange(axis.start, axis.stop)
            for axis in ([] if position is None else [periods]) + self._members()
        ]
        grid = [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")]
        if position is not None:
            grid.insert(position, grid.pop(0))
        frame, env = fresh_frame(book, definition, grid)
        labels = Labels(self.evaluator.lookup)
        for parameter in definition.parameters:
            labels = labels.adding(parameter.type, env.slots[parameter.name])
        return frame, env, labels if position is None else evolve(labels, paid_in=labels.moment)

    def _governed(self, era: int, frame: Frame, env: Environment, labels: Labels) -> tuple[Frame, Labels]:
        """The rows whose `as at` moment falls in this era and in the window."""
        scope, moment = self.scope, env.definition.moment
        assert moment is not None
        frame = self.evaluator.meeting(conjuncts(env.definition.guard), frame, env)[0]
        frame, (slot,), _ = self.evaluator.arguments([moment], frame, env)
        instants = scope.context.schema.instant(frame.get(slot), moment.type)
        begins, ends = scope.context.timeline.era_span(era)
        inside = (instants >= max(begins, scope.window[0])) & (instants < min(ends, scope.window[1]))
        return frame.where(inside), labels.adding(moment.type, slot)

    def _warn_of_subjects_left_out(self) -> None:
        """An amount governed by `as at` says so when some subjects fall where it is not in force."""
        scope, timeline = self.scope, self.scope.context.timeline
        if scope.definition.moment is None:
            return
        frame, env, labels = self._every_subject(timeline.book(scope.eras[-1]), scope.definition, range(0))
        frame = labels.narrow(frame, scope.narrowing)[0]
        counts = {era: self._governed(era, frame, env, labels)[0].size for era in timeline.eras}
        for era, count in counts.items():
            if count and era not in scope.amount.names:
                if not any(counts[each] for each in scope.eras):
                    raise scope.amount.not_in_force(era)
                subjects = counted(count, "/".join(scope.own_keys) or "case")
                scope.warnings.append(
                    warning(f"{scope.amount.asked} is left out for {subjects}: {scope.amount.absence(era)}")
                )

    def _lines(self, era: int, periods: range, exclusions: Exclusions) -> Iterator[Lines]:
        frame, env, labels, narrowing = self.subjects(era, periods)
        if not frame.size:
            return
        self.has_subjects = True
        if self.itemised or narrowing:
            yield from self.splitter.lines(frame, env, labels, narrowing)
            exclusions.note(era, frame, env)
            return
        values = self.evaluator.calls.result(frame, env)
        exclusions.note(era, frame, env, values)
        if not isinstance(values.data, Exact):
            values = Vector(Exact(values.data.astype(np.int64), 1, 2**40), values.marks)
        yield Lines(frame, labels, env.book.version(env.definition.name), "amount", values)
