"""What is the amount?"""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from attrs import field, frozen

from ...language.diagnostics import Diagnostic, refusal, warning
from ...language.numbers import exact_value_text, shown_text
from ...language.types import Kind
from ...timeline.selection import Rules, When
from ..account.model import Account
from ..checks.advise import ABOUT_THE_SPAN, review, run_checks
from ..results.records import text_frame
from ..scope.arguments import FactsLike, Keys, Only, Selection, key_list
from ..scope.model import Scope
from ..scope.resolve import resolve_scope
from ..settlement.failures import with_unread_headings
from ..settlement.settle import shortest_period
from ..settlement.totals import Grouping, Totals, adds_up, require_adds_up

if TYPE_CHECKING:
    import polars as pl


@frozen
class Result:
    """The totals of one amount.

    Attributes:
        amount: The formula's name.
        clause: The provision that defines it.
        unit: Its unit, or "" if it has none.
        by: The keys of each row.
        total: The exact sum of the rows, or None if they do not add up.
        warnings: What a reader of these numbers should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        account: What was read, left out and assumed.
    """

    amount: str
    clause: str
    unit: str
    by: tuple[str, ...]
    total: Fraction | None
    warnings: tuple[str, ...]
    _grouping: Grouping = field(repr=False, eq=False)
    _totals: Totals = field(repr=False, eq=False)
    account: Account = field(default=Account(), repr=False, eq=False)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return self._grouping.scope.title

    @property
    def columns(self) -> tuple[str, ...]:
        """The keys, `value` and `exact`."""
        return (*self.by, "value", "exact")

    @property
    def row_count(self) -> int:
        """How many rows there are."""
        return len(self._totals.values)

    def to_dict(self) -> dict[tuple[str, ...], Fraction | str]:
        """The exact value for each combination of keys. One that is not a number is given as text."""
        return {tuple(map(str, keys)): value for *keys, value in self._grouping.rows(self._totals)}

    def to_frame(self) -> "pl.DataFrame":
        """The keys, `value` as a rounded decimal, and `exact` as text. No column holds floats."""
        is_number = self._grouping.scope.definition.type.kind is Kind.NUMBER
        return text_frame(self.columns, result_texts(self), ["value"] if is_number else [], self.places)

    @property
    def places(self) -> int:
        """The decimal places that its values are shown to."""
        return self._grouping.scope.places


def result_texts(result: Result, *, grouped: bool = False, most: int | None = None) -> Iterator[list[str]]:
    """The `columns` of each row, or of the first `most`, as text. `grouped` puts commas between thousands."""
    places = result.places
    for *keys, value in result._grouping.rows(result._totals[:most]):
        yield [*map(str, keys), shown_text(value, places, grouped=grouped), exact_value_text(value)]


def result_periods(result: Result) -> list[str]:
    """The key of the shortest period that it is totalled by, if there is one."""
    period = shortest_period(result._grouping.scope, result._grouping.types)
    return [period.key] if period else []


def run(
    amount: str,
    facts: FactsLike,
    *,
    rules: Rules | None = None,
    by: Keys | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
) -> Result:
    """Works out an amount exactly.

    Args:
        amount: A clause number or a formula's name.
        facts: A path, a mapping of table names to data frames, or `Facts` to reuse.
        rules: Which rules apply. By default, the bundled ones in force at each period.
        by: The keys to total by, or `clause`. By default, the amount's own keys.
        start: The first day. By default, the start of the facts.
        end: The last day, included. By default, the end of the facts.
        only: Narrows the run by key, as in `{"month": "2011-10"}`.

    Raises:
        WemrulesError: The rules, facts or arguments are at fault, or a needed fact is missing.
    """
    return run_scope(resolve_scope(amount, facts, rules, Selection(start=start, end=end, only=only)), by)


def run_scope(scope: Scope, by: Keys | None, *, with_warnings: bool = True) -> Result:
    """Without warnings, it is for a caller that already has them from another pass over the same question."""
    schema, definition = scope.context.schema, scope.definition
    keys = scope.own_keys if by is None else key_list(by)
    grouping = Grouping(scope, keys)
    require_adds_up(scope, keys)
    settlement = grouping.settlement()
    totals = grouping.totals(settlement)
    has_total = adds_up(scope)
    unit = schema.declared_unit(definition.type)
    evaluation, empty = settlement.evaluation, []
    if definition.guard is not None and not settlement.has_subjects:
        message = f"{scope.amount.asked} has no value for this selection"
        hint = f"it exists only where {definition.formula.quote(definition.guard.span)}"
        # No payments at all come to zero, but no prices or shares come to nothing.
        if unit is None or unit.adds_over != "everything":
            details = (each.message for each in run_checks("days", evaluation) if each.code in ABOUT_THE_SPAN)
            raise with_unread_headings(scope, refusal(message, hint=hint, details=details))
        empty = [warning(message, code="no-value", hint=hint)]
    if not keys and has_total:
        totals = Totals([], totals.values.constant(totals.values.total(), 1))
    elif unit and unit.money and (grouping.itemised or schema.calendar.periods[0].key in keys):
        totals = totals[totals.values.values != 0]
    return Result(
        amount=definition.name,
        clause=scope.version.clause,
        unit=scope.unit,
        by=tuple(keys),
        total=totals.values.total() if has_total else None,
        grouping=grouping,
        totals=totals,
        **review(evaluation, *empty, with_warnings=with_warnings),
    )
