"""A paragraph is run alone, and the clause above it would leave some of its value out.

For example, paragraph (b) works out a payment for everyone, and paragraph (a) excludes one company. You are
also warned if an unread heading, a doubtful blank or a fault may hide such an exclusion, or if the clause
uses the paragraph in over 32 ways. For what counts, run the whole clause and total it by clause.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice

import numpy as np
from attrs import evolve

from ....evaluate.base.exact import Exact
from ....evaluate.base.faults import Unworkable
from ....evaluate.base.vectors import Environment, Frame, fresh_frame
from ....evaluate.columns.evaluator import ColumnEvaluator
from ....facts.tables.factset import OpenFacts
from ....facts.tables.unread_headings import governing_columns, heading_warnings
from ....language.diagnostics import (
    Diagnostic,
    WemrulesError,
    prefixed,
    warning,
)
from ....language.numbers import MONEY_PLACES, shown_text
from ....language.reads import reads
from ....language.tree import Expression
from ....language.types import Kind
from ....timeline.model import clause_order
from ....timeline.resolving.rulebook import Rulebook
from ...account.keyed_rows import KeyedRows
from ...scope.model import Scope
from ...scope.subjects import chunks, labels_of, own_subjects
from ...settlement.settle import Evaluation
from ..call_routes import MOST_ROUTES, Leg, routes_down, stopped_rows
from ..common import listed
from ..inputs.blank_cells import blank_answers


def check(evaluation: Evaluation) -> Iterator[Diagnostic]:
    scope, type_ = evaluation.scope, evaluation.scope.definition.type
    unit = scope.context.schema.declared_unit(type_)
    # A price is not paid, so nothing is taken away from it.
    if not evaluation.is_settled or type_.kind is not Kind.NUMBER or not unit or unit.adds_over == "nothing":
        return
    found = _Exclusions(scope)
    for era, periods in chunks(scope):
        found.try_chunk(era, periods)
    for doubt in found.faults[:1] or _doubts_about_facts(scope, found.conditions):
        label = f"it is not certain that all of {scope.amount.asked} counts in {found.above}"
        yield evolve(
            prefixed(label, doubt), severity="warning", code=doubt.code if doubt.table else "excluded-above"
        )
    if not found.clauses:
        return
    how_much = "some"
    # A fault leaves some subjects untried, and a narrowed value is only a part, so the total would be wrong.
    if unit.adds_over == "everything" and not found.faults and not (evaluation.is_split and scope.narrowing):
        money = shown_text(found.total, MONEY_PLACES, unit=scope.unit)
        how_much = money if unit.money else scope.context.reading(found.total, type_)
    subjects = sorted(found.subjects)
    whose = f", for {listed(subjects)}," if subjects else ""
    yield warning(
        f"{scope.amount.asked} is worked out alone here, but {how_much} of it{whose} does not count in "
        f"{found.above}, because of {' and '.join(sorted(found.clauses, key=clause_order))}",
        code="excluded-above",
        hint=found.hint,
        clause=found.above,
        names=tuple(subjects),
    )


class _Exclusions:
    """Gathers the `total` that the clause `above` leaves out, for which `subjects`, and by which `clauses`.

    Its look-ups are no part of the result, and a fact that only they need is not required.
    """

    def __init__(self, scope: Scope) -> None:
        self._scope, self._context = scope, scope.context.scratch()
        self._routes = {
            era: routes_down(scope.context.timeline.book(era), scope.amount.names[era]) for era in scope.eras
        }
        self.above, self.total = "", Fraction(0)
        self.subjects: set[str] = set()
        self.clauses: set[str] = set()
        self.conditions: dict[Expression, Rulebook] = {}
        self.faults: list[Diagnostic] = []

    @property
    def hint(self) -> str:
        return f"for what counts, run {self.above} and total it by clause"

    def try_chunk(self, era: int, periods: Sequence[int]) -> None:
        routes, scope = self._routes[era], self._scope
        if not routes or not all(any(leg.conditions for leg in route) for route in routes):
            return
        evaluator = ColumnEvaluator(self._context)
        try:
            frame, env, _, _ = own_subjects(
                scope, evaluator, era, periods, frozenset(scope.narrowing.entities)
            )
            if not frame.size:
                return
            values = evaluator.calls.result(frame, env)
        except (Unworkable, WemrulesError):
            return  # the run needed only some lines of these values
        is_paid = values.data.values != 0
        if (known := values.known()) is not None:
            is_paid &= known
        if not is_paid.any():
            return
        self.above = self.above or env.book.version(routes[0][0].caller.name).clause
        self.conditions |= {test: env.book for route in routes for leg in route for test, _ in leg.conditions}
        paid = fresh_frame(env.book, env.definition, [frame.get(slot)[is_paid] for slot in env.arguments])
        try:
            self._try_rows(routes, *paid, values.data[np.flatnonzero(is_paid)], evaluator)
        except Unworkable as fault:
            from ...derivation.failures import traced_error  # it loads the tracing evaluator

            self.faults = self.faults or list(traced_error(fault, self._context).diagnostics)
        except WemrulesError as error:
            self.faults += error.diagnostics

    def _try_rows(
        self,
        routes: Sequence[Sequence[Leg]],
        rows: Frame,
        env: Environment,
        values: Exact,
        evaluator: ColumnEvaluator,
    ) -> None:
        labels, clauses = labels_of(evaluator, env), set[str]()
        removed = np.ones(rows.size, np.bool_)
        for route in routes:
            removed &= stopped_rows(route, rows, env.arguments, labels, env.book, evaluator, clauses)
        if not removed.any():
            return
        if len(routes) > MOST_ROUTES:
            message = f"it is used there in over {MOST_ROUTES} ways, and those tried all leave some out"
            self.faults.append(Diagnostic(message, hint=self.hint))
            return
        self.total += values[np.flatnonzero(removed)].total()
        self.clauses |= clauses
        for type_, slot in islice(labels.entities.items(), 1):
            self.subjects |= {self._context.text(code, type_) for code in np.unique(rows.get(slot)[removed])}


def _doubts_about_facts(scope: Scope, conditions: Mapping[Expression, Rulebook]) -> Iterator[Diagnostic]:
    """Slips in facts that only the exclusion reads. They leave the paragraph's value alone, and hide this."""
    facts = scope.context.facts
    assert isinstance(facts, OpenFacts)
    called = (
        each for test, book in conditions.items() for each in book.reachable(reads(test).called).values()
    )
    read = reads(*conditions, *called)
    for name, declared in sorted(read.tables.items()):
        if facts.written(name) is None or not (rows := KeyedRows.of(facts, name)) or not rows.table.length:
            continue
        own = rows.table.use.columns if rows.table.use else set()
        wanted = [each for each in declared.columns if each in read.columns and each.name not in own]
        governing = [] if name in scope.amount.tables else governing_columns(declared)
        yield from heading_warnings(facts, name, [each.name for each in wanted] + governing)
        for column in wanted:
            yield from blank_answers(rows, column, ~rows.none(), scope.context)
