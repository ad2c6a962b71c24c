"""A witness as ordinary tables of facts, confirmed by the evaluator."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

from ...evaluate.context import Context
from ...facts.source import Facts
from ...language.diagnostics import WemrulesError
from ...language.types import Kind
from ...timeline.selection import Rules
from ..plan import make_plan
from ..totals import Grouping
from ..written_facts import Rows
from .polish import Witness
from .results import Figure
from .saving import write_tables
from .stages import Side
from .tables import TableWriter
from .terms import Undecided
from .translation import Outcome


class Replay:
    """The tables of a witness, read back from the files that they make."""

    def __init__(
        self, witness: Witness, writer: TableWriter, tables: Mapping[str, Rows], facts: Facts
    ) -> None:
        self.witness, self.writer, self.tables, self.facts = witness, writer, tables, facts
        ground = witness.stage.ground
        self.schema = ground.timeline.schema
        pairs = zip(ground.own.signature, witness.stage.subject, strict=False)
        self.subject: dict[str, str] = {}
        for type_, value in pairs:
            if self.schema.key_of(type_) in self.subject:
                raise Undecided(f"a scenario was found, but one {self.schema.key_of(type_)} does not name it")
            self.subject[self.schema.key_of(type_)] = writer.text(value, type_)

    def context(self, side: Side) -> Context:
        assert side.name is not None
        return make_plan(side.name, self.facts, Rules._of(side.timeline), only=self.subject).context

    def figure(self, label: str, side: Side, expected: Outcome) -> Figure:
        """What the evaluator gives. Raises Undecided if that is not what the solver expected."""
        if side.name is None:
            return Figure(label, None, "none: it has no formula")
        try:
            plan = make_plan(side.name, self.facts, Rules._of(side.timeline), only=self.subject)
            values = Grouping(plan, plan.own_keys).totals().values.fractions()
        except WemrulesError as error:
            fault = error.diagnostics[0]
            why = ": ".join(
                [fault.message, *(line.strip() for line in fault.details[:1] if not fault.places)]
            )
            if expected.ok:
                raise Undecided(f"a scenario was found, but the evaluator refused it ({why})") from None
            return Figure(label, None, f"error: {why}")
        type_ = plan.definition.type
        found = [value if type_.kind is Kind.NUMBER else int(value) for value in values]
        shown = [plan.context.text(value, type_) for value in found]
        if not expected.ok or shown != [self.writer.text(expected.value, type_)] * expected.exists:
            raise Undecided("a scenario was found, but the evaluator did not confirm it")
        if not found:
            return Figure(label, None, "none: it does not exist here")
        exact = found[0] if isinstance(found[0], Fraction) else shown[0]
        return Figure(label, exact, plan.context.reading(found[0], type_))

    @property
    def unusual(self) -> tuple[str, ...]:
        reads = self.witness.world.reads.values()
        ranged = (
            (read.column, read.value) for read in reads if read.column and read.value != read.column.default
        )
        return tuple(sorted({c.name for c, x in ranged if c.usual and not c.usual[0] <= x <= c.usual[1]}))


@contextmanager
def replayed(witness: Witness) -> Iterator[Replay]:
    writer = TableWriter(witness)
    tables = writer.tables()
    with tempfile.TemporaryDirectory() as folder:
        write_tables(tables, Path(folder))
        yield Replay(witness, writer, tables, Facts(folder))
