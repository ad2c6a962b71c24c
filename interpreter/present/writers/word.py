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

from ...analysis.browse.redline import Revision, earlier_words, new_text, respaced
from ...notices.word.file import CLAUSE_STYLE
from ...timeline.markup import ADDED, KEPT, REMOVED, Piece
from ..document import blocks as b
from ..document.spans import Phrase, Styled, spans
from ..document.tables import RowTable
from ..figures import sentence
from .plain import chart_table, column_heading, headline_terms, plain
from .text import block_text
from .tracked_changes import ChangeTracker, element_of, xml_text

_AUTHOR, _FONT, _CODE_FONT = "wemrules", "Arial", "Courier New"
_MOST_ROWS, _PAGE_WIDTH = 300, 17.0
_GREY, _LANGUAGE = RGBColor(0x55, 0x55, 0x55), "en-AU"
# In centimetres, the room for a clause's number and for a part's.
_HEAD_INDENT, _PART_INDENT, _LEVELS = 2.2, 1.1, 6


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
    file.settings.element.find(qn("w:defaultTabStop")).addprevious(OxmlElement("w:trackRevisions"))
    for language in (
        *file.styles.element.iter(qn("w:lang")),
        file.settings.element.find(qn("w:themeFontLang")),
    ):
        language.set(qn("w:val"), _LANGUAGE)
    file.core_properties.language = _LANGUAGE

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
    style("Code", 8, 0, 6, _CODE_FONT)
    style("Cell", 8.5, 2, 2)
    for name in ("List Bullet", "List Bullet 2"):
        for tight in style(name, 10, 0, 4).element.xpath("w:pPr/w:contextualSpacing"):
            tight.getparent().remove(tight)
    for name, level in ((CLAUSE_STYLE, 0), *((f"Clause Level {x}", x) for x in range(_LEVELS))):
        form = style(name, 10, 0 if level else 6, 6).paragraph_format
        form.left_indent = Cm(_HEAD_INDENT + level * _PART_INDENT)
        form.first_line_indent = Cm(-_PART_INDENT if level else -_HEAD_INDENT)
        form.tab_stops.add_tab_stop(form.left_indent)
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
            case b.MarkedParagraph():
                self._marked(block)
            case b.Paragraph():
                paragraph = self._paragraph(block.text, "Aside" if block.tone == "aside" else "Normal")
                if isinstance(block.text, Styled):
                    form = paragraph.paragraph_format
                    form.keep_with_next, form.space_before = True, Pt(10)
            case b.ItemList():
                if block.heading:
                    self._block(b.Paragraph(Styled("strong", block.heading)), level)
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
                    kind = Styled("strong", f"{sentence(each.kind)}: ")
                    reasons = [f"{each.acknowledged_by} says: {each.reason}"] if each.reason else []
                    self._point((kind, each.message), [*each.details, *reasons])
            case b.Diagnostics():
                for found in block.diagnostics:
                    self._point(found.message, found.details)
            case b.Preformatted() | b.Wordings() | b.DerivationTree() | b.SideBySide():
                self._paragraph("\n".join(block_text(block)), "Code")
            case RowTable():
                self._table(block.without_extras())
            case b.PeriodChart():
                self._table(chart_table(block))
            case b.Redlines():
                for revision in block.revisions:
                    self._formula(revision, level)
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

    def _marked(self, block: b.MarkedParagraph) -> None:
        style = CLAUSE_STYLE if block.is_head else f"Clause Level {min(block.level, _LEVELS - 1)}"
        paragraph, text = self.file.add_paragraph(style=style), "".join(x.text for x in block.pieces)
        paragraph.paragraph_format.first_line_indent = None if "\t" in text else 0
        paragraph.paragraph_format.keep_with_next = text.endswith((":", "…")) or None
        if block.is_tracked:
            self._tracker.fill(paragraph, block.pieces)
            return
        for piece in block.pieces:
            font = paragraph.add_run(xml_text(piece.text)).font
            font.strike, font.underline = piece.kind == REMOVED, piece.kind == ADDED

    def _point(self, message: Phrase, details: Sequence[str]) -> None:
        """Hints and places are left out, as they are for whoever runs the program."""
        self._paragraph(message, "List Bullet")
        for line in details:
            self._paragraph(line, "List Bullet 2")

    def _formula(self, revision: Revision, level: int) -> None:
        """Its words are in the body of the instrument."""
        self._paragraph(f"{revision.clause}, {revision.verb}", f"Heading {min(level, 4)}")
        was = earlier_words(revision)
        if revision.lists:
            lists = respaced(revision.lists, was.lists, new_text(revision.lists))
            self._tracker.fill(self.file.add_paragraph(), (Piece(KEPT, "Lists: "), *lists))
        if revision.formula:
            formula = respaced(revision.formula, was.formula.rstrip(), new_text(revision.formula))
            self._tracker.fill(self.file.add_paragraph(style="Code"), formula)

    def _table(self, table: RowTable) -> None:
        rows: list[tuple[Sequence[Phrase], bool]] = [([column_heading(x) for x in table.columns], True)]
        group = ""
        for row in table.shown(_MOST_ROWS):
            if row.group and row.group != group:
                rows.append(([row.group, *[""] * (len(table.columns) - 1)], True))
            group = row.group
            rows.append((row.cells, False))
        rows += [(table.total.cells, True)] if table.total else []
        used = [at for at in range(len(table.columns)) if any(plain(x[at]) for x, _ in rows[1:])] or [0]
        rows = [([cells[at] for at in used], is_bold) for cells, is_bold in rows]
        columns = [table.columns[at] for at in used]
        sizes = [_width([plain(cells[at]) for cells, _ in rows]) for at in range(len(used))]
        grid = self.file.add_table(0, len(sizes), "Table Grid")
        grid.autofit = False
        for column, size in zip(grid.columns, sizes, strict=True):
            column.width = Cm(min(_PAGE_WIDTH * size / sum(sizes), 0.25 * size))
        for cells, is_bold in rows:
            added = grid.add_row().cells
            _row_properties(added[0]).append(OxmlElement("w:cantSplit"))
            for cell, phrase, kind in zip(added, cells, columns, strict=True):
                paragraph = _filled(
                    cell.paragraphs[0], Styled("strong", plain(phrase)) if is_bold else phrase
                )
                paragraph.style = "Cell"
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if kind.is_numeric else None
        _row_properties(grid.cell(0, 0)).append(OxmlElement("w:tblHeader"))
        self._paragraph("", "Cell")

    def _receipt(self, block: b.ReceiptCopy, level: int) -> None:
        """The whole receipt would be pages of hashes, in a file that is meant to be edited."""
        self._paragraph("Receipt", f"Heading {min(level, 4)}")
        self._paragraph("A receipt for these figures gives this as the SHA-256 of its result:", "Aside")
        self._paragraph(block.receipt["result"]["sha256"], "Code")


def _width(texts: Sequence[str]) -> int:
    """In characters: room for a column's usual text, and for its longest word."""
    longest = max((len(word) for text in texts for word in text.split()), default=0)
    return max(longest, min(45, sum(map(len, texts)) // len(texts)), len(texts[0])) + 4


def _row_properties(cell: Any) -> Any:
    return element_of(cell.paragraphs[0]).getparent().getparent().get_or_add_trPr()


def _filled(paragraph: Any, phrase: Phrase) -> Any:
    for span in spans(phrase):
        run = paragraph.add_run(xml_text(plain((span,) if isinstance(phrase, tuple) else span)))
        style = span.style if isinstance(span, Styled) else ""
        run.bold = True if style == "strong" else None
        run.font.name = _CODE_FONT if style == "code" else None
    return paragraph
