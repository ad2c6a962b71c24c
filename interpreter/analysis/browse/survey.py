"""What is read from each file of the facts, before any amount is run?"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from attrs import asdict, frozen

from ...evaluate.base.context import Context
from ...facts.base.parts import folded
from ...facts.source import as_facts
from ...facts.tables.factset import OpenFacts
from ...facts.tables.raw_table import RawTable
from ...facts.tables.supplied import SUPPLIED, SUPPLIED_COLUMNS
from ...language import tree
from ...language.diagnostics import Diagnostic, WemrulesError
from ...language.schema import Table
from ...runtime.json_values import as_json
from ...timeline.resolving.timeline import NEVER
from ...timeline.selection import Rules, timeline_of
from ..account import unreadable as find
from ..account.headings import governing_columns, heading_warnings, unread_headings
from ..account.keyed_rows import KeyedRows
from ..account.model import UnreadableRows
from ..account.reach import AmountReach
from ..results.records import records_frame
from ..scope.arguments import FactsLike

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
        errors: The faults of the tables that could not be read.
    """

    tables: tuple[TableRead, ...]
    absent_tables: tuple[str, ...]
    unread_files: tuple[str, ...]
    warnings: tuple[str, ...]
    errors: tuple[str, ...]

    def to_frame(self) -> "pl.DataFrame":
        """A row for each table."""
        return records_frame(TableRead, self.tables)

    def to_dict(self) -> dict[str, Any]:
        """The same as `facts --format json` gives."""
        return {name: as_json(value) for name, value in asdict(self).items()}


def survey_facts(facts: FactsLike, *, rules: Rules | None = None) -> FactsSurvey:
    """Reads every table that the facts have, and says what was read, left out and at fault."""
    timeline, source = timeline_of(rules), as_facts(facts)
    timeline.require_sound()
    opened = source._open(timeline.schema, timeline.library.layouts)
    assert isinstance(opened, OpenFacts)
    surveyor, unread = _Surveyor(Context(timeline, opened), opened), opened.unread_files()
    tables, absent, errors = [], [], list[Diagnostic]()
    for name in (*timeline.schema.tables, SUPPLIED):
        try:
            found = surveyor.supplied() if name == SUPPLIED else surveyor.table(timeline.schema.tables[name])
        except WemrulesError as error:
            errors += error.diagnostics
            continue
        tables += [found] if found else []
        absent += [name] * (not found and name != SUPPLIED and timeline.schema.tables[name].optional)
    try:
        opened.load(each.table for each in tables if each.table != SUPPLIED)
    except WemrulesError as error:
        errors += error.diagnostics
    return FactsSurvey(
        tables=tuple(tables),
        absent_tables=tuple(absent),
        unread_files=tuple(unread),
        warnings=_texts([*opened.warnings, *surveyor.warnings], "warning: "),
        errors=_texts(errors, "error: "),
    )


class _Surveyor:
    def __init__(self, context: Context, facts: OpenFacts) -> None:
        self._context, self._facts = context, facts
        self.warnings: list[Diagnostic] = []
        books = list(map(context.timeline.book, context.timeline.eras))
        groups = {tuple(book.reachable([name]).values()): None for book in books for name in book.names()}
        self._reaches = [
            AmountReach(
                context=context,
                tables=(),
                stretches=[((-NEVER, NEVER), {each.name: each for each in group})],
                members={},
            )
            for group in groups
        ]
        nodes = tree.walk(*(part for each in set[Any]().union(*groups) for part in each.parts))
        self._may_be_blank = {node.fact.column for node in nodes if isinstance(node, tree.IsGiven)}

    def table(self, declared: Table) -> TableRead | None:
        facts = self._facts
        table, sheet = facts.validated(declared.name), facts.written(declared.name)
        if table is None or sheet is None:
            return None
        keys = [(key.name, key.type) for key in declared.keys]
        rows = KeyedRows(name=declared.name, table=table, keys=keys, schema=facts.schema)
        lost = [each for each in self._unreadable(rows) if each]
        self.warnings += (w for each in lost if each.omission for w in each.omission.warnings(facts))
        silent = [c.name for c in declared.columns if c.default is not None or c in self._may_be_blank]
        wanted = list(dict.fromkeys([*silent, *governing_columns(declared)])) if table.length else []
        whole = {name for name, cells in table.columns.items() if cells.blank is None}
        self.warnings += heading_warnings(sheet, wanted, set(wanted) - whole)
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
        return TableRead(
            table=SUPPLIED,
            source=sheet.source,
            rows=sheet.length,
            columns=_columns(sheet, [*SUPPLIED_COLUMNS.keys, *SUPPLIED_COLUMNS.columns]),
            unread_headings=unread_headings(sheet),
            unreadable=tuple(find.passed_over(sheet)),
            remarks=(*sheet.remarks(), *[f"It gives values of {', '.join(amounts)}."] * bool(amounts)),
        )

    def _unreadable(self, rows: KeyedRows) -> Iterator[find.Unreadable | None]:
        facts, every = self._facts, ~rows.none()
        readers = [reach for reach in self._reaches if reach.when_table_is_read(rows.name)]
        tested = {name for reach in readers for name in reach.row_tests}
        for entity in dict.fromkeys(type_ for _, type_, _ in rows.entities):
            register = find.MemberRegister.of(entity, facts)
            if register is not None and register.declared.name in tested:
                yield find.out_of_force(rows, facts, entity, register, every)
                for early in find.starting_early(rows, facts, entity, register, [(-NEVER, NEVER)], every):
                    self.warnings += early.warnings(facts)
        yield find.owners_of_nothing(rows, facts, list(facts.schema.tables))
        # Whether skipped rows matter depends on the amount, so a run is left to warn of them.
        yield find.skipped(rows, facts, ())


def _columns(sheet: RawTable, names: list[str]) -> tuple[str, ...]:
    found = []
    for name in filter(sheet.has, dict.fromkeys(names)):
        headings = (part.headings[at] for part, columns in sheet.matches() for at in columns.get(name, ()))
        own = list(dict.fromkeys(headings))
        is_own = list(map(folded, own)) == [folded(name)]
        found.append(name if is_own else f"{name} (headed {' and '.join(own)})")
    return tuple(found)


def _texts(found: list[Diagnostic], prefix: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(str(each).removeprefix(prefix) for each in found))
