"""A run's totals, for reading and as JSON."""

from typing import Any

from ...analysis.running.run import Result, result_periods, result_texts
from ...language.numbers import exact_text, rounded_text
from ...runtime.json_values import as_json
from ..document import blocks as b
from ..document.spans import ExactValue
from ..document.tables import RowTable, TableRow, key_column, value_column
from ..figures import heading
from ..records import DataWriter, data_writer

_MOST_ROWS = 2_000  # more than a month of half hours


def totals_blocks(result: Result) -> list[b.DocumentBlock]:
    periods, parts = result_periods(result), result.account.span.parts
    rows = []
    for *keys, value, _ in result_texts(result, grouped=True, most=_MOST_ROWS):
        named = zip(result.by, keys, strict=True)
        labels = (f"{text} (part)" if key in periods and text in parts else text for key, text in named)
        rows.append(TableRow([*labels, value]))
    notes = []
    if result.row_count > len(rows):
        notes.append(
            b.Paragraph(
                f"Only the first {len(rows):,} of {result.row_count:,} rows are shown"
                f"{'' if result.total is None else ', but the total is of them all'}. "
                "For every row, use --format csv."
            )
        )
        rows.append(TableRow([*["..."] * len(result.by), ""]))
    total = None
    if result.total is not None and result.by and len(rows) != 1:
        total = TableRow(["Total", *[""] * (len(result.by) - 1), ExactValue(result.total, result.places)])
    columns = [*map(key_column, result.by), value_column(result.unit, result.places)]
    title = b.Paragraph(heading(result.amount, result.clause, result.title))
    return [title, RowTable(columns, rows, total), *notes]


def totals_data(result: Result, **more: Any) -> DataWriter:
    """`more` are further keys for the JSON."""
    return data_writer([*result.by, "value", "exact"], result_texts(result), lambda: _json(result) | more)


def _json(result: Result) -> dict[str, Any]:
    total = result.total
    return {
        "amount": result.amount,
        "clause": result.clause,
        "unit": result.unit,
        "by": list(result.by),
        "value": None if total is None else rounded_text(total, result.places),
        "exact": None if total is None else exact_text(total),
        "rows": [dict(zip([*result.by, "value", "exact"], row, strict=True)) for row in result_texts(result)],
        "warnings": list(result.warnings),
        "diagnostics": as_json(result.diagnostics),
        "account": result.account.to_dict(),
    }
