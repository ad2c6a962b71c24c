"""Writes a document as a workbook: a summary for reading, and then a sheet for each long part."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, assert_never

from ... import __version__
from ...analysis.browse.redline import Revision, marked
from ...analysis.views.assumptions import Wording
from ...language.diagnostics import counted
from ...language.numbers import exact_value_text
from ...notices.folder import Quotation, Quoter
from ..document import blocks as b
from ..document.spans import AmendmentLink, ExactValue, KeyLink, Phrase
from ..document.tables import DataSheet, RowTable, TableColumn, TableRow
from ..figures import LEGEND, author
from ..findings import with_reason
from .long_sheets import long_table, text_batches
from .plain import chart_table, column_heading, plain
from .sheets import Block, Book, Cell, SheetColumn, new_book, sheet_lengths
from .text import block_text

_MOST_SUMMARY_ROWS = 1_000
_ROUNDING = "A number is the nearest that a spreadsheet holds, to 15 digits. The text beside it is exact."
_VERSION = SheetColumn("Clause"), SheetColumn("Amendment"), SheetColumn("Commences", "date")
_OPTIONAL = "Side", "Text", "In the notice"
OwnSheet = DataSheet | b.Wordings | b.Redlines | b.ReceiptCopy


def write_workbook(document: b.ResultDocument, path: Path, quoted: Quoter | None = None) -> None:
    apart: list[OwnSheet] = []
    body = list(summary_blocks(document.blocks, apart))
    data = [each for each in apart if isinstance(each, DataSheet)]
    about = [
        ("Rulebook", document.rulebook),
        ("About", document.lead),
        *((label, plain(text)) for label, text in document.terms),
        *((each.name, _extent(each.name, each.count)) for each in data if each.count is not None),
        ("Made by", f"wemrules {__version__}"),
        ("Numbers", _ROUNDING),
    ]
    with new_book(path, document.rulebook or document.title) as book:
        book.summary("Summary", document.title, [Block("", (), [row for row in about if row[1]]), *body])
        for sheet in (each for each in data if not each.is_appendix):
            _data_sheet(book, sheet)
        if wordings := [each for each in apart if isinstance(each, b.Wordings)]:
            _rules_sheet(book, [one for each in wordings for one in each.wordings], quoted)
        if revisions := [one for each in apart if isinstance(each, b.Redlines) for one in each.revisions]:
            _redline_sheet(book, revisions, quoted)
        for sheet in (each for each in data if each.is_appendix):
            _data_sheet(book, sheet)
        for receipt in (each for each in apart if isinstance(each, b.ReceiptCopy)):
            _receipt_sheet(book, receipt)


def summary_blocks(blocks: Iterable[b.DocumentBlock], apart: list[OwnSheet]) -> Iterator[Block]:
    """What needs a sheet of its own is put in `apart`."""
    for block in blocks:
        match block:
            case b.Paragraph():
                yield Block("", (), [[plain(block.text)]])
            case b.ItemList():
                yield Block(block.heading, (), [[plain(each)] for each in block.entries])
            case b.Terms():
                yield Block("", (), [(label, plain(text)) for label, text in block.entries])
            case b.Headlines():
                yield from _headlines(block)
            case b.Warnings():
                if lines := [[line] for text in block.texts for line in text.split("\n")]:
                    yield Block("Warnings", (), lines)
            case b.Diagnostics():
                yield Block("", (), [[each.message] for each in block.diagnostics])
            case b.FindingList():
                yield Block("", (), [[f"{each.kind}: {with_reason(each)}"] for each in block.findings])
            case b.Preformatted() | b.DerivationTree() | b.SideBySide():
                yield Block("", (), [[line] for line in block_text(block)])
            case RowTable():
                yield _table(block.without_extras())
            case b.PeriodChart():
                yield _table(chart_table(block))
            case b.InFull():
                apart.append(block.sheet())
            case b.Wordings() | b.Redlines() | b.ReceiptCopy():
                apart.append(block)
            case b.Section():
                if body := list(summary_blocks(block.blocks, apart)):
                    yield from (Block(plain(block.heading), (), []), *body)
            case b.Folded() | b.Together() | b.Abreast():
                yield from summary_blocks(block.blocks, apart)
            case b.Excerpt():
                pass
            case _:
                assert_never(block)


def _extent(name: str, rows: int) -> str:
    """Someone who adds up the first sheet alone must be told that there are more."""
    more = [f"{name} {number}" for number in range(2, len(sheet_lengths(rows)) + 1)]
    return counted(rows, "line") + (f"; it continues on {', '.join(more)}" if more else "")


def _headlines(block: b.Headlines) -> Iterator[Block]:
    if block.days:
        yield Block("", (), [("Days", " to ".join(block.days))])
    places = max(each.figure.places for each in block.figures)
    columns = [TableColumn("Amount"), TableColumn("Value", "figure", block.unit, places)]
    yield _table(
        RowTable(columns, [TableRow([each.name or each.label, each.figure]) for each in block.figures])
    )


def _table(table: RowTable) -> Block:
    rows: list[list[Any]] = []
    group = ""
    for row in (*table.shown(_MOST_SUMMARY_ROWS), *([table.total] if table.total else [])):
        if row.group not in ("", group):
            rows.append([row.group, *[""] * (len(table.columns) - 1)])
        rows.append([_cell(cell) for cell in row.cells])
        group = row.group
    # The summary's columns have fixed widths, so nothing in it wraps.
    columns, sources = _with_exact(table.columns, wraps=False)
    cells = [
        [exact_value_text(row[at]) if at in sources[:n] else row[at] for n, at in enumerate(sources)]
        for row in rows
    ]
    return Block("", columns, cells)


def _cell(cell: Phrase) -> Cell:
    if isinstance(cell, ExactValue):
        return cell.value
    if isinstance(cell, AmendmentLink):
        return author(cell.amendment)
    return plain(cell) or ("(none)" if isinstance(cell, KeyLink) else "")


def _with_exact(columns: Sequence[TableColumn], *, wraps: bool = True) -> tuple[list[SheetColumn], list[int]]:
    """A sheet's columns, and which of these each shows. After the last figure comes each one's exact text."""
    made, sources = [_column(column, wraps=wraps) for column in columns], [*range(len(columns))]
    if figures := [at for at, column in enumerate(columns) if column.kind == "figure"]:
        end = figures[-1] + 1
        names = [f"{plain(columns[at].heading)}, exact" for at in figures] if figures[1:] else ["Exact"]
        made[end:end], sources[end:end] = map(SheetColumn, names), figures
    return made, sources


def _column(column: TableColumn, *, wraps: bool) -> SheetColumn:
    heading = column_heading(column)
    match column.kind:
        case "figure" | "count":
            return SheetColumn(heading, "number", column.places)
        case "period":
            return SheetColumn(heading, "date")
        case "prose" | "code":
            return SheetColumn(heading, column.kind if wraps else "text")
        case "text" | "key" | "word":
            return SheetColumn(heading)
        case _:
            assert_never(column.kind)


def _data_sheet(book: Book, sheet: DataSheet) -> None:
    columns, sources = _with_exact(sheet.columns)
    long_table(book, sheet.name, columns, text_batches(sheet.rows(), sources), sheet.count)


def _rules_sheet(book: Book, wordings: Sequence[Wording], quoted: Quoter | None) -> None:
    columns = [*_VERSION, SheetColumn("Side"), SheetColumn("Evidence")]
    columns += [SheetColumn("Summary", "prose"), SheetColumn("Formula", "code")]
    rows = [
        [w.clause, w.amendment, w.commences, w.sides, w.evidence, w.summary, w.formula, w.text]
        + [_notice_words(quoted(w.amendment, w.clause, standing=True) if quoted else [])]
        for w in wordings
    ]
    _wording_sheet(book, "Rules used", columns, rows)


def _redline_sheet(book: Book, revisions: Sequence[Revision], quoted: Quoter | None) -> None:
    columns = [*_VERSION, SheetColumn("Change"), SheetColumn("Evidence")]
    columns += [SheetColumn(f"Summary: {LEGEND}", "prose"), SheetColumn("Formula or list", "code")]
    rows = [
        [r.clause, r.amendment, r.commences, r.verb, r.evidence]
        + [
            (not r.marks_summary and r.note) or marked(r.summary),
            marked(r.formula or r.lists),
            marked(r.text),
        ]
        + [_notice_words(quoted(r.amendment, r.clause) if quoted else [])]
        for r in revisions
    ]
    _wording_sheet(book, "Redlines", columns, rows)


def _notice_words(found: Sequence[Quotation]) -> str:
    return "\n".join(line for each in found for line in each.lines())


def _wording_sheet(book: Book, name: str, columns: Sequence[SheetColumn], rows: Sequence[list[str]]) -> None:
    """Each row ends with its legal text and its notice's words. Empty optional columns are left out."""
    columns = [*columns, SheetColumn("Text", "prose"), SheetColumn("In the notice", "prose")]
    kept = [at for at, x in enumerate(columns) if x.heading not in _OPTIONAL or any(row[at] for row in rows)]
    book.table(name, [columns[at] for at in kept], ([row[at] for at in kept] for row in rows))


def _receipt_sheet(book: Book, block: b.ReceiptCopy) -> None:
    beside = f", with {' and '.join(block.strays)} beside it" if block.strays else ""
    how = f"Save the cells below in this folder as receipt.json{beside}, for `wemrules verify`"
    lines = json.dumps(block.receipt, indent=2).split("\n")
    book.table("Receipt", [SheetColumn(how, "code")], ([line] for line in lines))
