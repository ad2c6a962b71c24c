"""One amount under two versions of the rules, or on two sets of facts."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ...facts.source import as_facts
from ...language.diagnostics import Diagnostic, WemrulesError, choose_from, refusal, warning
from ...language.schema import Schema
from ...language.types import Kind
from ...runtime.options import command_or_page, either, option, options
from ...timeline.resolving.timeline import NEVER, Timeline
from ...timeline.selection import Rules, When, read_when, timeline_of
from ..scope.amounts import spelt_as_in
from ..scope.arguments import FactsLike, Keys, Only, Selection, key_list
from ..scope.model import Scope
from ..settlement.totals import CLAUSE, keys_that_do_not_add
from .assembly import Depth, amendment_steps, assembled
from .changes import changes, compared_scope, labelled
from .diff_result import AMENDMENT, INPUT, Diff
from .review import also_warning, reviewed, with_warnings
from .revised import compare_revised
from .versions import Question, open_ends, owner_key, rules_label, settle, try_first_days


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
    revised: FactsLike | None = None,
) -> Diff:
    """Works an amount out under two versions of the rules or the facts, and gives after minus before.

    Args:
        before: Settle every period under the rules in force then. By default, as `rules` settles it.
        after: The same for the other side. It may be the earlier date.
        rules: What exists, on both sides. A draft with a commencement is like any other amendment; one with
            none is only after. If `before` and `after` are the same, or not given, every draft is only after.
        by: The keys to total by, `clause`, `amendment` or, with `revised`, `input`. By default, the owner
            if the amount adds up.
        full: For one value, trace every term of every sum.
        revised: The facts after, if they are not `facts`. The rules then need not differ.

    The other arguments are those of `run`.
    """
    source = as_facts(facts)
    asked = Question(amount, source, Selection(start=start, end=end, only=only))
    return diff_of(asked, rules, before, after, by, full=full, revised=revised)


def diff_of(
    asked: Question,
    rules: Rules | None,
    before: When | None,
    after: When | None,
    by: Keys | None,
    *,
    full: bool,
    revised: FactsLike | None,
    depth: Depth = Depth.WHOLE,
) -> Diff:
    timeline = timeline_of(rules)
    timeline.require_sound()
    question = evolve(asked, amount=spelt_as_in(timeline.library, asked.amount))
    old, new = compared_versions(timeline, before, after, may_be_alike=revised is not None)
    if revised is None:
        result = compare(question, old, new, by, full=full, depth=depth)
    else:
        result = compare_revised(
            question,
            as_facts(revised),
            [new] if old[0] == new[0] else [old, new],
            lambda scope: _default_keys(scope) if by is None else known_keys(by, timeline.schema, [INPUT]),
            full=full,
            depth=depth,
        )
    scope = compared_scope(result.rows)
    first, stop = scope.window[0], scope.whole_window[1]
    return also_warning(result, [*_idle_drafts(old[1], new[1], stop), *_overreaching_drafts(new[1], first)])


def compared_versions(
    timeline: Timeline, before: When | None, after: When | None, *, may_be_alike: bool = False
) -> list[tuple[str, Timeline]]:
    old, new = (
        timeline.at if when is None else read_when(when, timeline.schema.calendar, option(argument))
        for when, argument in ((before, "before"), (after, "after"))
    )
    drafts = [change for each in timeline.amendments if each.is_draft for change in each.versions]
    if before is None and after is None and not drafts and not may_be_alike:
        draft = either(command=f"a {option('drafts')}", python=option("drafts"))
        hint = (
            f"give {options('before', 'after')}, or {draft}, or {option('revised')} facts; "
            "`preview ID` shows one made amendment"
        )
        raise WemrulesError(Diagnostic("there is nothing to compare", hint=hint), *timeline.unmade_drafts())
    only_after = [change for change in drafts if old == new or change.commences is None]
    starts = timeline.starts_at(old) | dict.fromkeys(only_after, NEVER), timeline.starts_at(new)
    versions = []
    for at, own in zip((old, new), starts, strict=True):
        names = list(dict.fromkeys(change.amendment for change in drafts if own[change] != NEVER))
        label = rules_label(timeline, at) + (f", with {' and '.join(names)}" if names else "")
        versions.append((label, timeline.varied(own, at=at)))
    return versions


def _idle_drafts(before: Timeline, after: Timeline, stop: int) -> Iterator[Diagnostic]:
    for draft in (each for each in before.amendments if each.is_draft):
        if all(before.starts[change] == after.starts[change] for change in draft.versions):
            where = "neither side" if all(after.starts[c] == NEVER for c in draft.versions) else "both sides"
            yield warning(
                f"{draft.id} is in force on {where}, so its own effect is not shown",
                code="idle-draft",
                hint=f"leave out {options('before', 'after')}, or use {command_or_page('preview', 'Draft')}",
                amendments=(draft.id,),
            )
        elif all(min(before.starts[change], after.starts[change]) >= stop for change in draft.versions):
            yield warning(
                f"{draft.id} commences after the last of these days, so its own effect is not shown",
                code="idle-draft",
                hint=f"give {option('rules_at')} with a date after it commences, or preview it",
                amendments=(draft.id,),
            )


def _overreaching_drafts(after: Timeline, first: int) -> Iterator[Diagnostic]:
    """A draft with no commencement also replaces older wording, and so carries later amendments back."""
    for draft in (change for change in after.changes if change.commences is None and change.formulas):
        later = [c.amendment for c in after.changes if after.starts[c] > first and c.displaces(draft.clause)]
        if later:
            yield warning(
                f"{draft.amendment} has no commencement, so it replaces {draft.clause} as it stood before "
                f"{later[-1]} too",
                code="overreaching-draft",
                hint=f"{command_or_page('preview', 'Draft')} gives its effect on the latest wording alone",
                clause=draft.clause,
                amendments=(draft.amendment, later[-1]),
            )


def compare(
    question: Question,
    old: tuple[str, Timeline],
    new: tuple[str, Timeline],
    by: Keys | None,
    *,
    full: bool = False,
    depth: Depth = Depth.WHOLE,
    may_fail: bool = False,
) -> Diff:
    """Compares two variants of one timeline, each with its description."""
    sides = open_ends(question, old, new)
    if may_fail:
        try_first_days(question, next(side for side in sides if side.scope))
    scopes = [side.scope for side in sides if side.scope is not None]
    scope = scopes[-1]
    keys = _default_keys(scope) if by is None else known_keys(by, scope.context.schema)
    inner = [key for key in keys if key != AMENDMENT]
    first, last = (settle(side, inner) for side in sides)
    steps = amendment_steps(question, first, last, inner) if AMENDMENT in keys else []
    if AMENDMENT in keys:
        parts = [("", first, first), *((step.amendment, was, now) for step, was, now in steps)]
        named = [({AMENDMENT: name}, changes(was, now, scope).changed) for name, was, now in parts]
        rows = labelled(named, keys, [AMENDMENT])
    else:
        rows = changes(first, last, scope)
    result = assembled(question, (first, last), scope, keys, rows, steps, full=full)
    if depth is Depth.VALUES:
        return result
    return reviewed(result) if depth is Depth.WHOLE else with_warnings(result)


def known_keys(by: Keys, schema: Schema, others: Sequence[str] = ()) -> list[str]:
    keys, choices = key_list(by), [CLAUSE, AMENDMENT, *others, *schema.keys]
    for key in keys:
        if key == INPUT and key not in choices:
            hint = f"only a diff with {option('revised')} facts has inputs that change"
            raise refusal(f"cannot total by '{key}'", hint=hint)
        if key not in choices:
            raise refusal(f"cannot total by '{key}'", hint=choose_from(key, choices))
    return keys


def _default_keys(scope: Scope) -> list[str]:
    key, is_number = (
        owner_key(scope.definition, scope.context.schema),
        scope.definition.type.kind is Kind.NUMBER,
    )
    return [key] if key and is_number and not keys_that_do_not_add(scope, [key]) else scope.own_keys
