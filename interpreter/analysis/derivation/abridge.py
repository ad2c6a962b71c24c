"""Keeps a trace short: a long aggregate's chief terms and a chain's last links are traced, not the rest."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from heapq import nlargest
from typing import Any, assert_never

import numpy as np

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Exact
from ...evaluate.base.vectors import Environment, Frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.tracing.tracer import Abridge, Setting
from ...language import tree
from ...language.constructs import Aggregation
from .steps import LISTED

_LONGEST_TRACED_WHOLE = 12


class _Abridger:
    def __init__(self, context: Context) -> None:
        self.evaluator = ColumnEvaluator(context)

    def terms(
        self, node: tree.Aggregate, setting: Setting, members: Sequence[int]
    ) -> tuple[Sequence[int], int, Fraction]:
        if len(members) <= _LONGEST_TRACED_WHOLE or not (node.traits.is_additive or node.traits.is_one_term):
            return members, 0, Fraction(0)
        terms, doubtful = term_values(self.evaluator, node, setting)
        most = LISTED[node.binding.type.kind]
        if doubtful:
            return sorted(doubtful)[:most], 0, Fraction(0)
        return _chief_terms(node.operator, terms, most)

    def carried(self, setting: Setting) -> Any:
        values = self.evaluator.calls.earlier(*_one_row(setting))
        return values.to_list()[0] if values.known() is None else None


def abridger(context: Context) -> Abridge:
    return _Abridger(context)


def term_values(
    evaluator: ColumnEvaluator, node: tree.Aggregate, setting: Setting
) -> tuple[dict[int, Any], list[int]]:
    """The term of each member that meets the condition, and the members for which a fact is missing."""
    terms: dict[int, Any] = {}
    doubtful: list[int] = []
    for batch, inner, tests in evaluator.candidates(node, *_one_row(setting)):
        slot = inner.slots[node.binding.variable.text]
        batch, unsure = evaluator.meeting(tests, batch, inner)
        values = evaluator.value(node.body, batch, inner)
        if (known := values.known()) is not None:
            unsure.append(batch.where(~known))
        doubtful += [member for part in unsure for member in part.get(slot).tolist()]
        terms.update(zip(batch.get(slot).tolist(), values.to_list(), strict=True))
    return terms, doubtful


def _one_row(setting: Setting) -> tuple[Frame, Environment]:
    frame = Frame(1)
    slots = {
        name: frame.add(Exact.constant(value, 1) if isinstance(value, Fraction) else np.array([value]))
        for name, value in setting.variables.items()
    }
    return frame, Environment(setting.book, setting.definition, slots)


def _chief_terms(
    operator: Aggregation, terms: Mapping[int, Any], most: int
) -> tuple[Sequence[int], int, Fraction]:
    """The members to trace, and the count and total of the others.

    The tracing evaluator must reach the aggregate's value from these alone. If it cannot, give every member.
    """
    match operator:
        case Aggregation.SUM:
            chief = set(nlargest(most, terms, key=lambda member: abs(terms[member])))
            others = [term for member, term in terms.items() if member not in chief]
            return sorted(chief), len(others), sum(others, Fraction(0))
        case Aggregation.ANY:
            ranked = [member for member in terms if terms[member]]
        case Aggregation.LEAST | Aggregation.GREATEST:
            ranked = sorted(terms, key=terms.__getitem__, reverse=operator is Aggregation.GREATEST)
        case Aggregation.AVERAGE | Aggregation.MEDIAN | Aggregation.RANK | Aggregation.SHARE:
            return sorted(terms), 0, Fraction(0)
        case _:
            assert_never(operator)
    return ranked[:1], len(ranked[1:]), Fraction(0)
