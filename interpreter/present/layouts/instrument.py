"""An amendment as a notice: its heading, its clauses with their changes, and a schedule."""

from collections.abc import Iterator
from itertools import groupby

from attrs import evolve

from ...analysis.browse.redline import Revision
from ...analysis.views.report import PreviewReport
from ...notices.heading import filled
from ...notices.style import NoticeStyle
from ...timeline.markup import ADDED, KEPT, REMOVED, Piece, Redline
from ..document import blocks as b
from ..document.spans import Styled
from ..figures import sentence
from .account import acknowledged_section
from .preview import consequences, effect_section, findings_section
from .report import question_terms

_HOW = "Changes are tracked: deleted words are struck through, and inserted words are underlined."


def instrument_document(
    report: PreviewReport, style: NoticeStyle, receipt: b.ReceiptCopy
) -> b.ResultDocument:
    """It is worded as the rulebook's notices are, so that the reader of notices can read it back."""
    found = report.preview
    changed = [each for each in found.revisions if each.action != "reprint"]
    reprinted = ", ".join(each.clause for each in found.revisions if each.action == "reprint")
    formulas = [evolve(x, text=(), summary=(), note="") for x in changed if _changes_formula(x)]
    about = [term for term in (("Subject", found.title), ("Reprinted unchanged", reprinted)) if term[1]]
    assumed = [f"{each.clause}: {each.assumes}" for each in changed if each.assumes]
    schedule: list[b.DocumentBlock] = [
        b.Paragraph("This schedule explains the changes above, and is no part of them.", "aside"),
        b.Terms([*about, *question_terms(report)]),
        b.Warnings(report.warnings),
        acknowledged_section(report.diagnostics),
        findings_section(found),
        b.Section("Formulas", [b.Redlines(formulas)] if formulas else []),
        *([b.ItemList("What is assumed", assumed)] if assumed else []),
        effect_section(found),
        *consequences(found),
        receipt,
    ]
    return b.ResultDocument(
        title=f"{filled(style.heading, name=found.amendment)} {filled(style.made, when=found.made)}",
        lead=filled(style.commences, when=found.commences),
        rulebook=report.rulebook,
        blocks=[
            b.Paragraph(_HOW, "aside"),
            *_clauses(changed, found.commences, style),
            b.Section(style.schedule, schedule),
        ],
    )


def _changes_formula(revision: Revision) -> bool:
    return any(piece.kind != KEPT for piece in (*revision.formula, *revision.lists))


def _clauses(revisions: list[Revision], commences: str, style: NoticeStyle) -> Iterator[b.DocumentBlock]:
    """A later stage comes after the rest, under its own commencement."""

    def order(revision: Revision) -> tuple[bool, str, bool]:
        is_term = not revision.clause[0].isdigit() and not style.appendix.match(revision.clause)
        return revision.commences != commences, revision.commences, is_term

    said = commences
    for (_, when, are_terms), group in groupby(sorted(revisions, key=order), order):
        if when != said:
            said = when
            yield b.Paragraph(Styled("strong", filled(style.commences, when=when)))
        if are_terms and style.glossary:
            yield b.Paragraph(Styled("strong", style.glossary[0]))
        yield b.Redlines([evolve(x, text=_words(x, style), formula=(), lists=()) for x in group])


def _words(revision: Revision, style: NoticeStyle) -> Redline:
    """Its legal text if it has any. Whatever stands in for that says so."""
    words, labels = revision.text, []
    if not words and revision.marks_summary:
        words, labels = revision.summary, ["summary"]
    elif not words:
        verb = sentence(revision.verb)
        words, labels = (Piece(KEPT, f"{verb}. {revision.note}"),), ["description"]
    elif revision.action != "insert" and all(x.kind == ADDED for x in words if x.text.strip()):
        words, labels = tuple(Piece(KEPT, x.text) for x in words), ["whole"]
    if all(piece.kind == KEPT for piece in words) and "whole" not in labels and _changes_formula(revision):
        labels.append("formula")
    kind = {"insert": ADDED, "repeal": REMOVED}.get(revision.action, KEPT)
    return (*(Piece(kind, style.labels[name] + " ") for name in labels), *_with_old_spaces(words))


def _with_old_spaces(words: Redline) -> Iterator[Piece]:
    """Kept words hold the new text's spaces. Without the old ones too, rejecting a change could join two."""
    last = ""
    for piece in words:
        if piece.kind == KEPT and piece.text[:1].isalnum() and (last.isalnum() or last in tuple(",;:.")):
            yield Piece(REMOVED, " ")
        last = last if piece.kind == ADDED else piece.text[-1:]
        yield piece
