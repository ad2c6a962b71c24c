"""Settles a scope line by line, marking each line with the wording that it rests on."""

from collections.abc import Iterable, Iterator

from ...evaluate.base.marks import DEFAULT, ImputedValue, MarkLegend
from ...evaluate.columns.marking_evaluator import MarkingEvaluator
from ...language.schema import Column
from ...language.types import Type
from ...timeline.model import BASE, Version, clause_order
from ..scope.model import Scope
from .settle import Settlement


class Provenance:
    """`payers` are the versions that a line may be paid under, in clause order."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        used = [(era, each) for era, found in scope.amount.reachable.items() for each in found.values()]
        versions = dict.fromkeys(scope.context.timeline.book(era).version(each.name) for era, each in used)
        self.payers = sorted(versions, key=lambda version: clause_order(version.clause))
        columns = scope.amount.reads.columns
        inputs = [column.fact for column in columns if column.clause]
        inputs += [each.name for _, each in used if each.name in scope.context.supplied]
        self.legend = MarkLegend(scope.context.timeline, self.payers, inputs, self._imputed_values(columns))

    def _imputed_values(self, columns: Iterable[Column]) -> Iterator[ImputedValue]:
        for column in columns:
            table = self.scope.context.facts.unrecorded().table(column.table)
            kinds = [] if column.default is None else [DEFAULT]
            kinds += table.qualities.get(column.name, ()) if table else ()
            yield from ((kind, f"{column.table}.{column.name}") for kind in kinds)

    def settlement(self, keys: Iterable[Type]) -> Settlement:
        evaluator = MarkingEvaluator(self.scope.context, self.legend)
        return Settlement(self.scope, keys, itemised=True, evaluator=evaluator)

    def amendments(self, marks: int) -> str:
        return "+".join(self.legend.amendments(marks)) or BASE

    def evidence(self, payer: Version, kind: str, marks: int) -> str:
        if marks & self.legend.RECONSTRUCTED:
            return "reconstructed"
        return "supplied" if "supplied" in (kind, payer.evidence) else "legible"
