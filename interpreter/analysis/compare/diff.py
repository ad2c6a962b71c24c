"""The same facts under two versions of the rules."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ...facts.source import Facts
from ...language.calendar import instant_text
from ...language.diagnostics import WemrulesError, choose_from, refusal
from ...language.schema import Schema
from ...language.tree import Definition
from ...language.types import Kind
from ...runtime.options import either, option, options
from ...timeline.selection import Rules, When, read_when, timeline_of
from ...timeline.timeline import NEVER, Timeline
from ..derivation.divergence import partings
from ..derivation.steps import Step
from ..running.amounts import spelt_as_in
from ..running.arguments import FactsLike, Keys, Only, Selection, key_list
from ..running.explain import explain_plan
from ..running.plan import Plan
from ..running.run import places_for
from ..running.totals import CLAUSE, Grouping, adds_up, keys_that_do_not_add
from ..running.warnings import warnings_for
from .attribution import Move, moves
from .changes import Change, changes, labelled, largest_first
from .diff_result import AMENDMENT, Attribution, Diff
from .versions import Question, Settled, Side, open_ends, open_like, settle, wording_used


def diff(
    amount: str,
    facts: FactsLike,
    *,
    before: When | None = None,
    after: When | None = None,
    rules: Rules | None = None,
    by: Keys | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
    full: bool = False,
) -> Diff:
    """Works an amount out under two versions of the rules, and gives the change: after minus before.

    Args:
        before: Settle every period under the rules in force then. By default, as `rules` settles it.
        after: The same for the other side. It may be the earlier date.
        rules: What exists, on both sides. A draft with a commencement is like any other amendment; one with
            none is only after. If `before` and `after` are the same, or not given, every draft is only after.
        by: The keys to total by, `clause` or `amendment`. By default, the owner if the amount adds up.
        full: For one value, trace every term of every sum.

    The other arguments are those of `run`.
    """
    timeline = timeline_of(rules)
    timeline.require_sound()
    source = facts if isinstance(facts, Facts) else Facts(facts)
    question = Question(
        spelt_as_in(timeline.library, amount), source, Selection(start=start, end=end, only=only)
    )
    old, new = compared_versions(timeline, before, after)
    result = compare(question, old, new, by, full=full)
    cautions = *_idle_drafts(old[1], new[1]), *_overreaching_drafts(new[1], result.rows._plan.window[0])
    return evolve(result, warnings=(*result.warnings, *cautions))


def compared_versions(
    timeline: Timeline, before: When | None, after: When | None
) -> list[tuple[str, Timeline]]:
    old, new = (
        timeline.at if when is None else read_when(when, timeline.schema.calendar, option(argument))
        for when, argument in ((before, "before"), (after, "after"))
    )
    drafts = [change for each in timeline.amendments if each.is_draft for change in each.versions]
    if before is None and after is None and not drafts:
        draft = either(command=f"a {option('drafts')}", python=option("drafts"))
        raise refusal(
            "there is nothing to compare",
            hint=f"give {options('before', 'after')}, or {draft}; `preview ID` shows one made amendment",
        )
    only_after = [change for change in drafts if old == new or change.commences is None]
    starts = timeline.starts_at(old) | dict.fromkeys(only_after, NEVER), timeline.starts_at(new)
    versions = []
    for at, own in zip((old, new), starts, strict=True):
        names = list(dict.fromkeys(change.amendment for change in drafts if own[change] != NEVER))
        label = rules_label(timeline, at) + (f", with {' and '.join(names)}" if names else "")
        versions.append((label, timeline.varied(own)))
    return versions


def rules_label(timeline: Timeline, at: int | None) -> str:
    left_out = [each.id for each in timeline.library.amendments if each not in timeline.amendments]
    label = "the rules in force in each period" if at is None else f"the rules at {instant_text(at)}"
    return label + (f", without {' and '.join(left_out)}" if left_out else "")


def _idle_drafts(before: Timeline, after: Timeline) -> Iterator[str]:
    for draft in (each for each in before.amendments if each.is_draft):
        if all(before.starts[change] == after.starts[change] for change in draft.versions):
            where = "neither side" if all(after.starts[c] == NEVER for c in draft.versions) else "both sides"
            yield (
                f"{draft.id} is in force on {where}, so its own effect is not shown\n"
                f"  hint: leave out {options('before', 'after')}, or use `wemrules preview`"
            )


def _overreaching_drafts(after: Timeline, first: int) -> Iterator[str]:
    """A draft with no commencement also replaces older wording, and so carries later amendments back."""
    for draft in (change for change in after.changes if change.commences is None and change.formulas):
        later = [c.amendment for c in after.changes if after.starts[c] > first and c.displaces(draft.clause)]
        if later:
            yield (
                f"{draft.amendment} has no commencement, so it replaces {draft.clause} as it stood before "
                f"{later[-1]} too\n  hint: `wemrules preview` gives its effect on the latest wording alone"
            )


def compare(
    question: Question,
    old: tuple[str, Timeline],
    new: tuple[str, Timeline],
    by: Keys | None,
    *,
    full: bool = False,
) -> Diff:
    """Compares two variants of one timeline, each with its description."""
    sides = open_ends(question, old, new)
    plans = [side.plan for side in sides if side.plan is not None]
    plan = plans[-1]
    keys = _default_keys(plan) if by is None else known_keys(by, plan.context.schema)
    inner = [key for key in keys if key != AMENDMENT]
    first, last = (settle(side, inner) for side in sides)
    has_total = all(map(adds_up, plans))
    steps: list[Attribution] = []
    passed: list[Plan] = []
    if AMENDMENT in keys:
        parts = [("", changes(first, first, plan).changed)]
        for move, was, now in _walk(question, first, last, inner, plan):
            name = "+".join(move.amendments)
            parts.append((name, changes(was, now, plan).changed))
            change = now.totals.values.total() - was.totals.values.total() if has_total else None
            steps.append(
                Attribution(
                    amendment=name, undone=move.undone, change=change, superseded=_superseded(move, plans)
                )
            )
            passed += [now.side.plan] if now.side.plan else []
        rows = labelled(parts, keys.index(AMENDMENT))
    else:
        rows = changes(first, last, plan)
    was_derived, now_derived = _derivations(question, sides, plan, full)
    return Diff(
        amount=plan.definition.name,
        clause=plan.version.clause,
        unit=plan.context.schema.unit_text(plan.definition.type),
        places=places_for(plan),
        sides=(old[0], new[0]),
        by=tuple(keys),
        rows=largest_first(rows),
        total=_total(first, last, plan) if has_total else None,
        attribution=tuple(steps),
        derivations=(was_derived, now_derived),
        partings=tuple(partings(was_derived, now_derived)) if was_derived and now_derived else (),
        warnings=tuple(dict.fromkeys(_warnings(question, sides, passed))),
    )


def _total(first: Settled, last: Settled, model: Plan) -> Change | None:
    """A lone price has itself for a total, but no change if it exists on one side only."""
    whole = (evolve(each, totals=each.totals.of([], each.totals.values)) for each in (first, last))
    was, now = (evolve(each, grouping=each.grouping and Grouping(each.grouping.plan, [])) for each in whole)
    return next(iter(changes(was, now, model, with_nothing=True)), None)


def known_keys(by: Keys, schema: Schema) -> list[str]:
    keys, choices = key_list(by), [CLAUSE, AMENDMENT, *schema.keys]
    for key in keys:
        if key not in choices:
            raise refusal(f"cannot total by '{key}'", hint=choose_from(key, choices))
    return keys


def owner_key(definition: Definition, schema: Schema) -> str:
    """The key of the entity that has the amount, or that in the end owns it; "" for an amount of no one's."""
    for type_ in definition.signature[:-1]:
        if type_.kind is Kind.ENTITY:
            owners = schema.owners(type_)
            return schema.key_of(owners[-1].type if owners else type_)
    return ""


