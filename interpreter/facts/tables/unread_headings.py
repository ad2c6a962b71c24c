"""Headings that were not read, and whether one may hold a column that the result went without."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from difflib import SequenceMatcher

from ...language.diagnostics import Diagnostic, capped, in_words, warning
from ...language.schema import Table
from ..base.parts import TablePart, folded
from ..base.sources_file import as_written
from .factset import OpenFacts
from .raw_table import RawTable
from .table import FROM, TO, date_columns

_MOST_NAMED = 6


def unread_headings(sheet: RawTable) -> tuple[str, ...]:
    found = (part.headings[at] for part, columns in sheet.matches() for at in _unread(part, columns.values()))
    return tuple(dict.fromkeys(found))


def governing_columns(table: Table) -> list[str]:
    """The columns that decide which row is found, and so bear on every look-up."""
    return [*date_columns(table), table.in_force_while] if table.in_force_while else date_columns(table)


def headings_missed(facts: OpenFacts, tables: Iterable[str]) -> Iterator[Diagnostic]:
    """For the columns that have been looked up in these tables."""
    for name in sorted(tables):
        table, declared = facts.validated(name), facts.schema.tables[name]
        if table is None or table.use is None:
            continue
        wanted = [column.name for column in declared.columns if column.name in table.use.columns]
        if table.length and (table.use.columns or table.use.rows[:-1].any()):
            wanted += governing_columns(declared)
        yield from heading_warnings(facts, name, wanted)


def heading_warnings(facts: OpenFacts, table: str, wanted: Collection[str]) -> Iterator[Diagnostic]:
    """For each part with an unread heading, that lacks a `wanted` column.

    Where each row has its own headings, a column that is blank anywhere counts as lacking.
    """
    sheet, validated = facts.written(table), facts.validated(table)
    assert sheet is not None and validated is not None
    filled = {name for name, cells in validated.columns.items() if cells.blank is None}
    settings = sheet.settings
    ignored = set(map(folded, settings.texts("ignore")))
    for part, columns in sheet.matches():
        unread = [at for at in _unread(part, columns.values()) if folded(part.headings[at]) not in ignored]
        lacking = [n for n in dict.fromkeys(wanted) if n not in columns or (part.sparse and n not in filled)]
        if lacking and "" not in ignored:
            yield from _headless_warnings(sheet, part, columns.values(), lacking)
        pairs = [(at, name) for at in unread for name in lacking]
        if any(name in (FROM, TO) for _, name in pairs):
            sample = part.sample()
            pairs = [(at, name) for at, name in pairs if name not in (FROM, TO) or _may_be_dates(sample[at])]
        if not pairs:
            continue
        unread, lacking = (list(dict.fromkeys(each)) for each in zip(*pairs, strict=True))
        at, name = max(pairs, key=lambda pair: _likeness(part.headings[pair[0]], pair[1]))
        heading, headings = part.headings[at], [part.headings[each] for each in unread]
        lacking.sort(key=lambda each: each != name)
        ignore = f"ignore: [{', '.join(map(as_written, headings))}]"
        hint = f"if {heading!r} holds {name}, {sheet.headings.mapping_hint(name, heading)}"
        otherwise = (
            settings.hint("", ignore, when="it is something else") or "if it is something else, remove it"
        )
        yield warning(
            f"{_listed([repr(each) for each in headings])} in {part.name} "
            f"{'is' if len(unread) == 1 else 'are'} not read, "
            f"and the result takes {_listed(lacking)} as blank for want of a column",
            part.heading_place(at),
            code="unread-heading",
            table=table,
            names=tuple(lacking),
            hint=f"{hint};\n        {otherwise}",
        )


def _headless_warnings(
    sheet: RawTable, part: TablePart, read: Collection[tuple[int, ...]], lacking: Sequence[str]
) -> Iterator[Diagnostic]:
    """A column that has values and has lost its heading. One that only numbers the rows has lost nothing."""
    used = {at for positions in read for at in positions}
    headless = [at for at, heading in enumerate(part.headings) if not heading.strip() and at not in used]
    sample = part.sample() if headless else []
    for at in headless:
        cells = sample[at] or _first_filled(part, at)
        names = [name for name in lacking if name not in (FROM, TO) or _may_be_dates(cells)]
        if cells and names and not (at == 0 and all(cell.isdigit() for cell in cells)):
            yield warning(
                f"column {at + 1} of {part.name} has values but no heading, so it is not read, "
                f"and the result takes {_listed(names)} as blank for want of a column",
                part.heading_place(at),
                code="unread-heading",
                table=sheet.table,
                names=tuple(names),
                hint=sheet.settings.hint("give it a heading", 'ignore: [""]'),
            )


def _first_filled(part: TablePart, at: int) -> list[str]:
    """For a column that is blank in the rows that a sample takes."""
    for work in part.batches([at]):
        columns = work().columns
        if columns and (cells := [text for text in columns[at].drop_nulls().head(100) if text.strip()]):
            return cells
    return []


def _unread(part: TablePart, read: Collection[tuple[int, ...]]) -> list[int]:
    used = {at for positions in read for at in positions}
    return [at for at, heading in enumerate(part.headings) if heading.strip() and at not in used]


def _may_be_dates(cells: list[str]) -> bool:
    """A sample that is all blank tells nothing, since a later row may have a date."""
    return not cells or any(re.search(r"\d{4}|\d\W\w+\W\d", cell) for cell in cells)


def _likeness(heading: str, column: str) -> float:
    return SequenceMatcher(None, folded(heading[:200]), folded(column)).ratio()


def _listed(names: list[str]) -> str:
    return ", ".join(capped(names, _MOST_NAMED)) if len(names) > _MOST_NAMED else in_words(names)
