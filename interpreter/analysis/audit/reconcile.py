"""Where does a statement disagree with the rules, and what might explain it?"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import polars as pl
from attrs import evolve, field, frozen

from ...evaluate.base.exact import Array, largest_positions
from ...evaluate.lines.labels import NO_KEY
from ...facts.source import as_facts
from ...facts.tables.statement import Statement
from ...language.diagnostics import Diagnostic, choose_from, counted, prefixed, refusal, warning
from ...language.numbers import plain_decimal
from ...language.types import Kind
from ...runtime.acknowledgements import advice
from ...runtime.memory import release_freed_memory
from ...runtime.options import either, option
from ...timeline.selection import Rules, When
from ..account.input_audit import InputAudit
from ..account.model import Account
from ..checks.advise import advise
from ..compare.review import is_among
from ..results.number_columns import exact_texts, rounded_texts
from ..results.records import joined_frame
from ..scope.arguments import FactsLike, Keys, Only, Selection, key_list
from ..scope.resolve import resolve_scope
from ..settlement.totals import Totals, adds_up
from .lacking_inputs import worked_out
from .paired_lines import (
    LACKING,
    NOT_STATED,
    ONLY_STATED,
    STATUSES,
    PairedLines,
    is_only_rounding,
    side_by_side,
)
from .revised_fit import RevisedFit, adjustments, revised_fit
from .statement_lines import AGAINST, Stated
from .statement_notes import lacking_warnings, notes_on, totals_warnings, uncovered_text
from .suggestions import explanations

_DETAILS = ("status", "stated", "computed", "value", "exact", "explanation", "line")
_BATCH_ROWS = 1 << 17
_NOT_ROUNDING = "it is called rounding, but rounding the other lines cannot account for it"


@frozen
class Findings:
    """What the verdict needs besides the counts.

    Attributes:
        has_match: Whether any explanation is a figure that matches, and so proves nothing.
        uncovered: The periods that the statement does not cover, in words, and our total for them.
        fit: How the statement fits the other set of facts, if there is one.
    """

    has_match: bool
    uncovered: tuple[str, Fraction] | None
    fit: RevisedFit | None


@frozen
class Reconciliation:
    """Where a statement disagrees with an amount. A difference is the statement's figure less ours.

    Attributes:
        amount: The formula's name.
        clause: The provision that defines it.
        unit: Its unit, or "" if it has none.
        by: The keys that were compared.
        tolerance: How far a figure may be out. If none was given, this much for each line added into it.
        stated: The total of the lines that were compared, or None if they do not add up, as prices do not.
        computed: The total under the rules.
        agreed: How many of the statement's figures agree.
        counts: How many rows are `differs`, `not in statement`, `only in statement` and `lacks an input`.
        explained: How many differences each explanation covers, such as `matches the rules before X`.
        warnings: What a reader of these numbers should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        account: What was read of the facts, left out and assumed.
        not_compared: The statement's columns that are neither a key nor its figures.
        notes: What became of any column or line of the statement that was not compared, and which
            readings could not be tried, in sentences.
        revised_differences: With revised facts, how many differences there would be against those.
        adjustment_differences: The same against the revised figures less the original ones.
        against: What the statement was compared with: `original`, `revised` or `adjustments`.
        original_account: For adjustments, the account of the original facts. `account` is of the revised.
    """

    amount: str
    clause: str
    unit: str
    by: tuple[str, ...]
    tolerance: Fraction
    stated: Fraction | None
    computed: Fraction | None
    agreed: int
    counts: Mapping[str, int]
    explained: Mapping[str, int]
    warnings: tuple[str, ...]
    _statement: Stated = field(repr=False, eq=False)
    _rows: PairedLines = field(repr=False, eq=False)
    _explanations: Array = field(repr=False, eq=False)
    _findings: Findings = field(repr=False, eq=False)
    account: Account | None = field(default=None, eq=False, repr=False)
    not_compared: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    revised_differences: int | None = None
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)
    adjustment_differences: int | None = None
    against: str = "original"
    original_account: Account | None = field(default=None, eq=False, repr=False)

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return self._statement.scope.title

    @property
    def agrees(self) -> bool:
        """Whether every line was compared, nothing differs and nothing is missing."""
        return not any(self.counts.values())

    @property
    def columns(self) -> tuple[str, ...]:
        """The keys, `status`, `stated`, `computed`, `value`, `exact`, `explanation` and `line`."""
        return (*self.by, *_DETAILS)

    def batches(self) -> Iterator[pl.DataFrame]:
        """The differences in order of their keys, then any lines that lack an input, as frames of text."""
        size = len(self._rows)
        return (self._spelt(np.arange(at, min(at + _BATCH_ROWS, size))) for at in range(0, size, _BATCH_ROWS))

    def differences(self) -> Iterator[dict[str, str]]:
        """Each difference as text by column. `Fraction(row["exact"])` is its size, if it was compared."""
        return (row for batch in self.batches() for row in batch.iter_rows(named=True))

    def to_frame(self) -> pl.DataFrame:
        """Every difference, with rounded figures as decimals (null if absent) and `exact` as text."""
        return joined_frame(self.columns, self.batches(), ["stated", "computed", "value"], self.places)

    @property
    def places(self) -> int:
        """The decimal places that its values are shown to."""
        return self._statement.scope.places

    def largest(self, most: int) -> pl.DataFrame:
        """The `most` largest differences, largest first, as a data frame of text."""
        sizes = abs(self._rows.stated - self._rows.computed).values
        sizes = np.where(self._rows.status == LACKING, 0, sizes)
        return self._spelt(largest_positions(sizes, most))

    def _spelt(self, positions: Array) -> pl.DataFrame:
        rows, statement = self._rows[positions], self._statement
        statuses, gaps = rows.status, rows.stated - rows.computed
        lacking = np.flatnonzero(statuses == LACKING)
        columns = [statement.texts(key, codes) for key, codes in zip(self.by, rows.keys, strict=True)]
        columns += [
            pl.Series(STATUSES).gather(statuses),
            rounded_texts(rows.stated, self.places).scatter(np.flatnonzero(statuses == NOT_STATED), ""),
            rounded_texts(rows.computed, self.places).scatter(np.flatnonzero(statuses >= ONLY_STATED), ""),
            rounded_texts(gaps, self.places).scatter(lacking, ""),
            exact_texts(gaps).scatter(lacking, ""),
            pl.Series(self._explanations[positions].tolist(), dtype=pl.String),
            pl.Series(["" if at < 0 else statement.line(at) for at in rows.source.tolist()], dtype=pl.String),
        ]
        return pl.DataFrame(dict(zip(self.columns, columns, strict=True)))


def reconcile(
    amount: str,
    facts: FactsLike,
    statement: Any,
    *,
    rules: Rules | None = None,
    tolerance: str | int | Fraction | Decimal | None = None,
    column: str | None = None,
    by: Keys | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
    revised: FactsLike | None = None,
    against: str | None = None,
) -> Reconciliation:
    """Compares a statement with an amount, and suggests what might explain each difference.

    Args:
        statement: A file, a data frame or a list of rows. Its key columns decide what is compared.
        tolerance: How far a figure may be out. By default, half a cent for each line of the statement.
        column: The heading of its figures, if that is not `value`.
        by: Adds the statement up by these keys first. Without this, lines with the same keys are refused.
        revised: Other facts, to try on each difference. Alone, they do not change what is compared.
        against: `original`, `revised`, or `adjustments`: the revised figures less the original ones.
            The default is `original`, unless the statement's settings say `holds: adjustments`.

    The other arguments are those of `run`. Lines of the statement that they leave out are not compared.
    """
    allowance, source = _read_tolerance(tolerance), as_facts(facts)
    other = None if revised is None else as_facts(revised)
    if against is not None and against not in AGAINST:
        raise refusal(f"a statement cannot be compared with '{against}'", hint=choose_from(against, AGAINST))
    if other is not None and against == "revised":
        source, other = other, source
    scope = resolve_scope(amount, source, rules, Selection(start=start, end=end, only=only))
    if scope.definition.type.kind is not Kind.NUMBER:
        raise refusal(f"{scope.amount.asked} is not a number, so it cannot be reconciled")
    stated = Stated(scope, statement, column, None if by is None else key_list(by), against)
    if other is None and stated.against != "original":
        given = f"give them with {option('revised')}"
        hint = either(command=given, python=given, browser="bring them in on the Facts page")
        raise refusal(
            f"there are no revised facts, so it cannot be compared with {AGAINST[stated.against]}", hint=hint
        )
    scope = stated.scope
    release_freed_memory()
    worked = worked_out(stated, scope)
    evaluations = [worked.evaluation]
    if other is not None and stated.is_adjustment:
        worked, other = adjustments(stated, worked, other), None
        if worked.evaluation is not evaluations[0]:
            evaluations.append(worked.evaluation)
    lacks = dict(sorted(worked.lacks.items()))
    if lacks and len(lacks) == len(stated.counts):
        message = f"the facts cover {scope.days_text(scope.window)}, and no line of the statement is for then"
        raise refusal(message, hint="check that they are the facts meant")
    both, apart = side_by_side(stated, worked.totals, list(lacks), allowance)
    stated.warnings += [*lacking_warnings(stated, worked), *totals_warnings(stated)]
    has_gaps = stated.is_price and bool(worked.elsewhere)
    del worked
    if len(apart.values):
        prices, when = counted(len(apart.values), "price"), uncovered_text(stated, apart)
        message = f"the statement has no line for {when}, so {prices} of ours could not be compared"
        stated.warnings.append(warning(message, code="periods-not-in-statement", when=when))
    differs = both.differ()
    agreed, found = int((~differs & (both.source >= 0)).sum()), both[np.flatnonzero(differs)]
    # Trying other rules and finer lines reads facts that are no part of the result.
    audits = [InputAudit([each]) for each in evaluations]
    accounts, cautions = [each.account() for each in audits], advise(audits[0])
    fit = None if other is None else revised_fit(stated, both, list(lacks), other, allowance)
    others = fit.warnings if fit else advise(audits[1]) if audits[1:] else []
    label = "original facts" if stated.against == "revised" else "revised facts"
    stated.warnings += (prefixed(label, each) for each in others if not is_among(each, cautions))
    why, has_match, notes = explanations(stated, both, differs, source, fit)
    if has_gaps:
        notes.append("In some periods, the statement has no line and the facts are missing too.")
    unstated = Totals(found.keys, found.computed)[stated.uncovered(found.keys, len(found))]
    uncovered = (uncovered_text(stated, unstated), unstated.values.total()) if len(unstated.values) else None
    has_total, total, extra = adds_up(scope), both.stated.total(), 0
    is_rounding = is_only_rounding(stated, both, differs)
    if not is_rounding:
        figures, extra = stated.rounding_figures, len(stated.rounding_figures)
        lines = Totals([np.full(extra, NO_KEY)] * len(stated.by), figures)
        found = found.with_unmatched(lines, len(stated.counts) + np.arange(extra), ONLY_STATED)
        why, total = np.append(why, np.full(extra, _NOT_ROUNDING, object)), total + figures.total()
    texts, counts = np.unique(why[why != ""], return_counts=True)
    if lacks:
        rows = np.array(list(lacks))
        found, why = (
            found.with_unmatched(stated.totals[rows], rows, LACKING),
            np.append(why, [*lacks.values()]),
        )
    as_adjustments = None if fit is None else fit.adjustment_differences
    release_freed_memory()
    return Reconciliation(
        amount=scope.definition.name,
        clause=scope.version.clause,
        unit=scope.unit,
        by=tuple(stated.by),
        tolerance=stated.half_unit if allowance is None else allowance,
        stated=total if has_total else None,
        computed=both.computed.total() if has_total else None,
        agreed=agreed,
        counts=dict(zip(STATUSES, np.bincount(found.status, minlength=len(STATUSES)).tolist(), strict=True)),
        explained=dict(sorted(zip(texts.tolist(), counts.tolist(), strict=True), key=lambda each: -each[1])),
        **advice([*cautions, *map(audits[0].facts.acknowledged, stated.warnings)]),
        statement=stated,
        rows=found,
        explanations=why,
        findings=Findings(has_match, uncovered, fit and evolve(fit, differences=fit.differences + extra)),
        account=accounts[-1],
        not_compared=tuple(stated.file.unread),
        notes=(*notes_on(stated, is_rounding=is_rounding), *notes),
        revised_differences=fit.differences + extra if fit and stated.against == "original" else None,
        adjustment_differences=None if as_adjustments is None else as_adjustments + extra,
        against=stated.against,
        original_account=accounts[0] if accounts[1:] else None,
    )


def difference_count(found: Reconciliation) -> int:
    """A line that lacks an input is not known to differ."""
    return sum(found.counts.values()) - found.counts[STATUSES[LACKING]]


def largest_first(found: Reconciliation) -> Iterator[dict[str, str]]:
    """Every row, spelt only as it is wanted."""
    done, most = 0, 1 << 12
    while rows := found.largest(most).rows(named=True)[done:]:
        yield from rows
        done, most = most, 16 * most


def findings(found: Reconciliation) -> Findings:
    return found._findings


def statement_file(found: Reconciliation) -> Statement:
    return found._statement.file


def period_keys(found: Reconciliation) -> list[str]:
    return [period.key for period in found._statement.schema.calendar.periods]


def _read_tolerance(given: object) -> Fraction | None:
    if given is None:
        return None
    value = (
        given
        if isinstance(given, Fraction)
        else plain_decimal(f"{given:f}" if isinstance(given, Decimal) else str(given))
    )
    if value is None or value < 0:
        raise refusal(
            f"{option('tolerance')} needs a number of zero or more, but is given '{given}'", hint="as in 0.01"
        )
    return value
