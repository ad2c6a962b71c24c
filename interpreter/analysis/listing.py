"""Which provisions are in force, from which instrument, with what formula?"""

from collections import Counter

from attrs import frozen

from ..language.calendar import instant_text
from ..language.diagnostics import did_you_mean, refusal
from ..timeline.model import ACTIONS, Version, clause_order, is_within
from ..timeline.selection import Rules, timeline_of
from ..timeline.timeline import Timeline

IN_FORCE = "in force"


@frozen
class Provision:
    """One provision as it stands.

    Attributes:
        amendment: The instrument that wrote it, or `base`. For a repealed one, the repealing instrument.
        status: `in force`, `repealed`, `not commenced` or `left out`.
        commences: When that instrument's change commenced; "" for the base.
        change: What the last instrument to touch it did, such as "reworded by X".
        lists: The clauses that it names, if it is a list of clauses.
    """

    clause: str
    amendment: str
    status: str
    evidence: str
    commences: str
    change: str
    summary: str
    assumes: str
    formula: str
    lists: tuple[str, ...]


def provisions(query: str | None = None, *, rules: Rules | None = None) -> list[Provision]:
    """The provisions in force, once every chosen amendment has commenced or at `rules_at`.

    `query` is a clause number, a defined term, a formula's name or a word. A number or term also
    finds its parts, and those that are not in force.
    """
    timeline = timeline_of(rules)
    timeline.require_sound()
    everything = _all_provisions(timeline)
    if query is None:
        return [each for each in everything if each.status == IN_FORCE]
    wanted = query.casefold().strip().removeprefix("clause ").rstrip(".")
    defining = {
        v.clause for v in timeline.library.versions if any(f.name.casefold() == wanted for f in v.formulas)
    }
    found = [p for p in everything if is_within(p.clause.casefold(), wanted) or p.clause in defining]
    parents = [each for each in everything if is_within(wanted, each.clause.casefold())]
    if not found and wanted[:1].isdigit():
        found = parents[-1:]
    if not found and not wanted[:1].isdigit():
        texts = {
            p: f"{p.clause} {p.amendment} {p.change} {p.summary} {p.formula}".casefold() for p in everything
        }
        found = [each for each, text in texts.items() if all(word in text for word in wanted.split())]
    if not found:
        hint = (
            did_you_mean(query, (each.clause for each in everything))
            or "`wemrules rules` lists all that it holds"
        )
        raise refusal(f"nothing in this rulebook matches '{query}'", hint=hint)
    return found


def changes_by_amendment(rules: Rules) -> dict[str, Counter[str]]:
    """How many provisions each amendment inserted, replaced, repealed and so on."""
    return {
        each.id: Counter(ACTIONS[v.action] for v in each.versions) for each in timeline_of(rules).amendments
    }


def _all_provisions(timeline: Timeline) -> list[Provision]:
    found = {}
    chosen = {amendment.id for amendment in timeline.amendments}
    for version in timeline.library.versions:
        if version.action == "insert":
            status = "not commenced" if version.amendment in chosen else "left out"
            found[version.clause] = _entry(version, version, version, status)
    for clause, held in timeline.latest.provisions.items():
        # A rewording does not own a formula, but it is the last word on a provision that has none.
        keeps_owner = held.in_force and (held.wording.formulas or held.wording.lists is not None)
        author = held.wording if keeps_owner else held.latest
        found[clause] = _entry(held.wording, author, held.latest, IN_FORCE if held.in_force else "repealed")
    return [found[clause] for clause in sorted(found, key=clause_order)]


def _entry(wording: Version, author: Version, latest: Version, status: str) -> Provision:
    described = author if author.clause == wording.clause else wording
    return Provision(
        wording.clause,
        author.amendment,
        status,
        described.evidence,
        "" if author.commences is None else instant_text(author.commences),
        ""
        if latest.made is None and latest.amendment == "base"
        else f"{ACTIONS[latest.action]} by {latest.amendment}",
        described.summary,
        described.assumes,
        wording.formula_text,
        wording.lists or (),
    )
