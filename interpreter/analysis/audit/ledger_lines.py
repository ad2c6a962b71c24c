"""Works out a ledger's lines a block at a time, and spells them a column at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
import polars as pl

from ...evaluate.exact import Array, Exact, repeated
from ...evaluate.labels import NO_KEY
from ...evaluate.lines import Lines
from ...evaluate.structure import Structure
from ...evaluate.vectors import distinct_rows
from ...language.types import Kind, Type
from ..running.number_columns import exact_texts, rounded_texts
from ..running.plan import Plan
from ..running.provenance import Provenance
from ..running.run import places_for
from ..running.totals import CLAUSE, Grouping, Totals

DETAILS = (CLAUSE, "kind", "amendment", "evidence", "reconstructed", "supplied")
KINDS = ("amount", "supplied", "floor", "cap")
# After a block's keys come these three columns.
KIND, PAYER, MARKS = -3, -2, -1
_BATCH_LINES = 1 << 17

T = TypeVar("T")


class Itemiser:
    """A block is a `Totals` whose rows are lines. With `by`, lines are added up over the other keys."""

    def __init__(self, plan: Plan, by: Sequence[str] | None) -> None:
        self.plan, schema = plan, plan.context.schema
        available = Grouping(plan, []).available
        self.keys = _line_keys(plan, available) if by is None else [key for key in by if key != CLAUSE]
        # A key that the amount lacks is a blank column, but cannot be totalled by.
        had = [key for key in self.keys if by is not None or schema.keys[key] in available]
        self.grouping = Grouping(plan, had, before_limits=True)
        self.authorship = Provenance(plan)
        self.payers, self.legend = self.authorship.payers, self.authorship.legend
        self.merged: Totals | None = None

    def map(self, digest: Callable[[Totals], T]) -> Iterator[T]:
        """Digests each block, before any adding up. Raises at the end if any fact was missing."""
        return self.authorship.settlement(self.grouping.types).map(lambda chunk: digest(self._block(chunk)))

    def merge(self, blocks: Iterable[Totals]) -> Totals:
        """Keeps one line for each set of keys, clause, kind, amendment and evidence, with all their marks."""
        width = len(self.grouping.by)
        block = Totals.merged(blocks, width + 3)
        distinct, position = distinct_details(self._as_written(block))
        distinct_texts = [self.details(*each)[:4] for each in distinct]
        alike = np.array([distinct_texts.index(texts) for texts in distinct_texts], np.int64)[position]
        (*keys, first), line = distinct_rows([*block.keys[:width], alike], len(alike))
        marks = np.zeros(len(first), np.int64)
        np.bitwise_or.at(marks, line, block.keys[MARKS])
        kinds, payers, _ = np.array(distinct, np.int64).reshape(-1, 3)[first].T
        lines = Totals([*keys, kinds, payers, marks], block.values.sum_by(line, len(first)))
        self.merged = lines[lines.values.values != 0]
        return self.merged

    def batches(self, *, with_rounded: bool = True) -> Iterator[pl.DataFrame]:
        """Every line, in order, as text."""
        for block in self.map(self._in_order) if self.merged is None else [self.merged]:
            for first in range(0, len(block.values), _BATCH_LINES):
                yield self._spelt(block[first : first + _BATCH_LINES], with_rounded)

    def details(self, kind: int, payer: int, marks: int) -> tuple[str, ...]:
        """A line's DETAILS."""
        version, legend = self.payers[payer], self.legend
        evidence = self.authorship.evidence(version, KINDS[kind], marks)
        amendments = self.authorship.amendments(marks)
        doubtful = "+".join(dict.fromkeys(clause for clause, _ in legend.reconstructed(marks)))
        return version.clause, KINDS[kind], amendments, evidence, doubtful, "+".join(legend.inputs(marks))

    def _block(self, chunk: Iterator[Lines]) -> Totals:
        parts, columns = list(chunk), []
        if not parts:
            return Totals.merged([], len(self.grouping.by) + 3)
        for lines in parts:
            codes = KINDS.index(lines.kind), self.payers.index(lines.payer)
            marks = np.broadcast_to(lines.values.marks, lines.frame.size)
            columns.append(
                [*self.grouping.keys(lines), *(repeated(c, lines.frame.size) for c in codes), marks]
            )
        keys = [np.concatenate(column, dtype=np.int64) for column in zip(*columns, strict=True)]
        return Totals(keys, Exact.joined([lines.values.data for lines in parts]))

    def _in_order(self, block: Totals) -> Totals:
        """By the amount's own period, then by who, then by finer period, so that a cap follows its lines."""
        own = self.plan.period

        def rank(position: int) -> tuple[int, int]:
            type_ = self.grouping.types[position]
            if type_.kind is Kind.ENTITY:
                return 1, position
            period = self.plan.context.schema.period(type_)
            return (0 if own is not None and own.fits_in(period) else 2), -period.size

        keys = [block.keys[position] for position in sorted(range(len(self.grouping.by)), key=rank)]
        return block[np.lexsort([*keys, *self._as_written(block).keys[KIND:]][::-1])]

    def _as_written(self, block: Totals) -> Totals:
        """Without the marks that no column shows, which must not decide the order of lines."""
        return Totals([*block.keys[:MARKS], block.keys[MARKS] & ~self.legend.stand_in_bits], block.values)

    def _spelt(self, block: Totals, with_rounded: bool) -> pl.DataFrame:
        size, had = len(block.values), dict(zip(self.grouping.by, block.keys, strict=False))
        columns = {
            key: spelt_keys(self.grouping, key, had.get(key, repeated(NO_KEY, size))) for key in self.keys
        }
        distinct, position = distinct_details(block)
        details = zip(*(self.details(*each) for each in distinct), strict=True)
        for name, texts in zip(DETAILS, details, strict=True):
            columns[name] = pl.Series(texts, dtype=pl.String).gather(position)
        if with_rounded:
            columns["value"] = rounded_texts(block.values, places_for(self.plan))
        columns["exact"] = exact_texts(block.values)
        return pl.DataFrame(columns)


