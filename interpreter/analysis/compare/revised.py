"""One amount on two sets of facts, and perhaps under two versions of the rules as well."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from attrs import evolve, frozen

from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, WemrulesError, refusal, warning
from ...runtime.options import command_or_page
from ...timeline.resolving.timeline import Timeline
from ..scope.model import Scope
from .assembly import AmendmentStep, Depth, amendment_steps, assembled, has_total
from .changes import Changes, changes, labelled, largest_first
from .coverage import uncovered
from .diff_result import AMENDMENT, INPUT, REVISED_FACTS, RULES, Diff
from .review import also_warning, offsetting, with_warnings
from .revisions.fact_pair import FACTS_LABELS, FactPair, opened, within
from .revisions.masking import supplied_over_revisions
from .revisions.matching import NEW, OLD
from .revisions.walk import InputStep, RevisionWalk
from .supplied_values import supplied_on_both_sides
from .versions import Question, Settled, Side, settle, under


@frozen
class _RulesLeg:
    """The change of rules, on the old facts if it `is_first` and otherwise on the revised."""

    is_first: bool
    before: Settled
    after: Settled
    steps: Sequence[AmendmentStep]


def compare_revised(
    question: Question,
    revised: Facts,
    versions: Sequence[tuple[str, Timeline]],
    choose_keys: Callable[[Scope], list[str]],
    *,
    full: bool,
    depth: Depth,
) -> Diff:
    """`question` has the old facts. `versions` are the rules before and after, or one for both."""
    pair = FactPair(question, revised, versions)
    sides = _sides(pair)
    adds = has_total([*sides[OLD], *sides[NEW]])
    apart, selection = uncovered(sides[OLD][0], sides[NEW][-1], question.selection, has_total=adds)
    if selection != question.selection:
        pair.question = question = evolve(question, selection=selection)
        sides = _sides(pair)
    scopes = [side.scope for side in (sides[OLD][0], sides[NEW][-1]) if side.scope]
    if not scopes:
        raise refusal(f"{question.amount} exists on neither side: {sides[NEW][-1].absence}")
    keys, model = choose_keys(scopes[-1]), pair.spelling(scopes[-1])
    labels = [key for key in keys if key in (AMENDMENT, INPUT) and key not in pair.schema.keys]
    inner = [key for key in keys if key not in labels]
    leg = _rules_leg(pair, sides, inner, AMENDMENT in labels) if len(versions) > 1 else None
    position = -1 if leg is None or leg.is_first else 0
    walk = RevisionWalk(pair, position, [each[position] for each in sides], inner, scopes[-1])
    first, last = walk.first.shown, walk.last.shown

    def shared(settled: Settled) -> Settled:
        return walk.stages.shared(settled, inner)

    if leg is not None:
        first, last = (shared(leg.before), last) if leg.is_first else (first, shared(leg.after))
    whole = changes(first, last, model)
    result = assembled(question, (first, last), model, keys, whole, leg.steps if leg else (), full=full)
    result = evolve(result, facts=(_name(pair.facts[OLD]), _name(pair.facts[NEW])))
    if depth is Depth.VALUES:
        return result
    result = with_warnings(result)
    if depth is Depth.AMENDMENTS:
        return result
    taken, cells = walk.take(has_total=adds, is_one_value=any(result.derivations))
    inputs = [step for step, _ in taken]
    parts: list[tuple[Mapping[str, str], Changes]] = [
        ({AMENDMENT: REVISED_FACTS, INPUT: step.input}, rows) for step, rows in taken
    ]
    if INPUT not in labels:
        parts = [({AMENDMENT: REVISED_FACTS}, changes(walk.first.shown, walk.last.shown, model).changed)]
    audits = iter(result._audits)
    accounts = [next(audits).account() if end.evaluation else None for end in (first, last)]
    cautions = [*_uncompared(pair), *supplied_over_revisions(versions[position][1], accounts, walk.idle)]
    cautions += (each.warning for each in apart)
    if leg is not None:
        legs = [(step.amendment, was, now) for step, was, now in leg.steps] or [("", leg.before, leg.after)]
        own = [
            ({AMENDMENT: n, INPUT: RULES}, changes(shared(a), shared(b), model).changed) for n, a, b in legs
        ]
        change = leg.after.totals.values.total() - leg.before.totals.values.total() if adds else None
        step = InputStep(input=RULES, revisions=0, moved_nothing=0, change=change)
        parts, inputs = (
            ([*own, *parts], [step, *inputs]) if leg.is_first else ([*parts, *own], [*inputs, step])
        )
        cautions += supplied_on_both_sides(leg.before.side, leg.after.side)
    parts.insert(0, (dict.fromkeys(labels, ""), whole[:0]))
    if labels:
        result = evolve(result, rows=largest_first(labelled(parts, keys, labels)))
    result = evolve(
        also_warning(result, cautions),
        inputs=tuple(inputs),
        cells=cells,
        uncovered=apart,
        more_may_be_idle=walk.more_may_be_idle,
        account=accounts[NEW],
        original_account=accounts[OLD],
    )
    if leg is None and not cells.moving:
        return result
    within = offsetting(
        result, first.side, last.side, lambda side, by: walk.stages.shared(settle(side, by), by)
    )
    return evolve(result, offsetting=within)


def _sides(pair: FactPair) -> list[list[Side]]:
    sides = []
    for label, facts in zip(FACTS_LABELS, pair.facts, strict=True):
        with under(label):
            sides.append(pair.sides(facts))
    return sides


def _rules_leg(pair: FactPair, sides: Sequence[Sequence[Side]], by: Sequence[str], walks: bool) -> _RulesLeg:
    """The rules change first, unless the later rules need facts that only the revised set has."""

    def on(at: int) -> _RulesLeg:
        with under(FACTS_LABELS[at]):
            before, after = (settle(side, by) for side in sides[at])
            selection = within(pair.question.selection, opened(pair.facts[at], after.side.timeline))
            steps = []
            if walks and not isinstance(selection, str):
                steps = amendment_steps(
                    Question(pair.question.amount, pair.facts[at], selection), before, after, by
                )
        return _RulesLeg(is_first=at == OLD, before=before, after=after, steps=steps)

    try:
        return on(OLD)
    except WemrulesError as error:
        try:
            return on(NEW)
        except WemrulesError:
            raise error from None


def _uncompared(pair: FactPair) -> Iterator[Diagnostic]:
    for table in pair.uncompared:
        yield warning(
            f"the {table} table is at fault on one side, so its revisions are not counted; "
            f"{pair.question.amount} does not read it",
            code="table-not-compared",
            hint=f"{command_or_page('facts PATH', 'Facts')} shows the fault",
            table=table,
        )


def _name(facts: Facts) -> str:
    return facts._source.resolve().name if isinstance(facts._source, Path) else "tables given in Python"
