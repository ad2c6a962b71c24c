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
from ...evaluate.base.vectors import Frame, Scope, Vector, fresh_frame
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
from ...timeline.rulebook import Rulebook
from .accounting import with_heading_doubts
from .exclusions import Exclusions
from .model import Plan

T = TypeVar("T")


class Settlement:
    """One pass over a plan. `keys` are the labels wanted; `itemised` splits each value into lines."""

    def __init__(
        self, plan: Plan, keys: Iterable[Type], *, itemised: bool = False, legend: MarkLegend | None = None
    ) -> None:
        self.plan, self.itemised = plan, itemised
        self.has_subjects = False
        self.evaluator = ColumnEvaluator(plan.context, legend)
        self.splitter = Splitter(self.evaluator, frozenset([*keys, *plan.narrowing.entities]))
        if not plan.is_settled:
            periods = (
                plan.context.schema.period(key) for key in self.splitter.wanted if key.kind is Kind.PERIOD
            )
            plan.totalled_by, plan.is_settled = min(periods, key=lambda each: each.size, default=None), True

    def map(self, digest: Callable[[Iterator[Lines]], T]) -> Iterator[T]:
        """Digests each chunk's lines, in order of time. Raises at the end if any fact was missing."""
        if table := self.plan.unlisted_table():
            raise refusal(
                f"the facts have no {table} table, so {self.plan.amount.asked} has no subjects",
                hint=f"`wemrules needs '{self.plan.amount.asked}'` shows its columns",
            )
        chunks, exclusions = list(self._chunks()), Exclusions(self.plan)
        jobs = (partial(digest, self._lines(era, periods, exclusions)) for era, periods in chunks)
        try:
            for done, digested in enumerate(in_order(jobs, settling_threads()), 1):
                yield digested
                progress.report(f"Settling {self.plan.amount.asked}", done, len(chunks))
        except Unworkable as fault:
            from ..derivation.failures import traced_error  # it loads the tracing evaluator

            raise traced_error(fault, self.plan.context) from None
        if self.evaluator.gaps:
            self._advise_on_span()
            self._advise_on_inputs()
            try:
                self.evaluator.gaps.raise_any()
            except WemrulesError as error:
                raise with_heading_doubts(self.plan, error) from None
        self.plan.worked = self.evaluator.calls.remembered
        self._warn_of_subjects_left_out()
        self.plan.warnings += exclusions.warnings(
            with_total=not self.splitter.visited or not self.plan.narrowing
        )

    def _advise_on_span(self) -> None:
        """A table that runs longer than the others calls for facts that may never have been meant."""
        plan, span = self.plan, self.plan.span
        if span is None or plan.period is None:
            return
        finest = min(span.tables, key=lambda each: (each.period.size, each.first - each.stop))
        is_wider = span.first < finest.first, span.stop > finest.stop
        sources = span.first_source, span.last_source
        for source, verb, wider, asked in zip(
            sources, ("starts", "ends"), is_wider, plan.is_asked, strict=True
        ):
            if wider and not asked:
                self.evaluator.gaps.advise(
                    f"the run {verb} where {source} does, unless you give {options('start', 'end')}"
                )

    def _advise_on_inputs(self) -> None:
        """A fact may be missing only because a link between subjects was lost."""
        if not isinstance(facts := self.plan.context.facts, OpenFacts):
            return
        for table in self.plan.amount.tables.values():
            links = any(column.type.kind is Kind.ENTITY for column in table.columns)
            if table.optional and links and table.name in facts.sought:
                self.evaluator.gaps.advise(f"the facts have no {table.name} table, which may be the cause")

    def _chunks(self) -> Iterator[tuple[int, range]]:
        plan, context = self.plan, self.plan.context
        if plan.period is None:
            yield from ((era, range(0)) for era in plan.eras)
            return
        read = {key.type for table in plan.amount.tables.values() for key in table.keys}
        widest = max((len(context.facts.members(t.name)) for t in read if t.kind is Kind.ENTITY), default=1)
        own = math.prod(len(members) for members in self._members())
        rows = max(widest, own, 1) * (plan.period.size // context.schema.calendar.periods[0].size)
        step = max(1, BATCH_ROWS // rows)
        for era in plan.eras:
            periods = plan.periods(era)
            yield from ((era, periods[first : first + step]) for first in range(0, len(periods), step))

    def _members(self) -> list[range]:
        types = self.plan.definition.signature[:-1]
        return [range(len(self.plan.context.facts.members(t.name))) for t in types if t.kind is Kind.ENTITY]

    def subjects(self, era: int, periods: range) -> tuple[Frame, Scope, Labels, Narrowing]:
        """The rows for which the amount exists and is wanted, and the narrowing left for its lines."""
        plan, evaluator = self.plan, self.evaluator
        book = plan.context.timeline.book(era)
        definition = book.definition(plan.amount.names[era])
        frame, scope, labels = self._every_subject(book, definition, periods)
        frame, narrowing = labels.narrow(frame, plan.narrowing)
        if definition.moment is not None:
            frame, labels = self._governed(era, frame, scope, labels)
        labels = labels.with_owners(frame, self.splitter.wanted)
        frame, narrowing = labels.narrow(frame, narrowing)
        return evaluator.meeting(conjuncts(definition.guard), frame, scope)[0], scope, labels, narrowing

    def _every_subject(
        self, book: Rulebook, definition: Definition, periods: range
    ) -> tuple[Frame, Scope, Labels]:
        position = definition.period_position
        axes = [
            np.arange(axis.start, axis.stop)
            for axis in ([] if position is None else [periods]) + self._members()
        ]
        grid = [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")]
        if position is not None:
            grid.insert(position, grid.pop(0))
        frame, scope = fresh_frame(book, definition, grid)
        labels = Labels(self.evaluator.lookup)
        for parameter in definition.parameters:
            labels = labels.adding(parameter.type, scope.slots[parameter.name])
        return frame, scope, labels if position is None else evolve(labels, paid_in=labels.moment)

    def _governed(self, era: int, frame: Frame, scope: Scope, labels: Labels) -> tuple[Frame, Labels]:
        """The rows whose `as at` moment falls in this era and in the window."""
        plan, moment = self.plan, scope.definition.moment
        assert moment is not None
        frame = self.evaluator.meeting(conjuncts(scope.definition.guard), frame, scope)[0]
        frame, (slot,), _ = self.evaluator.arguments([moment], frame, scope)
        instants = plan.context.schema.instant(frame.get(slot), moment.type)
        begins, ends = plan.context.timeline.era_span(era)
        inside = (instants >= max(begins, plan.window[0])) & (instants < min(ends, plan.window[1]))
        return frame.where(inside), labels.adding(moment.type, slot)

    def _warn_of_subjects_left_out(self) -> None:
        """An amount governed by `as at` says so when some subjects fall where it is not in force."""
        plan, timeline = self.plan, self.plan.context.timeline
        if plan.definition.moment is None:
            return
        frame, scope, labels = self._every_subject(timeline.book(plan.eras[-1]), plan.definition, range(0))
        frame = labels.narrow(frame, plan.narrowing)[0]
        counts = {era: self._governed(era, frame, scope, labels)[0].size for era in timeline.eras}
        for era, count in counts.items():
            if count and era not in plan.amount.names:
                if not any(counts[each] for each in plan.eras):
                    raise plan.amount.not_in_force(era)
                subjects = counted(count, "/".join(plan.own_keys) or "case")
                plan.warnings.append(
                    warning(f"{plan.amount.asked} is left out for {subjects}: {plan.amount.absence(era)}")
                )

    def _lines(self, era: int, periods: range, exclusions: Exclusions) -> Iterator[Lines]:
        frame, scope, labels, narrowing = self.subjects(era, periods)
        if not frame.size:
            return
        self.has_subjects = True
        if self.itemised or narrowing:
            yield from self.splitter.lines(frame, scope, labels, narrowing)
            exclusions.note(era, frame, scope)
            return
        values = self.evaluator.calls.result(frame, scope)
        exclusions.note(era, frame, scope, values)
        if not isinstance(values.data, Exact):
            values = Vector(Exact(values.data.astype(np.int64), 1, 2**40), values.marks)
        yield Lines(frame, labels, scope.book.version(scope.definition.name), "amount", values)
