"""A diff as CSV and as JSON."""

from typing import TextIO

from ..analysis.compare.changes import VALUE_COLUMNS
from ..analysis.compare.diff_result import Diff, change_texts, diff_heading
from .records import write_csv

# Fewer are written in less time than Polars takes to load.
_ROWS_WORTH_BATCHING = 5_000


def write_diff(result: Diff, form: str, out: TextIO) -> None:
    header = [*result.by, *VALUE_COLUMNS]
    if form == "csv" and len(result.rows) <= _ROWS_WORTH_BATCHING:
        write_csv(header, (change_texts(result, row) for row in result.rows), out)
        return
    from .batches import write_csv_batches, write_json_batches

    if form == "csv":
        # What is not a number is a date, or a name that the facts may have given.
        write_csv_batches(
            header, result.batches(), out, numbers=VALUE_COLUMNS if result.rows.is_number else ()
        )
    else:
        write_json_batches(diff_heading(result), "rows", result.batches(), out)
