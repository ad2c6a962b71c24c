"""What several checks share."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress

from ...facts.base.model import Origin
from ...facts.tables.factset import OpenFacts
from ...language.diagnostics import (
    Diagnostic,
    WemrulesError,
    capped,
    warning,
)
from ...language.formula import Formula, Span
from ...language.tree import Definition
from ...language.types import Kind, Type
from ...timeline.model import Version
from ..account.keyed_rows import KeyedRows
from ..scope.eras import versions_used
from ..scope.model import Scope
from ..settlement.settle import Evaluation


def table_warning(
    facts: OpenFacts,
    table: str,
    message: str,
    *,
    code: str,
    remedy: str,
    places: Iterable[Origin] = (),
    names: Iterable[str] = (),
    details: Sequence[str] = (),
) -> Diagnostic:
    """A warning about some rows. Its hint gives the remedy, and how to acknowledge it under their table."""
    # A line with a column for each interval gives many rows, so a place may come more than once.
    where = ", ".join(dict.fromkeys(map(str, places)))
    hint = facts.settings(table).hint(remedy, f"acknowledge: [{code}]")
    return warning(
        message, code=code, hint=hint, details=[where] if where else details, table=table, names=tuple(names)
    )


def listed(names: Sequence[str]) -> str:
    return ", ".join(capped(names, 6))


def finest_tables(facts: OpenFacts, entity: Type, besides: Collection[str] = ()) -> Iterator[KeyedRows]:
    """Those with a row for each member of an entity in each shortest period.

    They are opened apart, since their faults and warnings have no bearing on the result.
    """
    schema, apart = facts.schema, facts.reopened()
    for declared in schema.tables.values():
        periods = [schema.period(key.type) for key in declared.keys if key.type.kind is Kind.PERIOD]
        entities = [key.type for key in declared.keys if key.type.kind is Kind.ENTITY]
        if (
            declared.name not in besides
            and entities[:1] == [entity]
            and schema.calendar.periods[0] in periods
        ):
            with suppress(WemrulesError):
                if rows := KeyedRows.of(apart, declared.name):
                    yield rows


def formulas_used(scope: Scope) -> Iterable[tuple[Definition, Version]]:
    """Each formula that the scope may read, once, with the provision that holds it."""
    used, found = versions_used(scope), {}
    for era, definitions in scope.amount.reachable.items():
        for name, definition in definitions.items():
            if (version := scope.context.timeline.book(era).version(name)) in used:
                found[definition.formula] = definition, version
    return found.values()


def observations(evaluation: Evaluation, kind: str) -> list[tuple[Formula, Span, tuple[str, ...]]]:
    """Where the evaluator met unusual values of this kind, in an order that does not depend on threads."""
    found = (
        (formula, span, values) for (formula, span), values in evaluation.scope.context.observed[kind].items()
    )
    return sorted(found, key=lambda each: (each[0].name, each[1:]))
