"""An amendment as a notice: its heading, its clauses with their changes, and a schedule."""

from collections.abc import Iterator, Sequence

from ...analysis.amending.marked_clauses import MarkedClauses, changes_formula
from ...analysis.amending.preview import Preview
from ...analysis.views.report import OptionsReport, PreviewReport, Report
from ...notices.heading import filled
from ...notices.model import Passage
from ...notices.style import NoticeStyle, style_of
from ...notices.words import shown
from ...timeline.markup import KEPT, Piece, marked
from ...timeline.model import Library
from ..document import blocks as b
from ..document.spans import Styled
from .account import acknowledged_section
from .options import options_document
from .preview import consequences, effect_section, findings_section
from .preview_answer import answer_blocks
from .report import question_terms

Blocks = list[b.DocumentBlock]
_HOW = (
    "Changes are tracked: deleted words are struck through, and inserted words are underlined. "
    "Dots stand for words that are not set out."
)
_SAME_WORDS = "These words stand as drafted for every option. The schedule has the figures of each."
_ALTERNATIVES = "The options below are alternatives, and each is marked against the rules without the others."
_UNSURE = (
    "The marks on these words are partly lost or cannot be read for certain, so they are not tracked above. "
    "Old and new words may run together."
)


def previews_in(report: Report) -> list[tuple[str, Preview]]:
    """Each with its label, if it is one of several options."""
    if isinstance(report, OptionsReport):
        return [(each.label, each.preview) for each in report.options.options]
    assert isinstance(report, PreviewReport)
    return [("", report.preview)]


def instrument_document(report: Report, library: Library, receipt: b.ReceiptCopy) -> b.ResultDocument:
    """It is worded as the rulebook's notices are, so that the reader of notices can read it back."""
    style, previews = style_of(library), previews_in(report)
    found = previews[0][1]
    clauses = [MarkedClauses(each, library) for _, each in previews]
    headings = [_heading(each, style) for _, each in previews]
    bodies = [list(_clauses(own, each, style)) for own, (_, each) in zip(clauses, previews, strict=True)]
    (title, lead), body = headings[0], bodies[0]
    warned = [x for x in report.diagnostics if not x.acknowledged_by]
    about: Blocks = [
        b.Section("Warnings", [b.Diagnostics(warned)] if warned else []),
        acknowledged_section(report.diagnostics),
    ]
    if isinstance(report, OptionsReport):
        compared = options_document(report.options, full=True)
        # Its last section has the detail of each option, which is set out here as for one amendment.
        answer, terms = list(compared.blocks[:-1]), list(compared.terms)
        about += [b.Section(f"Option {label}", _details(each)) for label, each in previews]
        if len(set(headings)) == 1 and all(each == body for each in bodies):
            body = [b.Paragraph(_SAME_WORDS, "aside"), *body]
        else:
            title, lead, body = compared.title, "", [b.Paragraph(_ALTERNATIVES, "aside")]
            for (label, _), heading, own in zip(previews, headings, bodies, strict=True):
                body += [*(b.Paragraph(Styled("strong", x)) for x in (f"Option {label}", *heading)), *own]
    else:
        answer, terms = [*answer_blocks(found), effect_section(found)], []
        about += [*_details(found), *consequences(found), _quoted(clauses[0].unsure)]
        reprinted = ", ".join(each.clause for each in found.revisions if each.action == "reprint")
        terms += [x for x in (("Subject", found.title), ("Reprinted unchanged", reprinted)) if x[1]]
    basis: Blocks = [
        b.Paragraph("This schedule explains the changes above, and is no part of them."),
        b.Terms([*terms, *question_terms(report)]),
    ]
    schedule: Blocks = [*answer, b.Section("Basis", basis), *about, receipt]
    return b.ResultDocument(
        title=title,
        lead=lead,
        rulebook=report.rulebook,
        blocks=[b.Paragraph(_HOW, "aside"), *body, b.Section(style.schedule, schedule)],
    )


def _heading(found: Preview, style: NoticeStyle) -> tuple[str, str]:
    made = f"{filled(style.heading, name=found.amendment)} {filled(style.made, when=found.made)}"
    return made, filled(style.commences, when=found.commences)


def _clauses(clauses: MarkedClauses, found: Preview, style: NoticeStyle) -> Iterator[b.DocumentBlock]:
    for when, lines in clauses.stages():
        if lines and when != found.commences:
            yield b.Paragraph(Styled("strong", filled(style.commences, when=when)))
        first_term = next((line for line in lines if clauses.is_term(line.clause)), None)
        for line in lines:
            if line is first_term and style.glossary:
                yield b.Paragraph(Styled("strong", style.glossary[0]))
            yield b.MarkedParagraph(
                marked(line.pieces), pieces=line.pieces, level=line.level, is_head=line.is_head
            )


def _details(found: Preview) -> Blocks:
    formulas = [each for each in found.revisions if changes_formula(each)]
    assumed = [f"{x.clause}: {x.assumes}" for x in found.revisions if x.assumes and x.action != "reprint"]
    return [
        findings_section(found),
        b.Section("Formulas", [b.Redlines(formulas)] if formulas else []),
        b.Section("What is assumed", [b.ItemList("", assumed)] if assumed else []),
    ]


def _quoted(passages: Sequence[Passage]) -> b.Section:
    blocks: Blocks = [b.Paragraph(_UNSURE, "aside")] if passages else []
    for at, each in enumerate(passages):
        if not each.clause and (not at or passages[at - 1].clause):
            blocks.append(b.Paragraph("The clause that the next words belong to is not known.", "aside"))
        pieces = (Piece(KEPT, f"{each.number}\t"), *shown(each.pieces or (Piece(KEPT, each.direction),)))
        level = each.clause.count("(") if each.is_placed else 1
        blocks.append(b.MarkedParagraph(marked(pieces), pieces=pieces, level=level, is_tracked=False))
    return b.Section("The notice's own words", blocks)
