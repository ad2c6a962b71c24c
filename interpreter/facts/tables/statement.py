"""Reads someone else's figures for an amount. Its key columns decide its grain."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from attrs import evolve, frozen

from ...language.diagnostics import Diagnostic, WemrulesError, capped, choose_from, refusal
from ...language.schema import Schema
from ...language.types import Kind
from ...runtime.options import option
from ...timeline.yaml_nodes import Node
from ..base.model import Cells, Flags
from ..base.parts import Misread, folded
from ..headers.headings import Wanted
from ..values.cell_parsers import CellParser, OneOf, reader_for
from .cache import FactCache
from .date_checks import date_style, doubts_about
from .decode import decode_numbers, decode_words
from .raw_table import RawTable

CLAUSE, KIND, ROUNDING = "clause", "kind", "rounding"
_TABLE, _VALUE = "statement", "value"


@frozen(eq=False)
class Statement:
    """`names` spell the codes of each entity and of `clause`: those that were known, then any others.

    `unread` are the headings that are neither a key nor the `column` of figures.
    `rounding` marks the line that a ledger adds to make its rounded figures add up, which is no amount.
    `warnings` are marked as meant if the settings beside the statement acknowledge them.
    `totals_rows` has the place and the figure, as written, of each last row that was taken for a total.
    """

    sheet: RawTable
    column: str
    values: Cells
    keys: Mapping[str, Cells]
    names: Mapping[str, Sequence[str]]
    unread: Sequence[str]
    rounding: Flags
    warnings: Sequence[Diagnostic]
    totals_rows: Sequence[tuple[str, str]]


def require_one_file(source: object) -> None:
    if isinstance(source, str | os.PathLike) and (folder := Path(source)).is_dir():
        files = sorted(each for each in folder.iterdir() if each.is_file() and _TABLE in each.name.lower())
        example = f", such as {files[0]}" if files else ""
        raise refusal(
            f"{folder} is a folder, and a statement is one file", hint=f"name the file that holds it{example}"
        )


def read_statement(
    source: object,
    schema: Schema,
    known: Callable[[str], Sequence[str]],
    value_names: Sequence[str],
    column: str | None = None,
    layouts: Node | None = None,
    unit: str | None = None,
) -> Statement:
    """`known` lists the names that a key may hold. The figures are in `column`, `value` or `value_names`."""
    require_one_file(source)
    figures = [column] if column else [_VALUE, *value_names]
    wanted = Wanted(columns=(*map(folded, figures), *_key_spellings(schema)))
    location = FactCache({_TABLE: source}).catalogue.locate(_TABLE, wanted)
    assert location is not None
    sheet, given = RawTable(_TABLE, location), location.parts[0].headings
    column = _value_heading(sheet.source, given, value_names, column)
    headings = _key_headings(sheet.source, [each for each in given if each != column], schema)
    periods = [headings[period.key] for period in schema.calendar.periods if period.key in headings]
    sheet.read([column], [*headings.values(), KIND], required=[column], periods=periods)
    style = date_style(sheet, schema.calendar)
    values = decode_numbers(sheet, column, sheet.numbers(column), required=True)
    faults, keys, names = [*sheet.broken(), *values.faults], {}, {}
    for key, heading in headings.items():
        words = sheet.words(heading)
        if key == CLAUSE or schema.keys[key].kind is Kind.ENTITY:
            # A name that we do not know is a finding, not a fault.
            names[key] = (*known(key), *sorted(set(words.texts) - {"", *known(key)}))
            reader: CellParser = OneOf(names[key], Misread(""), loose=False)
        else:
            reader = reader_for(schema.keys[key], schema, known, style)
        decoded = decode_words(sheet, heading, words, reader, required=False)
        # A column that is blank throughout, as in a ledger of an amount with no such key, is no key.
        if decoded.cells.blank is None or not decoded.cells.blank.all():
            keys[key] = decoded.cells
        faults += decoded.faults
    if faults:
        raise WemrulesError(*faults)
    named = (heading or f"column {at} (no heading)" for at, heading in enumerate(given, 1))
    unread = [each for each in named if each not in (column, *headings.values())]
    rounding = sheet.words(KIND).holds(ROUNDING)
    for cells in keys.values():
        rounding &= False if cells.blank is None else cells.blank
    found, order = doubts_about(sheet, periods, schema.calendar)
    if order:
        found.append(order.judged({}))
    doubts = [sheet.settings.acknowledged(evolve(each, table=_TABLE)) for each in found]
    return Statement(
        sheet, column, values.cells, keys, names, unread, rounding, doubts, list(sheet.totals_rows(column))
    )


def _value_heading(source: str, given: Sequence[str], others: Sequence[str], column: str | None) -> str:
    for names in ([column],) if column else ([_VALUE], others):
        found = [heading for heading in given if folded(heading) in map(folded, names)]
        if len(found) > 1:
            message = f"{source} has figures under both {' and '.join(found)}"
            raise refusal(message, hint=f"choose one with {option('column')}")
        if found:
            return found[0]
    if column:
        raise refusal(f"{source} has no column {column!r}", hint=choose_from(column, given))
    listed = f"; its columns are {', '.join(capped(given, 12))}" if given else ""
    raise refusal(
        f"{source} has no column {_VALUE}", hint=f"name the column of figures with {option('column')}{listed}"
    )


def _key_spellings(schema: Schema) -> dict[str, str]:
    """A key may be headed by its own name, its label, or the name that it has in a table of facts."""
    spellings = {CLAUSE: CLAUSE} | {folded(period.label): period.key for period in schema.calendar.periods}
    for table in schema.tables.values():
        typed = [(c.name, key) for c in table.keys for key, type_ in schema.keys.items() if type_ == c.type]
        spellings |= {folded(name): key for name, key in typed if folded(key) in folded(name)}
    return spellings | {folded(key): key for key in schema.keys}


def _key_headings(source: str, given: Sequence[str], schema: Schema) -> dict[str, str]:
    spellings, found = _key_spellings(schema), dict[str, str]()
    for heading in given:
        if (key := spellings.get(folded(heading))) is None:
            continue
        if key in found:
            raise refusal(f"{source} gives the {key} twice, as {found[key]} and {heading}", hint="keep one")
        found[key] = heading
    return found
