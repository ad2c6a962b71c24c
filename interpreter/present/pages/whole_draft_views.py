"""The pages for a whole draft. Its text, its rivals and the rows that it is tried on are in the address."""

import io
import zipfile
from typing import Any

from attrs import evolve, frozen
from flask import Response

from ...analysis.amending.options import preview_options
from ...analysis.amending.preview import Preview, preview
from ...analysis.samples.inline_facts import Rows
from ...analysis.views import draft_text
from ...analysis.views.draft_text import TYPED, Added
from ...analysis.views.editing import EditOutcome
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
from ..document import blocks as b
from ..layouts.account import account_section
from ..layouts.options import options_document
from ..layouts.preview import trial_blocks
from ..reports import require_format
from .downloads import attachment, brief_for, report_bytes, scratch
from .links import address
from .visits import Visit

_KEPT = "yaml", "amount", "rows", "vary", "values"
# The fields beside each button that adds to the draft. They come with every press of any button.
_TOOLS = (
    *("do", "id", "title", "commences", "change", "clause", "number", "list", "value"),
    *("table", "column", "unit", "meaning", "replace", "acknowledge", "reason"),
)


@frozen(kw_only=True)
class Desk:
    """What the drafter has typed. `rows` are facts to use in place of those that are open."""

    yaml: str
    amount: str
    rows: str
    vary: str
    values: str
    rivals: list[str]

    @property
    def given(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _KEPT} | {"rival": self.rivals}

    @property
    def tables(self) -> dict[str, Rows]:
        return typed_tables(self.rows) if self.rows.strip() else {}

    @property
    def drafts(self) -> list[Draft]:
        others = (Draft(text, f"option {number}") for number, text in enumerate(self.rivals, 2))
        return [Draft(self.yaml, "option 1" if self.rivals else TYPED), *others]

    @property
    def varied(self) -> dict[str, list[str]]:
        if bool(self.vary) != bool(self.values):
            raise refusal("name a figure to vary, and give its values", hint="as in price, and 40, 60, 80")
        return {self.vary: self.values.split(",")} if self.vary else {}

    def facts(self, visit: Visit) -> Facts | None:
        return facts_of(self.tables) if self.rows.strip() else visit.bench.facts


def desk_of(visit: Visit, *others: str, narrows: bool = False) -> Desk:
    # A rulebook's key may have the name of a tool.
    texts = visit.read(*_KEPT, *(() if narrows else _TOOLS), *others, many=("rival",), narrows=narrows)
    yaml, amount, rows, vary, values = map(_unix, texts[: len(_KEPT)])
    visit.is_drafting = True
    return Desk(
        yaml=yaml if yaml.strip() else draft_text.blank_draft(visit.bench.rules),
        amount=amount,
        rows=rows,
        vary=vary.strip(),
        values=values.strip(),
        rivals=[_unix(each) for each in visit.given.get("rival", ()) if each.strip()],
    )


