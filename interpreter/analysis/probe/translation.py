"""The checked tree as terms for the solver. It follows `evaluate/tracing.py`, case for case."""

import operator
from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from attrs import evolve, frozen

from ...evaluate.column_calls import is_summed, looks_back
from ...evaluate.context import Context
from ...facts.source import Facts
from ...language import tree
from ...language.tree import Definition, Expression
from ...language.types import BOOLEAN, Kind
from ...timeline.rulebook import Rulebook
from ...timeline.timeline import Timeline
from . import terms
from .operators import extreme, operate
from .terms import Term, all_of, any_of, chosen, compared, identity, implies, negated, on_calendar
from .world import World


class Worked(NamedTuple):
    """`value` means something only where `ok` holds. Elsewhere the evaluator stops with an error."""

    value: Term
    ok: Term


class Outcome(NamedTuple):
    """An amount for one subject. A run leaves it out unless it `exists`."""

    value: Term
    ok: Term
    exists: Term


@frozen(eq=False)
class Setting:
    book: Rulebook
    definition: Definition
    variables: Mapping[str, Term]
    depth: int = 0

    @classmethod
    def entering(
        cls, book: Rulebook, own: Definition, arguments: Sequence[Term], depth: int = 0
    ) -> "Setting":
        return cls(book, own, {p.name: a for p, a in zip(own.parameters, arguments, strict=True)}, depth)

    def binding(self, node: tree.Aggregate, value: Term) -> "Setting":
        variables = {**self.variables, node.binding.variable.text: value}
        return evolve(self, variables=variables, depth=self.depth + 1)

    @property
    def arguments(self) -> list[Term]:
        return [self.variables[parameter.name] for parameter in self.definition.parameters]


class _Member(NamedTuple):
    times: int
    counts: Term
    value: Term
    ok: Term


