"""What is the amount?"""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from attrs import field, frozen

from ...language.diagnostics import refusal, warning
from ...language.numbers import exact_value_text, shown_text
from ...language.types import Kind
from ...timeline.selection import Rules, When
from ..account.model import Account
from ..scope.arguments import FactsLike, Keys, Only, Selection, key_list
from ..scope.days_covered import span_warnings
from ..scope.model import Scope
from ..scope.resolve import resolve_scope
from ..settlement.settle import Settlement
from ..settlement.totals import Grouping, Totals, adds_up, require_adds_up
from .accounting import account_of, with_heading_doubts
from .warnings import warnings_for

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

    @property
    def title(self) -> str:
        """What the rulebook calls the amount, or "" if it gives no title."""
        return self._grouping.scope.context.titles.get(self.amount, "")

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
        return {tuple(map(str, keys)): value for *keys, value in self._rows()}

    def to_frame(self) -> "pl.DataFrame":
        """The keys, `value` as a rounded decimal, and `exact` as text. No column holds floats."""
        import polars as pl

        from ..results.number_columns import with_decimals

        frame = pl.DataFrame(list(self._texts()), schema=dict.fromkeys(self.columns, pl.String), orient="row")
        is_number = self._grouping.scope.definition.type.kind is Kind.NUMBER
        return with_decimals(frame, ["value"], self.places) if is_number else frame

    @property
    def places(self) -> int:
        """The decimal places that its values are shown to."""
        return self._grouping.scope.places

    def _rows(self) -> Iterator[tuple[Fraction | str, ...]]:
        return self._grouping.rows(self._totals)

    def _texts(self, *, grouped: bool = False) -> Iterator[list[str]]:
        """Each row's keys, rounded value and exact value."""
        places = self.places
        for *keys, value in self._rows():
            yield [*map(str, keys), shown_text(value, places, grouped=grouped), exact_value_text(value)]


def result_texts(result: Result, *, grouped: bool = False) -> Iterator[list[str]]:
    """Each row's `columns` as text. `grouped` puts commas between thousands."""
    return result._texts(grouped=grouped)


def result_periods(result: Result) -> list[str]:
    """The key of the shortest period that it is totalled by, if there is one."""
    period = result._grouping.scope.totalled_by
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
    settlement = Settlement(scope, grouping.types, itemised=grouping.itemised)
    totals = grouping.totals(settlement)
    has_total = adds_up(scope)
    unit = schema.declared_unit(definition.type)
    if definition.guard is not None and not settlement.has_subjects:
        message = f"{scope.amount.asked} has no value for this selection"
        hint = f"it exists only where {definition.formula.quote(definition.guard.span)}"
        # No payments at all come to zero, but no prices or shares come to nothing.
        if unit is None or unit.adds_over != "everything":
            details = (each.message for each in span_warnings(scope))
            raise with_heading_doubts(scope, refusal(message, hint=hint, details=details))
        scope.warnings.append(warning(message, hint=hint))
    if not keys and has_total:
        totals = Totals([], totals.values.constant(totals.values.total(), 1))
    elif unit and unit.money and (grouping.itemised or schema.calendar.periods[0].key in keys):
        totals = totals[totals.values.values != 0]
    return Result(
        amount=definition.name,
        clause=scope.version.clause,
        unit=schema.unit_text(definition.type),
        by=tuple(keys),
        total=totals.values.total() if has_total else None,
        warnings=warnings_for(scope) if with_warnings else (),
        grouping=grouping,
        totals=totals,
        account=account_of(scope),
    )
