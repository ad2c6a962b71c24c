"""What every view of the workbench needs: the rules and facts, and one request's address."""

import os
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from attrs import evolve, frozen
from flask import Response, abort, request
from werkzeug.exceptions import HTTPException

from ...analysis.browse.provisions import Provision, provisions
from ...analysis.checking.check import check
from ...analysis.compare.versions import Question
from ...analysis.scope.arguments import Selection
from ...analysis.views.completions import Completion, completions
from ...analysis.views.diff_summary import Comparison
from ...analysis.views.outline import Instrument, Outline, example_tables, held_at, outline
from ...analysis.views.typed_facts import facts_of
from ...facts.source import Facts, source_files
from ...facts.tables.statement import require_one_file
from ...language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal
from ...notices.folder import quoter
from ...runtime import progress
from ...runtime.project import STALE, Project
from ...timeline.findings import Finding
from ...timeline.selection import Rules, timeline_of
from ..writers.html import HtmlWriter
from . import guards
from .links import Given, address, parameter
from .rendering import render
from .routes import KEYS
from .tables import TABLE_PARAMETERS, LiveTables
from .workbench_links import WorkbenchLinks

T = TypeVar("T")
NEEDS_PROJECT = "the Facts page says how to open a project"
_REPEATABLE = "key", "rival"


@frozen(kw_only=True)
class Bench:
    """What is open. `facts_path` is None for the rulebook's synthetic example, if it has one.

    Attributes:
        editable: The provisions in force that have a formula, by clause.
        statements: Each one's path, by the name that an address may use for it.
        opened: When its files began to be read, in nanoseconds.
        read_at: The time of day at which its files were found to have changed, if they have.
    """

    rules: Rules
    book: Outline
    findings: tuple[Finding, ...]
    facts: Facts | None
    facts_path: str | None
    editable: Mapping[str, Provision]
    names: Sequence[Completion]
    revised: Facts | None
    revised_path: str | None
    statements: Mapping[str, str]
    opened: int
    read_at: str = ""
    project: Project | None = None

    @property
    def facts_name(self) -> str:
        if self.project and self.facts_path:
            return f"{self.project.name}/facts"
        return Path(self.facts_path).resolve().name if self.facts_path else ""

    @property
    def revised_name(self) -> str:
        if self.project and self.revised_path:
            return f"{self.project.name}/revised"
        return Path(self.revised_path).resolve().name if self.revised_path else ""


def open_bench(
    rules: Rules,
    facts: str | None,
    revised: str | None = None,
    statements: Sequence[str] = (),
    *,
    since: int = 0,
    project: Project | None = None,
) -> Bench:
    """`since` is when the rules began to be read, if that was some time ago.

    A `project` takes the place of the facts, the revised facts and the statements.
    """
    opened = since or time.time_ns()
    if revised is not None and facts is None:
        raise refusal("--revised needs the facts that were revised", hint="give those with --facts")
    source = None if facts is None else Facts(facts)
    if facts is None and (tables := example_tables(rules)):
        source = facts_of(tables)
    second = None if revised is None else Facts(revised)
    for each in filter(None, (source, second)):
        source_files(each)  # refuses a path that holds no facts now, and not on every page
    for path in statements:
        require_one_file(path)
        if not os.path.isfile(path):
            raise refusal(f"there is no statement at {path}")
    names = Counter(Path(path).name for path in statements)
    bench = Bench(
        rules=rules,
        book=outline(rules),
        findings=check(rules=rules).findings,
        facts=source,
        facts_path=facts,
        editable={each.clause: each for each in provisions(rules=rules) if each.formula},
        names=completions(rules),
        opened=opened,
        revised=second,
        revised_path=revised,
        statements={p if names[Path(p).name] > 1 else Path(p).name: p for p in statements},
        project=project,
    )
    return with_project_files(bench)


def with_project_files(bench: Bench) -> Bench:
    """The project's files as they now are. One that is faulty is refused only by the pages that read it."""
    if (project := bench.project) is None:
        return bench
    facts = project.facts()
    revised = project.facts("revised") if facts else None
    example = example_tables(bench.rules)
    return evolve(
        bench,
        facts=Facts(facts) if facts else facts_of(example) if example else None,
        facts_path=facts,
        revised=Facts(revised) if revised else None,
        revised_path=revised,
        statements=project.statements(),
    )


