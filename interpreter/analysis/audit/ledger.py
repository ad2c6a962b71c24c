"""Each dollar against its clause, the amendments that worded it, and how sure that wording is."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from attrs import field, frozen

from ...language.diagnostics import Diagnostic, refusal
from ...language.numbers import nearest_whole
from ...language.schema import Schema
from ...language.types import Kind
from ...runtime.options import narrowing_options
from ...timeline.model import EVIDENCE, clause_order
from ...timeline.selection import Rules, When
from ..account.model import Account
from ..certainty.effects import ReadingRange, reading_range
from ..checks.advise import review
from ..results.number_columns import rounded
from ..results.records import joined_frame, quoted_cell
from ..scope.arguments import FactsLike, Keys, Only, Selection, key_list
from ..scope.model import Scope
from ..scope.resolve import resolve_scope
from ..settlement.totals import keys_that_do_not_add
from .ledger_lines import DETAILS, Details, Itemiser, LineBlock
from .line_texts import LineTexts

if TYPE_CHECKING:
    import polars as pl

T = TypeVar("T")
K = TypeVar("K")


@frozen
class Subtotal:
    """Some of a ledger's lines: how many, their exact sum, and their `gross` sum with signs ignored."""

    lines: int = 0
    total: Fraction = Fraction(0)
    gross: Fraction = Fraction(0)

    def __add__(self, other: "Subtotal") -> "Subtotal":
        return Subtotal(self.lines + other.lines, self.total + other.total, self.gross + other.gross)


@frozen
class Ledger:
    """An amount as lines that add up to it.

    It holds up to four million lines, in about 16 bytes each. More are worked afresh when read.

    Attributes:
        amount: The formula's name.
        clause: The provision that defines it.
        unit: Its unit, or "" if it has none.
        keys: The columns that say whom and when a line is for.
        total: The exact sum of the lines.
        line_count: How many lines there are.
        rounding: The rounded total, less the sum of the rounded lines.
        by_clause: The lines under each paying clause and kind of line. These add up to the total.
        by_amendment: The same for each `amendment` text, such as `base` or `A+B`.
        by_evidence: The same for `legible`, `reconstructed` and `supplied`.
        reconstructed: The lines that read each reconstructed (clause, amendment). One may read several.
        supplied: The lines that read each supplied input. One may read several.
        warnings: What a reader of these numbers should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        account: What was read, left out and assumed.
        stand_ins: The lines that read each (kind, column) in place of a plain fact. The kind is `default`,
            or what a file calls a reading, such as `estimated`. One line may read several.
        by_stand_in: The lines that read any of each kind.
    """

    amount: str
    clause: str
    unit: str
    keys: tuple[str, ...]
    total: Fraction
    line_count: int
    rounding: Fraction
    by_clause: Mapping[tuple[str, str], Subtotal]
    by_amendment: Mapping[str, Subtotal]
    by_evidence: Mapping[str, Subtotal]
    reconstructed: Mapping[tuple[str, str], Subtotal]
    supplied: Mapping[str, Subtotal]
    warnings: tuple[str, ...]
    _itemiser: Itemiser = field(repr=False, eq=False)
    account: Account = field(default=Account(), repr=False, eq=False)
    stand_ins: Mapping[tuple[str, str], Subtotal] = field(factory=dict)
    by_stand_in: Mapping[str, Subtotal] = field(factory=dict)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return self._itemiser.scope.title

    @property
    def columns(self) -> tuple[str, ...]:
        """Keys, `clause`, `kind`, `amendment`, `evidence`, `reconstructed`, `supplied`, `value`, `exact`."""
        return (*self.keys, *DETAILS, "value", "exact")

    @cached_property
    def readings(self) -> ReadingRange:
        """What each rival reading would make the total, with the lowest and highest. Worked on first use."""
        return reading_range(self._itemiser.scope, self.total)

    def batches(self) -> Iterator["pl.DataFrame"]:
        """The lines in order of time, as data frames of text with at most 131,072 rows each."""
        return self._itemiser.batches(LineTexts.frame)

    def lines(self) -> Iterator[dict[str, str]]:
        """Each line as text by column. `Fraction(line["exact"])` is its value."""
        return (line for batch in self.batches() for line in batch.iter_rows(named=True))

    def to_frame(self) -> "pl.DataFrame":
        """Every line, with `value` as a rounded decimal and `exact` as text. No column holds floats."""
        return joined_frame(self.columns, self.batches(), ["value"], self.places)

    @property
    def places(self) -> int:
        """The decimal places that its values are shown to."""
        return self._itemiser.scope.places


def ledger(
    amount: str,
    facts: FactsLike,
    *,
    rules: Rules | None = None,
    by: Keys | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
) -> Ledger:
    """Splits an amount into lines, each with its keys, paying clause, amendments and evidence.

    The arguments are those of `run`. With `by`, lines are added up over the other keys, though the
    subtotals still count them singly. Every line has been worked once by the time that this returns, so a
    missing fact is raised here and never while reading.
    """
    return ledger_of(resolve_scope(amount, facts, rules, Selection(start=start, end=end, only=only)), by)


