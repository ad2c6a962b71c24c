"""Works out a ledger's lines a block at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TypeVar

import numpy as np
from attrs import frozen

from ...evaluate.base.exact import Array, Exact, repeated
from ...evaluate.base.vectors import distinct_rows
from ...evaluate.lines.labels import NO_KEY
from ...evaluate.lines.splitter import Lines
from ...language.types import Kind, Type
from ...runtime.threads import in_order, settling_threads
from ..scope.model import Scope
from ..settlement.provenance import Provenance
from ..settlement.settle import Evaluation
from ..settlement.totals import CLAUSE, Grouping, Totals, further_keys, narrowed
from .line_texts import LineTexts, RepeatedCells

DETAILS = (CLAUSE, "kind", "amendment", "evidence", "reconstructed", "supplied")
KINDS = ("amount", "supplied", "floor", "cap")
_BATCH_LINES = 1 << 17
# A line takes about 16 bytes, so these take about 64 MB.
_MOST_KEPT_LINES = 1 << 22

T = TypeVar("T")
# A line's kind, payer and marks.
Details = tuple[int, int, int]


@frozen
class LineBlock:
    """Some lines. `details` are the distinct ones in sorted order, and `which` says which each line has.

    The keys are held narrow, so arithmetic on them may wrap.
    """

    keys: Sequence[Array]
    details: Sequence[Details]
    which: Array
    values: Exact

    @staticmethod
    def of(lines: Totals) -> "LineBlock":
        """The last three keys of `lines` are their details."""
        *keys, kinds, payers, marks = lines.keys
        # Neighbouring lines mostly have the same details, so only the first of each run is looked at.
        is_first = np.ones(len(marks), np.bool_)
        is_first[1:] = (kinds[1:] != kinds[:-1]) | (payers[1:] != payers[:-1]) | (marks[1:] != marks[:-1])
        firsts = np.flatnonzero(is_first)
        distinct, codes = np.unique(marks[firsts], return_inverse=True)
        (kinds, payers, codes), of_run = distinct_rows([kinds[firsts], payers[firsts], codes], len(firsts))
        which = narrowed(of_run).repeat(np.diff(firsts, append=len(marks)))
        details = list(zip(kinds.tolist(), payers.tolist(), distinct[codes].tolist(), strict=True))
        return LineBlock(list(map(narrowed, keys)), details, which, lines.values)

    def totals(self, keys: Sequence[Array]) -> Totals:
        """Its lines added up by these keys and then by their details, which become three more keys."""
        found = Totals.of([*keys, self.which], self.values)
        details = np.array(self.details, np.int64).reshape(-1, 3)[found.keys[-1]]
        return Totals([*found.keys[:-1], *details.T], found.values)

    def __getitem__(self, index: Array | slice) -> "LineBlock":
        return LineBlock(
            [key[index] for key in self.keys], self.details, self.which[index], self.values[index]
        )


class Itemiser:
    """With `by`, lines are added up over the other keys. Without, they are kept unless there are too many."""

    def __init__(self, scope: Scope, by: Sequence[str] | None) -> None:
        self.scope, schema = scope, scope.context.schema
        available = Grouping(scope, []).available
        self.keys = _line_keys(scope, available) if by is None else [key for key in by if key != CLAUSE]
        # A key that the amount lacks is a blank column, but cannot be totalled by.
        had = [key for key in self.keys if by is not None or schema.keys[key] in available]
        self.grouping = Grouping(scope, had, before_limits=True)
        self.provenance = Provenance(scope)
        self.payers, self.legend = self.provenance.payers, self.provenance.legend
        self.is_itemised = by is None
        self.evaluation = Evaluation(scope)
        self.merged: LineBlock | None = None
        self._kept: list[LineBlock] | None = None

    def map(self, digest: Callable[[LineBlock], T]) -> Iterator[T]:
        """Digests each block, before any adding up. Raises at the end if any fact was missing."""
        if self._kept is not None:
            yield from in_order((partial(digest, block) for block in self._kept), settling_threads())
            return

        def work(chunk: Iterator[Lines]) -> tuple[LineBlock, T]:
            block = self._block(chunk)
            return block, digest(block)

        kept, count, is_kept = [], 0, True
        settlement = self.provenance.settlement(self.grouping.types)
        for block, digested in settlement.map(work):
            count += len(block.values)
            is_kept = count <= (_MOST_KEPT_LINES if self.is_itemised else 0)
            kept.append(block)
            if not is_kept:
                kept.clear()
            yield digested
        self.evaluation = settlement.evaluation
        self._kept = kept if is_kept else None

    def merge(self, blocks: Iterable[Totals], width: int) -> LineBlock:
        """A line for each set of `width` keys, clause, kind, amendment and evidence, with all its marks."""
        block = LineBlock.of(Totals.merged(blocks, width + 3))
        written = sorted(map(self._as_written, block.details))
        texts = [self.details(*each)[:4] for each in written]
        alike = np.array([texts.index(self.details(*each)[:4]) for each in block.details], np.int64)
        (*keys, first), line = distinct_rows([*block.keys, alike[block.which]], len(block.values))
        marks = np.zeros(len(first), np.int64)
        np.bitwise_or.at(marks, line, np.array([each[2] for each in block.details], np.int64)[block.which])
        kinds, payers, _ = np.array(written, np.int64).reshape(-1, 3)[first].T
        lines = Totals([*keys, kinds, payers, marks], block.values.sum_by(line, len(first)))
        return LineBlock.of(lines[lines.values.values != 0])

    def batches(self, spell: Callable[[LineTexts], T], *, with_rounded: bool = True) -> Iterator[T]:
        """Every line, in order. Threads spell a few batches ahead."""
        places = self.scope.places if with_rounded else None
        jobs = (
            partial(lambda batch: spell(self._texts(batch, places)), block[first : first + _BATCH_LINES])
            for block in self._blocks()
            for first in range(0, len(block.values), _BATCH_LINES)
        )
        return in_order(jobs, settling_threads())

    def first_lines(self, count: int) -> Iterator[LineTexts]:
        for block in self._blocks():
            if taken := min(count, len(block.values)):
                yield self._texts(block[:taken], self.scope.places)
            if not (count := count - taken):
                return

    def details(self, kind: int, payer: int, marks: int) -> tuple[str, ...]:
        """A line's DETAILS."""
        version, legend = self.payers[payer], self.legend
        evidence = self.provenance.evidence(version, KINDS[kind], marks)
        amendments = self.provenance.amendments(marks)
        doubtful = "+".join(dict.fromkeys(clause for clause, _ in legend.reconstructed(marks)))
        return version.clause, KINDS[kind], amendments, evidence, doubtful, "+".join(legend.inputs(marks))

    def _blocks(self) -> Iterable[LineBlock]:
        return self.map(self._in_order) if self.merged is None else [self.merged]

    def _block(self, chunk: Iterator[Lines]) -> LineBlock:
        parts, columns = list(chunk), []
        if not parts:
            return LineBlock.of(Totals.merged([], len(self.grouping.by) + 3))
        for lines in parts:
            codes = KINDS.index(lines.kind), self.payers.index(lines.payer)
            marks = np.broadcast_to(lines.values.marks, lines.frame.size)
            columns.append(
                [*self.grouping.keys(lines), *(repeated(c, lines.frame.size) for c in codes), marks]
            )
        keys = [np.concatenate(column, dtype=np.int64) for column in zip(*columns, strict=True)]
        return LineBlock.of(Totals(keys, Exact.joined([lines.values.data for lines in parts])))

    def _in_order(self, block: LineBlock) -> LineBlock:
        """By the amount's own period, then by who, then by finer period, so that a cap follows its lines."""
        own = self.scope.period
        if not len(block.values):
            return block

        def rank(position: int) -> tuple[int, int]:
            type_ = self.grouping.types[position]
            if type_.kind is Kind.ENTITY:
                return 1, position
            period = self.scope.context.schema.period(type_)
            return (0 if own is not None and own.fits_in(period) else 2), -period.size

        keys = [block.keys[position] for position in sorted(range(len(self.grouping.by)), key=rank)]
        written = sorted(map(self._as_written, block.details))
        keys.append(np.array([written.index(self._as_written(each)) for each in block.details])[block.which])
        return block[np.lexsort([_sortable(key) for key in reversed(keys)])]

    def _as_written(self, details: Details) -> Details:
        """Without the marks that no column shows, which must not decide the order of lines."""
        kind, payer, marks = details
        return kind, payer, marks & ~self.legend.imputed_bits

    def _texts(self, block: LineBlock, places: int | None) -> LineTexts:
        size, had = len(block.values), dict(zip(self.grouping.by, block.keys, strict=True))
        cells = []
        for key in self.keys:
            (distinct,), which = distinct_rows([had.get(key, repeated(NO_KEY, size))], size)
            cells.append(RepeatedCells([key], [[text] for text in self.grouping.texts(key, distinct)], which))
        cells.append(RepeatedCells(DETAILS, [self.details(*each) for each in block.details], block.which))
        return LineTexts(cells, block.values, places)


