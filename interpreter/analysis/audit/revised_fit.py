"""How a statement fits the revised facts: as their figures, or as the adjustments that they call for."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array
from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, warning
from ...timeline.selection import Rules
from ..account.input_audit import InputAudit
from ..checks.advise import advise
from ..compare.revisions.fact_pair import FACTS_LABELS, opened, within
from ..compare.revisions.matching import NEW, renumbered
from ..compare.versions import under
from ..scope.arguments import Selection
from ..scope.model import Scope
from ..scope.resolve import resolve_scope
from ..settlement.joins import at_keys
from ..settlement.totals import CLAUSE, Totals
from .lacking_inputs import worked_out
from .paired_lines import PairedLines, side_by_side
from .statement_lines import Stated
from .statement_notes import lacking_warnings


@frozen
class RevisedFit:
    """`figures` are the revised ones. The counts are of the lines that would not agree."""

    warnings: list[Diagnostic]
    figures: Totals
    scope: Scope
    lacks: Sequence[int]
    is_whole: bool
    differences: int
    adjustment_differences: int | None

    def cause(self, stated: Stated, lines: PairedLines, differences: int) -> tuple[str, Array, Array]:
        """Its name, the lines that it fits, and those that it could not be tried on."""
        untried = stated.beyond(self.scope, lines.keys, len(lines)) | np.isin(lines.source, self.lacks)
        untried |= (lines.source < 0) & (not self.is_whole)
        name, figures = FACTS_LABELS[NEW], at_keys(self.figures, lines.keys, len(lines))
        if are_adjustments(differences, self.differences, self.adjustment_differences):
            name, figures = "the adjustment (revised less original)", figures - lines.computed
        return name, ~lines.disagree(figures) & ~untried, untried


def are_adjustments(original: int, revised: int | None, adjustments: int | None) -> bool:
    """Whether the statement has fewer differences when it is read that way than in either other."""
    return revised is not None and adjustments is not None and adjustments < min(original, revised)


def revised_fit(
    stated: Stated, both: PairedLines, lacking: Sequence[int], revised: Facts, tolerance: Fraction | None
) -> RevisedFit:
    """`lacking` are the statement's rows that the original facts give no figure for."""
    scope, totals = stated.scope, Totals.merged([], len(stated.by))
    selection, found, lacks, is_whole = scope.selection, [], list[int](), True
    with under(FACTS_LABELS[NEW]):
        context = opened(revised, scope.context.timeline)
        for key, names in (selection.only or {}).items():
            for name in [names] if isinstance(names, str) or not isinstance(names, Sequence) else names:
                if isinstance(within(Selection(only={key: name}), context), str):
                    message = f"the revised facts have no {key} {name}, so its figures in them count as zero"
                    hint = "check that they are the facts meant"
                    stated.warnings.append(
                        warning(message, code="not-in-revised-facts", hint=hint, names=(str(name),))
                    )
        if not isinstance(own := within(selection, context), str):
            scope = resolve_scope(scope.amount.asked, revised, Rules._of(scope.context.timeline), own)
            worked = worked_out(stated, scope)
            totals, lacks = _in_statement_codes(stated, scope, worked.totals), list(worked.lacks)
            found = [*advise(InputAudit([worked.evaluation])), *lacking_warnings(stated, worked)]
            is_whole = not worked.elsewhere

    def count(figures: Totals, left_out: Sequence[int]) -> int:
        return int(side_by_side(stated, figures, left_out, tolerance)[0].differ().sum())

    adjustments = None
    if not stated.is_price:
        change = Totals.merged([totals, Totals(both.keys, -both.computed)], len(stated.by))
        for side in (scope, stated.scope):
            change = change[~stated.beyond(side, change.keys, len(change.values))]
        adjustments = count(change, [*lacks, *lacking])
    return RevisedFit(found, totals, scope, lacks, is_whole, count(totals, lacks), adjustments)


def _in_statement_codes(stated: Stated, scope: Scope, totals: Totals) -> Totals:
    """The revised facts number their own members, and may have some that the statement does not name."""
    keys = []
    for key, codes in zip(stated.by, totals.keys, strict=True):
        if key in stated.file.names and key != CLAUSE:
            own = scope.context.facts.members(stated.schema.keys[key].name)
            codes = renumbered(codes, own, list(dict.fromkeys([*stated.file.names[key], *own])))
        keys.append(codes)
    return Totals(keys, totals.values)
