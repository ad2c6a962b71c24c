"""One clause's formula as someone is editing it: the draft that it makes, its faults and its effect."""

import re

from attrs import evolve, frozen

from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, Place, WemrulesError, refusal
from ...timeline.resolving.drafts import Draft
from ...timeline.selection import Rules
from ..amending.draft import draft, prose_lines
from ..amending.preview import Preview, preview
from ..browse.references import References
from .outline import Outline, Workable

# The file that a fault is said to be in, once its place is counted from the start of the formula.
EDITOR = "formula"
_FIELD, _BLOCK = " " * 4, " " * 6
# YAML would end a line at these, where an editor does not.
_BREAKS = re.compile("[\r\x85\u2028\u2029]")


@frozen
class Edit:
    """New wording for one provision. `commences` may be ""."""

    clause: str
    formula: str
    summary: str
    commences: str


@frozen
class EditOutcome:
    """What an edit does.

    Attributes:
        faults: Why it is not a sound draft. If there are any, there is no `preview`.
        obstacles: Why its effect cannot be worked from the facts, though it is sound.
    """

    faults: tuple[Diagnostic, ...]
    preview: Preview | None = None
    obstacles: tuple[Diagnostic, ...] = ()


def edited(edit: Edit, rules: Rules) -> Draft:
    """The amendment that makes the edit. Its formula comes last, line for line as it was typed."""
    start = draft(edit.clause, commences=edit.commences or None, rules=rules)
    head, has_formula, _ = start.text.partition(f"\n{_FIELD}formula: |\n")
    if not has_formula:
        raise refusal(f"{edit.clause} has no formula to edit", hint="`wemrules draft` starts any amendment")
    # The first comment speaks of the command line.
    head = head[head.index("\nformat:") + 1 :]
    summary = "".join(f"\n{_FIELD}{line}" for line in prose_lines("summary", " ".join(edit.summary.split())))
    head = re.sub(rf"\n{_FIELD}summary: >(\n{_BLOCK}.*)*", lambda _: summary, head, count=1)
    lines = _BREAKS.sub(" ", edit.formula.replace("\r\n", "\n")).rstrip().split("\n")
    # YAML would take the first line's own indentation for the block's.
    style = "|" if lines[0][:1].strip() else "|2"
    body = "".join(f"{_BLOCK}{line}\n" if line else "\n" for line in lines)
    return Draft(f"{head}\n{_FIELD}formula: {style}\n{body}", start.name)


def try_edit(edit: Edit, facts: Facts | None, rules: Rules, amount: str = "") -> EditOutcome:
    """Works out one amount with and without the edit or, with none named, the outermost amounts of money."""
    try:
        made = edited(edit, rules)
    except WemrulesError as error:
        return EditOutcome(error.diagnostics)
    obstacles: tuple[Diagnostic, ...] = ()
    if facts:
        try:
            return EditOutcome((), preview(made, facts, rules=rules, amounts=amount or ()))
        except WemrulesError as error:
            obstacles = _in_editor(error, made)
    try:
        return EditOutcome((), preview(made, rules=rules), obstacles)
    except WemrulesError as error:
        return EditOutcome(_in_editor(error, made))


def money_reached(clause: str, rules: Rules, book: Outline) -> tuple[list[Workable], str]:
    """The amounts of money that rest on a clause, nearest first, and the one to work as someone types.

    That is the rulebook's usual amount or else an outermost one, since a cap may undo a change further in.
    """
    references = References(rules)
    money = {each.name: each for each in book.amounts if each.is_money}
    reached = [money[name] for name in references.reach(clause) if name in money]
    usual = next((each for each in book.amounts if book.default_amount in (each.asked, each.name)), None)

    def rank(each: Workable) -> tuple[bool, bool, bool]:
        is_inner = any(each.name in references.calls(other.name) for other in reached if other is not each)
        return each is not usual, is_inner, usual is not None and each.keys[:1] != usual.keys[:1]

    return reached, min(reached, key=rank).asked if reached else ""


def _in_editor(error: WemrulesError, made: Draft) -> tuple[Diagnostic, ...]:
    above = made.text[: made.text.index(f"\n{_FIELD}formula: |")].count("\n") + 2

    def moved(place: Place) -> Place:
        if place.file != made.name:
            return place
        column, text = max(1, place.column - len(_BLOCK)), place.text[len(_BLOCK) :]
        return evolve(place, file=EDITOR, line=place.line - above, column=column, text=text)

    # The lines above the formula are not the editor's, so a place among them would point at nothing.
    return tuple(
        evolve(each, places=tuple(moved(at) for at in each.places if at.file != made.name or at.line > above))
        for each in error.diagnostics
    )
