"""Finds the eras in which a rival reading cannot change an amount, so that they need not be settled again."""

from ...language import tree
from ...language.looking_back import is_previous
from ...language.types import Kind
from ...timeline.model import Version
from ..running.plan import Plan


def untouched_eras(ours: Plan, theirs: Plan) -> frozenset[int]:
    """Those in which both plans read the same wording, and no period reads another. In doubt, none."""
    one, other = ours.context.timeline, theirs.context.timeline
    if ours.period is None or one.boundaries != other.boundaries or one.schema is not other.schema:
        return frozenset()
    shared = set(ours.eras) & set(theirs.eras)
    same = {
        era for era in shared if _wording(ours, era) == _wording(theirs, era) and _stands_alone(ours, era)
    }
    # A plan needs an era, and where nothing else differs the last one shows that nothing changes.
    return frozenset(same if same < shared else sorted(same)[:-1])


def _wording(plan: Plan, era: int) -> tuple[str, dict[str, Version], set[Version]]:
    book = plan.context.timeline.book(era)
    lists = {each.wording for each in book.provisions.values() if each.in_force and each.wording.lists}
    return plan.amount.names[era], {name: book.version(name) for name in plan.amount.reachable[era]}, lists


def _stands_alone(plan: Plan, era: int) -> bool:
    """Whether every formula is worked for the amount's own period, and so under this era's rules."""
    own = {type_ for type_ in plan.definition.signature[:-1] if type_.kind is Kind.PERIOD}
    for each in plan.amount.reachable[era].values():
        periods = {type_ for type_ in each.signature[:-1] if type_.kind is Kind.PERIOD}
        if (
            each.moment is not None
            or not periods <= own
            or any(map(_leaves_its_period, tree.walk(*each.parts)))
        ):
            return False
    return True


def _leaves_its_period(node: tree.Expression) -> bool:
    if isinstance(node, tree.Aggregate):
        return node.binding.type.kind is Kind.PERIOD
    if isinstance(node, tree.Call):
        periods = (each for each in node.arguments if each.type.kind is Kind.PERIOD)
        return not all(isinstance(each, tree.Variable) for each in periods)
    return is_previous(node)
