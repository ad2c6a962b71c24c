"""Turns the solver's first model into one that a person would write: few rows, and round, usual numbers."""

import itertools
import math
from collections.abc import Hashable, Sequence
from fractions import Fraction

import z3  # type: ignore[import-untyped]
from attrs import frozen

from ....language.calendar import DAY, HOUR
from ....language.types import MOMENTS, Kind
from ..encoding.round_numbers import round_numbers, typical, usual_range
from ..encoding.symbolic_facts import GIVEN, MEMBER, ROW, SUPPLIED
from ..encoding.symbolic_value import SymbolicAmount
from ..encoding.terms import (
    Term,
    Undecided,
    all_of,
    any_of,
    between,
    compared,
    implies,
    is_unknown,
    negated,
    value_in,
)
from .concrete_model import ConcreteWorld, Read
from .search_space import ProbedVersion, Stage
from .solving import UNKNOWN, solve

_MOST_SIGNS, _MOST_ROUNDS = 24, 200
# Days back and ahead from a scenario's own date, in the order tried.
_REACHES = ((0, 0), (0, 1), (0, 31), (0, 366), (1, 1), (31, 31), (366, 366), (3660, 3660))


@frozen(eq=False)
class Witness:
    """Facts that meet a condition. `stage` is in their world, and has read all that they need to hold."""

    stage: Stage
    world: ConcreteWorld
    outcomes: Sequence[SymbolicAmount]


