"""Compares CSV readers on one file of instructions: python readers.py READER FILE.

Each reads the text columns as codes and the others as numbers. Only wemrules and PyArrow are exact:
the others round a number that has more places than they expect.
"""

import sys
from pathlib import Path

reader, path = sys.argv[1], Path(sys.argv[2])
with path.open() as file:
    headings = file.readline().strip().split(",")
is_number = {heading: heading.endswith(("_mwh", "_price")) for heading in headings}

if reader == "Polars":
    import polars as pl

    pl.read_csv(path, schema={name: pl.Float64 if is_number[name] else pl.Categorical for name in headings})
elif reader == "PyArrow":
    import pyarrow as pa
    from pyarrow import csv

    coded = pa.dictionary(pa.int32(), pa.string())
    types = {name: pa.decimal128(18, 6) if is_number[name] else coded for name in headings}
    csv.read_csv(path, convert_options=csv.ConvertOptions(column_types=types))
elif reader == "DuckDB":
    import duckdb

    types = {name: "DECIMAL(18,6)" if is_number[name] else "VARCHAR" for name in headings}
    duckdb.read_csv(str(path), header=True, columns=types, auto_detect=False).create("dispatch")
else:
    import wemrules

    timeline = wemrules.Rules()._timeline
    wemrules.Facts(path.parent)._open(timeline.schema, timeline.library.layouts).load([path.stem])
