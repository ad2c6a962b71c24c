"""Tests a claim under one version of the rules."""

from collections.abc import Iterator
from fractions import Fraction

from attrs import evolve

from ....evaluate.tracing.tracer import Trace, Tracer
from ....language import tree
from ....language.calendar import instant_text
from ....timeline.resolving.timeline import NEVER, Timeline
from ...derivation.abridge import abridger
from ..encoding.terms import Term, Undecided, all_of, negated
from ..scenarios.results import COUNTEREXAMPLE, FAILS, HOLDS, UNDECIDED, Figure, Scenario, Verdict, sentence
from ..scenarios.scenarios import replayed
from ..search.search import Search
from ..search.search_space import Ground, Stage
from ..search.shrink import Witness
from ..search.solving import Timer


def verdict(ground: Ground, rules: str, timer: Timer) -> Verdict:
    search, (side,) = Search(ground, timer), ground.sides

    def applies(stage: Stage) -> Term:
        outcome = stage.outcome(side)
        return all_of(outcome.ok, outcome.exists)

    try:
        found = search.find(lambda stage: all_of(applies(stage), negated(stage.outcome(side).value)), [side])
        if isinstance(found, Witness):
            return Verdict(rules, FAILS, scenario=_counterexample(found))
        if not search.is_possible(applies):
            raise Undecided(
                "no facts were found for which the claim can be worked out and its `where` is met"
            )
    except Undecided as reason:
        return Verdict(rules, UNDECIDED, sentence(str(reason)))
    return Verdict(
        rules, HOLDS, f"Shown for {found.bounds}.", is_bounded=not found.is_general, bounds=found.bounds
    )


def rules_text(timeline: Timeline, span: tuple[int, int]) -> str:
    if timeline.at is not None:
        return f"the rules in force at {instant_text(timeline.at)}"
    edges = [
        f" {word} {instant_text(at)}"
        for word, at in zip(("from", "until"), span, strict=True)
        if abs(at) != NEVER
    ]
    return f"the rules{''.join(edges)}" if edges else "the rules at any date"


def _counterexample(witness: Witness) -> Scenario:
    ground, arguments = witness.stage.ground, witness.stage.subject
    (side,), own = ground.sides, ground.own
    with replayed(witness) as replay:
        replay.figure("claim", side, witness.outcomes[0])
        context, book = replay.scope(side).context, side.book
        body = Tracer(context, abridger(context)).derive(book, book.definition(own.name), arguments).body
        assert body is not None
        figures, amount, subject = {}, "", replay.subject
        for part in _parts(body):
            label, type_ = own.formula.quote(part.node.span), part.node.type
            exact = part.value if isinstance(part.value, Fraction) else context.text(part.value, type_)
            figures[label] = Figure(label, exact, context.recorded(part.value, type_))
            if isinstance(part.node, tree.Call) and not amount:
                amount = part.node.name
                subject = replay.named(
                    [each.node.type for each in part.parts], [each.value for each in part.parts]
                )
    return evolve(replay.scenario(COUNTEREXAMPLE, amount, figures.values()), subject=subject)


def _parts(trace: Trace) -> Iterator[Trace]:
    """The amounts, facts and sums that the claim itself names."""
    if isinstance(
        trace.node, tree.Call | tree.Fact | tree.HasRow | tree.Aggregate | tree.IsGiven | tree.Related
    ):
        yield trace
    else:
        for part in trace.parts:
            yield from _parts(part)
