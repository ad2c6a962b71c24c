"""The rows of a working. Each has its address from the start, so that formulas can refer to it."""

import re
from collections.abc import Hashable, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from typing import Any

from attrs import define, evolve, field, frozen

from ...evaluate.base.context import Context
from ...evaluate.tracing.tracer import Setting
from ...facts.base.model import Origin
from ...language.calendar import DAY, HOUR, as_date, first_date_of_month
from ...language.diagnostics import refusal
from ...language.formula import Span
from ...language.reads import reads
from ...language.schema import Column, Table
from ...language.tree import Definition, Expression
from ...language.types import Kind, Type
from ...runtime.options import option
from ...timeline.model import Version
from ...timeline.resolving.titles import titles_of
from ..writers.sheets import MOST_ROWS
from .live import Binds, Live, number_text, rounding_error

STEPS, TERMS, INPUTS = "Steps", "Terms", "Inputs"
VALUE_COLUMN = "C"
# A spreadsheet counts days from 30 December 1899.
SERIAL_OF_EPOCH = 25_569
_PLAIN_NAME = re.compile(r"(?!.*_x[0-9A-Fa-f]{4}_)[\w .-]{1,60}", re.ASCII)
NAMED = (Kind.ENTITY, Kind.ENUMERATION, Kind.TEXT, Kind.UNKNOWN)


class Caveat(StrEnum):
    """Something that the workbook takes from us. Each has its note on a row, and is counted on the front."""

    BRANCH = "Fixed as taken: only this branch is worked, so it shows #N/A if an input calls for another."
    LOOK_UP = "Fixed as taken: it shows #N/A if an input calls for another row, member or period."
    MEMBERS = "Fixed as taken: it shows #N/A if an input changes which members count."
    NOT_OPENED = "Not opened: this is our value, and it does not follow the inputs."
    NOT_REDONE = "Not redone: this is our value, and it does not follow the inputs."


@frozen(kw_only=True)
class FactRead:
    """What an input stands for. `is_presence` means whether there is a value or, with no `column`, a row."""

    table: Table
    column: Column | None
    keys: tuple[Any, ...]
    origin: Origin | None
    is_presence: bool
    is_absent: bool


@define(eq=False, kw_only=True)
class GridRow:
    """`live` is its formula, unless it `is_constant`. Its `notes` are remarks and caveats."""

    sheet: str
    number: int
    name: str
    about: str = ""
    depth: int = 0
    live: Live | None = None
    is_constant: bool = False
    version: Version | None = None
    rule: str = ""
    source: str = ""
    fact: FactRead | None = None
    notes: list[str] = field(factory=list)

    @property
    def address(self) -> str:
        return f"{self.sheet}!{VALUE_COLUMN}{self.number}"

    def holding(self, live: Live, *, is_constant: bool = False) -> Live:
        """Fills the row, and gives a reference to it."""
        self.live, self.is_constant = live, is_constant
        return evolve(live, text=self.address, binds=Binds.CELL)

    def note(self, remark: str) -> None:
        if remark and remark not in self.notes:
            self.notes.append(remark)


@frozen(kw_only=True)
class Site:
    """Where a formula is being written: in `row`, with `quantities` standing for those parameters."""

    setting: Setting
    row: GridRow
    quantities: Mapping[str, Live] = field(factory=dict)

    @property
    def version(self) -> Version:
        return self.setting.book.version(self.setting.definition.name)

    def quote(self, span: Span) -> str:
        """That part of the rule's formula, as it is written."""
        return self.setting.definition.formula.quote(span)


def cell_range(rows: Sequence[GridRow]) -> str:
    return f"{rows[0].address}:{VALUE_COLUMN}{rows[-1].number}" if len(rows) > 1 else rows[0].address


