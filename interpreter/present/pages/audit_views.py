"""The pages for revised facts, for reconciling a statement, and for compliance."""

import io
from pathlib import Path

from attrs import evolve
from flask import Response

from ...analysis.audit.reconcile import Reconciliation, reconcile, statement_file
from ...analysis.checking.comply import Compliance, comply
from ...analysis.scope.arguments import Selection
from ...analysis.views.diff_summary import Comparison, DiffSummary, contrast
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
from .downloads import attachment, written
from .visits import Visit

_MOST_VALUES, _MOST_DIFFERENCES = 20, 200


def revised(visit: Visit) -> Response:
    names = "amount", "before", "after", "from", "to", "full"
    amount, before, after, start, end, full = visit.read(*names, narrows=True)
    bench = visit.bench
    visit.given["amount"] = amount = amount or bench.book.default_amount

    def work() -> DiffSummary:
        asked = visit.question(amount, start, end)
        compared = Comparison(asked, bench.rules, before or None, after or None, bench.revised)
        return contrast(compared, compared.diff(full=bool(full)))

    found = visit.attempt(work) if bench.revised else None
    blocks, last = list[b.DocumentBlock](), list[b.DocumentBlock]()
    if found:
        main = found.main
        blocks = [b.Terms(sides(main.sides, main.facts)), *diff_headlines(found)]
        blocks += diff_breakdown(found, _MOST_VALUES)
        last = [
            redlines_of_diff(found),
            account_section(main.original_account, "Account of the original facts"),
            account_section(main.account, "Account of the revised facts"),
        ]
    return visit.page("revised.html", found=found, blocks=blocks, last=last, amount=amount, full=full)


def revision(visit: Visit) -> Response:
    names = "amount", "before", "after", "from", "to", REVISED_INPUT, REVISED_ROW
    amount, before, after, start, end, step, row = visit.read(*names, narrows=True)
    bench = visit.bench
    asked = visit.question(amount or bench.book.default_amount, start, end)
    compared = Comparison(asked, bench.rules, before or None, after or None, bench.revised)
    found = visit.attempt(lambda: revision_effect(compared, step, row))
    blocks = found and list(effect_blocks(found))
    return visit.page("revision.html", found=found, blocks=blocks, step=step, row=row)


def revised_row(visit: Visit) -> Response:
    bench = visit.bench
    if bench.revised is None:
        raise refusal("there are no revised facts", hint="start the workbench again with --revised PATH")
    return views.input_row(
        Visit(evolve(bench, facts=bench.revised, facts_path=bench.revised_path, revised_path=None))
    )


def _read_reconciliation(visit: Visit) -> None:
    visit.read("amount", "statement", "lines", "column", "tolerance", "by", "from", "to", narrows=True)
    visit.given["amount"] = visit.given.get("amount") or visit.bench.book.default_amount


def _reconciled(visit: Visit) -> Reconciliation:
    """Lines that are pasted take the place of the statements that the workbench was started with."""
    bench, own = visit.bench, {name: x.strip() for name, x in visit.given.items() if isinstance(x, str)}
    statement: object
    if own.get("lines"):
        statement = frame_of(typed_rows("the statement", str(visit.given["lines"]).replace("\r\n", "\n")))
    elif (name := own.get("statement") or next(iter(bench.statements), "")) in bench.statements:
        statement = bench.statements[name]
    else:
        hint = (
            choose_from(name, bench.statements) if bench.statements else "start again with --statement FILE"
        )
        raise refusal("the workbench was not started with that statement", hint=hint)
    asked = visit.question(own["amount"], own.get("from", ""), own.get("to", ""))
    return reconcile(
        asked.amount,
        asked.facts,
        statement,
        rules=bench.rules,
        tolerance=own.get("tolerance") or None,
        column=own.get("column") or None,
        by=own.get("by") or None,
        revised=bench.revised,
        **asked.selection.arguments(),
    )


def _reconciliation_document(found: Reconciliation) -> b.ResultDocument:
    own = reconciliation_document(found, _MOST_DIFFERENCES, "The workbook and the CSV hold them all.")
    verdict, *rest = own.blocks
    source = statement_file(found).sheet.source
    blocks = [verdict, b.Warnings(found.warnings), *rest, account_section(found.account)]
    return evolve(own, title=own.title.replace(source, Path(source).name), blocks=blocks)


def reconciliation(visit: Visit) -> Response:
    _read_reconciliation(visit)
    has_statement = visit.bench.statements or any(visit.given.get(each) for each in ("lines", "statement"))
    found = visit.attempt(lambda: _reconciled(visit)) if has_statement else None
    against = found and Path(statement_file(found).sheet.source).name
    return visit.page(
        "reconcile.html",
        against="the lines above" if visit.given.get("lines") else against,
        found=found,
        document=found and _reconciliation_document(found),
    )


def reconciliation_file(visit: Visit, form: str) -> Response:
    _read_reconciliation(visit)
    found = _reconciled(visit)
    name = f"{found.amount}-reconciled.{form}"
    if form == "csv":
        write_reconciliation(found, form, text := io.StringIO())
        return attachment(text.getvalue().encode(), name)
    return _document_file(visit, _reconciliation_document(found), name)


def _complied(visit: Visit) -> Compliance:
    clause, start, end = (str(visit.given.get(name, "")).strip() for name in ("clause", "from", "to"))
    asked = visit.question("", start, end)
    return comply(asked.facts, clause or None, rules=visit.bench.rules, **asked.selection.arguments())


def compliance(visit: Visit) -> Response:
    visit.read("clause", "from", "to", narrows=True)
    found = visit.attempt(lambda: _complied(visit))
    return visit.page("comply.html", found=found, document=found and compliance_document(found))


def requirement(visit: Visit) -> Response:
    name, subject, start, end = visit.read("requirement", "subject", "from", "to", narrows=True)
    traced = trace_requirement(visit.question(name, start, end), subject, visit.bench.rules)
    return visit.page(
        "requirement.html", traced=traced, subject=subject, account=account_section(traced.account)
    )


def compliance_file(visit: Visit, form: str) -> Response:
    visit.read("clause", "from", "to", narrows=True)
    found, name = _complied(visit), f"compliance.{form}"
    if form == "csv":
        write_csv(COLUMNS, compliance_rows(found), text := io.StringIO())
        return attachment(text.getvalue().encode(), name)
    return _document_file(visit, compliance_document(found), name)


def _document_file(visit: Visit, document: b.ResultDocument, name: str) -> Response:
    """Away from the workbench, a result must say what it was asked of."""
    bench = visit.bench
    days = " ".join(f"{word} {day}" for word in ("from", "to") if (day := visit.given.get(word)))
    terms = {
        "Facts": bench.facts_name or "the synthetic example, in which no name or figure is real",
        "Revised facts": bench.revised_name * ("amount" in visit.given),
        "Rules": Brief(None, bench.rules, {}, None, Selection()).rules_label,
        "Clause": str(visit.given.get("clause", "")),
        "Only": selection_text(visit.links.narrowing),
        "Asked for": days,
    }
    own = evolve(document, rulebook=bench.book.title, terms=[(k, (x,)) for k, x in terms.items() if x])
    if Path(name).suffix == ".html":
        return attachment(document_html(own).encode(), name)
    return written(name, lambda path: write_workbook(own, path))
