"""Where does a statement disagree with the rules, and would other rules explain it?"""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import polars as pl
from attrs import evolve, field, frozen

from ...evaluate.exact import Array, Exact, aligned
from ...evaluate.vectors import distinct_rows
from ...facts.source import Facts
from ...facts.tables.statement import Statement
from ...language.diagnostics import WemrulesError, counted, refusal, warning
from ...language.numbers import plain_decimal
from ...language.types import Kind
from ...runtime import progress
from ...runtime.options import option
from ...timeline.selection import Rules, When
from ...timeline.timeline import NEVER
from ..running.arguments import FactsLike, Keys, Only, Selection, key_list
from ..running.number_columns import exact_texts, rounded_texts
from ..running.plan import Plan, make_plan
from ..running.run import places_for
from ..running.totals import keys_that_do_not_add
from ..running.warnings import warnings_for
from .alternative_rules import alternatives, best_names, figures_under
from .statement_lines import Stated, placed

STATUSES = DIFFERS, NOT_STATED, ONLY_STATED = "differs", "not in statement", "only in statement"
_DETAILS = ("status", "stated", "computed", "value", "exact", "explanation", "line")
_BATCH_ROWS = 1 << 17


@frozen(eq=False)
class _Rows:
    """Both sides, by key. `source` is the row of the statement's totals, or -1."""

    keys: list[Array]
    stated: Exact
    computed: Exact
    allowed: Exact
    source: Array

    def __getitem__(self, rows: Array) -> "_Rows":
        numbers = self.stated[rows], self.computed[rows], self.allowed[rows]
        return _Rows([key[rows] for key in self.keys], *numbers, self.source[rows])

    def disagree(self, computed: Exact) -> Array:
        (gaps, allowed), _, _ = aligned([abs(self.stated - computed), self.allowed], max)
        found: Array = gaps > allowed
        return found

    def statuses(self) -> Array:
        return np.where(self.source < 0, 1, np.where(self.computed.values == 0, 2, 0))


