"""What every view of the workbench needs: the rules and facts, and one request's address."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from attrs import frozen
from flask import Response, request
from werkzeug.exceptions import HTTPException

from ...analysis.browse.provisions import Provision, provisions
from ...analysis.checking.check import check
from ...analysis.compare.versions import Question
from ...analysis.running.arguments import Selection
from ...analysis.views.outline import Outline, example_facts, outline
from ...facts.source import Facts, source_files
from ...language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal
from ...notices.folder import quoter
from ...runtime import progress
from ...timeline.findings import Finding
from ...timeline.selection import Rules, timeline_of
from ..writers.html import HtmlWriter
from .links import WorkbenchLinks, parameter
from .rendering import render

T = TypeVar("T")


@frozen
class Bench:
    """`facts_name` is "" for the rulebook's synthetic example. `facts` is None if it has none either."""

    rules: Rules
    book: Outline
    findings: tuple[Finding, ...]
    facts: Facts | None
    facts_name: str
    left_out: tuple[str, ...]
    editable: tuple[Provision, ...]


def open_bench(rules: Rules, facts: str | None) -> Bench:
    source = example_facts(rules) if facts is None else Facts(facts)
    if source is not None:
        source_files(source)  # refuses a path that holds no facts now, and not on every page
    every = (each.id for each in timeline_of(rules).library.amendments)
    left_out = tuple(name for name in every if name not in rules.amendments)
    name = "" if facts is None else Path(facts).resolve().name
    editable = tuple(each for each in provisions(rules=rules) if each.formula)
    return Bench(rules, outline(rules), check(rules=rules).findings, source, name, left_out, editable)


class Visit:
    """One request. Nothing in its address is ever taken for a path."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.given: dict[str, str | list[str]] = {}
        self.faults: tuple[Diagnostic, ...] = ()
        self.moment = ""

    def read(self, *names: str, many: tuple[str, ...] = (), narrows: bool = False) -> list[str]:
        """The value of each name. Any other is refused, since a misspelt key would show the wrong total."""
        many += tuple(map(parameter, self.bench.book.keys)) if narrows else ()
        for name, values in request.args.lists():
            if name not in (*names, *many):
                raise refusal(f"this page takes no '{name}'", hint=choose_from(name, (*names, *many)))
            if name in many:
                self.given[name] = [value for value in values if value]
            elif len(set(values)) > 1:
                raise refusal(f"the address gives '{name}' twice")
            else:
                self.given[name] = values[0]
        return [request.args.get(name, "") for name in names]

    @property
    def links(self) -> WorkbenchLinks:
        return WorkbenchLinks(book=self.bench.book, path=request.path, given=self.given, moment=self.moment)

    @property
    def facts(self) -> Facts:
        if self.bench.facts is None:
            raise refusal("there are no facts", hint="start the workbench again with --facts PATH")
        return self.bench.facts

    def question(self, amount: str, start: str, end: str) -> Question:
        return Question(
            amount, self.facts, Selection(start=start or None, end=end or None, only=self.links.narrowing)
        )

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
        shared = {"bench": self.bench, "book": self.bench.book, "links": self.links, "faults": self.faults}
        quoted = quoter(timeline_of(self.bench.rules).library)
        values = shared | {"html": HtmlWriter(self.links, quoted), "quoted": quoted} | values
        return Response(render(template, **values), 400 if values["faults"] and status == 200 else status)

    def failure(self, error: HTTPException) -> Response:
        reasons = {
            404: "there is no such page",
            405: "the workbench only shows things, and takes nothing but their addresses",
            500: "this is a fault in wemrules; the terminal that started it has the details",
        }
        status = error.code or 500
        fault = Diagnostic(reasons.get(status, error.description or ""))
        return self.page("error.html", status, headline=error.name.capitalize(), faults=(fault,))
