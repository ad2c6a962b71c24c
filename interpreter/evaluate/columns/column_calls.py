"""How the column evaluator enters a definition: the rules for its period, supplied values and its guard."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from threading import RLock
from typing import Any, Protocol

import numpy as np

from ...language import tree
from ...language.calendar import DAY
from ...language.looking_back import counted_back, earlier_reads, is_in_place, looks_back
from ...language.reads import reads
from ...language.tree import Definition
from ...language.types import BOOLEAN, Kind
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER
from ..base.chains import Chain
from ..base.earlier_periods import why_supplied
from ..base.exact import Array
from ..base.faults import Unworkable, outside_guard
from ..base.vectors import UNKNOWN, Environment, Frame, Vector, distinct_rows, fresh_frame, gathered
from .carries import Carries
from .carry_steps import ColumnSource
from .doubts import note_late_formula, note_restart, note_supplied_under_new_name
from .lookup import Lookup, cell_values, rows_for_keys

_MOST_SUBJECTS_NAMED = 200
# For each costly definition under each book, the value and marks of every subject that has been worked.
Remembered = dict[tuple[Rulebook, Definition], dict[tuple[int, ...], tuple[Any, int]]]


class BodyEvaluator(ColumnSource, Protocol):
    """What entering a definition needs of the column evaluator."""

    lookup: Lookup

    @property
    def calls(self) -> "Calls": ...

    def scratch(self) -> "BodyEvaluator": ...


class Calls:
    def __init__(self, evaluator: BodyEvaluator) -> None:
        self.evaluator, self.context, self.legend = evaluator, evaluator.context, evaluator.lookup.legend
        self.carries = Carries(evaluator, lambda: self._scratch)
        self.remembered: Remembered = {}
        self._chain, self._one_carry_at_a_time = Chain(), RLock()

    @cached_property
    def _scratch(self) -> BodyEvaluator:
        scratch = self.evaluator.scratch()
        scratch.calls._scratch = scratch
        scratch.calls.carries.propose_for(self.carries)
        return scratch

    def value(self, call: tree.Call, frame: Frame, slots: Sequence[Hashable], caller: Environment) -> Vector:
        own = caller.definition
        name = (
            call.name,
            call.asks,
            call.is_term,
            caller.book,
            looks_back(call, own),
            own.is_format_1,
            *slots,
        )
        result: Vector | None = frame.get(name)
        if result is None:
            work = self._call if call.asks is tree.Asks.VALUE else self._test
            parts = [
                (part, work(call, part, inner, caller))
                for part, inner in self.scopes(call, frame, slots, caller)
            ]
            result = frame.columns[name] = gathered(parts, frame, call.type)
        return result

    def scopes(
        self, call: tree.Call, frame: Frame, slots: Sequence[Hashable], caller: Environment
    ) -> Iterator[tuple[Frame, Environment]]:
        """The rows under each version of the definition. One with no period follows its caller's rules."""
        own, now, period = caller.definition, caller.book, call.period
        books = [(frame, now)]
        if period is not None:
            slot = slots[call.arguments.index(period)]
            if slot is not caller.period_slot or looks_back(call, own):
                books = self._books(frame, self.context.schema.instant(frame.get(slot), period.type))
        for part, then in books:
            yield part, Environment.entering(*self.context.earlier.reached(call, own, now, then), slots)

    def _books(self, frame: Frame, instants: Array) -> list[tuple[Frame, Rulebook]]:
        """The rows that fall under each rulebook."""
        timeline = self.context.timeline
        first, last = timeline.era_at(int(instants.min())), timeline.era_at(int(instants.max()))
        if first == last:
            return [(frame, timeline.book(first))]
        eras = np.searchsorted(timeline.boundaries, instants, side="right")
        parts = [(frame.where(eras == era), timeline.book(era)) for era in range(first, last + 1)]
        return [(part, book) for part, book in parts if part.size]

    def _test(self, call: tree.Call, frame: Frame, env: Environment, caller: Environment) -> Vector:
        """Whether an amount exists. That leaves no mark, as the amount leaves its own where it counts."""
        found = self.result(frame, env)
        if looks_back(call, caller.definition) and (lacking := frame.where(found.where_is(False))).size:
            self._note_skipped(lacking, env)
            note_restart(self.context, call, caller)
        return Vector(found.data, found.marks & UNKNOWN)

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
            return self.earlier(frame, env)
        if own.period_position is not None and call in counted_back(caller.definition):
            worked = self.supplied(frame, env)[1].get(env.period_slot)
            self.context.coverage.note_worked(env.book, own, env.period, worked)
        # Fewer parameters than the caller has variables means that many rows ask for the same value.
        if len(own.parameters) < len(caller.slots) and _is_costly(env.book, own) and not self._is_coarse(own):
            keys, position = frame.distinct(env.arguments)
            return self.enter(*fresh_frame(env.book, own, keys))[position]
        return self.result(frame, env)

    def _note_changes(self, call: tree.Call, frame: Frame, env: Environment, caller: Environment) -> None:
        """Notes changes within a long period that reads, once and at its start, a fact with a formula."""
        schema, own = self.context.schema, env.definition
        for moment in call.arguments[-1:]:
            is_narrowed = isinstance(moment, tree.Operation) and moment.role is tree.Role.CONVERSION
            if is_narrowed and (longer := moment.children[0].type).kind is Kind.PERIOD:
                *keys, starts = frame.get_all(env.arguments)
                period, column = schema.period(longer), schema.facts[own.name]
                ordinals = period.containing(schema.instant(starts, moment.type))
                note_late_formula(self.context, call, period, ordinals, caller)
                if column in reads(own.body).columns:
                    self.evaluator.lookup.note_changes(column, keys, ordinals, period)

    def result(self, frame: Frame, env: Environment) -> Vector:
        """The value of the definition. Costly values of long periods are worked once in a run."""
        own = env.definition
        is_doubtful = self.carries.confirming and env.book.cycle(own.formula.name)
        if self._is_coarse(own) and _is_costly(env.book, own) and not is_doubtful:
            return self._once_each(frame, env)
        return self.enter(frame, env)

    def _is_coarse(self, definition: Definition) -> bool:
        periods = self.context.schema.calendar.periods
        short = {each.name for each in periods if each is periods[0] or each.size < DAY}
        return not periods[0].seconds or all(type_.name not in short for type_ in definition.signature[:-1])

    def _note_skipped(self, frame: Frame, env: Environment) -> None:
        context, own, name = self.context, env.definition, env.definition.formula.name
        types = [type_ for n, type_ in enumerate(own.signature[:-1]) if n != own.period_position]
        keys = frame.get_all(env.arguments)
        ordinals = keys.pop(own.period_position or 0)
        rows = [] if own.takes_quantity else distinct_rows([ordinals, *keys], frame.size)[0]
        if not rows or own.tested is None or len(rows[0]) > _MOST_SUBJECTS_NAMED:
            rows, types = [np.unique(ordinals)], []
        for ordinal, *subject in zip(*(each.tolist() for each in rows), strict=True):
            context.skipped.add((context.subject(name, types, subject), env.period.text(ordinal)))

    def earlier(self, frame: Frame, env: Environment) -> Vector:
        """The value of the definition for periods that a formula looks back at."""
        context, own = self.context, env.definition
        if is_in_place(own):
            return self.result(frame, env)
        parts, rest = self.supplied(frame, env)
        if rest.size:
            is_early = context.is_too_early(env.book, own, rest.get(env.period_slot))
            if (early := rest.where(is_early)).size:
                parts.append((early, self._to_be_supplied(early, env)))
            if (worked := rest.where(~is_early)).size:
                context.coverage.note_worked(env.book, own, env.period, worked.get(env.period_slot))
                if env.book.cycle(own.name):
                    with self._one_carry_at_a_time:
                        carried, left = self.carries.known(worked, env)
                        parts += carried
                        if left.size:
                            parts.append((left, self._once_each(left, env, in_turn=True)))
                else:
                    parts.append((worked, self.result(worked, env)))
        values = gathered(parts, frame, own.type)
        if values.known() is not None and own.type.kind is Kind.NUMBER:
            self.evaluator.lookup.gaps.advise(
                f"or, for earlier periods, give {self.evaluator.lookup.how_to_supply(env)}"
            )
        return values

    def _to_be_supplied(self, frame: Frame, env: Environment) -> Vector:
        own = env.definition
        why = why_supplied(own)
        if own.type.kind is not Kind.NUMBER:
            reason = f"{why}, and only a number can be supplied; say in the formula when {own.name} starts"
            raise Unworkable(reason, tree.Literal((0, len(own.name)), False, type=BOOLEAN), frame, 0, env)
        return self.evaluator.lookup.lacks_supplied(frame, env, why)

    def _once_each(self, frame: Frame, env: Environment, *, in_turn: bool = False) -> Vector:
        """With `in_turn`, the periods are worked one at a time from the earliest."""
        own = env.definition
        remembered = self.remembered.setdefault((env.book, own), {})
        distinct, position = frame.distinct(env.arguments)
        keys = list(zip(*(key.tolist() for key in distinct), strict=True)) or [()]

        def work(asked: list[tuple[int, ...]]) -> None:
            if wanted := [key for key in asked if key not in remembered]:
                columns = [np.array(key, np.int64) for key in zip(*wanted, strict=True)]
                result = self.enter(*fresh_frame(env.book, own, columns))
                marks = np.broadcast_to(result.marks, len(wanted)).tolist()
                remembered.update(zip(wanted, zip(result.to_list(), marks, strict=True), strict=True))

        if in_turn:
            by_period: dict[int, list[tuple[int, ...]]] = {}
            for key in keys:
                if key not in remembered:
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
        rows = rows_for_keys(table, frame, env.arguments)
        given = frame.where(rows >= 0)
        if env.definition.tested:
            values = Vector.constant(True, BOOLEAN, given.size)
        else:
            values = cell_values(cells, rows[rows >= 0], env.definition.type)
        if self.legend:
            values.marks = self.legend.input(env.definition.name)
        return [(given, values)] if given.size else [], frame.where(rows < 0)

    def guarded(self, frame: Frame, env: Environment) -> Frame:
        """The rows for which the definition is known to exist. It is an error to ask for any other."""
        guard = env.definition.guard
        if guard is None:
            return frame
        exists = self.evaluator.value(guard, frame, env)
        outside = exists.where_is(False)
        if frame.where(outside).size:
            raise Unworkable(outside_guard(env.definition), guard, frame, int(outside.argmax()), env)
        return frame.where(exists.known())

    def enter(self, frame: Frame, env: Environment) -> Vector:
        own = env.definition
        parts, rest = self.supplied(frame, env)
        if rest.size:
            sure = self.guarded(rest, env)
            result = gathered([(sure, self.evaluator.value(own.body, sure, env))], rest, own.type)
            if sure is not rest:
                result = result.marked(np.where(sure.spread(1, rest), 0, UNKNOWN))
            if self.legend:
                result = result.marked(self.legend.marks(env.book.version(own.name)))
            parts.append((rest, result))
        return gathered(parts, frame, own.type)


@lru_cache(maxsize=2048)
def _is_costly(book: Rulebook, own: Definition) -> bool:
    """Whether its values are worth remembering: it uses an aggregate, and its keys hold no quantity."""
    return not own.takes_quantity and bool(book.reads([own.formula.name]).bindings)