def _sortable(key: Array) -> Array:
    """Small codes in the same order, as NumPy sorts keys of up to 16 bits several times as fast."""
    codes = key.astype(np.int64)
    low = codes.min()
    high = codes.max(where=codes != NO_KEY, initial=low)
    return narrowed(np.minimum(codes, high + 1) - low)


def _line_keys(scope: Scope, available: set[Type]) -> list[str]:
    """The keys of the amount's lines, and always the usual keys of the finest facts, with their owner."""
    schema, own = scope.context.schema, frozenset(scope.definition.signature[:-1])
    finest = {schema.named_types[period.name] for period in schema.calendar.periods[:1]}
    shown = {*own, *finest, *(type_ for type_ in available if type_.kind is Kind.ENTITY)}
    for era in scope.eras:
        shown |= further_keys(scope.context.timeline.book(era), scope.amount.names[era], own)
    timed = [{key.type for key in table.keys} for table in schema.tables.values()]
    timed = [types for types in timed if types & finest]
    counts = {type_: sum(type_ in types for types in timed) for type_ in schema.keys.values()}
    entities = [type_ for type_, count in counts.items() if count and type_.kind is Kind.ENTITY]
    if entities:
        commonest = max(entities, key=counts.__getitem__)
        owner = schema.entities[commonest.name].belongs_to
        shown |= {commonest, *([schema.facts[owner].type] if owner else [])}
    return [key for key, type_ in schema.keys.items() if type_ in shown]
