"""The view in hand as a file. A receipt names files, so each is made in a folder that is then removed."""

import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from attrs import evolve
from flask import Response, send_file

from ...analysis.probe.scenarios.saving import write_tables
from ...analysis.receipts.receipt import choice_of
from ...analysis.running.explain import explain
from ...analysis.samples.inline_facts import Rows
from ...analysis.views.outline import example_tables
from ...analysis.views.report import Brief, Report, amount_report, diff_report, preview_report
from ...language.diagnostics import refusal
from ..document import blocks as b
from ..evidence_pack import brief_terms
from ..reports import require_format, write_report
from ..working.workbook import write_working
from ..writers.html import document_html
from ..writers.workbook import write_workbook
from .routes import AUDIT, COMPARE, KEYS, route
from .visits import Visit

_TYPES = {".yaml": "application/yaml", ".csv": "text/csv", ".html": "text/html", ".zip": "application/zip"}


def attachment(content: bytes, name: str) -> Response:
    kind = _TYPES.get(Path(name).suffix, "application/octet-stream")
    return send_file(io.BytesIO(content), kind, as_attachment=True, download_name=name, conditional=False)


@contextmanager
def scratch() -> Iterator[Path]:
    with TemporaryDirectory(prefix="wemrules-") as folder:
        yield Path(folder)


def written(name: str, write: Callable[[Path], object]) -> Response:
    with scratch() as folder:
        write(path := folder / f"download{Path(name).suffix}")
        return attachment(path.read_bytes(), name)


def brief_for(visit: Visit, folder: Path, typed: Mapping[str, Rows] = {}) -> Brief:
    """Facts that are in no file are written into `folder`."""
    facts = None if typed else visit.bench.facts_path
    if facts is None and (tables := typed or example_tables(visit.bench.rules)):
        (own := folder / ("facts" if typed else "example")).mkdir()
        write_tables(tables, own)
        facts = str(own)
    label = "rows that were typed in to try the draft" if typed else ""
    return Brief(facts, visit.rules, choice_of(visit.rules), None, visit.selection, label)


def report_bytes(report: Report, folder: Path, form: str) -> bytes:
    """Nobody knows where it will be saved, so its receipt names each input as if it lay beside it."""
    receipt, strays = report.receipt_for(Path(folder.anchor))
    write_report(report, receipt, strays, path := folder / f"report.{form}", path.suffix)
    return path.read_bytes()


def document_file(visit: Visit, document: b.ResultDocument, name: str, revised: str = "") -> Response:
    bench = visit.bench
    brief = Brief(None, bench.rules, {}, None, visit.selection)
    terms = {
        "Facts": bench.facts_name or "the synthetic example, in which no name or figure is real",
        "Revised facts": revised,
        "Clause": visit["clause"],
        **brief_terms(brief),
    }
    own = evolve(document, rulebook=bench.book.title, terms=[(k, (x,)) for k, x in terms.items() if x])
    if name.endswith(".html"):
        return attachment(document_html(own).encode(), name)
    return written(name, lambda path: write_workbook(own, path))


def revised_path(visit: Visit) -> str:
    if visit.bench.revised_path is None:
        raise refusal("there are no revised facts", hint="bring them in on the Facts page")
    return visit.bench.revised_path


@route("/audit/report.<any(html, xlsx):form>", *AUDIT)
def of_amount(visit: Visit, form: str) -> Response:
    asked = visit.question(visit.amount)
    with scratch() as folder:
        found = amount_report(asked.amount, brief_for(visit, folder))
        return attachment(report_bytes(found, folder, form), f"{found.overview.amount}.{form}")


@route("/audit/working.xlsx", *AUDIT)
def of_working(visit: Visit) -> Response:
    why = explain(visit.amount, visit.facts, rules=visit.rules, **visit.selection.arguments())
    return written(
        f"{why.amount}-working.xlsx", lambda path: write_working(why, path, full=bool(visit["full"]))
    )


@route("/compare/report.<any(html, xlsx):form>", *COMPARE, kind="compared")
@route("/revised/report.<any(html, xlsx):form>", *COMPARE, kind="revised")
def of_diff(visit: Visit, form: str, kind: str) -> Response:
    revised = revised_path(visit) if kind == "revised" else None
    asked = visit.comparison(None)
    with scratch() as folder:
        found = diff_report(visit.amount, asked.before, asked.after, brief_for(visit, folder), revised)
        return attachment(report_bytes(found, folder, form), f"{found.contrast.main.amount}-{kind}.{form}")


@route(
    "/preview/report.<any(html, xlsx, docx):form>",
    "amendment",
    "effects",
    "from_commencement",
    "amount",
    KEYS,
)
def of_instrument(visit: Visit, form: str) -> Response:
    name = visit.instrument(visit["amendment"]).id
    require_format(f"report.{form}", is_preview=True)
    with scratch() as folder:
        brief = brief_for(visit, folder)
        found = preview_report(
            [name],
            {},
            visit["amount"] or None,
            bool(visit["from_commencement"]),
            brief if visit["effects"] else evolve(brief, facts=None),
        )
        return attachment(report_bytes(found, folder, form), f"{name}.{form}")
