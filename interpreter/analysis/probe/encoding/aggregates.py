"""Sums and choices over members: written out in a small world, and left closed in one of any size."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from typing import Protocol, assert_never

from ....language import tree
from ....language.constructs import Aggregation
from ....language.periods import period_range
from ....language.types import BOOLEAN
from . import rankings, terms
from .operators import greatest, least
from .rankings import Member
from .symbolic_facts import World
from .symbolic_value import SymbolicSetting, Worked
from .terms import Term, all_of, any_of, implies


class TermTranslator(Protocol):
    """What an aggregate needs of the translator."""

    world: World
    tick: Callable[[], None]

    def value(self, node: tree.Expression, setting: SymbolicSetting) -> Worked: ...


class Aggregates:
    def __init__(self, translator: TermTranslator) -> None:
        self.translator, self.world = translator, translator.world

    def value_of(self, node: tree.Aggregate, setting: SymbolicSetting) -> Worked:
        binding, world = node.binding, self.world
        within = self.translator.value(binding.within, setting) if binding.within else Worked(0)
        if world.extent is None:
            return self._any_size(node, setting, within)
        codes = self._periods(node, setting, within.value) if binding.within else range(world.extent.members)
        if node.order is not None:
            rankings.require_few(len(codes), node.operator)
            return self._ordered(node.order, self._members(node, setting, codes), setting, within)
        if binding.within:
            members = list(self._grouped(node, setting, codes))
        else:
            members = list(self._members(node, setting, codes).values())
        ok = all_of(within.ok, *(member.ok for member in members))
        members = [member for member in members if member.counts is not False]
        some = any_of(*(member.counts for member in members))
        return Worked(
            _aggregated(node, members, world), all_of(ok, some) if node.traits.needs_members else ok
        )

    def _members(
        self, node: tree.Aggregate, setting: SymbolicSetting, codes: Sequence[int]
    ) -> dict[int, Member]:
        """Each member or period that may exist, translated on its own."""
        members = {}
        for code in codes:
            exists = bool(node.binding.within) or self.world.is_member(node.binding.type, code)
            if exists is not False:
                members[code] = self._member(node, setting, code, exists)
        return members

    def _ordered(
        self, order: tree.Order, members: dict[int, Member], setting: SymbolicSetting, within: Worked
    ) -> Worked:
        if not members:
            return Worked(Fraction(0), False)
        member, *quantity = self._asked(order, setting)
        better = ">" if order.highest_first else "<"
        if quantity:
            result = rankings.share(members, member.value, better, quantity[0].value, self.world)
        else:
            result = rankings.rank(members, member.value, better)
        parts: list[Worked | Member] = [within, member, *quantity, *members.values(), result]
        return Worked(result.value, all_of(*(each.ok for each in parts)))

    def _asked(self, order: tree.Order, setting: SymbolicSetting) -> list[Worked]:
        """The member, and any quantity."""
        worked = (self.translator.value(part, setting) for part in (order.member, order.quantity) if part)
        return [Worked(terms.single(value), ok) for value, ok in worked]

    def _member(
        self,
        node: tree.Aggregate,
        setting: SymbolicSetting,
        member: Term,
        exists: Term = True,
        times: int = 1,
    ) -> Member:
        inner = setting.binding(node, member)
        where = self.translator.value(node.where, inner) if node.where else Worked(True)
        body, size = Worked(terms.placeholder(node.type)), Worked(Fraction(0))
        if where.value is not False:
            body = self.translator.value(node.body, inner)
            if node.order and node.order.size:
                size = self.translator.value(node.order.size, inner)
        ok = implies(exists, all_of(where.ok, implies(where.value, all_of(body.ok, size.ok))))
        value = body.value
        if isinstance(value, terms.Several) and value.run is getattr(member, "run", None):
            value = _of_run(node.operator, value)
        return Member(times, all_of(exists, where.value), terms.single(value), ok, size.value)

    def _periods(self, node: tree.Aggregate, setting: SymbolicSetting, within: Term) -> list[int]:
        binding = node.binding
        assert binding.within is not None
        within = self.world.settled(terms.single(within), binding.within.type, setting.definition.name)
        return list(range(*period_range(self.world.schema, binding, within)))

    def _grouped(
        self, node: tree.Aggregate, setting: SymbolicSetting, periods: Sequence[int]
    ) -> Iterator[Member]:
        """Periods that neither the facts nor the formula tell apart are translated once."""
        pending = [periods] if periods else []
        for group in pending:
            self.translator.tick()
            run = object()
            try:
                yield self._member(node, setting, terms.several(group, run), times=len(group))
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
        member = self._member(node, setting, variable)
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
            return rankings.member_sum(members)
        case Aggregation.AVERAGE:
            return rankings.average(members, world)
        case Aggregation.MEDIAN:
            return rankings.median(members)
        case Aggregation.RANK | Aggregation.SHARE:
            raise AssertionError("these have an order")
        case Aggregation.LEAST | Aggregation.GREATEST:
            better = least if node.operator is Aggregation.LEAST else greatest
            candidates = ((each.counts, each.value) for each in members)
            return rankings.best(better, candidates, terms.placeholder(node.type))
        case _:
            assert_never(node.operator)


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
