"""What might explain each of a statement's differences. A match suggests a cause, and proves nothing."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array, Exact
from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, WemrulesError, counted, warning
from ...runtime import progress
from ...runtime.memory import release_freed_memory
from ...timeline.selection import Rules
from ..account.input_audit import InputAudit
from ..checks.advise import advise
from ..compare.revisions.fact_pair import FACTS_LABELS, opened, within
from ..compare.revisions.matching import NEW, renumbered
from ..compare.versions import under
from ..scope.arguments import Selection
from ..scope.model import Scope
from ..scope.narrowing import reopened
from ..scope.resolve import resolve_scope
from ..settlement.joins import at_keys, has_keys
from ..settlement.totals import CLAUSE, Totals
from .alternative_rules import Alternative, alternatives, best_names, figures_under
from .paired_lines import PairedLines
from .slips import slips
from .statement_lines import Stated

MATCHES = "matches "


@frozen
class RevisedFit:
    """How the statement fits the revised facts: which differences they remove, and how many they leave."""

    warnings: list[Diagnostic]
    matches: Array
    differences: int


def revised_fit(
    stated: Stated, both: PairedLines, differs: Array, revised: Facts, half_unit: Fraction
) -> RevisedFit:
    timeline, totals = stated.scope.context.timeline, Totals.merged([], len(stated.by))
    selection, found = stated.scope.selection, []
    with under(FACTS_LABELS[NEW]):
        context = opened(revised, timeline)
        for key, names in (selection.only or {}).items():
            for name in [names] if isinstance(names, str) or not isinstance(names, Sequence) else names:
                if isinstance(within(Selection(only={key: name}), context), str):
                    message = f"the revised facts have no {key} {name}, so its figures in them count as zero"
                    hint = "check that they are the facts meant"
                    stated.warnings.append(
                        warning(message, code="not-in-revised-facts", hint=hint, names=(str(name),))
                    )
        if not isinstance(own := within(selection, context), str):
            scope = resolve_scope(stated.scope.amount.asked, revised, Rules._of(timeline), own)
            totals, evaluation = stated.computed(scope)
            totals, found = _in_statement_codes(stated, scope, totals), advise(InputAudit([evaluation]))
    misses = both.disagree(at_keys(totals, both.keys, len(both)))
    unlisted = totals.values[~has_keys(totals, both.keys, len(both))]
    extra = (abs(unlisted) - Exact.constant(half_unit, len(unlisted))).values > 0
    return RevisedFit(warnings=found, matches=~misses[differs], differences=int(misses.sum() + extra.sum()))


def _in_statement_codes(stated: Stated, scope: Scope, totals: Totals) -> Totals:
    """The revised facts number their own members, and may have some that the statement does not name."""
    keys = []
    for key, codes in zip(stated.by, totals.keys, strict=True):
        if key in stated.file.names and key != CLAUSE:
            own = scope.context.facts.members(stated.schema.keys[key].name)
            codes = renumbered(codes, own, list(dict.fromkeys([*stated.file.names[key], *own])))
        keys.append(codes)
    return Totals(keys, totals.values)


def explanations(
    stated: Stated,
    both: PairedLines,
    found: PairedLines,
    facts: Facts,
    fit: RevisedFit | None,
) -> tuple[Array, list[str]]:
    """For each difference, the first to fit of the revised facts, other rules and a slip; and any notes."""
    reasons, names = stated.strangers(found.keys, len(found)), np.full(len(found), "", object)
    if fit is not None:
        names[fit.matches] = FACTS_LABELS[NEW]
    is_open = (reasons == "") & (names == "")
    under_rules, untried = _other_rules(stated, found, is_open, facts)
    names[is_open] = under_rules[is_open]
    # A shift can carry a figure beyond the facts, so those lines are tried too.
    release_freed_memory()
    trying = slips(stated, both, found)
    while (names == "").any() and (match := next(trying, None)) is not None:
        names[match[1] & (names == "")] = match[0]
    notes = []
    for other, lacking in untried.items():
        if count := int((lacking & (names == "")).sum()):
            message = f"{other.name} could not be tried on {counted(count, 'unexplained difference')}"
            if other.is_reading:
                # Few users have the facts that every rival reading needs, so this is no cause for a warning.
                notes.append(f"{message[0].upper()}{message[1:]}, as it needs other facts.")
            else:
                message += ": they need other facts, or give no such amount"
                stated.warnings.append(warning(message, code="rules-not-tried"))
    for name in set(names.tolist()) - {""}:
        reasons[names == name] = MATCHES + name
    return reasons, notes


def _other_rules(
    stated: Stated, found: PairedLines, is_open: Array, facts: Facts
) -> tuple[Array, dict[Alternative, Array]]:
    """The rules that match each difference, and the differences that each could not be tried on."""
    scope, size, rows = stated.scope, len(found), np.flatnonzero(is_open)
    others, matches, untried = alternatives(scope) if len(rows) else [], {}, {}
    for done, other in enumerate(others):
        progress.report(f"Trying {other.name}", done, len(others))
        release_freed_memory()
        matches[other], untried[other] = np.zeros(size, np.bool_), is_open.copy()
        try:
            other_scope = reopened(scope, facts, other.timeline)
        except WemrulesError:
            continue
        for group, figures in figures_under(other_scope, stated, found.keys, rows):
            matches[other][group], untried[other][group] = ~found[group].disagree(figures), False
    return best_names(scope, stated, found.keys, matches, size), untried
