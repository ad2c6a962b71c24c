"""Adds the warnings and the account to a comparison that has been worked out."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from attrs import evolve

from ...language.diagnostics import Diagnostic, prefixed, warning
from ...runtime.acknowledgements import advice
from ..account.input_audit import InputAudit
from ..account.model import Account
from ..checks.advise import advise
from .changes import changes, compared_scope, largest_first
from .diff_result import Diff
from .supplied_values import supplied_on_both_sides
from .versions import Settled, Side, settle, wording_used


def reviewed(diff: Diff) -> Diff:
    """For a comparison on one set of facts."""
    before, after = (each.side for each in diff._settled[:2])
    asked = compared_scope(diff.rows).amount.asked
    if wording_used(before.timeline, asked) != wording_used(after.timeline, asked):
        diff = evolve(diff, offsetting=offsetting(diff, before, after, settle))
    found = with_warnings(diff)
    return evolve(also_warning(found, supplied_on_both_sides(before, after)), account=joint_account([found]))


def offsetting(
    diff: Diff, before: Side, after: Side, settled: Callable[[Side, Sequence[str]], Settled]
) -> Diff | None:
    """Totals that stay the same may hide values that do not, as when a payment is only put off."""
    model, scopes = compared_scope(diff.rows), [each.scope for each in (before, after) if each.scope]
    keys = [key for key in model.own_keys if all(key in scope.own_keys for scope in scopes)]
    if diff.rows.changed or set(keys) <= set(diff.by):
        return None
    rows = largest_first(changes(settled(before, keys), settled(after, keys), model).changed)
    return evolve(diff, by=tuple(keys), rows=rows, settled=()) if rows else None


def with_warnings(diff: Diff) -> Diff:
    """With those of each end and of each step between. One that only one side gives says which."""
    ends, steps = diff._settled[:2], diff._settled[2:]
    audits = [InputAudit([each.evaluation]) for each in ends if each.evaluation]
    of_ends = list(map(advise, audits))
    found = list(_on_one_side(ends, compared_scope(diff.rows).amount.asked))
    for name, own in zip(("before", "after"), of_ends, strict=False):
        found += (
            each if all(is_among(each, side) for side in of_ends) else prefixed(name, each) for each in own
        )
    for evaluation in dict.fromkeys(each.evaluation for each in steps):
        if evaluation and not any(evaluation.scope is audit.evaluations[0].scope for audit in audits):
            own = advise(InputAudit([evaluation]))
            found += (
                prefixed("between amendments", x) for x in own if not any(is_among(x, e) for e in of_ends)
            )
    return also_warning(evolve(diff, settled=(), audits=tuple(audits)), found)


def also_warning(diff: Diff, further: Iterable[Diagnostic]) -> Diff:
    return evolve(diff, **advice([*diff.diagnostics, *acknowledged_in([diff], further)]))


def acknowledged_in(diffs: Sequence[Diff], found: Iterable[Diagnostic]) -> Iterable[Diagnostic]:
    """The warnings, each marked as meant if the facts of these comparisons say so."""
    facts = [audit.facts for diff in diffs for audit in diff._audits]
    return map(facts[-1].acknowledged, found) if facts else found


def joint_account(diffs: Iterable[Diff]) -> Account | None:
    audits = [audit for diff in diffs for audit in diff._audits]
    return InputAudit.joined(audits).account() if audits else None


def is_among(found: Diagnostic, others: Iterable[Diagnostic]) -> bool:
    return any(found.text == each.text for each in others)


def _on_one_side(ends: Sequence[Settled], amount: str) -> Iterator[Diagnostic]:
    for end, other in zip(ends, ("after", "before"), strict=True):
        if end.side.scope is None:
            yield warning(
                f"{amount} exists only {other}: {end.side.absence}", code="on-one-side-only", names=(amount,)
            )
