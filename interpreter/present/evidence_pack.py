"""One file to send: a reconciliation, its workings, the auditor's notes, its inputs and a receipt."""

import io
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from attrs import evolve
from markupsafe import escape

from ..analysis.audit.auditors_notes import Notes
from ..analysis.audit.reconcile import Reconciliation, largest_first, reconcile, statement_file
from ..analysis.audit.statement_lines import AGAINST
from ..analysis.compare.versions import Question
from ..analysis.receipts.copies import with_copied_inputs
from ..analysis.receipts.inputs import facts_at, input_files
from ..analysis.receipts.receipt import answer
from ..analysis.running.explain import explain
from ..analysis.settlement.totals import CLAUSE
from ..analysis.views.amount_summary import AmountSummary, overview
from ..analysis.views.report import Brief
from ..facts.source import Facts
from ..language.diagnostics import WemrulesError, counted, refusal
from ..runtime import progress
from ..runtime.atomic_write import whole_file
from ..timeline.choices import choices_text
from ..timeline.selection import PathLike, Rules, timeline_of
from .document import blocks as b
from .document.spans import Styled
from .document.tables import listing
from .figures import selection_text, sentence
from .layouts.account import acknowledged_section
from .layouts.amount import amount_breakdown, amount_headlines
from .layouts.reconciliation import Row, difference_blocks, line_name, note_text, reconciliation_page
from .reconciliation import write_reconciliation
from .working.workbook import write_working
from .writers.html import document_html

FIRST_PAGE = "open-first.html"
MOST_WORKINGS = 10
_CONTENTS = {
    "differences.csv": "Every difference, with its exact size.",
    "workings": "Workbooks that redo our figures as live formulas, with each input's file and line.",
    "statement": "The statement, with any settings by which it was read.",
    "facts": "The facts, whole. They may be about others besides those in the statement.",
    "revised": "The revised facts, whole.",
    "receipt.json": "A hash of the rules, the result and the other files here. To check them, unpack the "
    "pack and run “wemrules verify receipt.json”. A receipt is not signed, so it does not show who made it.",
}
_OTHER_INPUT = "Rules or notices that were used, and that do not come with wemrules."
_ALWAYS_LEFT_OUT = (
    "The lines that agree are counted, and not listed.",
    "The rules that come with wemrules are not copied. The receipt needs a release with the same ones.",
    "Notes on other amounts or statements, and files among the facts that hold no table, are not copied.",
)


def working_questions(
    found: Reconciliation, row: Row, whole: Question, revised: Facts | None
) -> dict[str, Question]:
    """Our side of a row, on the `original` or the `revised` facts. An adjustment needs both."""
    selection = whole.selection.narrowed({key: [row[key]] for key in found.by if key != CLAUSE and row[key]})
    return {
        side: Question(whole.amount, facts, selection)
        for side, facts in (("original", whole.facts), ("revised", revised))
        if facts is not None and found.against in (side, "adjustments")
    }


def working_blocks(asked: Question, found: AmountSummary) -> list[b.DocumentBlock]:
    """It names what it is for, which is more than the row if that is for one clause or has a blank key."""
    return [
        b.Paragraph(
            f"This is the whole amount for {selection_text(asked.selection.only or {}) or 'everyone'}."
        ),
        *amount_headlines(found),
        *([b.DerivationTree(found.derivation)] if found.derivation else []),
        *amount_breakdown(found),
    ]


