"""A witness as ordinary tables of facts, confirmed by the evaluator."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

from ....evaluate.tracing.tracer import Setting, Tracer, Untraceable
from ....facts.source import Facts
from ....language.calendar import instant_text
from ....language.diagnostics import WemrulesError, refusal
from ....language.types import Kind, Type
from ....timeline.selection import Rules
from ...derivation.failures import traced_error
from ...scope.arguments import Selection
from ...scope.model import Scope
from ...scope.resolve import resolve_scope
from ...settlement.totals import Grouping
from ..encoding.symbolic_value import SymbolicAmount
from ..encoding.terms import Undecided
from ..search.search_space import ProbedVersion
from ..search.shrink import Witness
from .results import Figure, Scenario
from .saving import write_tables
from .tables import TableWriter


class Replay:
    """The tables of a witness, read back from the files that they make."""

    def __init__(self, witness: Witness, folder: str) -> None:
        self.witness, self.writer = witness, TableWriter(witness)
        self.tables = self.writer.tables()
        write_tables(self.tables, Path(folder))
        self.facts = Facts(folder)
        ground = witness.stage.ground
        self.schema = ground.timeline.schema
        self.subject = self.named(ground.own.signature[:-1], witness.stage.subject)

    def named(self, types: Sequence[Type], values: Sequence[int]) -> dict[str, str]:
        texts: dict[str, list[str]] = {}
        for type_, value in zip(types, values, strict=True):
            texts.setdefault(self.schema.key_of(type_), []).append(self.writer.text(value, type_))
        return {key: "/".join(each) for key, each in texts.items()}

    def scope(self, side: ProbedVersion) -> Scope:
        assert side.name is not None
        only = {key: text for key, text in self.subject.items() if "/" not in text}
        return resolve_scope(side.name, self.facts, Rules._of(side.timeline), Selection(only=only))

    def _values(self, side: ProbedVersion, scope: Scope) -> list[Any]:
        """The amount, or nothing if it does not exist. A run cannot tell two members of one kind apart."""
        if len(scope.own_keys) == len(scope.definition.parameters):
            return Grouping(scope, scope.own_keys).totals().values.fractions()
        own, subject = side.book.definition(scope.definition.name), self.witness.stage.subject
        tracer = Tracer(scope.context)
        setting = Setting(side.book, own, {p.name: x for p, x in zip(own.parameters, subject, strict=True)})
        try:
            if own.guard and tracer.trace(own.guard, setting).value is False:
                return []
            value = tracer.derive(side.book, own, subject).value
        except Untraceable as fault:
            raise traced_error(fault, scope.context) from None
        if value is None:
            raise refusal("facts are missing")
        return [value]

    def divides_by_zero(self, side: ProbedVersion) -> bool:
        try:
            self._values(side, self.scope(side))
        except WemrulesError as error:
            return error.diagnostics[0].code == "division-by-zero"
        return False

    def figure(self, label: str, side: ProbedVersion, expected: SymbolicAmount) -> Figure:
        """What the evaluator gives. Raises Undecided if that is not what the solver expected."""
        if side.name is None:
            return Figure(label, None, "none: it has no formula")
        try:
            scope = self.scope(side)
            values = self._values(side, scope)
        except WemrulesError as error:
            fault = error.diagnostics[0]
            why = fault.message
            if fault.details and not fault.places:
                why += f": {fault.details[0].strip()}"
            if expected.ok:
                raise Undecided(f"a scenario was found, but the evaluator refused it ({why})") from None
            return Figure(label, None, f"error: {why}")
        type_ = scope.definition.type
        found = [value if type_.kind is Kind.NUMBER else int(value) for value in values]
        shown = [scope.context.text(value, type_) for value in found]
        wanted = [self.writer.text(expected.value, type_)] if expected.ok and expected.exists else []
        if not expected.ok or shown != wanted:
            raise Undecided("a scenario was found, but the evaluator did not confirm it")
        if not found:
            return Figure(label, None, "none: it does not exist here")
        exact = found[0] if isinstance(found[0], Fraction) else shown[0]
        return Figure(label, exact, scope.context.recorded(found[0], type_))

    def scenario(self, kind: str, amount: str, figures: Iterable[Figure]) -> Scenario:
        instants = (side.timeline.at for side in self.witness.stage.ground.sides)
        rules_at = tuple("" if at is None else instant_text(at) for at in instants)
        return Scenario(kind, amount, self.subject, tuple(figures), self.tables, rules_at, self.unusual)

    @property
    def unusual(self) -> tuple[str, ...]:
        reads = self.witness.world.reads.values()
        ranged = (
            (read.column, read.value) for read in reads if read.column and read.value != read.column.default
        )
        return tuple(sorted({c.name for c, x in ranged if c.usual and not c.usual[0] <= x <= c.usual[1]}))


@contextmanager
def replayed(witness: Witness) -> Iterator[Replay]:
    with tempfile.TemporaryDirectory() as folder:
        yield Replay(witness, folder)
