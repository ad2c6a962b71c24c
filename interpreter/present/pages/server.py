"""The workbench as a server on this machine alone. It keeps no state but the rules and facts that it read."""

import logging
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Flask, Response
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from ...language.diagnostics import WemrulesError, refusal
from ...runtime.options import naming_flags
from . import draft_views, guards, views
from .rendering import static
from .visits import Bench, Visit

_STATIC = {"page.css": "text/css", "workbench.css": "text/css", "draft.js": "text/javascript"}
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
}


def create_app(bench: Bench) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.before_request(guards.refuse_strangers)
    app.after_request(guards.add_headers)
    for path, view in _ROUTES.items():
        app.add_url_rule(path, path, partial(_visit, view, bench))
    for name, kind in _STATIC.items():
        app.add_url_rule(f"/static/{name}", name, partial(Response, static(name), mimetype=kind))
    app.register_error_handler(HTTPException, lambda error: Visit(bench).failure(error))
    return app


def _visit(view: Callable[..., Response], bench: Bench, /, **named: str) -> Response:
    visit = Visit(bench)
    try:
        with naming_flags():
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
