"""The checked tree as terms for the solver. It follows `evaluate/tracing/tracer.py`, case for case."""

from collections.abc import Callable, Container, Hashable, Sequence
from functools import partial
from typing import assert_never

from ....evaluate.base.earlier_periods import EarlierPeriods
from ....language import tree
from ....language.diagnostics import WemrulesError
from ....language.looking_back import has_previous, is_absent, is_in_place, looks_back
from ....language.tree import Definition, Expression
from ....language.types import BOOLEAN, Kind
from ....timeline.resolving.rulebook import Rulebook
from ....timeline.resolving.timeline import Timeline
from . import terms
from .aggregates import Aggregates
from .operators import operate
from .symbolic_facts import World
from .symbolic_value import SymbolicAmount, SymbolicSetting, Worked
from .terms import Term, all_of, any_of, chosen, compared, identity, implies, negated

_LONGEST_CARRY = 100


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
        self.derived: dict[Hashable, tuple[SymbolicSetting, Worked]] = {}
        self.earlier = EarlierPeriods()
        # The world keeps this in place of the translator, which would make a cycle.
        self._token = object()

    def outcome(self, book: Rulebook, name: str, arguments: Sequence[Term]) -> SymbolicAmount:
        own = book.definition(name)
        setting = SymbolicSetting.entering(book, own, arguments)
        exists = self.value(own.guard, setting) if own.guard else Worked(True)
        if exists.value is False:
            return SymbolicAmount(terms.placeholder(own.type), exists.ok, False)
        result = self.derive(setting)
        dated = self.value(own.moment, setting).ok if own.moment else True
        return SymbolicAmount(
            result.value, all_of(exists.ok, implies(exists.value, all_of(dated, result.ok))), exists.value
        )

    def derive(self, setting: SymbolicSetting) -> Worked:
        key = (setting.definition, *map(identity, setting.arguments))
        if key not in self.derived:
            self.tick()
            self.derived[key] = setting, self._supplied_or_worked(setting)
        return self.derived[key][1]

    def _supplied_or_worked(self, setting: SymbolicSetting) -> Worked:
        own, world = setting.definition, self.world
        if (
            world.extent is None
            or own.name not in world.optional_facts.supplied
            or own.type.kind is not Kind.NUMBER
        ):
            return self._worked(setting)
        key = world.supplied_key(own, setting.arguments)
        given = world.is_supplied(own.name, key)
        exists = self.exists(setting)
        world.leave_to_supply(
            own.name, key, exists is not False and all_of(exists, self._asks(own.body, setting).value)
        )
        return _choice(
            Worked(given), lambda: Worked(world.supplied(own, key)), partial(self._worked, setting)
        )

    def exists(self, setting: SymbolicSetting) -> Term:
        """Whether the definition's `where` can be worked out, and is met."""
        guard = setting.definition.guard
        return all_of(*self.value(guard, setting)) if guard else True

    def _asks(self, node: Expression, setting: SymbolicSetting) -> Worked:
        """Whether the branch taken is `supplied`."""
        if not isinstance(node, tree.Choice):
            return Worked(isinstance(node, tree.Supplied))
        then, otherwise = (partial(self._asks, part, setting) for part in (node.then, node.otherwise))
        return Worked(all_of(*_choice(self.value(node.condition, setting), then, otherwise)))

    def _worked(self, setting: SymbolicSetting) -> Worked:
        own = setting.definition
        exists = self.exists(setting)
        if exists is False:
            return Worked(terms.placeholder(own.type), False)
        body = self.value(own.body, setting)
        return Worked(body.value, all_of(exists, body.ok))

    def value(self, node: Expression, setting: SymbolicSetting) -> Worked:
        def later(part: Expression) -> Callable[[], Worked]:
            return partial(self.value, part, setting)

        match node:
            case tree.Literal():
                return Worked(node.value)
            case tree.Variable():
                return Worked(setting.variables[node.name])
            case tree.Supplied():
                return self._supplied(setting.definition, setting.arguments)
            case tree.Choice():
                return _choice(self.value(node.condition, setting), later(node.then), later(node.otherwise))
            case tree.Logical():
                left, is_and = self.value(node.left, setting), node.goes_on_if
                if left.value is (not is_and):
                    return left
                right = self.value(node.right, setting)
                ok = all_of(left.ok, implies(left.value if is_and else negated(left.value), right.ok))
                return Worked((all_of if is_and else any_of)(left.value, right.value), ok)
            case tree.Aggregate():
                return Aggregates(self).value_of(node, setting)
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
            case _:
                assert_never(node)

    def _all(self, nodes: Sequence[Expression], setting: SymbolicSetting) -> tuple[list[Term], Term]:
        parts = [self.value(node, setting) for node in nodes]
        return [part.value for part in parts], all_of(*(part.ok for part in parts))

    def _read(
        self, node: tree.Fact | tree.HasRow | tree.IsGiven | tree.Related, setting: SymbolicSetting
    ) -> Worked:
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

    def _call(self, call: tree.Call, arguments: list[Term], setting: SymbolicSetting) -> Worked:
        world, caller, period = self.world, setting.definition, call.period
        position, own = call.arguments.index(period) if period else None, caller.period_position
        enter = partial(self._enter, call, arguments, setting, setting.book)
        is_earlier = looks_back(call, caller)
        if position is not None and is_earlier:
            if world.extent is None or call.name in self.unsteady:
                return self._opaque(call, arguments)
            if not terms.is_unknown(arguments[position]):
                return self._earlier(call, arguments, setting, position)
            if call.asks is tree.Asks.VALUE and setting.book.cycle(call.name):
                return self._opening(setting.book.definition(call.name), arguments)
        if self.lender is not None and call.name in self.borrowed:
            lent = self.lender.timeline.latest
            return self.lender._enter(call, arguments, setting, lent, lent)
        if period is None or position is None:
            return enter(setting.book)
        if own is not None and arguments[position] is setting.arguments[own] and not is_earlier:
            return enter(setting.book)
        if call.name in self.unsteady:
            return self._opaque(call, arguments)
        if not self.timeline.boundaries:
            return enter(setting.book)
        return self._by_era(world.dates.instant(arguments[position], period.type), enter)

    def _earlier(
        self, call: tree.Call, arguments: list[Term], setting: SymbolicSetting, position: int
    ) -> Worked:
        """A known earlier period's value in a small world."""
        extent, type_ = self.world.extent, call.arguments[position].type
        assert extent is not None
        period = arguments[position] = terms.single(arguments[position])
        then = self.timeline.book_at(self.schema.instant(period, type_))
        if (inner := self._reached(call, arguments, setting, setting.book, then)) is None:
            return Worked(terms.placeholder(call.type), False)
        amount = inner.definition.tested or inner.definition
        is_carried, is_previous = bool(inner.book.cycle(amount.name)), has_previous(call.arguments[position])
        is_open = is_carried and extent.frame is None
        links = 0 if is_open else period - self.schema.period(type_).containing(extent.begins)
        if is_carried and is_previous and links > _LONGEST_CARRY:
            raise terms.Undecided(
                f"the value of {call.name} is carried through more than {_LONGEST_CARRY} periods"
            )
        is_early = links < 0 and (amount.type.kind is Kind.NUMBER or (is_carried and is_previous))
        if is_in_place(amount) or not (is_open or is_early or is_absent(amount)):
            return self.derive(inner)
        opening = self._opening(amount, arguments)
        return Worked(True) if inner.definition.tested else opening

    def _opening(self, own: Definition, arguments: Sequence[Term]) -> Worked:
        """An earlier value that is not worked out, and so is supplied."""
        if own.type.kind is not Kind.NUMBER:
            raise terms.Undecided(
                f"the value of {own.name} is carried forward, and only a number can be supplied"
            )
        return self._supplied(own, arguments)

    def _supplied(self, own: Definition, arguments: Sequence[Term]) -> Worked:
        return Worked(self.world.supplied(own, self.world.supplied_key(own, arguments)))

    def _by_era(self, instant: Term, work: Callable[[Rulebook], Worked]) -> Worked:
        timeline = self.timeline
        if not terms.is_unknown(instant):
            return work(timeline.book(terms.single(terms.on_cases(timeline.era_at, instant))))
        result = work(timeline.book(0))
        for era, boundary in enumerate(timeline.boundaries, 1):
            later = work(timeline.book(era))
            result = Worked(*(chosen(instant >= boundary, a, b) for a, b in zip(later, result, strict=True)))
        return result

    def _reached(
        self,
        call: tree.Call,
        arguments: Sequence[Term],
        caller: SymbolicSetting,
        now: Rulebook,
        then: Rulebook,
    ) -> SymbolicSetting | None:
        try:
            book, own = self.earlier.reached(call, caller.definition, now, then)
        except WemrulesError:
            return None
        return SymbolicSetting.entering(book, own, arguments, caller.depth)

    def _enter(
        self,
        call: tree.Call,
        arguments: Sequence[Term],
        caller: SymbolicSetting,
        now: Rulebook,
        then: Rulebook,
    ) -> Worked:
        inner = self._reached(call, arguments, caller, now, then)
        if inner is None or is_absent(inner.definition):
            return Worked(terms.placeholder(call.type), False)
        return self.derive(inner)

    def _opaque(self, call: tree.Call, arguments: Sequence[Term]) -> Worked:
        """Another period's amount, of which nothing is assumed."""
        owner = self.lender if self.lender is not None and call.name in self.inductive else self
        label = (call.name, call.asks, self.world.number(owner._token))
        value = self.world.unknown((*label, 0), tuple(arguments), call.type)
        return Worked(value, self.world.unknown((*label, 1), tuple(arguments), BOOLEAN))


def _choice(condition: Worked, then: Callable[[], Worked], otherwise: Callable[[], Worked]) -> Worked:
    if terms.is_unknown(condition.value):
        value, ok = (chosen(condition.value, a, b) for a, b in zip(then(), otherwise(), strict=True))
    else:
        value, ok = then() if condition.value else otherwise()
    return Worked(value, all_of(condition.ok, ok))
