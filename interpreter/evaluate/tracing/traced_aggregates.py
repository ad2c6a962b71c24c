"""Aggregates, ranks and shares on single values, for the tracing evaluator."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from statistics import median
from typing import Any, assert_never

from ...language.constructs import Aggregation
from ..base.operations import NEGATIVE_SIZE, NOT_A_MEMBER, Undefined


def aggregated(operator: Aggregation, values: Sequence[Any], untraced_total: Fraction) -> Any:
    match operator:
        case Aggregation.SUM:
            return sum(values, untraced_total)
        case Aggregation.ANY:
            return any(values)
        case Aggregation.LEAST:
            return min(values)
        case Aggregation.GREATEST:
            return max(values)
        case Aggregation.AVERAGE:
            return sum(values, Fraction(0)) / len(values)
        case Aggregation.MEDIAN:
            return median(values)
        case Aggregation.RANK | Aggregation.SHARE:
            raise AssertionError("these come from the standings")
        case _:
            assert_never(operator)


class Standings:
    """Members in order of their keys. Of two that tie, the earlier period or name comes first."""

    def __init__(
        self, keys: Mapping[int, Any], sizes: Mapping[int, Fraction], *, highest_first: bool
    ) -> None:
        self.keys, self.sizes = keys, sizes
        self.members = sorted(sorted(keys), key=keys.__getitem__, reverse=highest_first)
        self._ranks = {member: rank for rank, member in enumerate(self.members, 1)}

    def rank(self, member: int) -> Fraction:
        if member not in self._ranks:
            raise Undefined(NOT_A_MEMBER)
        return Fraction(self._ranks[member])

    def tied_with(self, member: int) -> list[int]:
        """The member itself is among them."""
        return [other for other in self.members if self.keys[other] == self.keys[member]]

    def size_ahead(self, member: int) -> Fraction:
        ahead = self.members[: self._ranks[self.tied_with(member)[0]] - 1]
        return sum((self.sizes[other] for other in ahead), Fraction(0))

    def share(self, member: int, quantity: Fraction) -> Fraction:
        self.rank(member)
        if min(self.sizes.values()) < 0:
            raise Undefined(NEGATIVE_SIZE)
        together = sum(self.sizes[other] for other in self.tied_with(member))
        left = quantity - self.size_ahead(member)
        if left >= together:
            return self.sizes[member]
        return left * self.sizes[member] / together if left > 0 else Fraction(0)
