"""The workbench as a server on this machine alone. It keeps only what it read, and the pages that it made."""

import logging
import sys
from functools import partial
from typing import Any

from flask import Flask, Response, request
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from ...language.diagnostics import WemrulesError, refusal
from ...runtime.options import naming_flags

# Importing a module of views adds them to ROUTES.
from . import audit_views, downloads, draft_views, guards, scenario_views, views, whole_draft_views  # noqa: F401
from .freshness import FreshPages
from .rendering import static
from .routes import ROUTES
from .visits import Bench, Visit

_STATIC = {
    "page.css": "text/css",
    "workbench.css": "text/css",
    "draft.js": "text/javascript",
    "names.js": "text/javascript",
}


def create_app(bench: Bench) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=None)
    pages = FreshPages(bench)
    app.before_request(guards.refuse_strangers)
    app.after_request(guards.add_headers)
    for path in ROUTES:
        app.add_url_rule(path, path, partial(_answer, path, pages))
    for name, kind in _STATIC.items():
        app.add_url_rule(f"/static/{name}", name, partial(Response, static(name), mimetype=kind))
    app.register_error_handler(HTTPException, lambda error: Visit(pages.bench).failure(error))
    return app


def _answer(path: str, pages: FreshPages, /, **named: str) -> Response:
    try:
        with naming_flags():
            return pages.answer((request.path, request.query_string), partial(_visit, path, named))
    except WemrulesError as error:
        headline = "The files have changed, and cannot be read as they now are"
        return Visit(pages.bench).page("error.html", 503, headline=headline, faults=error.diagnostics)


def _visit(path: str, named: dict[str, str], bench: Bench) -> Response:
    view, parameters = ROUTES[path]
    visit = Visit(bench)
    try:
        visit.read(parameters)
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
