"""Which provisions are in force, from which instrument, with what formula?"""

import re
from collections import Counter

from attrs import evolve, frozen

from ...language.calendar import instant_text
from ...language.diagnostics import did_you_mean, refusal
from ...notices.folder import quoted_text
from ...runtime.options import either
from ...timeline.loading.readings import declared_readings
from ...timeline.loading.register import Register, notes_on, register_of
from ...timeline.model import ACTIONS, BASE, Version, clause_order, is_within
from ...timeline.resolving.clause_lists import is_listed, listed_parts
from ...timeline.resolving.in_force import ProvisionInForce
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import Timeline
from ...timeline.resolving.titles import titles_of
from ...timeline.selection import Rules, timeline_of
from ..results.records import Records

IN_FORCE, NOT_COMMENCED, NOT_HELD = "in force", "not commenced", "not held"


@frozen
class Provision:
    """One provision as it stands.

    Attributes:
        amendment: The instrument that wrote it, or `base`. For a repealed one, the repealing instrument.
        status: `in force`, `repealed`, `not commenced`, `left out`, or `not held` if a list only names it.
        commences: When that instrument's change commenced; "" for the base.
        change: What the last instrument to touch it did, such as "reworded by X".
        lists: The clauses that it names, if it is a list of clauses.
        note: What that last change did, if it was a repeal or cannot be read.
        listed: Whether it is on each of the rulebook's lists: yes, no, in part, or unknown if some are lost.
        remark: That it follows a rival reading, or that your own copy has corrected or confirmed it.
        readings: The names of the rival readings that word it differently.
        unencoded: A sentence for each change to it that the register lists and the rulebook does not hold.
        text: Its legal wording, if the rule file holds it.
        notice: The instrument's own marked-up words, if the rules were given `notices`.
    """

    clause: str
    amendment: str
    status: str
    evidence: str
    commences: str = ""
    change: str = ""
    summary: str = ""
    assumes: str = ""
    formula: str = ""
    lists: tuple[str, ...] = ()
    note: str = ""
    listed: tuple[str, ...] = ()
    remark: str = ""
    readings: tuple[str, ...] = ()
    unencoded: tuple[str, ...] = ()
    text: str = ""
    notice: str = ""


def provisions(query: str | None = None, *, rules: Rules | None = None) -> Records[Provision]:
    """The provisions in force, once every chosen amendment has commenced or at `rules_at`.

    `query` is a clause number, a defined term, a formula's name or a word. A number or term also
    finds its parts, and those that are not in force. A word is sought in every version, in the
    singular and the plural.
    """
    return _provisions(query, rules, with_mentions=False)


def search(query: str | None, rules: Rules) -> Records[Provision]:
    """As `provisions`, but a term or a name is followed by the provisions that mention it."""
    return _provisions(query, rules, with_mentions=True)


def _provisions(query: str | None, rules: Rules | None, *, with_mentions: bool) -> Records[Provision]:
    timeline = timeline_of(rules)
    timeline.require_sound()
    everything, register = _all_provisions(timeline), register_of(timeline.library)
    if query is None:
        found = [each for each in everything if each.status == IN_FORCE]
    else:
        found = _matching(query, everything, timeline, with_mentions=with_mentions)
        found = _with_registered(query, found, everything, register)
    if query is not None and not found:
        listing = "`wemrules rules` lists all that it holds"
        hint = did_you_mean(query, (each.clause for each in everything))
        raise refusal(
            f"nothing in this rulebook matches '{query}'",
            hint=hint or either(command=listing, python=listing, browser="try fewer words"),
        )
    lists = _lists(timeline.latest)
    rivals = {
        name: {key[1] for key in each.restates} for name, each in declared_readings(timeline.library).items()
    }
    listed = (
        evolve(
            each,
            status=NOT_COMMENCED if _is_yet_to_come(each, timeline, register) else each.status,
            listed=_listed(each.clause, lists, timeline.latest),
            readings=tuple(name for name, clauses in rivals.items() if each.clause in clauses),
            notice=_quoted(each, timeline),
            unencoded=notes_on(register, each.clause),
        )
        for each in found
    )
    return Records((each for each in listed if query is not None or each.status == IN_FORCE), kind=Provision)


def _is_yet_to_come(provision: Provision, timeline: Timeline, register: Register) -> bool:
    """The base holds it, but the register shows that it was inserted after the time that was asked for."""
    at = timeline.at
    later = (each for each in register.changes if each.inserts and at is not None and at < each.commences)
    return provision.amendment == BASE and any(is_within(provision.clause, each.clause) for each in later)


def _with_registered(
    query: str, found: list[Provision], everything: list[Provision], register: Register
) -> list[Provision]:
    """What the rulebook holds, and then any clause that it knows of only from the register."""
    wanted = _wanted(query)
    by_id = [each for each in register.changes if each.amendment.casefold() == wanted]
    if by_id:
        found = [p for p in everything if any(is_within(p.clause, each.clause) for each in by_id)]
    named = by_id or [each for each in register.changes if is_within(each.clause.casefold(), wanted)]
    for clause in dict.fromkeys(each.clause for each in named):
        if not any(is_within(each.clause, clause) for each in found):
            found.append(_not_held(clause, "The register of amendments names it."))
    return sorted(found, key=lambda each: clause_order(each.clause)) if by_id else found


def _wanted(query: str) -> str:
    return " ".join(query.casefold().split()).removeprefix("clause ").rstrip(".")


def _singular(word: str) -> str:
    return re.sub(r"(?<=\w{3})(?:(?<=ss|ch|sh|.x)es|(?<=[^su])s)$", "", re.sub(r"(?<=\w\w)ies$", "y", word))


