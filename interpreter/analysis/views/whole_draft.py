"""A whole draft as someone is typing it: its faults, its effect, and what else it may have to amend."""

import gc
from collections.abc import Iterable
from contextlib import suppress
from threading import Lock

from attrs import evolve

from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, WemrulesError
from ...timeline.findings import Finding
from ...timeline.resolving.drafts import Draft
from ...timeline.selection import Rules, timeline_of
from ..amending.preview import Preview, preview
from ..probe.questions.versions import amendment_scenarios
from ..probe.scenarios.results import Probe
from .completions import Completion, completions
from .draft_text import TYPED
from .editing import EDITOR, EditOutcome
from .outline import Outline

# Asks for what `preview` works by default, which can take several seconds.
OUTERMOST = "*"
_SOLVING = Lock()


def try_draft(text: str, facts: Facts | None, rules: Rules, book: Outline, amount: str) -> EditOutcome:
    made = Draft(text, TYPED)
    try:
        words = preview(made, rules=rules)
    except WemrulesError as error:
        return EditOutcome(in_editor(error.diagnostics))
    if facts is None or not (words.affected or amount):
        return EditOutcome((), words)
    try:
        return EditOutcome((), preview(made, facts, rules=rules, amounts=amounts_for([words], book, amount)))
    except WemrulesError as error:
        return EditOutcome((), words, in_editor(error.diagnostics))


def amounts_for(previews: Iterable[Preview], book: Outline, amount: str) -> list[str]:
    """With none chosen, the rulebook's usual amount if a draft reaches it. No names mean the outermost."""
    if amount:
        return [] if amount == OUTERMOST else [amount]
    reached = {each.amount for found in previews for each in found.affected}
    usual = (each for each in book.amounts if book.default_amount in (each.asked, each.name))
    return [each.name for each in usual if each.name in reached][:1]


def in_editor(diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    return tuple(
        evolve(each, places=tuple(evolve(at, file=EDITOR) if at.file == TYPED else at for at in each.places))
        for each in diagnostics
    )


def names_brought(text: str, rules: Rules, known: Iterable[Completion]) -> list[Completion] | None:
    """Those that the draft adds or changes. None if it cannot be read far enough to tell."""
    with suppress(WemrulesError):
        old = set(known)
        return [each for each in completions(rules.with_drafts(Draft(text, TYPED))) if each not in old]
    return None


def clauses_named(finding: Finding, found: Preview, rules: Rules) -> list[str]:
    """The provisions in force that a finding speaks of, and that the draft does not yet change."""
    book, changed = timeline_of(rules).latest, {each.clause for each in found.revisions}
    named = [finding.clause]
    if finding.code in ("nothing-uses-it", "new-value"):
        # The first name is that of the amount or the value.
        named += finding.diagnostic.names[1:]
    return [each for each in dict.fromkeys(named) if book.is_in_force(each) and each not in changed]


def scenarios_for(amendment: str, rules: Rules) -> tuple[tuple[Probe, ...], tuple[str, ...]]:
    """`amendment_scenarios`, for a server. No two threads may be in z3 at once, even to free its objects."""
    with _SOLVING:
        gc.disable()
        try:
            return amendment_scenarios(amendment, rules)
        finally:
            gc.collect()
            gc.enable()
