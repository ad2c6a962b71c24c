"""The pages for editing one clause. The whole of an edit is in the address."""

from flask import Response

from ...analysis.views.editing import Edit, edited, money_reached, try_edit, unedited
from ...analysis.views.whole_draft import OUTERMOST
from ...language.diagnostics import did_you_mean, refusal
from ..figures import by_chapter
from ..layouts.account import account_section
from ..layouts.preview import trial_blocks
from .downloads import attachment
from .links import address
from .visits import Visit

_FIELDS = "clause", "formula", "summary", "commences", "amount"


def editor(visit: Visit) -> Response:
    clause, *_ = visit.read(*_FIELDS)
    if not clause:
        return visit.page("draft.html", choices=by_chapter(visit.bench.editable), edit=None)
    return _tried(visit, "draft.html")


def result(visit: Visit) -> Response:
    visit.read(*_FIELDS)
    return _tried(visit, "trial.html")


def download(visit: Visit) -> Response:
    """A draft that is at fault is not given out, since no command would take it."""
    visit.read(*_FIELDS)
    edit, rules = _edit(visit), visit.bench.rules
    if faults := try_edit(edit, None, rules).faults:
        return visit.page("error.html", headline="Mend the draft before you download it", faults=faults)
    made = edited(edit, rules)
    return attachment(made.text.encode(), made.name)


def widen(visit: Visit) -> Response:
    """The same edit, in the editor for a whole draft."""
    visit.read(*_FIELDS)
    given = {"yaml": edited(_edit(visit), visit.bench.rules).text, "amount": visit.given.get("amount", "")}
    return Response(status=303, headers={"Location": address("/draft/edit", given)})


def _tried(visit: Visit, template: str) -> Response:
    edit, bench = _edit(visit), visit.bench
    reached, first = money_reached(edit.clause, bench.rules, bench.book)
    amount = str(visit.given.get("amount") or first or OUTERMOST)
    trial = try_edit(edit, bench.facts, bench.rules, "" if amount == OUTERMOST else amount)
    found = trial.preview
    blocks = [*trial_blocks(found, trial.obstacles), account_section(found.account)] if found else []
    return visit.page(
        template, edit=edit, trial=trial, blocks=blocks, amount=amount, reached=reached, outermost=OUTERMOST
    )


def _edit(visit: Visit) -> Edit:
    choices, given = {each.clause: each for each in visit.bench.editable}, visit.given
    clause = str(given.get("clause", ""))
    if clause not in choices:
        raise refusal(
            f"'{clause}' is not a clause in force with a formula", hint=did_you_mean(clause, choices)
        )
    start = unedited(clause, visit.bench.rules)
    formula = str(given.get("formula", start.formula)).replace("\r\n", "\n")
    return Edit(clause, formula, str(given.get("summary", start.summary)), str(given.get("commences", "")))
