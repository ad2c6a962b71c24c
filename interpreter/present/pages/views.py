"""The pages for reading the rules, auditing an amount and comparing two versions."""

from flask import Response, abort

from ...analysis.amending.preview import preview
from ...analysis.browse.history import history
from ...analysis.browse.provisions import provisions
from ...analysis.browse.references import References
from ...analysis.views.amount_summary import overview
from ...analysis.views.diff_summary import DiffSummary, contrast
from ...analysis.views.input_rows import input_rows
from ...facts.source import Facts
from ...language.diagnostics import WemrulesError
from ...timeline.model import is_within
from ..figures import by_chapter
from ..layouts.account import account_section
from ..layouts.amount import amount_breakdown, amount_headlines
from ..layouts.diff import diff_breakdown, diff_headlines, redlines_of_diff
from ..layouts.preview import instrument_blocks
from .routes import AUDIT, COMPARE, route
from .visits import Visit

_MOST_VALUES = 10


@route("/", "at", "q")
@route("/rules", "at", "q")
def rules(visit: Visit) -> Response:
    held = visit.attempt(lambda: visit.rules)
    found = held and visit.attempt(lambda: provisions(visit["q"].strip() or None, rules=held))
    moment = (visit["at"].strip() or visit.bench.book.at) if held else ""
    return visit.page("rules.html", moment=moment, chapters=by_chapter(found or ()))


@route("/rules/<path:clause>", "at")
def clause(visit: Visit, clause: str) -> Response:
    held = visit.rules
    try:
        found = provisions(clause, rules=held)
    except WemrulesError:
        abort(404)
    own = next((each for each in found if each.clause == clause), None) or abort(404)
    editions = history(clause, rules=held) if own.status != "not held" else []
    return visit.page(
        "clause.html",
        own=own,
        parents=[
            each
            for each in provisions(rules=held)
            if is_within(clause, each.clause) and each.clause != clause
        ],
        parts=[each for each in found if is_within(each.clause, clause) and each.clause != clause],
        editions=[each for each in editions if each.revision.clause == clause],
        findings=[each for each in visit.bench.findings if each.clause == clause],
        references=References(held),
        workable=[each for each in visit.bench.book.amounts if each.clause == clause],
        can_draft=clause in visit.bench.editable,
    )


@route("/instrument/<path:name>", "effects")
def instrument(visit: Visit, name: str) -> Response:
    own = visit.instrument(name)
    visit.moment = own.commences
    worked = (
        visit.attempt(lambda: preview(name, visit.facts, rules=visit.rules)) if visit["effects"] else None
    )
    found = worked or preview(name, rules=visit.rules)
    blocks = [*instrument_blocks(found), account_section(found.account)]
    return visit.page("instrument.html", own=own, preview=found, blocks=blocks)


@route("/audit", *AUDIT)
def audit(visit: Visit) -> Response:
    visit.given["amount"] = visit.amount
    found = visit.attempt(
        lambda: overview(visit.question(visit.amount), visit.rules, full=bool(visit["full"]))
    )
    # Over a longer run there is no one date to read a clause at.
    visit.moment = found.begins if found and found.derivation else ""
    return visit.page(
        "audit.html",
        found=found,
        headlines=found and amount_headlines(found),
        breakdown=found and amount_breakdown(found),
    )


@route("/input", "name", "key")
def input_row(visit: Visit) -> Response:
    found = input_rows(visit["name"], visit.given.get("key", []), visit.facts, visit.rules)
    return visit.page("input.html", found=found)


@route("/compare", *COMPARE)
def compare(visit: Visit) -> Response:
    before, after = visit["before"], visit["after"]
    if not before and not after and (dated := visit.bench.book.dated):
        before, after = dated[0].eve, dated[-1].outset
    visit.given |= {"amount": visit.amount, "before": before, "after": after}
    found = visit.attempt(lambda: diff_summary(visit, None))
    return visit.page(
        "compare.html",
        found=found,
        breakdown=found and [*diff_headlines(found), *diff_breakdown(found, _MOST_VALUES)],
        last=found and [redlines_of_diff(found), account_section(found.main.account)],
    )


def diff_summary(visit: Visit, revised: Facts | None) -> DiffSummary:
    compared = visit.comparison(revised)
    return contrast(compared, compared.diff(full=bool(visit["full"])))
