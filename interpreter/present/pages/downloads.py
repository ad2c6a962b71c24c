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
from ...analysis.scope.arguments import Selection
from ...analysis.views.outline import example_tables, held_at
from ...analysis.views.report import Brief, Report, amount_report, diff_report, preview_report
from ...language.diagnostics import refusal
from ...timeline.selection import Rules
from ..reports import require_format, write_report
from ..working.workbook import write_working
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


def brief_for(
    visit: Visit, folder: Path, rules: Rules, start: str = "", end: str = "", typed: Mapping[str, Rows] = {}
) -> Brief:
    """Facts that are in no file are written into `folder`."""
    facts = None if typed else visit.bench.facts_path
    if facts is None and (tables := typed or example_tables(visit.bench.rules)):
        (own := folder / ("facts" if typed else "example")).mkdir()
        write_tables(tables, own)
        facts = str(own)
    selection = Selection(start=start or None, end=end or None, only=visit.links.narrowing)
    return Brief(facts, rules, choice_of(rules), None, selection)


def report_bytes(report: Report, folder: Path, form: str) -> bytes:
    """Nobody knows where it will be saved, so its receipt names each input as if it lay beside it."""
    receipt, strays = report.receipt_for(Path(folder.anchor))
    write_report(report, receipt, strays, path := folder / f"report.{form}", path.suffix)
    return path.read_bytes()


def of_amount(visit: Visit, form: str) -> Response:
    amount, start, end, at, _ = visit.read("amount", "from", "to", "at", "full", narrows=True)
    asked = visit.question(amount or visit.bench.book.default_amount, start, end)
    with scratch() as folder:
        found = amount_report(
            asked.amount, brief_for(visit, folder, held_at(visit.bench.rules, at), start, end)
        )
        return attachment(report_bytes(found, folder, form), f"{found.overview.amount}.{form}")


def of_working(visit: Visit) -> Response:
    amount, start, end, at, full = visit.read("amount", "from", "to", "at", "full", narrows=True)
    asked, rules = visit.question(amount or visit.bench.book.default_amount, start, end), visit.bench.rules
    why = explain(asked.amount, asked.facts, rules=held_at(rules, at), **asked.selection.arguments())
    return written(f"{why.amount}-working.xlsx", lambda path: write_working(why, path, full=bool(full)))


def of_comparison(visit: Visit, form: str) -> Response:
    return _of_diff(visit, form, None, "compared")


def of_revisions(visit: Visit, form: str) -> Response:
    if visit.bench.revised_path is None:
        raise refusal("there are no revised facts", hint="start the workbench again with --revised PATH")
    return _of_diff(visit, form, visit.bench.revised_path, "revised")


def _of_diff(visit: Visit, form: str, revised: str | None, word: str) -> Response:
    names = "amount", "before", "after", "from", "to", "full"
    amount, before, after, start, end, _ = visit.read(*names, narrows=True)
    asked = visit.question(amount or visit.bench.book.default_amount, start, end)
    with scratch() as folder:
        brief = brief_for(visit, folder, visit.bench.rules, start, end)
        found = diff_report(asked.amount, before or None, after or None, brief, revised)
        return attachment(report_bytes(found, folder, form), f"{found.contrast.main.amount}-{word}.{form}")


def of_instrument(visit: Visit, form: str) -> Response:
    name, effects = visit.read("amendment", "effects")
    own = visit.instrument(name)
    require_format(f"report.{form}", is_preview=True)
    with scratch() as folder:
        brief = brief_for(visit, folder, visit.bench.rules)
        found = preview_report([own.id], {}, None, False, brief if effects else evolve(brief, facts=None))
        return attachment(report_bytes(found, folder, form), f"{own.id}.{form}")
