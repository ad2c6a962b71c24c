"""The values that one revised input moved, or one revised cell."""

import numpy as np
from attrs import evolve, frozen

from ...language.diagnostics import WemrulesError, choose_from, refusal
from ...timeline.selection import timeline_of
from ..compare.changes import Changes, changes, largest_first, summed, with_last_key
from ..compare.diff import compared_versions
from ..compare.diff_result import INPUT, Diff
from ..compare.revisions.cells import RevisedCell, RevisedCells, by_input, revised_cells_of
from ..compare.revisions.fact_pair import FactPair
from ..compare.revisions.stages import Stages
from ..compare.revisions.walk import JOINED_BY
from ..scope.amounts import spelt_as_in
from ..scope.model import Scope
from .diff_summary import Comparison


@frozen
class RevisionEffect:
    """What part of a revision moved.

    Attributes:
        moved: The values that it changes, by the amount's own keys. For an input, they are either side of
            its step. For a cell, they are on the revised facts without that cell's revision, and with it.
        cells: The revisions of each input in the step.
        cell: The one that was asked about, if any.
    """

    moved: Diff
    cells: dict[str, RevisedCells]
    cell: RevisedCell | None


def revision_effect(compared: Comparison, step: str, row: str = "") -> RevisionEffect:
    """`step` and `row` are spelt as in the comparison's `inputs` and `cells`."""
    pair = _pair(compared)
    scopes = [side.scope for facts in pair.facts for side in pair.sides(facts) if side.scope]
    keys = scopes[-1].own_keys if scopes else []
    whole = compared.diff([*keys, INPUT])
    steps = {name: each.input for each in whole.inputs for name in (each.input, *each.input.split(JOINED_BY))}
    if step not in steps:
        raise refusal(f"this comparison has no step '{step}'", hint=choose_from(step, steps))
    every = by_input(whole.cells) if whole.cells else {}
    cells = {name: every[name] for name in steps[step].split(JOINED_BY) if name in every}
    cell, rows = (
        _alone(pair, scopes[-1], step, row) if row else (None, with_last_key(whole.rows, steps[step]))
    )
    moved = evolve(
        whole, by=tuple(keys), rows=largest_first(rows), total=whole.total and summed(rows), offsetting=None
    )
    return RevisionEffect(moved=moved, cells=cells, cell=cell)


def _pair(compared: Comparison) -> FactPair:
    if compared.revised is None:
        raise refusal("there are no revised facts")
    timeline = timeline_of(compared.rules)
    question = evolve(compared.asked, amount=spelt_as_in(timeline.library, compared.asked.amount))
    versions = compared_versions(timeline, compared.before, compared.after, may_be_alike=True)
    return FactPair(question, compared.revised, versions)


def _alone(pair: FactPair, scope: Scope, label: str, row: str) -> tuple[RevisedCell, Changes]:
    """It is worked, since a cell's keys need not be those of the values that read it."""
    model, every = pair.spelling(scope), [each for step in pair.revisions() for each in step]
    found = (
        (each, at, cell)
        for each in every
        if each.label == label
        for at, cell in enumerate(revised_cells_of(each, model.context))
        if cell.row == row
    )
    if (match := next(found, None)) is None:
        raise refusal(f"{label} has no revision for '{row}'")
    own, at, cell = match
    others = own[np.arange(len(own)) != at]
    made = [each for each in (others if each is own else each for each in every) if len(each)]
    stages = Stages(pair, -1, scope.own_keys, [scope], set())
    try:
        without = stages.values(stages.side(made))
    except WemrulesError as error:
        raise refusal(
            "the revised facts cannot be worked without this revision, so it has no effect of its own",
            details=[each.message for each in error.diagnostics],
        ) from None
    return cell, changes(without, stages.values(pair.sides(pair.facts[-1])[-1]), model).changed
