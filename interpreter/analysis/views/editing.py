"""A draft as someone is typing it: its faults, its effect, and what else it may have to amend."""

import gc
from collections.abc import Iterable
from contextlib import suppress
from threading import Lock

from attrs import evolve, frozen

from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, WemrulesError
from ...timeline.findings import Finding
from ...timeline.resolving.drafts import Draft
from ...timeline.selection import Rules, timeline_of
from ..amending.preview import Preview, preview
from ..probe.questions.versions import amendment_scenarios
from ..probe.scenarios.results import Probe
from .completions import Completion, completions
from .outline import Outline
from .yaml_edits import EDITOR, TYPED, KeyPath, children_of, root_of

# Asks for what `preview` works by default, which can take several seconds.
OUTERMOST = "*"
_SOLVING = Lock()


@frozen
class EditOutcome:
    """What a draft does.

    Attributes:
        faults: Why it is not a sound draft. If there are any, there is no `preview`.
        obstacles: Why its effect cannot be worked from the facts, though it is sound.
    """

    faults: tuple[Diagnostic, ...]
    preview: Preview | None = None
    obstacles: tuple[Diagnostic, ...] = ()


@frozen
class Point:
    """Open findings of one kind about one thing, which one acknowledgement would cover.

    Attributes:
        tests: For a new value, a line for each clause that tests its list.
        replaceable: The provisions in force that they speak of, and that the draft does not yet change.
    """

    findings: list[Finding]
    tests: dict[str, str]
    replaceable: list[str]


def try_draft(text: str, facts: Facts | None, rules: Rules, book: Outline, amount: str) -> EditOutcome:
    made = Draft(text, TYPED)
    try:
        words = preview(made, rules=rules)
    except WemrulesError as error:
        return EditOutcome(error.diagnostics)
    if facts is None or not (words.affected or amount):
        return EditOutcome((), words)
    try:
        return EditOutcome((), preview(made, facts, rules=rules, amounts=amounts_for([words], book, amount)))
    except WemrulesError as error:
        return EditOutcome((), words, error.diagnostics)


def amounts_for(previews: Iterable[Preview], book: Outline, amount: str) -> list[str]:
    """With none chosen, the rulebook's usual amount if a draft reaches it. No names mean the outermost."""
    if amount:
        return [] if amount == OUTERMOST else [amount]
    reached = {each.amount for found in previews for each in found.affected}
    usual = (each for each in book.amounts if book.default_amount in (each.asked, each.name))
    return [each.name for each in usual if each.name in reached][:1]


def at_field(fault: Diagnostic, text: str, *, in_forms: bool) -> tuple[KeyPath, Diagnostic]:
    """The path of the part of the draft that has the fault. Without forms, the whole text is one field."""
    own = [at for at in fault.places if at.file == TYPED]
    path, above, margin = [], 0, 0
    if own and in_forms:
        node, start = root_of(text), (own[0].line, own[0].column)
        while earlier := [
            (key, each)
            for key, each in children_of(node).items()
            if (each.key_place.line, each.key_place.column) <= start
        ]:
            key, node = earlier[-1]
            path.append(key)
        lines = str(node.content).split("\n")
        own = [at for at in own if node.style == "|" and 0 < at.line - node.line < len(lines)]
        if own:
            above, margin = node.line, len(own[0].text) - len(lines[own[0].line - node.line - 1])
    places = (
        evolve(
            at, file=EDITOR, line=at.line - above, column=max(1, at.column - margin), text=at.text[margin:]
        )
        if at in own
        else at
        for at in fault.places
    )
    return path, evolve(fault, places=tuple(places))


def names_brought(text: str, rules: Rules, known: Iterable[Completion]) -> list[Completion] | None:
    """Those that the draft adds or changes. None if it cannot be read far enough to tell."""
    with suppress(WemrulesError):
        old = set(known)
        return [each for each in completions(rules.with_drafts(Draft(text, TYPED))) if each not in old]
    return None


def open_points(found: Preview, rules: Rules) -> list[Point]:
    book, changed = timeline_of(rules).latest, {each.clause for each in found.revisions}
    points: dict[tuple[str, str], Point] = {}
    for each in (each for each in (*found.findings, *found.consequences) if not each.reason):
        point = points.setdefault((each.kind, each.clause), Point([], {}, []))
        point.findings.append(each)
        # The first name is that of the amount or the value.
        named = each.diagnostic.names[1:] if each.code in ("nothing-uses-it", "new-value") else ()
        if each.code == "new-value":
            point.tests.update(zip(named, each.details, strict=True))
        point.replaceable.extend(x for x in (each.clause, *named) if book.is_in_force(x) and x not in changed)
    return list(points.values())


def scenarios_for(amendment: str, rules: Rules) -> tuple[tuple[Probe, ...], tuple[str, ...]]:
    """`amendment_scenarios`, for a server. No two threads may be in z3 at once, even to free its objects."""
    with _SOLVING:
        gc.disable()
        try:
            return amendment_scenarios(amendment, rules)
        finally:
            gc.collect()
            gc.enable()
