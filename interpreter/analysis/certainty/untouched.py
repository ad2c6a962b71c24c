"""Finds the eras and the terms of an amount that a rival reading cannot change, and settles the rest."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from attrs import evolve

from ...evaluate.base.vectors import Environment, Frame
from ...evaluate.lines.labels import Labels, Narrowing
from ...evaluate.lines.structure import LineEffect, line_effect
from ...language import tree
from ...language.constructs import Aggregation
from ...language.looking_back import is_previous
from ...language.reads import reads
from ...language.tree import Expression
from ...language.types import Kind, Type
from ...timeline.model import Version
from ..scope.model import Scope
from ..settlement.settle import Settlement

# By era, the formulas that the amount calls and whose values may differ. In any other era, anything may.
Differences = Mapping[int, frozenset[str]]


class PartialSettlement(Settlement):
    """Leaves out what is the same under two sets of rules. Only the difference between two means anything."""

    def __init__(self, scope: Scope, keys: list[Type], differences: Differences) -> None:
        eras = [era for era in scope.eras if differences.get(era) != frozenset()]
        super().__init__(evolve(scope, eras=eras), keys)
        own = {era: scope.amount.reachable[era][scope.amount.names[era]] for era in differences}
        self._kept = {
            era: evolve(own[era], body=_terms_reading(own[era].body, differences[era])) for era in own
        }

    def subjects(self, era: int, periods: Sequence[int]) -> tuple[Frame, Environment, Labels, Narrowing]:
        frame, env, labels, narrowing = super().subjects(era, periods)
        return frame, evolve(env, definition=self._kept.get(era, env.definition)), labels, narrowing


def differences(ours: Scope, theirs: Scope) -> Differences:
    """It speaks only for eras in which no period reads another. In doubt, it says nothing."""
    one, other = ours.context.timeline, theirs.context.timeline
    if ours.period is None or one.boundaries != other.boundaries or one.schema is not other.schema:
        return {}
    if _supplied(ours) != _supplied(theirs):
        return {}
    shared = (era for era in ours.eras if era in theirs.eras and _lists(ours, era) == _lists(theirs, era))
    found = {era: _differing_calls(ours, theirs, era) for era in shared}
    # A run that is narrowed within the amount's values splits them by the shape of the whole formula.
    is_split = not ours.narrowing.entities.keys() <= set(ours.definition.signature)
    return {era: names for era, names in found.items() if names is not None and not (names and is_split)}


def _differing_calls(ours: Scope, theirs: Scope, era: int) -> frozenset[str] | None:
    name, (was, now) = ours.amount.names[era], (scope.amount.reachable[era] for scope in (ours, theirs))
    alike = {each for each in was.keys() & now.keys() if was[each].formula.text == now[each].formula.text}
    if name != theirs.amount.names[era] or name not in alike:
        return None
    if not _stands_alone(ours, era) or not _stands_alone(theirs, era):
        return None
    called = {call.name for call in reads(was[name]).calls}
    if called != {call.name for call in reads(now[name]).calls}:
        return None  # a fact on one side is a formula on the other
    books = [scope.context.timeline.book(era) for scope in (ours, theirs)]
    uses = {each: [book.reachable([each]).keys() for book in books] for each in called}
    names = frozenset(each for each, (one, other) in uses.items() if one != other or not one <= alike)
    fits = all(was[each].signature == now[each].signature for each in names)
    return names if fits and not _calls_any(was[name].guard, names) else None


def _calls_any(node: Expression | None, names: frozenset[str]) -> bool:
    return not names.isdisjoint(reads(node).called)


def _terms_reading(node: Expression, names: frozenset[str]) -> Expression:
    """A number, with zero for each term that is added to it and that calls none of these formulas."""
    if not _calls_any(node, names):
        return tree.Literal(node.span, Fraction(0), type=node.type)
    if isinstance(node, tree.Choice) and not _calls_any(node.condition, names):
        then, otherwise = (_terms_reading(each, names) for each in (node.then, node.otherwise))
        return evolve(node, then=then, otherwise=otherwise, row=None)
    if (
        isinstance(node, tree.Aggregate)
        and node.operator is Aggregation.SUM
        and not _calls_any(node.where, names)
    ):
        return evolve(node, body=_terms_reading(node.body, names))
    of_numbers = all(each.type.kind is Kind.NUMBER for each in node.children)
    if isinstance(node, tree.Operation) and line_effect(node.operator) is LineEffect.ADDS and of_numbers:
        return evolve(node, arguments=tuple(_terms_reading(each, names) for each in node.arguments))
    return node


def _supplied(scope: Scope) -> tuple[set[str], set[tuple[str, str]]]:
    """The supplied amounts, and what their clause numbers stand for, which is each clause's first formula."""
    names, versions = set(scope.context.supplied), scope.context.timeline.library.versions
    holders = (each for each in versions if any(formula.name in names for formula in each.formulas))
    return names, {(each.clause, each.formulas[0].name) for each in holders}


def _lists(scope: Scope, era: int) -> set[Version]:
    provisions = scope.context.timeline.book(era).provisions.values()
    return {each.wording for each in provisions if each.in_force and each.wording.lists}


def _stands_alone(scope: Scope, era: int) -> bool:
    """Whether every formula is worked for the amount's own period, and so under this era's rules."""
    own = frozenset(type_ for type_ in scope.definition.signature[:-1] if type_.kind is Kind.PERIOD)
    return all(_keeps_to(each, own) for each in scope.amount.reachable[era].values())


# Every reading is compared with the same formulas of ours.
@lru_cache(maxsize=1024)
def _keeps_to(definition: tree.Definition, own: frozenset[Type]) -> bool:
    periods = {type_ for type_ in definition.signature[:-1] if type_.kind is Kind.PERIOD}
    leaves = any(map(_leaves_its_period, reads(definition).nodes))
    return definition.moment is None and periods <= own and not leaves


def _leaves_its_period(node: tree.Expression) -> bool:
    if isinstance(node, tree.Aggregate):
        return node.binding.type.kind is Kind.PERIOD
    if isinstance(node, tree.Call):
        periods = (each for each in node.arguments if each.type.kind is Kind.PERIOD)
        return not all(isinstance(each, tree.Variable) for each in periods)
    return is_previous(node)
