"""CSV and JSON for results too long to hold as rows: data frames of text, written a batch at a time."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TextIO

from .records import spreadsheet_text, write_csv

if TYPE_CHECKING:
    import polars as pl


def write_csv_batches(
    header: Sequence[str], batches: Iterable["pl.DataFrame"], out: TextIO, *, numbers: Sequence[str]
) -> None:
    """Writes what `write_csv` would. The columns in `numbers` need no guard against being run as formulas."""
    import polars as pl

    write_csv(header, [], out)
    for batch in batches:
        for name in (name for name in header if name not in numbers):
            texts = batch[name].unique().to_list()
            if guarded := {text: safe for text in texts if (safe := spreadsheet_text(text)) != text}:
                batch = batch.with_columns(pl.col(name).replace(guarded))
        # Polars puts quotes round empty text, but not round a null.
        out.write(batch.select(pl.col(header).replace("", None)).write_csv(include_header=False))


def write_json_batches(
    document: Mapping[str, Any], name: str, batches: Iterable["pl.DataFrame"], out: TextIO
) -> None:
    """Writes the document with a last entry, `name`, that lists the rows, one to a line."""
    out.write(json.dumps({**document, name: []}, indent=2).removesuffix("]\n}"))
    before = "\n    "
    for batch in batches:
        if batch.height:
            out.write(before + batch.write_ndjson().rstrip("\n").replace("\n", ",\n    "))
            before = ",\n    "
    out.write("\n  ]\n}\n")