class Visit:
    """One request. Nothing in its address is ever taken for a path."""

    most_upload_bytes, most_uploads = guards.MOST_UPLOAD_BYTES, guards.MOST_UPLOADS

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.given: dict[str, str | list[str]] = {}
        self.faults: tuple[Diagnostic, ...] = ()
        self.moment = ""
        self.is_drafting = False

    def read(self, parameters: Sequence[str]) -> None:
        """Any other parameter is refused, since a misspelt key would show the wrong total."""
        self.is_drafting = "yaml" in parameters  # the text of a whole draft
        keys = list(map(parameter, self.bench.book.keys)) if KEYS in parameters else []
        known = [name for name in parameters if name != KEYS] + keys
        for name, values in request.args.lists():
            if name in TABLE_PARAMETERS:
                continue
            if name not in known:
                raise refusal(f"this page takes no '{name}'", hint=choose_from(name, known))
            if name in (*keys, *_REPEATABLE):
                self.given[name] = [value for value in values if value]
            elif len(set(values)) > 1:
                raise refusal(f"the address gives '{name}' twice")
            else:
                self.given[name] = values[0]

    def __getitem__(self, name: str) -> str:
        """A parameter as it was typed, or ""."""
        return request.args.get(name, "")

    @property
    def project(self) -> Project:
        if self.bench.project is None:
            raise refusal("no project is open, so there is nowhere to keep this", hint=NEEDS_PROJECT)
        return self.bench.project

    def posted(self, name: str) -> str:
        """A field of the form that was posted, or "". A browser ends each line with a carriage return."""
        return request.form.get(name, "").replace("\r\n", "\n")

    def redirect(self, path: str, given: Given | None = None, anchor: str = "") -> Response:
        """The answer to a form, so that reloading the page does not post it again."""
        return Response(status=303, headers={"Location": address(path, given) + (anchor and f"#{anchor}")})

    @property
    def links(self) -> WorkbenchLinks:
        return WorkbenchLinks(
            book=self.bench.book,
            path=request.path,
            given=self.given,
            moment=self.moment,
            clauses=timeline_of(self.bench.rules).latest.provisions,
            is_drafting=self.is_drafting,
        )

    @property
    def facts(self) -> Facts:
        if self.bench.facts is None:
            raise refusal("there are no facts", hint="bring some in on the Facts page")
        return self.bench.facts

    def instrument(self, name: str) -> Instrument:
        """Anything but the id of an amendment, `preview` would open as a file."""
        return next((each for each in self.bench.book.instruments if each.id == name), None) or abort(404)

    @property
    def amount(self) -> str:
        return self["amount"] or self.bench.book.default_amount

    @property
    def rules(self) -> Rules:
        """Held at the date that the address gives, if any."""
        return held_at(self.bench.rules, self["at"])

    @property
    def selection(self) -> Selection:
        return Selection(
            start=self["from"].strip() or None, end=self["to"].strip() or None, only=self.links.narrowing
        )

    def question(self, amount: str) -> Question:
        return Question(amount, self.facts, self.selection)

    def comparison(self, revised: Facts | None) -> Comparison:
        before, after = (self.links.text(side) or None for side in ("before", "after"))
        return Comparison(self.question(self.amount), self.bench.rules, before, after, revised)

    def attempt(self, work: Callable[[], T]) -> T | None:
        """If the work is refused, the page still shows its form, with the reason."""
        listening = progress.doubts.set({})
        try:
            return work()
        except WemrulesError as error:
            self.faults = (*error.diagnostics, *(progress.doubts.get() or ()))
            return None
        finally:
            progress.doubts.reset(listening)

    def page(self, template: str, status: int = 200, **values: Any) -> Response:
        quoted = quoter(timeline_of(self.bench.rules).library)
        values.setdefault("faults", self.faults)
        tables = LiveTables(request.path, request.args)
        text = render(
            template,
            visit=self,
            bench=self.bench,
            book=self.bench.book,
            links=self.links,
            html=HtmlWriter(self.links, quoted, tables),
            quoted=quoted,
            **values,
        )
        if values["faults"] and status == 200:
            status = 409 if any(each.code == STALE for each in values["faults"]) else 400
        return tables.download or Response(text, status)

    def failure(self, error: HTTPException) -> Response:
        reasons = {
            404: "there is no such page",
            405: "this page saves nothing"
            if self.bench.project
            else "no project is open, so nothing is saved",
            413: f"nothing was saved, as the limit is {guards.MOST_UPLOAD_BYTES // 10**6} MB of files "
            f"or {guards.MOST_TYPED_BYTES // 10**6} MB of text",
            500: "this is a fault in wemrules; the terminal that started it has the details",
        }
        status = error.code or 500
        fault = Diagnostic(reasons.get(status, error.description or ""))
        return self.page("error.html", status, headline=error.name.capitalize(), faults=(fault,))
