"""The pages for bringing in facts, revised facts and statements, and the forms that they post."""

from collections.abc import Collection
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from flask import Response, abort, request

from ....analysis.browse.survey import survey_facts
from ....analysis.running.run import run
from ....analysis.scope.resolve import open_facts
from ....facts.base.sources_file import EVERY_TABLE, SOURCES, STATEMENT
from ....facts.discovery.catalogue import Catalogue, settings_beside
from ....facts.source import Facts
from ....facts.tables.supplied import SUPPLIED
from ....language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal
from ....runtime.project import FileKind
from ....timeline.selection import timeline_of
from ....timeline.yaml_nodes import Problems
from .. import guards
from ..routes import action, route
from ..visits import Visit
from .matching import IGNORE, HeadingRow, Matching
from .settings_file import NO_REASON, SettingsFile, require_inside
from .sources import Upload, assign, uploads_in

_HOMES: dict[FileKind, str] = {"facts": "/facts", "revised": "/facts/revised", "statements": "/statements"}
_KIND = "/project/<any(facts, revised, statements):kind>"


@route("/facts", "amount", kind="facts")
@route("/facts/revised", "amount", kind="revised")
@route("/statements", kind="statements")
def brought_in(visit: Visit, kind: FileKind) -> Response:
    if (project := visit.bench.project) is None:
        return visit.page("no_project.html")
    names = list(project.statements()) if kind == "statements" else _data_files(visit, kind)
    versions = {name: visit.attempt(partial(project.version, kind, name)) for name in names}
    shown: dict[str, Any] = {"kind": kind, "home": _HOMES[kind], "versions": versions}
    if kind == "statements":
        return visit.page("statements.html", **shown)
    text, version = visit.attempt(partial(project.read, kind, SOURCES)) or ("", "")
    if visit.faults and SOURCES in project.names(kind):  # settings that cannot be shown can still be removed
        versions[SOURCES] = project.version(kind, SOURCES)
    found = visit.attempt(lambda: _findings(visit, kind)) if project.facts(kind) else None
    return visit.page("facts.html", found=found, text=text, text_version=version, **shown)


def _data_files(visit: Visit, kind: FileKind) -> list[str]:
    return [name for name in visit.project.names(kind) if name != SOURCES]


def _tables(visit: Visit) -> dict[str, str]:
    """The summary of each, by its name."""
    declared = timeline_of(visit.bench.rules).schema.tables
    return {name: each.summary for name, each in declared.items()} | {SUPPLIED: "Amounts that are given"}


def _uploads(visit: Visit, kind: FileKind) -> list[Upload]:
    return list(uploads_in(visit.project.folder / kind, _data_files(visit, kind)))


def _facts(visit: Visit, kind: FileKind) -> Facts:
    own = visit.bench.revised if kind == "revised" else visit.bench.facts_path and visit.bench.facts
    return own or Facts(visit.project.folder / kind)


def _errors(visit: Visit, facts: Facts, table: str) -> tuple[Diagnostic, ...]:
    timeline = timeline_of(visit.bench.rules)
    try:
        if table in timeline.schema.tables:
            open_facts(facts, timeline).facts.load([table])
    except WemrulesError as error:
        return error.diagnostics
    return ()


