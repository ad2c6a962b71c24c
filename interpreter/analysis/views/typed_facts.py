"""A few rows that someone typed or pasted, or that the solver found, as facts held in memory."""

import csv
import io
import re
from collections.abc import Mapping

import polars as pl

from ...facts.source import Facts
from ...language.diagnostics import counted, refusal
from ..samples.inline_facts import Rows, csv_text

_HOW = "give a table's name on a line, then its headings, then its rows; leave a blank line between tables"


def typed_tables(text: str) -> dict[str, Rows]:
    tables: dict[str, Rows] = {}
    for part in re.split(r"\n\s*\n", text.strip("\n ")):
        title, _, body = part.partition("\n")
        name = title.strip().removesuffix(":").removesuffix(".csv")
        if not re.fullmatch(r"\w{1,100}", name) or not body.strip():
            raise refusal(f"'{title.strip()}' does not start a table", hint=_HOW)
        if name.lower() in map(str.lower, tables):
            raise refusal(f"{name} is given twice", hint="put all its rows under one name")
        tables[name] = typed_rows(name, body)
    return tables


def typed_rows(name: str, text: str) -> Rows:
    """Cells are parted by commas or, as a spreadsheet copies them, by tabs."""
    text = text.strip("\n ")
    delimiter = "\t" if "\t" in text.partition("\n")[0] else ","
    try:
        header, *rows = (
            [cell.strip() for cell in row]
            for row in csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
            if row
        )
    except (csv.Error, ValueError) as error:
        raise refusal(f"{name} cannot be read: {error}") from None
    if not all(header) or len(set(header)) < len(header):
        raise refusal(f"each column of {name} needs a heading of its own")
    for number, row in enumerate(rows, 1):
        if len(row) != len(header):
            message = f"row {number} of {name} has {counted(len(row), 'cell')}"
            hint = "write 1000, not 1,000, and keep the comma beside a blank cell"
            raise refusal(f"{message}, under {counted(len(header), 'heading')}", hint=hint)
    return [header, *rows]


def tables_text(tables: Mapping[str, Rows]) -> str:
    """What `typed_tables` reads."""
    return "\n".join(f"{name}\n{csv_text(rows)}" for name, rows in tables.items())


def frame_of(table: Rows) -> pl.DataFrame:
    header, *rows = table
    columns = {heading: [row[at] or None for row in rows] for at, heading in enumerate(header)}
    return pl.DataFrame(columns, schema=dict.fromkeys(header, pl.String))


def facts_of(tables: Mapping[str, Rows]) -> Facts:
    return Facts({name: frame_of(rows) for name, rows in tables.items()})
