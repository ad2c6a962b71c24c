"""What every view of the workbench needs: the rules and facts, and one request's address."""

import os
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from attrs import frozen
from flask import Response, abort, request
from werkzeug.exceptions import HTTPException

from ...analysis.browse.provisions import Provision, provisions
from ...analysis.checking.check import check
from ...analysis.compare.versions import Question
from ...analysis.scope.arguments import Selection
from ...analysis.views.completions import Completion, completions
from ...analysis.views.outline import Instrument, Outline, example_facts, outline
from ...facts.source import Facts, source_files
from ...facts.tables.statement import require_one_file
from ...language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal
from ...notices.folder import quoter
from ...runtime import progress
from ...timeline.findings import Finding
from ...timeline.selection import Rules, timeline_of
from ..writers.html import HtmlWriter
from .links import DraftLinks, WorkbenchLinks, parameter
from .rendering import render

T = TypeVar("T")


@frozen(kw_only=True)
class Bench:
    """What is open. `facts_path` is None for the rulebook's synthetic example, if it has one.

    Attributes:
        statements: Each one's path, by the name that an address may use for it.
        opened: When its files began to be read, in nanoseconds.
        read_at: The time of day at which its files were found to have changed, if they have.
    """

    rules: Rules
    book: Outline
    findings: tuple[Finding, ...]
    facts: Facts | None
    facts_path: str | None
    left_out: tuple[str, ...]
    editable: tuple[Provision, ...]
    names: Sequence[Completion]
    revised: Facts | None
    revised_path: str | None
    statements: Mapping[str, str]
    opened: int
    read_at: str = ""

    @property
    def facts_name(self) -> str:
        return Path(self.facts_path).resolve().name if self.facts_path else ""

    @property
    def revised_name(self) -> str:
        return Path(self.revised_path).resolve().name if self.revised_path else ""


def open_bench(
    rules: Rules,
    facts: str | None,
    revised: str | None = None,
    statements: Sequence[str] = (),
    *,
    since: int = 0,
) -> Bench:
    """`since` is when the rules began to be read, if that was some time ago."""
    opened = since or time.time_ns()
    if revised is not None and facts is None:
        raise refusal("--revised needs the facts that were revised", hint="give those with --facts")
    source = example_facts(rules) if facts is None else Facts(facts)
    second = None if revised is None else Facts(revised)
    for each in filter(None, (source, second)):
        source_files(each)  # refuses a path that holds no facts now, and not on every page
    for path in statements:
        require_one_file(path)
        if not os.path.isfile(path):
            raise refusal(f"there is no statement at {path}")
    names = Counter(Path(path).name for path in statements)
    every = (each.id for each in timeline_of(rules).library.amendments)
    return Bench(
        rules=rules,
        book=outline(rules),
        findings=check(rules=rules).findings,
        facts=source,
        facts_path=facts,
        left_out=tuple(name for name in every if name not in rules.amendments),
        editable=tuple(each for each in provisions(rules=rules) if each.formula),
        names=completions(rules),
        opened=opened,
        revised=second,
        revised_path=revised,
        statements={p if names[Path(p).name] > 1 else Path(p).name: p for p in statements},
    )


class Visit:
    """One request. Nothing in its address is ever taken for a path."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.given: dict[str, str | list[str]] = {}
        self.faults: tuple[Diagnostic, ...] = ()
        self.moment = ""
        self.is_drafting = False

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
        if self.is_drafting:
            held = timeline_of(self.bench.rules).latest.provisions
            return DraftLinks(book=self.bench.book, path=request.path, given=self.given, clauses=held)
        return WorkbenchLinks(book=self.bench.book, path=request.path, given=self.given, moment=self.moment)

    @property
    def facts(self) -> Facts:
        if self.bench.facts is None:
            raise refusal("there are no facts", hint="start the workbench again with --facts PATH")
        return self.bench.facts

    def instrument(self, name: str) -> Instrument:
        """Anything but the id of an amendment, `preview` would open as a file."""
        return next((each for each in self.bench.book.instruments if each.id == name), None) or abort(404)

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
