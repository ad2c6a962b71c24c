"""Puts terms to z3. Effort is counted in z3's own steps, so that answers repeat; the clock only gives up."""

import math
import time
from fractions import Fraction
from weakref import WeakKeyDictionary

import z3  # type: ignore[import-untyped]

from ....language import limits
from ....language.calendar import as_date
from ....language.numbers import exact_text
from ..encoding import terms
from ..encoding.symbolic_facts import World
from ..encoding.terms import Term, all_of, compared, value_in

IMPOSSIBLE, UNKNOWN = "impossible", "unknown"
_FIRST_EFFORT, _GROWTH = 150_000, 3
_MOST_CORRECTIONS = 12
_LONGEST_WAIT_MS = 2**31
# z3 reuses the numbers of freed terms, and its answers depend on the numbers. A world's own terms are freed
# whenever Python drops them, so its questions are copied from its context to a twin that holds nothing else.
_solving = WeakKeyDictionary[z3.Context, z3.Context]()


class OutOfTime(terms.Undecided):
    pass


class Allowance:
    """Seconds of this thread's own work, so that a busy machine gets as far as a quiet one."""

    def __init__(self, seconds: float) -> None:
        self._ends = time.thread_time() + seconds

    @property
    def left(self) -> float:
        return self._ends - time.thread_time()


class Timer:
    """Allows `seconds` from each restart, until `allowance` is spent."""

    def __init__(self, seconds: float, allowance: Allowance | None = None) -> None:
        self.seconds, self.allowance = seconds, allowance or Allowance(math.inf)
        self.restart()

    def restart(self) -> None:
        self._own = Allowance(self.seconds)

    def tick(self, *, is_late: bool = False) -> None:
        if self.allowance.left <= (self._own.left if is_late else 0):
            raise OutOfTime("a preview's time ran out; `probe` tries for longer")
        if is_late or self._own.left <= 0:
            raise OutOfTime(f"there was no answer within {exact_text(Fraction(str(self.seconds)))} s")

    @property
    def milliseconds_left(self) -> int:
        left = min(self._own.left, self.allowance.left)
        return int(min(max(0, left) * 1000 + 2, _LONGEST_WAIT_MS))


def solve(world: World, test: Term, timer: Timer, attempt: int = 0) -> z3.ModelRef | str:
    """A model, IMPOSSIBLE or UNKNOWN. Each later attempt starts elsewhere and tries harder."""
    held: list[Term] = []
    for _ in range(_MOST_CORRECTIONS):
        found = _check(world, all_of(world.constraints(), test, *held), timer, attempt)
        if isinstance(found, str) and held:
            held = []
        elif isinstance(found, str) or world.extent is None:
            return found
        elif wrong := _correct_guesses(world, found):
            # Holding the dates that were asked about lets the next model use the correction.
            held.append(wrong[0])
        else:
            return found
    return UNKNOWN


def narrowing(world: World, timer: Timer) -> str:
    """Why finding nothing in this world shows less than its extent says, or "" if it shows just that."""
    for reason, tests in world.narrowings.items():
        if _check(world, all_of(*world.assumed, terms.negated(all_of(*tests))), timer, 1) is not IMPOSSIBLE:
            return reason
    return ""


def _check(world: World, test: Term, timer: Timer, attempt: int) -> z3.ModelRef | str:
    if test is False:
        return IMPOSSIBLE
    timer.tick()
    if world.context not in _solving:
        _solving[world.context] = z3.Context()
    # z3's default strategy moves between methods by the clock, which would make its answers vary.
    solver = z3.Then("simplify", "propagate-values", "smt", ctx=_solving[world.context]).solver()
    wait, began = timer.milliseconds_left, time.monotonic()
    costly = dict.fromkeys(("arith.nl.grobner", "arith.nl.horner"), attempt % 2 == 1)
    solver.set(rlimit=_FIRST_EFFORT * _GROWTH**attempt, random_seed=attempt, timeout=wait, **costly)
    solver.add(terms.lifted(test, world.context).translate(solver.ctx))
    result = solver.check()
    if result == z3.sat:
        return solver.model().translate(world.context)
    if result == z3.unknown:
        if "interrupted" in solver.reason_unknown():
            raise KeyboardInterrupt
        # Going on after the clock had stopped a try would give another answer on a busy machine.
        timer.tick(is_late=(time.monotonic() - began) * 1000 >= wait)
    return IMPOSSIBLE if result == z3.unsat else UNKNOWN


def _correct_guesses(world: World, model: z3.ModelRef) -> list[Term]:
    """Teaches the world what the model got wrong, and returns the cases that it was wrong in."""
    cases = []
    for term, key, truth in world.guesses:
        values = [value_in(model, part) for part in key]
        if not _is_near(*values):
            raise terms.Undecided("a count of business days runs outside the calendar")
        if (right := truth(*values)) != value_in(model, term):
            case = all_of(*(compared(part, "is", value) for part, value in zip(key, values, strict=True)))
            world.assume(terms.implies(case, compared(term, "is", right)))
            cases.append(case)
    return cases


def _is_near(date: int, count: int = 0) -> bool:
    longest = limits.RUN_YEARS * 366
    return abs(date) < 10**5 and abs(count) < longest and as_date(date).year <= limits.LAST_YEAR + 1
