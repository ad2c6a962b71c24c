"""The front page, and the pages for reading the rules, auditing an amount and comparing versions."""

from flask import Response, abort

from ...analysis.amending.preview import Preview, preview
from ...analysis.browse.history import history
from ...analysis.browse.provisions import provisions, search
from ...analysis.browse.references import References
from ...analysis.compare.changes import compared_scope
from ...analysis.views.amount_summary import overview
from ...analysis.views.diff_summary import DiffSummary, contrast
from ...analysis.views.input_rows import input_rows
from ...facts.source import Facts
from ...language.diagnostics import WemrulesError
from ...timeline.choices import choices
from ...timeline.model import is_within
from ...timeline.selection import timeline_of
from ..document import blocks as b
from ..figures import by_chapter
from ..layouts.account import account_section, estimate_blocks
from ..layouts.amount import amount_breakdown, amount_headlines
from ..layouts.diff import diff_breakdown, diff_headlines, gainers, redlines_of_diff
from ..layouts.preview import effect_section, instrument_blocks
from .routes import AUDIT, COMPARE, KEYS, route
from .visits import Visit

_MOST_VALUES = 10


@route("/", "at", "q")
def start(visit: Visit) -> Response:
    """An address with a date or a search is one that was bookmarked when this page held the rules."""
    return rules(visit) if visit["at"] or visit["q"] else visit.page("start.html")


@route("/rules", "at", "q")
def rules(visit: Visit) -> Response:
    held = visit.attempt(lambda: visit.rules)
    found = held and visit.attempt(lambda: search(visit["q"].strip() or None, held))
    moment = (visit["at"].strip() or visit.bench.book.at) if held else ""
    return visit.page("rules.html", moment=moment, found=found, chapters=by_chapter(found or ()))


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
        held=choices(timeline_of(held)).get("rules_at", ""),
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


@route("/amendments")
def amendments(visit: Visit) -> Response:
    return visit.page("amendments.html")


@route("/instrument/<path:name>", "effects", "from_commencement", "amount", KEYS)
def instrument(visit: Visit, name: str) -> Response:
    own = visit.instrument(name)
    visit.moment = own.commences

    def effect(by: list[str] | None = None) -> Preview:
        return preview(
            name,
            visit.facts,
            rules=visit.rules,
            from_commencement=bool(visit["from_commencement"]),
            amounts=visit["amount"] or (),
            only=visit.links.narrowing,
            by=by,
        )

    worked = visit.attempt(effect) if visit["effects"] else None
    found = worked or preview(name, rules=visit.rules)
    diff = worked.effects[0].diff if worked and worked.effects and visit["amount"] else None
    if diff is None:
        blocks = instrument_blocks(found)
    else:
        # One amount is followed down: first to its values that change, and then to their derivations.
        blocks = [b.Warnings(found.warnings), effect_section(found)]
        keys = list(compared_scope(diff.rows).own_keys)
        if any(diff.derivations):
            blocks.append(b.Section("The derivations, side by side", [b.SideBySide(diff)]))
            together = [b.SideBySide(each.diff) for each in found.since_day_before if each.diff]
            blocks.append(b.Section("The derivations, against the rules of the day before", together))
        elif keys != list(diff.by):
            values = [each.diff for each in effect(keys).effects or () if each.diff]
            blocks += [b.Section("Each value, largest change first", gainers(each)[:1]) for each in values]
    blocks = [*estimate_blocks(found.account), *blocks, account_section(found.account)]
    return visit.page("instrument.html", own=own, preview=found, blocks=blocks, diff=diff)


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
        breakdown=found
        and [
            *estimate_blocks(found.main.account),
            *diff_headlines(found),
            *diff_breakdown(found, _MOST_VALUES),
        ],
        last=found and [redlines_of_diff(found), account_section(found.main.account)],
    )


def diff_summary(visit: Visit, revised: Facts | None) -> DiffSummary:
    compared = visit.comparison(revised)
    return contrast(compared, compared.diff(full=bool(visit["full"])))
