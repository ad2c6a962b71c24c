"""Sums and choices over members: written out in a small world, and left closed in one of any size."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from typing import Protocol, assert_never

from ....evaluate.base.earlier_periods import EarlierPeriods, period_range
from ....language import tree
from ....language.constructs import Aggregation
from ....language.types import BOOLEAN
from ....timeline.resolving.timeline import Timeline
from . import rankings, terms
from .operators import greatest, least
from .rankings import Member
from .symbolic_facts import World
from .symbolic_value import SymbolicSetting, Worked
from .terms import Term, all_of, any_of, chosen, implies


class TermTranslator(Protocol):
    """What an aggregate needs of the translator."""

    world: World
    timeline: Timeline
    earlier: EarlierPeriods
    tick: Callable[[], None]

    def value(self, node: tree.Expression, setting: SymbolicSetting) -> Worked: ...


class Aggregates:
    def __init__(self, translator: TermTranslator) -> None:
        self.translator, self.world = translator, translator.world
        self.timeline, self.schema = translator.timeline, translator.world.schema

    def value_of(self, node: tree.Aggregate, setting: SymbolicSetting) -> Worked:
        binding, world = node.binding, self.world
        within = self.translator.value(binding.within, setting) if binding.within else Worked(0, True)
        if world.extent is None:
            return self._any_size(node, setting, within)
        if node.order is not None:
            return self._ordered(node, node.order, setting, within)
        if binding.within is None:
            exist = ((n, world.is_member(binding.type, n)) for n in range(world.extent.members))
            members = [
                self._member(node, setting, n, 1, exists) for n, exists in exist if exists is not False
            ]
        else:
            members = list(self._grouped(node, setting, self._periods(node, setting, within.value)))
        ok = all_of(within.ok, *(member.ok for member in members))
        members = [member for member in members if member.counts is not False]
        some = any_of(*(member.counts for member in members))
        return Worked(
            _aggregated(node, members, world), all_of(ok, some) if node.traits.needs_members else ok
        )

    def _ordered(
        self, node: tree.Aggregate, order: tree.Order, setting: SymbolicSetting, within: Worked
    ) -> Worked:
        world, over = self.world, node.binding.type
        assert world.extent is not None
        codes = (
            self._periods(node, setting, within.value) if node.binding.within else range(world.extent.members)
        )
        rankings.require_few(len(codes), node.operator)
        exist = {code: bool(node.binding.within) or world.is_member(over, code) for code in codes}
        members = {
            n: self._member(node, setting, n, 1, exists) for n, exists in exist.items() if exists is not False
        }
        if not members:
            return Worked(Fraction(0), False)
        member, *quantity = self._asked(order, setting)
        better = ">" if order.highest_first else "<"
        if quantity:
            result = rankings.share(members, member.value, better, quantity[0].value, world)
        else:
            result = rankings.rank(members, member.value, better)
        ok = all_of(
            within.ok, member.ok, *(each.ok for each in quantity), *(each.ok for each in members.values())
        )
        return Worked(result.value, all_of(ok, result.ok))

    def _asked(self, order: tree.Order, setting: SymbolicSetting) -> list[Worked]:
        """The member, and any quantity."""
        worked = (self.translator.value(part, setting) for part in (order.member, order.quantity) if part)
        return [Worked(terms.single(value), ok) for value, ok in worked]

    def _member(
        self, node: tree.Aggregate, setting: SymbolicSetting, member: Term, times: int, exists: Term
    ) -> Member:
        inner = setting.binding(node, member)
        where = self.translator.value(node.where, inner) if node.where else Worked(True, True)
        body = (
            Worked(terms.placeholder(node.type), True)
            if where.value is False
            else self.translator.value(node.body, inner)
        )
        size = Worked(Fraction(0), True)
        if node.order and node.order.size and where.value is not False:
            size = self.translator.value(node.order.size, inner)
        ok = implies(exists, all_of(where.ok, implies(where.value, all_of(body.ok, size.ok))))
        value = body.value
        if isinstance(value, terms.Several) and value.run is getattr(member, "run", None):
            value = _of_run(node.operator, value)
        return Member(times, all_of(exists, where.value), terms.single(value), ok, size.value)

    def _periods(self, node: tree.Aggregate, setting: SymbolicSetting, within: Term) -> list[int]:
        binding, timeline = node.binding, self.timeline
        assert binding.within is not None
        within = self.world.settled(terms.single(within), binding.within.type, setting.definition.name)
        periods = range(*period_range(self.schema, binding, within))
        if not binding.looks_back:
            return list(periods)
        start, absent = self.schema.period(binding.type).start, self.translator.earlier.absent_amounts
        return [n for n in periods if not absent(node, setting.book, timeline.book_at(start(n)))]

    def _grouped(
        self, node: tree.Aggregate, setting: SymbolicSetting, periods: list[int]
    ) -> Iterator[Member]:
        """Periods that neither the facts nor the formula tell apart are translated once."""
        pending = [periods] if periods else []
        for group in pending:
            self.translator.tick()
            try:
                yield self._member(node, setting, terms.several(group, run := object()), len(group), True)
            except terms.Differ as differ:
                if differ.run is not run:
                    raise
                parts: dict[Hashable, list[int]] = {}
                for period, label in zip(group, differ.labels, strict=True):
                    parts.setdefault(label, []).append(period)
                pending += parts.values()

    def _any_size(self, node: tree.Aggregate, setting: SymbolicSetting, within: Worked) -> Worked:
        """All that is assumed is that aggregates which are built alike are equal."""
        binding, world = node.binding, self.world
        variable = world.unknown(("any", binding.type.name, setting.depth), (), binding.type)
        member = self._member(node, setting, variable, 1, True)
        earlier = binding.same and binding.same.text
        shape = (
            node.operator,
            node.type.kind,
            binding.window,
            binding.within and binding.within.type,
            earlier,
        )
        asked = [part for each in self._asked(node.order, setting) for part in each] if node.order else []
        order = node.order and node.order.highest_first
        label = ("aggregate", world.number(shape, order, variable, within.value, *member, *asked))
        is_total = member.ok is True and not node.traits.needs_members
        ok = is_total or world.unknown((*label, "ok"), (), BOOLEAN)
        return Worked(world.unknown(label, (), node.type), all_of(within.ok, ok))


def _aggregated(node: tree.Aggregate, members: Sequence[Member], world: World) -> Term:
    """An aggregate that cannot be written out raises `terms.Undecided`, saying why."""
    match node.operator:
        case Aggregation.ANY:
            return any_of(*(all_of(member.counts, member.value) for member in members))
        case Aggregation.SUM:
            return rankings.total((each.counts, rankings.weighted(each)) for each in members)
        case Aggregation.AVERAGE:
            return rankings.average(members, world)
        case Aggregation.MEDIAN:
            return rankings.median(members)
        case Aggregation.RANK | Aggregation.SHARE:
            raise AssertionError("these have an order")
        case Aggregation.LEAST:
            return _best(least, node, members)
        case Aggregation.GREATEST:
            return _best(greatest, node, members)
        case _:
            assert_never(node.operator)


def _best(better: Callable[[Term, Term], Term], node: tree.Aggregate, members: Sequence[Member]) -> Term:
    best: Term = terms.placeholder(node.type)
    found: Term = False
    for member in members:
        with_member = chosen(found, better(best, member.value), member.value)
        best, found = chosen(member.counts, with_member, best), any_of(found, member.counts)
    return best


def _of_run(aggregation: Aggregation, run: terms.Several) -> Term:
    """The one term that can stand for a run of periods. A run that is returned whole is then split up."""
    match aggregation:
        case Aggregation.LEAST:
            return min(run.values)
        case Aggregation.GREATEST:
            return max(run.values)
        case (
            Aggregation.SUM
            | Aggregation.ANY
            | Aggregation.AVERAGE
            | Aggregation.MEDIAN
            | Aggregation.RANK
            | Aggregation.SHARE
        ):
            return run
        case _:
            assert_never(aggregation)
