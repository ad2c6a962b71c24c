"""Matches a file's headings to a table's declared columns."""

import datetime as dt
import re
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches
from fractions import Fraction
from functools import cached_property
from itertools import product

from attrs import field, frozen

from ...language import limits
from ...language.calendar import DAY, Period
from ...language.diagnostics import Diagnostic, choose_from, refusal, warning
from ...language.schema import Schema
from ...language.types import Kind
from ..base.parts import TablePart, folded
from ..base.sources_file import SourcesFile, as_written
from ..base.time_zones import read_zone, zone_named_in
from .labels import UnitNames, edge_named, unhedged
from .layouts import Layout, Recipe, read_recipe

_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")
_OTHER_WORDS = {
    "from": ("start", "starts", "begin", "begins", "effective", "since", "commences", "commencement"),
    "to": ("end", "ends", "until", "expiry", "expires", "through"),
}


@frozen
class Wanted:
    """What to look for in a table's files. `seconds` is the length of the period that keys it, if any."""

    keys: tuple[str, ...] = ()
    columns: tuple[str, ...] = field(default=(), eq=False)
    layouts: tuple[Layout, ...] = ()
    seconds: int = 0
    schema: Schema | None = field(default=None, eq=False)


@frozen
class Found:
    """Where a part holds a column. There is a position for each of the recipe's headings."""

    positions: tuple[int, ...]
    recipe: Recipe


