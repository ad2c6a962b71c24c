"""Whether each changed provision can raise, lower or otherwise change an amount."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial, reduce
from graphlib import TopologicalSorter

from attrs import evolve

from ....language.diagnostics import in_words
from ....language.looking_back import looks_back
from ....language.reads import reads
from ....language.types import Kind
from ....timeline.resolving.payments import outcome, payment_signs
from ..encoding.symbolic_value import SymbolicAmount, SymbolicSetting
from ..encoding.terms import Term, Undecided, all_of, any_of, chosen, compared, negated
from ..scenarios.results import CAN, CANNOT, CHANGE, GAIN, LOSS, UNDECIDED, Answer, Scenario, sentence
from ..scenarios.scenarios import replayed
from ..search.search import Condition, Impossible, Search
from ..search.search_space import Ground, ProbedVersion, Stage
from ..search.shrink import Witness
from ..search.solving import Timer
from .changed_provisions import ChangedProvisions, Group

_VERBS = {GAIN: "raise it", LOSS: "lower it"}


def differ(first: SymbolicAmount, second: SymbolicAmount) -> Term:
    """Two errors are not told apart."""
    values = all_of(first.exists, compared(first.value, "is not", second.value))
    results = all_of(first.ok, any_of(compared(first.exists, "is not", second.exists), values))
    return any_of(compared(first.ok, "is not", second.ok), results)


def _moves(
    kind: str, first: SymbolicAmount, second: SymbolicAmount, *, is_number: bool, is_money: bool
) -> Term:
    """Money that does not exist counts as zero, as it does in a total."""
    if not is_number:
        return differ(first, second)
    old, new = (chosen(each.exists, each.value, Fraction(0)) for each in (first, second))
    comparable = all_of(first.ok, second.ok, is_money or all_of(first.exists, second.exists))
    if kind == CHANGE:
        return all_of(differ(first, second), negated(all_of(comparable, compared(new, "is not", old))))
    return all_of(comparable, compared(new, ">" if kind == GAIN else "<", old))


def _last_working(outcomes: Sequence[SymbolicAmount]) -> SymbolicAmount:
    return reduce(
        lambda old, new: SymbolicAmount(*(chosen(new.ok, *pair) for pair in zip(new, old, strict=True))),
        outcomes,
    )


class VersionProbe:
    """Answers for each group of changed provisions. A quick one tries less hard."""

    def __init__(self, changes: ChangedProvisions, timer: Timer, is_quick: bool) -> None:
        self.is_quick = is_quick
        self.changes, self.timer = changes, timer
        self.ends = changes.before, changes.after
        self.ground = Ground(self.ends, changes.after.timeline.at)
        self.search = Search(self.ground, timer)
        self._equal: dict[tuple[ProbedVersion, ProbedVersion], bool] = {}

    def answer(self, group: Group) -> Answer:
        self.timer.restart()
        answer = partial(Answer, group, tuple(self.changes.authors(group)))
        if len({side.book.definition(side.name).signature for side in self.ends if side.name}) > 1:
            return answer(UNDECIDED, "the two versions of the amount have different parameters or units")
        try:
            if self._are_equal(*self.ends) or all(self._are_equal(*s) for s in self.changes.steps(group)):
                return answer(CANNOT, f"Shown for {self.ground.bounds([])}.", bounds=self.ground.bounds([]))
        except Undecided as reason:
            return answer(UNDECIDED, sentence(str(reason)))
        is_number = self.ground.own.type.kind is Kind.NUMBER
        found = {kind: self._find(group, kind) for kind in ((GAIN, LOSS) if is_number else ())}
        # Once it is known to move, the only other change worth showing is a new error on usual facts.
        moves = any(isinstance(each, Scenario) for each in found.values())
        if not (moves and self.is_quick):
            found[CHANGE] = self._find(group, CHANGE, only_errors=moves)
        scenarios = tuple(each for each in found.values() if isinstance(each, Scenario))
        if scenarios:
            notes = [
                _direction(kind, each)
                for kind, each in found.items()
                if kind != CHANGE and not isinstance(each, Scenario)
            ]
            return answer(CAN, " ".join(notes), scenarios)
        if reason_ := next((each for each in found.values() if isinstance(each, Undecided)), None):
            return answer(UNDECIDED, sentence(str(reason_)))
        shown = (each for each in found.values() if isinstance(each, Impossible))
        least = min(shown, key=lambda each: (each.is_general, each.bounds))
        return answer(
            CANNOT, f"Shown for {least.bounds}.", is_bounded=not least.is_general, bounds=least.bounds
        )

    def _find(
        self, group: Group, kind: str, *, only_errors: bool = False
    ) -> Scenario | Impossible | Undecided:
        type_, schema = self.ground.own.type, self.ground.timeline.schema
        moves = partial(_moves, kind, is_number=type_.kind is Kind.NUMBER, is_money=schema.is_money(type_))
        steps = self.changes.steps(group)

        def shows(stage: Stage) -> Term:
            before, after = map(stage.outcome, self.ends)
            return (
                all_of(before.ok, negated(after.ok), *stage.world.usual)
                if only_errors
                else moves(before, after)
            )

        def takes_part(stage: Stage) -> Term:
            pairs = [(stage.outcome(without), stage.outcome(with_)) for without, with_ in steps]
            if kind == CHANGE:
                return all_of(shows(stage), any_of(*(differ(*pair) for pair in pairs)))
            # Between two versions that work, a mixture may not. The step then runs on to one that does.
            chain, turn = [*map(stage.outcome, self.changes.chain)], self.changes.groups.index(group)
            across = moves(_last_working(chain[: turn + 1]), _last_working(chain[:turn:-1]))
            bridged = all_of(differ(chain[turn], chain[turn + 1]), across)
            return all_of(shows(stage), any_of(bridged, *(moves(*pair) for pair in pairs)))

        def acts_alone(stage: Stage) -> Term:
            alone, after = stage.outcome(steps[0][1]), stage.outcome(self.ends[1])
            return all_of(shows(stage), negated(differ(alone, after)))

        self.timer.restart()
        supplied = self._supplied(group)
        try:
            if (len(self.changes.groups) > 1 or only_errors) and (alone := self._quickly(acts_alone)):
                return self._scenario(kind, alone)
            if only_errors:
                raise Undecided("it was not looked for at length")
            found = self.search.find(
                takes_part, self.ends, self._both_have_values, is_quick=self.is_quick or bool(supplied)
            )
            if isinstance(found, Witness):
                return evolve(self._scenario(kind, found), together_with=tuple(self._partners(group, found)))
        except Undecided as reason:
            if not supplied:
                # A copy, since the traceback would hold the worlds in a cycle.
                return Undecided(str(reason))
        else:
            if found.is_general or not supplied:
                return found
        return Undecided(
            f"one wording leaves {in_words(supplied)} to be supplied, and a value that is supplied takes the "
            "place of both wordings, so no facts were found that compare them"
        )

    def _partners(self, group: Group, witness: Witness) -> Iterator[str]:
        """The other changes that make a difference on these facts."""
        for other in self.changes.groups:
            if other != group and any(
                differ(*map(witness.stage.outcome, step)) for step in self.changes.steps(other)
            ):
                yield from other

    def _both_have_values(self, stage: Stage) -> Term:
        return all_of(*(stage.outcome(side).exists for side in self.ends if side.name))

    def _quickly(self, condition: Condition) -> Witness | None:
        try:
            found = self.search.find(condition, self.ends, self._both_have_values, is_quick=True)
        except Undecided:
            self.timer.tick()
            return None
        return found if isinstance(found, Witness) else None

    def _supplied(self, group: Group) -> list[str]:
        """The amounts that both sides use, and that a wording in the group leaves to be supplied."""
        supplied = dict.fromkeys(
            name
            for side in self.ends
            for name, own in side.definitions.items()
            if reads(own.body).is_supplied and side.book.version(name).clause in group
        )
        return [name for name in supplied if all(name in side.definitions for side in self.ends)]

    def _scenario(self, kind: str, witness: Witness) -> Scenario:
        with replayed(witness) as replay:
            figures = map(replay.figure, ("before", "after"), self.ends, witness.outcomes)
            found = replay.scenario(kind, self.changes.asked, figures)
        sign = payment_signs(self.ends[1].timeline).get(self.ground.own.name, 0)
        return evolve(found, outcome=outcome(sign, rises=kind == GAIN)) if sign and kind != CHANGE else found

    def _are_equal(self, first: ProbedVersion, second: ProbedVersion) -> bool:
        """Whether the amount is the same on any facts, shown a definition at a time from the bottom up.

        Earlier periods are assumed to agree. If that is then shown of every period, it follows by induction.
        """
        if (first, second) not in self._equal:
            earlier = {
                c.name for own in second.definitions.values() for c in reads(own).calls if looks_back(c, own)
            }
            while not earlier <= (equal := self._equal_names(first, second, earlier)):
                earlier &= equal
            self._equal[first, second] = first.name == second.name and first.name in equal
        return self._equal[first, second]

    def _equal_names(self, first: ProbedVersion, second: ProbedVersion, earlier: set[str]) -> set[str]:
        old, new, equal = first.definitions, second.definitions, set[str]()
        needs = {n: [c.name for c in reads(own).calls if not looks_back(c, own)] for n, own in new.items()}
        for name in TopologicalSorter(needs).static_order():
            if name not in old or old[name].signature != new[name].signature:
                continue
            uses = set(reads(new[name]).called)
            is_same = old[name].formula is new[name].formula and uses <= equal | (earlier - set(needs[name]))
            if is_same or self._proves_equal(name, (first, second), equal, earlier):
                equal.add(name)
        return equal

    def _proves_equal(
        self, name: str, ends: Sequence[ProbedVersion], equal: set[str], earlier: set[str]
    ) -> bool:
        sides = [evolve(side, name=name) for side in ends]
        search = Search(Ground(sides), self.timer, self.ground.optional_facts)
        stage = search.stage()
        lender, borrower = map(stage.translator, sides)
        borrower.lender, borrower.borrowed, borrower.inductive = lender, equal, earlier

        # What its users get is compared too, as they do not read the amount's `as at`.
        def used(side: ProbedVersion) -> SymbolicAmount:
            setting = SymbolicSetting.entering(side.book, side.definitions[name], stage.subject)
            return SymbolicAmount(*stage.translator(side).derive(setting), True)

        return search.disproves(any_of(differ(*map(stage.outcome, sides)), differ(*map(used, sides))))


def _direction(kind: str, result: Impossible | Undecided) -> str:
    if isinstance(result, Impossible):
        return f"It cannot {_VERBS[kind]}: shown for {result.bounds}."
    return f"Whether it can {_VERBS[kind]} is undecided: {result}."