def distinct_details(block: Totals) -> tuple[list[tuple[int, int, int]], Array]:
    """Each combination of kind, payer and marks in a block, and which one each line has."""
    marks, coded = np.unique(block.keys[MARKS], return_inverse=True)
    (kinds, payers, codes), position = distinct_rows([*block.keys[KIND:MARKS], coded], len(coded))
    return list(zip(kinds.tolist(), payers.tolist(), marks[codes].tolist(), strict=True)), position


def spelt_keys(grouping: Grouping, key: str, codes: Array) -> pl.Series:
    (distinct,), position = distinct_rows([codes], len(codes))
    return pl.Series(grouping.texts(key, distinct), dtype=pl.String).gather(position)


def _line_keys(plan: Plan, available: set[Type]) -> list[str]:
    """The keys of the amount's lines, and always the usual keys of the finest facts, with their owner."""
    schema, own = plan.context.schema, frozenset(plan.definition.signature[:-1])
    finest = {schema.named_types[period.name] for period in schema.calendar.periods[:1]}
    shown = {*own, *finest, *(type_ for type_ in available if type_.kind is Kind.ENTITY)}
    for era in plan.eras:
        book = plan.context.timeline.book(era)
        shown |= Structure(schema).further_keys(book.definition(plan.amount.names[era]).body, book, own)
    timed = [{key.type for key in table.keys} for table in schema.tables.values()]
    timed = [types for types in timed if types & finest]
    counts = {type_: sum(type_ in types for types in timed) for type_ in schema.keys.values()}
    entities = [type_ for type_, count in counts.items() if count and type_.kind is Kind.ENTITY]
    if entities:
        commonest = max(entities, key=counts.__getitem__)
        owner = schema.entities[commonest.name].belongs_to
        shown |= {commonest, *([schema.facts[owner].type] if owner else [])}
    return [key for key, type_ in schema.keys.items() if type_ in shown]
