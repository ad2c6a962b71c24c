"""Looks for facts that meet a condition: first for a proof that there are none, then in small worlds."""

import itertools
import math
from collections.abc import Callable, Sequence

import z3  # type: ignore[import-untyped]
from attrs import define, evolve, field, frozen

from ....runtime.memory import reuse_freed_memory
from ..encoding.bounds import OptionalFacts
from ..encoding.symbolic_facts import World
from ..encoding.terms import Term, Undecided, all_of
from .search_space import Ground, Place, ProbedVersion, Stage
from .shrink import Shrinker, Witness
from .solving import IMPOSSIBLE, UNKNOWN, OutOfTime, Timer, narrowing, solve

Condition = Callable[[Stage], Term]
_ATTEMPTS, _PROOF_ATTEMPTS, _ENOUGH_MEMBERS = 9, 2, 2
_MONTHS_APART = (0, 1, -1, 12, -12)


@frozen
class Impossible:
    """`is_general` if that was shown for facts of any size."""

    bounds: str
    is_general: bool


class Search:
    """A shared `context` saves setting up z3 for each world, but lets earlier questions sway a witness."""

    def __init__(
        self,
        ground: Ground,
        timer: Timer,
        optional_facts: OptionalFacts | None = None,
        context: z3.Context = None,
    ) -> None:
        self.ground, self.timer, self.optional_facts = ground, timer, optional_facts or ground.optional_facts
        self._context = context
        self._stages: dict[Place | None, Stage] = {}

    def stage(self, place: Place | None = None) -> Stage:
        if place not in self._stages:
            extent, at = place or (None, None)
            reuse_freed_memory()
            world = World(self.ground.timeline.schema, self.optional_facts, extent, self._context)
            self._stages[place] = Stage(self.ground, world, self.timer, at)
        return self._stages[place]

    def disproves(self, test: Term, place: Place | None = None) -> bool:
        """Whether no facts pass a test from `stage(place)`, as far as a short try shows."""
        stage = self.stage(place)
        if place is None and _passes_on_some_dates(stage, test):
            return False
        tries = (solve(stage.world, test, self.timer, n) for n in range(_PROOF_ATTEMPTS))
        return next((found for found in tries if found is not UNKNOWN), UNKNOWN) is IMPOSSIBLE

    def is_possible(self, condition: Condition) -> bool:
        """Whether some small world meets the condition, as far as a short try shows."""
        stages = itertools.product(range(_PROOF_ATTEMPTS), self.ground.extents())
        tries = (solve(self.stage(p).world, condition(self.stage(p)), self.timer, n) for n, p in stages)
        return any(not isinstance(found, str) for found in tries)

    def find(
        self,
        condition: Condition,
        shown: Sequence[ProbedVersion],
        wish: Condition | None = None,
        *,
        is_quick: bool = False,
        is_rough: bool = False,
    ) -> Witness | Impossible:
        """Raises Undecided. A witness has the facts that `shown` need, and meets `wish` if it can."""
        if self.disproves(condition(self.stage())):
            return Impossible(self.ground.bounds([]), is_general=True)
        hunt = _Hunt(self, condition, shown, wish, is_rough, self.ground.extents())
        if not hunt.pending:
            raise Undecided("no whole period starts under these rules")
        for attempt in range(_PROOF_ATTEMPTS if is_quick else _ATTEMPTS):
            try:
                if witness := hunt.attempt(attempt, is_quick=is_quick):
                    return witness
            except OutOfTime as late:
                raise Undecided(f"{late}{hunt.so_far}") from None
            if hunt.doubt and not hunt.pending:
                raise Undecided(hunt.doubt)
            most = max((extent.members for extent, _ in hunt.covered), default=0)
            if not hunt.pending or (attempt >= _PROOF_ATTEMPTS and most >= _ENOUGH_MEMBERS):
                if not all(self.disproves(condition(self.stage(p)), p) for p in self.ground.last_places()):
                    raise Undecided(f"the search is too short to reach a cap on earlier periods{hunt.so_far}")
                return Impossible(self.ground.bounds(hunt.covered), is_general=False)
        raise Undecided(f"the solver gave up{hunt.so_far}")


def _passes_on_some_dates(stage: Stage, test: Term) -> bool:
    """The solver is slow to find dates for itself where months matter, but quick to try known ones."""
    if stage.world.dates.has_unknown_months:
        for months in _MONTHS_APART:
            found = solve(stage.world, all_of(test, stage.moments_apart(months)), stage.timer)
            if found is not IMPOSSIBLE:
                return found is not UNKNOWN
    return False


@define
class _Hunt:
    """One question, put to each small world until that world has an answer."""

    search: Search
    condition: Condition
    shown: Sequence[ProbedVersion]
    wish: Condition | None
    is_rough: bool
    pending: list[Place]
    cleared: list[Place] = field(factory=list)
    doubt: str = ""

    def attempt(self, attempt: int, *, is_quick: bool) -> Witness | None:
        """A larger world with usual values is preferred to a smaller one without."""
        fallback, places, timer = None, list(self.pending), self.search.timer
        for place in places:
            if fallback and place[0].by_day:
                break
            stage = self.search.stage(place)
            test, wish = self.condition(stage), self.wish(stage) if self.wish else True
            found = solve(stage.world, test, timer, attempt)
            if found is not IMPOSSIBLE:
                usual = all_of(test, wish, *stage.world.usual)
                if witness := self._usual_witness(stage, usual, attempt):
                    return witness
                if fallback is None and found is not UNKNOWN:
                    fallback = Shrinker(stage, test, found, self.shown, wish)
                continue
            self.pending.remove(place)
            if not (reason := narrowing(stage.world, timer)):
                self.cleared.append(place)
            elif place[0].by_day or is_quick:
                self.doubt = reason
            else:
                places.append((evolve(place[0], by_day=True), place[1]))
                self.pending.append(places[-1])
        return fallback.witness(is_rough=self.is_rough) if fallback else None

    def _usual_witness(self, stage: Stage, usual: Term, attempt: int) -> Witness | None:
        """Where the whole question is too hard, part of the answer is guessed."""
        for guess in itertools.chain([True], stage.guesses()):
            found = solve(stage.world, all_of(usual, guess), stage.timer, attempt)
            if not isinstance(found, str):
                shrinker = Shrinker(stage, all_of(usual, guess), found, self.shown)
                return shrinker.witness(is_rough=self.is_rough)
            if found is IMPOSSIBLE and guess is True:
                break
        return None

    @property
    def covered(self) -> list[Place]:
        """The worlds below the smallest size that is still open."""
        smallest = 0 if self.doubt else min((extent.members for extent, _ in self.pending), default=math.inf)
        return [place for place in self.cleared if place[0].members < smallest]

    @property
    def so_far(self) -> str:
        return (
            f"; there is no scenario with {self.search.ground.bounds(self.covered)}" if self.covered else ""
        )
