"""The half of the checker that says what each name means: a variable, a value, a fact or a definition."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from itertools import chain, repeat
from typing import Protocol

from attrs import evolve

from .. import periods, tree, types
from ..constructs import ARGUMENT_COUNTS, FUNCTIONS, RESERVED_NAMES, Operator
from ..diagnostics import Diagnostic, WemrulesError, choose_from, counted, did_you_mean
from ..formula import Span
from ..looking_back import own_period
from ..other_words import advice_for
from ..reads import reads
from ..schema import Schema, Table
from ..tree import Definition, Expression
from ..types import MOMENTS, UNKNOWN, Kind, Type
from .conversions import converted, period_at_start
from .fact_formulas import given_test
from .operator_types import conversion_hint

Variables = Mapping[str, Type]


class Names(Protocol):
    """The other definitions that a formula may use."""

    def names(self) -> Iterable[str]: ...

    def signature(self, name: str) -> Definition | None:
        """The named definition with its parameters and type resolved. Raises if it cannot be read."""

    def absence(self, name: str) -> Diagnostic:
        """The error for a name that is not in force. Its hint says why, if it is defined at another time."""


class NameChecker(ABC):
    def __init__(self, definition: Definition, schema: Schema, names: Names) -> None:
        self.definition, self.schema, self.names = definition, schema, names
        self.problems: list[Diagnostic] = []

    @abstractmethod
    def expression(self, node: Expression, variables: Variables, expected: Type = UNKNOWN) -> Expression:
        """The node with its names resolved and its type filled in."""

    def fail(self, node: Expression, message: str, hint: str = "", span: Span | None = None) -> Expression:
        self.problems.append(self.definition.formula.problem(message, span or node.span, hint=hint))
        return evolve(node, type=UNKNOWN)

    def fitted(self, node: Expression, wanted: Type, role: str) -> Expression:
        node = converted(node, wanted)
        if node.type == types.ZERO and wanted.kind is Kind.NUMBER:
            return evolve(node, type=wanted)
        if UNKNOWN not in (node.type, wanted) and node.type != wanted:
            have, want = self.schema.type_text(node.type), self.schema.type_text(wanted)
            self.fail(
                node,
                f"{role} must be {want}, but this is {have}",
                conversion_hint(node.type, wanted, self.schema),
            )
        return node

    def supplied(self, node: tree.Supplied) -> Expression:
        """In a formula that takes the place of a fact, it is the fact as the table gives it."""
        own = self.definition
        if own.name not in self.schema.facts:
            return evolve(node, type=own.type)
        keys = tuple(tree.Variable(node.span, each.name, type=each.type) for each in own.parameters)
        return self.fact(node.span, own.name, keys)

    def bare_name(self, node: tree.Variable, variables: Variables, expected: Type) -> Expression:
        """A variable, a weekday or month, a value of an enumeration, or a call with no arguments."""
        name = node.name
        if name in variables:
            return evolve(node, type=variables[name])
        is_defined = name in self.names.names()
        if (named := periods.CALENDAR_NAMES.get(expected.name)) and not is_defined:
            if name.capitalize() not in named:
                return self.fail(node, f"{name} is not a {expected.name}", choose_from(name, named))
            return tree.Literal(node.span, named.index(name.capitalize()), type=expected)
        enumerations = self.schema.enumerations
        holders = [holder for holder, values in enumerations.items() if name in values]
        if expected.name in holders or (len(holders) == 1 and not is_defined):
            holder = expected.name if expected.name in holders else holders[0]
            return tree.Literal(
                node.span, enumerations[holder].index(name), type=self.schema.named_types[holder]
            )
        if len(holders) > 1:
            return self.fail(node, f"{name} could belong to {' or '.join(holders)}")
        if expected.kind is Kind.ENUMERATION and not is_defined:
            return self.fail(
                node, f"{name} is not a {expected.name}", choose_from(name, enumerations[expected.name])
            )
        return self.call(tree.Call(node.span, (), name), variables)

    def call(self, node: tree.Call, variables: Variables) -> Expression:
        name, schema = node.name, self.schema
        if (function := FUNCTIONS.get(name)) and (name in RESERVED_NAMES or not self._is_taken(name)):
            if len(node.arguments) != ARGUMENT_COUNTS[function]:
                return self.fail(node, f"{name} takes {counted(ARGUMENT_COUNTS[function], 'value')}")
            return self.expression(tree.Operation(node.span, node.arguments, function), variables)
        if name == Operator.PREVIOUS and len(node.arguments) == 1 and not self._is_taken(name):
            return self.expression(tree.Operation(node.span, node.arguments, Operator.PREVIOUS), variables)
        table = self.table_of(name)
        if table and name not in self.names.names():
            return self.fact(node.span, name, self.keys(node, table, variables))
        if name in schema.row_tests:
            arguments = self.keys(node, schema.row_tests[name], variables)
            return tree.HasRow(node.span, arguments, schema.row_tests[name], type=types.BOOLEAN)
        try:
            callee = self.names.signature(name)
        except WemrulesError as error:
            self.problems += error.diagnostics
            return node
        wanted = [parameter.type for parameter in callee.parameters] if callee else []
        if table and table.dated:
            arguments = self.keys(node, table, variables)
            arguments = (*arguments[:-1], *(period_at_start(each, wanted[-1]) for each in arguments[-1:]))
            return evolve(node, arguments=arguments, type=schema.facts[name].type)
        expected = chain(wanted, repeat(UNKNOWN))
        arguments = tuple(self.expression(each, variables, next(expected)) for each in node.arguments)
        if callee is None:
            return self.unknown_name(node, variables)
        return evolve(node, arguments=self.fitted_arguments(node, arguments, wanted), type=callee.type)

    def _is_taken(self, name: str) -> bool:
        """A rulebook's own name keeps its meaning, though the language has a use for the word."""
        own = (*self.schema.facts, *self.schema.row_tests, *self.names.names())
        return name in own or bool(self.names.absence(name).hint)

    def table_of(self, name: str) -> Table | None:
        """The table that holds a fact, or None if the name is not a fact's."""
        column = self.schema.facts.get(name)
        return self.schema.tables[column.table] if column else None

    def fact(self, span: Span, name: str, keys: tuple[Expression, ...]) -> tree.Fact:
        column = self.schema.facts[name]
        return tree.Fact(span, keys, self.schema.tables[column.table], column, type=column.type)

    def row_behind(self, node: Expression) -> tree.HasRow | None:
        """For a call of a definition that only passes on a dated fact, the test that it has a row."""
        if not isinstance(node, tree.Call):
            return None
        name, arguments, seen = node.name, node.arguments, set()
        while name not in seen and (callee := self._readable(name)):
            seen.add(name)
            body = callee.body
            given = dict(zip((p.name for p in callee.parameters), arguments, strict=False))
            passed = [each.name if isinstance(each, tree.Variable) else "" for each in body.children]
            if callee.guard or not isinstance(body, tree.Call) or not given.keys() >= set(passed):
                return None
            name, arguments = body.name, tuple(given[each] for each in passed)
        table = self.table_of(name)
        if table is None or not table.dated:
            return None
        return tree.HasRow(node.span, arguments, table, type=types.BOOLEAN)

    def _readable(self, name: str) -> Definition | None:
        try:
            return self.names.signature(name)
        except WemrulesError:
            return None

    def unknown_name(self, node: tree.Call, variables: Variables) -> Expression:
        name, absence = node.name, self.names.absence(node.name)
        if not absence.hint:
            known = [*variables, *self.names.names(), *self.schema.facts, *self.schema.row_tests, *FUNCTIONS]
            hint = advice_for(name) or did_you_mean(name, known)
            absence = evolve(absence, message=f"unknown name {name}", hint=hint)
        formula = self.definition.formula
        place = formula.place((node.span[0], node.span[0] + len(name)))
        self.problems.append(evolve(absence, places=(place,), context=formula.context))
        return node

    def keys(self, node: tree.Call, table: Table, variables: Variables) -> tuple[Expression, ...]:
        arguments = tuple(self.expression(argument, variables) for argument in node.arguments)
        wanted = [key.type for key in table.keys]
        if table.dated:
            given = arguments[-1].type if len(arguments) == len(wanted) + 1 else UNKNOWN
            finest = self.schema.named_types[self.schema.calendar.periods[0].name]
            wanted.append(given if given.kind in MOMENTS else finest)
        return self.fitted_arguments(node, arguments, wanted)

    def fitted_arguments(
        self, node: tree.Call, arguments: tuple[Expression, ...], wanted: list[Type]
    ) -> tuple[Expression, ...]:
        if len(arguments) != len(wanted):
            usage = f"{node.name}({', '.join(map(self.schema.type_text, wanted))})" if wanted else node.name
            message = f"{node.name} takes {counted(len(wanted), 'value')}, but is given {len(arguments)}"
            self.fail(node, message, f"it is used as {usage}")
            return arguments
        return tuple(
            self.fitted(argument, type_, f"value {position} of {node.name}")
            for position, (argument, type_) in enumerate(zip(arguments, wanted, strict=True), 1)
        )

    def exists(self, node: tree.IsGiven, variables: Variables) -> Expression:
        amount = self.expression(node.fact, variables)
        if amount.type == UNKNOWN:
            return amount
        if not isinstance(amount, tree.Call) or amount.asks is not tree.Asks.VALUE:
            hint = "test a fact with `is given`"
            return self.fail(
                amount, "only an amount that a formula defines can be tested with `exists`", hint
            )
        return tree.Call(node.span, amount.arguments, amount.name, tree.Asks.EXISTS, type=types.BOOLEAN)

    def is_given(self, node: tree.IsGiven, variables: Variables) -> Expression:
        fact = self.expression(node.fact, variables)
        if isinstance(fact, tree.Call) and fact.name in self.schema.facts and fact.type != UNKNOWN:
            callee = self.names.signature(fact.name)
            assert callee is not None
            supplied = reads(callee.body).of(tree.Supplied)
            is_own = self.definition.name in (fact.name, given_test(fact.name))
            is_clear = callee.guard is None and supplied in ([], [callee.body])
            if is_clear and not is_own and self._is_for_another_period(fact):
                return evolve(fact, span=node.span, name=given_test(fact.name), type=types.BOOLEAN)
            if fact.name == self.definition.name or (callee.guard is None and supplied == [callee.body]):
                fact = self.fact(fact.span, fact.name, fact.arguments)
            elif callee.guard is None and not supplied:
                return tree.Literal(node.span, True, type=types.BOOLEAN)
            else:
                hint = f"test the condition under which {callee.formula.context} works it out"
                message = f"{fact.name} is partly worked out, so `is given` is unclear"
                self.problems.append(
                    self.definition.formula.problem(message, fact.span, hint=hint, names=(fact.name,))
                )
                return evolve(fact, type=UNKNOWN)
        if fact.type == UNKNOWN:
            return evolve(fact, span=node.span)
        if not isinstance(fact, tree.Fact):
            hint = "test the fact itself, or give the whole test a name"
            return self.fail(fact, "only a fact from a table can be tested with `is given`", hint)
        return evolve(node, fact=fact, type=types.BOOLEAN)

    def _is_for_another_period(self, fact: tree.Call) -> bool:
        """Whether other rules than this formula's may decide if the fact is worked out."""
        periods = [each for each in fact.arguments if each.type.kind is Kind.PERIOD]
        own = own_period(self.definition)
        return any(not isinstance(each, tree.Variable) or each.name != own for each in periods)
