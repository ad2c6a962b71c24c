"""CSV and JSON, for scripts and spreadsheets."""

import csv
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

from .terminal import safe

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


def write_json(document: Any, out: TextIO) -> None:
    out.write(json.dumps(document, indent=2) + "\n")
