"""Keeps the workbench to its own user: no other site may reach it, frame it or run in it."""

from flask import Response, abort, request

LOOPBACK = "127.0.0.1"
# A draft travels in its address, so this is room for the longest formula. No request needs a body.
MOST_HEADER_BYTES, MOST_BODY_BYTES = 256_000, 1_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    # Neither facts nor drafts should be left in the browser's cache on disk.
    "Cache-Control": "no-store",
}


def refuse_strangers() -> None:
    """A site can point its own name at this machine, but it cannot forge these headers."""
    port, headers = request.environ["SERVER_PORT"], request.headers
    names = LOOPBACK, "localhost"
    hosts = [f"{name}:{port}" for name in names] + (list(names) if port == "80" else [])
    host = headers.get("Host", "").lower()
    is_own = host in hosts and headers.get("Origin", f"http://{host}").lower() == f"http://{host}"
    # Another site may link here, but may not load anything in the background.
    is_from_here = headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
    if not is_own or not (is_from_here or headers.get("Sec-Fetch-Dest") == "document"):
        refused = f"The workbench answers only its own pages, at http://{hosts[0]}/\n"
        abort(Response(refused, 403, mimetype="text/plain"))


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
