"""Where one version of the rules works a fact out, the others define it as `supplied`.

Every user then calls a definition, so each period follows its own rules, even inside a longer one.
"""

from collections.abc import Container, Iterable, Iterator
from functools import lru_cache

from ..language.fact_formulas import can_be_worked_out, head_for
from ..language.formula import Formula
from ..language.schema import Schema
from .model import BASE, Version


def stand_ins(schema: Schema, everything: Iterable[Version], defined: Container[str]) -> Iterator[Version]:
    """A version with one formula for each fact that has a formula at some time, but is not `defined` now."""
    writers: dict[str, Version] = {}
    for version in everything:
        for formula in version.formulas:
            if formula.name in schema.facts and formula.name not in defined:
                writers.setdefault(formula.name, version)
    for name, writer in writers.items():
        if can_be_worked_out(column := schema.facts[name], schema):
            yield _stand_in(writer, name, f"{head_for(column, schema)} = supplied")


# Versions are compared by identity, so every rulebook of a library must get the same one.
@lru_cache(maxsize=1024)
def _stand_in(writer: Version, name: str, text: str) -> Version:
    starts = ((writer.place.line, writer.place.column),)
    return Version(
        clause=name,
        amendment=BASE,
        action="insert",
        summary=f"No formula for {name} is in force, so the facts give it.",
        evidence="supplied",
        place=writer.place,
        formula_text=text,
        formulas=(Formula(name, text, writer.place.file, starts, f"the fact {name}"),),
    )
