"""The chains of calls by which a clause uses one of its paragraphs, and the conditions on the way."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array
from ...evaluate.base.vectors import Environment, Frame
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.lines.labels import NO_KEY, Labels
from ...language import tree
from ...language.looking_back import conjuncts
from ...language.reads import reads
from ...language.tree import Definition, Expression
from ...language.types import Kind
from ...timeline.model import is_within
from ...timeline.resolving.rulebook import Rulebook

MOST_ROUTES = 32
Conditions = tuple[tuple[Expression, bool], ...]


@frozen
class Leg:
    """A definition makes a call, if each of these conditions has this value."""

    caller: Definition
    conditions: Conditions
    call: tree.Call


def routes_down(book: Rulebook, name: str) -> list[list[Leg]]:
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
        routes = list(islice(_routes(book, book.definition(root), name, inside - {root}), MOST_ROUTES + 1))
        if routes:
            return routes
    return []


def _routes(book: Rulebook, caller: Definition, name: str, through: set[str]) -> Iterator[list[Leg]]:
    for call, conditions in _calls(caller.body, ()):
        leg = Leg(caller, conditions, call)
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


def _clause_of(condition: Expression, caller: Definition, book: Rulebook) -> str:
    """The paragraph that states a condition: the first that it calls on within the caller's, or that one."""
    own = book.version(caller.name).clause
    called = (book.version(name).clause for name in reads(condition).called)
    return next((clause for clause in called if is_within(clause, own)), own)


def stopped_rows(
    route: Sequence[Leg],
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
            if reads(condition).free_variables <= known.keys():
                value = evaluator.value(condition, open_, Environment(book, leg.caller, known))
                if len(turned := open_.rows_in(rows)[value.where_is(not wanted)]):
                    stopped[turned] = True
                    clauses.add(_clause_of(condition, leg.caller, book))
                open_ = open_.where(value.where_is(wanted))
    return stopped
