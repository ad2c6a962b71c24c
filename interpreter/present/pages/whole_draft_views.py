"""The pages for a whole draft. Its text, its rivals and the rows that it is tried on are in the address."""

import io
import zipfile
from pathlib import Path

from attrs import evolve
from flask import Response

from ...analysis.amending.options import preview_options
from ...analysis.amending.preview import Preview, preview
from ...analysis.samples.inline_facts import Rows
from ...analysis.views import draft_text
from ...analysis.views.draft_text import TYPED, Added
from ...analysis.views.report import preview_report
from ...analysis.views.typed_facts import facts_of, typed_tables
from ...analysis.views.whole_draft import (
    OUTERMOST,
    amounts_for,
    clauses_named,
    in_editor,
    names_brought,
    try_draft,
)
from ...facts.source import Facts
from ...language.diagnostics import WemrulesError, refusal
from ...timeline.findings import ACKNOWLEDGEABLE, UNUSED
from ...timeline.resolving.drafts import Draft
from ...timeline.selection import timeline_of
from ..document.blocks import Paragraph, ResultDocument
from ..layouts.account import account_section
from ..layouts.options import options_document
from ..layouts.preview import trial_blocks
from ..reports import require_format
from .downloads import attachment, brief_for, report_bytes, scratch
from .links import address
from .routes import route
from .visits import Visit

KEPT = "yaml", "amount", "rows", "vary", "values"
# The fields beside each button that adds to the draft. They come with every press of any button.
TOOLS = (
    *("do", "id", "title", "commences", "change", "clause", "number", "list", "value"),
    *("table", "column", "unit", "meaning", "replace", "acknowledge", "reason"),
)
_FIELDS = *KEPT, *TOOLS, "rival"


class Desk:
    """What the drafter has typed. `rows` are facts to use in place of those that are open."""

    def __init__(self, visit: Visit) -> None:
        self.bench = visit.bench
        self.yaml, self.amount, self.rows, vary, values = (_unix(visit[name]) for name in KEPT)
        if not self.yaml.strip():
            self.yaml = draft_text.blank_draft(self.bench.rules)
        self.vary, self.values = vary.strip(), values.strip()
        self.rivals = [_unix(each) for each in visit.given.get("rival", ()) if each.strip()]
        self.has_rows = bool(self.rows.strip())
        self.given = {name: getattr(self, name) for name in KEPT} | {"rival": self.rivals}

    @property
    def tables(self) -> dict[str, Rows]:
        return typed_tables(self.rows) if self.has_rows else {}

    @property
    def drafts(self) -> list[Draft]:
        others = (Draft(text, f"option {number}") for number, text in enumerate(self.rivals, 2))
        return [Draft(self.yaml, "option 1" if self.rivals else TYPED), *others]

    @property
    def varied(self) -> dict[str, list[str]]:
        if bool(self.vary) != bool(self.values):
            raise refusal("name a figure to vary, and give its values", hint="as in price, and 40, 60, 80")
        return {self.vary: self.values.split(",")} if self.vary else {}

    def facts(self) -> Facts | None:
        return facts_of(self.tables) if self.has_rows else self.bench.facts

    def amounts(self) -> list[str]:
        """Those to work out. A figure that is varied may reach what the draft itself does not."""
        rules = self.bench.rules
        if not self.amount and (self.varied or self.rivals):
            words = [
                each.preview for each in preview_options(self.drafts, vary=self.varied, rules=rules).options
            ]
        else:
            words = [preview(each, rules=rules) for each in self.drafts]
        return amounts_for(words, self.bench.book, self.amount) if self.facts() else []


