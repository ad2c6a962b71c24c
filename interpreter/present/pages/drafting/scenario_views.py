"""What the solver finds that an amendment or a draft can do, and one of its scenarios worked through."""

from flask import Response

from ....analysis.amending.preview import preview
from ....analysis.probe.scenarios.results import Probe, Scenario
from ....analysis.views.editing import scenarios_for
from ....analysis.views.outline import held_at, left_without
from ....analysis.views.typed_facts import facts_of, tables_text, typed_tables
from ....analysis.views.yaml_edits import TYPED
from ....timeline.resolving.drafts import Draft
from ....timeline.selection import Rules, timeline_of
from ...layouts.account import account_section
from ...layouts.preview import effect_section
from ..guards import MOST_HEADER_BYTES
from ..links import address, parameter
from ..routes import KEYS, route
from ..visits import Visit
from .desk import FIELDS, KEPT, Desk

# The rest is room for the headers.
_LONGEST_ADDRESS = MOST_HEADER_BYTES - 6_000


def _subject(visit: Visit, desk: Desk) -> tuple[str, Rules]:
    """The amendment that is named, or else the draft that is typed, with rules that hold it."""
    if name := visit["amendment"]:
        return visit.instrument(name).id, visit.bench.rules
    rules = visit.bench.rules.with_drafts(Draft(desk.yaml, TYPED))
    return timeline_of(rules).library.amendments[-1].id, rules


@route("/scenarios", *FIELDS, "amendment")
def scenarios(visit: Visit) -> Response:
    desk, amendment = Desk(visit), visit["amendment"]

    def opening(probe: Probe, found: Scenario) -> str:
        """No address picks out one pair of members of the same kind, so that shows them all."""
        keys = {parameter(k): text for k, text in found.subject.items() if "/" not in text}
        given = {"amendment": amendment} if amendment else desk.given
        asked = {"amount": found.amount, "at": found.rules_at[-1], "without": ",".join(probe.left_out)}
        where = address("/scenario", {**given, **asked, "rows": tables_text(found.tables), **keys})
        return where if len(where) < _LONGEST_ADDRESS else ""

    found = visit.attempt(lambda: scenarios_for(*_subject(visit, desk)))
    return visit.page("scenarios.html", desk=desk, solved=found, opening=opening)


# It takes no fields of the editor's forms, as a rulebook's key may have the name of one.
@route("/scenario", *KEPT, "amendment", "at", "without", KEYS)
def scenario(visit: Visit) -> Response:
    desk = Desk(visit)
    name, rules = _subject(visit, desk)
    tables = typed_tables(visit["rows"])
    rules = held_at(left_without(rules, visit["without"].split(",")), visit["at"])
    only = visit.links.narrowing
    found = visit.attempt(
        lambda: preview(name, facts_of(tables), rules=rules, amounts=visit["amount"], only=only)
    )
    return visit.page(
        "scenario.html",
        desk=desk,
        name=name,
        tables=tables,
        preview=found,
        effect=found and effect_section(found),
        account=found and account_section(found.account),
    )
