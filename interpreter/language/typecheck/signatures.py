"""Resolves the head of a definition: its name, parameters and type."""

from collections.abc import Container

from attrs import evolve

from .. import types
from ..constructs import RESERVED_NAMES
from ..diagnostics import Diagnostic, WemrulesError, choose_from
from ..formula import Formula
from ..schema import Schema
from ..tree import Definition, Parameter, Word
from ..types import UNKNOWN, Kind, Type
from .fact_formulas import misfit


def resolve_signature(definition: Definition, schema: Schema) -> Definition:
    formula = definition.formula
    problems: list[Diagnostic] = []
    if definition.name in (*schema.row_tests, *RESERVED_NAMES):
        message = f"{definition.name} is already the name of a fact or a function"
        problems.append(formula.problem(message, (0, len(definition.name)), hint="choose another name"))
    parameters: list[Parameter] = []
    for parameter in definition.parameters:
        type_ = _parameter_type(parameter.declared, definition, schema, problems)
        if any(earlier.name == parameter.name for earlier in parameters):
            problems.append(formula.problem(f"{parameter.name} is named twice", parameter.variable.span))
        if type_.kind is Kind.PERIOD and any(earlier.type.kind is Kind.PERIOD for earlier in parameters):
            problems.append(formula.problem("a definition has at most one period", parameter.declared.span))
        parameters.append(evolve(parameter, type=type_))
    declared = definition.declared
    result = types.BOOLEAN if definition.is_requirement else schema.read_type(declared.text)
    if result is None or result == types.TEXT:
        choices = [*schema.known_units, *(set(schema.named_types) - {"text"}), "requirement"]
        hint = choose_from(declared.text, sorted(choices))
        problems.append(formula.problem(f"unknown type or unit {declared.text}", declared.span, hint=hint))
    resolved = evolve(definition, parameters=tuple(parameters), type=result or UNKNOWN)
    if definition.name in schema.facts and (problem := misfit(resolved, schema)):
        problems.append(problem)
    if problems:
        raise WemrulesError(*problems)
    return resolved


def _parameter_type(word: Word, definition: Definition, schema: Schema, problems: list[Diagnostic]) -> Type:
    """A requirement is tested for every entity and period, so it can take nothing else."""
    if definition.is_requirement:
        return declared_type(word, (Kind.ENTITY, Kind.PERIOD), definition.formula, schema, problems)
    type_ = schema.read_type(word.text)
    if type_ is None or type_ == types.TEXT:
        choices = [name for name in (*schema.named_types, *schema.known_units) if name != "text"]
        message = f"{word.text} is not an entity or a period, nor a unit or other type"
        problems.append(definition.formula.problem(message, word.span, hint=choose_from(word.text, choices)))
        return UNKNOWN
    return type_


def declared_type(
    word: Word, kinds: Container[Kind], formula: Formula, schema: Schema, problems: list[Diagnostic]
) -> Type:
    choices = {name: type_ for name, type_ in schema.named_types.items() if type_.kind in kinds}
    if word.text not in choices:
        wanted = "an entity or a period" if Kind.ENTITY in kinds else "a period"
        hint = choose_from(word.text, choices)
        problems.append(formula.problem(f"{word.text} is not {wanted}", word.span, hint=hint))
    return choices.get(word.text, UNKNOWN)
