"""CSV and JSON, for scripts and spreadsheets."""

import csv
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

_FORMULA = re.compile(r"\s*[=+@]|[\t\r]|\s*-(?![0-9]+([./][0-9]+)?$)")


def spreadsheet_text(cell: str) -> str:
    """Keeps a spreadsheet from running text as a formula. A negative number stays a number."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def write_csv(header: Sequence[str], rows: Iterable[Sequence[str]], out: TextIO) -> None:
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(spreadsheet_text, row) for row in rows)


def write_json(document: Any, out: TextIO) -> None:
    out.write(json.dumps(document, indent=2) + "\n")
