"""The pages for drafting. The whole of an edit is in the address, so the server keeps nothing of it."""

from flask import Response

from ...analysis.editing import Edit, edited, try_edit, unedited
from ...analysis.listing import Provision, provisions
from ...analysis.outline import Workable
from ...analysis.references import References
from ...language.diagnostics import did_you_mean, refusal
from .figures import by_chapter
from .visits import Visit

# Asks for what `preview` works by default, which can take several seconds.
OUTERMOST = "*"
_FIELDS = "clause", "formula", "summary", "commences", "amount"


def editor(visit: Visit) -> Response:
    clause, *_ = visit.read(*_FIELDS)
    if not clause:
        return visit.page("draft.html", choices=by_chapter(_editable(visit)), edit=None)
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
    disposition = {"Content-Disposition": f'attachment; filename="{made.name}"'}
    return Response(made.text, headers=disposition, mimetype="application/yaml")


def _tried(visit: Visit, template: str) -> Response:
    edit, bench = _edit(visit), visit.bench
    reached = _money_reached(visit, edit.clause)
    amount = str(visit.given.get("amount") or _first_to_work(reached, bench.book.default_amount))
    trial = try_edit(edit, bench.facts, bench.rules, "" if amount == OUTERMOST else amount)
    return visit.page(template, edit=edit, trial=trial, amount=amount, reached=reached, outermost=OUTERMOST)


def _editable(visit: Visit) -> list[Provision]:
    return [each for each in provisions(rules=visit.bench.rules) if each.formula]


def _edit(visit: Visit) -> Edit:
    choices, given = {each.clause: each for each in _editable(visit)}, visit.given
    clause = str(given.get("clause", ""))
    if clause not in choices:
        raise refusal(
            f"'{clause}' is not a clause in force with a formula", hint=did_you_mean(clause, choices)
        )
    start = unedited(clause, visit.bench.rules)
    formula = str(given.get("formula", start.formula)).replace("\r\n", "\n")
    return Edit(clause, formula, str(given.get("summary", start.summary)), str(given.get("commences", "")))


def _money_reached(visit: Visit, clause: str) -> list[Workable]:
    """The amounts of money that rest on the clause, nearest first."""
    money = {each.name: each for each in visit.bench.book.amounts if each.is_money}
    return [money[name] for name in References(visit.bench.rules).reach(clause) if name in money]


def _first_to_work(reached: list[Workable], usual: str) -> str:
    """One amount is enough to follow the typing: the rulebook's usual one, or else the nearest."""
    preferred = [each for each in reached if usual in (each.asked, each.name)] or reached
    return preferred[0].asked if preferred else OUTERMOST
