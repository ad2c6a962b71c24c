"""A ledger as CSV and as JSON."""

from codecs import iterdecode
from collections.abc import Iterator, Mapping
from typing import Any, TextIO

from ..analysis.audit.ledger import Ledger, Subtotal, csv_lines
from ..analysis.results.records import quoted_cell
from ..facts.tables.statement import ROUNDING
from ..language.numbers import exact_text, rounded_text
from ..runtime.json_values import as_json
from .batches import write_json_batches
from .records import spreadsheet_text, write_csv


def write_ledger(found: Ledger, form: str, out: TextIO) -> None:
    if form == "csv":
        write_csv(found.columns, [], out)
        out.writelines(iterdecode(csv_lines(found, _cell), "utf-8"))
        out.writelines(_rounding_row(found))
    else:
        write_json_batches(ledger_summary(found), "rows", found.batches(), out)


def _cell(text: str) -> str:
    """As `write_csv` would spell it."""
    cell = spreadsheet_text(text)
    return cell if set(cell).isdisjoint(',"\r\n') else quoted_cell(cell)


def _rounding_row(found: Ledger) -> Iterator[str]:
    """Its `exact` is 0, so that both `value` and `exact` add up."""
    if found.rounding:
        cells = {"kind": ROUNDING, "value": rounded_text(found.rounding, found.places), "exact": "0"}
        yield ",".join(cells.get(column, "") for column in found.columns) + "\n"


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
        "diagnostics": as_json(found.diagnostics),
        "stand_ins": listed(found.stand_ins, "kind", "column"),
        "by_stand_in": listed(found.by_stand_in, "kind"),
        "readings": found.readings.to_dict(),
        "account": found.account.to_dict(),
    }
