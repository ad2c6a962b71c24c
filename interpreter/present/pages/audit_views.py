"""The pages for revised facts, for reconciling a statement, and for compliance."""

import io
from pathlib import Path

from attrs import evolve
from flask import Response

from ...analysis.audit.reconcile import Reconciliation, reconcile, statement_file
from ...analysis.checking.comply import Compliance, comply
from ...analysis.views.report import Brief
from ...analysis.views.requirement_trace import trace_requirement
from ...analysis.views.revision_effect import revision_effect
from ...analysis.views.typed_facts import frame_of, typed_rows
from ...language.diagnostics import choose_from, refusal
from ..compliance import COLUMNS, compliance_rows
from ..document import blocks as b
from ..figures import selection_text
from ..layouts.account import account_section
from ..layouts.compliance import compliance_document
from ..layouts.diff import diff_breakdown, diff_headlines, redlines_of_diff, sides
from ..layouts.reconciliation import reconciliation_document
from ..layouts.revision_effect import effect_blocks
from ..layouts.revisions import REVISED_INPUT, REVISED_ROW
from ..reconciliation import write_reconciliation
from ..records import write_csv
from ..writers.html import document_html
from ..writers.workbook import write_workbook
from . import views
from .downloads import attachment, no_revised_facts, written
from .routes import COMPARE, KEYS, route
from .visits import Visit

_MOST_VALUES, _MOST_DIFFERENCES = 20, 200
_RECONCILE = "amount", "statement", "lines", "column", "tolerance", "by", "from", "to", KEYS
_COMPLY = "clause", "from", "to", KEYS


@route("/revised", *COMPARE)
def revised(visit: Visit) -> Response:
    visit.given["amount"] = visit.amount
    facts = visit.bench.revised
    found = visit.attempt(lambda: views.diff_summary(visit, facts)) if facts else None
    if found is None:
        return visit.page("revised.html", found=None)
    main = found.main
    blocks = [
        b.Terms(sides(main.sides, main.facts)),
        *diff_headlines(found),
        *diff_breakdown(found, _MOST_VALUES),
    ]
    last = [
        redlines_of_diff(found),
        account_section(main.original_account, "Account of the original facts"),
        account_section(main.account, "Account of the revised facts"),
    ]
    return visit.page("revised.html", found=found, blocks=blocks, last=last)


@route("/revised/moved", "amount", "before", "after", "from", "to", REVISED_INPUT, REVISED_ROW, KEYS)
def revision(visit: Visit) -> Response:
    compared, step, row = visit.comparison(visit.bench.revised), visit[REVISED_INPUT], visit[REVISED_ROW]
    found = visit.attempt(lambda: revision_effect(compared, step, row))
    blocks = found and list(effect_blocks(found))
    return visit.page("revision.html", found=found, blocks=blocks, step=step, row=row)


@route("/revised/input", "name", "key")
def revised_row(visit: Visit) -> Response:
    bench = visit.bench
    if bench.revised is None:
        raise no_revised_facts()
    visit.bench = evolve(bench, facts=bench.revised, facts_path=bench.revised_path, revised_path=None)
    return views.input_row(visit)


def _statement(visit: Visit) -> object:
    """Lines that are pasted take the place of the statements that the workbench was started with."""
    if visit["lines"].strip():
        return frame_of(typed_rows("the statement", visit["lines"].replace("\r\n", "\n")))
    statements = visit.bench.statements
    name = visit["statement"].strip() or next(iter(statements), "")
    if name not in statements:
        hint = choose_from(name, statements) or "start again with --statement FILE"
        raise refusal("the workbench was not started with that statement", hint=hint)
    return statements[name]


def _reconciled(visit: Visit) -> Reconciliation:
    return reconcile(
        visit.amount.strip(),
        statement=_statement(visit),
        facts=visit.facts,
        rules=visit.rules,
        revised=visit.bench.revised,
        tolerance=visit["tolerance"].strip() or None,
        column=visit["column"].strip() or None,
        by=visit["by"].strip() or None,
        **visit.selection.arguments(),
    )


def _reconciliation_document(found: Reconciliation) -> b.ResultDocument:
    own = reconciliation_document(found, _MOST_DIFFERENCES, "The workbook and the CSV hold them all.")
    verdict, *rest = own.blocks
    source = statement_file(found).sheet.source
    blocks = [verdict, b.Warnings(found.warnings), *rest, account_section(found.account)]
    return evolve(own, title=own.title.replace(source, Path(source).name), blocks=blocks)


@route("/reconcile", *_RECONCILE)
def reconciliation(visit: Visit) -> Response:
    visit.given["amount"] = visit.amount
    has_statement = visit.bench.statements or visit["lines"] or visit["statement"]
    found = visit.attempt(lambda: _reconciled(visit)) if has_statement else None
    against = found and Path(statement_file(found).sheet.source).name
    return visit.page(
        "reconcile.html",
        against="the lines above" if visit["lines"] else against,
        found=found,
        document=found and _reconciliation_document(found),
    )


@route("/reconcile/report.<any(html, xlsx, csv):form>", *_RECONCILE)
def reconciliation_file(visit: Visit, form: str) -> Response:
    found = _reconciled(visit)
    name = f"{found.amount}-reconciled.{form}"
    if form == "csv":
        write_reconciliation(found, form, text := io.StringIO())
        return attachment(text.getvalue().encode(), name)
    return _document_file(visit, _reconciliation_document(found), name, visit.bench.revised_name)


def _complied(visit: Visit) -> Compliance:
    return comply(
        visit.facts, visit["clause"].strip() or None, rules=visit.rules, **visit.selection.arguments()
    )


@route("/comply", *_COMPLY)
def compliance(visit: Visit) -> Response:
    return visit.page("comply.html", document=visit.attempt(lambda: compliance_document(_complied(visit))))


@route("/comply/subject", "requirement", "subject", "from", "to", KEYS)
def requirement(visit: Visit) -> Response:
    traced = trace_requirement(visit.question(visit["requirement"]), visit["subject"], visit.rules)
    return visit.page("requirement.html", traced=traced, account=account_section(traced.account))


@route("/comply/report.<any(html, xlsx, csv):form>", *_COMPLY)
def compliance_file(visit: Visit, form: str) -> Response:
    found, name = _complied(visit), f"compliance.{form}"
    if form == "csv":
        write_csv(COLUMNS, compliance_rows(found), text := io.StringIO())
        return attachment(text.getvalue().encode(), name)
    return _document_file(visit, compliance_document(found), name)


def _document_file(visit: Visit, document: b.ResultDocument, name: str, revised: str = "") -> Response:
    """Away from the workbench, a result must say what it was asked of."""
    bench = visit.bench
    brief = Brief(None, bench.rules, {}, None, visit.selection)
    terms = {
        "Facts": bench.facts_name or "the synthetic example, in which no name or figure is real",
        "Revised facts": revised,
        "Rules": brief.rules_label,
        "Clause": visit["clause"],
        "Only": selection_text(visit.links.narrowing),
        "Asked for": brief.days,
    }
    own = evolve(document, rulebook=bench.book.title, terms=[(k, (x,)) for k, x in terms.items() if x])
    if name.endswith(".html"):
        return attachment(document_html(own).encode(), name)
    return written(name, lambda path: write_workbook(own, path))