def _findings(visit: Visit, kind: FileKind) -> dict[str, object]:
    """Every problem of every table and, if they can all be read, those of working out an amount."""
    facts, tables, settings = _facts(visit, kind), _tables(visit), SettingsFile(visit.project, kind)
    survey = survey_facts(facts, rules=visit.bench.rules)
    read = {each.table: each for each in survey.tables}
    sources: dict[str, list[Upload]] = {}
    recognised: dict[Upload, str] = {}
    unread, original = {}, SettingsFile(visit.project, "facts") if kind == "revised" else None
    for upload in _uploads(visit, kind):
        own = [table for table in tables if upload.is_read_as(table, settings)]
        for table in own:
            sources.setdefault(table, []).append(upload)
        if not own and (table := next((x for x in read if str(upload) == read[x].source), "")):
            recognised[upload] = table
        elif not own and (upload.sheet or upload.file in survey.unread_files):
            before = (t for t in tables if original and upload.is_read_as(t, original))
            unread[upload] = next(before, upload.suggestion(tables))
    present = [table for table in tables if table in sources or table in read or settings.entry(table)]
    # A fault in a table that lists names is met again by each table that uses them.
    errors: dict[str, tuple[Diagnostic, str]] = {}
    for table in present:
        for each in () if table in read else _errors(visit, facts, table):
            errors.setdefault(each.text, (each, table))
    other_errors = [text for text in survey.errors if text not in errors]
    warnings, trial = list(survey.diagnostics), Problems()
    is_tried = bool(read and not survey.errors and visit.amount)
    if is_tried:
        with trial:
            warnings += run(visit.amount, facts, rules=visit.bench.rules).diagnostics
    return {
        "read": read,
        "present": present,
        "sources": sources,
        "unread": unread,
        "recognised": {each: table for each, table in recognised.items() if each.sheet},
        "absent": survey.absent_tables,
        "tables": tables,
        "errors": list(errors.values()),
        "other_errors": other_errors if present else [],
        "warnings": list({each.text: each for each in warnings}.values()) if present else [],
        "is_tried": is_tried,
        "trial": trial.found,
        "settings": settings,
    }


@action(f"{_KIND}/upload")
def upload(visit: Visit, kind: FileKind) -> Response:
    """None is saved unless all can be."""
    project, problems = visit.project, Problems()
    files = [(each.filename, each.read()) for each in request.files.getlist("files") if each.filename]
    if not 0 < len(files) <= guards.MOST_UPLOADS:
        raise refusal(f"choose from 1 to {guards.MOST_UPLOADS} files", hint="go back, and choose again")
    names = [name.casefold() for name, _ in files]
    have = {name.casefold(): name for name in project.names(kind)}
    for name, content in files:
        with problems:
            path = project.path(kind, name)
            if not content or names.count(name.casefold()) > 1:
                raise refusal(f"{name} is given twice" if content else f"{name} is empty")
            if (old := have.get(name.casefold())) and (old != name or path.read_bytes() != content):
                hint = "remove that one first, or give the new one another name"
                raise refusal(f"the project already has a different {old}", hint=hint)
            if name.lower().endswith((SOURCES, "sources.yml")):
                require_inside(content.decode(errors="replace"), name)
            elif kind == "statements":
                for other in {*project.statements(), *(each for each, _ in files)} - {name}:
                    if settings_beside(Path(other)) == settings_beside(Path(name)):
                        raise refusal(f"{name} and {other} would share their settings", hint="rename one")
    problems.raise_any()
    for name, content in files:
        project.write(kind, name, content)
    if kind == "statements" and len(files) == 1 and files[0][0] in project.statements():
        return visit.redirect("/statements/read", {"name": files[0][0]})
    return visit.redirect(_HOMES[kind])


@action(f"{_KIND}/remove")
def remove(visit: Visit, kind: FileKind) -> Response:
    project, name = visit.project, visit.posted("name")
    project.remove(kind, name, visit.posted("version"))
    if kind == "statements":  # or its units and totals would pass to the next of that name
        own = settings_beside(Path(name)).name
        project.remove(kind, own, project.version(kind, own))
    return visit.redirect(_HOMES[kind])


@action("/project/<any(facts, revised):kind>/assign")
def assign_tables(visit: Visit, kind: FileKind) -> Response:
    settings, uploads = SettingsFile(visit.project, kind), _uploads(visit, kind)
    rows = zip(*map(request.form.getlist, ("file", "sheet", "table")), strict=False)
    chosen = {Upload(file, sheet): _one_of(table, _tables(visit)) for file, sheet, table in rows if table}
    if gone := [each for each in chosen if each not in uploads]:
        raise refusal(f"the project no longer has {gone[0]}", hint="open the page again")
    assign(settings, uploads, chosen)
    settings.save(visit.posted("version"))
    return visit.redirect(_HOMES[kind])