def _unix(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


@route("/draft/change", *_FIELDS)
def change(visit: Visit) -> Response:
    """If the addition is refused, the draft is shown as it was, with the reason."""
    desk = Desk(visit)
    if added := visit.attempt(lambda: _added(visit, desk.yaml)):
        text, line = added
        where = address("/draft/edit", desk.given | {"yaml": text})
        return Response(status=303, headers={"Location": f"{where}#line-{line}"})
    return editor(visit, "whole_draft.html")


def _added(visit: Visit, text: str) -> Added:
    own = {name: " ".join(visit[name].split()) for name in TOOLS}
    rules = visit.rules
    if own["replace"]:
        return draft_text.with_change(text, "replace", own["replace"], rules)
    if own["acknowledge"]:
        kind, _, clause = own["acknowledge"].partition(": ")
        return draft_text.with_acknowledgement(text, kind, clause, own["reason"])
    match own["do"]:
        case "start":
            text = draft_text.blank_draft(rules, own["id"], own["title"], own["commences"])
            return text, text.count("\n")
        case "value":
            return draft_text.with_value(text, own["list"], own["value"])
        case "column":
            return draft_text.with_column(text, own["table"], own["column"], own["unit"], own["meaning"])
        case _:
            return draft_text.with_change(text, own["change"], own["clause"], rules, own["number"])


@route("/draft/edit", *_FIELDS, template="whole_draft.html")
@route("/draft/edit/result", *_FIELDS, template="whole_trial.html")
def editor(visit: Visit, template: str) -> Response:
    bench, desk = visit.bench, Desk(visit)
    try:
        facts, unread = desk.facts(), None
    except WemrulesError as error:
        facts, unread = None, error.diagnostics
    trial = try_draft(desk.yaml, facts, bench.rules, bench.book, desk.amount)
    blocks, findings, unworked = [], [], []
    if found := trial.preview:
        if found.revisions or found.declarations:
            _, *rest = trial_blocks(found, unread or trial.obstacles)
            blocks = [*rest, account_section(found.account)]
        findings = [
            (each, clauses_named(each, found, bench.rules)) for each in (*found.findings, *found.consequences)
        ]
        unworked = _unworked(found)
    return visit.page(
        template,
        desk=desk,
        trial=trial,
        blocks=blocks,
        findings=findings,
        unworked=unworked,
        brought=names_brought(desk.yaml, bench.rules, bench.names),
        faults=in_editor(visit.faults),
        schema=timeline_of(bench.rules).schema,
        changes=draft_text.CHANGES,
        acknowledgeable=ACKNOWLEDGEABLE,
        unused=UNUSED,
        outermost=OUTERMOST,
    )


def _unworked(found: Preview) -> list[str]:
    """Other money that the draft reaches, when just one amount was worked out."""
    if not found.effects or len(found.effects) > 1:
        return []
    return [
        each.amount for each in found.affected if each.is_money and each.amount != found.effects[0].amount
    ]


@route("/draft/options", *_FIELDS)
def options(visit: Visit) -> Response:
    desk = Desk(visit)

    def work() -> ResultDocument:
        if not desk.varied and not desk.rivals:
            raise refusal("there is only one option", hint="give a figure and its values, or another draft")
        amounts = desk.amounts()
        found = preview_options(
            desk.drafts, desk.facts(), vary=desk.varied, rules=visit.rules, amounts=amounts
        )
        own = options_document(found, is_page=True)
        blocks = [*own.blocks, account_section(found.account)]
        if amounts:
            note = f"Only {' '.join(amounts)} is worked out here. You can choose others beside the draft."
            blocks.insert(1, Paragraph(note, "aside"))
        return evolve(own, blocks=blocks)

    return visit.page("options.html", desk=desk, document=visit.attempt(work))


@route("/draft/save", *_FIELDS)
def save(visit: Visit) -> Response:
    """Unfinished work can be saved too, so that it is not lost."""
    desk = Desk(visit)
    return attachment(desk.yaml.encode(), f"{draft_text.id_of(desk.yaml)}.yaml")


@route("/draft/report.<any(html, xlsx, docx, zip):form>", *_FIELDS)
def report(visit: Visit, form: str) -> Response:
    """A zip holds the page with each draft, and any facts that are in no file, so that it can be verified."""
    desk = Desk(visit)
    amounts = desk.amounts()
    own_form = "html" if form == "zip" else form
    require_format(f"report.{own_form}", is_preview=not desk.rivals and not desk.varied)
    names = [draft_text.id_of(each.text) for each in desk.drafts]
    is_shared = len({name.lower() for name in names}) < len(names)
    with scratch() as folder:
        files = []
        for number, (name, each) in enumerate(zip(names, desk.drafts, strict=True), 1):
            file = folder / (f"{name}-{number}.yaml" if is_shared else f"{name}.yaml")
            file.write_bytes(each.text.encode())
            files.append(str(file))
        brief = brief_for(visit, folder, desk.tables)
        found = preview_report(files, desk.varied, next(iter(amounts), None), False, brief)
        content = report_bytes(found, folder, own_form)
        if form == "zip":
            with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                for path in sorted(filter(Path.is_file, folder.rglob("*"))):
                    archive.write(path, path.relative_to(folder))
            content = packed.getvalue()
        return attachment(content, f"{names[0]}.{form}")
