"""How the column evaluator enters a definition: the rules for its period, supplied values and its guard."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Protocol

import numpy as np

from ..language import tree
from ..language.tree import Definition
from ..language.types import Kind
from ..timeline.rulebook import Rulebook
from .context import Context
from .exact import Array
from .lookup import Lookup, cell_values, supplied_rows
from .marks import MarkLegend
from .missing_facts import MissingFacts
from .vectors import UNKNOWN, Frame, Scope, Vector, distinct_rows, fresh_frame, gathered

BEFORE_THE_FACTS = "these periods come before the facts begin"


class Unworkable(Exception):
    """A formula has no value for one row. It holds what the tracing evaluator needs to show why."""

    def __init__(self, reason: str, node: tree.Expression, frame: Frame, row: int, scope: Scope) -> None:
        super().__init__(reason)
        self.reason, self.node, self.book, self.definition = reason, node, scope.book, scope.definition
        self.variables = {name: int(frame.get(slot)[row]) for name, slot in scope.slots.items()}


def outside_guard(definition: Definition) -> str:
    return f"{definition.name} is used where it does not exist"


def looks_back(call: tree.Call, caller: Definition) -> bool:
    """Whether the call is about one of the earlier periods that a sum runs over."""
    aggregates = (node for node in tree.walk(*caller.parts) if isinstance(node, tree.Aggregate))
    earlier = {
        node.binding.variable.text for node in aggregates if node.binding.same and call in tree.walk(node)
    }
    return any(
        isinstance(argument, tree.Variable) and argument.name in earlier for argument in call.arguments
    )


def is_summed(call: tree.Call, caller: Definition) -> bool:
    """Whether the call is the whole of a sum's term, so that leaving it out is the same as zero."""
    return any(
        isinstance(node, tree.Aggregate) and node.traits.is_additive and node.body is call
        for node in tree.walk(*caller.parts)
    )


class BodyEvaluator(Protocol):
    """What entering a definition needs of the column evaluator."""

    context: Context
    lookup: Lookup
    gaps: MissingFacts

    @property
    def legend(self) -> MarkLegend | None: ...

    def value(self, node: tree.Expression, frame: Frame, scope: Scope) -> Vector: ...

    def books(self, frame: Frame, instants: Array) -> list[tuple[Frame, Rulebook]]: ...