def _one_of(name: str, known: Collection[str]) -> str:
    if name not in known:
        raise refusal(f"there is nothing called '{name}' here", hint=choose_from(name, known))
    return name


def _settings(visit: Visit, kind: FileKind) -> SettingsFile:
    statement = _one_of(visit["name"], visit.project.statements()) if kind == "statements" else ""
    return SettingsFile(visit.project, kind, statement)


def _matching(visit: Visit, kind: FileKind) -> Matching:
    table = STATEMENT if kind == "statements" else _one_of(visit["name"], _tables(visit))
    timeline = timeline_of(visit.bench.rules)
    return Matching(table, timeline.schema, timeline.library.layouts, _settings(visit, kind))


@route("/facts/read", "name", kind="facts")
@route("/facts/revised/read", "name", kind="revised")
@route("/statements/read", "name", kind="statements")
def how_it_is_read(visit: Visit, kind: FileKind) -> Response:
    """`name` is that of a table, or of a statement's file."""
    form, folder = _matching(visit, kind), visit.project.folder / kind
    source = {STATEMENT: folder / visit["name"]} if kind == "statements" else folder
    visit.attempt(lambda: form.look_at(Catalogue(source)))
    if kind == "revised":
        with suppress(WemrulesError):
            form.follow(_matching(visit, "facts"))
    faults = visit.faults or _errors(visit, _facts(visit, kind), form.table)
    return visit.page(
        "matching.html", form=form, kind=kind, home=_HOMES[kind], problems=faults, faults=(), IGNORE=IGNORE
    )


@action(f"{_KIND}/match", "name")
def match(visit: Visit, kind: FileKind) -> Response:
    form = _matching(visit, kind)
    if visit.posted("forget"):
        form.settings.entry(form.table).clear()
    else:
        posted = zip(*map(request.form.getlist, ("heading", "found", "role")), strict=False)
        values = {name[1:]: value for name, value in request.form.items() if name.startswith("/")}
        if any(path.partition("/")[0] in ("files", "") for path in values):
            abort(400)
        form.take([HeadingRow(heading, (), found, role) for heading, found, role in posted], values)
    form.settings.save(visit.posted("version"))
    if kind == "statements" and not visit.posted("forget"):
        return visit.redirect("/reconcile", {"statement": visit["name"]})
    return visit.redirect(_HOMES[kind])


@action(f"{_KIND}/acknowledge", "name")
def acknowledge(visit: Visit, kind: FileKind) -> Response:
    """`was` is the reason that the page showed. That is all that it could overwrite, so it is the version."""
    settings, code, reason = _settings(visit, kind), visit.posted("code"), visit.posted("reason").strip()
    reasons = settings.reasons(
        _one_of(visit.posted("table") or EVERY_TABLE, [*_tables(visit), STATEMENT, EVERY_TABLE])
    )
    if not reason and not visit.posted("withdraw"):
        raise refusal("a warning is acknowledged only with a reason", hint="go back, and say why it is meant")
    is_current = reasons.get(code, "") in (visit.posted("was"), NO_REASON)
    reasons[code] = reason
    if not reason and code in settings.shared("acknowledge"):
        settings.reasons(EVERY_TABLE)[code] = ""
    settings.save(settings.version if is_current else "older")
    if kind == "statements":
        return visit.redirect("/reconcile", {"statement": visit["name"]})
    return visit.redirect(_HOMES[kind], {"amount": visit.posted("amount")})


@action(f"{_KIND}/text", "name")
def save_text(visit: Visit, kind: FileKind) -> Response:
    name = settings_beside(Path(visit["name"])).name if kind == "statements" else SOURCES
    require_inside(visit.posted("text"), name, visit.project.read(kind, name)[0])
    visit.project.write(kind, name, visit.posted("text"), visit.posted("version"))
    return visit.redirect(_HOMES[kind])
