"""Which tables and columns does an amount read, in what units?"""

from collections.abc import Iterable, Iterator

from attrs import frozen

from ...language.numbers import exact_text
from ...language.reads import reads
from ...language.schema import Column, Schema, Table
from ...language.types import DATE, Kind, Type
from ...timeline.model import clause_order
from ...timeline.resolving.timeline import NEVER
from ...timeline.selection import Rules, When, read_days, timeline_of
from ..results.records import Records
from ..scope.amounts import Amount, find_amount

SUPPLIED = "supplied"
SUPPLIED_HEADER = ["clause", "subject", "period", "value"]

_BLANK_DATES = {"from": "always", "to": "open-ended"}


@frozen
class Need:
    """A column that an amount may read. It is needed only where a branch that is taken reads it.

    Attributes:
        role: `key`, `value`, or `amount` for one that the `supplied` table must give.
        unit: Its unit or type.
        values: The values allowed, if they are listed.
        default: What a blank means, or "" if a blank is an error.
        clauses: The provisions that read it.
    """

    table: str
    column: str
    role: str
    unit: str
    values: tuple[str, ...]
    default: str
    clauses: tuple[str, ...]
    summary: str


def needs(
    amount: str, *, rules: Rules | None = None, start: When | None = None, end: When | None = None
) -> Records[Need]:
    """What an amount may read under any of the rules that apply from day `start` to day `end`."""
    timeline = timeline_of(rules)
    found = find_amount(timeline, amount)
    first, stop = read_days(start, end, timeline.schema.calendar)
    touched = range(
        timeline.era_at(-NEVER if first is None else first), timeline.era_at((stop or NEVER) - 1) + 1
    )
    eras = [era for era in touched if era in found.names]
    if not eras:
        raise found.not_in_force(touched[-1])
    sound = [era for era in eras if not timeline.book(era).problems([found.names[era]])]
    found.require_sound(sound or eras)
    return Records(needs_in(found, sound), kind=Need)


def needs_in(amount: Amount, eras: Iterable[int]) -> Iterator[Need]:
    schema = amount.timeline.schema
    tables: set[str] = set()
    readers: dict[Column, set[str]] = {}
    supplied: dict[str, Need] = {}
    for era in eras:
        book = amount.timeline.book(era)
        for name, definition in book.reachable([amount.names[era]]).items():
            clause, read = book.version(name).clause, reads(definition)
            tables.update(read.tables)
            for column in read.columns:
                readers.setdefault(column, set()).add(clause)
            if read.is_supplied:
                keys = " and ".join(map(schema.key_of, definition.signature[:-1]))
                summary = f"Given for each {keys} where the clause has no formula" if keys else "Given"
                unit = schema.type_text(definition.type)
                supplied[name] = Need(SUPPLIED, name, "amount", unit, (), "", (clause,), summary)
    for table in schema.tables.values():
        if table.name not in tables:
            continue
        dates = date_columns(table)
        for column in (*table.keys, *dates, *table.columns):
            if column in table.columns and column not in readers and column.name != table.in_force_while:
                continue
            yield Need(
                table=table.name,
                column=column.name,
                role="key" if column in table.keys or column in dates[:1] else "value",
                unit=schema.type_text(column.type),
                values=schema.enumerations.get(column.type.name, ()),
                default=_BLANK_DATES[column.name] if column in dates else default_text(column, schema),
                clauses=tuple(sorted(readers.get(column, ()), key=clause_order)),
                summary=column.summary,
            )
    yield from supplied.values()


def date_columns(table: Table) -> list[Column]:
    """`from` for a dated table, and `to` as well if its rows end."""
    columns = []
    if table.dated:
        columns.append(Column(table.name, "from", DATE, summary="The first day that the row holds"))
    if table.ends:
        columns.append(Column(table.name, "to", DATE, summary="The last day that the row holds"))
    return columns


def allowed_words(type_: Type, schema: Schema) -> tuple[str, ...]:
    return ("no", "yes") if type_.kind is Kind.BOOLEAN else schema.enumerations.get(type_.name, ())


def default_text(column: Column, schema: Schema) -> str:
    """What a blank cell means, or "" if it is an error."""
    if isinstance(column.default, int):
        return allowed_words(column.type, schema)[column.default]
    return "" if column.default is None else exact_text(column.default)
