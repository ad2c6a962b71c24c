"""Facts as unknowns: each column is a function of its table's keys, held to what the rulebook declares."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import z3  # type: ignore[import-untyped]

from ....language import limits
from ....language.calendar import DAY, Period, first_date_of_month
from ....language.schema import Column, Schema, Table
from ....language.tree import Definition
from ....language.types import BOOLEAN, MOMENTS, TIME, Kind, Type
from . import terms
from .bounds import Extent, OptionalFacts
from .dates import Dates
from .round_numbers import typical
from .terms import Term, all_of, any_of, between, chosen, compared, implies

Key = tuple[Term, ...]
ROW, GIVEN, CELL, SUPPLIED, MEMBER = "row", "given", "cell", "supplied", "member"
_SORTS = {Kind.NUMBER: z3.RealSort, Kind.BOOLEAN: z3.BoolSort}
_CALENDAR = [first_date_of_month(year * 12) * DAY for year in (limits.FIRST_YEAR + 1, limits.LAST_YEAR)]


class World:
    """With no `extent` it stands for facts of any size, and can only prove things impossible."""

    def __init__(
        self, schema: Schema, optional_facts: OptionalFacts, extent: Extent | None, context: z3.Context = None
    ) -> None:
        self.schema, self.optional_facts, self.extent = schema, optional_facts, extent
        self.context = context or z3.Context()
        self.assumed: list[Term] = []
        # z3 holds about 34 MB for a world, unseen by Python's collector, so no cycle may keep one alive.
        self.dates = Dates(schema, self.context, self.assumed.append)
        self.usual: list[Term] = []
        self.guesses: list[tuple[Term, Key, Callable[..., Any]]] = []
        self.moments: list[tuple[Term, Type]] = []
        self.narrowings: dict[str, list[Term]] = {}
        # Each is kept with its key, since z3 reuses the identity of a term that is freed.
        self._unknowns: dict[Hashable, tuple[Term, Key]] = {}
        self._constraints: tuple[int, Term] = 0, True
        self._standing: dict[Hashable, Term] = {}
        self._numbers: dict[Hashable, tuple[Term, Column | None]] = {}
        self._factors: list[list[Term]] = []
        self._numbered: dict[Hashable, tuple[int, Key]] = {}
        self._dated: dict[str, list[tuple[Key, Term]]] = {}
        self._supplied: dict[str, list[tuple[Key, Term]]] = {}

    def assume(self, test: Term) -> None:
        if test is not True:
            self.assumed.append(test)

    def narrow(self, test: Term, reason: str) -> None:
        """Leaves out facts that the extent allows, so that finding nothing may no longer be a proof."""
        self.narrowings.setdefault(reason, []).append(test)

    def constraints(self) -> Term:
        """A value is supplied just where some version leaves it to be. It then serves them all."""
        narrowed = [test for tests in self.narrowings.values() for test in tests]
        size = len(self.assumed) + len(narrowed) + sum(map(len, self._supplied.values()))
        if self._constraints[0] != size:
            wanted = [
                compared(
                    self.is_supplied(name, key),
                    "is",
                    any_of(*(all_of(asks, _same(key, other)) for other, asks in uses)),
                )
                for name, uses in self._supplied.items()
                for key in {tuple(map(terms.identity, key)): key for key, _ in uses}.values()
            ]
            self._constraints = size, all_of(*self.assumed, *narrowed, *wanted)
        return self._constraints[1]

    def unknown(
        self, label: tuple[Hashable, ...], key: Key, type_: Type, column: Column | None = None
    ) -> Term:
        name = (label, *map(terms.identity, key))
        if name not in self._unknowns:
            arguments = [terms.lifted(part, self.context) for part in key]
            result = _SORTS.get(type_.kind, z3.IntSort)(self.context)
            term = z3.Function(repr(label), *(each.sort() for each in arguments), result)(*arguments)
            self._unknowns[name] = term, key
            self.assume(self._of_type(term, type_))
            if type_.kind is Kind.NUMBER:
                self._numbers[terms.identity(term)] = term, column
            if label[0] in (ROW, CELL) and self.schema.tables[str(label[1])].dated:
                first = self._standing.setdefault(name[:-1], term)
                self.usual.append(compared(term, "is", first))
            if type_.kind in MOMENTS and (column is not None or not key):
                self.moments.append((term, type_))
            if label[0] == SUPPLIED:
                self.usual.append(term >= 0)
            if column is not None:
                self._hold_to(column, term, key)
            elif label[0] == ROW:
                self._keep_rows(self.schema.tables[str(label[1])], key, term)
        return self._unknowns[name][0]

    def multiplies(self, *factors: Term) -> None:
        """Notes that the arithmetic is linear only once one of these is known."""
        if all(map(terms.is_unknown, factors)):
            self._factors.append(list(factors))

    def made_linear(self) -> Term:
        """Gives typical values to a factor of each product. The solver then finds facts far sooner."""
        fixed: dict[Hashable, tuple[Term, Column | None]] = {}
        for factors in self._factors:
            cells = (
                {n for n in terms.leaves(each) if n in self._numbers and n not in fixed} for each in factors
            )
            chosen_ = min(cells, key=len)
            fixed |= {name: cell for name, cell in self._numbers.items() if name in chosen_}
        return all_of(*(compared(term, "is", typical(column)) for term, column in fixed.values()))

    def guess(self, name: str, key: Key, type_: Type, truth: Callable[..., Any]) -> Term:
        """A function that the solver does not know. `truth` is what corrects it."""
        before = len(self._unknowns)
        term = self.unknown((name,), key, type_)
        if len(self._unknowns) > before:
            self.guesses.append((term, key, truth))
        return term

    def number(self, *parts: Term) -> int:
        """The same number for parts that are built alike."""
        return self._numbered.setdefault(tuple(map(terms.identity, parts)), (len(self._numbered), parts))[0]

    def settled(self, period: Term, type_: Type, name: str) -> int:
        """A period to sum within. One that the facts choose is fixed."""
        assert self.extent is not None and self.extent.frame is not None
        if not terms.is_unknown(period):
            return int(period)
        fixed = self.moment_at(self.extent.frame.start(self.extent.period), type_)
        self.narrow(
            period == fixed, f"{name} sums within a period that the facts choose, and only one was tried"
        )
        return fixed

    def is_member(self, type_: Type, member: int) -> Term:
        """Members are numbered from 0, with no gaps."""
        return all_of(*(self.unknown((MEMBER, type_.name), (n,), BOOLEAN) for n in range(member + 1)))

    def grain(self, table: Table) -> Period:
        """How often a dated table's rows can change. One with a `to` runs to the end of a day."""
        calendar = self.schema.calendar
        by_day = table.ends and self.extent is not None
        return calendar.day if by_day else calendar.periods[0]

    def key(self, table: Table, values: Sequence[Term], types: Sequence[Type]) -> Key:
        key = [
            self._shared_key(column.type, value) for column, value in zip(table.keys, values, strict=False)
        ]
        if table.dated:
            grain = self.grain(table)
            key.append(self._shared(grain, self.dates.holding(grain, values[-1], types[-1])))
        return tuple(map(terms.single, key))

    def has_row(self, table: Table, key: Key) -> Term:
        return (
            self.unknown((ROW, table.name), key, BOOLEAN) if table.name in self.optional_facts.rows else True
        )

    def is_given(self, table: Table, column: Column, key: Key) -> Term:
        row = self.has_row(table, key)
        if row is False or column not in self.optional_facts.cells:
            return row
        return all_of(row, self.unknown((GIVEN, table.name, column.name), key, BOOLEAN))

    def read(self, table: Table, column: Column, key: Key) -> tuple[Term, Term]:
        """The value, and whether there is one."""
        given = self.is_given(table, column, key)
        if given is False or column.type.kind is Kind.TEXT:
            value: Term = terms.placeholder(column.type)
        else:
            value = self.unknown((CELL, table.name, column.name), key, column.type, column)
        if column.default is None:
            return value, given
        if table.optional or column in self.optional_facts.cells:
            value = chosen(given, value, column.default)
        return value, table.optional or self.has_row(table, key)

    def is_supplied(self, name: str, key: Key) -> Term:
        return self.unknown((GIVEN, SUPPLIED, name), key, BOOLEAN)

    def leave_to_supply(self, name: str, key: Key, asks: Term) -> None:
        self._supplied.setdefault(name, []).append((key, asks))

    def supplied(self, own: Definition, key: Key) -> Term:
        return self.unknown((SUPPLIED, own.name, own.signature[:-1]), key, own.type)

    def supplied_key(self, own: Definition, arguments: Sequence[Term]) -> Key:
        return tuple(map(terms.single, map(self._shared_key, own.signature, arguments)))

    def _shared_key(self, type_: Type, value: Term) -> Term:
        return self._shared(self.schema.period(type_), value) if type_.kind is Kind.PERIOD else value

    def _shared(self, grain: Period, ordinal: Term) -> Term:
        """The first of the periods that share this one's facts."""
        extent = self.extent
        if extent is None or extent.frame is None or grain.size >= extent.frame.size:
            return ordinal
        frame = extent.frame
        last = range(0)

        def first_alike(period: int) -> int:
            nonlocal last
            last = last if period in last else extent.alike(grain, period)
            return last.start

        if (known := terms.on_cases(first_alike, ordinal)) is not None:
            return known
        outer = self.dates.holding(frame, self.dates.start(grain, ordinal), TIME)
        type_ = self.schema.named_types[frame.name]
        first, stop = (self.dates.holding(grain, outer + step, type_) for step in (0, 1))
        return chosen(between(first + 1, ordinal, stop - 2), first + 1, ordinal)

    def _of_type(self, term: Term, type_: Type) -> Term:
        if type_.kind is Kind.ENUMERATION:
            return between(0, term, len(self.schema.enumerations[type_.name]) - 1)
        if type_.kind is Kind.ENTITY and self.extent is not None:
            members = range(self.extent.members)
            return any_of(*(all_of(term == n, self.is_member(type_, n)) for n in members))
        return True

    def _hold_to(self, column: Column, term: Term, key: Key) -> None:
        table = self.schema.tables[column.table]
        self.assume(between(column.least, term, column.most))
        if column.name == table.in_force_while:
            self.assume(term)
        if column.type.kind in MOMENTS:
            self.assume(self.in_calendar(term, column.type))
        if column.usual is not None:
            is_default = column.default is not None and compared(term, "is", column.default)
            self.usual.append(any_of(between(column.usual[0], term, column.usual[1]), is_default))
        if column.type.kind is Kind.ENTITY:
            own = (part for each, part in zip(table.keys, key, strict=False) if each.type == column.type)
            self.usual += [implies(self.has_row(table, key), term != part) for part in own]

    def moment_at(self, instant: int, type_: Type) -> int:
        """The period, date or time that holds an instant."""
        if type_.kind is Kind.PERIOD:
            return self.schema.period(type_).containing(instant)
        return instant // DAY if type_.kind is Kind.DATE else instant

    def in_calendar(self, term: Term, type_: Type) -> Term:
        return between(self.moment_at(_CALENDAR[0], type_), term, self.moment_at(_CALENDAR[1], type_))

    def _keep_rows(self, table: Table, key: Key, row: Term) -> None:
        """A row with no way to end is followed by rows for ever."""
        if self.extent is None or not table.dated or table.ends or table.in_force_while:
            return
        for other, other_row in self._dated.setdefault(table.name, []):
            order = chosen(
                compared(key[-1], "<", other[-1]), implies(row, other_row), implies(other_row, row)
            )
            self.assume(implies(_same(key[:-1], other[:-1]), order))
        self._dated[table.name].append((key, row))


def _same(first: Key, second: Key) -> Term:
    return all_of(*(compared(a, "is", b) for a, b in zip(first, second, strict=True)))
