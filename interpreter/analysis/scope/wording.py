"""Which versions of the provisions a scope may read."""

from ...language import tree
from ...language.looking_back import is_previous
from ...timeline.model import Version
from .model import Scope


def versions_used(scope: Scope) -> set[Version]:
    """The wording of every formula that the amount may read in the periods of this run."""
    timeline, reachable, periods = scope.context.timeline, scope.amount.reachable, scope.periods()
    eras = scope.eras
    if scope.period is not None and periods and eras:
        first, last = scope.period.start(periods[0]), scope.period.start(periods[-1] + 1) - 1
        nodes = tree.walk(*(part for era in eras for each in reachable[era].values() for part in each.parts))
        for node in list(nodes):
            if isinstance(node, tree.Aggregate) and node.binding.same is not None:
                outer = timeline.schema.calendar.period(node.binding.same.text)
                first = min(first, max(outer.start(outer.containing(first)), scope.context.facts_begin))
            elif is_previous(node) or (isinstance(node, tree.Aggregate) and node.binding.window):
                first = min(first, scope.context.facts_begin - 1)
        eras = range(timeline.era_at(first), timeline.era_at(last) + 1)
    return {timeline.book(era).version(name) for era in eras for name in reachable[era]}
