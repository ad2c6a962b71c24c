"""The worlds in which a question is asked, from the smallest up, and their bounds in words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from attrs import evolve, frozen

from ....language import limits, tree
from ....language.calendar import DAY, Period, first_date_of_month, month_of_date
from ....language.constructs import Aggregation, Function, MomentPart
from ....language.diagnostics import in_words
from ....language.numbers import exact_text
from ....language.reads import Reads, reads
from ....language.tree import Definition, Expression
from ....language.types import MOMENTS, NUMBER, Kind, Type
from ....timeline.resolving.rulebook import Rulebook
from ....timeline.resolving.timeline import NEVER, Timeline
from ...scope.amounts import Amount
from ..encoding import terms
from ..encoding.bounds import Extent, OptionalFacts
from ..encoding.symbolic_facts import World
from ..encoding.symbolic_value import SymbolicAmount
from ..encoding.terms import Term, all_of
from ..encoding.translation import Translator
from .solving import Timer

_MOST_MEMBERS, _MOST_MEMBERS_OVER_PERIODS, _MOST_NAMED_DATES = 3, 2, 4
_LEAP_CYCLE_MONTHS = 48
_ANY_DAY = first_date_of_month(2020 * 12)
# A small world, with the instant of its subject's period, or None if the solver chooses that.
Place = tuple[Extent, int | None]


@frozen(slots=False)
class ProbedVersion:
    """An amount under one version of the rules. Its `name` is None where it has no formula."""

    timeline: Timeline
    name: str | None
    era: int = 0
    forgiven: Expression | None = None

    @property
    def book(self) -> Rulebook:
        return self.timeline.book(self.era)

    @cached_property
    def definitions(self) -> dict[str, Definition]:
        return self.book.reachable([self.name] if self.name else [])


@frozen(slots=False)
class Ground:
    """What the sides of a question have in common.

    Scenarios are put close to the instant `near`. The subject's period starts within `span`.
    """

    sides: Sequence[ProbedVersion]
    near: int | None = None
    span: tuple[int, int] = (-NEVER, NEVER)

    @cached_property
    def timeline(self) -> Timeline:
        return self.sides[0].timeline

    @cached_property
    def own(self) -> Definition:
        return next(side.book.definition(side.name) for side in self.sides if side.name)

    @cached_property
    def definitions(self) -> list[Definition]:
        """Where a formula sums or looks over other periods, it may reach the rules of any era."""
        found = [each for side in self.sides for each in side.definitions.values()]
        if not self.timeline.boundaries or not any(map(_leaves_its_period, found)):
            return found
        amount = Amount(self.timeline, self.own.name, {self.sides[0].era: self.own.name})
        return [each for definitions in amount.reachable.values() for each in definitions.values()]

    @cached_property
    def optional_facts(self) -> OptionalFacts:
        return OptionalFacts.of(self.definitions)

    @cached_property
    def reads(self) -> Reads:
        """What the sides read in their own era."""
        return reads(*(each for side in self.sides for each in side.definitions.values()))

    @cached_property
    def bindings(self) -> list[tree.Binding]:
        return reads(*self.definitions).bindings

    @cached_property
    def entities(self) -> list[Type]:
        types = [
            *self.own.signature,
            *(b.type for b in self.bindings),
            *(node.type for node in self.reads.nodes),
        ]
        return [type_ for type_ in dict.fromkeys(types) if type_.kind is Kind.ENTITY]

    @cached_property
    def period(self) -> Period | None:
        position = self.own.period_position
        return None if position is None else self.timeline.schema.period(self.own.signature[position])

    @cached_property
    def frame(self) -> Period | None:
        """The longest period that is summed within, or the amount's own if that is longer."""
        outer = [self.timeline.schema.period(each.within.type) for each in self.bindings if each.within]
        return max([*outer, *filter(None, [self.period])], key=lambda p: p.size) if outer else None

    @cached_property
    def anchor(self) -> int:
        calendar, covers = self.timeline.schema.calendar, self.timeline.library.about.covers
        first, stop = self.span
        wanted = self.near if self.near is not None else first if first > -NEVER else None
        if covers is not None:
            begins, ends = (calendar.start_of_day(day) for day in covers)
            wanted = begins if wanted is None else min(max(wanted, begins), ends)
        elif wanted is None:
            wanted = min(calendar.start_of_day(_ANY_DAY), stop - 366 * DAY)
        return min(max(wanted, first), stop - 1)

    @cached_property
    def assumes(self) -> tuple[str, ...]:
        """The declared limits of the facts that are read."""
        limits_ = (
            (c, sign, limit) for c in self.reads.columns for sign, limit in ((">=", c.least), ("<=", c.most))
        )
        return tuple(sorted(f"{c.fact} {sign} {exact_text(x)}" for c, sign, x in limits_ if x is not None))

    def extents(self) -> list[Place]:
        """The small worlds to try, in order."""
        most = 1 if not self.entities else _MOST_MEMBERS_OVER_PERIODS if self.frame else _MOST_MEMBERS
        stages: list[Iterable[Place]] = [[(Extent(1), None)]]
        if (frame := self.frame) is not None:
            chief = self._frames(frame)
            stages = [self._times(frame, each) for each in (chief, self._other_lengths(frame, [*chief]))]
        return [
            (evolve(extent, members=n), at)
            for times in map(dict.fromkeys, stages)
            for n in range(1, most + 1)
            for extent, at in times
        ]

    def last_places(self) -> list[Place]:
        """The end of a run of periods that look back, with any values at all supplied for the earlier ones.

        A search covers only the first two, in which a running total may be unable to reach its cap.
        """
        frame, run = self.frame, self._run
        if frame is None or run is None:
            return []
        tried = self._frames(frame)
        stop = min(run.start(run.containing(frame.start(next(iter(tried)))) + 1), self.span[1])
        last = frame.containing(stop - 1)
        return [] if last in tried else list(dict.fromkeys(self._times(frame, {last: last})))

    @cached_property
    def _run(self) -> Period | None:
        """The longest period within which a formula looks back."""
        runs = (self.timeline.schema.calendar.period(each.same.text) for each in self.bindings if each.same)
        return max(runs, key=lambda each: each.size, default=None)

    @cached_property
    def has_ranks(self) -> bool:
        """Ties go by name, so members are then not alike, and the subject cannot be taken as the first."""
        return any(each.operator is Aggregation.RANK for each in reads(*self.definitions).of(tree.Aggregate))

    def _other_lengths(self, frame: Period, tried: Sequence[int]) -> dict[int, int]:
        """The nearest period of each further length, since a sum over February has fewer terms."""
        if self._run:
            # Its earlier periods would be supplied, perhaps with values that no facts could give.
            return {}
        by_length = {frame.start(each + 1) - frame.start(each): each for each in tried}
        for step in sorted(range(-_LEAP_CYCLE_MONTHS, _LEAP_CYCLE_MONTHS), key=lambda n: (abs(n), n < 0)):
            start, stop = frame.start(tried[0] + step), frame.start(tried[0] + step + 1)
            if self.span[0] <= start < self.span[1]:
                by_length.setdefault(stop - start, tried[0] + step)
        return {each: each for each in by_length.values() if each not in tried}

    def _times(self, frame: Period, frames: Mapping[int, int]) -> Iterator[Place]:
        period = self.period
        for ordinal, begins in frames.items():
            instants = [frame.start(ordinal)]
            if period is not None:
                instants.append(period.start(period.containing(frame.start(ordinal + 1) - 1)))
                instants = [at for at in instants if self.span[0] <= at < self.span[1]]
            yield from ((Extent(1, frame, ordinal, frame.start(begins)), at) for at in instants)

    def _frames(self, frame: Period) -> dict[int, int]:
        """Each period to try, and the one in which its facts begin."""
        first = frame.containing(self.anchor - 1) + 1
        if frame.start(first) >= self.span[1]:
            first -= 1
        if (run := self._run) and run.size > frame.size:
            # At the start of a run of periods, nothing is carried forward that would have to be supplied.
            starts = [run.start(run.containing(frame.start(first)) + step) for step in (0, 1)]
            inside = [start for start in starts if self.span[0] <= start < self.span[1]]
            first = frame.containing(inside[0]) if inside else first
        frames = {first: first} | ({first + 1: first} if run else {})
        for instant in sorted(set(self._named_instants(frame.start(first))))[:_MOST_NAMED_DATES]:
            for ordinal in map(frame.containing, (instant - 1, instant, instant + DAY)):
                frames.setdefault(ordinal, ordinal)
        return frames

    def _named_instants(self, since: int) -> Iterator[int]:
        """The dates, months and years that changed formulas name, round which they may behave apart."""
        schema, books = self.timeline.schema, [side.book for side in self.sides]
        for name, own in (each for side in self.sides for each in side.definitions.items()):
            if len(books) > 1 and all(
                name in b.names() and own.formula in b.version(name).formulas for b in books
            ):
                continue
            operations, literals = reads(own).of(tree.Operation), reads(own).of(tree.Literal)
            months = []
            if reads(own).uses(MomentPart.YEAR):
                numbers = (node.value for node in literals if node.type == NUMBER)
                months = [int(year) * 12 for year in numbers if limits.FIRST_YEAR < year < limits.LAST_YEAR]
            for year, month, _ in (node.arguments for node in operations if node.operator is Function.DATE):
                if isinstance(month, tree.Literal):
                    now = month_of_date(since // DAY)
                    start = int(year.value) * 12 if isinstance(year, tree.Literal) else now
                    months.append(start + (int(month.value) - 1 - start) % 12)
            yield from (schema.calendar.start_of_day(first_date_of_month(month)) for month in months)
            yield from (schema.instant(int(x.value), x.type) for x in literals if x.type.kind in MOMENTS)

    def bounds(self, shown: Sequence[Place]) -> str:
        """What was covered, in words. With nothing listed, it is every world."""
        keys = [self.timeline.schema.key_of(type_).replace("_", " ") for type_ in self.entities]
        most = max((extent.members for extent, _ in shown), default=0)
        parts = [f"{f'up to {most}' if most else 'any number'} of each {in_words(keys)}"] if keys else []
        if shown and self.frame is not None:
            parts.append(self._period_bounds(self.frame, shown))
        elif self.period is not None:
            parts.append(f"any {self.period.label}")
        return ", and ".join(parts) or "any facts"

    def _period_bounds(self, frame: Period, shown: Sequence[Place]) -> str:
        ordinals = sorted({extent.period for extent, _ in shown})
        plural = "s" if len(ordinals) > 1 else ""
        text = f"only the {frame.label}{plural} {in_words([*map(frame.text, ordinals)])}"
        summed = [self.timeline.schema.period(b.type) for b in self.bindings if b.within]
        finer = [period for period in [*summed, self.period] if period and period.size < frame.size]
        if finer:
            label = min(finer, key=lambda period: period.size).label
            text += f", with free facts for the first and last {label} and one set for all those between"
        return text


def _leaves_its_period(own: Definition) -> bool:
    parameters = {parameter.name for parameter in own.parameters}
    periods = (a for call in reads(own).calls for a in call.arguments if a.type.kind is Kind.PERIOD)
    return any(not isinstance(each, tree.Variable) or each.name not in parameters for each in periods)


class Stage:
    """One world, with a subject in it. Each side is translated once."""

    def __init__(self, ground: Ground, world: World, timer: Timer, at: int | None = None) -> None:
        self.ground, self.world, self.timer, self.at = ground, world, timer, at
        self.translators: dict[ProbedVersion, Translator] = {}
        self._outcomes: dict[ProbedVersion, SymbolicAmount] = {}
        types = ground.own.signature[:-1]
        self.subject = [self._argument(n, type_, type_ in types[:n]) for n, type_ in enumerate(types)]

    def _argument(self, position: int, type_: Type, is_repeat: bool) -> Term:
        world = self.world
        if (
            type_.kind is Kind.ENTITY
            and world.extent is not None
            and not (is_repeat or self.ground.has_ranks)
        ):
            world.assume(world.is_member(type_, 0))
            return 0
        if type_.kind is Kind.PERIOD and self.at is not None:
            return world.moment_at(self.at, type_)
        term = world.unknown(("subject", position), (), type_)
        if type_.kind is Kind.PERIOD:
            first, last = (
                None if abs(x) == NEVER else world.moment_at(x - 1, type_) for x in self.ground.span
            )
            world.assume(terms.between(None if first is None else first + 1, term, last))
            world.assume(world.in_calendar(term, type_))
        return term

    def guesses(self) -> Iterator[Term]:
        """Values that spare the solver its hardest work: products of unknowns, and the lengths of months."""
        world, calendar = self.world, self.world.schema.calendar
        linear = world.made_linear()
        if not world.moments:
            yield linear
            return
        (term, type_), month = world.moments[0], month_of_date(self.ground.anchor // DAY)
        yield all_of(linear, self.moments_apart(0))
        if world.moments[1:]:
            yield all_of(linear, term == world.moment_at(self.ground.anchor, type_))
        yield linear
        for later in range(month, month + 12):
            first = first_date_of_month(later + 1)
            is_then = term == world.moment_at(calendar.start_of_day(first), type_)
            yield all_of(is_then, world.dates.months_of([first]))

    def moments_apart(self, months: int) -> Term:
        """Puts the first unknown moment at the anchor, and each of the rest `months` after the one before."""
        world, (today, time) = self.world, divmod(self.ground.anchor, DAY)
        month = month_of_date(today)

        def same_day(months_on: int) -> int:
            return first_date_of_month(month + months_on) + today - first_date_of_month(month)

        placed = [
            term == world.moment_at(same_day(n * months) * DAY + time, type_)
            for n, (term, type_) in enumerate(world.moments)
        ]
        near = sorted({n * months + step for n in range(len(placed)) for step in range(-1, 3)})
        return all_of(*placed, world.dates.months_of(map(same_day, near)))

    def translator(self, side: ProbedVersion) -> Translator:
        if side not in self.translators:
            self.translators[side] = Translator(self.world, side.timeline, self.timer.tick)
            self.translators[side].forgiven = side.forgiven
        return self.translators[side]

    def outcome(self, side: ProbedVersion, subject: Sequence[Term] | None = None) -> SymbolicAmount:
        if side.name is None:
            return SymbolicAmount(terms.placeholder(self.ground.own.type), True, False)
        if subject is not None:
            return self.translator(side).outcome(side.book, side.name, subject)
        if side not in self._outcomes:
            self._outcomes[side] = self.outcome(side, self.subject)
        return self._outcomes[side]