class Shrinker:
    """Each wish is granted if the condition can still be met, and then stays."""

    def __init__(
        self, stage: Stage, test: Term, model: z3.ModelRef, shown: Sequence[ProbedVersion], wish: Term = True
    ) -> None:
        self.stage, self.world, self.model, self.shown = stage, stage.world, model, shown
        self.held, self.wish = test, wish
        self._fixed: set[Hashable] = set()
        self._others: list[list[Term]] = []

    def witness(self, *, is_rough: bool = False) -> Witness:
        """A rough one is as usual as it can be, but is not fit to show, and the evaluator may refuse it."""
        self._grant(self.wish)
        self._grant_each([wish for wish in self.world.usual if wish is not True])
        if is_rough:
            return self._settled()
        self._choose_subject()
        self._cover_other_subjects()
        steps = (self._choose_moments, self._choose_rows, self._choose_defaults, self._choose_words)
        for _ in range(_MOST_ROUNDS):
            witness = self._settled()
            reads = [read for name, read in witness.world.reads.items() if name not in self._fixed]
            if not reads:
                return witness
            # A step may change which facts are needed, so the first that does anything ends the round.
            if not any(step(reads) for step in steps):
                self._choose_numbers(reads)
        raise Undecided("facts were found, but could not be made into a small scenario")

    def _settled(self) -> Witness:
        world = ConcreteWorld(self.world, self.model)
        stage = Stage(self.stage.ground, world, self.stage.timer, self.stage.at)
        outcomes = [stage.outcome(side) for side in self.shown]
        for subject, side in itertools.product(self._others, self.shown):
            if value_in(self.model, self._has_members(subject)):
                stage.outcome(side, [value_in(self.model, term) for term in subject])
        return Witness(stage, world, outcomes)

    def _grant(self, wish: Term) -> bool:
        if wish is False:
            return False
        wanted = all_of(self.held, wish)
        if not value_in(self.model, wish):
            found = solve(self.world, wanted, self.stage.timer)
            if found is UNKNOWN:
                found = solve(self.world, wanted, self.stage.timer, 1)
            if isinstance(found, str):
                return False
            self.model = found
        self.held = wanted
        return True

    def _grant_each(self, wishes: Sequence[Term]) -> list[bool]:
        """Earlier wishes come first. Most are granted together, which saves asking the solver for each."""
        if self._grant(all_of(*wishes)):
            return [True] * len(wishes)
        half = len(wishes) // 2
        return self._grant_each(wishes[:half]) + self._grant_each(wishes[half:]) if half else [False]

    def _fix(self, reads: Sequence[Read]) -> bool:
        self.held = all_of(self.held, *(compared(r.term, "is", value_in(self.model, r.term)) for r in reads))
        self._fixed.update((read.label, read.key) for read in reads)
        return bool(reads)

    def _choose_subject(self) -> None:
        ground, world = self.stage.ground, self.world
        assert world.extent is not None
        spare = itertools.product(range(world.extent.members - 1, 0, -1), ground.entities)
        self._grant_each([negated(world.is_member(type_, number)) for number, type_ in spare])
        subject = [read for read in self._settled().world.reads.values() if read.label[0] == "subject"]
        self._choose_moments(subject)
        self._fix(subject)

    def _cover_other_subjects(self) -> None:
        """So that the facts also run without being narrowed to their subject."""
        ground, extent = self.stage.ground, self.world.extent
        assert extent is not None
        axes: list[Sequence[Term]] = []
        for type_, own in zip(ground.own.signature, self.stage.subject, strict=False):
            if type_.kind is Kind.ENTITY:
                members = range(extent.members)
                axes.append([n for n in members if value_in(self.model, self.world.is_member(type_, n))])
            elif extent.frame is not None and extent.frame == ground.period:
                axes.append(range(extent.frame.containing(extent.begins), own + 1))
            else:
                axes.append([own])
        for subject in map(list, itertools.product(*axes)):
            works = all_of(*(self.stage.outcome(side, subject).ok for side in self.shown))
            # Translating another subject may bring new unknowns, which the model must then keep to.
            wanted = all_of(self.world.constraints(), implies(self._has_members(subject), works))
            if self._grant(all_of(wanted, *self.world.usual)) or self._grant(wanted):
                self._others.append(subject)
        self._grant(self.world.constraints())

    def _has_members(self, subject: Sequence[Term]) -> Term:
        pairs = zip(self.stage.ground.own.signature, subject, strict=False)
        return all_of(*(self.world.is_member(type_, n) for type_, n in pairs if type_.kind is Kind.ENTITY))

    def _choose_rows(self, reads: Sequence[Read]) -> bool:
        """Standing data is steady, and other rows are few."""
        flags = [read for read in reads if read.label[0] in (MEMBER, ROW, GIVEN)]
        standing = [r for r in flags if r.label[0] == ROW and r.table and r.table.dated]
        wanted = [r for r in standing if r.table and not r.table.optional]
        spare = sorted(
            (r for r in flags if r not in wanted), key=lambda r: (-self._rows_in(r), [-x for x in r.key])
        )
        self._grant_each([*(read.term for read in wanted), *(negated(read.term) for read in spare)])
        self._keep_steady(standing)
        return self._fix(flags)

    def _rows_in(self, read: Read) -> int:
        table, extent = read.table, self.world.extent
        assert extent is not None
        pairs = zip(table.keys if table else (), read.key, strict=False)
        periods = ((self.world.schema.period(c.type), x) for c, x in pairs if c.type.kind is Kind.PERIOD)
        return math.prod(len(extent.alike(period, ordinal)) for period, ordinal in periods)

    def _keep_steady(self, reads: Sequence[Read]) -> None:
        """Makes each fact the same at all times, where it can be."""
        first: dict[Hashable, Read] = {}
        wishes = []
        for read in reads:
            if read.table:
                who = [
                    x for c, x in zip(read.table.keys, read.key, strict=False) if c.type.kind is Kind.ENTITY
                ]
                wishes.append(compared(read.term, "is", first.setdefault((read.label, *who), read).term))
        self._grant_each(wishes)

    def _choose_defaults(self, reads: Sequence[Read]) -> bool:
        plain = [(r, r.column.default) for r in reads if r.column and r.column.default is not None]
        plain += [(read, Fraction(0)) for read in reads if read.label[0] == SUPPLIED]
        granted = self._grant_each([compared(read.term, "is", default) for read, default in plain])
        return self._fix([read for read, _ in itertools.compress(plain, granted)])

    def _choose_words(self, reads: Sequence[Read]) -> bool:
        words = [read for read in reads if read.type.kind is not Kind.NUMBER]
        self._keep_steady(words)
        return self._fix(words)

    def _choose_moments(self, reads: Sequence[Read]) -> bool:
        """These come first, as they choose which rows of other tables are read."""
        moments = [read for read in reads if read.type.kind in MOMENTS]
        for read in moments:
            self._choose_moment(read)
        return self._fix(moments)

    def _choose_moment(self, read: Read) -> None:
        """Puts a date or time as near to the scenario's own as it can be."""

        def days_on(days: int, seconds: int = 0) -> int:
            return self.world.moment_at(self.stage.ground.anchor + days * DAY + seconds, read.type)

        first = days_on(0, -1) + 1 if read.type.kind is Kind.PERIOD else days_on(0)
        for back, ahead in _REACHES:
            if self._grant(
                between(days_on(-back) if back else first, read.term, max(first, days_on(ahead, -1)))
            ):
                break
        if read.type.kind is Kind.TIME and not self._grant(read.term % HOUR == 0):
            self._grant(read.term % 60 == 0)

    def _choose_numbers(self, reads: Sequence[Read]) -> bool:
        self._grant_each(self._signs())
        # A fact with little room to move, such as a factor near 1, has first claim to its typical value.
        reads = sorted(reads, key=lambda read: usual_range(read.column)[1] - usual_range(read.column)[0])
        self._keep_steady(reads)
        start = self.held, self.model
        # Where figures must cancel exactly, the last one left may be no decimal. Zeros may then do.
        for order, wanted in ((reads, typical), (reads, lambda _: Fraction(0)), (reads[::-1], typical)):
            self.held, self.model = start
            granted = self._grant_each([compared(read.term, "is", wanted(read.column)) for read in order])
            if all(map(self._round, itertools.compress(order, (not each for each in granted)))):
                return self._fix(reads)
        raise Undecided("the only facts that the solver found cannot be written as decimals")

    def _round(self, read: Read) -> bool:
        tiers = round_numbers(read.column, value_in(self.model, read.term))
        return any(self._grant_nearest(read, tier) for tier in tiers)

    def _grant_nearest(self, read: Read, values: Sequence[Fraction]) -> bool:
        wishes = [
            compared(read.term, "is", x) for x in sorted(values, key=lambda x: abs(x - typical(read.column)))
        ]
        if not self._grant(any_of(*wishes)):
            return False
        while len(wishes) > 1:
            half = len(wishes) // 2
            wishes = wishes[:half] if self._grant(any_of(*wishes[:half])) else wishes[half:]
        return self._grant(wishes[0]) or self._grant(
            compared(read.term, "is", value_in(self.model, read.term))
        )

    def _signs(self) -> list[Term]:
        """A scenario is easier to believe if its quantities and prices are positive where they can be."""
        worked = (
            result
            for side in self.shown
            if side.name
            for setting, result in self.stage.translator(side).derived.values()
            if setting.definition.type.kind is Kind.NUMBER
        )
        live = (x for x in worked if value_in(self.model, x.ok) and is_unknown(x.value))
        return [
            implies(x.ok, compared(x.value, ">", Fraction(0))) for x in itertools.islice(live, _MOST_SIGNS)
        ]
