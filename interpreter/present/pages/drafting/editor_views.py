"""The list of drafts, and the editor. Its forms and its YAML are two views of one text."""

import json
from contextlib import suppress
from urllib.parse import quote

from flask import Response, jsonify, request

from ....analysis.views import draft_text
from ....analysis.views.draft_text import PROVISIONS
from ....analysis.views.editing import OUTERMOST, at_field, names_brought, open_points, try_draft
from ....analysis.views.yaml_edits import KeyPath, plain, root_of, without
from ....language.diagnostics import WemrulesError, did_you_mean, refusal
from ....timeline.findings import ACKNOWLEDGEABLE, UNUSED
from ....timeline.selection import timeline_of
from ...figures import by_chapter
from ...layouts.account import account_section, estimate_blocks
from ...layouts.preview import trial_blocks
from ..downloads import attachment
from ..routes import action, route
from ..visits import Visit
from .desk import FIELDS, TOOLS, Desk, key_path, typed

# An address may also start a draft from one clause. `yaml` marks these as pages of a draft.
_ONE_CLAUSE = "clause", "formula", "summary", "commences", "amount", "yaml"


@route("/draft", *_ONE_CLAUSE)
@route("/draft/widen", *_ONE_CLAUSE)
def start(visit: Visit) -> Response:
    if visit["clause"]:
        return _editor(visit, _of_one_clause(visit), "draft.html")
    project, titles = visit.bench.project, {}
    for name in project.drafts() if project else ():
        titles[name] = ""
        with suppress(WemrulesError, KeyError):
            titles[name] = root_of(visit.project.read("drafts", f"{name}.yaml")[0]).mapping()["title"].text()
    return visit.page("drafts.html", titles=titles, choices=by_chapter(visit.bench.editable.values()))


@route("/draft/result", *_ONE_CLAUSE)
def one_clause_result(visit: Visit) -> Response:
    return _editor(visit, _of_one_clause(visit), "trial.html")


@route("/draft/download", *_ONE_CLAUSE)
def one_clause_file(visit: Visit) -> Response:
    text = _of_one_clause(visit).yaml
    if faults := try_draft(text, None, visit.rules, visit.bench.book, "").faults:
        return visit.page("error.html", headline="Mend the draft before you download it", faults=faults)
    return attachment(text.encode(), f"{draft_text.id_of(text)}.yaml")


def _of_one_clause(visit: Visit) -> Desk:
    desk, choices, clause = Desk(visit), visit.bench.editable, visit["clause"]
    if clause not in choices:
        hint = did_you_mean(clause, choices)
        raise refusal(f"'{clause}' is not a clause in force with a formula", hint=hint)
    blank = desk.blank("", f"Amends {clause}", " ".join(visit["commences"].split()))
    desk.yaml, _ = draft_text.with_change(blank, "replace", clause, visit.rules)
    for name in ("summary", "formula"):
        if name in visit.given:
            desk.yaml = draft_text.with_field(desk.yaml, [PROVISIONS, clause, name], typed(name))
    return desk


@route("/draft/edit", *FIELDS, template="draft.html")
@route("/draft/edit/result", *FIELDS, template="trial.html")
def editor(visit: Visit, template: str) -> Response:
    return _editor(visit, Desk(visit), template)


def _editor(visit: Visit, desk: Desk, template: str) -> Response:
    bench, parts = visit.bench, None
    if typed("view") != "yaml":
        with suppress(WemrulesError):
            if (root := root_of(desk.yaml)).mapping():
                parts = plain(root)
    # A saved draft must open however slow its effect is, so the page asks for that afterwards.
    is_deferred = template == "draft.html" and bool(desk.name) and "_table" not in request.args
    try:
        facts, unread = None if is_deferred else desk.facts(), None
    except WemrulesError as error:
        facts, unread = None, error.diagnostics
    trial = try_draft(desk.yaml, facts, bench.rules, bench.book, desk.amount)
    blocks, found = [], trial.preview
    if found and (found.revisions or found.declarations):
        own = trial_blocks(found, unread or trial.obstacles)
        blocks = [*estimate_blocks(found.account), *own, account_section(found.account)]
    return visit.page(
        template,
        desk=desk,
        parts=parts,
        is_deferred=is_deferred,
        preview=found,
        errors=[at_field(each, desk.yaml, in_forms=bool(parts)) for each in trial.faults],
        blocks=blocks,
        points=open_points(found, bench.rules) if found else [],
        brought=names_brought(desk.yaml, bench.rules, bench.names),
        schema=timeline_of(bench.rules).schema,
        changes=draft_text.CHANGES,
        acknowledgeable=ACKNOWLEDGEABLE,
        unused=UNUSED,
        outermost=OUTERMOST,
    )


