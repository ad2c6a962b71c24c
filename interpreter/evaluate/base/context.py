"""The rules and facts that an evaluation runs on, shared by both evaluators."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, assert_never

from ...facts.base.model import FactSet, FactTable, SuppliableAmount
from ...language import limits, tree
from ...language.calendar import Period, as_date, clock_text, instant_text
from ...language.constructs import Aggregation
from ...language.diagnostics import WemrulesError, did_you_mean, refusal
from ...language.formula import Formula, Span
from ...language.looking_back import is_absent, is_in_place
from ...language.numbers import decimal_places, exact_text, respelt, rounded_text
from ...language.periods import CALENDAR_NAMES, period_range
from ...language.schema import Column, Table
from ...language.syntax.parse_cache import parsed
from ...language.tree import Definition
from ...language.typecheck.signatures import resolve_signature
from ...language.types import Kind, Type
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER, Timeline
from ...timeline.resolving.titles import titles_of
from .coverage import Coverage
from .earlier_periods import EarlierPeriods

# Python frames for the deepest formulas and longest chains that the limits allow.
_FRAMES_NEEDED = 6 * limits.FORMULA_DEPTH * limits.DEFINITION_CHAIN


def _is_plain_sum(node: tree.Expression, name: str) -> bool:
    if (
        not isinstance(node, tree.Aggregate)
        or node.operator is not Aggregation.SUM
        or node.where
        or node.binding.looks_back
    ):
        return False
    return isinstance(node.body, tree.Call) and node.body.name == name


class Context:
    """An earlier period that ends by the instant `facts_begin` is never worked out, only supplied.

    `tables_read` are those that the amount may read, by which `coverage` refines that instant.
    `changed_within` gathers the column, keys and period of standing data that changes within that period.
    `skipped` gathers each amount and earlier period that was passed over, as the amount did not exist in it.
    `observed` gathers, by kind, each part of a formula that met unusual values, and those values as text.
    """

    def __init__(
        self, timeline: Timeline, facts: FactSet, facts_begin: int = -NEVER, tables_read: Iterable[Table] = ()
    ) -> None:
        self.timeline, self.schema, self.facts = timeline, timeline.schema, facts
        self.facts_begin, self.tables_read = facts_begin, tables_read
        self.changed_within: set[tuple[Column, tuple[int, ...], Period, int]] = set()
        self.skipped: set[tuple[str, str]] = set()
        self.observed: defaultdict[str, dict[tuple[Formula, Span], tuple[str, ...]]] = defaultdict(dict)
        self.earlier, self.coverage = EarlierPeriods(), Coverage(self)
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES_NEEDED))

    def for_question(self, facts_begin: int, tables_read: Iterable[Table]) -> "Context":
        """For another question about the same rules and facts, which need not be read again."""
        context = Context(self.timeline, self.facts, facts_begin, tables_read)
        context.__dict__["supplied"] = self.supplied
        return context

    def scratch(self) -> "Context":
        """The same question, for working that may be thrown away, and so must leave no record."""
        context = Context(self.timeline, self.facts.unrecorded(), self.facts_begin, self.tables_read)
        context.earlier.contrary = self.earlier.contrary
        return context

    @cached_property
    def supplied(self) -> Mapping[str, FactTable]:
        try:
            return self.facts.supplied(self._suppliable)
        except WemrulesError as error:
            try:
                return self.facts.supplied(self._suppliable_total)
            except WemrulesError as as_totals:
                raise min(error, as_totals, key=lambda each: len(each.diagnostics)) from None

    def _suppliable_total(self, text: str) -> SuppliableAmount:
        """An amount with no formula may be given as totals, if its provision defines just their sum."""
        amount = self._suppliable(text)
        for version in self.timeline.library.versions:
            if len(version.formulas) == 2 and version.formulas[0].name == amount.name:
                part, total = (parsed(formula).body for formula in version.formulas)
                if isinstance(part, tree.Supplied) and _is_plain_sum(total, amount.name):
                    return self._suppliable(version.formulas[1].name)
        return amount

    def _suppliable(self, text: str) -> SuppliableAmount:
        versions = [version for version in self.timeline.library.versions if version.formulas]
        formulas = [version.formulas[0] for version in versions if version.clause == text]
        formulas = formulas or [f for version in versions for f in version.formulas if f.name == text]
        if not formulas:
            known = [
                name for version in versions for name in (version.clause, *(f.name for f in version.formulas))
            ]
            raise refusal(f"'{text}' is not an amount in the rulebook", hint=did_you_mean(text, known))
        if len(names := sorted({formula.name for formula in formulas})) > 1:
            raise refusal(f"{text} has meant different amounts", hint=f"give its name: {' or '.join(names)}")
        definition = resolve_signature(parsed(formulas[0]), self.schema)
        if definition.type.kind is not Kind.NUMBER:
            raise refusal(f"{text} is not a number, so it cannot be supplied")
        if definition.takes_quantity:
            raise refusal(f"{text} is worked from a quantity that it is given, so it cannot be supplied")
        return SuppliableAmount(definition.name, definition.signature[:-1])

    def supplied_for(self, definition: Definition) -> FactTable | None:
        definition = definition.tested or definition
        table = self.supplied.get(definition.name)
        if table is not None and self._suppliable(definition.name).keys != definition.signature[:-1]:
            raise refusal(f"{definition.name} has had different parameters, so it cannot be supplied")
        return table

    def is_too_early(self, book: Rulebook, own: Definition, ordinal: Any) -> Any:
        """Whether an earlier period's value can only be supplied. Takes one period or a column."""
        assert own.period_position is not None
        begins = NEVER if is_absent(own) else -NEVER if is_in_place(own) else self.coverage.begins(book, own)
        return self.schema.instant(ordinal + 1, own.signature[own.period_position]) <= begins

    @cached_property
    def titles(self) -> Mapping[str, str]:
        return titles_of(self.timeline)

    def absent_listing(self, type_: Type) -> Table | None:
        """The table that lists an entity's members, if the facts have none that does."""
        listing = self.schema.entities[type_.name].listed_in if type_.kind is Kind.ENTITY else ()
        if not listing or self.facts.members(type_.name):
            return None
        if any(self.facts.table(name) is not None for name, _ in listing):
            return None
        return min((self.schema.tables[name] for name, _ in listing), key=lambda table: table.optional)

    def listing_names(self, type_: Type) -> str:
        """The tables of which any one would list an entity's members, as `a or b`."""
        names = list(dict.fromkeys(name for name, _ in self.schema.entities[type_.name].listed_in))
        return " or ".join([name for name in names if not self.schema.tables[name].optional] or names)

    def period_range(self, binding: tree.Binding, within: Any) -> tuple[Any, Any]:
        return period_range(self.schema, binding, within)

    def text(self, value: Any, type_: Type) -> str:
        """A key or other value as users spell it."""
        match type_.kind:
            case Kind.NUMBER:
                return exact_text(value)
            case Kind.BOOLEAN:
                return "yes" if value else "no"
            case Kind.ENTITY:
                return self.facts.members(type_.name)[int(value)]
            case Kind.ENUMERATION:
                return (CALENDAR_NAMES.get(type_.name) or self.schema.enumerations[type_.name])[int(value)]
            case Kind.PERIOD:
                return self.schema.period(type_).text(value)
            case Kind.DATE:
                return str(as_date(value))
            case Kind.TIME:
                return instant_text(value)
            case Kind.CLOCK:
                return clock_text(value)
            case Kind.TEXT | Kind.UNKNOWN:
                return "given"
            case _:
                assert_never(type_.kind)

    def reading(self, value: Any, type_: Type) -> str:
        """A value for reading, with its unit. `≈` marks one that is rounded."""
        return respelt(self.recorded(value, type_))

    def recorded(self, value: Any, type_: Type) -> str:
        """The same as CSV, JSON and the API give it, with even a currency sign after the number."""
        if value is None:
            return "unknown"
        if not isinstance(value, Fraction):
            return self.text(value, type_)
        places = decimal_places(value)
        if places is None or places > 12:
            digits = "≈" + rounded_text(value, 6, grouped=True)
        else:
            digits = rounded_text(value, max(places, 2 if self.schema.is_money(type_) else 0), grouped=True)
        return f"{digits} {self.schema.unit_text(type_).replace('_', ' ')}".rstrip()

    def subject(self, name: str, types: Sequence[Type], values: Sequence[Any]) -> str:
        listed = ", ".join(self.reading(value, type_) for value, type_ in zip(values, types, strict=True))
        return f"{name}({listed})" if listed else name
