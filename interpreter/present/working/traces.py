"""Traces the values that an explanation is about, as fully as a workbook of a usable size allows."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import frozen

from ...analysis.derivation.abridge import abridger, term_values
from ...analysis.running.explain import sole_subject
from ...analysis.running.narrowed_trace import trace_value
from ...analysis.scope.model import Scope
from ...analysis.settlement.settle import Settlement
from ...analysis.settlement.totals import Grouping
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.tracing.tracer import Derivation, Setting, Trace, Tracer
from ...language import tree
from ...language.constructs import Aggregation
from ...language.types import Kind

# The parts of formulas that are traced before a working is shortened.
MOST_PARTS = 250_000
# How many of a long sum's terms are opened, in each attempt after the first. Zeros never are.
_OPENED = (2_000, 100, 10, 1)
_LONGEST_KEPT_WHOLE = 12


class _TooLong(Exception):
    pass


@frozen
class TracedValue:
    """One with no `derivation` is listed and not opened."""

    keys: Sequence[int]
    value: Any
    derivation: Derivation | None


class Traces(Tracer):
    """Opens every term, or only the `most` largest of each long sum over periods."""

    def __init__(self, scope: Scope, most: int | None, budget: int | None) -> None:
        super().__init__(scope.context, None if most is None else self)
        self.most, self.budget = most, budget
        self.values: list[TracedValue] = []
        self.is_narrowed = False
        books = {era: scope.context.timeline.book(era) for era in scope.eras}
        self.definitions = [book.definition(scope.amount.names[era]) for era, book in books.items()]
        self._unopened: dict[Hashable, dict[int, Fraction]] = {}
        self._columns = ColumnEvaluator(scope.context)
        self._usual = abridger(scope.context)

    def trace(self, node: tree.Expression, setting: Setting) -> Trace:
        if self.budget is not None:
            self.budget -= 1
            if self.budget < 0:
                raise _TooLong
        return super().trace(node, setting)

    def terms(
        self, node: tree.Aggregate, setting: Setting, members: Sequence[int]
    ) -> tuple[Sequence[int], int, Fraction]:
        is_long = node.binding.type.kind is Kind.PERIOD and len(members) > _LONGEST_KEPT_WHOLE
        if node.operator is not Aggregation.SUM or not is_long:
            return members, 0, Fraction(0)
        terms, _ = term_values(self._columns, node, setting)
        opened = self.largest(terms)
        others = {member: terms[member] for member in sorted(terms) if member not in opened}
        self._unopened[_identity(node, setting)] = others
        return sorted(opened), len(others), sum(others.values(), Fraction(0))

    def carried(self, setting: Setting) -> Any:
        return self._usual.carried(setting)

    def largest(self, terms: Mapping[int, Any]) -> set[int]:
        if self.most is None or len(terms) <= 1:
            return set(terms)
        paid = (member for member in terms if terms[member])
        return set(sorted(paid, key=lambda member: -abs(terms[member]))[: self.most])

    def unopened(self, node: tree.Aggregate, setting: Setting) -> Mapping[int, Fraction] | None:
        """The terms of a sum that are only listed, by member. None if the sum was not shortened."""
        return self._unopened.get(_identity(node, setting))


def traced(scope: Scope, *, full: bool) -> Traces:
    grouping = Grouping(scope, scope.own_keys)
    settlement = Settlement(scope, grouping.types)
    totals = grouping.totals(settlement)
    values = list(totals.values.fractions())
    keys = [[int(key[at]) for key in totals.keys] for at in range(len(values))]
    if not keys and (sole := sole_subject(scope, settlement)) is not None:
        keys, values = [sole], [Fraction(0)]
    for most in (None, *_OPENED):
        traces = Traces(scope, most, None if full or most == _OPENED[-1] else MOST_PARTS)
        traces.is_narrowed = bool(settlement.splitter.visited)
        opened = traces.largest(dict(enumerate(values)))
        try:
            for at, (key, value) in enumerate(zip(keys, values, strict=True)):
                derivation = trace_value(scope, settlement, key, traces) if at in opened else None
                if derivation is not None and derivation.value != value:
                    raise AssertionError(f"the evaluators disagree: {derivation.value} and {value}")
                traces.values.append(TracedValue(key, value, derivation))
        except _TooLong:
            continue
        break
    traces.budget = None
    return traces


def _identity(node: tree.Aggregate, setting: Setting) -> Hashable:
    return (node, setting.book, setting.definition, *setting.variables.items())