class Headings:
    def __init__(self, wanted: Wanted, settings: SourcesFile) -> None:
        self.wanted, self.settings = wanted, settings
        self.renamed = settings.mapping("columns")
        self._ignored = set(map(folded, settings.texts("ignore")))
        self._stated: dict[str, Recipe] = {}
        for name, node in self.renamed.items():
            if folded(name) in self._stated:
                twice = [
                    each.key_place for other, each in self.renamed.items() if folded(other) == folded(name)
                ]
                raise refusal(f"{name} is given twice", *twice)
            self._stated[folded(name)] = read_recipe(node)
        self.unit_names = UnitNames(wanted.schema)
        self.schema = self.unit_names.schema
        self._table = self.schema.tables.get(settings.table)
        if across := settings.mapping("across"):
            if not self.period or folded(self.period[0]) in self._stated:
                why = (
                    "`columns` gives its period too" if self.period else "it has no period shorter than a day"
                )
                raise settings.fields["across"].error(f"{settings.table} cannot be read `across`, as {why}")
            if folded(across["value"].text()) not in map(folded, wanted.columns):
                message = f"{settings.table} has no column called {across['value'].text()}"
                raise across["value"].error(message, choose_from(across["value"].text(), wanted.columns))
            self._stated[folded(self.period[0])] = read_recipe(across.get("date") or across["day"])

    @cached_property
    def period(self) -> tuple[str, Period] | None:
        """The key that is a period shorter than a day."""
        keys = [key for key in self._table.keys if key.type.kind is Kind.PERIOD] if self._table else []
        periods = ((key.name, self.schema.period(key.type)) for key in keys)
        return next((each for each in periods if each[1].size < DAY), None)

    def is_period(self, column: str) -> bool:
        return self.period is not None and self.period[0] == column

    def is_ignored(self, heading: str) -> bool:
        return folded(heading) in self._ignored

    def number_columns(self) -> list[str]:
        return [c.name for c in self._table.columns if c.type.kind is Kind.NUMBER] if self._table else []

    def time_columns(self) -> list[str]:
        """Those that may hold a time of day with a date."""
        columns = self._table.keys + self._table.columns if self._table else ()
        timed = [column.name for column in columns if column.type.kind is Kind.TIME]
        if self._table and self._table.dated:
            timed.append("from")
        return [*timed, self.period[0]] if self.period else timed

    def is_own_clock(self, zone: str, years: Collection[int] = ()) -> bool:
        """A place can be so only in some `years`."""
        found, offset = read_zone(zone), self.schema.calendar.utc_offset
        days = [dt.datetime(year, *day) for year in years for day in ((1, 1), (7, 1), (12, 31))]
        offsets = {found.utcoffset(day) for day in days or (None,)} if found else set()
        return offset is not None and offsets == {dt.timedelta(seconds=offset)}

    def unit_factor(self, unit: str, own: str) -> Fraction | None:
        """None unless it leaves every decimal a decimal."""
        factor = self.schema.unit_factor(unit, own) if own else None
        return factor if factor and not 10**30 % factor.denominator else None

    def stated_unit(self, column: str, own: str) -> str | None:
        if (node := self.settings.for_column("units", column)) is None:
            return None
        unit = "" if node.text() == "number" else self.unit_names.whole(node.text()) or node.text()
        if unit != own and self.unit_factor(unit, own) is None:
            known = [name for name in self.schema.known_units if self.unit_factor(name, own)]
            hint = f"choose from {', '.join(known or [own or 'number'])}, or declare the unit in the rulebook"
            raise node.error(f"{node.text()} cannot be converted exactly to {own or 'a number'}", hint)
        return unit

    def without_name(self, heading: str, column: str) -> str:
        """What a heading says beyond the column's own name."""
        if folded(heading) == folded(column):
            return ""
        return _bracketed_after(column, heading) or heading

    def unit_lines(self, column: str, unit: str, own: str) -> list[str]:
        return [f"units: {{{column}: {as_written(unit)}}}"] if self.unit_factor(unit, own) else []

    def zone_lines(self, column: str, zone: str) -> list[str]:
        is_needed = zone and not self.is_own_clock(zone) and self.schema.calendar.utc_offset is not None
        return (
            [f"time_zone: {{{column}: {as_written(zone) if read_zone(zone) else 'OFFSET'}}}"]
            if is_needed
            else []
        )

    def time_lines(self, column: str, heading: str) -> list[str]:
        is_end = self.is_period(column) and edge_named(heading) == "end"
        return ["times: end"] * bool(is_end) + self.zone_lines(column, zone_named_in(heading))

    def mapping_lines(self, column: str, heading: str) -> list[str]:
        """Every setting that it takes to read the heading as the column; none if that would be wrong."""
        lines = [f"columns: {{{column}: {as_written(heading)}}}"]
        if column in self.time_columns():
            further = self.time_lines(column, heading)
            return lines + further if further == self.time_lines(column, unhedged(heading)) else []
        if self._table and column in self.number_columns():
            own = self.schema.unit_text(self._table.column(column).type)
            if (unit := self.unit_names.claimed(heading, own)) and unit != own:
                is_sure = self.unit_names.claimed(unhedged(heading), own) == unit
                converted = self.unit_lines(column, unit, own) if is_sure else []
                return [*lines, *converted] if converted else []
        return lines

    def mapping_hint(self, column: str, heading: str) -> str:
        """Renaming is offered only if the heading says nothing that would be lost."""
        lines = self.mapping_lines(column, heading)
        if len(lines) == 1:
            return self.settings.hint(f"rename {heading!r}", lines)
        return self.settings.hint(
            f"convert what is under {heading!r}, and head it {column}", *filter(None, [lines])
        )

    def recognised(self, row: Sequence[str]) -> list[str]:
        """The columns that the row would give if it were the header."""
        present = {folded(name) for cell in row if cell for name in (cell, _without_unit(cell))}
        return [
            column
            for column in (*self.wanted.keys, *self.wanted.columns)
            if all(folded(heading) in present for heading in self._recipe(column, present).headings)
        ]

    def column_under(self, heading: str) -> str:
        """The column that this heading gives by itself, or ""."""
        return next(iter(self.recognised([heading])), "")

    def has_stated_zone(self, heading: str) -> bool:
        return any(self.settings.for_column("time_zone", column) for column in self.recognised([heading]))

    def find(self, part: TablePart, column: str, unit: str | None = None) -> Found | None:
        """With a `unit`, the heading may end with that in brackets."""
        recipe = self._recipe(column, set(map(folded, part.headings)))
        positions = []
        for wanted in recipe.headings:
            found = [at for at, heading in enumerate(part.headings) if folded(heading) == folded(wanted)]
            if unit is not None and folded(column) not in self._stated and wanted == column:
                found += [at for at in self._with_units(part, column, unit) if at not in found]
            if len(found) > 1:
                places = map(part.heading_place, found)
                raise refusal(
                    f"{part.name} has {len(found)} columns headed {wanted}", *places, hint="keep one"
                )
            if not found and part.headings and folded(column) in self._stated:
                node = next(node for name, node in self.renamed.items() if folded(name) == folded(column))
                hint = choose_from(wanted, filter(None, part.headings))
                raise node.error(f"{part.name} has no column {wanted!r}", hint)
            positions += found
        return Found(tuple(positions), recipe) if len(positions) == len(recipe.headings) else None

    def find_restated(self, part: TablePart, column: str) -> Found | None:
        """Where a layout finds a column that the part also has under its own name."""
        headings = list(map(folded, part.headings))
        if folded(column) not in headings or folded(column) in self._stated:
            return None
        recipe = self._published(column, set(headings))
        if recipe is None or list(map(folded, recipe.headings)) == [folded(column)]:
            return None
        return Found(tuple(headings.index(folded(each)) for each in recipe.headings), recipe)

    def missing(self, part: TablePart, column: str) -> Diagnostic:
        near = [heading for heading in part.headings if is_near(heading, column, 0.6)]
        named = near[0] if near and len(part.headings) > 1 else ""
        # A date alone is no short period, so only the cells can show that a heading will do for one.
        named = "" if self.is_period(column) else named
        hint = self.settings.hint("add it", f"columns: {{{column}: HEADING}}")
        if named:
            hint = self.mapping_hint(column, named)
        elif part.header_line and not self.recognised(part.headings) and not self.settings.text("header_row"):
            when = f"the headings are below the limit of {limits.TITLE_ROWS} title rows"
            hint = self.settings.hint(hint, "header_row: NUMBER", when=when)
        return Diagnostic(
            f"{part.name} has no column {column}, which every row of {self.settings.table} needs",
            (part.heading_place(None),),
            hint=hint,
        )

    def near_misses(self, part: TablePart, used: set[int], columns: Sequence[str]) -> Iterator[Diagnostic]:
        """Headings that are nearly one of these columns, whose absence would pass for a default."""
        for at, heading in enumerate(part.headings):
            if at in used or self.is_ignored(heading):
                continue
            if near := [column for column in columns if is_near(heading, column)]:
                column = (get_close_matches(heading.casefold(), near, 1, 0) or near)[0]
                hint = self.mapping_hint(column, heading)
                hint = self.settings.hint(
                    hint, f"ignore: [{as_written(heading)}]", when="it is something else"
                )
                yield Diagnostic(
                    f"the column {heading!r} is not read, so {column} would count as blank",
                    (part.heading_place(at),),
                    hint=f"did you mean {column}? {hint[0].upper()}{hint[1:]}",
                )

    def in_other_units(self, part: TablePart, used: set[int], columns: Sequence[str]) -> Iterator[Diagnostic]:
        """Unread headings that would give one of these absent columns, once converted."""
        for (at, heading), column in product(enumerate(part.headings), columns):
            is_unread = at not in used and not self.is_ignored(heading)
            if is_unread and is_near(heading, column) and len(self.mapping_lines(column, heading)) > 1:
                hint, line = self.mapping_hint(column, heading), f"ignore: [{as_written(heading)}]"
                yield warning(
                    f"the column {heading!r} is not read, but looks like {column} in another unit",
                    part.heading_place(at),
                    code="column-in-another-unit",
                    hint=self.settings.hint(hint, line, when="it is something else"),
                )

    def _recipe(self, column: str, present: set[str]) -> Recipe:
        if folded(column) in self._stated:
            return self._stated[folded(column)]
        published = None if folded(column) in present else self._published(column, present)
        return published or Recipe((column,))

    def _published(self, column: str, present: set[str]) -> Recipe | None:
        layouts = (each for each in self.wanted.layouts if each.headings <= present)
        return next((recipe for each in layouts for name, recipe in each.columns if name == column), None)

    def _with_units(self, part: TablePart, column: str, unit: str) -> Iterator[int]:
        for at, heading in enumerate(part.headings):
            if (said := _bracketed_after(column, heading)) and not self.is_ignored(heading):
                is_known = said.replace(" ", "") == unit or self.unit_names.claimed(said, unit)
                if not is_known and not self.settings.for_column("units", column):
                    expected = f"is in {unit}" if unit else "has no unit"
                    raise refusal(
                        f"the heading {heading!r} says {said}, but {column} {expected}",
                        part.heading_place(at),
                        hint=f"convert the figures if they need it, and head the column {column}",
                    )
                yield at


def is_near(given: str, name: str, cutoff: float = 0.75) -> bool:
    """Whether `given` is `name` mistyped, cut short or with words added."""
    theirs, ours = (re.findall(r"[^\W_]+", text[:200].casefold()) for text in (given, name))
    if not theirs or not ours:
        return False
    return (
        set(ours) <= set(theirs)
        or (set(theirs) <= set(ours) and not {ours[0], max(ours, key=len)}.isdisjoint(theirs))
        or not set(theirs).isdisjoint(_OTHER_WORDS.get(name, ()))
        or bool(get_close_matches("".join(theirs), ["".join(ours)], 1, cutoff))
    )


def _bracketed_after(column: str, heading: str) -> str:
    """What is in brackets, if the heading is the column's name and then that; else ""."""
    found = _WITH_UNIT.fullmatch(heading) if len(heading) < 200 else None
    return found[2] if found and folded(found[1]) == folded(column) else ""


def _without_unit(heading: str) -> str:
    found = _WITH_UNIT.fullmatch(heading.strip()) if len(heading) < 200 else None
    return found[1] if found else heading
