"""Reads a claim as a requirement. What its letters stand for is taken from how they are used."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence

from attrs import evolve

from ....language import tree
from ....language.constructs import EQUALITIES
from ....language.diagnostics import Diagnostic, WemrulesError, refusal
from ....language.formula import ABSENT_REFERENCE, Formula
from ....language.reads import reads
from ....language.schema import Schema
from ....language.syntax.parser import parse
from ....language.types import Kind, Type
from ....runtime.options import flag
from ....timeline.resolving.rulebook import Rulebook

NAME, SOURCE = "the_claim", flag("claim")
_FOR = re.compile(
    r"\s*for\s+(?:all|any|each|every)\s+(\w+\s+in\s+\w+(?:\s*(?:,|and)\s*\w+\s+in\s+\w+)*)\s*[:,]"
)


def read_claim(text: str, books: Sequence[Rulebook]) -> tuple[Formula, dict[str, str]]:
    """`[for every x in Kind:] CLAIM [where CONDITION]` as a definition, with its variables' kinds."""
    opening = _FOR.match(text)
    named = dict(re.findall(r"(\w+)\s+in\s+(\w+)", opening[1])) if opening else {}
    start = opening.end() if opening else 0
    if not text[start:].strip():
        raise refusal("the claim is empty", hint="write a comparison, such as 'amount(x, t) >= 0'")
    stop, definition = _split(text, start)
    variables = named | {n: t.name for n, t in _inferred(definition, books, named).items()}
    return _formula(text, start, stop, variables), variables


def in_the_users_words(problems: Sequence[Diagnostic], formulas: Container[str] = ()) -> WemrulesError:
    """Leaves out what concerns the definition that a claim is wrapped in.

    An unknown letter is taken for a variable, unless it is among the names of `formulas`.
    """
    absent = (each for each in problems if each.code == ABSENT_REFERENCE)
    letters = [each for each in absent if len(each.names[0]) == 1 and each.names[0] not in formulas]
    found = []
    for problem in [each for each in problems if each not in letters] or letters:
        places = tuple(p for p in problem.places if p.file != SOURCE or not p.text.startswith((NAME, "=")))
        message, hint = problem.message, problem.hint
        if problem in letters:
            hint = f"say what it stands for, by starting the claim `for every {problem.names[0]} in KIND:`"
        elif places and places != problem.places and places[-1].label:
            # It points both at the wrapper's type and at the type that the claim gives.
            message, hint = "a claim must be yes or no", "compare it with something, as in `... >= 0`"
        elif not places and _points_at(problem, "="):
            message, hint = "the claim ends too soon", ""
        found.append(evolve(problem, message=message, places=places, hint=hint))
    return WemrulesError(*found)


def _points_at(problem: Diagnostic, word: str) -> bool:
    return any(each.text[each.column - 1 :][: each.width] == word for each in problem.places)


def _formula(text: str, start: int, stop: int, variables: Mapping[str, str]) -> Formula:
    """The user's words are on lines of their own, so that a diagnostic quotes only those."""
    parameters = ", ".join(f"{name}: {kind}" for name, kind in variables.items())
    head = f"{NAME}({parameters}): requirement" if parameters else f"{NAME}: requirement"
    parts = [(head, 0), ("=", 0), (text[start:stop], start)]
    if stop < len(text):
        parts.insert(1, (text[stop:], stop))
    starts = [
        (text.count("\n", 0, at) + line + 1, 1 if line else at - text.rfind("\n", 0, at))
        for part, at in parts
        for line in range(part.count("\n") + 1)
    ]
    return Formula(NAME, "\n".join(part for part, _ in parts).rstrip(), SOURCE, tuple(starts))


def _split(text: str, start: int) -> tuple[int, tree.Definition]:
    """Where the claim's own `where` starts. One that a sum can take belongs to the sum."""
    errors = []
    for stop in (len(text), *(found.start() for found in re.finditer(r"\bwhere\b", text))):
        try:
            return stop, parse(_formula(text, start, stop, {}))
        except WemrulesError as error:
            errors.append(error)
    own = (error for error in errors if not _points_at(error.diagnostics[0], "where"))
    raise in_the_users_words(next(own, errors[0]).diagnostics)


def _inferred(
    definition: tree.Definition, books: Sequence[Rulebook], named: Mapping[str, str]
) -> dict[str, Type]:
    schema, read = books[0].schema, reads(*reversed(definition.parts))
    bound = {binding.variable.text for binding in read.bindings}
    taken = {*named, *bound, *schema.facts, *(name for book in books for name in book.names())}
    taken.update(*schema.enumerations.values())
    found: dict[str, Type] = {}
    for node, type_ in sorted(_uses(read.nodes, books, schema), key=lambda use: use[1] is None):
        if isinstance(node, tree.Variable) and node.name not in taken:
            type_ = type_ or schema.named_types[schema.calendar.periods[0].name]
            found.setdefault(node.name, type_)
    return found


def _uses(
    nodes: Sequence[tree.Expression], books: Sequence[Rulebook], schema: Schema
) -> Iterator[tuple[tree.Expression, Type | None]]:
    """Each place that needs a certain entity or period. A dated table takes any period, which is None."""
    for node in nodes:
        if isinstance(node, tree.Call):
            yield from zip(node.arguments, _parameters(node.name, books, schema), strict=False)
        elif isinstance(node, tree.Aggregate) and node.binding.same and node.binding.within:
            yield node.binding.within, schema.named_types.get(node.binding.over.text)
        elif isinstance(node, tree.Operation) and node.operator in EQUALITIES:
            for call, other in (node.arguments, node.arguments[::-1]):
                column = schema.facts.get(call.name) if isinstance(call, tree.Call) else None
                if column is not None and column.type.kind is Kind.ENTITY:
                    yield other, column.type


def _parameters(name: str, books: Sequence[Rulebook], schema: Schema) -> list[Type | None]:
    table = schema.tables[schema.facts[name].table] if name in schema.facts else schema.row_tests.get(name)
    if table is not None:
        keys = [key.type for key in table.keys]
        return [*keys, None] if table.dated else [*keys]
    signature = next(filter(None, (book.signature(name) for book in reversed(books))), None)
    return [parameter.type for parameter in signature.parameters] if signature else []
