"""Finds the rows that nothing could read, by reason."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from attrs import frozen

from ...facts.base.model import Flags, Origin
from ...facts.tables.raw_table import RawTable
from ...facts.tables.unlisted_rows import UnlistedRows
from .keyed_rows import MOST_PLACES, KeyedRows
from .member_register import MemberRegister
from .model import UnreadableRows

OUT_OF_FORCE, OWNS_NOTHING, SKIPPED = "out of force", "owns nothing", "skipped"


@frozen(kw_only=True, eq=False)
class LostRows:
    """Some rows of a table that nothing could read, for one `cause`.

    Attributes:
        flags: Which they are; None if they were left out of the table as it was read.
        other_source: The file that they disagree with.
        rowless: Owners that the other file names, and that have no row here.
    """

    cause: str
    rows: KeyedRows
    entry: UnreadableRows
    places: Sequence[Origin]
    flags: Flags | None = None
    other_source: str = ""
    rowless: Sequence[str] = ()


def out_of_force(rows: KeyedRows, register: MemberRegister, candidates: Flags) -> Iterator[LostRows]:
    """Those of the candidates that are about a member for a period in which it has no row in force."""
    span, names = rows.table.span(), rows.facts.members(register.entity.name)
    if rows.periods is None or span is None:
        return
    suspects = register.ever_absent(len(names), rows.periods[0].start(span[0]))
    if not suspects.any():
        return
    columns = [(column, codes) for column, type_, codes in rows.entities if type_ == register.entity]
    flags, absent = rows.none(), set[int]()
    for _, codes in columns:
        if len(chosen := np.flatnonzero(candidates & suspects[codes])):
            lost = chosen[~register.holds(codes[chosen].astype(np.int64), *rows.times(chosen))]
            flags[lost] = True
            absent.update(np.flatnonzero(np.bincount(codes[lost])).tolist())
    if absent:
        key, source = rows.facts.schema.key_of(register.entity), register.table.source
        places = rows.places(np.flatnonzero(flags), columns[0][0])
        entry = UnreadableRows(
            reason=f"for a time when the {key} has no row in force in {source}",
            rows=int(np.count_nonzero(flags)),
            names=tuple(names[code] for code in sorted(absent)),
            place=str(places[0]),
        )
        yield LostRows(
            cause=OUT_OF_FORCE, rows=rows, entry=entry, places=places, flags=flags, other_source=source
        )


def skipped(rows: KeyedRows) -> Iterator[LostRows]:
    """Rows that `unlisted: skip` left out."""
    sheet = rows.table.where
    if isinstance(sheet, UnlistedRows):
        left_out = np.flatnonzero(~sheet.kept)
        places = [sheet.whole.origin(int(row), rows.keys[0][0]) for row in left_out[:MOST_PLACES]]
        entry = UnreadableRows(
            reason="skipped as unlisted",
            rows=len(left_out),
            names=tuple(sheet.unlisted),
            place=str(places[0]),
        )
        yield LostRows(cause=SKIPPED, rows=rows, entry=entry, places=places)


def owning_nothing(rows: KeyedRows, tables: Collection[str]) -> Iterator[LostRows]:
    """Rows that list a name which no other listing among these tables has."""
    if len(rows.keys) != 1 or not rows.entities or not rows.table.length:
        return
    column, entity, codes = rows.entities[0]
    listings = rows.facts.schema.entities[entity.name].listed_in
    if (rows.name, column) not in listings:
        return
    owners, sources = set[int](), []
    for name, heading in listings:
        table = rows.facts.validated(name) if name != rows.name and name in tables else None
        if table and (cells := table.columns.get(heading)):
            owners.update((cells.values if cells.blank is None else cells.values[~cells.blank]).tolist())
            sources.append(table.source)
    if not sources or not (flags := ~np.isin(codes, list(owners))).any():
        return
    names, where = rows.facts.members(entity.name), " or ".join(sources)
    places = rows.places(np.flatnonzero(flags), column)
    entry = UnreadableRows(
        reason=f"naming an owner of nothing in {where}",
        rows=int(flags.sum()),
        names=tuple(names[code] for code in np.unique(codes[flags])),
        place=str(places[0]),
    )
    rowless = [names[code] for code in sorted(owners - set(codes.tolist()))]
    yield LostRows(
        cause=OWNS_NOTHING,
        rows=rows,
        entry=entry,
        places=places,
        flags=flags,
        other_source=where,
        rowless=rowless,
    )


def passed_over(sheet: RawTable) -> Iterator[UnreadableRows]:
    """Lines that its reader did not take as rows, such as a total."""
    for reason, count, place in sheet.passed_over():
        yield UnreadableRows(reason=reason, rows=count, names=(), place=str(place))
