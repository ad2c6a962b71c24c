"""Which tables and columns does an amount read, in what units?"""

from collections.abc import Iterable, Iterator

from attrs import frozen

from ...language import tree
from ...language.numbers import exact_text
from ...language.schema import Column, Schema
from ...language.types import Kind
from ...timeline.model import clause_order
from ...timeline.resolving.timeline import NEVER
from ...timeline.selection import Rules, When, read_days, timeline_of
from ..results.records import Records
from ..scope.amounts import Amount, find_amount

SUPPLIED = "supplied"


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
    readers: dict[tuple[str, str], set[str]] = {}
    supplied: dict[str, Need] = {}
    for era in eras:
        book = amount.timeline.book(era)
        for name, definition in book.reachable([amount.names[era]]).items():
            version = book.version(name)
            for node in tree.walk(*definition.parts):
                if isinstance(node, tree.Fact | tree.HasRow):
                    column = node.column.name if isinstance(node, tree.Fact) else ""
                    readers.setdefault((node.table.name, column), set()).add(version.clause)
                elif isinstance(node, tree.Supplied):
                    keys = " and ".join(map(schema.key_of, definition.signature[:-1]))
                    summary = f"Given for each {keys} where the clause has no formula" if keys else "Given"
                    unit = schema.type_text(definition.type)
                    supplied[name] = Need(
                        table=SUPPLIED,
                        column=name,
                        role="amount",
                        unit=unit,
                        values=(),
                        default="",
                        clauses=(version.clause,),
                        summary=summary,
                    )
    for table in schema.tables.values():
        if not any(name == table.name for name, _ in readers):
            continue
        for key in table.keys:
            yield _need(key, "key", (), schema)
        if table.dated:
            yield Need(
                table=table.name,
                column="from",
                role="key",
                unit="date",
                values=(),
                default="always",
                clauses=(),
                summary="The first day that the row holds",
            )
        if table.ends:
            yield Need(
                table=table.name,
                column="to",
                role="value",
                unit="date",
                values=(),
                default="open-ended",
                clauses=(),
                summary="The last day that the row holds",
            )
        for each in table.columns:
            if (table.name, each.name) in readers or each.name == table.in_force_while:
                yield _need(each, "value", readers.get((table.name, each.name), ()), schema)
    yield from supplied.values()


def _need(column: Column, role: str, clauses: Iterable[str], schema: Schema) -> Need:
    kind, default = column.type.kind, column.default
    values = ("no", "yes") if kind is Kind.BOOLEAN else schema.enumerations.get(column.type.name, ())
    blank = "" if default is None else values[default] if isinstance(default, int) else exact_text(default)
    listed = values if kind is Kind.ENUMERATION else ()
    readers = tuple(sorted(clauses, key=clause_order))
    return Need(
        table=column.table,
        column=column.name,
        role=role,
        unit=schema.type_text(column.type),
        values=listed,
        default=blank,
        clauses=readers,
        summary=column.summary,
    )
