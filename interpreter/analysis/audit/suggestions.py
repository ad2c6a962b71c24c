"""What might explain each of a statement's differences. A match suggests a cause, and proves nothing."""

import numpy as np

from ...evaluate.base.exact import Array
from ...facts.source import Facts
from ...language.diagnostics import WemrulesError, counted, warning
from ...runtime import progress
from ...runtime.memory import release_freed_memory
from ..scope.narrowing import reopened
from .alternative_rules import Alternative, alternatives, best_names, figures_under
from .paired_lines import PairedLines
from .revised_fit import RevisedFit
from .slips import slips
from .statement_lines import Stated
from .witnesses import Witnesses


def explanations(
    stated: Stated, both: PairedLines, differs: Array, facts: Facts, fit: RevisedFit | None
) -> tuple[Array, bool, list[str]]:
    """For each difference, the first to be borne out of the revised facts, other rules and a slip.

    With those come whether any is such a match, and notes on causes that were refuted or not tried.
    """
    witnesses = Witnesses(stated, both, differs)
    lines, differs = witnesses.lines, witnesses.differs
    reasons = stated.strangers(lines.keys, len(lines))
    names, refuted = np.full((2, len(lines)), "", object)
    # No arithmetic explains why a price of zero is on one side only.
    wanted = differs & ((lines.stated - lines.computed).values != 0)

    def offer(name: str, fits: Array, untried: Array | bool = False) -> None:
        into = names if witnesses.bear_out(fits, untried) else refuted
        into[fits & wanted & (into == "")] = name

    if fit is not None:
        offer(*fit.cause(stated, lines, int(differs.sum())))
    is_open = wanted & (reasons == "") & (names == "")
    # Other rules give whole amounts, which say nothing of an adjustment.
    to_try = (is_open | ~differs) & (is_open.any() and not stated.is_adjustment)
    fits, untried = _other_rules(stated, lines, to_try, facts)
    for into, is_borne_out in ((names, True), (refuted, False)):
        alike = {k: each for k, each in fits.items() if witnesses.bear_out(each, untried[k]) is is_borne_out}
        rows = is_open & (into == "")
        into[rows] = best_names(stated.scope, stated, lines.keys, alike, len(lines))[rows]
    # A shift can carry a figure to a period that has no other, so those lines are tried too.
    release_freed_memory()
    trying = slips(stated, both, lines)
    while (wanted & (names == "")).any() and (match := next(trying, None)) is not None:
        offer(*match)
    is_open &= names == ""
    notes = []
    for name in sorted(set(refuted[is_open]) - {""}):
        sources = lines.source[is_open & (refuted == name)]
        where = stated.lines_text(sources[sources >= 0])
        notes.append(
            f"{counted(len(sources), 'unexplained difference')}{where and f' ({where})'} would match {name}. "
            "But other lines would then not agree, so that may be a coincidence."
        )
    for other, lacking in untried.items():
        if count := int((lacking & is_open).sum()):
            message = f"{other.name} could not be tried on {counted(count, 'unexplained difference')}"
            if other.is_reading:
                # Few users have the facts that every rival reading needs, so this is no cause for a warning.
                notes.append(f"{message[0].upper()}{message[1:]}, as it needs other facts.")
            else:
                message += ": they need other facts, or give no such amount"
                stated.warnings.append(warning(message, code="rules-not-tried"))
    for name in (matched := set(names.tolist()) - {""}):
        reasons[names == name] = f"matches {name}"
    return reasons[differs], bool(matched), notes


def _other_rules(
    stated: Stated, lines: PairedLines, is_open: Array, facts: Facts
) -> tuple[dict[Alternative, Array], dict[Alternative, Array]]:
    """The open lines that each version of the rules fits, and those that it could not be tried on."""
    scope, size, rows = stated.scope, len(lines), np.flatnonzero(is_open)
    others, fits, untried = alternatives(scope) if len(rows) else [], {}, {}
    for done, other in enumerate(others):
        progress.report(f"Trying {other.name}", done, len(others))
        release_freed_memory()
        if not any(other.timeline.book(era).name_of(scope.amount.asked) for era in other.timeline.eras):
            continue
        fits[other], untried[other] = np.zeros(size, np.bool_), is_open.copy()
        try:
            other_scope = reopened(scope, facts, other.timeline)
        except WemrulesError:
            continue
        for group, figures in figures_under(other_scope, stated, lines.keys, rows):
            fits[other][group], untried[other][group] = ~lines[group].disagree(figures), False
    return fits, untried
