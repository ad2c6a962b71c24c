"""The built-in `supplied` table, split into one table for each amount."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from attrs import evolve

from ...language.calendar import Calendar
from ...language.diagnostics import Diagnostic, WemrulesError
from ...language.types import MOMENTS, Kind, Type
from ..base.model import Cells, Integers, RowUse, SuppliableAmount
from ..headers.headings import Wanted
from ..values.categoricals import Categorical
from ..values.cell_parsers import AnyText, CellParser, Ordinal
from .cache import FactCache
from .control_totals import control_totals, mismatches
from .decode import decode_numbers, decode_words
from .faults import MOST_GROUPS, cell_fault, lines_text, quoted
from .raw_table import RawTable
from .table import Key, Keyed, Validated, index_rows
from .unlisted_rows import SomeRows

SUPPLIED = "supplied"
_CLAUSE, _SUBJECT, PERIOD, _VALUE = "clause", "subject", "period", "value"
SUPPLIED_COLUMNS = Wanted((_CLAUSE, _VALUE), (_SUBJECT, PERIOD))


def read_supplied(
    sheet: RawTable,
    resolve: Callable[[str], SuppliableAmount],
    reader_for: Callable[[Type], CellParser],
    calendar: Calendar,
    store: FactCache,
) -> dict[str, Validated]:
    sheet.read([_VALUE], [_CLAUSE, _SUBJECT, PERIOD], required=[_CLAUSE, _VALUE])
    value = decode_numbers(sheet, _VALUE, sheet.numbers(_VALUE), required=True)
    faults = sheet.broken() or list(mismatches(sheet, supplied_totals(sheet)))
    faults += value.faults
    tables = {}
    for amount, rows in _amounts(sheet, resolve, faults).items():
        where = SomeRows(sheet, rows)
        if any(type_.kind in (Kind.NUMBER, Kind.TEXT) for type_ in amount.keys):
            message = f"{amount.name} takes a number or text, so it cannot be supplied"
            faults.append(Diagnostic(message, (where.place(0, _CLAUSE),)))
            continue
        readers = list(map(reader_for, amount.keys))
        keyed, found = store.keep(
            (SUPPLIED, sheet, amount, rows.tobytes(), calendar.day_starts, *readers),
            partial(_keyed, where, amount, readers, calendar),
        )
        faults += found
        if keyed is None:
            continue
        cells = Cells(value.cells.values[rows], None, value.cells.denominator, value.cells.bound)
        tables[amount.name] = Validated(where, len(rows), {_VALUE: cells}, keyed, use=RowUse(len(rows)))
    if faults:
        raise WemrulesError(*faults)
    return tables


def _keyed(
    where: SomeRows, amount: SuppliableAmount, readers: Sequence[CellParser], calendar: Calendar
) -> tuple[Keyed | None, list[Diagnostic]]:
    """The index of one amount's rows, if their keys can be told apart, and their faults."""
    columns = [PERIOD if type_.kind in MOMENTS else _SUBJECT for type_ in amount.keys]
    faults: list[Diagnostic] = []
    pieces = {c: _split(where, c, columns.count(c), amount.name, faults) for c in (_SUBJECT, PERIOD)}
    if faults:
        return None, faults
    keys = []
    for column, reader in zip(columns, readers, strict=True):
        reader = evolve(reader, strict=True) if isinstance(reader, Ordinal) else reader
        decoded = decode_words(where, column, pieces[column].pop(0), reader, required=True)
        faults += [evolve(fault, context=f"a value of {amount.name}") for fault in decoded.faults]
        keys.append(Key(column, decoded, reader))
    keyed = index_rows(f"{SUPPLIED} {amount.name}", where, where.length, keys, calendar)
    return keyed, [*faults, *keyed.faults]


def supplied_totals(sheet: RawTable) -> dict[str, str]:
    return control_totals(sheet, {_VALUE: _VALUE})


def _amounts(
    sheet: RawTable, resolve: Callable[[str], SuppliableAmount], faults: list[Diagnostic]
) -> dict[SuppliableAmount, Integers]:
    words = sheet.words(_CLAUSE)
    faults += decode_words(sheet, _CLAUSE, words, AnyText(), required=True).faults
    by_text: dict[str, list[int]] = {}
    for row, text in enumerate(words.spelt()):
        by_text.setdefault(text, []).append(row)
    by_text.pop("", None)
    amounts: dict[SuppliableAmount, list[int]] = {}
    unknown = 0
    for text, rows in by_text.items():
        try:
            amount = resolve(text)
        except WemrulesError as error:
            unknown += 1
            if unknown <= MOST_GROUPS:
                places = (sheet.place(rows[0], _CLAUSE),)
                lines = (lines_text(sheet, rows, _CLAUSE),) if len(rows) > 1 else ()
                faults += [evolve(d, places=places, details=d.details + lines) for d in error.diagnostics]
        else:
            amounts.setdefault(amount, []).extend(rows)
    if unknown > MOST_GROUPS:
        faults.append(Diagnostic(f"{sheet.source} has {unknown - MOST_GROUPS:,} more unknown amounts"))
    return {amount: np.sort(rows) for amount, rows in amounts.items()}


def _split(
    where: SomeRows, column: str, count: int, amount: str, faults: list[Diagnostic]
) -> list[Categorical]:
    """The column as one column for each of the `count` parameters that it gives."""
    words = where.words(column)
    if count == 1:
        return [words.without_unused()]
    texts = words.spelt()
    pieces = [text.split("/") if text else [] for text in texts]
    wrong = np.flatnonzero([len(piece) != count for piece in pieces])
    if len(wrong):
        cause = f"must be {count} values joined by / for {amount}" if count else f"must be blank for {amount}"
        faults.append(cell_fault(where, column, cause, wrong, np.array(texts, object)[wrong], quoted))
        return []
    return [Categorical.of(cells) for cells in zip(*pieces, strict=True)]
