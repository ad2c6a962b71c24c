"""Writes a ledger in the format that was asked for."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any, TextIO

import polars as pl

from ..analysis.audit.ledger import Ledger, Subtotal
from ..facts.tables.statement import ROUNDING
from ..language.numbers import exact_text, rounded_text
from .batches import write_csv_batches, write_json_batches
from .layouts.ledger import ledger_document
from .terminal import safe
from .writers.text import document_text


def write_ledger(found: Ledger, form: str, out: TextIO) -> None:
    if form == "table":
        out.writelines(safe(line) + "\n" for line in document_text(ledger_document(found)))
    elif form == "csv":
        batches = chain(found.batches(), _rounding_row(found))
        write_csv_batches(found.columns, batches, out, numbers=["value", "exact"])
    else:
        write_json_batches(ledger_summary(found), "rows", found.batches(), out)


def _rounding_row(found: Ledger) -> Iterator[pl.DataFrame]:
    """Its `exact` is 0, so that both `value` and `exact` add up."""
    if found.rounding:
        cells = {"kind": ROUNDING, "value": rounded_text(found.rounding, found.places), "exact": "0"}
        yield pl.DataFrame([dict.fromkeys(found.columns, "") | cells])


def ledger_summary(found: Ledger) -> dict[str, Any]:
    """All of the JSON but its rows."""

    def listed(parts: Mapping[Any, Subtotal], *names: str) -> list[dict[str, str]]:
        return [
            dict(zip(names, [key] if isinstance(key, str) else key, strict=True))
            | {"lines": str(part.lines), "value": rounded_text(part.total, found.places)}
            | {"exact": exact_text(part.total), "gross": exact_text(part.gross)}
            for key, part in parts.items()
        ]

    return {
        "amount": found.amount,
        "clause": found.clause,
        "unit": found.unit,
        "value": rounded_text(found.total, found.places),
        "exact": exact_text(found.total),
        "rounding": rounded_text(found.rounding, found.places),
        "line_count": str(found.line_count),
        "by_clause": listed(found.by_clause, "clause", "kind"),
        "by_amendment": listed(found.by_amendment, "amendment"),
        "by_evidence": listed(found.by_evidence, "evidence"),
        "reconstructed": listed(found.reconstructed, "clause", "amendment"),
        "supplied": listed(found.supplied, "input"),
        "warnings": list(found.warnings),
        "stand_ins": listed(found.stand_ins, "kind", "column"),
        "by_stand_in": listed(found.by_stand_in, "kind"),
        "readings": found.readings.to_dict(),
        "account": found.account.to_dict(),
    }
