"""A formula that has the name of a fact takes its place, for as long as the formula is in force."""

from collections.abc import Iterable

from ..diagnostics import Diagnostic
from ..schema import Column, Schema
from ..tree import Definition
from ..types import Kind, Type


def can_be_worked_out(column: Column, schema: Schema) -> bool:
    """Facts that list members or say which rows count are read before any formula is."""
    table = schema.tables[column.table]
    periods = sum(type_.kind is Kind.PERIOD for type_ in _parameter_types(column, schema))
    is_structural = column.type.kind in (Kind.ENTITY, Kind.TEXT) or column.name == table.in_force_while
    return periods <= 1 and not is_structural


def _parameter_types(column: Column, schema: Schema) -> list[Type]:
    """Standing data may change in any period, so its formula is for the shortest."""
    table = schema.tables[column.table]
    keys = [key.type for key in table.keys]
    return [*keys, schema.named_types[schema.calendar.periods[0].name]] if table.dated else keys


def _parameters(column: Column, schema: Schema) -> dict[str, str]:
    keys = [(schema.key_of(type_), type_.name) for type_ in _parameter_types(column, schema)]
    return {
        f"{key}{position + 1 if keys.count((key, kind)) > 1 else ''}": kind
        for position, (key, kind) in enumerate(keys)
    }


def _bracketed(parts: Iterable[str]) -> str:
    return f"({listed})" if (listed := ", ".join(parts)) else ""


def head_for(column: Column, schema: Schema) -> str:
    """How a formula in place of this fact must start."""
    listed = _bracketed(map(": ".join, _parameters(column, schema).items()))
    return f"{column.fact}{listed}: {schema.type_text(column.type)}"


def given_test(fact: str) -> str:
    """The name of the definition that asks `is given` of a fact under the rules of the fact's own period."""
    return f"{fact}__is_given"


def given_test_formula(column: Column, schema: Schema) -> str:
    parameters = _parameters(column, schema)
    head = given_test(column.fact) + _bracketed(map(": ".join, parameters.items()))
    return f"{head}: yes/no = {column.fact}{_bracketed(parameters)} is given"


def misfit(definition: Definition, schema: Schema) -> Diagnostic | None:
    """Why a definition cannot take the place of the fact whose name it has."""
    column = schema.facts[definition.name]
    hint = "choose another name"
    if can_be_worked_out(column, schema) and not definition.is_requirement:
        if definition.signature == (*_parameter_types(column, schema), column.type):
            return None
        hint += f"; or, to work the fact out by a formula, start it {head_for(column, schema)}"
    message = f"{definition.name} is already the name of a fact"
    return definition.formula.problem(message, (0, len(definition.name)), hint=hint)