def ledger_of(scope: Scope, by: Keys | None = None, *, with_warnings: bool = True) -> Ledger:
    """`with_warnings` is as for `run_scope`."""
    require_a_total(scope)
    itemiser, places = Itemiser(scope, None if by is None else key_list(by)), scope.places
    if by is None:
        sums = list(itemiser.map(lambda block: (_subtotals(block), rounded(block.values, places).total())))
        found, near = [each for each, _ in sums], sum(each for _, each in sums)
    else:
        blocks = list(itemiser.map(lambda block: (_subtotals(block), block.totals(block.keys))))
        found = [each for each, _ in blocks]
        itemiser.merged = itemiser.merge((blocks.pop()[1] for _ in found), len(itemiser.grouping.by))
        near = rounded(itemiser.merged.values, places).total()
    parts = _gathered((part for each in found for part in each), lambda details: [details]).items()
    whole, legend = sum((part for _, part in parts), Subtotal()), itemiser.legend
    spelt = [(itemiser.details(*details), part) for details, part in sorted(parts, key=lambda p: p[0][1::-1])]
    by_evidence = _gathered(spelt, lambda details: [details[3]])
    doubtful = _gathered(parts, lambda details: legend.reconstructed(details[2]))
    supplied = _gathered(parts, lambda details: legend.inputs(details[2]))
    return Ledger(
        amount=scope.definition.name,
        clause=scope.version.clause,
        unit=scope.unit,
        keys=tuple(itemiser.keys),
        total=whole.total,
        line_count=whole.lines if itemiser.merged is None else len(itemiser.merged.values),
        rounding=Fraction(nearest_whole(whole.total * 10**places), 10**places) - near,
        by_clause=_gathered(spelt, lambda details: [(details[0], details[1])]),
        by_amendment=dict(
            sorted(_gathered(spelt, lambda d: [d[2]]).items(), key=lambda each: _legal_order(scope, each[0]))
        ),
        by_evidence={evidence: by_evidence.get(evidence, Subtotal()) for evidence in EVIDENCE},
        reconstructed=dict(sorted(doubtful.items(), key=lambda each: (clause_order(each[0][0]), each[0][1]))),
        supplied=dict(sorted(supplied.items(), key=lambda each: each[0].casefold())),
        itemiser=itemiser,
        **review(itemiser.evaluation, with_warnings=with_warnings),
        stand_ins=dict(sorted(_gathered(parts, lambda details: legend.stand_ins(details[2])).items())),
        by_stand_in=dict(sorted(_gathered(parts, lambda d: {k for k, _ in legend.stand_ins(d[2])}).items())),
    )


def exact_batches(found: Ledger) -> Iterator["pl.DataFrame"]:
    """Its batches without the rounded `value`, which is slow to spell."""
    return found._itemiser.batches(LineTexts.frame, with_rounded=False)


def csv_lines(found: Ledger, spell: Callable[[str], str]) -> Iterator[bytes]:
    """Its lines as CSV. `spell` gives the cell for a text."""
    return chain.from_iterable(found._itemiser.batches(partial(LineTexts.csv, spell=spell)))


def quoted_lines(found: Ledger) -> Iterator[bytes]:
    """Its lines as a receipt hashes them: without `value`, and with every cell in quotation marks."""
    quoted = partial(LineTexts.csv, spell=quoted_cell, quote='"')
    return chain.from_iterable(found._itemiser.batches(quoted, with_rounded=False))


def first_lines(found: Ledger, count: int) -> list[dict[str, str]]:
    return [line for texts in found._itemiser.first_lines(count) for line in texts.records()]


def ledger_itemiser(found: Ledger) -> Itemiser:
    return found._itemiser


def ledger_schema(found: Ledger) -> Schema:
    return found._itemiser.scope.context.schema


def ledger_titles(found: Ledger) -> Mapping[str, str]:
    return found._itemiser.scope.context.titles


def require_a_total(scope: Scope) -> None:
    kind = scope.context.schema.type_text(scope.definition.type)
    if scope.definition.type.kind is not Kind.NUMBER:
        raise refusal(f"{scope.amount.asked} ({kind}) is not a number", hint="`run` lists its values")
    if refused := keys_that_do_not_add(scope):
        options = narrowing_options(*refused)
        raise refusal(
            f"{scope.amount.asked} ({kind}) does not add up from one {' or '.join(refused)} to another",
            hint=f"a ledger's lines must add up: choose one with {options}, or list the values with `run`",
        )


def _subtotals(block: LineBlock) -> list[tuple[Details, Subtotal]]:
    distinct, position = block.details, block.which.astype(np.intp)
    sums = (
        values.sum_by(position, len(distinct)).fractions() for values in (block.values, abs(block.values))
    )
    return list(zip(distinct, map(Subtotal, np.bincount(position).tolist(), *sums), strict=True))


def _gathered(parts: Iterable[tuple[T, Subtotal]], names: Callable[[T], Iterable[K]]) -> dict[K, Subtotal]:
    found: dict[K, Subtotal] = {}
    for details, part in parts:
        for name in names(details):
            found[name] = found.get(name, Subtotal()) + part
    return found


def _legal_order(scope: Scope, amendments: str) -> list[int]:
    ids = [amendment.id for amendment in scope.context.timeline.amendments]
    return [ids.index(name) for name in reversed(amendments.split("+")) if name in ids]
