"""Lists the members that a sum or other aggregate runs over, in batches that fit the cache."""

from collections.abc import Hashable, Iterator
from functools import cache

import numpy as np

from ...language import limits, tree
from ...language.diagnostics import WemrulesError
from ...language.looking_back import conjuncts
from ...language.types import Kind
from ..base.context import Context
from ..base.exact import Array, repeated
from ..base.vectors import Environment, Frame, distinct_rows

BATCH_ROWS = 1 << 18


def _ownership(node: tree.Aggregate, env: Environment) -> tree.Related | None:
    """The test in `x in X where owner(x, t) is y`, or in `x in X and t in T of m where owner(x, t) is y`."""
    tested, inner = node, node.body
    only_nests = node.where is None and node.traits.nests
    if only_nests and isinstance(inner, tree.Aggregate) and isinstance(inner.binding.within, tree.Variable):
        tested = inner if inner.operator == node.operator else node
    related = next(iter(conjuncts(tested.where)), None)
    if not isinstance(related, tree.Related) or len(related.fact.table.keys) != 1:
        return None
    parts = (*related.fact.arguments, related.target)
    member, moment, owner = (part.name if isinstance(part, tree.Variable) else None for part in parts)
    fits = member == node.binding.variable.text and moment is not None and owner in env.slots
    return related if fits and node.binding.type.kind is Kind.ENTITY else None


class Members:
    def __init__(self, context: Context) -> None:
        self.context = context
        self._inverse = cache(self._invert)

    def batches(
        self, node: tree.Aggregate, frame: Frame, env: Environment, within: Array | None
    ) -> Iterator[tuple[Frame, Hashable, list[tree.Expression]]]:
        """Frames with a row for each member, the slot that holds it, and the conditions left to test."""
        tests, listed = conjuncts(node.where), None
        if within is not None:
            first, stop = self.context.period_range(node.binding, within)
        elif (related := _ownership(node, env)) and (inverse := self._inverse(related.fact)):
            offsets, listed, is_exact = inverse
            assert isinstance(related.target, tree.Variable)
            owners = frame.get(env.slots[related.target.name])
            first, stop = offsets[owners], offsets[owners + 1]
            if is_exact:
                tests = tests[1:]
        else:
            count = len(self.context.facts.members(node.binding.type.name))
            first, stop = repeated(0, frame.size), repeated(count, frame.size)
        counts = stop - first
        ends = np.cumsum(counts)
        terms = frame.weight * int(counts.sum())
        if terms > limits.TERMS_IN_A_VALUE:
            message = (
                f"one value would take about {terms:,.0f} terms, and the limit is {limits.TERMS_IN_A_VALUE:,}"
            )
            hint = "look for a sum that lies inside others by mistake, or give it a definition of its own"
            raise WemrulesError(env.definition.formula.problem(message, node.span, hint=hint))
        row = 0
        while row < frame.size:
            done = int(ends[row - 1]) if row else 0
            until = max(row + 1, int(np.searchsorted(ends, done + BATCH_ROWS, side="right")))
            batch = frame.at(np.repeat(np.arange(row, until), counts[row:until]))
            if batch.size:
                batch.weight = terms / batch.size
                shift = stop[row:until] - ends[row:until]
                members = np.repeat(shift, counts[row:until]) + np.arange(done, done + batch.size)
                yield batch, batch.add(members if listed is None else listed[members]), tests
            row = until

    def _invert(self, fact: tree.Fact) -> tuple[Array, Array, bool] | None:
        """Offsets by owner into a list of the members that each ever owns, and whether it always does."""
        facts = self.context.facts
        table = facts.table(fact.table.name)
        count = len(facts.members(fact.type.name))
        if (table is None and fact.table.optional) or (table is not None and not table.length):
            return np.zeros(count + 1, np.int64), np.zeros(0, np.int64), True
        # Where an owner is missing, every member must be tried, so that it is reported.
        if table is None:
            return None
        owned, owners = table.cells(fact.table.keys[0].name), table.cells(fact.column.name)
        if owned is None or owners is None or (owners.blank is not None and owners.blank.any()):
            return None
        pairs = np.stack(distinct_rows([c.values.astype(np.int64) for c in (owners, owned)], table.length)[0])
        if not table.varies_in_time:
            pairs = pairs[:, table.rows([pairs[1]]) >= 0]
        return np.searchsorted(pairs[0], np.arange(count + 1)), pairs[1], not table.varies_in_time
