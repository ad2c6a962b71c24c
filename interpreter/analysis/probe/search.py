"""Looks for facts that meet a condition: first for a proof that there are none, then in small worlds."""

import itertools
from collections.abc import Callable, Sequence

from attrs import frozen

from .polish import Polisher, Witness
from .solving import IMPOSSIBLE, UNKNOWN, Clock, OutOfTime, solve
from .stages import Ground, Side, Stage
from .terms import Term, Undecided, all_of
from .world import Extent, Gaps, World

Condition = Callable[[Stage], Term]
_Place = tuple[Extent, int | None]
_ATTEMPTS, _PROOF_ATTEMPTS, _ENOUGH_MEMBERS = 9, 2, 2


@frozen
class Impossible:
    """`is_general` if that was shown for facts of any size."""

    bounds: str
    is_general: bool


class Search:
    def __init__(self, ground: Ground, clock: Clock, gaps: Gaps | None = None) -> None:
        self.ground, self.clock, self.gaps = ground, clock, gaps or ground.gaps
        self._stages: dict[_Place | None, Stage] = {}

    def stage(self, place: _Place | None = None) -> Stage:
        if place not in self._stages:
            extent, at = place or (None, None)
            world = World(self.ground.timeline.schema, self.gaps, extent)
            self._stages[place] = Stage(self.ground, world, self.clock, at)
        return self._stages[place]

    def disproves(self, test: Term) -> bool:
        """Whether no facts of any size pass a test from `stage()`, as far as a short try shows."""
        tries = (solve(self.stage().world, test, self.clock, attempt) for attempt in range(_PROOF_ATTEMPTS))
        return next((found for found in tries if found is not UNKNOWN), UNKNOWN) is IMPOSSIBLE

    def is_possible(self, condition: Condition) -> bool:
        """Whether some small world meets the condition, as far as a short try shows."""
        stages = itertools.product(range(_PROOF_ATTEMPTS), self.ground.extents())
        tries = (solve(self.stage(p).world, condition(self.stage(p)), self.clock, n) for n, p in stages)
        return any(not isinstance(found, str) for found in tries)

    def find(
        self, condition: Condition, shown: Sequence[Side], attempts: int = _ATTEMPTS
    ) -> Witness | Impossible:
        """Raises Undecided. A witness has the facts that the sides in `shown` need."""
        if self.disproves(condition(self.stage())):
            return Impossible(self.ground.bounds([]), is_general=True)
        places = self.ground.extents()
        if not places:
            raise Undecided("no whole period starts under these rules")
        cleared: list[_Place] = []
        for attempt in range(attempts):
            try:
                pending = [place for place in places if place not in cleared]
                if witness := self._try(condition, shown, pending, attempt, cleared):
                    return witness
            except OutOfTime as late:
                raise Undecided(f"{late}{self._so_far(places, cleared)}") from None
            whole = _whole_sizes(places, cleared)
            is_enough = attempt >= _PROOF_ATTEMPTS and whole and whole[-1][0].members >= _ENOUGH_MEMBERS
            if len(whole) == len(places) or is_enough:
                if narrowed := next(filter(None, (self.stage(p).world.narrowed for p in whole)), ""):
                    raise Undecided(narrowed)
                return Impossible(self.ground.bounds(whole), is_general=False)
        raise Undecided(f"the solver gave up{self._so_far(places, cleared)}")

    def _try(
        self,
        condition: Condition,
        shown: Sequence[Side],
        places: list[_Place],
        attempt: int,
        cleared: list[_Place],
    ) -> Witness | None:
        """A larger world with usual values is preferred to a smaller one without."""
        fallback = None
        for place in places:
            stage = self.stage(place)
            test = condition(stage)
            found = solve(stage.world, test, self.clock, attempt)
            if found is IMPOSSIBLE:
                cleared.append(place)
                continue
            usual = all_of(test, *stage.world.usual)
            if not isinstance(plain := solve(stage.world, usual, self.clock, attempt), str):
                return Polisher(stage, usual, plain, shown).witness()
            if found is not UNKNOWN:
                fallback = fallback or Polisher(stage, test, found, shown)
        return fallback.witness() if fallback else None

    def _so_far(self, places: list[_Place], cleared: list[_Place]) -> str:
        whole = _whole_sizes(places, cleared)
        if not whole or any(self.stage(place).world.narrowed for place in whole):
            return ""
        return f"; there is no scenario with {self.ground.bounds(whole)}"


def _whole_sizes(places: list[_Place], cleared: list[_Place]) -> list[_Place]:
    """The worlds below the smallest size that is still open."""
    smallest = min((place[0].members for place in places if place not in cleared), default=None)
    return [place for place in places if smallest is None or place[0].members < smallest]
