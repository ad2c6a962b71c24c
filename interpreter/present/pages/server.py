"""The workbench as a server on this machine alone. It keeps only what it read, and the pages that it made."""

import logging
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Flask, Response, request
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from ...language.diagnostics import WemrulesError, refusal
from ...runtime.options import naming_flags
from . import audit_views, downloads, draft_views, guards, scenario_views, views, whole_draft_views
from .freshness import FreshPages
from .rendering import static
from .visits import Bench, Visit

_STATIC = {
    **dict.fromkeys(("page.css", "workbench.css"), "text/css"),
    **dict.fromkeys(("draft.js", "names.js"), "text/javascript"),
}
_FORM = "report.<any(html, xlsx):form>"
_TABLE_FORM = "report.<any(html, xlsx, csv):form>"
_ROUTES: dict[str, Callable[..., Response]] = {
    "/": views.rules,
    "/rules": views.rules,
    "/rules/<path:clause>": views.clause,
    "/instrument/<path:name>": views.instrument,
    "/audit": views.audit,
    "/input": views.input_row,
    "/compare": views.compare,
    "/draft": draft_views.editor,
    "/draft/result": draft_views.result,
    "/draft/download": draft_views.download,
    "/draft/widen": draft_views.widen,
    "/draft/edit": whole_draft_views.editor,
    "/draft/edit/result": whole_draft_views.result,
    "/draft/change": whole_draft_views.change,
    "/draft/options": whole_draft_views.options,
    "/draft/save": whole_draft_views.save,
    "/draft/report.<any(html, xlsx, docx, zip):form>": whole_draft_views.report,
    "/scenarios": scenario_views.scenarios,
    "/scenario": scenario_views.scenario,
    "/revised": audit_views.revised,
    "/revised/moved": audit_views.revision,
    "/revised/input": audit_views.revised_row,
    "/reconcile": audit_views.reconciliation,
    "/comply/subject": audit_views.requirement,
    "/comply": audit_views.compliance,
    f"/audit/{_FORM}": downloads.of_amount,
    "/audit/working.xlsx": downloads.of_working,
    f"/compare/{_FORM}": downloads.of_comparison,
    f"/revised/{_FORM}": downloads.of_revisions,
    f"/reconcile/{_TABLE_FORM}": audit_views.reconciliation_file,
    f"/comply/{_TABLE_FORM}": audit_views.compliance_file,
    "/preview/report.<any(html, xlsx, docx):form>": downloads.of_instrument,
}


def create_app(bench: Bench) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=None)
    pages = FreshPages(bench)
    app.before_request(guards.refuse_strangers)
    app.after_request(guards.add_headers)
    for path, view in _ROUTES.items():
        app.add_url_rule(path, path, partial(_answer, view, pages))
    for name, kind in _STATIC.items():
        app.add_url_rule(f"/static/{name}", name, partial(Response, static(name), mimetype=kind))
    app.register_error_handler(HTTPException, lambda error: Visit(pages.bench).failure(error))
    return app


def _answer(view: Callable[..., Response], pages: FreshPages, /, **named: str) -> Response:
    try:
        with naming_flags():
            return pages.answer((request.path, request.query_string), partial(_visit, view, named))
    except WemrulesError as error:
        headline = "The files have changed, and cannot be read as they now are"
        return Visit(pages.bench).page("error.html", 503, headline=headline, faults=error.diagnostics)


def _visit(view: Callable[..., Response], named: dict[str, str], bench: Bench) -> Response:
    visit = Visit(bench)
    try:
        return view(visit, **named)
    except WemrulesError as error:
        return visit.page("error.html", headline="This cannot be shown", faults=error.diagnostics)


def listen(bench: Bench, port: int) -> tuple[Any, str]:
    """A server that has yet to `run()`, and its address. Port 0 takes any that is free."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server: Any = create_server(
            create_app(bench),
            host=guards.LOOPBACK,
            port=port,
            ident="wemrules",
            max_request_header_size=guards.MOST_HEADER_BYTES,
            max_request_body_size=guards.MOST_BODY_BYTES,
            # Past these sizes, a request or a page would be spooled to a temporary file.
            inbuf_overflow=sys.maxsize,
            outbuf_overflow=sys.maxsize,
        )
    except OSError as error:
        hint = "choose another with --port, or give --port 0 for any that is free"
        raise refusal(f"cannot listen on port {port}: {error.strerror}", hint=hint) from None
    return server, f"http://{guards.LOOPBACK}:{server.effective_port}/"
