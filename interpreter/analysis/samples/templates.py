"""Empty tables for an amount, and what each column is to be filled in with."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from ...facts.xlsx_writer import Guide
from ...language.numbers import exact_text
from ...language.schema import Column, Schema, Table
from ...language.types import MOMENTS, Kind
from ...timeline.selection import Rules, timeline_of
from ..browse.needs import SUPPLIED, SUPPLIED_HEADER, Need, allowed_words, date_columns, default_text, needs

NOTES_HEADER = ["table", "column", "write", "if blank", "meaning"]
_BLANK_DATES = {"from": "always", "to": "no end"}


def blank_tables(amount: str, rules: Rules) -> tuple[dict[str, list[list[str]]], list[list[str]]]:
    """Each table's row of headings, and a row of notes for each column."""
    schema, wanted = timeline_of(rules).schema, needs(amount, rules=rules)
    tables, notes = dict[str, list[list[str]]](), list[list[str]]()
    for table, columns in _columns(wanted, schema):
        tables[table.name] = [[_heading(column, schema) for column in columns]]
        notes += [[table.name, column.name, *_described(column, schema)] for column in columns]
    for need in (need for need in wanted if need.table == SUPPLIED):
        tables[SUPPLIED] = [SUPPLIED_HEADER]
        notes.append([SUPPLIED, f"clause {need.column}", f"value in {need.unit}", "", need.summary])
    return tables, notes


def guides(name: str, header: Sequence[str], schema: Schema) -> list[Guide]:
    """How a workbook helps with each column of a table."""
    if name not in schema.tables:
        return [Guide("number" if heading == "value" else "text") for heading in header]
    table, found = schema.tables[name], []
    declared = {column.name: column for column in (*table.keys, *date_columns(table), *table.columns)}
    for heading in header:
        column = declared.get(heading.partition(" (")[0])
        if column is None:
            found.append(Guide())
            continue
        type_ = column.type
        # A spreadsheet cannot tell midnight from a date, so a column that may hold either is text.
        is_date = type_.kind in MOMENTS and type_.kind is not Kind.TIME and column.name != "from"
        kind = "number" if type_.kind is Kind.NUMBER else "date" if is_date else "text"
        found.append(
            Guide(kind, allowed_words(type_, schema), "\n".join(_sentences(*_described(column, schema))))
        )
    return found


def notes_text(notes: list[list[str]]) -> Iterator[str]:
    for table, rows in groupby(notes, key=lambda row: row[0]):
        yield f"{table}.csv\n"
        for _, column, *described in rows:
            text = f"{column}: {'. '.join(_sentences(*described))}."
            yield textwrap.fill(text, 100, initial_indent="  ", subsequent_indent=" " * 6) + "\n"
        yield "\n"


def _sentences(write: str, if_blank: str, meaning: str) -> Iterator[str]:
    """A column's notes, as a reader is told them."""
    return filter(None, (meaning, f"Write {write}", if_blank and f"If blank: {if_blank}"))


def _columns(wanted: Sequence[Need], schema: Schema) -> Iterator[tuple[Table, list[Column]]]:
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
            own = [column for column in table.columns if (table.name, column.name) in chosen]
            yield table, [*table.keys, *date_columns(table), *own]


def _heading(column: Column, schema: Schema) -> str:
    name, unit = column.name, schema.unit_text(column.type)
    return f"{name} ({unit})" if unit and not name.endswith(f"_{unit.lower()}") else name


def _described(column: Column, schema: Schema) -> tuple[str, str, str]:
    """What to write, what a blank means, and what the column means."""
    table = schema.tables[column.table]
    if_blank = _BLANK_DATES[column.name] if column in date_columns(table) else default_text(column, schema)
    meaning = column.summary or ("Identifies the row" if column in table.keys else "")
    return _spelling(column, schema), if_blank, meaning


def _spelling(column: Column, schema: Schema) -> str:
    type_ = column.type
    if values := allowed_words(type_, schema):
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
