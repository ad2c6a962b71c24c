"""The tracing evaluator: a plain walk over Fractions that keeps one value's whole derivation."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, Protocol, assert_never

from attrs import define, evolve, field, frozen

from ...facts.base.model import Origin
from ...language import tree
from ...language.looking_back import looks_back
from ...language.reads import reads
from ...language.tree import Definition, Expression
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from ..base.chains import Chain
from ..base.context import Context
from ..base.earlier_periods import why_supplied
from ..base.faults import outside_guard
from ..base.operations import Undefined, apply
from .traced_aggregates import Standings, aggregated
from .traced_facts import cell_value, read, row_for


@frozen
class Setting:
    """Where a formula is being worked."""

    book: Rulebook
    definition: Definition
    variables: Mapping[str, Any]

    def binding(self, name: str, value: int) -> "Setting":
        return Setting(self.book, self.definition, {**self.variables, name: value})

    @staticmethod
    def entering(book: Rulebook, own: Definition, arguments: Sequence[Any]) -> "Setting":
        return Setting(book, own, {p.name: value for p, value in zip(own.parameters, arguments, strict=True)})


@define(eq=False)
class Trace:
    """How one expression got its `value`, which is None if a fact is missing.

    `parts` are the children that were worked, in order. A fact has an `origin` (its row, even where
    the cell is blank), a call a `derivation`, and an aggregate `terms`. A rank or share has the
    `standings` of its members.
    """

    node: Expression
    value: Any
    parts: Sequence["Trace"] = ()
    origin: Origin | None = None
    defaulted: bool = False
    missing: str = ""
    derivation: "Derivation | None" = None
    terms: list["Term"] = field(factory=list)
    untraced: tuple[int, Fraction] = (0, Fraction(0))
    standings: Standings | None = None


@frozen
class Term:
    """One member of an aggregate. It has no `body` if it did not meet the condition."""

    member: int
    condition: Trace | None
    body: Trace | None
    size: Trace | None = None

    @property
    def value(self) -> Any:
        return self.body.value if self.body else None

    @property
    def may_count(self) -> bool:
        """Whether it met the condition, or a missing fact leaves that open."""
        return self.body is not None or (self.condition is not None and self.condition.value is None)


@define(eq=False)
class Derivation:
    """One value of a definition: worked from `body`, or `supplied` at that origin.

    One that is `untraced` says why it has a value but no working.
    """

    setting: Setting
    value: Any
    body: Trace | None = None
    supplied: Origin | None = None
    missing: str = ""
    untraced: str = ""


class Untraceable(Exception):
    def __init__(self, reason: str, node: Expression, setting: Setting) -> None:
        super().__init__(reason)
        self.reason, self.node, self.setting = reason, node, setting


_LINKS_TRACED = 3


class Abridge(Protocol):
    def terms(
        self, node: tree.Aggregate, setting: Setting, members: Sequence[int]
    ) -> tuple[Sequence[int], int, Fraction]:
        """Picks the members of a long aggregate to trace, and gives the count and total of the others."""

    def carried(self, setting: Setting) -> Any:
        """The value of a definition for a period far back along a chain."""


class Tracer:
    def __init__(self, context: Context, abridge: Abridge | None = None) -> None:
        self.context, self.abridge = context, abridge
        self._derivations: dict[tuple[Any, ...], Derivation] = {}
        self._chain = Chain()
        self._ranked: dict[tuple[Any, ...], Trace] = {}

    def derive(
        self, book: Rulebook, own: Definition, arguments: Sequence[int], *, too_early: bool = False
    ) -> Derivation:
        key = (book, own, *arguments, too_early)
        if key not in self._derivations:
            self._derivations[key] = self.work(book, own, arguments, too_early)
        return self._derivations[key]

    def work(self, book: Rulebook, own: Definition, arguments: Sequence[int], too_early: bool) -> Derivation:
        setting = Setting.entering(book, own, arguments)
        table = self.context.supplied_for(own)
        if table is not None and (row := row_for(table, arguments, None)) >= 0:
            value = True if own.tested else cell_value(table, row, "value", own.type)
            return Derivation(setting, value, supplied=table.origin(row, "value"))
        if too_early:
            return Derivation(setting, None, missing=why_supplied(own))
        if own.guard is not None:
            exists = self.trace(own.guard, setting)
            if exists.value is None:
                return Derivation(setting, None, exists)
            if not exists.value:
                raise Untraceable(outside_guard(own), own.guard, setting)
        body = self.trace(own.body, setting)
        return Derivation(setting, body.value, body)

    def trace(self, node: Expression, setting: Setting) -> Trace:
        match node:
            case tree.Literal():
                return Trace(node, node.value)
            case tree.Variable():
                return Trace(node, setting.variables[node.name])
            case tree.Supplied():
                return Trace(node, None, missing="it is not in the supplied table")
            case tree.Choice():
                condition = self.trace(node.condition, setting)
                if condition.value is None:
                    return Trace(node, None, [condition])
                branch = self.trace(node.then if condition.value else node.otherwise, setting)
                return Trace(node, branch.value, [condition, branch])
            case tree.Logical():
                parts = [self.trace(node.left, setting)]
                if parts[0].value is node.goes_on_if:
                    parts.append(self.trace(node.right, setting))
                return Trace(node, parts[-1].value, parts)
            case tree.Aggregate():
                if node.order:
                    return self._ranking(node, node.order, setting)
                return self._aggregate(node, setting)
            case tree.IsGiven() | tree.Related():
                return self._test_of_fact(node, setting)
            case tree.Call() | tree.Fact() | tree.HasRow() | tree.Operation():
                return self._applied(node, setting)
            case _:
                assert_never(node)

    def _applied(self, node: tree.Call | tree.Fact | tree.HasRow | tree.Operation, setting: Setting) -> Trace:
        parts = [self.trace(child, setting) for child in node.children]
        values = [part.value for part in parts]
        if None in values:
            return Trace(node, None, parts)
        match node:
            case tree.Call():
                derivation = self._call(node, values, setting)
                return Trace(node, derivation.value, parts, derivation=derivation)
            case tree.Fact() | tree.HasRow():
                found = read(self.context, node, values)
                return Trace(node, found.value, parts, found.origin, found.defaulted, found.missing)
            case tree.Operation():
                try:
                    return Trace(node, apply(node, values, self.context.schema), parts)
                except Undefined as fault:
                    raise Untraceable(str(fault), node, setting) from None
            case _:
                assert_never(node)

    def _entering(self, call: tree.Call, arguments: list[int], setting: Setting) -> Setting:
        """Where the definition that is called is worked: under the rules for its period, if it has one."""
        context, then = self.context, setting.book
        if period := call.period:
            ordinal = arguments[call.arguments.index(period)]
            then = context.timeline.book_at(context.schema.instant(ordinal, period.type))
        book, own = context.earlier.reached(call, setting.definition, setting.book, then)
        return Setting.entering(book, own, arguments)

    def _call(self, call: tree.Call, arguments: list[int], setting: Setting) -> Derivation:
        context, inner = self.context, self._entering(call, arguments, setting)
        book, own = inner.book, inner.definition
        derive = partial(self.derive, book, own, arguments)
        if own.period_position is None or not looks_back(call, setting.definition):
            return derive()
        if context.is_too_early(book, own, arguments[own.period_position]):
            return derive(too_early=True)
        is_new = (book, own, *arguments, False) not in self._derivations and not self._is_supplied(inner)
        if is_new and book.cycle(own.name):
            if self.abridge is not None and self._chain.depth >= _LINKS_TRACED:
                why = "it is carried forward in the same way; explain that period to go further back"
                return Derivation(inner, self.abridge.carried(inner), untraced=why)
            self._chain.run(derive, own.name, has_floor=context.facts_begin != -NEVER)
        return derive()

    def _is_supplied(self, setting: Setting) -> bool:
        table = self.context.supplied_for(setting.definition)
        return table is not None and row_for(table, list(setting.variables.values()), None) >= 0

    def _test_of_fact(self, node: tree.IsGiven | tree.Related, setting: Setting) -> Trace:
        fact = self.trace(node.fact, setting)
        if any(part.value is None for part in fact.parts):
            return Trace(node, None, [fact])
        if isinstance(node, tree.IsGiven):
            fact.missing = ""
            return Trace(node, fact.value is not None and not fact.defaulted, [fact])
        if fact.origin is None and (
            node.fact.table.optional or self.context.facts.table(node.fact.table.name)
        ):
            fact.missing = ""
            return Trace(node, False, [fact])
        target = self.trace(node.target, setting)
        is_same = None if None in (fact.value, target.value) else fact.value == target.value
        return Trace(node, is_same, [fact, target])

    def members(self, node: tree.Aggregate, setting: Setting, within: int | None) -> Sequence[int]:
        binding, context = node.binding, self.context
        if within is None:
            return range(len(context.facts.members(binding.type.name)))
        return range(*context.period_range(binding, within))

    def _aggregate(self, node: tree.Aggregate, setting: Setting) -> Trace:
        parts = [self.trace(node.binding.within, setting)] if node.binding.within else []
        trace = Trace(node, None, parts)
        if parts and parts[0].value is None:
            return trace
        if (table := self.context.absent_listing(node.binding.type)) and not table.optional:
            return Trace(node, None, missing=f"the facts have no {table.name} table")
        members = self.members(node, setting, parts[0].value if parts else None)
        if self.abridge is not None:
            members, count, total = self.abridge.terms(node, setting, members)
            trace.untraced = count, total
        for member in members:
            inner = setting.binding(node.binding.variable.text, member)
            condition = self.trace(node.where, inner) if node.where else None
            counts = condition is None or condition.value
            body = self.trace(node.body, inner) if counts else None
            size = self.trace(node.order.size, inner) if counts and node.order and node.order.size else None
            trace.terms.append(Term(member, condition, body, size))
        values = [term.value for term in trace.terms if term.may_count]
        if None in values:
            return trace
        if node.order is not None:
            trace.standings = _standings(trace.terms, node.order)
            return trace
        if not values and node.traits.needs_members:
            raise Untraceable(f"there is nothing to take the {node.operator} of", node, setting)
        trace.value = aggregated(node.operator, values, trace.untraced[1])
        return trace

    def _ranking(self, node: tree.Aggregate, order: tree.Order, setting: Setting) -> Trace:
        outer = {part: self.trace(part, setting) for part in node.outer_parts}
        parts = list(outer.values())
        if any(part.value is None for part in parts):
            return Trace(node, None, parts)
        used = reads(*node.inner_parts).variables
        within = node.binding.within and outer[node.binding.within].value
        key = (node, within, *(value for name, value in setting.variables.items() if name in used))
        if key not in self._ranked:
            self._ranked[key] = self._aggregate(node, setting)
        trace = evolve(self._ranked[key], parts=parts)
        member = outer[order.member].value
        try:
            if (found := trace.standings) is not None:
                trace.value = (
                    found.share(member, outer[order.quantity].value) if order.quantity else found.rank(member)
                )
        except Undefined as fault:
            raise Untraceable(str(fault), node, setting) from None
        return trace


def _standings(terms: Sequence[Term], order: tree.Order) -> Standings | None:
    keys = {term.member: term.value for term in terms if term.body}
    sizes = {term.member: term.size.value for term in terms if term.size}
    return None if None in sizes.values() else Standings(keys, sizes, highest_first=order.highest_first)
