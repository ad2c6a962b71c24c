"""Decides, from a formula's shape alone, how its value splits into lines that add up to it."""

from enum import Enum, auto
from functools import cache
from typing import assert_never

from ...language import tree
from ...language.constructs import AnyOperator, Comparator, Function, MomentPart, Operator
from ...language.reads import reads
from ...language.schema import Schema
from ...language.tree import Expression
from ...language.types import Kind, Type
from ...timeline.resolving.rulebook import Rulebook
from .tiers import Tiers

Bound = frozenset[Type]


class LineEffect(Enum):
    """What an operator does to the lines of its operands."""

    ADDS = auto()
    SCALES = auto()
    LIMITS = auto()
    MERGES = auto()  # the result is one line


def line_effect(operator: AnyOperator) -> LineEffect:
    match operator:
        case Operator.PLUS | Operator.MINUS | Operator.NEGATE:
            return LineEffect.ADDS
        case Operator.TIMES | Operator.DIVIDE:
            return LineEffect.SCALES
        case Operator.LEAST | Operator.GREATEST:
            return LineEffect.LIMITS
        case (
            Comparator()
            | Function()
            | MomentPart()
            | Operator.NOT
            | Operator.IS_ONE_OF
            | Operator.AFTER
            | Operator.BEFORE
            | Operator.ON
            | Operator.PREVIOUS
        ):
            return LineEffect.MERGES
        case _:
            assert_never(operator)


class Structure:
    """`bound` holds the entities and periods that a line is already labelled with."""

    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self._keys: dict[tuple[Expression, Rulebook, Bound], Bound] = {}
        self.tiers = cache(self._tiers)

    def _tiers(self, book: Rulebook, bound: Bound) -> Tiers:
        return Tiers(book, lambda total: self.adds_key(total, bound))

    def adds_key(self, node: tree.Aggregate, bound: Bound) -> bool:
        """Whether a sum runs over a new entity or a finer period. A sum of earlier periods does not."""
        over = node.binding.type
        if not node.traits.is_additive or node.binding.looks_back:
            return False
        if reads(node.binding.within).has_previous:
            return False
        if over.kind is Kind.ENTITY:
            return over not in bound
        finer, labelled = self.schema.period(over), (type_ for type_ in bound if type_.kind is Kind.PERIOD)
        return all(type_ != over and finer.fits_in(self.schema.period(type_)) for type_ in labelled)

    def further_keys(self, node: Expression, book: Rulebook, bound: Bound) -> Bound:
        """The further entities and periods that the lines of a value can be labelled with."""
        if (node, book, bound) not in self._keys:
            self._keys[node, book, bound] = self._further_keys(node, book, bound)
        return self._keys[node, book, bound]

    def _further_keys(self, node: Expression, book: Rulebook, bound: Bound) -> Bound:
        if self.tiers(book, bound).is_tiered(node):
            return frozenset()
        parts: tuple[Expression, ...] = ()
        match node:
            case tree.Aggregate():
                if self.adds_key(node, bound):
                    over = node.binding.type
                    return self.further_keys(node.body, book, bound | {over}) | {over}
            case tree.Choice():
                parts = node.then, node.otherwise
            case tree.Call():
                if self.follows(node, bound):
                    parts = (book.definition(node.name).body,)
            case tree.Operation():
                if line_effect(node.operator) is LineEffect.ADDS:
                    parts = node.arguments
                elif (carrier := self.carrier(node, book, bound)) is not None:
                    parts = (carrier,)
            case (
                tree.Literal()
                | tree.Variable()
                | tree.Supplied()
                | tree.Fact()
                | tree.HasRow()
                | tree.IsGiven()
                | tree.Related()
                | tree.Logical()
            ):
                pass
            case _:
                assert_never(node)
        return frozenset().union(*(self.further_keys(part, book, bound) for part in parts))

    def follows(self, call: tree.Call, bound: Bound) -> bool:
        """A figure for everyone, used in one entity's amount, is not split among the others."""
        if reads(call).has_previous:
            return False
        has_entity = any(argument.type.kind is Kind.ENTITY for argument in call.arguments)
        return call.type.kind is Kind.NUMBER and (has_entity or all(t.kind is not Kind.ENTITY for t in bound))

    def carrier(self, node: tree.Operation, book: Rulebook, bound: Bound) -> Expression | None:
        """The one operand that is itemised, where the others only scale it, cap it or floor it."""
        carries = line_effect(node.operator) in (LineEffect.SCALES, LineEffect.LIMITS)
        if not carries or node.type.kind is not Kind.NUMBER:
            return None
        candidates = node.arguments[:1] if node.operator is Operator.DIVIDE else node.arguments
        itemised = [part for part in candidates if self.further_keys(part, book, bound)]
        return itemised[0] if len(itemised) == 1 else None

    def splits(self, node: Expression, book: Rulebook, bound: Bound, *, by_clause: bool) -> bool:
        """Whether there is more to a value than one line: further keys, or another clause that pays it."""
        if self.further_keys(node, book, bound):
            return True
        if self.tiers(book, bound).is_tiered(node):
            return False
        match node:
            case tree.Call():
                return by_clause and self.follows(node, bound)
            case tree.Choice():
                parts: tuple[Expression, ...] = node.then, node.otherwise
            case tree.Operation():
                parts = node.arguments if line_effect(node.operator) is LineEffect.ADDS else ()
            case (
                tree.Literal()
                | tree.Variable()
                | tree.Supplied()
                | tree.Fact()
                | tree.HasRow()
                | tree.IsGiven()
                | tree.Related()
                | tree.Logical()
                | tree.Aggregate()
            ):
                return False
            case _:
                assert_never(node)
        return any(self.splits(part, book, bound, by_clause=by_clause) for part in parts)
