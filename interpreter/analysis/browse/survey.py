"""What is read from each file of the facts, before any amount is run?"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from ...evaluate.base.context import Context
from ...facts.base.parts import folded
from ...facts.tables.factset import OpenFacts
from ...facts.tables.raw_table import RawTable
from ...facts.tables.supplied import SUPPLIED, SUPPLIED_COLUMNS, supplied_totals
from ...facts.tables.unread_headings import governing_columns, heading_warnings, unread_headings
from ...language import tree
from ...language.diagnostics import Diagnostic, WemrulesError
from ...language.schema import Table
from ...runtime.acknowledgements import advice
from ...runtime.json_values import json_fields
from ...timeline.resolving.timeline import NEVER
from ...timeline.selection import Rules, timeline_of
from ..account import unreadable as find
from ..account.keyed_rows import KeyedRows
from ..account.member_register import MemberRegister
from ..account.model import UnreadableRows
from ..account.reach import row_tests
from ..checks.inputs import owners_of_nothing, rows_out_of_force
from ..checks.whole_tables import about_every_row
from ..results.records import records_frame
from ..scope.arguments import FactsLike
from ..scope.resolve import open_facts

if TYPE_CHECKING:
    import polars as pl


@frozen(kw_only=True)
class TableRead:
    """What was read as one table.

    Attributes:
        source: Its files or sheet.
        rows: How many rows it has, less any that were skipped.
        first: Its first period, if it has periods.
        last: Its last period.
        columns: The declared columns that it has. One under another heading is `column (headed HEADING)`.
        defaulted: The columns that it lacks and that take a default, as `column = default`.
        unread_headings: The headings that match no declared column.
        unreadable: Rows that nothing could read, by reason.
        remarks: What was converted or merged in reading it.
    """

    table: str
    source: str
    rows: int
    first: str = ""
    last: str = ""
    columns: tuple[str, ...] = ()
    defaulted: tuple[str, ...] = ()
    unread_headings: tuple[str, ...] = ()
    unreadable: tuple[UnreadableRows, ...] = ()
    remarks: tuple[str, ...] = ()


@frozen(kw_only=True)
class FactsSurvey:
    """What some facts hold.

    Attributes:
        tables: Each table that could be read.
        absent_tables: The optional tables that they lack, which would count as empty.
        unread_files: The files and sheets that are no table of the rulebook.
        warnings: What may not have been read as it was meant.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        errors: The faults of the tables that could not be read.
        control_totals: Each table's rows, days and column totals, as `sources.yaml` would state them.
    """

    tables: tuple[TableRead, ...]
    absent_tables: tuple[str, ...]
    unread_files: tuple[str, ...]
    warnings: tuple[str, ...]
    errors: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)
    control_totals: Mapping[str, Mapping[str, str]] = field(factory=dict, repr=False, hash=False)

    def to_frame(self) -> "pl.DataFrame":
        """A row for each table."""
        return records_frame(TableRead, self.tables)

    def to_dict(self) -> dict[str, Any]:
        """The same as `facts --format json` gives."""
        return json_fields(self)


def survey_facts(facts: FactsLike, *, rules: Rules | None = None) -> FactsSurvey:
    """Reads every table that the facts have, and says what was read, left out and at fault."""
    timeline = timeline_of(rules)
    timeline.require_sound()
    context = open_facts(facts, timeline)
    opened = context.facts
    assert isinstance(opened, OpenFacts)
    surveyor, unread = _Surveyor(context, opened), opened.unread_files()
    tables, absent, errors = [], [], list[Diagnostic]()
    for name in (*timeline.schema.tables, SUPPLIED):
        try:
            found = surveyor.supplied() if name == SUPPLIED else surveyor.table(timeline.schema.tables[name])
        except WemrulesError as error:
            errors += error.diagnostics
            continue
        if found:
            tables.append(found)
        elif name != SUPPLIED and timeline.schema.tables[name].optional:
            absent.append(name)
    try:
        opened.load(each.table for each in tables if each.table != SUPPLIED)
    except WemrulesError as error:
        errors += error.diagnostics
    return FactsSurvey(
        tables=tuple(tables),
        absent_tables=tuple(absent),
        unread_files=tuple(unread),
        **advice([*opened.warnings, *map(opened.acknowledged, surveyor.warnings)]),
        errors=tuple(dict.fromkeys(each.text for each in errors)),
        control_totals=surveyor.control_totals,
    )


class _Surveyor:
    def __init__(self, context: Context, facts: OpenFacts) -> None:
        self._context, self._facts = context, facts
        self.warnings: list[Diagnostic] = []
        self.control_totals: dict[str, dict[str, str]] = {}
        books = list(map(context.timeline.book, context.timeline.eras))
        self._amounts = {book.reads([name]) for book in books for name in book.names()}
        self._may_be_blank = {node.fact.column for read in self._amounts for node in read.of(tree.IsGiven)}

    def table(self, declared: Table) -> TableRead | None:
        facts = self._facts
        rows, sheet = KeyedRows.of(facts, declared.name), facts.written(declared.name)
        if rows is None or sheet is None:
            return None
        table, lost = rows.table, self._lost(rows)
        silent = [c.name for c in declared.columns if c.default is not None or c in self._may_be_blank]
        if table.length:
            self.warnings += heading_warnings(facts, declared.name, [*silent, *governing_columns(declared)])
        self.warnings += about_every_row(self._context.timeline, rows)
        self.control_totals[declared.name] = facts.control_totals(sheet)
        period, span = rows.periods, table.span()
        first, last = map(period[0].text, span) if period and span else ("", "")
        names = [each.name for each in declared.keys + declared.columns] + governing_columns(declared)
        return TableRead(
            table=declared.name,
            source=sheet.source,
            rows=table.length,
            first=first,
            last=last,
            columns=_columns(sheet, names),
            defaulted=tuple(
                f"{each.name} = {self._context.text(each.default, each.type)}"
                for each in declared.columns
                if each.default is not None and not sheet.has(each.name)
            ),
            unread_headings=unread_headings(sheet),
            unreadable=(*(each.entry for each in lost), *find.passed_over(sheet)),
            remarks=tuple(sheet.remarks()),
        )

    def supplied(self) -> TableRead | None:
        amounts, sheet = self._context.supplied, self._facts.written(SUPPLIED)
        if sheet is None:
            return None
        self.control_totals[SUPPLIED] = supplied_totals(sheet)
        return TableRead(
            table=SUPPLIED,
            source=sheet.source,
            rows=sheet.length,
            columns=_columns(sheet, [*SUPPLIED_COLUMNS.keys, *SUPPLIED_COLUMNS.columns]),
            unread_headings=unread_headings(sheet),
            unreadable=tuple(find.passed_over(sheet)),
            remarks=(*sheet.remarks(), *([f"It gives values of {', '.join(amounts)}."] if amounts else [])),
        )

    def _lost(self, rows: KeyedRows) -> list[find.LostRows]:
        every, lost = ~rows.none(), list[find.LostRows]()
        tested = {name for read in self._amounts if rows.name in read.tables for name in row_tests(read)}
        for register in MemberRegister.tested(rows, tested):
            self.warnings += rows_out_of_force.starting_early(rows, register, [(-NEVER, NEVER)], every)
            lost += find.out_of_force(rows, register, every)
        self.warnings += map(rows_out_of_force.about_lost_rows, lost)
        for each in find.owning_nothing(rows, self._facts.schema.tables):
            self.warnings += owners_of_nothing.about_lost_rows(each)
            lost.append(each)
        # Whether skipped rows matter depends on the amount, so a run is left to warn of them.
        return [*lost, *find.skipped(rows)]


def _columns(sheet: RawTable, names: list[str]) -> tuple[str, ...]:
    found = []
    for name in filter(sheet.has, dict.fromkeys(names)):
        headings = (part.headings[at] for part, columns in sheet.matches() for at in columns.get(name, ()))
        own = list(dict.fromkeys(headings))
        is_own = list(map(folded, own)) == [folded(name)]
        found.append(name if is_own else f"{name} (headed {' and '.join(own)})")
    return tuple(found)
