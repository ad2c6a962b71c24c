"""Empty tables for an amount, and what each column is to be filled in with."""

from collections.abc import Iterator, Sequence

from ...facts.xlsx_writer import Guide
from ...language.numbers import exact_text
from ...language.schema import Column, Schema, Table
from ...language.types import MOMENTS, Kind, Type
from ...timeline.selection import Rules, timeline_of
from ..browse.needs import SUPPLIED, Need, needs

NOTES_HEADER = ["table", "column", "write", "if blank", "meaning"]
_SUPPLIED_HEADER = ["clause", "subject", "period", "value"]


def blank_tables(amount: str, rules: Rules) -> tuple[dict[str, list[list[str]]], list[list[str]]]:
    """Each table's row of headings, and a row of notes for each column."""
    schema, wanted = timeline_of(rules).schema, needs(amount, rules=rules)
    tables, notes = dict[str, list[list[str]]](), list[list[str]]()
    for table, names in _columns(wanted, schema):
        tables[table.name] = [[_heading(table, name, schema) for name in names]]
        notes += [[table.name, name, *_described(table, name, schema)] for name in names]
    for need in (need for need in wanted if need.table == SUPPLIED):
        tables[SUPPLIED] = [_SUPPLIED_HEADER]
        notes.append([SUPPLIED, f"clause {need.column}", f"value in {need.unit}", "", need.summary])
    return tables, notes


def guides(name: str, header: Sequence[str], schema: Schema) -> list[Guide]:
    """How a workbook helps with each column of a table."""
    if name not in schema.tables:
        return [Guide("number" if heading == "value" else "text") for heading in header]
    table, found = schema.tables[name], []
    declared = {column.name: column.type for column in table.keys + table.columns}
    for column in (heading.partition(" (")[0] for heading in header):
        if column not in declared and column not in _dates(table):
            found.append(Guide())
            continue
        type_ = declared.get(column, Type(Kind.DATE))
        write, if_blank, meaning = _described(table, column, schema)
        prompt = "\n".join(filter(None, (meaning, f"Write {write}", if_blank and f"If blank: {if_blank}")))
        # A spreadsheet cannot tell midnight from a date, so a column that may hold either is text.
        is_date = type_.kind in MOMENTS and type_.kind is not Kind.TIME and column != "from"
        kind = "number" if type_.kind is Kind.NUMBER else "date" if is_date else "text"
        found.append(Guide(kind, _values(type_, schema), prompt))
    return found


def _columns(wanted: Sequence[Need], schema: Schema) -> Iterator[tuple[Table, list[str]]]:
    """Those that the amount reads, and those that list the names which they refer to."""
    chosen = {(need.table, need.column) for need in wanted if need.table != SUPPLIED}
    size = -1
    while size < len(chosen):
        size = len(chosen)
        for table in [schema.tables[name] for name, _ in chosen]:
            for column in (*table.keys, *(c for c in table.columns if (table.name, c.name) in chosen)):
                listings = (
                    schema.entities[column.type.name].listed_in if column.type.kind is Kind.ENTITY else ()
                )
                if listings and chosen.isdisjoint(listings):
                    chosen.add(listings[0])
    for table in schema.tables.values():
        if any(name == table.name for name, _ in chosen):
            own = [column.name for column in table.columns if (table.name, column.name) in chosen]
            yield table, [*(key.name for key in table.keys), *_dates(table), *own]


def _dates(table: Table) -> list[str]:
    return ["from"] * table.dated + ["to"] * table.ends


def _heading(table: Table, name: str, schema: Schema) -> str:
    unit = "" if name in _dates(table) else schema.unit_text(table.column(name).type)
    return f"{name} ({unit})" if unit and not name.endswith(f"_{unit.lower()}") else name


def _values(type_: Type, schema: Schema) -> tuple[str, ...]:
    return ("no", "yes") if type_.kind is Kind.BOOLEAN else schema.enumerations.get(type_.name, ())


def _described(table: Table, name: str, schema: Schema) -> tuple[str, str, str]:
    """What to write, what a blank means, and what the column means."""
    if name in _dates(table):
        if_blank, edge = ("always", "first") if name == "from" else ("no end", "last")
        return "a date, as 2011-10-01", if_blank, f"The {edge} day that the row holds"
    column = table.column(name)
    default, values = column.default, _values(column.type, schema)
    if_blank = "" if default is None else values[default] if isinstance(default, int) else exact_text(default)
    return (
        _spelling(column, schema),
        if_blank,
        column.summary or "Identifies the row" * (column in table.keys),
    )


def _spelling(column: Column, schema: Schema) -> str:
    type_ = column.type
    if values := _values(type_, schema):
        return f"one of {', '.join(values)}"
    if type_.kind is Kind.NUMBER:
        bounds = (("at least", column.least), ("at most", column.most))
        limits = [f"{word} {exact_text(bound)}" for word, bound in bounds if bound is not None]
        return ", ".join([f"a number in {schema.unit_text(type_)}".removesuffix(" in "), *limits])
    if type_.kind is Kind.PERIOD:
        period = schema.period(type_)
        example = period.text(period.containing(schema.calendar.start_of_day(15_248)))
        return f"the start of the {period.label}, as {example}"
    return {
        Kind.ENTITY: "a name",
        Kind.DATE: "a date, as 2011-10-01",
        Kind.TIME: "a date and time, as 2011-10-01 14:30",
        Kind.CLOCK: "a time of day, as 14:30",
    }.get(type_.kind, "text")
