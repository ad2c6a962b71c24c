"""An account of inputs, as every result carries it."""

from collections.abc import Iterator
from typing import Any

from attrs import frozen

from ...language.diagnostics import capped, counted
from ...runtime.json_values import json_fields
from ..scope.days_covered import DaysCovered


@frozen(kw_only=True)
class UnreadableRows:
    """Rows that nothing could read, for one reason. `place` is where the first was written."""

    reason: str
    rows: int
    names: tuple[str, ...]
    place: str

    def __str__(self) -> str:
        names = f" ({', '.join(capped(self.names, 6))})" if self.names else ""
        where = f"at {self.place}" if self.rows == 1 else f"the first at {self.place}"
        return f"{counted(self.rows, 'row')} {self.reason}{names}, {where}"


@frozen(kw_only=True)
class TableAccount:
    """What became of each row of one table. The four kinds of row add up to `rows`.

    Attributes:
        source: Its files or sheet.
        used: The rows that the working looked up.
        not_needed: Rows within the selection that no branch of a formula led to.
        outside: Rows about other days or subjects than those asked for.
        unreadable: Rows that nothing could read, by reason.
        unread_headings: The headings that match no declared column.
        remarks: What was converted or merged, and the rows of which no value was read, as sentences.
    """

    table: str
    source: str
    rows: int
    used: int
    not_needed: int
    outside: int
    unreadable: tuple[UnreadableRows, ...] = ()
    unread_headings: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def unreadable_count(self) -> int:
        return sum(each.rows for each in self.unreadable)


@frozen(kw_only=True)
class DefaultUsed:
    """A default that stood for a blank in `rows` rows, or `for_absent_rows` of an optional table."""

    table: str
    column: str
    value: str
    rows: int
    for_absent_rows: bool = False


@frozen(kw_only=True)
class SuppliedUsed:
    """Values of one amount that came from the `supplied` table. `place` is where the first was written."""

    amount: str
    rows: int
    place: str
    replaces_formula: bool


@frozen(kw_only=True)
class QualifiedValues:
    """Values that were used although their file calls them, say, `estimated`."""

    table: str
    column: str
    quality: str
    rows: int


@frozen(kw_only=True)
class SkippedPeriods:
    """Earlier periods that a sum passed over, because the amount did not exist in them."""

    amount: str
    periods: tuple[str, ...]


@frozen(kw_only=True)
class RowlessMembers:
    """Those that have no row in a table, either throughout or `when` it says, as in "3 of 31 days"."""

    table: str
    names: tuple[str, ...]
    when: str = ""

    def __str__(self) -> str:
        return f"{self.table}, {f'in {self.when}' if self.when else 'throughout'}: {', '.join(self.names)}"


@frozen(kw_only=True)
class Account:
    """What a result read, left out and assumed. `str()` gives it in one line.

    Attributes:
        span: The days covered, and why.
        tables: Each table that the amount can read and the facts have.
        absent_tables: The optional tables that it can read and the facts lack. They counted as empty.
        unread_files: The files and sheets that are no table of the rulebook.
        defaults: The defaults that were used.
        supplied: The supplied values that were used.
        skipped: The earlier periods that were skipped.
        qualified: The values that were used and are not plain readings.
        not_in_force: What is left out because the amount is not in force for it, as sentences.
        ended: The dated rows that end within the days covered, each with its last day and place.
        estimate: Says that the result is an estimate, and of what. It is "" if it is not one.
        rowless: Who lacks rows in the tables that make it so.
    """

    span: DaysCovered = DaysCovered()
    tables: tuple[TableAccount, ...] = ()
    absent_tables: tuple[str, ...] = ()
    unread_files: tuple[str, ...] = ()
    defaults: tuple[DefaultUsed, ...] = ()
    supplied: tuple[SuppliedUsed, ...] = ()
    skipped: tuple[SkippedPeriods, ...] = ()
    qualified: tuple[QualifiedValues, ...] = ()
    not_in_force: tuple[str, ...] = ()
    ended: tuple[str, ...] = ()
    estimate: str = ""
    rowless: tuple[RowlessMembers, ...] = ()

    def __str__(self) -> str:
        return "; ".join(self._phrases())

    def to_dict(self) -> dict[str, Any]:
        """As JSON holds it under `account`. Counts are text, as every number there is."""
        return json_fields(self)

    def _phrases(self) -> Iterator[str]:
        yield f"{self.span}, reaching beyond the facts" if self.span.beyond else str(self.span)
        if self.span.supplied_only:
            yield f"{' and '.join(self.span.supplied_only)} from supplied values alone"
        yield from self.not_in_force
        used, rows = sum(each.used for each in self.tables), sum(each.rows for each in self.tables)
        yield f"{used:,} of {counted(rows, 'row')} used"
        if unreadable := sum(each.unreadable_count for each in self.tables):
            yield f"{unreadable:,} left out"
        headings = sum(len(each.unread_headings) for each in self.tables)
        for count, noun, outcome in (
            (headings, "heading", " not read"),
            (len(self.unread_files), "file", " not read"),
            (len(self.defaults), "column", " filled by default"),
            (len(self.ended), "dated row", " ended"),
            (sum(each.rows for each in self.supplied), "supplied value", ""),
            (len({period for each in self.skipped for period in each.periods}), "earlier period", " skipped"),
            *((each.rows, f"{each.quality} value", "") for each in self.qualified),
        ):
            if count:
                yield counted(count, noun) + outcome
        for each in self.rowless:
            if not each.when:
                yield f"no {each.table} rows for {', '.join(capped(each.names, 6))}"
        if self.absent_tables:
            yield f"no {' or '.join(capped(self.absent_tables, 3))} table"
