"""Writes a report in the format that a file's ending names."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..analysis.views.report import Report
from ..language.diagnostics import refusal
from ..notices.folder import quoter
from ..runtime.options import option
from ..timeline.selection import PathLike, timeline_of
from .document.blocks import ReceiptCopy
from .layouts.report import report_document


def require_format(out: PathLike, *, is_preview: bool) -> None:
    """Before anything is worked out."""
    suffix = Path(out).suffix.lower()
    if suffix == ".docx" and is_preview:
        from ..notices.reading import require_library

        require_library("docx", "writing a Word file")
    elif suffix not in (".html", ".htm", ".xlsx"):
        hint = f"end its name with .html or .xlsx; with {option('preview')}, it may also be .docx"
        raise refusal(f"cannot write a report to {out}", hint=hint)


def write_report(
    report: Report, receipt: Mapping[str, Any], strays: Sequence[str], path: Path, suffix: str
) -> None:
    """`receipt` is as JSON holds it, and `strays` are the inputs that it does not say the way to."""
    library, copy = timeline_of(report.brief.rules).library, ReceiptCopy(receipt, strays)
    # Each writer loads a library of its own.
    if suffix.lower() == ".docx":
        from .layouts.instrument import instrument_document
        from .writers.word import write_word

        write_word(instrument_document(report, library, copy), path)
    elif suffix.lower() == ".xlsx":
        from .writers.workbook import write_workbook

        write_workbook(report_document(report, copy), path, quoter(library))
    else:
        from .writers.html import document_html

        path.write_text(document_html(report_document(report, copy), quoter(library)), encoding="utf-8")
