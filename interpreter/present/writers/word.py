"""Writes a document for Word. Redlines become tracked changes."""

import datetime as dt
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, assert_never

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from ...analysis.browse.redline import Revision
from ...notices.word.file import CLAUSE_STYLE
from ...timeline.markup import ADDED, KEPT, REMOVED, Piece
from ..document import blocks as b
from ..document.spans import Phrase, Styled, spans
from ..document.tables import RowTable
from ..findings import with_reason
from .plain import chart_table, column_heading, headline_terms, plain
from .text import block_text
from .tracked_changes import ChangeTracker, element_of, paragraphs_of, xml_text

_AUTHOR, _FONT, _CODE_FONT = "wemrules", "Arial", "Courier New"
_MOST_ROWS, _PAGE_WIDTH = 300, 17.0
_GREY, _INDENT = RGBColor(0x55, 0x55, 0x55), Cm(3.2)


def write_word(document: b.ResultDocument, path: Path) -> None:
    writer = WordWriter()
    writer.heading(document)
    writer.blocks([b.Terms(document.terms), *document.blocks], 1)
    writer.file.save(str(path))


def _new_file() -> Any:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm((21 - _PAGE_WIDTH) / 2)

    def style(name: str, size: float, before: int, after: int, font: str = _FONT) -> Any:
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        found = file.styles[name]
        # A theme's font would win over the one that is named.
        for fonts in found.element.xpath("w:rPr/w:rFonts"):
            fonts.getparent().remove(fonts)
        found.font.name, found.font.size, found.font.color.rgb = font, Pt(size), RGBColor(0, 0, 0)
        form = found.paragraph_format
        form.space_before, form.space_after, form.line_spacing = Pt(before), Pt(after), 1
        return found

    style("Normal", 10, 0, 6)
    for level, size in enumerate((13, 11.5, 10.5, 10), 1):
        style(f"Heading {level}", size, 14, 4)
    file.styles["Heading 1"].paragraph_format.page_break_before = True
    style("Notice Heading", 12, 0, 6).font.bold = True
    file.styles["Notice Heading"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    style("Aside", 9, 6, 6).font.color.rgb = _GREY
    style("Code", 8, 0, 0, _CODE_FONT)
    style("Cell", 8.5, 2, 2)
    style("Clause Part", 10, 0, 6).paragraph_format.left_indent = _INDENT
    head = style(CLAUSE_STYLE, 10, 10, 6).paragraph_format
    head.left_indent, head.first_line_indent = _INDENT, -_INDENT
    head.tab_stops.add_tab_stop(_INDENT)
    foot = page.footer.paragraphs[0]
    foot.alignment = WD_ALIGN_PARAGRAPH.CENTER
    element_of(foot).append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    element_of(foot)[-1].append(foot.add_run("1").element)
    return file


class WordWriter:
    def __init__(self) -> None:
        self.file = _new_file()
        self._tracker = ChangeTracker(_AUTHOR)

    def heading(self, document: b.ResultDocument) -> None:
        about = self.file.core_properties
        about.title, about.author, about.comments = xml_text(document.title)[:255], _AUTHOR, ""
        about.created = about.modified = dt.datetime.now(dt.UTC)
        for text in filter(None, (document.rulebook, document.title, document.lead)):
            self._paragraph(text, "Notice Heading")

    def blocks(self, blocks: Iterable[b.DocumentBlock], level: int) -> None:
        for block in blocks:
            self._block(block, level)

    def _block(self, block: b.DocumentBlock, level: int) -> None:
        match block:
            case b.Paragraph():
                self._paragraph(block.text, "Aside" if block.tone == "aside" else "Normal")
            case b.ItemList():
                self._paragraph(Styled("strong", block.heading)).paragraph_format.keep_with_next = True
                for entry in block.entries:
                    self._paragraph(entry, "List Bullet")
            case b.Terms():
                for label, text in block.entries:
                    self._paragraph((Styled("strong", f"{label}: "), *spans(text)))
            case b.Headlines():
                self._block(headline_terms(block), level)
            case b.Warnings():
                for warning in block.texts:
                    self._paragraph((Styled("strong", "Warning: "), warning))
            case b.FindingList():
                for each in block.findings:
                    self._paragraph((Styled("strong", f"{each.kind.capitalize()}: "), with_reason(each)))
            case b.Diagnostics() | b.Preformatted() | b.Wordings() | b.DerivationTree() | b.SideBySide():
                self._paragraph("\n".join(block_text(block)), "Code").paragraph_format.space_after = Pt(6)
            case RowTable():
                self._table(block.without_extras())
            case b.PeriodChart():
                self._table(chart_table(block))
            case b.Redlines():
                for revision in block.revisions:
                    self._revision(revision, level)
            case b.ReceiptCopy():
                self._receipt(block, level)
            case b.Section():
                heading = element_of(self._paragraph(plain(block.heading), f"Heading {min(level, 4)}"))
                self.blocks(block.blocks, level + 1)
                if heading.getnext().tag == qn("w:sectPr"):
                    heading.getparent().remove(heading)
            case b.Folded():
                self._paragraph(block.summary, "Aside").paragraph_format.keep_with_next = True
                self.blocks(block.blocks, level)
            case b.Together() | b.Abreast():
                self.blocks(block.blocks, level)
            case b.Excerpt():
                self.blocks(block.blocks(), level)
            case b.InFull():
                pass
            case _:
                assert_never(block)

    def _paragraph(self, phrase: Phrase, style: str = "Normal") -> Any:
        return _filled(self.file.add_paragraph(style=style), phrase)

    def _revision(self, revision: Revision, level: int) -> None:
        if words := revision.text or revision.summary:
            kind = {"insert": ADDED, "repeal": REMOVED}.get(revision.action, KEPT)
            name = revision.clause + ("" if revision.clause[0].isdigit() else ":")
            for at, pieces in enumerate(paragraphs_of((Piece(kind, name + "\t"), *words))):
                self._tracker.fill(
                    self.file.add_paragraph(style="Clause Part" if at else CLAUSE_STYLE), pieces
                )
        else:
            self._paragraph(f"{revision.clause}, {revision.verb}", f"Heading {min(level, 4)}")
        if revision.lists:
            self._tracker.fill(self.file.add_paragraph(), [Piece(KEPT, "Lists: "), *revision.lists])
        for pieces in paragraphs_of(revision.formula) if revision.formula else ():
            self._tracker.fill(self.file.add_paragraph(style="Code"), pieces)

    def _table(self, table: RowTable) -> None:
        rows: list[tuple[Sequence[Phrase], bool]] = [([column_heading(x) for x in table.columns], True)]
        group = ""
        for row in table.shown(_MOST_ROWS):
            if row.group and row.group != group:
                rows.append(([row.group, *[""] * (len(table.columns) - 1)], True))
            group = row.group
            rows.append((row.cells, False))
        rows += [(table.total.cells, True)] if table.total else []
        sizes = [
            min(45, max(len(plain(cells[at])) for cells, _ in rows) + 4) for at in range(len(table.columns))
        ]
        grid = self.file.add_table(0, len(sizes), "Table Grid")
        grid.autofit = False
        for column, size in zip(grid.columns, sizes, strict=True):
            column.width = Cm(min(_PAGE_WIDTH * size / sum(sizes), 0.25 * size))
        for cells, is_bold in rows:
            for cell, phrase, kind in zip(grid.add_row().cells, cells, table.columns, strict=True):
                paragraph = _filled(
                    cell.paragraphs[0], Styled("strong", plain(phrase)) if is_bold else phrase
                )
                paragraph.style = "Cell"
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if kind.is_numeric else None
        first_row = element_of(grid.cell(0, 0).paragraphs[0]).getparent().getparent()
        first_row.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        self._paragraph("", "Cell")

    def _receipt(self, block: b.ReceiptCopy, level: int) -> None:
        """The whole receipt would be pages of hashes, in a file that is meant to be edited."""
        self._paragraph("Receipt", f"Heading {min(level, 4)}")
        how = (
            Styled("code", "--receipt FILE"),
            " saves the whole receipt, for ",
            Styled("code", "wemrules verify"),
        )
        self._paragraph((*how, ". The SHA-256 of the result is:"), "Aside")
        self._paragraph(block.receipt["result"]["sha256"], "Code")


def _filled(paragraph: Any, phrase: Phrase) -> Any:
    for span in spans(phrase):
        run = paragraph.add_run(xml_text(plain((span,) if isinstance(phrase, tuple) else span)))
        style = span.style if isinstance(span, Styled) else ""
        run.bold = True if style == "strong" else None
        run.font.name = _CODE_FONT if style == "code" else None
    return paragraph
