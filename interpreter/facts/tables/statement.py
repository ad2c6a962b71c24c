"""Reads someone else's figures for an amount. Its key columns decide its grain."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
from attrs import evolve, frozen

from ...language.calendar import Period
from ...language.diagnostics import Diagnostic, WemrulesError, capped, choose_from, counted, refusal, warning
from ...language.schema import Column, Schema, Table
from ...runtime.options import option
from ...timeline.yaml_nodes import Node
from ..base.model import Cells, Flags
from ..base.parts import Misread, TablePart, folded
from ..base.sources_file import CONTROL_TOTALS, STATEMENT
from ..discovery.catalogue import Location
from ..headers.headings import Headings, Wanted
from ..headers.layouts import checked_layouts, layouts_for
from ..values.cell_parsers import OneOf, Ordinal, name_key
from .cache import FactCache
from .control_totals import control_totals, mismatches
from .date_checks import date_style, disagreements, doubts_about, period_doubts
from .decode import Decoded, decode_numbers, decode_words
from .faults import lines_text
from .raw_table import RawTable, restated
from .unlisted_rows import SomeRows, UnlistedRows, without_unlisted

CLAUSE, KIND, ROUNDING = "clause", "kind", "rounding"
_VALUE = "value"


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
        files = sorted(each for each in folder.iterdir() if each.is_file() and STATEMENT in each.name.lower())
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
    """`known` lists the names that a key may hold.

    The figures are in `column`, `value` or `value_names`, and `unit` is that of the amount.
    """
    require_one_file(source)
    spellings = key_spellings(schema) | dict.fromkeys([_VALUE, *value_names], _VALUE)
    wanted = Wanted(
        columns=(*spellings, *filter(None, [column])),
        layouts=tuple(layouts_for(STATEMENT, spellings, checked_layouts(layouts, schema))),
    )
    location = FactCache({STATEMENT: source}).catalogue.locate(STATEMENT, wanted)
    assert location is not None
    settings, part = location.headings.settings, location.parts[0]
    columns = _find_columns(part, location.headings, spellings, column)
    column = columns.pop(_VALUE)
    periods = {columns[each.key]: each for each in schema.calendar.periods if each.key in columns}
    # With a declaration, its headings and titles are held to their units and times as any table's are.
    declared = Table(
        STATEMENT,
        tuple(Column(STATEMENT, name, schema.keys[period.key]) for name, period in periods.items()),
        (Column(STATEMENT, column, schema.read_type(unit or "number") or schema.named_types["number"]),),
    )
    wanted = evolve(wanted, schema=evolve(schema, tables={STATEMENT: declared}))
    sheet = RawTable(STATEMENT, Location(location.parts, Headings(wanted, settings)))
    units = {} if unit is None or "figures_in" in settings.fields else {column: unit}
    sheet.read([column], [*columns.values(), KIND], required=[column], units=units, periods=list(periods))
    style = date_style(sheet, schema.calendar)

    def decoded_period(rows: RawTable, name: str, period: Period) -> Decoded:
        return decode_words(rows, name, rows.words(name), Ordinal(period, style=style), required=False)

    faults = sheet.broken()
    if not faults and CONTROL_TOTALS in settings.fields:
        finest = next(
            ((period, decoded_period(sheet, name, period)) for name, period in periods.items()), None
        )
        faults += mismatches(sheet, control_totals(sheet, {_VALUE: column}, finest))
    found, order = doubts_about(sheet, list(periods), schema.calendar)
    if order:
        found.append(order.judged({}))
    listed = {
        key: OneOf(tuple(known(key)), Misread(""), loose=False)
        for key, name in columns.items()
        if name not in periods
    }
    if settings.text("unlisted") == "skip":
        sheet, slips = without_unlisted(
            sheet, {columns[k]: each for k, each in listed.items() if k != CLAUSE}
        )
        found += slips
        if isinstance(sheet, UnlistedRows):
            lines, strangers = counted(sheet.whole.length - sheet.length, "line"), capped(sheet.unlisted, 5)
            message = f"`unlisted: skip` leaves out {lines} of the statement, about {', '.join(strangers)}"
            found.append(warning(message, code="unlisted-lines"))
    # With no figure at all, the wrong column was chosen, and that is refused.
    if (blank := sheet.numbers(column).blank) is not None and blank.any() and not blank.all():
        found.append(_lines_without_figures(sheet, column, blank))
        sheet = SomeRows(sheet, np.flatnonzero(~blank))
    values = decode_numbers(sheet, column, sheet.numbers(column), required=True)
    faults += values.faults
    keys, names = {}, {}
    for key, name in columns.items():
        if name in periods:
            decoded = decoded_period(sheet, name, periods[name])
            if sheet.has(restated(name)):
                faults += disagreements(
                    sheet, name, decoded, decoded_period(sheet, restated(name), periods[name])
                )
            if decoded.cells.blank is None and not decoded.faults:
                found += period_doubts(sheet, name, decoded.cells.values, periods[name])
        else:
            reader = _with_strangers(listed[key], sheet.words(name).texts)
            names[key] = reader.names
            decoded = decode_words(sheet, name, sheet.words(name), reader, required=False)
        # A column that is blank throughout, as in a ledger of an amount with no such key, is no key.
        if decoded.cells.blank is None or not decoded.cells.blank.all():
            keys[key] = decoded.cells
        faults += decoded.faults
    if faults := faults + [each for each in found if each.severity == "error"]:
        raise WemrulesError(*faults)
    used = {at for name, positions in next(sheet.matches())[1].items() if name != KIND for at in positions}
    unread = [
        each or f"column {at + 1} (no heading)" for at, each in enumerate(part.headings) if at not in used
    ]
    rounding = sheet.words(KIND).holds(ROUNDING)
    for cells in keys.values():
        rounding &= False if cells.blank is None else cells.blank
    doubts = [settings.acknowledged(evolve(each, table=STATEMENT)) for each in found]
    return Statement(
        sheet, column, values.cells, keys, names, unread, rounding, doubts, list(sheet.totals_rows(column))
    )


def _lines_without_figures(sheet: RawTable, column: str, blank: Flags) -> Diagnostic:
    rows = np.flatnonzero(blank)
    return warning(
        f"the figure is blank in {counted(len(rows), 'line')} of the statement, which cannot be compared",
        code="blank-figures",
        details=[lines_text(sheet, rows, column)],
        hint="a blank is never taken as zero; write 0 if that is meant",
    )


def _with_strangers(known: OneOf, texts: Sequence[str]) -> OneOf:
    """A name that we do not know is a finding, not a fault. It too may be spelt in several ways."""
    others = {
        name_key(text): text for text in sorted(set(texts)) if text and known.read(text) is known.unknown
    }
    return evolve(known, names=(*known.names, *sorted(others.values())))


def key_spellings(schema: Schema) -> dict[str, str]:
    """A key may be headed by its own name, its label, or the name that it has in a table of facts."""
    spellings = {CLAUSE: CLAUSE} | {period.label: period.key for period in schema.calendar.periods}
    for table in schema.tables.values():
        typed = [(c.name, key) for c in table.keys for key, type_ in schema.keys.items() if type_ == c.type]
        spellings |= {name: key for name, key in typed if folded(key) in folded(name)}
    return spellings | {key: key for key in schema.keys}


def _find_columns(
    part: TablePart, headings: Headings, spellings: Mapping[str, str], chosen: str | None
) -> dict[str, str]:
    """The name under which each key, and `value`, is read. `spellings` says which each name would give.

    The `chosen` column comes first, then what is stated, what a layout gives, and the file's own headings.
    """
    by_name = {folded(name): key for name, key in spellings.items()}
    for name, node in headings.renamed.items():
        if folded(name) not in by_name:
            raise refusal(
                f"a statement has no column called {name}", node.key_place, hint=choose_from(name, spellings)
            )
    if chosen and not headings.find(part, chosen):
        raise refusal(f"{part.name} has no column {chosen!r}", hint=choose_from(chosen, part.headings))

    def located(names: Iterable[str]) -> list[tuple[str, tuple[int, ...]]]:
        return [(name, found.positions) for name in names if (found := headings.find(part, name))]

    layouts = [each for each in headings.wanted.layouts if each.fits(part.headings)]
    own = [
        (heading, (at,))
        for at, heading in enumerate(part.headings)
        if folded(heading) in by_name and not headings.is_ignored(heading)
    ]
    ranks = (
        located([chosen] if chosen else []),
        located(headings.renamed),
        located(name for each in layouts for name, _ in each.columns),
        [each for each in own if folded(each[0]) == _VALUE],
        own,
    )
    columns: dict[str, str] = {}
    positions: dict[str, tuple[int, ...]] = {}
    for rank in ranks:
        settled = set(columns)
        for name, where in rank:
            key = _VALUE if name == chosen else by_name[folded(name)]
            if key in settled or where in positions.values():
                continue
            if key == _VALUE and key in columns:
                message = f"{part.name} has figures under both {columns[key]} and {name}"
                raise refusal(message, hint=f"choose one with {option('column')}")
            if key in columns:
                raise refusal(
                    f"{part.name} gives the {key} twice, as {columns[key]} and {name}", hint="keep one"
                )
            columns[key], positions[key] = name, where
    if _VALUE not in columns:
        listed = f"; its columns are {', '.join(capped(part.headings, 12))}" if part.headings else ""
        hint = f"name the column of figures with {option('column')}{listed}"
        raise refusal(f"{part.name} has no column {_VALUE}", hint=hint)
    return {key: columns[key] for key in sorted(columns, key=positions.__getitem__)}
