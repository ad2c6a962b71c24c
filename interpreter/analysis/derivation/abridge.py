"""Keeps a trace short: a long aggregate's chief terms and a chain's last links are traced, not the rest."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, assert_never

import numpy as np

from ...evaluate.base.context import Context
from ...evaluate.base.exact import Array, Exact, largest_positions
from ...evaluate.base.vectors import Environment, Frame, Vector, plain_values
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
        counted, values, doubtful = _term_columns(self.evaluator, node, setting)
        most = LISTED[node.binding.type.kind]
        if doubtful:
            return sorted(doubtful)[:most], 0, Fraction(0)
        if not len(counted):
            return [], 0, Fraction(0)
        chief, count, total = _chief_terms(node.operator, values.data, most)
        return sorted(counted[chief].tolist()), count, total

    def carried(self, setting: Setting) -> Any:
        values = self.evaluator.calls.earlier(*_one_row(setting))
        return values.to_list()[0] if values.known() is None else None


def abridger(context: Context) -> Abridge:
    return _Abridger(context)


def term_values(
    evaluator: ColumnEvaluator, node: tree.Aggregate, setting: Setting
) -> tuple[dict[int, Any], list[int]]:
    """The term of each member that meets the condition, and the members for which a fact is missing."""
    members, values, doubtful = _term_columns(evaluator, node, setting)
    return dict(zip(members.tolist(), values.to_list(), strict=True)), doubtful


def _term_columns(
    evaluator: ColumnEvaluator, node: tree.Aggregate, setting: Setting
) -> tuple[Array, Vector, list[int]]:
    """The same, with the members and their terms as columns."""
    batches = list(evaluator.candidates(node, *_one_row(setting)))
    if not batches:
        return np.zeros(0, np.int64), Vector.of([], node.body.type), []
    # The members of one row are never split between batches.
    ((batch, inner, tests),) = batches
    slot = inner.slots[node.binding.variable.text]
    batch, unsure = evaluator.meeting(tests, batch, inner)
    values = evaluator.value(node.body, batch, inner)
    if (known := values.known()) is not None:
        unsure.append(batch.where(~known))
    return batch.get(slot), values, [member for part in unsure for member in part.get(slot).tolist()]


def _one_row(setting: Setting) -> tuple[Frame, Environment]:
    frame = Frame(1)
    slots = {
        name: frame.add(Exact.constant(value, 1) if isinstance(value, Fraction) else np.array([value]))
        for name, value in setting.variables.items()
    }
    return frame, Environment(setting.book, setting.definition, slots)


def _chief_terms(operator: Aggregation, terms: Exact | Array, most: int) -> tuple[Array, int, Fraction]:
    """The positions of the terms to trace, and the count and total of the others. The first wins a tie.

    The tracing evaluator must reach the aggregate's value from these alone. If it cannot, give every term.
    """
    values = plain_values(terms)
    match operator:
        case Aggregation.SUM:
            assert isinstance(terms, Exact)
            chief = largest_positions(np.abs(values), most)
            return chief, len(terms) - len(chief), terms.total() - terms[chief].total()
        case Aggregation.ANY:
            holding = np.flatnonzero(values)
            return holding[:1], len(holding[1:]), Fraction(0)
        case Aggregation.LEAST:
            return np.array([values.argmin()]), len(terms) - 1, Fraction(0)
        case Aggregation.GREATEST:
            return np.array([values.argmax()]), len(terms) - 1, Fraction(0)
        case Aggregation.AVERAGE | Aggregation.MEDIAN | Aggregation.RANK | Aggregation.SHARE:
            return np.arange(len(terms)), 0, Fraction(0)
        case _:
            assert_never(operator)