def write_pack(arguments: Mapping[str, Any], brief: Brief, notes: Notes, out: PathLike) -> Reconciliation:
    """`arguments` are those of `reconcile` that the brief does not give."""
    if Path(out).suffix.lower() != ".zip":
        raise refusal(f"cannot write an evidence pack to {out}", hint="end its name with .zip")
    given = {**arguments, "facts": brief.facts, **brief.selection.arguments()}
    found, receipt = answer(reconcile, given, brief.rules, brief.choice)
    with whole_file(out, input_files(receipt.paths, brief.rules)) as partial, TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        receipt = with_copied_inputs(receipt, timeline_of(brief.rules).library, folder)
        inputs = set(folder.rglob("*"))
        (folder / "differences.csv").write_bytes(csv_to_send(found))
        sets = facts_at(receipt.paths)
        whole = Question(arguments["amount"], sets["facts"], brief.selection)
        rows = [
            row
            for at, row in enumerate(largest_first(found))
            if at < MOST_WORKINGS or note_text(found, row, notes)
        ]
        sections = []
        for number, row in enumerate(rows, 1):
            progress.report("Writing the workings", number - 1, len(rows))
            blocks = [*difference_blocks(found, row), *b.labelled("Note: ", note_text(found, row, notes))]
            for side, asked in working_questions(found, row, whole, sets.get("revised")).items():
                blocks += _working(asked, brief.rules, side, folder, f"workings/{number}-{side}.xlsx")
            sections.append(b.Section(f"{number}. {sentence(line_name(found, row))}", blocks))
        page = _first_page(found, brief, notes, sections, folder)
        (folder / FIRST_PAGE).write_bytes(_to_send(found, document_html(page)))
        for path in sorted(filter(Path.is_file, set(folder.rglob("*")) - inputs)):
            receipt = receipt.with_output(path)
        receipt.write(folder / "receipt.json")
        shutil.make_archive(str(partial.with_suffix("")), "zip", folder)
    return found


def csv_to_send(found: Reconciliation) -> bytes:
    write_reconciliation(found, "csv", text := io.StringIO())
    return _to_send(found, text.getvalue())


def _to_send(found: Reconciliation, text: str) -> bytes:
    """Where the statement and its settings were kept is no one else's business."""
    source = Path(statement_file(found).sheet.source)
    stem = source.name.partition(".")[0]
    kept = str(source.parent / stem)
    return text.replace(kept, stem).replace(escape(kept), escape(stem)).encode()


def _working(asked: Question, rules: Rules, side: str, folder: Path, name: str) -> Iterator[b.DocumentBlock]:
    try:
        yield b.Folded(f"The working on {AGAINST[side]}", working_blocks(asked, overview(asked, rules)))
        why = explain(asked.amount, asked.facts, rules=rules, **asked.selection.arguments())
        (folder / "workings").mkdir(exist_ok=True)
        warnings = write_working(why, folder / name)
        yield b.Paragraph((Styled("code", name), " redoes it in a spreadsheet."), "aside")
        yield b.Warnings(warnings)
    except WemrulesError as error:
        yield b.Paragraph(
            f"Left out: a workbook on {AGAINST[side]}, as {error.diagnostics[0].message}.", "note"
        )


def _first_page(
    found: Reconciliation, brief: Brief, notes: Notes, sections: list[b.Section], folder: Path
) -> b.ResultDocument:
    own, left_out = reconciliation_page(found, notes), [*_ALWAYS_LEFT_OUT]
    if others := sum(found.counts.values()) - len(sections):
        which = f"Only the largest {MOST_WORKINGS}, and any with a note, have workings."
        left_out.insert(0, f"The working of {counted(others, 'row')} is not here. {which}")
    if not notes:
        left_out.append("There are no auditor's notes, as none were given.")
    names = sorted({"receipt.json", *(path.name for path in folder.iterdir())})
    contents = listing(["File or folder", "Holds"], [(x, _CONTENTS.get(x, _OTHER_INPUT)) for x in names])
    verdict, *rest = own.blocks
    blocks = [
        verdict,
        *b.labelled("Note on the whole: ", note_text(found, None, notes)),
        *rest,
        acknowledged_section(found.diagnostics),
        b.Section("Each difference, and its working", sections),
        b.Section("What is in this pack", [contents, b.ItemList("What it leaves out", left_out, "note")]),
    ]
    terms = {"Compared with": AGAINST[found.against], **brief_terms(brief)}
    return evolve(
        own, rulebook="Evidence pack", terms=[each for each in terms.items() if each[1]], blocks=blocks
    )


def brief_terms(brief: Brief) -> dict[str, str]:
    """Away from where it was asked, a result must say what it was asked of."""
    return {
        "Rules": brief.rules_label,
        "Rules chosen": choices_text(timeline_of(brief.rules)),
        "Only": selection_text(brief.selection.only or {}),
        "Asked for": brief.days,
    }
