"""The pages for revised facts and for compliance."""

import io

from attrs import evolve
from flask import Response

from ...analysis.checking.comply import Compliance, comply
from ...analysis.views.requirement_trace import trace_requirement
from ...analysis.views.revision_effect import revision_effect
from ..compliance import COLUMNS, compliance_rows
from ..document import blocks as b
from ..layouts.account import account_section
from ..layouts.compliance import compliance_document
from ..layouts.diff import diff_breakdown, diff_headlines, redlines_of_diff, sides
from ..layouts.revision_effect import effect_blocks
from ..layouts.revisions import REVISED_INPUT, REVISED_ROW
from ..records import write_csv
from . import views
from .downloads import attachment, document_file, of_amount, of_working, revised_path
from .routes import AUDIT, COMPARE, KEYS, View, route
from .visits import Visit

_MOST_VALUES = 20
_COMPLY = "clause", "from", "to", KEYS


@route("/revised", *COMPARE)
def revised(visit: Visit) -> Response:
    visit.given["amount"] = visit.amount
    facts = visit.bench.revised
    found = visit.attempt(lambda: views.diff_summary(visit, facts)) if facts else None
    if found is None:
        return visit.page("revised.html", found=None)
    main = found.main
    blocks = [
        b.Terms(sides(main.sides, main.facts)),
        *diff_headlines(found),
        *diff_breakdown(found, _MOST_VALUES),
    ]
    last = [
        redlines_of_diff(found),
        account_section(main.original_account, "Account of the original facts"),
        account_section(main.account, "Account of the revised facts"),
    ]
    return visit.page("revised.html", found=found, blocks=blocks, last=last)


@route("/revised/moved", "amount", "before", "after", "from", "to", REVISED_INPUT, REVISED_ROW, KEYS)
def revision(visit: Visit) -> Response:
    compared, step, row = visit.comparison(visit.bench.revised), visit[REVISED_INPUT], visit[REVISED_ROW]
    found = visit.attempt(lambda: revision_effect(compared, step, row))
    blocks = found and list(effect_blocks(found))
    return visit.page("revision.html", found=found, blocks=blocks, step=step, row=row)


@route("/revised/input", "name", "key", view=views.input_row)
@route("/revised/audit", *AUDIT, view=views.audit)
@route("/revised/audit/report.<any(html, xlsx):form>", *AUDIT, view=of_amount)
@route("/revised/audit/working.xlsx", *AUDIT, view=of_working)
def on_revised_facts(visit: Visit, view: View, **named: str) -> Response:
    bench = visit.bench
    visit.bench = evolve(bench, facts=bench.revised, facts_path=revised_path(visit), revised_path=None)
    return view(visit, **named)


def _complied(visit: Visit) -> Compliance:
    return comply(
        visit.facts, visit["clause"].strip() or None, rules=visit.rules, **visit.selection.arguments()
    )


@route("/comply", *_COMPLY)
def compliance(visit: Visit) -> Response:
    return visit.page("comply.html", document=visit.attempt(lambda: compliance_document(_complied(visit))))


@route("/comply/subject", "requirement", "subject", "from", "to", KEYS)
def requirement(visit: Visit) -> Response:
    traced = trace_requirement(visit.question(visit["requirement"]), visit["subject"], visit.rules)
    return visit.page("requirement.html", traced=traced, account=account_section(traced.account))


@route("/comply/report.<any(html, xlsx, csv):form>", *_COMPLY)
def compliance_file(visit: Visit, form: str) -> Response:
    found, name = _complied(visit), f"compliance.{form}"
    if form == "csv":
        write_csv(COLUMNS, compliance_rows(found), text := io.StringIO())
        return attachment(text.getvalue().encode(), name)
    return document_file(visit, compliance_document(found), name)