def _unix(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def editor(visit: Visit) -> Response:
    return _tried(visit, desk_of(visit), "whole_draft.html")


def result(visit: Visit) -> Response:
    return _tried(visit, desk_of(visit), "whole_trial.html")


def change(visit: Visit) -> Response:
    """If the addition is refused, the draft is shown as it was, with the reason."""
    desk = desk_of(visit)
    if added := visit.attempt(lambda: _added(visit, desk.yaml)):
        where = address("/draft/edit", evolve(desk, yaml=added[0]).given)
        return Response(status=303, headers={"Location": f"{where}#line-{added[1]}"})
    return _tried(visit, desk, "whole_draft.html")


def _added(visit: Visit, text: str) -> Added:
    own, rules = (
        {name: " ".join(str(visit.given.get(name, "")).split()) for name in _TOOLS},
        visit.bench.rules,
    )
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


def _tried(visit: Visit, desk: Desk, template: str) -> Response:
    bench = visit.bench
    try:
        facts, unread = desk.facts(visit), None
    except WemrulesError as error:
        facts, unread = None, error.diagnostics
    trial: EditOutcome = try_draft(desk.yaml, facts, bench.rules, bench.book, desk.amount)
    found, blocks = trial.preview, list[b.DocumentBlock]()
    if found:
        obstacles = unread or trial.obstacles
        _, *blocks = trial_blocks(found, obstacles)
        blocks = [*blocks, account_section(found.account)] if found.revisions or found.declarations else []
    findings = [*found.findings, *found.consequences] if found else []
    return visit.page(
        template,
        desk=desk,
        trial=trial,
        blocks=blocks,
        findings=[(each, clauses_named(each, found, bench.rules)) for each in findings] if found else [],
        unworked=_unworked(found) if found else [],
        brought=names_brought(desk.yaml, bench.rules, bench.names),
        faults=in_editor(visit.faults),
        schema=timeline_of(bench.rules).schema,
        changes=draft_text.CHANGES,
        acknowledgeable=ACKNOWLEDGEABLE,
        unused=UNUSED,
        outermost=OUTERMOST,
        typed=bool(desk.rows.strip()),
    )


def _unworked(found: Preview) -> list[str]:
    """Other money that the draft reaches, when just one amount was worked out."""
    if len(found.effects or ()) != 1 or not found.effects:
        return []
    return [
        each.amount for each in found.affected if each.is_money and each.amount != found.effects[0].amount
    ]


def _amounts(visit: Visit, desk: Desk) -> list[str]:
    """A figure that is varied may reach what the draft itself does not."""
    bench = visit.bench
    if not desk.amount and (desk.varied or desk.rivals):
        words = [
            each.preview for each in preview_options(desk.drafts, vary=desk.varied, rules=bench.rules).options
        ]
    else:
        words = [preview(each, rules=bench.rules) for each in desk.drafts]
    return amounts_for(words, bench.book, desk.amount) if desk.facts(visit) else []


def options(visit: Visit) -> Response:
    desk = desk_of(visit)

    def work() -> b.ResultDocument:
        if not desk.varied and not desk.rivals:
            raise refusal("there is only one option", hint="give a figure and its values, or another draft")
        amounts, rules = _amounts(visit, desk), visit.bench.rules
        found = preview_options(
            desk.drafts, desk.facts(visit), vary=desk.varied, rules=rules, amounts=amounts
        )
        own = options_document(found, is_page=True)
        note = f"Only {' '.join(amounts)} is worked out here. You can choose others beside the draft."
        blocks = [*own.blocks[:1], *[b.Paragraph(note, "aside")] * bool(amounts), *own.blocks[1:]]
        return evolve(own, blocks=[*blocks, account_section(found.account)])

    return visit.page("options.html", desk=desk, document=visit.attempt(work), typed=bool(desk.rows.strip()))


def save(visit: Visit) -> Response:
    """Unfinished work can be saved too, so that it is not lost."""
    desk = desk_of(visit)
    return attachment(desk.yaml.encode(), f"{draft_text.id_of(desk.yaml)}.yaml")


def report(visit: Visit, form: str) -> Response:
    """A zip holds the page with each draft, and any facts that are in no file, so that it can be verified."""
    desk = desk_of(visit)
    own_form, amounts = "html" if form == "zip" else form, _amounts(visit, desk)
    require_format(f"report.{own_form}", is_preview=not desk.rivals and not desk.varied)
    names = [draft_text.id_of(each.text) for each in desk.drafts]
    is_shared = len({name.lower() for name in names}) < len(names)
    with scratch() as folder:
        files = [folder / f"{name}{f'-{at}' * is_shared}.yaml" for at, name in enumerate(names, 1)]
        for file, each in zip(files, desk.drafts, strict=True):
            file.write_bytes(each.text.encode())
        brief = brief_for(visit, folder, visit.bench.rules, typed=desk.tables)
        found = preview_report(list(map(str, files)), desk.varied, next(iter(amounts), None), False, brief)
        content = report_bytes(found, folder, own_form)
        if form == "zip":
            with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                for path in sorted(path for path in folder.rglob("*") if path.is_file()):
                    archive.write(path, path.relative_to(folder))
            content = packed.getvalue()
        return attachment(content, f"{names[0]}.{form}")
