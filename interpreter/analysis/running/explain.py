"""Why is the amount what it is?"""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import asdict, field, frozen

from ...evaluate.base.exact import largest_positions, repeated
from ...evaluate.lines.labels import Labels
from ...evaluate.lines.splitter import Lines
from ...evaluate.tracing.tracer import Abridge, Tracer
from ...language.diagnostics import Diagnostic, refusal
from ...language.numbers import exact_text, exact_value_text, shown_text
from ...runtime.json_values import json_fields
from ...runtime.options import narrowing_options
from ...timeline.model import clause_order
from ...timeline.selection import Rules, When
from ..account.model import Account
from ..checks.advise import review
from ..derivation.abridge import abridger
from ..derivation.steps import ONLY_A_PART, Step, StepBuilder, flattened
from ..results.records import text_frame
from ..scope.arguments import FactsLike, Only, Selection
from ..scope.model import Scope
from ..scope.resolve import resolve_scope
from ..settlement.provenance import Provenance
from ..settlement.settle import Evaluation, Settlement
from ..settlement.totals import Grouping, Totals, adds_up, keys_that_do_not_add, values_of
from .narrowed_trace import trace_value

if TYPE_CHECKING:
    import polars as pl

EXPLANATION_COLUMNS = (
    *("depth", "kind", "name", "keys", "clause", "amendment", "commenced", "evidence"),
    *("working", "origin", "marks", "exact"),
)
_MOST_PARTS = 8


@frozen
class Part:
    """One line of a summary. `keys` narrow an explanation to it."""

    label: str
    exact: str
    shown: str
    keys: dict[str, str] = field(factory=dict)
    note: str = ""


@frozen
class Explanation:
    """Why an amount is what it is.

    Attributes:
        amount: The formula's name.
        clause: The provision that defines it.
        unit: Its unit, or "" if it has none.
        value: Its exact value; text if it is not a number.
        derivation: For one value, the steps down to each input.
        summary: For a total of many values, its parts under each heading.
        warnings: What a reader of these numbers should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        account: What was read, left out and assumed.
    """

    amount: str
    clause: str
    unit: str
    value: Fraction | str
    derivation: Step | None
    summary: dict[str, list[Part]]
    warnings: tuple[str, ...]
    _scope: Scope = field(repr=False, eq=False)
    account: Account = field(default=Account(), repr=False, eq=False)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return self._scope.title

    @property
    def places(self) -> int:
        """The decimal places that its values are shown to."""
        return self._scope.places

    def to_frame(self) -> "pl.DataFrame":
        """A row for each step, or for the total and each of its parts. All but `depth` is text."""
        return text_frame(EXPLANATION_COLUMNS, explanation_rows(self), [], 0).cast({"depth": int})

    def to_dict(self) -> dict[str, Any]:
        """The same as `explain --format json` gives."""
        return {
            "amount": self.amount,
            "clause": self.clause,
            "unit": self.unit,
            "value": shown_text(self.value, self.places, grouped=False),
            "exact": exact_value_text(self.value),
            "derivation": None if self.derivation is None else asdict(self.derivation),
            **json_fields(self, ["value", "derivation"]),
        }


def explain(
    amount: str,
    facts: FactsLike,
    *,
    rules: Rules | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
    full: bool = False,
) -> Explanation:
    """Traces one value to its clauses and inputs, or summarises a total of many.

    The arguments are those of `run`. With `full`, every term of every sum is traced.
    """
    scope = resolve_scope(amount, facts, rules, Selection(start=start, end=end, only=only))
    total, derivation, summary, evaluation = worked_through(scope, full=full)
    return Explanation(
        amount=scope.definition.name,
        clause=scope.version.clause,
        unit=scope.unit,
        value=values_of(scope, [total])[0],
        derivation=derivation,
        summary=summary,
        scope=scope,
        **review(evaluation),
    )


