"""A statement's lines in a run's own codes, and the run's totals at the statement's grain."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
import polars as pl

from ...evaluate.base.exact import Array, Exact
from ...evaluate.base.vectors import distinct_rows
from ...evaluate.lines.labels import NO_KEY
from ...facts.tables.faults import lines_text, pair_fault
from ...facts.tables.statement import read_statement
from ...language.calendar import Period
from ...language.diagnostics import (
    Diagnostic,
    WemrulesError,
    counted,
    did_you_mean,
    refusal,
    warning,
)
from ...language.numbers import MONEY_PLACES
from ...language.types import Kind, Type
from ...runtime.options import either, option
from ...timeline.model import is_within
from ...timeline.resolving.timeline import NEVER
from ..scope.model import Scope
from ..scope.owners import ever_owned
from ..scope.partial_coverage import step_of, without_opening_days
from ..settlement.joins import placed
from ..settlement.settle import Evaluation
from ..settlement.totals import CLAUSE, Grouping, Totals, narrowed, require_adds_up

# What a statement may be compared with: either set of facts, or the second's figures less the first's.
AGAINST = {
    "original": "the original facts",
    "revised": "the revised facts",
    "adjustments": "the adjustments (revised less original)",
}


class Stated:
    """`totals` has a row for each set of keys, which adds up `counts` lines of the file from `first_rows` on.

    If the user chose the days, lines for other days are left out rather than reported.
    """

    def __init__(
        self, scope: Scope, source: object, column: str | None, by: Sequence[str] | None, against: str | None
    ) -> None:
        self.scope, self.schema = scope, scope.context.schema
        self._clauses = Grouping(scope, [CLAUSE]).clauses
        type_, layouts = scope.definition.type, scope.context.timeline.library.layouts
        value_names = ["amount", scope.definition.name, scope.unit or "amount"]
        self.file = file = read_statement(
            source, self.schema, self._known, value_names, column, layouts, scope.unit
        )
        money = {power for each in self.schema.units.values() if each.money for power in each.unit.powers}
        is_in_money = type_.unit is not None and not money.isdisjoint(type_.unit.powers)
        self.is_price = is_in_money and not self.schema.is_money(type_)
        # Those that a statement is taken to be rounded to.
        self.places = MONEY_PLACES if self.is_price else scope.places
        self.half_unit = Fraction(1, 2 * 10**self.places)
        self.is_in_cents = file.sheet.settings.text("figures_in") == "cents"
        self.tax = file.sheet.settings.text("includes_tax")
        if self.is_in_cents and not (is_in_money and type_.unit and type_.unit.scale == 1):
            unit = scope.unit or "no unit"
            raise refusal(f"the statement is said to be in cents, but {scope.amount.asked} is in {unit}")
        self.divisor = (100 if self.is_in_cents else 1) * (1 + Fraction(self.tax.rstrip("% ") or 0) / 100)
        holds = file.sheet.settings.text("holds")
        self.against = against or (holds if holds in AGAINST else "original")
        self.is_adjustment = self.against == "adjustments"
        if holds and (holds == "adjustments") != self.is_adjustment:
            message = f"the statement holds {holds}, so it cannot be compared with {AGAINST[self.against]}"
            raise refusal(message, hint=f"if it does not, change `holds` in {file.sheet.settings.file}")
        self.in_revised_facts: dict[str, Sequence[str]] = {}
        self.warnings: list[Diagnostic] = list(file.warnings)
        self.by = list(file.keys if by is None else by)
        for key in self.by:
            if key not in file.keys and self._finer(key) is None:
                hint = f"its keys are {', '.join(file.keys) or 'none'}"
                raise refusal(f"{file.sheet.source} has no {key} to total by", hint=hint)
        require_adds_up(scope, self.by)
        self.period = next((each for each in self.schema.calendar.periods if each.key in self.by), None)
        self.scope = self.trimmed(scope)
        rows = self._selected()
        # These are held while the amount is settled, which is when most memory is in use.
        keys, line = distinct_rows([narrowed(self._codes(key)[rows]) for key in self.by], len(rows))
        self.counts = narrowed(np.bincount(line))
        first_rows = np.full(len(self.counts), self.file.sheet.length)
        np.minimum.at(first_rows, line, rows)
        self.first_rows = narrowed(first_rows)
        if by is None and len(rows) > len(self.counts):
            raise self._duplicates(np.stack([self.first_rows[line], rows], axis=1))
        add_up = Exact.sum_by if len(rows) > len(self.counts) else placed
        self.totals = Totals(keys, add_up(self.figures(rows), line, len(self.counts)))
        self.rounding_rows = np.flatnonzero(file.rounding)
        self.rounding_figures = self.figures(self.rounding_rows)

    def trimmed(self, scope: Scope) -> Scope:
        """Without any days before the statement's first that were supplied only to be looked back at."""
        for period in (each for each in self.schema.calendar.periods if each.key in self.file.keys):
            if len(dated := (codes := self._codes(period.key))[codes != NO_KEY]):
                scope = without_opening_days(scope, period.start(int(dated.min())))
        return scope

    def figures(self, rows: Array | slice) -> Exact:
        cells = self.file.values
        values = cells.values[rows]
        wide = values if values.dtype == object else values.astype(np.int64, copy=False)
        written = Exact(wide, cells.denominator, cells.bound)
        return written if self.divisor == 1 else written * Exact.constant(1 / self.divisor, len(written))

    def computed(self, scope: Scope, by: Sequence[str] | None = None) -> tuple[Totals, Evaluation]:
        """A scope's totals by the same keys, or `by` those and more.

        A paragraph counts under the statement's clause that holds it.
        """
        keys, under = by or self.by, self._under if CLAUSE in self.by else None

        def adjust(part: Totals) -> Totals:
            if under is not None:
                at = keys.index(CLAUSE)
                if ((holders := under[part.keys[at]]) != part.keys[at]).any():
                    part = Totals.of([*part.keys[:at], holders, *part.keys[at + 1 :]], part.values)
            return part

        grouping = Grouping(scope, keys, before_limits=True)
        settlement = grouping.settlement()
        return grouping.totals(settlement, adjust), settlement.evaluation

    def texts(self, key: str, codes: Array) -> pl.Series:
        distinct, position = np.unique(codes, return_inverse=True)
        return pl.Series([self.text(key, code) for code in distinct.tolist()], dtype=pl.String).gather(
            position
        )

    def text(self, key: str, code: int) -> str:
        if code == NO_KEY:
            return ""
        return (
            self.file.names[key][code]
            if key in self.file.names
            else self.schema.period(self.schema.keys[key]).text(code)
        )

    def line(self, position: int) -> str:
        """Where a row of `totals` was written. The rounding lines are numbered after its last."""
        if position >= len(self.counts):
            row = self.rounding_rows[position - len(self.counts)]
            return str(self.file.sheet.origin(int(row), self.file.column))
        more = int(self.counts[position]) - 1
        origin = self.file.sheet.origin(int(self.first_rows[position]), self.file.column)
        return f"{origin} and {more:,} more" if more else str(origin)

    def lines_text(self, rows: Array) -> str:
        """Where these rows of `totals` start."""
        return lines_text(self.file.sheet, np.sort(self.first_rows[rows]), self.file.column)

    def within(self, period: Period, keys: Sequence[Array]) -> Array:
        """The `period` that holds each row's own."""
        assert self.period is not None
        codes = keys[self.by.index(self.period.key)].astype(np.int64)
        is_dated = codes != NO_KEY
        codes[is_dated] = period.containing(self.period.start(codes[is_dated]))
        return codes

    def beyond(self, scope: Scope, keys: Sequence[Array], size: int) -> Array:
        """For each row, whether it is for a period that a scope does not reach."""
        if self.period is None or scope.period is None:
            return np.zeros(size, np.bool_)
        return _outside(scope, self.period, keys[self.by.index(self.period.key)])

    @property
    def coverage(self) -> Period | None:
        """A list of prices covers only its own periods. Other lines may be few, and cover a whole month."""
        if self.period is None or self.scope.period is None or not len(self.counts):
            return None
        return self.period if self.is_price else max(self.period, step_of(self.scope), key=lambda p: p.size)

    def uncovered(self, keys: Sequence[Array], size: int) -> Array:
        """For each row, whether it is for a period that the statement does not cover."""
        if self.coverage is None or self.period is None:
            return np.zeros(size, np.bool_)
        # Lines that the options leave out still show that the statement covers their period.
        whole = [np.unique(self._codes(self.period.key))] * len(self.by)
        codes, covered = self.within(self.coverage, keys), self.within(self.coverage, whole)
        found: Array = ~np.isin(codes, covered) & (codes != NO_KEY)
        return found

    def strangers(self, keys: Sequence[Array], size: int) -> Array:
        """For each row, why one side can have no figure for its keys, or ""."""
        reasons = np.full(size, "", object)
        reasons[self.uncovered(keys, size)] = "the statement does not cover this period"
        for key, codes in zip(self.by, keys, strict=True):
            if key == CLAUSE or key in self.scope.own_keys:
                reasons[(codes == NO_KEY) & (reasons == "")] = f"the line gives no {key}; is it a total?"
            if key in self.file.names:
                known = self._known(key)
                for code in np.unique(codes[(codes >= len(known)) & (codes != NO_KEY)]).tolist():
                    name, holder = self.text(key, code), "rules" if key == CLAUSE else "facts"
                    if name in self.in_revised_facts.get(key, ()):
                        continue
                    hint = did_you_mean(name, known) if key != CLAUSE and code - len(known) < 100 else ""
                    reasons[codes == code] = f"the {holder} have no {key} {name}" + (hint and f"; {hint}")
        return reasons

    @cached_property
    def _under(self) -> Array:
        codes = np.unique(self.totals.keys[self.by.index(CLAUSE)]).tolist()
        stated = {code: self.text(CLAUSE, code) for code in codes if code != NO_KEY}
        holders = ([code for code, text in stated.items() if is_within(c, text)] for c in self._clauses)
        nearest = (max(found, key=lambda c: len(stated[c]), default=own) for own, found in enumerate(holders))
        under: Array = np.fromiter(nearest, np.int64)
        return under

    def _known(self, key: str) -> Sequence[str]:
        return (
            self._clauses if key == CLAUSE else self.scope.context.facts.members(self.schema.keys[key].name)
        )

    def _finer(self, key: str) -> str | None:
        """The statement's period that a longer one can be worked out from."""
        keys = [period.key for period in self.schema.calendar.periods]
        return (
            next((k for k in keys[: keys.index(key)] if k in self.file.keys), None) if key in keys else None
        )

    def _codes(self, key: str) -> Array:
        if key not in self.file.keys:
            finer = self._finer(key) or ""
            codes, longer = self._codes(finer), self.schema.period(self.schema.keys[key])
            within = longer.containing(self.schema.instant(codes, self.schema.keys[finer]))
            return np.where(codes == NO_KEY, NO_KEY, within)
        cells = self.file.keys[key]
        codes = cells.values.astype(np.int64)
        return codes if cells.blank is None else np.where(cells.blank, NO_KEY, codes)

    def _selected(self) -> Array:
        """The lines that the options leave in."""
        is_dated = any(self.scope.is_asked)
        left_out = np.zeros(self.file.sheet.length, np.bool_)
        for key in (key for key in self.file.keys if key != CLAUSE):
            type_, codes = self.schema.keys[key], self._codes(key)
            if type_.kind is Kind.ENTITY:
                left_out |= self._unwanted(type_, codes)
            elif is_dated:
                left_out |= _outside(self.scope, self.schema.period(type_), codes)
        finest = next((p for p in self.schema.calendar.periods if p.key in self.file.keys), None)
        edges = [edge for edge in self.scope.whole_window if abs(edge) != NEVER]
        if is_dated and finest and any(finest.start(finest.containing(edge)) != edge for edge in edges):
            message = f"the run covers only part of a {finest.label} in the statement"
            self.warnings.append(warning(message, code="part-of-a-statement-period"))
        if left_out.any():
            where = lines_text(self.file.sheet, np.flatnonzero(left_out), self.file.column)
            lines = counted(int(left_out.sum()), "line")
            message = f"the options leave out {lines} of the statement: {where}"
            self.warnings.append(warning(message, code="statement-lines-left-out"))
        return np.flatnonzero(~left_out & ~self.file.rounding)

    def _unwanted(self, type_: Type, codes: Array) -> Array:
        """Members that the run is narrowed away from, or that never belong to one that it is narrowed to."""
        wanted, facts = self.scope.narrowing.entities, self.scope.context.facts
        unwanted: Array = (
            ~np.isin(codes, wanted[type_]) if type_ in wanted else np.zeros(len(codes), np.bool_)
        )
        for owner in (column.type for column in self.schema.owners(type_) if column.type in wanted):
            theirs = ever_owned(self.scope.context, type_, owner, wanted[owner])
            if theirs is not None and self.schema.key_of(owner) not in self.file.keys:
                unwanted |= (codes < len(facts.members(type_.name))) & ~np.isin(codes, theirs)
        return unwanted

    def _duplicates(self, pairs: Array) -> WemrulesError:
        file, pairs = self.file, pairs[pairs[:, 0] != pairs[:, 1]]
        codes = {key: self._codes(key) for key in self.by}

        def spell(row: int) -> str:
            return ", ".join(filter(None, (self.text(key, int(codes[key][row])) for key in self.by)))

        keys = ",".join(self.by)
        by = option("by", either(command=f"'{keys}'", python=keys))
        hint = "keep one of them" if self.is_price else f"if they should be added up, say so with {by}"
        if file.unread:
            keys = ", ".join([*self.schema.keys, CLAUSE])
            hint += f"\n        not read as keys: {', '.join(file.unread)}. The keys are {keys}"
        message = f"the statement has {counted(len(pairs), 'line')} with the same keys as an earlier one"
        return WemrulesError(pair_fault(file.sheet, file.column, message, pairs, spell, hint))


def _outside(scope: Scope, period: Period, codes: Array) -> Array:
    first, stop = scope.whole_window
    outside: Array = (codes < period.containing(first)) | (codes > period.containing(stop - 1))
    outside &= codes != NO_KEY
    return outside
