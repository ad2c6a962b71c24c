"""Two sets of facts, opened under one rulebook and lined up."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from typing import Any, cast

from attrs import evolve

from ....evaluate.base.context import Context
from ....evaluate.base.exact import Exact
from ....facts.base.model import FactSet, FactTable
from ....facts.source import Facts
from ....facts.tables.table import TO, Validated
from ....language.diagnostics import WemrulesError
from ....language.schema import Column, Table
from ....language.types import Kind, Type
from ....timeline.resolving.timeline import Timeline
from ....timeline.selection import when_text
from ...scope.amounts import amount_in
from ...scope.arguments import Selection
from ...scope.model import Scope
from ...scope.resolve import open_facts, read_narrowing
from ...settlement.totals import Totals
from ..versions import Question, Side, open_ends, under
from .blend import Blend, ReadyFacts
from .matching import NEW, OLD, RevisedRows, SharedNames, TablePair

FACTS_LABELS = "the original facts", "the revised facts"
_EDITS = ("changed", "added", "removed")


class FactPair:
    """`versions` are the rules that are compared too, or just the one version. `question` has the old facts.

    `uncompared` names the tables that the amount does not read and that are at fault on one side.
    """

    def __init__(self, question: Question, revised: Facts, versions: Sequence[tuple[str, Timeline]]) -> None:
        self.question, self.facts, self.versions = question, (question.facts, revised), versions
        timeline = versions[-1][1]
        self.schema, self._contexts = timeline.schema, [opened(each, timeline) for each in self.facts]
        self.names = SharedNames(self._contexts[OLD].facts, self._contexts[NEW].facts)
        self.uncompared: list[str] = []
        self.pairs: list[TablePair] = []
        read = {name for _, each in versions for name in amount_in(each, question.amount).tables}
        for label, context in zip(FACTS_LABELS, self._contexts, strict=True):
            with under(label):
                context.facts.load(sorted(read))
                len(context.supplied)
        read_narrowing(question.selection.only or {}, self._spelling(self._contexts[NEW]))
        self.pairs += self._declared_pairs()
        self.pairs += self._supplied_pairs()

    def _declared_pairs(self) -> Iterator[TablePair]:
        for table in self.schema.tables.values():
            try:
                old, new = (_validated(each.table(table.name)) for each in self.names.sets)
            except WemrulesError:
                self.uncompared.append(table.name)
                continue
            if old or new:
                yield TablePair(table, (old, new), self.names)

    def _supplied_pairs(self) -> Iterator[TablePair]:
        old, new = (context.supplied for context in self._contexts)
        for name in sorted({*old, *new}):
            types = self._contexts[NEW]._suppliable(name).keys
            keys = tuple(Column(name, f"key {at}", type_) for at, type_ in enumerate(types))
            table = Table(name, keys, (Column(name, "value", Type(Kind.NUMBER)),))
            sides = _validated(old.get(name)), _validated(new.get(name))
            yield TablePair(table, sides, self.names, is_supplied=True)

    def revisions(self) -> list[list[RevisedRows]]:
        """Those of each input, in the order of the steps.

        Rows are removed in the reverse of the order in which they are added, so that a row is there for as
        long as a later table's rows need it.
        """
        found = [each for pair in self.pairs for each in pair.revisions()]
        steps: dict[str, list[RevisedRows]] = {}
        for edit in _EDITS:
            for each in reversed(found) if edit == "removed" else found:
                if each.edit == edit:
                    steps.setdefault(each.label, []).append(each)
        return list(steps.values())

    def blend(self, made: Sequence[RevisedRows]) -> Facts:
        return ReadyFacts(self.facts[OLD], Blend(self.names, self.pairs, made))

    def sides(self, facts: Facts) -> list[Side]:
        """Each version of the rules on these facts, which may lack a member that was asked for."""
        selection = within(self.question.selection, opened(facts, self.versions[-1][1]))
        if isinstance(selection, str):
            return [Side(label, timeline, None, selection) for label, timeline in self.versions]
        return open_ends(Question(self.question.amount, facts, selection), *self.versions)

    def spelling(self, scope: Scope) -> Scope:
        """A plan that spells the shared numbering. It cannot be settled."""
        return evolve(scope, context=self._spelling(scope.context))

    def _spelling(self, context: Context) -> Context:
        other = copy(context)
        other.facts = cast(FactSet, _Renamed(context.facts, self.names))
        return other

    def shared(self, totals: Totals, by: Sequence[str], scope: Scope) -> Totals:
        """A plan's totals in the shared numbering."""
        facts, values = scope.context.facts, totals.values
        keys = [
            self.names.shared(codes, self.schema.keys[key], facts) if key in self.schema.keys else codes
            for key, codes in zip(by, totals.keys, strict=True)
        ]
        if scope.definition.type.kind is Kind.ENTITY:
            values = Exact(self.names.shared(values.values, scope.definition.type, facts), 1, 2**40)
        return Totals(keys, values)


class _Renamed:
    def __init__(self, facts: FactSet, names: SharedNames) -> None:
        self._facts, self.members = facts, names.members

    def __getattr__(self, name: str) -> Any:
        return getattr(self._facts, name)


def opened(facts: Facts, timeline: Timeline) -> Context:
    return open_facts(facts, timeline).scratch()


def within(selection: Selection, context: Context) -> Selection | str:
    """The selection, less the members that these facts do not have; or why nothing is left of it."""
    only, schema = dict(selection.only or {}), context.schema
    for key, given in only.items():
        if key in schema.keys and schema.keys[key].kind is Kind.ENTITY:
            asked = [given] if isinstance(given, str) or not isinstance(given, Sequence) else given
            names = [when_text(each, schema.calendar) for each in asked]
            only[key] = had = [name for name in names if name in context.facts.members(schema.keys[key].name)]
            if names and not had:
                return f"the other facts have no {key} {' or '.join(names)}"
    return evolve(selection, only=only)


def inputs_read(timeline: Timeline, asked: str) -> Mapping[str, set[str]]:
    """For each table whose rows can bear on an amount, the columns that can."""
    amount, schema = amount_in(timeline, asked), timeline.schema
    if not amount.names:
        return {}
    columns = list(amount.reads.columns)
    columns += [schema.facts[each.belongs_to] for each in schema.entities.values() if each.belongs_to]
    places = [(column.table, column.name) for column in columns]
    places += [place for entity in schema.entities.values() for place in entity.listed_in]
    # An amount that reads no table by period takes its span from whichever tables there are.
    is_timed = any(
        k.type.kind is Kind.PERIOD for t in amount.tables.values() if not t.optional for k in t.keys
    )
    found: dict[str, set[str]] = {name: set() for name in (amount.tables if is_timed else schema.tables)}
    for table, column in places:
        found.setdefault(table, set()).add(column)
    return {name: own | {TO, schema.tables[name].in_force_while} for name, own in found.items()}


def _validated(table: FactTable | None) -> Validated | None:
    assert table is None or isinstance(table, Validated)
    return table
