"""What was read from each file of the facts."""

from collections.abc import Iterator

from ...analysis.browse.survey import FactsSurvey, TableRead
from ...language.diagnostics import counted
from ..document import blocks as b

COLUMNS = (
    *("table", "source", "rows", "first", "last"),
    *("columns", "defaulted", "unread_headings", "unreadable", "remarks"),
)


def survey_document(found: FactsSurvey) -> b.ResultDocument:
    rows = sum(each.rows for each in found.tables)
    title = f"Read {counted(len(found.tables), 'table')}, with {counted(rows, 'row')}."
    blocks: list[b.DocumentBlock] = [b.ItemList(_heading(each), list(_notes(each))) for each in found.tables]
    for heading, entries in (
        ("Files and sheets that are not read", found.unread_files),
        ("Optional tables that are absent, and would count as empty", found.absent_tables),
    ):
        blocks += [b.ItemList(heading, entries)] if entries else []
    return b.ResultDocument(title=title, blocks=blocks)


def survey_rows(found: FactsSurvey) -> Iterator[list[str]]:
    for each in found.tables:
        cells = (getattr(each, column) for column in COLUMNS)
        yield ["; ".join(map(str, cell)) if isinstance(cell, tuple) else str(cell) for cell in cells]


def _heading(table: TableRead) -> str:
    span = " to ".join(dict.fromkeys((table.first, table.last)))
    return f"{table.table}: {counted(table.rows, 'row')} from {table.source}" + f", {span}" * bool(span)


def _notes(table: TableRead) -> Iterator[str]:
    for label, entries in (
        ("read", table.columns),
        ("not read", table.unread_headings),
        ("absent, so by default", table.defaulted),
    ):
        if entries:
            yield f"{label}: {', '.join(entries)}"
    yield from (f"left out: {each}" for each in table.unreadable)
    yield from table.remarks