@action("/draft/keep")
def keep(visit: Visit) -> Response:
    """The editor posts here whenever its user pauses."""
    (desk := Desk(visit)).save()
    return jsonify(draft=desk.name, version=desk.version)


@action("/draft/delete")
def delete(visit: Visit) -> Response:
    Desk(visit).delete()
    return visit.redirect("/draft")


@route("/draft/change", *FIELDS)
@action("/draft/change")
def change(visit: Visit) -> Response:
    """If the change is refused, the draft is shown as it was sent, with the reason."""

    def work() -> Response:
        desk = Desk(visit)
        path = _change(visit, desk)
        if request.method == "POST":
            desk.save()
        else:
            desk.name = ""
        given = {**desk.given, "view": typed("view")}
        return visit.redirect("/draft/edit", given, quote(json.dumps(path)) if path else "")

    return visit.attempt(work) or editor(visit, "draft.html")


def _change(visit: Visit, desk: Desk) -> KeyPath:
    """Does what the form asks, and gives the part of the draft to go to."""
    own = {name: " ".join(typed(name).split()) for name in TOOLS}
    if own["remove"]:
        path = key_path(typed("remove"))
        desk.yaml = without(desk.yaml, path, least=2 if path[0] == PROVISIONS else 1)
    if own["tick"] or own["untick"] or own["acknowledge"]:
        _tick(desk, own)
        return ["acknowledges"]
    if own["replace"]:
        own |= {"do": "change", "change": "replace", "clause": own["replace"], "number": ""}
    match own["do"]:
        case "start":
            desk.yaml = desk.blank(own["id"], own["title"], own["commences"])
        case "value":
            desk.yaml = draft_text.with_value(desk.yaml, own["list"], own["value"])
            return ["enumerations"]
        case "column":
            column = (own[name] for name in ("table", "column", "unit", "meaning"))
            desk.yaml = draft_text.with_column(desk.yaml, *column)
            return ["tables", own["table"]]
        case "table":
            schema = timeline_of(visit.rules).schema
            chosen = (own[name] for name in ("each", "and_each") if own[name] in schema.keys)
            keys = {key: schema.type_text(schema.keys[key]) for key in chosen}
            desk.yaml = draft_text.with_table(desk.yaml, own["table"], keys, own["meaning"])
            return ["tables", own["table"]]
        case _ if own["change"]:
            desk.yaml, clause = draft_text.with_change(
                desk.yaml, own["change"], own["clause"], visit.rules, own["number"]
            )
            return [PROVISIONS, clause]
    return []


def _tick(desk: Desk, own: dict[str, str]) -> None:
    """The last tick of a finding acknowledges it in the draft itself, with the reason for each clause."""
    desk.ticks.pop(own["untick"], None)
    kind, _, about = own["acknowledge"].partition(": ")
    reason = own["reason"]
    if own["tick"] and reason:
        desk.ticks[own["tick"]], reason = reason, ""
    elif not (reason or own["untick"] or own["do"] == "record"):
        raise refusal("give the reason for leaving this as it is")
    if kind:
        clauses: dict[str, list[str]] = {}
        for key, why in desk.ticks.items():
            if key.startswith(f"{about}: "):
                clauses.setdefault(why.rstrip("."), []).append(key.partition(": ")[2])
        reasons = [f"{', '.join(named)}: {why}." for why, named in clauses.items()]
        if reason:
            reasons.append(f"The rest: {reason}" if reasons else reason)
        desk.yaml = draft_text.with_acknowledgement(desk.yaml, kind, about, " ".join(reasons))