def _default_keys(plan: Plan) -> list[str]:
    key, is_number = owner_key(plan.definition, plan.context.schema), plan.definition.type.kind is Kind.NUMBER
    return [key] if key and is_number and not keys_that_do_not_add(plan, [key]) else plan.own_keys


def _walk(
    question: Question, first: Settled, last: Settled, by: Sequence[str], model: Plan
) -> Iterator[tuple[Move, Settled, Settled]]:
    """Each step with the totals either side of it. Rules that give the amount no new wording are not run."""
    known = {wording_used(each.side.timeline, question.amount): each for each in (last, first)}
    was = first
    for move in moves(first.side.timeline, last.side.timeline, question.amount):
        used = wording_used(move.timeline, question.amount)
        if used not in known:
            verb = "undone" if move.undone else "applied"
            label = (
                f"the rules once {'+'.join(move.amendments)} is {verb}, "
                f"which {option('by', AMENDMENT)} passes through"
            )
            known[used] = settle(open_like(question, label, move.timeline, model), by)
        yield move, was, known[used]
        was = known[used]


def _superseded(move: Move, plans: Sequence[Plan]) -> tuple[tuple[str, str], ...]:
    read = {name for plan in plans for era in plan.amount.reachable.values() for name in era}
    return tuple(
        (change.clause, later.amendment)
        for change, later in move.superseded
        if any(formula.name in read for formula in change.formulas)
    )


def _warnings(question: Question, sides: Sequence[Side], passed: Sequence[Plan]) -> Iterator[str]:
    """A warning that only one side gives says which."""
    for side, other in zip(sides, ("after", "before"), strict=True):
        if side.plan is None:
            yield f"{question.amount} exists only {other}: {side.absence}"
    ends = [warnings_for(side.plan) for side in sides if side.plan]
    for name, texts in zip(("before", "after"), ends, strict=False):
        yield from (text if all(text in each for each in ends) else f"{name}: {text}" for text in texts)
    for text in (text for plan in passed for text in warnings_for(plan)):
        if not any(text in each for each in ends):
            yield f"between amendments: {text}"


def _derivations(question: Question, sides: Sequence[Side], plan: Plan, full: bool) -> list[Step | None]:
    """Both derivations, if the question is narrowed to one value."""
    has_subjects = any(type_.kind is Kind.ENTITY for type_ in plan.definition.signature[:-1])
    found: list[Step | None] = [None, None]
    if len(plan.periods()) > 1 or (has_subjects and not question.selection.only):
        return found
    for position, side in enumerate(sides):
        try:
            explanation = side.plan and explain_plan(side.plan, full=full)
        except WemrulesError:
            # The totals were worked, so this says only that the side has no one value here.
            continue
        if explanation and explanation.derivation is None:
            return [None, None]
        found[position] = explanation.derivation if explanation else None
    return [None, None] if found[0] and found[1] and found[0].keys != found[1].keys else found