class Grid:
    def __init__(self, context: Context) -> None:
        self.context, self.schema = context, context.schema
        self.sheets: dict[str, list[GridRow]] = {STEPS: [], TERMS: [], INPUTS: []}
        self._inputs: dict[Hashable, Live] = {}
        self._holidays: dict[range, str] = {}
        self.titles = titles_of(context.timeline)
        # The columns, and the names of tables and amounts, on which a value of ours may rest.
        self.held: set[Hashable] = set()
        self.holds_all = False
        self._held_parts: set[Hashable] = set()

    def hold(self, *parts: Definition | Expression | None) -> None:
        """These parts are not worked here, so nothing that they may read is to be changed."""
        if parts in self._held_parts:
            return
        self._held_parts.add(parts)
        timeline, own = self.context.timeline, reads(*parts)
        names = set(own.called)
        # A call for another period reaches that period's rules, which may call further names.
        while True:
            books = map(timeline.book, timeline.eras)
            reached = [each.reads(names.intersection(each.names())) for each in books]
            called = {name for each in reached for name in each.called}
            if called <= names:
                break
            names |= called
        for each in (own, *reached):
            self.held.update(each.columns, each.tables, names)

    def hold_at(self, site: Site, *parts: Definition | Expression | None) -> None:
        """The same for parts that may use a quantity, which could have come from any input."""
        self.hold(*parts)
        self.holds_all |= any(each.varies for each in site.quantities.values())

    def add(self, sheet: str, name: str, about: str = "", **details: Any) -> GridRow:
        rows = self.sheets[sheet]
        if len(rows) + 2 > MOST_ROWS:
            raise refusal(
                "this working has more rows than a sheet can hold",
                hint=f"choose a shorter period or one subject, or leave out {option('full')}",
            )
        rows.append(GridRow(sheet=sheet, number=len(rows) + 2, name=name, about=about, **details))
        return rows[-1]

    def step(self, site: Site, name: str, rule: str = "") -> GridRow:
        """A row for a part of the formula that is being written."""
        return self.add(STEPS, name, depth=site.row.depth + 1, version=site.version, rule=rule)

    def cell(self, live: Live, site: Site, rule: str = "") -> Live:
        """For a piece that is long, or that a formula repeats."""
        if live.binds is Binds.CELL:
            return live
        return self.step(site, f"part of {site.setting.definition.name}", rule).holding(live)

    def fixed(self, row: GridRow, value: Any, type_: Type, caveat: Caveat, why: str) -> Live:
        row.note(caveat)
        row.note(why)
        return row.holding(self.stored(value, type_), is_constant=True)

    def input(
        self,
        identity: Hashable,
        value: Any,
        type_: Type,
        name: str,
        about: str,
        *,
        varies: bool = True,
        **details: Any,
    ) -> Live:
        """An input that is read twice has one cell."""
        if identity not in self._inputs:
            row = self.add(INPUTS, name, about, **details)
            stored = evolve(self.stored(value, type_), varies=varies)
            self._inputs[identity] = row.holding(stored, is_constant=True)
        return self._inputs[identity]

    def holidays(self, years: range) -> str:
        """The range that lists the weekdays in these years that are not business days."""
        if years not in self._holidays:
            first, stop = (first_date_of_month(year * 12) for year in (years.start, years.stop))
            includes = self.schema.calendar.business_days.includes
            dates = [day for day in range(first, stop) if as_date(day).weekday() < 5 and not includes(day)]
            rows = [self.add(INPUTS, "holiday", source="the rulebook's calendar") for _ in dates]
            for row, date in zip(rows, dates, strict=True):
                row.holding(self.stored(date, Type(Kind.DATE)), is_constant=True)
            self._holidays[years] = cell_range(rows) if rows else ""
        return self._holidays[years]

    def number(self, value: Any, type_: Type) -> Fraction:
        """What a spreadsheet holds for a number or a moment. A period is held as the time that it starts."""
        if type_.kind is Kind.DATE:
            return Fraction(value + SERIAL_OF_EPOCH)
        if type_.kind in (Kind.PERIOD, Kind.TIME):
            return Fraction(self.schema.instant(value, type_), DAY) + SERIAL_OF_EPOCH
        return Fraction(value, DAY) if type_.kind is Kind.CLOCK else Fraction(value)

    def stored(self, value: Any, type_: Type) -> Live:
        """A value as a cell holds it, with no formula."""
        error = 0.0 if type_.kind in (*NAMED, Kind.BOOLEAN) else rounding_error(self.number(value, type_))
        return Live(text="", value=value, type=type_, error=error)

    def literal(self, value: Any, type_: Type) -> Live:
        """A value as it is written in a formula."""
        kind, binds = type_.kind, Binds.WHOLE
        if kind is Kind.NUMBER:
            text, binds = number_text(value)
        elif kind is Kind.BOOLEAN:
            text = "TRUE" if value else "FALSE"
        elif kind in NAMED:
            if not _PLAIN_NAME.fullmatch(name := self.context.text(value, type_)):
                # Users' text is kept out of formulas, where it could be taken for part of one.
                return self.input((type_, value), value, type_, "a name", type_.name, varies=False)
            text = f'"{name}"'
        elif kind is Kind.CLOCK:
            text = clock_formula(value)
        else:
            instant = value * DAY if kind is Kind.DATE else self.schema.instant(value, type_)
            date = as_date(instant // DAY)
            text = f"DATE({date.year},{date.month},{date.day})"
            if instant % DAY:
                text, binds = f"{text}+{clock_formula(instant % DAY)}", Binds.SUM
        return evolve(self.stored(value, type_), text=text, binds=binds)

    def rows(self) -> list[GridRow]:
        return [row for rows in self.sheets.values() for row in rows]


def clock_formula(seconds: int) -> str:
    return f"TIME({seconds // HOUR},{seconds // 60 % 60},{seconds % 60})"
