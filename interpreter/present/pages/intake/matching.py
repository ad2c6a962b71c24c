"""The form that says how one table or statement is read. A suggestion in it counts only once it is saved."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from attrs import define, evolve, frozen

from ....facts.base.parts import TablePart, folded
from ....facts.base.sources_file import CONTROL_TOTALS, STATEMENT
from ....facts.base.time_zones import zone_named_in
from ....facts.discovery.catalogue import Catalogue
from ....facts.headers.headings import Headings, Wanted, is_near
from ....facts.headers.labels import edge_named
from ....facts.headers.layouts import checked_layouts, layouts_for
from ....facts.headers.proposals import DATE, STAMP, written_as
from ....facts.tables.statement import CLAUSE, key_spellings
from ....facts.tables.supplied import SUPPLIED, SUPPLIED_COLUMNS
from ....facts.tables.unread_headings import governing_columns
from ....language.calendar import DAY
from ....language.diagnostics import WemrulesError, refusal
from ....language.schema import Schema
from ....language.types import Kind
from ....timeline.yaml_nodes import Document, Node, parse_yaml
from .settings_file import SettingsFile, key_for, listed, within
from .yaml_edits import Settings

IGNORE = "/ignore"
_TEXT_ONLY = "keep", "report", "meters", "channels"
_TITLE_ROWS_TRIED = 12
_PIECES = {
    "date": "its calendar date",
    "day": "its day, as the rulebook counts days",
    "time": "its time of day",
    "hour": "its hour",
    "number": "its number",
}


@frozen
class Slot:
    """A column that a heading may hold. A period that `is_short` may be in pieces, such as `COLUMN/date`."""

    name: str
    summary: str = ""
    unit: str | None = None
    is_key: bool = False
    is_period: bool = False
    is_short: bool = False


@define
class HeadingRow:
    """`found` is what it is read as with nothing stated, and `role` what the form shows."""

    heading: str
    cells: Sequence[str]
    found: str = ""
    role: str = ""
    is_suggested: bool = False


def slots_of(table: str, schema: Schema) -> list[Slot]:
    if table == SUPPLIED:
        return [
            Slot(name, is_key=name in SUPPLIED_COLUMNS.keys)
            for name in (*SUPPLIED_COLUMNS.keys, *SUPPLIED_COLUMNS.columns)
        ]
    if table == STATEMENT:
        periods = [
            Slot(p.key, p.label, is_period=True, is_short=p.size < DAY) for p in schema.calendar.periods
        ]
        entities = [Slot(each.key) for each in schema.entities.values()]
        return [Slot("value", "The statement’s figures", "", is_key=True), *periods, Slot(CLAUSE), *entities]
    declared, slots = schema.tables[table], []
    for each in declared.keys + declared.columns:
        is_key = each in declared.keys
        is_period = is_key and each.type.kind is Kind.PERIOD
        unit = schema.unit_text(each.type) if each.type.kind is Kind.NUMBER else None
        is_short = is_period and schema.period(each.type).size < DAY
        slots.append(Slot(each.name, each.summary, unit, is_key, is_period, is_short))
    dates = {"from": "When the row starts to hold", "to": "The last day on which it holds"}
    return slots + [Slot(name, dates[name]) for name in governing_columns(declared) if name in dates]


class Matching:
    """`values` has each field of the form but the headings, by its path, such as `units/weight`."""

    def __init__(self, table: str, schema: Schema, layouts: Node | None, settings: SettingsFile) -> None:
        self.table, self.settings, self.slots = table, settings, slots_of(table, schema)
        self.rows: list[HeadingRow] = []
        self.not_followed: list[str] = []
        self.sources: list[str] = []
        self.suggested: set[str] = set()
        self._schema, self.entry = schema, settings.entry(table)
        self._spellings = {each.name: each.name for each in self.slots}
        if table == STATEMENT:
            self._spellings |= key_spellings(schema)
        keys = tuple(each.name for each in self.slots if each.is_key)
        self._wanted = Wanted(
            keys,
            tuple(name for name in self._spellings if name not in keys),
            tuple(layouts_for(table, self._spellings, checked_layouts(layouts, schema))),
            schema=schema,
        )
        self.values = dict(_flattened(self.entry))

    def roles(self) -> dict[str, str]:
        """What a heading may hold, and the words for it."""
        roles = {}
        for each in self.slots:
            roles[each.name] = each.name + (f" ({each.unit})" if each.unit else "")
            if each.is_short:
                roles |= {f"{each.name}/{piece}": f"{each.name}: {words}" for piece, words in _PIECES.items()}
        return roles

    def units(self, own: str) -> list[str]:
        """Those that convert exactly. A statement's own unit is not known until an amount is chosen."""
        names = list(self._schema.units)
        if "/" in own:
            names += [f"{top}/{bottom}" for top in names for bottom in names]
        return [x for x in names if self.table == STATEMENT or (own and self._schema.unit_factor(x, own))]

    def path(self, setting: str, name: str) -> str:
        """The field for a setting that is given by name, as a person may have spelt it."""
        stated = self.entry.get(setting)
        return f"{setting}/{key_for(stated if isinstance(stated, dict) else {}, name)}"

    def look_at(self, catalogue: Catalogue) -> None:
        """Finds the headings, and what each is read as."""
        settings = catalogue.settings(self.table)
        stated = Headings(self._wanted, settings)
        if not (location := catalogue.locate_with(stated)):
            return
        parts = location.parts
        if not settings.text("header_row") and len(stated.recognised(parts[0].headings)) < 2:
            parts = self._below_titles(catalogue, stated, parts)
        self.sources = [part.name for part in parts]
        unstated = Headings(self._wanted, evolve(settings, fields={}))
        by_heading = {folded(heading): role for role, heading in self.stated_roles()}
        taken = {role.partition("/")[0] for role in by_heading.values()}
        rows: dict[str, HeadingRow] = {}
        for part in parts:
            found: dict[int, str] = {}
            for name, column in self._spellings.items():
                with suppress(WemrulesError):  # the problems above the form say why
                    if column not in taken and (where := unstated.find(part, name)):
                        found |= dict.fromkeys(where.positions, column)
            for at, (heading, cells) in enumerate(zip(part.headings, part.sample(), strict=True)):
                role = by_heading.get(folded(heading)) or found.get(at, "")
                role = role or (IGNORE if stated.is_ignored(heading) else "")
                if heading.strip():
                    rows.setdefault(folded(heading), HeadingRow(heading, cells, found.get(at, ""), role))
        self.rows = list(rows.values())
        self.rows += [
            HeadingRow(heading, ["No file has this heading."], role=role)
            for role, heading in self.stated_roles()
            if folded(str(heading)) not in rows
        ]
        if not self.entry.keys() & {"columns", "across"}:
            self._suggest(stated)
        self._suggest_units(stated)

    def follow(self, other: "Matching") -> None:
        """Suggests for revised facts what was stated for the original ones, if nothing is stated yet."""
        self.not_followed = [x for x in _TEXT_ONLY if x in other.entry and x not in self.entry]
        if self.entry.keys() - {"files", "sheet"}:
            return
        roles = {folded(heading): role for role, heading in other.stated_roles()}
        roles |= dict.fromkeys(map(folded, listed(other.entry.get("ignore"))), IGNORE)
        if roles.keys() <= {folded(row.heading) for row in self.rows}:
            for row in self.rows:
                row.role, row.is_suggested = (
                    roles.get(folded(row.heading), row.found),
                    folded(row.heading) in roles,
                )
            own = {k: x for k, x in other.values.items() if not k.startswith(CONTROL_TOTALS)}
            self.values, self.suggested = own, set(own)

    def _below_titles(
        self, catalogue: Catalogue, stated: Headings, parts: Sequence[TablePart]
    ) -> Sequence[TablePart]:
        """Until some heading is known, a title is taken for the headings. They are the first full row."""
        for line in range(2, _TITLE_ROWS_TRIED + 1):
            fields = {**stated.settings.fields, "header_row": parse_yaml(Document("", str(line)))}
            with suppress(WemrulesError):
                lower = catalogue.locate_with(Headings(self._wanted, evolve(stated.settings, fields=fields)))
                if lower and _width(lower.parts[0]) > _width(parts[0]) and _is_headed(lower.parts[0]):
                    parts = lower.parts
        return parts

    def stated_roles(self) -> Iterator[tuple[str, str]]:
        spelt = {folded(name): column for name, column in self._spellings.items()}
        for path, heading in _flattened(self.entry.get("columns") or {}):
            name, slash, piece = path.partition("/")
            yield spelt.get(folded(name), name) + slash + piece, heading

    def _suggest(self, headings: Headings) -> None:
        """By a like name, or, while a key is lacking, by being the only heading that could hold a column."""
        lacks_key = any(slot.is_key for slot in self._unfilled())
        for by_name in (True, False) if lacks_key else (True,):
            for slot in self.slots:
                free = [row for row in self.rows if not row.role and _may_hold(row.cells, slot)]
                if by_name:
                    free = [row for row in free if is_near(row.heading, slot.name)]
                rivals = [each for each in self._unfilled() if free and _may_hold(free[0].cells, each)]
                is_plain = by_name or rivals == [slot] or (slot.is_key and sum(x.is_key for x in rivals) == 1)
                if len(free) == 1 and slot in rivals and is_plain:
                    free[0].role, free[0].is_suggested = slot.name, True
        for row, slot in self._matched():
            if slot.is_short:
                self._offer("times", "end" if edge_named(row.heading) == "end" else "")
                self._offer("time_zone", zone_named_in(row.heading))

    def _suggest_units(self, headings: Headings) -> None:
        """Even for a heading that was matched by hand, since it is refused until its unit is stated."""
        for row, slot in self._matched():
            if slot.unit and (unit := headings.unit_names.claimed(row.heading, slot.unit)) != slot.unit:
                self._offer(self.path("units", slot.name), unit if unit in self.units(slot.unit) else "")

    def _offer(self, path: str, guess: str | None) -> None:
        if guess and path not in self.values:
            self.values[path] = guess
            self.suggested.add(path)

    def _matched(self) -> list[tuple[HeadingRow, Slot]]:
        return [(row, slot) for row in self.rows for slot in self.slots if row.role == slot.name]

    def _unfilled(self) -> list[Slot]:
        return [slot for slot in self.slots if all(row.role != slot.name for row in self.rows)]

    def take(self, rows: Sequence[HeadingRow], values: Mapping[str, str]) -> None:
        """Puts a form that was posted into the settings. What it did not show is left as it is."""
        entry, shown = self.entry, {folded(row.heading) for row in rows}
        old = within(entry, "columns")
        columns = entry["columns"] = {
            name: each
            for name, each in old.items()
            if shown.isdisjoint(map(folded, each.values() if isinstance(each, dict) else listed(each)))
        }
        chosen: dict[str, list[HeadingRow]] = {}
        for row in rows:
            if row.role not in ("", IGNORE):
                chosen.setdefault(row.role.partition("/")[0], []).append(row)
        for name, own in chosen.items():
            pieces = {row.role.partition("/")[2]: row.heading for row in own}
            if all(row.role == row.found for row in own) and key_for(old, name) not in old:
                continue
            if len(own) > len(pieces) or ("" in pieces and len(own) > 1):
                headings = " and ".join(repr(row.heading) for row in own)
                raise refusal(
                    f"{headings} are each matched to {name}", hint="go back, and choose one of them"
                )
            columns[key_for(old, name)] = pieces.get("") or pieces
        ignored = listed(entry.get("ignore", self.settings.shared("ignore")))
        wanted = [each for each in ignored if folded(each) not in shown]
        wanted += [row.heading for row in rows if row.role == IGNORE]
        if set(map(folded, wanted)) != set(map(folded, ignored)):
            entry["ignore"] = wanted
        for path, value in values.items():
            setting, _, name = path.partition("/")
            if value.strip() != self.values.get(path, ""):
                (within(entry, setting) if name else entry)[name or setting] = value.strip()


def _flattened(settings: Settings) -> Iterator[tuple[str, Any]]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from ((f"{name}/{path}", each) for path, each in _flattened(value))
        else:
            yield name, value


def _width(part: TablePart) -> int:
    return sum(bool(each.strip()) for each in part.headings)


def _is_headed(part: TablePart) -> bool:
    return not any(_are_figures([each]) for each in part.headings[:2])


def _are_figures(cells: Sequence[str]) -> bool:
    return all(cell.strip("$()+-").replace(",", "").replace(".", "").isdigit() for cell in cells)


def _may_hold(cells: Sequence[str], slot: Slot) -> bool:
    kind = written_as(cells)
    if slot.is_short:
        return kind == STAMP
    if slot.unit is not None:
        return bool(cells) and _are_figures(cells)
    is_dated = slot.is_period or slot.name in ("from", "to")
    return bool(cells) and not _are_figures(cells) and (kind in (DATE, STAMP)) == is_dated
