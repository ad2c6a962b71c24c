"""Whether each changed provision can raise, lower or otherwise change an amount."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from graphlib import TopologicalSorter

from attrs import evolve

from ...evaluate.column_calls import looks_back
from ...language import cycles, tree
from ...language.calendar import instant_text
from ...language.types import Kind
from .changes import Changes, Group
from .polish import Witness
from .results import CAN, CANNOT, CHANGE, GAIN, LOSS, UNDECIDED, Answer, Scenario, sentence
from .scenarios import replayed
from .search import Condition, Impossible, Search
from .solving import Clock
from .stages import Ground, Side, Stage, listed
from .terms import Term, Undecided, all_of, any_of, chosen, compared, negated
from .translation import Outcome

_VERBS = {GAIN: "raise it", LOSS: "lower it"}
_ALONE_ATTEMPTS = 2


def differ(first: Outcome, second: Outcome) -> Term:
    """Two errors are not told apart."""
    values = all_of(first.exists, compared(first.value, "is not", second.value))
    results = all_of(first.ok, any_of(compared(first.exists, "is not", second.exists), values))
    return any_of(compared(first.ok, "is not", second.ok), results)


def _moves(kind: str, first: Outcome, second: Outcome, *, is_number: bool) -> Term:
    """An amount that does not exist counts as zero, as it does in a total."""
    if not is_number:
        return differ(first, second)
    old, new = (chosen(each.exists, each.value, Fraction(0)) for each in (first, second))
    if kind == CHANGE:
        return all_of(
            differ(first, second), negated(all_of(first.ok, second.ok, compared(new, "is not", old)))
        )
    return all_of(first.ok, second.ok, compared(new, ">" if kind == GAIN else "<", old))


class Comparison:
    """`at` holds the instants of the two sides' rules."""

    def __init__(self, changes: Changes, at: tuple[int | None, int | None], clock: Clock) -> None:
        self.changes, self.at, self.clock = changes, at, clock
        self.ends = changes.before, changes.after
        self.ground = Ground(self.ends, at[1])
        self.search = Search(self.ground, clock)
        self._equal: dict[tuple[Side, Side], bool] = {}

    def answer(self, group: Group) -> Answer:
        self.clock.restart()
        answer = partial(Answer, group, tuple(self.changes.authors(group)))
        if len({side.book.definition(side.name).signature for side in self.ends if side.name}) > 1:
            return answer(UNDECIDED, "the two versions of the amount have different parameters or units")
        try:
            if self._are_equal(*self.ends) or all(self._are_equal(*s) for s in self.changes.steps(group)):
                return answer(CANNOT, f"Shown for {self.ground.bounds([])}.")
        except Undecided as reason:
            return answer(UNDECIDED, sentence(str(reason)))
        is_number = self.ground.own.type.kind is Kind.NUMBER
        found = {kind: self._find(group, kind) for kind in ((GAIN, LOSS, CHANGE) if is_number else (CHANGE,))}
        scenarios = tuple(each for each in found.values() if isinstance(each, Scenario))
        if scenarios:
            rest = {kind: each for kind, each in found.items() if not isinstance(each, Scenario)}
            notes = [_direction(kind, each) for kind, each in rest.items() if kind != CHANGE]
            return answer(CAN, " ".join(notes), scenarios)
        if reason_ := next((each for each in found.values() if isinstance(each, Undecided)), None):
            return answer(UNDECIDED, sentence(str(reason_)))
        shown = [each for each in found.values() if isinstance(each, Impossible)]
        return answer(
            CANNOT, f"Shown for {min(shown, key=lambda each: (each.is_general, each.bounds)).bounds}."
        )

    def _find(self, group: Group, kind: str) -> Scenario | Impossible | Undecided:
        moves = partial(_moves, kind, is_number=self.ground.own.type.kind is Kind.NUMBER)
        steps = self.changes.steps(group)

        def takes_part(stage: Stage) -> Term:
            pairs = [(stage.outcome(without), stage.outcome(with_)) for without, with_ in steps]
            # Between two versions that work, a mixture may not. Any step may then be the one that counts.
            parts = (
                differ(a, b) if kind == CHANGE else any_of(moves(a, b), compared(a.ok, "is not", b.ok))
                for a, b in pairs
            )
            return all_of(moves(*map(stage.outcome, self.ends)), any_of(*parts))

        def acts_alone(stage: Stage) -> Term:
            before, after = map(stage.outcome, self.ends)
            return all_of(moves(before, after), negated(differ(stage.outcome(steps[0][1]), after)))

        try:
            others = tuple(clause for clause in self.changes.clauses if clause not in group)
            if others and (alone := self._alone(acts_alone)):
                return self._scenario(kind, alone)
            found = self.search.find(takes_part, self.ends)
            if isinstance(found, Witness):
                return evolve(self._scenario(kind, found), together_with=others)
        except Undecided as reason:
            return reason
        if not found.is_general and (supplied := list(self._supplied(group))):
            return Undecided(
                f"one wording leaves {listed(supplied)} to be supplied, and a supplied value takes the "
                "place of both wordings, so no facts compare them"
            )
        return found

    def _alone(self, condition: Condition) -> Witness | None:
        try:
            found = self.search.find(condition, self.ends, _ALONE_ATTEMPTS)
        except Undecided:
            self.clock.tick()
            return None
        return found if isinstance(found, Witness) else None

    def _supplied(self, group: Group) -> Iterator[str]:
        seen = set()
        for side in self.ends:
            for name, own in side.definitions.items():
                is_supplied = any(isinstance(node, tree.Supplied) for node in tree.walk(own.body))
                on_both = all(name in end.definitions for end in self.ends)
                if is_supplied and on_both and side.book.version(name).clause in group and name not in seen:
                    seen.add(name)
                    yield name

    def _scenario(self, kind: str, witness: Witness) -> Scenario:
        with replayed(witness) as replay:
            sides = zip(("before", "after"), self.ends, witness.outcomes, strict=True)
            figures = tuple(replay.figure(*each) for each in sides)
        at = tuple("" if instant is None else instant_text(instant) for instant in self.at)
        return Scenario(kind, self.changes.asked, replay.subject, figures, replay.tables, at, replay.unusual)

    def _are_equal(self, first: Side, second: Side) -> bool:
        """Whether the amount is the same on any facts, shown a definition at a time from the bottom up.

        Earlier periods are assumed to agree. If that is then shown of every period, it follows by induction.
        """
        if (first, second) not in self._equal:
            earlier = {
                c.name for own in second.definitions.values() for c in cycles.calls(own) if looks_back(c, own)
            }
            while not earlier <= (equal := self._equal_names(first, second, earlier)):
                earlier &= equal
            self._equal[first, second] = first.name == second.name and first.name in equal
        return self._equal[first, second]

    def _equal_names(self, first: Side, second: Side, earlier: set[str]) -> set[str]:
        old, new, equal = first.definitions, second.definitions, set[str]()
        needs = {n: [c.name for c in cycles.calls(own) if not looks_back(c, own)] for n, own in new.items()}
        for name in TopologicalSorter(needs).static_order():
            if name not in old or old[name].signature != new[name].signature:
                continue
            uses = {call.name for call in cycles.calls(new[name])}
            is_same = old[name].formula is new[name].formula and uses <= equal | (earlier - set(needs[name]))
            sides = [evolve(side, name=name) for side in (first, second)]
            if is_same or self._proves_equal(sides, equal, earlier):
                equal.add(name)
        return equal

    def _proves_equal(self, sides: Sequence[Side], equal: set[str], earlier: set[str]) -> bool:
        search = Search(Ground(sides), self.clock, self.ground.gaps)
        lender, borrower = map(search.stage().translator, sides)
        borrower.lender, borrower.borrowed, borrower.inductive = lender, equal, earlier
        return search.disproves(differ(*map(search.stage().outcome, sides)))


def _direction(kind: str, result: Impossible | Undecided) -> str:
    if isinstance(result, Impossible):
        return f"It cannot {_VERBS[kind]}: shown for {result.bounds}."
    return f"Whether it can {_VERBS[kind]} is undecided: {result}."
