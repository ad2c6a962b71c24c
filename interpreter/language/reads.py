"""What formulas read: the one place that lists their calls, facts, tables and variables."""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property, lru_cache
from typing import TypeVar

from . import tree
from .constructs import Operator
from .schema import Column, Table
from .tree import Definition, Expression

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


class Reads:
    """What is written in some formulas. Each list is in the order written.

    Calls are not followed. For that, `Rulebook.reads` takes a definition together with all that it uses.
    """

    def __init__(self, parts: Iterable[Expression]) -> None:
        self.nodes = tree.walk(*parts)

    def of(self, kind: type[T]) -> list[T]:
        return [node for node in self.nodes if isinstance(node, kind)]

    def uses(self, operator: object) -> bool:
        return any(node.operator is operator for node in self.of(tree.Operation))

    @cached_property
    def calls(self) -> list[tree.Call]:
        return self.of(tree.Call)

    @cached_property
    def called(self) -> list[str]:
        """The name of each definition that is called, once."""
        return list(dict.fromkeys(call.name for call in self.calls))

    @cached_property
    def columns(self) -> list[Column]:
        return list(dict.fromkeys(node.column for node in self.of(tree.Fact)))

    @cached_property
    def tables(self) -> dict[str, Table]:
        """Those of which a column is read, or in which a row is looked for."""
        found = (node.table for node in self.nodes if isinstance(node, tree.Fact | tree.HasRow))
        return {table.name: table for table in found}

    @cached_property
    def bindings(self) -> list[tree.Binding]:
        """What each sum, or other aggregate, runs over."""
        return [node.binding for node in self.of(tree.Aggregate)]

    @cached_property
    def variables(self) -> frozenset[str]:
        return frozenset(node.name for node in self.of(tree.Variable))

    @cached_property
    def free_variables(self) -> frozenset[str]:
        """Those that no aggregate within these formulas binds."""
        return self.variables - {binding.variable.text for binding in self.bindings}

    @cached_property
    def is_supplied(self) -> bool:
        return bool(self.of(tree.Supplied))

    @cached_property
    def has_previous(self) -> bool:
        return self.uses(Operator.PREVIOUS)

    @cached_property
    def looks_back_endlessly(self) -> bool:
        """Whether it reads the previous period or a trailing window, neither of which ever starts afresh."""
        return self.has_previous or any(binding.window for binding in self.bindings)


@lru_cache(maxsize=4096)
def reads(*formulas: Definition | Expression | None) -> Reads:
    parts: list[Expression] = []
    for each in formulas:
        if isinstance(each, Definition):
            parts += each.parts
        elif each is not None:
            parts.append(each)
    return Reads(parts)


def closure(starts: Iterable[K], successors: Callable[[K], Iterable[K]]) -> list[K]:
    """The starts and all that they lead to, once each and nearest first."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for each in found:
        for successor in successors(each):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found
