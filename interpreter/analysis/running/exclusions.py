"""How much of a paragraph that is run alone would the conditions of the clause above it remove?"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice

import numpy as np
from attrs import evolve, frozen

from ...evaluate.base.exact import Array
from ...evaluate.base.faults import Unworkable
from ...evaluate.base.vectors import Environment, Frame, Vector, fresh_frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.columns.members import conjuncts
from ...evaluate.lines.labels import NO_KEY, Labels
from ...language import tree
from ...language.diagnostics import Diagnostic, WemrulesError, capped, warning
from ...language.numbers import MONEY_PLACES, shown_text
from ...language.tree import Definition, Expression
from ...language.types import Kind
from ...timeline.model import clause_order, is_within
from ...timeline.resolving.rulebook import Rulebook
from ..scope.model import Scope
from .exclusion_doubts import doubts_about

_MOST_ROUTES = 32
Conditions = tuple[tuple[Expression, bool], ...]


@frozen
class _Leg:
    """A definition makes a call, if each of these conditions has this value."""

    caller: Definition
    conditions: Conditions
    call: tree.Call


@frozen
class _Removed:
    above: str
    value: Fraction
    clauses: frozenset[str]
    subjects: frozenset[str]


class Exclusions:
    """Its look-ups are no part of the result, and a fact that only they need is not required."""

    def __init__(self, scope: Scope) -> None:
        own = scope.context
        self._scope, self._context = scope, own.scratch()
        self._removed: list[_Removed] = []
        self._tested: set[int] = set()
        self._faults: list[Diagnostic] = []
        # A price is not paid, so nothing is taken away from it.
        self._unit = own.schema.declared_unit(scope.definition.type)
        is_number = (
            scope.definition.type.kind is Kind.NUMBER and self._unit and self._unit.adds_over != "nothing"
        )
        books = {era: own.timeline.book(era) for era in scope.eras if is_number}
        self._routes = {era: _routes_down(book, scope.amount.names[era]) for era, book in books.items()}

    def note(self, era: int, frame: Frame, env: Environment, values: Vector | None = None) -> None:
        """Takes some subjects of the amount, with their values if those are to hand."""
        routes = self._routes.get(era)
        if not routes or not all(any(leg.conditions for leg in route) for route in routes):
            return
        evaluator = ColumnEvaluator(self._context)
        try:
            arguments = [frame.get(slot) for slot in env.arguments]
            values = values or evaluator.calls.result(*fresh_frame(env.book, env.definition, arguments))
            if values.data.values.any():
                self._tested.add(era)
                self._note(routes, arguments, env, values, evaluator)
        except Unworkable as fault:
            if era in self._tested and not self._faults:
                from ..derivation.failures import traced_error  # it loads the tracing evaluator

                self._faults += traced_error(fault, self._context).diagnostics
        except WemrulesError as error:
            self._faults += error.diagnostics[:1] if era in self._tested else ()

    def _note(
        self,
        routes: Sequence[Sequence[_Leg]],
        arguments: Sequence[Array],
        env: Environment,
        values: Vector,
        evaluator: ColumnEvaluator,
    ) -> None:
        paid = values.data.values != 0
        paid = paid if (known := values.known()) is None else paid & known
        if not paid.any():
            return
        rows = Frame(int(paid.sum()))
        slots = [rows.add(each[paid]) for each in arguments]
        labels = Labels(evaluator.lookup)
        for type_, slot in zip(env.definition.signature, slots, strict=False):
            labels = labels.adding(type_, slot)
        removed, clauses, subjects = np.ones(rows.size, np.bool_), set[str](), set[str]()
        for route in routes:
            removed &= self._stopped(route, rows, slots, labels, env.book, evaluator, clauses)
        for type_, slot in islice(labels.entities.items(), 1):
            subjects = {self._context.text(code, type_) for code in np.unique(rows.get(slot)[removed])}
        if not removed.any():
            return
        above = env.book.version(routes[0][0].caller.name).clause
        if len(routes) > _MOST_ROUTES:
            message = f"it is used there in over {_MOST_ROUTES} ways, and those tried all leave some out"
            self._faults.append(warning(message, hint=_for_what_counts(above)))
        else:
            value = values.data[np.flatnonzero(paid)[removed]].total()
            self._removed.append(_Removed(above, value, frozenset(clauses), frozenset(subjects)))

    def warnings(self, *, with_total: bool) -> Iterator[Diagnostic]:
        yield from self._doubts()
        if not self._removed:
            return
        schema, type_, above = self._context.schema, self._scope.definition.type, self._removed[0].above
        clauses = sorted({each for part in self._removed for each in part.clauses}, key=clause_order)
        subjects = sorted({each for part in self._removed for each in part.subjects})
        total, how_much = sum((part.value for part in self._removed), Fraction(0)), "some"
        # A fault leaves some subjects untried, so the total would be too small.
        if with_total and not self._faults and self._unit and self._unit.adds_over == "everything":
            money = shown_text(total, MONEY_PLACES, unit=schema.unit_text(type_))
            how_much = money if self._unit.money else self._context.reading(total, type_)
        whose = f", for {', '.join(capped(subjects, 6))}," if subjects else ""
        yield warning(
            f"{self._scope.amount.asked} is worked out alone here, but {how_much} of it{whose} "
            f"does not count in {above}, because of {' and '.join(clauses)}",
            hint=_for_what_counts(above),
        )

    def _doubts(self) -> Iterator[Diagnostic]:
        """Why an exclusion may have been missed."""
        books = {era: self._context.timeline.book(era) for era in sorted(self._tested)}
        legs = [(book, leg) for era, book in books.items() for route in self._routes[era] for leg in route]
        conditions = ((book, condition) for book, leg in legs for condition, _ in leg.conditions)
        for each in self._faults[:1] or doubts_about(self._scope, conditions):
            above = legs[0][0].version(legs[0][1].caller.name).clause
            doubt = f"it is not certain that all of {self._scope.amount.asked} counts in {above}"
            yield evolve(each, message=f"{doubt}: {each.message}", severity="warning")

    def _stopped(
        self,
        route: Sequence[_Leg],
        rows: Frame,
        slots: Sequence[Hashable],
        labels: Labels,
        book: Rulebook,
        evaluator: ColumnEvaluator,
        clauses: set[str],
    ) -> Array:
        """The rows that some condition on the route turns away. Adds the clauses that do it to `clauses`."""
        bound: list[Mapping[str, Hashable]] = []
        usable = np.ones(rows.size, np.bool_)
        for leg in reversed(route):
            given = zip(leg.call.arguments, slots, strict=True)
            names = {a.name: slot for a, slot in given if isinstance(a, tree.Variable) and slot is not None}
            for each in (p for p in leg.caller.parameters if p.name not in names):
                owned = labels.with_owners(rows, frozenset([each.type]))
                if each.type.kind in (Kind.ENTITY, Kind.PERIOD) and owned.has(each.type):
                    codes = owned.values(each.type, rows)
                    usable &= codes != NO_KEY
                    names[each.name] = rows.add(codes)
            bound.append(names)
            slots = [names.get(each.name) for each in leg.caller.parameters]
        stopped, open_ = np.zeros(rows.size, np.bool_), rows.where(usable)
        for leg, known in zip(route, reversed(bound), strict=True):
            for condition, wanted in leg.conditions:
                if _free_variables(condition) <= known.keys():
                    value = evaluator.value(condition, open_, Environment(book, leg.caller, known))
                    if len(turned := open_.rows_in(rows)[value.where_is(not wanted)]):
                        stopped[turned] = True
                        clauses.add(_clause_of(condition, leg.caller, book))
                    open_ = open_.where(value.where_is(wanted))
        return stopped


def _for_what_counts(above: str) -> str:
    return f"for what counts, run {above} and total it by clause"


def _routes_down(book: Rulebook, name: str) -> list[list[_Leg]]:
    """Every chain of calls to a formula from the outermost provision that holds it and uses it.

    Where there are too many, it stops at one more than the most.
    """
    own = book.version(name).clause
    clauses = {each: book.version(each).clause for each in book.names()}
    above = [each for each, clause in clauses.items() if clause != own and is_within(own, clause)]
    for root in sorted(above, key=lambda each: len(clauses[each])):
        inside = {each for each, clause in clauses.items() if is_within(clause, clauses[root])}
        if book.problems([root]) or book.definition(root).type.kind is not Kind.NUMBER:
            continue
        routes = list(islice(_routes(book, book.definition(root), name, inside - {root}), _MOST_ROUTES + 1))
        if routes:
            return routes
    return []


def _routes(book: Rulebook, caller: Definition, name: str, through: set[str]) -> Iterator[list[_Leg]]:
    for call, conditions in _calls(caller.body, ()):
        leg = _Leg(caller, conditions, call)
        if call.name == name:
            yield [leg]
        elif call.name in through and name in book.reachable([call.name]):
            onward = _routes(book, book.definition(call.name), name, through - {call.name})
            yield from ([leg, *rest] for rest in onward)


def _calls(node: Expression, conditions: Conditions) -> Iterator[tuple[tree.Call, Conditions]]:
    """The calls that give part of a value, each with what must hold for it to count."""
    if isinstance(node, tree.Call) and node.type.kind is Kind.NUMBER:
        yield node, conditions
    if isinstance(node, tree.Choice):
        yield from _calls(node.then, (*conditions, (node.condition, True)))
        yield from _calls(node.otherwise, (*conditions, (node.condition, False)))
    elif isinstance(node, tree.Aggregate):
        yield from _calls(node.body, (*conditions, *((test, True) for test in conjuncts(node.where))))
    else:
        for child in node.children:
            yield from _calls(child, conditions)


def _free_variables(node: Expression) -> set[str]:
    if isinstance(node, tree.Variable):
        return {node.name}
    inner = set[str]().union(*map(_free_variables, node.children))
    return inner - {node.binding.variable.text} if isinstance(node, tree.Aggregate) else inner


def _clause_of(condition: Expression, caller: Definition, book: Rulebook) -> str:
    """The paragraph that states a condition: the first that it calls on within the caller's, or that one."""
    own = book.version(caller.name).clause
    called = (book.version(n.name).clause for n in tree.walk(condition) if isinstance(n, tree.Call))
    return next((clause for clause in called if is_within(clause, own)), own)
