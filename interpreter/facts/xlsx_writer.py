"""Writes tables of facts as a workbook that reads back to the same values."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import frozen

from ..language.limits import LONGEST_SHEET_NAME
from ..language.numbers import plain_decimal

_EXACT_DIGITS = 15
_LAST_ROW = 1_048_575
_LONGEST_PROMPT = 255
DATE_FORMATS = {7: "yyyy-mm", 10: "yyyy-mm-dd", 16: "yyyy-mm-dd hh:mm"}


@frozen
class Guide:
    """How a column is filled in. `kind` is number, date or text; `prompt` is shown beside a chosen cell."""

    kind: str = "text"
    values: Sequence[str] = ()
    prompt: str = ""


def write_workbook(
    path: Path, tables: Mapping[str, Sequence[Sequence[str]]], guides: Mapping[str, Sequence[Guide]]
) -> None:
    """Each table is its headings, then its rows. Text stays text, even if it looks like a formula."""
    import xlsxwriter
    from xlsxwriter.exceptions import FileCreateError

    book = xlsxwriter.Workbook(str(path))
    heading, text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
    dates = {length: book.add_format({"num_format": code}) for length, code in DATE_FORMATS.items()}
    for name, (header, *rows) in tables.items():
        sheet = book.add_worksheet(name[:LONGEST_SHEET_NAME])
        sheet.freeze_panes(1, 0)
        for at, guide in enumerate(guides.get(name) or [Guide()] * len(header)):
            width = max(len(header[at]), 16 if guide.kind == "date" else 0, *map(len, guide.values))
            width = max([width, *(len(row[at]) for row in rows)])
            sheet.set_column(at, at, min(width, 80) + 2, text if guide.kind == "text" else None)
            sheet.write_string(0, at, header[at], heading)
            if guide.prompt or guide.values:
                sheet.data_validation(1, at, _LAST_ROW, at, _validation(guide))
            for line, row in enumerate(rows, 1):
                if guide.kind == "number" and _fits_a_cell(row[at]):
                    sheet.write_number(line, at, float(row[at]))
                elif guide.kind == "date" and (moment := moment_in(row[at])):
                    sheet.write_datetime(line, at, moment, dates[len(row[at])])
                elif row[at]:
                    sheet.write_string(line, at, row[at])
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _validation(guide: Guide) -> dict[str, Any]:
    is_listed = 0 < len(",".join(guide.values)) <= _LONGEST_PROMPT
    allowed = {"validate": "list", "source": list(guide.values)} if is_listed else {"validate": "any"}
    return allowed | {"input_message": guide.prompt[:_LONGEST_PROMPT]}


def _fits_a_cell(text: str) -> bool:
    return text.isascii() and plain_decimal(text) is not None and len(text) <= _EXACT_DIGITS


def moment_in(text: str) -> dt.datetime | None:
    if not re.fullmatch(r"[0-9]{4}-[0-9]{2}(-[0-9]{2}( [0-9]{2}:[0-9]{2})?)?", text) or text < "1901":
        return None
    try:
        return dt.datetime.fromisoformat(f"{text}-01" if len(text) == 7 else text)
    except ValueError:
        return None