class Calls:
    def __init__(self, evaluator: BodyEvaluator) -> None:
        self.evaluator, self.context = evaluator, evaluator.context
        self._remembered: dict[tuple[Definition, bool], dict[tuple[int, ...], tuple[Any, int]]] = {}
        self._looks_back: dict[tree.Call, bool] = {}
        self._costly: dict[Definition, bool] = {}

    def value(self, call: tree.Call, frame: Frame, slots: Sequence[Hashable], caller: Scope) -> Vector:
        name = (call.name, caller.book, *slots)
        result: Vector | None = frame.get(name)
        if result is None:
            parts = [
                (part, self._call(call, part, inner, caller))
                for part, inner in self.scopes(call, frame, slots, caller)
            ]
            result = frame.columns[name] = gathered(parts, frame, call.type)
        return result

    def scopes(
        self, call: tree.Call, frame: Frame, slots: Sequence[Hashable], caller: Scope
    ) -> Iterator[tuple[Frame, Scope]]:
        """The rows under each version of the definition. One with no period follows its caller's rules."""
        position = caller.book.definition(call.name).period_position
        books: list[tuple[Frame, Rulebook]] = [(frame, caller.book)]
        if position is not None and slots[position] is not caller.period_slot:
            instants = self.context.schema.instant(frame.get(slots[position]), call.arguments[position].type)
            books = self.evaluator.books(frame, instants)
        for part, book in books:
            yield part, Scope.entering(book, self.context.callee(call, caller.definition, book), slots)

    def _call(self, call: tree.Call, frame: Frame, scope: Scope, caller: Scope) -> Vector:
        if call not in self._looks_back:
            self._looks_back[call] = looks_back(call, caller.definition)
        if self._looks_back[call]:
            counted = self._existing(frame, scope) if is_summed(call, caller.definition) else frame
            parts = [(counted, self._earlier(counted, scope))] if counted.size else []
            return gathered(parts, frame, call.type)
        own = scope.definition
        # Fewer parameters than the caller has variables means that many rows ask for the same value.
        if len(own.parameters) < len(caller.slots) and self._is_costly(scope) and not self._is_coarse(own):
            keys, position = distinct_rows([frame.get(slot) for slot in scope.arguments], frame.size)
            return self.enter(*fresh_frame(scope.book, own, keys))[position]
        return self.result(frame, scope)

    def result(self, frame: Frame, scope: Scope) -> Vector:
        """The value of the scope's definition. Costly values of long periods are worked once in a run."""
        if self._is_coarse(scope.definition) and self._is_costly(scope):
            return self._once_each(frame, scope, too_early=False)
        return self.enter(frame, scope)

    def _is_costly(self, scope: Scope) -> bool:
        own = scope.definition
        if own not in self._costly:
            parts = (part for each in scope.book.reachable([own.name]).values() for part in each.parts)
            self._costly[own] = any(isinstance(node, tree.Aggregate) for node in tree.walk(*parts))
        return self._costly[own]

    def _is_coarse(self, definition: Definition) -> bool:
        finest = self.context.schema.calendar.periods[0]
        return not finest.seconds or all(type_.name != finest.name for type_ in definition.signature[:-1])

    def _existing(self, frame: Frame, scope: Scope) -> Frame:
        """Leaves out the rows for which the definition does not exist, unless they are supplied."""
        guard, (_, rest) = scope.definition.guard, self.supplied(frame, scope)
        if guard is None or not rest.size:
            return frame
        kept = np.ones(frame.size, np.bool_)
        kept[rest.rows_in(frame)] = ~self.evaluator.value(guard, rest, scope).where_is(False)
        return frame.where(kept)

    def _earlier(self, frame: Frame, scope: Scope) -> Vector:
        """Earlier periods are worked in order, so that recursion stays shallow."""
        periods, parts = frame.get(scope.period_slot), []
        type_ = scope.definition.parameters[scope.definition.period_position or 0].type
        for period in sorted(set(periods.tolist())):
            part = frame.where(periods == period)
            too_early = self.context.schema.instant(period + 1, type_) <= self.context.facts_begin
            values = self._once_each(part, scope, too_early=too_early)
            if values.known() is not None and scope.definition.type.kind is Kind.NUMBER:
                how = self.evaluator.lookup.how_to_supply(scope)
                self.evaluator.gaps.advise(f"or, for earlier periods, give {how}")
            parts.append((part, values))
        return gathered(parts, frame, scope.definition.type)

    def _once_each(self, frame: Frame, scope: Scope, *, too_early: bool) -> Vector:
        own = scope.definition
        remembered = self._remembered.setdefault((own, too_early), {})
        distinct, position = distinct_rows([frame.get(slot) for slot in scope.arguments], frame.size)
        keys = list(zip(*(key.tolist() for key in distinct), strict=True)) or [()]
        if wanted := [key for key in keys if key not in remembered]:
            columns = [np.array(key, np.int64) for key in zip(*wanted, strict=True)]
            result = self.enter(*fresh_frame(scope.book, own, columns), too_early=too_early)
            worked = zip(result.to_list(), np.broadcast_to(result.marks, len(wanted)).tolist(), strict=True)
            remembered.update(zip(wanted, worked, strict=True))
        values, marks = zip(*(remembered[key] for key in keys), strict=True)
        return Vector.of(values, own.type, np.array(marks, np.int64) if any(marks) else 0)[position]

    def supplied(self, frame: Frame, scope: Scope) -> tuple[list[tuple[Frame, Vector]], Frame]:
        """The rows that the `supplied` table gives, with their values, and the rows left to work out."""
        table = self.context.supplied_for(scope.definition)
        cells = table.cells("value") if table is not None and table.length else None
        if table is None or cells is None:
            return [], frame
        rows = supplied_rows(table, frame, scope.arguments)
        given = frame.where(rows >= 0)
        values = cell_values(cells, rows[rows >= 0], scope.definition.type)
        values.marks = 0 if self.evaluator.legend is None else self.evaluator.legend.SUPPLIED
        return [(given, values)] if given.size else [], frame.where(rows < 0)

    def guarded(self, frame: Frame, scope: Scope) -> Frame:
        """The rows for which the definition is known to exist. It is an error to ask for any other."""
        guard = scope.definition.guard
        if guard is None:
            return frame
        exists = self.evaluator.value(guard, frame, scope)
        if len(outside := np.flatnonzero(exists.where_is(False))):
            raise Unworkable(outside_guard(scope.definition), guard, frame, int(outside[0]), scope)
        return frame.where(exists.known())

    def enter(self, frame: Frame, scope: Scope, *, too_early: bool = False) -> Vector:
        own, evaluator = scope.definition, self.evaluator
        parts, rest = self.supplied(frame, scope)
        if rest.size and too_early and own.type.kind is Kind.NUMBER:
            parts.append((rest, evaluator.lookup.lacks_supplied(rest, scope, BEFORE_THE_FACTS)))
        elif rest.size:
            sure = self.guarded(rest, scope)
            result = gathered([(sure, evaluator.value(own.body, sure, scope))], rest, own.type)
            marks = result.marks
            if sure is not rest:
                marks = np.full(rest.size, UNKNOWN, np.int64)
                marks[sure.index] = np.broadcast_to(result.marks, rest.size)[sure.index]
            if evaluator.legend is not None:
                marks = marks | evaluator.legend.marks(scope.book.version(own.name))
            parts.append((rest, Vector(result.data, marks)))
        return gathered(parts, frame, own.type)
