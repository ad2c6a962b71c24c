"""Keeps the workbench to its own user: no other site may reach it, frame it or run in it."""

import io
from typing import IO, Any

from flask import Request, Response, abort, request

LOOPBACK, API = "127.0.0.1", "/api/"
# Without a project, a draft travels in its address, and only the API takes a body.
MOST_HEADER_BYTES, MOST_BODY_BYTES = 256_000, 2_000_000
MOST_UPLOAD_BYTES, MOST_UPLOADS, MOST_TYPED_BYTES = 250_000_000, 500, 20_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    # Under no-referrer, a browser would not say that a form came from here.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    # Neither facts nor drafts should be left in the browser's cache on disk.
    "Cache-Control": "no-store",
}


class LimitedRequest(Request):
    max_content_length = MOST_UPLOAD_BYTES
    max_form_memory_size = MOST_TYPED_BYTES
    max_form_parts = 10 * MOST_UPLOADS

    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        """Werkzeug would spool an upload to a file outside the project."""
        return io.BytesIO()


def refuse_strangers() -> None:
    """A site can point its own name at this machine, but it cannot forge these headers."""
    port, headers = request.environ["SERVER_PORT"], request.headers
    names = LOOPBACK, "localhost"
    hosts = [f"{name}:{port}" for name in names] + (list(names) if port == "80" else [])
    host = headers.get("Host", "").lower()
    is_own = host in hosts and headers.get("Origin", f"http://{host}").lower() == f"http://{host}"
    # Another site may link here, but may not load anything in the background.
    is_from_here = headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
    is_allowed = is_from_here or headers.get("Sec-Fetch-Dest") == "document"
    if request.path.startswith(API):
        # It changes nothing, and a program sends no Origin.
        is_allowed = is_from_here
    elif request.method == "POST" and request.url_rule:
        is_allowed = "Origin" in headers and headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
    if not (is_own and is_allowed):
        refused = f"The workbench answers only its own pages, at http://{hosts[0]}/\n"
        abort(Response(refused, 403, mimetype="text/plain"))


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
