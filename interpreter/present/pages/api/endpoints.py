"""The JSON API: a body holds a Python function's arguments, and the reply is the command's JSON."""

import io
import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from flask import Flask, Response, abort, request

from ....analysis.amending.preview import preview
from ....analysis.browse.provisions import Provision, provisions
from ....analysis.checking.comply import comply
from ....analysis.compare.diff import diff
from ....analysis.running.explain import explain
from ....analysis.running.run import run
from ....language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal
from ....runtime import progress
from ....runtime.json_values import as_json
from ....runtime.options import naming_flags
from ....timeline.resolving.drafts import Draft
from ....timeline.selection import chosen_further, timeline_of
from ...compliance import compliance_data
from ...diffs import write_diff
from ...explanation import explanation_data, quoted_words
from ...layouts.totals import totals_data
from ...previews import preview_rows
from ...records import DataWriter, data_writer, records_data, with_context
from .. import guards
from ..visits import Bench
from .arguments import openapi_document, read_arguments

# Makes a response from the files as they now are. The bytes tell one question from another.
Maker = Callable[[Callable[[Bench], Response], bytes], Response]
_ROOT, _JSON, _BODY = f"{guards.API}v1/", "application/json", "wemrules.body"
_ENDPOINTS: dict[str, tuple[Callable[..., Any], Callable[[Any], DataWriter]]] = {
    "rules": (provisions, partial(records_data, kind=Provision)),
    "run": (run, totals_data),
    "explain": (explain, lambda found: explanation_data(found, quoted_words(found))),
    "diff": (diff, lambda found: partial(write_diff, found)),
    # The command uses the solver unless it is told not to.
    "preview": (
        partial(preview, solver=True),
        lambda found: data_writer(*preview_rows(found), found.to_dict),
    ),
    "comply": (comply, compliance_data),
}
_FAILURES = {
    403: "the API answers only programs on this machine, at the address that `serve` printed",
    404: f"there is no such address; {_ROOT}openapi.json lists them",
    405: f"this address does not take that method; {_ROOT}openapi.json lists those that it takes",
    413: f"the body is larger than the limit of {guards.MOST_BODY_BYTES:,} bytes",
    415: f"the body must be JSON, sent with the header Content-Type: {_JSON}",
    503: "the work ended without an answer, perhaps for want of memory",
}


def add_api(app: Flask, made: Maker) -> None:
    for name in _ENDPOINTS:
        methods = ["GET", "POST"] if name == "rules" else ["POST"]
        app.add_url_rule(_ROOT + name, f"api {name}", partial(_answer, name, made), methods=methods)
    app.add_url_rule(f"{_ROOT}openapi.json", "api", lambda: Response(openapi_document(), mimetype=_JSON))
    app.after_request(_failure_as_json)


def _answer(name: str, made: Maker) -> Response:
    # A worker process is given the environment, and not the body's stream.
    if _BODY not in request.environ:
        request.environ[_BODY] = _body().decode("latin-1")
    body = request.environ[_BODY].encode("latin-1")
    if request.method == "POST" and request.args:
        return _refused(400, Diagnostic("a POST takes its arguments in its body, and not in its address"))
    try:
        return made(partial(_reply, name, body), body)
    except WemrulesError as error:
        return _refused(503, *error.diagnostics)


def _body() -> bytes:
    if request.method != "POST":
        given = request.args.lists()
        return json.dumps({name: each[0] if len(each) == 1 else each for name, each in given}).encode()
    if (request.content_length or 0) > guards.MOST_BODY_BYTES:
        abort(413)
    # No other site can send this type without first asking leave, which it is never given.
    if request.mimetype != _JSON:
        abort(415)
    return request.get_data()


def _reply(name: str, body: bytes, bench: Bench) -> Response:
    # The reply is the command's, so its warnings name flags. A refusal is made again, to name arguments.
    with suppress(WemrulesError), naming_flags():
        return _result(name, read_arguments(name, body), bench)
    listening = progress.doubts.set({})
    try:
        return _result(name, read_arguments(name, body), bench)
    except WemrulesError as error:
        return _refused(400, *error.diagnostics, *(progress.doubts.get() or ()))
    finally:
        progress.doubts.reset(listening)


def _result(name: str, given: dict[str, Any], bench: Bench) -> Response:
    choice = given.get("rules") or {}
    if choice.get("rules_at") and given.get("before") and given.get("after"):
        raise refusal("`before` and `after` choose the rules, so `rules_at` would do nothing")
    drafts = [Draft(**each) for each in choice.pop("drafts", ())]
    given["rules"] = rules = chosen_further(bench.rules, drafts=drafts, **choice)
    if "amendment" in given:
        given["amendment"] = _amendment(
            given["amendment"], [a.id for a in timeline_of(rules).library.amendments]
        )
    if isinstance(given.get("revised"), bool):
        if given["revised"] and bench.revised is None:
            raise refusal("the server holds no revised facts", hint="send their tables as `revised`")
        given["revised"] = bench.revised if given["revised"] else None
    if name == "rules":
        headers = {"Wemrules-Diagnostics": json.dumps(as_json(list(timeline_of(rules).unmade_drafts())))}
    elif "facts" in given:
        headers = {"Wemrules-Facts": "none" if given["facts"] is None else "request"}
    elif bench.facts is None and name != "preview":
        raise refusal("the server holds no facts", hint="send their tables as `facts`")
    else:
        given["facts"] = bench.facts
        held = "server" if bench.facts_path else "synthetic example" if bench.facts else "none"
        headers = {"Wemrules-Facts": held}
    function, data = _ENDPOINTS[name]
    result, out = function(**given), io.StringIO()
    with_context(data(result), result, rules)("json", out)
    return Response(out.getvalue(), headers=headers, mimetype=_JSON)


def _amendment(given: str | dict[str, str], ids: list[str]) -> str | Draft:
    """Any text but an id, `preview` would open as a file."""
    if isinstance(given, dict):
        return Draft(**given)
    if given not in ids:
        hint = 'send a draft as {"text": "its YAML"}, and never as a path; for an id, '
        raise refusal(f"there is no amendment '{given[:100]}'", hint=hint + choose_from(given, ids))
    return given


def _refused(status: int, *found: Diagnostic) -> Response:
    return Response(json.dumps({"diagnostics": as_json(found)}, indent=2) + "\n", status, mimetype=_JSON)


def _failure_as_json(response: Response) -> Response:
    """The guards and the router answer with text or a page."""
    status = response.status_code
    if request.path.startswith(guards.API) and status >= 400 and not response.is_json:
        reason = _FAILURES.get(
            status, "this is a fault in wemrules; the terminal that started it has the details"
        )
        response.set_data(_refused(status, Diagnostic(reason)).get_data())
        response.content_type = _JSON
    return response
