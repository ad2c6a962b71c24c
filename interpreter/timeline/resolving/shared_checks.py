"""Checks a formula once for all the rulebooks in which it, and all that it may use, is worded alike."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property, lru_cache

from ...language import tree
from ...language.diagnostics import Diagnostic, WemrulesError
from ...language.formula import Formula
from ...language.reads import closure, reads
from ...language.schema import Schema
from ...language.syntax.parse_cache import parsed
from ...language.tree import Definition
from ..model import Version

Checked = tuple[Definition, Sequence[Diagnostic]]

# An editor makes new formulas without end. A schema is held so that no other can come to have its id.
_SOUND: dict[Hashable, tuple[Schema, Checked]] = {}
_MOST_KEPT = 5_000


class SharedChecks:
    """`formulas` are those in force in one rulebook, by name."""

    def __init__(
        self,
        schema: Schema,
        formulas: Mapping[str, Sequence[tuple[Formula, Version]]],
        everything: Sequence[Version],
    ) -> None:
        self._schema, self._formulas, self._everything = schema, formulas, everything

    def checked(self, name: str, check: Callable[[], Checked]) -> Checked:
        """What `check` gives. A fault is never shared, as its hint tells of the rulebook that it is in."""
        # Where a rulebook's own name is not in force, it still hides a function of that name.
        if not self._mentioned(name).isdisjoint(self._absent):
            return check()
        names = closure([name], lambda each: self._mentioned(each) & self._formulas.keys())
        key = id(self._schema), name, frozenset(own for each in names for own in self._formulas[each])
        if (kept := _SOUND.get(key)) is not None:
            return kept[1]
        if (found := check())[1]:
            return found
        if len(_SOUND) > _MOST_KEPT:
            _SOUND.clear()
        return _SOUND.setdefault(key, (self._schema, found))[1]

    def _mentioned(self, name: str) -> frozenset[str]:
        return _names_in(self._formulas[name][0][0])

    @cached_property
    def _absent(self) -> set[str]:
        """The names and clauses of other versions of the rules, that are not a formula's here."""
        names = {formula.name for version in self._everything for formula in version.formulas}
        return (names | {version.clause for version in self._everything}) - self._formulas.keys()


@lru_cache(maxsize=_MOST_KEPT)
def _names_in(formula: Formula) -> frozenset[str]:
    """Before it is checked, any name in a formula may turn out to be that of another."""
    try:
        nodes = reads(parsed(formula)).nodes
    except WemrulesError:
        return frozenset()
    return frozenset(node.name for node in nodes if isinstance(node, tree.Call | tree.Variable))