@frozen
class Reconciliation:
    """Where a statement disagrees with an amount. A difference is the statement's figure less ours.

    Attributes:
        amount: The formula's name.
        clause: The provision that defines it.
        unit: Its unit, or "" if it has none.
        by: The keys that were compared.
        tolerance: How far a figure may be out. If none was given, this much for each line added into it.
        stated: The total of the statement's lines, or None if they do not add up, as prices do not.
        computed: The total under the rules.
        agreed: How many of the statement's figures agree.
        counts: How many differences are `differs`, `not in statement` and `only in statement`.
        explained: How many differences each explanation covers, such as `matches the rules before X`.
        warnings: What a reader of these numbers should know.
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
    _rows: _Rows = field(repr=False, eq=False)
    _explanations: Array = field(repr=False, eq=False)

    @property
    def agrees(self) -> bool:
        """Whether nothing differs and nothing is missing."""
        return not any(self.counts.values())

    @property
    def columns(self) -> tuple[str, ...]:
        """The keys, `status`, `stated`, `computed`, `value`, `exact`, `explanation` and `line`."""
        return (*self.by, *_DETAILS)

    def batches(self) -> Iterator[pl.DataFrame]:
        """The differences in order of their keys, as data frames of text."""
        size = len(self._rows.source)
        return (self._spelt(np.arange(at, min(at + _BATCH_ROWS, size))) for at in range(0, size, _BATCH_ROWS))

    def differences(self) -> Iterator[dict[str, str]]:
        """Each difference as text by column. `Fraction(row["exact"])` is its size."""
        return (row for batch in self.batches() for row in batch.iter_rows(named=True))

    def to_frame(self) -> pl.DataFrame:
        """Every difference, with rounded figures as decimals (null if absent) and `exact` as text."""
        frame = pl.concat([pl.DataFrame(schema=dict.fromkeys(self.columns, pl.String)), *self.batches()])
        figures = pl.col("stated", "computed", "value").replace("", None)
        return frame.with_columns(figures.cast(pl.Decimal(38, self.places)))

    @property
    def places(self) -> int:
        """The decimal places that its values are shown to."""
        return places_for(self._statement.plan)

    def largest(self, most: int) -> pl.DataFrame:
        """The `most` largest differences, largest first, as a data frame of text."""
        sizes = abs(self._rows.stated - self._rows.computed).values
        return self._spelt(np.argsort(-sizes, kind="stable")[:most])

    def _spelt(self, positions: Array) -> pl.DataFrame:
        rows, statement = self._rows[positions], self._statement
        statuses, gaps = rows.statuses(), rows.stated - rows.computed
        columns = [statement.texts(key, codes) for key, codes in zip(self.by, rows.keys, strict=True)]
        columns += [
            pl.Series(STATUSES).gather(statuses),
            rounded_texts(rows.stated, self.places).scatter(np.flatnonzero(statuses == 1), ""),
            rounded_texts(rows.computed, self.places).scatter(np.flatnonzero(statuses == 2), ""),
            rounded_texts(gaps, self.places),
            exact_texts(gaps),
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
) -> Reconciliation:
    """Compares a statement with an amount, and tries the other versions of the rules on each difference.

    Args:
        statement: A file, a data frame or a list of rows. Its key columns decide what is compared.
        tolerance: How far a figure may be out. By default, half a cent for each line of the statement.
        column: The heading of its figures, if that is not `value`.
        by: Adds the statement up by these keys first. Without this, lines with the same keys are refused.

    The other arguments are those of `run`. Lines of the statement that they leave out are not compared.
    """
    allowance, source = _read_tolerance(tolerance), facts if isinstance(facts, Facts) else Facts(facts)
    selection = Selection(start=start, end=end, only=only)
    plan = make_plan(amount, source, rules, selection)
    if plan.definition.type.kind is not Kind.NUMBER:
        raise refusal(f"{plan.amount.asked} is not a number, so it cannot be reconciled")
    is_dated = start is not None or end is not None or plan.narrowing.period is not None
    stated = Stated(plan, statement, column, None if by is None else key_list(by), is_dated=is_dated)
    half_unit = Fraction(1, 2 * 10 ** places_for(plan))
    both = _side_by_side(stated, allowance, half_unit)
    differs = both.disagree(both.computed)
    found = both[np.flatnonzero(differs)]
    explanations = _explanations(stated, found, lambda other: _replanned(plan, source, other, selection))
    adds_up = not keys_that_do_not_add(plan)
    texts, counts = np.unique(explanations[explanations != ""], return_counts=True)
    return Reconciliation(
        amount=plan.definition.name,
        clause=plan.version.clause,
        unit=plan.context.schema.unit_text(plan.definition.type),
        by=tuple(stated.by),
        tolerance=half_unit if allowance is None else allowance,
        stated=both.stated.total() if adds_up else None,
        computed=both.computed.total() if adds_up else None,
        agreed=int((~differs & (both.source >= 0)).sum()),
        counts=dict(zip(STATUSES, np.bincount(found.statuses(), minlength=3).tolist(), strict=True)),
        explained=dict(sorted(zip(texts.tolist(), counts.tolist(), strict=True), key=lambda each: -each[1])),
        warnings=warnings_for(plan),
        statement=stated,
        rows=found,
        explanations=explanations,
    )


def statement_file(found: Reconciliation) -> Statement:
    return found._statement.file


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


def _side_by_side(stated: Stated, tolerance: Fraction | None, half_unit: Fraction) -> _Rows:
    theirs, ours = stated.totals, stated.computed(stated.plan)
    count = len(theirs.values)
    joined = [np.concatenate(pair) for pair in zip(theirs.keys, ours.keys, strict=True)]
    keys, position = distinct_rows(joined, count + len(ours.values))
    size = int(position.max(initial=-1)) + 1
    source, lines = np.full(size, -1), np.ones(size, np.int64)
    source[position[:count]], lines[position[:count]] = np.arange(count), stated.counts
    computed = placed(ours.values, position[count:], size)
    allowed = Exact(lines, 1, int(lines.max(initial=1))) * Exact.constant(half_unit, size)
    if tolerance is not None:
        # However wide the tolerance, a line that one side lacks is reported unless it rounds to nothing.
        one_sided = (source < 0) | (computed.values == 0)
        allowed = Exact.of([tolerance, min(tolerance, half_unit)])[one_sided.astype(np.int64)]
    return _Rows(keys, placed(theirs.values, position[:count], size), computed, allowed, source)


def _replanned(plan: Plan, facts: Facts, rules: Rules, selection: Selection) -> Plan:
    """Over the same periods, though other rules may read other tables, with another span."""
    calendar, (first, stop) = plan.context.schema.calendar, plan.window
    days = (None if abs(edge) >= NEVER - 1 else calendar.day_text(edge) for edge in (first, stop - 1))
    same_days = evolve(selection, start=next(days), end=next(days))
    return evolve(make_plan(plan.amount.asked, facts, rules, same_days), window=plan.window)


def _explanations(stated: Stated, found: _Rows, plan_under: Callable[[Rules], Plan]) -> Array:
    plan, size = stated.plan, len(found.source)
    reasons = stated.strangers(found.keys, size)
    rows = np.flatnonzero(reasons == "")
    others, matches, untried = alternatives(plan) if len(rows) else [], {}, {}
    for done, other in enumerate(others):
        progress.report(f"Trying {other.name}", done, len(others))
        matches[other], untried[other] = np.zeros(size, np.bool_), reasons == ""
        try:
            other_plan = plan_under(Rules._of(other.timeline))
        except WemrulesError:
            continue
        for group, figures in figures_under(other_plan, stated, found.keys, rows):
            matches[other][group], untried[other][group] = ~found[group].disagree(figures), False
    names = best_names(plan, stated, found.keys, matches, size)
    for other, lacking in untried.items():
        if count := int((lacking & (names == "")).sum()):
            message = f"{other.name} could not be tried on {counted(count, 'unexplained difference')}"
            plan.warnings.append(warning(f"{message}: they need other facts, or give no such amount"))
    return np.where(names == "", reasons, "matches " + names)
