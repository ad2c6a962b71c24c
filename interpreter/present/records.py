"""CSV and JSON, for scripts and spreadsheets."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TextIO, cast

from attrs import asdict, fields

from .terminal import safe

if TYPE_CHECKING:
    from ..timeline.selection import Rules

# Writes a result as "csv" or as "json".
DataWriter = Callable[[str, TextIO], None]
_FORMULA = re.compile(r"\s*[=+@]|[\t\r]|\s*-(?![0-9]+([./][0-9]+)?$)")


def spreadsheet_text(cell: str) -> str:
    """Keeps a spreadsheet from running text as a formula. A negative number stays a number."""
    guarded = f"'{cell}" if _FORMULA.match(cell) else cell
    # CSV is often looked at in a terminal too.
    return guarded if guarded.isprintable() else safe(guarded)


def write_csv(header: Sequence[str], rows: Iterable[Sequence[str]], out: TextIO) -> None:
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(spreadsheet_text, header))
    writer.writerows(map(spreadsheet_text, row) for row in rows)


def data_writer(
    header: Sequence[str], rows: Iterable[Sequence[str]], document: Callable[[], Any] | None = None
) -> DataWriter:
    """Without a `document`, JSON is a list of the rows."""

    def write(form: str, out: TextIO) -> None:
        if form == "csv":
            write_csv(header, rows, out)
        else:
            data = document() if document else [dict(zip(header, row, strict=True)) for row in rows]
            out.write(json.dumps(data, indent=2) + "\n")

    return write


def records_data(records: Sequence[Any], kind: type) -> DataWriter:
    """For attrs records, whose fields are the columns."""
    columns = [field.name for field in fields(kind)]
    return data_writer(columns, record_rows(records, columns), lambda: [asdict(each) for each in records])


def estimate_of(result: object) -> str:
    return getattr(getattr(result, "account", None), "estimate", "")


def with_context(data: DataWriter, result: object, rules: "Rules | None") -> DataWriter:
    """Its JSON starts by saying which rules were chosen, if any were, and if the result is an estimate."""
    if estimate := estimate_of(result):
        data = _with_json_entry(data, "estimate", estimate)
    if rules is None:
        return data
    from ..timeline.choices import choices
    from ..timeline.selection import timeline_of

    chosen = choices(timeline_of(rules))
    return _with_json_entry(data, "rules_chosen", chosen) if chosen else data


def _with_json_entry(data: DataWriter, name: str, value: object) -> DataWriter:
    """Where its JSON is an object, that starts with this entry. A list has no room for one."""

    def write(form: str, out: TextIO) -> None:
        entry = json.dumps({name: value}, indent=2).removesuffix("\n}") + ","
        data(form, cast(TextIO, _Reopened(out, entry)) if form == "json" else out)

    return write


class _Reopened(io.TextIOBase):
    """Writes `opening` in place of the first brace. JSON is streamed, and may be too long to hold."""

    def __init__(self, out: TextIO, opening: str) -> None:
        self._out, self._opening = out, opening

    def write(self, text: str) -> int:
        opening, self._opening = self._opening, ""
        self._out.write(opening + text[1:] if opening and text.startswith("{\n") else text)
        return len(text)


def record_rows(records: Iterable[object], columns: Sequence[str]) -> Iterator[list[str]]:
    """Each column is an attribute of the records. A tuple's items share a cell."""
    for each in records:
        cells = (getattr(each, column) for column in columns)
        yield ["; ".join(map(str, cell)) if isinstance(cell, tuple) else str(cell) for cell in cells]