class Translator:
    """One version of the rules in one world. `tick` raises when time is up.

    Names in `borrowed` are known to mean what they do to `lender`, and those in `inductive` are
    assumed to in earlier periods. Those in `unsteady` may have other wording in other periods. The division
    `forgiven` gives a result even when it is by zero.
    """

    def __init__(self, world: World, timeline: Timeline, tick: Callable[[], None]) -> None:
        self.world, self.timeline, self.schema, self.tick = world, timeline, world.schema, tick
        self.lender: Translator | None = None
        self.borrowed: Container[str] = ()
        self.inductive: Container[str] = ()
        self.unsteady: Container[str] = ()
        self.forgiven: Expression | None = None
        self.derived: dict[Hashable, tuple[Setting, Worked]] = {}
        self._looks_back: dict[tree.Call, bool] = {}

    def outcome(self, book: Rulebook, name: str, arguments: Sequence[Term]) -> Outcome:
        own = book.definition(name)
        setting = Setting.entering(book, own, arguments)
        exists = self.value(own.guard, setting) if own.guard else Worked(True, True)
        if exists.value is False:
            return Outcome(terms.placeholder(own.type), exists.ok, False)
        result = self.derive(setting)
        dated = self.value(own.moment, setting).ok if own.moment else True
        return Outcome(
            result.value, all_of(exists.ok, implies(exists.value, all_of(dated, result.ok))), exists.value
        )

    def derive(self, setting: Setting) -> Worked:
        key = (setting.definition, *map(identity, setting.arguments))
        if key not in self.derived:
            self.tick()
            self.derived[key] = setting, self._supplied_or_worked(setting)
        return self.derived[key][1]

    def _supplied_or_worked(self, setting: Setting) -> Worked:
        own, world = setting.definition, self.world
        if world.extent is None or own.name not in world.gaps.supplied or own.type.kind is not Kind.NUMBER:
            return self._worked(setting)
        key = world.supplied_key(own, setting.arguments)
        given = world.is_supplied(own.name, key)
        exists = all_of(*self.value(own.guard, setting)) if own.guard else True
        world.leave_to_supply(
            own.name, key, exists is not False and all_of(exists, self._asks(own.body, setting))
        )
        return _choice(
            Worked(given, True),
            lambda: Worked(world.supplied(own, key), True),
            partial(self._worked, setting),
        )

    def _asks(self, node: Expression, setting: Setting) -> Term:
        """Whether the branch taken is `supplied`."""
        if not isinstance(node, tree.Choice):
            return isinstance(node, tree.Supplied)
        then, otherwise = (partial(self._asking, part, setting) for part in (node.then, node.otherwise))
        return all_of(*_choice(self.value(node.condition, setting), then, otherwise))

    def _asking(self, node: Expression, setting: Setting) -> Worked:
        return Worked(self._asks(node, setting), True)

    def _worked(self, setting: Setting) -> Worked:
        own = setting.definition
        exists = all_of(*self.value(own.guard, setting)) if own.guard else True
        if exists is False:
            return Worked(terms.placeholder(own.type), False)
        body = self.value(own.body, setting)
        return Worked(body.value, all_of(exists, body.ok))

    def value(self, node: Expression, setting: Setting) -> Worked:
        def later(part: Expression) -> Callable[[], Worked]:
            return partial(self.value, part, setting)

        match node:
            case tree.Literal():
                return Worked(node.value, True)
            case tree.Variable():
                return Worked(setting.variables[node.name], True)
            case tree.Supplied():
                key = self.world.supplied_key(setting.definition, setting.arguments)
                return Worked(self.world.supplied(setting.definition, key), True)
            case tree.Choice():
                return _choice(self.value(node.condition, setting), later(node.then), later(node.otherwise))
            case tree.Logical():
                left, is_and = self.value(node.left, setting), node.operator == "and"
                if left.value is (not is_and):
                    return left
                right = self.value(node.right, setting)
                ok = all_of(left.ok, implies(left.value if is_and else negated(left.value), right.ok))
                return Worked((all_of if is_and else any_of)(left.value, right.value), ok)
            case tree.Aggregate():
                return self._aggregate(node, setting)
            case tree.Fact() | tree.HasRow() | tree.IsGiven() | tree.Related():
                return self._read(node, setting)
            case tree.Call():
                values, ok = self._all(node.arguments, setting)
                result = self._call(node, values, setting)
                return Worked(result.value, all_of(ok, result.ok))
            case tree.Operation():
                values, ok = self._all(node.arguments, setting)
                value, defined = operate(node, values, self.world)
                return Worked(value, all_of(ok, node is self.forgiven or defined))
        raise terms.Undecided(f"`{setting.definition.formula.quote(node.span)}` cannot be put to the solver")

    def _all(self, nodes: Sequence[Expression], setting: Setting) -> tuple[list[Term], Term]:
        parts = [self.value(node, setting) for node in nodes]
        return [part.value for part in parts], all_of(*(part.ok for part in parts))

    def _read(self, node: tree.Fact | tree.HasRow | tree.IsGiven | tree.Related, setting: Setting) -> Worked:
        world, source = self.world, node if isinstance(node, tree.Fact | tree.HasRow) else node.fact
        values, ok = self._all(source.arguments, setting)
        key = world.key(source.table, values, [argument.type for argument in source.arguments])
        if isinstance(source, tree.HasRow):
            return Worked(world.has_row(source.table, key), ok)
        if isinstance(node, tree.IsGiven):
            return Worked(world.is_given(source.table, source.column, key), ok)
        value, known = world.read(source.table, source.column, key)
        if not isinstance(node, tree.Related):
            return Worked(value, all_of(ok, known))
        if (row := world.has_row(source.table, key)) is False:
            return Worked(False, ok)
        target = self.value(node.target, setting)
        matches = all_of(row, compared(value, "is", target.value))
        return Worked(matches, all_of(ok, implies(row, all_of(known, target.ok))))

    def _call(self, call: tree.Call, arguments: list[Term], setting: Setting) -> Worked:
        world, caller, callee = self.world, setting.definition, setting.book.definition(call.name)
        if call not in self._looks_back:
            self._looks_back[call] = looks_back(call, caller)
        position, own = callee.period_position, caller.period_position
        enter = partial(self._enter, call, arguments, setting.depth)
        if self._looks_back[call] and position is not None:
            if world.extent is None:
                return self._opaque(call, arguments, is_summed(call, caller))
            period = arguments[position] = terms.single(arguments[position])
            is_early = self.schema.instant(period + 1, callee.signature[position]) <= world.extent.begins
            if is_early and call.type.kind is Kind.NUMBER:
                return Worked(world.supplied(callee, world.supplied_key(callee, arguments)), True)
            enter = partial(enter, zero_if_absent=is_summed(call, caller))
        if self.lender is not None and call.name in self.borrowed:
            return self.lender._enter(call, arguments, setting.depth, self.lender.timeline.latest)
        if position is None or (own is not None and arguments[position] is setting.arguments[own]):
            return enter(setting.book)
        if call.name in self.unsteady:
            return self._opaque(call, arguments, False)
        if not self.timeline.boundaries:
            return enter(setting.book)
        start = partial(self.schema.instant, type_=callee.signature[position])
        return self._by_era(on_calendar(start, arguments[position]), enter)

    def _by_era(self, instant: Term, work: Callable[[Rulebook], Worked]) -> Worked:
        timeline = self.timeline
        if not terms.is_unknown(instant):
            return work(timeline.book(terms.single(on_calendar(timeline.era_at, instant))))
        result = work(timeline.book(0))
        for era, boundary in enumerate(timeline.boundaries, 1):
            later = work(timeline.book(era))
            result = Worked(*(chosen(instant >= boundary, a, b) for a, b in zip(later, result, strict=True)))
        return result

    def _enter(
        self,
        call: tree.Call,
        arguments: Sequence[Term],
        depth: int,
        book: Rulebook,
        zero_if_absent: bool = False,
    ) -> Worked:
        fits = call.name in book.names() and not book.problems([call.name])
        if not fits or book.definition(call.name).signature != (*(a.type for a in call.arguments), call.type):
            return Worked(terms.placeholder(call.type), False)
        inner = Setting.entering(book, book.definition(call.name), arguments, depth)
        if zero_if_absent and (guard := inner.definition.guard):
            return _choice(
                self.value(guard, inner), partial(self.derive, inner), lambda: Worked(Fraction(0), True)
            )
        return self.derive(inner)

    def _opaque(self, call: tree.Call, arguments: Sequence[Term], is_term: bool) -> Worked:
        """Another period's amount, of which nothing is assumed."""
        is_shared = self.lender is not None and call.name in self.inductive
        label = (call.name, is_term, self.world.number(self.lender if is_shared else self))
        value, ok = (
            self.world.unknown((*label, n), tuple(arguments), t) for n, t in enumerate((call.type, BOOLEAN))
        )
        return Worked(value, ok)

    def _aggregate(self, node: tree.Aggregate, setting: Setting) -> Worked:
        binding, world = node.binding, self.world
        within = self.value(binding.within, setting) if binding.within else Worked(0, True)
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
        self, node: tree.Aggregate, setting: Setting, member: Term, times: int, exists: Term
    ) -> _Member:
        inner = setting.binding(node, member)
        where = self.value(node.where, inner) if node.where else Worked(True, True)
        body = (
            Worked(terms.placeholder(node.type), True)
            if where.value is False
            else self.value(node.body, inner)
        )
        ok = implies(exists, all_of(where.ok, implies(where.value, body.ok)))
        value = body.value
        if isinstance(value, terms.Several) and value.run is getattr(member, "run", None):
            value = (min if node.operator == "least" else max)(value.values)
        return _Member(times, all_of(exists, where.value), terms.single(value), ok)

    def _periods(self, node: tree.Aggregate, setting: Setting, within: Term) -> list[int]:
        binding, timeline = node.binding, self.timeline
        assert binding.within is not None
        within = self.world.settled(terms.single(within), binding.within.type, setting.definition.name)
        periods = range(*Context(timeline, Facts({})._open(self.schema)).period_range(binding, within))
        if binding.same is None:
            return list(periods)
        name, start = setting.definition.name, self.schema.period(binding.type).start
        return [period for period in periods if name in timeline.book_at(start(period)).names()]

    def _grouped(self, node: tree.Aggregate, setting: Setting, periods: list[int]) -> Iterator[_Member]:
        """Periods that neither the facts nor the formula tell apart are translated once."""
        pending = [periods] if periods else []
        for group in pending:
            self.tick()
            try:
                yield self._member(node, setting, terms.several(group, run := object()), len(group), True)
            except terms.Differ as differ:
                if differ.run is not run:
                    raise
                parts: dict[Hashable, list[int]] = {}
                for period, label in zip(group, differ.labels, strict=True):
                    parts.setdefault(label, []).append(period)
                pending += parts.values()

    def _any_size(self, node: tree.Aggregate, setting: Setting, within: Worked) -> Worked:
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


def _choice(condition: Worked, then: Callable[[], Worked], otherwise: Callable[[], Worked]) -> Worked:
    if terms.is_unknown(condition.value):
        value, ok = (chosen(condition.value, a, b) for a, b in zip(then(), otherwise(), strict=True))
    else:
        value, ok = then() if condition.value else otherwise()
    return Worked(value, all_of(condition.ok, ok))
