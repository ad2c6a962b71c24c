"""How a statement fits the revised facts: as their figures, or as the adjustments that they call for."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from attrs import evolve, frozen

from ...evaluate.base.exact import Array
from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, refusal, warning
from ...runtime.options import options
from ...timeline.selection import Rules
from ..account.input_audit import InputAudit
from ..checks.advise import advise
from ..compare.revisions.fact_pair import opened, within
from ..compare.revisions.matching import renumbered
from ..compare.versions import under
from ..scope.arguments import Selection
from ..scope.model import Scope
from ..scope.resolve import resolve_scope
from ..settlement.joins import at_keys
from ..settlement.totals import CLAUSE, Totals
from .lacking_inputs import OurFigures, worked_out
from .paired_lines import PairedLines, side_by_side
from .statement_lines import AGAINST, Stated
from .statement_notes import lacking_warnings


@frozen
class RevisedFit:
    """`figures` are those of the facts that `label` names. The counts are of lines that would not agree."""

    label: str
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
        name, figures = self.label, at_keys(self.figures, lines.keys, len(lines))
        if are_adjustments(differences, self.differences, self.adjustment_differences):
            name, figures = "the adjustment (revised less original)", figures - lines.computed
        return name, ~lines.disagree(figures) & ~untried, untried


def are_adjustments(original: int, revised: int | None, adjustments: int | None) -> bool:
    """Whether the statement has fewer differences when it is read that way than in either other."""
    return revised is not None and adjustments is not None and adjustments < min(original, revised)


def _other_figures(stated: Stated, facts: Facts, label: str) -> OurFigures | None:
    """In the statement's codes. None if these facts have none of the members that were asked for."""
    selection, timeline = stated.scope.selection, stated.scope.context.timeline
    with under(label):
        context = opened(facts, timeline)
        for key, names in (selection.only or {}).items():
            for name in [names] if isinstance(names, str) or not isinstance(names, Sequence) else names:
                if isinstance(within(Selection(only={key: name}), context), str):
                    message = f"{label} have no {key} {name}, so its figures in them count as zero"
                    hint = "check that they are the facts meant"
                    stated.warnings.append(
                        warning(message, code="not-in-revised-facts", hint=hint, names=(str(name),))
                    )
        if isinstance(own := within(selection, context), str):
            return None
        scope = stated.trimmed(resolve_scope(stated.scope.amount.asked, facts, Rules._of(timeline), own))
        worked = worked_out(stated, scope)
    return evolve(worked, totals=_in_statement_codes(stated, scope, worked.totals))


def adjustments(stated: Stated, original: OurFigures, revised: Facts) -> OurFigures:
    """The revised figures less the original ones, with the evaluation of the revised facts."""
    if stated.is_price:
        raise refusal(f"{stated.scope.amount.asked} is a price, so it has no adjustments")
    parts = [Totals(original.totals.keys, -original.totals.values)]
    if worked := _other_figures(stated, revised, AGAINST["revised"]):
        old, new = stated.scope, worked.evaluation.scope
        if old.whole_window != new.whole_window:
            raise refusal(
                f"the original facts cover {old.days_text(old.window)} and the revised facts "
                f"{new.days_text(new.window)}, so some days have no adjustment",
                hint=f"choose days that both cover, with {options('start', 'end')}",
            )
        parts.append(worked.totals)
    return evolve(worked or original, totals=Totals.merged(parts, len(stated.by)))


def revised_fit(
    stated: Stated, both: PairedLines, lacking: Sequence[int], other: Facts, tolerance: Fraction | None
) -> RevisedFit:
    """`other` are the facts that it was not compared with. `lacking` are its rows that have no figure."""
    label = AGAINST["revised" if stated.against == "original" else "original"]
    scope, totals = stated.scope, Totals.merged([], len(stated.by))
    found, lacks, is_whole = [], list[int](), True
    if worked := _other_figures(stated, other, label):
        scope, totals, lacks = worked.evaluation.scope, worked.totals, list(worked.lacks)
        found = [*advise(InputAudit([worked.evaluation])), *lacking_warnings(stated, worked)]
        is_whole = not worked.elsewhere

    def count(figures: Totals, left_out: Sequence[int]) -> int:
        return int(side_by_side(stated, figures, left_out, tolerance)[0].differ().sum())

    adjusted = None
    if not stated.is_price and stated.against == "original":
        change = Totals.merged([totals, Totals(both.keys, -both.computed)], len(stated.by))
        for side in (scope, stated.scope):
            change = change[~stated.beyond(side, change.keys, len(change.values))]
        adjusted = count(change, [*lacks, *lacking])
    return RevisedFit(label, found, totals, scope, lacks, is_whole, count(totals, lacks), adjusted)


def _in_statement_codes(stated: Stated, scope: Scope, totals: Totals) -> Totals:
    """The revised facts number their own members, and may have some that the statement does not name."""
    keys = []
    for key, codes in zip(stated.by, totals.keys, strict=True):
        if key in stated.file.names and key != CLAUSE:
            own = scope.context.facts.members(stated.schema.keys[key].name)
            names = list(dict.fromkeys([*stated.file.names[key], *own]))
            codes = renumbered(codes, own, names)
            if stated.is_adjustment:
                stated.file = evolve(stated.file, names={**stated.file.names, key: names})
                stated.in_revised_facts[key] = own
        keys.append(codes)
    return Totals(keys, totals.values)