def _mentions(text: str, words: list[str]) -> bool:
    """`words` are singular, and so are part of their plurals, unless they end in y."""
    return all(word in text or re.sub("y$", "ies", word) in text for word in words)


def _matching(
    query: str, everything: list[Provision], timeline: Timeline, *, with_mentions: bool
) -> list[Provision]:
    wanted, titles = _wanted(query), titles_of(timeline)
    texts = dict.fromkeys((each.clause for each in everything), "")
    defining = set()
    for v in timeline.library.versions:
        text = f" {v.clause} {_change(v) or BASE} {v.summary} {v.assumes} {v.formula_text}".casefold()
        text += "".join(f" {titles.get(formula.name, '')}" for formula in v.formulas).casefold()
        texts[v.clause] = texts.get(v.clause, "") + text
        defining |= {v.clause for formula in v.formulas if formula.name.casefold() == wanted}
    found = [p for p in everything if is_within(p.clause.casefold(), wanted) or p.clause in defining]
    words = [*map(_singular, wanted.split())]
    if found and (not with_mentions or any(map(str.isdigit, wanted))):
        return found
    parent = [each for each in everything if is_within(wanted, each.clause.casefold())][-1:]
    if not wanted[:1].isdigit():
        if parent and not with_mentions:
            return parent
        found = found or [p for p in everything if [*map(_singular, p.clause.casefold().split())] == words]
        first = found or parent
        return first + [p for p in everything if p not in first and _mentions(texts[p.clause], words)]
    citation = re.compile(rf"(?<![\w.]){re.escape(wanted)}(?!\.?\w)")
    citing = [p for p in everything if p not in parent and citation.search(texts[p.clause])]
    return (parent or _only_listed(query, timeline.latest)) + (citing if "." in wanted else [])


def _lists(book: Rulebook) -> list[Version]:
    held = (each.wording for each in book.provisions.values() if each.in_force)
    return sorted((each for each in held if each.lists is not None), key=lambda v: clause_order(v.clause))


def _listed(clause: str, lists: list[Version], book: Rulebook) -> tuple[str, ...]:
    """Whether a numbered clause is on each list. A list's name is its summary, as far as the colon."""
    if not any(map(str.isdigit, clause)):
        return ()
    answers = []
    for each in lists:
        answer: str = is_listed(book, each.clause, clause)
        if answer != "yes" and listed_parts(book, each.clause, clause):
            answer = "in part"
        name, colon, _ = each.summary.partition(": ")
        answers.append(f"{name} ({each.clause}): {answer}" if colon else f"Listed in {each.clause}: {answer}")
    return tuple(answers)


def _only_listed(query: str, book: Rulebook) -> list[Provision]:
    """A clause that the rulebook knows of only because a list names it."""
    number = re.fullmatch(r"(?:[Cc]lause )?(\d+[A-Z]*(?:\.\d+[A-Z]*)*(?:\(\w+\))*)\.?", query.strip())
    if number is None:
        return []
    for each in _lists(book):
        if is_listed(book, each.clause, number[1]) == "yes" or listed_parts(book, each.clause, number[1]):
            return [_not_held(number[1], f"It falls within the list in {each.clause}.")]
    return []


def _not_held(clause: str, how_known: str) -> Provision:
    summary = f"This rulebook does not hold its text. {how_known}"
    return Provision(clause, BASE, NOT_HELD, "supplied", summary=summary)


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
            status = NOT_COMMENCED if version.amendment in chosen else "left out"
            found[version.clause] = _entry(ProvisionInForce(version, version), status)
    for clause, held in timeline.latest.provisions.items():
        found[clause] = _entry(held, IN_FORCE if held.in_force else "repealed")
    return [found[clause] for clause in sorted(found, key=clause_order)]


def _change(version: Version) -> str:
    link = "in" if version.action == "illegible" else "by"
    return "" if version.amendment == BASE else f"{ACTIONS[version.action]} {link} {version.amendment}"


def _entry(held: ProvisionInForce, status: str) -> Provision:
    wording, latest = held.wording, held.latest
    # A rewording does not own a formula, but it is the last word on a provision that has none.
    author = wording if held.in_force and (wording.formulas or wording.lists is not None) else latest
    speaks = author.clause == wording.clause and (author.assumes or not wording.formulas)
    weighed = [author if speaks else wording]
    # What is assumed of a later rewording is assumed of the provision as it stands.
    if latest.action == "reword" and latest.assumes:
        weighed.append(latest)
    is_doubtful = any(each.evidence == "reconstructed" for each in weighed)
    # A repeal, or a change that cannot be read, does not say what the provision is about.
    has_note = latest.summary != held.summary and latest.clause == wording.clause
    return Provision(
        clause=wording.clause,
        amendment=author.amendment,
        status=status,
        evidence="reconstructed" if is_doubtful else weighed[0].evidence,
        commences="" if author.commences is None else instant_text(author.commences),
        change=_change(latest),
        summary=held.summary,
        assumes=" ".join(dict.fromkeys(each.assumes for each in weighed if each.assumes)),
        formula=wording.formula_text,
        lists=wording.lists or (),
        note=latest.summary if has_note else "",
        remark="; ".join(dict.fromkeys(each.remark for each in (wording, latest) if each.remark)),
        text=held.text,
    )


def _quoted(provision: Provision, timeline: Timeline) -> str:
    held = timeline.latest.provisions.get(provision.clause)
    authors = [provision.amendment, *([held.latest.amendment] if held else [])]
    return quoted_text(timeline.library, authors, provision.clause, standing=True)
