"""What a rulebook declares: its calendar, units, entities, enumerations and fact tables."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from attrs import field, frozen

from . import types, units
from .calendar import Calendar, Period, Whole
from .types import Kind, Type, Value
from .units import Unit


@frozen
class UnitDeclaration:
    """`adds_over` is everything, entities or nothing. Money is shown to two decimals."""

    name: str
    unit: Unit
    adds_over: str = "everything"
    money: bool = False


@frozen
class Entity:
    """Its members are the names found in the `listed_in` (table, column) pairs.

    `belongs_to` is the fact that names a member's owner, so that totals can be by owner.
    """

    name: str
    key: str
    listed_in: tuple[tuple[str, str], ...]
    belongs_to: str = ""


@frozen
class Column:
    """`name` heads it in a file, and formulas read it as `fact`.

    `clause` names the provision outside the rulebook that defines it. A value below `least` or
    above `most` is refused; `usual` is the range of plausible values.
    """

    table: str
    name: str
    type: Type
    fact: str = ""
    summary: str = ""
    default: Value | None = None
    least: Fraction | None = None
    most: Fraction | None = None
    usual: tuple[Fraction, Fraction] | None = None
    clause: str = ""


@frozen
class Table:
    """A table of facts, with one row for each combination of `keys`.

    A `dated` table has a `from` column: a row holds until the next row with the same keys or, if
    it `ends`, through the day in its `to` column. Formulas then give a moment after the keys.
    A row whose `in_force_while` column is no counts as no row. `row_exists` names the yes/no fact
    that there is a row. An `optional` table that is absent has no rows.
    """

    name: str
    keys: tuple[Column, ...]
    columns: tuple[Column, ...]
    summary: str = ""
    dated: bool = False
    ends: bool = False
    optional: bool = False
    row_exists: str = ""
    in_force_while: str = ""
    estimate: str = ""  # what a result then means, if it went without one of the rows or values

    def column(self, name: str) -> Column:
        return next(column for column in self.keys + self.columns if column.name == name)


@frozen(slots=False)
class Schema:
    calendar: Calendar = Calendar()
    units: Mapping[str, UnitDeclaration] = field(factory=dict)
    entities: Mapping[str, Entity] = field(factory=dict)
    enumerations: Mapping[str, tuple[str, ...]] = field(factory=dict)
    tables: Mapping[str, Table] = field(factory=dict)

    @cached_property
    def known_units(self) -> Mapping[str, Unit]:
        return {name: declared.unit for name, declared in self.units.items()} | units.BUILT_IN

    @cached_property
    def named_types(self) -> Mapping[str, Type]:
        return (
            types.BUILT_IN
            | {name: Type(Kind.ENUMERATION, name) for name in self.enumerations}
            | {name: Type(Kind.ENTITY, name) for name in self.entities}
            | {period.name: Type(Kind.PERIOD, period.name) for period in self.calendar.periods}
        )

    @cached_property
    def facts(self) -> Mapping[str, Column]:
        return {column.fact: column for table in self.tables.values() for column in table.columns}

    @cached_property
    def row_tests(self) -> Mapping[str, Table]:
        return {table.row_exists: table for table in self.tables.values() if table.row_exists}

    @cached_property
    def keys(self) -> Mapping[str, Type]:
        """What results can be totalled by and narrowed to, such as `month`."""
        return {entity.key: self.named_types[entity.name] for entity in self.entities.values()} | {
            period.key: self.named_types[period.name] for period in self.calendar.periods
        }

    def owners(self, entity: Type) -> list[Column]:
        """The fact that names an entity's owner, then that which names the owner's owner, and so on."""
        chain: list[Column] = []
        seen = [entity]
        while (column := self.facts.get(self.entities[seen[-1].name].belongs_to)) and column.type not in seen:
            chain.append(column)
            seen.append(column.type)
        return chain

    def key_of(self, type_: Type) -> str:
        if type_.kind is Kind.ENTITY:
            return self.entities[type_.name].key
        return self.period(type_).key if type_.kind is Kind.PERIOD else "value"

    def period(self, type_: Type) -> Period:
        return self.calendar.period(type_.name)

    def instant(self, value: Whole, type_: Type) -> Whole:
        """When a period, date or time starts. A date starts with the rulebook's day."""
        if type_.kind is Kind.PERIOD:
            return self.period(type_).start(value)
        return self.calendar.start_of_day(value) if type_.kind is Kind.DATE else value

    def read_type(self, text: str) -> Type | None:
        if text in self.named_types:
            return self.named_types[text]
        unit = units.read_unit(text, self.known_units)
        return None if unit is None else types.number(unit)

    def unit_factor(self, given: str, wanted: str) -> Fraction | None:
        """How many of the unit `wanted` make one `given`; None unless both measure the same thing."""
        have, want = (units.read_unit(text, self.known_units) for text in (given, wanted))
        return None if have is None or want is None else have.factor_to(want)

    def unit_text(self, type_: Type) -> str:
        if type_.unit is None:
            return ""
        if type_.unit not in self._unit_texts:
            self._unit_texts[type_.unit] = units.unit_text(type_.unit, self.known_units)
        return self._unit_texts[type_.unit]

    @cached_property
    def _unit_texts(self) -> dict[Unit, str]:
        return {}

    def type_text(self, type_: Type) -> str:
        return self.unit_text(type_) or type_.name or type_.kind.value

    def declared_unit(self, type_: Type) -> UnitDeclaration | None:
        """Its own declaration, or failing that, the one for the same measure with no scale."""
        wanted = (type_.unit, type_.unit.unscaled) if type_.unit else ()
        return next((each for unit in wanted for each in self.units.values() if each.unit == unit), None)

    def is_money(self, type_: Type) -> bool:
        declared = self.declared_unit(type_)
        return declared is not None and declared.money
