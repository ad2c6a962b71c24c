"""Writes a document as HTML, for reports and for the workbench. All text is escaped."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, assert_never
from urllib.parse import quote

from markupsafe import Markup

from ...notices.folder import Quoter
from ..document import blocks as b
from ..document.spans import (
    AmendmentLink,
    AmountName,
    ClauseLink,
    ExactValue,
    KeyLink,
    Phrase,
    Span,
    Styled,
    spans,
)
from ..document.tables import RowTable, TableRow
from ..pages import charts
from ..pages.links import Links
from ..pages.rendering import macros, render, static, visible
from .plain import chart_table

if TYPE_CHECKING:
    from ..pages.tables import LiveTables

_MOST_ROWS = 300
_STYLES = {
    "code": Markup("<code>{0}</code>"),
    "strong": Markup("<strong>{0}</strong>"),
    "aside": Markup('<span class="aside">{0}</span>'),
    "extra": Markup('<span class="detail">{0}</span>'),
    "mark": Markup('<span class="mark {0}">{0}</span>'),
}


def document_html(document: b.ResultDocument, quoted: Quoter | None = None) -> str:
    """One page that needs nothing else. A clause is a link if the page holds its wording."""
    writer = HtmlWriter(Links(set(_clauses(document.blocks))), quoted)
    terms, body = writer.block(b.Terms(document.terms)), writer.blocks(document.blocks)
    return render(
        "document.html", document=document, terms=terms, body=body, style=Markup(static("page.css"))
    )


def _clauses(blocks: Iterable[b.DocumentBlock]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, b.Wordings):
            yield from (each.clause for each in block.wordings)
        elif isinstance(block, b.Section | b.Folded | b.Together | b.Abreast):
            yield from _clauses(block.blocks)


class HtmlWriter:
    """Chooses the macro for each block. The markup itself is in `blocks.html`.

    With `tables`, the page is live, and no table is cut short.
    """

    def __init__(
        self, links: Links, quoted: Quoter | None = None, tables: "LiveTables | None" = None
    ) -> None:
        self._links, self._quoted, self._tables = links, quoted, tables
        # A long table names the same few clauses and amendments on every row.
        self._repeated = cache(self._span)
        self._macros = macros(
            "blocks.html", links=links, phrase=self.phrase, working=self._working, quoted=quoted
        )

    def blocks(self, blocks: Iterable[b.DocumentBlock], level: int = 2) -> Markup:
        """`level` is that of the first heading."""
        return Markup().join(self.block(each, level) for each in blocks)

    def block(self, block: b.DocumentBlock, level: int = 2) -> Markup:
        return Markup(self._block(block, level))

    def phrase(self, phrase: Phrase) -> Markup:
        return Markup().join(
            (self._repeated if isinstance(each, ClauseLink | AmendmentLink | Styled) else self._span)(each)
            for each in spans(phrase)
        )

    def _block(self, block: b.DocumentBlock, level: int) -> Any:
        write = self._macros
        match block:
            case b.Paragraph():
                return write.paragraph(block)
            case b.ItemList():
                return write.item_list(block)
            case b.Terms():
                return write.terms(block.entries)
            case b.Headlines():
                return write.headlines(block)
            case b.Warnings():
                return write.warnings(block.texts)
            case b.Diagnostics():
                return write.diagnostics(block)
            case b.FindingList():
                return write.findings(block.findings)
            case b.Preformatted():
                return write.preformatted(block.lines)
            case RowTable():
                return self._table(block)
            case b.InFull():
                return ""
            case b.Redlines():
                return write.redlines(block.revisions)
            case b.Wordings():
                return write.wordings(block)
            case b.DerivationTree():
                return write.tree(block)
            case b.SideBySide():
                return write.side_by_side(block.diff)
            case b.PeriodChart():
                table = b.Folded("These figures as a table", [chart_table(block)])
                chart = write.period_chart(block, charts.time_chart(block.series))
                return chart + self.block(table) if self._tables else chart
            case b.ReceiptCopy():
                text = json.dumps(block.receipt, indent=2) + "\n"
                return write.receipt(
                    block.receipt, block.strays, text, f"data:application/json,{quote(text)}"
                )
            case b.Section():
                writer = self
                if isinstance(block.heading, AmountName):
                    writer = HtmlWriter(self._links.about(block.heading.amount), self._quoted, self._tables)
                body = writer.blocks(block.blocks, level + 1)
                return body.strip() and write.section(block.heading, body, level)
            case b.Folded():
                return self._folded(block, level)
            case b.Together():
                return write.division("unbroken", self.blocks(block.blocks, level))
            case b.Abreast():
                return write.division("pair", self.blocks(block.blocks, level))
            case b.Excerpt():
                return self.blocks(block.blocks(), level)
            case _:
                assert_never(block)

    def _folded(self, block: b.Folded, level: int) -> Any:
        """It stays open if it holds the table that was just sorted, filtered or paged."""
        was_written = self._tables and self._tables.has_written_chosen
        body = self.blocks(block.blocks, level)
        holds_chosen = self._tables and self._tables.has_written_chosen and not was_written
        return self._macros.folded(block.summary, body, block.is_open or holds_chosen)

    def _working(self, row: TableRow) -> str:
        """Where a row's figures lead."""
        keyed = [each for each in row.cells if isinstance(each, KeyLink) and each.keys]
        return self._links.narrowed(keyed[-1].keys) if keyed else ""

    def _table(self, table: RowTable) -> Any:
        live = self._tables.page_of(table) if self._tables else None
        rows = live.rows if live else list(table.shown(_MOST_ROWS))
        drawn = [row for row in (*rows, table.total) if row and row.bar]
        bars = charts.bars([(row.bar.start, row.bar.end) for row in drawn if row.bar])
        # A column for remarks is left out if there are none.
        columns = [
            (at, x) for at, x in enumerate(table.columns) if x.short != "" or any(r.cells[at] for r in rows)
        ]
        return self._macros.table(table, columns, rows, dict(zip(map(id, drawn), bars, strict=True)), live)

    def _span(self, span: Span) -> Any:
        write = self._macros
        match span:
            case str():
                return visible(span)
            case ExactValue():
                return write.figure(span)
            case Styled():
                return _STYLES[span.style].format(visible(span.text))
            case ClauseLink():
                return write.clause_link(span.clause)
            case AmendmentLink():
                return Markup(" and ").join(map(write.author_link, span.amendment.split("+")))
            case KeyLink():
                return write.link(self._links.narrowed(span.keys) if span.keys else "", span.text or "(none)")
            case AmountName():
                return write.amount_name(span)
            case _:
                assert_never(span)
