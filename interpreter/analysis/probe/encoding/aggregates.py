"""Sums and choices over members: written out in a small world, and left closed in one of any size."""

import operator
from collections.abc import Hashable, Iterator
from fractions import Fraction
from functools import partial, reduce
from typing import TYPE_CHECKING, NamedTuple

from ....evaluate.context import Context
from ....facts.source import Facts
from ....language import tree
from ....language.types import BOOLEAN
from . import terms
from .operators import extreme
from .symbolic_value import SymbolicSetting, Worked
from .terms import Term, all_of, any_of, chosen, implies

if TYPE_CHECKING:
    from .translation import Translator


class _Member(NamedTuple):
    times: int
    counts: Term
    value: Term
    ok: Term


class Aggregates:
    def __init__(self, translator: "Translator") -> None:
        self.translator, self.world = translator, translator.world
        self.timeline, self.schema = translator.timeline, translator.schema

    def value_of(self, node: tree.Aggregate, setting: SymbolicSetting) -> Worked:
        binding, world = node.binding, self.world
        within = self.translator.value(binding.within, setting) if binding.within else Worked(0, True)
        if world.extent is None:
            return self._any_size(node, setting, within)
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
        if node.operator == "any":
            return Worked(any_of(*(all_of(member.counts, member.value) for member in members)), ok)
        if node.operator == "sum":
            parts = [chosen(each.counts, _times(each.times, each.value), Fraction(0)) for each in members]
            return Worked(reduce(partial(terms.applied, operator.add), parts or [Fraction(0)]), ok)
        best: Term = terms.placeholder(node.type)
        found: Term = False
        for member in members:
            better = chosen(found, extreme(node.operator, best, member.value), member.value)
            best, found = chosen(member.counts, better, best), any_of(found, member.counts)
        return Worked(best, all_of(ok, some))

    def _member(
        self, node: tree.Aggregate, setting: SymbolicSetting, member: Term, times: int, exists: Term
    ) -> _Member:
        inner = setting.binding(node, member)
        where = self.translator.value(node.where, inner) if node.where else Worked(True, True)
        body = (
            Worked(terms.placeholder(node.type), True)
            if where.value is False
            else self.translator.value(node.body, inner)
        )
        ok = implies(exists, all_of(where.ok, implies(where.value, body.ok)))
        value = body.value
        if isinstance(value, terms.Several) and value.run is getattr(member, "run", None):
            value = (min if node.operator == "least" else max)(value.values)
        return _Member(times, all_of(exists, where.value), terms.single(value), ok)

    def _periods(self, node: tree.Aggregate, setting: SymbolicSetting, within: Term) -> list[int]:
        binding, timeline = node.binding, self.timeline
        assert binding.within is not None
        within = self.world.settled(terms.single(within), binding.within.type, setting.definition.name)
        periods = range(*Context(timeline, Facts({})._open(self.schema)).period_range(binding, within))
        if binding.same is None:
            return list(periods)
        name, start = setting.definition.name, self.schema.period(binding.type).start
        return [period for period in periods if name in timeline.book_at(start(period)).names()]

    def _grouped(
        self, node: tree.Aggregate, setting: SymbolicSetting, periods: list[int]
    ) -> Iterator[_Member]:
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
        earlier = binding.same and (binding.same.text, setting.definition.name)
        shape = (node.operator, node.type.kind, binding.within and binding.within.type, earlier)
        label = ("aggregate", world.number(shape, variable, within.value, *member))
        is_total = member.ok is True and node.operator in ("sum", "any")
        ok = is_total or world.unknown((*label, "ok"), (), BOOLEAN)
        return Worked(world.unknown(label, (), node.type), all_of(within.ok, ok))


def _times(count: int, value: Term) -> Term:
    return value if count == 1 else count * value