def explanation_rows(explanation: Explanation) -> Iterator[list[str]]:
    if explanation.derivation is None:
        total = {"depth": "0", "kind": "total", "name": explanation.amount, "clause": explanation.clause}
        rows = [total | {"exact": exact_value_text(explanation.value)}]
        for name, parts in explanation.summary.items():
            rows += [
                {"depth": "1", "kind": name, "name": p.label, "marks": p.note, "exact": p.exact}
                for p in parts
            ]
        yield from ([row.get(column, "") for column in EXPLANATION_COLUMNS] for row in rows)
        return
    for depth, step in flattened([explanation.derivation]):
        joined = {"depth": str(depth), "keys": ", ".join(step.keys.values()), "marks": ", ".join(step.marks)}
        yield [
            joined[column] if column in joined else getattr(step, column) or ""
            for column in EXPLANATION_COLUMNS
        ]


def explained_scope(explanation: Explanation) -> Scope:
    return explanation._scope


def worked_through(
    scope: Scope, *, full: bool
) -> tuple[Fraction, Step | None, dict[str, list[Part]], Evaluation]:
    """The total, with its derivation if it is one value, and otherwise its summary."""
    context, asked = scope.context, scope.amount.asked
    if len(scope.own_keys) < len(scope.definition.parameters):
        raise refusal(f"{asked} has two parameters of one kind", hint="explain an amount that uses it")
    grouping = Grouping(scope, scope.own_keys)
    settlement = Settlement(scope, grouping.types)
    values = grouping.totals(settlement)
    paid = values[values.values.values != 0]
    subjects = values if len(values.values) == 1 else paid
    if len(values.values) > 1 and not adds_up(scope):
        raise refusal(
            f"{asked} has {len(values.values):,} values here, which do not add up",
            hint=f"choose one with {narrowing_options(*keys_that_do_not_add(scope))}",
        )
    arguments = (
        [int(key[0]) for key in subjects.keys]
        if len(subjects.values) == 1
        else sole_subject(scope, settlement)
    )
    total = values.values.total()
    derivation, summary = None, {}
    if arguments is not None:
        derivation = _derivation(scope, settlement, arguments, total, None if full else abridger(context))
    elif not len(values.values) and not settlement.splitter.visited:
        guard = scope.definition.guard
        hint = f"it exists only where {scope.definition.formula.quote(guard.span)}" if guard else ""
        raise refusal(f"{asked} has no value for this selection", hint=hint)
    else:
        summary = dict(_summary(scope, grouping, paid))
    return total, derivation, summary, settlement.evaluation


def derivations_of(scope: Scope, values: Totals) -> Iterator[Step]:
    """Of some of a run's values, by its own keys, without settling them again.

    The scope must not be narrowed, as a value might then be only a part of what is traced.
    """
    assert not scope.narrowing
    if len(scope.own_keys) < len(scope.definition.parameters):
        return
    settlement, abridge = Settlement(scope, []), abridger(scope.context)
    for at, value in enumerate(values.values.fractions()):
        yield _derivation(scope, settlement, [int(key[at]) for key in values.keys], value, abridge)


def _derivation(
    scope: Scope, settlement: Settlement, arguments: list[int], total: Fraction, abridge: Abridge | None
) -> Step:
    """`total` is what the column evaluator made the value."""
    traced = trace_value(scope, settlement, arguments, Tracer(scope.context, abridge))
    if traced.value != total:
        raise AssertionError(f"the evaluators disagree on {scope.amount.asked}: {traced.value} and {total}")
    derivation = StepBuilder(scope.context, full=abridge is None).derivation(traced)
    if settlement.splitter.visited:
        derivation.reasons.insert(0, ONLY_A_PART)
    return derivation


def sole_subject(scope: Scope, settlement: Settlement) -> list[int] | None:
    """For a selection that comes to zero: the one value that it points to, if there is one."""
    if scope.period is None or len(scope.periods()) != 1 or not scope.eras:
        return None
    frame, env, labels, narrowing = settlement.subjects(scope.eras[0], scope.periods())
    for type_, members in narrowing.entities.items():
        if len(members) == 1:
            held = Labels(labels.lookup, {type_: frame.add(repeated(members[0], frame.size))}, labels.moment)
            held = held.with_owners(frame, frozenset(labels.entities))
            for owner in held.entities.keys() & labels.entities.keys():
                frame = frame.where(held.values(owner, frame) == labels.values(owner, frame))
    return [int(frame.get(slot)[0]) for slot in env.arguments] if frame.size == 1 else None


