"""A reconciliation as CSV and as JSON."""

from typing import Any, TextIO

from ..analysis.audit.reconcile import Reconciliation
from ..language.numbers import exact_text
from ..runtime.json_values import as_json
from .batches import write_csv_batches, write_json_batches

_FIGURES = ("stated", "computed", "value")


def write_reconciliation(found: Reconciliation, form: str, out: TextIO) -> None:
    if form == "csv":
        write_csv_batches(found.columns, found.batches(), out, numbers=[*_FIGURES, "exact"])
    else:
        write_json_batches(reconciliation_summary(found), "rows", found.batches(), out)


def reconciliation_summary(found: Reconciliation) -> dict[str, Any]:
    """All of the JSON but its rows."""
    return {
        "amount": found.amount,
        "clause": found.clause,
        "unit": found.unit,
        "by": list(found.by),
        "tolerance": exact_text(found.tolerance),
        "stated": None if found.stated is None else exact_text(found.stated),
        "computed": None if found.computed is None else exact_text(found.computed),
        "agreed": str(found.agreed),
        "counts": {status: str(count) for status, count in found.counts.items()},
        "explained": {text: str(count) for text, count in found.explained.items()},
        "warnings": list(found.warnings),
        "diagnostics": as_json(found.diagnostics),
        "account": found.account and found.account.to_dict(),
        "not_compared": list(found.not_compared),
        "notes": list(found.notes),
        "revised_differences": _count(found.revised_differences),
        "adjustment_differences": _count(found.adjustment_differences),
        "against": found.against,
        "original_account": found.original_account and found.original_account.to_dict(),
    }


def _count(count: int | None) -> str | None:
    return None if count is None else str(count)
