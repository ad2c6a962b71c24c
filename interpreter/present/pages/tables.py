"""Sorts, filters, pages and downloads any table of a live page, over all of its rows and exact values."""

import heapq
import io
import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from attrs import frozen
from flask import Response, send_file
from werkzeug.datastructures import MultiDict

from ...language.diagnostics import refusal
from ...language.numbers import exact_text, rounded_text
from ..document.spans import ExactValue, Phrase, Styled
from ..document.tables import RowTable, TableRow
from ..records import write_csv
from ..writers.plain import column_heading, plain
from .links import address

TABLE_PARAMETERS = "_table", "_sort", "_find", "_page", "_format"
# Rows are made as they are read, so a table of millions is counted only so far beyond the page.
_PAGE_ROWS, _MOST_COUNTED = 50, 2_000
_NO_FIGURE = Styled("aside", "–")


@frozen(kw_only=True)
class TablePage:
    """The rows of one table that are shown. `sort` counts columns from 1, and is negative if descending."""

    number: int
    path: str
    given: dict[str, list[str]]
    rows: list[TableRow]
    page: int
    skipped: int
    count: int
    is_counted: bool
    sort: int
    can_sort: bool
    find: str

    def changed(self, **given: str | int) -> str:
        asked = self.given | {"_find": self.find} | {name: str(value) for name, value in given.items()}
        return f"{address(self.path, asked)}#table-{self.number}"


class LiveTables:
    """The tables of one page, numbered as they are written. Its address can choose the view of one."""

    def __init__(self, path: str, asked: "MultiDict[str, str]") -> None:
        # A part of a page that a script fetches links to the page itself.
        self._path, self._asked = path.removesuffix("/result"), asked
        self._count = 0
        self.has_written_chosen = False
        self.download: Response | None = None

    def page_of(self, table: RowTable) -> TablePage:
        self._count += 1
        is_chosen = self._asked.get("_table") == str(self._count)
        self.has_written_chosen |= is_chosen
        asked = self._asked.to_dict() if is_chosen else {}
        sort, page = _whole_number(asked, "_sort", 0), max(_whole_number(asked, "_page", 1), 1)
        if abs(sort) > len(table.columns):
            raise refusal(f"the table has no column {abs(sort)} to sort by")
        find = asked.get("_find", "").strip()
        size = min(table.most or _PAGE_ROWS, _PAGE_ROWS)
        is_download = asked.get("_format") == "csv"
        most = None if is_download else page * size + _MOST_COUNTED
        rows = _sorted(table, _containing(find, table.rows), sort, most)
        if is_download:
            self.download = _csv(table, rows, f"{self._path.split('/')[1]}-table-{self._count}.csv")
        page = max(min(page, -(-len(rows) // size)), 1)
        kept = {name: values for name, values in self._asked.lists() if name not in TABLE_PARAMETERS}
        return TablePage(
            number=self._count,
            path=self._path,
            given=kept | {"_table": [str(self._count)], "_sort": [str(sort)] if sort else []},
            rows=rows[(page - 1) * size : page * size],
            page=page,
            skipped=(page - 1) * size,
            count=len(rows),
            is_counted=len(rows) != most,
            sort=sort,
            # Each step of a waterfall starts where the last one ended.
            can_sort=len(rows) > 1 and not any(row.bar and row.bar.start for row in rows),
            find=find,
        )


def _whole_number(asked: dict[str, str], name: str, default: int) -> int:
    text = asked.get(name) or str(default)
    if not re.fullmatch(r"-?[0-9]{1,9}", text):
        raise refusal(f"'{name}' in the address needs a whole number, but is given '{text}'")
    return int(text)


def _containing(find: str, rows: Iterable[TableRow]) -> Iterator[TableRow]:
    """Those that show every one of the words. A figure is found with or without its commas."""
    words = find.casefold().replace(",", "").split()
    for row in rows:
        text = " ".join([row.group, *map(plain, row.cells)]).casefold().replace(",", "") if words else ""
        if all(word in text for word in words):
            yield row


def _sorted(table: RowTable, rows: Iterator[TableRow], sort: int, most: int | None) -> list[TableRow]:
    """The first `most`. In either direction, groups keep their order and blanks come last."""
    if not sort:
        return list(islice(rows, most))
    at, sign = abs(sort) - 1, 1 if sort > 0 else -1
    groups: dict[str, int] = {}

    def key(row: TableRow) -> tuple[int, int, Any]:
        rank, value = _sort_value(row.cells[at], table.columns[at].is_numeric)
        return sign * groups.setdefault(row.group, len(groups)), sign * rank, value

    if most is None:
        return sorted(rows, key=key, reverse=sort < 0)
    first: Callable[..., list[TableRow]] = heapq.nsmallest if sort > 0 else heapq.nlargest
    return first(most, rows, key=key)


def _sort_value(cell: Phrase, is_numeric: bool) -> tuple[int, Any]:
    """Numbers, then words, then blanks. Digits within words count as numbers, so 6.9 comes before 6.17."""
    if isinstance(cell, ExactValue) and isinstance(cell.value, Fraction):
        return 0, cell.value
    text = plain(cell).casefold()
    if is_numeric and (number := re.fullmatch(r"(-?\d+(\.\d+)?)( \D*)?", re.sub("[$,]", "", text))):
        return 0, Fraction(number[1])
    parts = [int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d+)", text))]
    return 1 if text else 2, parts


def _csv(table: RowTable, rows: list[TableRow], name: str) -> Response:
    """Each figure is rounded as it is shown, and is given exactly in a column at the end."""
    figures = [at for at, column in enumerate(table.columns) if column.kind == "figure"]
    headings = [column_heading(column) or "Item" for column in table.columns]
    is_grouped = any(row.group for row in rows)

    def texts(row: TableRow) -> list[str]:
        cells = [*map(_csv_text, row.cells), *(_csv_text(row.cells[at], is_exact=True) for at in figures)]
        return [row.group, *cells] if is_grouped else cells

    headings += [f"{headings[at]}, exact" for at in figures]
    write_csv(["Group", *headings] if is_grouped else headings, map(texts, rows), text := io.StringIO())
    content = io.BytesIO(text.getvalue().encode("utf-8-sig"))
    return send_file(content, "text/csv", as_attachment=True, download_name=name, conditional=False)


def _csv_text(cell: Phrase, *, is_exact: bool = False) -> str:
    if not isinstance(cell, ExactValue):
        return "" if cell == _NO_FIGURE else plain(cell)
    if isinstance(cell.value, Fraction):
        return exact_text(cell.value) if is_exact else rounded_text(cell.value, cell.places)
    return cell.value or ""
