"""Writes a report in the format that a file's ending names."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..analysis.views.report import Report


def write_report(
    report: Report, receipt: Mapping[str, Any], strays: Sequence[str], path: Path, suffix: str
) -> None:
    """`receipt` is as JSON holds it, and `strays` are the inputs that it does not say the way to."""
    if suffix.lower() == ".xlsx":
        from .workbook_sheets import write_workbook as write
    else:
        from .pages.report import write_page as write
    write(report, receipt, strays, path)
