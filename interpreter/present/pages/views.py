"""The pages for reading the rules, auditing an amount and comparing two versions."""

from flask import Response, abort

from ...analysis.amending.preview import preview
from ...analysis.browse.history import history
from ...analysis.browse.provisions import provisions
from ...analysis.browse.references import References
from ...analysis.views.amount_summary import overview
from ...analysis.views.diff_summary import Comparison, DiffSummary, contrast
from ...analysis.views.input_rows import input_rows
from ...analysis.views.outline import held_at
from ...language.diagnostics import WemrulesError
from ...timeline.model import is_within
from ..figures import by_chapter
from ..layouts.account import account_section
from ..layouts.amount import amount_breakdown, amount_headlines
from ..layouts.diff import diff_breakdown, diff_headlines, redlines_of_diff
from ..layouts.preview import instrument_blocks
from .visits import Visit

_MOST_VALUES = 10


def rules(visit: Visit) -> Response:
    at, words = visit.read("at", "q")
    bench = visit.bench
    held = visit.attempt(lambda: held_at(bench.rules, at))
    found = held and visit.attempt(lambda: provisions(words.strip() or None, rules=held))
    moment = (at.strip() or bench.book.at) if held else ""
    return visit.page("rules.html", at=at, moment=moment, words=words, chapters=by_chapter(found or ()))


def clause(visit: Visit, clause: str) -> Response:
    (at,) = visit.read("at")
    held = held_at(visit.bench.rules, at)
    try:
        found = provisions(clause, rules=held)
    except WemrulesError:
        abort(404)
    own = next((each for each in found if each.clause == clause), None) or abort(404)
    editions = history(clause, rules=held) if own.status != "not held" else []
    in_force = provisions(rules=held)
    references = References(held)
    return visit.page(
        "clause.html",
        at=at,
        own=own,
        parents=[each for each in in_force if is_within(clause, each.clause) and each.clause != clause],
        parts=[each for each in found if is_within(each.clause, clause) and each.clause != clause],
        editions=[each for each in editions if each.revision.clause == clause],
        findings=[each for each in visit.bench.findings if each.clause == clause],
        references=references,
        workable=[each for each in visit.bench.book.amounts if each.clause == clause],
        can_draft=any(each.clause == clause for each in visit.bench.editable),
    )


def instrument(visit: Visit, name: str) -> Response:
    (effects,) = visit.read("effects")
    own = visit.instrument(name)
    rules, visit.moment = visit.bench.rules, own.commences
    worked = visit.attempt(lambda: preview(own.id, visit.facts, rules=rules)) if effects else None
    found = worked or preview(own.id, rules=rules)
    return visit.page(
        "instrument.html",
        own=own,
        preview=found,
        blocks=[*instrument_blocks(found), account_section(found.account)],
    )


def audit(visit: Visit) -> Response:
    amount, start, end, at, full = visit.read("amount", "from", "to", "at", "full", narrows=True)
    bench = visit.bench
    visit.given["amount"] = amount = amount or bench.book.default_amount
    found = visit.attempt(
        lambda: overview(visit.question(amount, start, end), held_at(bench.rules, at), full=bool(full))
    )
    # Over a longer run there is no one date to read a clause at.
    visit.moment = found.begins if found and found.derivation else ""
    return visit.page(
        "audit.html",
        amount=amount,
        start=start,
        end=end,
        at=at,
        full=full,
        found=found,
        headlines=found and amount_headlines(found),
        breakdown=found and amount_breakdown(found),
    )


def input_row(visit: Visit) -> Response:
    (name,) = visit.read("name", many=("key",))
    keys = visit.given.get("key", [])
    found = input_rows(name, keys, visit.facts, visit.bench.rules)
    return visit.page("input.html", name=name, keys=keys, found=found)


def compare(visit: Visit) -> Response:
    names = "amount", "before", "after", "from", "to", "full"
    amount, before, after, start, end, full = visit.read(*names, narrows=True)
    bench = visit.bench
    if not before and not after and (dated := bench.book.dated):
        before, after = dated[0].eve, dated[-1].outset
    amount = amount or bench.book.default_amount
    visit.given |= {"amount": amount, "before": before, "after": after}

    def work() -> DiffSummary:
        compared = Comparison(visit.question(amount, start, end), bench.rules, before or None, after or None)
        return contrast(compared, compared.diff(full=bool(full)))

    found = visit.attempt(work)
    return visit.page(
        "compare.html",
        found=found,
        breakdown=found and [*diff_headlines(found), *diff_breakdown(found, _MOST_VALUES)],
        account=found and account_section(found.main.account),
        redlines=found and redlines_of_diff(found),
        amount=amount,
        before=before,
        after=after,
        start=start,
        end=end,
        full=full,
    )
