"""Which provisions are in force, from which instrument, with what formula?"""

import re
from collections import Counter

from attrs import evolve, frozen

from ...language.calendar import instant_text
from ...language.diagnostics import did_you_mean, refusal
from ...timeline.clause_lists import is_listed, listed_parts
from ...timeline.model import ACTIONS, BASE, Version, clause_order, is_within
from ...timeline.rulebook import Rulebook
from ...timeline.selection import Rules, timeline_of
from ...timeline.timeline import Timeline
from ..running.records import Records

IN_FORCE, NOT_HELD = "in force", "not held"


@frozen
class Provision:
    """One provision as it stands.

    Attributes:
        amendment: The instrument that wrote it, or `base`. For a repealed one, the repealing instrument.
        status: `in force`, `repealed`, `not commenced`, `left out`, or `not held` if a list only names it.
        commences: When that instrument's change commenced; "" for the base.
        change: What the last instrument to touch it did, such as "reworded by X".
        lists: The clauses that it names, if it is a list of clauses.
        note: What that last change did, where the summary is of the wording before it.
        listed: Whether it is on each of the rulebook's lists: yes, no, in part, or unknown if some are lost.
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
    note: str = ""
    listed: tuple[str, ...] = ()


def provisions(query: str | None = None, *, rules: Rules | None = None) -> Records[Provision]:
    """The provisions in force, once every chosen amendment has commenced or at `rules_at`.

    `query` is a clause number, a defined term, a formula's name or a word. A number or term also
    finds its parts, and those that are not in force. A word is sought in every version.
    """
    timeline = timeline_of(rules)
    timeline.require_sound()
    everything = _all_provisions(timeline)
    if query is None:
        found = [each for each in everything if each.status == IN_FORCE]
    elif not (found := _matching(query, everything, timeline)):
        hint = did_you_mean(query, (each.clause for each in everything))
        raise refusal(
            f"nothing in this rulebook matches '{query}'",
            hint=hint or "`wemrules rules` lists all that it holds",
        )
    lists = _lists(timeline.latest)
    listed = (evolve(each, listed=_listed(each.clause, lists, timeline.latest)) for each in found)
    return Records(listed, kind=Provision)


def _matching(query: str, everything: list[Provision], timeline: Timeline) -> list[Provision]:
    wanted = " ".join(query.casefold().split()).removeprefix("clause ").rstrip(".")
    texts = dict.fromkeys((each.clause for each in everything), "")
    defining = set()
    for v in timeline.library.versions:
        text = f" {v.clause} {_change(v) or BASE} {v.summary} {v.assumes} {v.formula_text}".casefold()
        texts[v.clause] = texts.get(v.clause, "") + text
        defining |= {v.clause for formula in v.formulas if formula.name.casefold() == wanted}
    if found := [p for p in everything if is_within(p.clause.casefold(), wanted) or p.clause in defining]:
        return found
    parent = [each for each in everything if is_within(wanted, each.clause.casefold())][-1:]
    if not wanted[:1].isdigit():
        return parent or [p for p in everything if all(word in texts[p.clause] for word in wanted.split())]
    citation = re.compile(rf"(?<![\w.]){re.escape(wanted)}(?!\.?\w)")
    citing = [p for p in everything if p not in parent and citation.search(texts[p.clause])]
    return (parent or _only_listed(query, timeline.latest)) + (citing if "." in wanted else [])


def _lists(book: Rulebook) -> list[Version]:
    held = (each.wording for each in book.provisions.values() if each.in_force)
    return sorted((each for each in held if each.lists is not None), key=lambda v: clause_order(v.clause))


def _listed(clause: str, lists: list[Version], book: Rulebook) -> tuple[str, ...]:
    """Whether a numbered clause is on each list. A list's name is its summary, as far as the colon."""
    answers = []
    for each in lists if any(map(str.isdigit, clause)) else ():
        answer: str = is_listed(book, each.clause, clause)
        if answer != "yes" and listed_parts(book, each.clause, clause):
            answer = "in part"
        name, colon, _ = each.summary.partition(": ")
        answers.append(f"{name} ({each.clause}): {answer}" if colon else f"Listed in {each.clause}: {answer}")
    return tuple(answers)


def _only_listed(query: str, book: Rulebook) -> list[Provision]:
    """A clause that the rulebook knows of only because a list names it."""
    number = re.fullmatch(r"(?:[Cc]lause )?(\d+[A-Z]*(?:\.\d+[A-Z]*)*(?:\(\w+\))*)\.?", query.strip())
    for each in _lists(book) if number else ():
        assert number is not None
        if is_listed(book, each.clause, number[1]) == "yes" or listed_parts(book, each.clause, number[1]):
            summary = f"This rulebook does not hold its text. It falls within the list in {each.clause}."
            return [
                Provision(
                    clause=number[1],
                    amendment=BASE,
                    status=NOT_HELD,
                    evidence="supplied",
                    commences="",
                    change="",
                    summary=summary,
                    assumes="",
                    formula="",
                    lists=(),
                )
            ]
    return []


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


def _change(version: Version) -> str:
    link = "in" if version.action == "illegible" else "by"
    return "" if version.amendment == BASE else f"{ACTIONS[version.action]} {link} {version.amendment}"


def _entry(wording: Version, author: Version, latest: Version, status: str) -> Provision:
    # A repeal, or a change that cannot be read, does not say what the provision is about.
    described = author if author.action == "reword" else wording
    speaks = author.clause == wording.clause and (author.assumes or not wording.formulas)
    weighed = author if speaks else wording
    has_note = latest is not described and latest.clause == wording.clause
    return Provision(
        clause=wording.clause,
        amendment=author.amendment,
        status=status,
        evidence=weighed.evidence,
        commences="" if author.commences is None else instant_text(author.commences),
        change=_change(latest),
        summary=described.summary,
        assumes=weighed.assumes,
        formula=wording.formula_text,
        lists=wording.lists or (),
        note=latest.summary if has_note else "",
    )
