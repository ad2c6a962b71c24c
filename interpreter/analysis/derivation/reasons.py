"""Says which branch, row, limb, tier or member applied, and why."""

from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction

from ...evaluate.base.operations import in_each_tier
from ...evaluate.tracing.traced_aggregates import Standings
from ...evaluate.tracing.tracer import Term, Trace
from ...language import tree
from ...language.constructs import LIMITING, Aggregation, Function
from ...language.diagnostics import capped, counted
from ...language.formula import Span
from ...language.types import Kind
from .working import Working, as_written, value_text

_MOST_NAMED = 4


def fact_name(node: tree.Fact | tree.HasRow) -> str:
    if isinstance(node, tree.Fact):
        return node.column.fact
    return node.table.row_exists or f"has_row_in_{node.table.name}"


def name_of(trace: Trace) -> str:
    """The name of an amount, fact or local name, or "" for any other expression."""
    node = trace.node
    if node.local:
        return node.local.text
    if isinstance(node, tree.Fact | tree.HasRow):
        return fact_name(node)
    return f"{node.name} {node.asks.value}".rstrip() if isinstance(node, tree.Call) else ""


def middle_terms(trace: Trace) -> list[Term]:
    """The one or two terms that a median comes from."""
    ordered = sorted((term for term in trace.terms if term.body), key=lambda term: term.value)
    return ordered[(len(ordered) - 1) // 2 : len(ordered) // 2 + 1]


class Reasons(Working):
    """A local name's reasons are left to its own step."""

    def of(self, trace: Trace) -> Iterator[str]:
        node, parts = trace.node, trace.parts
        if isinstance(node, tree.Choice) and node.row is not None:
            parts = yield from self._row(trace, node.row)
        elif isinstance(node, tree.Choice) and parts[0].value is not None:
            yield from self.branch(trace)
        for part in parts:
            if not part.node.local:
                yield from self.of(part)
        if trace.value is None:
            return
        if isinstance(node, tree.Operation) and node.operator in LIMITING:
            yield from self.limbs(trace, node)
        elif isinstance(node, tree.Operation) and node.operator is Function.TIERS:
            yield from self._tiers(parts)
        elif isinstance(node, tree.Aggregate):
            yield from self._first_few(trace, node)
            yield from self._aggregate(trace, node)

    def limbs(self, trace: Trace, node: tree.Operation) -> Iterator[str]:
        limbs = [part for part in trace.parts if part.value == trace.value]
        names = " and ".join(f"`{self.quote(limb.node.written)}`" for limb in limbs)
        values = ", ".join(value_text(self.context, part.value, node.type) for part in trace.parts)
        yield f"{node.operator} of ({values}): {names} {'binds' if len(limbs) == 1 else 'tie'}"

    def branch(self, choice: Trace) -> Iterator[str]:
        condition = choice.parts[0]
        branch, verdict = ("then", "holds") if condition.value else ("else", "does not hold")
        if isinstance(condition.node, tree.Call) and condition.node.is_term:
            # Format 1 implies this choice, so there are no words to quote.
            if not condition.value:
                yield f"{condition.node.name} did not exist then, so it adds nothing"
            return
        reason = f"takes `{branch}`, as `{self.quote(condition.node.written)}` {verdict}"
        values = ", ".join(dict.fromkeys(self._deciders(condition)))
        yield f"{reason} ({values})" if values and not name_of(condition) else reason

    def _deciders(self, trace: Trace) -> Iterator[str]:
        """The named values that a condition read."""
        if name := name_of(trace):
            yield f"{name} = {'not given' if trace.value is None else self.shown(trace)}"
        else:
            for part in trace.parts:
                yield from self._deciders(part)

    def _row(self, trace: Trace, row: tree.RuleRow) -> Generator[str, None, list[Trace]]:
        """Names the row that applied. Returns the keys and that row's value, whose reasons are still due."""
        tests = [trace.parts[0]]
        while tests[-1].value is False and not row.is_last:
            trace = as_written(trace.parts[1])
            assert isinstance(trace.node, tree.Choice) and trace.node.row is not None
            tests.append(trace.parts[0])
            row = trace.node.row
        if tests[-1].value is None:
            return []
        read: dict[Span, Trace] = {key.node.written: key for test in tests for key in _keys_read(test)}
        keys = [read[span] for span in row.keys if span in read]
        values = " and ".join(f"`{self.quote(key.node.written)}` is {self.shown(key)}" for key in keys)
        reason = f"takes the row `{self.quote(row.span) if tests[-1].value else 'otherwise'}`"
        yield f"{reason}, as {values}" if values else reason
        return [*keys, trace.parts[1]]

    def _tiers(self, parts: Sequence[Trace]) -> Iterator[str]:
        quantity, rates, limits = parts[0], parts[1::2], parts[2::2]
        amounts = in_each_tier(quantity.value, [limit.value for limit in limits], len(rates))
        edges = [self.shown(as_written(limit)) for limit in limits]
        names = [*(f"up to {edge}" for edge in edges), f"above {edges[-1]}"]
        for position, (name, amount, rate) in enumerate(zip(names, amounts, rates, strict=False)):
            if amount or not position:
                size = self.context.recorded(amount, quantity.node.type)
                yield f"the tier {name} takes {size}, at {self.shown(as_written(rate))}"

    def _aggregate(self, trace: Trace, node: tree.Aggregate) -> Iterator[str]:
        over = node.binding.type
        count = sum(term.body is not None for term in trace.terms)
        members = counted(count, self.context.schema.key_of(over).replace("_", " "))
        if node.operator is Aggregation.AVERAGE:
            total = self.context.recorded(trace.value * count, node.type)
            yield f"the average of {members}, whose total is {total}"
        elif node.operator is Aggregation.MEDIAN:
            middles = [
                f"{self.shown(term.body)} ({self.context.text(term.member, over)})"
                for term in middle_terms(trace)
                if term.body
            ]
            between = "halfway between " if len(middles) > 1 else ""
            yield f"the median of {members} is {between}{' and '.join(middles)}"
        elif node.order is not None and trace.standings is not None:
            asked = {part.node: part.value for part in trace.parts}
            member, standings = asked[node.order.member], trace.standings
            name, others = self.context.text(member, over), self._tied(standings, member, node)
            place = f"{name} is number {standings.rank(member)} of {members}, {self.ordering(node)}"
            if node.order.quantity is None:
                yield f"{place}; it ties with {others}, and {_tie_rule(node)}" if others else place
            else:
                yield (
                    f"{place}; it ties with {others}, so they share in proportion to size"
                    if others
                    else place
                )
                yield from self._filling(standings, member, asked[node.order.quantity], node)

    def ordering(self, node: tree.Aggregate) -> str:
        end = "highest" if node.order and node.order.highest_first else "lowest"
        return f"by {end} `{self.quote(node.body.written)}`"

    def _tied(self, standings: Standings, member: int, node: tree.Aggregate) -> str:
        others = [
            self.context.text(each, node.binding.type)
            for each in standings.tied_with(member)
            if each != member
        ]
        return ", ".join(capped(others, _MOST_NAMED))

    def _filling(
        self, standings: Standings, member: int, quantity: Fraction, node: tree.Aggregate
    ) -> Iterator[str]:
        ahead, unfilled = standings.size_ahead(member), quantity - sum(standings.sizes.values())
        whole, before, own, rest = (
            self.context.recorded(each, node.type)
            for each in (quantity, ahead, standings.sizes[member], unfilled)
        )
        yield f"there is {whole} to fill; those ahead of it offer {before}, and it offers {own}"
        if unfilled > 0:
            yield f"{rest} is more than all of them offer, and falls to none"

    def _first_few(self, trace: Trace, node: tree.Aggregate) -> Iterator[str]:
        """For `with the 4 highest`: how many there were to choose from, and any tie for the last place."""
        tests = (term.condition for term in trace.terms if term.body and term.condition)
        test = next((test.parts[-1] if isinstance(test.node, tree.Logical) else test for test in tests), None)
        if (
            test is None
            or not isinstance(test.node, tree.Operation)
            or test.node.role is not tree.Role.FIRST_FEW
        ):
            return
        rank, count = test.parts
        key = self.context.schema.key_of(node.binding.type)
        assert rank.standings is not None and isinstance(rank.node, tree.Aggregate)
        members, wanted = rank.standings.members, int(count.value)
        if len(members) < wanted:
            yield f"takes all of {counted(len(members), key)}, which is fewer than the {wanted:,} asked for"
            return
        yield f"takes {wanted:,} of {counted(len(members), key)}, {self.ordering(rank.node)}"
        last = members[wanted - 1]
        if set(rank.standings.tied_with(last)) & set(members[wanted:]):
            name = self.context.text(last, node.binding.type)
            others = self._tied(rank.standings, last, rank.node)
            yield f"{name} ties with {others} for the last place, and {_tie_rule(node)}"


def _tie_rule(node: tree.Aggregate) -> str:
    return (
        "the earlier comes first" if node.binding.type.kind is Kind.PERIOD else "the order of names decides"
    )


def _keys_read(test: Trace) -> Iterator[Trace]:
    """The keys that the test of one row looked at."""
    if isinstance(test.node, tree.Logical):
        for side in test.parts:
            yield from _keys_read(side)
    elif test.parts:
        yield as_written(test.parts[0])
