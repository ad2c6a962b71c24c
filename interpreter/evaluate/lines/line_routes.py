"""The routes from an amount to its lines. Those that meet at one formula go on as one.

Otherwise the lines would double with each level of formulas that share the next.
"""

from collections.abc import Hashable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve, frozen

from ...language.looking_back import looks_back
from ...language.reads import reads
from ...language.tree import Definition
from ...language.types import Type
from ...timeline.model import Version
from ...timeline.resolving.rulebook import Rulebook
from ..base.exact import Array, Exact
from ..base.vectors import Environment, Frame, Vector, gathered
from .labels import Labels, Narrowing


@frozen
class Route:
    """What lies between the whole amount and the part at hand.

    `weight` and `conditions` are slots of vectors: the factor that scales the part, and the marks
    of the branches that led to it. Once the unit differs from the amount's, the payer is `settled`.
    The entities in `pooled` lie under a limit on the whole, so that none of them is paid its own line.
    """

    labels: Labels
    narrowing: Narrowing
    payer: Version
    junction: "Junction"
    authors: int = 0
    settled: bool = False
    negated: bool = False
    weight: Hashable = None
    conditions: Hashable = None
    pooled: frozenset[Type] = frozenset()

    def weighted(self, values: Vector, frame: Frame) -> Vector:
        if self.weight is None:
            return values
        weight = frame.get(self.weight)
        return Vector(values.data * weight.data, values.marks | weight.marks)

    def condition_marks(self, frame: Frame) -> Any:
        return 0 if self.conditions is None else frame.get(self.conditions)


class Arrival(NamedTuple):
    frame: Frame
    env: Environment
    route: Route


class Junction:
    """Holds the definitions that rows of one frame have reached, until no other route can reach them."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._waiting: dict[tuple[Any, ...], list[Arrival]] = {}

    def add(self, arrival: Arrival) -> None:
        env, route = arrival.env, arrival.route
        key = (env.book, env.definition, route.payer, route.authors, route.settled, route.pooled)
        others = self._waiting.setdefault((*key, *env.arguments), [])
        for position, other in enumerate(others):
            if (joined := self._joined(other, arrival)) is not None:
                others[position] = joined
                return
        others.append(arrival)

    def __iter__(self) -> Iterator[Arrival]:
        """Callers come before what they call. More may be added meanwhile."""
        while self._waiting:
            key = max(self._waiting, key=lambda each: _height(*each[:2]))
            yield from self._waiting.pop(key)

    def _joined(self, first: Arrival, second: Arrival) -> Arrival | None:
        """None if a row would rest on other wording by each route, so that the ledger must show both."""
        whole = self.frame
        if any(whole.get(slot) is None for slot in first.env.arguments):
            return None
        one, weight, marks = self._spread(*first)
        other, more, more_marks = self._spread(*second)
        if np.any(((marks != more_marks) | (weight.marks != more.marks)) & one & other):
            return None
        route = evolve(
            first.route,
            negated=False,
            weight=whole.add(Vector(weight.data + more.data, weight.marks | more.marks)),
            conditions=whole.add(marks | more_marks),
        )
        return Arrival(whole.where(one | other), first.env, route)

    def _spread(self, frame: Frame, env: Environment, route: Route) -> tuple[Array, Vector, Array]:
        """Over the whole frame: which rows arrived, their signed weights and their conditions."""
        whole = self.frame
        weight = route.weighted(Vector(Exact.constant(-1 if route.negated else 1, frame.size)), frame)
        return (
            frame.spread(True, whole, np.bool_),
            gathered([(frame, weight)], whole, env.definition.type),
            frame.spread(route.condition_marks(frame), whole),
        )


@lru_cache(maxsize=2048)
def _height(book: Rulebook, own: Definition) -> int:
    """The length of the longest chain of calls that starts at it, apart from those that look back."""
    below = (book.definition(call.name) for call in reads(own).calls if not looks_back(call, own))
    return 1 + max((_height(book, each) for each in below), default=0)
