"""Writes a report in the format that a file's ending names."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..analysis.views.report import Report
from .document.blocks import ReceiptCopy
from .layouts.report import report_document


def write_report(
    report: Report, receipt: Mapping[str, Any], strays: Sequence[str], path: Path, suffix: str
) -> None:
    """`receipt` is as JSON holds it, and `strays` are the inputs that it does not say the way to."""
    document = report_document(report, ReceiptCopy(receipt, strays))
    # Each writer loads a library of its own.
    if suffix.lower() == ".xlsx":
        from .writers.workbook import write_workbook

        write_workbook(document, path)
    else:
        from .writers.html import document_html

        path.write_text(document_html(document), encoding="utf-8")
