"""The workbench as a server on this machine alone. It writes nowhere but in its project, if it has one."""

import logging
import pkgutil
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from attrs import evolve
from flask import Flask, Response, request
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from ...language.diagnostics import WemrulesError, refusal
from ...runtime.options import naming_fields
from . import guards
from .api.endpoints import add_api
from .freshness import FreshPages, opener
from .jobs import waiting
from .jobs.pool import MOST_WORKERS, WorkerPool
from .rendering import static
from .routes import ACTIONS, ROUTES, View
from .visits import Bench, Visit

_HERE = Path(__file__).parent
_STATIC = {".css": "text/css", ".js": "text/javascript"}


def create_app(bench: Bench, pool: WorkerPool | None = None) -> Flask:
    """Without a `pool`, it makes its pages itself."""
    app = Flask(__name__, static_folder=None, template_folder=None)
    app.request_class = guards.LimitedRequest
    pages = FreshPages(bench)
    app.before_request(guards.refuse_strangers)
    app.after_request(guards.add_headers)
    # Importing a module of views adds them to ROUTES and ACTIONS.
    for module in pkgutil.walk_packages([str(_HERE)], f"{__package__}."):
        import_module(module.name)
    for path, view in ROUTES.items():
        app.add_url_rule(path, path, partial(_answer, view, pages, pool))
    for path, view in ACTIONS.items() if bench.project else ():
        app.add_url_rule(path, f"POST {path}", partial(_answer, view, pages, None), methods=["POST"])
    add_api(app, partial(_made, pages, pool))
    if pool:
        app.add_url_rule("/jobs/<name>", "progress", partial(waiting.progress_of, pool))
        app.add_url_rule(
            "/jobs/<name>/cancel",
            "cancel",
            lambda name: waiting.cancel(pool, pages.bench, name),
            methods=["POST"],
        )
    for file in (_HERE / "static").iterdir():
        if kind := _STATIC.get(file.suffix):
            content = partial(Response, static(file.name), mimetype=kind)
            app.add_url_rule(f"/static/{file.name}", file.name, content)
    app.register_error_handler(HTTPException, lambda error: Visit(pages.bench).failure(error))
    return app


def _answer(
    view: tuple[View, tuple[str, ...]], pages: FreshPages, pool: WorkerPool | None, /, **named: str
) -> Response:
    make = partial(_visit, *view, named)
    try:
        with naming_fields():
            if request.method == "POST":
                return make(pages.current())
            return _made(pages, pool, make, request.query_string)
    except WemrulesError as error:
        headline = "The files have changed, and cannot be read as they now are"
        return Visit(pages.bench).page("error.html", 503, headline=headline, faults=error.diagnostics)


def _made(
    pages: FreshPages, pool: WorkerPool | None, make: Callable[[Bench], Response], query: bytes
) -> Response:
    """The answer to a request that changes nothing, which `query` tells from others at the same path."""
    # The server that a worker answers to is the one that remembers pages.
    if waiting.READ_AT in request.environ:
        return make(evolve(pages.current(), read_at=request.environ[waiting.READ_AT]))
    maker = partial(waiting.from_worker, pool) if pool else lambda _, bench: make(bench)
    return pages.answer((request.path, query), maker)


def _visit(view: View, parameters: tuple[str, ...], named: dict[str, str], bench: Bench) -> Response:
    visit = Visit(bench)
    try:
        visit.read(parameters)
        return view(visit, **named)
    except WemrulesError as error:
        headline = "This was not saved" if request.method == "POST" else "This cannot be shown"
        return visit.page("error.html", headline=headline, faults=error.diagnostics)


def _worker_app(open_files: Callable[[], Bench]) -> Flask:
    return create_app(open_files())


def listen(bench: Bench, port: int) -> tuple[Any, str]:
    """A server that has yet to `run()`, and its address. Port 0 takes any that is free."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    pool = WorkerPool(partial(_worker_app, opener(bench)))
    try:
        server: Any = create_server(
            create_app(bench, pool),
            threads=4 * MOST_WORKERS,
            channel_request_lookahead=1,  # to learn that a browser has stopped waiting
            host=guards.LOOPBACK,
            port=port,
            ident="wemrules",
            max_request_header_size=guards.MOST_HEADER_BYTES,
            # A body that is somewhat too large gets an answer that says so.
            max_request_body_size=2 * (guards.MOST_UPLOAD_BYTES if bench.project else guards.MOST_BODY_BYTES),
            # Past these sizes, a request or a page would be spooled to a temporary file.
            inbuf_overflow=sys.maxsize,
            outbuf_overflow=sys.maxsize,
        )
    except OSError as error:
        hint = "choose another with --port, or give --port 0 for any that is free"
        raise refusal(f"cannot listen on port {port}: {error.strerror}", hint=hint) from None
    pool.keep_one_ready()
    return server, f"http://{guards.LOOPBACK}:{server.effective_port}/"
