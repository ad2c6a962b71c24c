"""Where one version of the rules works a fact out, the others define it as `supplied`.

Every user then calls a definition, so each period follows its own rules, even inside a longer one.
"""

from collections.abc import Container, Iterator, Sequence
from functools import lru_cache

from ...language import tree
from ...language.diagnostics import WemrulesError
from ...language.formula import Formula
from ...language.reads import reads
from ...language.schema import Schema
from ...language.syntax.parse_cache import parsed
from ...language.typecheck.fact_formulas import can_be_worked_out, given_test, given_test_formula, head_for
from ..model import BASE, Version


def fallback_definitions(
    schema: Schema, everything: Sequence[Version], defined: Container[str]
) -> Iterator[Version]:
    """A version with one formula for each fact that has a formula at some time, but is not `defined` now.

    If any formula asks whether such a fact `is given`, that test is a definition too, in every era.
    """
    writers: dict[str, Version] = {}
    for version in everything:
        for formula in version.formulas:
            if formula.name in schema.facts:
                writers.setdefault(formula.name, version)
    for name, writer in writers.items():
        if not can_be_worked_out(column := schema.facts[name], schema):
            continue
        if name not in defined:
            summary = f"No formula for {name} is in force, so the facts give it."
            yield _fallback(writer, name, name, f"{head_for(column, schema)} = supplied", summary)
        if any(_asks_if_given(formula, name) for version in everything for formula in version.formulas):
            summary = f"Whether {name} is given, or is worked out by a formula."
            yield _fallback(writer, name, given_test(name), given_test_formula(column, schema), summary)


def _asks_if_given(formula: Formula, fact: str) -> bool:
    if formula.name == fact or "given" not in formula.text or fact not in formula.text:
        return False
    try:
        tests = reads(parsed(formula)).of(tree.IsGiven)
    except WemrulesError:
        return False
    return any(getattr(test.fact, "name", "") == fact for test in tests)


# Versions are compared by identity, so every rulebook of a library must get the same one.
@lru_cache(maxsize=1024)
def _fallback(writer: Version, fact: str, name: str, text: str, summary: str) -> Version:
    place = writer.place
    formula = Formula(name, text, place.file, ((place.line, place.column),), f"the fact {fact}")
    return Version(fact, BASE, "insert", summary, "supplied", place, formula_text=text, formulas=(formula,))
