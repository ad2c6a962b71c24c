"""The pages for editing one clause. The whole of an edit is in the address."""

from flask import Response

from ...analysis.views.editing import Edit, edited, money_reached, try_edit
from ...analysis.views.whole_draft import OUTERMOST
from ...language.diagnostics import did_you_mean, refusal
from ...timeline.selection import timeline_of
from ..figures import by_chapter
from ..layouts.account import account_section
from ..layouts.preview import trial_blocks
from .downloads import attachment
from .links import address
from .routes import route
from .visits import Visit

_FIELDS = "clause", "formula", "summary", "commences", "amount"


@route("/draft", *_FIELDS)
def editor(visit: Visit) -> Response:
    if not visit["clause"]:
        return visit.page("draft.html", choices=by_chapter(visit.bench.editable.values()), edit=None)
    return result(visit, "draft.html")


@route("/draft/download", *_FIELDS)
def download(visit: Visit) -> Response:
    """A draft that is at fault is not given out, since no command would take it."""
    edit, rules = _edit(visit), visit.rules
    if faults := try_edit(edit, None, rules).faults:
        return visit.page("error.html", headline="Mend the draft before you download it", faults=faults)
    made = edited(edit, rules)
    return attachment(made.text.encode(), made.name)


@route("/draft/widen", *_FIELDS)
def widen(visit: Visit) -> Response:
    """The same edit, in the editor for a whole draft."""
    given = {"yaml": edited(_edit(visit), visit.rules).text, "amount": visit["amount"]}
    return Response(status=303, headers={"Location": address("/draft/edit", given)})


@route("/draft/result", *_FIELDS, template="trial.html")
def result(visit: Visit, template: str) -> Response:
    edit, bench = _edit(visit), visit.bench
    reached, first = money_reached(edit.clause, bench.rules, bench.book)
    amount = visit["amount"] or first or OUTERMOST
    trial = try_edit(edit, bench.facts, bench.rules, "" if amount == OUTERMOST else amount)
    found = trial.preview
    blocks = [*trial_blocks(found, trial.obstacles), account_section(found.account)] if found else []
    return visit.page(
        template, edit=edit, trial=trial, blocks=blocks, amount=amount, reached=reached, outermost=OUTERMOST
    )


def _edit(visit: Visit) -> Edit:
    choices, clause = visit.bench.editable, visit["clause"]
    if clause not in choices:
        raise refusal(
            f"'{clause}' is not a clause in force with a formula", hint=did_you_mean(clause, choices)
        )
    start = timeline_of(visit.rules).latest.provisions[clause]
    formula = str(visit.given.get("formula", start.wording.formula_text)).replace("\r\n", "\n")
    return Edit(clause, formula, str(visit.given.get("summary", start.summary)), visit["commences"])
