"""Puts a `Diff` together from its two ends and the steps between them."""

from collections.abc import Sequence
from enum import Enum, auto

from attrs import evolve

from ...language.diagnostics import WemrulesError
from ...language.types import Kind
from ...runtime.options import option
from ..derivation.divergence import divergences
from ..derivation.steps import Step
from ..running.explain import worked_through
from ..scope.model import Scope
from ..settlement.totals import Grouping, adds_up
from .attribution import Move, moves
from .changes import Change, Changes, changes, largest_first
from .diff_result import AMENDMENT, Attribution, Diff
from .versions import Question, Settled, Side, open_like, settle, wording_used

AmendmentStep = tuple[Attribution, Settled, Settled]


class Depth(Enum):
    """How much of a diff is worked out. Less is for a caller who has the rest from a whole one."""

    VALUES = auto()  # its rows, total and derivations
    AMENDMENTS = auto()  # its attribution to amendments, and the warnings of each step
    WHOLE = auto()


def assembled(
    question: Question,
    ends: tuple[Settled, Settled],
    model: Scope,
    keys: Sequence[str],
    rows: Changes,
    steps: Sequence[AmendmentStep],
    *,
    full: bool,
) -> Diff:
    """`model` spells the keys and values of both ends. It has no warnings or account yet."""
    sides = [each.side for each in ends]
    was, now = _derivations(question, sides, model, full)
    return Diff(
        amount=model.definition.name,
        clause=model.version.clause,
        unit=model.unit,
        places=model.places,
        sides=(sides[0].label, sides[1].label),
        by=tuple(keys),
        rows=largest_first(rows),
        total=_total(*ends, model) if has_total(sides) else None,
        attribution=tuple(step for step, _, _ in steps),
        derivations=(was, now),
        partings=tuple(divergences(was, now)) if was and now else (),
        warnings=(),
        settled=(*ends, *(after for _, _, after in steps)),
    )


def has_total(sides: Sequence[Side]) -> bool:
    return all(adds_up(side.scope) for side in sides if side.scope)


def amendment_steps(
    question: Question, first: Settled, last: Settled, by: Sequence[str]
) -> list[AmendmentStep]:
    """Each step with the totals either side of it."""
    sides = first.side, last.side
    scopes, adds = [side.scope for side in sides if side.scope], has_total(sides)
    if not scopes:
        return []
    # Rules that give the amount no new wording are not run again.
    known = {wording_used(each.side.timeline, question.amount): each for each in (last, first)}
    steps, was = [], first
    for move in moves(first.side.timeline, last.side.timeline, question.amount):
        name, used = "+".join(move.amendments), wording_used(move.timeline, question.amount)
        if used not in known:
            verb = "undone" if move.undone else "applied"
            label = f"the rules once {name} is {verb}, which {option('by', AMENDMENT)} passes through"
            known[used] = settle(open_like(question, label, move.timeline, scopes[-1]), by)
        now = known[used]
        change = now.totals.values.total() - was.totals.values.total() if adds else None
        steps.append((Attribution(name, move.undone, change, _superseded(move, scopes)), was, now))
        was = now
    return steps


def _total(first: Settled, last: Settled, model: Scope) -> Change | None:
    """A lone price has itself for a total, but no change if it exists on one side only."""
    whole = (evolve(each, totals=each.totals.of([], each.totals.values)) for each in (first, last))
    was, now = (evolve(each, grouping=each.grouping and Grouping(each.grouping.scope, [])) for each in whole)
    return next(iter(changes(was, now, model, with_nothing=True)), None)


def _superseded(move: Move, scopes: Sequence[Scope]) -> tuple[tuple[str, str], ...]:
    read = {name for scope in scopes for era in scope.amount.reachable.values() for name in era}
    return tuple(
        (change.clause, later.amendment)
        for change, later in move.superseded
        if any(formula.name in read for formula in change.formulas)
    )


def _derivations(question: Question, sides: Sequence[Side], scope: Scope, full: bool) -> list[Step | None]:
    """Both derivations, if the question is narrowed to one value."""
    has_subjects = any(type_.kind is Kind.ENTITY for type_ in scope.definition.signature[:-1])
    found: list[Step | None] = [None, None]
    if len(scope.periods()) > 1 or (has_subjects and not question.selection.only):
        return found
    for position, side in enumerate(sides):
        try:
            found[position] = worked_through(side.scope, full=full)[1] if side.scope else None
        except WemrulesError:
            # The totals were worked, so this says only that the side has no one value here.
            continue
        if side.scope and found[position] is None:
            return [None, None]
    return [None, None] if found[0] and found[1] and found[0].keys != found[1].keys else found
