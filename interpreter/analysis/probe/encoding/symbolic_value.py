"""What a translation gives, and where it is made."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from attrs import evolve, frozen

from ....language import tree
from ....language.tree import Definition
from ....timeline.resolving.rulebook import Rulebook
from .terms import Term


class Worked(NamedTuple):
    """`value` means something only where `ok` holds. Elsewhere the evaluator stops with an error."""

    value: Term
    ok: Term = True


class SymbolicAmount(NamedTuple):
    """An amount for one subject. A run leaves it out unless it `exists`."""

    value: Term
    ok: Term
    exists: Term


@frozen(eq=False)
class SymbolicSetting:
    book: Rulebook
    definition: Definition
    variables: Mapping[str, Term]
    depth: int = 0

    @classmethod
    def entering(
        cls, book: Rulebook, own: Definition, arguments: Sequence[Term], depth: int = 0
    ) -> "SymbolicSetting":
        return cls(book, own, {p.name: a for p, a in zip(own.parameters, arguments, strict=True)}, depth)

    def binding(self, node: tree.Aggregate, value: Term) -> "SymbolicSetting":
        variables = {**self.variables, node.binding.variable.text: value}
        return evolve(self, variables=variables, depth=self.depth + 1)

    @property
    def arguments(self) -> list[Term]:
        return [self.variables[parameter.name] for parameter in self.definition.parameters]
