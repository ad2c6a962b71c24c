"""Decides, from a formula's shape alone, how its value splits into lines that add up to it."""

from ..language import tree
from ..language.schema import Schema
from ..language.tree import Expression
from ..language.types import Kind, Type
from ..timeline.rulebook import Rulebook

Bound = frozenset[Type]
ADDING = ("+", "-", "negate")


class Structure:
    """`bound` holds the entities and periods that a line is already labelled with."""

    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self._keys: dict[tuple[Expression, Bound], Bound] = {}

    def adds_key(self, node: tree.Aggregate, bound: Bound) -> bool:
        """Whether a sum runs over a new entity or a finer period. A sum of earlier periods does not."""
        over = node.binding.type
        if node.operator != "sum" or node.binding.same is not None:
            return False
        if over.kind is Kind.ENTITY:
            return over not in bound
        size = self.schema.period(over).size
        return all(self.schema.period(type_).size > size for type_ in bound if type_.kind is Kind.PERIOD)

    def further_keys(self, node: Expression, book: Rulebook, bound: Bound) -> Bound:
        """The further entities and periods that the lines of a value can be labelled with."""
        if (node, bound) not in self._keys:
            self._keys[node, bound] = self._further_keys(node, book, bound)
        return self._keys[node, bound]

    def _further_keys(self, node: Expression, book: Rulebook, bound: Bound) -> Bound:
        parts: tuple[Expression, ...] = ()
        match node:
            case tree.Aggregate() if self.adds_key(node, bound):
                over = node.binding.type
                return self.further_keys(node.body, book, bound | {over}) | {over}
            case tree.Choice():
                parts = node.then, node.otherwise
            case tree.Call() if self.follows(node, bound):
                parts = (book.definition(node.name).body,)
            case tree.Operation() if node.operator in ADDING:
                parts = node.arguments
            case tree.Operation() if (carrier := self.carrier(node, book, bound)) is not None:
                parts = (carrier,)
        return frozenset().union(*(self.further_keys(part, book, bound) for part in parts))

    def follows(self, call: tree.Call, bound: Bound) -> bool:
        """A figure for everyone, used in one entity's amount, is not split among the others."""
        has_entity = any(argument.type.kind is Kind.ENTITY for argument in call.arguments)
        return call.type.kind is Kind.NUMBER and (has_entity or all(t.kind is not Kind.ENTITY for t in bound))

    def carrier(self, node: tree.Operation, book: Rulebook, bound: Bound) -> Expression | None:
        """The one operand that is itemised, where the others only scale it, cap it or floor it."""
        if node.operator not in ("*", "/", "least", "greatest") or node.type.kind is not Kind.NUMBER:
            return None
        candidates = node.arguments[:1] if node.operator == "/" else node.arguments
        itemised = [part for part in candidates if self.further_keys(part, book, bound)]
        return itemised[0] if len(itemised) == 1 else None

    def splits(self, node: Expression, book: Rulebook, bound: Bound, *, by_clause: bool) -> bool:
        """Whether there is more to a value than one line: further keys, or another clause that pays it."""
        if self.further_keys(node, book, bound):
            return True
        if isinstance(node, tree.Call):
            return by_clause and self.follows(node, bound)
        parts: tuple[Expression, ...] = ()
        if isinstance(node, tree.Choice):
            parts = node.then, node.otherwise
        elif isinstance(node, tree.Operation) and node.operator in ADDING:
            parts = node.arguments
        return any(self.splits(part, book, bound, by_clause=by_clause) for part in parts)
