"""The pages for reconciling a statement: its differences, their workings, the notes and the evidence pack."""

from typing import Any

from attrs import evolve
from flask import Response

from ...analysis.audit.auditors_notes import Note, Notes, notes_in, save_note
from ...analysis.audit.reconcile import Reconciliation, reconcile
from ...analysis.audit.statement_lines import AGAINST
from ...analysis.views.amount_summary import overview
from ...analysis.views.typed_facts import frame_of, typed_rows
from ...language.diagnostics import WemrulesError, choose_from, refusal
from ..evidence_pack import csv_to_send, working_blocks, working_questions, write_pack
from ..layouts.reconciliation import (
    STATEMENT_LINE,
    Row,
    difference_blocks,
    finding,
    line_name,
    note_on,
    reconciliation_page,
)
from ..writers.html import HtmlWriter
from .downloads import attachment, brief_for, document_file, scratch
from .links import parameter
from .routes import KEYS, action, route
from .visits import Visit

_SETTINGS = "column", "tolerance", "by", "against"
_RECONCILE = "amount", "statement", "lines", *_SETTINGS, "from", "to", KEYS


def _statement(visit: Visit) -> str:
    """The name of its file, or "" if lines were pasted in its place."""
    if visit["lines"].strip():
        return ""
    statements = visit.bench.statements
    name = visit["statement"].strip() or next(iter(statements), "")
    if name not in statements:
        hint = choose_from(name, statements) or "bring it in on the Reconcile page"
        raise refusal("the workbench has no such statement", hint=hint)
    visit.given["statement"] = name
    return name


def _arguments(visit: Visit) -> dict[str, Any]:
    statement: object
    if name := _statement(visit):
        statement = visit.bench.statements[name]
    else:
        statement = frame_of(typed_rows("the statement", visit["lines"].replace("\r\n", "\n")))
    settings = {name: visit[name].strip() or None for name in _SETTINGS}
    return {
        "amount": visit.amount.strip(),
        "statement": statement,
        "revised": visit.bench.revised,
        **settings,
    }


def _reconciled(visit: Visit) -> Reconciliation:
    return reconcile(**_arguments(visit), facts=visit.facts, rules=visit.rules, **visit.selection.arguments())


def _notes(visit: Visit) -> Notes:
    name = _statement(visit)
    return notes_in(visit.project, name)[0] if name and visit.bench.project else {}


def _page(visit: Visit, template: str, found: Reconciliation, row: Row | None, **values: Any) -> Response:
    note = note_on(found, row, _notes(visit))
    return visit.page(
        template, found=found, note=note, finding=finding(found, row), AGAINST=AGAINST, **values
    )


@route("/reconcile", *_RECONCILE)
def reconciliation(visit: Visit) -> Response:
    visit.given["amount"] = visit.amount
    has_statement = visit.bench.statements or visit["lines"].strip() or visit["statement"]
    if not has_statement or not (found := visit.attempt(lambda: _reconciled(visit))):
        return visit.page("reconcile.html", found=None, AGAINST=AGAINST)
    can_note = bool(visit.bench.project and _statement(visit))
    document = reconciliation_page(found, _notes(visit), asks_for_notes=can_note)
    return _page(visit, "reconcile.html", found, None, blocks=document.blocks)


@route("/reconcile/difference", *_RECONCILE, STATEMENT_LINE)
def difference(visit: Visit) -> Response:
    found, name = _reconciled(visit), visit[STATEMENT_LINE]
    row = next((each for each in found.differences() if line_name(found, each) == name), None)
    if row is None:
        raise refusal(f"there is now no difference for {name}", hint="go back, and reconcile it again")
    workings: list[tuple[object, ...]] = []
    for side, asked in working_questions(
        found, row, visit.question(visit.amount), visit.bench.revised
    ).items():
        try:
            ours = overview(asked, visit.rules)
        except WemrulesError as error:
            workings.append((side, None, visit.links, error.diagnostics[0]))
            continue
        keys: dict[str, Any] = {parameter(key): each for key, each in (asked.selection.only or {}).items()}
        given = {"amount": asked.amount, "from": visit["from"], "to": visit["to"], **keys}
        links = evolve(visit.links, path="/audit" if side == "original" else "/revised/audit", given=given)
        workings.append((side, HtmlWriter(links).blocks(working_blocks(asked, ours), 3), links, ours))
    return _page(
        visit, "difference.html", found, row, blocks=difference_blocks(found, row), workings=workings
    )


@action("/reconcile/note", "statement")
def note(visit: Visit) -> Response:
    """Answers with the note's new version."""
    new = Note(*(visit.posted(name).strip() for name in ("amount", "line", "text", "finding")))
    save_note(visit.project, _statement(visit), new, visit.posted("version"))
    return Response(new.version, mimetype="text/plain")


@route("/reconcile/report.<any(html, xlsx, csv):form>", *_RECONCILE)
def reconciliation_file(visit: Visit, form: str) -> Response:
    found = _reconciled(visit)
    name = f"{found.amount}-reconciled.{form}"
    if form == "csv":
        return attachment(csv_to_send(found), name)
    return document_file(visit, reconciliation_page(found, {}), name, visit.bench.revised_name)


@route("/reconcile/pack.zip", *_RECONCILE)
def evidence_pack(visit: Visit) -> Response:
    with scratch() as folder:
        found = write_pack(
            _arguments(visit), brief_for(visit, folder), _notes(visit), out := folder / "pack.zip"
        )
        return attachment(out.read_bytes(), f"{found.amount}-evidence.zip")
