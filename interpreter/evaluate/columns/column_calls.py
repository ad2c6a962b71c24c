"""How the column evaluator enters a definition: the rules for its period, supplied values and its guard."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property, partial
from threading import RLock
from typing import Any, Protocol

import numpy as np

from ...language import tree
from ...language.looking_back import counted_back, earlier_reads, is_summed, looks_back
from ...language.tree import Definition
from ...language.types import BOOLEAN, Kind
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from ..base.chains import Chain
from ..base.earlier_periods import is_absent, is_part, why_supplied
from ..base.exact import Array
from ..base.faults import Unworkable
from ..base.marks import MarkLegend
from ..base.missing_facts import MissingFacts
from ..base.vectors import UNKNOWN, Environment, Frame, Vector, distinct_rows, fresh_frame, gathered
from .carries import Carries
from .carry_steps import ColumnSource
from .doubts import note_late_formula, note_restart, note_supplied_under_new_name
from .lookup import Lookup, cell_values, supplied_rows

_MOST_SUBJECTS_NAMED = 200
# For each costly definition under each book, the value and marks of every subject that has been worked.
Remembered = dict[tuple[Rulebook, Definition], dict[tuple[int, ...], tuple[Any, int]]]


def outside_guard(definition: Definition) -> str:
    return f"{definition.name} is used where it does not exist"


class BodyEvaluator(ColumnSource, Protocol):
    """What entering a definition needs of the column evaluator."""

    lookup: Lookup
    gaps: MissingFacts

    @property
    def legend(self) -> MarkLegend | None: ...

    @property
    def calls(self) -> "Calls": ...

    def books(self, frame: Frame, instants: Array) -> list[tuple[Frame, Rulebook]]: ...

    def scratch(self) -> "BodyEvaluator": ...


class Calls:
    def __init__(self, evaluator: BodyEvaluator) -> None:
        self.evaluator, self.context = evaluator, evaluator.context
        self.carries = Carries(self.context, lambda: self._scratch, self._confirming)
        self.remembered: Remembered = {}
        self._costly: dict[Definition, bool] = {}
        self._chain, self._one_carry_at_a_time = Chain(), RLock()

    @cached_property
    def _scratch(self) -> BodyEvaluator:
        scratch = self.evaluator.scratch()
        theirs = scratch.calls.carries
        theirs.enter, theirs.scratch = None, lambda: scratch
        theirs.stretches, theirs.declined = self.carries.stretches, self.carries.declined
        return scratch

    def _confirming(self, frame: Frame, env: Environment, since: int) -> Vector:
        """Nothing that rests on a proposal may be remembered until it is confirmed."""
        ranges = self.evaluator.ranges
        before, ranges.doubtful_from = ranges.doubtful_from, min(since, ranges.doubtful_from)
        try:
            return self.enter(frame, env)
        finally:
            ranges.doubtful_from = before

    def value(self, call: tree.Call, frame: Frame, slots: Sequence[Hashable], caller: Environment) -> Vector:
        name = (call.name, caller.book, earlier_reads(caller.definition).get(call), *slots)
        result: Vector | None = frame.get(name)
        if result is None:
            parts = [
                (part, self._call(call, part, inner, caller))
                for part, inner in self.scopes(call, frame, slots, caller)
            ]
            result = frame.columns[name] = gathered(parts, frame, call.type)
        return result

    def scopes(
        self, call: tree.Call, frame: Frame, slots: Sequence[Hashable], caller: Environment
    ) -> Iterator[tuple[Frame, Environment]]:
        """The rows under each version of the definition. One with no period follows its caller's rules."""
        own, position = caller.definition, caller.book.definition(call.name).period_position
        if position is None or (slots[position] is caller.period_slot and not looks_back(call, own)):
            yield frame, Environment.entering(caller.book, self.context.callee(call, own, caller.book), slots)
            return
        instants = self.context.schema.instant(frame.get(slots[position]), call.arguments[position].type)
        for part, then in self.evaluator.books(frame, instants):
            yield part, Environment.entering(*self.context.reached(call, own, caller.book, then), slots)

    def counted(self, node: tree.Aggregate, frame: Frame, slot: Hashable, env: Environment) -> Frame:
        """Leaves out the earlier periods in which the amount that an aggregate reads was not in force."""
        period, kept = self.context.schema.period(node.binding.type), np.ones(frame.size, np.bool_)
        for part, then in self.evaluator.books(frame, period.start(frame.get(slot))):
            for name in self.context.earlier.absent_amounts(node, env.book, then):
                kept[part.rows_in(frame)] = False
                note_restart(self.context, node, name, env, then)
                self.context.skipped.update(
                    (name, period.text(n)) for n in np.unique(part.get(slot)).tolist()
                )
        return frame.where(kept)

    def note_read(
        self, node: tree.Expression, frame: Frame, slots: Sequence[Hashable], env: Environment
    ) -> None:
        """Notes an earlier period's fact that is read in such a way that having no row is no error."""
        read = node.fact if isinstance(node, tree.IsGiven) else node
        if not isinstance(read, tree.Fact | tree.HasRow):
            return
        if read not in earlier_reads(env.definition) and read not in counted_back(env.definition):
            return
        if not isinstance(node, tree.Fact) or (node.table.optional and node.column.default is not None):
            for argument, slot in zip(read.arguments, slots, strict=True):
                if argument.type.kind is Kind.PERIOD:
                    period = self.context.schema.period(argument.type)
                    self.context.coverage.note_read(read.table, period, frame.get(slot))

    def _call(self, call: tree.Call, frame: Frame, env: Environment, caller: Environment) -> Vector:
        own = env.definition
        if own.name != call.name:
            renamed = Environment.entering(caller.book, caller.book.definition(call.name), env.arguments)
            if self.supplied(frame, renamed)[0]:
                note_supplied_under_new_name(self.context, call, own, caller)
        if own.name in self.context.schema.facts:
            self._note_changes(call, frame, env, caller)
        if own.period_position is not None and looks_back(call, caller.definition):
            counted = self._existing(frame, env) if is_summed(call, caller.definition) else frame
            parts = [(counted, self.earlier(counted, env))] if counted.size else []
            return gathered(parts, frame, call.type)
        if own.period_position is not None and call in counted_back(caller.definition):
            period = self.context.schema.period(own.signature[own.period_position])
            worked = self.supplied(frame, env)[1].get(env.period_slot)
            self.context.coverage.note_worked(env.book, own, period, worked)
        # Fewer parameters than the caller has variables means that many rows ask for the same value.
        if len(own.parameters) < len(caller.slots) and self._is_costly(env) and not self._is_coarse(own):
            keys, position = distinct_rows([frame.get(slot) for slot in env.arguments], frame.size)
            return self.enter(*fresh_frame(env.book, own, keys))[position]
        return self.result(frame, env)

    def _note_changes(self, call: tree.Call, frame: Frame, env: Environment, caller: Environment) -> None:
        """A longer period reads displaced standing data once, at its start, as it would read the fact."""
        schema, own = self.context.schema, env.definition
        for moment in call.arguments[-1:]:
            is_narrowed = isinstance(moment, tree.Operation) and moment.role is tree.Role.CONVERSION
            if is_narrowed and (longer := moment.children[0].type).kind is Kind.PERIOD:
                *keys, starts = (frame.get(slot) for slot in env.arguments)
                period, column = schema.period(longer), schema.facts[own.name]
                ordinals = period.containing(schema.instant(starts, moment.type))
                note_late_formula(self.context, call, period, ordinals, caller)
                if any(isinstance(node, tree.Fact) and node.column == column for node in tree.walk(own.body)):
                    self.evaluator.lookup.note_changes(column, keys, ordinals, period)

    def result(self, frame: Frame, env: Environment) -> Vector:
        """The value of the scope's definition. Costly values of long periods are worked once in a run."""
        own = env.definition
        is_doubtful = self.carries.confirming and self.context.earlier.cycle(env.book, own.name)
        if self._is_coarse(own) and self._is_costly(env) and not is_doubtful:
            return self._once_each(frame, env)
        return self.enter(frame, env)

    def _is_costly(self, env: Environment) -> bool:
        own = env.definition
        if own.takes_quantity:
            return False  # values are remembered by entity and period, which a quantity is not
        if own not in self._costly:
            parts = (part for each in env.book.reachable([own.name]).values() for part in each.parts)
            self._costly[own] = any(isinstance(node, tree.Aggregate) for node in tree.walk(*parts))
        return self._costly[own]

    def _is_coarse(self, definition: Definition) -> bool:
        finest = self.context.schema.calendar.periods[0]
        return not finest.seconds or all(type_.name != finest.name for type_ in definition.signature[:-1])

    def _existing(self, frame: Frame, env: Environment) -> Frame:
        """Leaves out the rows for which the definition did not exist. One in force may still be supplied."""
        own, kept = env.definition, np.full(frame.size, not is_absent(env.definition))
        if own.guard is not None and not is_absent(own) and (rest := self.supplied(frame, env)[1]).size:
            kept[rest.rows_in(frame)] = ~self.evaluator.value(own.guard, rest, env).where_is(False)
        if not kept.all():
            self._note_skipped(frame.where(~kept), env)
        return frame.where(kept)

    def _note_skipped(self, frame: Frame, env: Environment) -> None:
        context, own, position = self.context, env.definition, env.definition.period_position or 0
        types, keys = list(own.signature[:-1]), [frame.get(slot) for slot in env.arguments]
        period, ordinals = context.schema.period(types.pop(position)), keys.pop(position)
        rows = [] if own.takes_quantity else distinct_rows([ordinals, *keys], frame.size)[0]
        if not rows or is_absent(own) or len(rows[0]) > _MOST_SUBJECTS_NAMED:
            rows, types = [np.unique(ordinals)], []
        for ordinal, *subject in zip(*(each.tolist() for each in rows), strict=True):
            context.skipped.add((context.subject(own.name, types, subject), period.text(ordinal)))

    def earlier(self, frame: Frame, env: Environment) -> Vector:
        """The value of the scope's definition for periods that a formula looks back at."""
        context, own = self.context, env.definition
        if is_part(own):
            return self.result(frame, env)
        parts, rest = self.supplied(frame, env)
        if rest.size:
            is_early = context.is_too_early(env.book, own, rest.get(env.period_slot))
            if (early := rest.where(is_early)).size:
                parts.append((early, self._to_be_supplied(early, env)))
            if (worked := rest.where(~is_early)).size:
                period = context.schema.period(own.signature[own.period_position or 0])
                context.coverage.note_worked(env.book, own, period, worked.get(env.period_slot))
                is_carried = context.earlier.cycle(env.book, own.name)
                parts += self._carried(worked, env) if is_carried else [(worked, self.result(worked, env))]
        values = _placed(parts, frame, env)
        if values.known() is not None and own.type.kind is Kind.NUMBER:
            self.evaluator.gaps.advise(
                f"or, for earlier periods, give {self.evaluator.lookup.how_to_supply(env)}"
            )
        return values

    def _to_be_supplied(self, frame: Frame, env: Environment) -> Vector:
        own = env.definition
        why = why_supplied(own) + ("" if is_absent(own) else self.context.coverage.strays_text())
        if own.type.kind is not Kind.NUMBER:
            reason = f"{why}, and only a number can be supplied; say in the formula when {own.name} starts"
            raise Unworkable(reason, tree.Literal((0, len(own.name)), False, type=BOOLEAN), frame, 0, env)
        return self.evaluator.lookup.lacks_supplied(frame, env, why)

    def _carried(self, frame: Frame, env: Environment) -> list[tuple[Frame, Vector]]:
        """Earlier values of an amount that rests on its own."""
        with self._one_carry_at_a_time:
            parts, rest = self.carries.known(frame, env)
            return [*parts, (rest, self._once_each(rest, env, in_turn=True))] if rest.size else parts

    def _once_each(self, frame: Frame, env: Environment, *, in_turn: bool = False) -> Vector:
        """With `in_turn`, the periods are worked one at a time from the earliest."""
        own = env.definition
        remembered = self.remembered.setdefault((env.book, own), {})
        distinct, position = distinct_rows([frame.get(slot) for slot in env.arguments], frame.size)
        keys = list(zip(*(key.tolist() for key in distinct), strict=True)) or [()]

        def work(asked: list[tuple[int, ...]]) -> None:
            if wanted := [key for key in asked if key not in remembered]:
                columns = [np.array(key, np.int64) for key in zip(*wanted, strict=True)]
                result = self.enter(*fresh_frame(env.book, own, columns))
                marks = np.broadcast_to(result.marks, len(wanted)).tolist()
                remembered.update(zip(wanted, zip(result.to_list(), marks, strict=True), strict=True))

        if in_turn:
            by_period: dict[int, list[tuple[int, ...]]] = {}
            for key in (key for key in keys if key not in remembered):
                by_period.setdefault(key[own.period_position or 0], []).append(key)
            has_floor = self.context.facts_begin != -NEVER
            for period in sorted(by_period):
                self._chain.run(partial(work, by_period[period]), own.name, has_floor=has_floor)
        else:
            work(keys)
        values, marks = zip(*(remembered[key] for key in keys), strict=True)
        return Vector.of(values, own.type, np.array(marks, np.int64) if any(marks) else 0)[position]

    def supplied(self, frame: Frame, env: Environment) -> tuple[list[tuple[Frame, Vector]], Frame]:
        """The rows that the `supplied` table gives, with their values, and the rows left to work out."""
        table = self.context.supplied_for(env.definition)
        cells = table.cells("value") if table is not None and table.length else None
        if table is None or cells is None:
            return [], frame
        rows = supplied_rows(table, frame, env.arguments)
        given = frame.where(rows >= 0)
        values = cell_values(cells, rows[rows >= 0], env.definition.type)
        values.marks = 0 if self.evaluator.legend is None else self.evaluator.legend.SUPPLIED
        return [(given, values)] if given.size else [], frame.where(rows < 0)

    def guarded(self, frame: Frame, env: Environment) -> Frame:
        """The rows for which the definition is known to exist. It is an error to ask for any other."""
        guard = env.definition.guard
        if guard is None:
            return frame
        exists = self.evaluator.value(guard, frame, env)
        if frame.where(outside := exists.where_is(False)).size:
            raise Unworkable(outside_guard(env.definition), guard, frame, int(outside.argmax()), env)
        return frame.where(exists.known())

    def enter(self, frame: Frame, env: Environment) -> Vector:
        own, evaluator = env.definition, self.evaluator
        parts, rest = self.supplied(frame, env)
        if rest.size:
            sure = self.guarded(rest, env)
            result = gathered([(sure, evaluator.value(own.body, sure, env))], rest, own.type)
            marks = result.marks
            if sure is not rest:
                marks = np.full(rest.size, UNKNOWN, np.int64)
                marks[sure.index] = np.broadcast_to(result.marks, rest.size)[sure.index]
            if evaluator.legend is not None:
                marks = marks | evaluator.legend.marks(env.book.version(own.name))
            parts.append((rest, Vector(result.data, marks)))
        return gathered(parts, frame, own.type)


def _placed(parts: Sequence[tuple[Frame, Vector]], whole: Frame, env: Environment) -> Vector:
    """As `gathered`, for parts of parts."""
    direct = [(part if part is whole else whole.at(part.rows_in(whole)), values) for part, values in parts]
    return gathered(direct, whole, env.definition.type)
