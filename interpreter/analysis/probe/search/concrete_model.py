"""The world that a model describes. Working a formula in it shows which facts are needed."""

from collections.abc import Hashable

import z3  # type: ignore[import-untyped]
from attrs import frozen

from ....language.schema import Column, Table
from ....language.types import Type, Value
from ..encoding.symbolic_facts import CELL, GIVEN, ROW, Key, World
from ..encoding.terms import Term, value_in


@frozen(eq=False)
class Read:
    """One unknown that was needed, with its value. It has a `table` if it is about a row or a cell."""

    label: tuple[Hashable, ...]
    key: tuple[int, ...]
    type: Type
    column: Column | None
    term: Term
    value: Value
    table: Table | None


class ConcreteWorld(World):
    def __init__(self, world: World, model: z3.ModelRef) -> None:
        super().__init__(world.schema, world.optional_facts, world.extent, world.context)
        self._world, self._model = world, model
        self.reads: dict[Hashable, Read] = {}

    def unknown(
        self, label: tuple[Hashable, ...], key: Key, type_: Type, column: Column | None = None
    ) -> Term:
        if (label, key) not in self.reads:
            # Through the solver's world, so that a cell it met only under an unknown key keeps its limits.
            term = self._world.unknown(label, key, type_, column)
            table = self.schema.tables.get(str(label[1])) if label[0] in (ROW, GIVEN, CELL) else None
            self.reads[label, key] = Read(label, key, type_, column, term, value_in(self._model, term), table)
        return self.reads[label, key].value