def _by_wording(lines: Lines, provenance: Provenance) -> Iterator[tuple[tuple[str, str], Fraction]]:
    """Sums by paying clause, and by the amendments and evidence that a ledger gives the lines."""
    values, paid = lines.values.data, lines.values.data.values != 0
    totals = Totals.of([np.broadcast_to(lines.values.marks, lines.frame.size)[paid]], values[paid])
    for marks, value in zip(totals.keys[0].tolist(), totals.values.fractions(), strict=True):
        evidence = provenance.evidence(lines.payer, lines.kind, marks)
        yield (lines.payer.clause, f"{provenance.amendments(marks)}, {evidence}"), value


def _summary(scope: Scope, own: Grouping, paid: Totals) -> Iterator[tuple[str, list[Part]]]:
    schema = scope.context.schema
    if not len(paid.values):
        return
    periods = [p for p in schema.calendar.periods if scope.period is not None and scope.period.fits_in(p)]
    spanned = [p.key for p in periods if p.containing(scope.window[0]) != p.containing(scope.window[1] - 1)]
    lengthy = [key for key in spanned if key != schema.calendar.periods[-1].key or len(spanned) == 1]
    grouping, provenance = Grouping(scope, [*own.entity_keys, *lengthy[-1:]]), Provenance(scope)

    def digest(chunk: Iterator[Lines]) -> tuple[Totals, list[tuple[tuple[str, str], Fraction]]]:
        batches = list(chunk)
        keyed = (Totals.of(grouping.keys(lines), lines.values.data) for lines in batches)
        worded = [each for lines in batches for each in _by_wording(lines, provenance)]
        return Totals.merged(keyed, len(grouping.by)), worded

    digests = list(provenance.settlement(grouping.types).map(digest))
    lines = Totals.merged((totals for totals, _ in digests), len(grouping.by))
    by_wording: dict[tuple[str, str], Fraction] = {}
    for label, value in (each for _, worded in digests for each in worded):
        by_wording[label] = by_wording.get(label, Fraction(0)) + value

    def part(label: str, value: Fraction, keys: dict[str, str], note: str = "") -> Part:
        shown = f"{shown_text(value, scope.places)} {scope.unit}".rstrip()
        return Part(label=label, exact=exact_text(value), shown=shown, keys=keys, note=note)

    labels = sorted(by_wording, key=lambda label: clause_order(label[0]))
    yield "by clause", [part(clause, by_wording[clause, note], {}, note) for clause, note in labels]
    for position, key in enumerate(grouping.by):
        totals = Totals.of([lines.keys[position]], lines.values)
        rows = list(zip(grouping.texts(key, totals.keys[0]), totals.values.fractions(), strict=True))
        ranked = sorted(rows, key=lambda row: -abs(row[1]))
        listed = ranked[:_MOST_PARTS] if key in own.entity_keys else sorted(ranked[:_MOST_PARTS])
        parts = [
            part(text or f"(no one {key})", value, {key: text} if text else {}) for text, value in listed
        ]
        if rest := ranked[_MOST_PARTS:]:
            parts.append(part(f"{len(rest):,} more", sum((value for _, value in rest), Fraction(0)), {}))
        yield f"by {key}", parts
    largest = paid[largest_positions(np.abs(paid.values.values), 3)]
    keyed = [
        dict(zip(own.by, texts, strict=True))
        for texts in zip(*map(own.texts, own.by, largest.keys), strict=True)
    ]
    values = zip(keyed, largest.values.fractions(), strict=True)
    yield (
        f"largest of {len(paid.values):,} values",
        [part(", ".join(keys.values()), x, keys) for keys, x in values],
    )
